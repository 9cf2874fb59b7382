"""Markers for chapter 6."""

from collections.abc import Callable
from typing import Any

import numpy as np

from batlib.exercises._marking import call, decision, exercise, expect, near, numbers, require


@exercise("both-readings")
def _both_readings(answer: Any) -> None:
    position, step = [-0.5, 1.0], [101.5, 97.0]
    slips = [
        ([step, position], "Those are in the wrong order: the printed reading comes first."),
        ([[0.5, -1.0], [102.5, 95.0]], "Equation 10 has the best point minus the bat."),
        ([position, [99.5, 101.0]], "The step starts from the bat, not from the best point."),
    ]
    first, second = numbers(answer, (2, 2))
    hint = "Start from beta * (best - x)."
    if near(first, position):
        hint = "The printed reading is right. In the other, the bat moves by that much."
    elif near(second, step):
        hint = "The step is right. As printed, equation 10 gives the new position itself."
    expect(answer, [position, step], hint, slips)


@exercise("drift-time")
def _drift_time(answer: Any) -> None:
    slips = [
        (100 / 0.17, "The steps go both ways and mostly cancel. Add their variances."),
        (3**0.5 * 100 / 0.17, "That adds standard deviations. It is the variances that add."),
        ((100 / 0.17) ** 2, "A uniform number in [-1, 1] has variance 1/3."),
        (3 * 100 / 0.17**2, "That makes the variance 100, and not the standard deviation."),
        (3 * 100**2 / 0.17, "Scaling a step scales its variance by the square."),
        (3 * 100**2, "Equation 9 scales the uniform number. How long can a flight be?"),
    ]
    hint = "After N flights the variance is N times that of one flight."
    expect(answer, 3 * (100 / 0.17) ** 2, hint, slips, rtol=0.05)


@exercise("moves-with-the-problem")
def _moves_with_the_problem(moves_with_the_problem: Any) -> None:
    def passes(formula: Callable[[Any, Any], Any]) -> bool:
        def rule(x: Any, best: Any) -> Any:
            return formula(np.array(x, dtype=float), np.array(best, dtype=float))

        return decision(call(moves_with_the_problem, rule))

    step = passes(lambda x, best: x + 0.3 * (best - x))
    printed = passes(lambda x, best: 0.3 * (best - x))
    shrinking = passes(lambda x, best: 0.9 * best)
    jump = passes(lambda x, best: best)  # which has no rounding error
    require(step or not (printed and shrinking), "It is inside out: a sound rule should give True.")
    require(step or not printed, "The output should move by the shift, and not stay where it was.")
    require(step or jump, "A step towards the best point should pass. Shift both of the inputs.")
    require(not printed, "Equation 10 as printed should fail.")
    require(not shrinking, "A rule that shrinks the best point should fail.")
    require(
        step
        and passes(lambda x, best: best + np.sin(x - best))
        and passes(lambda x, best: x / 3 + 2 * best / 3),
        "Some sound rules pass and others fail. Do you allow for rounding errors?",
    )


@exercise("lowest-on-a-line")
def _lowest_on_a_line(answer: Any) -> None:
    slips = [
        (0, "The line misses the origin: the coordinates differ, and all move alike."),
        (46, "That is the value at the start. Some slide lowers it."),
        (34.5, "Losing a quarter is the average over random starts. Work out this one."),
        (-2, "That is the best slide, s. What is the value there?"),
        (16, "That is how much the value falls. What is left?"),
        (94, "That is above the starting value. Slide the other way."),
        (30**0.5, "That is the distance. The sphere's value is its square."),
    ]
    hint = "Add s to each coordinate, and find the s with the lowest value."
    expect(answer, 30, hint, slips, rtol=1e-3)
