"""Illustrations for chapter 8."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from batlib._types import Array
from batlib.chaos import MAPS, Map, sample
from batlib.plots import heatmap, legend_below
from batlib.plots._style import BLUE, GREY, INK, RED, arrow


def _figure(columns: int = 1, rows: int = 1, *, height: float, **options: Any) -> Any:
    """The axes of a figure narrower than the page, so that a phone shrinks its labels less."""
    _, axes = plt.subplots(
        rows, columns, figsize=(4.8, height), layout="constrained", squeeze=False, **options
    )
    return axes.ravel()


def graph(rule: Map, size: int = 1201) -> tuple[Array, Array]:
    """The map's curve, broken where it jumps. Chebyshev's changes with k; this is k = 4."""
    x = np.linspace(rule.low, 1, size)
    y = rule(x, 4)
    y[1:][np.abs(np.diff(y)) > 0.3] = np.nan
    y[y < rule.low - 1e-9] = np.nan  # Singer's dips below 0 beyond the values that it visits
    return x, y


def staircase(orbit: Array) -> tuple[Array, Array]:
    """The corners of a cobweb: up or down to the curve, then across to the diagonal."""
    twice = np.repeat(orbit, 2)
    return twice[:-1], twice[1:]


def cobweb(rule: Map, start: float, steps: int, ax: Axes) -> None:
    ax.plot([rule.low, 1], [rule.low, 1], color=GREY, lw=0.7)
    ax.plot(*graph(rule), color=INK, lw=1)
    ax.plot(*staircase(rule.orbit(start, steps)), color=BLUE, lw=0.7)
    ax.plot(start, start, "o", color=RED, ms=4)
    ax.set(xlim=(rule.low, 1), ylim=(rule.low, 1.01), aspect="equal")


def first_steps(rule: Map, start: float, steps: int) -> None:
    """A cobweb short enough to follow, with arrows, and each value named on the diagonal."""
    (ax,) = _figure(height=3.9)
    cobweb(rule, start, steps, ax)
    orbit = rule.orbit(start, steps)
    for tail, head in pairwise(np.column_stack(staircase(orbit))):
        arrow(ax, tail, head, BLUE, lw=1.3)
    for k, x in enumerate(orbit):
        ax.annotate(f"$x_{k}$", (x, x), (5, -13), textcoords="offset points", size=13)
    ax.set(xlabel="this value", ylabel="next value")


def cobweb_and_twins(rule: Map, start: float, twin: float, steps: int) -> None:
    """A short cobweb, above two sequences that start almost together."""
    web, series = _figure(rows=2, height=5.2)
    cobweb(rule, start, 12, web)
    web.set(xlabel="this value", ylabel="next value")
    series.plot(rule.orbit(start, steps), "o-", color=BLUE, ms=3, lw=1, label=f"from {start}")
    series.plot(rule.orbit(twin, steps), "^--", color=RED, ms=3, lw=1, label=f"from {twin}")
    series.set(xlabel="step", ylabel="value")
    legend_below(series)


def _histogram(rule: Map, ax: Axes) -> None:
    ax.hist(sample(rule).ravel(), 25, range=(0, 1), density=True, color=BLUE)
    ax.axhline(1, color=INK, lw=0.8, ls="--")
    ax.set(xticks=[0, 1], yticks=[1], ylim=(0, max(2.5, ax.get_ylim()[1])))


def portraits(names: Sequence[str], start: float, steps: int) -> None:
    """A row for each map: its cobweb, and the histogram of its values."""
    axes = _figure(2, len(names), height=0.3 + 1.9 * len(names), width_ratios=[1, 1.5])
    for name, web, bars in zip(names, axes[::2], axes[1::2], strict=True):
        rule = MAPS[name]
        cobweb(rule, start, steps, web)
        web.set(title=name, xticks=[rule.low, 1], yticks=[rule.low, 1], ylabel="next value")
        _histogram(rule, bars)
        bars.set_ylabel("density")
    web.set_xlabel("this value")
    bars.set_xlabel("value")


def _grid(height: float) -> Iterator[tuple[Axes, Map]]:
    axes = _figure(3, 5, height=height)
    for ax in axes[len(MAPS) :]:
        ax.remove()
    for ax, rule in zip(axes, MAPS.values(), strict=False):
        ax.set_title(rule.name)
        yield ax, rule


def all_cobwebs(start: float, steps: int) -> None:
    for ax, rule in _grid(height=8.2):
        cobweb(rule, start, steps, ax)
        ax.set(xticks=[rule.low, 1], yticks=[rule.low, 1])
    ax.figure.supxlabel("this value", size=11)
    ax.figure.supylabel("next value", size=11)


def all_histograms() -> None:
    for ax, rule in _grid(height=6.2):
        _histogram(rule, ax)
    ax.figure.supxlabel("value, scaled to lie between 0 and 1", size=11)
    ax.figure.supylabel("density", size=11)


def ratios(cells: Mapping[str, Mapping[str, float]], full: float, **settings: Any) -> None:
    """A heat map of `cells[row][column]`, whose shading is strongest at `full` and `1 / full`."""
    (ax,) = _figure(height=1.1 + 0.3 * len(cells))
    heatmap(cells, ratio=full, ax=ax, **settings)
