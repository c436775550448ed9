"""The rows of one fit: what the user gave, and the part of it that the core sees."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, Masked, as_indices, as_masked, names_of
from ._errors import Infeasible, InvalidInput, warn
from ._geometries import Geometry, traces_of
from ._options import keywords_of
from ._reading import Dataset, Trace
from ._report import Result
from ._times import Clock, clock_of, to_seconds

Points: TypeAlias = ArrayLike | Trace | Dataset | Geometry
Outcome = TypeVar("Outcome")
AnyResult = TypeVar("AnyResult", bound=Result[Any])

_MOST_COORDINATES = 32


def as_table(points: Any) -> Masked:
    """A row for each point."""
    table = as_masked(points, "points")
    _check_shape(table)
    return table


def _check_shape(table: Array) -> None:
    """So few rows of so many coordinates are most likely columns."""
    if table.ndim != 2 or table.shape[1] == 0:
        raise InvalidInput(f"points must have a row for each point, not the shape {table.shape}")
    rows, columns = table.shape
    if rows <= 3 and columns > _MOST_COORDINATES:
        raise InvalidInput(f"points must have a row for each point; transpose this {table.shape}")
    if 2 <= rows <= 3 < columns:
        warn(
            f"points of the shape {table.shape} are taken as {rows} points in {columns} "
            f"dimensions; for {columns} points, transpose them"
        )


class Rows:
    """Rows that lack a value are left out, but indices in options and results still count them."""

    def __init__(self, points: Points, clock: Clock = None) -> None:
        traces = traces_of(points)
        if traces is not None and len(traces) != 1:
            advice = "; fit_many fits each of them" if traces else ""
            raise InvalidInput(f"the {type(points).__name__} has {len(traces)} curves{advice}")
        self.trace = traces[0] if traces else None
        given = self.trace.points if self.trace else points
        # Making a masked array would add a tenth to the time of a small fit.
        plain = type(given) is np.ndarray and given.dtype == np.float64
        table: Array = np.asarray(given) if plain else as_masked(given, "points")
        _check_shape(table)
        self.clock = clock_of(points) if names_of(points) else clock
        # A copy, so that a result keeps its data whatever the caller does next.
        self.all: Array = np.array(table, order="C")
        self.present = self.all
        self.kept: NDArray[np.bool_] | None = None
        if np.ma.is_masked(table):
            missing = np.asarray(np.ma.getmaskarray(table).any(axis=1))
            self.all[missing] = np.nan
            self.kept = ~missing
            self.present = self.all[self.kept]

    def keywords(
        self, options: Mapping[str, Any], known: Any, tol: ArrayLike | None = None
    ) -> dict[str, Any]:
        """As `keywords_of`, with what a trace implies, and for the rows that are present."""
        keywords = keywords_of(options, known, tol)
        if self.trace and not keywords.get("function"):
            for name in {"closed", "polyline"} & known.__optional_keys__:
                if keywords.get(name) is None:
                    keywords[name] = getattr(self.trace, name)
        if self.clock and keywords.get("period") is not None:
            keywords["period"] = float(to_seconds(keywords["period"]))
        if self.kept is None:
            return keywords
        for name in ("tol", "weights", "parameters"):
            if (values := np.asanyarray(keywords.get(name))).ndim == 0:
                continue
            if len(values) != len(self.all):
                raise InvalidInput(f"{name} has {len(values)} values for {len(self.all)} points")
            keywords[name] = values[self.kept]
        for name in ("pins", "corner_rows"):
            if keywords.get(name) is not None:
                keywords[name] = self.renumbered(as_indices(keywords[name], name), name).tolist()
        return keywords

    def renumbered(self, indices: NDArray[np.intp], name: str) -> NDArray[np.intp]:
        """The places of those rows among the ones that are present."""
        if self.kept is None:
            return indices
        rows = np.flatnonzero(self.kept)
        if (absent := indices[~np.isin(indices, rows)]).size:
            raise InvalidInput(f"{name} names row {absent[0] + 1}, which has no point")
        return np.searchsorted(rows, indices)

    def run(self, work: Callable[..., Outcome], *arguments: Any) -> Outcome:
        """Calls the core on the rows that are present."""
        try:
            return work(self.present, *arguments)
        except (InvalidInput, Infeasible) as error:
            if self.kept is not None:
                error.args = (f"{error} ({self._note()})",)
            raise

    def result(self, kind: type[AnyResult], core: Any) -> AnyResult:
        if self.kept is not None:
            core.report.notes = [*core.report.notes, self._note()]
        result = kind(core, self.all)
        result._clock = self.clock
        return result

    def _note(self) -> str:
        count = len(self.all) - len(self.present)
        return f"left out {count} of the rows for lack of a value; messages count rows without them"
