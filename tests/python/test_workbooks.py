"""Workbooks, arrays, CAD programs' point files, gaps, and the formats that are only named."""

import io
import zipfile
from datetime import datetime, time

import batten
import numpy as np
import openpyxl
import pytest

POINTS = [[0, 0.125], [1, 2], [3, -1]]


@pytest.fixture
def read(tmp_path):
    def read_bytes(data, name="points.txt", **options):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return batten.read_points(tmp_path / name, **options)

    return read_bytes


def saved(save, *arguments):
    file = io.BytesIO()
    save(file, *arguments)
    return file.getvalue()


def workbook(rows, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    book.active.append(["Notes on run #4"])
    sheet = book.create_sheet("data")
    for row in rows:
        sheet.append(row)
    return saved(book.save)


def test_the_first_sheet_with_points_is_read(read):
    rows = [[], [None, "Run 4"], [], [None, "x (mm)", "note", "y (mm)"]]
    dataset = read(workbook(rows + [[None, x, 'a\t"b" #1', y] for x, y in POINTS]))
    assert (dataset.points.tolist(), dataset.columns) == (POINTS, ["x (mm)", "y (mm)"])
    assert 'read the sheet "data", and skipped 1 other' in dataset.notes


@pytest.mark.parametrize("epoch", [None, datetime(1904, 1, 1)])
def test_dates_and_times_become_seconds(read, epoch):
    rows = [(datetime(2024, 1, 31, 13, 5 + i), i) for i in range(2)]
    assert read(workbook(rows, epoch)).points.tolist() == [[1706706300, 0], [1706706360, 1]]
    assert read(workbook([(time(1, 0), 1), (time(1, 1), 2)])).points[:, 0].tolist() == [3600, 3660]


def test_styled_strings_and_the_values_of_formulas(root):
    dataset = batten.read_points(root / "tests/samples/archive.xlsx")
    assert dataset.columns == ["when", "level"]
    assert dataset.points.tolist() == [[1706702400, 1.5], [1706745600, 2.5]]


def test_a_fault_in_a_workbook_names_the_row_of_the_sheet(read):
    with pytest.raises(batten.InvalidInput, match=r'sheet "data": line 4 .*unsaved formula'):
        read(workbook([[], ["x", "y"], [1, 2], [2, "=B3+1"], [3, 4]]))


def test_a_damaged_or_swollen_archive_is_refused(root, read):
    whole = (root / "tests/samples/archive.xlsx").read_bytes()
    with pytest.raises(batten.InvalidInput, match="damaged"):
        read(whole[:-30])
    # The directory gives the unpacked size 22 bytes before the name.
    size = whole.rindex(b"xl/styles.xml") - 22
    for stated, message in (2**30, "limit of 256 MiB"), (10, "damaged"):
        with pytest.raises(batten.InvalidInput, match=message):
            read(whole[:size] + stated.to_bytes(4, "little") + whole[size + 4 :])


@pytest.mark.parametrize("kind", ["<f8", ">f8", "<f4", "i1", ">i2", "<i8", "<u4"])
@pytest.mark.parametrize("order", "CF")
def test_arrays(read, kind, order):
    curves = (np.arange(24).reshape(2, 4, 3) - 5).astype(kind, order=order)
    assert [t.points.tolist() for t in read(saved(np.save, curves)).traces] == curves.tolist()
    rows = np.array(curves[1], order=order)
    assert read(saved(np.save, rows), columns=[3, 1]).points.tolist() == rows[:, [2, 0]].tolist()


def test_point_files_of_cad_programs(root, read):
    traces = batten.read_points(root / "tests/samples/ibl.ibl").traces
    assert [t.points.tolist() for t in traces] == [
        [[0, 0, 0], [10, 5, 0]],
        [[0, 0, 10], [10, 6, 10]],
    ]
    curve = batten.read_points(root / "tests/samples/lengths.sldcrv")
    assert (curve.units, curve.points.tolist()) == ("mm", [[0, 0, 0], [10, 5, 0], [25.4, 0, 1]])
    assert read("0 5 1\n1 6 2\n2 7 4\n", "bare.sldcrv").points.shape == (3, 3)


def test_titles_with_blanks(read):
    text = "  Meas X   Meas Y    Nom 1\n   1.01    2.02    1\n   3.01    4.02    3\n"
    assert read(text, columns=["Meas Y", "Nom 1"]).points.tolist() == [[2.02, 1], [4.02, 3]]


@pytest.mark.parametrize("gap", ["2,", ",5", "2,NaN", "NA,5", "2,#N/A", "2,-"])
@pytest.mark.parametrize("row", [0, 1, 3])
def test_rows_with_gaps_are_skipped_only_on_request(read, gap, row):
    lines = [f"{x},{y}" for x, y in POINTS]
    text = "\n".join(["x,y", *lines[:row], gap, *lines[row:]])
    dataset = read(text, skip_missing=True)
    assert dataset.points.tolist() == POINTS
    assert dataset.notes == [f"skipped 1 row with a missing value: row {row + 1}"]
    with pytest.raises(batten.InvalidInput, match="--skip-missing"):
        read(text)


def test_the_command_skips_a_date_with_no_value(command):
    table = "date,level\n1970-01-01,1.5\n1970-01-02,\n1970-01-03,3.5\n"
    done = command("points", "--function", "--skip-missing", "-", stdin=table)
    assert done.stdout.splitlines()[1:] == ["0,1.5", "172800,3.5"]
    assert "row 2" in done.stderr


def test_damage_is_no_gap(read):
    with pytest.raises(batten.InvalidInput, match="oops"):
        read("x,y\n0,1\n1,oops\n2,3\n", skip_missing=True)


OUTLINE = [[1, 0.001], [0.5, 0.05], [0, 0], [0.5, -0.03], [1, -0.001]]
SELIG = "".join(f"{x} {y}\n" for x, y in OUTLINE)
SIDES = "\n0 0\n.5 .05\n1 .001\n\n0 0\n.5 -.03\n1 -.001\n"
AIRFOILS = {
    "MSES": "WING\n-2.0 3.0 -2.5 3.5\n" + SELIG,
    "titles and notes": "WING\nfrom a model, 1989\n" + SELIG + "\n20 nov 2005\n1.0003 --> 1.0\n",
    "Lednicer with a note": "WING\n3. 3.\n" + SIDES + "\nsmoothed\n",
    "Lednicer with wrong counts": "WING\n17. 17.\n" + SIDES,
    "as printed": "WING\n1.0 ......\n" + SELIG.replace("1 0.001", "1 (0.001)"),
}


@pytest.mark.parametrize("text", AIRFOILS.values(), ids=AIRFOILS)
def test_airfoil_layouts(read, text):
    assert read(text).points.tolist() == OUTLINE


def test_the_elements_of_an_airfoil(read):
    traces = read(AIRFOILS["MSES"] + "999.0 999.0\n1.3 -.1\n1 0\n1.3 -.11\n").traces
    assert [len(trace.points) for trace in traces] == [5, 3]


def zipped(file, name):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "1,2\n3,4\n")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("ISO-10303-21;\n#1=CARTESIAN_POINT('',(1.,2.,3.));\n", "STEP"),
        (" " * 72 + "S      1\n110,0,0,0,1,1,1;\n", "IGES"),
        ("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "OFF"),
        ("# vtk DataFile Version 3.0\n1 2 3\n4 5 6\n", "VTK"),
        ("$GPGGA,123519,4807.038,N,01131.000,E\n", "NMEA"),
        ("IN;SP1;PU0,0;PD10,10,20,0;", "HPGL"),
        ("[\n[0, 1, 2],\n[3, 4, 5]\n]", "list in JSON"),
        ("<?xml version='1.0'?>\n<!-- <svg> -->\n<LandXML>1 2\n3 4</LandXML>", "LandXML"),
        ("<!DOCTYPE html>\n<html>1,2", "web page"),
        (b"CDF\1\0\0", "NetCDF"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (saved(zipped, "a.csv"), "ZIP"),
        (saved(np.savez, POINTS), "npz"),
        (saved(np.save, np.arange(5.0)), r"shape is .\(5,\)"),
        (saved(np.save, np.ones((2, 2), complex)), "c16"),
        (saved(np.save, POINTS)[:-1], "too short"),
        (saved(np.save, [[1, 2], [3, np.nan]]), "row 2.*--skip-missing"),
    ],
    ids=range(17),
)
def test_other_formats_are_named(read, data, message):
    with pytest.raises(batten.InvalidInput, match=message):
        read(data)
