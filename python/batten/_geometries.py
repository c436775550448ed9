"""Objects that say more than their points do: traces, geometries and contours.

Shapely is never imported: its geometries describe themselves as GeoJSON, as those of other
libraries do.
"""

from collections.abc import Iterator, Mapping
from typing import Any, Protocol

import numpy as np

from ._arrays import as_doubles, is_pandas
from ._errors import InvalidInput
from ._reading import Dataset, Trace


class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


def traces_of(source: Any) -> list[Trace] | None:
    """The curves of such an object, or None for plain points."""
    if isinstance(source, np.ndarray):
        return [_contour(source)] if source.shape[1:] == (1, 2) else None
    if isinstance(source, Trace):
        return [source]
    if isinstance(source, Dataset):
        return source.traces
    if is_pandas(source, "DataFrame") or not hasattr(source, "__geo_interface__"):
        return None
    if getattr(source, "has_m", None) is True:
        raise InvalidInput("the geometry has M values, which are no coordinates; drop them first")
    return list(_curves_in(source.__geo_interface__))


def _contour(array: Any) -> Trace:
    """OpenCV's layout. Whole pixels are an outline, whose straight runs may be left as one step."""
    points = array[:, 0]
    if array.dtype.kind not in "iu":
        return Trace("", points, [], None, False)
    points = points.astype(np.float64)
    has_runs = bool(np.any(np.abs(points - np.roll(points, 1, axis=0)) > 1))
    return Trace("", points, [], True, has_runs)


def _curves_in(geometry: Mapping[str, Any] | None) -> Iterator[Trace]:
    """Each line and each ring is a curve, and so are loose points, as in a file of a map."""
    if geometry is None:
        return
    kind, coordinates = geometry["type"], geometry.get("coordinates", ())
    if kind in ("Feature", "FeatureCollection", "GeometryCollection"):
        parts = geometry.get("features", geometry.get("geometries", [geometry.get("geometry")]))
        for part in parts:
            yield from _curves_in(part)
        return
    if kind == "Point":
        lines = [[coordinates]]
    elif kind == "MultiPolygon":
        lines = [ring for polygon in coordinates for ring in polygon]
    else:
        lines = coordinates if kind in ("Polygon", "MultiLineString") else [coordinates]
    for line in lines:
        if (points := as_doubles(line, "the coordinates")).size:
            yield Trace("", points, [], None, not kind.endswith("Point"))
