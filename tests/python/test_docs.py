"""Every example in the manual runs, and the manual names every option."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import batten
import matplotlib
import numpy as np
import pytest
import shapes
from batten import _options

matplotlib.use("agg")

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_lead_somewhere(page, command, monkeypatch):
    shutil.copytree(ROOT / "examples", command.folder / "examples")
    monkeypatch.chdir(command.folder)
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *words = shlex.split(line, comments=True) or [""]
        if program in ("batten", "scripts/run"):
            command(*words)
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists()
        assert not anchor or anchor in anchors(file)


def test_the_cpp_example_builds_against_the_installed_package(tmp_path):
    def run(*words):
        return subprocess.run(
            words, cwd=tmp_path, check=True, capture_output=True, text=True
        ).stdout

    page = ROOT / "docs/cpp.md"
    (tmp_path / "main.cpp").write_text(blocks(page, "cpp")[0])
    (tmp_path / "CMakeLists.txt").write_text(blocks(page, "cmake")[0])
    run("cmake", "--install", ROOT / "build/release", "--prefix", "prefix")
    run(
        "cmake",
        "-S",
        ".",
        "-B",
        "build",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}",
    )
    run("cmake", "--build", "build")
    assert re.match(r"\d+ control points", run(tmp_path / "build/spiral"))
    assert (tmp_path / "spiral.step").exists()


def test_every_flag_and_keyword_is_documented(command):
    flags = set()
    for name in ("fit", "interpolate", "tradeoff", "compare", "eval", "convert", "points"):
        flags |= set(re.findall(r"--[a-z-]+", command(name, "--help").stdout))
    assert flags - set(re.findall(r"--[a-z-]+", (ROOT / "docs/command.md").read_text())) == set()
    keywords = _options.CompareOptions.__optional_keys__ | _options.WriteOptions.__optional_keys__
    assert keywords - set(re.findall(r"\w+", (ROOT / "docs/python.md").read_text())) == set()


def test_the_recipes_give_what_the_guide_says(command, read_cad):
    shutil.copytree(ROOT / "examples", command.folder / "examples")
    recipes = (ROOT / "docs/guide.md").read_text().split("\n## ")[1]
    for line in re.findall(r"^batten (fit .*|eval .*)", recipes, re.MULTILINE):
        command(*shlex.split(line))
    folder = command.folder

    (wing,) = read_cad(folder / "wing.step")
    assert np.ptp(wing, axis=0) == pytest.approx([1000, 121.6, 0], abs=1)

    logo = (folder / "logo.gcode").read_text()
    assert len(re.findall(r"^G[123] ", logo, re.MULTILINE)) == pytest.approx(35, abs=4)
    ring = batten.read_points(folder / "logo.gcode").traces[0].points
    assert np.hypot(*(ring[:, :2] - 40).T) == pytest.approx(38.5, abs=0.05)

    programs = folder / "examples/vase.gcode", folder / "slim.gcode"
    before, after = (program.read_text() for program in programs)
    assert len(before) / len(after) == pytest.approx(8, abs=1)
    fed = [sum(map(float, re.findall(r" E(\S+)", text))) for text in (before, after)]
    assert fed[1] == pytest.approx(fed[0], abs=1e-4)

    rows = np.genfromtxt(folder / "slope.csv", delimiter=",", names=True)
    x, step = rows["x"], 1e-7
    slopes = (shapes.peaks_with_jump(x + step) - shapes.peaks_with_jump(x)) / step
    assert np.median(np.abs(rows["dy"] - slopes)) < 0.03 * np.abs(slopes).max()
    assert rows["standard_error"].min() > 0

    (seat,) = read_cad(folder / "seat.step")
    assert np.ptp(seat[:, 0]) > 350
