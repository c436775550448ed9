"""Noise, outliers and constraints."""

import batten
import numpy as np
import pytest
import shapes
from promise import keeps_promise


def dense(spline, derivative=0):
    return spline.to_scipy()(np.linspace(*spline.domain, 5001), derivative)


def with_noise(points, deviation, seed=0):
    return points + np.random.default_rng(seed).normal(0, deviation, points.shape)


@pytest.mark.parametrize("count", [100, 10_000])
def test_the_noise_is_reported_in_the_units_of_the_data(count):
    rows = shapes.sampled(np.sin, count, 6, noise=0.05)
    plain, scaled = (batten.fit(rows * scale, function=True) for scale in (1, 1000))
    assert (plain.noise, scaled.noise) == pytest.approx((0.05, 50), rel=0.15)
    assert len(plain.spline.knots) == len(scaled.spline.knots) < 20
    assert "criterion" in plain.choice


@pytest.mark.parametrize("function", [shapes.logistic_step, shapes.peaks_with_jump, shapes.cusp])
def test_the_noisy_functions_of_dung_and_tjahjowidodo(function):
    errors = []
    for seed in range(50):
        rows = shapes.sampled(function, 201, noise=1, seed=seed)
        spline = batten.fit(rows, function=True).spline
        errors.append(np.sqrt(np.mean((spline(rows[:, 0]) - function(rows[:, 0])) ** 2)))
    assert np.mean(errors) <= 0.36


@pytest.mark.parametrize("seed", range(10))
def test_the_estimate_is_not_fooled(seed):
    dice = np.random.default_rng(seed)
    x = np.sort(dice.beta(0.7, 0.7, 500))
    y = shapes.peaks_with_jump(x) + shapes.cusp(x) + dice.normal(0, 0.5, 500)
    for rows in (
        np.c_[x, y],
        np.c_[x, y.round(1)],
        np.c_[x.round(2), shapes.cusp(x.round(2)) + dice.normal(0, 0.5, 500)],
    ):
        assert batten.fit(rows, function=True).noise == pytest.approx(0.5, rel=0.15)
    for deviation in (0.002, 0.05):
        curve = with_noise(shapes.path(800, per_bend=100, dimension=2 + seed % 2), deviation, seed)
        assert batten.fit(curve).noise == pytest.approx(deviation, rel=0.15)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("deviation", [0.002, 0.01, 0.02])
def test_a_noisy_gear_keeps_its_corners_and_gains_none(deviation, seed):
    gear = shapes.gear()[:-1]
    true = batten.fit(gear, 0.01, closed=True).spline
    spline = batten.fit(with_noise(gear, deviation, seed), closed=True).spline
    apart = np.linalg.norm(spline(spline.corners())[:, None] - true(true.corners()), axis=2)
    assert apart.shape == (52, 52)
    assert apart.min(axis=0).max() < 0.3


def test_uneven_noise_is_weighted():
    rows = shapes.sampled(lambda x: np.sin(12 * x), 400)
    rows[:, 1] += np.random.default_rng(0).normal(0, np.where(rows[:, 0] < 0.5, 0.003, 0.3))
    result = batten.fit(rows, function=True)
    assert np.abs(result.spline(rows[:180, 0]) - np.sin(12 * rows[:180, 0])).max() < 0.015
    assert len(result.spline.knots) < 30


def test_clean_data_gets_a_tolerance_and_says_which():
    wing = shapes.naca()
    exact, rounded = batten.fit(wing), batten.fit(shapes.gear().round(2))
    assert exact.noise is None
    assert keeps_promise(wing, exact, exact.tolerance)
    assert exact.tolerance == pytest.approx(1e-4, rel=0.02)
    assert "size" in exact.choice
    assert rounded.tolerance == pytest.approx(0.01, rel=0.2)
    assert len(rounded.spline.corners()) == 52


def test_monotone_within_a_tolerance():
    rows = np.c_[range(7), [0, 1, 2.1, 1.9, 2.2, 4, 4.1]]
    result = batten.fit(rows, 0.15, function=True, monotone="up")
    assert keeps_promise(rows, result, 0.15)
    assert np.diff(result.spline.control_points).min() >= 0
    with pytest.raises(batten.Infeasible, match="monotone up at rows 3 and 4") as caught:
        batten.fit(rows, 0.05, function=True, monotone="up")
    assert caught.value.least_tolerance == pytest.approx(0.1, rel=1e-4)


@pytest.mark.parametrize(
    "goal",
    [
        {"tol": 0.07},
        {"controls": 12},
        {"rms": 0.021},
        {},
        {"smoothing": "auto"},
        {"tol": 0.07, "method": "bisect"},
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_constraints_combine_with_each_other_and_every_goal(goal, sign):
    rows = shapes.sampled(lambda x: 3 * np.maximum(x - 0.4, 0) ** 2, 150, noise=0.02)
    rows[120, 1] = 3 * (rows[120, 0] - 0.4) ** 2
    rows[:, 1] *= sign
    shape = {"monotone": "up", "convex": True, "bounds": (0, None)}
    if sign < 0:
        shape = {"monotone": "down", "concave": True, "bounds": (None, 0)}
    result = batten.fit(
        rows, function=True, pins=[120], end_tangent=(1, 3.6 * sign), **shape, **goal
    )
    assert min((sign * dense(result.spline, order)).min() for order in range(3)) >= -1e-7
    assert result.spline(rows[120, 0]) == pytest.approx(rows[120, 1], abs=1e-10)
    assert result.spline(1, 1) == pytest.approx(3.6 * sign)
    assert result.max_error <= goal.get("tol", 0.09)
    assert result.rms_error <= goal.get("rms", 0.03)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"convex": True, "concave": True}, "convex conflicts with concave"),
        ({"monotone": "up", "closed": True}, "closed conflicts with monotone"),
        ({"monotone": "up", "start_tangent": (1, -1)}, "tangent at the start"),
        (
            {"monotone": "down", "pins": [0, 5]},
            "monotone down and the pins conflict at rows 1 and 6",
        ),
        ({"bounds": (None, 0.5)}, "upper bound at row 26"),
        ({"convex": True}, "convex at rows"),
    ],
)
def test_conflicts_say_which_and_where(options, message):
    with pytest.raises(batten.Infeasible, match=message):
        batten.fit(shapes.sampled(np.sin, 51, np.pi), 0.01, function=True, **options)


@pytest.mark.parametrize("goal", [{"tol": 0.01}, {"controls": 8}])
def test_end_tangents_of_a_line_and_an_arc(goal):
    line = np.c_[np.linspace(-10, 0, 30), np.zeros(30)]
    points = np.r_[line, shapes.polar(5, np.linspace(-np.pi / 2, 0, 30))[1:] + np.array([0, 5])]
    result = batten.fit(points, start_tangent=(1, 0), end_tangent=(0, 1), **goal)
    assert np.angle(result.spline([0, 1], 1) @ [1, 1j]) == pytest.approx([0, np.pi / 2], abs=1e-10)
    assert keeps_promise(points, result, goal.get("tol", 0.05))


@pytest.mark.parametrize("effort", ["default", "best"])
def test_a_tangent_against_the_points_is_not_met_by_a_vanishing_span(effort):
    points = shapes.path(15, 20)
    for angle in np.arange(12) * np.pi / 6:
        tangent = np.array([np.cos(angle), np.sin(angle)])
        result = batten.fit(points, 0.01, start_tangent=tangent, effort=effort)
        leg = result.spline.control_points[1] - points[0]
        assert leg == pytest.approx(np.linalg.norm(leg) * tangent, abs=1e-9)
        assert np.linalg.norm(leg) > 0.002
        assert keeps_promise(points, result, 0.01)


@pytest.mark.parametrize("goal", [{"tol": 0.05}, {"controls": 30}, {}])
def test_pins_and_a_tangent_on_a_loop(goal):
    points = with_noise(shapes.polar(1, np.arange(200) * np.pi / 100) * [3, 2], 0.01)
    pins = [0, 50, 51, 130]
    result = batten.fit(points, closed=True, pins=pins, start_tangent=(0, 1), **goal)
    assert result.spline(result.parameters[pins]) == pytest.approx(points[pins], abs=1e-9)
    assert np.angle(result.spline(result.parameters[0], 1) @ [1, 1j]) == pytest.approx(np.pi / 2)
    assert len(result.spline.corners()) == 0


@pytest.mark.parametrize(("deviation", "tol"), [(0, None), (0, 0.01), (0.01, None), (0.01, 0.06)])
@pytest.mark.parametrize("function", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_outliers_are_listed_and_ignored(deviation, tol, function, seed):
    dice = np.random.default_rng(seed)
    clean = shapes.sampled(np.sin, 500, 9) if function else shapes.path(500, per_bend=80)
    axes = [0, 1] if function else [1, 1]
    points = clean + dice.normal(0, deviation, clean.shape) * axes
    thrown = np.sort(dice.choice(500, 10, replace=False))
    points[thrown] += dice.choice([-1, 1], (10, 2)) * dice.uniform(0.5, 3, (10, 2)) * axes
    result = batten.fit(points, tol, function=function, robust=True)
    assert list(result.outliers) == list(thrown)
    assert len(result.parameters) == 500
    assert (
        max(result.spline.closest_point(point).distance for point in clean[5:-5:7])
        < (tol or 0.03) + deviation
    )


def test_corners_and_jumps_are_not_outliers():
    assert len(batten.fit(shapes.gear(), 0.01, robust=True).outliers) == 0
    assert (
        len(
            batten.fit(
                shapes.sampled(shapes.peaks_with_jump, 300, noise=0.3), function=True, robust=True
            ).outliers
        )
        == 0
    )


def test_a_weight_is_a_repeated_row_and_zero_leaves_it_out():
    rows = shapes.sampled(np.sin, 40, 3, noise=0.1)
    weights = np.arange(40) % 3
    weights[[0, -1]] = 1
    weighted = batten.fit(rows, function=True, controls=4, weights=weights)
    repeated = batten.fit(np.repeat(rows, weights, axis=0), function=True, controls=4)
    assert weighted.spline.control_points == pytest.approx(repeated.spline.control_points)
    assert weighted.rms_error == pytest.approx(repeated.rms_error)


def test_each_point_may_have_its_own_tolerance():
    points = shapes.path(400, per_bend=50)
    tolerances = np.where(np.arange(400) < 200, 1e-4, 0.1)
    result = batten.fit(points, tolerances)
    assert np.all(np.linalg.norm(result.spline(result.parameters) - points, axis=1) <= tolerances)
    assert len(result.spline.knots) < 0.8 * len(batten.fit(points, 1e-4).spline.knots)


def test_rms_is_met_with_little_to_spare():
    points = shapes.path(1000, per_bend=50)
    result = batten.fit(points, rms=0.01)
    fewer = batten.fit(points, controls=len(result.spline.control_points) - 1)
    assert result.rms_error <= 0.01 < fewer.rms_error


@pytest.mark.parametrize("goal", [{"tol": 0.15}, {"controls": 14}, {}])
def test_a_periodic_function(goal):
    rows = shapes.sampled(lambda x: np.sin(x) + np.cos(2 * x), 300, 6 * np.pi, noise=0.03)
    spline = batten.fit(rows, function=True, period=2 * np.pi, **goal).spline
    assert spline.domain == pytest.approx((0, 2 * np.pi))
    assert len(spline.control_points) == goal.get("controls", len(spline.control_points))
    assert spline(rows[:, 0]) == pytest.approx(
        np.sin(rows[:, 0]) + np.cos(2 * rows[:, 0]), abs=0.15
    )
    assert spline(1e-9, 2) == pytest.approx(spline(-1e-9, 2), abs=1e-6)


def test_a_function_can_have_a_named_corner():
    rows = shapes.sampled(lambda x: np.abs(x - 0.5), 41)
    spline = batten.fit(rows, 1e-6, function=True, corner_rows=[20]).spline
    assert list(spline.corners()) == [0.5]
    assert len(spline.control_points) == 7


@pytest.mark.parametrize("goal", [{"tol": 1}, {"controls": 200}, {"rms": 1}, {}])
def test_pins_against_the_shape_are_named_whatever_the_goal(goal):
    rows = shapes.sampled(np.sin, 300, 6)
    with pytest.raises(
        batten.Infeasible, match="monotone up and the pins conflict at rows 76 and 226"
    ):
        batten.fit(rows, function=True, monotone="up", pins=[75, 225], **goal)


def test_a_periodic_function_takes_a_gentle_tangent_beside_a_steep_gap():
    x = np.linspace(0, 1, 300)
    rows = np.c_[x, np.r_[x[:-1], 0]]
    result = batten.fit(rows, 1e-4, function=True, closed=True, start_tangent=(1, 0.1))
    assert result.spline(0, 1) == pytest.approx(0.1, abs=1e-5)
    assert keeps_promise(rows, result, 1e-4)
