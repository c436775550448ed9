"""Files as people and instruments save them."""

import batten
import ezdxf
import numpy as np
import pytest

CLEAN = "x,y\n0.5,1.25\n1.5,-2.5\n2.5,0.125\n3.5,40.0\n"
POINTS = [[0.5, 1.25], [1.5, -2.5], [2.5, 0.125], [3.5, 40]]
ROWS = CLEAN.splitlines()[1:]

TABLES = {
    "no header": CLEAN[4:],
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "fortran": "5.0D-01 1.25d0\n+.15D+01 -2.5D0\n2.5 1.25E-1\n3.5 4.D1\n",
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled returns and trailing commas": CLEAN.replace("\n", ",,\r\r\n"),
    "comments and empty rows": "# 1,2\nx,y\n" + "\n,\n% note\n".join(ROWS),
    "a long header with numbers": "Scan,7\nForce,3.00 mg\nLength,1500.0 um\n\nx,y\n" + CLEAN[4:],
    "a unit row": "X,Y\nmm,mm\n" + CLEAN[4:],
    "a trailer": CLEAN + "Total,39\nEnd of data\n",
    "an index": "index,a,b\n" + "".join(f"{i},{row}\n" for i, row in enumerate(ROWS)),
    "named among others": "t,Y (mm),note,X (mm)\n" + "".join(f"9,{y},ok,{x}\n" for x, y in POINTS),
    "a header in a comment": "# x,y,width\n" + "".join(f"{row},7\n" for row in ROWS),
}


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="points.txt", *columns, **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return batten.read_points(tmp_path / name, columns, **options)

    return read_text


@pytest.fixture
def sample(root):
    return lambda name, **options: batten.read_points(root / "tests/samples" / name, **options)


@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
def test_tables(read, text):
    assert read(text).points.tolist() == POINTS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
def test_encodings(read, encoding):
    dataset = read(CLEAN.replace("x,y", "x (µm),y (µm)").encode(encoding))
    assert dataset.points.tolist() == POINTS
    assert dataset.columns[0] == "x (µm)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,left,right\n1,2,3,4\n5,6,7,8\n", 'ambiguous.*3 "left", 4 "right"'),
        (CLEAN.replace("-2.5", "nan"), "line 3 .*column 2"),
        (CLEAN.replace("-2.5", "oops"), "line 3 .*oops"),
        (CLEAN.replace("-2.5", ""), "line 3 .*empty"),
        ("x\ty\n1,234\t5\n2,345\t6\n", "1,234"),
        ("01/02/2024,1\n02/02/2024,2\n", "day or the month"),
        ("", "no "),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "text"),
        ("[" * 10**6, "no "),
        ('{"type":' + "[" * 10**6, "nested more than 64"),
        ("<svg>" + "<g>" * 1000 + "</g>" * 1000 + "</svg>", "nested more than 256"),
        ('<svg><path d="M0 0L1"/></svg>', "expected a number"),
        ("ncols 900000000\nnrows 900000000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1", "ncols"),
        (
            "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3",
            "2 x 2 cells, and there are 3",
        ),
        ("G0 X0 Y0\nG1 X#1\n", "line 2.*variables"),
        ("G0 X0 Y0\nG2 X0 Y0 I1 P999999999\n", "limit"),
        ("0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n10\n1\n20\n2\n", "ends in the middle"),
    ],
    ids=range(17),
)
def test_what_cannot_be_read_is_named(read, text, message):
    with pytest.raises(batten.InvalidInput, match=f"points.txt: .*{message}"):
        read(text)


def test_columns_by_name_and_number_with_dates(sample):
    dataset = sample("table.csv", columns=["when", 3], extra_columns=["x"])
    assert dataset.points.tolist() == [[1706706300, 1.25], [1706706360, 2.5], [1706706420, 1002.75]]
    assert dataset.traces[0].extras[0].tolist() == [0.5, 1.5, 2.5]


def test_titled_blocks_are_curves(read):
    traces = read("2, 2,\nCurve1,\n0,0,1,\n1,1,1,\nCurve2,\n5,5,2,\n6,5,2,\n").traces
    assert [(trace.name, len(trace.points)) for trace in traces] == [("Curve1", 2), ("Curve2", 2)]


def test_airfoils(sample, read):
    outline = [[1, 0.001], [0.7, 0.04], [0.3, 0.06], [0, 0], [0.5, -0.02], [1, -0.001]]
    assert sample("airfoil.dat").points.tolist() == outline
    selig = read("NACA 0012\n" + "".join(f"{x} {y}\n" for x, y in outline), "a.dat")
    assert (selig.traces[0].name, selig.points.tolist()) == ("NACA 0012", outline)


def test_a_grid(sample):
    dataset = sample("esri_grid.asc")
    assert dataset.points.tolist() == [
        [105, 215, 1],
        [115, 215, 2],
        [125, 215, 3],
        [105, 205, 4],
        [125, 205, 6],
    ]
    assert dataset.notes == ["skipped 1 cell with no data"]


def test_geojson(sample):
    dataset = sample("geojson.json")
    road, ring = dataset.traces
    assert (road.name, road.points.tolist(), road.polyline) == (
        "road",
        [[0, 0], [1, 2], [3, 2]],
        True,
    )
    assert ring.closed
    assert dataset.notes == ['skipped 1 "Point"']


def test_svg(sample):
    dataset = sample("svg.svg", flatness=1e-4)
    hook, turned, curves, box, circle = dataset.traces
    assert (hook.name, hook.closed) == ("hook", True)
    assert hook.points.tolist() == [[12, 22], [16, 20], [18, 21], [24, 21], [24, 17]]
    assert turned.points == pytest.approx(np.array([[1, 0], [1, 1], [0, 1]]))
    x, y = curves.points.T
    assert np.interp([0.5, 1.5, 3, 5, 7], x, y) == pytest.approx([0.75, -0.75, 1, -1, -1], abs=2e-4)
    assert np.linalg.norm(np.diff(box.points, axis=0), axis=1).sum() == pytest.approx(
        20 + 2 * np.pi, abs=1e-3
    )
    assert np.hypot(*(circle.points - 5).T) == pytest.approx(3)
    assert (dataset.units, dataset.y_down, dataset.notes) == ("mm", True, ['skipped 1 "text"'])


def test_dxf(sample):
    dataset = sample("dxf.dxf")
    slot, circle, mirrored = dataset.traces
    assert (slot.name, slot.closed, dataset.units) == ("slot", True, "mm")
    assert slot.points[:, 0].max() == pytest.approx(5, abs=1e-3)
    assert mirrored.points.tolist() == [[-1, 2], [-3, 4]]
    assert np.hypot(*(circle.points - 1).T) == pytest.approx(2)
    assert dataset.notes == []


def test_bulges_in_a_tilted_plane_match_ezdxf(tmp_path):
    drawing = ezdxf.new()
    plane = {"extrusion": (1, 2, -2), "elevation": 3}
    line = drawing.modelspace().add_lwpolyline(
        [(0, 0, -2.5), (4, 1, 0.3), (5, 6, 0.7)], "xyb", close=True, dxfattribs=plane
    )
    drawing.saveas(tmp_path / "tilted.dxf")
    ours = batten.interpolate(
        batten.read_points(tmp_path / "tilted.dxf", flatness=1e-5).points, degree=1
    ).spline
    for arc in line.virtual_entities():
        assert (
            max(ours.closest_point(tuple(point)).distance for point in arc.flattening(0.1)) < 1.1e-5
        )


def test_gcode(sample):
    dataset = sample("gcode.nc")
    cut, cubic = dataset.traces
    assert dataset.units == "inch"
    assert cut.points[:4].tolist() == [[1, 0, 0.5], [1, 0, 0], [2, 0, 0], [2, 1, 0]]
    arcs = cut.points[3:, :2]
    first = np.flatnonzero((arcs == [1, 2]).all(axis=1))[0]
    assert np.hypot(*(arcs[:first] - 1).T) == pytest.approx(1)
    assert np.hypot(*(arcs[first:] - [1, 3]).T) == pytest.approx(1)
    assert arcs.min(axis=0).tolist() == [0, 1]
    assert cubic.points[:, 1].max() == pytest.approx(5.75)
