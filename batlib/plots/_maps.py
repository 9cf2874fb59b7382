"""Pictures of a problem in two variables, and of bats on it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from batlib._run.problem import Problem
from batlib._run.recording import Recording
from batlib._run.result import Result
from batlib._types import Array, Objective
from batlib.functions import Benchmark
from batlib.plots._style import COLOURS, INK, TERRAIN, legend_below, panels, star


def heights(fun: Objective, bounds: Any, size: int) -> tuple[Array, Array, Array]:
    """A grid over a box in two variables, and the objective on it."""
    if bounds is None:
        if not isinstance(fun, Benchmark):
            raise ValueError("Give the bounds: only the test functions know their own.")
        bounds = fun.bounds(2)
    problem = Problem(fun, bounds)
    if len(problem.low) != 2:
        raise ValueError(f"A map needs two variables, but the bounds have {len(problem.low)}.")
    x, y = np.linspace(problem.low, problem.high, size).T
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    z = fun(points) if isinstance(fun, Benchmark) else [problem.value(p) for p in points]
    return x, y, np.reshape(z, (size, size))


def landscape(
    fun: Objective, bounds: Any = None, *, ax: Axes | None = None, title: str = ""
) -> Axes:
    """A contour map of a function of two variables. Strong shading is low; + is a known optimum."""
    x, y, z = heights(fun, bounds, 161 if isinstance(fun, Benchmark) else 81)
    ax = ax or panels(height=4.0)
    finite = z[np.isfinite(z)]
    levels: Any = (
        np.unique(np.quantile(finite, np.linspace(0, 1, 11) ** 1.8)) if finite.size else []
    )
    if len(levels) > 1:
        ax.contourf(x, y, z, levels, colors=TERRAIN(np.linspace(0, 1, len(levels) - 1)))
    if isinstance(fun, Benchmark):
        ax.plot(*fun.optimum(2), "+", color=INK, ms=10, mew=1.5, zorder=7, label="optimum")
    ax.set(xlim=x[[0, -1]], ylim=y[[0, -1]], xlabel="$x_1$", ylabel="$x_2$", title=title)
    ax.set_box_aspect(1)
    ax.spines[:].set_visible(True)
    return ax


def moves(
    result: Result, first: int = 1, last: int | None = None, *, ax: Axes | None = None
) -> Axes:
    """Every point tried from iteration `first` to `last`, and the trail of the best point.

    Walks are blue dots and flights red triangles. Only the first two variables are shown.
    """
    log = recording_of(result)
    ax = ax or panels(height=4.0)
    so_far = log.iteration <= (result.nit if last is None else last)
    for kind, marker in ("start", "s"), ("sample", "o"), ("walk", "o"), ("flight", "^"):
        points = log.point[so_far & (log.iteration >= first) & (log.kind == kind), :2]
        if len(points):
            size = 4.5 if kind in ("start", "flight") else 2.5
            style: Any = {"color": COLOURS[kind], "mew": 0, "alpha": 0.7, "clip_on": False}
            ax.plot(*points.T, marker, ms=size, label=kind, **style)
    trail = log.best[so_far & (log.iteration > 0), :2]
    ax.add_collection(
        LineCollection([trail], colors=INK, linewidths=0.8, zorder=4, label="path of the best")
    )
    star(ax, log.best[so_far][-1, :2])
    ax.set(xlabel="$x_1$", ylabel="$x_2$")
    return ax


def snapshots(fun: Objective, result: Result, iterations: Sequence[int], bounds: Any = None) -> Any:
    """The swarm on its landscape after each of several iterations, side by side."""
    log = recording_of(result)
    axes = np.atleast_1d(panels(len(iterations), height=0.9 + 6 / max(len(iterations), 2)))
    for ax, t in zip(axes, iterations, strict=True):
        landscape(fun, bounds, ax=ax, title=f"iteration {t}" if t else "start")
        ax.plot(*log.positions(t).T, "o", color=INK, mec="white", ms=6, label="bats")
        star(ax, log.best[log.iteration <= t][-1])
        ax.label_outer()
    legend_below(*axes)
    return axes


def recording_of(result: Result) -> Recording:
    if result.recording is None:
        raise ValueError("This run has no recording. Pass record=True to minimize.")
    return result.recording
