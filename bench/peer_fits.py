"""The other fitters, each as a function of its one knob."""

import subprocess
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from measuring import BUILD, least_seconds
from scipy.interpolate import BSpline, splprep, splrep
from shapes import Array


@dataclass
class Case:
    name: str
    points: Array
    tol: float
    function: bool = False
    closed: bool = False

    @cached_property
    def nodes(self) -> tuple[Array, Array]:
        """Parameters and values without repeats, which the peers refuse."""
        if self.function:
            x, first = np.unique(self.points[:, 0], return_index=True)
            return x, self.points[first, 1:]
        path = np.vstack([self.points, self.points[0]]) if self.closed else self.points
        lengths = np.r_[0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum()]
        t, first = np.unique(lengths / lengths[-1], return_index=True)
        return t, path[first]


class Attempt(NamedTuple):
    spline: BSpline
    seconds: float


# A peer gets a case, its knob, and the seconds after which it may be cut off.
Peer = Callable[[Case, float, float], Attempt | None]


def fitpack_call(case: Case, knob: float) -> BSpline:
    """The knob is the RMS error that FITPACK aims at."""
    t, values = case.nodes
    smoothing = len(t) * knob**2
    if case.function:
        knots, heights, _ = splrep(t, values[:, 0], s=smoothing)
        return BSpline.construct_fast(knots, heights[:-4], 3)
    (knots, columns, _), _ = splprep(values.T, u=t, s=smoothing, per=case.closed)
    return BSpline.construct_fast(knots, np.transpose(columns), 3)


def fitpack(case: Case, knob: float, _patience: float) -> Attempt | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return Attempt(
                fitpack_call(case, knob), least_seconds(partial(fitpack_call, case, knob), 0.02)
            )
        except (ValueError, TypeError):
            return None


def native(name: str, case: Case, knob: float, patience: float) -> Attempt | None:
    """A fitter of peers.cpp, whose knob is a tolerance."""
    t, values = case.nodes
    dimension = values.shape[1]
    words = [str(BUILD / "bench/bench_peers"), name, str(dimension), str(knob)]
    try:
        done = subprocess.run(
            words,
            input=t.tobytes() + values.tobytes(),
            capture_output=True,
            timeout=patience,
            check=True,
        )
    except subprocess.SubprocessError:
        return None
    numbers = np.frombuffer(done.stdout).copy()
    size = (len(numbers) - 5) // (dimension + 1)
    controls = numbers[size + 5 :] if case.function else numbers[size + 5 :].reshape(size, -1)
    return Attempt(BSpline.construct_fast(numbers[1 : size + 5], controls, 3), float(numbers[0]))


PEERS: dict[str, Peer] = {
    "FITPACK": fitpack,
    "SISL": partial(native, "sisl"),
    "OpenCASCADE": partial(native, "occt"),
}
