"""compare.py NATIVE RUNNER PROGRAM: holds another system's command against this system's."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]

# These must give the same bytes everywhere.
EXACT = [
    "fit gear.csv --tol 0.01 -o out.json",
    "fit gear.csv --tol 0.01 --effort best --threads 2 -o out.dxf",
    "fit gear.csv --tol 0.01 --segments beziers -o out.svg",
    "fit gear.csv --tol 0.01 --segments arcs -o out.gcode",
    "fit gear.csv --tol 0.01 --unordered -o out.json",
    "fit naca2412.csv --tol 1e-4 -o out.iges",
    "fit naca2412.csv --tol 1e-4 --degree 5 -o out.json",
    "fit signal.csv --function --tol 0.5 -o out.json",
    "interpolate waypoints.csv -o out.json",
    "points archive.xlsx -o out.csv",
    "points svg.svg -o out.csv",
    "points gpx.gpx -o out.csv",
]
# These depend on sines, powers or logarithms, whose last bit each maths library may choose.
ROUNDED = [
    "fit gear.csv --tol 0.01 --segments arcs -o out.json",
    "fit gear.csv --tol 0.01 --segments tangent-arcs -o out.json",
    "fit gear.csv --tol 0.002 --segments mixed --units mm -o out.step",
    "fit naca2412.csv --controls 12 -o out.json",
    "fit naca2412.csv --rms 1e-4 -o out.json",
    "fit naca2412.csv --tol 1e-3 --method curvature -o out.json",
    "fit naca2412.csv --tol 1e-3 --method bisect -o out.json",
    "fit naca2412.csv --tol 1e-3 --method genetic --generations 10 -o out.json",
    "fit signal.csv --function -o out.json",
    "fit franke.csv --surface --tol 0.005 -o out.json",
    "fit franke.csv --surface --controls 10,10 -o out.json",
    "fit seat.xyz --patch --tol 0.5 -o out.json",
    "points dxf.binary.dxf -o out.csv",
]
# A search that such a bit sends another way still ends within this share of the size.
SIZE_SHARE = 0.15


def run(program, folder, *words, **options):
    return subprocess.run([*program, *words], cwd=folder, capture_output=True, **options)


def timeless(text):
    return re.sub(rb'"seconds": [^,}]+', b"", text)


def outcome(program, folder, call):
    """The file that a call writes, and the control points or segments in its summary."""
    words = call.split()
    done = run(program, folder, *words)
    assert done.returncode == 0, f"batten {call}: {done.stderr.decode()}"
    counts = re.findall(rb"(\d+) (?:control point|line|arc|spline)", done.stderr)
    return timeless((folder / words[-1]).read_bytes()), sum(map(int, counts))


def compare(native, other, folder):
    different = []
    for call in EXACT + ROUNDED:
        (ours, our_size), (theirs, their_size) = (outcome(p, folder, call) for p in (native, other))
        if ours != theirs:
            different.append(call)
            sizes = f", size {their_size} for {our_size}" if their_size != our_size else ""
            print(f"Other bits{sizes}: {call}")
            assert abs(their_size - our_size) <= SIZE_SHARE * our_size
    total = len(EXACT + ROUNDED)
    print(f"{total - len(different)} of {total} calls give the same bytes")
    assert set(different) <= set(ROUNDED)


def check_names_and_pipes(native, other, folder):
    (folder / "Größe").mkdir()
    source, target = "Größe/歯車 🙂.csv", "Größe/шестерня.json"
    shutil.copy(folder / "gear.csv", folder / source)
    fit = ["fit", source, "--tol", "0.01"]
    expected = timeless(run(native, folder, *fit).stdout)
    (folder / target).write_text("old")
    assert run(other, folder, *fit, "-o", target).stderr.decode().startswith("歯車 🙂: ")
    assert timeless((folder / target).read_bytes()) == expected
    assert timeless(run(other, folder, *fit).stdout) == expected
    assert "would destroy it" in run(other, folder, *fit, "-o", source).stderr.decode()
    assert "cannot read 無.csv: No such" in run(other, folder, "points", "無.csv").stderr.decode()
    assert len(list((folder / "Größe").iterdir())) == 2
    shutil.copy(folder / "svg.svg", folder / "図.svg")
    rewritten = run(other, folder, "fit", "図.svg", "--tol", "0.1", "-o", "新.svg")
    assert rewritten.stderr.decode().splitlines()[-1].startswith("新.svg: replaced")
    assert (folder / "新.svg").exists()
    workbook = (folder / "archive.xlsx").read_bytes()
    tables = [run(p, folder, "points", "-", input=workbook).stdout for p in (native, other)]
    assert tables[0] == tables[1] != b""
    print("Names in any script, and binary pipes, work")


def main(native, runner, program):
    native, other = [Path(native).resolve()], [runner, Path(program).resolve()]
    with tempfile.TemporaryDirectory() as name:
        for inputs in ("examples", "tests/samples"):
            shutil.copytree(ROOT / inputs, name, dirs_exist_ok=True)
        compare(native, other, Path(name))
        check_names_and_pipes(native, other, Path(name))


if __name__ == "__main__":
    main(*sys.argv[1:])
