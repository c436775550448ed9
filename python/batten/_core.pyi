from collections.abc import Mapping, Sequence
from typing import Any

from ._arrays import Array

version: str

class Spline:
    def __init__(self, degree: int, knots: Array, controls: Array, closed: bool, /) -> None: ...
    degree: int
    closed: bool
    dimension: int
    start: float
    end: float
    knots: Array
    control_points: Array
    def evaluate(self, t: Array, derivative: int, /) -> Array: ...
    def extrapolate(self, t: Array, beyond: str, derivative: int) -> Array: ...
    @property
    def log(self) -> str: ...
    def on_axes(self, log: str) -> Spline: ...
    def curvature(self, t: Array, /) -> Array: ...
    def corners(self) -> list[float]: ...
    def length(self, start: float, end: float, /) -> float: ...
    def even_parameters(self, count: int, /) -> Array: ...
    def closest_point(self, point: Array, /) -> tuple[float, float, list[float]]: ...
    def insert_knot(self, t: float, times: int, /) -> Spline: ...
    def clamped(self) -> Spline: ...
    def bezier_pieces(self) -> list[tuple[float, float, Array]]: ...
    def equals(self, other: Spline, /) -> bool: ...

class Surface:
    def __init__(self, degree: Sequence[int], x: Array, y: Array, heights: Array, /) -> None: ...
    degree: list[int]
    controls: list[int]
    x_knots: Array
    y_knots: Array
    heights: Array
    def evaluate(self, places: Array, dx: int, dy: int, /) -> Array: ...
    def equals(self, other: Surface, /) -> bool: ...

class Fairness:
    deviations: Array
    bending_energy: float
    inflections: int
    loops: int

class Report:
    method: str
    tolerance: float | None
    max_error: float
    rms_error: float
    seconds: float
    slack: float | None
    stray: float | None
    noise: float | None
    notes: list[str]
    standard_error: Spline | None
    smoothing: float | None
    repair_knots: int | None
    outliers: list[int]
    rounded: list[int]
    choice: str
    fairness: Fairness | None

class SegmentPath:
    closed: bool
    dimension: int
    size: int
    def segment(self, index: int, /) -> Spline | tuple[Any, ...]: ...
    def evaluate(self, t: Array, derivative: int, /) -> Array: ...
    def curvature(self, t: Array, /) -> Array: ...
    def corners(self) -> list[float]: ...
    def length(self) -> float: ...
    def to_spline(self, precision: float, /) -> Spline: ...

class FitResult:
    def __init__(self, spline: Spline, /) -> None: ...
    spline: Spline
    path: SegmentPath | None
    layer: str
    colour: int | None
    parameters: Array
    report: Report
    name: str
    def describe(self) -> list[str]: ...
    def fairness(self, points: Array, /) -> Fairness: ...

class SurfaceResult:
    def __init__(self, surface: Surface, /) -> None: ...
    surface: Surface
    report: Report
    name: str
    def describe(self) -> list[str]: ...

class Patch:
    def __init__(
        self,
        degree: tuple[int, int],
        u: Array,
        v: Array,
        controls: Array,
        closed: tuple[bool, bool],
        trims: list[Spline],
        /,
    ) -> None: ...
    degree: list[int]
    closed: list[bool]
    controls: list[int]
    u_knots: Array
    v_knots: Array
    control_points: Array
    def trims(self) -> list[Spline]: ...
    def evaluate(self, places: Array, du: int, dv: int, /) -> Array: ...
    def shape(self, places: Array, /) -> Array: ...
    def closest(self, points: Array, /) -> Array: ...
    def equals(self, other: Patch, /) -> bool: ...

class PatchResult:
    def __init__(self, patch: Patch, /) -> None: ...
    patch: Patch
    parameters: Array
    report: Report
    name: str
    def describe(self) -> list[str]: ...

class FrontPoint:
    def __init__(
        self,
        controls: int,
        max_error: float,
        rms_error: float,
        relative_max: float,
        relative_rms: float,
        /,
    ) -> None: ...
    controls: int
    max_error: float
    rms_error: float
    relative_max: float
    relative_rms: float

_Keywords = Mapping[str, object]
_Page = tuple[float, float, float, float] | None
_Contents = tuple[
    list[FitResult], list[SurfaceResult], list[PatchResult], str, bool, float | None, _Page
]
_Trace = tuple[str, Array, Array, list[Array], bool | None, bool, str, int | None]

def fit(points: Array, keywords: _Keywords, /) -> FitResult: ...
def fit_surface(points: Array, keywords: _Keywords, /) -> SurfaceResult: ...
def fit_patch(
    points: Array, keywords: _Keywords, triangles: Array, sections: Array, /
) -> PatchResult: ...
def find_strands(points: Array, /) -> list[tuple[list[int], bool]]: ...
def interpolate(points: Array, keywords: _Keywords, /) -> FitResult: ...
def compare(
    points: Array, keywords: _Keywords, interpolations: bool, /
) -> tuple[list[FitResult], list[str]]: ...
def tradeoff(
    points: Array, keywords: _Keywords, surface: bool, /
) -> tuple[list[FrontPoint], int, list[FitResult], list[SurfaceResult], str]: ...
def read_points(
    path: bytes,
    columns: list[str],
    extra_columns: list[str],
    decimal: str | None,
    flatness: float | None,
    skip_missing: bool,
    layers: list[str],
    /,
) -> tuple[list[_Trace], list[str], str, bool, list[str], int | None, float | None, _Page]: ...
def in_coordinates(length: float, unit: str, own: str, scale: float | None, /) -> float: ...
def rewrite(
    source: bytes, target: bytes, keywords: _Keywords, unit: str, layers: list[str], /
) -> tuple[int, int, int, int, int, int, float, list[str]]: ...
def fit_geographic(points: Array, keywords: _Keywords, axis: int, /) -> FitResult: ...
def to_text(
    splines: list[FitResult],
    surfaces: list[SurfaceResult],
    patches: list[PatchResult],
    data: list[Array | None],
    path: bytes,
    keywords: _Keywords,
    /,
) -> tuple[str, list[str]]: ...
def front_text(front: list[FrontPoint], knee: int, error: str, path: bytes, /) -> str: ...
def write_file(path: bytes, text: str, /) -> None: ...
def load(path: bytes, /) -> _Contents: ...
def parse(text: str, /) -> _Contents: ...
def run_command(words: list[bytes], /) -> int: ...
