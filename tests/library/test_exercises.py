"""The self-checks refuse wrong answers helpfully. The chapters assert that they pass right ones."""

import math

import numpy as np
import pytest

from batlib.exercises import check
from batlib.exercises._marking import MARKERS
from library.answers import RIGHT, WRONG


def cases(table):
    return [
        pytest.param(name, entry, id=f"{name}-{number}")
        for name, entries in table.items()
        for number, entry in enumerate(entries)
    ]


@pytest.mark.parametrize(("name", "answer"), cases(RIGHT))
def test_a_right_answer_is_accepted(name, answer):
    assert repr(check(name, answer)) == "Correct."


@pytest.mark.parametrize(("name", "entry"), cases(WRONG))
def test_a_wrong_answer_gets_the_hint_that_it_deserves(name, entry):
    answer, hint = entry
    verdict = check(name, answer)
    assert not verdict and hint in repr(verdict)


@pytest.mark.parametrize("name", MARKERS)
def test_blank_and_nonsense_answers_never_pass(name):
    for blank in ..., None, [..., ...]:
        assert repr(check(name, blank)) == "Not attempted yet."
    for nonsense in "text", 123456.7, [9, 9, 9, 9, 9, 9, 9], lambda *_: 123456.7, lambda *_: "text":
        assert repr(check(name, nonsense)).startswith("Not yet. ")


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("blind-zone", 340 * 0.008, "out and come back"),
        ("locate", lambda x: np.hypot(*x) - 5, "Square each"),
        ("locate", lambda x: (np.hypot(*x) - 5) ** 2, "all three calls"),
        ("samples-needed", lambda p, q: math.ceil(q / p), "do not add"),
        ("one-flight", np.array([2, -1]) + [-1, 1] + 1.5 * np.array([-2, 3]), "subtraction"),
        ("one-flight", np.array([2, -1]) + [-1, 1] + 0.75 * np.array([2, -3]), "equation 4.2"),
        ("one-flight", np.array([2, -1]) + 1.5 * np.array([2, -3]), "the old one"),
        ("choose-alpha", lambda a, b, t: (a / b) ** (1 / t), "above 1"),
        ("swarm-flight", lambda x, v, best, b: x + v + (x - best) * 2 * b, "belongs to a row"),
        ("swarm-flight", lambda x, v, best, b: x + v + (best - x) * 2 * b[:, None], "subtraction"),
        ("count-walks", 9.51, "one bat"),
        ("next-walk", np.array([1.709, 1.9515, 2.6605]) - [0.097, 0, 0.097], "faded once more"),
        ("undo-a-draw", lambda a, b, x, best: ((b - a) / (x - best))[0] / 2, "share a coordinate"),
        ("who-moves", [3, 4], "Reverse"),
        ("iterations-in-budget", 200, "starting points"),
        ("first-hit", lambda h, n, y: n * (np.argmax(h <= y) + 1), "infinity"),
        ("reflect", np.clip, "clipping"),
        ("reflect", lambda x, a, b: 2 * np.clip(x, a, b) - x, "both walls"),
        ("iterations-for", 831, "square"),
        ("drift-time", 100 / 0.17, "variances"),
        ("moves-with-the-problem", lambda rule: True, "should fail"),
        ("best-of-k", lambda values, k: np.mean(values), "all k picks"),
        ("tent-exponent", math.log(2), "logarithms"),
        ("logistic-lookalike", lambda u: u, "still uniform"),
        ("survives-nan", lambda optimiser: True, "argmin"),
        ("no-favourite-place", lambda optimiser: True, "should fail"),
        ("damped-flight", lambda f, w: [[1 + f, w], [f, w]], "repels"),
    ],
)
def test_a_typical_slip_gets_its_own_hint(name, answer, hint):
    verdict = check(name, answer)
    assert not verdict and hint in repr(verdict)


def test_a_misspelt_name_is_corrected():
    with pytest.raises(ValueError, match="Did you mean 'one-flight'"):
        check("one_flight", 1)
