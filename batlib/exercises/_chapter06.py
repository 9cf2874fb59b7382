"""Markers for chapter 6."""

from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect


@exercise("both-readings")
def _both_readings(answer: Any) -> None:
    position, step = [-0.5, 1.0], [101.5, 97.0]
    slips = [
        ([step, position], "Those are in the wrong order: the printed reading comes first."),
        ([[0.5, -1.0], [102.5, 95.0]], "Equation 10 has the best point minus the bat."),
    ]
    expect(answer, [position, step], "Start from beta * (best - x).", slips)


@exercise("drift-time")
def _drift_time(answer: Any) -> None:
    slips = [
        (100 / 0.17, "The steps go both ways and mostly cancel. Add their variances."),
        ((100 / 0.17) ** 2, "A uniform number in [-1, 1] has variance 1/3."),
    ]
    hint = "After N flights the variance is N times that of one flight."
    expect(answer, 3 * (100 / 0.17) ** 2, hint, slips, rtol=0.05)


@exercise("moves-with-the-problem")
def _moves_with_the_problem(moves_with_the_problem: Any) -> None:
    rules = [
        (lambda x, best: x + 0.3 * (best - x), True, "A step towards the best point should pass."),
        (lambda x, best: 0.3 * (best - x), False, "Equation 10 as printed should fail."),
        (lambda x, best: 0.9 * best, False, "A rule that shrinks the best point should fail."),
        (lambda x, best: best + np.sin(x - best), True, "Allow for rounding, with np.allclose."),
    ]
    for rule, right, hint in rules:
        expect(call(moves_with_the_problem, rule), right, hint)


@exercise("lowest-on-a-line")
def _lowest_on_a_line(answer: Any) -> None:
    slips = [
        (0, "The line misses the origin: the coordinates differ, and all move alike."),
        (34.5, "Losing a quarter is the average over random starts. Work out this one."),
        (-2, "That is the best slide, s. What is the value there?"),
        (30**0.5, "That is the distance. The sphere's value is its square."),
    ]
    expect(answer, 30, "Add s to each coordinate, and find the s with the lowest value.", slips)
