"""The knot methods, against figures that their papers print."""

import batten
import numpy as np
import pytest
import shapes
from promise import keeps_promise
from scipy.interpolate import BSpline, make_lsq_spline, make_smoothing_spline

KANG_KNOTS = [
    0.0439,
    0.0653,
    0.2293,
    0.2367,
    0.4821,
    0.4907,
    0.5408,
    0.5408,
    0.6209,
    0.7051,
    0.9407,
]

# The titanium heat data of de Boor and Rice 1968, in thousandths, at 595, 605, ..., 1075.
TITANIUM = """644 622 638 649 652 639 646 657 652 655 644 663 663 668 676 676 686 679 678 683
694 699 710 730 763 812 907 1044 1336 1881 2169 2075 1598 1211 916 746 672 627 615 607 606 609
603 601 603 601 611 601 608"""


def titanium():
    return np.c_[np.arange(595, 1076, 10), np.array(TITANIUM.split(), float) / 1000]


def inner_knots(result):
    return result.spline.knots[4:-4]


@pytest.mark.parametrize("split", ["serial", "parallel"])
def test_bisect_recovers_the_knots_of_kang(split):
    heights = [-10, 0, 19, 67, -54, 78, 43, 75, 12, 0, 63, 30, 93, 81, 78]
    rows = shapes.sampled(BSpline([0] * 4 + KANG_KNOTS + [1] * 4, heights, 3), 1001)
    result = batten.fit(rows, 1e-6, function=True, method="bisect", split=split)
    assert inner_knots(result) == pytest.approx(KANG_KNOTS, abs=2e-9)
    assert result.rms_error**2 < 1e-14
    assert result.repair_knots == 0


def test_bisect_gives_the_butterfly_72_simple_knots_and_repair_counts_its_own():
    t = np.arange(629) / 100
    points = shapes.butterfly(t)
    own = batten.fit(points, 1e-5, parameters=t, method="bisect", repair=False)
    assert len(inner_knots(own)) == len(set(inner_knots(own))) == 72
    assert own.tolerance is None
    assert own.max_error == pytest.approx(np.linalg.norm(own.spline(t) - points, axis=1).max())
    repaired = batten.fit(points, 1e-5, parameters=t, method="bisect")
    assert keeps_promise(points, repaired, 1e-5)
    assert len(inner_knots(repaired)) == 72 + repaired.repair_knots
    automatic = batten.fit(points, 1e-5, parameters=t)
    assert 72 < len(inner_knots(repaired)) <= 1.3 * len(inner_knots(automatic))


def test_bisect_recovers_a_cusp_and_a_jump():
    rows = shapes.sampled(lambda x: np.abs(x - 0.3037) + (x > 0.7012), 400)
    knots, counts = batten.fit(rows, 1e-7, function=True, method="bisect").spline.distinct_knots()
    assert list(counts) == [4, 3, 4, 4]
    assert knots[1] == pytest.approx(0.3037, abs=1e-8)
    assert knots[2] == pytest.approx(0.7012, abs=1 / 399)


@pytest.mark.parametrize("readjust", [True, False])
@pytest.mark.parametrize("angle", [30, 12])
def test_curvature_knots_lie_on_the_maxima_and_within_the_angle(readjust, angle):
    ellipse = shapes.polar(1, np.arange(720) * np.pi / 360 + 1) * [3, 1]
    spline = batten.fit(
        ellipse, closed=True, method="curvature", max_angle=angle, readjust=readjust
    ).spline
    knots = spline.knots[3:-3]
    headings = np.unwrap(np.angle(spline(knots, 1) @ [1, 1j]))
    assert np.degrees(np.diff(headings)).max() < angle + 1
    assert len(knots) < 2.2 * 360 / angle
    assert [spline(knots)[:, 0].min(), spline(knots)[:, 0].max()] == pytest.approx(
        [-3, 3], abs=2e-3
    )


def test_readjustment_spreads_the_knots_of_an_arc_evenly():
    arc = shapes.polar(1, np.linspace(0, 2.4, 600))
    plain, even = (
        np.diff(batten.fit(arc, method="curvature", readjust=r).spline.knots[3:-3])
        for r in (False, True)
    )
    assert len(even) < len(plain) == 8


def test_the_curvature_smoother_sees_through_noise():
    clean = shapes.polar(1, np.linspace(0, 5, 1500)) * [3, 1]
    noisy = clean + np.random.default_rng(0).normal(0, 0.005, clean.shape)
    sizes = [len(batten.fit(points, method="curvature").spline.knots) for points in (clean, noisy)]
    assert sizes[1] < 1.6 * sizes[0]


@pytest.mark.parametrize("method", ["curvature", "bisect", "genetic"])
@pytest.mark.parametrize("closed", [False, True])
def test_every_method_keeps_the_promise(method, closed):
    options = {"method": method, "closed": closed, "generations": 10}
    wave = shapes.sampled(lambda x: np.sin(x) + np.abs(np.sin(x / 2)), 150, 2 * np.pi)
    for points, function in [(shapes.naca(), False), (wave, True)]:
        result = batten.fit(points, 3e-4, function=function, **options)
        assert keeps_promise(points, result, 3e-4)
        assert (result.method, result.spline.closed) == (method, closed)


def test_titanium_reaches_the_best_known_residual():
    best = batten.fit(titanium(), function=True, controls=9)
    assert 7 * best.rms_error == pytest.approx(0.08748, abs=1e-5)
    assert inner_knots(best) == pytest.approx(
        [835.457, 876.506, 898.167, 916.280, 974.017], abs=0.05
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_genetic_method_comes_near_it_and_follows_its_seed(seed):
    results = [
        batten.fit(titanium(), function=True, controls=9, method="genetic", seed=seed, threads=n)
        for n in (1, 2)
    ]
    assert 7 * results[0].rms_error < 0.1
    assert results[0].spline == results[1].spline


def test_a_stopped_genetic_search_returns_its_best_so_far():
    result = batten.fit(
        titanium(),
        0.05,
        function=True,
        method="genetic",
        generations=10**9,
        progress=lambda _: False,
    )
    assert keeps_promise(titanium(), result, 0.05)


@pytest.mark.parametrize("method", ["auto", "genetic"])
def test_the_front_falls_and_beats_uniform_knots(method):
    rows = shapes.sampled(shapes.logistic_step, 201)
    found = batten.tradeoff(rows, function=True, method=method, error="rms", max_controls=16)
    sizes, _, errors, _, relative = np.array(found.front).T
    assert np.all(np.diff(sizes) > 0)
    assert np.all(np.diff(errors) < 0)
    assert relative == pytest.approx(errors / np.sqrt(np.mean(rows[:, 1] ** 2)))
    for count, error, fit in list(zip(sizes, errors, found.fits, strict=True))[2:]:
        assert len(fit.spline.control_points) == count
        uniform = make_lsq_spline(
            *rows.T, np.r_[0, 0, 0, np.linspace(0, 1, int(count) - 2), 1, 1, 1]
        )
        assert error < np.sqrt(np.mean((uniform(rows[:, 0]) - rows[:, 1]) ** 2))


def test_the_knee_is_where_the_noise_begins():
    found = batten.tradeoff(
        shapes.sampled(shapes.logistic_step, 600, noise=0.5), function=True, error="rms"
    )
    assert found.front[found.knee].rms_error == pytest.approx(0.5, rel=0.25)
    assert found.front[found.knee].controls < 15


@pytest.mark.parametrize("epsilon", [1e-4, 0.3, "auto"])
def test_smoothing_splines_match_scipy(epsilon):
    x, y = shapes.sampled(np.sin, 80, 6, noise=0.1).T
    result = batten.fit(np.c_[x, y], function=True, smoothing=epsilon)
    assert result.spline(x) == pytest.approx(
        make_smoothing_spline(x, y, lam=result.smoothing)(x), abs=1e-8
    )
    if epsilon == "auto":
        assert result.spline(x) == pytest.approx(make_smoothing_spline(x, y)(x), abs=0.01)


@pytest.mark.parametrize("method", ["auto", "genetic"])
@pytest.mark.parametrize("surface", [False, True])
@pytest.mark.parametrize("most", [0, 3])
def test_a_limit_below_the_smallest_fit_is_refused(method, surface, most):
    points = shapes.on_grid(shapes.franke, 9, 9) if surface else shapes.naca()
    with pytest.raises(batten.Infeasible, match=f"max controls is {most}, but the smallest fit"):
        batten.tradeoff(points, surface=surface, method=method, max_controls=most, generations=1)
