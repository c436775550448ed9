"""The functions that make one spline."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _core
from ._errors import warn
from ._options import CompareOptions, FitOptions, InterpolateOptions
from ._results import FitResult
from ._rows import Points, Rows

if TYPE_CHECKING:
    from typing_extensions import Unpack


def fit(points: Points, tol: ArrayLike | None = None, **options: Unpack[FitOptions]) -> FitResult:
    """Fits a small spline to `points`, which has a row for each point.

    It may also be a DataFrame, a Shapely geometry, an OpenCV contour or a `Trace`. Rows with a
    value that is masked, or missing in pandas, are left out.

    Give at most one goal. With none, the noise is estimated and the knots are chosen to suit it.

    tol
        The largest distance allowed from a point, or one for each point. The result is proved to
        keep it, between the points too.
    controls
        The number of control points, for the least squared error at that size.
    rms
        The largest RMS error allowed.
    reserve
        The share of `tol` to leave as slack for a format that approximates, such as G-code.

    The shape:

    function
        The rows are (x, y) of a function, in any order.
    degree
        1 to 5; by default 3.
    segments
        "spline", or with `tol`: "beziers", tangent cubics; "arcs", lines and arcs; "tangent-arcs";
        or "mixed", lines and arcs with splines between. The last three give the result a `path`.
    closed, period
        By default a curve is closed if its last point repeats its first. A closed function is
        periodic, with the range of x as its period unless `period` is given.
    polyline
        Stay within the tolerance of the segments between the points too.
    corners, corner_rows
        "auto", "none" or the least turn in degrees; and indices of points that are corners anyway.
    parameters, exponent, min_exponent, max_exponent
        An array of parameters to keep, or the name of a spacing to start from: see `interpolate`.

    What is known about the data:

    weights
        A factor on the squared error of each point; 0 leaves it out.
    robust
        Find outliers, leave them out, and list them in `outliers`.
    smoothing
        The weight of the bending energy, or "auto" for the one that suits the noise.
    pins, start_tangent, end_tangent
        Indices of points to pass exactly through, and the directions at the ends.
    monotone, convex, concave, bounds
        For functions: "up" or "down"; True; True; and (low, high), of which either may be None.
    log
        For functions: "x", "y" or "xy" fits the logarithms. Errors in such a y are relative.

    The search:

    method, repair
        "auto", "curvature", "bisect" or "genetic"; False gives a paper's own result.
    effort
        "fast", "default" or "best".
    max_angle, readjust
        For "curvature".
    split, kink_angle
        For "bisect".
    population, generations, pareto_fraction, seed
        For "genetic". Ctrl-C ends that search with its best so far.
    threads, progress
        By default one thread for each core. `progress(share)` may return False to stop.

    Raises InvalidInput or Infeasible, which are both kinds of ValueError. Where a search failed
    and some spline may exist, the Infeasible is a GaveUp.
    """
    rows = Rows(points)
    return rows.result(FitResult, rows.run(_core.fit, rows.keywords(options, FitOptions, tol)))


def interpolate(points: Points, **options: Unpack[InterpolateOptions]) -> FitResult:
    """Passes a spline exactly through `points`, in time linear in their number.

    parameters
        "auto" (the default), "uniform", "chord", "centripetal", "universal", "foley", "dynamic",
        "dynamic-unit-free", or an array.
    exponent, min_exponent, max_exponent
        The power of the chords in "centripetal", and the range of powers in the dynamic spacings.
    virtual_knots, total, beta
        "distance" or "arc"; about how many knots in all; and the weight of the points, which makes
        the curve approximate them.
    function, degree, closed, start_tangent, end_tangent, monotone, log
        As for `fit`.
    """
    rows = Rows(points)
    keywords = rows.keywords(options, InterpolateOptions)
    return rows.result(FitResult, rows.run(_core.interpolate, keywords))


def compare(
    points: Points,
    tol: ArrayLike | None = None,
    *,
    interpolate: bool = False,
    **options: Unpack[CompareOptions],
) -> dict[str, FitResult]:
    """The result of every method of `fit`, or with `interpolate` of every scheme, by name.

    A method that cannot take the options is left out with a warning.
    """
    rows = Rows(points)
    keywords = rows.keywords(options, InterpolateOptions if interpolate else FitOptions, tol)
    results, failures = rows.run(_core.compare, keywords, interpolate)
    for failure in failures:
        warn(failure)
    return {result.name: rows.result(FitResult, result) for result in results}
