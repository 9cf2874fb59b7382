"""Markers for chapter 1."""

import math
from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect, is_number, numbers, require


@exercise("blind-zone")
def _blind_zone(answer: Any) -> None:
    units = "Check the units: the call is in milliseconds, and the answer should be in metres."
    slips = [
        (2.72, "That is how far the sound travels in all. It has to go out and come back."),
        (5.44, "The sound goes out and comes back. Does that put the moth nearer or farther?"),
        *((distance, units) for distance in (13.6, 136, 1360, 2720)),
    ]
    expect(answer, 1.36, "Which distance has an echo delay as long as the call?", slips, rtol=0.03)


@exercise("locate")
def _locate(mismatch: Any) -> None:
    def at(*points: tuple[float, float]) -> Any:
        answers = [call(mismatch, np.array(point, dtype=float)) for point in points]
        for answer in answers:
            require(numbers(answer).size == 1, "Return one number that covers all three calls.")
            require(is_number(answer), "Return a number that says how wrong the point is.")
        return np.array([numbers(answer, ()) for answer in answers])

    (at_moth,) = at((3, 4))
    require(
        abs(at_moth) < 1e-3,
        "It is not zero at the moth. Compare the distance to each place with what was heard there.",
    )
    grid = np.linspace(-1, 9, 21)
    elsewhere = at(*((a, b) for a in grid for b in grid if (a, b) != (3, 4)))
    zero = abs(at_moth) + 1e-12 * np.sort(np.abs(elsewhere))[len(elsewhere) // 2]
    require(
        elsewhere.min() >= -zero,
        "It is negative in places. An error should count against a point, whatever its sign.",
    )
    require(elsewhere.max() > zero, "It is zero all over the box. It has to depend on x.")
    one_fits = at((-5, 0), (11, 0), (3, 12)) <= zero
    two_fit = at((3, -4), (27 / 73, 364 / 73), (411 / 73, 364 / 73)) <= zero
    errors_cancel = at((3, 0), (3, 4 / 3)) <= zero  # in the distances, and in their squares
    require(not one_fits.all(), "It is zero as soon as any one distance is right. All must be.")
    require(not two_fit.any(), "It is zero at a wrong place too. Does it use all three calls?")
    require(
        not errors_cancel.any(),
        "It is zero at a wrong place too, where errors of opposite sign cancel in their sum.",
    )
    require(elsewhere.min() > zero, "It is zero at a wrong place too. Only the moth should give 0.")


@exercise("samples-needed")
def _samples_needed(samples_needed: Any) -> None:
    for p, confidence in (0.01, 0.95), (0.3, 0.5), (1e-4, 0.99):
        exact = math.log(1 - confidence) / math.log(1 - p)
        case = f"For p = {p} and a confidence of {confidence},"
        slips = [
            (exact, "A number of guesses is whole. Which way must you round?"),
            (math.floor(exact), f"{case} your guesses fall just short. Which way must you round?"),
            (math.ceil(exact) + 1, f"{case} fewer guesses would do, though only just."),
            (math.ceil(confidence / p), "Chances do not add. Start from N misses in a row."),
        ]
        hint = f"{case} that is not the number. What is the chance that N guesses all miss?"
        expect(call(samples_needed, p, confidence), math.ceil(exact), hint, slips, rtol=1e-9)
