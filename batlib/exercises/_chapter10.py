"""Markers for chapter 10."""

from typing import Any

from batlib.exercises._marking import (
    call,
    exercise,
    expect,
    expect_share,
    is_number,
    number,
    require,
)


@exercise("score-of-a-run")
def _score_of_a_run(answer: Any) -> None:
    count = is_number(answer) and number(answer) == 24
    require(not count, "That is a count of targets. The score is a share of all of them.")
    slips = [
        (23 / 51, "That is one target short. Did you count the first, 100?"),
        (25 / 51, "That is one target too many. Is the error really below the last that you took?"),
        (24 / 50, "Count the whole ladder again, with both of its ends."),
        (27 / 51, "That is the share of the targets that the run missed."),
    ]
    hint = "What share of the targets 10**2, 10**1.8, ... are above 0.002?"
    expect_share(answer, 24 / 51, hint, slips, rtol=0.012)


@exercise("false-alarm")
def _false_alarm(answer: Any) -> None:
    slips = [
        (0.5, "Chances do not add."),
        (0.05, "That is the chance for one method, and there are ten."),
        (0.95**10, "That is the chance of none."),
        (0.05**10, "That is the chance that all ten raise an alarm."),
        (10 * 0.05 * 0.95**9, "That is the chance of exactly one. Two or more count as well."),
    ]
    hint = "Start from the chance that all ten tests stay quiet."
    expect_share(answer, 1 - 0.95**10, hint, slips, rtol=0.01)


@exercise("holm")
def _holm(corrected: Any) -> None:
    bonferroni = "That multiplies all of them by 4. The factor falls by 1 each time."
    order = "Those are the right values. Return them in the order in which they came."
    slips = [
        ([0.16, 0.004, 0.12, 1], bonferroni),
        ([0.16, 0.004, 0.12, 2.4], bonferroni),
        (
            [0.08, 0.004, 0.09, 0.6],
            "A corrected value may not fall below that of a smaller p-value.",
        ),
        (
            [0.08, 0.004, 0.08, 0.6],
            "Where two are out of order, raise one. Do not lower the other.",
        ),
        (
            [0.16, 0.003, 0.06, 0.6],
            "The factor depends on a value's rank, not its place in the list.",
        ),
        ([0.004, 0.09, 0.09, 0.6], order),
        ([0.09, 0.09, 0.004, 0.6], order),
    ]
    hint = (
        "The smallest p-value needs the largest correction. Try (0.04, 0.001, 0.03, 0.6) by hand."
    )
    expect(call(corrected, [0.04, 0.001, 0.03, 0.6]), [0.09, 0.004, 0.09, 0.6], hint, slips)
    slips = [([1.4, 1.4], "A probability cannot exceed 1.")]
    expect(call(corrected, [0.7, 0.8]), [1, 1], "It goes wrong on (0.7, 0.8).", slips)
    hint = "It goes wrong on (0.01, 0.012, 0.011, 0.01). A raised value may raise the next."
    expect(call(corrected, [0.01, 0.012, 0.011, 0.01]), [0.04] * 4, hint)
