"""Single operations beside SciPy and NumPy, and the gain from the vector loops."""

import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import batten
import numpy as np
import shapes
from measuring import BUILD, print_heading, print_row, rival_seconds
from scipy.interpolate import make_interp_spline


def scipy_interpolation(points: shapes.Array) -> object:
    t = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    return make_interp_spline(t / t[-1], points)


def call_overhead() -> float:
    """The time of a call less that of the fit within it."""
    points = shapes.path(4)
    overheads = []
    for _ in range(5000):
        start = time.perf_counter()
        result = batten.fit(points, 0.1)
        overheads.append(time.perf_counter() - start - result.seconds)
    return float(np.median(overheads))


def main() -> None:
    points = shapes.path(1_000_000)
    print_heading(["A million", "batten, ms", "SciPy or NumPy, ms", "Times as fast"])

    def compare(name: str, ours: Callable[[], object], theirs: Callable[[], object]) -> float:
        seconds, rival = rival_seconds(ours, theirs)
        print_row(name, 1e3 * seconds, 1e3 * rival, rival / seconds)
        return seconds

    spline = batten.fit(shapes.gear(), 0.01).spline
    for name, t in {
        "in order": np.linspace(0, 1, 10**6),
        "shuffled": np.random.default_rng(0).random(10**6),
    }.items():
        compare(
            f"parameters evaluated, {name}",
            partial(spline, t),
            partial(spline.to_scipy(), t),
        )
    compare(
        "points interpolated",
        partial(batten.interpolate, points, parameters="chord"),
        partial(scipy_interpolation, points),
    )
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "points.csv")
        np.savetxt(file, points, "%.9f", ",", header="x,y", comments="")
        seconds = compare(
            "rows read",
            partial(batten.read_points, file),
            partial(np.loadtxt, file, delimiter=",", skiprows=1),
        )
        print(f"\nTables are read at {file.stat().st_size / seconds / 1e6:.0f} MB/s.")
    print(f"A call from Python adds {1e6 * call_overhead():.1f} microseconds.\n", flush=True)
    subprocess.run([BUILD / "bench/bench_kernels"], check=True)


if __name__ == "__main__":
    main()
