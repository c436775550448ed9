"""Pictures by matplotlib, which is imported only with this module."""

from typing import Any

import numpy as np

try:
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
except ImportError as error:
    raise ImportError("plot() needs matplotlib; install it, or batten's extra [plot]") from error

from ._arrays import Array
from ._spline import Spline
from ._surface import Surface


def _new_axes(ax: Axes | None, **options: Any) -> Axes:
    return ax if ax is not None else plt.figure().add_subplot(**options)


def plot_spline(spline: Spline, points: Array | None, ax: Axes | None) -> Axes:
    knots, degree, log = spline.knots, spline.degree, spline.log or ""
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
    polygon, curve, joints = (layer.T[: 3 if spatial else 2] for layer in layers)
    if points is not None:
        ax.plot(*points.T[: len(curve)], ".", color="#a4abb5", markersize=4, label="data")
    ax.plot(*polygon, ".-", color="#e8a23d", linewidth=0.7, label="control polygon")
    ax.plot(*curve, color="#1459b8", label="spline")
    ax.plot(*joints, ".", color="#1459b8", label="knots")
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


def plot_front(sizes: list[int], errors: list[float], knee: int, ax: Axes | None) -> Axes:
    ax = _new_axes(ax)
    ax.loglog(sizes, errors, ".-", color="#1459b8")
    ax.plot(sizes[knee], errors[knee], "o", color="#d6336c", fillstyle="none", label="knee")
    ax.set(xlabel="control points", ylabel="error")
    return ax
