"""Balta et al. 2019, Hsieh and Chang 1994, and the automatic parameters."""

import batten
import numpy as np
import pytest
import shapes
from scipy.interpolate import CubicSpline, make_interp_spline

SPACINGS = ["uniform", "chord", "centripetal", "universal", "foley", "dynamic"]

# The first three sets of the paper, and a shape like its fourth.
HALF = np.array(
    [
        (-31, 61),
        (-28.3205, 51),
        (-21, 43.6795),
        (-11, 41),
        (-9.8, 40.2),
        (-9.6, 37),
        (-9.6, 4),
        (-9.4, 0.8),
        (-8.2, 0),
    ]
)
SETS = [
    np.c_[[0, 0.5, 1, 2, 8, 8.5, 9, 10], [0, 7, 10, 10, 3, 0.5, 1, 10]],
    np.c_[[0, 1, 2, 3, 4, 5, 6, 8, 10], [0, 9, 9.5, 9, 1, 0.5, 0.5, 2, 10]],
    np.c_[[0, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15], [0, 10, 10, 10, 10, 10, 10.5, 15, 50, 60, 85]],
    np.r_[HALF, HALF[::-1] * [-1, 1]],
]

# Its Tables 1 and 2: the deviation of each segment.
TABLES = {
    "uniform": (
        "0.1918 0.0889 0.4133 0.1647 0.4564 0.1964 0.2765",
        ".209 .259 .473 .049 .482 .152 .35 .376",
    ),
    "chord": (
        "1.7113 0.5507 0.0524 2.877 0.3785 0.061 2.304",
        "1.847 .118 .106 .841 .067 .053 .259 .431",
    ),
    "universal": (
        "0.102 0.047 0.4007 0.1642 0.3667 0.2513 0.136",
        ".18 .442 .367 .054 .476 .193 .519 .256",
    ),
    "foley": (
        "0.0988 0.1354 0.2475 0.728 0.0976 0.0909 0.5904",
        ".59 .12 .161 .269 .141 .031 .345 .199",
    ),
    "centripetal": (
        "0.2135 0.1952 0.1777 0.7214 0.0832 0.0906 0.6385",
        ".667 .109 .177 .231 .134 .051 .191 .802",
    ),
    "dynamic": (
        "0.0369 0.1147 0.2573 0.4283 0.1287 0.084 0.521",
        ".46 .121 .251 .14 .223 .023 .258 .509",
    ),
}

STEP = np.c_[np.arange(10), [0] * 5 + [4] * 5]
DENSE = np.linspace(0, 1, 24001)


def deviation(points, **options):
    return batten.interpolate(points, **options).fairness.deviations.max()


@pytest.mark.parametrize(
    ("spacing", "inner"),
    [
        ("universal", [0.090616369, 0.221638837, 0.4, 0.6, 0.778361163, 0.909383632]),
        ("foley", [0.162305080, 0.268046782, 0.350544694, 0.598391955, 0.720717125, 0.783133503]),
        ("dynamic", [0.182162792, 0.329725132, 0.416284231, 0.604632243, 0.742865043, 0.811965033]),
    ],
)
def test_the_parameters_of_the_first_set(spacing, inner):
    assert batten.interpolate(SETS[0], parameters=spacing).parameters == pytest.approx(
        [0, *inner, 1], abs=1e-6
    )


@pytest.mark.parametrize("spacing", SPACINGS)
def test_the_published_deviations(spacing):
    for points, row in zip(SETS, TABLES[spacing], strict=False):
        found = batten.interpolate(points, parameters=spacing).fairness.deviations
        assert found == pytest.approx(
            np.array(row.split(), float), abs=0.07 if spacing == "universal" else 0.035
        )


def test_exponents_can_be_set():
    chord = batten.interpolate(SETS[0], parameters="chord").parameters
    assert batten.interpolate(
        SETS[0], parameters="centripetal", exponent=1
    ).parameters == pytest.approx(chord)
    assert batten.interpolate(
        SETS[0], parameters="dynamic", min_exponent=1, max_exponent=1
    ).parameters == pytest.approx(chord)


@pytest.mark.parametrize("spacing", ["dynamic", "dynamic-unit-free"])
def test_dynamic_parameters_in_degenerate_cases(spacing):
    def steps(chords):
        return np.diff(
            batten.interpolate(
                np.c_[np.cumsum([0, *chords]), np.zeros(len(chords) + 1)], parameters=spacing
            ).parameters
        )

    assert steps([2, 2, 2, 2]) == pytest.approx(0.25)
    assert steps([10, 10.001, 10, 10.001]) == pytest.approx(0.25, abs=1e-3)
    short, long, *_ = steps([0.1, 0.5, 0.1, 0.5])
    assert 1 < long / short <= np.sqrt(5) + 1e-9


@pytest.mark.parametrize("spacing", ["auto", "dynamic-unit-free"])
def test_units_do_not_matter(spacing):
    plain = batten.interpolate(SETS[1], parameters=spacing).parameters
    for scale in (1e-3, 37.0):
        assert batten.interpolate(
            scale * SETS[1] + 5, parameters=spacing
        ).parameters == pytest.approx(plain, abs=1e-8)


@pytest.mark.parametrize("points", SETS)
def test_auto_beats_all_six_without_a_loop(points):
    fairness = batten.interpolate(points).fairness
    assert fairness.deviations.max() <= min(
        deviation(points, parameters=spacing) for spacing in SPACINGS
    )
    assert fairness.loops == 0


@pytest.mark.parametrize(("count", "closed"), [(9, False), (9, True), (60, False)])
def test_auto_beats_centripetal_on_uneven_polygons(count, closed):
    wins = 0
    for seed in range(20):
        dice = np.random.default_rng(seed)
        points = shapes.polar(
            dice.lognormal(0, 1, count), dice.uniform(-1.5, 1.5, count).cumsum()
        ).cumsum(axis=0)
        wins += deviation(points, closed=closed) < deviation(
            points, closed=closed, parameters="centripetal"
        )
    assert wins >= 18


def test_auto_has_no_loop_or_cusp_at_a_short_chord():
    points = [(0, 0), (5, 0), (5.1, 0.1), (5.1, 5), (10, 5)]
    result = batten.interpolate(points)
    speeds = np.linalg.norm(result.spline(DENSE, 1), axis=1)
    assert result.fairness.loops == 0
    assert speeds.min() > 0.05 * speeds.mean()
    assert batten.interpolate(points, parameters="uniform").fairness.loops > 0


def test_a_circle_is_the_same_from_any_start():
    points = shapes.polar(1, np.arange(6) * np.pi / 3)
    for start in range(6):
        result = batten.interpolate(np.roll(points, start, axis=0), closed=True)
        periodic = CubicSpline(
            np.linspace(0, 1, 7), np.r_[result.points, result.points[:1]], bc_type="periodic"
        )
        assert result.spline(DENSE[::100]) == pytest.approx(periodic(DENSE[::100]), abs=1e-9)
    assert result.fairness.bending_energy == pytest.approx(2 * np.pi, rel=0.01)
    assert (result.fairness.inflections, result.fairness.loops) == (0, 0)


@pytest.mark.parametrize("degree", range(1, 6))
@pytest.mark.parametrize("count", [3, 4, 30])
@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.filterwarnings("ignore:.*3 points in 4 dimensions")
def test_any_degree_passes_through_the_points(degree, count, closed):
    points = np.random.default_rng(count).normal(size=(count, 4))
    result = batten.interpolate(points, degree=degree, closed=closed, parameters="chord")
    assert result.spline.degree == degree
    assert result.spline.to_scipy()(result.parameters) == pytest.approx(points, abs=1e-9)
    if count > degree and not closed:
        expected = make_interp_spline(result.parameters, points, degree, result.spline.knots)
        assert result.spline.control_points == pytest.approx(expected.c, abs=1e-8)


@pytest.mark.parametrize("degree", range(2, 6))
def test_end_tangents(degree):
    spline = batten.interpolate(
        SETS[0], degree=degree, start_tangent=(1, 1), end_tangent=(0, 2)
    ).spline
    assert np.degrees(np.angle(spline([0, 1], 1) @ [1, 1j])) == pytest.approx([45, 90])
    function = batten.interpolate(SETS[0], degree=degree, function=True, end_tangent=(2, -1)).spline
    assert function(10, 1) == pytest.approx(-0.5)


@pytest.mark.parametrize(
    ("options", "overshoot"),
    [({"total": 5}, 0.431287), ({"total": 13}, 0.051392), ({"total": 13, "beta": 100}, 0.049482)],
)
def test_the_step_of_hsieh_and_chang(options, overshoot):
    # A total of 5 leaves no gap room for a virtual knot.
    spline = batten.interpolate(STEP, virtual_knots="distance", **options).spline
    assert spline(DENSE)[:, 1].max() - 4 == pytest.approx(overshoot, abs=1e-6)


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("density", ["distance", "arc"])
def test_exact_virtual_knots_give_the_natural_spline(density, closed):
    points = np.r_[SETS[0], SETS[0][:1]] if closed else SETS[0]
    result = batten.interpolate(points, virtual_knots=density, total=60)
    natural = CubicSpline(result.parameters, points, bc_type="periodic" if closed else "natural")
    assert result.spline(DENSE[::50]) == pytest.approx(natural(DENSE[::50]), abs=1e-7)


def test_arc_insertion_follows_the_arcs_of_a_circle():
    angles = np.array([0, 10, 40, 130, 200])
    result = batten.interpolate(shapes.polar(1, np.radians(angles)), virtual_knots="arc", total=20)
    assert result.parameters == pytest.approx(angles / 200)


@pytest.mark.parametrize("degree", [1, 2])
def test_lower_spaces_minimise_the_second_differences(degree):
    result = batten.interpolate(STEP, virtual_knots="distance", total=13, degree=degree)
    values = np.eye(13)
    if degree == 2:
        values[1:-1] = (values[:-2] + 6 * values[1:-1] + values[2:]) / 8
    actual, bending = values[np.r_[0:5, 8:13]], np.diff(np.eye(13), 2, axis=0)
    system = np.block([[bending.T @ bending, actual.T], [actual, np.zeros((10, 10))]])
    coefficients = np.linalg.solve(system, np.r_[np.zeros((13, 2)), STEP])[:13]
    assert result.spline(np.linspace(0, 1, 13)) == pytest.approx(values @ coefficients, abs=1e-9)


def test_rows_that_differ_at_one_x_are_named():
    with pytest.raises(batten.Infeasible, match="rows 2 and 3"):
        batten.interpolate([(0, 0), (1, 1), (1, 2), (2, 0)], function=True)


@pytest.mark.parametrize("spacing", SPACINGS)
def test_a_fit_can_start_from_any_spacing(spacing):
    assert batten.fit(shapes.naca(), 1e-3, parameters=spacing).max_error <= 1e-3
