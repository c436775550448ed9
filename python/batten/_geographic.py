"""Longitudes and latitudes, fitted in metres."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _core
from ._errors import InvalidInput
from ._options import FitOptions
from ._results import FitResult
from ._rows import Points, Rows

if TYPE_CHECKING:
    from typing_extensions import Unpack


def fit_geographic(
    points: Points,
    tol: ArrayLike | None = None,
    *,
    latitude_axis: int | None = 1,
    **options: Unpack[FitOptions],
) -> FitResult:
    """Fits rows of longitude and latitude, in degrees, to `tol` or `rms` in metres on WGS 84.

    A third column is a height in metres. `latitude_axis` is 0 if the latitude comes first; a
    `Dataset` has it. The other options are those of `fit`. The spline and its errors are in the
    coordinates of the points, and `choice` gives the error in metres.
    """
    if latitude_axis is None or latitude_axis not in (0, 1):
        raise InvalidInput(f"latitude_axis is {latitude_axis}; it must be 0 or 1")
    rows = Rows(points)
    keywords = rows.keywords(options, FitOptions, tol)
    return rows.result(FitResult, rows.run(_core.fit_geographic, keywords, latitude_axis))
