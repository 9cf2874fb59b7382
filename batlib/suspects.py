"""Three faulty optimisers for chapter 9. Do not use them for anything else.

They rebuild, in this package's own terms, the rules that one blog post gives in its prose, its
Python listing and its Java listing. Each returns its answer and that answer's value. `watch`, if
given, is a list that gets the mean loudness and pulse rate after each iteration.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np

from batlib import equations as eq
from batlib._run.problem import read_bounds
from batlib._types import Array, Objective
from batlib._validate import one_of

__all__ = ["java", "prose", "python"]

N, ALPHA, GAMMA = 20, 0.9, 0.9  # the defaults of the Python listing; the others give none

Answer = tuple[Array, float]


class _Swarm:
    """What the three have in common: a random start, and equations 4.2, 4.3 and 4.5."""

    def __init__(self, f: Objective, bounds: Any, budget: int, seed: int, watch: Any) -> None:
        self.rng, self.watch = np.random.default_rng(seed), watch
        self.low, self.high = read_bounds(bounds)
        self.x = self.rng.uniform(self.low, self.high, (N, len(self.low)))
        self.v = np.zeros_like(self.x)
        self.value = np.array([f(bat.copy()) for bat in self.x], dtype=float)
        self.take_best(np.fmin(self.value, np.inf).argmin())  # passing over any NaN
        self.iterations = range(budget // N - 1)

    def take_best(self, i: Any) -> None:
        self.best, self.best_value = self.x[i].copy(), self.value[i]

    def flight(self, i: int) -> Array:
        self.v[i] = eq.velocity(self.v[i], self.x[i], self.best, eq.frequency(self.rng.random()))
        return eq.position(self.x[i], self.v[i])

    def note(self, A: Any, r: Any) -> None:
        if self.watch is not None:
            self.watch.append((np.mean(A), np.mean(r)))


def python(
    f: Objective, bounds: Any, budget: int, seed: int, watch: Any = None, mend: Collection[str] = ()
) -> Answer:
    """The rule of the Python listing. `mend` may hold "pulse rate" and "acceptance"."""
    for fault in mend:
        one_of("mend", fault, ["pulse rate", "acceptance"])
    s = _Swarm(f, bounds, budget, seed, watch)
    s.take_best(s.value.argmin())
    A, r, stride = 1.0, 0.0, 0.001 * (s.high - s.low)
    for t in s.iterations:
        A = ALPHA * A
        if "pulse rate" in mend:
            r = eq.pulse_rate(t, 0.5, GAMMA)
        else:
            r = r + (1 - r) * np.exp(-GAMMA * t)
        for i in range(N):
            s.x[i] = s.flight(i).clip(s.low, s.high)
            if s.rng.random() > r:
                trial = s.best + stride * s.rng.normal(size=len(stride))
                value = f(trial)
                if "acceptance" in mend:
                    accepted = value < s.best_value
                else:
                    accepted = value > s.best_value and s.rng.random() > r
                if accepted:
                    s.x[i] = trial
                    if value < s.best_value:
                        s.best, s.best_value = trial, value
        s.note(A, r)
    return s.best, s.best_value


def java(f: Objective, bounds: Any, budget: int, seed: int, watch: Any = None) -> Answer:
    """The rule of the Java listing, without the stray characters that stop it compiling."""
    s = _Swarm(f, bounds, budget, seed, watch)
    A, r = 1.0, 0.5
    for t in s.iterations:
        for i in range(N):
            trial = s.flight(i).clip(s.low, s.high)
            if s.rng.random() > r:
                trial = s.best + 0.001 * s.rng.random(len(trial))
            s.x[i], value = trial, f(trial)
            if value <= s.best_value and s.rng.random() < A:
                s.best, s.best_value = trial, value
        A, r = ALPHA * A, r * (1 - np.exp(-GAMMA * t))
        s.note(A, r)
    return s.best, s.best_value


def prose(f: Objective, bounds: Any, budget: int, seed: int, watch: Any = None) -> Answer:
    """The rule that the post describes in words, read charitably.

    We start the bats at rest, draw a step for each coordinate, compare a point with the bat's own,
    and leave a bat in place if it refuses. The starting loudness 1 and pulse rate 0.1 are ours.
    """
    s = _Swarm(f, bounds, budget, seed, watch)
    A, r = np.full(N, 1.0), np.full(N, 0.1)
    for t in s.iterations:
        for i in range(N):
            trial = s.flight(i)
            if s.rng.random() < r[i]:
                trial = s.best + A[i] * s.rng.uniform(-1, 1, len(trial))
            value = f(trial)
            if value < s.value[i] and s.rng.random() < A[i]:
                s.x[i], s.value[i] = trial, value
                A[i] = np.exp(GAMMA * (t + 1))
                r[i] = 0.1 + 0.9 * (1 - np.exp(-GAMMA * (t + 1)))
            if value < s.best_value:
                s.best, s.best_value = trial, value
        s.note(A, r)
    return s.best, s.best_value
