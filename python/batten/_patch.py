"""Free-form surfaces S(u, v) in space."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_column, as_doubles, as_places
from ._errors import InvalidInput
from ._spline import Spline
from ._values import Net


class PatchCurvature(NamedTuple):
    """The principal curvatures, positive where the surface bends towards its normal."""

    least: Array
    greatest: Array

    @property
    def mean(self) -> Array:
        """Half of their sum."""
        return (self.least + self.greatest) / 2

    @property
    def gaussian(self) -> Array:
        """Their product."""
        return self.least * self.greatest


class ClosestOnPatch(NamedTuple):
    """For each point that was asked about, the nearest point of the face."""

    parameters: Array
    distance: Array
    point: Array


class Patch(Net[_core.Patch]):
    """An immutable B-spline surface in space, laid out as `scipy.interpolate.NdBSpline`.

    Each pair is for u and then v, and `control_points[i, j]` is a point. A closed direction has
    wrapped control points, and reads its parameter modulo the period.
    """

    __slots__ = ()

    def __init__(
        self,
        knots: tuple[ArrayLike, ArrayLike],
        control_points: ArrayLike,
        degree: tuple[int, int] = (3, 3),
        closed: tuple[bool, bool] = (False, False),
        trims: Sequence[Spline] = (),
    ) -> None:
        net = as_doubles(control_points, "control_points")
        if net.ndim != 3 or net.shape[2] != 3:
            raise InvalidInput(f"control_points must have the shape (nu, nv, 3), not {net.shape}")
        u, v = (as_column(values, "knots") for values in knots)
        self._core = _core.Patch(degree, u, v, net.reshape(-1, 3), closed, [t._core for t in trims])
        if list(net.shape[:2]) != self._core.controls:
            raise InvalidInput(f"the knots need a net of {self._core.controls} control points")

    @property
    def closed(self) -> tuple[bool, bool]:
        """A fitted tube is closed in u."""
        u, v = self._core.closed
        return u, v

    @property
    def trims(self) -> list[Spline]:
        """The outline of the face and then its holes, in (u, v). Empty if it is not trimmed."""
        return [Spline._wrap(trim) for trim in self._core.trims()]

    def __call__(self, u: ArrayLike, v: ArrayLike, du: int = 0, dv: int = 0) -> Array:
        """The points, or a partial derivative. `u` and `v` broadcast against each other."""
        places = as_places(u=u, v=v)
        return self._core.evaluate(places.reshape(-1, 2), du, dv).reshape(*places.shape[:-1], 3)

    def _shape(self, u: ArrayLike, v: ArrayLike) -> Array:
        places = as_places(u=u, v=v)
        return self._core.shape(places.reshape(-1, 2)).reshape(*places.shape[:-1], 5)

    def normal(self, u: ArrayLike, v: ArrayLike) -> Array:
        """The unit vectors along the cross product of the derivatives in u and v."""
        return self._shape(u, v)[..., :3]

    def curvature(self, u: ArrayLike, v: ArrayLike) -> PatchCurvature:
        """The least and the greatest curvature."""
        shape = self._shape(u, v)
        return PatchCurvature(shape[..., 3][()], shape[..., 4][()])

    def closest_point(self, points: ArrayLike) -> ClosestOnPatch:
        """The nearest point of the face, within its trims, to one point or to each of many."""
        asked = as_doubles(points, "points")
        if asked.shape[-1:] != (3,):
            raise InvalidInput(f"each point needs 3 coordinates; the shape is {asked.shape}")
        found = self._core.closest(asked.reshape(-1, 3)).reshape(asked.shape)
        return ClosestOnPatch(found[..., :2], found[..., 2][()], self(found[..., 0], found[..., 1]))

    def clamped(self) -> Patch:
        """The same shape with end knots that repeat `degree + 1` times."""
        return self._wrap(self._core.clamped())

    def __reduce__(self) -> tuple[Any, ...]:
        return Patch, (self.knots, self.control_points, self.degree, self.closed, self.trims)
