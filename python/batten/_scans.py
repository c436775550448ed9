"""Fitting points that come in no order: patches, and the strands of curves."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, as_indices, as_masked
from ._errors import InvalidInput
from ._geometries import traces_of
from ._reading import Trace
from ._results import PatchResult
from ._rows import Points, Rows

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


class Strand(NamedTuple):
    """The points of one curve, in order along it."""

    rows: NDArray[np.intp]
    """The index of each in the input."""
    points: Array
    closed: bool


def fit_patch(
    points: Points,
    tol: float | None = None,
    *,
    triangles: ArrayLike | None = None,
    sections: Iterable[int] | None = None,
    **options: Unpack[PatchOptions],
) -> PatchResult:
    """Fits one small free-form surface, with no fold, to points that cover a sheet or a tube.

    points
        Rows (x, y, z): a cloud, unless one of the next two joins them. An array of the shape
        (lines, points, 3) is a grid. A `Dataset` is its mesh, or has its curves for sections.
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
    if np.ndim(tol or 0) or np.shape(options.get("controls") or (0, 0)) != (2,):
        raise InvalidInput("a patch takes one number for tol, and a pair for controls")
    trace, lengths = _joined(points)
    rows = Rows(trace)
    if triangles is None and sections is None:
        triangles = trace.triangles
    faces = as_indices(() if triangles is None else triangles, "triangles")
    if faces.size and faces.shape[1:] != (3,):
        raise InvalidInput(f"triangles must be rows of 3 indices, not of shape {faces.shape}")
    faces = faces.reshape(-1, 3)
    sizes = as_indices(lengths if sections is None else list(sections), "sections").ravel()
    if rows.kept is not None:
        faces = faces[~np.isin(faces, np.flatnonzero(~rows.kept)).any(axis=1)]
        faces = rows.renumbered(faces, "triangles")
        sizes = _present_in_each(sizes, rows.kept)
    keywords = rows.keywords(options, PatchOptions, tol)
    core = rows.run(_core.fit_patch, keywords, faces.astype(float), sizes.astype(float))
    return rows.result(PatchResult, core)


def _joined(points: Points) -> tuple[Trace, list[int]]:
    """All the points as one trace, and the number in each section if they come in sections."""
    traces = traces_of(points)
    if not traces:
        given: Any = as_masked(points, "points")
        if given.ndim != 3:
            return Trace("", given, [], None, False), []
        lines, count, axes = given.shape
        return Trace("", given.reshape(lines * count, axes), [], None, False), [count] * lines
    if len(traces) == 1:
        return traces[0], []
    if any(trace.triangles is not None for trace in traces):
        raise InvalidInput(f"there are {len(traces)} meshes; fit a patch to each of the traces")
    closed = all(trace.closed for trace in traces) or None
    stack = np.concatenate([trace.points for trace in traces])
    return Trace("", stack, [], closed, False), [len(trace.points) for trace in traces]


def _present_in_each(sizes: NDArray[np.intp], kept: NDArray[np.bool_]) -> NDArray[np.intp]:
    if sizes.size and sizes.sum() != len(kept):
        raise InvalidInput(f"the sections add up to {sizes.sum()} points, not {len(kept)}")
    counts = np.diff(np.searchsorted(np.flatnonzero(kept), np.cumsum(sizes)), prepend=0)
    return counts[counts > 0]


def find_strands(points: Points) -> list[Strand]:
    """Puts points that lie along curves in order, with a strand for each curve or branch.

    They may be noisy, and have 2 or 3 coordinates. Every point is in one strand, and the strand
    with most points comes first. Pass the `points` and `closed` of each on to `fit`.
    """
    rows = Rows(points)
    indices = np.arange(len(rows.all)) if rows.kept is None else np.flatnonzero(rows.kept)
    return [
        Strand(indices[members], rows.present[members], closed)
        for members, closed in rows.run(_core.find_strands)
    ]
