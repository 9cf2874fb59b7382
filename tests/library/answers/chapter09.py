"""Answers to the exercises of chapter 9."""

import math
from fractions import Fraction

import numpy as np
import scipy.optimize
import scipy.stats

BOX = [(-5, 5)] * 5
SHIFT = np.array([2, -1, 1, -2, 1])


def patchy(x):
    return math.nan if x[0] < 0 else x @ x


def with_keywords(optimiser):
    x, _ = optimiser(f=patchy, bounds=scipy.optimize.Bounds([-1, -1], [1, 1]), budget=100, seed=0)
    return x[0] >= 0


def results(optimiser, shift, seeds=3, box=BOX, budget=400):
    def bowl(x):
        return (x - shift) @ (x - shift)

    return np.array([optimiser(bowl, box, budget, seed)[1] for seed in range(seeds)])


def with_margin(margin, seeds=3, shift=SHIFT):
    def test(optimiser):
        centred, shifted = (np.median(results(optimiser, s, seeds)) for s in (0, shift))
        return shifted < margin * centred

    return test


def by_ranks(optimiser):
    centred, shifted = (results(optimiser, shift, seeds=6) for shift in (0, SHIFT))
    return scipy.stats.mannwhitneyu(centred, shifted).pvalue > 0.01


def moving_the_box_too(optimiser):
    moved = results(optimiser, 20, seeds=1, box=[(15, 25)] * 5)
    return np.allclose(results(optimiser, 0, seeds=1), moved, rtol=0.01)


RIGHT = {
    "java-reach": [0.1, Fraction(1, 10), 0.09, sum(20 * 0.0005 * 0.9**t for t in range(100))],
    "survives-nan": [
        with_keywords,
        lambda optimiser: not math.isnan(patchy(optimiser(patchy, BOX, 200, 1)[0])),
        lambda optimiser: all(
            np.isfinite(patchy(optimiser(patchy, BOX, 50, s)[0])) for s in range(3)
        ),
    ],
    "no-favourite-place": [
        with_margin(100),
        with_margin(10, seeds=1),
        by_ranks,
        moving_the_box_too,
    ],
}
WRONG = {
    "java-reach": [
        (0.2, "half"),
        (0.005, "20 walks"),
        (0.01, "first iteration"),
        (200, "number of steps"),
        (1, "series"),
    ],
    "survives-nan": [
        (lambda optimiser: True, "run the optimiser"),
        (lambda optimiser: np.isfinite(optimiser(patchy, [(0, 1)], 50, 1)[1]), "never met"),
        (lambda optimiser: np.isfinite(optimiser(patchy, BOX, 50, 1)[1]), "made-up value"),
        (lambda optimiser: patchy(optimiser(patchy, BOX, 50, 1)[0]) != math.nan, "cannot find"),
        (lambda optimiser: not with_keywords(optimiser), "inside out"),
        (lambda optimiser: optimiser(patchy, BOX, 50, 1)[1] < 0, "should pass"),
        (lambda optimiser: optimiser(patchy, BOX, 50, 1), "single True"),
    ],
    "no-favourite-place": [
        (lambda optimiser: True, "should fail"),
        (lambda optimiser: not with_margin(100)(optimiser), "True should mean"),
        (
            lambda optimiser: results(optimiser, SHIFT, 1, budget=2000)[0] < 0.01,
            "Random search should",
        ),
        *(
            (with_margin(1, seeds, shift), "margin")
            for seeds in (1, 3)
            for shift in (SHIFT, -SHIFT, 1)
        ),
    ],
}
