"""What the command and the C++ library can do with files, paths and patches, Python can too."""

import pickle

import batten
import matplotlib
import numpy as np
import pytest
import scans
import shapes

matplotlib.use("agg")


def test_a_drawing_is_fitted_as_the_command_fits_it(command, root):
    logo = root / "examples/logo.svg"
    command("fit", logo, "--tol", "0.05mm", "-o", "logo.json")
    drawing = batten.read_points(logo)
    results = batten.fit_many(drawing, drawing.in_coordinates(0.05, "mm"))
    expected = batten.load(command.folder / "logo.json")
    assert [result.spline for result in results] == [result.spline for result in expected]


def test_flatness_may_have_a_unit(tmp_path):
    (tmp_path / "disc.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="10mm" height="10mm" viewBox="0 0 80 80">'
        '<circle cx="40" cy="40" r="30"/></svg>'
    )
    (true,) = batten.read_points(tmp_path / "disc.svg", flatness=0.01, flatness_unit="mm").traces
    assert true.flattened
    assert np.array_equal(
        true.points, batten.read_points(tmp_path / "disc.svg", flatness=0.08).points
    )


def test_layers_that_a_file_cannot_have_are_refused(root):
    with pytest.raises(batten.InvalidInput, match="no layers"):
        batten.read_points(root / "examples/gear.csv", layers="cut")


def test_a_table_of_sections_makes_the_patch_of_the_command(command):
    rows = np.c_[np.repeat(np.arange(7), 16), scans.grid(scans.duct, 7, 16, True).reshape(-1, 3)]
    table = command.table(rows, header="section,x,y,z")
    command("fit", table, "--patch", "--closed", "--tol", 0.3, "-o", "duct.json")
    stack = batten.read_points(command.folder / table, sections=True, dimension=3)
    result = batten.fit_patch(stack, 0.3, closed=True)
    assert result.patch == batten.load(command.folder / "duct.json")[0].patch
    clamped, (around, along) = result.patch.clamped(), result.patch.domain
    assert (clamped.knots[0][0], clamped.knots[0][-1]) == around
    u, v = np.linspace(*around, 9), np.linspace(*along, 9)
    assert clamped(u, v) == pytest.approx(result(u, v))
    assert result.plot().name == "3d"


def test_a_path_is_a_value_that_can_be_built_and_saved():
    fitted = batten.fit(shapes.gear(teeth=5, per_tooth=64), 0.002, segments="mixed").path
    assert {fitted, pickle.loads(pickle.dumps(fitted))} == {fitted}
    line = batten.LineSegment((0, 0), (4, 0))
    arc = batten.ArcSegment((4, 0), (5, 1), (4, 1), np.pi / 2, "xy")
    path = batten.SegmentPath([line, arc])
    assert path != fitted
    assert path.length() == pytest.approx(4 + np.pi / 2)
    assert "G3 X5.0 Y1.0 I0.0 J1.0" in batten.to_text(path, "gcode")
    for segments, message in [
        ([], "needs a segment"),
        ([line, line._replace(end=(9, 9))], "segment 2 does not start"),
        ([line, arc._replace(end=(5, 1, 0))], "2 coordinates"),
        ([line, arc._replace(sweep=1)], "segment 2"),
    ]:
        with pytest.raises(batten.InvalidInput, match=message):
            batten.SegmentPath(segments)
