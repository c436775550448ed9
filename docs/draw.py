"""Draws the pictures of the manual with the product. Run it with the package on the path."""

from pathlib import Path

import batten
import numpy as np
import shapes

FOLDER = Path(__file__).with_name("pictures")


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


if __name__ == "__main__":
    main()
