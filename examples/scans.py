"""Meshes, clouds and sections from formulas, for the examples, the tests and the benchmarks.

Run this file to write the example scan beside it.
"""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = Callable[[Array, Array], Array]


def scroll(s: Array, t: Array) -> Array:
    """A sheet with four corners that curls through 240 degrees, so it is no height over a plane."""
    radius, angle = 30 - 8 * s + 3 * np.sin(3 * t), 4.2 * s
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), 50 * t], axis=-1)


def seat(s: Array, t: Array) -> Array:
    """A tractor's seat, 400 mm wide. `s` runs round its outline, and `t` from its middle to it."""
    angle = 2 * np.pi * s
    reach = np.sqrt(t) * (1 + 0.08 * np.cos(2 * angle) - 0.05 * np.sin(3 * angle))
    x, y = reach * np.cos(angle), reach * np.sin(angle)
    back = 55 * (x**2 + y**2) * (1 + np.tanh(2 * y))
    horn = 45 * np.exp(-((x / 0.25) ** 2) - ((y + 0.9) / 0.6) ** 2)
    return np.stack([190 * x, 170 * y, back + horn], axis=-1)


def duct(s: Array, t: Array) -> Array:
    """A tube that bends and flattens. `s` runs round it."""
    across, bend = 40 + (10 + 4 * t) * np.cos(2 * np.pi * s), 1.5 * t
    height = (10 - 4 * t**2) * np.sin(2 * np.pi * s)
    return np.stack([across * np.cos(bend), across * np.sin(bend), height], axis=-1)


def grid(shape: Shape, lines: int, points: int, closed: bool = False) -> Array:
    """Of the shape (lines, points, 3), with `s` running along each line."""
    return shape(*np.meshgrid(np.linspace(0, 1, points, not closed), np.linspace(0, 1, lines)))


def grid_triangles(lines: int, points: int, closed: bool = False) -> NDArray[np.int64]:
    index = np.arange(lines * points).reshape(lines, points)
    if closed:
        index = np.column_stack([index, index[:, 0]])
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def cloud(shape: Shape, count: int, noise: float = 0, seed: int = 1) -> Array:
    random = np.random.default_rng(seed)
    return shape(random.random(count), random.random(count)) + random.normal(0, noise, (count, 3))


if __name__ == "__main__":
    np.savetxt(Path(__file__).with_name("seat.xyz"), cloud(seat, 2500, noise=0.05), "%.2f")
