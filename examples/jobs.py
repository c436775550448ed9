"""A traced logo and a sliced print from formulas, for the recipes of the guide.

Run this file to write both beside it.
"""

from pathlib import Path

import numpy as np
from shapes import Array, polar


def outline(*places: tuple[float, float]) -> Array:
    """A loop of parabolas. The places are in turn a corner, and what its side bends towards."""
    corners, bends = np.array(places[::2]), np.array(places[1::2])
    t = np.linspace(0, 1, 60, endpoint=False)[:, None]
    sides = zip(corners, bends, np.roll(corners, -1, axis=0), strict=True)
    return np.vstack([(1 - t) ** 2 * a + 2 * t * (1 - t) * b + t**2 * c for a, b, c in sides])


def logo() -> str:
    """A boat in a ring, 80 mm wide, as a tracer leaves it: polygons with rounded numbers."""
    lap = np.linspace(0, 2 * np.pi, 360, endpoint=False)
    x = np.linspace(190, 610, 120)
    crest = np.column_stack([x, 620 + 12 * np.sin((x - 190) / 22.3)])
    deck = (170, 505), (400, 525), (640, 500), (610, 560)
    keel = (550, 585), (410, 585), (270, 585), (200, 565)
    shapes = [
        polar(385, lap) + 400,
        polar(355, -lap) + 400,
        outline((400, 110), (560, 260), (590, 470), (500, 450), (400, 480), (400, 300)),
        outline((375, 160), (340, 320), (375, 480), (290, 450), (190, 470), (240, 290)),
        outline(*deck, *keel),
        np.vstack([crest, crest[::-1] + np.array([0, 22])]),
    ]
    data = "\n".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in shape) + "Z" for shape in shapes)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" '
        'width="80mm" height="80mm" viewBox="0 0 800 800">\n'
        f'<path fill="#1459b8" d="{data}"/>\n</svg>\n'
    )


def vase(layers: int = 6, moves: int = 300) -> str:
    """The first layers of a fluted, twisted wall, as a slicer writes them: straight moves only."""
    lap = np.linspace(0, 2 * np.pi, moves + 1)
    lines = ["G21", "G90", "M83", "M104 S210", "G28", "M109 S210"]
    for layer in range(1, layers + 1):
        wall = polar(20 + 2 * np.cos(5 * lap + 0.03 * layer), lap) + 100
        filament = 0.034 * np.linalg.norm(np.diff(wall, axis=0), axis=1)
        lines += [f";LAYER:{layer}", f"G0 X{wall[0, 0]:.3f} Y100 Z{0.2 * layer:.1f}", "G1 F1800"]
        lines += [
            f"G1 X{x:.3f} Y{y:.3f} E{e:.5f}" for (x, y), e in zip(wall[1:], filament, strict=True)
        ]
    return "\n".join([*lines, "M104 S0", "M84", ""])


if __name__ == "__main__":
    Path(__file__).with_name("logo.svg").write_text(logo())
    Path(__file__).with_name("vase.gcode").write_text(vase())
