"""Yang's bat algorithm of 2010, as Tsai et al. describe it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from batlib import equations as eq
from batlib._validate import one_of
from batlib.methods._search import Search
from batlib.methods.base import Method, Report, choose, some, swarm_mean


@dataclass(frozen=True)
class Bat2010(Method):
    """Equations 1 to 6 of Tsai et al., with the settings of their Table 2.

    Each bat has its own loudness, drawn from [1, 2], and pulse rate, drawn from [0, 1]. They
    change only when that bat improves the best point and a draw falls below its loudness.
    Beta is a vector, the walk's steps are uniform, and a bat always moves to the point it tried.

    The paper does not say which point the walk starts from. `walk_from="best"` follows the other
    sources; `"own"` starts from where the bat's flight has just taken it.
    `epsilon="per move"` draws one number for all of a walk's coordinates, and gives their Table 3.

    Its draws, all uniform, are `"start"`, `"loudness"` and `"pulse rate"` once, and `"beta"`,
    `"switch"`, `"epsilon"` and `"accept"` for every bat in every iteration.

    >>> Bat2010().f_max
    100.0
    """

    n_bats: int = 20
    alpha: float = 0.9
    gamma: float = 0.9
    f_min: float = 0.0
    f_max: float = 100.0
    walk_from: str = "best"
    epsilon: str = "per coordinate"

    lockstep = takes_turns = True

    def __post_init__(self) -> None:
        self._check_usual()
        one_of("walk_from", self.walk_from, ["best", "own"])
        one_of("epsilon", self.epsilon, ["per coordinate", "per move"])

    def iterations(self, search: Search) -> Iterator[Report]:
        n, dim, draws = self.n_bats, search.dim, search.draws
        x, _ = search.start(n)
        v = np.zeros_like(x)
        A, r0 = 1 + draws.uniform("loudness", n), draws.uniform("pulse rate", n)
        r, mean_A = r0.copy(), swarm_mean(A)
        yield Report(x, velocity=v, loudness=A, pulse_rate=r)

        for t in count(1):
            f = eq.frequency(draws.uniform("beta", n, dim), self.f_min, self.f_max)
            walks = draws.uniform("switch", n) > r
            epsilon = 2 * draws.uniform("epsilon", n, 1 if self.epsilon == "per move" else dim) - 1
            loud = draws.uniform("accept", n) < A
            report = Report(x, walks, True, v, A.copy(), r.copy(), step=mean_A)

            for i in range(n):
                best, to_beat = search.best, search.best_score
                v[i] = eq.velocity(v[i], x[i], best, f[i])
                trial = eq.position(x[i], v[i])
                if some(walks[i]):
                    x_old = best if self.walk_from == "best" else trial
                    trial = choose(walks[i], eq.local_walk(x_old, epsilon[i], mean_A, 1), trial)
                x[i], score = search.evaluate(trial)

                closing_in = (score < to_beat) & loud[i]
                if some(closing_in):
                    A[i] = choose(closing_in, eq.loudness(A[i], self.alpha), A[i])
                    r[i] = choose(closing_in, eq.pulse_rate(t, r0[i], self.gamma), r[i])
                    mean_A = swarm_mean(A)
            yield report
