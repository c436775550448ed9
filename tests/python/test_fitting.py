"""Inputs of the kinds that break other fitters."""

import batten
import numpy as np
import pytest
import shapes
from promise import keeps_promise
from scipy.interpolate import BSpline


def fit(points, tol, **options):
    result = batten.fit(points, tol, **options)
    assert keeps_promise(points, result, tol, options.get("polyline", False))
    return result


def size(result):
    return len(result.spline.control_points)


def dense(spline, derivative=0, count=2001):
    return spline(np.linspace(*spline.domain, count), derivative)


def outline(corners, step):
    corners = np.array(corners, float)
    sides = zip(corners, np.roll(corners, -1, axis=0), strict=True)
    return np.vstack(
        [np.linspace(a, b, round(np.linalg.norm(b - a) / step), False) for a, b in sides]
    )


def test_a_repeated_point_changes_nothing():
    points = [(0, 0), (1, 2), (1, 2), (3, 3), (5, 2), (6, 0)]
    result = fit(points, 0.01)
    assert result.spline == fit(points[:2] + points[3:], 0.01).spline
    assert len(result.parameters) == 6


@pytest.mark.parametrize("points", [[(1, 2)], [(1, 2)] * 5])
def test_one_distinct_point_is_refused(points):
    with pytest.raises(batten.InvalidInput, match=r"at least 2|the same"):
        batten.fit(points, 0.1)


@pytest.mark.parametrize("degree", range(1, 6))
@pytest.mark.parametrize(
    "points", [[(0, 0), (1, 1)], [(0, 0), (1, 1), (2, 0)], [(i, 2 * i) for i in range(9)]]
)
def test_few_or_collinear_points_give_the_degree_asked_for(points, degree):
    assert fit(points, 0.01, degree=degree).spline.degree == degree


def test_rows_at_one_x():
    rows = np.c_[[0, 1, 2, 3, 3, 4, 5], [0, 1, 2, 2.8, 3.2, 4, 5]]
    assert size(fit(rows, 0.25, function=True)) == 4
    with pytest.raises(batten.Infeasible, match=r"x = 3.*no less than 0\.2") as caught:
        batten.fit(rows, 0.1, function=True)
    assert caught.value.least_tolerance == pytest.approx(0.2)


def test_a_function_takes_its_rows_in_any_order():
    x = np.array([3, 0, 4, 1, 5, 2])
    spline = fit(np.c_[x, 2 * x + 1], 1e-6, function=True).spline
    assert dense(spline, 1) == pytest.approx(2, abs=1e-9)


@pytest.mark.parametrize("degree", range(1, 6))
def test_tolerances_far_below_the_noise(degree):
    rows = shapes.sampled(lambda x: np.sin(5 * x) + 0.01 * (-1) ** np.arange(40), 40)
    for tol in 10.0 ** -np.arange(2, 11):
        assert fit(rows, tol, function=True, degree=degree).max_error <= tol


def test_units_and_offsets_keep_the_size():
    rows = shapes.sampled(shapes.cusp, 300)
    stamped = size(fit(rows * [86400, 1] + [1.7e9, 0], 0.01, function=True))
    assert stamped == pytest.approx(size(fit(rows, 0.01, function=True)), rel=0.05, abs=2)
    wing = shapes.naca()
    plain = fit(wing, 1e-4)
    for scale, offset in [(1e-6, 0), (1e6, 0), (1, 5e6)]:
        moved = fit(wing * scale + offset, 1e-4 * scale)
        assert size(moved) == pytest.approx(size(plain), rel=0.05, abs=2)
    assert np.array_equal(
        fit(wing * 64, 1e-4 * 64).spline.control_points, plain.spline.control_points * 64
    )


def test_a_pentagon_with_and_without_its_first_point_repeated():
    corners = shapes.polar(1, np.arange(5) * 2 * np.pi / 5)
    assert fit(corners, 0.01, closed=True).spline == fit(np.r_[corners, corners[:1]], 0.01).spline


@pytest.mark.parametrize("start", [0, 7, 15, 44])
def test_an_ellipse_is_c2_at_its_seam(start):
    points = np.roll(shapes.polar(1, np.arange(60) * np.pi / 30) * [3, 1], start, axis=0)
    spline = fit(points, 1e-3, closed=True).spline
    unwrapped = BSpline(spline.knots, spline.control_points, 3)
    for derivative in range(3):
        first, last = unwrapped(spline.domain, derivative)
        assert first == pytest.approx(last, rel=1e-9, abs=1e-9)


def test_a_quarter_circle_is_one_span():
    assert size(fit(shapes.polar(10, np.linspace(0, np.pi / 2, 50)), 0.01)) == 4


def test_a_planted_spline_comes_back():
    planted = BSpline(
        [0, 0, 0, 0, 0.21, 0.55, 0.73, 1, 1, 1, 1], np.random.default_rng(1).normal(size=(7, 2)), 3
    )
    t = np.linspace(0, 1, 200)
    result = fit(planted(t), 1e-8, parameters=t)
    assert size(result) == 7
    assert np.array_equal(result.parameters, t)


@pytest.mark.parametrize("order", [1, -1])
def test_a_convex_arc_gets_no_inflection(order):
    points = shapes.sampled(lambda x: np.sqrt(x + 0.1), 40, 4)[::order]
    spline = fit(points, 1e-3).spline
    assert np.all(order * spline.curvature(np.linspace(0, 1, 2001)) < 0)


def test_no_excursion_across_a_long_gap():
    spline = fit([(0, 0), (1, 0.1), (2, 0), (60, 1), (61, 1.2), (62, 1)], 0.5).spline
    assert np.all(np.abs(dense(spline)[:, 1] - 0.6) <= 0.6 + 0.5)


def test_a_spike_is_followed_out_and_back():
    spline = fit([(0, 0), (2, 0), (4, 0), (4, 3), (4, 0), (6, 0), (8, 0)], 0.01).spline
    assert spline.closest_point((4, 3)).distance <= 0.01
    assert spline.length() == pytest.approx(14, abs=0.05)


@pytest.mark.parametrize("seed", range(8))
def test_a_jittered_rectangle_has_four_corners_and_straight_sides(seed):
    corners = [(0, 0), (40, 0), (40, 20), (0, 20)]
    points = outline(corners, 0.5) + np.random.default_rng(seed).uniform(-0.05, 0.05, (240, 2))
    spline = fit(points, 0.15, closed=True).spline
    assert spline(spline.corners()) == pytest.approx(np.array(corners), abs=0.15)
    assert np.abs(spline.curvature(np.linspace(0.001, 0.999, 500))).max() < 1e-9


def test_an_edge_given_only_by_its_corners_is_straight():
    result = fit(shapes.polar(10, np.linspace(0, np.pi, 200)), 0.01, closed=True)
    edge = result.spline(np.linspace(result.parameters[-1], result.parameters[0] + 1, 50))
    assert np.abs(edge[:, 1]).max() < 1e-9


def test_every_lap_is_kept():
    spline = fit(shapes.polar(1, np.linspace(0, 10 * np.pi, 500)), 1e-3, closed=False).spline
    assert spline.length() == pytest.approx(10 * np.pi, rel=2e-3)


def test_a_pause_gathers_no_knots():
    path = shapes.path(400, per_bend=100)
    pause = path[200] + np.random.default_rng(0).uniform(-0.003, 0.003, (300, 2))
    assert size(fit(np.r_[path[:200], pause, path[200:]], 0.01)) <= size(fit(path, 0.01)) + 3


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_value_that_is_not_finite_is_named(value):
    with pytest.raises(batten.InvalidInput, match="row 2, column 1"):
        batten.fit([(0, 0), (value, 1), (2, 2)], 0.1)


@pytest.mark.parametrize("tol", [0, -1, np.nan, 1e-17])
def test_a_useless_tolerance_is_named(tol):
    with pytest.raises(batten.InvalidInput, match="tolerance is"):
        batten.fit(shapes.naca(), tol)


@pytest.mark.parametrize("method", ["auto", "bisect"])
@pytest.mark.parametrize("tol", [0.03, 0.01, 0.001])
def test_a_gear_has_52_corners(method, tol):
    assert len(fit(shapes.gear(), tol, method=method).spline.corners()) == 52


def test_corners_can_be_limited_or_named():
    roof = np.r_[outline([(0, 0), (5, 2), (10, 0)], 0.1)[:108], [(10, 0)]]
    for options, count in [
        ({}, 1),
        ({"corners": 60}, 0),
        ({"corners": "none"}, 0),
        ({"corner_rows": [20]}, 2),
    ]:
        assert len(fit(roof, 0.01, **options).spline.corners()) == count


def test_a_polyline_is_followed_between_its_points():
    octagon = shapes.polar(10, np.arange(9) * np.pi / 4)
    assert fit(octagon, 0.01, polyline=True).spline.length() == pytest.approx(
        160 * np.sin(np.pi / 8), rel=1e-3
    )
    assert fit(octagon, 0.01).spline.length() > 62


def test_more_effort_gives_fewer_control_points():
    path = shapes.path(3000, per_bend=60, dimension=3)
    fast, usual, best = (
        size(fit(path, 1e-3, effort=effort)) for effort in ("fast", "default", "best")
    )
    assert fast > usual >= best


@pytest.mark.parametrize("options", [{}, {"closed": True}, {"degree": 2}])
def test_controls_gives_that_many_and_more_of_them_less_error(options):
    loop = shapes.butterfly(np.arange(300) * np.pi / 150)
    results = [batten.fit(loop, controls=count, **options) for count in (20, 40)]
    assert [size(result) for result in results] == [20, 40]
    assert results[1].rms_error < results[0].rms_error / 4
