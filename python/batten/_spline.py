"""Curves and functions."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, as_column, as_doubles
from ._errors import InvalidInput


class ClosestPoint(NamedTuple):
    """The point of a spline that is nearest to another."""

    parameter: float
    distance: float
    point: Array


class BezierPiece(NamedTuple):
    """One polynomial piece, on the parameters from `start` to `end`."""

    start: float
    end: float
    control_points: Array


class Spline:
    """An immutable B-spline, laid out as SciPy's `BSpline(knots, control_points, degree)`.

    Control points of one coordinate make a function y = f(x), whose values and control points are
    scalars. Its curvature, length and closest point are those of its graph. A closed spline reads
    its parameter modulo the period, and an open one extends its end pieces.

    With `log` "x", "y" or "xy", the knots or the control points of a function are natural
    logarithms. It still takes and gives the plain x and y.
    """

    __slots__ = ("_core",)

    def __init__(
        self,
        knots: ArrayLike,
        control_points: ArrayLike,
        degree: int = 3,
        closed: bool = False,
        log: str | None = None,
    ) -> None:
        controls = as_doubles(control_points, "control_points")
        if controls.ndim not in (1, 2) or controls.size == 0:
            raise InvalidInput(f"control_points cannot have the shape {controls.shape}")
        rows = controls.reshape(len(controls), -1)
        self._core = _core.Spline(degree, as_column(knots, "knots"), rows, bool(closed))
        if log is not None:
            self._core = self._core.on_axes(log)

    @classmethod
    def _wrap(cls, core: _core.Spline) -> Spline:
        spline = cls.__new__(cls)
        spline._core = core
        return spline

    @property
    def kind(self) -> Literal["curve", "function"]:
        """Whether the values are points or scalars."""
        return "function" if self._core.dimension == 1 else "curve"

    @property
    def degree(self) -> int:
        """1 to 5."""
        return self._core.degree

    @property
    def closed(self) -> bool:
        """Whether the spline is a loop or a periodic function."""
        return self._core.closed

    @property
    def log(self) -> str | None:
        """The axes that are logarithmic: "x", "y", "xy" or None."""
        return self._core.log or None

    @property
    def knots(self) -> Array:
        """The full knot vector, read-only."""
        return self._core.knots

    @property
    def control_points(self) -> Array:
        """A row for each control point, or for a function a number. Read-only."""
        points = self._core.control_points
        return points[:, 0] if self._core.dimension == 1 else points

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last parameter."""
        return self._core.start, self._core.end

    def __call__(
        self,
        t: ArrayLike,
        derivative: int = 0,
        beyond: Literal["polynomial", "linear", "constant"] = "polynomial",
    ) -> Array:
        """The values at `t`, or a derivative. A curve adds an axis for the coordinates.

        `beyond` says how an open spline goes on past its ends.
        """
        parameters = as_doubles(t, "t")
        values = self._core.extrapolate(parameters.ravel(), beyond, derivative)
        axis = values.shape[1:] if values.shape[1] > 1 else ()
        return values.reshape(parameters.shape + axis)

    def curvature(self, t: ArrayLike) -> Array:
        """In the plane the sign is positive for a left turn. NaN where the curve stands still."""
        parameters = as_doubles(t, "t")
        return self._core.curvature(parameters.ravel()).reshape(parameters.shape)

    def corners(self) -> Array:
        """The parameters at which the tangent may jump."""
        return np.array(self._core.corners(), dtype=float)

    def length(self, start: float | None = None, end: float | None = None) -> float:
        """The arc length between two parameters, by default of the whole."""
        first, last = self.domain
        return self._core.length(first if start is None else start, last if end is None else end)

    def even_parameters(self, count: int) -> Array:
        """`count` parameters from start to end, evenly spaced in arc length."""
        return self._core.even_parameters(max(count, 0)).ravel()

    def closest_point(self, point: ArrayLike) -> ClosestPoint:
        """The nearest point of the whole spline, not merely a local minimum."""
        parameter, distance, nearest = self._core.closest_point(as_column(point, "point"))
        return ClosestPoint(parameter, distance, np.array(nearest))

    def insert_knot(self, t: float, times: int = 1) -> Spline:
        """The same shape with `t` added to the knots."""
        return self._wrap(self._core.insert_knot(t, times))

    def clamped(self) -> Spline:
        """The same shape with end knots that repeat `degree + 1` times."""
        return self._wrap(self._core.clamped())

    def bezier_pieces(self) -> list[BezierPiece]:
        """The polynomial pieces, in order."""
        return [BezierPiece(*piece) for piece in self._core.bezier_pieces()]

    def distinct_knots(self) -> tuple[Array, NDArray[np.intp]]:
        """The knots without repeats, and the multiplicity of each, as CAD kernels take them.

        Call it on `clamped()` for a kernel that wants a loop with equal end points.
        """
        return np.unique(self.knots, return_counts=True)

    def to_scipy(self) -> Any:
        """The same spline as a `scipy.interpolate.BSpline`."""
        from scipy.interpolate import BSpline

        self._require_plain_axes()
        extrapolate = "periodic" if self.closed else True
        return BSpline(self.knots.copy(), self.control_points.copy(), self.degree, extrapolate)

    @classmethod
    def from_scipy(cls, spline: Any) -> Spline:
        """From a `scipy.interpolate.BSpline`. It is closed if that extrapolates periodically."""
        count = len(spline.t) - spline.k - 1
        return cls(spline.t, spline.c[:count], spline.k, spline.extrapolate == "periodic")

    def to_tck(self) -> tuple[Array, Array | list[Array], int]:
        """The `tck` that `scipy.interpolate.splev` takes."""
        self._require_plain_axes()
        columns = self._core.control_points.T.copy()
        if self.kind == "curve":
            return self.knots.copy(), list(columns), self.degree
        return self.knots.copy(), np.pad(columns[0], (0, self.degree + 1)), self.degree

    @classmethod
    def from_tck(cls, tck: tuple[ArrayLike, ArrayLike, int], closed: bool = False) -> Spline:
        """From the `tck` of `splrep` or `splprep`. Pass `closed=True` for one made with `per=1`."""
        knots, coefficients, degree = tck
        count = len(as_column(knots, "knots")) - degree - 1
        return cls(knots, as_doubles(coefficients, "coefficients").T[:count], degree, closed)

    def _require_plain_axes(self) -> None:
        if self.log:
            raise InvalidInput(
                "SciPy has no log axes; Spline(knots, control_points, degree) is the plain spline "
                "of the logarithms"
            )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spline) and self._core.equals(other._core)

    def __hash__(self) -> int:
        return hash((self.degree, *self.knots))

    def __reduce__(self) -> tuple[Any, ...]:
        arrays = self.knots.copy(), self.control_points.copy()
        return Spline, (*arrays, self.degree, self.closed, self.log)

    def __repr__(self) -> str:
        shape = f"{'closed' if self.closed else 'open'} {self.kind} of degree {self.degree}"
        shape += f" in log {self.log}" if self.log else ""
        return f"<batten.Spline: {shape}, {len(self.control_points)} control points>"
