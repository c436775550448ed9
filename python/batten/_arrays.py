"""From whatever the user has to the contiguous doubles that the core takes."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInput

Array: TypeAlias = NDArray[np.float64]


def as_doubles(values: ArrayLike, name: str, copy: bool = False) -> Array:
    try:
        array = np.asanyarray(values)
        if array.dtype.names:
            array = np.ma.stack([array[field] for field in array.dtype.names], axis=-1)
        elif array.ndim == 0 and isinstance(values, Iterator):
            array = np.asarray(list(values))
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        if type(array) is not np.ndarray and np.ma.is_masked(array):
            raise TypeError("some are masked")
        if copy:
            return np.array(array, dtype=np.float64, order="C")
        return np.asarray(array, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{name} must be real numbers, in rows of one length: {error}") from None


def as_column(values: ArrayLike, name: str = "the values of an option") -> Array:
    array = as_doubles(values, name)
    if array.ndim != 1:
        raise InvalidInput(f"{name} must be a flat list, not of shape {array.shape}")
    return array


def as_places(**coordinates: ArrayLike) -> Array:
    """The named coordinates, broadcast against each other and stacked along a last axis."""
    columns = (as_doubles(values, name) for name, values in coordinates.items())
    return np.ascontiguousarray(np.stack(np.broadcast_arrays(*columns), axis=-1))


def as_points(points: ArrayLike) -> Array:
    """A copy, so that a result keeps its data whatever the caller does next."""
    array = as_doubles(points, "points", copy=True)
    if array.ndim != 2 or array.shape[1] == 0:
        raise InvalidInput(f"points must have a row for each point, not the shape {array.shape}")
    if array.shape[0] <= 3 and array.shape[1] > 32:
        raise InvalidInput(f"points must have a row for each point; transpose this {array.shape}")
    return array
