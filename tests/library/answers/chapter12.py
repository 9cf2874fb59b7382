"""Answers to the exercises of chapter 12."""

import math

import numpy as np

RADIUS = (500 / math.pi) ** (1 / 3)


class Patience:
    def __init__(self, limit):
        self.limit, self.best, self.when = limit, math.inf, 0

    def __call__(self, state):
        if state.fun < self.best:
            self.best, self.when = state.fun, state.nit
        return state.nit - self.when >= self.limit


def from_history(stops):
    def patience(limit):
        history = []

        def callback(state):
            history.append(state.fun)
            return stops(history, limit)

        return callback

    return patience


def stalled(history, limit):
    return len(history) > limit and history[-1] >= history[-1 - limit]


def true_or_nothing(history, limit):
    if stalled(history, limit):
        return True


def by_raising(history, limit):
    if stalled(history, limit):
        raise StopIteration


RIGHT = {
    "write-a-constraint": [
        lambda x: max(1 - x[1] / x[0] / 4, x[1] / x[0] / 6 - 1),
        lambda x: abs(x[1] / x[0] - 5) - 1,
        lambda x: (x[1] - 4 * x[0]) * (x[1] - 6 * x[0]),
        lambda x: max(0, 4 - x[1] / x[0]) + max(0, x[1] / x[0] - 6),
        lambda x: [4 - x[1] / x[0], x[1] / x[0] - 6],
    ],
    "tin-can": [[RADIUS, 2 * RADIUS], (5.4, 10.8), np.array([5.42, 10.84], dtype=np.float32)],
    "patience": [
        Patience,
        from_history(stalled),
        from_history(true_or_nothing),
        from_history(by_raising),
    ],
}
WRONG = {
    "write-a-constraint": [
        (lambda x: 4 <= x[1] / x[0] <= 6, "not true or false"),
        (lambda x: 1 - abs(x[1] / x[0] - 5), "inside out"),
        (lambda x: min(4 - x[1] / x[0], x[1] / x[0] - 6), "every design"),
        (lambda x: abs(x[0] / x[1] - 5) - 1, "no design"),
        (lambda x: x[1] / x[0] - 6, "allows a ratio of 3"),
        (lambda x: abs(x[1] / x[0] - 5) - 1.5, "allows a ratio of 3.9"),
        (lambda x: abs(x[1] / 0.05 - 5) - 1, "wire of 0.125"),
        (lambda x: 0 if 4 <= x[1] / x[0] <= 6 else 1, "larger number"),
    ],
    "tin-can": [
        ([10.84, 5.42], "radius first"),
        ([10.84, 10.84], "diameter"),
        ([0.0542, 0.1084], "centimetres"),
        ([6.83, 6.83], "lid"),
        ([1, 1], "holds 3.142"),
        ([5, 12.73], "not the best"),
        ([-5.42, 10.84], "positive"),
        (5.42, "2 numbers"),
    ],
    "patience": [
        (lambda limit: False, "Return a function"),
        (lambda limit: lambda state: Patience(limit)(state), "never stopped"),
        (lambda limit: Patience(limit + 1), "one failure more"),
        (lambda limit: Patience(limit - 1), "iteration 4"),
        (lambda limit: Patience(3), "not 2"),
        (from_history(lambda history, limit: not stalled(history, limit)), "True means stop"),
        (from_history(lambda history, limit: sum(np.diff(history) == 0) >= limit), "count again"),
    ],
}
