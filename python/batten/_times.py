"""Dates and durations as the x of a function."""

from datetime import date, timedelta
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, Times, as_doubles, as_masked, is_pandas
from ._errors import warn

Clock: TypeAlias = Literal["dates", "durations"] | None


def clock_of(values: Any) -> Clock:
    """The kind of time that a column holds, or the first column of a table."""
    if is_pandas(values, "DataFrame"):
        values = values.iloc[:, 0]
    if is_pandas(values, "Series"):
        values = values.array
    first = np.asarray(values[:1] if np.ndim(values) else values)
    if first.dtype.names:
        first = first[first.dtype.names[0]]
    value = first.flat[0] if first.size else None
    if isinstance(value, date | np.datetime64) or is_pandas(value, "Period"):
        return "dates"
    return "durations" if isinstance(value, timedelta | np.timedelta64) else None


def to_seconds(times: Times) -> Array:
    """Dates as seconds since 1970 in UTC, and durations as seconds: the x that is fitted.

    They may be NumPy's, pandas's or Python's. A date without a time zone is taken for UTC, and a
    missing one gives NaN. Numbers stay as they are.
    """
    return np.asarray(as_masked(times, "times").filled(np.nan))


def to_dates(seconds: ArrayLike) -> NDArray[np.datetime64]:
    """The reverse of `to_seconds` for dates, to the microsecond and in UTC."""
    microseconds = np.asarray(np.rint(as_doubles(seconds, "seconds") * 1e6))
    return microseconds.astype("datetime64[us]")


def as_parameters(t: Times, clock: Clock, domain: tuple[float, float]) -> Array:
    """Times become seconds. A spline with no clock may be in the unit of NumPy's times instead."""
    first = t[0] if isinstance(t, list | tuple) and t else t
    if getattr(getattr(first, "dtype", None), "kind", "f") not in "mM":
        return as_doubles(t, "t")
    seconds = to_seconds(t)
    if clock or np.array_equal(seconds, counts := as_doubles(t, "t")):
        return seconds
    if _any_within(seconds, *domain) and not _any_within(counts, *domain):
        return seconds
    warn("these times are read as counts of their unit; for seconds, pass batten.to_seconds(t)")
    return counts


def _any_within(values: Array, start: float, end: float) -> bool:
    return bool(np.any((start <= values) & (values <= end)))
