"""The other fitters, each as a function of its one knob."""

import ctypes
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from measuring import BUILD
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


Peer = Callable[[Case, float], BSpline | None]


def fitpack(case: Case, knob: float) -> BSpline | None:
    """The knob is the RMS error that FITPACK aims at."""
    t, values = case.nodes
    smoothing = len(t) * knob**2
    with warnings.catch_warnings(action="ignore"):
        if case.function:
            knots, heights, _ = splrep(t, values[:, 0], s=smoothing)
            return BSpline.construct_fast(knots, heights[:-4], 3)
        (knots, columns, _), _ = splprep(values.T, u=t, s=smoothing, per=case.closed, quiet=2)
    return BSpline.construct_fast(knots, np.transpose(columns), 3)


def native(name: str, most_points: int) -> Peer:
    """A fitter of peers.cpp, whose knob is a tolerance. It is not tried on more than `most_points`."""
    call = getattr(ctypes.CDLL(str(BUILD / "bench/libbench_peers.so")), name)

    def fit(case: Case, knob: float) -> BSpline | None:
        t, values = (np.ascontiguousarray(array) for array in case.nodes)
        count, dimension = values.shape
        if count > most_points or dimension > 3:
            return None
        most = 4 * count + 8
        knots, controls = np.empty(most), np.empty((most, dimension))
        size = call(values.ctypes, t.ctypes, count, dimension, ctypes.c_double(knob), most, knots.ctypes, controls.ctypes)
        kept = controls[:size, 0] if case.function else controls[:size]
        return BSpline.construct_fast(knots[: size + 4], kept, 3) if size else None

    return fit


def all_peers() -> dict[str, Peer]:
    return {"FITPACK": fitpack, "SISL": native("sisl_fit", 50_000), "OpenCASCADE": native("occt_fit", 1500)}
