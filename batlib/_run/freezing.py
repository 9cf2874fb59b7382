"""Notices when a walk's steps have shrunk to nothing while it is still on a slope.

On a slope, half of all very short steps lead downhill. Near a minimum that the steps have kept
pace with, most overshoot. So the share of walks that improve the best point tells the two apart.
"""

import numpy as np

from batlib._types import Numeric
from batlib.methods import Report, choose, some

TINY = 1e-6  # a step counts as nothing below this share of the box's widest side
LOST = 1e-12  # below this share, rounding may hide a step's gain, so an earlier verdict stands
BATCH = 200  # walks that are judged together
SLOPE = 1 / 3  # more successes than this mean a slope

ADVICE = (
    "The walk's steps had shrunk to nothing while the best point was still on a slope, so this is "
    "not a minimum and more iterations will not help. Try method='repaired', an alpha closer to 1, "
    "a larger sigma where the method has one, or variables rescaled to a range of about 10."
)


class FreezeWatch:
    def __init__(self, width: float) -> None:
        self.frozen: Numeric = False  # the verdict on the latest batch
        self._width = width
        self._unjudged: Numeric = True
        self._walks: Numeric = 0
        self._successes: Numeric = 0
        self._seen: Numeric = 0

    def watch(self, report: Report, improvements: Numeric) -> None:
        """Take in one iteration. `improvements` counts the run's new best points so far."""
        gained, self._seen = improvements - self._seen, improvements + 0  # a copy, if an array
        if report.step is None or report.walked is None:
            return
        visible = (report.step > LOST * self._width) | self._unjudged
        judging = (report.step < TINY * self._width) & visible
        if some(judging):
            walks = self._walks + judging * np.add.reduce(report.walked, axis=0)
            successes = self._successes + judging * gained
            full = walks >= BATCH
            self.frozen = choose(full, successes > SLOPE * walks, self.frozen)
            self._unjudged = choose(full, False, self._unjudged)
            self._walks, self._successes = choose(full, 0, walks), choose(full, 0, successes)
