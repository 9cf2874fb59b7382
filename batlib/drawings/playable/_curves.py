"""The best value as a run goes on."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from batlib._run.result import Result
from batlib.drawings.playable._shared import Controls
from batlib.player import Player
from batlib.player._scene import Axis, Marks, Panel, View
from batlib.plots._maps import recording_of


def _progress(result: Result, colour: str, label: str) -> Marks:
    rows = np.unique(np.linspace(0, result.nit, 120).astype(int))
    points = np.column_stack([result.history_nfev[rows], result.history[rows]])
    return Marks("dashes" if colour == "grey" else "line", points, colour, label)


def schedules(
    run: Callable[[float, float], Result],
    alphas: Sequence[float],
    gammas: Sequence[float],
    start: Any,
) -> Player:
    """The two schedules of a recorded run, above its convergence."""

    def view(alpha: float, gamma: float) -> View:
        result = run(alpha, gamma)
        log, t = recording_of(result), np.arange(1, result.nit + 1)
        first, time = np.searchsorted(log.iteration, t), Axis("iteration", 0, result.nit)
        above = [
            Marks("line", np.column_stack([t, log.loudness[first]]), "purple", "loudness"),
            Marks("dashes", np.column_stack([t, log.pulse_rate[first]]), "green", "pulse rate"),
        ]
        below = [
            Marks("dashes", np.column_stack([t, (0.1 * alpha**t) ** 2]), "grey", "(σαᵗ)²"),
            Marks("line", np.column_stack([t, result.history[1:]]), "ink", "best value"),
        ]
        walks = f"{np.sum(log.kind == 'walk'):,} of {np.sum(log.iteration > 0):,} moves were walks."
        panels = [
            Panel(time, Axis("A and r", 0, 1), above),
            Panel(time, Axis("value", 1e-12, 100, True), below),
        ]
        return View(panels, [f"{walks} The run ended at {result.fun:.2g}."])

    description = (
        "Loudness and pulse rate above the best value, for a choice of alpha and gamma. "
        "The best value follows the square of the step size for as long as there are walks."
    )
    return Player(description, view, {"α": alphas, "γ": gammas}, start=start)


def races(
    description: str,
    run: Callable[..., Result],
    controls: Controls,
    rivals: Mapping[str, Result],
    values: tuple[float, float],
    **start: Any,
) -> Player:
    """One run's convergence for every setting, against fixed rivals."""
    fixed = [
        _progress(r, colour, name)
        for (name, r), colour in zip(rivals.items(), ("grey", "red"), strict=False)
    ]

    def view(*setting: Any) -> View:
        result = run(*setting)
        marks = [*fixed, _progress(result, "blue", "this setting")]
        panel = Panel(
            Axis("evaluations", 0, result.nfev), Axis("best value", *values, log=True), marks
        )
        return View([panel], [f"The run ended at {result.fun:.3g}."])

    return Player(description, view, controls, **start)
