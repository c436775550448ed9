"""Derivative and antiderivative splines, integrals, roots and extrema, against SciPy."""

import batten
import numpy as np
import pytest
import shapes
from scipy import integrate, interpolate

DEGREES = range(1, 6)


def random_function(seed, degree, layout):
    """Its knots repeat up to a jump, except in a periodic one."""
    dice = np.random.default_rng([seed, degree])
    breaks = np.cumsum(dice.uniform(0.1, 1, 9)) - 2
    most = degree if layout == "periodic" else degree + 1
    inner = np.repeat(breaks[1:-1], dice.choice([1, 1, dice.integers(1, most + 1), most], 7))
    lap, period = np.r_[breaks[0], inner], breaks[-1] - breaks[0]
    if layout == "periodic":
        knots = np.r_[lap[-degree:] - period, lap, breaks[-1], lap[1 : degree + 1] + period]
        controls = dice.normal(size=len(lap))
        return batten.Spline(knots, np.r_[controls, controls[:degree]], degree, True)
    reach = np.arange(1, degree + 1) * (layout == "unclamped")
    knots = np.r_[breaks[0] - reach[::-1], lap, breaks[-1], breaks[-1] + reach]
    controls = dice.normal(size=len(knots) - degree - 1)
    if layout == "seamed":
        controls[-1] = controls[0]
    return batten.Spline(knots, controls, degree, layout == "seamed")


@pytest.fixture(params=["clamped", "unclamped", "periodic", "seamed"])
def functions(request):
    return [random_function(seed, k, request.param) for seed in range(8) for k in DEGREES]


def beyond_both_ends(spline, count):
    start, end = spline.domain
    reach = 2.5 * (end - start) if spline.closed else 0.2
    return np.random.default_rng(0).uniform(start - reach, end + reach, count)


def pieces_of(spline):
    """SciPy's own conversion keeps empty pieces, and those outside the domain."""
    breaks = np.unique(spline.knots[spline.degree : -spline.degree])
    orders = np.arange(spline.degree, -1, -1)
    unwrapped = interpolate.BSpline(spline.knots, spline.control_points, spline.degree)
    taylor = [unwrapped(breaks[:-1], k) / np.prod(np.arange(1, k + 1)) for k in orders]
    return interpolate.PPoly(taylor, breaks, extrapolate=False)


def polynomial(*roots):
    """On 0 to 1, with knots at the quarters."""
    x = np.linspace(0, 1, 40)
    knots = np.r_[[0] * len(roots), np.linspace(0, 1, 5), [1] * len(roots)]
    made = interpolate.make_lsq_spline(x, np.polyval(np.poly(roots), x), knots, len(roots))
    return batten.Spline.from_scipy(made)


def lines(x, y, closed=False):
    return batten.Spline(np.r_[x[0], x, x[-1]], y, 1, closed)


def test_derivatives_of_every_order(functions):
    for spline in functions:
        t = beyond_both_ends(spline, 60)
        for order in range(spline.degree + 2):
            derivative, expected = spline.derivative(order), spline.to_scipy()(t, order)
            assert derivative.degree == max(spline.degree - order, 1)
            assert derivative.closed == spline.closed
            assert derivative(t) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())
        assert not spline.derivative(10**9).control_points.any()


def test_a_loop_keeps_its_domain_unless_its_derivative_jumps_at_the_seam():
    smooth = batten.fit(shapes.polar(1, np.linspace(0, 2 * np.pi, 50)), 1e-3, closed=True).spline
    assert smooth.derivative(2).domain == smooth.domain
    assert lines([0, 1, 4], [0, 3, 0], closed=True).derivative().domain == (0.5, 4.5)


def test_antiderivatives_up_to_the_limit_of_the_degree(functions):
    for spline in functions:
        t = np.linspace(*spline.domain, 40)
        for order in range(1, 6 - spline.degree):
            primitive = spline.antiderivative(order)
            assert (primitive.degree, primitive.closed) == (spline.degree + order, False)
            expected = pieces_of(spline).antiderivative(order)(t)
            assert primitive(t) == pytest.approx(expected, abs=1e-10)
        with pytest.raises(batten.InvalidInput, match="limit of 5"):
            spline.antiderivative(6 - spline.degree)


def test_integrals_run_backwards_past_the_ends_and_round_laps(functions):
    for spline in functions:
        pieces, extrapolate = pieces_of(spline), "periodic" if spline.closed else True
        for a, b in beyond_both_ends(spline, 12).reshape(-1, 2):
            expected = pieces.integrate(a, b, extrapolate)
            assert spline.integral(a, b) == pytest.approx(expected, abs=1e-10)
        assert spline.integral() == pytest.approx(pieces.integrate(*spline.domain), abs=1e-12)


def test_an_integral_loses_no_digits_to_time_stamps():
    start = 1.7e9
    cube = batten.Spline([start] * 4 + [start + 1] * 4, [0, 0, 0, 1])
    assert cube.integral(start, start + 0.5) == pytest.approx(0.5**4 / 4, rel=1e-14)


def test_roots_are_those_of_scipy(functions):
    for spline in functions:
        expected = pieces_of(spline).solve(0.25, discontinuity=True)
        assert spline.roots(0.25) == pytest.approx(np.sort(expected), abs=1e-9)


def test_extrema_are_where_dense_samples_turn(functions):
    for spline in functions:
        pieces = pieces_of(spline)
        ends = np.r_[pieces.x[:-1], np.nextafter(pieces.x[1:], -np.inf)]
        turns = pieces.derivative().roots(discontinuity=False)
        y = pieces(np.sort(np.r_[ends, turns, np.linspace(*spline.domain, 99)[1:-1]]))
        y = y[np.abs(y - np.r_[y[-1] if spline.closed else np.inf, y[:-1]]) > 1e-12]
        around = np.pad(y, 1, "wrap" if spline.closed else "reflect")
        turning = (y > around[:-2]) == (y > around[2:])
        found = spline.extrema()
        assert sorted(e.value for e in found) == pytest.approx(np.sort(y[turning]), abs=1e-9)
        assert [e.parameter for e in found] == sorted(e.parameter for e in found)
        for t, value, maximum in found:
            sides = spline([t - 1e-10, t, t + 1e-10])
            assert np.abs(sides - value).min() < 1e-6
            assert maximum == (value > spline(np.clip([t - 1e-4, t + 1e-4], *spline.domain)).mean())


@pytest.mark.parametrize(
    ("roots", "blur"),
    [
        ((0.3, 0.3), 1e-13),
        ((0.5, 0.5), 1e-7),
        ((0, 0, 1), 1e-7),
        ((0.1, 0.1, 0.6, 0.6, 0.75), 1e-12),
        ((0.4, 0.4, 0.4), 1e-4),
        ((0.6, 0.6, 0.6, 0.6), 1e-4),
        ((0.3, 0.30001), 1e-10),
    ],
)
def test_each_multiple_root_is_found_once(roots, blur):
    assert polynomial(*roots).roots() == pytest.approx(np.unique(roots), abs=blur)


def test_a_near_miss_is_no_root():
    assert polynomial(0.3, 0.3).roots(-1e-12).size == 0


def test_level_stretches_jumps_and_seams():
    shelf = lines([0, 1, 2, 3, 4], [1, 0, 0, 0, 2])
    assert list(shelf.roots()) == [1, 3]
    assert shelf.extrema() == [(0, 1, True), (2, 0, False), (4, 2, True)]
    level = lines([0, 1, 2], [0, 0, 0])
    assert (list(level.roots()), list(level.roots(1)), level.extrema()) == ([0, 2], [], [])
    saw = lines([0, 1, 1, 2], [0, 1, -1, 0])
    assert list(saw.roots()) == [0, 1, 2]
    assert saw.extrema()[1:3] == [(1, 1, True), (1, -1, False)]
    wave = lines([0, 1, 3, 4], [0, 1, -1, 0], closed=True)
    assert list(wave.roots()) == [0, 2]
    assert wave.extrema() == [(1, 1, True), (3, -1, False)]
    across = lines([0, 1, 2, 3, 6], [0, 0, 1, 0, 0], closed=True)
    assert list(across.roots()) == [1, 3]
    assert across.extrema() == [(2, 1, True), (5, 0, False)]


def test_a_curve_has_them_for_each_coordinate():
    wing = batten.fit(shapes.naca(), 1e-4).spline
    upper, lower = wing(wing.roots(0.3, axis=0))
    assert (upper[0], lower[0]) == pytest.approx((0.3, 0.3))
    assert upper[1] - lower[1] == pytest.approx(0.12, abs=5e-4)
    nose = min(wing.extrema(axis=0), key=lambda extremum: extremum.value)
    assert nose.value == pytest.approx(0, abs=3e-4)
    assert wing.integral(0.2, 0.7) == pytest.approx(wing.to_scipy().integrate(0.2, 0.7))
    assert wing.antiderivative().derivative()(0.4) == pytest.approx(wing(0.4))


@pytest.mark.parametrize("log", ["x", "y", "xy"])
def test_log_axes_answer_in_plain_x_and_y(log):
    x = np.geomspace(0.1, 30, 50)
    spline = batten.fit_function(x, x / (1 + x * x), 1e-6, log=log).spline
    knots = np.exp(spline.knots) if "x" in log else spline.knots
    expected = integrate.quad(spline, 0.2, 20, points=knots, limit=500)[0]
    assert spline.integral(0.2, 20) == pytest.approx(expected, rel=1e-10)
    assert spline.roots(0.4) == pytest.approx([0.5, 2], rel=1e-2)
    assert spline(spline.roots(0.4)) == pytest.approx(0.4, rel=1e-13)
    assert spline.roots(-1).size == 0
    first, peak, last = spline.extrema()
    assert (first.parameter, last.parameter) == (0.1, 30)
    assert peak == pytest.approx((1, 0.5, True), rel=1e-2)
    for method in (spline.derivative, spline.antiderivative):
        with pytest.raises(batten.InvalidInput, match="log axes"):
            method()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda curve: curve.derivative(-1), "order is -1"),
        (lambda curve: curve.antiderivative(-1), "order is -1"),
        (lambda curve: curve.integral(0, np.inf), "finite"),
        (lambda curve: curve.roots(), "axis must name"),
        (lambda curve: curve.roots(np.nan, 0), "level is nan"),
        (lambda curve: curve.extrema(-1), "axis is -1"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(batten.InvalidInput, match=message):
        call(batten.Spline([0, 0, 1, 1], [(0, 0), (1, 1)], 1))
