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

    `"greedy"` is a step too, but departs from the paper's words in three ways: a walk takes the
    place of the flight, a bat refuses a worse point, and the bats take turns. With a beta
    `"per coordinate"` it gives their Table 3. It was chosen for that; chapter 6 has the story.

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
        one_of("reading", self.reading, ["printed", "step", "greedy"])
        one_of("beta", self.beta, ["per move", "per coordinate"])

    @property
    def takes_turns(self) -> bool:  # type: ignore[override]
        return self.reading == "greedy"

    def iterations(self, search: Search) -> Iterator[Report]:
        if self.reading == "greedy":  # a third reading, with a loop of its own
            yield from self.greedy_iterations(search)
            return
        n, dim, draws = self.n_bats, search.dim, search.draws
        x, _ = search.start(n)  # a row for each bat
        yield Report(x, pulse_rate=self.pulse_rate)

        while True:
            delay = 2 * draws.uniform("delay", n, dim) - 1  # from -1 to 1
            x = eq.position(x, eq.echo_distance(delay, self.speed))  # eq. 8 and 9
            beta = draws.uniform("beta", n, 1 if self.beta == "per move" else dim)
            walk = eq.evolved_walk(x, search.best, beta)  # eq. 10
            if self.reading == "step":
                walk += x  # the arrow starts at the bat, and not at the origin
            walks = draws.uniform("switch", n) > self.pulse_rate  # true or false for each bat
            # A bat that walks goes to its row of `walk`. The others stay where they have flown.
            x, _ = search.evaluate_all(choose(walks[:, None], walk, x))
            yield Report(x, walks, accepted=True, pulse_rate=self.pulse_rate)

    def greedy_iterations(self, search: Search) -> Iterator[Report]:
        """The rule for `reading="greedy"`."""
        n, dim, draws = self.n_bats, search.dim, search.draws
        x, score = search.start(n)
        yield Report(x, pulse_rate=self.pulse_rate)

        while True:
            delay = 2 * draws.uniform("delay", n, dim) - 1
            tried = eq.position(x, eq.echo_distance(delay, self.speed))  # eq. 8 and 9
            beta = draws.uniform("beta", n, 1 if self.beta == "per move" else dim)
            walks = draws.uniform("switch", n) > self.pulse_rate
            new_score = score.copy()
            for i in range(n):  # in turn, so that each bat sees the latest best point
                walk = x[i] + eq.evolved_walk(x[i], search.best, beta[i])  # eq. 10, as a step
                trial = choose(walks[i], walk, tried[i])  # a walk takes the flight's place
                tried[i], new_score[i] = search.evaluate(trial)
            accepted = new_score <= score  # a worse point is refused
            x, score = choose(accepted[:, None], tried, x), choose(accepted, new_score, score)
            yield Report(x, walks, accepted, pulse_rate=self.pulse_rate)
