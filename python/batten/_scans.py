"""Fitting points that come in no order: patches, and the strands of curves."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, as_doubles, as_points
from ._errors import InvalidInput
from ._options import keywords_of
from ._patch import Patch
from ._results import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


class PatchOptions(TypedDict, total=False):
    controls: tuple[int, int] | None
    closed: bool | None
    degree: int
    robust: bool
    reserve: float
    effort: Literal["fast", "default", "best"]
    threads: int
    progress: Callable[[float], bool | None] | None


class PatchResult(Result[_core.PatchResult]):
    """What `fit_patch` returns."""

    @cached_property
    def patch(self) -> Patch:
        """The surface S(u, v), with its trims."""
        return Patch._wrap(self._core.patch)

    @property
    def parameters(self) -> Array:
        """Where each input point lies on the patch, as rows (u, v). Read-only."""
        return self._core.parameters


class Strand(NamedTuple):
    """The points of one curve, in order along it."""

    rows: NDArray[np.intp]
    """The index of each in the input."""
    points: Array
    closed: bool


def fit_patch(
    points: ArrayLike,
    tol: float | None = None,
    *,
    triangles: ArrayLike | None = None,
    sections: Iterable[int] | None = None,
    **options: Unpack[PatchOptions],
) -> PatchResult:
    """Fits one small free-form surface, with no fold, to points that cover a sheet or a tube.

    points
        Rows (x, y, z): a cloud, unless one of the next two joins them. An array of the shape
        (lines, points, 3) is a grid.
    triangles
        The faces of a mesh, as rows of three indices.
    sections
        The number of points in each section.
    closed
        A tube.
    controls
        The size of the net, instead of `tol`. With neither, it is chosen from the noise.

    The other options are those of `fit`. A shape that one patch cannot cover raises `Infeasible`.
    """
    given = as_doubles(points, "points")
    if given.ndim == 3 and sections is None:
        sections = [given.shape[1]] * given.shape[0]
        given = given.reshape(-1, given.shape[2])
    data = as_points(given)
    faces = _indices(() if triangles is None else triangles, "triangles")
    if faces.size and faces.shape[1:] != (3,):
        raise InvalidInput(f"triangles must be rows of 3 indices, not of shape {faces.shape}")
    sizes = _indices([] if sections is None else list(sections), "sections")
    if np.ndim(tol or 0) or np.shape(options.get("controls") or (0, 0)) != (2,):
        raise InvalidInput("a patch takes one number for tol, and a pair for controls")
    keywords = keywords_of(options, PatchOptions, tol)
    return PatchResult(_core.fit_patch(data, keywords, faces.reshape(-1, 3), sizes.ravel()), data)


def find_strands(points: ArrayLike) -> list[Strand]:
    """Puts points that lie along curves in order, with a strand for each curve or branch.

    They may be noisy, and have 2 or 3 coordinates. Every point is in one strand, and the strand
    with most points comes first. Pass the `points` and `closed` of each on to `fit`.
    """
    data = as_points(points)
    return [
        Strand(np.array(rows, dtype=np.intp), data[rows], closed)
        for rows, closed in _core.find_strands(data)
    ]


def _indices(values: ArrayLike, name: str) -> Array:
    array = as_doubles(values, name)
    if not np.all((array >= 0) & (array < 2**53) & (array == np.floor(array))):
        raise InvalidInput(f"{name} must be whole numbers, from 0")
    return array
