"""Free-form patches, against SciPy and the formulas that the points came from."""

import functools
import json
import pickle
import subprocess

import batten
import numpy as np
import pytest
import scans
from conftest import BUILD
from scipy.spatial import cKDTree

TOL = 0.1


def as_mesh(shape, lines, points, closed=False):
    rows = scans.grid(shape, lines, points, closed).reshape(-1, 3)
    return rows, scans.grid_triangles(lines, points, closed)


@functools.cache
def fitted(kind):
    if kind == "trimmed":
        return batten.fit_patch(scans.cloud(scans.seat, 1500), 5 * TOL, effort="fast")
    closed = kind == "tube"
    rows, triangles = as_mesh(scans.duct if closed else scans.scroll, 20, 30, closed)
    return batten.fit_patch(rows, TOL, triangles=triangles, closed=closed)


def check(result, shape, tol, overhang=0):
    """Within the tolerance at the rows, and on the true shape between them, with no pleat."""
    kept = np.delete(np.arange(len(result.points)), result.outliers)
    misses = result.patch.to_scipy()(result.parameters[kept]) - result.points[kept]
    assert np.linalg.norm(misses, axis=1).max() == pytest.approx(result.max_error)
    assert result.max_error <= tol
    assert result.slack == pytest.approx(tol - result.max_error, abs=1e-9)
    vertices, triangles = mesh_of(result, samples=60)
    truth = scans.grid(shape, 300, 300)
    spacing = max(np.median(np.linalg.norm(np.diff(truth, axis=a), axis=2)) for a in (0, 1))
    far = cKDTree(truth.reshape(-1, 3)).query(vertices)[0]
    assert np.quantile(far, 0.99) < 2 * tol + 2 * spacing + overhang
    true_area = area_of(truth.reshape(-1, 3), scans.grid_triangles(300, 300))
    assert area_of(vertices, triangles) == pytest.approx(true_area, rel=0.06 if overhang else 0.02)


def mesh_of(result, **options):
    rows = [line.split() for line in batten.to_text(result, "obj", **options).splitlines()]
    vertices = np.array([row[1:] for row in rows if row[0] == "v"], float)
    return vertices, np.array([row[1:] for row in rows if row[0] == "f"], int) - 1


def area_of(vertices, triangles):
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def test_a_mesh_with_four_corners_is_a_whole_sheet_with_those_corners():
    result = fitted("sheet")
    check(result, scans.scroll, TOL)
    assert result.patch.trims == []
    assert result.patch.control_points[..., 0].size <= 40
    corners = result.patch([0, 0, 1, 1], [0, 1, 0, 1])
    assert cKDTree(corners).query(scans.grid(scans.scroll, 2, 2).reshape(-1, 3))[0].max() <= TOL


def test_a_tube_is_closed_and_faces_outwards():
    patch = fitted("tube").patch
    check(fitted("tube"), scans.duct, TOL)
    assert patch.closed == (True, False)
    assert patch(1.25, 0.3) == pytest.approx(patch(0.25, 0.3))
    ring = np.linspace(0, 1, 20, endpoint=False)
    spokes = patch(ring, 0.5) - patch(ring, 0.5).mean(axis=0)
    assert np.all(np.sum(spokes * patch.normal(ring, 0.5), axis=1) > 0)


def test_a_round_cloud_is_trimmed():
    check(fitted("trimmed"), scans.seat, 5 * TOL, overhang=4)
    assert len(fitted("trimmed").patch.trims) == 1


@pytest.mark.parametrize(("shape", "closed"), [(scans.scroll, False), (scans.duct, True)])
def test_a_noisy_cloud_that_is_no_height_field(shape, closed):
    result = batten.fit_patch(scans.cloud(shape, 2000, 0.02), TOL, closed=closed, effort="fast")
    check(result, shape, TOL, overhang=1.5)
    assert result.patch.control_points[..., 0].size <= 80


def test_sections_may_differ_in_size_start_and_direction():
    sections = []
    for k, t in enumerate(np.linspace(0, 1, 9)):
        s = 0.37 * k + (-1) ** k * np.linspace(0, 1, 40 + 3 * k, endpoint=False)
        sections.append(scans.duct(s, np.full_like(s, t)))
    result = batten.fit_patch(np.vstack(sections), TOL, sections=map(len, sections), closed=True)
    check(result, scans.duct, TOL)


@pytest.mark.parametrize("degree", [2, 3, 5])
def test_a_grid_of_any_degree_far_from_the_origin(degree):
    def far(s, t):
        return scans.scroll(s, t) + 1e6

    result = batten.fit_patch(scans.grid(far, 15, 25), TOL, degree=degree)
    assert result.patch.degree == (degree, degree)
    assert result.max_error <= TOL
    assert result.patch.closest_point(scans.cloud(far, 30)).distance.max() < 1.5 * TOL


@pytest.mark.parametrize(("radius", "trims"), [(0.07, 0), (0.25, 2)])
def test_a_small_hole_is_bridged_and_a_large_one_is_trimmed(radius, trims):
    rows, triangles = as_mesh(scans.scroll, 30, 30)
    places = scans.grid(lambda s, t: np.stack([s, t], axis=-1), 30, 30).reshape(-1, 2)
    kept = np.linalg.norm(places - 0.5, axis=1) > radius
    triangles = (np.cumsum(kept) - 1)[triangles[kept[triangles].all(axis=1)]]
    result = batten.fit_patch(rows[kept], TOL, triangles=triangles)
    assert len(result.patch.trims) == trims
    gap = result.patch.closest_point(scans.scroll(np.array(0.5), np.array(0.5))).distance
    assert gap > 5 if trims else gap < 2 * TOL


def pleated(s, t):
    near = (s - 0.5) / 0.05
    return np.stack([100 * s - 12 * near * np.exp(-(near**2)), 60 * t, np.tanh(near)], axis=-1)


def test_an_undercut_that_is_ironed_out_is_noted():
    rows, triangles = as_mesh(pleated, 12, 100)
    (note,) = batten.fit_patch(rows, controls=(4, 4), triangles=triangles).notes
    assert "faces against the data" in note
    assert not fitted("sheet").notes


def test_a_given_net_and_no_goal():
    sized = batten.fit_patch(scans.grid(scans.scroll, 20, 30), controls=(9, 5))
    assert sized.patch.control_points.shape == (9, 5, 3)
    assert sized.tolerance is None
    assert sized.max_error < TOL
    free = batten.fit_patch(scans.cloud(scans.scroll, 1500, noise=0.05))
    assert free.noise == pytest.approx(0.05, rel=0.15)
    assert free.patch.control_points[..., 0].size < 100


@pytest.mark.parametrize("joined", [False, True])
def test_a_robust_fit_lists_the_outliers(joined):
    rows = scans.grid(scans.scroll, 30, 40).reshape(-1, 3)
    wild = [217, 530, 861]
    rows[wild, :2] *= [[1.1], [0.9], [1.8]]
    result = batten.fit_patch(rows, TOL, sections=[40] * 30 if joined else None, robust=True)
    assert list(result.outliers) == wild
    check(result, scans.scroll, TOL, overhang=1)


def ball(s, t):
    z, angle = 2 * t - 1, 2 * np.pi * s
    return np.stack([np.sqrt(1 - z**2) * np.cos(angle), np.sqrt(1 - z**2) * np.sin(angle), z], -1)


def ring(s, t):
    across, angle = 3 + np.cos(2 * np.pi * t), 2 * np.pi * s
    return np.stack([across * np.cos(angle), across * np.sin(angle), np.sin(2 * np.pi * t)], -1)


SHEET = scans.cloud(scans.scroll, 600)


@pytest.mark.parametrize(
    ("points", "options", "words"),
    [
        (scans.cloud(ball, 800), {}, "closed all round"),
        (scans.cloud(ring, 2000), {}, "handle"),
        (np.vstack([SHEET, SHEET + 500]), {}, "separate pieces"),
        (np.vstack([SHEET, [[0, 0, 300]]]), {}, "row 601 lies apart"),
        (scans.cloud(scans.duct, 1500), {}, "is a tube"),
        (SHEET, {"closed": True}, "one edge"),
        (np.outer(np.arange(50), [1, 2, 3]), {}, "span no surface"),
        (np.eye(6, 3) + np.arange(6)[:, None], {"triangles": [[0, 1, 2], [3, 4, 5]]}, "2 separate"),
        (SHEET, {"triangles": [[0, 1, 600]]}, "triangle 1"),
        (SHEET, {"sections": [300, 200]}, "hold 500 rows"),
        (SHEET[:, :2], {}, "3 coordinates"),
    ],
)
def test_what_no_patch_covers_is_refused_in_words(points, options, words):
    with pytest.raises((batten.Infeasible, batten.InvalidInput), match=words):
        batten.fit_patch(points, TOL, **options)


def test_threads_change_nothing_and_progress_can_stop_it():
    rows = scans.grid(scans.scroll, 70, 80)
    one, three = (batten.fit_patch(rows, TOL, threads=n, effort="fast") for n in (1, 3))
    assert one.patch == three.patch
    with pytest.raises(batten.Cancelled):
        batten.fit_patch(rows, TOL, progress=lambda done: False)


def test_normals_and_curvature_of_a_paraboloid():
    x, square = np.array([-1.0, 0, 1]), np.array([1.0, -1, 1])
    net = np.stack(np.broadcast_arrays(x[:, None], x, square[:, None] + 3 * square), axis=-1)
    patch = batten.Patch(([-1, -1, -1, 1, 1, 1],) * 2, net, (2, 2))  # z = x^2 + 3 y^2
    assert patch.curvature(0, 0) == pytest.approx((2, 6))
    assert patch.normal(0.5, 0) == pytest.approx(np.array([-1, 0, 1]) / np.sqrt(2))
    assert patch.curvature(0.5, 0).gaussian == pytest.approx(12 / 4)


@pytest.mark.parametrize("kind", ["sheet", "trimmed", "tube"])
def test_closest_points_meshes_and_storage(kind, tmp_path):
    result = fitted(kind)
    with pytest.warns(UserWarning, match="approximates"):
        vertices, triangles = mesh_of(result, allowance=result.tolerance)
    middles = vertices[triangles].mean(axis=1)[::7]
    assert result.patch.closest_point(middles).distance.max() <= result.tolerance
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    euler = len(vertices) - len(np.unique(sides, axis=0)) + len(triangles)
    assert euler == (0 if kind == "tube" else 1)

    asked = np.random.default_rng(2).normal(vertices.mean(0), 2 * vertices.std(0), (40, 3))
    sampled = cKDTree(mesh_of(result, samples=150)[0]).query(asked)[0]
    found = result.patch.closest_point(asked).distance
    assert np.all((found <= sampled + 1e-9) & (found > sampled - 3))

    batten.save(tmp_path / "patch.json", result)
    assert json.loads((tmp_path / "patch.json").read_text())["version"] == 2
    for copy in (batten.load(tmp_path / "patch.json")[0], pickle.loads(pickle.dumps(result))):
        assert (copy.patch, copy.slack) == (result.patch, result.slack)
        assert np.array_equal(copy.parameters, result.parameters)


@pytest.mark.parametrize("extension", ["step", "iges"])
@pytest.mark.parametrize("kind", ["sheet", "trimmed", "tube"])
def test_opencascade_reads_a_valid_face_and_thickens_it(kind, extension, tmp_path):
    result, path = fitted(kind), tmp_path / f"face.{extension}"
    batten.save(path, result)
    thickens = extension == "step"
    mode = "--thicken" if thickens else "--faces"
    (face,) = json.loads(subprocess.check_output([BUILD / "tests/read_cad", path, mode]))
    assert face["valid"]
    assert face["tolerance"] < 1e-3
    steps = np.linspace(0, 1, 11)
    assert np.array(face["points"]) == pytest.approx(
        result.patch(steps[:, None], steps).reshape(-1, 3), abs=1e-7
    )
    area = area_of(*mesh_of(result, samples=120))
    assert face["area"] == pytest.approx(area, rel=5e-3)
    if thickens:
        assert face["solid"]
        heights = result.patch.closest_point(face["corners"]).distance
        assert set(heights.round(3)) == {0, 0.1}


def test_a_trim_with_a_knot_all_but_in_its_middle_thickens(tmp_path):
    knots = [0, 0, 0, 0, 0.2, np.nextafter(0.5, 1), 0.8, 1, 1, 1, 1]
    ring = [(9, 5), (9, 7), (5, 10), (0, 5), (5, 0), (9, 3), (9, 5)]
    net = [[(x, y, x * y / 50) for y in (0, 10)] for x in (0, 10)]
    trim = batten.Spline(knots, np.divide(ring, 10), 3, closed=True)
    batten.save(
        path := tmp_path / "face.step", batten.Patch(([0, 0, 1, 1],) * 2, net, (1, 1), trims=[trim])
    )
    (face,) = json.loads(subprocess.check_output([BUILD / "tests/read_cad", path, "--thicken"]))
    assert face["valid"]
    assert face["solid"]


def test_the_command_takes_sections_from_a_column_or_from_files(command):
    lines = scans.grid(scans.scroll, 8, 25)
    rows = np.column_stack([lines.reshape(-1, 3), np.arange(8).repeat(25)])
    table = command.table(rows, header="x,y,z,section")
    files = [command.table(line, f"{k}.csv") for k, line in enumerate(lines)]
    expected = batten.fit_patch(lines, TOL).patch.control_points
    for inputs in ([table], files):
        stored = command.spline("fit", *inputs, "--patch", "--tol", TOL)
        assert np.array_equal(stored["control_points"], expected)
    assert "--patch" in command("fit", table, "--patch", "--rms", 1, status=2).stderr


def test_the_command_evaluates_a_patch(command):
    patch = fitted("sheet").patch
    batten.save(command.folder / "p.json", fitted("sheet"))
    (row,) = command.rows("eval", "p.json", "--at", "0.2,0.7", "--normals", "--curvature")
    bend = patch.curvature(0.2, 0.7)
    point, normal = patch(0.2, 0.7), patch.normal(0.2, 0.7)
    assert row == pytest.approx([0.2, 0.7, *point, *normal, *bend, bend.mean, bend.gaussian])
    (row,) = command.rows("eval", "p.json", "--closest", command.table([point + 0.5 * normal]))
    assert row == pytest.approx([0.2, 0.7, 0.5, *point], abs=1e-5)


def plane(s, t):
    return np.stack([40 * s, 25 * t, np.zeros_like(s)], axis=-1)


@pytest.mark.parametrize(
    "points",
    [
        scans.grid(plane, 12, 17).reshape(-1, 3),
        scans.grid(plane, 3, 3).reshape(-1, 3),
        np.tile(scans.cloud(plane, 150), (3, 1)),
        scans.grid(scans.scroll, 14, 300).reshape(-1, 3),
    ],
    ids=["flat lattice", "nine points", "repeated points", "scan lines"],
)
def test_clouds_that_are_far_from_random(points):
    result = batten.fit_patch(points, TOL, effort="fast")
    assert result.max_error <= TOL
    assert result.patch.control_points[..., 0].size <= 60


def test_sections_whose_ends_jump_about_are_trimmed():
    lines = scans.grid(scans.scroll, 30, 20)
    sections = [line[: 20 - 5 * (k // 10)] for k, line in enumerate(lines)]
    result = batten.fit_patch(np.vstack(sections), TOL, sections=map(len, sections))
    assert len(result.patch.trims) == 1
    assert result.patch.closest_point(lines[-1, -1]).distance > 10
    assert result.patch.closest_point(lines[5, -2]).distance < 2 * TOL


def test_the_notches_between_long_sections_are_bridged():
    lines = scans.grid(scans.scroll, 25, 20)
    sections = [
        line if k % 4 == 0 else np.delete(line, np.s_[14:], 0) for k, line in enumerate(lines)
    ]
    result = batten.fit_patch(np.vstack(sections), TOL, sections=map(len, sections))
    assert result.patch.closest_point(lines[:, :-1].reshape(-1, 3)).distance.max() < 5 * TOL


def test_a_step_that_runs_along_a_table_of_offsets_is_no_row_of_dents():
    def height(x, y):
        return 2 - 0.15 * x + 0.1 * y + 0.2 * np.tanh((y - 3.5) / 0.1) + 2 * (y / 5) ** 12

    y = np.linspace(0, 5.4, 5000)
    sections = [
        [(x, np.interp(z, height(x, y), y), z) for z in np.arange(0, 4.5, 0.5) if z > height(x, 0)]
        for x in np.arange(0, 12, 0.5)
    ]
    patch = batten.fit_patch(np.vstack(sections), 0.02, sections=map(len, sections)).patch
    u, v = np.mgrid[0:1:200j, 0:1:200j].reshape(2, -1)
    x, y, z = patch(u, v).T
    bottom = (np.abs(x - 5.5) < 4.5) & (np.abs(y - 3) < 1.5)
    assert np.sqrt(np.mean((z - height(x, y))[bottom] ** 2)) < 0.04
    assert np.quantile(np.abs(patch.normal(u, v)[bottom, 0]), 0.99) < 0.2


def test_a_cloud_that_tears_at_steep_peaks():
    plan = np.random.default_rng(2).uniform(-10, 10, (1500, 2))
    tops = [(-3, 0), (3, 2), (1, -4)]
    height = sum(14 * np.exp(-np.sum((plan - top) ** 2, axis=1) / 5) for top in tops)
    points = np.column_stack([plan, height])
    result = batten.fit_patch(points, 0.15, effort="fast")
    assert result.patch.control_points[..., 0].size < len(points) / 2
    misses = np.linalg.norm(result.patch.to_scipy()(result.parameters) - points, axis=1)
    assert misses == pytest.approx(result.patch.closest_point(points).distance, abs=0.01)


def test_a_spike_leaves_the_plain_round_it_flat():
    def spiked(s, t):
        # The points crowd at the spike, as in a mesh that is refined by curvature.
        x, y = (5 * np.sinh(3 * (2 * a - 1)) for a in (s, t))
        return np.stack([x, y, 12 * np.exp(-(x * x + y * y) / 8)], axis=-1)

    rows, triangles = as_mesh(spiked, 40, 40)
    patch = batten.fit_patch(rows, 5 * TOL, triangles=triangles).patch
    u, v = np.mgrid[0:1:150j, 0:1:150j].reshape(2, -1)
    far = np.linalg.norm(patch(u, v)[:, :2], axis=1) > 15
    assert np.degrees(np.arccos(np.abs(patch.normal(u, v)[far, 2]).min())) < 1


@pytest.mark.parametrize("tol", [0.3, 1.5])
def test_an_undercut_is_followed_even_within_the_tolerance(tol):
    rows, triangles = as_mesh(pleated, 12, 100)
    assert not batten.fit_patch(rows, tol, triangles=triangles).notes


def test_a_tube_of_a_given_size_and_of_none():
    lines = scans.grid(scans.duct, 12, 30, closed=True)
    sized = batten.fit_patch(lines, closed=True, controls=(8, 6))
    assert sized.patch.control_points.shape == (8 + 3, 6, 3)
    assert max(sized.max_error, batten.fit_patch(lines, closed=True).max_error) < TOL


def test_a_net_far_finer_than_a_noisy_cloud_needs_does_not_fold():
    points = scans.seat(*np.random.default_rng(0).random((5000, 2)).T)
    points += np.random.default_rng(1).normal(0, 0.01, points.shape)
    result = batten.fit_patch(points, controls=(20, 20))
    assert result.patch.control_points.shape == (20, 20, 3)
    assert result.rms_error == pytest.approx(0.01, rel=0.15)
