"""What the immutable values share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic, TypeVar

from . import _core
from ._arrays import Array

if TYPE_CHECKING:
    from typing_extensions import Self

Core = TypeVar("Core", _core.Spline, _core.SegmentPath, _core.Surface, _core.Patch)
NetCore = TypeVar("NetCore", _core.Surface, _core.Patch)


class Value(Generic[Core]):
    """A value of the core, which is equal to another if all of their numbers are."""

    __slots__ = ("_core",)
    _core: Core

    @classmethod
    def _wrap(cls, core: Core) -> Self:
        value = cls.__new__(cls)
        value._core = core
        return value

    def _key(self) -> tuple[float, ...]:
        """Enough of those numbers to tell most values apart."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Value)
            and isinstance(other._core, type(self._core))
            and self._core.equals(other._core)
        )

    def __hash__(self) -> int:
        return hash(self._key())


class Net(Value[NetCore]):
    """A tensor-product spline. Each pair is for its first and then its second variable."""

    __slots__ = ()

    @property
    def degree(self) -> tuple[int, int]:
        """In each direction."""
        first, second = self._core.degree
        return first, second

    @property
    def knots(self) -> tuple[Array, Array]:
        """The two full knot vectors, read-only."""
        return self._core.first_knots, self._core.second_knots

    @property
    def control_points(self) -> Array:
        """The control net, read-only: a height or a point at each `[i, j]`."""
        values = self._core.control_points
        return values.reshape(*self._core.controls, *values.shape[1:])

    @property
    def domain(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The least and the greatest value of each variable."""
        first, second = (
            (float(knots[degree]), float(knots[-1 - degree]))
            for knots, degree in zip(self.knots, self.degree, strict=True)
        )
        return first, second

    def to_scipy(self) -> Any:
        """The whole surface, without any trims, as a `scipy.interpolate.NdBSpline`."""
        from scipy.interpolate import NdBSpline

        first, second = self.knots
        return NdBSpline((first.copy(), second.copy()), self.control_points.copy(), self.degree)

    def _key(self) -> tuple[float, ...]:
        return *self.degree, *self.knots[0], *self.knots[1]

    def __repr__(self) -> str:
        rows, columns = self._core.controls
        size = f"{rows} x {columns} control points of degree {self.degree}"
        return f"<batten.{type(self).__name__}: {size}>"
