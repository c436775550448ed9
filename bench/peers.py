"""batten beside FITPACK, SISL and OpenCASCADE: size against time, on one thread.

Each peer has its knob searched for its smallest result that is near enough to every point, and is
then timed on the one call that is handed that knob. batten is held to its whole promise.

Then come height surfaces beside FITPACK, the other goals beside a tolerance, and the papers'
methods beside the automatic one.
"""

import argparse
import csv
import sys
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Literal

import batten
import goals
import matplotlib.pyplot as plt
import numpy as np
import shapes
import surfaces
from measuring import Outcome, geometric_mean, least_seconds, print_heading, print_row
from peer_fits import PEERS, Case, Peer
from promise import keeps_promise, nearest_error

EFFORTS: tuple[Literal["fast", "default", "best"], ...] = ("fast", "default", "best")


def at_two_tolerances(
    name: str, points: shapes.Array, function: bool, closed: bool
) -> Iterator[Case]:
    size = np.ptp(points[:, 1]) if function else np.linalg.norm(np.ptp(points, axis=0))
    for share in (1e-2, 2e-3) if function else (1e-3, 1e-4):
        yield Case(name, points, float(f"{share * size:.2g}"), function, closed)


def generated_cases() -> Iterator[Case]:
    dice = np.random.default_rng(0)
    curves = {
        "gear": shapes.gear(),
        "airfoil": shapes.naca(),
        "butterfly": shapes.butterfly(np.arange(629) / 100),
        "path in space": shapes.path(3000, 100, 3),
        "noisy path": shapes.path(1200, 60) + dice.normal(0, 5e-4, (1200, 2)),
        "coast": shapes.polar(1, dice.normal(0, 0.25, 800).cumsum()).cumsum(axis=0),
    }
    for name, points in curves.items():
        yield from at_two_tolerances(name, points, False, np.array_equal(points[0], points[-1]))
    signals = {
        "cusp": shapes.sampled(shapes.cusp, 1000, noise=0.03),
        "chirp": shapes.sampled(lambda x: np.sin(90 * x * x), 2000, noise=5e-4),
        "random walk": shapes.sampled(lambda x: dice.normal(size=len(x)).cumsum(), 1500),
    }
    for name, points in signals.items():
        yield from at_two_tolerances(name, points, True, False)


def cases_in(folder: Path) -> Iterator[Case]:
    if (folder / "cases.tsv").exists():
        for row in csv.DictReader((folder / "cases.tsv").read_text().splitlines(), delimiter="\t"):
            points = batten.read_points(folder / row["file"]).points
            yield Case(
                row["file"],
                points,
                float(row["tol"]),
                row["kind"] == "function",
                row["closed"] == "1",
            )
        return
    for file in sorted(path for path in folder.rglob("*") if path.is_file()):
        try:
            trace = max(batten.read_points(file).traces, key=lambda trace: len(trace.points))
        except batten.InvalidInput as error:
            print(f"skipped {error}", file=sys.stderr)
            continue
        yield from at_two_tolerances(file.name, trace.points, False, bool(trace.closed))


def search_knob(peer: Peer, case: Case, patience: float) -> Outcome | None:
    """Bisects the logarithm of the knob, and keeps the smallest result that passes."""
    low, high = case.tol / 100, case.tol * 4
    passing = []
    end = time.monotonic() + patience
    for _ in range(10):
        knob = float(np.sqrt(low * high))
        tried = peer(case, knob, patience)
        if (
            tried
            and np.isfinite(tried.spline.c).all()
            and nearest_error(case.points, tried.spline) <= case.tol
        ):
            passing.append(Outcome(len(tried.spline.c), tried.seconds))
            low = knob
        else:
            high = knob
        if time.monotonic() > end:
            break
    return min(passing, default=None)


def run_batten(case: Case, effort: Literal["fast", "default", "best"]) -> Outcome | None:
    fit = partial(
        batten.fit,
        case.points,
        case.tol,
        function=case.function,
        closed=case.closed,
        effort=effort,
        threads=1,
    )
    result = fit()
    if not keeps_promise(case.points, result, case.tol):
        return None
    return Outcome(len(result.spline.control_points), least_seconds(fit, 0.05, 2))


def summarise(rows: list[dict[str, Outcome | None]], picture: Path) -> None:
    ax = plt.figure(figsize=(7, 4.5), layout="tight").add_subplot()
    print_heading(["Fitter", "Passed", "Control points / best peer", "Time / one FITPACK call"])
    for name in rows[0]:
        ratios = []
        for row in rows:
            own, fitpack = row[name], row["FITPACK"]
            sizes = [outcome.controls for peer in PEERS if (outcome := row[peer])]
            if own and sizes:
                ratios.append(
                    (
                        own.seconds / fitpack.seconds if fitpack else np.nan,
                        own.controls / min(sizes),
                    )
                )
        times, shares = np.reshape(ratios, (-1, 2)).T
        centre = geometric_mean(times[np.isfinite(times)]), geometric_mean(shares)
        print_row(
            name,
            f"{sum(row[name] is not None for row in rows)} of {len(rows)}",
            centre[1],
            centre[0],
        )
        (dots,) = ax.loglog(times, shares, ".", alpha=0.25)
        ax.plot(
            *centre,
            "o",
            color=dots.get_color(),
            markersize=11,
            markeredgecolor="white",
            label=name,
            zorder=3,
        )
    ax.set(xlabel="time / one FITPACK call", ylabel="control points / best peer")
    ax.legend()
    plt.savefig(picture)


def compare_curves(cases: list[Case], patience: float, picture: Path) -> bool:
    """Returns whether batten kept its promise every time."""
    print_heading(["Case", "Tolerance", *(f"batten {effort}" for effort in EFFORTS), *PEERS])
    rows = []
    for case in cases:
        row = {f"batten {effort}": run_batten(case, effort) for effort in EFFORTS}
        row |= {name: search_knob(peer, case, patience) for name, peer in PEERS.items()}
        print_row(
            case.name,
            case.tol,
            *(f"{o.controls} in {1e3 * o.seconds:.3g} ms" if o else "-" for o in row.values()),
        )
        rows.append(row)
    summarise(rows, picture)
    return all(row[f"batten {effort}"] for row in rows for effort in EFFORTS)


def compare_repairs() -> None:
    t = np.arange(629) / 100
    fit = partial(batten.fit, shapes.butterfly(t), 1e-5, parameters=t)
    automatic = len(fit().spline.control_points)
    print_heading(["The butterfly at 1e-5", "Control points", "Of them from repair", "Over auto"])
    print_row("auto", automatic, 0, 1)
    for result in fit(method="bisect"), fit(method="curvature"):
        controls = len(result.spline.control_points)
        print_row(result.method, controls, result.repair_knots, controls / automatic)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="of point files; by default they are generated"
    )
    parser.add_argument("--picture", type=Path, default=Path("peers.png"))
    parser.add_argument(
        "--patience", type=float, default=5, help="seconds for the search of one knob"
    )
    arguments = parser.parse_args()
    folder, patience = arguments.folder, arguments.patience
    cases = list(cases_in(folder) if folder else generated_cases())
    if not cases:
        parser.error("there are no point files")
    kept = compare_curves(cases, patience, arguments.picture)
    if folder and not (folder / "surfaces.tsv").is_file():
        print(f"{folder} has no surfaces.tsv, so the surfaces are generated", file=sys.stderr)
        folder = None
    surfaces.compare(folder, patience)
    goals.compare()
    compare_repairs()
    return int(not kept)


if __name__ == "__main__":
    sys.exit(main())
