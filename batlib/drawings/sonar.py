"""Illustrations for chapter 6."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from batlib import equations as eq
from batlib._run.result import Result
from batlib._types import Array
from batlib.functions import Benchmark
from batlib.plots import COLOURS, landscape, legend_below, panels
from batlib.plots._maps import recording_of
from batlib.plots._style import BLUE, GREY, INK, RED, arrow, star


def echo(speed: float, distance: float) -> None:
    """A call's journey to a target and back, in time and space."""
    ax = panels(height=2.6)
    delay = 2 * distance / speed
    arrow(ax, (0, 0), (delay / 2, distance), INK)
    arrow(ax, (delay / 2, distance), (delay, 0), INK, linestyle="--")
    ax.axhline(distance, color=GREY, lw=1)
    ax.text(0, 1.04 * distance, "target", color=GREY)
    ax.text(0.2 * delay, 0.55 * distance, "call", ha="right")
    ax.text(0.8 * delay, 0.55 * distance, "echo")
    ax.set(xlim=(-0.03 * delay, 1.03 * delay), ylim=(0, 1.2 * distance))
    ax.set(xlabel="time (s)", ylabel="distance (m)")


def two_readings(bats: Array, best: Array) -> None:
    """Everywhere that equation 10 can send each bat, read as a position and as a step."""
    axes = panels(2, height=3.9, sharey=True)
    for ax, title in zip(axes, ("as printed", "as a step"), strict=True):
        for k, x in enumerate(bats):
            ends = eq.evolved_walk(x, best, np.array([[0], [1]])) + (x if "step" in title else 0)
            ax.plot(*ends.T, color=COLOURS["walk"], lw=2.5, label="where it can land")
            ax.plot(*x, "o", color=INK, label="bat")
            ax.annotate("ABC"[k], x, (5, 5), textcoords="offset points")
            if "printed" in title:
                ax.annotate(
                    "ABC"[k], ends[1] * (1 + 0.4 / np.hypot(*ends[1])), ha="center", va="center"
                )
        star(ax, best)
        ax.plot(0, 0, "x", color=INK, ms=8, mew=1.5, label="origin")
        ax.set(title=title, xlabel="$x_1$", xlim=(-4, 6), ylim=(-4, 6), aspect="equal")
    axes[0].set_ylabel("$x_2$")
    legend_below(*axes, columns=4)


def wobble(values: Array, published: float) -> None:
    """Runs, with their standard deviation and standard error, against a published mean."""
    ax = panels(height=2.6)
    mean, deviation = values.mean(), values.std(ddof=1)
    error = deviation / np.sqrt(len(values))
    scatter = np.linspace(-0.25, 0.25, len(values))
    ax.plot(values, scatter, "o", color=BLUE, ms=5, mew=0, alpha=0.7)
    for row, width in (1, deviation), (2, error):
        ax.errorbar(mean, row, xerr=width, fmt="o", color=INK, ms=4, capsize=5)
        ax.text(mean, row - 0.2, f"{mean:.0f} ± {width:.1f}", ha="center")
    ax.axvline(published, color=RED, ls="--")
    ax.annotate("published mean", (published, 2.4), (5, 0), textcoords="offset points", color=RED)
    ax.set_yticks(range(3), [f"{len(values)} runs", "standard\ndeviation", "standard\nerror"])
    ax.set(xlabel="final value", ylim=(2.6, -0.5))


def diagonal(fun: Benchmark, results: Mapping[str, Result]) -> None:
    """Where each run's walks landed, and where its best point began and ended."""
    axes = panels(len(results), height=4.1)
    for ax, (title, result) in zip(axes, results.items(), strict=True):
        log = recording_of(result)
        landscape(fun, ax=ax, title=title)
        points = log.point[log.kind == "walk"]
        ax.plot(*points.T, "o", color=COLOURS["walk"], ms=3.5, mew=0, alpha=0.6, label="walks")
        ax.plot(*log.best[log.iteration == 0][-1], "s", color=INK, ms=6, label="best at the start")
        star(ax, result.x, "best at the end")
        ax.label_outer()
    legend_below(*axes, columns=4)


def pull(fun: Benchmark, results: Mapping[str, Result], after: int) -> None:
    """Where each swarm spends its time once it has settled."""
    axes = panels(len(results), height=4.1)
    for ax, (title, result) in zip(axes, results.items(), strict=True):
        log = recording_of(result)
        landscape(fun, ax=ax, title=title)
        points = log.point[log.iteration > after]
        ax.plot(*points.T, "o", color=COLOURS["walk"], ms=3, mew=0, alpha=0.5, label="points tried")
        ax.plot(0, 0, "x", color=INK, ms=8, mew=1.5, label="origin")
        star(ax, result.x)
        ax.label_outer()
    legend_below(*axes, columns=4)
