"""Rewrites a generated print in place, and measures time, memory and what is saved.

With --arcwelder PROGRAM, ArcWelder's console program gets the same file and tolerance.
"""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measuring import BUILD, print_heading, print_row
from shapes import Array

LAYER_HEIGHT = 0.2
LINE_WIDTH = 0.45
FILAMENT_PER_MM = 0.0333


def extruded(points: Array, feed: int) -> str:
    """Travel to the first point with a retraction, and a line through the rest."""
    points = points.round(3)
    amounts = FILAMENT_PER_MM * np.linalg.norm(np.diff(points, axis=0), axis=1)
    rows = np.column_stack([points[1:], amounts]).tolist()
    travel = f"G1 E-.8 F2100\nG1 X{points[0, 0]} Y{points[0, 1]} F9000\nG1 E.8 F2100\nG1 F{feed}\n"
    return travel + "".join(f"G1 X{x:.3f} Y{y:.3f} E{e:.5f}\n" for x, y, e in rows)


def outline(radius: float, lobes: int, twist: float, step: float) -> Array:
    angles = np.linspace(0, 2 * np.pi, int(2 * np.pi * radius / step))
    radii = radius * (1 + 0.15 * np.sin(lobes * angles + twist))
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def layers() -> Iterator[str]:
    """A plate of twisted vases with round holes: three walls each, and straight or wavy infill."""
    for layer in range(10**6):
        text = f";LAYER_CHANGE\nG92 E0\nG1 Z{LAYER_HEIGHT * (layer + 1):.1f} F720\n"
        for part in range(4):
            centre = np.array([60 + 90 * (part % 2), 60 + 90 * (part // 2)])
            radius = 25 + 6 * np.sin(layer / 40 + part)
            text += ";TYPE:Perimeter\nM204 S800\n"
            for inset in LINE_WIDTH * np.arange(3):
                text += extruded(centre + outline(radius - inset, 3 + part, layer / 50, 0.5), 1800)
                text += extruded(centre + outline(2 + part + inset, 0, 0, 0.4), 1500)
            text += ";TYPE:Internal infill\nM204 S2000\n"
            across = np.arange(-14, 14, 0.7)
            if part % 2:
                for row in range(-12, 13, 4):
                    wave = np.column_stack([across, row + np.sin(across / 2 + layer / 3)])
                    text += extruded(centre + wave, 4800)
            else:
                ends = np.resize([-14, 14, 14, -14], 2 * len(across))
                text += extruded(centre + np.column_stack([ends, across.repeat(2)]), 4800)
        yield text


def write_print(path: Path, megabytes: float) -> None:
    with path.open("w") as file:
        size = file.write("G21\nG90\nM83\nG28\n")
        for layer in layers():
            size += file.write(layer)
            if size >= 1e6 * megabytes:
                return


def count_moves(path: Path) -> int:
    with path.open() as file:
        return sum(line.startswith(("G1 ", "G2 ", "G3 ")) for line in file)


def measure(name: str, words: list[str | Path], source: Path, target: Path) -> None:
    start = time.perf_counter()
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"{name} failed")
    print_row(
        name,
        seconds,
        usage.ru_utime + usage.ru_stime,
        round(usage.ru_maxrss / 1024),
        target.stat().st_size / source.stat().st_size,
        count_moves(target) / count_moves(source),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=float, default=200)
    parser.add_argument("--tol", type=float, default=0.025, help="in mm; ArcWelder's by default")
    parser.add_argument("--arcwelder", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "print.gcode"), Path(folder, "rewritten.gcode")
        write_print(source, options.megabytes)
        print_heading(
            ["", "Seconds", "Processor seconds", "MB at most", "Bytes left", "Moves left"]
        )
        ours = ["fit", str(source), "-q", "--tol", str(options.tol), "-o", str(target)]
        measure("batten", [BUILD / "batten", *ours], source, target)
        if options.arcwelder:
            # Its resolution is the whole width of the band around the path.
            theirs = [f"--resolution-mm={2 * options.tol}", str(source), str(target)]
            measure("ArcWelder", [options.arcwelder, *theirs], source, target)


if __name__ == "__main__":
    main()
