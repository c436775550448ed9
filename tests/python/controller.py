"""An interpreter of G-code that shares nothing with batten's, for programs of plain words."""

import math
import re
from dataclasses import dataclass

import numpy as np

PLANES = {17: (0, 1, 2), 18: (2, 0, 1), 19: (1, 2, 0)}
WORD = re.compile(r"([A-Z])\s*([-+]?(?:\d+\.?\d*|\.\d+))")


@dataclass
class Move:
    line: str
    motion: int
    points: np.ndarray
    """In millimetres, along the move."""
    extrusion: float
    state: tuple
    """All that is in force besides the motion and the plane."""
    length: float


class Controller:
    def __init__(self, text, flatness=1e-5, relative_extrusion=False):
        self.flatness = flatness
        self.position = np.zeros(3)
        self.filament = 0.0
        self.motion, self.plane, self.unit, self.relative = 0, 17, 1.0, False
        self.relative_extrusion = relative_extrusion
        self.feed = self.power = None
        self.tool_on = False
        self.moves = []
        # Each line that is no move, with the state after it.
        self.others = []
        for line in text.splitlines():
            count = len(self.moves)
            self.run(line)
            if len(self.moves) == count and not re.fullmatch("G1[789]?", line):
                place = tuple(self.position.round(8) + 0)
                self.others.append((line, place, round(self.filament, 6), self.plane, self.state()))

    def state(self):
        return self.feed, self.power, self.tool_on, self.unit, self.relative

    def run(self, line):
        code = re.sub(r"\(.*?\)|;.*", "", line).upper().strip()
        if re.match("[A-Z_]{2}|M117", code):
            return
        pairs = [(letter, float(number)) for letter, number in WORD.findall(code)]
        words = dict(pairs)
        g, m = ([number for letter, number in pairs if letter == key] for key in "GM")
        for number in m:
            self.tool_on = {3: True, 4: True, 5: False}.get(number, self.tool_on)
            self.relative_extrusion = {82: False, 83: True}.get(number, self.relative_extrusion)
        for number in g:
            self.motion = int(number) if number in (0, 1, 2, 3) else self.motion
            self.plane = number if number in PLANES else self.plane
            self.unit = {20: 25.4, 21: 1.0}.get(number, self.unit)
            self.relative = {90: False, 91: True}.get(number, self.relative)
        if 92 in g:
            self.filament = words.get("E", self.filament)
            self.position = self.target(words, relative=False)
        if {4, 10, 28, 29, 92} & set(g) or (not g and any(number > 70 for number in m)):
            return
        self.feed, self.power = words.get("F", self.feed), words.get("S", self.power)
        extrusion = words.get("E", 0.0)
        if "E" in words and not (self.relative or self.relative_extrusion):
            extrusion -= self.filament
        self.filament += extrusion
        if set(words) & set("XYZIJK"):
            end = self.target(words, self.relative)
            points = self.arc(end, words) if self.motion > 1 else np.array([self.position, end])
            length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
            self.moves.append(Move(line, self.motion, points, extrusion, self.state(), length))
            self.position = end

    def target(self, words, relative):
        return np.array(
            [
                self.unit * words[axis] + (old if relative else 0) if axis in words else old
                for axis, old in zip("XYZ", self.position, strict=True)
            ]
        )

    def arc(self, end, words):
        u, v, w = PLANES[self.plane]
        first, last = complex(*self.position[[u, v]]), complex(*end[[u, v]])
        sense = 1 if self.motion == 3 else -1
        if "R" in words:
            radius, half = self.unit * words["R"], (last - first) / 2
            height = math.copysign(max(radius**2 - abs(half) ** 2, 0) ** 0.5, radius)
            centre = first + half + 1j * sense * height * half / abs(half)
        else:
            centre = first + self.unit * complex(words.get("IJK"[u], 0), words.get("IJK"[v], 0))
        radii = abs(first - centre), abs(last - centre)
        sweep = (sense * np.angle((last - centre) / (first - centre))) % math.tau
        sweep = math.tau if abs(last - first) < 1e-9 else sweep
        shares = np.linspace(0, 1, 2 + int(sweep * (radii[0] / 8 / self.flatness) ** 0.5))
        angles = np.angle(first - centre) + sense * sweep * shares
        flat = centre + np.interp(shares, [0, 1], radii) * np.exp(1j * angles)
        points = np.empty((len(shares), 3))
        points[:, u], points[:, v] = flat.real, flat.imag
        points[:, w] = np.interp(shares, [0, 1], [self.position[w], end[w]])
        return points

    def runs(self):
        """Each rapid or travel alone, and the other moves while their state stays the same."""
        prints = any(move.extrusion > 0 for move in self.moves)
        runs, last = [], None
        for move in self.moves:
            cuts = move.extrusion > 0 if prints else move.motion > 0
            key = move.state if cuts else None
            if key is None or key != last:
                runs.append((key, []))
            runs[-1][1].append(move)
            last = key
        return runs


def farthest(moves, others):
    """The largest distance from points along `moves` to the path of `others`."""
    points = np.vstack([move.points for move in moves])
    if len(points) == 2 * len(moves):
        points = np.vstack([points, (points[::2] + points[1::2]) / 2])
    starts = np.vstack([move.points[:-1] for move in others])
    chords = np.vstack([move.points[1:] for move in others]) - starts
    squares = np.maximum((chords**2).sum(axis=1), 1e-300)
    largest = 0.0
    for part in np.array_split(points, 1 + len(points) * len(starts) // 10**6):
        offsets = part[:, None] - starts
        shares = np.clip((offsets * chords).sum(axis=2) / squares, 0, 1)
        gaps = ((offsets - shares[..., None] * chords) ** 2).sum(axis=2)
        largest = max(largest, gaps.min(axis=1).max(initial=0) ** 0.5)
    return largest


def compare(source, rewritten, tolerance, **options):
    """Asserts that two programs do the same, to `tolerance` in millimetres."""
    before, after = (Controller(text, tolerance / 200, **options) for text in (source, rewritten))
    assert after.others == before.others
    assert len(after.moves) <= len(before.moves)
    for (state, old), (new_state, new) in zip(before.runs(), after.runs(), strict=True):
        assert new_state == state
        assert np.allclose(new[-1].points[-1], old[-1].points[-1], rtol=0, atol=1e-8)
        assert abs(sum(m.extrusion for m in new) - sum(m.extrusion for m in old)) < 1e-8
        if [(m.line, m.motion) for m in new] == [(m.line, m.motion) for m in old]:
            continue
        assert state is not None, f"{old[0].line} is travel, and has changed"
        assert max(farthest(old, new), farthest(new, old)) <= 1.01 * tolerance
    return before, after
