"""Fits with no goal, on data as instruments give it."""

import pickle
from itertools import pairwise

import batten
import numpy as np
import pytest
import shapes
from scipy.signal import lfilter

SEEDS = pytest.mark.parametrize("seed", range(3))


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def wave(x):
    return np.sin(7 * x) + 0.5 * np.cos(12 * x)


def drift(dice, shape, memory):
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], dice.normal(size=shape), axis=0)


def fit_function(x, y, **options):
    return batten.fit(np.c_[x, y], function=True, **options)


def says(result, words):
    return any(words in note for note in result.notes)


def largest_curvature(spline):
    return np.abs(spline.curvature(np.linspace(*spline.domain, 2000))).max()


def pixels_along(path):
    """The pixels that a path visits, each touching the next by a side or a corner."""
    cells = np.round(path)
    kept = [cells[0]]
    for cell, following in pairwise(cells[1:]):
        if np.abs(following - kept[-1]).max() > 1:
            kept.append(cell)
    return np.array(kept)


def paired_rows(seed):
    dice = np.random.default_rng(seed)
    x = np.repeat(np.sort(dice.uniform(0, 100, 90)), 2) + np.tile([0, 5e-5], 90)
    noise = np.repeat(dice.normal(0, 0.3, 90), 2) + dice.normal(0, 0.02, 180)
    return x, 80 + 2 * np.sin(x / 12), noise


@SEEDS
def test_white_noise_needs_no_note(seed):
    x = np.linspace(0, 1, 300)
    result = fit_function(x, wave(x) + np.random.default_rng(seed).normal(0, 0.1, 300))
    assert result.notes == []
    assert rms(result.spline(x) - wave(x)) < 0.028


@SEEDS
def test_correlated_noise_makes_no_corners(seed):
    x = np.arange(500.0)
    truth = 3 * np.sin(x / 64)
    result = fit_function(x, truth + 0.5 * drift(np.random.default_rng(seed), 500, 0.7))
    assert len(result.spline.corners()) == 0
    assert rms(result.spline(x) - truth) < 0.2
    assert result.noise == pytest.approx(0.5, rel=0.2)
    assert says(result, "correlated")


@SEEDS
def test_a_jump_stands_out_from_correlated_noise(seed):
    x = np.linspace(0, 1, 600)
    noise = 0.1 * drift(np.random.default_rng(seed), 600, 0.7)
    result = fit_function(x, wave(x) + 1.5 * (x > 0.4) + noise)
    assert result.spline.corners() == pytest.approx([0.4], abs=0.002)


def test_a_random_walk_is_a_shape():
    y = np.cumsum(np.random.default_rng(0).normal(size=2000))
    result = fit_function(np.arange(2000), y)
    assert result.rms_error < 1.5
    assert says(result, "many scales")


@SEEDS
def test_beats_among_correlated_noise_are_a_shape(seed):
    x = np.arange(2000) % 200
    beats = sum(
        h * np.exp(-(((x - at) / w) ** 2))
        for h, at, w in [(0.1, 40, 9), (2, 80, 3), (0.3, 140, 14)]
    )
    result = fit_function(
        np.arange(2000), beats + 0.03 * drift(np.random.default_rng(seed), 2000, 0.9)
    )
    assert rms(result.spline(np.arange(2000)) - beats) < 0.04


@SEEDS
def test_a_kink_is_one_corner(seed):
    x = np.linspace(0, 1, 500)
    y = 0.3 * wave(x) + 6 * np.abs(x - 0.43) + np.random.default_rng(seed).normal(0, 0.01, 500)
    assert fit_function(x, y).spline.corners() == pytest.approx([0.43], abs=0.003)


@SEEDS
def test_rows_that_share_their_noise_count_as_one(seed):
    x, truth, noise = paired_rows(seed)
    for smoothing in (None, "auto"):
        result = fit_function(x, truth + noise, smoothing=smoothing)
        assert len(result.spline.corners()) == 0
        assert rms(result.spline(x) - truth) < 0.12
        assert np.abs(result.spline(np.linspace(x[0], x[-1], 2000)) - 80).max() < 3
        assert says(result, "count as one")


def test_replicates_that_share_their_noise_count_as_one():
    dice = np.random.default_rng(0)
    x = np.repeat(np.linspace(0, 1, 60), 4)
    noise = np.repeat(dice.normal(0, 0.1, 60), 4) + dice.normal(0, 0.01, 240)
    result = fit_function(x, wave(x) + noise)
    assert result.noise == pytest.approx(0.1, rel=0.3)
    assert says(result, "4 of them count as one")
    assert fit_function(x, wave(x) + dice.normal(0, 0.1, 240)).notes == []


@SEEDS
def test_counts_are_weighted_by_their_level(seed):
    x = np.linspace(0, 1, 1000)
    truth = 40 + 900 * np.exp(-(((x - 0.3) / 0.02) ** 2)) + 300 * np.exp(-(((x - 0.7) / 0.04) ** 2))
    result = fit_function(x, np.random.default_rng(seed).poisson(truth))
    assert len(result.spline.corners()) == 0
    assert rms((result.spline(x) - truth) / np.sqrt(truth)) < 0.25
    assert says(result, "with the level")


@pytest.mark.parametrize(("step", "zero"), [(1, 0), (5 / 1024, 0.0123), (3e7, -1e9)])
def test_the_codes_of_a_converter_are_no_jumps(step, zero):
    t = np.arange(2000) / 500
    codes = np.round(128 + 4 * np.sin(np.pi * t) + np.random.default_rng(0).normal(0, 0.05, 2000))
    result = fit_function(t, zero + step * codes)
    assert len(result.spline.corners()) == 0
    assert rms(result.spline(t, 1) / step - 4 * np.pi * np.cos(np.pi * t)) < 1
    assert says(result, "rounding")


def test_exact_steps_and_ramps_are_no_staircase():
    x = np.arange(200)
    result = fit_function(x, np.clip(x - 80, 0, 30))
    assert not says(result, "rounding")
    assert result.max_error < 0.1


@pytest.mark.parametrize("pitch", [1, 0.0254])
def test_the_pixels_of_a_disc_give_a_circle(pitch):
    circle = shapes.polar(19.55, np.linspace(0, 2 * np.pi, 4000)) + np.array([33.3, 33.4])
    spline = batten.fit(pitch * pixels_along(circle), closed=True).spline
    assert len(spline.control_points) <= 12
    assert len(spline.corners()) == 0
    assert pitch * largest_curvature(spline) < 0.1
    assert spline.length() / pitch == pytest.approx(122.8, rel=0.01)


@pytest.mark.parametrize("angle", [0.1, 0.5, 1.0])
def test_the_pixels_of_a_rectangle_keep_its_corners(angle):
    tips = np.array([0, 60, 60 + 35j, 35j, 0]) * np.exp(1j * angle)
    walk = np.linspace(tips[:-1], tips[1:], 1000, axis=1).ravel()
    spline = batten.fit(pixels_along(np.c_[walk.real, walk.imag]), closed=True).spline
    assert len(spline.corners()) == 4


@SEEDS
@pytest.mark.parametrize("smoothing", [None, "auto"])
def test_a_stop_adds_no_length(seed, smoothing):
    along = np.cumsum(np.r_[0, np.ones(180), np.zeros(100), np.ones(160)]) / 340
    road = np.c_[1300 * along, 110 * (1 - np.cos(10 * along))]
    points = road + 2 * drift(np.random.default_rng(seed), road.shape, 0.8)
    result = batten.fit(points, smoothing=smoothing)
    curve = result.spline(np.linspace(0, 1, 1000))
    assert np.linalg.norm(curve[:, None] - points, axis=2).min(axis=1).max() < 10
    length = np.linalg.norm(np.diff(road, axis=0), axis=1).sum()
    assert result.spline.length() == pytest.approx(length, rel=0.01)
    assert result.stray is None
    assert says(result, "stand still")


@SEEDS
def test_ten_noisy_rows_get_a_simple_function_and_a_warning(seed):
    x = np.arange(10.0)
    result = fit_function(x, x**2 + np.random.default_rng(seed).normal(0, 0.2, 10), monotone="up")
    assert len(result.spline.control_points) <= 5
    assert result.spline(x, 2) == pytest.approx(2, abs=0.5)
    assert says(result, "too few")


@pytest.mark.parametrize(
    ("x", "function"),
    [
        (np.logspace(0, 5, 26), lambda x: 1000 * x**-1.5 + 1 / np.sqrt(3 * x)),
        (np.linspace(-1, 1, 9), lambda x: 1 / (1 + 25 * x**2)),
        (np.linspace(0, 6, 10), np.sin),
        (np.linspace(-1, 1, 11), np.abs),
        (np.linspace(0, 3, 8), np.exp),
    ],
)
def test_exact_rows_are_not_called_noisy(x, function):
    assert fit_function(x, function(x)).noise is None


def test_lone_spikes_suggest_a_robust_fit():
    t = np.arange(400) / 10
    points = np.c_[100 * np.sin(t / 15), 80 * np.cos(t / 12), np.sin(t)]
    points += np.random.default_rng(0).normal(0, 0.002, points.shape)
    points[[100, 250]] += 1
    assert says(batten.fit(points, parameters=t), "2 lone spikes (rows 101, 251); --robust")
    assert batten.fit(points, parameters=t, robust=True).notes == []


@SEEDS
def test_smoothing_an_open_curve(seed):
    arc = shapes.polar(1, np.linspace(0, 5, 100)) * [3, 2]
    points = arc + np.random.default_rng(seed).normal(0, 0.03, arc.shape)
    result = batten.fit(points, smoothing="auto")
    assert 0.02 < result.rms_error < 0.05
    assert largest_curvature(result.spline) < 2


@pytest.mark.parametrize("noise", [0, 0.1])
def test_smoothing_takes_few_knots(noise):
    rows = shapes.sampled(np.sin, 2000, 6, noise=noise)
    result = batten.fit(rows, function=True, smoothing="auto")
    assert len(result.spline.control_points) < 40
    assert rms(result.spline(rows[:, 0]) - np.sin(rows[:, 0])) < 1e-4 + noise / 10


@pytest.mark.parametrize("shape", [{"function": True}, {}, {"closed": True}], ids=str)
def test_smoothing_passes_through_a_crowd_of_pins(shape):
    rows = shapes.sampled(np.sin, 400, 6, noise=0.002)
    pins = list(range(100, 112))
    result = batten.fit(rows, smoothing="auto", pins=pins, **shape)
    fitted = result.spline(result.parameters[pins]).reshape(len(pins), -1)
    assert fitted[:, -1] == pytest.approx(rows[pins, 1], abs=1e-8)


@pytest.mark.parametrize("periodic", [False, True])
def test_long_functions_are_as_exact_as_their_rows_allow(periodic):
    x = np.arange(20_000) / 20_000
    truth = np.sin(2 * np.pi * x) + (0 if periodic else 0.2 * (x > 0.30002))
    y = truth + np.random.default_rng(0).normal(0, 0.01, len(x))
    result = fit_function(x, y, period=1 if periodic else None)
    assert rms(result.spline(x) - truth) < 5e-4
    assert result.spline.corners() == pytest.approx([] if periodic else [0.300025], abs=2.5e-5)


@pytest.mark.parametrize("closed", [False, True])
def test_long_curves_keep_their_pins_and_corners(closed):
    angle = np.linspace(0, 2 * np.pi, 6000, endpoint=False)
    truth = shapes.polar(1, angle) * [30, 20]
    points = truth + np.random.default_rng(0).normal(0, 0.05, truth.shape)
    points[1000] = truth[1000]
    for options in ({}, {"pins": [1000]}, {"corner_rows": [1000]}):
        result = batten.fit(points, closed=closed, **options)
        fitted = result.spline(result.parameters)
        assert rms(np.hypot(*(fitted / [30, 20]).T) - 1) < 4e-4
        assert len(result.spline.corners()) == ("corner_rows" in options)
        assert result.stray is None
        if "pins" in options:
            assert fitted[1000] == pytest.approx(points[1000], abs=1e-9)


@pytest.mark.parametrize(
    ("function", "noise", "smoothing"),
    [
        (wave, lambda dice, y: dice.normal(0, 0.1, len(y)), None),
        (wave, lambda dice, y: dice.normal(0, 0.1, len(y)), "auto"),
        (wave, lambda dice, y: 0.1 * drift(dice, len(y), 0.6), None),
        (shapes.cusp, lambda dice, y: dice.normal(0, 1, len(y)), None),
        (
            lambda x: 20 + 500 * np.exp(-200 * (x - 0.4) ** 2),
            lambda dice, y: dice.poisson(y) - y,
            None,
        ),
    ],
    ids=["white", "smoothing", "correlated", "cusp", "counts"],
)
def test_a_95_percent_band_covers_the_truth(function, noise, smoothing):
    x = np.linspace(0, 1, 400)
    truth, covered = function(x), []
    for seed in range(40):
        result = fit_function(
            x, truth + noise(np.random.default_rng(seed), truth), smoothing=smoothing
        )
        covered.append(np.abs(result.spline(x) - truth) < 1.96 * result.standard_error(x))
    assert 0.90 <= np.mean(covered) <= 0.98


def test_standard_errors_and_notes_are_stored():
    x, truth, noise = paired_rows(0)
    for log in (None, "xy"):
        result = fit_function(x, truth + noise, log=log)
        again = pickle.loads(pickle.dumps(result))
        assert again.notes == result.notes != []
        assert again.standard_error(x) == pytest.approx(result.standard_error(x), rel=1e-12)
        scale = 1 if log is None else 80
        assert scale * np.median(result.standard_error(x)) == pytest.approx(0.09, rel=0.5)
    assert fit_function(x, truth, tol=0.1).standard_error is None


def test_eval_prints_standard_errors(command):
    rows = shapes.sampled(np.sin, 200, 6, noise=0.1)
    table = command.table(rows)
    command("fit", table, "--function", "-o", "noisy.json")
    head, line = command("eval", "noisy.json", "--at", 2, "--standard-error").stdout.split()
    expected = batten.fit(rows, function=True).standard_error(2)
    assert head == "x,y,standard_error"
    assert float(line.split(",")[2]) == pytest.approx(expected, rel=1e-3)
    command("fit", table, "--function", "--tol", 1, "-o", "within.json")
    assert "no goal" in command("eval", "within.json", "--standard-error", status=2).stderr


def test_each_column_gets_its_own_function(command):
    t = np.arange(300) / 100
    truth = np.c_[30 * np.sin(2 * np.pi * t), 0.9 + 0.02 * np.sin(4 * t), 10 * np.cos(3 * t)]
    rows = np.c_[t, truth + np.random.default_rng(0).normal(0, [0.5, 0.002, 0.3], truth.shape)]
    table = command.table(rows, header="time,knee,height,hip")
    command("fit", table, "--function", "--columns", "time,knee,height,hip", "-o", "joints.json")
    stored = batten.load(command.folder / "joints.json").results
    assert [result.name for result in stored] == ["knee", "height", "hip"]
    for results in (stored, batten.fit_columns(rows)):
        assert [result.noise for result in results] == pytest.approx([0.5, 0.002, 0.3], rel=0.15)
        assert rms(results[1].spline(t) - truth[:, 1]) < 5e-4


@pytest.mark.parametrize("count", [8_000, 100_000])
def test_a_curve_far_denser_than_its_noise_gains_from_each_point(count):
    angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
    noise = np.random.default_rng(0).normal(0, 0.01, (count, 2))
    spline = batten.fit(shapes.polar(1, angle) + noise, closed=True).spline
    radii = np.linalg.norm(spline(np.linspace(0, 1, 2000)), axis=1)
    assert len(spline.corners()) == 0
    assert len(spline.control_points) <= 25
    assert rms(radii - 1) < 0.01 * np.sqrt(50 / count)


@pytest.mark.parametrize("count", [3_000, 100_000])
def test_such_a_curve_keeps_its_corners_and_gains_none(count):
    vertices = np.array([[0.3, 0], [1, 0], [1.2, 1], [0, 1], [0, 0.3]])
    along = np.linspace(0, 4, count)
    points = np.column_stack([np.interp(along, range(5), axis) for axis in vertices.T])
    spline = batten.fit(points + np.random.default_rng(0).normal(0, 0.01, points.shape)).spline
    assert spline(spline.corners()) == pytest.approx(vertices[1:-1], abs=0.03)
