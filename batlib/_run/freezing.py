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
REACH = 0.1  # nor can one whose steps, laid end to end, come to less than this share
LATELY, FEWEST = 20, 50  # the iterations that show how a walk ended, and the walks needed in them


class FreezeWatch:
    def __init__(self, width: float, start_was_given: bool) -> None:
        self.frozen: Numeric = False  # the verdict on the latest batch
        self._width = width
        self._unjudged: Numeric = True
        self._walks: Numeric = 0
        self._successes: Numeric = 0
        self._seen: Numeric = 0
        self._lately: deque[tuple[Numeric, Numeric, Numeric]] = deque(maxlen=LATELY)
        self._travel: Numeric = np.inf if start_was_given else 0.0  # a good start needs no reach
        self._gains: Numeric = 0  # iterations that improved the best point
        self._gains_on_a_slope: Numeric = 0.0  # how many of them a slope would have given

    def watch(self, report: Report, improvements: Numeric) -> None:
        """Take in one iteration. `improvements` counts the run's new best points so far."""
        gained, self._seen = improvements - self._seen, improvements + 0  # a copy, if an array
        if report.step is None or report.walked is None:
            return
        self._lately.append((report.step, report.walked, gained))
        if some(self._travel < REACH * self._width):
            walks, felt = np.add.reduce(report.walked, axis=0), report.step > LOST * self._width
            self._travel = self._travel + walks * report.step
            self._gains = self._gains + felt * (gained > 0) * (walks > 0)
            self._gains_on_a_slope = self._gains_on_a_slope + felt * (1 - 0.5**walks)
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
        """Whether the walk, of late or all along, was on a slope that it could not get down."""
        if not self._lately:
            return False
        walks = sum(np.sum(walked, axis=0) for _, walked, _ in self._lately)
        successes = sum(gained for *_, gained in self._lately)
        short = self._lately[-1][0] < SLIVER * self._width
        of_late = short & (walks >= FEWEST) & (successes > SLOPE * walks)
        always = (self._gains >= 10) & (self._gains > 0.75 * self._gains_on_a_slope)
        return of_late | (always & (self._travel < REACH * self._width))
