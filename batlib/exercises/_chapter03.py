"""Markers for chapter 3."""

from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect, numbers, require


@exercise("next-walk")
def _next_walk(answer: Any) -> None:
    best, epsilon, step = np.array([1.709, 1.9515, 2.6605]), np.array([-1, 0, -1]), 0.1 * 0.97**2
    slips = [
        (best + 0.1 * epsilon, "The step is scaled by the loudness, which is no longer 1."),
        (best + 0.097 * epsilon, "The loudness has faded once more since iteration 1."),
        (best + 0.97 * step * epsilon, "That fades the loudness once too often."),
        (best + 10 * step * epsilon, "The step is scaled by sigma as well as by the loudness."),
        (best - step * epsilon, "That step goes the opposite way to epsilon."),
        ([4.90591, 0.0, 4.90591], "A walk starts from the best point, not from the bat."),
        ([1.71191, 2.0485, 2.76041], "The best point has moved since equation 4.20."),
    ]
    hint = "Use equation 4.7, with the latest best point and the loudness of iteration 2."
    expect(answer, best + step * epsilon, hint, slips, rtol=1e-4)


@exercise("undo-a-draw")
def _undo_a_draw(recover_beta: Any) -> None:
    general = "The change in velocity is the frequency times x - best."
    shared = "The bat may share a coordinate with the best point, and it may be any of them."
    cases = [
        ([0, 0, 0], [5, 0, 5], [2, 2, 3], 0.7, general),
        ([1, 2, -3], [5, 0, 5], [2, 2, 3], 0.4, "It works from rest. This bat was already moving."),
        ([1, 1, 0], [4, 3, 0], [4, 0, 1], 0.25, shared),
        ([1, 1, 0], [1, 3, 0], [4, 3, 1], 0.125, shared),
        ([0, 1, 2], [0, 0, 2], [0, 1, 2], 0.75, shared),
        ([0, 1, 2], [3, 0, 2], [1, 2, 2], 0.375, "It fails when x - best is (2, -2, 0)."),
    ]
    for *vectors, beta, hint in cases:
        before, x, best = np.array(vectors, dtype=float)
        with np.errstate(all="ignore"):
            answer = call(recover_beta, before, before + 2 * beta * (x - best), x, best)
        if isinstance(answer, float | np.floating):
            require(np.isfinite(answer), f"That gave {answer}. Did it divide by zero? {hint}")
        slips = [
            (2 * beta, "That is the frequency. Undo equation 4.2 as well."),
            (4 * beta, "That doubles the frequency. Equation 4.2 has to be undone."),
            (-beta, "The sign is wrong. Check the order of your subtractions."),
        ]
        expect(answer, beta, hint, slips if hint == general else [])


@exercise("who-moves")
def _who_moves(answer: Any) -> None:
    answer = list(answer) if isinstance(answer, set | frozenset) else answer
    require(isinstance(answer, list | range | np.ndarray), "Give a list of the bats' numbers.")
    given = numbers(answer).ravel()
    if given.size == 5 and set(given) <= {0, 1}:  # true or false for each bat
        given = np.flatnonzero(given) + 1
    bats = set(given)
    require(bats <= {1, 2, 3, 4, 5}, "Number the bats from 1 to 5.")
    require(2 not in bats, "Bat 2 tried a point that was worse than its own.")
    require(bats != {3, 4}, "Those moved under the tutorial's rule. Reverse the test of the draw.")
    require(bats != {1, 3, 4, 5}, "Those all found better points. The accept draw matters too.")
    require(
        bats == {1, 5},
        "Compare each accept draw with A = 0.97, and each value with that bat's own, not the best.",
    )
