"""A recorded run, as a player."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from batlib._run.problem import read_bounds
from batlib._run.result import Result
from batlib._types import Array, Objective
from batlib.functions import Benchmark
from batlib.player._player import Player
from batlib.player._scene import Axis, Marks, Panel, View, span
from batlib.plots._maps import heights, recording_of

MOST_FRAMES, MOST_MOVES = 120, 6000  # beyond these, a player shows only some of the iterations
_LOOKS = {"walk": ("dot", "blue"), "flight": ("triangle", "red"), "sample": ("dot", "grey")}


def play(
    runs: Result | Mapping[str, Result],
    fun: Objective | None = None,
    bounds: Any = None,
    *,
    description: str = "A swarm's moves, with its best value, loudness and pulse rate beside them.",
    frame: int = 0,
) -> Player:
    """Replay a run made with `record=True`, or several that are chosen by name from a menu.

    For a problem in two variables, pass `fun` to have its landscape drawn, and `bounds` unless it
    is one of the test functions. Of more variables the first two are shown. A long run is shown
    at evenly spaced iterations.

    >>> import batlib
    >>> f = batlib.functions.bowl
    >>> play(batlib.minimize(f, f.bounds(2), max_iter=30, record=True), f, description="My run")
    <Player: My run>
    """
    if isinstance(runs, Result):
        return Player(description, lambda: swarm(runs, fun, bounds), frame=frame)
    if not isinstance(runs, Mapping) or not runs:
        raise TypeError("play takes a result, or a dictionary of results such as {'mine': result}.")
    named = {str(name): run for name, run in runs.items()}
    return Player(
        description, lambda name: swarm(named[name], fun, bounds), {"run": list(named)}, frame=frame
    )


def swarm(result: Result, fun: Objective | None = None, bounds: Any = None) -> View:
    log, shown = recording_of(result), iterations_shown(result)
    frames, time = np.arange(len(shown)), Axis("iteration", 0, max(result.nit, 1))

    def trace(values: Array, colour: str, label: str = "", shape: str = "line") -> list[Marks]:
        points = np.column_stack([shown, values[shown]])
        return [
            Marks(shape, points, colour, label, frames, stay=True),
            Marks("dot", points, colour, frames=frames),
        ]

    panels = [
        swarm_map(result, fun, bounds),
        Panel(time, span("best value", result.history), trace(result.history, "ink")),
    ]
    moves = np.maximum(np.bincount(log.iteration, minlength=result.nit + 1), 1)
    A, r = (
        np.bincount(log.iteration, each, len(moves)) / moves
        for each in (log.loudness, log.pulse_rate)
    )
    A[0] = r[0] = np.nan  # no move has used them yet
    schedules = [
        marks
        for values, *look in (
            (A, "purple", "loudness", "line"),
            (r, "green", "pulse rate", "dashes"),
        )
        if np.isfinite(values).any()
        for marks in trace(values, *look)
    ]
    if schedules:
        name = " and ".join(n for n, values in (("A", A), ("r", r)) if np.isfinite(values).any())
        panels.append(Panel(time, Axis(name, 0, np.nanmax([*A, *r, 1])), schedules))
    return View(panels, [caption(result, t) for t in shown])


def iterations_shown(result: Result) -> Array:
    log = recording_of(result)
    last = log.iteration[-1]
    count = min(last + 1, MOST_FRAMES, max(2, (last + 1) * MOST_MOVES // len(log)))
    return np.linspace(0, last, count).round().astype(int)


def swarm_map(result: Result, fun: Objective | None, bounds: Any, title: str = "") -> Panel:
    """The bats, and the moves of each iteration: filled if accepted, hollow if refused."""
    log, shown = recording_of(result), iterations_shown(result)
    dim, frames = log.point.shape[1], np.arange(len(shown))
    if dim < 2:
        raise ValueError("The player draws a map, which needs two variables or more.")
    if bounds is None:
        seen = np.column_stack([log.point.min(axis=0), log.point.max(axis=0)])
        bounds = fun.bounds(dim) if isinstance(fun, Benchmark) else seen
    frame_of = np.searchsorted(shown, log.iteration)
    # A method that only samples, and refuses nothing, has no bats apart from the points it tries.
    only_samples = log.accepted.all() and set(log.kind) == {"start", "sample"}
    kinds = np.full(len(log), "sample") if only_samples else log.kind
    marks = []
    for kind, (shape, colour) in _LOOKS.items():
        rows = np.isin(log.iteration, shown) & (kinds == kind)
        if rows.any():
            link = np.hstack([log.origin[rows, :2], log.point[rows, :2]])
            marks += (
                [] if kind == "sample" else [Marks("link", link, colour, frames=frame_of[rows])]
            )
            left = rows & log.accepted & (kind != "sample")
            marks.append(
                Marks("square", log.origin[left, :2], "grey", frames=frame_of[left], hollow=True)
            )
            marks.append(Marks("speck", link[:, 2:], colour, frames=frame_of[rows], stay=True))
        for accepted, fate in (False, "refused"), (True, "accepted"):
            if (some := rows & (log.accepted == accepted)).any():
                label = "point tried" if kind == "sample" else f"{kind}, {fate}"
                marks.append(
                    Marks(
                        shape,
                        log.point[some, :2],
                        colour,
                        label,
                        frame_of[some],
                        hollow=not accepted,
                    )
                )
    if not only_samples:
        bats = [log.positions(t)[:, :2] for t in shown]
        when = np.repeat(frames, [len(each) for each in bats])
        marks.insert(0, Marks("square", np.concatenate(bats), "ink", "bat", when))
    best = log.best[np.searchsorted(log.iteration, shown, "right") - 1, :2]
    marks.append(Marks("star", best, "yellow", "best so far", frames))
    return map_panel(fun if dim == 2 else None, bounds, marks, title)


def map_panel(fun: Objective | None, bounds: Any, marks: list[Marks], title: str = "") -> Panel:
    """Marks on a landscape, which is shaded more strongly where it is lower."""
    low, high = read_bounds(bounds)
    terrain = None
    if fun is not None:
        z = heights(fun, bounds, 120 if isinstance(fun, Benchmark) else 60)[2]
        lower = np.searchsorted(np.sort(z, axis=None), z) / z.size  # NaN sorts last
        terrain = np.where(np.isnan(z), 0, 1 - lower ** (1 / 1.8))
    if isinstance(fun, Benchmark):
        marks = [*marks, Marks("cross", fun.optimum(2), "ink", "optimum")]
    x, y = Axis("x₁", low[0], high[0]), Axis("x₂", low[1], high[1])
    return Panel(x, y, marks, title, square=True, terrain=terrain)


def caption(result: Result, t: int) -> str:
    log = recording_of(result)
    now = log.iteration == t
    counts = {kind: np.sum(now & (log.kind == kind)) for kind in ("start", *_LOOKS)}
    names = {"start": "starting point", "sample": "point"}
    moves = " and ".join(
        f"{n} {names.get(kind, kind)}{'s' * int(n != 1)}" for kind, n in counts.items() if n
    )
    moved = f", {np.sum(now & log.accepted)} accepted" if counts["walk"] + counts["flight"] else ""
    best = (
        f"Best value {result.history[t]:.3g}"
        if np.isfinite(result.history[t])
        else "No usable point yet"
    )
    return f"Iteration {t}: {moves}{moved}. {best}."
