"""GPX, KML, WKT and GeoJSON, and tolerances in metres."""

import zipfile

import batten
import numpy as np
import pytest

LINE = [[0, 0], [10, 5], [20, 0]]


@pytest.fixture
def read(tmp_path):
    def read_text(text, name="map.txt", **options):
        (tmp_path / name).write_text(text)
        return batten.read_points(tmp_path / name, **options)

    return read_text


def test_gpx(root):
    path = root / "tests/samples/gpx.gpx"
    dataset = batten.read_points(path)
    assert [(trace.name, trace.points.tolist()) for trace in dataset.traces] == [
        ("way back", [[8.1, 50.1], [8, 50]]),
        ("walk", [[8, 50], [8.002, 50.001], [8.003, 50.003]]),
    ]
    assert dataset.latitude_axis == 1
    assert dataset.notes == ["skipped 1 waypoint", 'skipped column "ele"', 'skipped column "time"']
    with pytest.raises(batten.InvalidInput, match=r'row 1: .*"ele".*--skip-missing'):
        batten.read_points(path, ["lat", "lon", "ele"])
    chosen = batten.read_points(
        path, ["lat", "lon", "ele"], extra_columns=["time"], skip_missing=True
    )
    assert chosen.points[:, 2].tolist() == [100, 101.5, 103]
    assert chosen.traces[0].extras[0].tolist() == [1706706300, 1706706310, 1706706320.5]
    assert chosen.latitude_axis == 0


def test_kml_and_kmz(root, tmp_path):
    with zipfile.ZipFile(tmp_path / "map.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(root / "tests/samples/kml.kml", "doc.kml")
    for path in root / "tests/samples/kml.kml", tmp_path / "map.kmz":
        dataset = batten.read_points(path)
        assert [(trace.name, trace.closed, trace.points.tolist()) for trace in dataset.traces] == [
            ("road", None, [[8, 50], [8.002, 50.001]]),
            ("field", True, [[0, 0], [1, 0], [1, 1], [0, 0]]),
            ("flight", None, [[7, 49], [7.5, 49.5]]),
        ]
        assert dataset.notes == ['skipped 1 "Point"', 'skipped column "alt"']


WKT = {
    "alone": "LINESTRING (0 0, 10 5, 20 0)",
    "over lines": "linestring(\n0 0,\n1e1 5,\n20 0\n)\n",
    "measured": "SRID=4326;LINESTRING M (0 0 7, 10 5 8, 20 0 9)",
    "collected": "GEOMETRYCOLLECTION(POINT(1 1),POLYGON EMPTY,MULTILINESTRING ((0 0,10 5,20 0)))",
    "points": "POINT (0 0)\nMULTIPOINT ((10 5), (20 0))",
    "bare points": "MULTIPOINT (0 0, 10 5, 20 0)",
    "a column": 'id,WKT,length\n1,"LINESTRING (0 0,10 5,20 0)",22\n2,,0\n',
    "a column between tabs": "LINESTRING (0 0,10 5,20 0)\t1\t2\n",
    "a column between semicolons": "id;shape\n1;LINESTRING (0 0,10 5,20 0)\n",
    "a column of points": "geometry,a,b\n" + "".join(f"POINT ({x} {y}),1,2\n" for x, y in LINE),
    "beside x and y": "WKT,x,y\n" + "".join(f"POINT (1 2),{x},{y}\n" for x, y in LINE),
    "a cell of two lines": 'WKT,name\n"LINESTRING (0 0,10 5,20 0)","a\nb"\n',
    "only labels": "".join(f"Polygon ({x}),{x},{y}\n" for x, y in LINE),
    "only a title": "Point (mm),b\n0,0\n10,5\n20,0\n",
    "GeoJSON points": f'{{"type": "MultiPoint", "coordinates": {LINE}}}',
}


@pytest.mark.parametrize("text", WKT.values(), ids=WKT)
def test_geometry(read, text):
    assert read(text).points.tolist() == LINE


def test_names_rings_and_heights_in_a_column(root):
    traces = batten.read_points(root / "tests/samples/wkt.csv").traces
    assert [(t.name, t.closed, t.points[1].tolist()) for t in traces] == [
        ("road", None, [3, 4, 2]),
        ("field", True, [4, 0, 0]),
        ("field", True, [2, 1, 0]),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CIRCULARSTRING (0 0, 1 1, 2 0)", "CIRCULARSTRING"),
        ("LINESTRING (0 0, 1 1, 2", "expected a number"),
        ('WKT,a\n"LINESTRING (0 0,1 1)",1\n"LINESTRING (0 0,1)",1', "line 3"),
        ("a,WKT\n1,LINESTRING (0 0,1 1,2 2)\n", "WKT.*quotes"),
        ("GEOMETRYCOLLECTION (" * 10**5, "nested more than 64"),
        ("<kml>" + "<Folder>" * 10**4 + "</Folder>" * 10**4 + "</kml>", "nested more than 256"),
        ('<gpx><rte><rtept lat="x" lon="1"/></rte></gpx>', 'lat .*"x"'),
    ],
    ids=range(7),
)
def test_faults_are_named(read, text, message):
    with pytest.raises(batten.InvalidInput, match=message):
        read(text)


def metres_between(first, second):
    """Straight through the earth, which over a few metres is the distance on it."""

    def place(points):
        lon, lat = np.radians(points.T)
        normal = 6378137 / np.sqrt(1 - 6.69437999014e-3 * np.sin(lat) ** 2)
        across = normal * np.cos(lat)
        return np.array(
            [across * np.cos(lon), across * np.sin(lon), normal * 0.99330562 * np.sin(lat)]
        )

    return np.linalg.norm(place(first) - place(second), axis=0)


def track(longitude, latitude):
    t = np.linspace(0, 9, 300)
    return np.column_stack([longitude + 0.002 * t, latitude + 0.003 * np.sin(t)])


@pytest.mark.parametrize("start", [(8, 0), (8, 50), (-70, -80), (179.99, 60)])
def test_a_tolerance_in_metres_is_kept_and_used(start):
    points = track(*start)
    points[:, 0] = (points[:, 0] + 180) % 360 - 180
    result = batten.fit_geographic(points, 2)
    fitted = result.spline(result.parameters)
    assert 1 < metres_between(fitted, points).max() <= 2
    assert len(result.spline.control_points) < 20
    assert result.max_error <= result.tolerance < 2e-4


def test_the_command_takes_metres_for_named_columns(command):
    points = track(8, 60)
    name = command.table(points[:, ::-1], header="lat,lon")
    command("fit", name, "--tol", "200cm", "-o", "out.json")
    result = batten.load(command.folder / "out.json")[0]
    assert 1 < metres_between(result.spline(result.parameters)[:, ::-1], points).max() <= 2
    assert "in degrees" in command("fit", name, "--tol", 1e-4).stderr
    assert "arc" in command("fit", name, "--tol", "2m", "--segments", "arcs", status=2).stderr
