"""Time and memory of the command on large scans, from the file to a STEP face."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import scans
from measuring import BUILD, print_heading, print_row

NOISE, TOLERANCE = 0.02, 0.15


def write_ply(path: Path, points: scans.Array, triangles: object = ()) -> None:
    corners = np.reshape(np.asarray(triangles, dtype=np.int32), (-1, 3))
    faces = np.zeros(len(corners), dtype=[("count", "u1"), ("corners", "<i4", 3)])
    faces["count"], faces["corners"] = 3, corners
    header = (
        f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n"
        + "".join(f"property float {axis}\n" for axis in "xyz")
        + f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    )
    path.write_bytes(header.encode() + points.astype("<f4").tobytes() + faces.tobytes())


def measure(name: str, scan: Path, flags: list[str]) -> None:
    stored = scan.with_suffix(".json")
    fit = [BUILD / "batten", "fit", scan, "--patch", "--tol", str(TOLERANCE), "-q", *flags]
    outputs = ["-o", stored, "-o", scan.with_suffix(".step")]
    words = [str(word) for word in ("/usr/bin/time", "-f", "%e %U %S %M", *fit, *outputs)]
    printed = subprocess.run(words, check=True, capture_output=True, text=True).stderr
    wall, user, system, kilobytes = map(float, printed.split()[-4:])
    patch = json.loads(stored.read_text())["splines"][0]
    size = np.subtract(np.shape(patch["control_points"])[:2], np.multiply(patch["closed"], 3))
    count, megabytes = len(patch["parameters"]), round(kilobytes / 1000)
    print_row(name, count, f"{size[0]} x {size[1]}", wall, user + system, megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=1_000_000)
    count = parser.parse_args().points
    side = round(count**0.5)
    print_heading(["Scan", "Points", "Net", "Seconds", "Processor seconds", "MB"])
    with tempfile.TemporaryDirectory() as folder:
        scan = Path(folder) / "scan.ply"
        write_ply(scan, scans.cloud(scans.seat, count, NOISE))
        measure("Seat, cloud", scan, [])
        tube = scans.grid(scans.duct, side, side, closed=True).reshape(-1, 3)
        tube += np.random.default_rng(1).normal(0, NOISE, tube.shape)
        write_ply(scan, tube, scans.grid_triangles(side, side, closed=True))
        measure("Duct, mesh", scan, ["--closed"])


if __name__ == "__main__":
    main()
