"""Markers for chapter 12."""

import math
from typing import Any

import numpy as np

from batlib._run.result import State
from batlib.exercises._marking import (
    Hint,
    call,
    exercise,
    filled_in,
    near,
    numbers,
    require,
    run,
)


@exercise("write-a-constraint")
def _write_a_constraint(windable: Any) -> None:
    def excess(wire: float, ratio: float) -> float:
        answer = call(windable, np.array([wire, wire * ratio, 10]))
        values = numbers(answer)  # `minimize` takes a vector too
        require(values.size, "Return a number that is at most 0 when the limits are met.")
        require(np.asarray(answer).dtype != bool, "Return a number, not true or false.")
        return float(values.max())

    for wire in 0.05, 0.125:
        ratios = np.array([3, 3.9, 4.1, 5, 5.6, 5.9, 6.1, 7, 18])
        values = np.array([excess(wire, ratio) for ratio in ratios])
        met, allowed = values <= 0, (ratios > 4) & (ratios < 6)
        case = f"With a wire of {wire},"
        require(any(met == allowed), "It is inside out: met means at most 0.")
        require(not met.all(), f"{case} every design meets it, even at a ratio of 3 or 18.")
        require(met.any(), f"{case} no design meets it, even at a ratio of 5. The wire is x[0].")
        for ratio, passed, should in zip(ratios, met, allowed, strict=True):
            verb = "allows" if passed else "forbids"
            require(passed == should, f"{case} it {verb} a ratio of {ratio:g}.")
        require(
            values[0] > values[1] and values[-1] > values[-2],
            "A worse design should give a larger number, to guide the search.",
        )


@exercise("tin-can")
def _tin_can(answer: Any) -> None:
    can = numbers(answer, (2,))
    best = (500 / math.pi) ** (1 / 3) * np.array([1, 2])
    if near(can, best, 0.01):
        return
    for slip, hint in [
        (best[::-1], "Give the radius first, and then the height."),
        (best * [2, 1], "That is the diameter. Give the radius."),
        (best / 100, "Give the lengths in centimetres."),
        ([(1000 / math.pi) ** (1 / 3)] * 2, "That is the best can without a lid. Ours is closed."),
    ]:
        require(not near(can, slip, 0.01), hint)
    radius, height = can.tolist()
    require(radius > 0 and height > 0, "Both lengths must be positive. Check your bounds.")
    volume = math.pi * radius * radius * height
    require(abs(volume - 1000) < 20, f"That can holds {volume:.4g} cubic centimetres, not a litre.")
    raise Hint(
        "That holds about a litre, but is not the best can. Check the area, and that the run has "
        "settled."
    )


def _stopping_time(callback: Any, values: list[float]) -> int | None:
    """The iteration after which the callback stops a run that has these best values."""
    require(callable(callback), "Return a function, which takes the state.")
    for nit, fun in enumerate(values, start=1):
        x = np.array([math.sqrt(fun), 0.0])
        state = State(x, fun, 0.0, nit, 10 * (nit + 1), np.tile(x, (10, 1)), 0.97**nit, 0.0)
        try:
            stop = run(callback, state)
        except StopIteration:
            return nit
        if stop is not None:
            require(not callable(stop), "The callback should return True or False.")
            if isinstance(stop, str):  # a reason for stopping
                stop = bool(stop)
            if numbers(filled_in(stop), ()):
                return nit
    return None


@exercise("patience")
def _patience(patience: Any) -> None:
    values = [9.0, 8.0, 8.0, 8.0, 7.0, 7.0, 7.0, 7.0, 7.0, 7.0]
    stop = _stopping_time(call(patience, 3), values)
    require(stop, "It never stopped. Does it keep its notes, and count an equal value as no gain?")
    case = (
        f"With a limit of 3 and the best values 9, 8, 8, 8, 7, 7, ... it stops at iteration {stop}"
    )
    require(stop != 1, f"{case}. Returning True means stop.")
    require(stop != 6, f"{case}. A gain starts the count again.")
    require(stop != 9, f"{case}, which is one failure more than the limit.")
    require(stop == 8, f"{case}. Count the iterations in a row with no gain.")
    require(
        _stopping_time(call(patience, 3), [20.0, 19.0, 19.0, 19.0, 19.0, 19.0]) == 5,
        "It works once, but not on a second run. Each callback should start afresh.",
    )
    require(_stopping_time(call(patience, 2), values) == 4, "It works for a limit of 3, but not 2.")
