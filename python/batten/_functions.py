"""Functions y = f(x) from columns, and heights z = f(x, y) from grids."""

from __future__ import annotations

from collections.abc import Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Masked, Times, as_masked, is_pandas, names_of
from ._errors import Infeasible, InvalidInput
from ._options import FitOptions, SurfaceOptions
from ._results import FitResult, SurfaceResult
from ._rows import Points, Rows, as_table
from ._times import Clock, clock_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def fit_function(
    x: Times, y: Sequence[float], tol: ArrayLike | None = None, **options: Unpack[FitOptions]
) -> FitResult: ...
@overload
def fit_function(
    x: Times,
    y: ArrayLike | None = None,
    tol: ArrayLike | None = None,
    **options: Unpack[FitOptions],
) -> Any: ...
def fit_function(
    x: Times,
    y: ArrayLike | None = None,
    tol: ArrayLike | None = None,
    **options: Unpack[FitOptions],
) -> FitResult | list[FitResult]:
    """Fits a function y = f(x). The x may be in any order, and may repeat.

    x
        Numbers, dates or durations. Times are fitted as seconds (see `to_seconds`), and the result
        can be called with them. Without `y`, a pandas Series or DataFrame, whose index is x.
    y
        A value for each x, which gives one result. A column for each of several functions gives a
        list of results, each with its own knots and its own noise.

    Values that are masked, or missing in pandas, are left out. The options are those of `fit`.
    """
    if y is None and is_pandas(x, "Series", "DataFrame"):
        table: Any = x
        x, y = table.index, table
    if y is None:
        raise InvalidInput("y is missing; only a pandas Series or DataFrame has an x of its own")
    places, values = as_masked(x, "x"), as_masked(y, "y")
    if values.ndim == 0:
        raise InvalidInput(f"y is the one number {values}; give a tolerance as tol=")
    if places.ndim != 1 or values.ndim > 2 or len(values) != len(places):
        advice = "; transpose y" if values.shape[1:] == places.shape and values.ndim == 2 else ""
        raise InvalidInput(
            f"x must be flat, and y have a row for each x, not the shapes {places.shape} and "
            f"{values.shape}{advice}"
        )
    columns = values if values.ndim == 2 else values[:, None]
    results = _fit_each(places, columns, names_of(y), clock_of(x), tol, options)
    return results if values.ndim == 2 else results[0]


def fit_columns(
    rows: ArrayLike, tol: ArrayLike | None = None, **options: Unpack[FitOptions]
) -> list[FitResult]:
    """Fits a function to each column of `rows` but the first, which is x: see `fit_function`."""
    table = as_table(rows)
    if table.shape[1] < 2:
        raise InvalidInput("the rows need an x and at least one y")
    return _fit_each(table[:, 0], table[:, 1:], names_of(rows)[1:], clock_of(rows), tol, options)


def _fit_each(
    x: Masked,
    columns: Masked,
    names: list[str],
    clock: Clock,
    tol: ArrayLike | None,
    options: FitOptions,
) -> list[FitResult]:
    options["function"] = True
    results = []
    for index, y in enumerate(columns.T):
        rows = Rows(np.ma.column_stack([x, y]), clock)
        try:
            core = rows.run(_core.fit, rows.keywords(options, FitOptions, tol))
        except (InvalidInput, Infeasible) as error:
            if columns.shape[1] > 1:
                error.args = (f"{names[index] if names else f'function {index + 1}'}: {error}",)
            raise
        core.name = names[index] if names else ""
        results.append(rows.result(FitResult, core))
    return results


def _fit_heights(
    points: Points, tol: ArrayLike | None = None, **options: Unpack[SurfaceOptions]
) -> SurfaceResult:
    """Fits a small surface to rows (x, y, z), gridded or scattered.

    As `fit_surface(x, y, z, tol)` it takes three arrays of one shape, or the two axes of a grid
    and its heights, with `z[i, j]` at `x[i]` and `y[j]`. Masked heights are left out.

    The options are those of `fit` that apply. `controls` is a pair, and `method` is "auto" or
    "genetic". Without `tol` or `rms`, the smoothing is by cross-validation unless it is given.
    """
    rows = Rows(points)
    keywords = rows.keywords(options, SurfaceOptions, tol)
    return rows.result(SurfaceResult, rows.run(_core.fit_surface, keywords))


def _fit_grid(
    x: ArrayLike, y: ArrayLike, z: ArrayLike, tol: ArrayLike | None = None, **options: Any
) -> SurfaceResult:
    xs, ys, heights = as_masked(x, "x"), as_masked(y, "y"), as_masked(z, "z")
    shapes = f"{xs.shape}, {ys.shape} and {heights.shape}"
    if heights.ndim == 2 and xs.ndim == ys.ndim == 1:
        if heights.shape != (len(xs), len(ys)):
            advice = "; transpose z" if heights.shape == (len(ys), len(xs)) else ""
            raise InvalidInput(f"z[i, j] is at x[i] and y[j], but the shapes are {shapes}{advice}")
        xs, ys = xs.repeat(len(ys)), ys[None].repeat(len(xs), axis=0)
    elif not xs.shape == ys.shape == heights.shape:
        raise InvalidInput(f"x, y and z must have one shape or make a grid, not {shapes}")

    def flat(values: Any) -> Any:
        return np.ravel(values) if np.shape(values) == heights.shape else values

    options["weights"] = flat(options.get("weights"))
    table = np.ma.column_stack([xs.ravel(), ys.ravel(), heights.ravel()])
    return _fit_heights(table, flat(tol), **options)


@overload
def fit_surface(
    points: Points, tol: ArrayLike | None = None, **options: Unpack[SurfaceOptions]
) -> SurfaceResult: ...
@overload
def fit_surface(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    tol: ArrayLike | None = None,
    **options: Unpack[SurfaceOptions],
) -> SurfaceResult: ...
@wraps(_fit_heights, assigned=["__doc__"])
def fit_surface(*arguments: Any, **options: Any) -> SurfaceResult:
    # No one signature takes both `tol` and `y` in the second place.
    if len(arguments) >= 3 or "z" in options:
        return _fit_grid(*arguments, **options)
    return _fit_heights(*arguments, **options)
