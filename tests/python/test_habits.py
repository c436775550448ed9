"""The data that Python's users hold: columns, pandas, dates, masks, grids, geometries, contours."""

import datetime
import os
import pickle
import subprocess
import sys

import batten
import matplotlib
import numpy as np
import pandas as pd
import pytest
import scans
import shapely
import shapes

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

X = np.linspace(0, 6, 60)
Y = np.sin(X)
DAYS = np.arange("2024-01-01", "2024-03-01", dtype="datetime64[D]")
SECONDS = 1704067200 + 86400 * np.arange(60.0)


def by_rows(x, y, **options):
    return batten.fit(np.c_[x, y], 1e-3, function=True, **options).spline


def test_one_y_gives_a_result_and_columns_a_list():
    assert batten.fit_function(X, Y, 1e-3).spline == by_rows(X, Y)
    both = batten.fit_function(list(X), np.c_[Y, X * X], tol=1e-3)
    assert [result.spline for result in both] == [by_rows(X, Y), by_rows(X, X * X)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((X,), "y is missing"),
        ((pd.Series(Y), 0.1), "tol="),
        ((X, Y[1:]), r"\(60,\) and \(59,\)"),
        ((X, [Y, Y]), "transpose y"),
        ((X, np.c_[Y, np.where(X > 0, Y, np.nan)]), "function 2: .*row 1"),
        ((pd.DataFrame({"a": Y, "b": "text"}),), "y must be real numbers"),
    ],
)
def test_bad_columns_are_named(arguments, message):
    with pytest.raises(batten.InvalidInput, match=message):
        batten.fit_function(*arguments)


def test_pandas_gives_its_index_its_names_and_its_gaps():
    frame = pd.DataFrame({"knee": Y, "hip": X * X}, index=X).astype({"hip": "Float64"})
    frame.iloc[5, 0], frame.iloc[9, 1] = np.nan, pd.NA
    expected = [by_rows(*np.delete([X, y], row, 1)) for y, row in [(Y, 5), (X * X, 9)]]
    for results in (
        batten.fit_function(frame, tol=1e-3),
        batten.fit_columns(frame.reset_index(), 1e-3),
        [batten.fit_function(frame[name], tol=1e-3) for name in frame],
    ):
        assert [result.name for result in results] == ["knee", "hip"]
        assert [result.spline for result in results] == expected
    assert np.isnan(batten.fit(frame, 0.1).parameters).nonzero()[0].tolist() == [5, 9]


@pytest.mark.parametrize(
    "dates",
    [
        DAYS,
        DAYS.astype("datetime64[ns]"),
        list(DAYS),
        DAYS.tolist(),
        DAYS.astype("datetime64[s]").tolist(),
        pd.DatetimeIndex(DAYS),
        pd.Series(DAYS).dt.tz_localize("UTC").dt.tz_convert("Asia/Tokyo"),
        pd.period_range("2024-01-01", periods=60, freq="D"),
    ],
    ids=["days", "nanoseconds", "list", "date", "datetime", "index", "zoned", "periods"],
)
def test_dates_of_any_kind_are_seconds_since_1970(dates):
    result = batten.fit_function(dates, Y, 1e-3)
    assert result.spline == by_rows(SECONDS, Y)
    assert np.array_equal(result(dates), result(SECONDS))
    assert result(dates[7]) == result(SECONDS[7])
    assert np.array_equal(batten.to_dates(batten.to_seconds(dates)), DAYS)


def test_all_that_comes_of_a_dated_fit_takes_dates(tmp_path):
    noisy = Y + np.random.default_rng(0).normal(0, 0.02, 60)
    result = pickle.loads(pickle.dumps(batten.fit_function(pd.Series(noisy, DAYS))))
    ahead, seconds = np.datetime64("2024-03-01"), SECONDS[-1] + 86400
    spline = pickle.loads(pickle.dumps(result.spline))
    for function in (result, spline.derivative(), spline.antiderivative(), result.standard_error):
        assert function(ahead) == function(seconds)
    assert spline.integral(DAYS[3], datetime.date(2024, 3, 1)) == spline.integral(
        SECONDS[3], seconds
    )
    assert batten.to_dates(spline.roots()[-1]).astype("datetime64[D]") == DAYS[30]
    assert result.plot().lines[0].get_xdata()[0] == DAYS[0]
    batten.save(tmp_path / "dated.json", result)
    assert np.array_equal(batten.load(tmp_path / "dated.json")[0](DAYS), result(DAYS))
    table = pd.DataFrame({"day": DAYS, "y": Y})
    assert batten.interpolate(table, function=True)(ahead) == pytest.approx(np.sin(6.1017), 1e-2)


def test_durations_and_a_period():
    elapsed = pd.to_timedelta(np.arange(72), unit="h")
    daily = np.cos(2 * np.pi * np.arange(72) / 24)
    result = batten.fit_function(elapsed, daily, 1e-3, period=datetime.timedelta(days=1))
    assert result.spline.domain == (0, 86400)
    assert result(np.timedelta64(30, "D")) == pytest.approx(1, abs=1e-3)


def test_a_spline_in_counts_of_days_still_takes_days():
    spline = by_rows(DAYS.astype(float), Y)
    with pytest.warns(UserWarning, match="counts of their unit"):
        assert spline(DAYS) == pytest.approx(Y, abs=1e-3)


def test_indices_count_the_masked_rows_too():
    rows = shapes.sampled(np.sin, 200, 6, noise=0.01)
    rows[[3, 50], 1], rows[120, 1] = 99, 5
    masked = np.ma.masked_equal(rows, 99)
    result = batten.fit(masked, function=True, robust=True, pins=[80], weights=np.ones(200))
    assert result.outliers.tolist() == [120]
    assert result(rows[80, 0]) == pytest.approx(rows[80, 1], abs=1e-12)
    assert "left out 2 of the rows" in result.notes[-1]
    for copy in (result, pickle.loads(pickle.dumps(result))):
        assert np.array_equal(copy.parameters, copy.points[:, 0], equal_nan=True)
        assert np.isnan(copy.parameters).nonzero()[0].tolist() == [3, 50]
    assert "nan" not in batten.to_text(result, "svg", annotate=True)
    assert masked.data[3, 1] == 99


def test_each_row_keeps_its_tolerance_beside_masked_ones():
    points = np.ma.masked_array(shapes.naca())
    points[10:20] = np.ma.masked
    tol = np.where(np.arange(201) // 10 == 15, 1e-6, 1e-2)
    result = batten.fit(points, tol)
    assert not np.any(np.linalg.norm(result(result.parameters) - points.data, axis=1) > tol)
    assert len(batten.interpolate(points).fairness.deviations) == 190
    assert sorted(batten.find_strands(points[:100])[0].rows) == [*range(10), *range(20, 100)]
    for options, message in [
        ({"pins": [12]}, "row 13, which has no point"),
        ({"weights": np.ones(191)}, "191 values for 201"),
        ({"degree": 9}, "left out 10"),
    ]:
        with pytest.raises(batten.InvalidInput, match=message):
            batten.fit(points, 0.01, **options)


def test_a_surface_from_axes_a_mesh_grid_or_columns():
    x, y = np.linspace(0, 1, 14), np.linspace(0, 2, 9)
    across, up = np.meshgrid(x, y, indexing="ij")
    z = np.sin(3 * across) + up
    columns = [values.ravel() for values in (across, up, z)]
    expected = batten.fit_surface(points=np.column_stack(columns), tol=0.01).surface
    assert batten.fit_surface(x, y, z, 0.01).surface == expected
    assert batten.fit_surface(x=x, y=y, z=z, tol=0.01).surface == expected
    assert batten.fit_surface(across, up, z, tol=0.01).surface == expected
    assert batten.fit_surface(*columns, tol=0.01).surface == expected
    assert expected.domain == ((0, 1), (0, 2))
    with pytest.raises(batten.InvalidInput, match="transpose z"):
        batten.fit_surface(x, y, z.T)

    holed = np.ma.masked_equal(np.where((across == x[6]) & (up == 1), -999, z), -999)
    tol = np.where(across < 0.3, 1e-4, 0.01)
    result = batten.fit_surface(x, y, holed, tol, weights=np.ones_like(z))
    assert np.all(np.abs(result(across, up) - z) <= tol)


def test_a_patch_goes_without_masked_points():
    grid = np.ma.masked_array(scans.grid(scans.scroll, 8, 20))
    grid[3, 7] = np.ma.masked
    triangles = scans.grid_triangles(8, 20)
    for result in (
        batten.fit_patch(grid, 0.5, effort="fast"),
        batten.fit_patch(grid.reshape(-1, 3), 0.5, triangles=triangles, effort="fast"),
    ):
        errors = np.linalg.norm(result(*np.nan_to_num(result.parameters).T) - result.points, axis=1)
        assert np.flatnonzero(~(errors <= 0.5)).tolist() == [67]


def test_the_segments_of_shapely_are_the_geometry():
    disc = shapely.Point(0, 0).buffer(10, quad_segs=4)
    for geometry in (disc, disc.exterior, shapely.LineString(disc.exterior.coords[:9])):
        spline = batten.fit(geometry, 0.05).spline
        assert spline.closed == (geometry.geom_type != "LineString")
        drawn = shapely.LineString(spline(spline.even_parameters(2000)))
        outline = geometry.boundary if geometry is disc else geometry
        assert shapely.hausdorff_distance(drawn, outline) <= 0.0501
    corners = np.array(disc.exterior.coords)
    loose = batten.fit(corners, 0.05).spline
    assert batten.fit(disc, 0.05, polyline=False).spline == loose
    assert batten.fit(shapely.MultiPoint(corners), 0.05).spline == loose


def test_each_ring_of_a_geometry_is_a_curve():
    plate = shapely.box(0, 0, 9, 9).difference(shapely.Point(4, 4).buffer(2))
    drawing = shapely.GeometryCollection(
        [shapely.MultiPolygon([plate]), shapely.LineString([(0, 0, 1), (3, 0, 5)])]
    )
    lengths = [result.spline.length() for result in batten.fit_many(drawing, 0.01)]
    assert lengths == pytest.approx([36, 4 * np.pi, 5], rel=0.01)
    with pytest.raises(batten.InvalidInput, match="Polygon has 2 curves; fit_many"):
        batten.fit(plate, 0.01)
    with pytest.raises(batten.InvalidInput, match="0 curves"):
        batten.fit(shapely.Polygon(), 0.01)


def test_a_contour_of_opencv_is_an_outline():
    octagon = [(10, 0), (90, 0), (100, 10), (100, 50), (90, 60), (10, 60), (0, 50), (0, 10)]
    contour = np.array(octagon, np.int32)[:, None]
    spline = batten.fit(contour, 0.5).spline
    assert spline.closed
    drawn = shapely.LineString(spline(spline.even_parameters(2000)))
    assert shapely.hausdorff_distance(drawn, shapely.LinearRing(octagon)) <= 0.501
    assert not batten.fit(contour, 0.5, closed=False).spline.closed
    assert not batten.fit(contour.astype(np.float32), 0.5).spline.closed


def test_a_transposed_array_gets_a_warning_at_the_users_line():
    with pytest.warns(UserWarning, match="2 points in 20 dimensions") as caught:
        assert batten.fit([X[:20], Y[:20]], 0.1).spline.control_points.shape[1] == 20
    assert caught[0].filename == __file__
    batten.fit([(0, 0, 0), (1, 2, 3)], 0.1)


def test_a_result_is_called_like_its_spline():
    result = batten.fit_function(X, Y, 1e-3)
    assert result(7, 1, beyond="linear") == result.spline(6, derivative=1)
    heights = batten.fit_surface(shapes.on_grid(shapes.franke, 9, 9), 0.1)
    assert heights(0.2, 0.7, dy=1) == heights.surface(0.2, 0.7, 0, 1)


def test_the_package_imports_nothing_that_is_optional(root):
    program = """
import batten, sys
batten.fit_function([0, 1, 2], [0, 1, 4], 0.1)
print(*{"pandas", "shapely", "scipy", "matplotlib", "typing_extensions"} & set(sys.modules))
"""
    env = os.environ | {"PYTHONPATH": str(root / "build/release/python")}
    assert subprocess.check_output([sys.executable, "-c", program], env=env).strip() == b""
