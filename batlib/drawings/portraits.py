"""Pictures of the test functions, for their appendix."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from batlib.functions import Benchmark
from batlib.plots import landscape, panels
from batlib.plots._style import BLUE


def portrait(views: Mapping[str, Benchmark]) -> None:
    """A row for each view of a function: its map, and a slice through its optimum."""
    axes = panels(2, len(views), height=2.9 * len(views), width_ratios=[1, 1.35]).reshape(-1, 2)
    for (title, fun), (left, right) in zip(views.items(), axes, strict=True):
        _map_and_slice(fun, title, left, right)
        right.set(title="along the dashed line", ylabel="$f$")
        if right.get_ylim()[1] > 1e7:
            right.yaxis.set_major_formatter(lambda value, _: f"{value / 1e6:g}")
            right.set_ylabel("$f$, in millions")


def _map_and_slice(fun: Benchmark, title: str, on_map: Axes, on_slice: Axes) -> None:
    landscape(fun, ax=on_map, title=title)
    x = np.linspace(fun.low, fun.high, 4001)  # enough for Griewank's 200 ripples
    level = fun.optimum(2)[1]
    on_map.axhline(level, color=BLUE, lw=1, ls="--")
    on_slice.plot(x, fun(np.column_stack([x, np.full_like(x, level)])), color=BLUE, lw=1.3)
    on_slice.set(xlabel="$x_1$", xlim=(fun.low, fun.high))
