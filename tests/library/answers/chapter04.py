"""Answers to the five steps and the exercises of chapter 4."""

import inspect
import math

import numpy as np

from batlib import equations as eq
from batlib.functions import bowl


def edited(function, *changes):
    """The function with some of its text replaced: old, new, old, new, and so on."""
    source, names = inspect.getsource(function), globals() | {"bowl": bowl}
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert source.count(old) == 1, old
        source = source.replace(old, new)
    exec(source, names)
    return names[function.__name__]


def start(f, low, high, u):
    x = low + (high - low) * u
    value = [f(bat) for bat in x]
    k = np.argmin(value)
    return x, value, x[k].copy(), value[k]


def start_with_lists(f, low, high, u):
    x = [[a + (b - a) * each for a, b, each in zip(low, high, row, strict=True)] for row in u]
    value = list(map(f, x))
    return [x, value, x[value.index(min(value))], min(value)]


def fly(x, v, best, beta):
    new = v + (x - best) * 2 * beta
    return new, x + new


def fly_with_lists(x, v, best, beta):
    landing = []
    for j in range(len(x)):
        v[j] += (x[j] - best[j]) * (0 + beta * (2 - 0))
        landing.append(x[j] + v[j])
    return list(v), landing


def walk(best, epsilon, A):
    return best + 0.1 * A * epsilon


def decide(trial, trial_value, x, value, best, best_value, accept, A):
    if trial_value <= value and accept > A:
        x, value = trial, trial_value
    if trial_value <= best_value:
        best, best_value = trial, trial_value
    return x, value, best, best_value


def decide_without_if(trial, trial_value, x, value, best, best_value, accept, A):
    stays = accept < A or value < trial_value
    return (
        np.where(stays, x, trial),
        np.where(stays, value, trial_value),
        list(np.where(best_value < trial_value, best, trial)),
        min(best_value, trial_value),
    )


def loop(f, bounds, draws, n, iterations, first_t):
    low, high = np.transpose(bounds)
    x, value, best, best_value = start(f, low, high, draws.uniform("start", n, len(low)))
    v, A, r = np.zeros_like(x), 1, 1
    for t in range(first_t, first_t + iterations):
        A, r = 0.97 * A, r * (1 - np.exp(-0.1 * t))
        for i in range(n):
            beta, switch = draws.uniform("beta"), draws.uniform("switch")
            epsilon = draws.normal("epsilon", len(low))
            accept = draws.uniform("accept")
            v[i], trial = fly(x[i], v[i], best, beta)
            if switch > r:
                trial = walk(best, epsilon, A)
            trial = np.clip(trial, low, high)
            height = f(trial)
            if height <= value[i] and accept > A:
                x[i], value[i] = trial, height
            if height <= best_value:
                best, best_value = trial, height
    return best, best_value


def loop_with_lists(f, bounds, draws, n, iterations, first_t=0):
    """One draw at a time, in another order, with strict comparisons and no NumPy."""
    x = [[a + draws.uniform("start") * (b - a) for a, b in bounds] for _ in range(n)]
    v, value = [[0] * len(bounds) for _ in x], [f(bat) for bat in x]
    best_value, best = min(zip(value, x, strict=True))
    r = 1
    for done in range(iterations):
        A = 0.97 ** (done + 1)
        r *= 1 - math.exp(-0.1 * (first_t + done))
        for i in range(n):
            willing, flies = draws.uniform("accept") > A, draws.uniform("switch") < r
            frequency, trial = 2 * draws.uniform("beta"), []
            for j, (a, b) in enumerate(bounds):
                v[i][j] += frequency * (x[i][j] - best[j])
                step = draws.normal("epsilon") * A / 10
                trial.append(min(max(x[i][j] + v[i][j] if flies else best[j] + step, a), b))
            height = f(trial)
            if height < best_value:
                best, best_value = trial, height
            if willing and height < value[i]:
                x[i], value[i] = trial, height
    return best, best_value


def loop_with_draws_in_advance(f, bounds, draws, n, iterations, first_t):
    low, high = np.array(bounds).T
    x = low + (high - low) * draws.uniform("start", n, len(low))
    beta, switch, accept = (draws.uniform(s, iterations, n) for s in ("beta", "switch", "accept"))
    epsilon, value, v = draws.normal("epsilon", iterations, n, len(low)), f(x), 0 * x
    best, best_value, A, r = x[value.argmin()], value.min(), 1, 1
    for k in range(iterations):
        A, r = eq.loudness(A), eq.pulse_rate(first_t + k, r)
        for i in range(n):
            v[i] = eq.velocity(v[i], x[i], best, eq.frequency(beta[k, i]))
            trial = x[i] + v[i] if switch[k, i] <= r else eq.local_walk(best, epsilon[k, i], A)
            trial = trial.clip(low, high)
            x[i], value[i], best, best_value = decide(
                trial, f(trial), x[i], value[i], best, best_value, accept[k, i], A
            )
    return best, best_value


def first_hit(history, n_bats, target):
    for t, value in enumerate(history):
        if value <= target:
            return n_bats * (t + 1)
    return math.inf


def first_hit_in_numpy(history, n_bats, target):
    hits = np.flatnonzero(history <= target)
    return n_bats * (hits[0] + 1) if len(hits) else np.inf


def fold(x, low, high):
    y = (x - low) % (2 * (high - low))
    return low + np.minimum(y, 2 * (high - low) - y)


def bounce_one(x, low, high):
    while x < low or x > high:
        x = 2 * low - x if x < low else 2 * high - x
    return x


def bounce_in_place(x, low, high):
    while (x < low).any() or (x > high).any():
        x[x > high] = (2 * high - x)[x > high]
        x[x < low] = (2 * low - x)[x < low]
    return x


def bounce_once(x, low, high):
    return np.where(x > high, 2 * high - x, np.where(x < low, 2 * low - x, x))


SCHEDULES = "A, r = 0.97 * A, r * (1 - np.exp(-0.1 * t))"
SWEEP, FLIGHT = "for i in range(n):", "v[i], trial = fly(x[i], v[i], best, beta)"
CLIP, END = "trial = np.clip(trial, low, high)", "    return best, best_value"
EPSILON, ACCEPT = 'draws.normal("epsilon", len(low))', 'draws.uniform("accept")'
LAZY_EPSILON = f"epsilon = {EPSILON}", "", "best, epsilon, A", f"best, {EPSILON}, A"
LAZY_ACCEPT = f"accept = {ACCEPT}", "", "accept > A", f"{ACCEPT} > A"
STRETCH = "low + (high - low) * u"

RIGHT = {
    "start-the-swarm": [
        start,
        start_with_lists,
        edited(start, "[f(bat) for bat in x]", "f(x)", ".copy()", ""),
        edited(start, "[f(bat) for bat in x]", "np.apply_along_axis(f, 1, x)"),
        edited(start, STRETCH, "(1 - u) * low + u * high"),
    ],
    "write-the-flight": [
        fly,
        fly_with_lists,
        edited(fly, "new, x + new", "np.array([new, x + new])"),
        edited(fly, "v + (x - best) * 2 * beta", "eq.velocity(v, x, best, eq.frequency(beta))"),
    ],
    "write-the-walk": [
        walk,
        eq.local_walk,
        lambda best, epsilon, A: [b + e * A / 10 for b, e in zip(best, epsilon, strict=True)],
        lambda best, epsilon, A, sigma=0.1: tuple(sigma * epsilon * A + best),
    ],
    "write-the-decision": [
        decide,
        decide_without_if,
        edited(decide, "x, value = trial,", "x[:], value = trial,"),
        edited(decide, "accept > A", "accept >= A", "best_value = trial,", "best_value = +trial,"),
    ],
    "write-the-loop": [loop, loop_with_lists, loop_with_draws_in_advance],
    "iterations-in-budget": [199, 199.0, (5000 - 25) / 25, np.int64(199), "199"],
    "first-hit": [
        first_hit,
        first_hit_in_numpy,
        edited(first_hit, "math.inf", 'float("inf")'),
        lambda h, n, target: np.where(h <= target, n * np.arange(1, len(h) + 1), np.inf).min(),
        lambda h, n, target: n * (1 + sum(h > target)) if h[-1] <= target else np.inf,
    ],
    "reflect": [
        fold,
        bounce_in_place,
        np.vectorize(bounce_one),
        lambda *arrays: list(map(bounce_one, *arrays)),
        lambda x, low, high: high - abs((x - low) % (2 * (high - low)) - (high - low)),
    ],
}
WRONG = {
    "start-the-swarm": [
        (edited(start, STRETCH, "u"), "draws themselves"),
        (edited(start, STRETCH, "(high - low) * u"), "width is right"),
        (edited(start, STRETCH, "low + high * u"), "box's width"),
        (edited(start, STRETCH, "10 * u - 5"), "Not every box"),
        (edited(start, STRETCH, "low[0] + (high[0] - low[0]) * u"), "of its own"),
        (edited(start, "* u", "* np.random.default_rng(0).random(u.shape)"), "only `u`"),
        (edited(start, "f(bat)", "bowl(bat)"), "passed in"),
        (edited(start, "bat in x", "bat in u"), "each row of `x`"),
        (edited(start, "bat in x", "bat in x.T"), "whole point"),
        (edited(start, "argmin", "argmax"), "worst bat"),
        (edited(start, "x[k].copy()", "x.min(axis=0)"), "each coordinate"),
        (edited(start, "x[k].copy()", "k"), "not its index"),
        (edited(start, "value[k]", "max(value)"), "`best_value` should"),
        (edited(start, "value[k]", "f(x[k])"), "6 evaluations for 5 bats"),
        (edited(start, "x[k].copy(), value[k]", "value[k], x[k]"), "order"),
        (edited(start, ", value[k]", ""), "Return 4 things"),
    ],
    "write-the-flight": [
        (edited(fly, "x - best", "best - x"), "subtraction"),
        (edited(fly, "2 * beta", "beta"), "beta as the frequency"),
        (edited(fly, "v + (", "("), "includes the old"),
        (edited(fly, "v + (x", "(v + x"), "not v too"),
        (edited(fly, "(x - best)", "x - best"), "brackets"),
        (edited(fly, "new, x + new", "v, x + new"), "old velocity"),
        (edited(fly, "new, x + new", "x + new, new"), "velocity first"),
        (edited(fly, "new, x + new", "x + new"), "Return 2 things"),
        (edited(fly, "x + new", "x + v"), "not its old one"),
        (edited(fly, "x + new", "best + new"), "starts from the bat"),
        (edited(fly, "x + new", "np.clip(x + new, -5, 5)"), "clipping"),
        (edited(fly, "return new, x + new", "x += new; return new, x"), "changes `x`"),
    ],
    "write-the-walk": [
        (edited(walk, "best + ", ""), "That is the step"),
        (edited(walk, "0.1 * ", ""), "ten times"),
        (edited(walk, "* A ", ""), "shrink"),
        (edited(walk, "0.1 * A * ", ""), "Scale"),
        (edited(walk, "* A", "* 0.97 * A"), "already faded"),
        (edited(walk, "* A", "* 0.97"), "not always"),
        (edited(walk, "best +", "best -"), "opposite"),
        (edited(walk, "* epsilon", "* epsilon[0]"), "of its own"),
        (edited(walk, "* epsilon", "* np.random.default_rng(0).normal()"), "no new ones"),
        (lambda *arguments: walk(*arguments).clip(-5, 5), "clipping"),
        (edited(walk, "return best +", "best +=", "* epsilon", "* epsilon; return best"), "lose"),
    ],
    "write-the-decision": [
        (edited(decide, "accept > A", "accept < A"), "above A, yet"),
        (edited(decide, "accept > A", "accept > 1 - A"), "must exceed A"),
        (edited(decide, " and accept > A", ""), "below A"),
        (edited(decide, " and ", " or "), "below A"),
        (edited(decide, "trial_value <= value and ", ""), "worse point"),
        (edited(decide, "<= value", "<= best_value"), "need not beat"),
        (edited(decide, "<= value", "< value"), "as good as its own"),
        (edited(decide, "<= best_value", "< best_value"), "as good as the best"),
        (edited(decide, "if trial_value <= best", "elif trial_value <= best"), "bat moved, but"),
        (edited(decide, "<= best_value", "<= best_value and accept > A"), "bat stayed, but"),
        (edited(decide, "<= best_value", "<= value"), "got worse"),
        (edited(decide, "x, value = trial, trial_value", "x = trial"), "`x` and `value`"),
        (edited(decide, "best, best_value = trial,", "best_value ="), "`best` and `best_value`"),
        (edited(decide, "best_value = trial,", "best_value = x,"), "`best` should be"),
        (edited(decide, "return x, value,", "return"), "Return 4 things"),
        (edited(decide, "return x, value,", "return value, x,"), "order"),
    ],
    "write-the-loop": [
        (edited(loop, SCHEDULES, "", END, f"        {SCHEDULES}\n{END}"), "before the sweep"),
        (edited(loop, SCHEDULES, "", SWEEP, f"{SWEEP}\n            {SCHEDULES}"), "each bat"),
        (edited(loop, "0.97 * A", "A"), "never fades"),
        (edited(loop, "r * (1 -", "(1 -"), "old r"),
        (edited(loop, "first_t, first_t + iterations", "iterations"), "always starts at 0"),
        (edited(loop, "-0.1 * t", "-0.1 * (t + 1)"), "one too high"),
        (edited(loop, "switch > r", "switch < r"), "switch is the wrong way"),
        (edited(loop, "walk(best,", "walk(x[i],"), "not from the bat"),
        (edited(loop, FLIGHT, f"if switch <= r: {FLIGHT}"), "goes on to walk"),
        (edited(loop, "v[i], trial =", "_, trial ="), "from rest"),
        (edited(loop, CLIP, ""), "Some points"),
        (edited(loop, CLIP, f"if switch > r: {CLIP}"), "Some flights"),
        (edited(loop, CLIP, f"if switch <= r: {CLIP}"), "Some walks"),
        (edited(loop, "accept > A", "accept < A"), "accept test"),
        (edited(loop, " and accept > A", ""), "ignore the accept"),
        (edited(loop, "x[i], value[i] = trial, height", "pass"), "never move"),
        (edited(loop, "x[i], value[i] = trial, height", "x[i] = trial"), "entry in `value`"),
        (edited(loop, "<= best_value", "<= best_value and accept > A"), "does not move there"),
        (
            edited(
                loop,
                *(SCHEDULES, f"{SCHEDULES}; old = best"),
                *("v[i], best, beta", "v[i], old, beta"),
                *("walk(best,", "walk(old,"),
            ),
            "at once",
        ),
        (edited(loop, *LAZY_EPSILON), "epsilon too"),
        (edited(loop, *LAZY_ACCEPT), "accept too"),
        (edited(loop, *LAZY_EPSILON, *LAZY_ACCEPT), "uses them or not"),
        (edited(loop, '"epsilon"', '"eps"'), "named 'eps'"),
        (edited(loop, "draws.normal", "draws.uniform"), "no uniform draws"),
        (edited(loop, "start(f, low, high,", "start(f, 0, high,"), "starting points"),
        (edited(loop, "<= value[i]", "<= f(x[i])"), "asking again"),
        (edited(loop, END, f"    {END}"), "outside both"),
        (edited(loop, "start(f,", "start(bowl,", "f(trial)", "bowl(trial)"), "never calls"),
        (edited(loop, "0.97", "0.9"), "iteration 1, where bat 1"),
        (edited(loop, "best, beta)", "best, beta / 2)"), "makes a flight"),
        (edited(loop, END, "    return x[np.argmin(value)], min(value)"), "ever tried"),
        (edited(loop, END, "    return best_value, best"), "order"),
        (edited(loop, END, "    return best"), "Return 2 things"),
    ],
    "iterations-in-budget": [
        (200, "starting points"),
        (198, "only once"),
        (4975, "left after the start"),
        (499, "ten bats"),
        (100, "one per iteration"),
    ],
    "first-hit": [
        (edited(first_hit, "n_bats * (t + 1)", "t"), "the iteration"),
        (edited(first_hit, "n_bats * (t + 1)", "t + 1"), "counts entries"),
        (edited(first_hit, "(t + 1)", "t"), "Entry 0"),
        (edited(first_hit, "(t + 1)", "t + 1"), "Entry 0"),
        (edited(first_hit, "n_bats * (t + 1)", "value"), "what it cost"),
        (edited(first_hit, "n_bats *", "10 *"), "not always ten"),
        (edited(first_hit, "<=", "<"), "exactly counts"),
        (edited(first_hit, "<=", ">="), "at or below"),
        (edited(first_hit, "    return math", "        return math"), "gave infinity"),
        (edited(first_hit, "(history)", "(history[1:], 1)"), "start itself"),
        (edited(first_hit, "(history)", "(history[:-1])"), "last entry"),
        (edited(first_hit, "math.inf", "None"), "`return`"),
        (edited(first_hit_in_numpy, "hits[0]", "hits[-1]"), "whole run"),
        (edited(first_hit_in_numpy, "hits[0]", "hits"), "one number"),
        (lambda history, n, target: n * (np.argmax(history <= target) + 1), "give infinity"),
    ],
    "reflect": [
        (np.clip, "clipping"),
        (lambda x, low, high: low + (x - low) % (high - low), "opposite wall"),
        (lambda x, low, high: np.minimum(x, 2 * high - x), "lower one"),
        (lambda x, low, high: np.maximum(x, 2 * low - x), "upper one"),
        (lambda x, low, high: fold(x, low, high) - low, "1.2 inside"),
        (edited(bounce_once, "2 * low - x", "-x"), "1.2 inside"),
        (bounce_once, "again and again"),
        (lambda x, low, high: bounce_once(x, low, high).clip(low, high), "again and again"),
        (lambda x, low, high: np.where(x == high, low, fold(x, low, high)), "exactly on a wall"),
        (bounce_one, "single numbers"),
    ],
}
