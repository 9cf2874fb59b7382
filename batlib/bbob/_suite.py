"""Running an optimiser on the suite, and scoring it."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from batlib._experiment.job import Job
from batlib._experiment.progress import Progress
from batlib._run import problem as _problem
from batlib._run.budget import Budget
from batlib._types import Array, Numeric
from batlib._validate import whole
from batlib.bbob._sources import load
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

_Show = Callable[[float], None]  # is told the share of the budget that is spent


class Problem:
    """One function of the suite, less its optimal value, so that its minimum is 0.

    Each `instance` is shifted and rotated differently. It takes one point, or many as rows.

    >>> sphere = Problem(1, dim=2)
    >>> sphere.name, float(sphere(sphere.optimum))
    ('Sphere', 0.0)
    """

    def __init__(self, function: int, dim: int, instance: int = 1) -> None:
        self._numbers = (
            whole("function", function, 1, 24),
            whole("dim", dim, 2),
            whole("instance", instance, 1),
        )
        self._f = load(*self._numbers)
        self._lowest = self._f.lowest
        self.name: str = self._f.name
        self.optimum: Array = self._f.optimum.copy()
        self.bounds = [(-5.0, 5.0)] * len(self.optimum)

    def __getstate__(self) -> dict[str, Any]:
        """A copy makes its own function, from whichever package it finds."""
        return {name: value for name, value in vars(self).items() if name != "_f"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Problem.__init__(self, *state["_numbers"])
        vars(self).update(state)

    def __call__(self, x: Any) -> Numeric:
        values = self._f(np.asarray(x))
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
    progress: bool = True,
) -> Trial:
    """Run a method, or a function `optimiser(f, bounds, budget, seed)`, on the suite.

    `progress` shows a bar if the work takes more than two seconds, as in `batlib.repeat`.

    >>> trial("bat", dim=2, functions=[1]).score
    1.0
    """
    budget = whole("evals_per_variable", evals_per_variable, 1) * whole("dim", dim, 2)
    pairs = list(itertools.product(functions, instances))
    if not pairs:
        raise ValueError("A trial needs at least one function and one instance.")
    problems = [Problem(function, dim, instance) for function, instance in pairs]
    seeds = [int(np.random.default_rng([seed, *pair]).integers(2**32)) for pair in pairs]
    with Progress(len(problems), shown=progress) as bar:
        if not callable(optimiser) and _resolve(optimiser).lockstep:
            show = partial(bar.show, 0, len(problems))
            hits = _together(_resolve(optimiser), problems, budget, seeds, show)
        else:
            hits = [
                _alone(optimiser, problem, budget, seeds[k], partial(bar.show, k, 1))
                for k, problem in enumerate(problems)
            ]
    return Trial(np.array(pairs)[:, 0], np.array(hits), budget)


def _first_hits(errors: Any) -> Array:
    """How many of these errors, in order, it took to reach each target."""
    lowest = np.fmin.accumulate(np.append(math.inf, errors))
    needed = np.searchsorted(-lowest, -TARGETS)
    return np.where(needed < len(lowest), needed, math.inf)


def _run(
    method: Method, f: Any, bounds: Any, budget: int, seeds: list[int], show: _Show | None = None
) -> None:
    problem = _problem.Problem(f, bounds, batched=True)
    runs = Job(problem, method, Budget.read(budget, None, None), None, False)(seeds, show)
    if not runs:
        raise KeyboardInterrupt  # part of a trial has no score


class _Finished(Exception):
    """The last target is reached or the budget is spent, so the rest of the run cannot matter."""


def _alone(optimiser: Any, problem: Problem, budget: int, seed: int, show: _Show) -> Array:
    errors: list[float] = []

    def watched(x: Array) -> Numeric:
        values = problem(x)
        new = [values] if isinstance(values, float) else values.tolist()
        errors.extend(new)
        show(len(errors) / budget)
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
    method: Method, problems: list[Problem], budget: int, seeds: list[int], show: _Show
) -> list[Array]:
    """All the runs in lockstep, each on a problem of its own."""
    errors, runs = [], len(problems)
    formulas, lowest = [p._f for p in problems], np.array([p._lowest for p in problems])

    def each_its_own(rows: Array) -> Array:
        errors.append(np.array([f(rows[k::runs]) for k, f in enumerate(formulas)]).T - lowest)
        return errors[-1].ravel()

    _run(method, each_its_own, problems[0].bounds, budget, seeds, show)
    return [_first_hits(column) for column in np.concatenate(errors).T]
