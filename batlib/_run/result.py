"""What a run gives back, while it goes on and when it ends."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from batlib._run.recording import Recording
from batlib._types import Array, Numeric


@dataclass(frozen=True, eq=False)
class State:
    """What a callback sees after an iteration. The arrays are copies, and yours to keep."""

    x: Array  #: the best point so far
    fun: float  #: the objective there
    violation: float  #: the total by which it breaks the constraints
    nit: int  #: iterations so far
    nfev: int  #: evaluations so far
    positions: Array | None  #: the bats, as rows
    loudness: Numeric  #: one number, or one per bat; None if the method has none
    pulse_rate: Numeric  #: likewise


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of one run.

    `success` does not promise an optimum, which no method here can recognise. It is false when
    something is known to be wrong: no finite value or no feasible point was seen, the target was
    missed, no search took place, the objective looked flat, the run ended on a slope or while
    still improving quickly, or it was interrupted. `message` says which, and what to try.

    With constraints, `history` is infinite until a feasible point has been found.
    """

    x: Array  #: the best point found
    fun: float  #: the objective there, in your own sign
    nfev: int  #: how many points were evaluated
    nit: int  #: how many iterations followed the start; the budget may cut the last one short
    success: bool
    message: str
    history: Array  #: the best value after the start and after each iteration, so nit + 1 numbers
    history_nfev: Array  #: the evaluations used at each of those moments
    seed: int | None  #: give this to `minimize` to replay the run; None for scripted draws
    violation: float = 0.0  #: the total by which `x` breaks the constraints
    recording: Recording | None = None  #: every move, if `record=True`

    def __repr__(self) -> str:
        shown = {
            "message": self.message,
            "success": self.success,
            "fun": f"{self.fun:.6g}",
            "x": np.array2string(self.x, precision=6, threshold=12, prefix=" " * 9),
            "nit": self.nit,
            "nfev": self.nfev,
            "seed": self.seed,
        }
        return "\n".join(f"{name:>7}: {value}" for name, value in shown.items())
