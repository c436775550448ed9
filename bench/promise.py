"""The promise, checked from its wording with SciPy as the evaluator. The tests use this too."""

from typing import Any

import batten
import numpy as np
from scipy.interpolate import BSpline
from scipy.spatial import KDTree
from shapes import Array

SLACK = 1 + 1e-6


def probes(t: Array, knots: Array) -> tuple[Array, Any]:
    """Parameters in every part that the knots cut from a gap, and the gap of each."""
    cuts = np.union1d(t, knots.clip(t[0], t[-1]))
    inside = np.linspace(cuts[:-1], cuts[1:], 10)[1:-1].ravel()
    return inside, (np.searchsorted(t, inside, "right") - 1).clip(0, len(t) - 2)


def distance_to_segments(points: Array, starts: Array, ends: Array) -> Array:
    chords, offsets = ends - starts, points - starts
    shares = np.vecdot(offsets, chords) / np.vecdot(chords, chords).clip(1e-300)
    return np.asarray(np.linalg.norm(offsets - shares.clip(0, 1)[:, None] * chords, axis=1))


def bulges(path: Array, closed: bool, rounded: Any = ()) -> Array:
    chords = np.diff(path, axis=0)
    lengths = np.linalg.norm(chords, axis=1)
    moves = np.flatnonzero(lengths)
    headings = chords[moves] / lengths[moves, None]
    turns = 2 * np.arcsin(
        (np.linalg.norm(headings - np.roll(headings, 1, 0), axis=1) / 2).clip(0, 1)
    )
    turns[0] *= closed
    turns *= (turns <= 1) | np.isin(np.arange(len(moves)), np.searchsorted(moves, rounded))
    room = np.zeros(len(chords))
    room[moves] = lengths[moves] * (turns + np.roll(turns, -1)) / 8
    return room


def curve_ratio(points: Array, result: batten.FitResult, tol: float, polyline: bool) -> float:
    spline, t = result.spline, result.parameters
    curve, knots, period = spline.to_scipy(), spline.knots, np.ptp(spline.domain)
    if spline.closed:
        points, t = np.vstack([points, points[0]]), np.r_[t, t[0] + period]
        knots = np.r_[knots - period, knots, knots + period]
    if np.any(np.diff(t) < -1e-12 * period) or not (
        spline.closed or (t[0], t[-1]) == spline.domain
    ):
        return np.inf
    inside, gap = probes(t, knots)
    room = tol + (0 if polyline else bulges(points, spline.closed, result.rounded)[gap])
    strays = distance_to_segments(curve(inside), points[gap], points[gap + 1]) / room
    return float(max(np.linalg.norm(curve(t) - points, axis=1).max() / tol, strays.max()))


def function_ratio(rows: Array, result: batten.FitResult, tol: float) -> float:
    f = result.spline.to_scipy()
    x, place = np.unique(rows[:, 0], return_inverse=True)
    low, high = np.full(len(x), np.inf), np.full(len(x), -np.inf)
    np.minimum.at(low, place, rows[:, 1])
    np.maximum.at(high, place, rows[:, 1])
    low, high = np.minimum(low[1:], low[:-1]), np.maximum(high[1:], high[:-1])
    rises = np.lib.stride_tricks.sliding_window_view(np.pad(high - low, 1), 3).max(axis=1)
    inside, gap = probes(x, result.spline.knots)
    strays = np.maximum(f(inside) - high[gap], low[gap] - f(inside)) / (tol + rises[gap] / 4)
    return float(max(np.abs(f(rows[:, 0]) - rows[:, 1]).max() / tol, strays.max()))


def keeps_promise(
    points: Any, result: batten.FitResult, tol: float, polyline: bool = False
) -> bool:
    rows = np.asarray(points, float)
    if result.spline.kind == "function":
        return function_ratio(rows, result, tol) <= SLACK
    return curve_ratio(rows, result, tol, polyline) <= SLACK


def nearest_error(points: Array, spline: BSpline) -> float:
    """The largest distance from a point to anywhere on the spline: all that peers are held to."""
    if spline.c.ndim == 1:
        return float(np.abs(spline(points[:, 0]) - points[:, 1]).max())
    breaks = np.unique(spline.t[spline.k : -spline.k])
    steps = max(40, 8 * len(points) // len(breaks))
    line = spline(
        np.r_[np.linspace(breaks[:-1], breaks[1:], steps, endpoint=False).T.ravel(), breaks[-1]]
    )
    near = KDTree(line).query(points, k=6)[1]
    firsts = np.hstack([near - 1, near]).clip(0, len(line) - 2).T
    return float(
        np.min([distance_to_segments(points, line[i], line[i + 1]) for i in firsts], 0).max()
    )
