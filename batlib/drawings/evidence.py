"""Illustrations for chapter 9."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.patches import Rectangle

from batlib._types import Array
from batlib.plots import COLOURS, legend_below, panels
from batlib.plots._style import BLUE, GREY, INK, RED, star


def vital_signs(traces: Mapping[str, Sequence[tuple[float, float]]]) -> None:
    """Loudness beside pulse rate, a row for each optimiser."""
    axes = panels(2, len(traces), height=0.6 + 1.6 * len(traces), sharex=True, sharey="col")
    for (name, trace), (left, right) in zip(traces.items(), axes.reshape(-1, 2), strict=True):
        loudness, pulse_rate = np.transpose(trace)
        t = np.arange(1, len(trace) + 1)
        left.semilogy(t, loudness, color=COLOURS["loudness"], lw=2.4)
        right.plot(t, pulse_rate, color=COLOURS["pulse rate"], lw=2.4)
        left.set_title(f"{name}: loudness", size=13)
        right.set_title(f"{name}: pulse rate", size=13)
        right.set(ylim=(-0.1, 1.1), yticks=[0, 0.5, 1])
    for ax in axes[-2:]:
        ax.set_xlabel("iteration")


def distances_outside(distances: Mapping[str, Array]) -> None:
    """How far outside the box every point lay, a row for each optimiser."""
    axes = np.atleast_1d(panels(1, len(distances), height=0.6 + 1.5 * len(distances), sharex=True))
    for ax, (name, distance) in zip(axes, distances.items(), strict=True):
        count, outside = np.arange(1, len(distance) + 1), distance > 0
        ax.plot(count[~outside], distance[~outside], "o", color=BLUE, ms=4, mew=0, label="inside")
        ax.plot(count[outside], distance[outside], "x", color=RED, ms=3, label="outside")
        ax.set_title(f"{name}: {outside.sum():,} of {len(distance):,} points outside", size=13)
        if distance.max() > 1000:
            powers = np.log10(distance.max())
            ax.set_yscale("symlog", linthresh=1, linscale=powers / 10)
            ax.set(yticks=[0, *10.0 ** np.linspace(0, powers, 3).round()[1:]])
            ax.minorticks_off()
        elif not outside.any():
            ax.set_yticks([0])
        ax.set_ylabel("distance")
    axes[-1].set_xlabel("evaluation")
    legend_below(*axes)


def trespass(side: float, tried: Mapping[str, Array]) -> None:
    """The points that each optimiser tried in and around a square box.

    The view stops at about nine times the side, and the title counts any points beyond it.
    """
    axes = panels(len(tried), height=3.6)
    for ax, (title, points) in zip(axes, tried.items(), strict=True):
        outside = np.any((points < 0) | (points > side), axis=1)
        ax.add_patch(Rectangle((0, 0), side, side, fc="#EEEEEE", ec=INK, label="the box"))
        ax.plot(*points[~outside].T, "o", color=BLUE, ms=2.5, mew=0, label="inside")
        ax.plot(*points[outside].T, "x", color=RED, ms=3, label="outside")
        view = 1.1 * np.clip([points.min() - side / 10, points.max()], -8 * side, 8 * side)
        if cropped := np.any((points < view[0]) | (points > view[1]), axis=1).sum():
            title += f"\n{cropped:,} of {len(points):,} are out of view"
        ax.set(title=title, xlabel="$x_1$", ylabel="$x_2$", xlim=view, ylim=view, aspect="equal")
        ax.locator_params(nbins=4)
    legend_below(*axes)


def steps(clouds: Mapping[str, Array]) -> None:
    """Steps away from the best point, for several optimisers."""
    axes = panels(len(clouds), height=3.4)
    for ax, (name, cloud) in zip(axes, clouds.items(), strict=True):
        reach = 1.1 * np.abs(cloud).max()
        ax.axhline(0, color=GREY, lw=0.6)
        ax.axvline(0, color=GREY, lw=0.6)
        ax.plot(*cloud.T, "o", color=COLOURS["walk"], ms=2.5, mew=0, alpha=0.6)
        star(ax, (0, 0))
        ax.set(title=name, xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
        ax.set(xlabel="step in $x_1$", ylabel="step in $x_2$")
        ax.locator_params(nbins=3)
