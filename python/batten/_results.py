"""A spline or a surface, with the report on how it was made."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, Times
from ._errors import InvalidInput
from ._patch import Patch
from ._report import Result
from ._segments import SegmentPath
from ._spline import Beyond, Spline
from ._surface import Surface

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fairness(NamedTuple):
    """How a curve behaves between its points."""

    deviations: Array
    """For each chord, the largest distance from a point of it to its piece of the curve."""
    bending_energy: float
    """The integral of the squared curvature over arc length."""
    inflections: int
    loops: int


class FitResult(Result[_core.FitResult]):
    """What `fit` and `interpolate` return."""

    @cached_property
    def spline(self) -> Spline:
        """The curve or the function. It follows a `path` to a thousandth of the tolerance."""
        return Spline._wrap(self._core.spline)._with_clock(self._clock)

    def __call__(self, t: Times, derivative: int = 0, beyond: Beyond = "polynomial") -> Array:
        """The same as calling `spline`."""
        return self.spline(t, derivative, beyond)

    @cached_property
    def standard_error(self) -> Spline | None:
        """That of a noisy function's value, as a function of x. 1.96 of them make a 95% band.

        Only a fit with no goal, or with `smoothing="auto"`, has one. On a log y it is relative.
        """
        core = self._core.report.standard_error
        return None if core is None else Spline._wrap(core)._with_clock(self._clock)

    @cached_property
    def path(self) -> SegmentPath | None:
        """The exact lines and arcs, if `segments` asked for them."""
        core = self._core.path
        return None if core is None else SegmentPath._wrap(core)

    @property
    def parameters(self) -> Array:
        """Where each point lies on the spline, read-only. NaN for a row that lacked a value."""
        return self._for_each_row(self._core.parameters)

    @property
    def layer(self) -> str:
        """Its layer in a DXF, which may be set. Empty: the default layer."""
        return self._core.layer

    @layer.setter
    def layer(self, layer: str) -> None:
        self._core.layer = layer

    @property
    def colour(self) -> int | None:
        """Its colour in a drawing as 0xRRGGBB, which may be set."""
        return self._core.colour

    @colour.setter
    def colour(self, colour: int | None) -> None:
        if colour is not None and not 0 <= colour <= 0xFFFFFF:
            raise InvalidInput(f"colour is {colour}; it must be 0xRRGGBB")
        self._core.colour = colour

    @property
    def rounded(self) -> NDArray[np.intp]:
        """The indices of the points whose sharp turn was taken for a sparsely sampled round end."""
        return self._indices(self._core.report.rounded)

    @cached_property
    def fairness(self) -> Fairness:
        """Deviations, bending energy, inflections and loops. They are measured on first use."""
        found = self._core.report.fairness
        if found is None:
            if (points := self._fitted_points()) is None:
                raise InvalidInput("fairness needs the points, which this result does not have")
            found = self._core.fairness(points)
        return Fairness(found.deviations, found.bending_energy, found.inflections, found.loops)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the data, the spline, its control polygon and its knots. Needs matplotlib."""
        from ._plotting import plot_spline

        return plot_spline(self.spline, self.points, ax)

    def _repr_svg_(self) -> str | None:
        flat = self._core.spline.dimension <= 2 and not self._core.spline.log
        return self._text("svg", annotate=True) if flat else None


class SurfaceResult(Result[_core.SurfaceResult]):
    """What `fit_surface` returns."""

    @cached_property
    def surface(self) -> Surface:
        """The surface z = f(x, y)."""
        return Surface._wrap(self._core.surface)

    def __call__(self, x: ArrayLike, y: ArrayLike, dx: int = 0, dy: int = 0) -> Array:
        """The same as calling `surface`."""
        return self.surface(x, y, dx, dy)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws a map of the heights with the knot lines. Needs matplotlib."""
        from ._plotting import plot_surface

        return plot_surface(self.surface, ax)


class PatchResult(Result[_core.PatchResult]):
    """What `fit_patch` returns."""

    @cached_property
    def patch(self) -> Patch:
        """The surface S(u, v), with its trims."""
        return Patch._wrap(self._core.patch)

    def __call__(self, u: ArrayLike, v: ArrayLike, du: int = 0, dv: int = 0) -> Array:
        """The same as calling `patch`."""
        return self.patch(u, v, du, dv)

    @property
    def parameters(self) -> Array:
        """Where each input point lies on the patch, as rows (u, v). Read-only."""
        return self._for_each_row(self._core.parameters)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the face and its trims on 3-D axes. Needs matplotlib."""
        from ._plotting import PATCH_SAMPLES, plot_patch

        return plot_patch(self.patch, self._text("obj", samples=PATCH_SAMPLES), ax)
