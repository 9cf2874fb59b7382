"""Moves points on to the equality constraints, as clipping moves them into the box.

A random point never meets an equality, so comparing points would not be enough. Newton's method
takes the equalities to be flat, makes the shortest step that would then meet them, and repeats.
"""

from collections.abc import Callable

import numpy as np

from batlib._run.constraints import TOLERANCE
from batlib._types import Array

Residuals = Callable[[Array], Array]  # for each row, the amounts by which the equalities are out

_MOST_STEPS = 10
_NEAR_ENOUGH = TOLERANCE / 100
_DAMPING = 1e-14
_COORDINATES_AT_ONCE = 1_000_000


def project(points: Array, residuals: Residuals, low: Array, high: Array, free: Array) -> Array:
    """Each row, moved within the box and in its `free` variables only. It may fail to arrive."""
    points, rows = points.copy(), np.arange(len(points))
    for _ in range(_MOST_STEPS):
        out = residuals(points[rows])
        unmet = np.isfinite(out).all(axis=1) & (np.abs(out) > _NEAR_ENOUGH).any(axis=1)
        rows, out = rows[unmet], out[unmet]
        if not len(rows):
            break
        slopes = _slopes(points[rows], out, residuals, low, high, free)
        points[rows] = _step(points[rows], out, slopes, low, high)
    return points


def _slopes(
    x: Array, out: Array, residuals: Residuals, low: Array, high: Array, free: Array
) -> Array:
    """By point, equality and variable: how the residual changes, found by a small nudge."""
    slopes = np.zeros((*out.shape, x.shape[1]))
    size = np.minimum(1e-7 * np.maximum(np.abs(x), np.minimum(high - low, 1)), (high - low) / 2)
    nudged = np.where(x + size <= high, x + size, np.maximum(x - size, low))
    variables = np.flatnonzero(free)
    at_once = max(1, _COORDINATES_AT_ONCE // x.size)
    for group in np.split(variables, range(at_once, len(variables), at_once)):
        beside = np.repeat(x[:, None], len(group), axis=1)  # a copy of each point for each variable
        beside[:, range(len(group)), group] = nudged[:, group]
        found = residuals(beside.reshape(-1, x.shape[1])).reshape(len(x), len(group), -1)
        with np.errstate(all="ignore"):
            slopes[:, :, group] = (found.swapaxes(1, 2) - out[..., None]) / (nudged - x)[
                :, None, group
            ]
    return np.where(np.isfinite(slopes), slopes, 0)


def _step(x: Array, out: Array, slopes: Array, low: Array, high: Array) -> Array:
    """The shortest step, in widths of the box. A variable that meets a wall stays there."""
    scaled = slopes * (high - low)
    unit = np.abs(scaled).max(axis=2)  # dividing by this, no equality drowns another
    unit[unit == 0] = 1
    J = scaled / unit[..., None]
    with np.errstate(all="ignore"):
        # The damping keeps the system solvable when equalities repeat or contradict each other.
        weights = np.linalg.solve(
            J @ J.swapaxes(1, 2) + _DAMPING * x.shape[1] * np.eye(out.shape[1]),
            (out / unit)[..., None],
        )
        aim = x - np.nan_to_num((J * weights).sum(axis=1)) * (high - low)
    moved = aim.clip(low, high)
    stopped = moved != aim
    if (again := stopped.any(axis=1)).any():  # the other variables make up for the stopped ones
        held = np.where(stopped, moved, x)
        left = out + (slopes * (held - x)[:, None]).sum(axis=2)
        moved[again] = _step(
            held[again], left[again], (slopes * ~stopped[:, None])[again], low, high
        )
    return moved
