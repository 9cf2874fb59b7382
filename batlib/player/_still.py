"""One frame of a view as a picture, for print and for wherever scripts do not run."""

from __future__ import annotations

import io
import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from batlib.player._scene import Marks, Panel, View
from batlib.plots import _style as style

COLOURS = {
    "ink": style.INK,
    "grey": style.GREY,
    "blue": style.BLUE,
    "red": style.RED,
    "green": style.GREEN,
    "purple": style.PURPLE,
    "yellow": style.YELLOW,
}
_MARKERS = {
    "dot": ("o", 6),
    "speck": ("o", 2),
    "triangle": ("^", 7),
    "square": ("s", 5),
    "star": ("*", 14),
    "cross": ("+", 10),
}


def still(view: View, frame: int, caption: str) -> bytes:
    with mpl.rc_context({"text.parse_math": False, "font.size": 10, "legend.fontsize": 9}):
        figure = Figure((style.WIDTH, 4.4), layout="constrained")
        squares = [panel for panel in view.panels if panel.square]
        charts = [panel for panel in view.panels if not panel.square]
        grid = figure.add_gridspec(max(len(charts), 1), len(squares) + bool(charts))
        places = [grid[:, k] for k in range(len(squares))] + [
            grid[k, -1] for k in range(len(charts))
        ]
        for panel, place in zip(squares + charts, places, strict=True):
            _panel(figure.add_subplot(place), panel, frame)
        style.legend_below(*figure.axes, columns=4)
        figure.suptitle(textwrap.fill(caption, 88), size=9.5)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=style.SHARP, metadata={"Software": None})
    return picture.getvalue()


def _panel(ax: Axes, panel: Panel, frame: int) -> None:
    if panel.terrain is not None:
        shading: Any = {"cmap": style.TERRAIN.reversed(), "vmin": 0, "vmax": 1}
        ax.imshow(panel.terrain, origin="lower", extent=(0, 1, 0, 1), aspect="auto", **shading)
    for marks in panel.marks:
        _marks(ax, marks, panel.shares(marks), marks.shown(frame))
    for axis, ours in (ax.xaxis, panel.x), (ax.yaxis, panel.y):
        ticks = ours.ticks()
        axis.set_ticks([place for place, _ in ticks], [text for _, text in ticks])
    ax.set(xlim=(0, 1), ylim=(0, 1), xlabel=panel.x.label, ylabel=panel.y.label, title=panel.title)
    if panel.square:
        ax.set_box_aspect(1)


def _marks(ax: Axes, marks: Marks, rows: Any, shown: Any) -> None:
    colour, label, rows = COLOURS[marks.colour], marks.label or None, rows[shown]
    if marks.shape == "text":
        for point, text in zip(rows, np.array(marks.texts)[shown], strict=True):
            ax.annotate(text, point, (5, -12), textcoords="offset points", color=colour)
    elif marks.shape in ("arrow", "link"):
        ax.plot([], [], color=colour, label=label)
        for row in rows:
            if marks.shape == "arrow":
                style.arrow(ax, row[:2], row[2:], colour, clip_box=ax.bbox)
                ax.texts[-1].set_in_layout(False)  # or room is made for one far outside the panel
            else:
                ax.plot(row[0::2], row[1::2], color=colour, lw=0.6, alpha=0.6)
    elif marks.method_line:
        ax.plot(*rows.T, lw=1.5, label=label, **style.line_styles([label])[0])
    elif marks.shape in ("line", "dashes"):
        ax.plot(*rows.T, "-" if marks.shape == "line" else "--", color=colour, lw=1.3, label=label)
    else:
        marker, size = _MARKERS[marks.shape]
        edge, face = (
            style.INK if marks.shape == "star" else colour,
            "none" if marks.hollow else colour,
        )
        faint = 0.4 if marks.shape == "speck" else 1
        ax.plot(*rows.T, marker, ms=size, mec=edge, mfc=face, label=label, alpha=faint)
