"""Markers for chapter 11."""

import math
from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect, wanted_scalars


@exercise("difference-size")
def _difference_size(answer: Any) -> None:
    slips = [
        (0, "That is the mean. Variances add, even in a difference."),
        (0.5, "Have you counted both bats, and gone back from the variance to the deviation?"),
        (1.0, "Variances add, not deviations. And halving a step quarters its variance."),
        (math.sqrt(2), "That is for the whole difference. The step is only part of it."),
    ]
    expect(answer, 0.5 * math.sqrt(2), "Find the variance of the difference first.", slips, 0.011)


@exercise("lehmer")
def _lehmer(answer: Any) -> None:
    slips = [
        (0.5, "That is the ordinary mean. Divide the sum of the squares by the sum."),
        (0.34, "That is the mean of the squares. Divide by the sum, not by the count."),
        (1, "Square each frequency before you add."),
    ]
    expect(answer, 0.68, "Divide the sum of the squares by the sum.", slips, rtol=0.005)


@exercise("half-way-back")
def _half_way_back(half_way_back: Any) -> None:
    x, trial = np.array([[4.0, 0.0], [1.0, -2.0]]), np.array([[9.0, 1.0], [2.0, -8.0]])
    try:
        answer = call(half_way_back, x, trial, np.full(2, -5.0), np.full(2, 5.0))
    except Exception as error:
        if not wanted_scalars(error):
            raise
        answer = None
    if answer is None:  # the question does not say that each variable has walls of its own
        answer = call(half_way_back, x, trial, -5.0, 5.0)
    slips = [
        ([[5, 1], [2, -5]], "That is clipping. Stop half way between the bat and the wall."),
        ([[7, 1], [2, -6.5]], "Half way from the trial to the wall is still outside."),
        ([[6.5, 1], [2, -5]], "That is half way to the trial, which may still be outside."),
        ([[4.5, 1], [2, -8]], "The lower wall needs the same treatment."),
        ([[9, 1], [2, -3.5]], "The upper wall needs the same treatment."),
        ([[4.5, 0], [1, -3.5]], "A coordinate that is inside should keep the trial's value."),
    ]
    hint = "Change only the coordinates that are outside, using the bat's own position."
    expect(answer, [[4.5, 1], [2, -3.5]], hint, slips)
