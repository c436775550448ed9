"""The promise holds for what the user gets: at their own rows, and in the written file."""

import json

import batten
import numpy as np
import pytest
from scipy.interpolate import BSpline


def periodic(stored):
    heights = np.ravel(stored["control_points"])
    return BSpline(stored["knots"], heights, stored["degree"], "periodic")


def tool_path(path, count=200):
    """Points along the G1, G2 and G3 moves of a program, in order."""
    points = []
    for line in path.read_text().splitlines():
        words = {word[0]: float(word[1:]) for word in line.split() if line[0] == "G"}
        if "X" not in words and "Y" not in words:
            continue
        start = points[-1] if points else 0j
        end = complex(words.get("X", start.real), words.get("Y", start.imag))
        shares = np.linspace(0, 1, count)
        if words["G"] == 0:
            points.append(end)
        elif words["G"] == 1:
            points.extend(start + shares * (end - start))
        else:
            centre = start + complex(words.get("I", 0), words.get("J", 0))
            sweep = np.angle((end - centre) / (start - centre)) % (2 * np.pi)
            sweep -= 2 * np.pi * (words["G"] == 2)
            points.extend(centre + (start - centre) * np.exp(1j * sweep * shares))
    return np.array(points)


def distances(points, polyline):
    """From each point to a polyline, both as complex numbers."""
    start, chord = polyline[:-1], np.diff(polyline) + 1e-300
    shares = ((points[:, None] - start) / chord).real.clip(0, 1)
    return abs(points[:, None] - start - shares * chord).min(axis=1)


@pytest.mark.parametrize("first", [0, 0.5, 1.7e9, 1.7e9 + 0.007, -1.7e9])
def test_a_period_holds_at_the_users_own_x(command, first):
    elapsed = 0.0503 * np.arange(2000)
    x = first + elapsed
    y = 325 * np.sin(2 * np.pi * (x - first) / 0.02)
    table = command.table(np.c_[x, y])
    stored = command.spline("fit", table, "--function", "--period", 0.02, "--tol", 0.1)
    assert abs(periodic(stored)(x) - y).max() <= 0.1
    assert len(stored["control_points"]) < 40


def test_a_period_that_its_ends_can_hold_starts_at_the_least_x():
    x = 1.7e9 + 1000.0 * np.arange(500)
    result = batten.fit(np.c_[x, np.sin(2 * np.pi * x / 86400)], 1e-3, function=True, period=86400)
    assert (result.spline.knots[3], result.spline.knots[-4]) == (1.7e9, 1.7e9 + 86400)


def test_a_periodic_function_far_from_zero_keeps_its_tangent():
    for seed in range(20):
        x = np.linspace(0, 1, 60)
        y = np.sin(2 * np.pi * x) + 0.3 * np.sin(2 * np.pi * seed * x / 3).round(9) * x * (1 - x)
        y[-1] = y[0]
        options = {"function": True, "closed": True, "start_tangent": (1, seed - 10)}
        spline = batten.fit(np.c_[1e6 + x, y], 1e-4, **options).spline.to_scipy()
        assert spline(1e6, 1) == pytest.approx(seed - 10, abs=1e-5)


def test_distinct_x_of_a_periodic_function_are_not_merged(command):
    x = np.array([0, 0.25, 0.5, 0.5 + 9e-13, 0.5 + 2e-12, 0.75, 1])
    y = np.array([0, 0, 0, 0, 1, 1, 0])
    table = command.table(np.c_[x, y])
    stored = command.spline("fit", table, "--function", "--closed", "--tol", 0.01)
    assert abs(periodic(stored)(x) - y).max() <= 0.01


def test_each_row_is_within_its_own_tolerance_of_the_gcode(command):
    angle = np.linspace(0, 3, 300)
    points = (50 + 5 * np.sin(7 * angle)) * np.exp(1j * angle)
    tolerances = np.where(np.arange(300) % 50 == 0, 1, 0.001)
    table = command.table(np.c_[points.real, points.imag, tolerances], header="x,y,tol")
    command("fit", table, "--columns", "x,y", "--tolerances", "tol", "--arcs", "-o", "t.gcode")
    assert np.all(distances(points, tool_path(command.folder / "t.gcode", 60)) <= tolerances)


def test_a_conversion_spends_only_the_slack_between_the_points(command):
    points = np.array([0, 3.3 - 1.5j, 4.7 - 2.2j, 5.6 - 2.9j])
    table = command.table(np.c_[points.real, points.imag])
    options = ["--polyline", "--tol", 0.1, "--corners", "none", "--pin", "1-4"]
    command("fit", table, *options, "-o", "a.json")
    assert command("convert", "a.json", "--arcs", "-o", "a.gcode").stderr == ""
    assert distances(tool_path(command.folder / "a.gcode"), points).max() <= 0.1


def test_a_reserve_is_stored_as_slack_and_shortens_a_conversion(root):
    points = batten.read_points(root / "examples/naca2412.csv").points
    tight, roomy = (batten.fit(points, 1e-3, reserve=share) for share in (0, 0.5))
    assert roomy.tolerance == 1e-3
    assert 0.49e-3 < roomy.slack <= 1e-3 - roomy.max_error
    assert json.loads(batten.to_text(roomy, "json"))["splines"][0]["report"]["slack"] == roomy.slack
    assert batten.to_text(roomy, "csv").count("\n") < batten.to_text(tight, "csv").count("\n")
    with pytest.warns(UserWarning, match="may reach"):
        batten.to_text(roomy, "csv", allowance=1e-3)
    with pytest.raises(batten.InvalidInput, match="reserve is 1"):
        batten.fit(points, 1e-3, reserve=1)


def test_the_summary_says_how_far_a_curve_strays(command):
    points = np.array([[0, 0], [1, 1], [2, 0], [40, 0], [41, 1], [42, 0.0]])
    words = ["fit", command.table(points), "--method", "curvature", "--corners", "none"]
    done = command(*words, "--polyline")
    stored = json.loads(done.stdout)["splines"][0]
    curve = BSpline(stored["knots"], stored["control_points"], 3)(np.linspace(0, 1, 5000))
    farthest = distances(curve @ [1, 1j], points @ [1, 1j]).max()
    assert farthest > 2 * stored["report"]["max_error"]
    assert farthest <= stored["report"]["stray"] <= 1.1 * farthest
    assert "it strays by up to" in done.stderr


def test_giving_up_is_told_from_what_no_spline_can_do():
    with pytest.raises(batten.Infeasible) as proved:
        batten.fit([(0, 0), (1, 0), (1, 1), (2, 0)], 0.1, function=True)
    assert not isinstance(proved.value, batten.GaveUp)
    with pytest.raises(batten.GaveUp) as failed:
        batten.fit([(0, 0), (1, 0), (2, 0)], controls=2, degree=1, end_tangent=(0, 1))
    assert isinstance(failed.value, batten.Infeasible)
