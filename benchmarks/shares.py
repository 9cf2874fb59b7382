"""The table that two benchmarks share: a row to a problem, and means over five seeds."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import Any

import numpy as np

from batlib import Table

SEEDS = range(5)

Runner = Callable[[Any, int], Mapping[str, float]]  # from a problem and a seed, to named outcomes


def shares(problems: Mapping[str, Any], runners: Sequence[Runner]) -> Table:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    rows: dict[str, dict[str, Any]] = {name: {} for name in problems}
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        work = [
            (name, pool.map(partial(run, problem), SEEDS))
            for name, problem in problems.items()
            for run in runners
        ]
        for name, outcomes in work:
            rows[name] |= _means(Table(outcomes))
    rows["all"] = _means(Table(rows.values()))
    return Table(({"problem": name} | row for name, row in rows.items()), digits=2)


def _means(table: Table) -> dict[str, Any]:
    return {name: np.mean(table[name]) for name in table.columns}
