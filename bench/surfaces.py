"""Height surfaces beside FITPACK: size against time, on one thread.

FITPACK has its smoothing factor searched for its smallest result that is near enough to every
point, and is then timed on the one call that is handed that factor: regrid for a full grid, and
surfit for other points.
"""

import argparse
import csv
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

import batten
import numpy as np
import shapes
from measuring import Outcome, geometric_mean, least_seconds, print_heading, print_row
from scipy.interpolate import BivariateSpline, RectBivariateSpline, SmoothBivariateSpline

Effort = Literal["fast", "default", "best"]
EFFORTS: tuple[Effort, ...] = ("fast", "default", "best")


class Case(NamedTuple):
    name: str
    points: shapes.Array
    tol: float
    # The fewest coefficients that a longer search of FITPACK has found, if the table has them.
    known_size: int | None = None


class Ratios(NamedTuple):
    """Geometric means over the cases in which FITPACK passes."""

    size: float
    calls: float
    cases: int


def terrain(x: shapes.Array, y: shapes.Array) -> shapes.Array:
    """Waves in all directions, the shorter the lower."""
    z = np.zeros_like(x)
    for k in range(30):
        frequency = 3 * 1.15**k
        z += np.sin(frequency * (np.cos(k * k) * x + np.sin(k * k) * y) + k) / frequency**1.5
    return z


def scattered(
    height: Callable[[shapes.Array, shapes.Array], shapes.Array], count: int, noise: float
) -> shapes.Array:
    dice = np.random.default_rng(0)
    x, y = dice.random((2, count))
    return np.column_stack([x, y, height(x, y) + dice.normal(0, noise, count)])


def generated_cases() -> Iterator[Case]:
    for name, points in {
        "Franke, grid": shapes.on_grid(shapes.franke, 80, 60),
        "terrain, grid": shapes.on_grid(terrain, 240, 160),
        "Franke, scattered": scattered(shapes.franke, 2000, 3e-4),
        "terrain, scattered": scattered(terrain, 5000, 0),
    }.items():
        for share in (2e-2, 5e-3):
            yield Case(name, points, float(f"{share * np.ptp(points[:, 2]):.2g}"))


def cases_in(folder: Path) -> Iterator[Case]:
    for row in csv.DictReader((folder / "surfaces.tsv").read_text().splitlines(), delimiter="\t"):
        points = batten.read_points(folder / row["file"]).points
        known = row.get("fitpack", "")
        yield Case(row["file"], points, float(row["tol"]), int(known) if known.isdigit() else None)


def fitpack_call(points: shapes.Array, smoothing: float) -> Callable[[], BivariateSpline]:
    x, y = np.unique(points[:, 0]), np.unique(points[:, 1])
    if len(x) * len(y) != len(points):
        return partial(SmoothBivariateSpline, *points.T, s=smoothing)
    heights = points[np.lexsort((points[:, 1], points[:, 0])), 2].reshape(len(x), len(y))
    return partial(RectBivariateSpline, x, y, heights, s=smoothing)


def run_fitpack(case: Case, patience: float) -> Outcome | None:
    """Bisects the logarithm of the RMS error that is asked for."""
    low, high = case.tol / 30, case.tol
    passing: dict[int, Callable[[], BivariateSpline]] = {}
    end = time.monotonic() + patience
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for _ in range(10):
            rms = float(np.sqrt(low * high))
            call = fitpack_call(case.points, len(case.points) * rms**2)
            spline = call()
            if np.abs(spline.ev(*case.points.T[:2]) - case.points[:, 2]).max() <= case.tol:
                passing[len(spline.get_coeffs())] = call
                low = rms
            else:
                high = rms
            if time.monotonic() > end:
                break
        if not passing:
            return None
        size = min(passing)
        return Outcome(min(size, case.known_size or size), least_seconds(passing[size], 0.1, 2))


def run_batten(case: Case, effort: Effort) -> Outcome:
    fit = partial(batten.fit_surface, case.points, case.tol, effort=effort, threads=1)
    surface = fit().surface
    error = np.abs(surface.to_scipy()(case.points[:, :2]) - case.points[:, 2]).max()
    if not error <= case.tol:
        raise AssertionError(f"{case.name} is missed by {error} at a tolerance of {case.tol}")
    return Outcome(surface.control_points.size, least_seconds(fit, 0.1, 2))


def measure(
    cases: Iterable[Case], efforts: tuple[Effort, ...] = EFFORTS, patience: float = 5
) -> dict[Effort, Ratios]:
    """Prints a row for each case, and returns each effort's ratios to FITPACK."""
    print_heading(["Case", "Tolerance", *(f"batten {effort}" for effort in efforts), "FITPACK"])
    pairs: dict[Effort, list[tuple[Outcome, Outcome]]] = {effort: [] for effort in efforts}
    for case in cases:
        own = [run_batten(case, effort) for effort in efforts]
        peer = run_fitpack(case, patience)
        cells = (f"{o.controls} in {1e3 * o.seconds:.3g} ms" if o else "-" for o in [*own, peer])
        print_row(case.name, case.tol, *cells)
        if peer:
            for effort, outcome in zip(efforts, own, strict=True):
                pairs[effort].append((outcome, peer))
    return {
        effort: Ratios(
            geometric_mean(ours.controls / theirs.controls for ours, theirs in both),
            geometric_mean(ours.seconds / theirs.seconds for ours, theirs in both),
            len(both),
        )
        for effort, both in pairs.items()
    }


def compare(folder: Path | None, patience: float) -> None:
    ratios = measure(cases_in(folder) if folder else generated_cases(), patience=patience)
    print_heading(["Effort", "Cases", "Coefficients / FITPACK's", "Time / one FITPACK call"])
    for effort, ratio in ratios.items():
        print_row(effort, ratio.cases, ratio.size, ratio.calls)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        help="with a table surfaces.tsv of file and tol; by default the points are generated",
    )
    parser.add_argument(
        "--patience", type=float, default=5, help="seconds for the search of one factor"
    )
    arguments = parser.parse_args()
    if arguments.folder and not (arguments.folder / "surfaces.tsv").is_file():
        parser.error(f"{arguments.folder} has no surfaces.tsv")
    compare(arguments.folder, arguments.patience)
    return 0


if __name__ == "__main__":
    sys.exit(main())
