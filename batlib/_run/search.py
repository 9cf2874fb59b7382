"""What all methods share: the bounds, the budget, NaN, and the best point so far."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from batlib._run.budget import Budget
from batlib._run.feasibility import fold
from batlib._run.problem import Problem
from batlib._types import Array, Numeric
from batlib.draws import Draws
from batlib.methods import Search, choose

_LARGEST, _INFINITY = np.array(sys.float_info.max), np.array(math.inf)  # arrays are faster here
_GRACE = 10_000  # points that a method may offer past the budget, to finish its iteration


class Best(NamedTuple):
    """A point, its score, and the objective's own value there."""

    point: Array
    score: Numeric
    value: Numeric


class Overrun(Exception):
    """Ends a method that goes on offering points long after the run is over."""


class SingleSearch(Search):
    """The search of one run. `Search` says what a method gets from it; the rest is for `Loop`."""

    def __init__(self, problem: Problem, budget: Budget, draws: Draws) -> None:
        self.problem, self.budget, self.draws = problem, budget, draws
        self.dim, self.low, self.high = len(problem.low), problem.low, problem.high
        self.best, self.best_score = np.full(self.dim, np.nan), math.inf
        self.nfev, self.nit = 0, -1
        self.improvements: Numeric = 0  # how many points have beaten the best
        self.swarm_is_new = False  # whether the iteration under way has called `start`
        self.observer: Callable[[Array, float, float], None] | None = None  # told of every point
        self._best_value: Numeric = math.nan
        self._earlier: Best | None = None  # the best before a restart
        self._x0 = problem.x0
        self._allowed, self._last_iteration = budget.evals, budget.iterations
        self._goal = math.nan if budget.target is None else problem.sign * budget.target
        self._refused = 0

    def start(self, n: int) -> tuple[Array, Array]:
        if len(self._x0) > n:
            raise ValueError(f"x0 has {len(self._x0)} points, but the method starts with {n}.")
        self.swarm_is_new = True
        points = self._x0
        if len(points) < n:
            points = np.concatenate([points, self.random_points(n - len(points))])
        return self.evaluate_all(points)

    def restart(self, until: float) -> None:
        self._earlier = self.overall_best
        self.best_score = np.full_like(self.best_score, math.inf)[()]
        self._allowed = float(np.ceil(until * self.budget.evals))
        self._last_iteration = until * self.budget.iterations
        self._refused = 0

    @property
    def spent(self) -> bool:
        return self.nfev >= self._allowed or self.nit >= self._last_iteration

    @property
    def progress(self) -> float:
        return max(self.nfev / self.budget.evals, self.nit / max(self.budget.iterations, 1))

    def evaluate(self, point: Array) -> tuple[Array, Numeric]:
        point = self._clip(point)
        if point.ndim != 1:
            raise ValueError("evaluate takes one point. Pass several to evaluate_all.")
        if self.nfev >= self._allowed:
            return point, self._refuse(1)
        self.nfev += 1
        value = self.problem.value(point)
        score = self.problem.sign * value
        if not score < math.inf or self.problem.constraints:
            score = self._scores(point[None], np.array([value])).item()
        self._note(point, value, score)
        return point, score

    def evaluate_all(self, points: Array) -> tuple[Array, Array]:
        points = self._clip(points)
        if self.problem.batched and math.isnan(self._goal):  # a target may stop us at any point
            rows = self._spend(points)
            values = self.problem.values(rows) if len(rows) else np.empty(0)
            scores = self._scores(rows, values).tolist() if len(rows) else []
            for each in zip(rows, values.tolist(), scores, strict=True):
                self._note(*each)
        else:
            scores = [self.evaluate(point)[1] for point in points if self.nfev < self._allowed]
        if len(scores) < len(points):
            scores += [self._refuse(len(points))] * (len(points) - len(scores))
        return points, np.array(scores)

    def end_iteration(self, nit: int) -> None:
        self.nit, self.swarm_is_new = nit, False

    @property
    def on_target(self) -> bool:
        """Whether the user gave a target, and it has been reached."""
        return self.budget.target is not None and self.best_score <= self._goal

    @property
    def overall_best(self) -> Best:
        """The best of the whole run. Unlike `best`, it does not forget at a restart."""
        now = Best(self.best, self.best_score, self._best_value)
        if self._earlier is None:
            return now
        better = now.score <= self._earlier.score
        return Best(*(choose(better, *pair) for pair in zip(now, self._earlier, strict=True)))

    def _clip(self, points: Array) -> Array:
        return np.fmin(np.fmax(points, self.low), self.high)  # fmax also turns NaN into a bound

    def _spend(self, points: Array) -> Array:
        """Charge the budget for as many of the points as it allows, and return those."""
        points = points[: int(max(0, min(len(points), self._allowed - self.nfev)))]
        self.nfev += len(points)
        return points

    def _refuse(self, count: int) -> Numeric:
        if self._refused > _GRACE:
            raise Overrun
        self._refused += count
        return math.inf

    def _scores(self, rows: Array, values: Array) -> Array:
        signed = values if self.problem.sign > 0 else -values
        scores = np.fmin(np.minimum(signed, _LARGEST), _INFINITY)  # infinity is bad; NaN is worse
        if self.problem.constraints:
            return fold(scores, self.problem.violations(rows))
        return scores

    def _note(self, point: Array, value: float, score: float) -> None:
        """Keep an evaluated point if it is at least as good as the best."""
        if score <= self.best_score:
            self.improvements += score < self.best_score
            best = point.copy()
            best.setflags(write=False)
            self.best, self.best_score, self._best_value = best, score, value
            if score <= self._goal:
                self._allowed = 0
        if self.observer:
            self.observer(self.problem.real(point), value, score)
