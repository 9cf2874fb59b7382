"""`repeat`: many independent runs, here or on other processes."""

from __future__ import annotations

import warnings
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np

from batlib._experiment.job import Job
from batlib._experiment.progress import Progress
from batlib._experiment.runs import Runs
from batlib._run.budget import Budget
from batlib._run.loop import Callback, check_memory
from batlib._run.minimize import SEED_BITS, check_callback, read_seed
from batlib._run.problem import Problem
from batlib._run.workers import Workers
from batlib._types import Objective
from batlib._validate import whole
from batlib.methods import Method, _resolve

_TASKS = 4  # lockstep groups made for an executor, so that several workers have something to do


def repeat(
    fun: Objective,
    bounds: Any,
    method: str | Method = "bat",
    *,
    runs: int = 25,
    seed: int | np.random.Generator | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    max_evals: float | None = None,
    max_iter: float | None = None,
    target: float | None = None,
    callback: Callback | None = None,
    record: bool = False,
    **options: Any,
) -> Runs:
    """Run `minimize` several times, each time with a seed of its own.

    It takes all of `minimize`'s options. With `batched=True` the runs advance together, which is
    many times faster, unless a `target`, a `callback` or `record` needs them one at a time.
    However the runs are batched or spread, the results are the same.

    Parameters
    ----------
    runs
        How many runs.
    seed
        Fixes the seeds of all runs. Asking for more runs leaves the first ones as they were.
    executor
        Any `concurrent.futures.Executor`, or a Dask client, to do the runs elsewhere.
    progress
        Show a progress bar if the work takes more than two seconds. Setting the environment
        variable `BATLIB_PROGRESS` to `0` also hides it.

    Returns
    -------
    Runs
        A sequence of results. After Ctrl-C it holds the runs that had finished.

    Examples
    --------
    >>> from batlib import functions, minimize
    >>> f, box = functions.rastrigin, [(-5, 5)] * 2
    >>> results = repeat(f, box, runs=5, seed=1, max_evals=500, batched=True)
    >>> minimize(f, box, seed=results[3].seed, max_evals=500).fun == results[3].fun
    True
    """
    if unknown := options.keys() - Problem.__init__.__kwdefaults__.keys():  # type: ignore[union-attr]
        raise TypeError(f"repeat() got an unexpected keyword argument {min(unknown)!r}")
    budget = Budget.read(max_evals, max_iter, target)
    job = Job(Problem(fun, bounds, **options), _resolve(method), budget, callback, record)
    check_callback(callback)
    runs = whole("runs", runs, 1, 1_000_000)
    check_memory(job.method, budget, len(job.problem.low), recordings=runs if record else 0)

    seeds = np.random.default_rng(read_seed(seed)).integers(2**SEED_BITS, size=runs).tolist()
    size = min(job.most_at_once(), runs if executor is None else -(-runs // _TASKS))
    groups = [seeds[k : k + size] for k in range(0, runs, size)]

    done: dict[int, Runs] = {}
    with Progress(runs, shown=progress) as bar:
        try:
            if executor is None:
                for k, group in enumerate(groups):
                    done[k] = job(group, partial(bar.show, k * size, len(group)))
                    if done[k].unfinished:
                        break
            else:
                Workers(executor, job).run(groups, done, lambda: bar.show(len(done) * size))
        except KeyboardInterrupt:
            pass

    finished = [result for k in sorted(done) for result in done[k]]
    unfinished = [result for k in sorted(done) for result in done[k].unfinished]
    if len(finished) < runs:
        warnings.warn(
            f"Interrupted: {len(finished)} of {runs} runs had finished. "
            "Those under way are in .unfinished, with their best points so far.",
            stacklevel=2,
        )
    return Runs(finished, unfinished)
