"""The affine mixtures of `ioh`, in groups of ten.

Each problem blends a few BBOB functions, on a logarithmic scale, about an optimum that may lie
anywhere in the box (Vermetten, Ye, Bäck and Doerr's MA-BBOB).
"""

from typing import Any

import ioh
import numpy as np

from batlib import bbob
from batlib.bbob._suite import _alone

PROBLEMS_IN_A_GROUP = 10


class Mixture(bbob.Problem):
    def __init__(self, instance: int, dim: int) -> None:
        mixture = ioh.problem.ManyAffine(instance, dim)
        self._f: Any = lambda x: mixture(x.tolist())
        self._lowest, self.bounds = mixture.optimum.y, [(-5.0, 5.0)] * dim


def scores(optimiser: Any, dim: int, group: int) -> Any:
    """The score of one run on each problem of a group, by the rules of `bbob.trial`."""
    first = 1 + group * PROBLEMS_IN_A_GROUP
    hits = [
        _alone(optimiser, Mixture(instance, dim), 2000 * dim, seed=instance, show=lambda _: None)
        for instance in range(first, first + PROBLEMS_IN_A_GROUP)
    ]
    return np.isfinite(hits).mean(axis=1)
