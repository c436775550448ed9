"""A spline or a surface, with the report on how it was made."""

from __future__ import annotations

import html
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Array
from ._errors import InvalidInput
from ._segments import SegmentPath
from ._spline import Spline
from ._surface import Surface

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Core = TypeVar("Core", _core.FitResult, _core.SurfaceResult, _core.PatchResult)


class Fairness(NamedTuple):
    """How a curve behaves between its points."""

    deviations: Array
    """For each chord, the largest distance from a point of it to its piece of the curve."""
    bending_energy: float
    """The integral of the squared curvature over arc length."""
    inflections: int
    loops: int


class Result(Generic[Core]):
    """What fits of curves and of surfaces share."""

    _core: Core
    points: Array | None
    """The data that was fitted. A result that was loaded from a file has none."""

    def __init__(self, core: Core, points: Array | None = None) -> None:
        self._core = core
        self.points = points

    @property
    def name(self) -> str:
        """A label for files and pictures, which may be set."""
        return self._core.name

    @name.setter
    def name(self, name: str) -> None:
        self._core.name = name

    @property
    def method(self) -> str:
        """The method that placed the knots, or the parameterisation of an interpolation."""
        return self._core.report.method

    @property
    def tolerance(self) -> float | None:
        """The tolerance that the result is certified to keep, if any."""
        return self._core.report.tolerance

    @property
    def max_error(self) -> float:
        """The largest distance from a point to its place on the spline, outliers left out."""
        return self._core.report.max_error

    @property
    def rms_error(self) -> float:
        """The weighted root mean square of those distances."""
        return self._core.report.rms_error

    @property
    def slack(self) -> float | None:
        """How far the result may be moved with the promise kept. A format spends no more."""
        return self._core.report.slack

    @property
    def stray(self) -> float | None:
        """How far a curve without a tolerance strays, if beyond twice its largest error."""
        return self._core.report.stray

    @property
    def seconds(self) -> float:
        """The time that fitting took."""
        return self._core.report.seconds

    @property
    def noise(self) -> float | None:
        """The standard deviation of the noise in each coordinate, if it was estimated."""
        return self._core.report.noise

    @property
    def smoothing(self) -> float | None:
        """The weight of the bending energy that was given or chosen."""
        return self._core.report.smoothing

    @property
    def repair_knots(self) -> int | None:
        """The knots that were added to those of a paper's method to keep the tolerance."""
        return self._core.report.repair_knots

    @property
    def outliers(self) -> NDArray[np.intp]:
        """The indices of the points that a robust fit left out."""
        return np.array(self._core.report.outliers, dtype=np.intp)

    @property
    def choice(self) -> str:
        """What was chosen where the options left it open, in words."""
        return self._core.report.choice

    @property
    def notes(self) -> list[str]:
        """What was found in the data, and what to try next."""
        return self._core.report.notes

    def _text(self, extension: str, **options: object) -> str:
        core: Any = self._core
        splines = [core] if isinstance(core, _core.FitResult) else []
        surfaces = [core] if isinstance(core, _core.SurfaceResult) else []
        patches = [core] if isinstance(core, _core.PatchResult) else []
        path = f"x.{extension}".encode()
        return _core.to_text(splines, surfaces, patches, [self.points], path, options)[0]

    def __getstate__(self) -> tuple[str, Array | None]:
        # The stored format is the one thing that every later release promises to read.
        return self._text("json"), self.points

    def __setstate__(self, state: tuple[str, Any]) -> None:
        text, self.points = state
        contents: Any = _core.parse(text)
        (self._core,) = contents[0] + contents[1] + contents[2]

    def __repr__(self) -> str:
        return "\n  ".join(self._core.describe())

    def _repr_html_(self) -> str:
        page = html.escape(self._text("html"))
        return (
            f'<iframe sandbox="allow-scripts" width="100%" height="640" srcdoc="{page}"></iframe>'
        )


class FitResult(Result[_core.FitResult]):
    """What `fit` and `interpolate` return."""

    @cached_property
    def spline(self) -> Spline:
        """The curve or the function. It follows a `path` to a thousandth of the tolerance."""
        return Spline._wrap(self._core.spline)

    @cached_property
    def standard_error(self) -> Spline | None:
        """That of a noisy function's value, as a function of x. 1.96 of them make a 95% band.

        Only a fit with no goal, or with `smoothing="auto"`, has one. On a log y it is relative.
        """
        core = self._core.report.standard_error
        return None if core is None else Spline._wrap(core)

    @cached_property
    def path(self) -> SegmentPath | None:
        """The exact lines and arcs, if `segments` asked for them."""
        core = self._core.path
        return None if core is None else SegmentPath(core)

    @property
    def parameters(self) -> Array:
        """Where each point lies on the spline, read-only."""
        return self._core.parameters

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
        return np.array(self._core.report.rounded, dtype=np.intp)

    @cached_property
    def fairness(self) -> Fairness:
        """Deviations, bending energy, inflections and loops. They are measured on first use."""
        found = self._core.report.fairness
        if found is None:
            if self.points is None:
                raise InvalidInput("fairness needs the points, which this result does not have")
            found = self._core.fairness(self.points)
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

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws a map of the heights with the knot lines. Needs matplotlib."""
        from ._plotting import plot_surface

        return plot_surface(self.surface, ax)
