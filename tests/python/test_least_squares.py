"""Fits with no tolerance: they converge, and a curve keeps to twice its own largest error."""

import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.optimize import isotonic_regression


def curve_of(spline, closed=False):
    beyond = "periodic" if closed else True
    return BSpline(spline["knots"], spline["control_points"], spline["degree"], extrapolate=beyond)


def errors_of(spline, points, closed=False):
    return np.linalg.norm(curve_of(spline, closed)(spline["parameters"]) - points, axis=1)


def stray_of(spline, points, polyline=False):
    """How far an open curve gets from its chords, beyond their bulge, in its own largest errors."""
    chords = np.diff(points, axis=0)
    lengths = np.linalg.norm(chords, axis=1)
    cosines = np.sum(chords[1:] * chords[:-1], axis=1) / (lengths[1:] * lengths[:-1])
    turns = np.r_[0, np.arccos(np.clip(cosines, -1, 1)), 0]
    turns[polyline | (turns > 1)] = 0
    bulges = lengths * (turns[1:] + turns[:-1]) / 8

    t = np.array(spline["parameters"])
    cuts = np.union1d(t, spline["knots"])
    between = np.linspace(cuts[:-1], cuts[1:], 20)[1:-1].ravel()
    gap = np.clip(np.searchsorted(t, between, side="right") - 1, 0, len(chords) - 1)
    offsets = curve_of(spline)(between) - points[gap]
    shares = np.clip(np.sum(offsets * chords[gap], axis=1) / lengths[gap] ** 2, 0, 1)
    away = np.linalg.norm(offsets - shares[:, None] * chords[gap], axis=1)
    return np.max(away - bulges[gap]) / errors_of(spline, points).max()


def track_with_a_stop(seed):
    rng = np.random.default_rng(seed)
    pace = np.r_[np.ones(100), np.zeros(60), np.ones(100)]
    along = np.cumsum(pace) / pace.sum()
    drift = np.apply_along_axis(np.convolve, 0, rng.normal(size=(260, 2)), np.ones(4), "same")
    return np.c_[1500 * along, 120 * np.sin(7 * along)] + drift


@pytest.mark.parametrize("seed", range(8))
def test_rms_converges_on_random_points(command, seed):
    points = np.random.default_rng(seed).uniform(size=(10 + 8 * seed, 2))
    spline = command.spline("fit", command.table(points), "--rms", 1e-4, "--corners", "none")
    assert spline["report"]["tolerance"] is None
    assert np.sqrt(np.mean(errors_of(spline, points) ** 2)) <= 1e-4
    assert stray_of(spline, points) <= 2
    assert len(spline["control_points"]) <= 4 * len(points)


def test_rms_counts_the_row_that_closes_a_loop(command):
    angle = np.linspace(0, 2 * np.pi, 60)
    points = np.c_[2 * np.cos(angle), np.sin(angle)]
    points[0] = points[-1] = 2.03, 0
    weights = np.r_[np.ones(59), 50]
    table = command.table(np.c_[points, weights], header="x,y,w")
    spline = command.spline(
        "fit", table, "--columns", "x,y", "--weights", "w", "--rms", 3e-3, "--corners", "none"
    )
    squares = errors_of(spline, points, closed=True) ** 2
    assert np.sqrt(np.average(squares, weights=weights)) <= 3e-3


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "goal",
    [[], ["--rms", 1], ["--controls", 60], ["--smoothing", "auto"], ["--rms", 1, "--polyline"]],
    ids=str,
)
def test_a_track_with_a_stop_does_not_stray(command, seed, goal):
    points = track_with_a_stop(seed)
    spline = command.spline("fit", command.table(points), *goal)
    assert stray_of(spline, points, "--polyline" in goal) <= 2


@pytest.mark.parametrize("goal", [[], ["--rms", 0.3], ["--controls", 120]], ids=str)
def test_given_parameters_do_not_stray(command, goal):
    points = track_with_a_stop(3)
    times = np.cumsum(np.random.default_rng(3).exponential(size=len(points)) ** 2 + 0.01)
    table = command.table(np.c_[points, times], header="x,y,t")
    spline = command.spline("fit", table, "--columns", "x,y", "--parameter", "t", *goal)
    assert stray_of(spline, points) <= 2


def test_the_least_rms_of_a_monotone_fit_is_proved(command):
    x = np.linspace(0, 6, 200)
    least = np.sqrt(np.mean((isotonic_regression(np.sin(x)).x - np.sin(x)) ** 2))
    words = "fit", command.table(np.c_[x, np.sin(x)]), "--function", "--monotone", "up", "--rms"
    assert f"no less than {least:.6g}" in command(*words, 0.99 * least, status=1).stderr
    assert command.spline(*words, 1.01 * least)["report"]["rms_error"] <= 1.01 * least


def test_a_search_that_fails_says_that_it_gave_up(command):
    points = np.random.default_rng(0).uniform(size=(12, 2))
    done = command("fit", command.table(points), "--controls", 4, "--pin", "1-12", status=1)
    assert "gave up" in done.stderr


@pytest.mark.parametrize("degree", [1, 3])
@pytest.mark.parametrize("rows", [2, 3])
def test_spare_control_points_leave_room_for_a_tangent(command, rows, degree):
    table = command.table(np.c_[np.arange(rows), np.arange(rows) / 2])
    words = "--function", "--degree", degree, "--controls", 12, "--start-tangent", "1,0"
    spline = command.spline("fit", table, *words)
    assert len(spline["control_points"]) == 12
    assert curve_of(spline)(0, nu=1) == pytest.approx(0, abs=1e-9)
