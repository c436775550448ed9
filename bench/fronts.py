"""The examples of González et al. 2018: the genetic front beside uniform knots and `auto`."""

import argparse
from collections.abc import Callable
from pathlib import Path

import batten
import matplotlib.pyplot as plt
import numpy as np
import shapes
from matplotlib.axes import Axes
from measuring import print_heading, print_row
from scipy.interpolate import LSQBivariateSpline, make_lsq_spline
from shapes import Array

# Each with the end of its range, and the numbers of inner knots that the paper shows.
FUNCTIONS: dict[str, tuple[shapes.Function, float, list[int]]] = {
    "f1": (shapes.logistic_step, 1, [2, 4, 6]),
    "f2": (
        lambda x: (
            0.12 + np.exp(-4 * (x - np.pi / 4) ** 2) * np.cos(2 * x) * np.sin(2 * np.pi * x) / 4
        ),
        np.pi,
        [8, 11, 14],
    ),
    "f3": (lambda x: 0.2 * np.exp(-0.5 * x) * np.sin(5 * x) + 0.4, 4 * np.pi, [10, 15, 20, 30]),
    "f4": (lambda x: 1 - np.exp(-50 * np.abs(x - 1)), 2, [29]),
}
SURFACES: dict[str, tuple[Callable[[Array, Array], Array], list[int]]] = {
    "paraboloid": (lambda x, y: x * x + y * y, [2]),
    "Franke": (shapes.franke, [2, 4, 6]),
}


def uniform_error(points: Array, knots: int) -> float:
    inner = np.linspace(0, points[:, 0].max(), knots + 2)
    if points.shape[1] == 3:
        squares = LSQBivariateSpline(*points.T, inner[1:-1], inner[1:-1]).get_residual()
    else:
        spline = make_lsq_spline(*points.T, np.pad(inner, 3, "edge"))
        squares = np.sum((spline(points[:, 0]) - points[:, 1]) ** 2)
    return float(np.sqrt(squares / len(points)))


def auto_error(points: Array, knots: int) -> float:
    if points.shape[1] == 3:
        return batten.fit_surface(points, controls=(knots + 4, knots + 4), smoothing=0).rms_error
    return batten.fit(points, function=True, controls=knots + 4).rms_error


def show(name: str, points: Array, counts: list[int], ax: Axes) -> None:
    variables = points.shape[1] - 1
    norm = float(np.sqrt(np.mean(points[:, -1] ** 2)))
    every = range(max(counts) + 3)
    sizes = [(knots + 4) ** variables for knots in every]
    if variables == 2:
        found = batten.tradeoff(
            points, surface=True, method="genetic", error="rms", max_controls=sizes[-1]
        )
    else:
        found = batten.tradeoff(
            points, function=True, method="genetic", error="rms", max_controls=sizes[-1]
        )
    errors = {
        "uniform": [uniform_error(points, knots) / norm for knots in every],
        "genetic": [
            min(p.relative_rms for p in found.front if p.controls <= size) for size in sizes
        ],
        "auto": [auto_error(points, knots) / norm for knots in every],
    }
    for knots in counts:
        print_row(
            name,
            " x ".join([str(knots)] * variables),
            *(values[knots] for values in errors.values()),
        )
    for label, values in errors.items():
        ax.semilogy(sizes, np.maximum(values, 1e-16), ".-", label=label)
    ax.set(title=name, xlabel="control points", ylabel="$E_l$")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", type=Path, default=Path("fronts.png"))
    picture = parser.parse_args().picture
    examples = {
        name: (shapes.sampled(f, 501, end), counts) for name, (f, end, counts) in FUNCTIONS.items()
    }
    examples |= {
        name: (shapes.on_grid(f, 31, 31), counts) for name, (f, counts) in SURFACES.items()
    }
    figure, axes = plt.subplots(2, 3, figsize=(11, 6), layout="tight")
    print_heading(["E_l of", "Inner knots", "Uniform", "Genetic", "Auto"])
    for (name, (points, counts)), ax in zip(examples.items(), axes.flat, strict=True):
        show(name, points, counts, ax)
    axes[0, 0].legend()
    figure.savefig(picture, dpi=80)


if __name__ == "__main__":
    main()
