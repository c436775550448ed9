"""Lines, arcs and Béziers, checked with geometry that is worked out here."""

import json
import pickle
from itertools import pairwise

import batten
import numpy as np
import pytest
import shapes
from batten import ArcSegment, LineSegment

AXES = {"xy": [0, 1, 2], "zx": [2, 0, 1], "yz": [1, 2, 0]}
PATHS = ["arcs", "tangent-arcs", "mixed"]


def along(segment, shares):
    if isinstance(segment, batten.Spline):
        return segment.to_scipy()(shares)
    points = segment.start + np.outer(shares, segment.end - segment.start)
    if isinstance(segment, ArcSegment):
        axes = AXES[segment.plane][:2]
        centre = complex(*segment.centre[axes])
        turned = centre + (complex(*segment.start[axes]) - centre) * np.exp(
            1j * segment.sweep * shares
        )
        points[:, axes] = np.c_[turned.real, turned.imag]
    return points


def path_at(path, t):
    t = np.asarray(t) % len(path) if path.closed else np.asarray(t)
    index = t.astype(int).clip(0, len(path) - 1)
    points = np.zeros((len(t), len(along(path.segments[0], np.zeros(1))[0])))
    for k in np.unique(index):
        points[index == k] = along(path.segments[k], t[index == k] - k)
    return points


def assert_polyline_promise(result, points, tol):
    path, t = result.path, np.array(result.parameters)
    assert np.all(np.diff(t) >= 0)
    assert np.all(np.linalg.norm(path_at(path, t) - points, axis=1) <= tol)
    if path.closed:
        points, t = np.r_[points, points[:1]], np.r_[t, t[0] + len(path)]
    else:
        assert (t[0], t[-1]) == (0, len(path))
    cuts = np.unique(np.r_[t, np.arange(np.ceil(t[0]), t[-1])])
    u = (cuts[:-1, None] + np.outer(np.diff(cuts), np.linspace(0.01, 0.99, 9))).ravel()
    gap = (np.searchsorted(t, u, "right") - 1).clip(0, len(t) - 2)
    offset, chord = path_at(path, u) - points[gap], points[gap + 1] - points[gap]
    share = ((offset * chord).sum(axis=1) / (chord**2).sum(axis=1).clip(1e-300)).clip(0, 1)
    assert np.linalg.norm(offset - share[:, None] * chord, axis=1).max() <= np.max(tol)


def turns(pieces, closed):
    """The angle at each joint, from the velocities at the two ends of each piece."""
    joints = pairwise([*pieces, pieces[0]] if closed else pieces)
    return np.array([abs(np.angle(after[0] / before[1])) for before, after in joints])


def end_velocities(segment):
    if isinstance(segment, batten.Spline):
        return segment.to_scipy()([0, 1], 1)[:, :2] @ [1, 1j]
    ends = np.array([segment.start, segment.end])[:, :2] @ [1, 1j]
    if isinstance(segment, LineSegment):
        return np.diff(ends).repeat(2)
    return 1j * segment.sweep * (ends - complex(*segment.centre[:2]))


def path_turns(path):
    return turns([end_velocities(segment) for segment in path.segments], path.closed)


def kinds(path):
    return sorted(type(segment).__name__ for segment in path.segments)


def rounded_rectangle(width=60, height=35, radius=6, step=0.1):
    parts = []
    for k, (x, y) in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        centre = np.array([x * (width / 2 - radius), y * (height / 2 - radius)])
        angles = k * np.pi / 2 + np.linspace(0, np.pi / 2, 1 + int(radius * 1.57 / step))
        parts.append(centre + shapes.polar(radius, angles))
    points = []
    for arc, following in pairwise([*parts, parts[0]]):
        count = int(np.linalg.norm(following[0] - arc[-1]) / step)
        points += [arc[:-1], np.linspace(arc[-1], following[0], count, endpoint=False)]
    return np.vstack(points)


def wander(rng, count, dimension=2):
    """Smooth stretches with corners, long gaps, repeats and noise."""
    turn = np.cumsum(rng.normal(0, 0.02, count)) * rng.choice([0, 0.3, 1])
    turn += rng.normal(0, 1.5, count) * (rng.random(count) < rng.choice([0, 0.03, 0.3]))
    steps = rng.choice([0, 1, 15], count, p=[0.02, 0.95, 0.03])
    steps[:2] = 1
    points = np.cumsum(shapes.polar(steps, np.cumsum(turn)), axis=0)
    if dimension == 3:
        points = np.c_[points, np.cumsum(steps * np.sin(np.arange(count) / 20))]
    return points + rng.normal(0, rng.choice([0, 0.01]), points.shape)


@pytest.mark.parametrize("segments", PATHS)
@pytest.mark.parametrize("seed", range(40))
def test_random_paths_keep_the_promise(segments, seed):
    rng = np.random.default_rng(seed)
    points = wander(rng, rng.integers(3, 150), 3 if segments == "arcs" and seed % 2 else 2)
    tol = 10 ** rng.uniform(-3, 0.3)
    pins = list(rng.integers(0, len(points), 2)) if seed % 5 == 0 else []
    options = {"closed": seed % 3 == 0, "corners": "none" if seed % 4 == 0 else "auto"}
    result = batten.fit(points, tol, segments=segments, polyline=True, pins=pins, **options)
    assert_polyline_promise(result, points, tol)
    assert np.linalg.norm(result.spline(result.parameters) - points, axis=1).max() <= tol
    np.testing.assert_allclose(result.path(result.parameters[pins]), points[pins], atol=1e-9)
    if segments != "arcs":
        corners = len(batten.fit(points, tol, polyline=True, **options).spline.corners())
        # Where the points turn right back, no arc is tangent.
        angles = path_turns(result.path)
        assert np.count_nonzero((angles > 1e-6) & (angles < 3)) <= corners


@pytest.mark.parametrize("segments", ["tangent-arcs", "mixed"])
@pytest.mark.parametrize("seed", range(6))
def test_a_noisy_rounded_rectangle_is_four_lines_and_four_arcs(segments, seed):
    rng = np.random.default_rng(seed)
    points = np.roll(rounded_rectangle(), 137 * seed, axis=0)
    points += rng.uniform(-0.004, 0.004, points.shape)
    path = batten.fit(points, 0.02, segments=segments, closed=True).path
    assert kinds(path) == ["ArcSegment"] * 4 + ["LineSegment"] * 4
    assert path_turns(path).max() < 1e-8
    radii = [segment.radius for segment in path.segments if isinstance(segment, ArcSegment)]
    assert radii == pytest.approx([6] * 4, abs=0.01)


@pytest.mark.parametrize("segments", PATHS)
def test_a_noisy_circle_is_one_circle(segments):
    points = shapes.polar(12.5, -np.linspace(0, 2 * np.pi, 500, endpoint=False)) + np.array([3, 4])
    points += np.random.default_rng(0).uniform(-0.002, 0.002, points.shape)
    (circle,) = batten.fit(points, 0.01, segments=segments, closed=True).path.segments
    assert circle.sweep == -2 * np.pi
    assert [*circle.centre, circle.radius] == pytest.approx([3, 4, 12.5], abs=0.003)


@pytest.mark.parametrize("segments", PATHS)
@pytest.mark.parametrize("miss", [0, 2e-14, 1e-12, 1e-9, 1e-5])
def test_an_open_path_may_all_but_close(segments, miss):
    points = np.array([[0, 0], [0, 1], [1, 1], [1, 0], [miss, 0]]) * 0.134 + [46.9, 45.6]
    result = batten.fit(points, 0.136, segments=segments, polyline=True, closed=False)
    assert result.path(len(result.path)) == pytest.approx(points[-1], abs=1e-13)
    assert np.linalg.norm(result.path(result.parameters) - points, axis=1).max() <= 0.136


@pytest.mark.parametrize("segments", PATHS)
def test_the_tips_and_roots_of_a_gear_are_arcs(segments):
    path = batten.fit(shapes.gear(), 0.01, segments=segments).path
    arcs = [segment for segment in path.segments if isinstance(segment, ArcSegment)]
    radii = sorted(arc.radius for arc in arcs if np.linalg.norm(arc.centre) < 0.05)
    assert radii == pytest.approx([21] * 13 + [30] * 13, abs=0.05)


def test_mixed_has_splines_only_where_the_curvature_changes():
    wave = np.linspace(0, 20, 200, endpoint=False)
    line = np.linspace((-15, 0), (0, 0), 150, endpoint=False)
    arc = shapes.polar(5, np.linspace(-np.pi / 2, 1, 120)) + np.array([20, 11])
    points = np.r_[line, np.c_[wave, 3 - 3 * np.cos(np.pi * wave / 20)], arc]
    result = batten.fit(points, 0.002, segments="mixed")
    first, middle, last = result.path.segments
    assert isinstance(middle, batten.Spline)
    assert first.end == pytest.approx([0, 0], abs=0.11)
    assert isinstance(first, LineSegment)
    assert [*last.centre, last.radius] == pytest.approx([20, 11, 5], abs=1e-4)
    assert path_turns(result.path).max() < 1e-7


@pytest.mark.parametrize("plane", list(AXES))
def test_a_helix_is_one_move_for_each_turn(plane):
    angle = np.linspace(0, 6 * np.pi, 601)
    points = np.c_[shapes.polar(8, angle), -angle / 5][:, np.argsort(AXES[plane])]
    result = batten.fit(points, 0.01, segments="arcs", polyline=True)
    assert [arc.plane for arc in result.path.segments] == [plane] * 3
    assert_polyline_promise(result, points, 0.01)


def test_arcs_keep_the_true_edges_and_fillets_of_a_part():
    points = rounded_rectangle(step=0.15)
    path = batten.fit(points, 0.03, segments="arcs", closed=True).path
    assert kinds(path) == ["ArcSegment"] * 4 + ["LineSegment"] * 4
    assert path_turns(path).max() < 0.005


def test_arcs_start_a_loop_where_its_input_does():
    points = np.array([(5, 0), (10, 0), (10, 10), (0, 10), (0, 0), (5, 0)])
    result = batten.fit(points, 0.01, segments="arcs", polyline=True)
    assert [list(line.start) for line in result.path.segments] == points[:-1].tolist()


def test_tangent_arcs_take_end_tangents_and_a_level_plane():
    points = np.c_[shapes.polar(10, np.linspace(0, 2, 80)), np.full(80, 7.0)]
    options = {"start_tangent": (1, 4, 0), "end_tangent": (-1, 0, 0)}
    path = batten.fit(points, 0.05, segments="tangent-arcs", **options).path
    assert np.angle(end_velocities(path.segments[0])[0]) == pytest.approx(np.arctan(4))
    assert abs(np.angle(end_velocities(path.segments[-1])[1])) == pytest.approx(np.pi)
    assert np.all(path(np.linspace(0, len(path), 50))[:, 2] == 7)


@pytest.mark.parametrize("segments", PATHS)
def test_each_row_of_a_path_keeps_its_own_tolerance(segments):
    points = shapes.butterfly(np.linspace(0, 3, 400))
    tolerances = np.where(np.arange(400) % 100 < 50, 0.05, 0.001)
    result = batten.fit(points, tolerances, segments=segments, polyline=True)
    assert_polyline_promise(result, points, tolerances)


@pytest.mark.parametrize("segments", ["arcs", "tangent-arcs"])
def test_threads_do_not_change_a_long_path(segments):
    count = 40_000 if segments == "arcs" else 6000
    points = np.cumsum(shapes.polar(1, 2 * np.sin(np.arange(count) / 7)), axis=0)
    alone, shared = (batten.fit(points, 0.05, segments=segments, threads=n) for n in (1, 3))
    assert np.array_equal(alone.parameters, shared.parameters)


@pytest.mark.parametrize("closed", [False, True])
def test_beziers_are_tangent_and_fewer_than_the_spans_of_a_spline(closed):
    points = shapes.butterfly(np.linspace(0, 2 * np.pi, 900, endpoint=False))
    options = {"closed": closed, "corners": "none"}
    result = batten.fit(points, 0.003, segments="beziers", **options)
    assert (
        np.linalg.norm(result.spline.to_scipy()(result.parameters) - points, axis=1).max() <= 0.003
    )
    pieces = [piece.control_points @ [1, 1j] for piece in result.spline.bezier_pieces()]
    assert turns([(p[1] - p[0], p[3] - p[2]) for p in pieces], closed).max() < 1e-9
    assert len(pieces) < 0.85 * len(batten.fit(points, 0.003, **options).spline.bezier_pieces())
    assert json.loads(batten.to_text(result, "json"))["version"] == 1


def test_a_path_is_stored_loaded_and_evaluated(command):
    table = command.table(shapes.gear())
    summary = command("fit", table, "--tol", 0.001, "--segments", "mixed", "-o", "a.json").stderr
    assert "26 splines" in summary
    text = (command.folder / "a.json").read_text()
    assert json.loads(text)["version"] == 2
    (result,) = batten.load(command.folder / "a.json")
    assert batten.to_text(pickle.loads(pickle.dumps(result)), "json") == text
    t = np.arange(7) + 0.3
    rows = command.rows("eval", "a.json", "--at", ",".join(map(str, t)), "--derivatives", 1)
    np.testing.assert_allclose(rows[:, 1:3], path_at(result.path, t), atol=1e-12)
    slopes = (path_at(result.path, t + 1e-6) - path_at(result.path, t - 1e-6)) / 2e-6
    np.testing.assert_allclose(rows[:, 3:], slopes, atol=1e-6)
    dense = path_at(result.path, np.linspace(0, len(result.path), 400 * len(result.path) + 1))
    assert result.path.length() == pytest.approx(np.hypot(*np.diff(dense, axis=0).T).sum(), 1e-5)


@pytest.mark.parametrize(
    ("segment", "words"),
    [
        (
            {"type": "arc", "end": [0, 2], "centre": [0, 0], "sweep": 1.5},
            "does not lead to its end",
        ),
        ({"type": "arc", "end": [1, 0], "centre": [0, 0], "sweep": 1e9}, "at most one turn"),
        ({"type": "line", "end": [0, 2, 3]}, "as many as the start"),
        ({"type": "spiral"}, "unknown"),
    ],
)
def test_a_damaged_path_is_refused(tmp_path, segment, words):
    entry = {"kind": "path", "start": [1, 0], "segments": [segment]}
    (tmp_path / "a.json").write_text(
        json.dumps({"format": "batten", "version": 2, "splines": [entry]})
    )
    with pytest.raises(batten.InvalidInput, match=words):
        batten.load(tmp_path / "a.json")


def test_arcs_changes_the_gcode_alone_and_equals_segments_arcs(command):
    words = ["fit", command.table(shapes.naca() * 100), "--tol", 0.01]
    command(*words, "--arcs", "-o", "a.gcode", "-o", "a.json")
    command(*words, "--segments", "arcs", "-o", "b.gcode")
    assert (command.folder / "a.gcode").read_text() == (command.folder / "b.gcode").read_text()
    (stored,) = json.loads((command.folder / "a.json").read_text())["splines"]
    assert stored["knots"] == command.spline(*words)["knots"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"segments": "arcs"}, "need a tolerance"),
        ({"segments": "beziers", "tol": 1, "degree": 2}, "no degree"),
        ({"segments": "mixed", "tol": 1}, "plane of constant z"),
        ({"segments": "arcs", "tol": 1, "parameters": [0, 1, 2]}, "given parameters"),
    ],
)
def test_what_segments_cannot_do_is_named(options, words):
    with pytest.raises(batten.InvalidInput, match=words):
        batten.fit([(0, 0, 0), (1, 1, 1), (2, 0, 3)], **options)
