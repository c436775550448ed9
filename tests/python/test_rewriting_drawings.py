import itertools
import re

import batten
import ezdxf
import numpy as np
import pytest
from drawings import chains, ezdxf_lines, gap, svg_text

TURN = np.linspace(0, 2 * np.pi, 240, endpoint=False)
EGG = np.c_[(3 + 0.5 * np.cos(TURN)) * np.cos(TURN), 2 * np.sin(TURN)]
SAMPLING = 0.0012


def listed(points):
    return " ".join(f"{x:.6f},{y:.6f}" for x, y in points)


def without_geometry(text):
    return re.sub(
        "polygon|polyline", "path", re.sub(r"""\b(d|points)\s*=\s*(["']).*?\2""", "d", text)
    )


def lines_of(path):
    return chains(batten.read_points(path, flatness=1e-4))


@pytest.mark.parametrize("segments", ["spline", "beziers", "arcs", "mixed"])
def test_only_the_geometry_of_an_svg_changes(segments, command):
    body = f"""<!-- d'accord -->\r\n<title>a &amp; b\u00a0é</title>
      <g id="cut" transform="matrix(2 1 0 -1 3 4)" stroke="red">
        <path id='washer' d = 'M{listed(EGG)}zM{listed(EGG[::-1] / 2)}zM9 9h0' fill-rule="evenodd"/>
        <polygon class="a>b" points="{listed(EGG + 9)}" ><title>egg</title></polygon>
      </g>
      <defs><polyline id="arch" points="{listed(EGG[:120])}"/></defs>
      <use href="#arch"/><use href="#arch" transform="scale(5)"/>
      <rect width="4" height="2" rx="1"/><path d="m0 0h5v5z"/><text>words</text>"""
    source = svg_text(body, 'width="10mm" height="10mm" viewBox="0 0 100 100"')
    (command.folder / "in.svg").write_bytes(source.encode())
    done = command("fit", "in.svg", "--tol", "2um", "--segments", segments, "-o", "out.svg")
    text = (command.folder / "out.svg").read_bytes().decode()
    assert without_geometry(text) == without_geometry(source)
    assert len(text) < len(source) / 2
    assert "M9 9h0" in text
    assert '"m0 0h5v5z"' in text
    assert "replaced 4 of 6" in done.stderr
    before, after = (lines_of(command.folder / name) for name in ("in.svg", "out.svg"))
    for old, new in zip(before, after, strict=True):
        assert gap([old], [new]) <= 0.02 + SAMPLING
    outer, hole = (np.sum(p[:-1, 0] * p[1:, 1] - p[1:, 0] * p[:-1, 1]) for p in after[:2])
    assert outer * hole < 0


@pytest.mark.parametrize(
    ("sheet", "attributes", "cause"),
    [("polygon{stroke-width:3}", "", "style sheet"), ("", 'marker-mid="url(#m)"', "markers")],
)
def test_a_shape_stays_where_a_new_one_would_look_different(sheet, attributes, cause, tmp_path):
    source = svg_text(f'<style>{sheet}</style><polygon {attributes} points="{listed(EGG)}"/>')
    (tmp_path / "in.svg").write_text(source)
    report = batten.rewrite(tmp_path / "in.svg", tmp_path / "out.svg", 0.01)
    assert (tmp_path / "out.svg").read_text() == source
    assert cause in report.notes[0]


def plate(version):
    drawing = ezdxf.new(version, setup=["linetypes"])
    drawing.layers.add("CUT", color=1)
    drawing.layers.add("FROZEN").freeze()
    model = drawing.modelspace()
    model.add_text("words")
    looks = {"layer": "CUT", "color": 4, "linetype": "DASHED"}
    half = [*EGG[:121], EGG[0]]
    for side in itertools.pairwise(half):
        model.add_line(*side, looks).set_xdata("ACAD", [(1000, "kept")])
    model.add_circle((9, 9), 1)
    model.add_polyline2d(EGG + 20, dxfattribs={"layer": "FROZEN"})
    drawing.blocks.new("egg").add_polyline2d(EGG, close=True, dxfattribs={"color": 0})
    model.add_blockref("egg", (0, 30), {"xscale": 5, "yscale": -2, "color": 3})
    return drawing


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_all_but_the_fitted_entities_of_a_dxf_survive(version, fmt, command):
    old = plate(version)
    old.saveas(command.folder / "in.dxf", fmt=fmt)
    command("fit", "in.dxf", "--tol", 0.02, "-o", "out.dxf")
    new = ezdxf.readfile(command.folder / "out.dxf")
    assert new.dxfversion == old.dxfversion
    auditor = new.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    model = new.modelspace()
    assert gap(ezdxf_lines(model), ezdxf_lines(old.modelspace())) <= 0.02 + SAMPLING
    text, *outline, circle, frozen, insert = model
    assert (text.dxf.text, circle.dxf.radius, len(frozen), insert.dxf.xscale) == (
        "words",
        1,
        240,
        5,
    )
    assert 1 <= len(outline) <= 2
    for entity in outline:
        assert (entity.dxf.layer, entity.dxf.color, entity.dxf.linetype) == ("CUT", 4, "DASHED")
        assert entity.get_xdata("ACAD")[0].value == "kept"
    (egg,) = new.blocks["egg"]
    assert (egg.dxftype(), egg.dxf.color) == ("POLYLINE" if version == "R12" else "SPLINE", 0)
    if fmt == "asc":
        lines = (command.folder / "out.dxf").read_text().splitlines()
        groups = zip(lines[::2], lines[1::2], strict=True)
        seed, *handles = (int(value, 16) for code, value in groups if code == "  5" and value)
        assert len(set(handles)) == len(handles)
        assert seed > max(handles)


def test_layers_picks_what_is_fitted(tmp_path):
    plate("R2010").saveas(tmp_path / "in.dxf")
    report = batten.rewrite(tmp_path / "in.dxf", tmp_path / "out.dxf", 0.02, layers=["frozen"])
    model = ezdxf.readfile(tmp_path / "out.dxf").modelspace()
    assert (report.curves, report.replaced, len(model.query("LINE"))) == (1, 1, 121)
    assert [entity.dxf.layer for entity in model.query("SPLINE")] == ["FROZEN"]


def test_splines_become_arcs_when_arcs_are_asked_for(command):
    old = ezdxf.new()
    old.modelspace().add_ellipse((0, 0), (5, 1), 0.4)
    old.saveas(command.folder / "in.dxf")
    command("fit", "in.dxf", "--tol", 0.01, "--segments", "tangent-arcs", "-o", "out.dxf")
    model = ezdxf.readfile(command.folder / "out.dxf").modelspace()
    assert [entity.dxftype() for entity in model] == ["LWPOLYLINE"]
    assert gap(ezdxf_lines(model), ezdxf_lines(old.modelspace())) <= 0.01 + SAMPLING


def test_what_a_fit_cannot_stand_for_stays(tmp_path):
    old = ezdxf.new()
    model = old.modelspace()
    model.add_lwpolyline(EGG, dxfattribs={"const_width": 0.1})
    model.add_lwpolyline([(0, 0), (4, 0), (4, 2), (0, 2)], close=True)
    sides = [model.add_line(*side) for side in zip(EGG + 9, EGG[1:] + 9, strict=False)]
    old.groups.new("parts").set_data(sides)
    old.saveas(tmp_path / "in.dxf")
    report = batten.rewrite(tmp_path / "in.dxf", tmp_path / "out.dxf", 0.01)
    assert (tmp_path / "out.dxf").read_bytes() == (tmp_path / "in.dxf").read_bytes()
    assert len(report.notes) == 3


def test_polylines_of_r12_become_splines_in_a_newer_file(command):
    old = ezdxf.new("R12")
    old.layers.add("CUT", color=1)
    old.modelspace().add_polyline2d(EGG, close=True, dxfattribs={"layer": "CUT"})
    old.saveas(command.folder / "in.dxf")
    assert "R12" in command("fit", "in.dxf", "--tol", 0.01, "-o", "out.dxf").stderr
    new = ezdxf.readfile(command.folder / "out.dxf")
    assert [(entity.dxftype(), entity.dxf.layer) for entity in new.modelspace()] == [
        ("SPLINE", "CUT")
    ]
    assert new.layers.get("CUT").color == 1


def test_loops_smaller_than_the_tolerance_do_not_vanish(tmp_path):
    old = ezdxf.new()
    for size in (1e-2, 1e-6):
        old.modelspace().add_lwpolyline(size * EGG + 100 * size, close=True)
    old.saveas(tmp_path / "in.dxf")
    batten.rewrite(tmp_path / "in.dxf", tmp_path / "out.dxf", 0.2, segments="arcs")
    widths = [np.ptp(points[:, 0]) for points in lines_of(tmp_path / "out.dxf")]
    assert widths == pytest.approx([6e-2, 6e-6], rel=0.5)
