"""A drawing keeps its size and its handedness in every output."""

import json

import batten
import ezdxf
import numpy as np
import pytest
from drawings import chains, ezdxf_lines, gap, svg_text

# An L with a round foot, in tenths of a millimetre on a page 50 mm high.
ELL = svg_text(
    '<g id="cut" stroke="red"><path d="M100 100V400H300a50 50 0 0 0 50-50"/></g>',
    'width="60mm" height="50mm" viewBox="0 0 600 500"',
)
TURN = np.linspace(0, np.pi / 2, 100)
TRUE_ELL = np.vstack([[(10, 40), (10, 10)], np.c_[30 + 5 * np.sin(TURN), 15 - 5 * np.cos(TURN)]])


@pytest.fixture
def ell(command):
    (command.folder / "ell.svg").write_text(ELL)
    return "ell.svg"


@pytest.mark.parametrize("segments", ["spline", "arcs", "mixed"])
def test_cad_and_machines_get_millimetres_with_y_up(segments, ell, command, read_cad):
    outputs = ["-o", "a.dxf", "-o", "a.step", "-o", "a.igs", "-o", "a.nc"]
    command("fit", ell, "--tol", "0.01mm", "--segments", segments, *outputs)
    drawing = ezdxf.readfile(command.folder / "a.dxf")
    assert (drawing.units, drawing.layers.get("cut").color) == (4, 1)
    assert {entity.dxf.layer for entity in drawing.modelspace()} == {"cut"}
    program = batten.read_points(command.folder / "a.nc", flatness=1e-4)
    assert program.units == "mm"
    for lines in (ezdxf_lines(drawing.modelspace()), chains(program)):
        assert gap(lines, [TRUE_ELL]) < 0.0112
    for name in ("a.step", "a.igs"):
        assert gap(read_cad(command.folder / name), [TRUE_ELL]) < 0.1


def test_a_stored_file_keeps_its_own_coordinates_and_says_their_size(ell, command):
    command("fit", ell, "--tol", 0.1, "-o", "a.json", "-o", "a.dxf")
    stored = json.loads((command.folder / "a.json").read_text())
    assert (stored["version"], stored["scale"]) == (2, pytest.approx(0.1))
    assert stored["splines"][0]["control_points"][0] == [100, 100]
    command("convert", "a.json", "-o", "b.dxf", "-o", "b.svg")
    assert (command.folder / "b.dxf").read_text() == (command.folder / "a.dxf").read_text()
    assert batten.to_text(batten.load(command.folder / "a.json"), "dxf") == (
        (command.folder / "a.dxf").read_text()
    )
    picture = batten.read_points(command.folder / "b.svg")
    assert (picture.units, picture.page) == ("mm", pytest.approx((0, 0, 60, 50)))
    assert picture.points[0] == pytest.approx([10, 10])


def test_a_file_that_needs_no_scale_stays_version_1(command):
    page = 'width="50mm" height="50mm" viewBox="0 0 50 50"'
    (command.folder / "a.svg").write_text(svg_text('<path d="M1 1V9H5"/>', page))
    assert json.loads(command("fit", "a.svg", "--tol", 0.1).stdout)["version"] == 1


def test_python_takes_the_size_from_the_source(ell, command):
    source = batten.read_points(command.folder / ell, flatness=0.001)
    assert source.in_coordinates(1, "inch") == pytest.approx(254)
    result = batten.fit(source.points, source.in_coordinates(0.01, "mm"), polyline=True)
    batten.save(command.folder / "a.dxf", result, source=source)
    model = ezdxf.readfile(command.folder / "a.dxf").modelspace()
    assert gap(ezdxf_lines(model), [TRUE_ELL]) < 0.0112
    assert model[0].dxf.layer == "cut"


def test_a_tolerance_with_a_unit(ell, command):
    def tolerance(*words):
        return command.spline("fit", *words)["report"]["tolerance"]

    (command.folder / "a.nc").write_text("G20\nG0 X0 Y0\nG2 X2 Y0 I1 J0\n")
    table = command.table([[0, 0], [1, 1], [2, 0]])
    assert tolerance(ell, "--tol", "0.1") == 0.1
    assert tolerance(ell, "--tol", "0.1mm") == pytest.approx(1)
    assert "0.1 mm is 1 in the file's" in command("fit", ell, "--tol", "0.1mm").stderr
    assert tolerance(ell, "--tol", "1e-2 in") == pytest.approx(2.54)
    assert tolerance("a.nc", "--tol", "254um") == pytest.approx(0.01)
    assert tolerance(table, "--units", "m", "--tol", "5cm") == pytest.approx(0.05)
    assert "bare number" in command("fit", table, "--tol", "1mm", status=2).stderr
    assert "--tol" in command("fit", ell, "--tol", "1furlong", status=2).stderr


def test_files_of_different_scales_share_no_file_for_cad(ell, command):
    table = command.table([[0, 0], [1, 1], [2, 0]])
    assert "no true size" in command("fit", ell, table, "--tol", 1).stderr
    assert "separate" in command("fit", ell, table, "--tol", 1, "-o", "a.dxf", status=2).stderr
    assert "no layers" in command("points", table, "--layers", "cut", status=2).stderr
