"""G-code in, G-code out: both run on an interpreter of the tests' own, and must do the same."""

import itertools
import shutil
import subprocess

import batten
import numpy as np
import pytest
from controller import compare

HEAD = "G21 G90 G17\nT1 M6\nS9000 M3\nG0 X20 Y0 Z5\nG1 Z-1 F50\n"
TAIL = "G0 Z5\nM5\nM30\n"


def circle(first=0, last=3, count=60, radius=20):
    angles = np.linspace(first, last, count + 1)[1:]
    return (radius * np.column_stack([np.cos(angles), np.sin(angles)])).round(4)


def moves(points, form="G1 X{0:.4f} Y{1:.4f}", first=" F300"):
    lines = [form.format(*point, i=i) for i, point in enumerate(points)]
    return "\n".join([lines[0] + first, *lines[1:], ""])


def printed(mode, flows):
    points = np.vstack([[20, 0], circle(count=len(flows))])
    amounts = (flows * np.linalg.norm(np.diff(points, axis=0), axis=1)).round(5)
    rows = np.column_stack([points[1:], amounts if mode == "M83" else 7 + amounts.cumsum()])
    return (
        f"PRINT_START BED=60\nG90\n{mode}\nG92 E7\nG1 X20 Y0 Z.2 F9000\n"
        + moves(rows, "G1 X{0:.4f} Y{1:.4f} E{2:.5f}")
        + moves(circle(3, 6), first=" F9000")
        + "G1 E-1\nPRINT_END"
    )


@pytest.fixture
def rewrite(tmp_path):
    def rewrite_text(text, tol=0.01, **options):
        (tmp_path / "in.nc").write_bytes(text.encode())
        report = batten.rewrite(tmp_path / "in.nc", tmp_path / "out.gcode", tol, **options)
        return (tmp_path / "out.gcode").read_bytes().decode(), report

    return rewrite_text


ARC = moves(circle())
HELIX = np.column_stack([circle(0, 9, 180), np.linspace(-1, -4, 181)[1:]])
STEPS = np.diff(circle(), axis=0, prepend=[[20, 0]])
SMALL_ARCS = np.column_stack([circle(), STEPS - circle()])
# Each with the most moves that it may end with.
MILLING = {
    "an arc": (ARC, 1),
    "a circle": (moves(circle(0, 2 * np.pi, 120)), 2),
    "two feeds": (ARC + moves(circle(3, 6), first=" F200"), 2),
    "two powers": (ARC + moves(circle(3, 6), first=" S500"), 2),
    "coolant on the way": (ARC + "M8\n" + moves(circle(3, 6), first=""), 2),
    "a feed on every line": (moves(circle(), "G1 X{0} Y{1} F300", ""), 1),
    "numbered lines": (moves(circle(), "N{i} G1 X{0:.4f} Y{1:.4f}"), 1),
    "comments": (moves(circle(), "G1 X{0:.4f} Y{1:.4f} ; wall", ""), 1),
    "a modal line after it": (moves(circle(), "X{0:.4f}Y{1:.4f}") + "M8\nX0 Y0\n", 2),
    "relative": ("G91\n" + moves(STEPS) + "G90\n", 1),
    "a helix": (moves(HELIX, "G1 X{0:.4f} Y{1:.4f} Z{2:.4f}"), 3),
    "upright": ("G0 Z0\n" + moves(circle(), "G1 X{0:.4f} Z{1:.4f}") + "G2 X0 Y0 R11\n", 2),
    "small arcs": (moves(SMALL_ARCS, "G3 X{0:.4f} Y{1:.4f} I{2:.4f} J{3:.4f}"), 1),
    "a straight line in parts": (moves([(20 + i, i) for i in range(1, 9)]), 1),
}


@pytest.mark.parametrize(("body", "most"), MILLING.values(), ids=MILLING)
def test_cuts_are_replaced_and_all_else_stays(rewrite, body, most):
    source = HEAD + body + TAIL
    text, report = rewrite(source)
    _, after = compare(source, text, 0.01)
    assert text.startswith(HEAD)
    assert text.endswith(TAIL)
    assert sum(move.motion > 0 for move in after.moves) == report.segments_after <= 1 + most
    assert (report.bytes_before, report.bytes_after) == (len(source), len(text))


@pytest.mark.parametrize("seed", range(6))
def test_random_programs(rewrite, seed):
    random = np.random.default_rng(seed)
    source, place = HEAD, np.array([20.0, 0, -1])
    for _ in range(12):
        heading = random.uniform(0, 7) + random.normal(0, 0.03, 25).cumsum().cumsum() / 2
        rise = np.full(25, random.choice([0, 0, 0.1]))
        steps = random.uniform(0.02, 1) * np.column_stack([np.cos(heading), np.sin(heading), rise])
        points = (place + steps.cumsum(axis=0)).round(3)
        words = "X{0:.3f} Y{1:.3f} Z{2:.3f}"
        if random.random() < 0.3:
            source += (
                "G91\n" + moves(np.diff(points, axis=0, prepend=[place]), "G1 " + words) + "G90\n"
            )
        else:
            source += moves(points, random.choice(["", "G1 "]) + words, random.choice(["", " F99"]))
        source += random.choice(["", "", "M8\n", "G4 P1\n", "(note)\n", "S800\n"])
        place = points[-1]
    tol = random.choice([0.003, 0.02, 0.1])
    text, report = rewrite(source + TAIL, tol)
    compare(source + TAIL, text, tol)
    assert report.segments_after < 0.8 * report.segments_before
    assert rewrite(source + TAIL, tol, threads=1)[0] == text


@pytest.mark.parametrize("mode", ["M82", "M83"])
def test_extrusion_is_conserved_and_travel_stays(rewrite, mode):
    source = printed(mode, np.repeat([0.03, 0.06], 30))
    text, _ = rewrite(source)
    _, after = compare(source, text, 0.01)
    flows = [move.extrusion / move.length for move in after.moves if move.extrusion > 0]
    assert flows == pytest.approx([0.03, 0.06], rel=0.01)


def test_a_tolerance_with_a_unit_in_a_program_in_inches(rewrite):
    source = "G20\nG0 X1 Y0\n" + moves(circle(radius=1) * [1, 0.7])
    text, report = rewrite(source, 0.05, tol_unit="mm")
    compare(source, text, 0.05)
    assert report.segments_after < 15
    assert 0.025 < report.max_error <= 0.05


@pytest.mark.parametrize("ending", ["\r\n", "\r", "\r\r\n"])
def test_line_ends_and_bytes_are_kept(rewrite, ending):
    source = "\ufeff(Größe)\n" + HEAD + ARC.rstrip()
    text, report = rewrite(source)
    assert report.replaced == 1
    assert rewrite(source.replace("\n", ending))[0] == text.replace("\n", ending)
    assert text.startswith("\ufeff(Größe)\n")
    assert not text.endswith("\n")


LEFT_ALONE = {
    "nothing to gain": ("G1 X45 F99\nG3 X50 Y5 I0 J5\nG1 Y25\nG2 I10 J0\nG2 Z-2 I10 J0\n", ""),
    "compensation": ("G41 D1\n" + ARC, "G41"),
    "inverse time": ("G93\n" + ARC, "G93"),
    "a diameter": ("G7\n" + ARC, "G7"),
    "absolute centres": ("G90.1\n" + ARC, "G90.1"),
    "a rotary axis": (moves(circle(), "G1 X{0} Y{1} A1{i}"), "rotary"),
    "checksums": (moves(circle(), "N{i} G1 X{0} Y{1}*57", ""), "more on the line"),
    "the tool off": ("M5\n" + ARC, ""),
    "scaling": ("G51 P10\n" + ARC, "G51"),
    "a subprogram": ("M98 P1\nM30\nO1\n" + ARC + "M99\n", "subprogram"),
    "a loop": ("o1 repeat [2]\n" + ARC + "o1 endrepeat\n", "o1 repeat"),
}


@pytest.mark.parametrize(("body", "note"), LEFT_ALONE.values(), ids=LEFT_ALONE)
def test_what_is_unsafe_or_no_shorter_is_left_alone(rewrite, body, note):
    text, report = rewrite(HEAD + body + TAIL)
    assert text == HEAD + body + TAIL
    assert note in "".join(report.notes)


def test_a_lathe_gets_no_arcs_unless_it_says_that_x_is_a_radius(rewrite):
    body = "G0 X20 Z0\n" + moves(circle(), "G1 X{0} Z{1}")
    assert rewrite(body)[0] == body
    assert rewrite("G18 G8\n" + body)[1].segments_after == 1


@pytest.mark.parametrize("errand", ["PARK", "G28", "M600", "G55", "G0 X#1", "/X20"])
def test_the_first_move_from_an_unknown_place_stays(rewrite, errand):
    text, report = rewrite(f"{HEAD}{errand}\n{ARC}")
    assert text.startswith(f"{HEAD}{errand}\n{ARC.splitlines()[0]}\n")
    assert report.replaced == 1


def test_a_subprogram_is_entered_in_the_motion_of_the_source(rewrite):
    text, _ = rewrite(f"{HEAD}{ARC}M98 P1\n{TAIL}O1\nX0 Y0\nM99\n")
    assert "\nG1\nM98 P1\n" in text


def test_a_long_program_is_streamed_in_parts(rewrite):
    lap = f"G0 X20 Y0\n{ARC}({'.' * 70_000})\n"
    text, report = rewrite(HEAD + 70 * lap)
    compare(HEAD + 70 * lap, text, 0.01)
    assert report.segments_after <= 1 + 70 + 2


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (HEAD + ARC + "G2 X0 Y0\n", {}, "line 66: an arc needs"),
        ("N1\n" + HEAD + ARC + "GOTO 1\n", {}, "jump back"),
        ("(" + "." * 2**22, {}, "limit of 2 MiB"),
        ("G\0001\0", {}, "plain text"),
        (HEAD, {"tol": None}, "any goal but a tolerance"),
        (HEAD, {"tol": -1}, "positive"),
        (HEAD, {"pins": [1]}, "single rows"),
    ],
    ids=range(7),
)
def test_a_failure_leaves_the_target_as_it_was(rewrite, tmp_path, text, options, message):
    (tmp_path / "out.gcode").write_text("old")
    with pytest.raises(batten.InvalidInput, match=message):
        rewrite(text, **options)
    assert (tmp_path / "out.gcode").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.skipif(not shutil.which("rs274"), reason="LinuxCNC is not installed")
def test_linuxcnc_runs_it_with_the_same_rapids_and_feeds(rewrite, tmp_path):
    back = "G0 X20 Y0 Z-1\nG1 F50\n"
    bodies = [body for name, (body, _) in MILLING.items() if name != "small arcs"]
    rewrite(HEAD.replace("T1 M6\n", "") + back.join(bodies) + TAIL)

    def calls(name):
        done = subprocess.run(["rs274", "-g", name], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        lines = [line.split(None, 2)[-1] for line in done.stdout.splitlines()]
        moving = ("STRAIGHT_FEED", "ARC_FEED", "SELECT_PLANE", "COMMENT")
        lines = [line for line in lines if not line.startswith(moving)]
        return [line for line, _ in itertools.groupby(lines)]

    assert calls("out.gcode") == calls("in.nc")
    assert len(calls("in.nc")) > 2 * len(bodies)


def test_the_command_rewrites_beside_its_other_outputs(command):
    (command.folder / "in.nc").write_text(HEAD + ARC + TAIL)
    done = command("fit", "in.nc", "--tol", 0.01, "-o", "out.tap", "-o", "out.json")
    assert "61 -> 2 segments" in done.stderr
    compare(HEAD + ARC + TAIL, (command.folder / "out.tap").read_text(), 0.01)
    assert len(batten.load(command.folder / "out.json")) == 1
    assert "destroy" in command("fit", "in.nc", "--tol", 1, "-o", "in.nc", status=2).stderr
    assert "a new file" in command("fit", "in.nc", "--controls", 9, "-o", "new.nc").stderr
