"""Curves and functions."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, Time, Times, as_column, as_doubles
from ._errors import InvalidInput
from ._times import Clock, as_parameters
from ._values import Value

Beyond: TypeAlias = Literal["polynomial", "linear", "constant"]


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


class Extremum(NamedTuple):
    """A local minimum or maximum."""

    parameter: float
    value: float
    maximum: bool


class Spline(Value[_core.Spline]):
    """An immutable B-spline, laid out as SciPy's `BSpline(knots, control_points, degree)`.

    Control points of one coordinate make a function y = f(x), whose values and control points are
    scalars. Its curvature, length and closest point are those of its graph. A closed spline reads
    its parameter modulo the period, and an open one extends its end pieces.

    With `log` "x", "y" or "xy", the knots or the control points of a function are natural
    logarithms. It still takes and gives the plain x and y.
    """

    __slots__ = ("_clock",)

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

    def _with_clock(self, clock: Clock) -> Spline:
        """Marks a new spline as fitted to times, which it then takes as seconds."""
        self._clock = clock
        return self

    def _derived(self, core: _core.Spline) -> Spline:
        return self._wrap(core)._with_clock(self._own_clock())

    def _own_clock(self) -> Clock:
        return getattr(self, "_clock", None)

    def _parameters(self, t: Times) -> Array:
        return as_parameters(t, self._own_clock(), self.domain)

    def _limits(self, start: float | Time | None, end: float | Time | None) -> tuple[float, float]:
        first, last = self.domain
        return (
            first if start is None else float(self._parameters(start)),
            last if end is None else float(self._parameters(end)),
        )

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

    def __call__(self, t: Times, derivative: int = 0, beyond: Beyond = "polynomial") -> Array:
        """The values at `t`, or a derivative. A curve adds an axis for the coordinates.

        `beyond` says how an open spline goes on past its ends.
        """
        parameters = self._parameters(t)
        values = self._core.extrapolate(parameters.ravel(), beyond, derivative)
        axis = values.shape[1:] if values.shape[1] > 1 else ()
        return values.reshape(parameters.shape + axis)

    def derivative(self, order: int = 1) -> Spline:
        """The spline of a derivative. One of degree 0 comes as steps of degree 1.

        That of a closed spline is closed; if it jumps at the seam, its `domain` starts and ends
        half a span later.
        """
        return self._derived(self._core.derivative(order))

    def antiderivative(self, order: int = 1) -> Spline:
        """The open spline that starts at 0 and has this derivative. Its degree may not pass 5."""
        return self._derived(self._core.antiderivative(order))

    def integral(self, start: float | Time | None = None, end: float | Time | None = None) -> Any:
        """The integral over the parameter, by default over the `domain`.

        It is a number for a function, and an array for a curve. The limits may be in either order,
        past the ends, or laps apart.
        """
        values = self._core.integral(*self._limits(start, end))
        return values[0] if self.kind == "function" else np.array(values)

    def roots(self, level: float = 0, axis: int | None = None) -> Array:
        """The parameters at which a function, or coordinate `axis` of a curve, is at `level`.

        They are in order, and within the `domain`. A touch counts once, and so does a jump across
        the level. A stretch that stays at the level gives its two ends.
        """
        return np.array(self._core.roots(level, self._axis(axis)), dtype=float)

    def extrema(self, axis: int | None = None) -> list[Extremum]:
        """The local minima and maxima of a function, or of coordinate `axis` of a curve, in order.

        The ends of an open spline count, so the least and the greatest value are among them,
        unless it is constant and has none. A level stretch gives its middle.
        """
        return [Extremum(*found) for found in self._core.extrema(self._axis(axis))]

    def _axis(self, axis: int | None) -> int | None:
        if axis is not None and not 0 <= axis < self._core.dimension:
            raise InvalidInput(f"axis is {axis}; it must be 0 to {self._core.dimension - 1}")
        return axis

    def curvature(self, t: Times) -> Array:
        """In the plane the sign is positive for a left turn. NaN where the curve stands still."""
        parameters = self._parameters(t)
        return self._core.curvature(parameters.ravel()).reshape(parameters.shape)

    def corners(self) -> Array:
        """The parameters at which the tangent may jump."""
        return np.array(self._core.corners(), dtype=float)

    def length(self, start: float | None = None, end: float | None = None) -> float:
        """The arc length between two parameters, by default of the whole."""
        return self._core.length(*self._limits(start, end))

    def even_parameters(self, count: int) -> Array:
        """`count` parameters from start to end, evenly spaced in arc length."""
        return self._core.even_parameters(max(count, 0)).ravel()

    def closest_point(self, point: ArrayLike) -> ClosestPoint:
        """The nearest point of the whole spline, not merely a local minimum."""
        parameter, distance, nearest = self._core.closest_point(as_column(point, "point"))
        return ClosestPoint(parameter, distance, np.array(nearest))

    def insert_knot(self, t: float, times: int = 1) -> Spline:
        """The same shape with `t` added to the knots."""
        return self._derived(self._core.insert_knot(t, times))

    def clamped(self) -> Spline:
        """The same shape with end knots that repeat `degree + 1` times."""
        return self._derived(self._core.clamped())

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

    def _key(self) -> tuple[float, ...]:
        return self.degree, *self.knots

    def __reduce__(self) -> tuple[Any, ...]:
        arrays = self.knots.copy(), self.control_points.copy()
        arguments = *arrays, self.degree, self.closed, self.log
        return Spline, arguments, (None, {"_clock": self._own_clock()})

    def __repr__(self) -> str:
        shape = f"{'closed' if self.closed else 'open'} {self.kind} of degree {self.degree}"
        shape += f" in log {self.log}" if self.log else ""
        return f"<batten.Spline: {shape}, {len(self.control_points)} control points>"
