"""The chaotic bat algorithm of Gandomi and Yang, in part reconstructed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from batlib import equations as eq
from batlib._validate import one_of
from batlib.chaos import MAPS, Orbits, Shuffled
from batlib.methods._search import Search
from batlib.methods.base import Method, Report, choose, swarm_mean


@dataclass(frozen=True)
class Chaotic(Method):
    """Gandomi and Yang's standard algorithm, with one quantity taken from a chaotic map.

    With c a bat's next chaotic value in [0, 1], `variant` `"I"` uses c for beta, `"II"` multiplies
    the frequency by c, `"III"` uses c as the loudness and `"IV"` as the pulse rate. `"standard"`
    uses no map. `control=True` swaps the map for independent draws with the same histogram.

    Only the standard algorithm is from the paper. The variants are reconstructed, and `n_bats`,
    `pulse_rate`, `fades` (`"always"` or `"on acceptance"`) and one sequence per bat are our
    choices. Chapter 8 has the details, and the same algorithm as a plain loop. A sequence that
    dies is restarted, and the result's message counts these restarts.

    Its draws, all uniform, are `"start"`, `"beta"`, `"switch"`, `"epsilon"`, `"accept"` and
    `"chaos"`.

    >>> Chaotic("IV", "sine").alpha
    0.9
    """

    variant: str = "I"
    map: str = "logistic"  #: a key of `batlib.chaos.MAPS`
    control: bool = False
    n_bats: int = 20
    alpha: float = 0.9
    gamma: float = 0.9
    f_min: float = 0.0
    f_max: float = 2.0
    pulse_rate: float = 0.5  #: the ceiling r0
    fades: str = "always"  #: when a bat's loudness falls, which the paper leaves open

    lockstep = True

    def __post_init__(self) -> None:
        self._check_usual()
        one_of("variant", self.variant, ["standard", "I", "II", "III", "IV"])
        one_of("fades", self.fades, ["always", "on acceptance"])
        one_of("map", self.map, MAPS)

    def iterations(self, search: Search) -> Iterator[Report]:
        # Every array has a row per bat. When runs are made together, it has a last axis of runs.
        # Equation numbers are Gandomi and Yang's.
        n, dim, draws, variant = self.n_bats, search.dim, search.draws, self.variant
        x, _ = search.start(n)
        v, A, accepted = np.zeros_like(x), np.ones_like(x[:, 0]), np.zeros(x[:, 0].shape, bool)
        signal = (Shuffled if self.control else Orbits)(MAPS[self.map], draws, n)
        yield Report(x, velocity=v, loudness=A, pulse_rate=0.0)

        for t in count(1):
            # Each variant puts c, the next value of every bat's sequence, in one place.
            c = np.empty(0) if variant == "standard" else next(signal)
            beta = c[:, None] if variant == "I" else draws.uniform("beta", n, dim)
            f = eq.frequency(beta, self.f_min, self.f_max)  # equation 1
            f = f * c[:, None] if variant == "II" else f
            fading = True if self.fades == "always" else accepted
            A = c if variant == "III" else choose(fading, eq.loudness(A, self.alpha), A)
            r = c if variant == "IV" else eq.pulse_rate(t, self.pulse_rate, self.gamma)

            # All the bats start from the same best point, and each tries a walk or a flight.
            best, to_beat, mean_A = search.best, search.best_score, swarm_mean(A)
            v = eq.velocity(v, x, best, f)  # equation 2
            flight = eq.position(x, v)  # equation 3
            epsilon = 2 * draws.uniform("epsilon", n, dim) - 1
            walk = eq.local_walk(best, epsilon, mean_A, sigma=1)  # equation 4
            walks = draws.uniform("switch", n) > r
            tried, score = search.evaluate_all(choose(walks[:, None], walk, flight))

            # A bat moves only if it has beaten that best point, and then with probability A.
            accepted = (score < to_beat) & (draws.uniform("accept", n) < A)
            x = choose(accepted[:, None], tried, x)
            deaths = {"Chaotic sequences that died and were restarted": signal.deaths}
            yield Report(x, walks, accepted, v, A, r, step=mean_A, counts=deaths)
