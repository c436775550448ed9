"""Every example in the manual runs, and the manual names every option."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import matplotlib
import pytest
from batten import _options

matplotlib.use("agg")

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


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
    for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
        assert (page.parent / target).exists()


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
