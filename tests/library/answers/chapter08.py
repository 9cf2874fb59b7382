"""Answers to the exercises of chapter 8."""

import math

import numpy as np
import scipy.stats

LEFT, RIGHT_SIDE = math.log(1 / 0.7), math.log(1 / 0.3)


def until_a_repeat(rule, x):
    seen = []
    while x not in seen:
        seen.append(x)
        x = rule(x)
    return seen, x


def with_a_list(rule, start):
    seen, x = until_a_repeat(rule, start)
    return len(seen) - seen.index(x)


def back_to_the_start(rule, start):
    x, steps = rule(start), 1
    while x != start:
        x, steps = rule(x), steps + 1
    return steps


def after_a_long_run(rule, x):
    for _ in range(10_000):
        x = rule(x)
    return back_to_the_start(rule, x)


def angles_in_place(u):
    u *= np.pi / 2
    return np.sin(u) ** 2


def each_through_the_map(u):
    for _ in range(30):
        u = 4 * u * (1 - u)
    return u


def one_orbit(u):
    x = [0.3]
    for _ in u[1:]:
        x.append(4 * x[-1] * (1 - x[-1]))
    return x


RIGHT = {
    "tent-exponent": [0.7 * LEFT + 0.3 * RIGHT_SIDE, 0.61, np.float32(0.611)],
    "cycle-length": [with_a_list, after_a_long_run],
    "logistic-lookalike": [
        lambda u: np.sin(np.pi * u / 2) ** 2,
        lambda u: math.sin(math.pi * u / 2) ** 2,
        lambda u: [math.sin(2 * math.pi * draw) ** 2 for draw in u],
        lambda u: ((1 + math.cos(math.pi * draw)) / 2 for draw in u),
        lambda u: np.sin(np.pi * (u if u < 0.5 else 1 - u)) ** 2,
        lambda u: scipy.stats.arcsine.ppf(u),
        angles_in_place,
        each_through_the_map,
    ],
}
WRONG = {
    "tent-exponent": [
        ((LEFT + RIGHT_SIDE) / 2, "equal time"),
        (0.3 * LEFT + 0.7 * RIGHT_SIDE, "wider side"),
        (math.log(2), "logarithms first"),
        (2, "mean size"),
        (-0.611, "positive"),
        (0.881, "natural"),
        (0.265, "natural"),
        (0.6, "more digits"),
    ],
    "cycle-length": [
        (lambda rule, start: len(until_a_repeat(rule, start)[0]), "before the cycle"),
        (lambda rule, start: with_a_list(rule, start) + 1, "two visits"),
        (lambda rule, start: max(with_a_list(rule, start), 2), "fixed point"),
    ],
    "logistic-lookalike": [
        (lambda u: u, "still uniform"),
        (lambda u: math.sin(u) ** 2, "near 1"),
        (lambda u: np.sin(np.pi * u / 2), "not the map's histogram"),
        (lambda u: 4 * u * (1 - u), "not the map's histogram"),
        (lambda u: np.cos(np.pi * u), "between 0 and 1"),
        (lambda u: np.sin(np.pi * u[0] / 2) ** 2, "each draw"),
        (one_orbit, "not independent"),
    ],
}
