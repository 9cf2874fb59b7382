"""`minimize`: one run of one method."""

from __future__ import annotations

import copy
import secrets
import warnings
from typing import Any

import numpy as np

from batlib._run.budget import Budget
from batlib._run.loop import Callback, Loop, check_memory
from batlib._run.problem import Problem
from batlib._run.result import Result
from batlib._run.search import SingleSearch
from batlib._types import Objective
from batlib._validate import whole
from batlib.draws import Draws, Script
from batlib.methods import Method, _resolve

SEED_BITS = 48  # few enough digits for a spreadsheet to keep them all


def minimize(
    fun: Objective,
    bounds: Any,
    method: str | Method = "bat",
    *,
    args: Any = (),
    x0: Any = None,
    max_evals: float | None = None,
    max_iter: float | None = None,
    target: float | None = None,
    seed: int | np.random.Generator | Script | None = None,
    maximize: bool = False,
    constraints: Any = (),
    integrality: Any = None,
    batched: bool = False,
    callback: Callback | None = None,
    record: bool = False,
) -> Result:
    """Search a box for the point where `fun` is lowest.

    Parameters
    ----------
    fun
        The objective: `fun(x, *args)` returns a number. It is never called outside the bounds,
        and gets a copy of the point. NaN counts as worse than every number.
    bounds
        A `(low, high)` pair per variable, or an object with `lb` and `ub`.
    method
        A key of `batlib.METHODS`, or a configured method such as `batlib.Bat(n_bats=5)`.
    args
        Further arguments for `fun`.
    x0
        A starting point for the first bat, or rows of points for the first few.
    max_evals
        The most evaluations, the starting points included. With no limit given, it is 10,000.
    max_iter
        The most iterations after the start. The run ends at whichever limit comes first.
    target
        Stop as soon as a value is at least this good.
    seed
        A whole number makes the run repeatable. A `Script` fixes the draws themselves.
    maximize
        Look for the highest value instead.
    constraints
        Functions `g(x)`, each met where `g(x) <= 0`. A feasible point beats an infeasible one, and
        of two infeasible points the one with the smaller total violation wins.
    integrality
        True for each variable that must be a whole number.
    batched
        True if `fun`, and each constraint, takes points as rows, shape `(m, D)`, and returns `m`
        values.
    callback
        `callback(state)` gets a `State` after each iteration, and stops the run by returning true.
    record
        Keep every move in `result.recording`.

    Returns
    -------
    Result
        Also after Ctrl-C, which ends the run with a warning and the best point so far.

    Examples
    --------
    >>> result = minimize(lambda x: sum((x - 1) ** 2), [(-5, 5)] * 3, max_iter=500, seed=1)
    >>> result.x.round(6), result.nfev
    (array([1., 1., 1.]), 5010)
    """
    problem = Problem(
        fun,
        bounds,
        args=args,
        x0=x0,
        maximize=maximize,
        constraints=constraints,
        integrality=integrality,
        batched=batched,
    )
    budget = Budget.read(max_evals, max_iter, target)
    method = _resolve(method)
    check_callback(callback)
    check_memory(method, budget, len(problem.low), recordings=bool(record))
    run_seed = None if isinstance(seed, Script) else read_seed(seed)
    draws: Any = copy.deepcopy(seed) if run_seed is None else Draws(run_seed)
    loop = Loop(method, SingleSearch(problem, budget, draws), record)
    loop.run(callback, on_progress=None)
    if loop.interrupted:
        warnings.warn("Interrupted: returning the best point so far.", stacklevel=2)
    return loop.results([run_seed])[0]


def read_seed(seed: Any) -> int:
    """A whole number that stands for `seed`, so that even an unseeded run can be replayed."""
    if seed is None:
        return secrets.randbits(SEED_BITS)
    if isinstance(seed, np.random.Generator | np.random.SeedSequence):
        return int(np.random.default_rng(seed).integers(2**SEED_BITS))
    return whole("seed", seed, 0)


def check_callback(callback: Any) -> None:
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of the state; got {callback!r}.")
