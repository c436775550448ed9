"""Surfaces, gridded and scattered."""

import batten
import numpy as np
import pytest
import shapes
from scipy.interpolate import BSpline, LSQBivariateSpline


def fit(points, tol, **options):
    result = batten.fit_surface(points, tol, **options)
    assert np.abs(result.surface.to_scipy()(points[:, :2]) - points[:, 2]).max() <= tol
    return result


def scattered(height, count, noise=0, seed=0):
    dice = np.random.default_rng(seed)
    x, y = dice.random((2, count))
    return np.c_[x, y, height(x, y) + dice.normal(0, noise, count)]


def lattice(height, rows, columns):
    i, j = np.mgrid[:rows, :columns].reshape(2, -1)
    return np.c_[i, j, height(i, j)]


def error_everywhere(surface, height):
    x, y, z = shapes.on_grid(height, 60, 60).T
    return np.abs(surface(x, y) - z).max()


def test_a_saddle_is_one_patch():
    i = np.arange(1, 61)
    x, y = 0.618 * i % 1, 0.414 * i % 1
    assert fit(np.c_[x, y, x * y], 1e-8).surface.control_points.shape == (4, 4)


def test_a_rippled_grid_needs_few_coefficients():
    points = lattice(lambda i, j: np.sin(i / 40) * np.cos(j / 9) + 0.1 * (-1) ** (i + j), 1500, 120)
    assert fit(points, 0.15, effort="fast").surface.control_points.size < 600


def test_a_plane_with_cells_that_have_no_data(command):
    heights = lattice(lambda i, j: j + 2.0 * (7 - i), 8, 8)[:, 2].reshape(8, 8)
    heights[2:4, 3:6] = heights[0, 0] = -1
    header = "ncols 8\nnrows 8\nxllcenter 0\nyllcenter 0\ncellsize 1\nnodata_value -1"
    np.savetxt(command.folder / "plane.asc", heights, header=header, comments="")
    assert (
        "skipped 7 cells"
        in command("fit", "--surface", "plane.asc", "--tol", 0.01, "-o", "s.json").stderr
    )
    x, y, z = command.rows("eval", "s.json", "--even", 15).T
    assert z == pytest.approx(x + 2 * y, abs=1e-9)


def test_a_checkerboard_leaves_no_ripple():
    surface = fit(lattice(lambda i, j: 0.02 * i**2 + 0.03 * (-1) ** (i + j), 15, 15), 0.1).surface
    x, y = np.mgrid[0:14:57j, 0:14:57j]
    assert surface.control_points.shape == (4, 4)
    assert surface(x, y) == pytest.approx(0.02 * x**2, abs=0.02)


def test_a_grid_in_any_order_gives_one_surface():
    points = shapes.on_grid(shapes.franke, 30, 25)
    surface = fit(points, 3e-3).surface
    assert surface.control_points.size < 250
    assert fit(
        np.random.default_rng(0).permutation(points), 3e-3
    ).surface.control_points == pytest.approx(surface.control_points)


def test_knot_lines_go_where_the_surface_bends():
    x, y = fit(
        shapes.on_grid(lambda x, y: np.tanh(40 * (x - 0.3)) + y, 120, 20), 2e-3
    ).surface.knots
    assert len(y) == 8
    assert np.mean(np.abs(x[4:-4] - 0.3) < 0.15) > 0.7


@pytest.mark.parametrize("options", [{"tol": 0.04}, {"controls": (25, 25)}, {}])
def test_a_hole_does_not_blow_up(options):
    points = scattered(shapes.franke, 4000, noise=0.01)
    points = points[np.hypot(points[:, 0] - 0.7, points[:, 1] - 0.7) > 0.25]
    assert error_everywhere(batten.fit_surface(points, **options).surface, shapes.franke) < 0.25


def test_tracks_that_disagree_are_named_or_left_out():
    along, across = np.meshgrid(np.linspace(0, 1, 161), np.linspace(0, 1, 17))
    x, y = np.r_[along.ravel(), across.ravel()], np.r_[across.ravel(), along.ravel()]
    points = np.c_[x, y, np.sin(2 * x) + y * y + np.random.default_rng(0).normal(0, 0.005, len(x))]
    points[8 * 161 : 9 * 161, 2] += 0.3
    with pytest.raises(
        batten.Infeasible, match=r"rows 1[234]\d\d and \d+ are at one place"
    ) as caught:
        batten.fit_surface(points, 0.02)
    assert caught.value.least_tolerance == pytest.approx(0.15, abs=0.02)
    result = batten.fit_surface(points, robust=True)
    assert list(result.outliers) == list(range(8 * 161, 9 * 161))
    assert error_everywhere(result.surface, lambda x, y: np.sin(2 * x) + y * y) < 0.01


def test_without_smoothing_it_is_least_squares():
    points = scattered(shapes.franke, 900)
    result = batten.fit_surface(points, controls=(8, 7), smoothing=0)
    x, y = result.surface.knots
    expected = LSQBivariateSpline(
        *points.T, x[4:-4], y[4:-4], bbox=[x[0], x[-1], y[0], y[-1]]
    ).get_coeffs()
    assert result.surface.control_points.ravel() == pytest.approx(expected, abs=1e-7)


def test_smoothing_is_the_exact_thin_plate_energy():
    points = scattered(shapes.franke, 300, noise=0.02) * [2, 1, 1]
    surface = batten.fit_surface(points, controls=(7, 6), smoothing=0.01).surface
    nodes, weights = np.polynomial.legendre.leggauss(4)
    bases, integrals = [], []
    for knots, places in zip(surface.knots, points.T, strict=False):
        basis = BSpline(knots, np.eye(len(knots) - 4), 3)
        widths = np.diff(knots[3:-3])[:, None] / 2
        t, w = (knots[3:-4, None] + widths * (nodes + 1)).ravel(), (widths * weights).ravel()
        bases.append(basis(places))
        integrals.append([basis(t, order).T * w @ basis(t, order) for order in range(3)])
    design = np.einsum("ni,nj->nij", *bases).reshape(300, -1)
    energy = sum(
        factor * np.kron(integrals[0][2 - k], integrals[1][k]) for k, factor in enumerate([1, 2, 1])
    )
    expected = np.linalg.solve(design.T @ design + 0.01 * energy, design.T @ points[:, 2])
    assert surface.control_points.ravel() == pytest.approx(expected, abs=1e-9)


def test_with_no_goal_noise_is_found_and_clean_data_gets_a_tolerance():
    noisy = batten.fit_surface(scattered(shapes.franke, 3000, noise=0.02))
    assert noisy.noise == pytest.approx(0.02, rel=0.15)
    assert noisy.smoothing > 0
    assert error_everywhere(noisy.surface, shapes.franke) < 0.06
    clean = batten.fit_surface(shapes.on_grid(lambda x, y: np.sin(3 * x) * y, 40, 40))
    assert clean.noise is None
    assert clean.max_error <= clean.tolerance < 2e-4


def test_rms_weights_and_tolerances():
    points = scattered(shapes.franke, 1500)
    assert 0.002 < batten.fit_surface(points, rms=0.005).rms_error <= 0.005
    tolerances = np.where(points[:, 0] < 0.5, 0.003, 0.05)
    surface = batten.fit_surface(points, tolerances, effort="fast").surface
    assert np.all(np.abs(surface(points[:, 0], points[:, 1]) - points[:, 2]) <= tolerances)
    points[7, 2] = 100
    assert batten.fit_surface(points, 0.02, weights=np.arange(1500) != 7).max_error <= 0.02


def test_the_genetic_method_and_the_front():
    points = shapes.on_grid(shapes.franke, 25, 25)
    options = {"method": "genetic", "population": 30, "generations": 30}
    assert fit(points, 0.02, **options).repair_knots is not None
    found = batten.fit_surface(points, controls=(8, 8), smoothing=0, **options)
    inner = np.linspace(0, 1, 6)[1:-1]
    assert found.rms_error < 0.8 * np.sqrt(
        LSQBivariateSpline(*points.T, inner, inner).get_residual() / 625
    )
    for front in (
        batten.tradeoff(points, surface=True, max_controls=100, **more).front
        for more in ({}, options)
    ):
        assert len(front) > 5
        assert front[-1].max_error < front[0].max_error / 10


def test_derivatives_match_scipy():
    surface = fit(shapes.on_grid(shapes.franke, 20, 20), 0.01).surface
    places = np.random.default_rng(0).random((50, 2))
    for orders in [(0, 0), (1, 0), (0, 2), (1, 1)]:
        assert surface(*places.T, *orders) == pytest.approx(
            surface.to_scipy()(places, nu=orders), rel=1e-12, abs=1e-12
        )


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([(0, 0, 1), (0, 1, 2), (0, 2, 3)], {}, "all the x"),
        ([(0, 0), (1, 1), (2, 0)], {}, "x, y and z"),
        ([(0, 0, 1), (1, 0, np.nan), (0, 1, 3)], {}, "row 2, column 3"),
        ([(0, 0, 1), (1, 0, 2), (0, 1, 3)], {"controls": (3, 9)}, "controls is 3,9"),
        ([(0, 0, 1), (1, 0, 2), (0, 1, 3)], {"controls": (10**6, 10**6)}, "at most"),
    ],
)
def test_bad_input_is_named(points, options, message):
    with pytest.raises(batten.InvalidInput, match=message):
        batten.fit_surface(points, **options)


def rough(x, y):
    return sum(np.sin(1.5**k * (np.cos(k) * x + np.sin(k) * y) + k) / 1.5**k for k in range(3, 13))


@pytest.mark.parametrize("goal", [{"tol": 0.01}, {"rms": 0.004}])
@pytest.mark.parametrize("gridded", [False, True])
def test_threads_change_nothing(goal, gridded):
    points = shapes.on_grid(rough, 90, 70) if gridded else scattered(rough, 6000)
    one, three = (batten.fit_surface(points, threads=n, **goal).surface for n in (1, 3))
    assert np.array_equal(one.control_points, three.control_points)
    assert all(map(np.array_equal, one.knots, three.knots))


@pytest.mark.parametrize("degree", [2, 3, 5])
def test_many_points_and_a_net_that_is_solved_in_strips(degree):
    surface = fit(scattered(rough, 30_000), 1.5e-3, degree=degree, effort="fast").surface
    assert min(surface.control_points.shape) > 40
    x, y, z = (scattered(rough, 5000, seed=1)).T
    assert np.quantile(np.abs(surface(x, y) - z), 0.99) < 2e-3


def test_the_band_needs_fewer_coefficients_than_least_squares():
    points = shapes.on_grid(rough, 80, 80)
    x, y = fit(points, 0.03).surface.knots
    squares = LSQBivariateSpline(*points.T, x[4:-4], y[4:-4])
    assert np.abs(squares.ev(*points.T[:2]) - points[:, 2]).max() > 1.2 * 0.03
