"""G-code, read as a machine would run it."""

import batten
import numpy as np
import pytest

START = "G21 G90\nG0 X0 Y0\n"
STROKES = [[[0, 0], [10, 0]], [[50, 50], [60, 50]]]


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="part.nc", **options):
        (tmp_path / name).write_text(text)
        return batten.read_points(tmp_path / name, **options)

    return read_text


def paths(dataset):
    return [trace.points.round(9).tolist() for trace in dataset.traces]


TRAVEL = {
    "relative E": "M83\nG1 X10 E.5\nG1 E-1\nG1 X50 Y50\nG1 E1\nG1 X60 E.5",
    "absolute E": "M82\nG1 X10 E5\nG92 E0\nG1 X50 Y50 E0\nG1 X60 E1",
    "a wipe": "M82\nG1 X10 E5\nG1 X50 Y50 E4\nG1 E5\nG1 X60 E6",
    "relative E that only a macro declares": "START\nG1 X10 E.5\nG1 X50 Y50\nG1 X60 E.5",
    "M5": "M3 S800\nG1 X10\nM5\nG1 X50 Y50\nM3\nG1 X60\nM5\nG1 X0",
    "S0": "M4 S0\nG1 X10 S900\nX50 Y50 S0\nX60 S900",
    "a dry run": "M3 S0\nG1 X10\nM5\nG1 X50 Y50\nM3 S0\nG1 X60",
    "a dwell of no seconds": "M3 S9\nG4 S0\nG1 X10\nG0 X50 Y50\nG1 X60",
    "a laser on the fan": "M106 S255\nG1 X10\nM107\nG1 X50 Y50\nM106\nG1 X60",
    "probing": "G1 X10\nG29 P9 X100 Y-4 W32\nG29 A\nG38.2 X7\nG0 X50 Y50\nG1 X60",
    "macros": "print_start BED=60\nG1 X10\nM117 G1 X5!\nG1 X0 Y{depth}\nG0 X50 Y50\nG1 X60\nEND",
    "settings": 'G1 X10\nM201 X900 Y900\nM862.3 P "MK4"\nM115 U6.1.2\nG0 X50 Y50\nG1 X60',
    "G92": "G1 X10\nG92 X0 Y0\nG0 X40 Y50\nG92.1\nG1 X60",
    "G52": "G1 X10\nG52 X50 Y50\nG0 X0 Y0\nG1 X10",
    "G10": "G10 L2 P1 X0\nG10 L2 P2 X50 Y50\nG1 X10\nG55 G0 X0 Y0\nG1 X10",
    "M98": "M98 P7\nG0 X50 Y50\nM98 P7\nM30\nO7\nG91 G1 X10\nG90\nM99",
}


@pytest.mark.parametrize("text", TRAVEL.values(), ids=TRAVEL)
def test_only_the_work_is_path(read, text):
    assert paths(read(START + text)) == STROKES


def test_what_is_passed_over_is_noted(read):
    text = "PRINT_START\nG29\n" + START + "M3\nG1 X1\nG55 G0 X0 Y0\nG41 G1 X1\nM5\nG1 X2"
    notes = "\n".join(read(text, "no_extension").notes)
    for part in ['1 "macro"', '1 "G29"', "offset of G55", "G41", "tool off"]:
        assert part in notes


def test_a_move_may_share_its_line_with_an_output(read):
    assert paths(read(START + "G1 X10\nM62 P0 G1 Y10\nM8 X0")) == [
        [[0, 0], [10, 0], [10, 10], [0, 10]]
    ]


@pytest.mark.parametrize("call", ["M98 P100 L3", "M98 P30100"])
def test_a_subprogram_repeats(read, call):
    text = f"O1\n{START}{call}\nM30\nO100\nG91 G1 X10\nG90\nM99"
    assert paths(read(text)) == [[[0, 0], [10, 0], [20, 0], [30, 0]]]


def test_x_is_a_diameter_under_g7(read):
    points = read("G18 G7\nG0 X0 Z0\nG3 X20 Z-10 I0 K-10\nG1 Z-20", flatness=1e-5).points
    assert np.linalg.norm(np.diff(points, axis=0), axis=1).sum() == pytest.approx(5 * np.pi + 10)
    assert points[-1].tolist() == [10, 0, -20]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("G68 X0 Y0 R30", "G68"),
        ("G51 X0 Y0 P2", "G51"),
        ("G16", "G16"),
        ("G10 L2 P1 R45", "G10"),
        ("TRANS X10", "TRANS"),
        ("G1 X10 A90", "the A axis"),
        ("G1 U10", "the U axis"),
        ("o100 repeat [3]", "o100 repeat"),
        ("IF [#1 GT 2] GOTO 10", "IF"),
        ("M97 P10", "M97"),
        ("M98 P5", "M98 .*not in this file"),
        ("G18 G3 X20 Z-10 I0 K-10", "G7"),
        ("O5\nM98 P5", "nested more than 16"),
        ("M98 P5 L1000000000\nM30\nO5\n(" + "." * 1000 + ")\nM99", "limit of 32 MiB"),
    ],
    ids=range(14),
)
def test_what_is_not_followed_is_refused_by_name(read, text, message):
    with pytest.raises(batten.InvalidInput, match=rf"line \d+: .*{message}"):
        read("G0 X0 Y0 Z0\n" + text)


def test_named_axes_are_read_though_another_turns(read):
    assert paths(read(START + "G1 X10 A90", columns=["x", "y"])) == STROKES[:1]
