"""Assignment 3: reproduce part of a published table, and judge its claim."""

import itertools
from typing import Any

import numpy as np
from scipy import stats

import batlib
from batlib.published import fister

from . import course_seed
from .fairplay import close, pair, unaided

LIBRARIES = "batlib", "scipy"
ROWS = [f"PL-{k}" for k in range(1, 9)]


def term(seed: int) -> dict[str, Any]:
    rng = np.random.default_rng([seed, 3])
    rows = [ROWS[rng.integers(0, 3)], ROWS[rng.integers(3, 5)], ROWS[rng.integers(5, 8)]]
    return {"function": rng.choice(["ackley", "rastrigin", "griewank"]).item(), "rows": rows}


def _results(runs: Any, name: str, needed: str) -> list[Any]:
    assert isinstance(runs, dict), "runs should be a dictionary."
    assert name in runs, f"runs has no entry {name!r}."
    results = list(runs[name]) if np.iterable(runs[name]) else [None]
    assert all(hasattr(run, needed) for run in results), (
        f"runs[{name!r}] should be what batlib.repeat returns."
    )
    return results


def experiment(runs: Any, which: int) -> None:
    """The runs are replayed from their own seeds, so any seeds will do."""
    given = term(course_seed())
    name = [*given["rows"], "random"][which]
    results = _results(runs, name, "seed")
    assert len({run.seed for run in results}) == len(results) == 25, (
        f"{name} needs 25 separate runs."
    )
    method: Any = (
        "random"
        if name == "random"
        else batlib.FisterBat(fister.N_BATS[name], f_max=2, reading="uniform")
    )
    f = batlib.functions.FUNCTIONS[given["function"]]
    for run in results[0], results[-1]:
        again = batlib.minimize(f, [(-10, 10)] * 10, method, seed=run.seed, batched=True)
        assert run.nfev == 10_000 and np.isclose(run.fun, again.fun, rtol=1e-9), (
            f"{name} was not run with the stated function, box, budget and settings."
        )


def welch(function: Any) -> None:
    for case in (
        (3.0, 1.0, 10, 4.5, 3.0, 25),
        (170, 39.2, 25, 92.2, 26.3, 25),
        (1, 5, 4, 0, 0.1, 50),
    ):
        t = stats.ttest_ind_from_stats(*case, equal_var=False)
        statistic, freedom = pair(unaided(function, *case, banned=LIBRARIES), "t and nu")
        close(statistic, t.statistic, "t is wrong.", 1e-6)
        close(
            2 * stats.t.sf(abs(statistic), freedom), t.pvalue, "The degrees of freedom are wrong."
        )


def permutation(function: Any) -> None:
    for a, b in ([1, 2, 3, 9], [4, 5, 6, 7, 30]), ([8, 9, 7, 12, 10], [1, 2, 8, 3, 4]):
        pool, observed = a + b, abs(np.median(a) - np.median(b))
        gaps = [
            abs(np.median(np.take(pool, left)) - np.median(np.delete(pool, left)))
            for left in itertools.combinations(range(len(pool)), len(a))
        ]
        answer = unaided(
            function, np.array(a, float), np.array(b, float), 4000, 1, banned=LIBRARIES
        )
        message = "The p-value is off. Is it two-sided, on medians, and does it count ties?"
        close(answer, np.mean(np.array(gaps) >= observed), message, 0.03)


def ranks(function: Any, ties: bool) -> None:
    table = np.random.default_rng([course_seed(), 4]).normal(size=(7, 4))
    table = table.round() if ties else table
    answer = unaided(function, table.copy(), banned=LIBRARIES)
    message = "Tied values should share their mean rank." if ties else "The mean ranks are wrong."
    close(answer, stats.rankdata(table, axis=1).mean(axis=0), message)


def agreement(runs: Any, agrees: Any) -> None:
    given = term(course_seed())
    assert isinstance(agrees, dict), "agrees should be a dictionary."
    for row in given["rows"]:
        printed = fister.MEAN[row][given["function"]], fister.STD[row][given["function"]]
        right = batlib.stats.means_agree([run.fun for run in _results(runs, row, "fun")], *printed)
        assert agrees.get(row) == right, f"The verdict on {row} does not follow from your runs."


def significant(answer: Any) -> None:
    f = term(course_seed())["function"]

    def summary(row: str) -> tuple[float, float, int]:
        return fister.MEAN[row][f], fister.STD[row][f], 25

    p = {
        row: stats.ttest_ind_from_stats(*summary(row), *summary("PL-8"), equal_var=False).pvalue
        for row in ROWS[:-1]
    }
    right = {row for row, corrected in batlib.stats.holm(p).items() if corrected < 0.05}
    assert isinstance(answer, list | set | tuple) and set(answer) == right, "That is not the list."
