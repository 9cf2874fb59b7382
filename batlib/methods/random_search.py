"""The baseline that every method has to beat."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from batlib.methods._search import Search
from batlib.methods.base import Method, Report


@dataclass(frozen=True)
class RandomSearch(Method):
    """Try points drawn uniformly from the box, and remember the best.

    `n_bats` points make an iteration. It changes the bookkeeping, not the points.

    >>> RandomSearch()
    RandomSearch(n_bats=10)
    """

    n_bats: int = 10

    lockstep = True

    def __post_init__(self) -> None:
        self._check_usual()

    def iterations(self, search: Search) -> Iterator[Report]:
        x, _ = search.start(self.n_bats)
        while True:
            yield Report(x, accepted=True)
            x, _ = search.evaluate_all(search.random_points(self.n_bats))
