"""The evolved bat algorithm of Tsai et al."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from batlib import equations as eq
from batlib._validate import number, one_of
from batlib.methods._search import Search
from batlib.methods.base import Method, Report, choose


@dataclass(frozen=True)
class Evolved(Method):
    """Steps 1 to 4 of Tsai et al., with the settings of their Table 2.

    `reading="printed"` takes equation 10 as the bat's new position, as the paper says, which pulls
    the swarm towards the origin. `"step"` adds it to the old position.

    The paper does not say how many numbers a move draws. Here the delay is drawn for every
    coordinate, and beta `"per move"` or `"per coordinate"`. Its draws, all uniform, are
    `"start"`, `"delay"`, `"switch"` and `"beta"`.

    >>> Evolved(reading="step").pulse_rate
    0.5
    """

    n_bats: int = 20
    pulse_rate: float = 0.5
    speed: float = 0.34  #: of sound; a flight is at most half of this in each coordinate
    reading: str = "printed"
    beta: str = "per move"

    lockstep = True

    def __post_init__(self) -> None:
        self._check_usual()
        self._check("speed", number, 0)
        one_of("reading", self.reading, ["printed", "step"])
        one_of("beta", self.beta, ["per move", "per coordinate"])

    def iterations(self, search: Search) -> Iterator[Report]:
        n, dim, draws = self.n_bats, search.dim, search.draws
        x, _ = search.start(n)
        yield Report(x, pulse_rate=self.pulse_rate)

        while True:
            delay = 2 * draws.uniform("delay", n, dim) - 1
            x = eq.position(x, eq.echo_distance(delay, self.speed))  # eq. 8 and 9
            beta = draws.uniform("beta", n, 1 if self.beta == "per move" else dim)
            walk = eq.evolved_walk(x, search.best, beta)  # eq. 10
            if self.reading == "step":
                walk += x
            walks = draws.uniform("switch", n) > self.pulse_rate
            x, _ = search.evaluate_all(choose(walks[:, None], walk, x))
            yield Report(x, walks, accepted=True, pulse_rate=self.pulse_rate)
