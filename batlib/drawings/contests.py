"""Illustrations for chapters 10 and 11."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import matplotlib as mpl
import numpy as np

from batlib._experiment.runs import Runs
from batlib._run.result import Result
from batlib._types import Objective
from batlib.bbob import GROUPS, Problem, Trial
from batlib.player import Player
from batlib.player._scene import Axis, Marks, Panel, View
from batlib.plots import landscape, legend_below, moves, panels
from batlib.plots._maps import recording_of
from batlib.plots._style import BLUE, GREY, INK, line_styles


def maps(functions: Mapping[str, Objective]) -> None:
    """Several landscapes in two variables, in a row, or in two rows if there are four."""
    if len(functions) == 4:
        axes = panels(2, 2, height=6.6)
    else:
        axes = panels(len(functions), height=0.8 + 6 / len(functions))
    for ax, (title, fun) in zip(axes, functions.items(), strict=True):
        landscape(fun, [(-5, 5)] * 2, ax=ax)
        if isinstance(fun, Problem):
            ax.plot(*fun.optimum, "+", color=INK, ms=9, mew=1.5)
        ax.set_title(title, size=13)
        ax.label_outer()


def gaps_from_wall(results: Mapping[str, Result], optimum: float) -> None:
    """Every bat's first coordinate in each iteration, on a scale from 0 to a billion."""
    axes = panels(len(results), height=3.5, sharey=True)
    for ax, (title, result) in zip(axes, results.items(), strict=True):
        log = recording_of(result)
        places = np.where(log.accepted, log.point[:, 0], log.origin[:, 0])
        ax.plot(log.iteration, places, "s", color=BLUE, ms=2, mew=0, alpha=0.5, label="bats")
        ax.axhline(optimum, color=INK, ls="--", lw=1, label="optimum")
        ax.set_yscale("symlog", linthresh=1)
        ax.set(title=title, xlabel="iteration", ylim=(-0.4, None))
    axes[0].set_ylabel("$x_1$, the distance from the wall")
    legend_below(*axes)


def anytime(trials: Mapping[str, Trial], highlight: Sequence[str]) -> None:
    """The score against the evaluations used. Methods that are not highlighted are grey."""
    ax = panels(height=4.4)
    styles = dict(zip(highlight, line_styles(highlight), strict=True))
    for name, trial in trials.items():
        x = np.geomspace(10, trial.budget, 200)
        if name in highlight:
            ax.plot(x, trial.score_after(x), label=name, lw=2.4, **styles[name])
        else:
            ax.plot(
                x, trial.score_after(x), color=GREY, lw=0.7, alpha=0.6, label="the others", zorder=1
            )
    ax.set(xscale="log", xlabel="evaluations", ylabel="score", ylim=(0, None))
    with mpl.rc_context({"legend.handlelength": 3.6}):  # room for the longest dashes
        legend_below(ax)


def anytime_player(trials: Mapping[str, Trial], rivals: Sequence[str]) -> Player:
    """One method's anytime curve on one group of functions, against two rivals."""
    groups = {"all 24": range(1, 25)} | GROUPS

    def view(name: str, group: str) -> View:
        def curve(who: str, colour: str, label: str, shape: str) -> Marks:
            x = np.geomspace(10, trials[who].budget, 80)
            return Marks(
                shape,
                np.column_stack([x, trials[who].only(groups[group]).score_after(x)]),
                colour,
                label,
            )

        marks = [
            curve(who, colour, who, "dashes")
            for who, colour in zip(rivals, ("red", "green"), strict=True)
        ]
        marks.append(curve(name, "blue", name, "line"))
        panel = Panel(
            Axis("evaluations", 10, trials[name].budget, log=True),
            Axis("score", 0, 1),
            marks,
        )
        scores = (f"{who} {trials[who].only(groups[group]).score:.2f}" for who in (name, *rivals))
        return View([panel], [f"Final scores: {', '.join(scores)}."])

    description = (
        "The score against evaluations, for a chosen method and "
        f"group of functions, beside {' and '.join(rivals)}."
    )
    return Player(
        description,
        view,
        {"method": [n for n in trials if n not in rivals], "functions": list(groups)},
        start=("the listing" if "the listing" in trials else "bat", "steep valleys"),
    )


def before_and_after(fun: Objective, bounds: object, results: Mapping[str, Result]) -> None:
    """Every point that each of two runs tried after its start."""
    axes = panels(len(results), height=4.0)
    for ax, (title, result) in zip(axes, results.items(), strict=True):
        moves(result, ax=landscape(fun, bounds, ax=ax, title=title))
        ax.label_outer()
    legend_below(*axes, columns=5)


def pulse_rates(results: Mapping[str, Result]) -> None:
    """The pulse rate that each run learned."""
    ax = panels(height=3.3)
    for (name, result), style in zip(results.items(), line_styles(results), strict=True):
        rates = recording_of(result).pulse_rate
        ax.plot(np.arange(len(rates)), rates, label=name, **style)
    ax.set(xlabel="evaluations", ylabel="pulse rate: chance of a flight", ylim=(0, 1))
    legend_below(ax)


def widths(experiments: Mapping[str, Runs]) -> None:
    """How wide each recorded swarm is through its run, above its best value."""
    above, below = panels(rows=2, height=4.8, sharex=True)
    for (name, runs), line in zip(experiments.items(), line_styles(experiments), strict=True):
        style = line | {"lw": 1.2, "label": name}
        for run in runs:
            swarms = map(recording_of(run).positions, range(run.nit + 1))
            width = np.array([np.ptp(swarm, axis=0).max() for swarm in swarms])
            above.semilogy(run.history_nfev, np.maximum(width, 1e-12), **style)
            below.semilogy(run.history_nfev, np.maximum(run.history, 0.01), **style)
    above.set_ylabel("swarm's width")
    below.set(xlabel="evaluations", ylabel="best value")
    legend_below(above)
