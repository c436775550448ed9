"""The comparison of Aguilar et al. 2018, on nine data sets made to the words of its Table 2.

The paper's own data is not available. Each cell has the RMS error in thousandths, and the knots
with the two ends.
"""

import baselines
import batten
import numpy as np
import shapes
from measuring import print_heading, print_row
from shapes import Array

COUNT = 500
S = np.linspace(0, 1, COUNT)

# Its Tables 3 and 4: its own method, and then the baselines in the order of the columns here.
PUBLISHED = [
    "1.19 / 25; 1.19 / 58, 1.51 / 49, 2.52 / 38",
    "2.34 / 14; 1.93 / 15, 1.98 / 13, 1.94 / 14",
    "7.65 / 35; 12.6 / 67, 75.1 / 22, 7.53 / 72",
    "19.5 / 15; 41.0 / 16, 18.1 / 16, 30.5 / 10",
    "0.92 / 25; 0.99 / 29, 3.69 / 30",
    "0.17 / 10; 0.41 / 10, 0.35 / 10",
    "2.87 / 20; 3.31 / 78, 3.00 / 35",
    "4.36 / 15; 4.24 / 80, 4.45 / 25",
    "3.23 / 43; 2.85 / 253, 3.24 / 55",
]


def bump(middle: float, width: float, turn: float) -> Array:
    """Curvature that adds up to `turn` radians around one place."""
    return np.asarray(turn * np.exp(-(((S - middle) / width) ** 2)) / (width * np.sqrt(np.pi)))


def traced(curvature: Array) -> Array:
    return shapes.polar(1, np.cumsum(curvature) / COUNT).cumsum(axis=0)


def data_sets() -> list[Array]:
    """Each within the unit square, with uniform noise of the stated share of it, peak to peak."""
    graphs = [
        S + 0.15 * np.exp(-1.5 * S) * np.sin(28 * S),
        np.exp(-5 * S) * np.sin(17 * np.sqrt(S + 0.01)),
        S + 0.08 * np.sin(31 * S) + 0.05 * np.sin(53 * S + 1) + 0.03 * np.sin(71 * S + 2),
        np.sin(2 * np.pi * S) + 0.35 * np.sin(8 * np.pi * S),
    ]
    curves = [
        traced(1 + bump(0.25, 0.05, 3) + bump(0.75, 0.07, 4)),
        traced(0.6 + bump(0.5, 0.02, 2.2)),
        traced(0.5 + bump(0.08, 0.05, 1.5) + bump(0.5, 0.02, -2.5) + bump(0.6, 0.05, 1.5)),
        traced(0.5 + bump(0.75, 0.1, 2.5) + bump(0.8, 0.02, 1.5)),
        traced(9 * np.sin(45 * S) + bump(0.33, 0.02, 2) + bump(0.67, 0.02, -2)),
    ]
    noises = [(0, 0.3), (0, 0.6), (0, 3), (0, 6), (0, 0), (0, 0), (0, 1), (1.3, 0), (1, 0.5)]
    clean = [np.column_stack([S, y / np.ptp(y)]) for y in graphs] + [
        c / np.ptp(c, axis=0).max() for c in curves
    ]
    dice = np.random.default_rng(0)
    return [
        points + dice.uniform(-0.005, 0.005, points.shape) * noise
        for points, noise in zip(clean, noises, strict=True)
    ]


def cell(error: float, knots: int) -> str:
    return f"{1e3 * error:.3g} / {knots}"


def rms(errors: Array) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def compare(number: int, points: Array) -> None:
    function = number <= 4
    lengths = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    t, values = (S, points[:, 1:]) if function else (lengths / lengths[-1], points)
    ours = [
        batten.fit(points, function=function, method="curvature", readjust=readjust)
        for readjust in (True, False)
    ]
    if function:
        others = [baselines.yoshimoto(t, values, generations) for generations in (20, 50, 100)]
    else:
        others = [
            baselines.li(t, points),
            baselines.park_and_lee(t, points, lambda errors: rms(errors) <= ours[0].rms_error),
        ]
    cells = [cell(result.rms_error, len(result.spline.knots) - 6) for result in ours]
    cells += [cell(rms(baselines.errors_on(knots, t, values)), len(knots) + 2) for knots in others]
    print_row(number, *cells, PUBLISHED[number - 1])


def main() -> None:
    first = ["Set", "Curvature", "No readjustment"]
    for number, points in enumerate(data_sets(), 1):
        if number == 1:
            print_heading([*first, "Yoshimoto, 20 generations", "50", "100", "Published"])
        if number == 5:
            print_heading([*first, "Li", "Park and Lee", "Published"])
        compare(number, points)


if __name__ == "__main__":
    main()
