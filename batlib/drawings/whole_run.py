"""Illustrations for chapter 4."""

from __future__ import annotations

import numpy as np

from batlib._types import Array
from batlib.plots import COLOURS, panels
from batlib.plots._style import BLUE, GREY, INK, arrow


def flowchart() -> None:
    """One bat's turn, inside the two loops, with the step of the chapter that writes each part."""
    ax = panels(height=5.6)
    ax.set(xlim=(0, 10), ylim=(-1.1, 8.5))
    ax.axis("off")
    steps = [
        (5, 8, "scatter the bats; find the best point", GREY, 1),
        (5, 6.8, "lower $A$ and update $r$", GREY, 5),
        (5, 5.6, "tune (4.2) and accelerate (4.3)", INK, 2),
        (3, 4.1, "fly (4.5)", COLOURS["flight"], 2),
        (7, 4.1, "walk (4.7)", COLOURS["walk"], 3),
        (5, 2.7, "clip the point and evaluate it", INK, 5),
        (5, 1.25, "no worse than the bat's own,\nand accept $>A$? The bat moves", INK, 4),
        (5, -0.45, "no worse than the best?\nIt is the new best", INK, 4),
    ]
    boxes = []
    for x, y, text, colour, step in steps:
        frame = {"boxstyle": "round,pad=0.45", "fc": "white", "ec": colour, "lw": 1.5}
        box = ax.text(x, y, text, ha="center", va="center", bbox=frame, size=13)
        badge = {"boxstyle": "circle,pad=0.2", "fc": INK, "ec": INK}
        ax.annotate(
            str(step), (0, 1), (-12, 3), xycoords=box, textcoords="offset points",
            ha="center", va="center", color="white", weight="bold", size=12, bbox=badge,
        )  # fmt: skip
        boxes.append(box)

    def join(a: int, b: int, tail: tuple[float, float], head: tuple[float, float]) -> None:
        """An arrow between two boxes. Its ends are given as shares of their widths and heights."""
        style = {"arrowstyle": "-|>", "color": GREY, "lw": 1.4, "shrinkA": 7, "shrinkB": 7}
        ax.annotate("", head, tail, xycoords=boxes[b], textcoords=boxes[a], arrowprops=style)

    for a, b in (0, 1), (1, 2), (5, 6), (6, 7):
        join(a, b, (0.5, 0), (0.5, 1))
    for move, share in (3, 0.3), (4, 0.7):
        join(2, move, (share, 0), (0.5, 1))
        join(move, 5, (0.5, 0), (share, 1))
    ax.text(3.2, 4.8, r"switch $\leq r$", ha="right", size=12)
    ax.text(6.8, 4.8, "switch $>r$", size=12)
    for side, top, edge, text in (0.6, 5.6, 2.45, "next bat"), (9.4, 6.8, 6.65, "next iteration"):
        ax.plot([5, side, side], [-0.45, -0.45, top], color=GREY, lw=1.4, zorder=0)
        arrow(ax, (side, top), (edge, top), GREY, lw=1.4)
        beside = side + np.sign(side - 5) * 0.3
        ax.text(beside, 2.7, text, rotation=90, ha="center", va="center", size=13)


def number_line(values: Array, reach: float) -> None:
    """The numbers near 1 that single precision can hold, and how close a run would have to be."""
    ax = panels(height=1.9)
    ax.plot((values - 1) * 1e7, 0 * values, "|", color=BLUE, ms=22, mew=2)
    ax.annotate(
        f"the published run ends within {reach:.0e} of this mark",
        (0, 0.25), (0, 0.75), ha="center", size=13, arrowprops={"arrowstyle": "->"},
    )  # fmt: skip
    ax.set(xlabel="$x - 1$, in units of $10^{-7}$", ylim=(-0.3, 1), yticks=[])
    ax.spines["left"].set_visible(False)
