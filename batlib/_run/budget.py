"""When a run must stop."""

from __future__ import annotations

import math
from dataclasses import dataclass

from batlib._validate import number, whole

DEFAULT_EVALS = 10_000


@dataclass(frozen=True)
class Budget:
    """When to stop. A limit that was not given is infinite."""

    evals: float
    iterations: float
    target: float | None

    @classmethod
    def read(cls, max_evals: float | None, max_iter: float | None, target: float | None) -> Budget:
        if max_evals is None and max_iter is None:
            max_evals = DEFAULT_EVALS
        return cls(
            math.inf if max_evals is None else whole("max_evals", max_evals, 1),
            math.inf if max_iter is None else whole("max_iter", max_iter, 0),
            None if target is None else number("target", target),
        )
