"""Time and memory against the number of points, the gain from threads, and bad cases."""

import argparse
import contextlib
import multiprocessing
import re
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import batten
import numpy as np
import shapes
from measuring import print_heading, print_row, rival_seconds


def memory(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def measure_here(
    make: Callable[[], shapes.Array], fit: Callable[..., Any]
) -> tuple[float, int, int]:
    points = make()
    # That resets the peak, which making the points has raised.
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
    before, start = memory("VmRSS"), time.perf_counter()
    try:
        result = fit(points)
        controls = (
            len(result.spline.control_points)
            if hasattr(result, "spline")
            else result.surface.control_points.size
        )
    except ValueError:
        controls = 0
    return time.perf_counter() - start, memory("VmHWM") - before, controls


def measure(make: Callable[[], shapes.Array], fit: Callable[..., Any]) -> tuple[float, int, int]:
    """Seconds, peak bytes beyond the input, and control points, in a process of their own."""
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--most", type=int, default=10_000_000, help="the most points")
    counts = [count for count in (10**5, 10**6, 10**7) if count <= parser.parse_args().most]

    print_heading(
        ["Method", "Points", "Control points", "Seconds", "Microseconds a point", "Bytes a point"]
    )
    for method in ("auto", "curvature", "bisect"):
        for count in counts:
            seconds, peak, controls = measure(
                partial(shapes.path, count), partial(batten.fit, tol=1e-3, method=method, threads=1)
            )
            print_row(method, f"{count:,}", controls, seconds, 1e6 * seconds / count, peak // count)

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


if __name__ == "__main__":
    main()
