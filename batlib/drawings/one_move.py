"""Illustrations for chapter 2."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from batlib import equations as eq
from batlib._types import Array
from batlib.plots import COLOURS, legend_below, panels
from batlib.plots._style import GREY, INK, arrow, star

FLIGHT, WALK = COLOURS["flight"], COLOURS["walk"]


def _label(ax: Axes, text: str, point: Any, dx: float, dy: float, colour: str = INK) -> None:
    align = "left" if dx > 0 else "right" if dx < 0 else "center"
    ax.annotate(
        text, tuple(point), (dx, dy), textcoords="offset points", c=colour, ha=align, va="center"
    )


def _plane(ax: Axes, points: Any, margin: float = 0.6) -> None:
    low, high = np.min(points, axis=0) - margin, np.max(points, axis=0) + margin
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel="$x_1$", ylabel="$x_2$")
    ax.set_aspect("equal")


def stretch(betas: Array, f_min: float, f_max: float) -> None:
    """The interval of the draw, mapped to the interval of the frequency."""
    ax = panels(height=1.9)
    f = eq.frequency(betas, f_min, f_max)
    ax.plot([0, 1], [1, 1], color=INK, lw=2.5)
    ax.plot([f_min, f_max], [0, 0], color=FLIGHT, lw=2.5)
    for draw, frequency in zip(betas, f, strict=True):
        arrow(ax, (draw, 0.96), (frequency, 0.04), GREY, lw=1)
        _label(ax, f"{draw:g}", (draw, 1), 0, 10)
        _label(ax, f"{frequency:g}", (frequency, 0), 0, -11, FLIGHT)
    _label(ax, r"draw $\beta$", (0, 1), -14, 0)
    _label(ax, "frequency $f_i$", (f_min, 0), -14, 0, FLIGHT)
    ax.set(ylim=(-0.35, 1.35))
    ax.axis("off")


def flight(x: Array, v: Array, best: Array, f: float) -> None:
    """The vectors of equations 4.3 and 4.5."""
    ax = panels(height=3.6)
    landing = eq.position(x, eq.velocity(v, x, best, f))
    arrow(ax, best, x, GREY, linestyle="--", lw=1.3)
    arrow(ax, x, x + v, INK)
    arrow(ax, x + v, landing, GREY)
    arrow(ax, x, landing, FLIGHT, lw=2.4)
    ax.plot(*x, "o", color=INK, ms=8)
    star(ax, best)
    _label(ax, r"best $\mathbf{x}_*$", best, 0, -16)
    _label(ax, r"bat $\mathbf{x}_i^t$", x, 6, -14)
    _label(ax, r"$\mathbf{x}_i^t-\mathbf{x}_*$", (x + best) / 2, -4, 14, GREY)
    _label(ax, r"old velocity $\mathbf{v}_i^t$", x + 0.6 * v, -8, 0)
    _label(ax, r"$(\mathbf{x}_i^t-\mathbf{x}_*)\,f_i$", (x + v + landing) / 2, -4, 15, GREY)
    _label(ax, r"new velocity $\mathbf{v}_i^{t+1}$", (x + landing) / 2, 8, -7, FLIGHT)
    _plane(ax, [best, x, x + v, landing, landing + np.array([0.9, 0])])


def fan(x: Array, landings: Mapping[float, Array], best: Array) -> None:
    """Where one bat lands for several draws."""
    ax = panels(height=3.5)
    for beta, landing in landings.items():
        arrow(ax, x, landing, FLIGHT, lw=1.3)
        _label(ax, rf"$\beta={beta:g}$", landing, -2, 11)
    ax.plot(*np.transpose(list(landings.values())), "^:", color=FLIGHT, lw=1, label="landing")
    ax.add_patch(Circle(tuple(best), float(np.linalg.norm(x - best)), color=GREY, alpha=0.15, lw=0))
    ax.plot(*x, "o", color=INK, ms=8, label="bat")
    star(ax, best)
    _plane(ax, [best, x, *landings.values()], margin=0.8)
    legend_below(ax)


def clouds(best: Array, walks: Mapping[str, Array], radii: list[float]) -> None:
    """Many walks from one point at several loudnesses, on the same scale."""
    widest = max(np.abs(points - best).max() for points in walks.values())
    axes = panels(len(walks), height=2.9, sharex=True, sharey=True)
    for ax, (title, points), radius in zip(axes, walks.items(), radii, strict=True):
        ax.plot(*points.T, "o", color=WALK, ms=2, mew=0, alpha=0.6)
        ax.add_patch(Circle(tuple(best), radius, fill=False, color=INK, lw=1, zorder=3))
        _plane(ax, [best], margin=1.05 * widest)
        ax.set_title(title)
        ax.label_outer()


def tosses(t: Array, pulse_rate: Array, loudness: Array) -> None:
    """The chances of the two coin tosses through a run."""
    switch, gate = panels(2, height=3.0, sharey=True)
    switch.stackplot(t, pulse_rate, 1 - pulse_rate, colors=[FLIGHT, WALK], alpha=0.35)
    switch.plot(t, pulse_rate, "--", color=INK, lw=1.3)
    switch.text(0.6 * t[-1], 0.45, "flight: $r$", ha="center")
    switch.text(0.02 * t[-1], 0.88, "walk")
    gate.stackplot(t, loudness, 1 - loudness, colors=[COLOURS["loudness"], "#DDDDDD"], alpha=0.55)
    gate.plot(t, loudness, color=INK, lw=1.3)
    gate.text(0.04 * t[-1], 0.12, "stay: $A$")
    gate.text(0.65 * t[-1], 0.6, "move: $1-A$", ha="center")
    switch.set(title="Which point to try?", ylabel="probability", ylim=(0, 1))
    gate.set(title="If it is no worse, move there?")
    for ax in switch, gate:
        ax.set(xlabel="iteration $t$", xlim=(t[0], t[-1]))
