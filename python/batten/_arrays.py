"""From whatever the user has to the contiguous doubles that the core takes.

pandas is never imported here: whoever holds one of its objects has imported it already.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta, timezone
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInput

Array: TypeAlias = NDArray[np.float64]
Masked: TypeAlias = "np.ma.MaskedArray[Any, np.dtype[np.float64]]"
Time: TypeAlias = date | timedelta | np.datetime64 | np.timedelta64
Times: TypeAlias = "ArrayLike | Time | list[Any]"


def is_pandas(values: object, *classes: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(values, tuple(getattr(pandas, c) for c in classes))


def names_of(table: Any) -> list[str]:
    """Those of its columns, if it has any."""
    if is_pandas(table, "Series"):
        return [] if table.name is None else [str(table.name)]
    if is_pandas(table, "DataFrame"):
        return [str(name) for name in table.columns]
    return list(getattr(getattr(table, "dtype", None), "names", None) or ())


def as_masked(values: Any, name: str) -> Masked:
    """Doubles, with times as seconds. What NumPy or pandas marks as missing is masked."""
    if is_pandas(values, "DataFrame") and values.shape[1]:
        return _stack([as_masked(column, name) for _, column in values.items()])
    with _explained(name):
        if is_pandas(values, "Series", "Index"):
            # Dates with a time zone would come as objects, which are slow.
            dtype = "datetime64[us]" if getattr(values.dtype, "tz", None) else None
            column = values.to_numpy(dtype)
            values = np.ma.masked_array(column, sys.modules["pandas"].isna(column))
        array = _as_array(values)
        if array.dtype.names:
            return _stack([as_masked(array[field], name) for field in array.dtype.names])
        data, mask = np.asarray(array), np.ma.getmask(array)
        if data.dtype.kind in "mM":
            data, mask = _seconds_of(data), mask | np.isnat(data)
        elif data.dtype.kind == "O":
            data = np.where(mask, np.nan, data)
        return np.ma.masked_array(_doubles_of(data), mask)


def as_doubles(values: Times, name: str) -> Array:
    """Doubles, none of them missing. NumPy's times come as counts of their unit."""
    with _explained(name):
        array = _as_array(values)
        if array.dtype.names:
            array = np.ma.stack([array[field] for field in array.dtype.names], axis=-1)
        if type(array) is not np.ndarray and np.ma.is_masked(array):
            raise TypeError("some are masked")
        return _doubles_of(array)


def as_column(values: ArrayLike, name: str = "the values of an option") -> Array:
    array = as_doubles(values, name)
    if array.ndim != 1:
        raise InvalidInput(f"{name} must be a flat list, not of shape {array.shape}")
    return array


def as_places(**coordinates: ArrayLike) -> Array:
    """The named coordinates, broadcast against each other and stacked along a last axis."""
    columns = (as_doubles(values, name) for name, values in coordinates.items())
    return np.ascontiguousarray(np.stack(np.broadcast_arrays(*columns), axis=-1))


def as_indices(values: ArrayLike, name: str) -> NDArray[np.intp]:
    array = as_doubles(values, name)
    if not np.all((array >= 0) & (array < 2**53) & (array == np.floor(array))):
        raise InvalidInput(f"{name} must be whole numbers, from 0")
    return array.astype(np.intp)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except InvalidInput:
        raise
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{name} must be real numbers, in rows of one length: {error}") from None


def _stack(columns: list[Masked]) -> Masked:
    stacked: Masked = np.ma.stack(columns, axis=-1)
    return stacked


def _as_array(values: Any) -> NDArray[Any]:
    array: NDArray[Any] = np.asanyarray(list(values) if isinstance(values, Iterator) else values)
    return array


def _doubles_of(array: NDArray[Any]) -> Array:
    if array.dtype.kind == "c":
        raise TypeError("they are complex")
    if array.dtype.kind == "O":
        array = np.frompyfunc(_number_of, 1, 1)(array)
    return np.asarray(array, dtype=np.float64, order="C")


def _seconds_of(times: Any) -> Any:
    elapsed = times - np.datetime64(0, "s") if times.dtype.kind == "M" else times
    return np.asarray(elapsed / np.timedelta64(1, "s"))


def _number_of(value: Any) -> Any:
    value = getattr(value, "start_time", value)  # A period of pandas stands for its start.
    if isinstance(value, np.datetime64 | np.timedelta64):
        return float(_seconds_of(value))
    if isinstance(value, timedelta):
        return value.total_seconds()
    if not isinstance(value, date):
        return value
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    return (moment if moment.tzinfo else moment.replace(tzinfo=timezone.utc)).timestamp()
