"""One bat's flight: a single step as vectors, and many as an orbit."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from batlib import equations as eq
from batlib._types import Array
from batlib.drawings.playable._shared import Controls, vector_text
from batlib.player import Player
from batlib.player._scene import Axis, Marks, Panel, View


def flight(x: Array, v: Array, best: Array) -> Player:
    """One bat's flight as vectors, for every beta and both signs."""

    def view(beta: float, sign: str) -> View:
        f = eq.frequency(beta)
        new_v = eq.velocity(v, x, best, f if sign == "as printed" else -f)
        landing = eq.position(x, new_v)
        marks = [
            Marks("dashes", [best, x], "grey", "offset from the best"),
            Marks("arrow", [x, x + v], "ink", "old velocity"),
            Marks("arrow", [x + v, landing], "blue", "change"),
            Marks("arrow", [x, landing], "red", "new velocity"),
            Marks("square", x, "ink", "bat"),
            Marks("star", best, "yellow", "best"),
        ]
        text = (
            f"The frequency is {f:g} and the new velocity is {vector_text(new_v)}. The bat lands "
            f"{np.hypot(*landing - best):.2f} from the best point; "
            f"it started {np.hypot(*x - best):.2f} away."
        )
        panel = Panel(Axis("x₁", -3.6, 7.4), Axis("x₂", -2.5, 8.5), marks, square=True)
        return View([panel], [text])

    description = (
        "A bat's old velocity, the change made by equation 4.3 and their sum, as arrows. "
        "The change grows with beta, and points away from the best unless the sign is reversed."
    )
    controls: Controls = {"β": [k / 10 for k in range(11)], "sign": ["as printed", "reversed"]}
    return Player(description, view, controls, start=(0.4, "as printed"))


def phase_portrait(
    orbit: Callable[[float], Array], frequencies: Sequence[float], growth: Callable[[float], float]
) -> Player:
    """One bat's offset and velocity, step by step, for each frequency."""

    def view(f: float) -> View:
        path = orbit(f)
        t = np.arange(len(path))
        offsets = np.column_stack([t, path[:, 0]])
        plane, line = (
            [
                Marks("line", points, "red", frames=t, stay=True),
                Marks("triangle", points, "red", "the bat", t),
            ]
            for points in (path, offsets)
        )
        plane.append(Marks("star", [0, 0], "yellow", "at rest on the best point"))
        y = Axis("offset y", -6, 6)
        panels = [
            Panel(y, Axis("velocity v", -6, 6), plane, square=True),
            Panel(Axis("step", 0, t[-1]), y, line),
        ]
        factor = f"The larger eigenvalue has size {growth(f):.2f}."
        if f in (-4, 0):
            factor = "The eigenvalues are equal and of size 1, so the bat can drift."
        return View(
            panels,
            [f"Step {k}: (y, v) = {vector_text(state)}. {factor}" for k, state in enumerate(path)],
        )

    description = (
        "The phase portrait of a flight beside its offset over time, for a choice of frequency. "
        "At minus 0.4 the bat circles the best point for ever, and its offset is a steady wave."
    )
    return Player(
        description, view, {"frequency": frequencies}, start=(-0.4,), frame=20, time="step"
    )
