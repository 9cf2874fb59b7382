"""Answers to the exercises of chapter 1."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

PLACES, HEARD = np.array([[0, 0], [6, 0], [3, 8]]), np.array([5, 5, 4])


def errors(x):
    return np.linalg.norm(x - PLACES, axis=1) - HEARD


def mismatch_in_place(x):
    x -= PLACES[2]
    return sum(
        abs(math.dist(x, place - PLACES[2]) - d) for place, d in zip(PLACES, HEARD, strict=True)
    )


def exact(p, confidence):
    return math.log(1 - confidence) / math.log(1 - p)


RIGHT = {
    "blind-zone": [
        1.36,
        1.4,
        343 * 0.004,
        Fraction(34, 25),
        Decimal("1.36"),
        np.float32(1.36),
        "1.36",
        np.array([1.36]),
    ],
    "locate": [
        lambda x: np.sum(errors(x) ** 2),
        lambda x: np.abs(errors(x)).max(),
        lambda x: math.hypot(*errors(x)),
        lambda x: np.mean(errors(x) ** 4) / 1000,
        lambda x: np.sum((np.sum((x - PLACES) ** 2, axis=1) - HEARD**2) ** 2),
        mismatch_in_place,
    ],
    "samples-needed": [
        lambda p, q: math.ceil(exact(p, q)),
        lambda p, q: np.ceil(np.log1p(-q) / np.log1p(-p)),
        lambda p, q: np.int32(exact(p, q)) + 1,
        lambda p, q: next(n for n in itertools.count() if 1 - (1 - p) ** n >= q),
    ],
}
WRONG = {
    "blind-zone": [
        (2.72, "out and come back"),
        (2.7, "out and come back"),
        (5.44, "nearer"),
        (1360, "units"),
        (2720, "units"),
        (136, "units"),
        (42.5, "echo delay"),
    ],
    "locate": [
        (errors, "one number"),
        (lambda x: np.sum(errors(x)), "negative"),
        (lambda x: np.sum(errors(x)) ** 2, "cancel"),
        (lambda x: abs(np.sum((x - PLACES) ** 2) - np.sum(HEARD**2)), "cancel"),
        (lambda x: errors(x)[0] ** 2, "all three calls"),
        (lambda x: np.sum(errors(x)[:2] ** 2), "all three calls"),
        (lambda x: np.sum(errors(x)[1:] ** 2), "all three calls"),
        (lambda x: np.sum(errors(x)[::2] ** 2), "all three calls"),
        (lambda x: np.prod(errors(x) ** 2), "any one distance"),
        (lambda x: np.sum(np.linalg.norm(x - PLACES, axis=1)), "not zero at the moth"),
        (lambda x: errors(x).any(), "how wrong"),
        (lambda x: 0, "all over the box"),
    ],
    "samples-needed": [
        (exact, "whole"),
        (lambda p, q: round(exact(p, q)), "just short"),
        (lambda p, q: math.ceil(exact(p, q)) + 1, "fewer"),
        (lambda p, q: math.ceil(q / p), "do not add"),
        (lambda p, q: math.ceil(math.log(q) / math.log(1 - p)), "all miss"),
    ],
}
