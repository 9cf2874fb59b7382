"""Answers to the exercises of chapter 7."""

import itertools
import random
from fractions import Fraction

import numpy as np


def chances(m, k):
    return -np.diff((1 - np.arange(m + 1) / m) ** k)


def sorting_in_place(values, k):
    values.sort()
    return values @ chances(len(values), k)


def simulating(values, k):
    draws = random.Random(1)
    return sum(min(draws.choices(values, k=k)) for _ in range(1000)) / 1000


RIGHT = {
    "friedman-by-hand": [4.5, Fraction(9, 2), np.float32(4.5)],
    "blocks-needed": [145, 144, 25 * 2.4**2, np.int32(145)],
    "best-of-k": [
        sorting_in_place,
        simulating,
        lambda values, k: np.mean([min(picks) for picks in itertools.product(values, repeat=k)]),
        lambda values, k: np.random.default_rng(1).choice(values, (1000, k)).min(axis=1).mean(),
    ],
}
WRONG = {
    "friedman-by-hand": [
        (1.125, "Multiply"),
        (72, "sums of the ranks"),
        (2.025, "number of problems"),
        (0.1054, "p-value"),
        (6, "Rank within"),
    ],
    "blocks-needed": [
        (60, "square root"),
        (39, "under the square root"),
        (5.76, "factor"),
        (119, "total"),
        (120, "total"),
    ],
    "best-of-k": [
        (lambda values, k: np.mean(values), "all k picks"),
        (lambda values, k: min(values), "just the mean"),
        (
            lambda values, k: np.mean([min(c) for c in itertools.combinations(values, k)]),
            "replacement",
        ),
        (lambda values, k: -sorting_in_place(-values, k), "highest"),
        (lambda values, k: values @ chances(len(values), k), "sorted order"),
        (lambda values, k: sorting_in_place(values, min(k, 2)), "best of 3"),
    ],
}
