"""Draws the pictures of the manual with the product. Run it with the package on the path."""

from pathlib import Path

import batten
import matplotlib.pyplot as plt
import numpy as np
import shapes

FOLDER = Path(__file__).with_name("pictures")


def draw_patch(points: shapes.Array) -> None:
    result = batten.fit_patch(points, 0.5)
    rows = [line.split() for line in batten.to_text(result, "obj", samples=130).splitlines()]
    vertices = np.array([row[1:] for row in rows if row[0] == "v"], float)
    triangles = np.array([row[1:] for row in rows if row[0] == "f"], int) - 1
    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), subplot_kw={"projection": "3d"})
    left.scatter(*points.T, c=points[:, 2], s=2)
    right.plot_trisurf(*vertices.T, triangles=triangles, color="#a9c8f5", antialiased=False)
    (trim,) = result.patch.trims
    outline = trim(np.linspace(trim.knots[0], trim.knots[-1], 500))
    right.plot(*result.patch(*outline.T).T, color="#1459b8", zorder=9)
    for axes in (left, right):
        axes.view_init(38, -65)
        axes.set_box_aspect(np.ptp(points, axis=0), zoom=1.25)
        axes.set_axis_off()
    figure.subplots_adjust(0, 0, 1, 1, 0, 0)
    figure.savefig(FOLDER / "patch.png", dpi=80)


def main() -> None:
    examples = Path(shapes.__file__).parent
    waypoints = batten.read_points(examples / "waypoints.csv").points
    wing = shapes.naca(0.06, 0.4, 0.18, 60)
    kinked = shapes.sampled(lambda x: np.abs(x - 0.3) + (x > 0.7) * 0.3 + np.sin(9 * x) / 9, 120)
    results = {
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
    draw_patch(batten.read_points(examples / "seat.xyz").points)


if __name__ == "__main__":
    main()
