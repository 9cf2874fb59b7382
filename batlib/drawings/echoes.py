"""Illustrations for chapter 1."""

from __future__ import annotations

import math
from collections.abc import Mapping

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import MaxNLocator

from batlib._types import Array
from batlib.drawings.portraits import _map_and_slice
from batlib.functions import Benchmark
from batlib.plots import COLOURS, landscape, legend_below, panels
from batlib.plots._maps import heights
from batlib.plots._style import GREY, INK, TERRAIN, WIDTH, line_style, star


def hunt(times: Array, distances: Array, levels: Array) -> None:
    """A bat's approach: its distance from the prey, and a bar for each call."""
    above, below = panels(rows=2, height=3.9, sharex=True)
    above.plot(times, distances, color=INK)
    above.set(ylabel="distance to\nthe moth (m)", ylim=(0, None))
    floor = levels.min() - 10
    below.vlines(times, floor, levels, color=COLOURS["loudness"], lw=1.3)
    below.set(xlabel="time (s)", ylabel="loudness of\neach call (dB)", ylim=(floor, None))


def relief_and_map(fun: Benchmark) -> None:
    """A function of two variables as a surface, and the same seen from above."""
    figure = plt.figure(figsize=(WIDTH, 3.3), layout="constrained")
    x, y, z = heights(fun, None, 41)
    relief = figure.add_subplot(1, 2, 1, projection="3d")
    relief.plot_surface(*np.meshgrid(x, y), z, cmap=TERRAIN, ec=GREY, lw=0.2, rcount=20, ccount=20)
    relief.set(xlabel="$x_1$", ylabel="$x_2$", zlabel="$f$", title="as a surface")
    relief.set_box_aspect((1, 1, 0.7), zoom=0.85)
    landscape(fun, ax=figure.add_subplot(1, 2, 2), title="as a map")


def gallery(functions: Mapping[str, Benchmark]) -> None:
    """A map of each function, above a slice through its optimum, at most three abreast."""
    columns = min(len(functions), 3)
    bands = math.ceil(len(functions) / columns)
    axes = panels(columns, 2 * bands, height=3.9 * bands, height_ratios=[1.8, 1] * bands)
    axes = axes.reshape(-1, columns)
    maps, slices = axes[::2].ravel(), axes[1::2].ravel()
    for (title, fun), above, below in zip(functions.items(), maps, slices, strict=False):
        _map_and_slice(fun, title, above, below)
        for axis in above.xaxis, above.yaxis, below.xaxis:
            axis.set_major_locator(MaxNLocator(2, steps=[1, 2, 5, 6, 10]))
        above.set(xlabel="", ylabel="")
    for above, below in zip(maps[::columns], slices[::columns], strict=True):
        above.set_ylabel("$x_2$")
        below.set_ylabel("$f$ on the line")
    for unused in *maps[len(functions) :], *slices[len(functions) :]:
        unused.set_axis_off()


def probes(fun: Benchmark, points: Array) -> None:
    """Random points on the map, beside the only thing that a search sees of them."""
    seen, truth = panels(2, height=3.7, sharex=True, sharey=True)
    landscape(fun, ax=truth, title="what is there")
    seen.set(title="what the search knows", xlabel="$x_1$", ylabel="$x_2$")
    seen.set_box_aspect(1)
    seen.spines[:].set_visible(True)
    for ax in seen, truth:
        ax.plot(*points.T, "o", color=INK, ms=3.5)
        star(ax, points[np.argmin(fun(points))])
    for point in points:
        crowded = np.any((np.abs(points - point - [0, 0.6]) < 0.5).all(axis=1))
        inwards = -13 if crowded or point[1] > 0.75 * fun.high else 13
        seen.annotate(
            f"{fun(point):.0f}", point, (0, inwards), textcoords="offset points",
            size=11, ha="center", va="center", zorder=8,
        )  # fmt: skip
    truth.label_outer()
    legend_below(truth)


def law_and_runs(evaluations: Array, laws: Mapping[int, Array], runs: Mapping[int, Array]) -> None:
    """The predicted and the measured median of random search, for each number of variables."""
    ax = panels()
    for k, dim in enumerate(laws):
        colour = line_style(k)["color"]
        ax.plot(evaluations, laws[dim], color=colour, lw=1.3)
        ax.plot(evaluations, runs[dim], "o", color=colour, ms=4.5)
        ax.text(evaluations[-1] * 1.25, laws[dim][-1], f"$D={dim}$", color=colour, va="center")
    ax.plot([], [], color=INK, lw=1.3, label="formula")
    ax.plot([], [], "o", color=INK, ms=4.5, label="median of the runs")
    ax.set(xscale="log", yscale="log", xlabel="evaluations $N$", ylabel="best value")
    ax.legend(loc="lower left")
