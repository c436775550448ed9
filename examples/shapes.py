"""Points from formulas, for the examples, the tests and the benchmarks.

Run this file to write the example tables beside it.
"""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Function: TypeAlias = Callable[[Array], Array]


def polar(radius: Array | float, angle: Array) -> Array:
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def gear(teeth: int = 13, module: float = 4, per_tooth: int = 124) -> Array:
    """An involute spur gear, pressure angle 20 degrees. Each tooth has four corners."""
    pitch = module * teeth / 2
    base, tip, root = pitch * np.cos(np.radians(20)), pitch + module, pitch - 1.25 * module

    def half_width(radius: Array) -> Array:
        roll = np.sqrt(np.maximum(radius / base, 1) ** 2 - 1)
        involute = roll - np.arctan(roll)
        return np.asarray(np.pi / (2 * teeth) + np.tan(np.radians(20)) - np.radians(20) - involute)

    flank, land = per_tooth * 3 // 8, per_tooth // 8
    radii = np.linspace(root, tip, flank + 1)
    widths = half_width(radii)
    gap = np.linspace(widths[0], 2 * np.pi / teeth - widths[0], per_tooth - 2 * flank - land + 1)
    top = np.linspace(-widths[-1], widths[-1], land + 1)
    angle = np.r_[-widths[:-1], top[:-1], widths[:0:-1], gap[:-1]]
    radius = np.r_[radii[:-1], np.full(land, tip), radii[:0:-1], np.full(len(gap) - 1, root)]
    points = np.vstack([polar(radius, angle + 2 * np.pi * k / teeth) for k in range(teeth)])
    return np.vstack([points, points[:1]])


def naca(
    camber: float = 0.02, place: float = 0.4, thickness: float = 0.12, count: int = 101
) -> Array:
    """A four-digit NACA airfoil, from the trailing edge over the top and back."""
    x = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    half = (
        5 * thickness * (0.2969 * np.sqrt(x) + np.polyval([-0.1015, 0.2843, -0.3516, -0.126, 0], x))
    )
    scale = camber / np.where(x < place, place, 1 - place) ** 2
    middle = np.column_stack([x, camber - scale * (x - place) ** 2])
    offset = polar(half, np.pi / 2 + np.arctan(2 * scale * (place - x)))
    return np.vstack([(middle + offset)[::-1], (middle - offset)[1:]])


def butterfly(t: Array) -> Array:
    radius = np.exp(np.cos(t)) - 2 * np.cos(4 * t) - np.sin(t / 12) ** 5
    return polar(radius, t)[:, ::-1]


def path(count: int, per_bend: int = 600, dimension: int = 2) -> Array:
    """A smooth path that wanders on for as long as it is asked to."""
    t = np.arange(count) / per_bend
    axes = [t + 2 * np.sin(0.9 * t), 3 * np.sin(0.7 * t) + np.cos(1.9 * t), np.sin(1.3 * t)]
    return np.column_stack(axes[:dimension])


def sampled(
    function: Function, count: int, end: float = 1, noise: float = 0, seed: int = 0
) -> Array:
    x = np.linspace(0, end, count)
    return np.column_stack([x, function(x) + np.random.default_rng(seed).normal(0, noise, count)])


def logistic_step(x: Array) -> Array:
    """This and the next two are the noisy test functions of Dung and Tjahjowidodo 2017."""
    return 90 / (1 + np.exp(-100 * (x - 0.4)))


def peaks_with_jump(x: Array) -> Array:
    return np.where(x < 0.6, 1 / (0.01 + (x - 0.3) ** 2), 1 / (0.015 + (x - 0.65) ** 2))


def cusp(x: Array) -> Array:
    return 100 * np.exp(-np.abs(10 * x - 5)) + (10 * x - 5) ** 5 / 500


def franke(x: Array, y: Array) -> Array:
    u, v = 9 * x, 9 * y
    return (
        0.75 * np.exp(-((u - 2) ** 2 + (v - 2) ** 2) / 4)
        + 0.75 * np.exp(-((u + 1) ** 2) / 49 - (v + 1) / 10)
        + 0.5 * np.exp(-((u - 7) ** 2 + (v - 3) ** 2) / 4)
        - 0.2 * np.exp(-((u - 4) ** 2) - (v - 7) ** 2)
    )


def on_grid(height: Callable[[Array, Array], Array], rows: int, columns: int) -> Array:
    x, y = np.meshgrid(np.linspace(0, 1, rows), np.linspace(0, 1, columns), indexing="ij")
    return np.column_stack([x.ravel(), y.ravel(), height(x, y).ravel()])


if __name__ == "__main__":
    tables = {
        "gear": gear(),
        "naca2412": naca(),
        "signal": sampled(peaks_with_jump, 401, noise=1),
        "franke": on_grid(franke, 31, 31),
        "waypoints": np.array(
            [(0, 0), (1, 6), (2, 7), (3, 6.5), (9, 1), (9.6, 0.6), (10, 1.2), (11, 7)]
        ),
    }
    for name, rows in tables.items():
        header = ",".join("xyz"[: rows.shape[1]])
        np.savetxt(
            Path(__file__).with_name(f"{name}.csv"), rows, "%.6f", ",", header=header, comments=""
        )
