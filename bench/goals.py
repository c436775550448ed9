"""The time of a fit with no goal, and to an RMS error, beside that of a fit to five deviations."""

import argparse
import time
from collections.abc import Iterator
from functools import partial

import batten
import numpy as np
import shapes
from measuring import print_heading, print_row, rival_seconds

NOISE = 0.01
COUNTS = (2_000, 20_000, 200_000, 1_000_000)


def noisy(count: int, per_bend: int, dimension: int) -> shapes.Array:
    """A path, or in one dimension a signal."""
    path = shapes.path(count, per_bend, max(dimension, 2))
    noise = np.random.default_rng(0).normal(0, NOISE, path.shape)
    if dimension > 1:
        return path + noise
    return np.column_stack([np.arange(count), path[:, 1] + noise[:, 1]])


def cases(most: int) -> Iterator[tuple[str, int, shapes.Array]]:
    for count in (count for count in COUNTS if count <= most):
        for dimension, name in ((1, "function"), (2, "plane curve"), (3, "space curve")):
            yield name, dimension, noisy(count, 100, dimension)


def compare(most: int = COUNTS[-1]) -> None:
    """The RMS error that is asked for is a tenth above that of the noise itself."""
    print_heading(["Noisy data", "Points", "To 5 deviations, ms", "No goal / that", "RMS / that"])
    for name, dimension, points in cases(most):
        fit = partial(batten.fit, points, function=dimension == 1, threads=1)
        within, unaided, to_rms = rival_seconds(
            partial(fit, 5 * NOISE),
            fit,
            partial(fit, rms=1.1 * NOISE * dimension**0.5),
            rounds=max(200_000 // len(points), 2),
            clock=time.process_time,
        )
        print_row(name, f"{len(points):,}", 1e3 * within, unaided / within, to_rms / within)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--most", type=int, default=COUNTS[-1], help="the most points")
    compare(parser.parse_args().most)
