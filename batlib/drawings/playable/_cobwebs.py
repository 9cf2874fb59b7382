"""The chaotic maps, a step at a time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from batlib.chaos import MAPS, fate
from batlib.drawings.cobwebs import graph, staircase
from batlib.player import Player
from batlib.player._scene import Axis, Marks, Panel, View


def cobwebs(starts: Sequence[float], steps: int) -> Player:
    """Each map's cobweb, growing a step at a time, beside its sequence."""

    def view(name: str, start: str) -> View:
        rule = MAPS[name]
        orbit, k = rule.orbit(float(start), steps), np.arange(steps + 1)
        web = [
            Marks("dashes", [[rule.low] * 2, [1, 1]], "grey"),
            Marks("line", np.column_stack(graph(rule, 401)), "ink", "the map"),
            Marks(
                "line",
                np.column_stack(staircase(orbit)),
                "blue",
                "cobweb",
                np.repeat(k, 2)[1:],
                stay=True,
            ),
            Marks("dot", np.column_stack([orbit, orbit]), "red", "now", k),
        ]
        points = np.column_stack([k, orbit])
        series = [
            Marks("line", points, "blue", frames=k, stay=True),
            Marks("dot", points, "red", frames=k),
        ]
        panels = [
            Panel(
                Axis("this value", rule.low, 1), Axis("next value", rule.low, 1), web, square=True
            ),
            Panel(Axis("step", 0, steps), Axis("value", rule.low, 1), series),
        ]
        captions = [f"Step {t}: {x:.6g}." for t, x in enumerate(orbit)]
        captions[-1] += f" This sequence {fate(rule, float(start), steps)}."
        return View(panels, captions)

    description = (
        "The cobweb plot of any of the thirteen maps, built up one step at a time, "
        "beside the sequence of its values. The last step says whether the sequence survived."
    )
    controls = {"map": list(MAPS), "start": [str(start) for start in starts]}
    return Player(
        description, view, controls, start=("sawtooth", str(starts[-1])), frame=30, time="step"
    )
