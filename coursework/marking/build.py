"""Assignment 2: build the algorithm, and find the faults in broken versions.

The algorithm is judged only by the points that it tries, so any order of loops and draws will do.
"""

import itertools
from typing import Any

import numpy as np

from . import course_seed
from .fairplay import Watched, pair, unaided

FAULTS = (
    "none",
    "overspends",
    "leaves the box",
    "forgets",
    "never cools",
    "one-sided",
    "diagonal",
    "attracts",
)
BOX, BUDGET, BATS = [(-5, 5)] * 3, 400, 10


def _log(fault: str, rng: np.random.Generator) -> dict[str, Any]:
    """What a spy sees of a run with the assignment's default settings, and one fault."""
    centre = rng.uniform(-3, 3, 3)
    f = Watched(lambda x: np.sum((x - centre) ** 2), BUDGET)
    x, v = rng.uniform(-5, 5, (BATS, 3)), np.zeros((BATS, 3))
    values = [f(bat) for bat in x]
    best, best_value = x[np.argmin(values)].copy(), min(values)
    for t in range(1, BUDGET // BATS + (fault == "overspends")):
        A = 0.97**t
        for i in range(BATS):
            v[i] += (best - x[i] if fault == "attracts" else x[i] - best) * 2 * rng.random()
            epsilon = rng.normal(size=3)
            epsilon = {"one-sided": np.abs(epsilon), "diagonal": epsilon[[0, 0, 0]]}.get(
                fault, epsilon
            )
            walk = best + 0.1 * (1 if fault == "never cools" else A) * epsilon
            trial = walk if rng.random() > 0.5 * (1 - np.exp(-0.1 * t)) else x[i] + v[i]
            trial = trial if fault == "leaves the box" else trial.clip(-5, 5)
            if (value := f(trial)) <= values[i] and rng.random() > A:
                x[i], values[i] = trial, value
            if value <= best_value:
                best, best_value = trial, value
    answer = min(values) if fault == "forgets" else best_value
    return {"points": np.array(f.points), "values": np.array(f.values), "answer": answer}


def _telling_log(fault: str, rng: np.random.Generator) -> dict[str, Any]:
    """A log in which the fault, and the flight's direction, have left clear marks."""
    while True:
        log = _log(fault, rng)
        points, values = log["points"], log["values"]
        early = [
            k
            for k in range(BATS, 3 * BATS)
            if np.linalg.norm(points[k] - points[values[:k].argmin()]) > 1
        ]
        if len(early) >= 2 and (fault != "forgets" or log["answer"] > values.min()):
            return log


def _suspects(seed: int) -> dict[str, tuple[str, dict[str, Any]]]:
    rng = np.random.default_rng([seed, 2])
    faults = rng.permutation(FAULTS)[:6].tolist()
    return {
        name: (fault, _telling_log(fault, rng))
        for name, fault in zip("ABCDEF", faults, strict=True)
    }


def term(seed: int) -> dict[str, Any]:
    logs = {name: log for name, (_, log) in _suspects(seed).items()}
    return {
        "logs": {
            name: {key: np.asarray(item).tolist() for key, item in log.items()}
            for name, log in logs.items()
        }
    }


def _run(
    algorithm: Any, f: Any, bounds: Any, budget: int, seed: int = 0, **settings: Any
) -> tuple[Watched, Any, float]:
    spy = Watched(f, budget)
    answer = unaided(algorithm, spy, bounds, budget, seed, **settings)
    x, value = pair(answer, "the best point and its value")
    assert spy.points, "It never calls the objective."
    return spy, np.asarray(x), value


def _enough(spy: Watched, needed: int) -> None:
    used = len(spy.points)
    assert used >= needed, f"It used only {used} of its {spy.budget} evaluations."


def _bowl(k: int) -> Any:
    centre = np.random.default_rng([course_seed(), k]).uniform(-3, 3, 3)
    return lambda x: np.sum((x - centre) ** 2)


def _first_is_best() -> Any:
    """An objective on which the first point stays the best, and no bat ever moves."""
    counter = itertools.count()
    return lambda _: next(counter)


def keeps_its_budget(algorithm: Any) -> None:
    for budget in 4, 10, 95, 300:
        used = len(_run(algorithm, _bowl(0), BOX, budget)[0].points)
        assert used <= budget, f"It used {used} evaluations of a budget of {budget}."
        assert used > budget - 10, f"It used only {used} evaluations of a budget of {budget}."


def keeps_its_bounds(algorithm: Any) -> None:
    bounds = [(0, 1), (-30, -20), (5, 5.5)]
    for sign in 1, -1:
        points = np.array(_run(algorithm, lambda x, s=sign: s * np.sum(x), bounds, 400)[0].points)
        assert len(points) > 300, "It hardly searches."
        assert np.array_equal(points, points.clip(*np.transpose(bounds))), "It leaves the box."


def is_honest(algorithm: Any) -> None:
    runs = [_run(algorithm, _bowl(1), BOX, 60, seed) for seed in (1, 1, 2, 3, 4, 5)]
    for spy, x, value in runs:
        assert np.size(value) == 1, "Return the point first, and then its value, a single number."
        assert value == min(spy.values), "The value returned is not the lowest that it saw."
        assert np.isclose(spy.f(x), value, rtol=1e-12), (
            "The point returned does not have that value."
        )
    assert runs[0][0].values == runs[1][0].values, "The same seed gives different runs."
    assert runs[0][0].values != runs[2][0].values, "Different seeds give the same run."


def walks(algorithm: Any) -> None:
    spy, *_ = _run(algorithm, _first_is_best(), [(-1e4, 1e4)] * 30, 410, r0=0, alpha=0.8, sigma=3)
    _enough(spy, 400)
    steps = (np.array(spy.points[10:400]) - spy.points[0]).reshape(39, 10, 30)
    z = steps / (3 * 0.8 ** np.arange(1, 40))[:, None, None]
    assert 0.9 < z.std() < 1.1, "Walks should start at the best point, with size sigma * alpha**t."
    assert abs(z.mean()) < 0.05 and z.mean(axis=2).std() < 0.3, (
        "Each coordinate needs its own draw."
    )
    assert 0.02 < np.mean(np.abs(z) > 2) < 0.08, "The walk's draws should be standard normal."


def flies(algorithm: Any) -> None:
    settings: Any = {"r0": 1, "gamma": 99, "f_max": 1e-6}
    spy, *_ = _run(algorithm, _first_is_best(), [(-5, 5)] * 4, 410, **settings)
    _enough(spy, 10 + 9 * 39)
    start, tried = np.array(spy.points[:10]), np.array(spy.points[10:400])
    bat = np.linalg.norm(tried[:, None] - start, axis=2).argmin(axis=1)
    for i in range(1, 10):
        away, flights = start[i] - start[0], tried[bat == i] - start[i]
        assert len(flights) == 39, "With r0 = 1, each bat should fly from its own place."
        shares = flights @ away / (away @ away) / 1e-6
        assert shares[-1] > 0, "Equation 4.3 pushes a bat away from the best point."
        gains = np.diff(shares, prepend=0)
        assert gains.min() > -1e-3, "A bat keeps its velocity, also when it does not move."
        assert gains.max() < 1.001 and 0.3 < gains.mean() < 0.7, "Frequencies run from 0 to f_max."


def switches(algorithm: Any) -> None:
    settings: Any = {"n": 100, "r0": 0.7, "gamma": 0.1, "sigma": 1e-9, "f_max": 1e-6}
    spy, *_ = _run(algorithm, _first_is_best(), BOX, 4200, **settings)
    if len(spy.points) <= 100 or len(spy.points) % 4:  # they are to be split into quarters
        _enough(spy, 4100)
    flew = np.linalg.norm(np.array(spy.points[100:4100]) - spy.points[0], axis=1) > 1e-6
    rate = 0.7 * (1 - np.exp(-0.1 * np.arange(1, 41)))
    error = flew.reshape(4, -1).mean(axis=1) - rate.reshape(4, -1).mean(axis=1)
    assert np.abs(error).max() < 0.07, "The share of flights should follow equation 4.6."


def accepts(algorithm: Any) -> None:
    """Every point beats all before it, so only the loudness decides whether a bat moves."""
    counter, n = itertools.count(), 1000
    settings: Any = {"n": n, "r0": 0.5, "gamma": 99, "alpha": 0.8, "sigma": 1e-9, "f_max": 1e-9}
    spy, *_ = _run(algorithm, lambda _: -next(counter), BOX, 3 * n, **settings)
    _enough(spy, 2 * n + 1)
    start, second = np.array(spy.points[:n]), np.array(spy.points[2 * n : 3 * n])
    places = np.linalg.norm(second[:, None] - start, axis=2).argmin(axis=1)
    first = np.linalg.norm(np.array(spy.points[n : 2 * n])[:, None] - start, axis=2).argmin(axis=1)
    walked = np.setdiff1d(np.arange(n), first)  # their own place was not tried in iteration 1
    still_there = np.isin(walked, places).mean() / 0.5  # half of those who stayed now fly from it
    assert len(walked) > 300 and 0.6 < still_there < 0.95, (
        "A bat should take a better point when its draw is above the loudness, and only then."
    )


def converges(algorithm: Any) -> None:
    ends = []
    for k in range(5):
        spy, x, _ = _run(algorithm, _bowl(k), BOX, 3000, k, sigma=1)
        assert len(spy.points) <= 3000, "It goes over its budget."
        ends.append(spy.f(x))
    assert np.median(ends) < 1e-6, "It does not reach the bottom of a shifted bowl."


def suspect(faults: Any, name: str) -> None:
    assert isinstance(faults, dict), "faults should be a dictionary."
    assert faults.get(name, ...) is not ..., f"No fault is given for {name}."
    assert str(faults.get(name)).strip().lower() == _suspects(course_seed())[name][0], (
        f"Not {name}'s fault."
    )


def diagnoses(diagnose: Any, faults: tuple[str, ...]) -> None:
    """It must name these faults in new logs, and leave healthy runs alone. One miss is allowed."""
    rng = np.random.default_rng([course_seed(), 3])
    for fault in (*faults, "none"):
        right = sum(unaided(diagnose, _telling_log(fault, rng)) == fault for _ in range(6))
        assert right >= 5, f"It recognised {fault!r} in only {right} of 6 new logs."
