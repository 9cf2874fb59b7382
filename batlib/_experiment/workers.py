"""Sending groups of runs to an executor's workers."""

from __future__ import annotations

import pickle
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from batlib._experiment.progress import Progress
from batlib._experiment.runs import Runs

Work = Callable[[list[int]], Runs]


def spread(
    executor: Any, work: Work, groups: list[list[int]], done: dict[int, Runs], bar: Progress
) -> None:
    """Put `work(groups[k])` in `done[k]` as each finishes, so that Ctrl-C loses none of them."""
    if hasattr(executor, "get_executor"):  # a Dask client
        executor = executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor or a Dask client; got {executor!r}."
        )
    if not isinstance(executor, ThreadPoolExecutor):
        work = _Parcel(work)
    futures = {}
    try:
        for k, group in enumerate(groups):
            futures[executor.submit(work, group)] = k
        finished = 0
        for future in as_completed(futures):
            done[futures[future]] = results = future.result()
            finished += len(results)
            bar.show(finished)
    finally:
        for future in futures:
            future.cancel()


class _Parcel:
    """Work packed by cloudpickle, which can send lambdas and functions defined in a notebook."""

    def __init__(self, work: Work) -> None:
        import cloudpickle

        try:
            self._packed = cloudpickle.dumps(work)
        except (pickle.PicklingError, TypeError, AttributeError, RuntimeError) as error:
            raise TypeError(
                f"The objective, or something that it uses, cannot be sent to a worker ({error}). "
                "Create files, locks and connections inside the function, or use a "
                "ThreadPoolExecutor, or leave executor out."
            ) from error

    def __call__(self, seeds: list[int]) -> Runs:
        try:
            work = pickle.loads(self._packed)
        except (ImportError, AttributeError) as error:
            raise ImportError(
                f"A worker could not load the objective ({error}). Install its module on every "
                "worker, or define the function in the notebook or script that calls repeat."
            ) from error
        return work(seeds)
