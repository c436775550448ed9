"""The front of error against size."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from . import _core
from ._options import FitOptions, SurfaceOptions
from ._results import FitResult, SurfaceResult
from ._rows import Points, Rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from typing_extensions import Unpack


class FrontPoint(NamedTuple):
    """One size with its errors. The relative ones are E_c and E_l of González et al. 2018."""

    controls: int
    max_error: float
    rms_error: float
    relative_max: float
    relative_rms: float


@dataclass(frozen=True)
class Tradeoff:
    """A Pareto front, from small to large, with the fit for each of its points."""

    front: list[FrontPoint]
    fits: list[FitResult | SurfaceResult]
    knee: int
    """The index after which more control points buy the least."""
    error: Literal["max", "rms"]
    note: str = ""
    """Why the front ends before the limit on its size, if a fit was refused there."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the front as CSV or JSON, or as a plot in SVG or HTML."""
        _core.write_file(os.fsencode(path), self._text(os.fsencode(path)))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws error against size, with the knee marked. Needs matplotlib."""
        from ._plotting import plot_front

        errors = [p.max_error if self.error == "max" else p.rms_error for p in self.front]
        return plot_front([point.controls for point in self.front], errors, self.knee, ax)

    def _text(self, path: bytes) -> str:
        front = [_core.FrontPoint(*point) for point in self.front]
        return _core.front_text(front, self.knee, self.error, path)

    def _repr_svg_(self) -> str:
        return self._text(b"front.svg")


def tradeoff(
    points: Points,
    *,
    surface: bool = False,
    error: Literal["max", "rms"] = "max",
    max_controls: int | None = None,
    **options: Unpack[FitOptions],
) -> Tradeoff:
    """Fits `points` at many sizes up to `max_controls`, and keeps the Pareto front.

    The options are those of `fit`, or with `surface` of `fit_surface`, without a goal. `method` is
    "auto" or "genetic".
    """
    rows = Rows(points)
    keywords = rows.keywords(options, SurfaceOptions if surface else FitOptions)
    keywords |= {"error": error, "max_controls": max_controls}
    front, knee, splines, surfaces, note = rows.run(_core.tradeoff, keywords, surface)
    return Tradeoff(
        [
            FrontPoint(p.controls, p.max_error, p.rms_error, p.relative_max, p.relative_rms)
            for p in front
        ],
        [
            *(rows.result(FitResult, fit) for fit in splines),
            *(rows.result(SurfaceResult, fit) for fit in surfaces),
        ],
        knee,
        error,
        note,
    )
