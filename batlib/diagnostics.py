"""Tests that fit any optimiser, because they watch it only through its objective.

An optimiser here is a function `optimiser(f, bounds, budget, seed)` that returns a point and its
value. Each test returns true if the optimiser passes.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from batlib._experiment.progress import progress
from batlib._experiment.table import Table
from batlib._run.minimize import minimize
from batlib._types import Array, Objective
from batlib.functions import sphere
from batlib.methods import Method

__all__ = [
    "TESTS",
    "Spy",
    "as_optimiser",
    "audit",
    "beats_guessing",
    "is_repeatable",
    "looks_both_ways",
    "reports_its_best",
    "spends_its_budget",
    "stays_in_bounds",
]

Optimiser = Callable[[Objective, Any, int, int], tuple[Array, float]]

BOWL, BOX, BUDGET, SEEDS = sphere.shifted([1, -2, 0.5]), [(-5, 5)] * 3, 2000, range(5)


class Spy:
    """An objective that keeps every point it is asked about, and every answer it gives.

    >>> spy = Spy(sum)
    >>> spy([1, 2]), len(spy.points), spy.values
    (3, 1, [3])
    """

    def __init__(self, f: Objective) -> None:
        self.f = f
        self.points: list[Array] = []
        self.values: list[float] = []

    def __call__(self, x: Array) -> float:
        self.points.append(np.array(x, dtype=float))
        self.values.append(self.f(x))
        return self.values[-1]


def spends_its_budget(optimiser: Optimiser) -> bool:
    """It calls the objective no more often than it may, and at least a quarter as often."""
    spy = Spy(BOWL)
    optimiser(spy, BOX, BUDGET, 0)
    return BUDGET / 4 <= len(spy.values) <= BUDGET


def stays_in_bounds(optimiser: Optimiser) -> bool:
    """It stays in the box even when the ground slopes out of it, either way."""
    spies = Spy(lambda x: np.sum(x)), Spy(lambda x: -np.sum(x))
    for spy in spies:
        for seed in SEEDS:
            optimiser(spy, [(0, 1)] * 2, BUDGET, seed)
    return all(np.min(spy.points) >= 0 and np.max(spy.points) <= 1 for spy in spies)


def reports_its_best(optimiser: Optimiser) -> bool:
    """It returns the best point that it saw, with that point's true value."""
    for seed in SEEDS:
        spy = Spy(BOWL)
        x, value = optimiser(spy, BOX, BUDGET, seed)
        if not value == BOWL(x) == min(spy.values):
            return False
    return True


def looks_both_ways(optimiser: Optimiser) -> bool:
    """Late in a run, it still tries points on both sides of its best, in each coordinate."""
    spy = Spy(BOWL)
    optimiser(spy, BOX, BUDGET, 0)
    points, values = np.array(spy.points), np.array(spy.values)
    record_holders = np.where(values == np.minimum.accumulate(values), np.arange(len(values)), 0)
    steps = points[1:] - points[np.maximum.accumulate(record_holders)[:-1]]
    steps = steps[len(steps) // 2 :]
    upwards = np.sum(steps > 0, axis=0) / np.maximum(np.sum(steps != 0, axis=0), 1)
    return bool(np.all((upwards > 0.05) & (upwards < 0.95)))


def beats_guessing(optimiser: Optimiser) -> bool:
    """On a bowl, its median result is ten times lower than that of random search."""
    ours, guesses = (
        np.median([BOWL(each(BOWL, BOX, BUDGET, seed)[0]) for seed in SEEDS])
        for each in (optimiser, as_optimiser("random"))
    )
    return bool(ours < guesses / 10)


def is_repeatable(optimiser: Optimiser) -> bool:
    """The same seed gives the same run, and another seed gives another."""
    spies = Spy(BOWL), Spy(BOWL), Spy(BOWL)
    for spy, seed in zip(spies, (1, 1, 2), strict=True):
        optimiser(spy, BOX, BUDGET, seed)
    return spies[0].values == spies[1].values != spies[2].values


#: All of the tests, in the order in which to apply them.
TESTS = (
    spends_its_budget,
    stays_in_bounds,
    reports_its_best,
    looks_both_ways,
    is_repeatable,
    beats_guessing,
)


def audit(optimisers: Mapping[str, Optimiser]) -> Table:
    """A row for each test, saying whether each optimiser passes.

    >>> all(audit({"bat": as_optimiser("bat")})["bat"])
    True
    """
    return Table(
        {"test": test.__name__.replace("_", " ")}
        | {name: test(optimiser) for name, optimiser in optimisers.items()}
        for test in progress(TESTS)
    )


def as_optimiser(method: str | Method) -> Optimiser:
    """One of this package's methods, in the form that the tests expect."""

    def optimiser(f: Objective, bounds: Any, budget: int, seed: int) -> tuple[Array, float]:
        result = minimize(f, bounds, method, max_evals=budget, seed=seed)
        return result.x, result.fun

    return optimiser
