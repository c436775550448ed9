import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
BUILD = ROOT / "build/release"


class Command:
    """Runs batten in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.program = BUILD / "batten"

    def __call__(self, *words, status=0, stdin=None):
        words = [self.program, *map(str, words)]
        done = subprocess.run(words, cwd=self.folder, input=stdin, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done

    def table(self, rows, name="in.csv", header=""):
        np.savetxt(self.folder / name, rows, "%.17g", ",", header=header, comments="")
        return name

    def spline(self, *words, **options):
        return json.loads(self(*words, **options).stdout)["splines"][0]

    def rows(self, *words):
        return np.loadtxt(self(*words).stdout.splitlines(), delimiter=",", skiprows=1, ndmin=2)


@pytest.fixture
def command(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def read_cad():
    """The points of each curve or surface that OpenCASCADE finds in a file, in millimetres."""

    def read(path):
        printed = subprocess.check_output([BUILD / "tests/read_cad", path])
        return [np.array(points) for points in json.loads(printed)]

    return read
