"""The time and the memory of lines and arcs, beside those of the default spline."""

import argparse
import subprocess
import tempfile
import time
from functools import partial
from pathlib import Path

import batten
import numpy as np
import shapes
from measuring import BUILD, print_heading, print_row, rival_seconds


def tool_path(count: int, per_bend: float) -> shapes.Array:
    """A wandering path in steps of 0.5 mm, to three decimals, as a CAM program writes it."""
    bends = np.random.default_rng(0).normal(0, 1.5 / per_bend, int(count / per_bend) + 2)
    heading = np.cumsum(np.interp(np.arange(count) / per_bend, np.arange(len(bends)), bends))
    return np.cumsum(shapes.polar(0.5, heading), axis=0).round(3)


def compare_with_splines() -> None:
    print_heading(["Input", "Segments", "Count", "Time / default spline"])
    inputs = {
        "Gear": shapes.gear(),
        "Tool path, 6 points to a bend": tool_path(5000, 6),
        "Tool path, 100 points to a bend": tool_path(50_000, 100),
    }
    for name, points in inputs.items():
        fit = partial(batten.fit, points, 0.01, polyline=True, threads=1)
        for segments in ("arcs", "tangent-arcs", "mixed", "beziers"):
            result = fit(segments=segments)
            count = len(result.path or result.spline.bezier_pieces())
            own, spline = rival_seconds(partial(fit, segments=segments), fit)
            print_row(name, segments, count, own / spline)


def run_command(moves: int) -> None:
    print_heading(["Points to a bend", "Moves in", "Moves out", "Seconds", "MB"])
    for per_bend in (100, 6, 1):
        with tempfile.TemporaryDirectory() as folder:
            table, program = Path(folder, "in.csv"), Path(folder, "out.gcode")
            np.savetxt(table, tool_path(moves + 1, per_bend), "%.3f", ",")
            words = ["fit", str(table), "--polyline", "--tol", "0.01", "--arcs", "-o", str(program)]
            start = time.perf_counter()
            done = subprocess.run(
                ["time", "-f", "%M", BUILD / "batten", *words, "-q"],
                capture_output=True,
                check=True,
            )
            seconds = time.perf_counter() - start
            written = program.read_text().count("\n")
            print_row(per_bend, moves, written, seconds, round(int(done.stderr) / 1000))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=1_000_000, help="of the long tool paths")
    moves = parser.parse_args().moves
    compare_with_splines()
    run_command(moves)
