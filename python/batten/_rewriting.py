"""Giving a program or a drawing back with only its curves changed."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _core
from ._options import FitOptions, Unit, keywords_of
from ._reading import Path, as_names

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class RewriteReport:
    """What `rewrite` did."""

    curves: int
    """In G-code, the runs of cutting moves that share their feed, power and state."""
    replaced: int
    segments_before: int
    segments_after: int
    bytes_before: int
    bytes_after: int
    max_error: float
    """Of the curves that were replaced, in the unit of the tolerance."""
    notes: list[str]
    """What was left alone, and why."""


def rewrite(
    source: Path,
    target: Path,
    tol: float | None = None,
    *,
    tol_unit: Unit = "none",
    layers: Sequence[str] = (),
    **options: Unpack[FitOptions],
) -> RewriteReport:
    """Writes `source` to `target`, of the same kind, with its curves fitted and all else kept.

    G-code is streamed, and gets lines and arcs where those are shorter. `tol` is in `tol_unit`, or
    else in the file's own coordinates. `layers` picks from a drawing. The other options are those
    of `fit` that do not name single points. The target appears whole or not at all.
    """
    keywords = keywords_of(options, FitOptions, tol)
    paths = os.fsencode(source), os.fsencode(target)
    return RewriteReport(*_core.rewrite(*paths, keywords, tol_unit, as_names(layers)))
