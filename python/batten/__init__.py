"""Turns points into the smallest B-spline that provably stays within a tolerance.

>>> import batten
>>> result = batten.fit([(0, 0), (1, 1), (2, 2), (3, 3)], tol=0.01)
>>> len(result.spline.control_points)
4
"""

from ._core import version as __version__
from ._errors import Cancelled, GaveUp, Infeasible, InvalidInput
from ._files import Document, load, save, to_text
from ._fitting import compare, fit, interpolate
from ._functions import fit_columns, fit_function, fit_surface
from ._geographic import fit_geographic
from ._many import fit_many
from ._patch import ClosestOnPatch, Patch, PatchCurvature
from ._reading import Dataset, Trace, read_points
from ._results import Fairness, FitResult, PatchResult, SurfaceResult
from ._rewriting import RewriteReport, rewrite
from ._scans import Strand, find_strands, fit_patch
from ._segments import ArcSegment, LineSegment, SegmentPath
from ._spline import BezierPiece, ClosestPoint, Extremum, Spline
from ._surface import Surface
from ._times import to_dates, to_seconds
from ._tradeoff import FrontPoint, Tradeoff, tradeoff

__all__ = [
    "ArcSegment",
    "BezierPiece",
    "Cancelled",
    "ClosestOnPatch",
    "ClosestPoint",
    "Dataset",
    "Document",
    "Extremum",
    "Fairness",
    "FitResult",
    "FrontPoint",
    "GaveUp",
    "Infeasible",
    "InvalidInput",
    "LineSegment",
    "Patch",
    "PatchCurvature",
    "PatchResult",
    "RewriteReport",
    "SegmentPath",
    "Spline",
    "Strand",
    "Surface",
    "SurfaceResult",
    "Trace",
    "Tradeoff",
    "__version__",
    "compare",
    "find_strands",
    "fit",
    "fit_columns",
    "fit_function",
    "fit_geographic",
    "fit_many",
    "fit_patch",
    "fit_surface",
    "interpolate",
    "load",
    "read_points",
    "rewrite",
    "save",
    "to_dates",
    "to_seconds",
    "to_text",
    "tradeoff",
]

# Pickles and tracebacks then name the package, so the private modules are free to change.
for _name in __all__:
    if _name != "__version__":
        globals()[_name].__module__ = __name__
