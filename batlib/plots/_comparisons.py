"""Charts that set many methods side by side."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize

from batlib.plots._style import BLUE, GREY, INK, RED, name_ticks, panels

_BELOW_AND_ABOVE = LinearSegmentedColormap.from_list("ratio", [BLUE, "white", RED])
_MORE = LinearSegmentedColormap.from_list("share", ["white", BLUE])


def rank_intervals(
    ranks: Mapping[str, float], half_width: float, *, ax: Axes | None = None, **settings: Any
) -> Axes:
    """Mean ranks, each with a bar. Give half the critical difference as `half_width`.

    Two methods then differ significantly if their bars do not overlap.
    """
    ax = ax or panels(height=1.0 + 0.28 * len(ranks))
    rows = np.arange(len(ranks))
    ax.errorbar(list(ranks.values()), rows, xerr=half_width, fmt="o", color=BLUE, ms=5, capsize=3)
    name_ticks(ax, "y", ranks)
    ax.grid(axis="x", color=GREY, alpha=0.2)
    ax.set(**{"xlabel": "mean rank", "ylim": (len(ranks) - 0.5, -0.5)} | settings)
    return ax


def heatmap(
    cells: Mapping[Any, Mapping[Any, float]],
    *,
    ratio: float | None = None,
    ax: Axes | None = None,
    **settings: Any,
) -> Axes:
    """A table of numbers, `cells[row][column]`, coloured and written out.

    They are shares from 0 to 1, unless `ratio` is given. Then white is 1, full blue is
    `1 / ratio` and full red is `ratio`.
    """
    ax = ax or panels(height=1.0 + 0.3 * len(cells))
    columns = list(next(iter(cells.values())))
    values = np.array([[row[name] for name in columns] for row in cells.values()], dtype=float)
    scale = Normalize(0, 1) if ratio is None else LogNorm(1 / ratio, ratio, clip=True)
    colours = _MORE if ratio is None else _BELOW_AND_ABOVE
    ax.imshow(values, colours, scale, aspect="auto")
    size = 11 if len(columns) <= 8 else 9
    for (row, column), value in np.ndenumerate(values):
        dark = np.isfinite(value) and np.dot(colours(scale(value))[:3], [0.3, 0.6, 0.1]) < 0.5
        text = f"{value:.2f}" if ratio is None else f"{float(f'{value:.2g}'):g}"
        ax.text(column, row, text, ha="center", va="center", size=size, c="white" if dark else INK)
    name_ticks(ax, "x", columns)
    name_ticks(ax, "y", cells)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    ax.set(**settings)
    return ax


def bars(
    values: Mapping[str, float],
    errors: Mapping[str, float] | None = None,
    *,
    ax: Axes | None = None,
    **settings: Any,
) -> Axes:
    """A bar for each name with its value beside it, and error bars if they are given."""
    ax = ax or panels(height=0.9 + 0.3 * len(values))
    lengths = np.array(list(values.values()))
    spread = None if errors is None else [errors[name] for name in values]
    colours = [BLUE if length >= 0 else RED for length in lengths]
    finite = np.where(np.isfinite(lengths), lengths, 0)  # the others get only their text
    drawn = ax.barh(list(values), finite, xerr=spread, color=colours, error_kw={"lw": 1})
    ax.bar_label(
        drawn,
        [f"{length:.2f}".replace("-", "−") for length in lengths],
        padding=4,
        size=10,
        bbox={"fc": "white", "lw": 0, "pad": 1},
    )
    name_ticks(ax, "y")
    ax.margins(x=0.15)
    ax.set(**{"ylim": (len(values) - 0.4, -0.6)} | settings)
    return ax
