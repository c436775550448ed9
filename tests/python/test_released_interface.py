"""Programs written against the first release keep working. See tests/released/record.py."""

import json
import runpy
from pathlib import Path

import batten
import numpy as np
import pytest

RELEASED = Path(__file__).parents[1] / "released"
COMMANDS = json.loads((RELEASED / "command.json").read_text())
PYTHON = json.loads((RELEASED / "python.json").read_text())
interface = runpy.run_path(str(RELEASED / "python_interface.py"))

# A value for each placeholder in the help. Any other is a number, and a lower-case word is itself.
PLACEHOLDERS = {"OUT": "o.json", "X,Y": "1,1", "NX,NY": "6,6", "ROWS": "1,3-4", "A,B[,C]": "1,2"}
UNLISTED_WORDS = {"--smoothing": ["gcv"]}


def spellings(flag, form):
    if not form:
        return [[flag]]
    words = [w if w.islower() else PLACEHOLDERS.get(w, "2") for w in form.split("|")]
    return [[flag, word] for word in words + UNLISTED_WORDS.get(flag, [])]


def is_understood(command, name, *words):
    """The command gets as far as to look for its input."""
    return "cannot read absent.csv" in command(name, "absent.csv", *words, status=2).stderr


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_and_choice_word_remains(name, command):
    needed = {"convert": ["-o", "p.json"], "tradeoff": ["--save", "p.json"]}.get(name, [])
    calls = [words for flag, form in COMMANDS[name].items() for words in spellings(flag, form)]
    assert [words for words in calls if not is_understood(command, name, *words, *needed)] == []
    assert command(name, "-h").stdout == command(name, "--help").stdout != ""


def test_a_lost_command_flag_or_word_would_show(command):
    assert command("--version").stdout.startswith("batten ")
    assert not is_understood(command, "fitt")
    assert not is_understood(command, "fit", "--toll", "1")
    assert not is_understood(command, "fit", "--effort", "better")
    assert not is_understood(command, "fit", "--degree")


def test_every_python_name_and_signature_remains():
    assert interface["losses"](PYTHON["names"], interface["describe_package"](batten)) == []
    assert batten.Infeasible("why", 0.5).least_tolerance == 0.5


@pytest.mark.parametrize(
    ("function", "kept"),
    [
        (lambda a, b=1, c=2, *, e=4, d=3: 0, True),
        (lambda a, c=2, b=1, *, d=3: 0, False),
        (lambda a, b=2, *, d=3: 0, False),
        (lambda a, *, b=1, d=3: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, d=3, e: 0, False),
    ],
)
def test_a_changed_signature_would_show(function, kept):
    def describe(f):
        return {"f": {"parameters": interface["describe_function"](f)}}

    released = describe(lambda a, b=1, *, d=3: 0)
    assert interface["losses"](released, describe(function)) == ([] if kept else ["f"])
    assert interface["losses"](released, {}) == ["f"]


X = np.linspace(0, 1, 16)
CURVE = np.c_[X, X * X]
GRID = np.array([(x, y, x * y) for x in X[::2] for y in X[::2]])

# A value for each keyword that takes more than choice words. Any other is a switch.
VALUES = {
    **dict.fromkeys(["rms", "smoothing", "allowance", "kink_angle"], 0.01),
    **dict.fromkeys(["exponent", "min_exponent", "max_exponent", "pareto_fraction"], 0.5),
    **dict.fromkeys(["controls", "population", "samples", "seed"], 6),
    **dict.fromkeys(["degree", "generations", "threads", "period"], 2),
    **dict.fromkeys(["corners", "max_angle", "total", "beta", "feed"], 40),
    **dict.fromkeys(["start_tangent", "end_tangent"], (1, 1)),
    **dict.fromkeys(["pins", "corner_rows"], (5,)),
    "bounds": (0, None),
    "parameters": X,
    "progress": lambda share: True,
}
FOR_FUNCTIONS = {"period", "monotone", "convex", "concave", "bounds"}


def call(name, keyword, value, folder):
    """Calls a function with one keyword, and whatever that needs beside it."""
    options = {keyword: value}
    if name in ("save", "to_text"):
        result = batten.fit(CURVE, tol=0.01)
        arguments = (folder / "o.svg", result) if name == "save" else (result, "svg")
        return getattr(batten, name)(*arguments, **options)
    points = GRID if name == "fit_surface" else CURVE
    if keyword == "weights":
        options[keyword] = np.ones(len(points))
    if keyword == "controls" and name == "fit_surface":
        options[keyword] = (5, 5)
    if keyword in FOR_FUNCTIONS:
        options["function"] = True
    if keyword in ("total", "beta"):
        options["virtual_knots"] = "arc"
    if keyword == "method" and name != "tradeoff":
        options["tol"] = 0.01
    if name == "compare" and keyword not in PYTHON["keywords"]["fit"]:
        options["interpolate"] = True
    elif name != "interpolate":
        options = {"population": 4, "generations": 1} | options
    if name == "fit_many":
        (outcome,) = batten.fit_many([points], **options)
        assert isinstance(outcome, batten.FitResult), outcome
        return outcome
    return getattr(batten, name)(points, **options)


# The release knew these words, and refused them here.
NEVER_TAKEN = {
    *(
        (name, "method", word)
        for name in ("fit_surface", "tradeoff")
        for word in ("curvature", "bisect")
    ),
    ("tradeoff", "rms", 0.01),
    ("tradeoff", "controls", 6),
    ("tradeoff", "smoothing", 0.01),
    ("tradeoff", "smoothing", "auto"),
}


@pytest.mark.parametrize("name", PYTHON["keywords"])
def test_every_keyword_and_choice_word_remains(name, tmp_path):
    for keyword in PYTHON["keywords"][name]:
        values = PYTHON["choices"].get(keyword, []) + (
            [VALUES[keyword]] if keyword in VALUES else []
        )
        for value in values or [True]:
            if keyword != "parameters" and (name, keyword, value) in NEVER_TAKEN:
                continue
            call(name, keyword, value, tmp_path)
    with pytest.raises(TypeError):
        call(name, "never_released", True, tmp_path)
