"""G-code that is safe to run."""

import re
from itertools import pairwise

import batten
import numpy as np
import pytest
import shapes
from strokes import SKETCHES, Sketch, gap_between, rounded_rectangle, run_gcode, work_of


def gcode_of(sketch, folder, arcs=False, **stored):
    return batten.to_text(batten.load(sketch.save(folder, **stored)), "gcode", arcs=arcs)


def points_of(cuts):
    return [cut.points for cut in cuts]


@pytest.mark.filterwarnings("ignore:.*G5")
@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize("slack", [3e-4, 9e-3])
@pytest.mark.parametrize("name", SKETCHES)
def test_a_path_is_cut_move_for_move_within_its_slack(name, slack, units, tmp_path):
    sketch = SKETCHES[name]()
    cuts = work_of(gcode_of(sketch, tmp_path, slack=slack, units=units))
    assert len(cuts) == len(sketch.segments) + (name == "all but a circle")
    assert gap_between(points_of(cuts), sketch.pieces) <= slack
    # GRBL's limit.
    most = 0.005 / (25.4 if units == "inch" else 1)
    assert all(np.ptp(cut.radii) < most for cut in cuts if cut.radii)


def test_arcs_follow_the_splines_of_a_mixed_path(tmp_path):
    sketch = SKETCHES["mixed"]()
    cuts = work_of(gcode_of(sketch, tmp_path, arcs=True, slack=2e-3))
    assert {cut.code for cut in cuts} <= {1, 2, 3}
    assert len(cuts) < 16
    assert gap_between(points_of(cuts), sketch.pieces) <= 2e-3


def test_only_the_digits_that_are_needed_are_written(tmp_path):
    sketch = Sketch(np.pi, np.e).line(30, np.e).arc((20, 9), 77)
    for slack, digits in ((9e-3, 3), (3e-4, 4), (1e-6, 7)):
        text = gcode_of(sketch, tmp_path, slack=slack)
        assert max(map(len, re.findall(r"\.(\d+)", text))) == digits
        assert "\nG1 X30.0 F600.0\n" in text
    assert "e" not in gcode_of(Sketch(1e-7, 0).line(1e-5, 3e-6), tmp_path, slack=1e-9)


def test_tangent_joints_stay_tangent_however_short_the_moves(tmp_path):
    random, sketch, heading = np.random.default_rng(1), Sketch(0, 0), 1 + 0j
    for size in 10 ** random.uniform(-2, 1.5, 200):
        here, degrees = complex(*sketch.pen[:2]), random.uniform(-120, 120)
        if abs(degrees) < 40:
            sketch.line((here + size * heading).real, (here + size * heading).imag)
        else:
            centre = here + 1j * np.sign(degrees) * size * heading
            sketch.arc((centre.real, centre.imag), degrees)
            heading *= np.exp(1j * np.radians(degrees))
    pieces = points_of(work_of(gcode_of(sketch, tmp_path, slack=9e-3)))
    assert len(pieces) == 200
    for before, after in pairwise(piece[:, :2] @ [1, 1j] for piece in pieces):
        arriving, leaving = before[-3:] @ [1, -4, 3], after[:3] @ [-3, 4, -1]
        assert abs(np.angle(leaving / arriving)) < 1.5e-3


@pytest.mark.parametrize(
    ("radius", "length"), [(5e9, 300), (1e5, 300), (1000, 4e-4), (1, 2e-5), (1e-3, 3e-3)]
)
def test_arcs_that_a_controller_would_mistake_become_lines(radius, length, tmp_path):
    sketch = Sketch(0, 0).arc((0, radius), np.degrees(length / radius)).line(300, 9)
    cuts = work_of(gcode_of(sketch, tmp_path))
    assert {cut.code for cut in cuts} == {1}
    assert gap_between(points_of(cuts), sketch.pieces) <= 3e-4


def test_a_short_arc_neither_vanishes_nor_closes(tmp_path):
    sketch = Sketch(0, 0).line(1, 1).arc((1.3, 1.4), 0.25).line(2, 0)
    cuts = work_of(gcode_of(sketch, tmp_path, slack=9e-3))
    assert [cut.code for cut in cuts] == [1, 3, 1]
    assert gap_between(points_of(cuts), sketch.pieces) <= 1e-3


@pytest.mark.parametrize(
    ("first", "start", "moves"),
    [(2.5, (40, 10), 10), (2.0005, (40, 5), 9), (8.9999, (20, 0), 9), (11.5, (40, 10), 10)],
)
def test_a_loop_starts_where_its_input_did(first, start, moves, tmp_path):
    cuts = work_of(gcode_of(rounded_rectangle(), tmp_path, first=first))
    assert len(cuts) == moves
    assert tuple(cuts[0].points[0, :2]) == tuple(cuts[-1].points[-1, :2]) == start
    assert gap_between(points_of(cuts), rounded_rectangle().pieces) <= 3e-4


def test_a_circle_starts_anywhere_in_one_move(tmp_path):
    text = gcode_of(Sketch(5, 0).arc((0, 0), 360), tmp_path, first=0.25)
    assert "G0 X0.0 Y5.0\nG3 X0.0 Y5.0 I0.0 J-5.0 F600.0\nM2\n" in text


@pytest.mark.filterwarnings("ignore:.*G5")
def test_a_closed_spline_starts_at_its_first_row():
    points = np.roll(shapes.gear()[:-1], -20, axis=0)
    text = batten.to_text(batten.fit(points, 0.01, closed=True, reserve=0.2), "gcode")
    cuts = work_of(text)
    assert np.linalg.norm(cuts[0].points[0, :2] - points[0]) <= 0.02
    assert cuts[-1].points[-1] == pytest.approx(cuts[0].points[0], abs=1e-12)


def test_the_tool_travels_high_plunges_slowly_and_retreats(command):
    rows = [(1, 0, 0, -1), (1, 9, 0, -2), (2, 0, 5, -1), (2, 9, 5, -3)]
    table = command.table(rows, header="curve,x,y,z")
    for flags, height, plunge in (([], 4, 200), (["--safe-z", 1, "--plunge-feed", 50], 1, 50)):
        command("fit", table, "--tol", 0.01, *flags, "-o", "a.nc")
        text = (command.folder / "a.nc").read_text()
        cuts = run_gcode(text)
        assert [cut.code for cut in cuts] == [0, 0, 1, 1, 0, 0, 1, 1, 0]
        assert {cut.points[-1, 2] for cut in cuts if cut.code == 0} == {height}
        assert [cut.feed for cut in cuts if cut.code] == [plunge, 600] * 2
        assert not re.search("^F", text, re.MULTILINE)
    for flags, cause in ((["--safe-z", -1], "above the highest"), (["--plunge-feed", 0], "plunge")):
        assert cause in command("fit", table, "--tol", 0.01, *flags, "-o", "b.nc", status=2).stderr
    assert not (command.folder / "b.nc").exists()


def test_plane_curves_have_a_z_only_if_a_safe_height_is_given():
    lines = [batten.Spline([0, 0, 1, 1], [(0, y), (9, y)], 1) for y in (0, 1)]
    with pytest.warns(UserWarning, match="--safe-z"):
        assert "Z" not in batten.to_text(lines, "gcode")
    cuts = run_gcode(batten.to_text(lines, "gcode", safe_z=3))
    assert [cut.points[-1, 2] for cut in cuts] == [3, 3, 0, 0, 3, 3, 0, 0, 3]


def test_the_default_feed_suits_inches_and_a_given_one_is_kept(command):
    path = Sketch(0, 0, 0).line(1, 1, 0).save(command.folder, units="inch")
    for keywords, feeds in (
        ({}, [7.873, 23.62]),
        ({"feed": 30}, [10, 30]),
        ({"plunge_feed": 5}, [5, 23.62]),
    ):
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in keywords.items()]
        command("convert", path, *flags, "-o", "a.nc")
        text = (command.folder / "a.nc").read_text()
        assert text == batten.to_text(batten.load(path), "gcode", **keywords)
        assert [cut.feed for cut in run_gcode(text) if cut.code] == feeds


def test_g5_comes_with_a_note_that_names_the_way_out(command):
    path = SKETCHES["mixed"]().save(command.folder)
    assert "--arcs" in command("convert", path, "-o", "a.nc").stderr
    assert command("convert", path, "--arcs", "-o", "a.nc").stderr == ""
    table = command.table([(0, 0), (40, 0), (40, 20), (0, 20), (0, 0)])
    assert "--arcs" not in command("fit", table, "--polyline", "--tol", 0.01, "-o", "a.nc").stderr
    assert [cut.code for cut in work_of((command.folder / "a.nc").read_text())] == [1] * 4
