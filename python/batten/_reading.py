"""Reading files of points."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Array
from ._errors import InvalidInput
from ._options import Unit

Path: TypeAlias = str | os.PathLike[str]
Page: TypeAlias = tuple[float, float, float, float]


@dataclass(frozen=True)
class Trace:
    """One curve's worth of points, with what its file says about it.

    Given in place of the points, it also gives a fit its `closed`, `polyline` and `triangles`.
    """

    name: str
    points: Array
    extras: list[Array]
    """One array for each of `extra_columns`."""
    closed: bool | None
    polyline: bool
    """The segments are the geometry."""
    layer: str = ""
    colour: int | None = None
    """0xRRGGBB, unless it is the default colour of a drawing."""
    triangles: NDArray[np.intp] | None = None
    """The faces of a mesh, as rows of three indices."""
    flattened: bool = False
    """Some of the segments stand for arcs or curves, to within `flatness`."""


@dataclass(frozen=True)
class Dataset:
    """The contents of a file of points."""

    traces: list[Trace]
    columns: list[str]
    units: str
    y_down: bool
    notes: list[str]
    """What was skipped or assumed."""
    latitude_axis: int | None = None
    """Set for longitudes and latitudes: which of the first two coordinates is the latitude."""
    scale: float | None = None
    """The millimetres that 1 stands for, if the file says so and that is none of the `units`."""
    page: Page | None = None
    """The sheet of a drawing: its least x and y, its width and its height."""

    def in_coordinates(self, length: float, unit: Unit) -> float:
        """A length in `unit`, such as a tolerance, in the coordinates of the points."""
        return _core.in_coordinates(length, unit, self.units, self.scale)

    @property
    def points(self) -> Array:
        """The points of a file that has one curve."""
        if len(self.traces) > 1:
            raise InvalidInput(f"the file has {len(self.traces)} curves; take them from traces")
        return self.traces[0].points


def read_points(
    path: Path,
    columns: Sequence[str | int] = (),
    *,
    extra_columns: Sequence[str | int] = (),
    decimal: str | None = None,
    flatness: float | None = None,
    flatness_unit: Unit = "none",
    skip_missing: bool = False,
    layers: Sequence[str] = (),
    dimension: int | None = None,
    sections: bool = False,
) -> Dataset:
    """Reads a table, a workbook, an array, an airfoil, a map, a drawing, a mesh or G-code.

    columns, extra_columns
        The coordinates, and more to read beside them: by name, or by number from 1.
    dimension
        The number of coordinates that you need, such as 3 for the heights of a map.
    decimal
        "point" or "comma", where a table leaves that in doubt.
    flatness, flatness_unit
        Arcs and curves become segments within this distance of them.
    skip_missing
        Leave out, with a note, the rows that lack a value.
    layers
        Those to read of a DXF or an SVG.
    sections
        A column named "section" starts a new trace wherever it changes, as `fit_patch` needs.
    """
    if dimension is not None and dimension < 2:
        raise InvalidInput(f"dimension is {dimension}; it must be 2 or more")
    wanted, more = ([str(column) for column in group] for group in (columns, extra_columns))
    chosen = as_names(layers)
    contents = _core.read_points(
        os.fsencode(path),
        wanted,
        more,
        decimal,
        flatness,
        skip_missing,
        chosen,
        flatness_unit,
        dimension,
        sections,
    )
    dataset = Dataset([_trace_of(fields) for fields in contents[0]], *contents[1:])
    # "0" is the default layer of a DXF, which a trace names as "".
    if chosen and "0" not in chosen and not any(trace.layer for trace in dataset.traces):
        raise InvalidInput(f"{os.fspath(path)} has no layers to choose from")
    return dataset


def as_names(names: Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _trace_of(fields: _core._Trace) -> Trace:
    name, points, faces, extras, closed, polyline, layer, colour, flattened = fields
    columns = [column.ravel() for column in extras]
    triangles = faces.astype(np.intp) if len(faces) else None
    return Trace(name, points, columns, closed, polyline, layer, colour, triangles, flattened)
