"""Illustrations for chapter 8."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from batlib._types import Array
from batlib.chaos import MAPS, Map, sample
from batlib.plots import panels
from batlib.plots._style import BLUE, GREY, INK, RED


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


def cobweb_and_twins(rule: Map, start: float, twin: float, steps: int) -> None:
    """A short cobweb, beside two sequences that start almost together."""
    left, right = panels(2, height=3.1, width_ratios=[1, 1.6])
    cobweb(rule, start, 12, left)
    left.set(xlabel="this value", ylabel="next value")
    right.plot(rule.orbit(start, steps), "o-", color=BLUE, ms=3, lw=1, label=f"from {start}")
    right.plot(rule.orbit(twin, steps), "^--", color=RED, ms=3, lw=1, label=f"from {twin}")
    right.set(xlabel="step", ylabel="value")
    right.legend(loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=2)


def _grid(height: float) -> Iterator[tuple[Axes, Map]]:
    axes = panels(5, 3, height=height)
    for ax in axes[len(MAPS) :]:
        ax.remove()
    for ax, rule in zip(axes, MAPS.values(), strict=False):
        ax.set_title(rule.name, size=10.5)
        ax.tick_params(labelsize=9)
        yield ax, rule


def all_cobwebs(start: float, steps: int) -> None:
    for ax, rule in _grid(height=4.9):
        cobweb(rule, start, steps, ax)
        ax.set(xticks=[rule.low, 1], yticks=[rule.low, 1])
    ax.figure.supxlabel("this value", size=11)
    ax.figure.supylabel("next value", size=11)


def all_histograms() -> None:
    for ax, rule in _grid(height=4.0):
        ax.hist(sample(rule).ravel(), 25, range=(0, 1), density=True, color=BLUE)
        ax.axhline(1, color=INK, lw=0.8, ls="--")
        ax.set(xticks=[0, 1], yticks=[1], ylim=(0, max(2.5, ax.get_ylim()[1])))
    ax.figure.supxlabel("value, scaled to lie between 0 and 1", size=11)
    ax.figure.supylabel("density", size=11)
