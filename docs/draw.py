"""Draws the pictures of the manual with the product. Run it with the package on the path."""

import re
import tempfile
from pathlib import Path

import batten
import matplotlib.pyplot as plt
import numpy as np
import shapes

FOLDER = Path(__file__).with_name("pictures")
EXAMPLES = Path(shapes.__file__).parent
GREY, BLUE = "#a4abb5", "#1459b8"


def draw_logo() -> None:
    drawing = batten.read_points(EXAMPLES / "logo.svg")
    tol = drawing.in_coordinates(0.05, "mm")
    results = [batten.fit(trace, tol, segments="arcs") for trace in drawing.traces]
    batten.save(FOLDER / "logo.svg", results, annotate=True, y_down=True)


def draw_print() -> None:
    """The first layer of each program, with a dot at the end of each move."""
    figure, panels = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
    with tempfile.TemporaryDirectory() as folder:
        programs = EXAMPLES / "vase.gcode", Path(folder) / "slim.gcode"
        batten.rewrite(*programs, 0.025)
        for axes, program, colour in zip(panels, programs, (GREY, BLUE), strict=True):
            layer = program.read_text().split(";LAYER")[1]
            ends = np.array(re.findall(r"G[123] X(\S+) Y(\S+)", layer), float)
            axes.plot(*batten.read_points(program).traces[0].points.T[:2], color=colour, lw=1)
            axes.plot(*ends.T, ".", color=colour, markersize=40 / np.sqrt(len(ends)) + 1)
            axes.set(aspect="equal", title=f"{program.name}: {len(ends)} moves a layer")
            axes.set_axis_off()
    figure.savefig(FOLDER / "print.png", dpi=80)


def draw_slope() -> None:
    x, y = batten.read_points(EXAMPLES / "signal.csv").points.T
    result = batten.fit_function(x, y)
    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 3.6), layout="constrained")
    left.plot(x, y, ".", color=GREY, markersize=4, label="rows")
    right.plot(x, np.gradient(y, x), ".", color=GREY, markersize=4, label="from row to row")
    for axes, order in ((left, 0), (right, 1)):
        axes.plot(x, result(x, order), color=BLUE, label="of the fit" if order else "fit")
        axes.set(xlabel="x", ylabel="slope" if order else "y")
        axes.legend(frameon=False)
    right.set_ylim(-1300, 1300)
    figure.savefig(FOLDER / "slope.png", dpi=80)


def draw_patch() -> None:
    points = batten.read_points(EXAMPLES / "seat.xyz").points
    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), subplot_kw={"projection": "3d"})
    left.scatter(*points.T, c=points[:, 2], s=2)
    batten.fit_patch(points, 0.5).plot(right)
    for axes in (left, right):
        axes.view_init(38, -65)
        axes.set_box_aspect(np.ptp(points, axis=0), zoom=1.25)
        axes.set_axis_off()
    figure.subplots_adjust(0, 0, 1, 1, 0, 0)
    figure.savefig(FOLDER / "patch.png", dpi=80)


def main() -> None:
    waypoints = batten.read_points(EXAMPLES / "waypoints.csv").points
    wing = shapes.naca(0.06, 0.4, 0.18, 60)
    kinked = shapes.sampled(lambda x: np.abs(x - 0.3) + (x > 0.7) * 0.3 + np.sin(9 * x) / 9, 120)
    results = {
        "airfoil": batten.fit(batten.read_points(EXAMPLES / "naca2412.csv"), 1e-4),
        "gear": batten.fit(shapes.gear(per_tooth=64), 0.01),
        "mixed": batten.fit(shapes.gear(per_tooth=64), 0.002, segments="mixed"),
        "auto": batten.fit(wing, 3e-4),
        "curvature": batten.fit(wing, method="curvature"),
        "bisect": batten.fit(kinked, 1e-3, function=True, method="bisect"),
        "noise": batten.fit(shapes.sampled(shapes.peaks_with_jump, 201, noise=3), function=True),
        "interpolate": batten.interpolate(waypoints),
        "virtual": batten.interpolate(waypoints, virtual_knots="distance"),
    }
    FOLDER.mkdir(exist_ok=True)
    for name, result in results.items():
        batten.save(FOLDER / f"{name}.svg", result, annotate=True)
    step = shapes.sampled(shapes.logistic_step, 300, noise=0.3)
    front = batten.tradeoff(step, function=True, method="genetic", error="rms", max_controls=30)
    front.save(FOLDER / "front.svg")
    axes = batten.fit_surface(shapes.on_grid(shapes.franke, 60, 60), 0.003).plot()
    axes.figure.savefig(FOLDER / "surface.png", dpi=70)  # type: ignore[union-attr]
    draw_logo()
    draw_print()
    draw_slope()
    draw_patch()


if __name__ == "__main__":
    main()
