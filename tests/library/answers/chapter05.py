"""Answers to the exercises of chapter 5."""

import math

import numpy as np


def series(ratio, first=1):
    return np.sum(ratio ** np.arange(first, 2000))


RIGHT = {
    "iterations-for": [378, 370, 380, 400, math.log(1e-5, 0.97), np.int32(379)],
    "reach-of-equations": [
        lambda n, s, a, g: n * s / math.sqrt(2 * math.pi) * a / (math.exp(g) - a),
        lambda n, s, a, g: 0.4 * n * s * series(a * np.exp(-g)),
        lambda n, s, a, g: sum(0.4 * n * s * a**t * math.exp(-g * t) for t in range(1, 1001)),
    ],
    "damped-flight": [
        lambda f, w: [[1 - f, w], [-f, w]],
        lambda f, w: ((1 - f, w), (-f, w)),
        lambda f, w: np.array([[1, 1], [0, 1]]) @ np.array([[1, 0], [-f, w]]),
    ],
}
WRONG = {
    "iterations-for": [
        (831, "square of the step"),
        (454, "not at 1"),
        (416, "sigma included"),
        (907, "loudness"),
        (3780, "evaluations"),
        (1000, "How small"),
    ],
    "reach-of-equations": [
        (lambda n, s, a, g: 0.4 * n * s * series(a), "Only a share"),
        (lambda n, s, a, g: 0.4 * n * s * series(a) * math.exp(-g), "every iteration"),
        (lambda n, s, a, g: 0.4 * n * s * (series(a) - series(a * math.exp(-g))), "flying"),
        (lambda n, s, a, g: 0.4 * n * s * series(a * math.exp(-g), first=0), "t = 1"),
        (lambda n, s, a, g: n * s * series(a * math.exp(-g)), "only part"),
        (lambda n, s, a, g: 0.4 * s * series(a * math.exp(-g)), "one bat"),
    ],
    "damped-flight": [
        (lambda f, w: [[1 + f, w], [f, w]], "repels"),
        (lambda f, w: [[1 - f, 1], [-f, w]], "friction"),
        (lambda f, w: [[1, 1], [-f, w]], "old velocity"),
        (lambda f, w: [[1 - f, -f], [w, w]], "transposed"),
        (lambda f, w: [[-f, w], [1 - f, w]], "exchanged"),
        (lambda f, w: [[w, -f], [w, 1 - f]], "y first"),
        (lambda f, w: [[-f, w], [-f, w]], "add y"),
        (lambda f, w: w, "shape (2, 2)"),
    ],
}
