"""Reading OBJ, STL and PLY."""

import struct

import batten
import numpy as np
import pytest

POINTS = np.array([(0, 0, 1), (1, 0, 2), (1, 1, 5), (0, 1, 3)], float)
TRIANGLES = [[0, 1, 2], [0, 2, 3]]
VERTICES = "".join(f"v {x} {y} {z}\n" for x, y, z in POINTS)


def ply(form, order=""):
    header = (
        f"ply\r\nformat {form} 1.0\r\ncomment end\r\nelement vertex 4\r\nproperty uchar red\r\n"
        "property double x\r\nproperty float y\r\nproperty short z\r\nelement face 1\r\n"
        "property list uchar int vertex_indices\r\nend_header\r\n"
    ).encode()
    if not order:
        return header + (VERTICES.replace("v", "9") + "4 0 1 2 3\n").encode()
    vertices = b"".join(struct.pack(order + "Bdfh", 9, x, y, int(z)) for x, y, z in POINTS)
    return header + vertices + struct.pack(order + "B4i", 4, 0, 1, 2, 3)


def text_stl():
    loops = ("".join(f"vertex {x} {y} {z}\n" for x, y, z in POINTS[t]) for t in TRIANGLES)
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    return f"solid a\n{facets}endsolid a\n".encode()


def binary_stl():
    facets = (struct.pack("<12fH", 0, 0, 0, *POINTS[t].ravel(), 0) for t in TRIANGLES)
    return b"solid, though binary".ljust(80) + struct.pack("<I", 2) + b"".join(facets)


FILES = {
    "plain.obj": (VERTICES + "f 1 2 3\nf 1 3 4\n").encode(),
    "rich.OBJ": ("o a\n" + VERTICES + "vn 0 0 1\nf -4/1/1 2//1 \\\n 3/1 -1 # a quad\n").encode(),
    "text.stl": text_stl(),
    "binary.stl": binary_stl(),
    "text.ply": ply("ascii"),
    "little.ply": ply("binary_little_endian", "<"),
    "big.ply": ply("binary_big_endian", ">"),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("named", [True, False])
def test_every_form_gives_the_same_mesh(name, named, tmp_path):
    path = tmp_path / (name if named else "nameless")
    path.write_bytes(FILES[name])
    (trace,) = batten.read_points(path).traces
    assert np.array_equal(trace.points, POINTS)
    assert trace.triangles.tolist() == TRIANGLES


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.obj", (VERTICES + "f 1 2 5\n").encode(), "line 5: a face has vertex 5"),
        ("a.obj", (VERTICES + "f 1 2 -5\n").encode(), "line 5"),
        ("a.obj", b"v 1 2 nan\n", "line 1"),
        ("a.obj", b"# nothing\n", "no vertices"),
        ("a.stl", binary_stl()[:-9], "says 2 triangles"),
        ("a.stl", text_stl()[:75], "line"),
        ("a.ply", FILES["little.ply"][:-3], "ends too soon"),
        ("a.ply", ply("ascii").replace(b"2 3\n", b"2 7\n"), "vertex 7"),
        ("a.ply", ply("ascii").replace(b"vertex 4", b"vertex 9999999999"), "up to 50000000"),
    ],
)
def test_a_damaged_mesh_is_refused_with_the_cause(name, content, words, tmp_path):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(batten.InvalidInput, match=words):
        batten.read_points(tmp_path / name)
