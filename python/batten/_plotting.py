"""Pictures by matplotlib, which is imported only with this module."""

from typing import Any

import numpy as np

try:
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
    from matplotlib.dates import ConciseDateFormatter
except ImportError as error:
    raise ImportError("plot() needs matplotlib; install it, or batten's extra [plot]") from error

from ._arrays import Array
from ._patch import Patch
from ._spline import Spline
from ._surface import Surface
from ._times import to_dates

# Along each side of the mesh that shows a patch.
PATCH_SAMPLES = 130


def _new_axes(ax: Axes | None, **options: Any) -> Axes:
    return ax if ax is not None else plt.figure().add_subplot(**options)


def plot_spline(spline: Spline, points: Array | None, ax: Axes | None) -> Axes:
    knots, degree, log = spline.knots, spline.degree, spline.log or ""
    dated = spline.kind == "function" and spline._own_clock() == "dates"
    spline = Spline(knots, spline.control_points, degree, spline.closed)
    breaks = np.unique(knots[degree:-degree])
    t = np.linspace(breaks[:-1], np.nextafter(breaks[1:], -np.inf), 24).T.ravel()
    layers = [spline.control_points, spline(t), spline(breaks)]
    if spline.kind == "function":
        abscissae = np.convolve(knots[1:-1], np.ones(degree) / degree, "valid")
        layers = [np.c_[x, y] for x, y in zip([abscissae, t, breaks], layers, strict=True)]
        layers = [
            np.column_stack(
                [np.exp(v) if axis in log else v for axis, v in zip("xy", layer.T, strict=True)]
            )
            for layer in layers
        ]
    spatial = layers[0].shape[1] > 2 and (ax is None or ax.name == "3d")
    ax = _new_axes(ax, projection="3d" if spatial else None)

    def columns(rows: Array) -> list[Any]:
        x, *rest = rows.T[: 3 if spatial else 2]
        return [to_dates(x) if dated else x, *rest]

    polygon, curve, joints = map(columns, layers)
    if points is not None:
        ax.plot(*columns(points), ".", color="#a4abb5", markersize=4, label="data")
    ax.plot(*polygon, ".-", color="#e8a23d", linewidth=0.7, label="control polygon")
    ax.plot(*curve, color="#1459b8", label="spline")
    ax.plot(*joints, ".", color="#1459b8", label="knots")
    if dated:
        labels = ConciseDateFormatter(ax.xaxis.get_major_locator())  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_formatter(labels)
    if spline.kind == "curve":
        ax.set_aspect("equal")
    ax.set(**{f"{axis}scale": "log" for axis in log})
    return ax


def plot_surface(surface: Surface, ax: Axes | None) -> Axes:
    ax = _new_axes(ax)
    across, up = surface.knots
    x, y = np.meshgrid(*(np.linspace(knots[0], knots[-1], 300) for knots in (across, up)))
    ax.figure.colorbar(ax.pcolormesh(x, y, surface(x, y)), ax=ax)
    ax.vlines(across, up[0], up[-1], color="black", linewidth=0.3)
    ax.hlines(up, across[0], across[-1], color="black", linewidth=0.3)
    return ax


def plot_patch(patch: Patch, obj: str, ax: Axes | None) -> Axes:
    """`obj` is the text of its mesh, which the writer has cut along the trims."""
    rows = [line.split() for line in obj.splitlines()]
    vertices = np.array([row[1:] for row in rows if row[:1] == ["v"]], float)
    triangles = np.array([row[1:] for row in rows if row[:1] == ["f"]], int) - 1
    axes: Any = _new_axes(ax, projection="3d")
    axes.plot_trisurf(*vertices.T, triangles=triangles, color="#a9c8f5", antialiased=False)
    for trim in patch.trims:
        edge = trim(np.linspace(*trim.domain, 4 * PATCH_SAMPLES))
        axes.plot(*patch(edge[:, 0], edge[:, 1]).T, color="#1459b8", zorder=9)
    axes.set_aspect("equal")
    drawn: Axes = axes
    return drawn


def plot_front(sizes: list[int], errors: list[float], knee: int, ax: Axes | None) -> Axes:
    ax = _new_axes(ax)
    ax.loglog(sizes, errors, ".-", color="#1459b8")
    ax.plot(sizes[knee], errors[knee], "o", color="#d6336c", fillstyle="none", label="knee")
    ax.set(xlabel="control points", ylabel="error")
    return ax
