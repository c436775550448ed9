"""Loading and saving splines."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from . import _core
from ._errors import InvalidInput, warn
from ._options import WriteOptions, keywords_of
from ._patch import Patch
from ._reading import Dataset, Page, Path
from ._report import Result
from ._results import FitResult, PatchResult, SurfaceResult
from ._segments import SegmentPath
from ._spline import Spline
from ._surface import Surface

if TYPE_CHECKING:
    from typing_extensions import Unpack

AnyResult: TypeAlias = FitResult | SurfaceResult | PatchResult
Savable: TypeAlias = AnyResult | Spline | SegmentPath | Surface | Patch


@dataclass(frozen=True)
class Document:
    """The contents of a file of splines. It can be indexed and iterated like `results`."""

    results: list[AnyResult]
    units: str = "none"
    y_down: bool = False
    scale: float | None = None
    page: Page | None = None

    def __getitem__(self, index: int) -> AnyResult:
        return self.results[index]

    def __iter__(self) -> Iterator[AnyResult]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)


def load(path: Path) -> Document:
    """Reads the JSON of this or any earlier release."""
    splines, surfaces, patches, units, y_down, scale, page = _core.load(os.fsencode(path))
    return Document(
        [*map(FitResult, splines), *map(SurfaceResult, surfaces), *map(PatchResult, patches)],
        units,
        y_down,
        scale,
        page,
    )


def save(path: Path, results: Savable | Iterable[Savable], **options: Unpack[WriteOptions]) -> None:
    """Writes one result or several, in the format that the extension names, whole or not at all.

    The formats are .json, .svg, .dxf, .step, .iges, .csv, .gcode, .html, .stl and .obj.

    units, scale
        What the coordinates measure: a unit, or else the millimetres that 1 stands for.
    y_down, page
        Whether y points down, as in SVG. CAD and machines then get it turned up, from the lower
        left corner of the page.
    source
        The `Dataset` that was fitted. It gives those four, and the layers and colours too if there
        is a result for each of its traces.
    allowance
        The error that a format may add where it has to approximate.
    annotate
        SVG: draw the data, the control polygon, the knots and the curvature too.
    side_by_side
        HTML: a panel for each spline.
    samples
        CSV, STL and OBJ: the points along a spline, or along each side of a surface.
    arcs, feed
        G-code: lines and arcs instead of G5, and the feed rate (default: 600 mm a minute).
    safe_z, plunge_feed
        G-code: the height of travel, and the feed rate on the way down from it.
    """
    _core.write_file(os.fsencode(path), _text(os.fsencode(path), results, options))


def to_text(
    results: Savable | Iterable[Savable], format: str, **options: Unpack[WriteOptions]
) -> str:
    """What `save` would write to a file with the extension `format`."""
    return _text(f"text.{format.lstrip('.')}".encode(), results, options)


def _as_result(item: Savable) -> AnyResult:
    if isinstance(item, Spline):
        return FitResult(_core.FitResult(item._core))
    if isinstance(item, SegmentPath):
        return FitResult(item._core.as_result())
    if isinstance(item, Patch):
        return PatchResult(_core.PatchResult(item._core))
    if isinstance(item, Surface):
        return SurfaceResult(_core.SurfaceResult(item._core))
    if not isinstance(item, Result):
        raise InvalidInput(f"only results, splines and surfaces can be saved, not {item!r}")
    return item


def _text(path: bytes, results: Savable | Iterable[Savable], options: WriteOptions) -> str:
    keywords = keywords_of(options, WriteOptions)
    source = keywords.pop("source", results if isinstance(results, Document) else None)
    if isinstance(source, Dataset):
        keywords["pens"] = [(trace.layer, trace.colour) for trace in source.traces]
    elif source is not None and not isinstance(source, Document):
        raise InvalidInput(f"source must be what read_points returns, not {source!r:.60}")
    if source is not None:
        if not {"units", "scale"} & keywords.keys():
            keywords |= {"units": source.units, "scale": source.scale}
        keywords = {"y_down": source.y_down, "page": source.page} | keywords
    items = [_as_result(item) for item in (results if isinstance(results, Iterable) else [results])]
    splines = [item for item in items if isinstance(item, FitResult)]
    surfaces = [item for item in items if isinstance(item, SurfaceResult)]
    patches = [item for item in items if isinstance(item, PatchResult)]
    ordered: list[AnyResult] = [*splines, *surfaces, *patches]
    data = [item._fitted_points() for item in ordered]
    text, notes = _core.to_text(
        [item._core for item in splines],
        [item._core for item in surfaces],
        [item._core for item in patches],
        data,
        path,
        keywords,
    )
    for note in notes:
        warn(note)
    return text
