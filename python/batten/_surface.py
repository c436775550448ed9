"""Surfaces z = f(x, y)."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_column, as_doubles, as_places
from ._errors import InvalidInput
from ._values import Net


class Surface(Net[_core.Surface]):
    """An immutable tensor-product spline, laid out as `scipy.interpolate.NdBSpline`.

    Each pair is for x and then y, and `control_points[i, j]` is a height.
    """

    __slots__ = ()

    def __init__(
        self,
        knots: tuple[ArrayLike, ArrayLike],
        control_points: ArrayLike,
        degree: tuple[int, int] = (3, 3),
    ) -> None:
        heights = as_doubles(control_points, "control_points")
        x, y = (as_column(values, "knots") for values in knots)
        self._core = _core.Surface(degree, x, y, heights.ravel())
        if heights.ndim > 1 and list(heights.shape) != self._core.controls:
            raise InvalidInput(f"the knots need control_points of shape {self._core.controls}")

    def __call__(self, x: ArrayLike, y: ArrayLike, dx: int = 0, dy: int = 0) -> Array:
        """The heights, or a partial derivative. `x` and `y` broadcast against each other."""
        places = as_places(x=x, y=y)
        return self._core.evaluate(places.reshape(-1, 2), dx, dy).reshape(places.shape[:-1])

    @classmethod
    def from_scipy(cls, spline: Any) -> Surface:
        """From a `scipy.interpolate.NdBSpline` of two variables."""
        if len(spline.t) != 2:
            raise InvalidInput(f"a surface has 2 variables, not {len(spline.t)}")
        return cls(spline.t, spline.c, (int(spline.k[0]), int(spline.k[1])))

    def to_tck(self) -> tuple[Array, Array, Array, int, int]:
        """The `tck` that `scipy.interpolate.bisplev` takes."""
        x, y = self.knots
        return x.copy(), y.copy(), self.control_points.flatten(), *self.degree

    @classmethod
    def from_tck(cls, tck: tuple[ArrayLike, ArrayLike, ArrayLike, int, int]) -> Surface:
        """From the `tck` of `bisplrep`."""
        return cls((tck[0], tck[1]), tck[2], (tck[3], tck[4]))

    def __reduce__(self) -> tuple[Any, ...]:
        return Surface.from_tck, (self.to_tck(),)
