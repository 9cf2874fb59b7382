"""Answers to the exercises of chapter 6."""

import math
from fractions import Fraction

import numpy as np

X, BEST, SHIFT = np.random.default_rng(1).normal(size=(3, 3))


def with_lists(rule):
    before, after = rule([1, 2, 3], [0, 5, -1]), rule([11, 12, 13], [10, 15, 9])
    return all(math.isclose(a + 10, b) for a, b in zip(before, after, strict=True))


def shifting_in_place(rule):
    x, best = X.copy(), BEST.copy()
    before = rule(x, best)
    x += 7
    best += 7
    return np.max(np.abs(rule(x, best) - before - 7)) < 1e-12


RIGHT = {
    "both-readings": [[[-0.5, 1], [101.5, 97]], [(Fraction(-1, 2), 1), np.array([101.5, 97])]],
    "drift-time": [3 * (100 / 0.17) ** 2, 1_038_063, 1e6, 1.04e6],
    "moves-with-the-problem": [
        lambda rule: np.allclose(rule(X + SHIFT, BEST + SHIFT), rule(X, BEST) + SHIFT),
        lambda rule: np.isclose(rule(x=X + 1, best=BEST + 1) - rule(X, BEST), 1).all(),
        with_lists,
        shifting_in_place,
    ],
    "lowest-on-a-line": [30, 30.0, np.int32(30), 30.0004],
}
WRONG = {
    "both-readings": [
        ([[101.5, 97], [-0.5, 1]], "wrong order"),
        ([[0.5, -1], [102.5, 95]], "best point minus the bat"),
        ([[-0.5, 1], [99.5, 101]], "starts from the bat"),
        ([[-0.5, 1], [100, 100]], "printed reading is right"),
        ([[99.5, 101], [101.5, 97]], "step is right"),
        ([[-0.5, 1], ...], "still `...`"),
    ],
    "drift-time": [
        (588, "mostly cancel"),
        (1019, "standard deviations"),
        (346_000, "1/3"),
        (10_381, "variance 100"),
        (176_471, "square"),
        (30_000, "How long"),
    ],
    "moves-with-the-problem": [
        (lambda rule: True, "as printed should fail"),
        (lambda rule: not with_lists(rule), "inside out"),
        (lambda rule: np.allclose(rule(X + SHIFT, BEST + SHIFT), rule(X, BEST)), "not stay"),
        (lambda rule: np.allclose(rule(X + SHIFT, BEST), rule(X, BEST) + SHIFT), "both of the"),
        (lambda rule: all(rule(X + SHIFT, BEST + SHIFT) == rule(X, BEST) + SHIFT), "rounding"),
        (lambda rule: np.isclose(rule(X + 1, BEST + 1), rule(X, BEST) + 1), "single True"),
    ],
    "lowest-on-a-line": [
        (0, "misses the origin"),
        (46, "at the start"),
        (34.5, "average"),
        (-2, "best slide"),
        (16, "falls"),
        (94, "other way"),
        (5.477, "distance"),
    ],
}
