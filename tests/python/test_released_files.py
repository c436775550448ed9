"""Files that the first release stored open whole, for ever. See tests/released/record.py."""

import json
from pathlib import Path

import batten
import numpy as np
import pytest
from scipy.interpolate import BSpline, NdBSpline

FILES = sorted((Path(__file__).parents[1] / "released/stored").glob("*.json"))
each_file = pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)


def lost(old, new, place=""):
    """Where `new` lacks something of `old`. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        gone = [f"{place}/{key}" for key in old if key not in new]
        return gone + [
            p for key in old if key in new for p in lost(old[key], new[key], f"{place}/{key}")
        ]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [p for i, item in enumerate(old) for p in lost(item, new[i], f"{place}/{i}")]
    return [] if old == new else [place]


def test_the_files_are_of_every_kind():
    documents = [json.loads(path.read_bytes()) for path in FILES]
    entries = [entry for document in documents for entry in document["splines"]]
    curves = [entry for entry in entries if entry["kind"] == "curve"]
    functions = [entry for entry in entries if entry["kind"] == "function"]
    assert {entry["kind"] for entry in entries} == {"curve", "function", "surface"}
    assert len({(entry["degree"], entry["closed"]) for entry in curves}) == 10
    assert {len(entry["control_points"][0]) for entry in curves} == {2, 3, 5}
    assert any(entry["closed"] for entry in functions)
    assert any(f["knots"].count(x) > f["degree"] for f in functions for x in f["knots"][4:-4])
    assert {key for entry in entries for key, value in entry["report"].items() if value} >= {
        *("tolerance", "noise", "smoothing", "choice", "repair_knots", "outliers"),
        *("deviations", "bending_energy", "inflections", "loops"),
    }
    assert {d.get("units") for d in documents} >= {"um", "mm", "cm", "m", "inch", "foot"}
    assert any(document.get("y_down") for document in documents)


@each_file
def test_every_field_survives_loading_and_saving(path, command):
    stored = json.loads(path.read_bytes())
    assert lost(stored, json.loads(batten.to_text(batten.load(path), "json"))) == []
    command("convert", path, "-o", "again.json")
    assert lost(stored, json.loads((command.folder / "again.json").read_bytes())) == []


@each_file
def test_the_fields_mean_what_they_did(path):
    stored, document = json.loads(path.read_bytes()), batten.load(path)
    assert document.units == stored.get("units", "none")
    assert document.y_down == stored.get("y_down", False)
    for entry, result in zip(stored["splines"], document, strict=True):
        report = entry["report"]
        assert result.name == entry.get("name", "")
        assert list(result.outliers + 1) == report.pop("outliers", [])
        for key, value in report.items():
            holder = result.fairness if key in batten.Fairness._fields else result
            assert np.array_equal(getattr(holder, key), value), key


@each_file
def test_they_evaluate_as_scipy_does(path):
    for entry, result in zip(
        json.loads(path.read_bytes())["splines"], batten.load(path), strict=True
    ):
        knots, controls, degree = entry["knots"], np.array(entry["control_points"]), entry["degree"]
        if entry["kind"] == "surface":
            x, y = np.meshgrid(*(np.linspace(axis[0], axis[-1], 9) for axis in knots))
            oracle = NdBSpline(tuple(map(np.array, knots)), controls, tuple(degree))
            np.testing.assert_allclose(result.surface(x, y), oracle(np.dstack([x, y])), atol=1e-12)
            continue
        assert list(result.parameters) == entry["parameters"]
        oracle = BSpline(knots, controls, degree, "periodic" if entry["closed"] else True)
        start, end = knots[degree], knots[-degree - 1]
        # Beyond its ends a closed spline repeats, and an open one goes on.
        t = start + (end - start) * np.linspace(-0.0913, 1.0871, 101)
        for order in (0, 1):
            expected = oracle(t, order).squeeze()
            slack = 1e-9 * np.abs(expected).max()
            np.testing.assert_allclose(result.spline(t, order), expected, atol=slack)


def test_the_comparison_sees_a_loss_and_allows_a_gain():
    old = {"splines": [{"knots": [0, 1], "name": "a"}]}
    assert lost(old, {"splines": [{"knots": [0, 1], "name": "a", "new": 1}]}) == []
    assert lost(old, {"splines": [{"knots": [0, 2]}]}) == ["/splines/0/name", "/splines/0/knots/1"]
    assert lost(old, {"splines": []}) == ["/splines"]
