"""Assignment 1: the equations, and a worked example with new draws."""

import copy
import math
from typing import Any

import numpy as np

from . import course_seed
from .fairplay import Watched, close, unaided

SLIPS = ("sign", "stale best", "loudness", "acceptance")
ALPHA, GAMMA, SIGMA, SIDE = 0.9, 0.3, 0.5, 6
_KEYS = {"velocities": ["v"], "positions": ["x", "values"], "best": ["best", "best_value"]}


def _objective(centre: Any) -> Any:
    return lambda x: float(np.sum([1, 2, 3] * (np.asarray(x) - centre) ** 2))


def _sweep(case: dict[str, Any], A: float, r: float, slip: str = "") -> list[dict[str, Any]]:
    """The state after each bat's turn, with one slip throughout if one is named."""
    f, rows = _objective(case["centre"]), []
    best, best_value = np.array(case["best"], dtype=float), f(case["best"])
    for x, v, draw in zip(
        np.array(case["x"], float), np.array(case["v"]), case["draws"], strict=True
    ):
        heard = np.array(case["best"]) if slip == "stale best" else best
        v = v + (heard - x if slip == "sign" else x - heard) * 2 * draw["beta"]
        walk = heard + SIGMA * (A / ALPHA if slip == "loudness" else A) * np.array(draw["epsilon"])
        tried = np.clip(walk if draw["switch"] > r else x + v, -SIDE, SIDE)
        lucky = draw["accept"] < A if slip == "acceptance" else draw["accept"] > A
        after = tried if lucky and f(tried) <= f(x) else x
        if f(tried) <= best_value:
            best, best_value = tried, f(tried)
        rows.append({"v": v, "tried": tried, "value": f(tried), "x": after, "best": best})
    return rows


def _case(rng: np.random.Generator, n: int) -> dict[str, Any]:
    centre, x = rng.integers(-2, 3, 3), rng.integers(-5, 6, (n, 3))
    draws = [
        {name: rng.integers(1, 20).item() / 20 for name in ("beta", "switch", "accept")}
        | {"epsilon": (rng.integers(-4, 5, 3) / 2).tolist()}
        for _ in range(n)
    ]
    best, v = min(x, key=_objective(centre)), rng.integers(-2, 3, (n, 3))
    return {
        "centre": centre.tolist(),
        "x": x.tolist(),
        "v": v.tolist(),
        "best": best.tolist(),
        "draws": draws,
    }


def _schedules(t: int) -> tuple[float, float]:
    return ALPHA**t, 1 - math.exp(-GAMMA * t)


def _tables(case: dict[str, Any]) -> dict[str, list[list[Any]]]:
    """What each slip, and no slip, would make a classmate write down."""
    return {
        slip: [
            [np.round(row[key], 4).tolist() for key in ("v", "tried", "value", "x")]
            for row in _sweep(case, *_schedules(2), slip)
        ]
        for slip in ("", *SLIPS)
    }


def _secrets(seed: int) -> tuple[dict[str, Any], dict[str, Any], str]:
    rng = np.random.default_rng([seed, 1])
    while True:  # until bat 1 flies through a wall, and bat 2 walks to a new best point
        own = _case(rng, 2)
        own["best"] = (own["centre"] + rng.choice([-2, 2], 3)).tolist()
        (A, r), f = _schedules(3), _objective(own["centre"])
        first, second = _sweep(own, A, r)
        flies, walks = own["draws"][0]["switch"] < r - 0.01, own["draws"][1]["switch"] > r + 0.01
        outside = np.abs(own["x"][0] + first["v"]).max() > SIDE
        best_is_best = f(own["best"]) < min(first["value"], *map(f, own["x"]))
        if flies and walks and outside and best_is_best and second["value"] < f(own["best"]):
            break
    while True:  # until every slip shows, each in its own way
        other = _case(rng, 5)
        if len({str(table) for table in _tables(other).values()}) == 1 + len(SLIPS):
            return own, other, SLIPS[rng.integers(len(SLIPS))]


def term(seed: int) -> dict[str, Any]:
    own, other, slip = _secrets(seed)
    return {"by hand": own, "classmate": other | {"table": _tables(other)[slip]}}


def flight(frequency: Any, velocity: Any, position: Any) -> None:
    close(unaided(frequency, 0.3, -1, 4), 0.5, "frequency is wrong when f_min is not 0.")
    v, x, best = np.array([[1.0, -2, 0], [4, 0, -1], [1, 2, 3]])
    close(
        unaided(velocity, v.copy(), x.copy(), best.copy(), 0.5), [2.5, -3, -2], "velocity is wrong."
    )
    close(unaided(position, x.copy(), v.copy()), [5, -2, -1], "position is wrong.")


def schedules(function: Any) -> None:
    close(unaided(function, 4, 0.5, math.log(2), 0.8), [1 / 16, 0.75], "The schedules are wrong.")


def walk(function: Any) -> None:
    answer = unaided(function, np.array([1.0, 2]), np.array([4.0, -2]), 0.5, 0.25)
    close(answer, [1.5, 1.75], "local_walk is wrong.")


def by_hand(quantity: str, answer: Any) -> None:
    first, second = _sweep(_secrets(course_seed())[0], *_schedules(3))
    right = {
        "A and r": _schedules(3),
        "bat 1's velocity": first["v"],
        "the point that bat 1 tries": first["tried"],
        "the point that bat 2 tries": second["tried"],
        "where bat 2 ends": second["x"],
    }
    close(answer, right[quantity], f"Not right: {quantity}.", tolerance=0.006)


def sweep(function: Any, aspect: str) -> None:
    rng = np.random.default_rng([course_seed(), 2])
    for n in 1, 3, 3, 6, 6, 6, 8, 8, 8, 8:
        case, A, r = _case(rng, n), rng.uniform(0.3, 0.7), rng.uniform(0.2, 0.6)
        f, rows = _objective(case["centre"]), _sweep(case, A, r)
        x, v, best = (np.array(case[key], dtype=float) for key in ("x", "v", "best"))
        spy = Watched(f, n)
        state = {
            "x": x,
            "v": v,
            "values": np.array([f(bat) for bat in x]),
            "best": best,
            "best_value": f(best),
        }
        draws = [draw | {"epsilon": np.array(draw["epsilon"])} for draw in case["draws"]]
        after = unaided(function, spy, copy.deepcopy(state), draws, A, r, SIGMA, SIDE)
        for key in _KEYS.get(aspect, []):
            try:
                after[key]
            except (LookupError, TypeError, ValueError):
                raise AssertionError(f"It should return a dictionary with {key!r} in it.") from None
        if aspect == "evaluations":
            assert len(spy.points) == n, "It should call f exactly once for each bat."
            assert np.abs(spy.points).max() <= SIDE, "It calls f outside the box."
        elif aspect == "velocities":
            message = "A velocity is wrong. Check the sign, and which best point each bat hears."
            close(after["v"], [row["v"] for row in rows], message)
        elif aspect == "positions":
            close(after["x"], [row["x"] for row in rows], "A bat ends in the wrong place.")
            close(after["values"], [f(row["x"]) for row in rows], "A bat's value is out of date.")
        else:
            close(after["best"], rows[-1]["best"], "The best point is wrong.")
            close(after["best_value"], f(rows[-1]["best"]), "The best value is wrong.")


def detective(first_wrong_bat: Any, slip: Any, part: str) -> None:
    _, other, right = _secrets(course_seed())
    tables = _tables(other)
    bat = 1 + [a != b for a, b in zip(tables[""], tables[right], strict=True)].index(True)
    if part == "bat":
        close(first_wrong_bat, bat, "That is not the first wrong row.")
    else:
        assert str(slip).strip().lower() == right, "That slip would give another table."


def escape(function: Any) -> None:
    cases = [
        ((3, 1, 0.5, 6), 4),
        ((-1, 0.5, 0.3, 6), 12),
        ((5.5, 0, 1, 6), 1),
        ((2, 3, 0.7, 6), 12),
    ]
    for arguments, right in cases:
        close(unaided(function, *arguments), right, "The count is wrong for some bats.")
    assert unaided(function, 2, 2, 1, 6) == math.inf, "A bat on the best point never leaves."
