"""A fit to a tolerance has no feature that its data lacks: no hook, false corner or crossing."""

from itertools import pairwise

import batten
import numpy as np
import pytest
from promise import keeps_promise
from scipy.spatial import KDTree

TABLE = np.array([0, 1.25, 2.5, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 95, 100]) / 100


def cosine_stations(count):
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


def airfoil(x, thickness=0.12, camber=0.0, taper=0.0):
    """A NACA four-digit section. `taper` draws its tail out into a cusp."""
    last = -0.1036 if taper else -0.1015
    half = 5 * thickness * (0.2969 * np.sqrt(x) + np.polyval([last, 0.2843, -0.3516, -0.126, 0], x))
    half, mean = half * (1 - x) ** taper, 4 * camber * x * (1 - x)
    return np.vstack([np.c_[x, mean + half][::-1], np.c_[x, mean - half][1:]])


def samples(spline, each=60):
    breaks = np.unique(spline.knots[spline.degree : -spline.degree])
    return np.r_[np.linspace(breaks[:-1], breaks[1:], each + 1)[:-1].T.ravel(), breaks[-1]]


def crosses_itself(line):
    def wedge(p, q):
        return p[..., 0] * q[..., 1] - p[..., 1] * q[..., 0]

    sides = wedge(np.diff(line, axis=0)[:, None], line[None] - line[:-1, None])
    parts = sides[:, :-1] * sides[:, 1:] < -1e-32  # Samples of one line differ by rounding.
    meets = np.triu(parts & parts.T, 2)
    meets[0, -1] = False
    return meets.any()


@pytest.mark.parametrize("camber", [0, 0.04])
def test_the_fast_effort_finds_a_small_and_fair_airfoil(camber):
    points = airfoil(cosine_stations(66), camber=camber).round(7)
    results = {tol: batten.fit(points, tol, effort="fast") for tol in np.geomspace(1e-3, 1e-4, 8)}
    # With its parameters held, it takes 11 to 18.
    assert np.mean([len(result.spline.control_points) for result in results.values()]) < 9
    for tol, result in results.items():
        assert keeps_promise(points, result, tol)
        t = samples(result.spline)
        assert np.abs(result.spline.curvature(t[result.spline(t)[:, 0] > 0.98])).max() < 5, tol


@pytest.mark.parametrize(("thickness", "droop"), [(0.16, 0.01), (0.08, -0.02)])
def test_the_fast_effort_does_not_stall_in_a_bent_tail(thickness, droop):
    points = airfoil(cosine_stations(36), thickness, camber=0.03, taper=0.5)
    points[:, 1] -= droop * points[:, 0] ** 30
    for tol in np.geomspace(1e-3, 1e-4, 8):
        spline = batten.fit(points.round(5), tol, effort="fast").spline
        assert np.abs(spline.curvature(samples(spline))).max() < 1 / tol


@pytest.mark.parametrize("degree", [3, 4, 5])
@pytest.mark.parametrize("camber", [0, 0.04])
def test_an_airfoil_ends_in_no_hook(degree, camber):
    points = airfoil(cosine_stations(66), camber=camber).round(7)
    for tol in np.geomspace(1e-3, 3e-5, 12):
        result = batten.fit(points, tol, degree=degree)
        t = samples(result.spline)
        tail = t[result.spline(t)[:, 0] > 0.98]
        assert np.abs(result.spline.curvature(tail)).max() < 5, tol  # It is truly below 0.6.
        assert keeps_promise(points, result, tol)


@pytest.mark.parametrize("degree", [2, 3, 4, 5])
@pytest.mark.parametrize("seed", range(3))
def test_a_lane_ends_straight(degree, seed):
    straight, turn = np.arange(100.0), np.linspace(0, np.pi / 2, 24, endpoint=False)
    bend = np.c_[100 + 15 * np.sin(turn), 15 - 15 * np.cos(turn)]
    lane = np.vstack(
        [np.c_[straight, 0 * straight], bend, np.c_[115 + 0 * straight, 15 + straight]]
    )
    lane += np.random.default_rng(seed).normal(0, 0.02, lane.shape)
    spline = batten.fit(lane, 0.2, degree=degree).spline
    assert np.abs(spline.curvature(samples(spline))).max() < 0.15
    dx, dy = spline(1.0, 1)
    assert np.degrees(np.arctan2(dy, dx)) == pytest.approx(90, abs=2)


def test_a_sparse_nose_is_round(command):
    points = (200 * airfoil(TABLE, camber=0.02)).round(2)
    result = batten.fit(points)
    assert len(result.spline.corners()) == 0
    assert result.rounded.tolist() == [17]
    assert keeps_promise(points, result, result.tolerance)
    truth = 200 * airfoil(np.linspace(0, 1, 400) ** 2, camber=0.02)
    assert KDTree(result.spline(samples(result.spline, 3000))).query(truth)[0].max() < 0.15
    assert '"rounded": [18]' in command("fit", command.table(points)).stdout


@pytest.mark.parametrize("segments", ["tangent-arcs", "mixed"])
def test_a_sparse_nose_is_round_in_arcs_too(segments):
    result = batten.fit(airfoil(TABLE, camber=0.02), 1e-4, segments=segments, closed=False)
    assert result.rounded.tolist() == [17]
    assert len(result.path.corners()) == 0


def test_a_round_end_keeps_its_row_in_a_loop_with_rows_left_out():
    points = np.roll(airfoil(TABLE), -17, axis=0)
    points = np.insert(points, 0, [5, 5], axis=0)
    result = batten.fit(points, 1e-4, closed=True, weights=np.arange(len(points)) > 0)
    assert result.rounded.tolist() == [1]


@pytest.mark.parametrize("options", [{"corner_rows": [17]}, {"corners": 50}, {"polyline": True}])
def test_a_nose_that_is_said_to_be_sharp_is(options):
    result = batten.fit(airfoil(TABLE), 1e-4, **options)
    assert len(result.rounded) == 0
    assert result.parameters[17] in result.spline.corners()


@pytest.mark.parametrize("count", [6, 12, 40])
@pytest.mark.parametrize("sweep", [0.4, 0.7, 1.0])
def test_two_arcs_meet_in_one_exact_corner(count, sweep):
    a = np.linspace(-sweep, sweep, count)
    arc = np.c_[np.sin(a), np.cos(a) - np.cos(sweep)]
    result = batten.fit(np.vstack([arc, arc[-2::-1] * [1, -1]]), 1e-4, closed=False)
    assert result.spline(result.spline.corners()).tolist() == [arc[-1].tolist()]


@pytest.mark.parametrize("seed", range(6))
def test_the_steps_of_a_pixel_outline_are_no_corners(seed):
    a, phase = np.linspace(0, 2 * np.pi, 8000), np.random.default_rng(seed).uniform(0, 7)
    cells = ((150 + 6 * np.cos(3 * a + phase))[:, None] * np.c_[np.cos(a), np.sin(a)]).round()
    kept = [cells[0]]
    for cell, following in pairwise(cells[1:]):
        if np.abs(following - kept[-1]).max() > 1:
            kept.append(cell)
    spline = batten.fit(kept, 1, closed=True).spline
    assert len(spline.corners()) == 0
    assert len(spline.control_points) <= 12


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
@pytest.mark.parametrize("effort", ["fast", "default"])
def test_a_thin_tail_does_not_cross(degree, effort):
    points = airfoil(cosine_stations(40), camber=0.06, taper=0.6)
    assert not crosses_itself(points)
    for tol in (3e-3, 1e-3, 3e-4):
        result = batten.fit(points, tol, degree=degree, effort=effort)
        assert not crosses_itself(result.spline(samples(result.spline))), tol
        assert keeps_promise(points, result, tol)


def test_a_narrow_neck_stays_open_on_any_threads():
    a = np.linspace(0, 2 * np.pi, 600, endpoint=False)
    x = np.cos(a)
    points = np.c_[x, np.sin(a) * (0.002 + 0.6 * x**4) + 0.2 * np.sin(4 * x)]
    for tol in (0.03, 0.02, 0.01):
        spline = batten.fit(points, tol, closed=True, threads=1).spline
        assert not crosses_itself(spline(samples(spline))), tol
        assert batten.fit(points, tol, closed=True, threads=3).spline == spline


def test_small_loops_in_a_ragged_coast_are_mended_where_they_are():
    around, waves = np.linspace(0, 2 * np.pi, 400, endpoint=False), np.arange(2, 150)
    for seed in range(80):
        phases = np.random.default_rng(seed).uniform(0, 7, len(waves))
        radii = 1 + np.cos(np.outer(around, waves) + phases) @ (0.12 / waves**0.6)
        points = radii[:, None] * np.c_[np.cos(around), np.sin(around)]
        result = batten.fit(points, 0.05, closed=True, effort="fast")
        # Narrowing a whole piece for one loop takes up to 333.
        assert len(result.spline.control_points) < 290, seed


def test_a_crossing_that_the_data_has_costs_nothing():
    a = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    spline = batten.fit(np.c_[np.sin(a), np.sin(2 * a)], 0.01, closed=True).spline
    assert len(spline.control_points) <= 14


def test_strands_that_cannot_be_parted_cost_few_knots_and_get_a_note():
    x = np.linspace(0, 3, 120)
    there = np.c_[x, np.sin(2 * x)]
    points = np.r_[there, there[::-1] + np.array([0, 1e-5])]
    result = batten.fit(points, 0.05, closed=False, corners="none")
    assert keeps_promise(points, result, 0.05)
    assert any("crosses itself" in note for note in result.notes)
    assert len(result.spline.control_points) <= 30
