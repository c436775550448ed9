"""The keyword options, for type checkers. The docstring of `fit` explains them."""

from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

Spacing = Literal[
    "auto", "uniform", "chord", "centripetal", "universal", "foley", "dynamic", "dynamic-unit-free"
]
Unit = Literal["none", "um", "mm", "cm", "m", "inch", "foot"]


class SearchOptions(TypedDict, total=False):
    rms: float | None
    reserve: float
    weights: ArrayLike | None
    robust: bool
    smoothing: float | Literal["auto"] | None
    method: Literal["auto", "curvature", "bisect", "genetic"]
    repair: bool
    population: int
    generations: int
    pareto_fraction: float
    seed: int
    effort: Literal["fast", "default", "best"]
    threads: int
    progress: Callable[[float], bool | None] | None


class ShapeOptions(TypedDict, total=False):
    function: bool
    degree: int
    closed: bool | None
    parameters: Spacing | ArrayLike | None
    exponent: float
    min_exponent: float
    max_exponent: float
    start_tangent: ArrayLike | None
    end_tangent: ArrayLike | None
    monotone: Literal["up", "down"] | None
    log: Literal["x", "y", "xy"] | None


class FitOptions(SearchOptions, ShapeOptions, total=False):
    controls: int | None
    segments: Literal["spline", "beziers", "arcs", "tangent-arcs", "mixed"]
    period: float | timedelta | np.timedelta64 | None
    polyline: bool
    corners: Literal["auto", "none"] | float
    corner_rows: Sequence[int]
    pins: Sequence[int]
    convex: bool
    concave: bool
    bounds: tuple[float | None, float | None]
    max_angle: float
    readjust: bool
    split: Literal["serial", "parallel"]
    kink_angle: float


class SurfaceOptions(SearchOptions, total=False):
    controls: tuple[int, int] | None
    degree: int


class InterpolateOptions(ShapeOptions, total=False):
    virtual_knots: Literal["distance", "arc"] | None
    total: int | None
    beta: float | None


class CompareOptions(FitOptions, InterpolateOptions, total=False):
    pass


class WriteOptions(TypedDict, total=False):
    units: Unit
    y_down: bool
    allowance: float | None
    annotate: bool
    side_by_side: bool
    samples: int | None
    arcs: bool
    feed: float
    safe_z: float | None
    plunge_feed: float | None
    scale: float | None
    page: tuple[float, float, float, float] | None
    source: Any  # A Dataset, whose module imports this one.


def keywords_of(
    options: Mapping[str, Any], known: Any, tol: ArrayLike | None = None
) -> dict[str, Any]:
    """The options for the core. One that only another function takes must not pass in silence."""
    if not known.__optional_keys__.issuperset(options):
        raise TypeError(
            f"unexpected keyword argument {min(set(options) - known.__optional_keys__)!r}"
        )
    return {**options, "tol": tol}
