"""What the results of curves, surfaces and patches share."""

from __future__ import annotations

import html
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Array
from ._times import Clock

Core = TypeVar("Core", _core.FitResult, _core.SurfaceResult, _core.PatchResult)


class Result(Generic[Core]):
    """The report on how a spline was made, and the data that it was made from."""

    _core: Core
    points: Array | None
    """The data, with NaN in each row that lacked a value. A result from a file has none."""
    _clock: Clock = None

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
        return self._indices(self._core.report.outliers)

    @property
    def choice(self) -> str:
        """What was chosen where the options left it open, in words."""
        return self._core.report.choice

    @property
    def notes(self) -> list[str]:
        """What was found in the data, and what to try next."""
        return self._core.report.notes

    def _kept(self) -> NDArray[np.intp] | None:
        """The indices of the rows that the core saw, unless that is all of them."""
        if self.points is None or not (missing := np.isnan(self.points[:, 0])).any():
            return None
        return np.flatnonzero(~missing)

    def _fitted_points(self) -> Array | None:
        kept = self._kept()
        return self.points if self.points is None or kept is None else self.points[kept]

    def _indices(self, rows: list[int]) -> NDArray[np.intp]:
        kept = self._kept()
        return np.array(rows, dtype=np.intp) if kept is None else kept[rows]

    def _for_each_row(self, values: Array) -> Array:
        if self.points is None or len(values) in (0, len(self.points)):
            return values
        if (kept := self._kept()) is None:
            return values
        spread = np.full((len(self.points), *values.shape[1:]), np.nan)
        spread[kept] = values
        spread.flags.writeable = False
        return spread

    def _text(self, extension: str, **options: object) -> str:
        core: Any = self._core
        splines = [core] if isinstance(core, _core.FitResult) else []
        surfaces = [core] if isinstance(core, _core.SurfaceResult) else []
        patches = [core] if isinstance(core, _core.PatchResult) else []
        path = f"x.{extension}".encode()
        return _core.to_text(splines, surfaces, patches, [self._fitted_points()], path, options)[0]

    def __getstate__(self) -> tuple[str, Array | None, Clock]:
        # The stored format is the one thing that every later release promises to read.
        return self._text("json"), self.points, self._clock

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, self.points, self._clock = (*state, None)[:3]
        contents: Any = _core.parse(text)
        (self._core,) = contents[0] + contents[1] + contents[2]

    def __repr__(self) -> str:
        return "\n  ".join(self._core.describe())

    def _repr_html_(self) -> str:
        page = html.escape(self._text("html"))
        return (
            f'<iframe sandbox="allow-scripts" width="100%" height="640" srcdoc="{page}"></iframe>'
        )
