"""Answers to the exercises of chapter 10."""

from fractions import Fraction

import numpy as np


def with_a_loop(p):
    highest = 0
    for rank, i in enumerate(sorted(range(len(p)), key=p.__getitem__)):
        p[i] = highest = max(highest, min(1, p[i] * (len(p) - rank)))
    return p


def scaled(p):
    return np.sort(p) * np.arange(len(p), 0, -1)


def raised(p):
    return np.maximum.accumulate(scaled(p))


def unsorted(values, p):
    return values[np.argsort(np.argsort(p))]


def raising_once(p):
    return unsorted(np.maximum(scaled(p), [0, *scaled(p)[:-1]]), p).clip(0, 1)


RIGHT = {
    "score-of-a-run": [24 / 51, Fraction(8, 17), 0.47, 47, "47%"],
    "false-alarm": [1 - 0.95**10, 0.4, 1 - Fraction(19, 20) ** 10, 40, 40.1, "40%"],
    "holm": [
        with_a_loop,
        lambda p: unsorted(raised(p), p).clip(0, 1),
        lambda p: (min(1, raised(p)[sorted(p).index(each)]) for each in p),
    ],
}
WRONG = {
    "score-of-a-run": [
        (24, "count of targets"),
        (23 / 51, "short"),
        (25 / 51, "too many"),
        (0.48, "both of its ends"),
        (53, "missed"),
        (0.002, "What share"),
    ],
    "false-alarm": [
        (0.5, "do not add"),
        (50, "do not add"),
        (0.6, "none"),
        (60, "none"),
        (0.05, "one method"),
        (0.05**10, "all ten raise"),
        (0.315, "exactly one"),
        (0.9, "stay quiet"),
    ],
    "holm": [
        (lambda p: np.minimum(1, len(p) * np.array(p)), "all of them"),
        (lambda p: len(p) * np.array(p), "all of them"),
        (lambda p: unsorted(scaled(p), p), "may not fall"),
        (lambda p: unsorted(np.minimum.accumulate(scaled(p)[::-1])[::-1], p), "Do not lower"),
        (lambda p: p * np.arange(len(p), 0, -1), "rank"),
        (raised, "order in which"),
        (lambda p: raised(p)[np.argsort(p)], "order in which"),
        (lambda p: unsorted(raised(p), p), "exceed"),
        (raising_once, "raise the next"),
    ],
}
