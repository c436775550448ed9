"""The noisy functions of Dung and Tjahjowidodo 2017, and a smooth one under kinds of noise."""

from collections.abc import Callable

import batten
import numpy as np
import shapes
from measuring import print_heading, print_row
from scipy.interpolate import make_smoothing_spline, splev, splrep
from scipy.signal import lfilter

X = np.linspace(0, 1, 500)
WAVE = np.sin(7 * X) + 0.5 * np.cos(12 * X)

# Each makes the errors of the 500 rows.
Noise = Callable[[np.random.Generator], shapes.Array]
KINDS: dict[str, Noise] = {
    "Independent": lambda dice: dice.normal(0, 0.1, 500),
    "Correlated by 0.7": lambda dice: lfilter([0.0714], [1, -0.7], dice.normal(size=500)),
    "Counts": lambda dice: dice.poisson(50 * (WAVE + 1.6)) / 50 - 1.6 - WAVE,
    "Rounded to 0.2": lambda dice: 0.2 * np.round(WAVE / 0.2 + dice.normal(0, 0.05, 500)) - WAVE,
}


def errors_of(function: shapes.Function, seed: int) -> shapes.Array:
    rows = shapes.sampled(function, 201, noise=1, seed=seed)
    x, y = rows.T
    fits = [
        batten.fit(rows, function=True).spline(x),
        splev(x, splrep(x, y, s=len(x))),
        make_smoothing_spline(x, y)(x),
    ]
    return np.asarray(np.sqrt(np.mean((np.array(fits) - function(x)) ** 2, axis=1)))


def figures_of(noise: Noise, seed: int) -> list[float]:
    y = WAVE + noise(np.random.default_rng(seed))
    result = batten.fit(np.column_stack([X, y]), function=True)
    assert result.standard_error is not None
    miss = result.spline(X) - WAVE
    return [
        np.sqrt(np.mean(miss**2)),
        np.sqrt(np.mean((make_smoothing_spline(X, y)(X) - WAVE) ** 2)),
        len(result.spline.corners()),
        np.mean(np.abs(miss) < 1.96 * result.standard_error(X)),
    ]


def main() -> None:
    print_heading(["Mean RMS error", "batten, no option", "splrep, told the noise", "SciPy's GCV"])
    for function in (shapes.logistic_step, shapes.peaks_with_jump, shapes.cusp):
        means = np.mean([errors_of(function, seed) for seed in range(1000, 1050)], axis=0)
        print_row(function.__name__.replace("_", " "), *means)
    print_heading(
        ["Noise", "batten's RMS error", "SciPy's GCV", "False corners", "Within the band"]
    )
    for name, noise in KINDS.items():
        print_row(name, *np.mean([figures_of(noise, seed) for seed in range(1000, 1030)], axis=0))


if __name__ == "__main__":
    main()
