"""The command, as a user meets it."""

import json
import signal
import subprocess
import time
from pathlib import Path

import batten
import numpy as np
import pytest
import shapes
from scipy.interpolate import BSpline


def test_fit_writes_the_stored_format_and_a_summary(command):
    points = shapes.naca()
    done = command("fit", command.table(points, "wing.csv"), "--tol", 1e-4)
    document = json.loads(done.stdout)
    (spline,) = document["splines"]
    assert (document["format"], document["version"], spline["kind"]) == ("batten", 1, "curve")
    curve = BSpline(spline["knots"], spline["control_points"], spline["degree"])
    errors = np.linalg.norm(curve(spline["parameters"]) - points, axis=1)
    assert errors.max() == pytest.approx(spline["report"]["max_error"])
    assert f"wing: 201 points -> {len(curve.c)} control points, 0 corners" in done.stderr
    assert np.array_equal(curve.c, batten.fit(points, 1e-4).spline.control_points)


def test_standard_input_and_many_files(command):
    assert command.spline("fit", "-", "--tol", 0.1, "--degree", 1, stdin="0 0\n1 1\n2 2\n")[
        "control_points"
    ] == [[0, 0], [2, 2]]
    files = [command.table(shapes.path(50 * k, 20), f"{k}.csv") for k in (3, 1, 2)]
    splines = json.loads(command("fit", *files, "--tol", 0.01).stdout)["splines"]
    assert [(spline["name"], len(spline["parameters"])) for spline in splines] == [
        ("3", 150),
        ("1", 50),
        ("2", 100),
    ]
    assert command("points", *files).stdout.startswith("curve,x,y\n1,")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--closed --degree 4 --effort best", {"closed": True, "degree": 4, "effort": "best"}),
        (
            "--polyline --corners 40 --parameters foley",
            {"polyline": True, "corners": 40, "parameters": "foley"},
        ),
        (
            "--pin 3,10-11 --corner-rows 30 --start-tangent 1,1",
            {"pins": [2, 9, 10], "corner_rows": [29], "start_tangent": (1, 1)},
        ),
        (
            "--parameter t --weights w",
            {"parameters": np.arange(60), "weights": 1 + np.arange(60) % 2},
        ),
        (
            "--function --monotone up --concave --min -0.01 --max 2",
            {"function": True, "monotone": "up", "concave": True, "bounds": (-0.01, 2)},
        ),
        (
            "--method curvature --max-angle 10 --no-readjust --no-repair",
            {"method": "curvature", "max_angle": 10, "readjust": False, "repair": False},
        ),
        (
            "--method genetic --seed 5 --population 9 --generations 4",
            {"method": "genetic", "seed": 5, "population": 9, "generations": 4},
        ),
    ],
)
def test_flags_mean_what_the_keywords_do(command, flags, options):
    points = shapes.sampled(np.sqrt, 60, 2)
    file = command.table(np.c_[np.arange(60), points, 1 + np.arange(60) % 2], header="t,x,y,w")
    found = command.spline("fit", file, "--tol", 0.003, *flags.split())
    assert found["knots"] == batten.fit(points, 0.003, **options).spline.knots.tolist()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("fit absent.csv --tol 1", 2, "absent.csv"),
        ("fit in.csv --tol abc", 2, '--tol: "abc"'),
        ("fit in.csv --tol 1 --controls 5", 2, "--controls"),
        ("fit in.csv --tol 1 --degree 9", 2, "degree is 9"),
        ("fit in.csv --tol 1 --pin 99", 2, "row 99"),
        ("fit in.csv --tol 1 --effort hard", 2, "fast|default|best"),
        ("fit in.csv --tol 1 --convex", 2, "for functions"),
        ("fit in.csv --tol 1 -o b.xyz", 2, "b.xyz"),
        ("fit in.csv --tol 1 -o in.csv", 2, "is an input"),
        ("fit in.csv --tol 1 -o absent/b.svg", 2, "no folder"),
        ("fit in.csv --tol 1 -o b.stl", 1, "surfaces"),
        ("fit in.csv --tol 0.1 --function", 1, "in.csv: the rows at x = 1"),
        ("interpolate in.csv --beta 3", 2, "virtual knots"),
        ("convert in.csv", 2, "JSON"),
    ],
)
def test_a_failure_names_its_cause_and_touches_no_file(command, words, status, message):
    command.table([(0, 0), (1, 1), (1, 2), (3, 0)])
    (command.folder / "a.json").write_text("old")
    assert message in command(*words.split(), "-o", "a.json", status=status).stderr
    assert sorted(path.name for path in command.folder.iterdir()) == ["a.json", "in.csv"]
    assert (command.folder / "a.json").read_text() == "old"


def test_eval_and_convert(command):
    circle = command.table(shapes.polar(2, np.arange(100) * np.pi / 50))
    command("fit", circle, "--closed", "--tol", 1e-5, "-o", "a.json", "-o", "a.dxf")
    _, x, y, dx, dy, curvature = command.rows(
        "eval", "a.json", "--even", 9, "--derivatives", 1, "--curvature"
    ).T
    assert np.hypot(np.diff(x), np.diff(y)) == pytest.approx(4 * np.sin(np.pi / 8), abs=1e-3)
    assert (x * dx + y * dy) / np.hypot(dx, dy) == pytest.approx(0, abs=5e-3)
    assert curvature == pytest.approx(0.5, rel=0.03)
    assert command.rows("eval", "a.json")[:, 1:] == pytest.approx(
        command.rows("points", circle), abs=1e-5
    )
    command("convert", "a.json", "-o", "b.dxf", "-o", "b.csv", "--samples", 7)
    assert (command.folder / "b.dxf").read_text() == (command.folder / "a.dxf").read_text()
    assert len(command.rows("points", "b.csv")) == 7


def test_a_surface_from_the_command(command):
    file = command.table(shapes.on_grid(lambda x, y: x * x * y, 9, 9))
    stored = command.spline(
        "fit", file, "--surface", "--controls", "5,4", "--smoothing", 0, "-o", "-", "-o", "a.json"
    )
    assert (stored["kind"], stored["degree"], np.shape(stored["control_points"])) == (
        "surface",
        [3, 3],
        (5, 4),
    )
    assert command.rows("eval", "a.json", "--at", "0.5,1", "--derivatives", 1)[0] == pytest.approx(
        [0.5, 1, 0.25, 1, 0.25]
    )


def test_a_drawing_is_a_polyline_and_its_arcs_count_against_the_tolerance(command, root):
    command("fit", root / "tests/samples/dxf.dxf", "--tol", 0.01, "-o", "a.json")
    slot = batten.load(command.folder / "a.json")[0].spline
    assert slot.closed
    for point in [
        *shapes.polar(1, np.linspace(-1.57, 1.57, 300)) + np.array([4, 1]),
        (2, 0),
        (0, 1),
    ]:
        assert slot.closest_point(point).distance <= 0.01


def test_the_reports_of_interpolate_and_robust(command):
    step = command.table(np.c_[np.arange(10), [0] * 5 + [4] * 5])
    report = command.spline(
        "interpolate", step, "--virtual-knots", "arc", "--total", 13, "--beta", 100
    )["report"]
    assert (len(report["deviations"]), report["loops"], report["method"]) == (9, 0, "virtual-arc")
    rows = shapes.sampled(np.sin, 100, 3)
    rows[40, 1] = 5
    assert command.spline("fit", command.table(rows), "--function", "--robust")["report"][
        "outliers"
    ] == [41]


def test_compare_lists_every_method(command):
    wing = command.table(shapes.naca(count=30))
    table = command("compare", wing, "--tol", 1e-3, "--generations", 3, "-o", "a.html").stdout
    assert [line.split()[0] for line in table.splitlines()] == [
        "method",
        "auto",
        "curvature",
        "bisect",
        "genetic",
    ]
    assert '"sideBySide":true' in (command.folder / "a.html").read_text()
    assert len(command("compare", wing, "--interpolate").stdout.splitlines()) == 11


def test_tradeoff_writes_its_front_and_any_point_of_it(command):
    outputs = "-o f.csv -o f.json -o f.svg -o f.html --pick 11 --save s.json"
    assert "<- knee" in command("tradeoff", command.table(shapes.naca()), *outputs.split()).stdout
    front = np.loadtxt(command.folder / "f.csv", delimiter=",", skiprows=1)
    assert [
        point["controls"] for point in json.loads((command.folder / "f.json").read_text())["front"]
    ] == list(front[:, 0])
    assert f"knee: {front[front[:, 5] == 1, 0][0]:.0f}" in (command.folder / "f.svg").read_text()
    assert batten.load(command.folder / "s.json")[0].max_error == front[front[:, 0] <= 11][-1, 1]


def test_ctrl_c_ends_a_genetic_search_with_its_best_so_far(command):
    words = [
        "fit",
        command.table(shapes.naca()),
        "--controls",
        "12",
        "--method",
        "genetic",
        "--generations",
        "2000000000",
    ]
    with subprocess.Popen(
        [command.program, *words], cwd=command.folder, stdout=subprocess.PIPE
    ) as process:
        status = Path(f"/proc/{process.pid}/status")
        while (
            not int(status.read_text().split("SigCgt:")[1].split()[0], 16) & 1 << signal.SIGINT - 1
        ):
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert len(json.load(process.stdout)["splines"][0]["control_points"]) == 12
    assert process.returncode == 0
