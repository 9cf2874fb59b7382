"""Illustrations for chapter 3. The example has three variables; these show two at a time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from batlib._run.recording import Recording
from batlib._types import Array
from batlib.plots import COLOURS, legend_below, panels
from batlib.plots._style import GREY, INK, arrow, star

FLIGHT, WALK = COLOURS["flight"], COLOURS["walk"]


def _box(ax: Axes, up: int) -> None:
    ax.add_patch(Rectangle((-5, -5), 10, 10, fc="#F1F3F2", ec=GREY, lw=1, zorder=0))
    ax.plot(1, 1, "+", color=INK, ms=10, mew=1.5, label="optimum")
    ax.set(xlabel="$x_1$", ylabel=f"$x_{up + 1}$", aspect="equal")


def _note(ax: Axes, text: str, point: Any, offset: tuple[float, float], **options: Any) -> None:
    ax.annotate(text, tuple(point), offset, textcoords="offset points", va="center", **options)


def start(x: Array, best: Array) -> None:
    """The five bats, from above and from the side."""
    axes = panels(2, height=3.8)
    for ax, up, title in zip(axes, (1, 2), ("from above", "from the side"), strict=True):
        _box(ax, up)
        ax.plot(x[:, 0], x[:, up], "s", color=INK, label="bat")
        star(ax, best[[0, up]])
        for i, bat in enumerate(x):
            _note(ax, str(i + 1), bat[[0, up]], (6, 10), size=13)
        ax.set(title=title, xlim=(-6, 6.5), ylim=(-6, 6.5), xticks=[-5, 0, 5], yticks=[-5, 0, 5])
    legend_below(*axes)


def two_flights(x: Array, best: Array, landings: Mapping[str, Array]) -> None:
    """The first bat's flight, as computed and as printed, from above."""
    ax = panels(height=4.0)
    _box(ax, 1)
    ax.plot(*np.transpose([best[:2], x[:2]]), ":", color=GREY)
    for k, (label, landing) in enumerate(landings.items()):
        arrow(ax, x[:2], landing[:2], FLIGHT, lw=1.2 if k else 2.4, linestyle="--" if k else "-")
        _note(ax, label, landing[:2], (7, 9), color=FLIGHT, size=13)
    ax.plot(*x[:2], "s", color=INK, label="bat 1")
    star(ax, best[:2])
    ax.set(xlim=(-5.6, 14), ylim=(-5.6, 5.6), xticks=[-5, 0, 5, 10], yticks=[-5, 0, 5])
    legend_below(ax)


def sweep(log: Recording) -> None:
    """The first iteration close up, from the side, beside the value of each point tried."""
    near, values = panels(2, height=3.9)
    first = np.flatnonzero(log.iteration == 1)
    points = log.point[:, [0, 2]]
    for k in first:
        walked, bat = log.kind[k] == "walk", log.bat[k] + 1
        colour, marker = COLOURS[str(log.kind[k])], "o" if walked else "^"
        tail = (log.best[k - 1] if walked else log.origin[k])[[0, 2]]
        arrow(near, tail, points[k], colour, lw=1.3, shrinkB=4)
        near.plot(*points[k], marker, color=colour, label=log.kind[k])
        offset = (7, 0) if points[k, 0] > tail[0] else (-15, 2)
        _note(near, str(bat), points[k], offset, size=13)
        values.plot(bat, log.value[k], marker, color=colour, ms=7, zorder=3)
    near.plot(*log.best[first[0] - 1, [0, 2]], "s", color=INK, label="bat 2, the first best")
    near.set(xlabel="$x_1$", ylabel="$x_3$", title="the points, from the side")
    near.margins(0.15)
    turns = np.arange(len(first) + 1)
    values.step(turns, log.best_value[first[0] - 1 :], color=INK, where="post", label="best value")
    values.set(xlabel="bat", ylabel="value", title="their values", xticks=turns[1:])
    legend_below(near, values, columns=4)
