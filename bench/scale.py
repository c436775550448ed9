"""Time and memory at ten times the size for each goal and kind, threads, and hard cases."""

import argparse
import contextlib
import multiprocessing
import re
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import batten
import numpy as np
import scans
import shapes
from goals import NOISE, noisy
from measuring import print_heading, print_row, rival_seconds


def memory(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def size_of(result: Any) -> int:
    """The control points, or the segments of a path."""
    if isinstance(result, batten.SurfaceResult):
        return result.surface.control_points.size
    if isinstance(result, batten.PatchResult):
        return result.patch.control_points.size // 3
    return len(result.path.segments if result.path else result.spline.control_points)


def measure_here(
    make: Callable[[], shapes.Array], fit: Callable[..., Any]
) -> tuple[float, int, int]:
    points = make()
    # That resets the peak, which making the points has raised.
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    before, start = memory("VmRSS"), time.process_time()
    try:
        result = fit(points)
    except batten.InvalidInput:
        result = None
    seconds, peak = time.process_time() - start, memory("VmHWM") - before
    return seconds, peak, size_of(result) if result else 0


def measure(make: Callable[[], shapes.Array], fit: Callable[..., Any]) -> tuple[float, int, int]:
    """Processor seconds, peak bytes beyond the input, and size, in a process of their own."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(measure_here, (make, fit))


def noise(count: int) -> shapes.Array:
    return np.random.default_rng(0).random((count, 2))


def retraced(count: int) -> shapes.Array:
    there = shapes.path(count // 1000, 100)
    return np.tile(np.r_[there, there[::-1]], (500, 1))


def scattered(count: int) -> shapes.Array:
    x, y = noise(count).T
    return np.column_stack(
        [x, y, shapes.franke(x, y) + np.random.default_rng(1).normal(0, 0.01, count)]
    )


def fit_all(curves: list[shapes.Array], threads: int) -> int:
    """Returns the number of control points."""
    if len(curves) == 1:
        return len(batten.fit(curves[0], 1e-3, threads=threads).spline.control_points)
    results = batten.fit_many(curves, 1e-3, threads=threads)
    return sum(len(r.spline.control_points) for r in results if isinstance(r, batten.FitResult))


def scan(count: int) -> shapes.Array:
    points = scans.seat(*noise(count).T)
    return points + np.random.default_rng(1).normal(0, NOISE, points.shape)


def kinds(count: int) -> Iterator[tuple[str, Callable[[], shapes.Array], Callable[..., Any]]]:
    """Curves and functions grow longer with the count, and surfaces denser."""
    fit = partial(batten.fit, threads=1)
    path = partial(shapes.path, count)
    for effort in ("fast", "default", "best"):
        yield f"Curve, tolerance, {effort}", path, partial(fit, tol=1e-3, effort=effort)
    for method in ("curvature", "bisect"):
        yield f"Curve, {method}", path, partial(fit, tol=1e-3, method=method)
    for segments in ("beziers", "arcs", "tangent-arcs", "mixed"):
        yield f"Curve, {segments}", path, partial(fit, tol=1e-3, segments=segments)
    yield "Curve, interpolated", path, partial(batten.interpolate, parameters="chord")
    for name, dimension in (("Noisy curve", 2), ("Noisy function", 1)):
        make = partial(noisy, count, 600, dimension)
        for goal, options in goals(dimension, count // 1000).items():
            yield f"{name}, {goal}", make, partial(fit, function=dimension == 1, **options)
    for goal, options in goals(1, (20, 20)).items():
        if goal != "smoothing":
            heights = partial(scattered, count)
            yield f"Heights, {goal}", heights, partial(batten.fit_surface, threads=1, **options)
        if goal not in ("smoothing", "RMS error"):
            patch = partial(batten.fit_patch, threads=1, **options)
            yield f"Patch, {goal}", partial(scan, count), patch


def goals(dimension: int, controls: int | tuple[int, int]) -> dict[str, dict[str, Any]]:
    return {
        "tolerance": {"tol": 8 * NOISE},
        "tolerance, robust": {"tol": 8 * NOISE, "robust": True},
        "control points": {"controls": controls},
        "RMS error": {"rms": 1.1 * NOISE * dimension**0.5},
        "no goal": {},
        "smoothing": {"smoothing": "auto"},
    }


def show_growth(count: int, only: str) -> None:
    print_heading(
        [
            "Result and goal",
            f"Size at {count:,}",
            f"Seconds at {count // 10:,}",
            "At ten times that",
            "Growth",
            "Megabytes",
            "Growth",
        ]
    )
    for (name, *small), (_, *large) in zip(kinds(count // 10), kinds(count), strict=True):
        if only in name:
            (before, little, _), (seconds, peak, size) = measure(*small), measure(*large)
            print_row(name, size, before, seconds, seconds / before, peak // 10**6, peak / little)


def show_threads() -> None:
    print_heading(["Work", "Control points", "Seconds on one thread", "On two", "Gain"])
    works = {
        f"a path of 1,000,000 points, {per_bend} to a bend": [shapes.path(10**6, per_bend)]
        for per_bend in (600, 200, 135)
    }
    works["300 curves of 400 points"] = [shapes.path(400 + k % 50, 20) for k in range(300)]
    for name, curves in works.items():
        work = partial(fit_all, curves)
        one, two = rival_seconds(partial(work, 1), partial(work, 2))
        print_row(name, work(2), one, two, one / two)


def show_hard_cases() -> None:
    print_heading(["Case", "Control points", "Seconds", "Megabytes"])
    tight = partial(batten.fit, tol=1e-4, threads=1)
    cases: dict[str, tuple[Callable[[], shapes.Array], Callable[..., Any]]] = {
        "100,000 points of pure noise": (partial(noise, 10**5), tight),
        "the same as a function": (partial(noise, 10**5), partial(tight, function=True)),
        "the same as a curve without corners": (
            partial(noise, 10**5),
            partial(tight, corners="none"),
        ),
        "1,000,000 equal points (refused)": (partial(np.ones, (10**6, 2)), tight),
        "1,000 points, retraced 1,000 times": (partial(retraced, 10**6), tight),
        "1,000,000 scattered heights on 100 x 100": (
            partial(scattered, 10**6),
            partial(batten.fit_surface, controls=(100, 100)),
        ),
    }
    for name, (make, fit) in cases.items():
        seconds, peak, controls = measure(make, fit)
        print_row(name, controls, seconds, peak // 10**6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=10**6, help="the larger of the two sizes")
    parser.add_argument("--only", help="just the rows of the first table whose names hold this")
    arguments = parser.parse_args()
    show_growth(arguments.points, arguments.only or "")
    if arguments.only is None:
        show_threads()
        show_hard_cases()


if __name__ == "__main__":
    main()
