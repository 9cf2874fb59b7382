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
    for j in np.flatnonzero(free):
        beside = x.copy()
        beside[:, j] = nudged[:, j]
        change = residuals(beside) - out
        with np.errstate(all="ignore"):
            slopes[:, :, j] = change / (nudged - x)[:, j, None]
    return np.where(np.isfinite(slopes), slopes, 0)


def _step(x: Array, out: Array, slopes: Array, low: Array, high: Array) -> Array:
    """The shortest step, in widths of the box. A variable that meets a wall stays there."""
    reach = np.tile(high - low, (len(x), 1))
    for _ in range(x.shape[1]):
        scaled = slopes * reach[:, None, :]
        unit = np.maximum(np.abs(scaled).max(axis=2), 1e-300)  # so that no equality drowns another
        with np.errstate(all="ignore"):
            step = (np.linalg.pinv(scaled / unit[..., None]) * (out / unit)[:, None, :]).sum(axis=2)
            aim = x - np.nan_to_num(step) * reach
        moved = aim.clip(low, high)
        stopped = moved != aim
        if not stopped.any():
            break
        # The other variables make up for what the stopped ones could not do.
        out = out + (slopes * np.where(stopped, moved - x, 0)[:, None, :]).sum(axis=2)
        x, reach = np.where(stopped, moved, x), np.where(stopped, 0, reach)
    return moved
