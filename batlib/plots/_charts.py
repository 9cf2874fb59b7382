"""Charts of how runs went, and of how they ended."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter
from numpy.typing import ArrayLike

from batlib._experiment.runs import Runs
from batlib._run.result import Result
from batlib._types import Array
from batlib._validate import one_of
from batlib.plots._maps import recording_of
from batlib.plots._style import (
    BLUE,
    COLOURS,
    INK,
    METHOD_LINES,
    legend_below,
    legend_inside,
    line_style,
    line_styles,
    name_line,
    name_ticks,
    panels,
)

_REMARK: dict[str, Any] = {"size": 9, "style": "italic", "parse_math": False, "gid": "remark"}


def curves(
    x: ArrayLike, lines: Mapping[str, ArrayLike], *, ax: Axes | None = None, **settings: Any
) -> Axes:
    """Named lines over one axis. `settings`, such as `xlabel` or `yscale`, go to the axes."""
    ax = ax or panels()
    for (name, y), style in zip(lines.items(), line_styles(lines), strict=True):
        for line in ax.plot(x, y, **style):
            name_line(line, name)
    ax.set(**settings)
    if len(lines) > 1:
        legend_inside(ax)
    return ax


def scatter(
    x: ArrayLike, series: Mapping[str, ArrayLike], *, ax: Axes | None = None, **settings: Any
) -> Axes:
    """Named sets of points over one axis, each with its own marker."""
    ax = ax or panels()
    styles = line_styles(series)
    for k, (name, y) in enumerate(series.items()):
        for line in ax.plot(x, y, "o^sDv"[k % 5], color=styles[k]["color"], alpha=0.8):
            name_line(line, name)
    ax.set(**settings)
    if len(series) > 1:
        legend_inside(ax)
    return ax


def convergence(
    experiments: Mapping[str, Result | Runs] | Result | Runs,
    *,
    by: str = "evaluations",
    ax: Axes | None = None,
    **settings: Any,
) -> Axes:
    """The best value so far, `by` "evaluations" or "iteration".

    For several runs the line is their median, and the band holds the middle 80% of them.
    """
    one_of("by", by, ["evaluations", "iteration"])
    ax = ax or panels()
    named = experiments if isinstance(experiments, Mapping) else {"": experiments}
    everything, missing = [np.empty(0)], []
    for (name, each), style in zip(named.items(), line_styles(named), strict=True):
        runs = Runs([each] if isinstance(each, Result) else each)
        if not runs:
            missing.append((name, runs))
            continue
        if by == "iteration":
            y = runs.history
            x = np.arange(y.shape[1])
        else:
            x = np.unique(np.concatenate([result.history_nfev for result in runs]))
            y = runs.best_after(x)
        low, middle, high = _band(y)
        name_line(ax.plot(x, middle, **style)[0], name)
        if not np.isfinite(middle).any():
            missing.append((name, runs))
        if len(runs) > 1:
            ax.fill_between(x, low, high, color=style["color"], alpha=0.16, lw=0)
        everything.append(y.ravel())
    _say_missing(ax, missing)
    scale = _scale(np.concatenate(everything))
    ax.set(**{"xlabel": by, "ylabel": "best value so far", "yscale": scale} | settings)
    if any(name != "" for name in named):
        legend_below(ax)
    return ax


def boxes(
    samples: Mapping[str, Runs | ArrayLike],
    *,
    published: Mapping[str, float] | None = None,
    ax: Axes | None = None,
    **settings: Any,
) -> Axes:
    """A row for each experiment: a dot per run, and a box around the middle half of them.

    The bar in the box is the median. `published` puts a diamond in the rows that it names.
    On a logarithmic axis, runs that ended at exactly 0 are counted at the left edge.
    """
    ax = ax or panels(height=1.1 + 0.42 * len(samples) + 0.3 * bool(published))
    values = [_final_values(each) for each in samples.values()]
    scale = settings.pop("xscale", _scale(np.concatenate(values)))
    edge = ax.get_yaxis_transform()
    for row, (name, v) in enumerate(zip(samples, values, strict=True)):
        height = row + 0.5 * (np.arange(len(v)) * 0.618034 % 1 - 0.5)  # an even scatter
        colour, _ = METHOD_LINES.get(str(name), (BLUE, ()))
        ax.plot(v, height, "o", color=colour, ms=3.5, mew=0, alpha=0.55)
        if len(v):
            low, middle, high = np.quantile(v, [0.25, 0.5, 0.75])
            ax.plot(
                [low, high, high, low, low], row + 0.3 * np.array([-1, -1, 1, 1, -1]), INK, lw=0.8
            )
            ax.plot([middle, middle], [row - 0.3, row + 0.3], color=INK, lw=2)
        else:
            ax.text(0.02, row, _why_missing(samples[name]), transform=edge, va="center", **_REMARK)
        if scale == "log" and (zeros := np.count_nonzero(v == 0)):
            ax.text(0.005, row - 0.3, f"◂ {zeros} at 0", transform=edge, size=9, va="bottom")
        if published and name in published:
            style: Any = {"mfc": COLOURS["flight"], "mec": "white", "ms": 8, "zorder": 5}
            ax.plot(published[name], row, "D", label="published", **style)
    name_ticks(ax, "y", samples)
    ax.set(
        **{"xscale": scale, "xlabel": "final value", "ylim": (len(samples) - 0.4, -0.6)} | settings
    )
    _thin_log_ticks(ax)
    if published:
        legend_below(ax)
    return ax


def histogram(
    sample: Runs | ArrayLike,
    *,
    marks: Mapping[str, float] | None = None,
    ax: Axes | None = None,
    **settings: Any,
) -> Axes:
    """How the final values of many runs are distributed, with named values marked by lines."""
    ax = ax or panels(height=3.0)
    values, marks = _final_values(sample), marks or {}
    everything = _final_values(np.append(values, list(marks.values())))
    low, high = (everything.min(), everything.max()) if len(everything) else (0, 0)
    scale = settings.pop("xscale", "log" if low > 0 else "linear")
    space = np.geomspace if scale == "log" else np.linspace
    if len(values):
        bins = list(space(low, high, 31)) if low < high else 1
        ax.hist(values, bins, color=BLUE, ec="white", alpha=0.8)
    else:
        _say_missing(ax, [("", sample)])
    for k, (name, value) in enumerate(marks.items()):
        style = line_style(k) if k else {"color": INK}
        name_line(ax.axvline(value, **style), name)
    ax.set(**{"xscale": scale, "xlabel": "final value", "ylabel": "runs"} | settings)
    _thin_log_ticks(ax)
    if marks:
        legend_inside(ax)
    return ax


def sensitivity(
    experiments: Mapping[float, Runs], *, ax: Axes | None = None, label: str = "", **settings: Any
) -> Axes:
    """The final value against a parameter: the median, and a band with the middle 80% of runs.

    On a logarithmic axis, 0 is drawn a little below the smallest other value.
    """
    ax = ax or panels()
    x = list(experiments)
    # An infeasible value is no answer. Such a run's history ends at the worst infinity.
    ends = [
        [r.history[-1] if r.violation else r.fun for r in runs] for runs in experiments.values()
    ]
    bands = np.array([_band(np.array(values or [np.nan])) for values in ends])
    gaps = [at for at, median in zip(x, bands[:, 1], strict=True) if not np.isfinite(median)]
    _say_missing(ax, [(f"{label} at {at}".strip(), experiments[at]) for at in gaps])
    if _scale(bands) == "log":
        bands = np.maximum(bands, bands[bands > 0].min() / 10)
    style = line_styles([*(line.get_label() for line in ax.lines), label])[-1]
    name_line(ax.plot(x, bands[:, 1], marker="o", ms=4, **style)[0], label)
    ax.fill_between(x, bands[:, 0], bands[:, 2], color=style["color"], alpha=0.16, lw=0)
    ax.set(**{"ylabel": "final value", "yscale": _scale(bands)} | settings)
    if label:
        legend_below(ax)
    return ax


def schedules(result: Result, *, ax: Axes | None = None, **settings: Any) -> Axes:
    """The swarm's mean loudness and pulse rate in each iteration of a recorded run."""
    log = recording_of(result)
    ax = ax or panels(height=3.0)
    moves = np.bincount(log.iteration)
    for name, values, dash in ("loudness", log.loudness, "-"), ("pulse rate", log.pulse_rate, "--"):
        mean = np.bincount(log.iteration, values)[1:] / np.maximum(moves[1:], 1)
        ax.plot(np.arange(1, len(moves)), mean, dash, color=COLOURS[name], label=name)
    ax.set(**{"xlabel": "iteration", "ylabel": "mean over the bats"} | settings)
    legend_below(ax)
    return ax


def _band(values: Array) -> Array:
    """The 10%, 50% and 90% points of each column, in which some values may be infinite."""
    levels = [0.1, 0.5, 0.9]
    below = np.quantile(values, levels, axis=0, method="lower")
    above = np.quantile(values, levels, axis=0, method="higher")
    with np.errstate(invalid="ignore"):
        return np.where(below == above, below, np.quantile(values, levels, axis=0))


def _why_missing(sample: Runs | ArrayLike) -> str:
    if isinstance(sample, Runs):
        if not sample:
            return "no run finished"
        if infeasible := len(sample) - len(sample._feasible_values()):
            return f"{infeasible} of {len(sample)} runs never became feasible"
    return "no finite value to draw"


def _say_missing(ax: Axes, missing: Sequence[tuple[Any, Runs | ArrayLike]]) -> None:
    """Write on the axes why each of these named samples has no mark, under any earlier remarks."""
    for name, sample in missing:
        text = f"{name}: " * (name != "") + _why_missing(sample)
        drop = 4 + 13 * sum(each.get_gid() == "remark" for each in ax.texts)
        place: Any = {"xycoords": "axes fraction", "textcoords": "offset points"}
        ax.annotate(text, (1, 1), (-4, -drop), ha="right", va="top", **place, **_REMARK)


def _thin_log_ticks(ax: Axes) -> None:
    """Label a short logarithmic x axis at 1, 2 and 5; matplotlib's own labels collide."""
    low, high = ax.get_xlim()
    if ax.get_xscale() == "log" and high / low < 100:
        ax.xaxis.set_minor_formatter(NullFormatter())
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        ax.xaxis.set_major_formatter("{x:g}")


def _final_values(sample: Runs | ArrayLike) -> Array:
    values = np.ravel(sample._feasible_values() if isinstance(sample, Runs) else sample).astype(
        float
    )
    return values[np.isfinite(values)]


def _scale(values: Array) -> str:
    """Logarithmic, unless some values are negative or none is positive."""
    values = values[np.isfinite(values)]
    return "log" if not (values < 0).any() and (values > 0).any() else "linear"
