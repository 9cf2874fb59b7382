"""Markers for chapter 7."""

from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect


@exercise("friedman-by-hand")
def _friedman_by_hand(answer: Any) -> None:
    slips = [
        (1.125, "That is the sum of the squared differences. Multiply by 12 N / (k (k + 1))."),
        (72, "That uses the sums of the ranks, where the chapter's formula has their means."),
        (2.025, "N is the number of problems, and k the number of methods."),
        (0.1054, "That is the p-value. Give the statistic."),
    ]
    hint = "Rank within each row, average each column, and compare those means with 2."
    expect(answer, 4.5, hint, slips, rtol=1e-3)


@exercise("blocks-needed")
def _blocks_needed(answer: Any) -> None:
    slips = [
        (60, "The critical difference falls as the square root of the number of blocks."),
        (25 * 2.4**0.5, "It is the number of blocks that is under the square root."),
        (5.76, "That is the factor by which the number of blocks must grow."),
        (119.5, "That is how many more are needed. Give the total."),
    ]
    expect(answer, 145, "It is 2.40 for 25 blocks. How does it depend on N?", slips, rtol=0.012)


@exercise("best-of-k")
def _best_of_k(expected_best: Any) -> None:
    rtol = 0.07  # four standard errors, for a simulation with a thousand trials
    values = np.array([4.0, 1.0, 2.0])
    simulating = " A simulation needs thousands of trials."
    hint = "For k = 1 it is just the mean." + simulating
    expect(call(expected_best, values, 1), 7 / 3, hint, rtol=rtol)
    slips = [
        (4 / 3, "That picks without replacement. The same run may be drawn twice."),
        (3, "That is the expected highest. The best result is the lowest."),
        (25 / 9, "The chances belong to the values in sorted order."),
    ]
    hint = "The best of k is at least the j-th lowest value only if all k picks are." + simulating
    expect(call(expected_best, values, 2), 15 / 9, hint, slips, rtol)
    hint = "It works for three different values, but not for the best of 3 from (5, 2, 9, 2, 5)."
    expect(call(expected_best, np.array([5.0, 2, 9, 2, 5]), 3), 2.68, hint + simulating, rtol=rtol)
