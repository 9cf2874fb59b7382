"""Answers to the exercises of chapter 11."""

import math
from fractions import Fraction

import numpy as np


def with_loops(x, trial, low, high):
    for i, j in np.ndindex(x.shape):
        if not low[j] <= trial[i, j] <= high[j]:
            trial[i, j] = (x[i, j] + (low[j] if trial[i, j] < low[j] else high[j])) / 2
    return trial


def with_masks(x, trial, low, high):
    """For walls that are single numbers."""
    below, above = trial < low, trial > high
    trial[below], trial[above] = (x[below] + low) / 2, (x[above] + high) / 2
    return trial


def outside(replacement):
    def rule(x, trial, low, high):
        wall = np.clip(trial, low, high)
        return np.where(wall == trial, trial, replacement(x, trial, wall))

    return rule


RIGHT = {
    "difference-size": [math.sqrt(0.5), 0.71, 0.7, np.sqrt(2) / 2],
    "lehmer": [0.68, Fraction(17, 25), np.average([0.2, 0.8], weights=[0.2, 0.8])],
    "half-way-back": [with_loops, with_masks, outside(lambda x, trial, wall: (x + wall) / 2)],
}
WRONG = {
    "difference-size": [
        (0, "the mean"),
        (0.5, "both bats"),
        (1, "not deviations"),
        (1.41, "whole difference"),
        (2, "variance"),
    ],
    "lehmer": [
        (0.5, "ordinary mean"),
        (0.34, "not by the count"),
        (1, "Square each"),
        (0.7, "more digits"),
    ],
    "half-way-back": [
        (lambda x, trial, low, high: np.clip(trial, low, high), "clipping"),
        (outside(lambda x, trial, wall: (trial + wall) / 2), "from the trial to the wall"),
        (outside(lambda x, trial, wall: (x + trial) / 2), "half way to the trial"),
        (lambda x, trial, low, high: np.where(trial > high, (x + high) / 2, trial), "lower wall"),
        (lambda x, trial, low, high: np.where(trial < low, (x + low) / 2, trial), "upper wall"),
        (
            lambda x, t, low, high: np.where(abs(t) > high, (x + t.clip(low, high)) / 2, x),
            "keep the trial",
        ),
        (lambda x, trial, low, high: (x + np.clip(trial, low, high)) / 2, "only the coordinates"),
    ],
}
