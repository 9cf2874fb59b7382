"""Whole swarms on a map."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from batlib._run.result import Result
from batlib._types import Array, Objective
from batlib.drawings.playable._shared import Controls
from batlib.functions import Benchmark
from batlib.player import Player
from batlib.player._scene import Axis, Marks, Panel, View
from batlib.player._swarm import caption, iterations_shown, map_panel, swarm, swarm_map


def swarms(
    description: str, run: Callable[..., tuple[Benchmark, Result]], controls: Controls, **start: Any
) -> Player:
    """A swarm for every setting. `run` takes one, and returns a function and a recorded run."""

    def view(*setting: Any) -> View:
        fun, result = run(*setting)
        return swarm(result, fun)

    return Player(description, view, controls, **start)


def side_by_side(fun: Benchmark, results: Mapping[str, Result], frame: int) -> Player:
    """Two runs of equal length on one clock."""
    panels = [swarm_map(result, fun, None, title) for title, result in results.items()]
    captions = [
        f"Iteration {t}. "
        + " ".join(
            f"{name.capitalize()}: {caption(r, t).partition(': ')[2]}"
            for name, r in results.items()
        )
        for t in iterations_shown(next(iter(results.values())))
    ]
    description = (
        f"Two swarms from the same start, {' and '.join(results)}, "
        "with each iteration's walks and flights marked as accepted or refused."
    )
    return Player(description, lambda: View(panels, captions), frame=frame)


def questions(fun: Objective, bounds: Any, asked: Mapping[str, Array], per_frame: int) -> Player:
    """The points that each optimiser asked about, as a spy saw them. It opens on the last."""
    longest = max(map(len, asked.values()))

    def view(name: str) -> View:
        points = asked[name]
        frames, values = np.arange(len(points)) // per_frame, [fun(point) for point in points]
        allowed = np.arange(per_frame, longest + 1, per_frame)
        used, t = np.minimum(allowed, len(points)), np.arange(len(allowed))
        seen = [
            Marks("speck", points, "grey", "earlier", frames, stay=True),
            Marks("dot", points, "blue", "just asked", frames),
        ]
        count = [Marks("line", np.column_stack([t, used]), "ink", frames=t, stay=True)]
        panels = [
            map_panel(fun, bounds, seen),
            Panel(Axis("iteration", 0, t[-1]), Axis("evaluations", 0, longest), count),
        ]
        return View(
            panels,
            [
                f"Iteration {k}: {n} evaluations, the lowest of them {min(values[:n]):.3g}."
                for k, n in enumerate(used)
            ],
        )

    description = (
        "The points that a chosen optimiser passes to the objective in each iteration, "
        "on a map of the bowl, beside a running count of its evaluations."
    )
    return Player(description, view, {"optimiser": list(asked)}, start=list(asked)[-1:], frame=3)


def fence(
    fun: Benchmark, run: Callable[[float], Result], centre: Any, radii: Sequence[float]
) -> Player:
    """A swarm that must stay inside a circle, for several radii."""
    angles = np.linspace(0, 2 * np.pi, 73)

    def view(radius: float) -> View:
        result = run(radius)
        ground = swarm_map(result, fun, None)
        circle = centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])
        marks = [*ground.marks, Marks("dashes", circle, "ink", "feasible inside")]
        return View(
            [replace(ground, marks=marks)], [caption(result, t) for t in iterations_shown(result)]
        )

    description = (
        "A swarm on a bowl gathers inside a circular fence, and ends on the fence "
        "at the point nearest to the optimum, which lies outside."
    )
    return Player(description, view, {"radius": radii}, start=(3,), frame=8)
