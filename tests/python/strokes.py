"""Paths built by hand, and readers of DXF and G-code, for the tests of the writers."""

import json
import re
from dataclasses import dataclass

import numpy as np
from ezdxf import recover
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

AXES = {"xy": [0, 1, 2], "zx": [2, 0, 1], "yz": [1, 2, 0]}
SHARES = np.linspace(0, 1, 1001)


def arc_points(start, centre, sweep, rise=0, plane="xy", growth=1):
    """`centre` is complex, in the axes of the plane."""
    u, v, w = start[AXES[plane]]
    spokes = (u + 1j * v - centre) * np.exp(1j * sweep * SHARES) * (1 + (growth - 1) * SHARES)
    rows = np.c_[(centre + spokes).real, (centre + spokes).imag, w + rise * SHARES]
    return rows[:, np.argsort(AXES[plane])]


def line_points(start, end):
    return start + SHARES[:, None] * (end - start)


def cubic_points(controls):
    return BSpline([0] * 4 + [1] * 4, controls, 3)(SHARES)


def in_space(point):
    return np.pad(np.array(point, float), (0, 3 - len(point)))


class Sketch:
    """A path in the stored format, with the true points of each of its segments."""

    def __init__(self, *start):
        self.start, self.pen = list(start), in_space(start)
        self.segments, self.pieces = [], []

    def add(self, points, **segment):
        home = np.abs(points[-1] - in_space(self.start)).max() < 1e-12
        self.pen = in_space(self.start) if home else points[-1]
        self.pieces.append(points)
        self.segments.append({"end": self.pen[: len(self.start)].tolist(), **segment})
        return self

    def line(self, *end):
        return self.add(line_points(self.pen, in_space(end)), type="line")

    def arc(self, centre, degrees, rise=0, plane="xy"):
        sweep, middle = np.radians(degrees), complex(*in_space(centre)[AXES[plane][:2]])
        points = arc_points(self.pen, middle, sweep, rise, plane)
        return self.add(points, type="arc", centre=centre, sweep=sweep, plane=plane)

    def cubic(self, *controls):
        rows = [self.pen[: len(self.start)].tolist(), *controls]
        points = cubic_points([in_space(row) for row in rows])
        knots = [0] * 4 + [1] * 4
        return self.add(points, type="spline", degree=3, knots=knots, control_points=rows)

    def save(self, folder, slack=3e-4, first=0, units="mm"):
        """The tolerance is 0.01. `first` is the parameter of the first row."""
        entry = {
            "kind": "path",
            "start": self.start,
            "segments": self.segments,
            "closed": bool((self.pen == in_space(self.start)).all()),
            "parameters": [first],
            "report": {"tolerance": 0.01, "slack": slack},
        }
        document = {"format": "batten", "version": 2, "units": units, "splines": [entry]}
        (folder / "path.json").write_text(json.dumps(document))
        return folder / "path.json"


def rounded_rectangle():
    """40 by 20, with radii of 5. It starts in the middle of a side."""
    sketch = Sketch(20, 0).line(35, 0).arc((35, 5), 90).line(40, 15).arc((35, 15), 90)
    return sketch.line(5, 20).arc((5, 15), 90).line(0, 5).arc((5, 5), 90).line(20, 0)


SKETCHES = {
    "rounded rectangle": rounded_rectangle,
    "circle": lambda: Sketch(np.e, np.pi).arc((1 / 3, 1 / 7), -360),
    "all but a circle": lambda: Sketch(np.e, np.pi).arc((1 / 3, 1 / 7), 359.9999),
    "about half circles": lambda: (
        Sketch(np.pi, 0).arc((0, 0), 180).arc((-5, 0), -179.9).arc((-9, 0), 181).arc((-20, 1), 269)
    ),
    "mixed": lambda: (
        Sketch(0, 0).line(10, 0).arc((10, 3), 180).cubic((7, 6), (3, 9), (0, 4)).line(0, 0)
    ),
    "three planes": lambda: (
        Sketch(0, 1, 2)
        .arc((4, 1, 3), 100, plane="zx")
        .line(7, 8, -3)
        .arc((7, 2, -1), -200, plane="yz")
        .arc((1, 1, 0), -70)
        .arc((0, 0, 0), -40, plane="zx")
    ),
    "upright circle": lambda: Sketch(1, 2, 3).arc((4, 2, 5), 360, plane="zx"),
    "helices": lambda: (
        Sketch(5, 0, 0).arc((0, 0, 0), 360, rise=-1).arc((5, 3, 0), -120, rise=2, plane="yz")
    ),
}


def dxf_entities(path):
    drawing, auditor = recover.readfile(path)
    assert not auditor.errors
    assert not auditor.fixes
    return list(drawing.modelspace())


def gap_between(pieces, others):
    """The largest distance from either list of polylines to the other."""

    def distances(points, line):
        chords = np.diff(line, axis=0)
        near = KDTree(line[:-1] + chords / 2).query(points, k=3)[1]
        offsets, chords = points[:, None] - line[near], chords[near]
        along = (offsets * chords).sum(axis=2) / (chords**2).sum(axis=2).clip(1e-300)
        return np.linalg.norm(offsets - along.clip(0, 1)[..., None] * chords, axis=2).min(axis=1)

    def one_way(points, lines):
        return np.min([distances(points[::7], line) for line in lines], axis=0).max()

    return max(one_way(np.vstack(pieces), others), one_way(np.vstack(others), pieces))


@dataclass
class Cut:
    """A move of a program."""

    code: int
    feed: float | None
    points: np.ndarray
    radii: tuple = ()


def run_gcode(text):
    """Every move, rapids included. Arcs are read as GRBL reads them, in single precision."""
    here, plane, feed, cuts = np.zeros(3), "xy", None, []
    for line in re.sub(r"\(.*\)", "", text).splitlines():
        words = {letter: float(number) for letter, number in re.findall(r"([A-Z])(\S+)", line)}
        code, feed = words.get("G"), words.get("F", feed)
        plane = {17: "xy", 18: "zx", 19: "yz"}.get(code, plane)
        end = np.array([words.get(axis, here[k]) for k, axis in enumerate("XYZ")])
        first, last = (np.array([words.get(a, 0) for a in axes]) for axes in ("IJK", "PQR"))
        if code in (0, 1):
            cuts.append(Cut(code, feed, line_points(here, end)))
        elif code == 5:
            assert plane == "xy"
            cuts.append(Cut(code, feed, cubic_points([here, here + first, end + last, end])))
        elif code in (2, 3):
            start, finish, offset = (complex(*p[AXES[plane][:2]]) for p in (here, end, first))
            spokes, sense = (-offset, finish - start - offset), 1 if code == 3 else -1
            rough = np.complex64(finish) - (np.complex64(start) + np.complex64(offset))
            whole = start == finish or abs(np.angle(rough / np.complex64(-offset))) < 5e-7
            turn = 2 * np.pi if whole else sense * np.angle(spokes[1] / spokes[0]) % (2 * np.pi)
            rise, radii = (end - here)[AXES[plane][2]], tuple(np.abs(spokes))
            points = arc_points(
                here, start + offset, sense * turn, rise, plane, radii[1] / radii[0]
            )
            cuts.append(Cut(code, feed, points, radii))
        here = end
    return cuts


def work_of(text):
    """The moves along the only path of a program, without the plunge."""
    cuts = [cut for cut in run_gcode(text) if cut.code != 0]
    return cuts[1:] if "G0 Z" in text else cuts
