"""The noisy functions of Dung and Tjahjowidodo 2017: 201 points, noise of deviation 1, 50 draws."""

import batten
import numpy as np
import shapes
from measuring import print_heading, print_row
from scipy.interpolate import make_smoothing_spline, splev, splrep


def errors_of(function: shapes.Function, seed: int) -> shapes.Array:
    rows = shapes.sampled(function, 201, noise=1, seed=seed)
    x, y = rows.T
    fits = [
        batten.fit(rows, function=True).spline(x),
        splev(x, splrep(x, y, s=len(x))),
        make_smoothing_spline(x, y)(x),
    ]
    return np.asarray(np.sqrt(np.mean((np.array(fits) - function(x)) ** 2, axis=1)))


def main() -> None:
    print_heading(["Mean RMS error", "batten, no option", "splrep, told the noise", "SciPy's GCV"])
    for function in (shapes.logistic_step, shapes.peaks_with_jump, shapes.cusp):
        means = np.mean([errors_of(function, seed) for seed in range(1000, 1050)], axis=0)
        print_row(function.__name__.replace("_", " "), *means)


if __name__ == "__main__":
    main()
