"""When a run must stop."""

from __future__ import annotations

import math
from dataclasses import dataclass

from batlib._validate import number, whole

DEFAULT_EVALS = 10_000
_POLISH_SHARE = 0.2


@dataclass(frozen=True)
class Budget:
    """When to stop. A limit that was not given is infinite."""

    evals: float  # for the method
    iterations: float
    target: float | None
    polish: int | None = None  # the evaluations kept back for a polish, if there is one

    @classmethod
    def read(
        cls,
        max_evals: float | None,
        max_iter: float | None,
        target: float | None,
        polish: bool = False,
    ) -> Budget:
        if max_evals is None and max_iter is None:
            max_evals = DEFAULT_EVALS
        evals = math.inf if max_evals is None else whole("max_evals", max_evals, 1)
        kept = int(_POLISH_SHARE * (DEFAULT_EVALS if evals == math.inf else evals))
        return cls(
            evals - kept if polish else evals,
            math.inf if max_iter is None else whole("max_iter", max_iter, 0),
            None if target is None else number("target", target),
            kept if polish else None,
        )
