"""A suite that played no part in developing any method: the 28 functions of CEC 2013.

They are those of Liang, Qu, Suganthan and Hernández-Díaz, as the package pygmo has them.
"""

from typing import Any

import numpy as np

from batlib import bbob
from batlib.bbob._suite import _alone

LOWEST = [*range(-1400, 0, 100), *range(100, 1500, 100)]  # each function's least value


class Function(bbob.Problem):
    def __init__(self, number: int, dim: int) -> None:
        import pygmo  # here, since it is large and only `make bench` installs it

        fitness = pygmo.problem(pygmo.cec2013(number, dim)).fitness
        self._f: Any = lambda x: fitness(x).item() if x.ndim == 1 else [fitness(p)[0] for p in x]
        self._lowest, self.bounds = LOWEST[number - 1], [(-100.0, 100.0)] * dim


def scores(optimiser: Any, dim: int, run: int) -> Any:
    """The score of one run on each function, by the rules of `bbob.trial`."""
    hits = [
        _alone(optimiser, Function(k, dim), 2000 * dim, seed=100 * run + k, show=lambda _: None)
        for k in range(1, len(LOWEST) + 1)
    ]
    return np.isfinite(hits).mean(axis=1)
