"""Markers for chapter 9."""

import math
from typing import Any

import numpy as np

from batlib._run.problem import read_bounds
from batlib.diagnostics import Optimiser, Spy, as_optimiser
from batlib.exercises._marking import call, decision, exercise, expect, require


@exercise("java-reach")
def _java_reach(answer: Any) -> None:
    slips = [
        (0.2, "A step is uniform between 0 and 0.001, so its mean is half of that."),
        (0.005, "There are 20 walks in each iteration."),
        (0.01, "The first iteration alone gives that much. Add up all of them."),
        (200, "That is the number of steps that are recorded. How long is each?"),
    ]
    hint = "Multiply the mean step by the number of steps that are kept, a geometric series."
    expect(answer, 20 * 0.0005 / (1 - 0.9), hint, slips, rtol=0.11)


def _guess(f: Any, bounds: Any, budget: float, seed: Any) -> Any:
    """Random search, which trusts `argmin` and so takes a NaN for the best."""
    low, high = read_bounds(bounds)
    points = np.random.default_rng(seed).uniform(low, high, (int(budget), len(low)))
    values = [f(point.copy()) for point in points]
    best = np.argmin(values)
    return points[best], values[best]


@exercise("survives-nan")
def _survives_nan(survives_nan: Any) -> None:
    seen: list[float] = []

    def trusts_argmin(f: Any, bounds: Any, budget: int, seed: int) -> Any:
        spy = Spy(f)
        answer = _guess(spy, bounds, budget, seed)
        seen.extend(spy.values)
        return answer

    def hides_nan(f: Any, bounds: Any, budget: int, seed: int) -> Any:
        x, value = _guess(f, bounds, budget, seed)
        return x, 0.0 if np.isnan(value) else value

    sound, trusting, hiding = (
        decision(call(survives_nan, each))
        for each in (as_optimiser("bat"), trusts_argmin, hides_nan)
    )
    require(seen, "Your test has to run the optimiser that it is given.")
    require(np.isnan(seen).any(), "The optimiser never met a NaN. Is half of your box NaN?")
    require(sound or not trusting, "It is inside out: a sound optimiser should give True.")
    require(sound, "A sound optimiser should pass. Ask only which half its point is in.")
    require(
        not trusting,
        "An optimiser that trusts np.argmin returned NaN, and passed. == and != cannot find a NaN.",
    )
    require(
        not hiding,
        "An optimiser passed by returning a NaN point with a made-up value. Evaluate it yourself.",
    )


def _guesser(luck: int, most: float) -> Optimiser:
    """Random search, with other draws for each `luck`, and at most so many evaluations."""

    def optimiser(f: Any, bounds: Any, budget: int, seed: Any) -> Any:
        draws = np.random.default_rng([luck, int(np.random.default_rng(seed).integers(2**30))])
        return _guess(f, bounds, min(budget, most), draws)

    return optimiser


def _fails_by_chance(test: Any, most: float) -> bool:
    """Whether the test fails random search 8 times in 30, and at least once in the first 10.

    A test with no margin is a toss of a coin, and does so with a probability above 0.99. One that
    raises a false alarm one time in twenty does so with a probability of 0.0001.
    """
    alarms = 0
    for luck in range(30):
        alarms += not decision(call(test, _guesser(luck, most)))
        if alarms == 8 or (luck == 9 and alarms == 0):
            break
    return alarms == 8


@exercise("no-favourite-place")
def _no_favourite_place(no_favourite_place: Any) -> None:
    listing, guessing, evolved = (
        decision(call(no_favourite_place, as_optimiser(method)))
        for method in ("bat", "random", "evolved")
    )
    margin = "Two fair results differ by chance. Is your margin wide enough?"
    require(
        listing or guessing or not evolved,
        "It passes the evolved algorithm and fails the fair ones. True should mean no favourite.",
    )
    require(
        listing, f"The listing should pass, and your optimum must be within its reach. {margin}"
    )
    require(guessing, f"Random search should pass, however poor its results. {margin}")
    require(
        not evolved,
        "The evolved bat algorithm should fail. Does your test tell its result at the origin from "
        "its result elsewhere?",
    )
    # Short runs are quick, and clear most tests. Only full runs can convict one.
    require(
        not all(_fails_by_chance(no_favourite_place, most) for most in (50, math.inf)),
        f"Random search passed by luck: with other draws, it often fails your test. {margin}",
    )
