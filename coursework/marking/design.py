"""Assignment 4: design a variant, and solve a constrained problem within a budget."""

from typing import Any

import numpy as np

from . import course_seed
from .fairplay import Watched, unaided

BUDGET = 4000
Problem = tuple[Any, list[Any], list[tuple[float, float]], float]  # f, constraints, bounds, optimum
_latest: dict[str, Any] = {}


def _sag(rng: np.random.Generator) -> Any:
    """How much each section adds to the sag: a cantilever's own numbers, varied a little."""
    return (np.array([61, 37, 19, 7, 1]) * rng.uniform(0.5, 2, 5)).round(2)


def term(seed: int) -> dict[str, Any]:
    return {"sag": _sag(np.random.default_rng([seed, 4])).tolist()}


def _beam(sag: Any) -> Problem:
    optimum = np.sum(sag**0.25) ** (4 / 3)  # by a Lagrange multiplier
    return np.sum, [lambda x: np.sum(sag / x**3) - 1], [(0.5, 50)] * 5, optimum


def _tilted(rng: np.random.Generator) -> Problem:
    """A rotated valley in mixed units, cut by two walls that meet at the optimum."""
    units, centre = 10 ** rng.uniform(-3, 3, 4), rng.uniform(-2, 2, 4)
    rotation = np.linalg.qr(rng.normal(size=(4, 4)))[0]

    def turned(x: Any) -> Any:
        return rotation @ (x / units - centre)

    def f(x: Any) -> float:
        return np.sum([1, 3, 10, 30] * (turned(x) + np.array([1, 1, 0, 0])) ** 2)

    walls = [lambda x: -turned(x)[0], lambda x: -turned(x)[1]]
    return f, walls, [(-5 * unit, 5 * unit) for unit in units], 4.0


def compares(better: Any) -> None:
    cases = [
        ((9, 0), (1, 0.1), True),
        ((1, 1e-12), (9e9, 0), False),
        ((1, 0), (2, 0), True),
        ((2, 0), (2, 0), False),
        ((9, 0.1), (1, 0.2), True),
        ((1, 0.2), (9, 0.1), False),
    ]
    for a, b, right in cases:
        assert bool(unaided(better, a, b)) == right, "It does not follow the three rules."


def measures(violation: Any) -> None:
    constraints = [lambda x: x[0] - 1, lambda x: x[1] - 1, lambda x: -x[0]]
    for x, right in ([3, 1.5], 2.5), ([0.5, -7], 0), ([-2, -9], 2):
        assert unaided(violation, constraints, np.array(x)) == right, "Add only the parts above 0."


def _excess(solve: Any, problem: Problem, seed: int, budget: int = BUDGET) -> float:
    """How far above the optimum a run ends, as a share. A run that breaks a rule fails."""
    f, constraints, bounds, optimum = problem
    spies = [Watched(each, budget) for each in (f, *constraints)]
    x = np.asarray(unaided(solve, spies[0], spies[1:], bounds, budget, seed), dtype=float)
    for spy in spies:
        assert len(spy.points) <= budget, "It calls a function more often than the budget allows."
        points = np.reshape(spy.points, (-1, len(bounds)))
        assert np.array_equal(points, points.clip(*np.transpose(bounds))), "It leaves the box."
    assert x.shape == (len(bounds),), "It should return one point, and nothing else."
    assert any(np.array_equal(x, p) for p in spies[0].points), "It returns a point it never tried."
    return f(x) / optimum - 1 if all(g(x) <= 0 for g in constraints) else np.inf


def _problems(kind: str) -> list[Problem]:
    rng = np.random.default_rng([course_seed(), 5])
    return [_beam(_sag(rng)) if kind == "beams" else _tilted(rng) for _ in range(5)]


def keeps_the_rules(solve: Any) -> None:
    for budget in 137, 500:
        for problem in _problems("beams")[0], _problems("valleys")[0]:
            assert np.isfinite(_excess(solve, problem, 0, budget)), "Its answer is not feasible."


def reaches(solve: Any, kind: str, tolerance: float) -> None:
    """The tolerances come from loose to tight, and the runs made for the first serve them all."""
    runs = solve, kind, course_seed()
    if _latest.get("runs") != runs or tolerance >= _latest["tolerance"]:
        _latest.clear()
        ends = [_excess(solve, problem, k) for k, problem in enumerate(_problems(kind))]
        _latest.update(runs=runs, median=np.median(ends))
    _latest["tolerance"], median = tolerance, _latest["median"]
    assert median != np.inf, f"On new {kind}, most of its answers are not feasible."
    assert median <= tolerance, (
        f"On new {kind}, its median is {100 * median:.2g}% above the optimum."
    )


def beam(widths: Any, bound: Any, part: str) -> None:
    f, (g,), _, optimum = _beam(np.array(term(course_seed())["sag"]))
    if part == "bound":
        assert isinstance(bound, float) and abs(bound / optimum - 1) < 1e-4, "Not the least weight."
    else:
        assert np.shape(widths) == (5,) and np.min(widths) > 0, "Give five positive widths."
        assert g(np.array(widths, dtype=float)) <= 1e-9, "That beam sags too much."
        assert f(widths) <= 1.01 * optimum, "That beam is more than 1% too heavy."
