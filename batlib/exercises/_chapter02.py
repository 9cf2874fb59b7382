"""Markers for chapter 2."""

import math
from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect


@exercise("one-flight")
def _one_flight(answer: Any) -> None:
    slips = [
        ([-2.0, 4.5], "Check the subtraction: equation 4.3 has the bat minus the best."),
        ([2.5, -2.25], "That uses beta as the frequency. Apply equation 4.2 first."),
        ([5.0, -5.5], "The new velocity includes the old one."),
        ([2.0, -3.5], "That is the new velocity. Where does it take the bat?"),
        ([1.0, 0.0], "Equation 4.5 moves the bat by its new velocity, not its old one."),
        ([2.0, -1.5], "A flight starts from the bat, not from the best point."),
    ]
    expect(answer, [4.0, -4.5], "Find the frequency, then the velocity, then the position.", slips)


@exercise("choose-alpha")
def _choose_alpha(alpha_for: Any) -> None:
    for first, last, iterations in (0.1, 1e-6, 200), (2.0, 0.01, 50):
        fall = last / first
        slips = [
            (last ** (1 / iterations), "The step starts at `first`, not at 1."),
            (fall ** (-1 / iterations), "That alpha is above 1, so the steps would grow."),
            (fall ** (1 / (iterations - 1)), "That arrives one iteration early. Each one fades."),
            (fall ** (1 / (iterations + 1)), "That arrives one iteration late."),
            (fall / iterations, "That divides by the iterations. Does a power need brackets?"),
        ]
        hint = (
            f"That does not take {first} to {last} in {iterations} iterations. "
            "Each iteration multiplies the step by alpha."
        )
        expect(call(alpha_for, first, last, iterations), fall ** (1 / iterations), hint, slips)


@exercise("swarm-flight")
def _swarm_flight(fly_all: Any) -> None:
    x = np.array([[2.0, 0.0], [-1.0, 3.0]])
    v = np.array([[0.5, 1.0], [0.0, -2.0]])
    slips = [
        ([[3.0, -0.5], [-2.0, 4.0]], "Each frequency went to a column. It belongs to a row."),
        ([[2.0, 1.5], [2.0, -2.0]], "Check the order of the subtraction in equation 4.3."),
        ([[1.0, 0.5], [-3.0, 1.0]], "Those are the velocities. Return the positions."),
        ([[2.75, 0.75], [-2.5, 2.5]], "That uses beta as the frequency. Apply equation 4.2 first."),
        ([[2.5, -0.5], [-4.0, 6.0]], "The new velocity includes the old one."),
        (x + v, "Equation 4.5 moves a bat by its new velocity, not its old one."),
    ]
    hint = "Work through equations 4.2, 4.3 and 4.5 for one bat, and compare with its row."
    answer = call(fly_all, x, v, np.array([1.0, 1.0]), np.array([0.25, 0.75]))
    expect(answer, [[3.0, 0.5], [-4.0, 4.0]], hint, slips)

    x, v = np.vstack([x, [1.0, 5.0]]), np.vstack([v, [1.0, 0.0]])
    answer = call(fly_all, x, v, np.array([0.0, 2.0]), np.array([0.25, 0.75, 0.5]))
    hint = "It works for two bats round the point (1, 1), but not for three round (0, 2)."
    expect(answer, [[3.5, 0.0], [-2.5, 2.5], [3.0, 8.0]], hint)


@exercise("count-walks")
def _count_walks(answer: Any) -> None:
    per_bat = 1 / (math.exp(0.1) - 1)
    slips = [
        (per_bat, "That is the count for one bat."),
        (10 * (per_bat + 1), "The first iteration is t = 1."),
        (100, "That is what an integral gives. The iterations are whole, so use a sum."),
        (10_000 - 10 * per_bat, "That counts flights. A bat walks when its draw is above r."),
    ]
    hint = (
        "In iteration t a bat walks with probability 1 - r. Add that up: it is a geometric series."
    )
    expect(answer, 10 * per_bat, hint, slips, rtol=0.005)
