import itertools

import batten
import ezdxf
import numpy as np
import pytest
from drawings import chains, ezdxf_lines, gap, lengths

TILTED = {"extrusion": (1, 2, -2)}
CONTROLS = [(0, 0), (1, 3), (2, -1), (4, 2), (5, 5), (7, 0), (8, 1), (9, 4), (10, 0)]
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.fixture
def drawing():
    return ezdxf.new()


@pytest.fixture
def read(drawing, tmp_path):
    def save_and_read(fmt="asc", **options):
        drawing.saveas(tmp_path / "in.dxf", fmt=fmt)
        return batten.read_points(tmp_path / "in.dxf", **options)

    return save_and_read


def with_tangents(spline):
    spline.dxf.start_tangent, spline.dxf.end_tangent = (0, 1, 0), (1, 0, 0)


ENTITIES = {
    "line": lambda m: m.add_line((1, 2, 3), (4, 5, 6)),
    "arc": lambda m: m.add_arc((1, 2), 3, 300, 45),
    "mirrored arc": lambda m: m.add_arc((1, 2), 3, 10, 100, dxfattribs={"extrusion": (0, 0, -1)}),
    "tilted circle": lambda m: m.add_circle((1, 2, 3), 2, dxfattribs=TILTED),
    "ellipse": lambda m: m.add_ellipse((1, 2), (3, 4), 0.3, 5, 2),
    "tilted ellipse": lambda m: m.add_ellipse((1, 2, 3), (2, -1, 0), 0.5, 1, 4, dxfattribs=TILTED),
    "degree 1": lambda m: m.add_open_spline(CONTROLS, 1),
    "degree 7": lambda m: m.add_open_spline(CONTROLS, 7),
    "rational": lambda m: m.add_rational_spline(CONTROLS, [1, 5, 0.3, 1, 2, 1, 9, 1, 1], 4),
    "unclamped": lambda m: m.add_spline().set_closed([(x, y, 0) for x, y in CONTROLS], 3),
    "fit points": lambda m: m.add_spline(CONTROLS),
    "fit points and tangents": lambda m: with_tangents(m.add_spline(CONTROLS)),
    "helix": lambda m: m.add_helix(2, 1, 2),
    "polyline in space": lambda m: m.add_polyline3d([(0, 0, 1), (1, 2, 3), (4, 0, 2)], close=True),
}


@pytest.mark.parametrize("name", ENTITIES)
def test_each_entity_matches_ezdxf(name, drawing, read):
    ENTITIES[name](drawing.modelspace())
    assert gap(chains(read(flatness=1e-3)), ezdxf_lines(drawing.modelspace())) < 3e-3


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_binary_is_read_as_text_is(version, tmp_path):
    drawing = ezdxf.new(version)
    drawing.layers.add("Säge", color=3)
    line = drawing.modelspace().add_polyline2d(
        [(0, 0, 0.5), (4, 0, 0), (4, 4, 0)], format="xyb", dxfattribs={"layer": "Säge"}
    )
    line.set_xdata("ACAD", [(1000, "note"), (1004, b"\0\1"), (1071, 70000)])
    for fmt in ("asc", "bin"):
        drawing.saveas(tmp_path / f"{fmt}.dxf", fmt=fmt)
    text, binary = (batten.read_points(tmp_path / f"{fmt}.dxf") for fmt in ("asc", "bin"))
    assert binary.points.tolist() == text.points.tolist()
    assert (binary.traces[0].layer, binary.traces[0].colour) == ("Säge", 0x00FF00)


def test_nested_and_repeated_blocks_match_ezdxf(drawing, read):
    inner = drawing.blocks.new("inner", base_point=(1, 1))
    inner.add_arc((0, 0), 1, 0, 200)
    inner.add_lwpolyline([(2, 0, 0.4), (3, 1, 0)], "xyb")
    outer = drawing.blocks.new("outer", base_point=(0, 2))
    outer.add_blockref("INNER", (3, 0), {"xscale": -2, "yscale": 2, "rotation": 30})
    model = drawing.modelspace()
    model.add_blockref("outer", (5, 5), {"rotation": 70}).grid((2, 3), (9, 8))
    model.add_blockref("inner", (1, 2, 3), {"xscale": 3, **TILTED})
    assert gap(chains(read(flatness=1e-3)), ezdxf_lines(model)) < 3e-3


@pytest.mark.parametrize("seed", range(5))
def test_an_outline_is_joined_in_any_order_and_direction(seed, drawing, read):
    random, model = np.random.default_rng(seed), drawing.modelspace()
    corners = [(0, 2), (3, 2), (4, 5), (5, 2), (10, 2)], [(10, -2), (5, -3), (0, -2)]
    sides = [pair for run in corners for pair in itertools.pairwise(run)]
    for k in random.permutation(len(sides) + 2):
        if k < len(sides):
            model.add_line(*(random.permutation(sides[k]) + random.normal(0, 1e-6, (2, 2))))
        else:
            model.add_arc(*[((0, 0), 2, 90, 270), ((10, 0), 2, 270, 90)][k - len(sides)])
    dataset = read()
    assert [trace.closed for trace in dataset.traces] == [True]
    whole = 8 + 2 * np.sqrt(10) + 2 * np.sqrt(26) + 4 * np.pi
    assert lengths(dataset) == pytest.approx([whole], rel=1e-4)


def add_sides(model, corners, **attributes):
    for pair in zip(corners, [*corners[1:], corners[0]], strict=True):
        model.add_line(*pair, attributes)


def test_outlines_that_touch_or_repeat_stay_apart(drawing, read):
    for shift in (0, 4, 4):
        add_sides(drawing.modelspace(), np.array(SQUARE, float) + shift)
    dataset = read()
    assert lengths(dataset) == [16, 16, 16]
    assert all(trace.closed for trace in dataset.traces)


def test_layers_and_real_gaps_part_outlines_and_colours_part_open_ones(drawing, read):
    model = drawing.modelspace()
    model.add_line((0, 0), (1, 0))
    model.add_line((1, 0), (1, 1), {"layer": "other"})
    model.add_line((0, 0), (0, 2), {"color": 1})
    model.add_line((1.001, 0), (4.001, 0))
    add_sides(model, np.array(SQUARE, float) + 9)
    model[-1].dxf.color = 5
    assert lengths(read()) == pytest.approx([1, 1, 2, 3, 16])


def test_layers_and_colours_are_inherited(drawing, read):
    drawing.layers.add("CUT", color=1)
    block = drawing.blocks.new("part")
    block.add_circle((0, 0), 1)
    block.add_circle((0, 0), 2, {"color": 0})
    block.add_circle((0, 0), 3, {"layer": "MARK", "true_color": 0x123456})
    block.add_circle((0, 0), 4, {"color": 30})
    drawing.modelspace().add_blockref("part", (0, 0), {"layer": "CUT", "color": 5})
    assert [(trace.layer, trace.colour) for trace in read().traces] == [
        ("CUT", 0xFF0000),
        ("CUT", 0x0000FF),
        ("MARK", 0x123456),
        ("CUT", 0xFF7F00),
    ]


def test_what_is_not_shown_is_left_out_unless_it_is_named(drawing, read):
    drawing.layers.add("frozen").freeze()
    drawing.layers.add("off").off()
    model = drawing.modelspace()
    for size, layer in enumerate(["shown", "frozen", "off"], 1):
        model.add_line((0, size), (size, size), {"layer": layer})
    model.add_line((0, 0), (9, 0), {"invisible": 1})
    model.add_text("words")
    drawing.layout().add_lwpolyline(SQUARE)
    dataset = read()
    assert lengths(dataset) == [1]
    for cause in ("frozen layer", "that is off", "invisible", "paper space", "TEXT"):
        assert cause in dataset.notes[0]
    assert lengths(read(layers=["FROZEN", "off"])) == [2, 3]
    with pytest.raises(batten.InvalidInput, match=r'"cut"; the drawing has .*"shown"'):
        read(layers=["cut"])


@pytest.mark.parametrize(
    ("code", "measure"), [(0, ("none", None)), (1, ("inch", None)), (10, ("none", 914.4))]
)
def test_units(code, measure, drawing, read):
    drawing.header["$INSUNITS"] = code
    drawing.modelspace().add_circle((0, 0), 1)
    dataset = read()
    assert (dataset.units, dataset.scale) == measure


@pytest.mark.parametrize(
    ("levels", "copies", "cause"),
    [(70, 1, "nested more than 64"), (30, 10, "more than the limit"), (0, 1, "holds itself")],
)
def test_blocks_past_a_limit_are_refused(levels, copies, cause, drawing, read):
    first = drawing.blocks.new("b0")
    first.add_line((0, 0), (1, 1))
    for level in range(levels):
        block = drawing.blocks.new(f"b{level + 1}")
        for _ in range(copies):
            block.add_blockref(f"b{level}", (0, 0))
    if levels == 0:
        first.add_blockref("b0", (0, 0))
    drawing.modelspace().add_blockref(f"b{levels}", (0, 0))
    with pytest.raises(batten.InvalidInput, match=cause):
        read()


@pytest.mark.parametrize("segments", ["spline", "arcs", "mixed"])
def test_its_own_files_are_read_back(segments, tmp_path):
    turn = np.linspace(0, np.pi, 200)
    half_disc = np.c_[5 * np.cos(turn), 3 * np.sin(turn)]
    result = batten.fit(half_disc, 0.01, closed=True, polyline=True, segments=segments)
    result.name, result.layer, result.colour = "dôme 齿", "a:b", 0x804020
    batten.save(tmp_path / "own.dxf", result, units="cm")
    dataset = batten.read_points(tmp_path / "own.dxf", flatness=1e-4)
    (trace,) = dataset.traces
    assert (trace.name, trace.layer, trace.colour) == ("dôme 齿", "a_b", 0x804020)
    assert (trace.closed, dataset.units) == (True, "cm")
    assert gap(chains(dataset), [np.vstack([half_disc, half_disc[:1]])]) < 0.0112
    assert not ezdxf.readfile(tmp_path / "own.dxf").audit().has_errors


def test_points_keeps_closure_through_a_pipe(drawing, command):
    drawing.modelspace().add_lwpolyline(SQUARE, close=True)
    drawing.saveas(command.folder / "in.dxf")
    table = command("points", "in.dxf").stdout
    assert table.split() == ["x,y", "0,0", "4,0", "4,4", "0,4", "0,0"]
    assert command.spline("fit", "-", "--tol", 0.01, stdin=table)["closed"]
