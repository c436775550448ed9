"""Very uneven x: guides, monotone interpolation, log axes, and values past the ends."""

import json
import pickle

import batten
import numpy as np
import pytest
from promise import keeps_promise
from scipy.interpolate import BSpline, make_interp_spline

STEPS = np.r_[np.outer([1, 10, 100], [1, 2, 5]).ravel(), 1000.0]
DECADES = np.geomspace(1, 1e5, 26)


def power(x):
    return 1000 * x**-1.5 + 2 / np.sqrt(x + 0.5)


def between(x):
    return np.linspace(x[:-1], x[1:], 40).T.ravel()


@pytest.mark.parametrize("make", [batten.interpolate, batten.fit])
@pytest.mark.parametrize(
    ("x", "f"),
    [
        (STEPS, np.log10),
        (STEPS, np.sqrt),
        (np.r_[0, STEPS], np.log1p),
        (300 + np.r_[0, STEPS], lambda x: np.log(x - 299)),
        (-STEPS[::-1], lambda x: np.log(-x)),
    ],
)
def test_a_table_of_decades_is_followed_between_its_rows(make, x, f):
    rows = np.c_[x, f(x)]
    result = make(rows, function=True)
    values, truth = result.spline(between(x)), f(between(x))
    assert np.abs(values - truth).max() < 0.004 * np.ptp(truth)
    assert (np.diff(values) * np.sign(truth[-1] - truth[0])).min() >= 0
    assert result.tolerance is None or keeps_promise(rows, result, result.tolerance)


def test_a_power_law_is_interpolated_to_a_small_share_of_itself():
    spline = batten.interpolate(np.c_[DECADES, power(DECADES)], function=True).spline
    assert spline(between(DECADES)) == pytest.approx(power(between(DECADES)), rel=0.005)


@pytest.mark.parametrize("degree", [3, 5])
def test_other_uneven_x_give_the_not_a_knot_spline(degree):
    x = np.sort(np.random.default_rng(1).uniform(1, 7, 25))
    spline = batten.interpolate(np.c_[x, np.sin(x)], function=True, degree=degree).spline
    assert spline(between(x)) == pytest.approx(make_interp_spline(x, np.sin(x), degree)(between(x)))


@pytest.mark.parametrize("degree", range(1, 6))
@pytest.mark.parametrize(("direction", "sign"), [("up", 1), ("down", -1)])
def test_monotone_interpolation_has_no_dip_and_no_corner(degree, direction, sign):
    rng = np.random.default_rng(degree)
    x, y = np.cumsum(rng.lognormal(size=30)), sign * np.cumsum(rng.lognormal(0, 2, 30).round())
    spline = batten.interpolate(
        np.c_[x, y], function=True, degree=degree, monotone=direction
    ).spline
    assert spline(x) == pytest.approx(y)
    assert (sign * spline(between(x), 1)).min() > -1e-9
    assert degree == 1 or len(spline.corners()) == 0


def test_monotone_interpolation_names_the_rows_that_forbid_it(command):
    table = command.table([[0, 0], [1, 2], [2, 1], [3, 4]])
    done = command("interpolate", table, "--function", "--monotone", "up", status=1)
    assert "falls from row 2 to row 3" in done.stderr


@pytest.mark.parametrize("tol", [None, 0.01])
def test_a_fit_on_log_axes_has_a_relative_error(tol):
    result = batten.fit(np.c_[DECADES, power(DECADES)], tol, function=True, log="xy")
    errors = np.abs(result.spline(DECADES) / power(DECADES) - 1)
    assert errors.max() <= result.max_error * (1 + 1e-9) <= result.tolerance * (1 + 1e-9)
    assert result.spline(between(DECADES)) == pytest.approx(power(between(DECADES)), rel=0.02)
    assert result.spline.domain == (1, 1e5)
    assert np.array_equal(result.parameters, DECADES)
    assert pickle.loads(pickle.dumps(result)).spline == pickle.loads(pickle.dumps(result.spline))


@pytest.mark.parametrize(
    ("log", "derivatives"),
    [
        ("x", lambda x: [np.log(x), 1 / x, -(x**-2), 2 * x**-3]),
        ("y", lambda x: [np.exp(x / 300) / 300**k for k in range(4)]),
        ("xy", lambda x: [x**-2, -2 * x**-3, 6 * x**-4, -24 * x**-5]),
    ],
)
def test_derivatives_on_log_axes_are_the_users_own(log, derivatives):
    rows, x = np.c_[STEPS, derivatives(STEPS)[0]], np.array([30.0, 700.0])
    spline = batten.interpolate(rows, function=True, degree=1, log=log).spline
    for order, truth in enumerate(derivatives(x)):
        assert spline(x, order) == pytest.approx(truth, rel=1e-9)


def test_files_of_log_axes_hold_the_users_values_or_are_refused(command):
    table = command.table(np.c_[DECADES, power(DECADES)])
    outputs = ["-o", "f.json", "-o", "f.csv", "-o", "f.html"]
    command("fit", table, "--function", "--log", "xy", "--tol", "0.01", *outputs)
    document = json.loads((command.folder / "f.json").read_text())
    stored = document["splines"][0]
    assert (document["version"], stored["log"]) == (2, "xy")
    plain = BSpline(stored["knots"], np.ravel(stored["control_points"]), 3)
    assert np.exp(plain(np.log(DECADES))) == pytest.approx(power(DECADES), rel=0.01)
    line = np.loadtxt(command.folder / "f.csv", delimiter=",", skiprows=1)
    assert np.interp(DECADES, *line.T) == pytest.approx(power(DECADES), rel=0.01)
    for words in (["--at", "1,40,1e5"], ["--even", "9"]):
        x, y = command.rows("eval", "f.json", *words).T
        assert y == pytest.approx(power(x), rel=0.02)
    for extension in ("svg", "dxf", "step", "iges", "nc"):
        assert "log axes" in command("convert", "f.json", "-o", f"f.{extension}", status=1).stderr


def test_log_axes_refuse_what_they_cannot_do():
    with pytest.raises(batten.InvalidInput, match="y is 0 in row 1"):
        batten.fit(np.c_[STEPS, np.log(STEPS)], function=True, log="y")
    with pytest.raises(batten.InvalidInput, match="for functions"):
        batten.interpolate(np.c_[STEPS, STEPS], log="x")
    spline = batten.interpolate(np.c_[STEPS, STEPS], function=True, log="xy").spline
    for refused in (spline.length, spline.bezier_pieces, spline.to_scipy, lambda: spline(0)):
        with pytest.raises(batten.InvalidInput, match=r"log ax"):
            refused()


def test_eval_goes_beyond_the_ends_only_when_told_how(command):
    x = np.arange(1.0, 9)
    command("fit", command.table(np.c_[x, np.sin(x)]), "--function", "-o", "e.json")
    assert "--beyond" in command("eval", "e.json", "--at", "12", status=2).stderr
    f = batten.load(command.folder / "e.json")[0].spline.to_scipy()
    expected = {
        "linear": [[f(1) - 2 * f(1, 1), f(1, 1), 0], [f(8) + 4 * f(8, 1), f(8, 1), 0]],
        "constant": [[f(1), 0, 0], [f(8), 0, 0]],
        "polynomial": [[f(t, order) for order in range(3)] for t in (-1, 12)],
    }
    for beyond, rows in expected.items():
        found = command.rows("eval", "e.json", "--at=-1,12", "--derivatives", 2, "--beyond", beyond)
        assert found[:, 1:] == pytest.approx(np.array(rows, float))
