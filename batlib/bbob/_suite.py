"""Running an optimiser on the suite, and scoring it."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from batlib._experiment.job import Job
from batlib._run import problem as _problem
from batlib._run.budget import Budget
from batlib._types import Array, Numeric
from batlib._validate import whole
from batlib.methods import Method, _resolve

#: The 51 errors to aim at, from 100 down to 1e-8, five to each power of ten.
TARGETS = np.logspace(2, -8, 51)

#: The suite's five kinds of difficulty, and the functions of each.
GROUPS = {
    "separable": range(1, 6),
    "mild valleys": range(6, 10),
    "steep valleys": range(10, 15),
    "dips in a bowl": range(15, 20),
    "dips, no trend": range(20, 25),
}


class Problem:
    """One function of the suite, less its optimal value, so that its minimum is 0.

    Each `instance` is shifted and rotated differently. It takes one point, or many as rows.

    >>> sphere = Problem(1, dim=2)
    >>> sphere.name, float(sphere(sphere.optimum))
    ('Sphere', 0.0)
    """

    def __init__(self, function: int, dim: int, instance: int = 1) -> None:
        import ioh

        numbers = (
            whole("function", function, 1, 24),
            whole("instance", instance, 1),
            whole("dim", dim, 2),
        )
        self._numbers = numbers[0], numbers[2], numbers[1]
        self._f = ioh.get_problem(*numbers)
        self._lowest = self._f.optimum.y
        self.name: str = self._f.meta_data.name
        self.optimum: Array = np.array(self._f.optimum.x)
        self.bounds = [(-5.0, 5.0)] * numbers[2]

    def __getstate__(self) -> dict[str, Any]:
        """The compiled function cannot be pickled, so a copy makes its own."""
        return {name: value for name, value in vars(self).items() if name != "_f"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Problem.__init__(self, *state["_numbers"])
        vars(self).update(state)

    def __call__(self, x: Any) -> Numeric:
        values = self._f(np.asarray(x).tolist())
        return (
            values - self._lowest
            if isinstance(values, float)
            else np.subtract(values, self._lowest)
        )


@dataclass(frozen=True, eq=False)
class Trial:
    """How one optimiser did, with one run on each problem."""

    functions: Array  #: the number of each problem's function
    hits: Array  #: evaluations needed, by problem (row) and target (column); infinite if missed
    budget: int

    @property
    def scores(self) -> Array:
        """The share of the targets that was reached on each problem."""
        return np.isfinite(self.hits).mean(axis=1)

    @property
    def score(self) -> float:
        """The mean of `scores`."""
        return float(self.scores.mean())

    def only(self, functions: Iterable[int]) -> Trial:
        """The part of the trial that is on these functions."""
        rows = np.isin(self.functions, list(functions))
        return Trial(self.functions[rows], self.hits[rows], self.budget)

    def score_after(self, evaluations: Any) -> Array:
        """The score that the runs had after each of these numbers of evaluations."""
        return np.searchsorted(np.sort(self.hits, axis=None), evaluations, "right") / self.hits.size


def trial(
    optimiser: str | Method | Callable[..., Any],
    dim: int = 5,
    *,
    instances: Iterable[int] = (1,),
    functions: Iterable[int] = range(1, 25),
    evals_per_variable: int = 2000,
    seed: int = 1,
) -> Trial:
    """Run a method, or a function `optimiser(f, bounds, budget, seed)`, on the suite.

    >>> trial("bat", dim=2, functions=[1]).score
    1.0
    """
    budget = whole("evals_per_variable", evals_per_variable, 1) * whole("dim", dim, 2)
    pairs = list(itertools.product(functions, instances))
    if not pairs:
        raise ValueError("A trial needs at least one function and one instance.")
    problems = [Problem(function, dim, instance) for function, instance in pairs]
    seeds = [int(np.random.default_rng([seed, *pair]).integers(2**32)) for pair in pairs]
    if not callable(optimiser) and _resolve(optimiser).lockstep:
        hits = _together(_resolve(optimiser), problems, budget, seeds)
    else:
        hits = [_alone(optimiser, f, budget, s) for f, s in zip(problems, seeds, strict=True)]
    return Trial(np.array(pairs)[:, 0], np.array(hits), budget)


def _first_hits(errors: Any) -> Array:
    """How many of these errors, in order, it took to reach each target."""
    lowest = np.fmin.accumulate(np.append(math.inf, errors))
    needed = np.searchsorted(-lowest, -TARGETS)
    return np.where(needed < len(lowest), needed, math.inf)


def _run(method: Method, f: Any, bounds: Any, budget: int, seeds: list[int]) -> None:
    problem = _problem.Problem(f, bounds, batched=True)
    runs = Job(problem, method, Budget.read(budget, None, None), None, False)(seeds)
    if not runs:
        raise KeyboardInterrupt  # part of a trial has no score


class _Finished(Exception):
    """The last target is reached or the budget is spent, so the rest of the run cannot matter."""


def _alone(optimiser: Any, problem: Problem, budget: int, seed: int) -> Array:
    errors: list[float] = []

    def watched(x: Array) -> Numeric:
        values = problem(x)
        new = [values] if isinstance(values, float) else values.tolist()
        errors.extend(new)
        if len(errors) >= budget or min(new) <= TARGETS[-1]:
            raise _Finished
        return values

    with contextlib.suppress(_Finished):
        if callable(optimiser):
            optimiser(watched, problem.bounds, budget, seed)
        else:
            _run(_resolve(optimiser), watched, problem.bounds, budget, [seed])
    return _first_hits(errors[:budget])


def _together(
    method: Method, problems: list[Problem], budget: int, seeds: list[int]
) -> list[Array]:
    """All the runs in lockstep, each on a problem of its own."""
    errors, runs = [], len(problems)
    formulas, lowest = [p._f for p in problems], np.array([p._lowest for p in problems])

    def each_its_own(rows: Array) -> Array:
        points = rows.tolist()
        errors.append(np.array([f(points[k::runs]) for k, f in enumerate(formulas)]).T - lowest)
        return errors[-1].ravel()

    _run(method, each_its_own, problems[0].bounds, budget, seeds)
    return [_first_hits(column) for column in np.concatenate(errors).T]
