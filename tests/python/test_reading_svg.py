import batten
import numpy as np
import pytest
from drawings import chains, lengths, svg_text

LINE = '<path d="M0 0H10"/>'


@pytest.fixture
def read(tmp_path):
    def write_and_read(*parts, prologue="", **options):
        (tmp_path / "in.svg").write_text(prologue + svg_text(*parts))
        return batten.read_points(tmp_path / "in.svg", **options)

    return write_and_read


@pytest.mark.parametrize(
    ("body", "ends"),
    [
        ('<path style="transform:scale(2)" transform="scale(3)" d="M0 0H10"/>', [0, 0, 20, 0]),
        (f'<g style="transform: translate(1in, 50%) rotate(.25turn)">{LINE}</g>', [96, 50, 96, 60]),
        (f'<g transform="rotate(180)" transform-origin="top right">{LINE}</g>', [200, 0, 190, 0]),
        ("<style>path{d:path('M1 2L3 4')}</style><path/>", [1, 2, 3, 4]),
        ('<line x1="25.4mm" y1="6pt" x2="10%" y2="2em" font-size="5"/>', [96, 8, 10, 10]),
        (
            f'<defs><g id="a">{LINE}</g></defs><use xlink:href="#a" x="1" transform="scale(2)"/>',
            [2, 0, 22, 0],
        ),
        (
            f'<symbol id="a" viewBox="0 0 10 10">{LINE}</symbol>'
            '<use href="#a" y="5" width="40" height="20"/>',
            [10, 5, 30, 5],
        ),
        (
            '<svg x="5" width="40" height="20" viewBox="0 0 10 10" '
            f'preserveAspectRatio="xMinYMax slice">{LINE}</svg>',
            [5, -20, 45, -20],
        ),
        (
            '<svg width="40" height="20" viewBox="0 0 10 10" preserveAspectRatio="none">'
            '<line x2="100%" y2="50%"/></svg>',
            [0, 0, 40, 10],
        ),
        (
            f'<switch><g requiredExtensions="x"><circle r="1"/></g>{LINE}<circle r="2"/></switch>',
            [0, 0, 10, 0],
        ),
    ],
)
def test_where_a_line_lands(body, ends, read):
    assert read(body).points.ravel() == pytest.approx(ends)


@pytest.mark.parametrize(
    ("shape", "length"),
    [
        ('<rect width="40" height="30" rx="0" ry="10"/>', 140),
        ('<rect width="100%" height="100%"/>', 400),
        ('<rect width="40" height="30" ry="99"/>', 110.52),
        ('<circle r="10mm"/>', 237.47),
        ('<ellipse ry="3" style="rx: 3px"/>', 18.85),
    ],
)
def test_shapes(shape, length, read):
    assert lengths(read(shape)) == pytest.approx([length], abs=0.02)


@pytest.mark.parametrize(
    ("sheet", "attributes", "shown"),
    [
        (".b{display:none}", 'class="a b"', False),
        (".bb{display:none}", 'class="a b"', True),
        ("/* x{} */ @import 'a;b'; @font-face{a:b} #n, x {DISPLAY : none}", 'id="n"', False),
        ("<![CDATA[svg > g path{visibility:hidden}]]>", "", False),
        ("svg > g > path{visibility:hidden}", "", True),
        ("#n{display:inline} .a{display:none}", 'id="n" class="a"', True),
        (".a{display:none}", 'class="a" style="display:inline"', True),
        (".a{display:none !important}", 'class="a" style="display:inline"', False),
        ('[data-k="1"]{opacity:0}', 'data-k="1"', False),
        ("g g{visibility:hidden} g path{visibility:visible}", "", True),
        ("", 'visibility="collapse"', False),
    ],
)
def test_what_styles_hide(sheet, attributes, shown, read):
    dataset = read(f'<style>{sheet}</style><path d="M0 0H1"/><g><g {attributes}>{LINE}</g></g>')
    assert lengths(dataset) == ([1, 10] if shown else [1])
    assert dataset.notes == ([] if shown else ['skipped 1 "hidden element"'])


def test_styles_that_illustrator_keeps_in_entities(read):
    prologue = '<!DOCTYPE svg [<!ENTITY st0 "display:none;"><!ENTITY st1 "stroke:#00f;">]>'
    body = '<path style="&st0;" d="M0 0H1"/><path style="&st1;" d="M0 0H2"/>'
    dataset = read(body, prologue=prologue)
    assert (lengths(dataset), dataset.traces[0].colour) == ([2], 0x0000FF)


@pytest.mark.parametrize(
    ("body", "note"),
    [
        ("<style>path:nth-child(2){display:none}</style>", "not followed"),
        ('<g clip-path="url(#c)"/>', "clipped"),
        ('<use href="other.svg#a"/>', "not in the file"),
        ('<g style="transform:scale(2);transform-box:fill-box"/>', "its own box"),
        ('<image href="a.png"/>', "image"),
    ],
)
def test_what_is_not_followed_is_noted(body, note, read):
    assert note in read(body + LINE).notes[0]


@pytest.mark.parametrize(
    ("page", "units", "scale", "sheet"),
    [
        ('width="100mm" height="60mm" viewBox="0 0 1000 600"', "none", 0.1, (0, 0, 1000, 600)),
        ('width="2in" viewBox="1 1 2 3"', "inch", None, (1, 1, 2, 3)),
        ('width="4cm" height="2cm" viewBox="0 0 20 20"', "mm", None, (-10, 0, 40, 20)),
        ('width="1in" height="72pt"', "none", 25.4 / 96, (0, 0, 96, 96)),
        ('width="192" height="96" viewBox="0 0 2 1"', "inch", None, (0, 0, 2, 1)),
        ('width="100%" viewBox="0 0 2 1"', "none", None, (0, 0, 2, 1)),
        ("", "none", None, None),
    ],
)
def test_the_page_gives_the_size_and_leaves_the_points_alone(page, units, scale, sheet, read):
    dataset = read(LINE, page)
    assert dataset.points.tolist() == [[0, 0], [10, 0]]
    assert (dataset.units, dataset.scale) == (units, pytest.approx(scale))
    assert dataset.page == pytest.approx(sheet)


def test_layers_and_colours(read):
    body = (
        '<g id="cut" stroke="Red"><path d="M0 0H1"/><path d="M0 0H2" stroke="rgb(0,50%,9)"/></g>'
        '<g id="layer2" inkscape:groupmode="layer" inkscape:label="Mark" style="display:none">'
        '<path d="M0 0H3" fill="currentColor" color="#abc"/></g><path d="M0 0H4"/>'
    )
    pens = [(trace.layer, trace.colour) for trace in read(body).traces]
    assert pens == [("cut", 0xFF0000), ("cut", 0x008009), ("", None)]
    (mark,) = read(body, layers=["mark"]).traces
    assert (mark.points[1, 0], mark.layer, mark.colour) == (3, "Mark", 0xAABBCC)


def test_a_circle_is_round_to_the_last_digits(read):
    (points,) = chains(read('<circle cx="0.1" cy="0.7" r="0.3"/>', flatness=1e-9))
    assert np.hypot(*(points - [0.1, 0.7]).T) == pytest.approx(0.3, abs=1e-14)


def test_relative_steps_that_return_to_the_start_do_so_exactly(read):
    points = read('<path d="m.1 .7h.2v.1h.4l-.6-.1"/>').points
    assert points[-1].tolist() == [0.1, 0.7]


def uses(levels, copies):
    use = '<use href="#g{}"/>'
    groups = [f'<g id="g{k + 1}">{use.format(k) * copies}</g>' for k in range(levels)]
    return f'<defs><g id="g0">{LINE}</g>{"".join(groups)}</defs>{use.format(levels)}'


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (uses(20, 10), "more than the limit"),
        (uses(300, 1), "nested more than 256"),
        ('<g id="a"><use href="#a"/></g>', '"a" uses itself'),
        ('<circle r="3 furlongs"/>', "byte .* is not a length"),
        (f'<g style="transform:rotateX(9deg)">{LINE}</g>', "not a transform of the plane"),
    ],
    ids=["wide", "deep", "circle", "length", "transform"],
)
def test_refusals(body, cause, read):
    with pytest.raises(batten.InvalidInput, match=cause):
        read(body)
