"""Answers to the exercises of chapter 2."""

import math
from fractions import Fraction

import numpy as np

X, V, BEST = np.array([2, -1]), np.array([-1, 1]), np.array([0, 2])


def fly_in_place(x, v, best, beta):
    beta *= 2
    v += (x - best) * beta.reshape(-1, 1)
    x += v
    return x


RIGHT = {
    "one-flight": [
        [4, -4.5],
        (4, Fraction(-9, 2)),
        X + V + 1.5 * (X - BEST),
        np.array([[4], [-4.5]]),
    ],
    "choose-alpha": [
        lambda first, last, t: (last / first) ** (1 / t),
        lambda first, last, t: math.exp((math.log(last) - math.log(first)) / t),
        lambda first, last, t: np.geomspace(first, last, t + 1)[1] / first,
    ],
    "swarm-flight": [
        lambda x, v, best, b: x + v + (x - best) * 2 * b[:, None],
        lambda x, v, best, b: x + v + np.diag(2 * b) @ (x - best),
        lambda x, v, best, b: (x + v + ((x - best).T * 2 * b).T).tolist(),
        fly_in_place,
    ],
    "count-walks": [95, 95.1, 10 / math.expm1(0.1), 10 * np.exp(-0.1 * np.arange(1, 1001)).sum()],
}
WRONG = {
    "one-flight": [
        (X + V + 1.5 * (BEST - X), "subtraction"),
        (X + V + 0.75 * (X - BEST), "equation 4.2"),
        (X + 1.5 * (X - BEST), "the old one"),
        (V + 1.5 * (X - BEST), "new velocity"),
        (X + V, "not its old one"),
        (BEST + V + 1.5 * (X - BEST), "starts from the bat"),
        ({4, -4.5}, "not a set"),
        ([4, ...], "still `...`"),
    ],
    "choose-alpha": [
        (lambda a, b, t: (a / b) ** (1 / t), "above 1"),
        (lambda a, b, t: b ** (1 / t), "not at 1"),
        (lambda a, b, t: (b / a) ** (1 / (t - 1)), "early"),
        (lambda a, b, t: (b / a) ** (1 / (t + 1)), "late"),
        (lambda a, b, t: (b / a) ** 1 / t, "brackets"),
        (lambda a, b, t: round((b / a) ** (1 / t), 3), "more digits"),
        (lambda a, b, t: (a - b) / t, "multiplies"),
    ],
    "swarm-flight": [
        (lambda x, v, best, b: x + v + (x - best) * 2 * b, "belongs to a row"),
        (lambda x, v, best, b: x + v + (best - x) * 2 * b[:, None], "subtraction"),
        (lambda x, v, best, b: v + (x - best) * 2 * b[:, None], "velocities"),
        (lambda x, v, best, b: x + v + (x - best) * b[:, None], "equation 4.2"),
        (lambda x, v, best, b: x + (x - best) * 2 * b[:, None], "the old one"),
        (lambda x, v, best, b: x + v, "not its old one"),
        (lambda x, v, best, b: x + v + (x - best[0]) * 2 * b[:, None], "not for three"),
    ],
    "count-walks": [
        (9.5, "one bat"),
        (105, "t = 1"),
        (100, "integral"),
        (9905, "flights"),
        (5000, "series"),
    ],
}
