"""Sequences from a map: keeping them alive, and measuring them."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from batlib._types import Array, Numeric
from batlib.chaos._maps import Map
from batlib.draws import Draws


class Orbits:
    """`n` sequences of one map from random starts. `next` gives a value in [0, 1] from each.

    A sequence is dead when it leaves the map's range or repeats a value, since from then on it
    can only go round in a cycle. It is then started afresh, and `deaths` goes up by one.

    >>> from batlib.chaos import MAPS
    >>> orbits = Orbits(MAPS["sawtooth"], Draws(1), n=1)
    >>> values = [next(orbits) for _ in range(80)]
    >>> int(orbits.deaths)
    1
    """

    def __init__(self, rule: Map, draws: Draws, n: int) -> None:
        self._rule, self._draws, self._n = rule, draws, n
        self.deaths: Numeric = 0
        self._x = self._landmark = self._fresh()
        self._age = np.zeros(self._x.shape, dtype=int)

    def _fresh(self) -> Array:
        first, last = self._rule.starts
        return first + (last - first) * self._draws.uniform("chaos", self._n)

    def __iter__(self) -> Orbits:
        return self

    def __next__(self) -> Array:
        low, age = self._rule.low, self._age + 1
        x = self._rule(self._x, age + 1)  # Chebyshev's map does nothing at k = 1
        in_range = (low <= x) & (x <= 1)  # false for NaN too
        repeats = (x == self._x) | (x == self._landmark)
        dead = repeats | ~in_range
        self._x, self._age = np.where(dead, self._fresh(), x), np.where(dead, 0, age)
        # Brent's method: a landmark dropped at ages 1, 2, 4, 8, ... catches a cycle of any length.
        due = self._age & (self._age - 1) == 0  # true of 0 and the powers of two
        self._landmark = np.where(due, self._x, self._landmark)
        self.deaths = self.deaths + dead.sum(axis=0)
        return (self._x - low) / (1 - low)


class Shuffled:
    """The control for `Orbits`: values with the same histogram, each independent of the last."""

    deaths = 0

    def __init__(self, rule: Map, draws: Draws, n: int) -> None:
        self._pool, self._draws, self._n = sample(rule).ravel(), draws, n

    def __iter__(self) -> Shuffled:
        return self

    def __next__(self) -> Array:
        picks = self._draws.uniform("chaos", self._n) * len(self._pool)
        return self._pool.take(picks.astype(int), mode="clip")


@lru_cache(maxsize=32)
def sample(rule: Map) -> Array:
    """200 steps, as rows, of 500 living sequences, scaled to [0, 1]. Always the same numbers."""
    orbits = Orbits(rule, Draws(0), 500)
    values = np.array([next(orbits) for _ in range(200)])
    values.setflags(write=False)
    return values


def lyapunov(rule: Map) -> float:
    """The mean logarithm of the slope's size along the map's sequences. Above 0 means chaos.

    >>> from batlib.chaos import MAPS
    >>> round(lyapunov(MAPS["logistic"]), 2)  # ln 2
    0.69
    """
    x = rule.low + (1 - rule.low) * sample(rule)
    # Row 0 was made with k = 2, so its next step has k = 3. A slope is measured over the width h.
    k, h = np.arange(len(x))[:, None] + 3, 1e-9
    # The smaller of the two one-sided slopes is the one that does not straddle a jump.
    rise = np.fmin(abs(rule(x + h, k) - rule(x, k)), abs(rule(x, k) - rule(x - h, k)))
    return float(np.mean(np.log(rise[rise > 0] / h)))


def fate(rule: Map, start: float, steps: int = 2000) -> str:
    """What becomes of one unprotected sequence.

    >>> from batlib.chaos import MAPS
    >>> fate(MAPS["logistic"], 0.5)
    'sticks at 0 from step 2'
    """
    seen: dict[float, int] = {}
    orbit = rule.orbit(start, steps).tolist()
    for step, x in enumerate(orbit):
        if not rule.low <= x <= 1:
            return f"leaves its range at step {step}"
        if x in seen and step > 1:  # Chebyshev's first step changes nothing
            since = seen[x]
            if step - since == 1:
                return f"sticks at {x:.3g} from step {since}"
            return f"cycles through {step - since} values from step {since}"
        seen[x] = step
    return "survives"
