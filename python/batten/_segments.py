"""Paths of exact lines and arcs."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array, as_column, as_doubles
from ._errors import InvalidInput
from ._spline import Spline
from ._values import Value


class LineSegment(NamedTuple):
    """A straight segment of a path."""

    start: Array
    end: Array


class ArcSegment(NamedTuple):
    """An arc, or a helix if its end is not in the plane of its start."""

    start: Array
    end: Array
    centre: Array
    """In the plane of the start."""
    sweep: float
    """In radians, from the first axis of the plane towards the second."""
    plane: Literal["xy", "zx", "yz"]

    @property
    def radius(self) -> float:
        """The distance from the centre to the start."""
        return float(np.linalg.norm(self.start - self.centre))


Segment = LineSegment | ArcSegment | Spline


class SegmentPath(Value[_core.SegmentPath]):
    """An immutable chain of lines, arcs and cubic splines, as `fit` makes with `segments=`.

    Segment i covers the parameters from i to i + 1. A closed path reads its parameter modulo the
    number of segments.
    """

    def __init__(self, segments: Iterable[Segment], closed: bool = False) -> None:
        """Each segment must start exactly where the one before it ends."""
        given = list(segments)
        if not given:
            raise InvalidInput("a path needs a segment")
        first = given[0]
        start = first.control_points[0] if isinstance(first, Spline) else first.start
        start = as_column(start, "the start")
        fields = [_fields_of(segment, len(start)) for segment in given]
        self._core = _core.SegmentPath(start, fields, bool(closed))
        for number, (own, joined) in enumerate(zip(given, self.segments, strict=True), 1):
            if isinstance(own, Spline) or isinstance(joined, Spline):
                continue
            if not np.array_equal(own.start, joined.start):
                raise InvalidInput(f"segment {number} does not start where the one before it ends")

    @property
    def closed(self) -> bool:
        """Whether the path is a loop."""
        return self._core.closed

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        """In order. A spline runs from 0 to 1."""
        return tuple(self._segment(index) for index in range(len(self)))

    def _segment(self, index: int) -> Segment:
        fields = self._core.segment(index)
        if isinstance(fields, _core.Spline):
            return Spline._wrap(fields)
        start, end, *rest = fields
        if not rest:
            return LineSegment(np.array(start), np.array(end))
        return ArcSegment(np.array(start), np.array(end), np.array(rest[0]), *rest[1:])

    def __len__(self) -> int:
        return self._core.size

    def __call__(self, t: ArrayLike, derivative: int = 0) -> Array:
        """The points at `t`, or a derivative, with an axis added for the coordinates."""
        parameters = as_doubles(t, "t")
        values = self._core.evaluate(parameters.ravel(), derivative)
        return values.reshape((*parameters.shape, self._core.dimension))

    def curvature(self, t: ArrayLike) -> Array:
        """In the plane the sign is positive for a left turn."""
        parameters = as_doubles(t, "t")
        return self._core.curvature(parameters.ravel()).reshape(parameters.shape)

    def corners(self) -> Array:
        """The parameters of the joints at which the tangent jumps."""
        return np.array(self._core.corners(), dtype=float)

    def length(self) -> float:
        """The arc length."""
        return self._core.length()

    def to_spline(self, precision: float) -> Spline:
        """A cubic that is within `precision` of the path at every parameter."""
        return Spline._wrap(self._core.to_spline(precision))

    def _key(self) -> tuple[float, ...]:
        return len(self), self.length()

    def __reduce__(self) -> tuple[Any, ...]:
        return SegmentPath, (self.segments, self.closed)

    def __repr__(self) -> str:
        return f"<batten.SegmentPath: {'closed' if self.closed else 'open'}, {len(self)} segments>"


def _fields_of(segment: Segment, dimension: int) -> _core.Spline | tuple[Any, ...]:
    if isinstance(segment, Spline):
        return segment._core
    places = [as_column(place, "the places of a segment") for place in segment[:3]]
    if any(len(place) != dimension for place in places):
        raise InvalidInput(f"the path starts with {dimension} coordinates, and must keep to them")
    if isinstance(segment, ArcSegment):
        return *places, float(segment.sweep), str(segment.plane)
    return tuple(places)
