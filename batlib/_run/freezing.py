"""Notices when a walk's steps have shrunk to nothing, or nearly, while it is still on a slope.

On a slope, half of all very short steps lead downhill. Near a minimum that the steps have kept
pace with, most overshoot. So the share of walks that improve the best point tells the two apart.
"""

from collections import deque

import numpy as np

from batlib._types import Numeric
from batlib.methods import Report, choose, some

TINY = 1e-6  # a step counts as nothing below this share of the box's widest side
LOST = 1e-12  # below this share, rounding may hide a step's gain, so an earlier verdict stands
BATCH = 200  # walks that are judged together
SLOPE = 1 / 3  # more successes than this mean a slope
SLIVER = 1e-3  # a walk whose steps are below this share of the box cannot cross it
LATELY, FEWEST = 20, 50  # the iterations that show how a walk ended, and the walks needed in them


class FreezeWatch:
    def __init__(self, width: float) -> None:
        self.frozen: Numeric = False  # the verdict on the latest batch
        self._width = width
        self._unjudged: Numeric = True
        self._walks: Numeric = 0
        self._successes: Numeric = 0
        self._seen: Numeric = 0
        self._lately: deque[tuple[Numeric, Numeric, Numeric]] = deque(maxlen=LATELY)

    def watch(self, report: Report, improvements: Numeric) -> None:
        """Take in one iteration. `improvements` counts the run's new best points so far."""
        gained, self._seen = improvements - self._seen, improvements + 0  # a copy, if an array
        if report.step is None or report.walked is None:
            return
        self._lately.append((report.step, report.walked, gained))
        visible = (report.step > LOST * self._width) | self._unjudged
        judging = (report.step < TINY * self._width) & visible
        if some(judging):
            walks = self._walks + judging * np.add.reduce(report.walked, axis=0)
            successes = self._successes + judging * gained
            full = walks >= BATCH
            self.frozen = choose(full, successes > SLOPE * walks, self.frozen)
            self._unjudged = choose(full, False, self._unjudged)
            self._walks, self._successes = choose(full, 0, walks), choose(full, 0, successes)

    @property
    def crawling(self) -> Numeric:
        """Whether the latest walks were on a slope, in steps too short to get anywhere."""
        if not self._lately:
            return False
        walks = sum(np.sum(walked, axis=0) for _, walked, _ in self._lately)
        successes = sum(gained for *_, gained in self._lately)
        short = self._lately[-1][0] < SLIVER * self._width
        return short & (walks >= FEWEST) & (successes > SLOPE * walks)
