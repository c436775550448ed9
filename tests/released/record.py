"""Records what release 0.1.0 (commit 8389949) stored and offered, for the tests to hold us to.

    python tests/released/record.py CHECKOUT

CHECKOUT is that commit, with its command built. What is recorded is never to be edited.
"""

import json
import re
import subprocess
import sys
import tempfile
import types
import typing
from pathlib import Path

import numpy as np
from python_interface import describe_package

HERE = Path(__file__).parent

REQUESTS = {
    **{f"degree_{k}": f"fit wave.csv --tol 0.02 --degree {k}" for k in range(1, 6)},
    **{f"closed_{k}": f"fit loop.csv --tol 0.02 --degree {k}" for k in range(1, 6)},
    "cornered": "fit half_disc.csv --tol 0.01 --open",
    "closed_cornered": "fit half_disc.csv --tol 0.01 --closed",
    "space": "fit helix.csv --tol 0.02 --units inch",
    "five_dimensions": "fit five.csv --columns 1,2,3,4,5 --tol 0.05",
    "timed": "fit helix.csv --columns 1,2 --parameter 3 --tol 0.02",
    "sized": "fit wave.csv --controls 6 --units um",
    "repaired": "fit wave.csv --tol 0.001 --method curvature --max-angle 120 --units cm",
    "unrepaired": "fit wave.csv --tol 0.002 --method curvature --no-repair --units m",
    "genetic": "fit wave.csv --tol 0.05 --method genetic --generations 3 --units foot",
    "chosen": "fit wave.csv",
    "function": "fit wave.csv --function --tol 0.01",
    "periodic": "fit days.csv --function --period 86400 --tol 0.02",
    "jump": "fit jump.csv --function --tol 1e-6 --method bisect",
    "noise": "fit noisy.csv --function",
    "smoothed": "fit noisy.csv --function --smoothing auto",
    "outliers": "fit spiked.csv --function --robust",
    "interpolated": "interpolate sparse.csv",
    "interpolated_closed": "interpolate sparse.csv --closed",
    "interpolated_function": "interpolate wave.csv --function",
    "looped": "interpolate hairpin.csv --parameters uniform",
    "virtual_knots": "interpolate sparse.csv --virtual-knots arc",
    "drawing": "fit drawing.svg --tol 0.1",
    "several": "fit wave.csv loop.csv Flügel.csv --tol 0.05 --units mm",
    "surface": "fit grid.csv --surface --tol 0.02 --units m",
    "surface_smoothed": "fit scatter.csv --surface --controls 5,4 --degree 2",
    "surface_outliers": "fit pitted.csv --surface --robust",
    "several_surfaces": "fit grid.csv scatter.csv --surface --tol 0.1 --degree 4",
}


def write_inputs(folder):
    random = np.random.default_rng(0)
    t, long = np.linspace(0, 1, 25), np.linspace(0, 1, 80)
    turn = 2 * np.pi * t
    noisy = np.sin(5 * long) + random.normal(0, 0.03, 80)
    x, y = np.mgrid[0:1:10j, 0:2:9j].reshape(2, -1)
    u, v = random.random((2, 60))
    rough = x * y + random.normal(0, 0.01, 90)
    tables = {
        "wave": [t, np.sin(5 * t)],
        "Flügel": [t, t * t],
        "loop": np.round([2 * np.cos(turn), np.sin(turn)], 12),
        "half_disc": [np.r_[0, 0.5, np.cos(turn / 2), -0.5], np.r_[0, 0, np.sin(turn / 2), 0]],
        "helix": [np.cos(turn), np.sin(turn), 3 + t],
        "five": [np.sin(k * t) for k in range(1, 6)],
        "days": [1.7e9 + 86400 * 2.3 * t, np.sin(2.3 * turn)],
        "jump": [long, long**2 + (long > 0.5)],
        "noisy": [long, noisy],
        "spiked": [long, noisy + 3 * np.isin(np.arange(80), [20, 55])],
        "sparse": [[0, 1, 3, 4, 2, 0.5], [0, 2, 2.5, 0, -1, 0.7]],
        "hairpin": [[0, 5, 5.1, 10, 10.1, 5], [0, 5, 5, 0, 0, -5]],
        "grid": [x, y, np.sin(3 * x) * np.cos(2 * y)],
        "scatter": [u, v, np.sin(2 * u + v)],
        "pitted": [x, y, rough + 2 * (np.arange(90) == 40)],
    }
    for name, columns in tables.items():
        np.savetxt(folder / f"{name}.csv", np.transpose(columns), "%.17g", ",")
    (folder / "drawing.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg"><path id="a &quot;leaf&quot; &amp; 葉" '
        'd="M0 0Q5 -6 10 0Q5 6 0 0Z"/><path d="M0 9L4 7L9 9"/></svg>'
    )


def store(program):
    with tempfile.TemporaryDirectory() as folder:
        write_inputs(Path(folder))
        for name, request in REQUESTS.items():
            output = (HERE / "stored" / f"{name}.json").resolve()
            subprocess.run([program, *request.split(), "-q", "-o", output], cwd=folder, check=True)


def describe_command(program):
    """For each command, each flag with the form of its value, which is empty if it takes none."""

    def manual(*words):
        return subprocess.check_output([program, *words, "--help"], text=True)

    option = re.compile(r"^  (-\S+)(?: (?!Excludes)(\S+))?", re.MULTILINE)
    return {
        command: {
            flag: form
            for flags, form in option.findall(manual(command))
            for flag in flags.split(",")
            if "--help" not in flags
        }
        for command in re.findall(r"^  ([a-z]+) ", manual(), re.MULTILINE)
    }


def describe_python(checkout):
    # Signatures need no compiled core, only names for its classes.
    core = sys.modules["batten._core"] = types.ModuleType("batten._core")
    core.__getattr__ = lambda name: "" if name == "version" else type(name, (), {})
    sys.path.insert(0, str(checkout / "python"))
    import batten

    def words(hint):
        parts = typing.get_args(hint)
        if typing.get_origin(hint) is typing.Literal:
            return list(parts)
        return [word for part in parts for word in words(part)]

    options = batten._options
    takers = {
        "fit": options.FitOptions,
        "fit_many": options.FitOptions,
        "tradeoff": options.FitOptions,
        "fit_surface": options.SurfaceOptions,
        "interpolate": options.InterpolateOptions,
        "compare": options.CompareOptions,
        "save": options.WriteOptions,
        "to_text": options.WriteOptions,
    }
    keywords = {name: sorted(known.__annotations__) for name, known in takers.items()}
    hints = options.CompareOptions.__annotations__ | options.WriteOptions.__annotations__
    choices = {name: words(hint) for name, hint in hints.items() if words(hint)}
    return {"names": describe_package(batten), "keywords": keywords, "choices": choices}


def write_record(name, sections):
    """As JSON, with a line for each entry of each section."""

    def lines(entries):
        return ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())

    body = ",\n".join(f'"{title}": {{\n{lines(entries)}\n}}' for title, entries in sections.items())
    (HERE / name).write_text(f"{{{body}}}\n")


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    store(release / "build/release/batten")
    write_record("command.json", describe_command(release / "build/release/batten"))
    write_record("python.json", describe_python(release))
