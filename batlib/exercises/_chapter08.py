"""Markers for chapter 8."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect, numbers, require, wanted_scalars

MOST_STEPS = 20_000_000  # room for an answer that runs a long way to be sure of being in the cycle


@exercise("tent-exponent")
def _tent_exponent(answer: Any) -> None:
    left, right = math.log(1 / 0.7), math.log(1 / 0.3)
    exponent = 0.7 * left + 0.3 * right
    slips = [
        ((left + right) / 2, "The sequence does not spend equal time on the two sides."),
        (0.3 * left + 0.7 * right, "The sequence spends more of its time on the wider side."),
        (math.log(2), "That is the logarithm of the mean slope. Take the logarithms first."),
        (2, "That is the mean size of the slope. The exponent averages its logarithm."),
        (-exponent, "Both sides are steeper than 1, so both logarithms are positive."),
        (exponent / math.log(2), "Use natural logarithms."),
        (exponent / math.log(10), "Use natural logarithms."),
    ]
    hint = "Weight the logarithm of each side's slope by the share of time spent there."
    expect(answer, exponent, hint, slips, rtol=0.01)


def _limited(formula: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """A rule that ends the wait for a value that never comes."""
    steps = 0

    def rule(x: Any) -> Any:
        nonlocal steps
        steps += 1
        require(steps <= MOST_STEPS, "It does not stop. A sequence need not return to its start.")
        return formula(x)

    return rule


@exercise("cycle-length")
def _cycle_length(cycle_length: Any) -> None:
    hint = "It miscounts 1, 2, 4, 8, 16, 12, 4, ... Count the steps between two visits to a value."
    slips = [(6, "That includes the values before the cycle begins.")]
    expect(call(cycle_length, _limited(lambda x: 2 * x % 20), 1), 4, hint, slips)
    hint = "It miscounts 0.5, 1, 0, 0, ... A fixed point is a cycle too, of a single step."
    expect(call(cycle_length, _limited(lambda x: 4 * x * (1 - x)), 0.5), 1, hint)


@exercise("logistic-lookalike")
def _logistic_lookalike(lookalike: Any) -> None:
    u = (np.arange(20_000) + 0.5) / 20_000
    try:
        answer = call(lookalike, u)
    except Exception as error:
        if not wanted_scalars(error):
            raise
        answer = None
    if answer is None:
        answer = [call(lookalike, draw) for draw in u.tolist()]
    x = numbers(answer).ravel()
    require(x.size == u.size, "Return one value for each draw.")
    require(x.min() >= -1e-9 and x.max() <= 1 + 1e-9, "The map's values lie between 0 and 1.")
    require(
        not np.allclose(x[1:], 4 * x[:-1] * (1 - x[:-1])),
        "Each value follows from the one before, so they are not independent. Use every draw.",
    )
    require(x.max() > 0.95, "None of those comes near 1. How far must the angle range?")
    ordered = np.sort(x).clip(0, 1)
    require(
        np.abs(ordered - u).max() > 0.015, "Those are still uniform. They should crowd at 0 and 1."
    )
    # The Kolmogorov-Smirnov distance, with room for an answer that makes draws of its own.
    distance = np.abs(2 / np.pi * np.arcsin(np.sqrt(ordered)) - u).max()
    require(
        distance < 0.015,
        "That is not the map's histogram. Which histogram of the angle does doubling leave alone?",
    )
