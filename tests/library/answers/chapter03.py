"""Answers to the exercises of chapter 3."""

import math

import numpy as np

BEST, EPSILON = np.array([1.709, 1.9515, 2.6605]), np.array([-1, 0, -1])


def first_usable(before, after, x, best):
    for j in range(len(x)):
        if x[j] != best[j]:
            return (after[j] - before[j]) / (x[j] - best[j]) / 2


def beta_in_place(before, after, x, best):
    after -= before
    x -= best
    return after @ x / (2 * x @ x)


def ratios(before, after, x, best):
    return (after - before) / (x - best) / 2


RIGHT = {
    "next-walk": [
        [1.6149, 1.9515, 2.5664],
        BEST + 0.09409 * EPSILON,
        ("1.6149", "1.9515", "2.5664"),
    ],
    "undo-a-draw": [
        first_usable,
        beta_in_place,
        lambda a, b, x, best: math.dist(a, b) / math.dist(x, best) / 2,
        lambda *vectors: np.nanmean(ratios(*vectors)),
        lambda a, b, x, best: np.linalg.lstsq((x - best)[:, None], b - a, rcond=None)[0] / 2,
    ],
    "who-moves": [
        [1, 5],
        (5, 1),
        {1, 5},
        np.array([1.0, 5.0]),
        np.array([1, 5], dtype=np.int32),
        range(1, 6, 4),
        [True, False, False, False, True],
    ],
}
WRONG = {
    "next-walk": [
        (BEST + 0.1 * EPSILON, "no longer 1"),
        (BEST + 0.097 * EPSILON, "faded once more"),
        (BEST + 0.1 * 0.97**3 * EPSILON, "too often"),
        (BEST + 0.97**2 * EPSILON, "sigma"),
        (BEST - 0.09409 * EPSILON, "opposite"),
        ([4.9059, 0, 4.9059], "not from the bat"),
        (np.array([1.806, 2.0485, 2.8545]) + 0.09409 * EPSILON, "has moved"),
        ([1.61, 1.95, 2.57], "more digits"),
    ],
    "undo-a-draw": [
        *((lambda *vectors, j=j: ratios(*vectors)[j], "share a coordinate") for j in range(3)),
        (lambda *vectors: ratios(*vectors).mean(), "share a coordinate"),
        (ratios, "one number"),
        (lambda *vectors: 2 * first_usable(*vectors), "the frequency. Undo"),
        (lambda *vectors: 4 * first_usable(*vectors), "doubles"),
        (lambda a, b, x, best: first_usable(a, b, best, x), "sign"),
        (lambda a, b, x, best: first_usable(0 * a, b, x, best), "already moving"),
        (lambda a, b, x, best: sum(b - a) / sum(x - best) / 2, "divide by zero"),
    ],
    "who-moves": [
        ([3, 4], "Reverse"),
        ([0, 4], "from 1 to 5"),
        ([1, 2, 5], "Bat 2"),
        ([1, 3, 4, 5], "draw matters"),
        ([1], "bat's own"),
        ([], "Compare"),
        (2, "list"),
    ],
}
