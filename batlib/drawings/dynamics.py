"""Illustrations for chapter 5."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.patches import Circle

from batlib._experiment.runs import Runs
from batlib._types import Array
from batlib.plots import COLOURS, convergence, legend_below, panels
from batlib.plots._style import BLUE, GREY, INK, RED, line_style, star


def runs_and_schedules(experiments: Mapping[str, Runs], schedules: list[Array]) -> None:
    """Convergence for several settings, each beside the square of its step size."""
    ax = convergence(experiments, by="iteration")
    for k, squared in enumerate(schedules):
        ax.plot(squared, color=INK, lw=0.8, label=None if k else r"$(\sigma\alpha^t)^2$")
    legend_below(ax, columns=4)


def thermostat(steps: Array, distances: list[float]) -> None:
    """The same steps from best points that are these distances to the right of a bowl's optimum."""
    axes = panels(len(distances), height=4.5, sharey=True)
    half = 1.05 * np.abs(steps).max()
    for ax, distance in zip(axes, distances, strict=True):
        better = np.hypot(steps[:, 0] + distance, steps[:, 1]) < distance
        lower = Circle((-distance, 0), distance, fc="#E4E4E4", ec=INK, label="lower ground")
        ax.add_patch(lower)
        ax.plot(*steps[~better].T, "x", color=GREY, ms=3.5, mew=0.8, label="fails")
        ax.plot(*steps[better].T, "o", color=COLOURS["walk"], ms=4, mew=0, label="succeeds")
        star(ax, (0, 0))
        ax.set_title(f"{distance:g} steps from the optimum:\n{better.mean():.0%} succeed", size=12)
        ax.set(xlim=(-half, half), ylim=(-half, half), aspect="equal", xlabel="steps in $x_1$")
    axes[0].set_ylabel("steps in $x_2$")
    legend_below(*axes, columns=4)


def phase_portraits(orbits: Mapping[str, list[Array]], reach: float = 6) -> None:
    """Paths of (offset, velocity), each starting at an open circle."""
    axes = panels(len(orbits), height=3.6, sharey=True)
    for ax, (title, paths) in zip(axes, orbits.items(), strict=True):
        ax.axhline(0, color=GREY, lw=0.5)
        ax.axvline(0, color=GREY, lw=0.5)
        for path in paths:
            ax.plot(*path.T, "^-", color=COLOURS["flight"], ms=3.5, lw=0.6)
            ax.plot(*path[0], "o", mfc="white", color=INK, label="start")
        star(ax, (0, 0), "at rest on the best point")
        ax.set(title=title, xlabel="offset $y$", xlim=(-reach, reach), ylim=(-reach, reach))
        ax.set_box_aspect(1)
    axes[0].set_ylabel("velocity $v$")
    legend_below(*axes)


def growth(f: Array, factor: Array) -> None:
    """The larger eigenvalue's size against the frequency."""
    ax = panels(height=3.0)
    ax.axvspan(0, 2, color=RED, alpha=0.12, lw=0)
    ax.axvspan(-2, 0, color=BLUE, alpha=0.12, lw=0)
    ax.plot(f, factor, color=INK)
    ax.axhline(1, color=GREY, lw=0.8, ls="--")
    for edge in -4, 0:  # the eigenvalues are equal, so size 1 does not keep the bat near
        ax.plot(edge, 1, "o", mfc="white", color=INK, ms=7)
        ax.annotate("drifts", (edge, 1), (edge + (0.1 if edge else -0.65), 1.15))
    ax.text(-2, 1.15, "swings", ha="center")
    ax.text(1, 0.4, "as printed", ha="center")
    ax.text(-1, 0.4, "sign reversed", ha="center")
    ax.text(f[0] + 0.1, 0.4, "below 1: would settle", color=GREY, size=10)
    ax.set(xlabel="frequency $f_i$", ylabel=r"growth per step, $|\lambda|$", ylim=(0, None))


def travel(paths: Mapping[str, Array], limits: list[float]) -> None:
    """Distance covered down an endless slope, and its predicted limit."""
    ax = panels()
    for k, ((name, runs), limit) in enumerate(zip(paths.items(), limits, strict=True)):
        colour = line_style(k)["color"]
        ax.plot(runs.T, color=colour, lw=0.6, alpha=0.35)
        ax.axhline(limit, color=INK, ls="--", lw=1, label=None if k else "predicted limit")
        ax.text(runs.shape[1] * 1.02, limit, name, color=colour, va="center")
    ax.set(xlabel="iteration", ylabel="distance downhill", xlim=(0, runs.shape[1]))
    ax.legend(loc="upper left", bbox_to_anchor=(0, 1.12))


def start_and_end(start: Array, end: Array, limit: float) -> None:
    """Each run's final distance from the optimum against its first."""
    ax = panels(height=3.2)
    ax.plot(start, end, "o", color=BLUE, ms=3.5, mew=0, alpha=0.6, label="one run")
    x = np.array([0, limit, start.max()])
    ax.plot(x, np.maximum(x - limit, 0), "--", color=INK, lw=1.2, label="start minus reach")
    ax.set(xlabel="distance from the optimum at the start", ylabel="distance at the end")
    ax.legend()
