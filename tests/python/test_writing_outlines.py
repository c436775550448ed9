"""Lines, arcs and corners in the files for CAD and drawing programs."""

import json
import re
import subprocess

import batten
import numpy as np
import pytest
import shapes
from conftest import BUILD
from scipy.interpolate import BSpline
from strokes import SHARES, SKETCHES, Sketch, arc_points, dxf_entities, gap_between, line_points

RECTANGLE = [(0, 0), (40, 0), (40, 20), (0, 20), (0, 0)]
# What the polylines that the tests compare may lose.
SAMPLING = 1e-4


def dxf_pieces(entity):
    if entity.dxftype() == "LWPOLYLINE":
        return [piece for part in entity.virtual_entities() for piece in dxf_pieces(part)]
    if entity.dxftype() == "LINE":
        return [line_points(np.array(entity.dxf.start), np.array(entity.dxf.end))]
    if entity.dxftype() == "SPLINE":
        spline = BSpline(entity.knots, entity.control_points, entity.dxf.degree)
        return [spline(SHARES * entity.knots[-1])]
    angles = entity.angles(1001) if entity.dxftype() == "ARC" else 360 * SHARES
    return [np.array(list(entity.vertices(angles)))]


def solids_of(path):
    return json.loads(subprocess.check_output([BUILD / "tests/read_cad", path, "--solids"]))


@pytest.mark.parametrize("name", SKETCHES)
def test_dxf_holds_arcs_exactly(name, tmp_path):
    sketch = SKETCHES[name]()
    batten.save(tmp_path / "a.dxf", batten.load(sketch.save(tmp_path)))
    entities = dxf_entities(tmp_path / "a.dxf")
    pieces = [piece for entity in entities for piece in dxf_pieces(entity)]
    assert gap_between(pieces, sketch.pieces) < SAMPLING
    assert [entity.dxftype() for entity in entities] == {
        "circle": ["CIRCLE"],
        "upright circle": ["CIRCLE"],
        "mixed": ["LWPOLYLINE", "SPLINE", "LWPOLYLINE"],
        "three planes": ["LWPOLYLINE", "LINE", "LWPOLYLINE", "LWPOLYLINE", "LWPOLYLINE"],
        "helices": ["SPLINE", "SPLINE"],
    }.get(name, ["LWPOLYLINE"])


@pytest.mark.parametrize("extension", ["step", "iges"])
@pytest.mark.parametrize(("units", "millimetres"), [("mm", 1), ("inch", 25.4)])
@pytest.mark.parametrize("name", sorted(SKETCHES.keys() - {"rounded rectangle"}))
def test_opencascade_reads_each_segment_as_an_edge(
    name, units, millimetres, extension, tmp_path, read_cad
):
    sketch = SKETCHES[name]()
    batten.save(tmp_path / f"a.{extension}", batten.load(sketch.save(tmp_path, units=units)))
    edges = np.array(read_cad(tmp_path / f"a.{extension}")) / millimetres
    expected = np.array(sketch.pieces)[:, ::25]
    assert edges == pytest.approx(expected, abs=1e-5 if name == "helices" else 1e-9)


def test_the_seam_of_a_loop_leaves_no_joint_in_a_line_or_a_circle(tmp_path):
    def entity_of(sketch):
        batten.save(tmp_path / "a.dxf", batten.load(sketch.save(tmp_path)))
        (entity,) = dxf_entities(tmp_path / "a.dxf")
        return entity

    polyline = entity_of(SKETCHES["rounded rectangle"]())
    assert polyline.closed
    assert [bulge for (bulge,) in polyline.get_points("b")] == pytest.approx([0, 2**0.5 - 1] * 4)
    assert entity_of(Sketch(5, 0).arc((0, 0), 100).arc((0, 0), 260)).dxf.radius == pytest.approx(5)
    half = entity_of(Sketch(5, 0).arc((0, 0), 90).line(0, -5).arc((0, 0), 90))
    assert np.array(half.get_points("xyb")) == pytest.approx(np.array([(0, -5, 1), (0, 5, 0)]))
    # Tangent arcs of two circles, and lines at a slight angle, stay two.
    assert len(entity_of(Sketch(5, 0).arc((0, 0), 90).line(1, -4).arc((1, 0), 90))) == 3
    assert len(entity_of(Sketch(0, 0).line(9, 0.001).line(0, 9).line(-9, 0).line(0, 0))) == 4


OUTLINES = {
    "rectangle": lambda folder: batten.fit(RECTANGLE, 0.01, polyline=True),
    "rounded rectangle": lambda folder: batten.load(SKETCHES["rounded rectangle"]().save(folder)),
    "circle": lambda folder: batten.load(Sketch(5, 0).arc((0, 0), -360).save(folder)),
}


@pytest.mark.parametrize("extension", ["step", "iges"])
@pytest.mark.parametrize(
    ("name", "edges", "area", "perimeter"),
    [
        ("rectangle", ["line"] * 4, 800, 120),
        ("rounded rectangle", ["line", "circle"] * 4, 700 + 25 * np.pi, 80 + 10 * np.pi),
        ("circle", ["circle"], 25 * np.pi, 10 * np.pi),
    ],
)
def test_an_outline_extrudes_cuts_and_offsets(name, edges, area, perimeter, extension, tmp_path):
    batten.save(tmp_path / f"a.{extension}", OUTLINES[name](tmp_path))
    (solid,) = solids_of(tmp_path / f"a.{extension}")
    assert (solid["edges"], solid["valid"]) == (edges, True)
    # By Steiner's formula.
    wider = area + 0.1 * perimeter + 0.01 * np.pi
    volumes = [solid["volume"], solid["cut"], solid["offset"]]
    assert volumes == pytest.approx([10 * area, 2 * area, 10 * wider], rel=1e-7)


def test_the_gear_extrudes_cuts_and_offsets(tmp_path):
    points = shapes.gear()
    result = batten.fit(points, 0.01)
    batten.save(tmp_path / "a.step", result)
    (solid,) = solids_of(tmp_path / "a.step")
    assert (len(solid["edges"]), solid["valid"]) == (52, True)
    outline = result.spline(np.linspace(*result.spline.domain, 200_000)) @ [1, 1j]
    area = (outline[:-1].conj() * outline[1:]).imag.sum() / 2
    assert [solid["volume"], solid["cut"]] == pytest.approx([10 * area, 2 * area], rel=1e-5)
    gain = solid["offset"] / 10 - area
    assert gain == pytest.approx(0.1 * np.abs(np.diff(outline)).sum(), rel=0.01)


@pytest.mark.parametrize(
    ("degree", "inner"), [(3, [1, 2, 2, 3, 4, 4, 4, 5, 6]), (2, [1, 2, 3, 3, 4, 5, 6])]
)
def test_dxf_splines_have_no_corner_and_the_knots_that_inkscape_draws(degree, inner, tmp_path):
    knots = [0] * (degree + 1) + inner + [7] * (degree + 1)
    controls = np.random.default_rng(0).uniform(size=(len(knots) - degree - 1, 2))
    batten.save(tmp_path / "a.dxf", batten.Spline(knots, controls, degree))
    first, second = entities = dxf_entities(tmp_path / "a.dxf")
    assert tuple(first.control_points[-1]) == tuple(second.control_points[0])
    for entity in entities:
        assert entity.dxf.degree == 3
        assert set(np.unique(entity.knots[4:-4], return_counts=True)[1]) in ({1}, {2})
    truth = BSpline(knots, np.pad(controls, [(0, 0), (0, 1)]), degree)(np.arange(7001) / 1000)
    assert gap_between([*dxf_pieces(first), *dxf_pieces(second)], [truth]) < SAMPLING


def test_a_dxf_of_higher_degree_says_which_programs_drop_it():
    with pytest.warns(UserWarning, match="Inkscape"):
        batten.to_text(batten.fit(shapes.naca(), 1e-3, degree=5), "dxf")


@pytest.mark.parametrize("name", ["wall (12')", "a',b", "''", "x')"])
def test_a_quote_does_not_end_a_step_string(name, tmp_path, read_cad):
    result = batten.fit(RECTANGLE, 0.01, polyline=True)
    result.name = name
    batten.save(tmp_path / "a.step", result)
    assert len(read_cad(tmp_path / "a.step")) == 4


def path_data(text):
    return re.search(r' d="([^"]*)"', text)[1]


def svg_pieces(data):
    """By the rules of SVG 1.1, appendix F.6."""
    pieces, here = [], None
    for letter, run in re.findall(r"([MLCA])([^A-Z]*)", data):
        numbers = np.array(run.split(), float)
        end = np.r_[numbers[-2:], 0]
        if letter == "A":
            half = complex(*(end - here)[:2]) / 2
            angle = np.arcsin(min(1, abs(half) / numbers[0]))
            sweep = 2 * (np.pi - angle if numbers[3] else angle) * (1 if numbers[4] else -1)
            centre = complex(*here[:2]) + half * (1 + 1j / np.tan(sweep / 2))
            pieces.append(arc_points(here, centre, sweep))
        elif letter != "M":
            controls = np.r_[[here], np.pad(numbers.reshape(-1, 2), [(0, 0), (0, 1)])]
            knots = np.repeat([0, 1], len(controls))
            pieces.append(BSpline(knots, controls, len(controls) - 1)(SHARES))
        here = end
    return pieces


@pytest.mark.parametrize("slack", [1e-4, 9e-3])
@pytest.mark.parametrize(
    ("name", "commands"),
    [
        ("rounded rectangle", "MLALALALALZ"),
        ("circle", "MAAZ"),
        ("all but a circle", "MAA"),
        ("about half circles", "MAAAA"),
        ("mixed", "MLACLZ"),
    ],
)
def test_svg_holds_arcs_to_a_fiftieth_of_the_tolerance(name, commands, slack, tmp_path):
    sketch = SKETCHES[name]()
    data = path_data(batten.to_text(batten.load(sketch.save(tmp_path, slack)), "svg"))
    assert re.sub("[^A-Z]", "", data) == commands
    assert gap_between(svg_pieces(data), sketch.pieces) <= min(slack, 2e-4)


def test_svg_has_short_numbers_and_straight_lines():
    data = path_data(batten.to_text(batten.fit(shapes.gear(), 0.01, reserve=0.03), "svg"))
    assert max(map(len, re.findall(r"\.(\d+)", data))) == 4
    data = path_data(batten.to_text(batten.fit(RECTANGLE, 0.01, polyline=True), "svg"))
    assert data == "M0 0L40 0L40 20L0 20L0 0Z"


def test_pictures_of_a_path_show_its_own_joints_and_curvature(tmp_path):
    document = batten.load(SKETCHES["mixed"]().save(tmp_path))
    page = batten.to_text(document, "html")
    (entry,) = json.loads(re.search(r'id="report">(.*?)</script>', page, re.DOTALL)[1])["entries"]
    joints = np.array([(0, 0, 0), (10, 0, 0), (10, 6, 0), (0, 4, 0), (0, 0, 0)])
    assert np.reshape(entry["knots"], (-1, 3)) == pytest.approx(joints)
    assert np.reshape(entry["corners"], (-1, 3)) == pytest.approx(joints[[0, 3]])
    assert entry["polygon"] == []
    t, curvature = np.reshape(entry["curvatures"], (-1, 2)).T
    assert curvature[(t > 1) & (t < 2)] == pytest.approx(1 / 3, rel=1e-10)
    assert "#e8a23d" not in batten.to_text(document, "svg", annotate=True)
