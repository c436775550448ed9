"""The three knot methods that Aguilar et al. 2018 compare with, written from outlines of them.

Each takes points and their parameters, and returns inner knots for a cubic.
"""

from collections.abc import Callable

import numpy as np
from scipy.fft import dct, idct
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import make_lsq_spline
from scipy.signal import argrelmax
from shapes import Array


def errors_on(knots: Array, t: Array, values: Array) -> Array:
    """The distances that least squares leaves, or infinite ones if the knots leave it open."""
    try:
        spline = make_lsq_spline(t, values, np.r_[[t[0]] * 4, knots, [t[-1]] * 4], method="norm-eq")
    except (ValueError, np.linalg.LinAlgError):
        return np.full(len(t), np.inf)
    return np.asarray(np.linalg.norm(spline(t) - values, axis=1))


def garcia_filter(values: Array) -> Array:
    """Garcia 2010: smoothing in the cosine transform, by generalised cross-validation."""
    spectrum = dct(values, norm="ortho")
    roughness = (2 - 2 * np.cos(np.arange(len(values)) * np.pi / len(values))) ** 2
    gains = 1 / (1 + np.logspace(-3, 10, 105)[:, None] * roughness)
    scores = np.sum(((1 - gains) * spectrum) ** 2, axis=1) / (1 - gains.mean(axis=1)) ** 2
    return np.asarray(idct(gains[scores.argmin()] * spectrum, norm="ortho"))


def filtered_curvature(points: Array) -> Array:
    """The signed curvature of the circle through each three points, filtered."""
    z = points @ np.array([1, 1j])
    before, after = z[1:-1] - z[:-2], z[2:] - z[1:-1]
    curvature = 2 * np.sin(np.angle(after / before)) / np.abs(before + after)
    return garcia_filter(np.pad(curvature, 1, "edge"))


def yoshimoto(t: Array, values: Array, generations: int, population: int = 50) -> Array:
    """Yoshimoto et al. 1999: one bit for each site, scored by Akaike's criterion."""
    dice = np.random.default_rng(0)
    sites = t[1:-1]

    def score(bits: Array) -> float:
        squares = np.sum(errors_on(sites[bits > 0], t, values) ** 2)
        return float(len(t) * np.log(squares) + 2 * (2 * bits.sum() + 4))

    members: list[Array] = [
        (dice.random(len(sites)) < 0.1).astype(float) for _ in range(population)
    ]
    for _ in range(generations):
        members.sort(key=score)
        children = [members[0]]
        while len(children) < population:
            mother, father = (members[dice.integers(population, size=2).min()] for _ in range(2))
            first, last = np.sort(dice.integers(len(sites), size=2))
            child = np.r_[mother[:first], father[first:last], mother[last:]]
            children.append(np.abs(child - (dice.random(len(sites)) < 0.5 / len(sites))))
        members = children
    return np.asarray(sites[min(members, key=score) > 0])


def li(t: Array, points: Array, least_points: int = 3) -> Array:
    """Li et al. 2005: the inflections, and then halves of each turn above 30 degrees."""
    curvature = filtered_curvature(points)
    length = np.linalg.norm(np.diff(points, axis=0), axis=1).sum()
    turned = cumulative_trapezoid(np.abs(curvature), length * t, initial=0)
    chosen = [0]

    def split_up_to(last: int) -> None:
        first = chosen[-1]
        middle = int(np.searchsorted(turned, (turned[first] + turned[last]) / 2))
        if (
            turned[last] - turned[first] > np.pi / 6
            and min(middle - first, last - middle) >= least_points
        ):
            split_up_to(middle)
            split_up_to(last)
        else:
            chosen.append(last)

    for site in np.flatnonzero(curvature[1:] * curvature[:-1] < 0):
        if min(site - chosen[-1], len(t) - 1 - site) >= least_points:
            split_up_to(int(site))
    split_up_to(len(t) - 1)
    return t[chosen[1:-1]]


def park_and_lee(t: Array, points: Array, good_enough: Callable[[Array], bool]) -> Array:
    """Park and Lee 2007: dominant points, at the curvature's maxima and then where the error is."""
    bend = np.abs(filtered_curvature(points))
    turned = cumulative_trapezoid(bend, t, initial=0)
    shape_index = 0.8 * turned / turned[-1] + 0.2 * t
    seeds = sorted(
        (int(i) for i in argrelmax(bend)[0] if bend[i] > bend.mean() / 4), key=lambda i: bend[i]
    )
    dominant = [0, len(t) - 1]
    errors = np.ones(len(t))
    while True:
        knots = np.convolve(t[dominant], np.ones(3) / 3, "valid")[1:-1]
        if len(dominant) >= 4:
            errors = errors_on(knots, t, points)
            if good_enough(errors) or len(dominant) > len(t) / 2:
                return np.asarray(knots)
        if seeds:
            dominant = sorted([*dominant, seeds.pop()])
            continue
        errors[dominant] = 0
        after = int(np.searchsorted(dominant, errors.argmax()))
        first, last = dominant[after - 1], dominant[after]
        middle = np.searchsorted(shape_index, (shape_index[first] + shape_index[last]) / 2)
        dominant.insert(after, int(np.clip(middle, first + 1, last - 1)))
