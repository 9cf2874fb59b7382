"""The learning walk and the repaired swarm on one budget, built in chapter 13."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from batlib.methods._search import Search
from batlib.methods.base import Method, Report
from batlib.methods.learning_walk import LearningWalk, fewest, mirrored, settle
from batlib.methods.repaired import Repaired

GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Combined(Method):
    """Four searches on one budget, most of which goes to whichever is setting records.

    They are the learning walk, the repaired swarm, small quick clouds, and changes to one variable
    of the best point. It has nothing to tune. It uses only the order of the scores, and measures
    each variable by the width of its bounds. It refuses more than 1,000 variables.

    Its draws are those of `LearningWalk` and `Repaired`, with `"phase"` (uniform).

    >>> import batlib
    >>> f = batlib.functions.rastrigin.shifted(1.5)
    >>> batlib.minimize(f, f.bounds(4), "combined", seed=1).x.round(6)
    array([1.5, 1.5, 1.5, 1.5])
    """

    paced = True

    def swarm_size(self, dim: int) -> int:
        return max(LearningWalk().swarm_size(dim), SmallSwarm().swarm_size(dim))

    def iterations(self, search: Search) -> Iterator[Report]:
        walk = clouds(search)
        for report in walk:  # the first cloud runs alone, since it is often all that is needed
            yield replace(report, counts=None)
            if report.counts == {"Restarts": 1}:
                break

        searches = [walk, SmallSwarm().iterations(search), scouts(search), nudges(search)]
        yield from share(search, searches, weights(search.dim))


def weights(dim: int) -> list[float]:
    """What the walk, the swarm, the scouts and the nudges may spend, beside each other."""
    return [1, (4 / dim) ** 2, 0.3, 0.12]


def share(
    search: Search,
    searches: list[Iterator[Report]],
    weights: list[float],
    bonus: float = 10,
) -> Iterator[Report]:
    """Let the searches take turns, and spend in proportion to their weights.

    A record multiplies a search's weight by `bonus` for its next 50 evaluations per variable.
    """
    bill, credit = [0.0] * len(searches), [0] * len(searches)
    while True:
        k = bill.index(min(bill))  # whoever has been charged least goes next
        record, spent = search.best_score, search.nfev
        report = next(searches[k])
        cost = search.nfev - spent
        credit[k] = 50 * search.dim if search.best_score < record else credit[k] - cost
        bill[k] += cost / weights[k] / (bonus if credit[k] > 0 else 1)
        # One search's count of restarts says little about the whole.
        yield replace(report, counts=None)


class SmallSwarm(Repaired):
    """The repaired swarm with fewer bats, as it has only part of the budget."""

    def swarm_size(self, dim: int) -> int:
        return 10 + 4 * dim


def clouds(search: Search) -> Iterator[Report]:
    """The learning walk with thrifty clouds, and three times the points at each restart."""
    n = fewest(search.dim)
    for restarts in count():
        x, score = search.start(search.affordable(n))
        yield Report(x, counts={"Restarts": restarts})
        yield from settle(search, x[score.argmin()], 0.12, len(x), probation=1e-6, thrifty=True)
        n = min(3 * n, LearningWalk().swarm_size(search.dim))


def scouts(search: Search) -> Iterator[Report]:
    """Small clouds, soon given up: one at a random place, or first one at a new best point."""
    n, refined = fewest(search.dim), math.inf
    while True:
        if search.best_score < refined:
            yield from settle(search, search.best, 0.003, n, probation=1e-4, thrifty=True)
            refined = search.best_score
        x, score = search.start(search.affordable(n))
        yield Report(x)
        yield from settle(search, x[score.argmin()], 0.05, n, probation=0.015, thrifty=True)


def nudges(search: Search) -> Iterator[Report]:
    """Move each variable of the best point in turn, by up to a quarter of its range."""
    n, width = fewest(search.dim), search.high - search.low
    phase = search.draws.uniform("phase", search.dim)
    for sweep in count():
        # Multiples of the golden ratio spread evenly, so each sweep fills gaps in the earlier ones.
        turns = GOLDEN * np.arange(sweep * n, (sweep + 1) * n)
        for k in range(search.dim):
            origins = np.tile(search.best, (n, 1))
            trial = origins.copy()
            trial[:, k] += ((phase[k] + turns) % 1 - 0.5) * width[k] / 2
            x, _ = search.evaluate_all(mirrored(trial, search.low, search.high))
            yield Report(x, walked=True, accepted=True, origins=origins)
