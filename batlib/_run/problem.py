"""The user's problem: the box, the functions and the starting points, checked once."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from batlib._run.answers import not_a_test, one_number, one_per_row
from batlib._types import Array, Objective

_HOW_TO_BOUND = (
    "Write a (low, high) pair per variable, such as [(-5, 5), (-5, 5)] or [(-5, 5)] * 10."
)
_HALF, _LARGEST_INTEGER = 0.499, 1e12  # a bound this far from a whole number rounds to it


class Problem:
    """Calls the objective on a copy of each point, and insists on a number in return."""

    def __init__(
        self,
        fun: Objective,
        bounds: Any,
        *,
        args: Any = (),
        x0: Any = None,
        maximize: bool = False,
        constraints: Any = (),
        integrality: Any = None,
        batched: bool = False,
    ) -> None:
        if not callable(fun):
            raise TypeError(f"fun must be a function of a point; got {reprlib.repr(fun)}.")
        self.fun, self.batched = fun, batched
        self.args = args if isinstance(args, tuple) else (args,)
        self.sign = -1.0 if maximize else 1.0
        self.low, self.high = read_bounds(bounds)
        self.x0 = _read_x0(x0, self.low, self.high)
        self.constraints = _read_constraints(constraints)
        self.integers = _read_integrality(integrality, self.low, self.high)
        if self.integers is not None:
            # Every whole number gets an equal stretch of the box, the two at the ends included.
            self.low = np.where(self.integers, np.ceil(self.low) - _HALF, self.low)
            self.high = np.where(self.integers, np.floor(self.high) + _HALF, self.high)

    def real(self, points: Array) -> Array:
        """A copy of a method's points as the user's functions get them: rounded, where whole."""
        if self.integers is None:
            return points.copy()
        return np.where(self.integers, np.round(points) + 0.0, points)

    def value(self, point: Array) -> float:
        """The objective at one point."""
        if self.batched:
            return float(self.values(point[None])[0])
        answer = self.fun(self.real(point), *self.args)
        return float(answer) if isinstance(answer, float) else one_number(answer, "The objective")

    def values(self, rows: Array) -> Array:
        """A batched objective at every row."""
        return one_per_row(self.fun(self.real(rows), *self.args), len(rows), "The objective")

    def violations(self, rows: Array) -> Array:
        """For each row, the total by which the constraints exceed 0. NaN counts as infinite."""
        total = np.zeros(len(rows))
        for k, g in enumerate(self.constraints):
            who = f"constraints[{k}]"
            if self.batched:
                excess = one_per_row(not_a_test(g(self.real(rows)), who), len(rows), who)
            else:
                excess = np.array(
                    [one_number(not_a_test(g(self.real(row)), who), who) for row in rows]
                )
            total += np.maximum(excess, 0)
        return np.fmin(total, math.inf)


def read_bounds(bounds: Any) -> tuple[Array, Array]:
    """The lower and upper corner of the box."""
    try:
        if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
            bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        pairs = np.array(list(bounds), dtype=float)
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        raise ValueError(f"Cannot read bounds={reprlib.repr(bounds)}. {_HOW_TO_BOUND}")
    for j, (low, high) in enumerate(pairs.tolist()):
        if not math.isfinite(high - low):
            raise ValueError(
                f"bounds[{j}] is ({low:g}, {high:g}), but the search needs a finite box. "
                "Write the widest range in which you expect the answer."
            )
        if low > high:
            raise ValueError(
                f"bounds[{j}] is ({low:g}, {high:g}), with low above high. "
                f"Write ({high:g}, {low:g})."
            )
    if len(pairs) == 2 and np.all(pairs[:, 0] == pairs[:, 1]):
        raise ValueError(
            f"bounds={reprlib.repr(bounds)} is a single point. Is it (lows, highs)? {_HOW_TO_BOUND}"
        )
    return pairs[:, 0].copy(), pairs[:, 1].copy()


def _read_constraints(constraints: Any) -> tuple[Objective, ...]:
    if constraints is None:
        return ()
    functions = tuple(constraints) if isinstance(constraints, Iterable) else (constraints,)
    if not all(map(callable, functions)):
        raise TypeError(
            "constraints must be a list of functions g(x), each met where g(x) <= 0; "
            f"got {reprlib.repr(constraints)}."
        )
    return functions


def _read_integrality(integrality: Any, low: Array, high: Array) -> Array | None:
    if integrality is None:
        return None
    flags = np.asarray(integrality)
    if flags.shape not in ((), low.shape) or not np.isin(flags, [0, 1]).all():
        raise ValueError(
            f"integrality must have True or False for each of the {len(low)} variables; "
            f"got {reprlib.repr(integrality)}."
        )
    flags = np.broadcast_to(flags, low.shape).astype(bool)
    for j in np.flatnonzero(flags):
        limits = f"bounds[{j}] is ({low[j]:g}, {high[j]:g})"
        if np.ceil(low[j]) > high[j]:
            raise ValueError(f"{limits}, which holds no whole number. Widen it.")
        if max(-low[j], high[j]) > _LARGEST_INTEGER:
            raise ValueError(f"{limits}, but whole variables must lie within ±1e12.")
    return flags if flags.any() else None


def _read_x0(x0: Any, low: Array, high: Array) -> Array:
    """The given starting points as rows; there may be none."""
    if x0 is None:
        return np.empty((0, len(low)))
    try:
        rows = np.array(x0, dtype=float, ndmin=2)
    except (TypeError, ValueError):
        rows = np.empty(0)
    if rows.ndim != 2 or rows.shape[1] != len(low):
        raise ValueError(
            f"x0 must be a point with {len(low)} numbers, one per pair of bounds, "
            f"or rows of such points; got {reprlib.repr(x0)}."
        )
    for i, j in np.argwhere(~((low <= rows) & (rows <= high)))[:1]:
        raise ValueError(
            f"x0 has {rows[i, j]:g} for variable {j}, outside its bounds "
            f"({low[j]:g}, {high[j]:g}). Move x0 inside, or widen the bounds."
        )
    return rows
