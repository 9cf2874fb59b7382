"""The worked example, a draw at a time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from batlib import equations as eq
from batlib._run.result import Result
from batlib._types import Array
from batlib.drawings.playable._shared import vector_text
from batlib.player import Player
from batlib.player._scene import Axis, Marks, Panel, View
from batlib.plots._maps import recording_of


def _shared_labels(points: Array, labels: Sequence[str], frame: int) -> Marks:
    """One label, such as "2, 3", for points that round to the same whole numbers."""
    places, first, group = np.unique(points.round(), return_index=True, return_inverse=True, axis=0)
    texts = [", ".join(np.array(labels)[group.ravel() == k]) for k in range(len(places))]
    return Marks("text", points[first], frames=frame, texts=texts)


def draw_by_draw(runs: Mapping[str, Result], draws: Mapping[str, Mapping[str, Any]]) -> Player:
    """The worked example, a draw at a time, seen from the side. `draws` holds each run's script."""

    def view(name: str) -> View:
        log, script = recording_of(runs[name]), draws[name]
        n = int(np.sum(log.iteration == 0))
        swarm_now, marks = log.positions(0), []
        captions: list[str] = []
        near_numbers, far_numbers = [], []

        def frame(text: str, best: Array, *extra: tuple[str, Any, str, str]) -> None:
            bats, t = swarm_now[:, [0, 2]].copy(), len(captions)
            marks.append(Marks("square", bats, "ink", "bat", t))
            numbers = [str(i + 1) for i in range(n)]
            near_numbers.append(Marks("text", bats, frames=t, texts=numbers))
            far_numbers.append(_shared_labels(bats, numbers, t))
            marks.append(Marks("star", best[[0, 2]], "yellow", "best so far", t))
            for shape, points, colour, label in extra:
                marks.append(Marks(shape, np.array(points)[..., [0, 2]], colour, label, t))
            captions.append(text)

        A, r = log.loudness[n], log.pulse_rate[n]
        frame(
            f"The best value is {log.best_value[n - 1]:g}. Now r = {r:.4f} and A = {A:g}.",
            log.best[n - 1],
        )
        for i, k in enumerate(range(n, 2 * n)):
            best, origin, point, who = log.best[k - 1], log.origin[k], log.point[k], f"Bat {i + 1}"
            beta, aim = script["beta"][i], origin + log.velocity[k]
            flying = "arrow", [origin, aim], "red", "flight"
            frame(
                f"{who} draws β = {beta:g}, so its frequency is {eq.frequency(beta):g} "
                "and its velocity "
                f"{vector_text(log.velocity[k], 4)}. "
                f"A flight would end at {vector_text(aim, 5)}.",
                best,
                flying,
            )
            switch, tried = (
                f"{who} draws {script['switch'][i]:g} for the switch",
                f"the value is {log.value[k]:.4f}",
            )
            if log.kind[k] == "walk":
                end = "dot", point, "blue", "end of a walk"
                frame(f"{switch}. That is above r, so the flight is dropped and it walks.", best)
                epsilon, walking = (
                    vector_text(script["epsilon"][i]),
                    ("arrow", [best, point], "blue", "walk"),
                )
                frame(
                    f"{who} draws ε = {epsilon}, and tries {vector_text(point, 5)}: {tried}.",
                    best,
                    walking,
                    end,
                )
            else:
                end = "triangle", point, "red", "end of a flight"
                frame(
                    f"{switch}. That is below r, so it flies: {tried}.",
                    best,
                    flying,
                    end,
                )
            swarm_now[i] = point if log.accepted[k] else origin
            frame(
                f"{who} draws {script['accept'][i]:g} to accept, "
                f"and its own value is {log.value[i]:g}: it "
                f"{'moves' if log.accepted[k] else 'stays'}. The best value is "
                f"{'now' if log.improved[k] else 'still'} {log.best_value[k]:.4f}.",
                log.best[k],
                end,
            )
        far = Panel(
            Axis("x₁", -6, 10),
            Axis("x₃", -6, 10),
            [Marks("cross", np.ones(2), "ink", "optimum"), *marks, *far_numbers],
            "from the side",
            square=True,
        )
        near = Panel(
            Axis("x₁", 1.5, 2.3),
            Axis("x₃", 2.5, 3.3),
            marks + near_numbers,
            "close up",
            square=True,
        )
        return View([far, near], captions)

    description = (
        "The first sweep of the worked example, one draw at a time, from the side and close up, "
        "with each flight and walk as an arrow and its numbers in the caption."
    )
    return Player(description, view, {"first draw": list(runs)}, frame=1, time="draw")
