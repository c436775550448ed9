"""What a Python user expects."""

import copy
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import batten
import matplotlib
import numpy as np
import pytest
import shapes
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import interpolate

matplotlib.use("agg")


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(
    st.integers(0, 10**6),
    st.integers(1, 5),
    st.integers(1, 4),
    st.booleans(),
    st.sampled_from([5, 2000]),
)
def test_scipy_gives_the_same_values(seed, degree, dimension, closed, count):
    dice = np.random.default_rng(seed)
    points = dice.normal(size=(25, max(dimension, 2))).cumsum(axis=0) * 10.0 ** dice.integers(-6, 7)
    if dimension == 1:
        points[:, 0] = np.arange(25)
        points[-1, 1] = points[0, 1]
    spline = batten.fit(
        points, np.ptp(points[:, 1]) / 50, degree=degree, closed=closed, function=dimension == 1
    ).spline
    start, end = spline.domain
    t = start + (end - start) * (dice.uniform(-1, 2, count) if closed else dice.random(count))
    for derivative, share in enumerate([1e-12, 1e-10]):
        expected = spline.to_scipy()(t, derivative)
        assert np.abs(spline(t, derivative) - expected).max() <= share * np.abs(expected).max()
    assert (
        batten.Spline.from_scipy(spline.to_scipy())
        == spline
        == batten.Spline.from_tck(spline.to_tck(), closed)
    )


def test_fitpack_in_both_directions():
    x, y = shapes.sampled(np.sin, 30, 6).T
    tck = interpolate.splrep(x, y)
    assert batten.Spline.from_tck(tck)(x) == pytest.approx(y)
    assert interpolate.splev(x, batten.Spline.from_tck(tck).to_tck()) == pytest.approx(y)
    tck, u = interpolate.splprep([x, y], s=0)
    assert np.array(interpolate.splev(u, batten.Spline.from_tck(tck).to_tck())) == pytest.approx(
        np.array([x, y])
    )
    surface = batten.fit_surface(shapes.on_grid(shapes.franke, 12, 12), 0.05).surface
    assert interpolate.bisplev(0.3, 0.6, surface.to_tck()) == pytest.approx(surface(0.3, 0.6))
    assert batten.Surface.from_scipy(surface.to_scipy()) == surface


def test_any_array_like_is_taken_and_never_changed():
    whole = np.c_[np.arange(20), np.arange(20) ** 2]
    frozen = whole.astype(float)
    frozen.flags.writeable = False
    expected = batten.fit(frozen, 0.5).spline
    forms = [
        whole,
        whole.tolist(),
        whole.astype(">f4"),
        np.asfortranarray(whole),
        np.repeat(whole, 2, 1)[:, ::2],
        whole.astype(object),
        np.rec.fromarrays(whole.T, names="x,y"),
    ]
    for points in forms:
        before = copy.deepcopy(points)
        assert (
            batten.fit(points, np.float32(0.5), degree=np.int64(3), pins=np.array([], int)).spline
            == expected
        )
        assert np.array_equal(points, before)
    assert batten.fit(zip(*whole.T, strict=True), 0.5).spline == expected


def test_shapes_follow_the_parameters_and_arrays_outlive_their_result():
    curve, function = (
        batten.fit(shapes.naca()[100:], 1e-3, function=kind).spline for kind in (False, True)
    )
    assert [curve(t).shape for t in (0.5, [], np.zeros((4, 3)))] == [(2,), (0, 2), (4, 3, 2)]
    assert [function(t).shape for t in (0.5, [], np.zeros((4, 3)))] == [(), (0,), (4, 3)]
    knots = batten.fit(shapes.naca()[100:], 1e-3).spline.knots
    batten.fit(shapes.gear(), 1)
    assert np.array_equal(knots, curve.knots)
    with pytest.raises(ValueError, match="read-only"):
        knots[0] = 1


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([1, 2, 3], {}, "row for each point"),
        (np.zeros((2, 100)), {}, "transpose"),
        ([(0, 0), (1,)], {}, "one length"),
        ([(0, 0), (1, 1j)], {}, "complex"),
        ([(0, 0), (1, 1)], {"weights": np.ma.masked_equal([1, 9], 9)}, "masked"),
        ([(0, 0), (1, 1)], {"degree": "three"}, "degree cannot be 'three'"),
        ([(0, 0), (1, 1)], {"method": "magic"}, "auto|curvature"),
        ([(0, 0), (1, 1)], {"weights": [1]}, "1 weights for 2 points"),
    ],
)
def test_bad_input_is_a_value_error(points, options, message):
    with pytest.raises(ValueError, match=message):
        batten.fit(points, 0.1, **options)


def test_an_option_of_another_function_is_refused():
    with pytest.raises(TypeError, match="beta"):
        batten.fit([(0, 0), (1, 1)], 0.1, beta=3)


def test_results_and_errors_pickle():
    curve = batten.fit(shapes.sampled(np.sin, 60, 3, noise=0.1), function=True)
    surface = batten.fit_surface(shapes.on_grid(shapes.franke, 9, 9), 0.1)
    error = batten.Infeasible("no", 0.2)
    copies = pickle.loads(pickle.dumps([curve, surface, curve.spline, surface.surface, error]))
    assert [repr(item) for item in copies[:2]] == [repr(curve), repr(surface)]
    assert [copies[0].spline, copies[1].surface] == copies[2:4] == [curve.spline, surface.surface]
    assert np.array_equal(copies[0].points, curve.points)
    assert (str(copies[4]), copies[4].least_tolerance) == ("no", 0.2)


def test_results_draw_themselves():
    flat, spatial = (batten.fit(shapes.path(99, 20, dimension), 0.01) for dimension in (2, 3))
    assert ElementTree.fromstring(flat._repr_svg_()).tag.endswith("svg")
    assert spatial._repr_svg_() is None
    assert spatial._repr_html_().startswith("<iframe")
    assert np.array_equal(flat.plot().lines[1].get_xydata(), flat.spline.control_points)
    assert spatial.plot().name == "3d"
    assert len(batten.fit_surface(shapes.on_grid(shapes.franke, 9, 9), 0.1).plot().collections) == 3
    front = batten.tradeoff(flat.points, max_controls=12)
    assert list(front.plot().lines[0].get_xdata()) == [point.controls for point in front.front]


@pytest.fixture
def ctrl_c():
    """A job that a shell starts in the background ignores the signal, unless it asks for it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c")
def test_other_threads_run_during_a_fit_and_ctrl_c_stops_it():
    # The signal comes from a Python thread, which can only run if the fit has let go of the GIL.
    started = threading.Event()
    sender = threading.Thread(target=lambda: started.wait() and os.kill(os.getpid(), signal.SIGINT))
    sender.start()
    noise = np.random.default_rng(0).random((20_000, 2))
    with pytest.raises(KeyboardInterrupt):
        batten.fit(noise, 1e-4, effort="best", corners="none", progress=lambda _: started.set())
    sender.join()


def test_progress_can_stop_a_fit_or_raise():
    with pytest.raises(batten.Cancelled):
        batten.fit(shapes.naca(), 1e-4, progress=lambda _: False)
    with pytest.raises(ZeroDivisionError):
        batten.fit(shapes.naca(), 1e-4, progress=lambda _: 1 / 0)


def many_curves():
    curves = [shapes.path(20 + k, 10) for k in range(40)]
    curves[7] = [(0, 0), (np.nan, 1)]
    return curves


def assert_all_fitted(outcomes):
    assert isinstance(outcomes[7], batten.InvalidInput)
    assert [len(outcome.parameters) for outcome in outcomes[:7] + outcomes[8:]] == [
        20 + k for k in range(40) if k != 7
    ]


def test_fit_many_keeps_the_order_and_the_errors(capsys):
    shares = []
    assert_all_fitted(batten.fit_many(iter(many_curves()), 0.01, progress=shares.append))
    assert shares == sorted(shares)
    assert shares[-1] == 1
    with ThreadPoolExecutor(1) as pool:
        assert_all_fitted(batten.fit_many(many_curves(), 0.01, executor=pool, progress=True))
    assert "100%" in capsys.readouterr().err
    assert batten.fit_many([], 0.01) == []


def test_fit_many_survives_the_loss_of_a_dask_worker(tmp_path):
    from distributed import Client, LocalCluster

    marker = tmp_path / "lost"

    class Fatal:
        """A curve that ends the first worker that looks at it."""

        def __array__(self, dtype=None, copy=None):
            if not marker.exists():
                marker.touch()
                os._exit(1)
            return np.c_[np.arange(40.0), np.zeros(40)]

    curves = many_curves()
    curves[20] = Fatal()
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        assert_all_fitted(
            batten.fit_many(curves, 0.01, executor=client.get_executor(), batch_size=3)
        )
    assert marker.exists()


def test_the_package_has_the_command(root):
    words = [
        sys.executable,
        "-m",
        "batten",
        "fit",
        root / "examples/naca2412.csv",
        "--tol",
        "0.001",
    ]
    done = subprocess.run(
        words,
        env=os.environ | {"PYTHONPATH": str(root / "build/release/python")},
        capture_output=True,
        text=True,
    )
    assert done.stdout.startswith('{"format": "batten"')
