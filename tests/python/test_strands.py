"""Curves from points in no order."""

import json

import batten
import numpy as np
import pytest
import shapes


def shuffled(points):
    return np.random.default_rng(1).permutation(points)


def spiral(t):
    return shapes.polar(1 + 3 * t, 4 * np.pi * t)


def trefoil(t):
    angle = 2 * np.pi * t
    return np.column_stack([shapes.polar(2 + np.cos(3 * angle), 2 * angle), np.sin(3 * angle)])


@pytest.mark.parametrize(("curve", "closed"), [(spiral, False), (trefoil, True)])
@pytest.mark.parametrize(("count", "noise"), [(300, 0), (600, 0.01), (5000, 0.04)])
def test_points_at_random_along_a_curve_come_back_in_order(curve, closed, count, noise):
    random = np.random.default_rng(count)
    t = random.random(count)
    points = random.normal(curve(t), noise)
    (strand,) = batten.find_strands(points)
    assert strand.closed == closed
    assert sorted(strand.rows) == list(range(count))
    assert np.array_equal(strand.points, points[strand.rows])
    along = np.unwrap(t[strand.rows], period=1) if closed else t[strand.rows]
    along *= np.sign(along[-1] - along[0])
    assert np.max(np.maximum.accumulate(along) - along) <= noise / 2


def test_separate_curves_become_separate_splines(command):
    angles = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    curves = [shapes.polar(10, angles), shapes.polar(9, angles[::2]), shapes.polar(3, angles[:80])]
    table = command.table(shuffled(np.vstack(curves)))
    splines = json.loads(command("fit", table, "--unordered", "--tol", 0.01).stdout)["splines"]
    found = [(len(spline["parameters"]), spline["closed"]) for spline in splines]
    assert found == [(200, True), (100, True), (80, False)]


def test_the_pixels_of_a_skeleton_get_a_note_and_then_their_true_length(command):
    pixels = np.unique(np.round(shapes.polar(20, np.linspace(0.3, 5, 999))), axis=0)
    table = command.table(pixels)
    assert "look unordered" in command("fit", table, "--tol", 1).stderr
    done = command("fit", table, "--tol", 1, "--unordered", "-o", "arc.json")
    assert "unordered" not in done.stderr
    (result,) = batten.load(command.folder / "arc.json")
    assert result.spline.length() == pytest.approx(20 * 4.7, rel=0.03)


def test_ordered_rows_get_no_note_however_noisy(command):
    points = np.random.default_rng(1).normal(spiral(np.linspace(0, 1, 1500)), 0.05)
    assert "unordered" not in command("fit", command.table(points), "--tol", 0.3).stderr


def test_points_that_fill_an_area_are_refused():
    with pytest.raises(batten.Infeasible, match="fill an area"):
        batten.find_strands(np.random.default_rng(1).random((2000, 2)))
