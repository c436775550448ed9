"""Every format, read back by another program."""

import csv
import re
from itertools import pairwise
from xml.etree import ElementTree

import batten
import ezdxf
import numpy as np
import pytest
import shapes
from promise import nearest_error
from scipy.interpolate import BSpline
from strokes import dxf_entities, work_of

CURVES = {
    "open": lambda: batten.fit(shapes.naca(), 1e-4),
    "closed": lambda: batten.fit(shapes.butterfly(np.arange(400) * np.pi / 200), 0.01, closed=True),
    "cornered": lambda: batten.fit(shapes.gear(), 0.01),
    "spatial quintic": lambda: batten.fit(shapes.path(300, 30, 3), 1e-3, degree=5),
    "stamped function": lambda: batten.fit(
        shapes.sampled(np.sin, 99, 9) + np.array([1e6, 0]), 1e-3, function=True
    ),
}


def in_space(spline):
    """Points of each part between two corners."""
    cuts = np.unique([*spline.domain, *spline.corners()])
    t = np.linspace(cuts[:-1], cuts[1:], 41).T.ravel()
    points = np.c_[t, spline(t)] if spline.kind == "function" else spline(t)
    return np.pad(points, [(0, 0), (0, 3 - points.shape[1])])


def assert_same(points, expected):
    assert np.abs(points - expected).max() <= 1e-9 * np.abs(expected).max()


def dxf_points(entity):
    curve = entity.construction_tool()
    return np.array(list(curve.points(np.linspace(0, curve.max_t, 41))))


def circle():
    return batten.fit(shapes.polar(12.5, np.arange(360) * np.pi / 180), 1e-3, closed=True)


@pytest.mark.filterwarnings("ignore:LibreCAD")
@pytest.mark.parametrize("make", CURVES.values(), ids=CURVES)
def test_cad_programs_read_the_same_geometry(make, tmp_path, read_cad):
    result = make()
    for extension in ("dxf", "step", "iges"):
        path = tmp_path / f"a.{extension}"
        batten.save(path, result)
        parts = map(dxf_points, dxf_entities(path)) if extension == "dxf" else read_cad(path)
        assert_same(np.vstack(list(parts)), in_space(result.spline))
    assert {len(line) for line in path.read_text().splitlines()} == {80}


def test_a_dxf_has_what_r2000_requires_and_closes_by_its_points(tmp_path):
    batten.save(tmp_path / "a.dxf", [CURVES["closed"](), CURVES["cornered"]()], units="inch")
    lines = (tmp_path / "a.dxf").read_text().splitlines()
    groups = list(zip(map(int, lines[::2]), lines[1::2], strict=True))
    tables = {groups[i + 1][1] for i, group in enumerate(groups) if group == (0, "TABLE")}
    assert tables == {
        "VPORT",
        "LTYPE",
        "LAYER",
        "STYLE",
        "VIEW",
        "UCS",
        "APPID",
        "DIMSTYLE",
        "BLOCK_RECORD",
    }
    seed, *handles = (int(value, 16) for code, value in groups if code in (5, 105))
    assert len(set(handles)) == len(handles)
    assert seed > max(handles)
    assert ezdxf.readfile(tmp_path / "a.dxf").header["$INSUNITS"] == 1
    loop, *gear = dxf_entities(tmp_path / "a.dxf")
    for entity in (loop, *gear):
        knots, counts = np.unique(entity.knots, return_counts=True)
        assert (knots[0], counts[0], counts[-1], len(entity.fit_points)) == (0, 4, 4, 0)
        assert counts[1:-1].max(initial=0) <= 2
    for before, after in [(loop, loop), *pairwise([*gear, gear[0]])]:
        assert tuple(before.control_points[-1]) == tuple(after.control_points[0])


def test_knots_stay_apart_at_a_tiny_step(tmp_path, read_cad):
    steps = [(0, 0), (500, 0), (500, 0.001), (1000, 0.001)]
    result = batten.fit(steps, 1e-5, polyline=True, corners=False)
    batten.save(tmp_path / "a.dxf", result)
    assert np.diff(np.unique(dxf_entities(tmp_path / "a.dxf")[0].knots)).min() > 1e-3
    batten.save(tmp_path / "a.step", result)
    assert_same(np.vstack(read_cad(tmp_path / "a.step")), in_space(result.spline))


@pytest.mark.filterwarnings("ignore:.*G5")
@pytest.mark.parametrize(
    ("units", "millimetres"), [("mm", 1), ("inch", 25.4), ("m", 1000), ("foot", 304.8)]
)
def test_a_circle_keeps_its_size(units, millimetres, tmp_path, read_cad):
    widths = {}
    for extension in ("step", "iges", "svg", "nc", "csv", "dxf"):
        batten.save(tmp_path / f"a.{extension}", circle(), units=units)
    for extension in ("step", "iges"):
        widths[extension] = (
            2 * np.linalg.norm(read_cad(tmp_path / f"a.{extension}")[0], axis=1).mean()
        )
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    radii = np.linalg.norm(dxf_points(drawing.modelspace()[0]), axis=1)
    widths["dxf"] = 2 * radii.mean() * ezdxf.units.conversion_factor(drawing.units, ezdxf.units.MM)
    picture = ElementTree.parse(tmp_path / "a.svg").getroot()
    factors = {
        "svg": float(picture.get("width").removesuffix("mm"))
        / float(picture.get("viewBox").split()[2]),
        "csv": millimetres,
    }
    factors["nc"] = 25.4 if "G20" in (tmp_path / "a.nc").read_text() else 1
    for extension, factor in factors.items():
        widths[extension] = factor * np.ptp(
            batten.read_points(tmp_path / f"a.{extension}").points[:, 0]
        )
    assert widths == pytest.approx(dict.fromkeys(widths, 25 * millimetres), rel=2e-4)


def test_step_reals_have_a_point_and_a_capital_e():
    text = batten.to_text(batten.Spline([0, 0, 1, 1], [(3e-9, 7), (1e20, 7)], 1), "step")
    assert "(3.0E-09,7.0,0.0)" in text
    assert "(1.0E+20,7.0,0.0)" in text


def test_a_jump_is_split_and_four_dimensions_are_refused(tmp_path):
    jump = batten.Spline([0, 0, 1, 1, 2, 2], [0, 1, 5, 6], 1)
    batten.save(tmp_path / "a.dxf", jump)
    parts = [part.get_points("xy") for part in dxf_entities(tmp_path / "a.dxf")]
    assert parts == [[(0, 0), (1, 1)], [(1, 5), (2, 6)]]
    assert batten.to_text(jump, "svg").count("M") == 2
    for extension in ("dxf", "step", "iges", "svg", "gcode"):
        with pytest.raises(batten.Infeasible, match="dimensions"):
            batten.save(tmp_path / f"b.{extension}", batten.Spline([0, 0, 1, 1], np.eye(2, 4), 1))
    assert [path.name for path in tmp_path.iterdir()] == ["a.dxf"]


@pytest.mark.filterwarnings("ignore:.*G5")
@pytest.mark.parametrize(
    "name", ["</script><script>alert(1)", "=1+1", "it's", "a\n0\nEOF) M3 \\ é"]
)
def test_names_stay_text(name, tmp_path, read_cad):
    result = circle()
    result.name = name
    shown = name.replace("\n", " ")
    assert ElementTree.fromstring(batten.to_text(result, "svg")).find(".//{*}title").text == shown
    assert batten.to_text(result, "html").count("<script") == 2
    assert re.search(r"^\(path \w+\)$", batten.to_text(result, "gcode"), re.MULTILINE)
    assert not any(
        cell.startswith("=")
        for row in csv.reader(batten.to_text([result] * 2, "csv").splitlines())
        for cell in row
    )
    for extension in ("dxf", "step", "json"):
        batten.save(tmp_path / f"a.{extension}", result)
    assert (
        ezdxf.decode_dxf_unicode(dxf_entities(tmp_path / "a.dxf")[0].get_xdata("BATTEN")[0].value)
        == shown
    )
    assert len(read_cad(tmp_path / "a.step")) == 1
    assert batten.load(tmp_path / "a.json")[0].name == name


@pytest.mark.parametrize(
    ("dimension", "flags", "code"),
    [(2, [], "G5"), (2, ["--degree", 5], "G5"), (2, ["--arcs"], "G3"), (3, [], "G1")],
)
def test_gcode_and_samples_keep_the_tolerance_in_all(command, dimension, flags, code):
    points = np.r_[shapes.path(200, 40, dimension)]
    command("fit", command.table(points), "--tol", 0.002, *flags, "-o", "a.gcode", "-o", "a.csv")
    text = (command.folder / "a.gcode").read_text()
    assert f"\n{code} " in text
    assert ("G5" in text) == (code == "G5")
    for line in (
        np.vstack([cut.points[::5, :dimension] for cut in work_of(text)]),
        np.loadtxt(command.folder / "a.csv", delimiter=",", skiprows=1),
    ):
        assert (
            nearest_error(points, BSpline(np.r_[0, : len(line), len(line) - 1], line, 1)) <= 0.002
        )


def test_convert_stays_within_what_the_fit_left(command):
    points = shapes.path(100, 40)
    command("fit", command.table(points), "--tol", 0.01, "-o", "a.json")
    assert command("convert", "a.json", "-o", "a.csv").stderr == ""
    line = np.loadtxt(command.folder / "a.csv", delimiter=",", skiprows=1)
    assert nearest_error(points, BSpline(np.r_[0, : len(line), len(line) - 1], line, 1)) <= 0.01
    assert "may reach" in command("convert", "a.json", "-o", "a.csv", "--allowance", 0.02).stderr


def test_surfaces_reach_cad_programs_and_meshes(tmp_path, read_cad):
    result = batten.fit_surface(
        shapes.on_grid(shapes.franke, 30, 20) * [5, 3, 1] + [100, 0, 0], 0.02
    )
    x, y = np.mgrid[100:105:41j, 0:3:41j].reshape(2, -1)
    for extension in ("step", "iges"):
        batten.save(tmp_path / f"a.{extension}", result)
        assert_same(read_cad(tmp_path / f"a.{extension}")[0], np.c_[x, y, result.surface(x, y)])
    rows = [line.split() for line in batten.to_text(result, "obj", allowance=0.003).splitlines()]
    vertices, faces = (np.array([row[1:] for row in rows if row[0] == key], float) for key in "vf")
    triangles = vertices[faces.astype(int) - 1]
    x, y, z = np.r_[triangles.mean(axis=1), triangles[:, ::2].mean(axis=1)].T
    assert np.abs(result.surface(x, y) - z).max() <= 0.003
    assert np.cross(*np.diff(triangles, axis=1).transpose(1, 0, 2))[
        :, 2
    ].sum() / 2 == pytest.approx(15)
    facets = re.findall(r"vertex (.*)", batten.to_text(result, "stl", allowance=0.003))
    assert np.array_equal(np.loadtxt(facets), triangles.reshape(-1, 3))
    with pytest.raises(batten.Infeasible, match="no surfaces"):
        batten.to_text(result, "dxf")


def test_a_stored_file_of_version_1_opens_whole(root, tmp_path):
    document = batten.load(root / "tests/samples/stored.json")
    arch, wave, patch = document
    assert (document.units, arch.name, arch.tolerance, list(arch.outliers)) == (
        "mm",
        "arch",
        0.01,
        [1],
    )
    assert arch.spline(0.5).tolist() == [2, 1.5]
    assert (wave.spline(3), patch.surface(0.5, 1)) == (7, 2.5)
    batten.save(tmp_path / "again.json", document)
    assert batten.to_text(batten.load(tmp_path / "again.json"), "json") == batten.to_text(
        document, "json"
    )
