import math

import numpy as np
import pytest

import batlib
from batlib import minimize, repeat
from batlib.functions import rastrigin
from support import SQUARE, Spy, assert_same_run, every_method, sphere


def holed(x):
    """Plateaus for ties, with patches of NaN and of infinity."""
    values = np.floor(sphere(x))
    return np.where(x[..., 0] < -2, math.nan, np.where(x[..., 1] > 3, math.inf, values))


@every_method
@pytest.mark.parametrize(
    ("fun", "box", "options"),
    [
        (rastrigin, [(-5, 5)] * 9, {"max_evals": 777}),
        (rastrigin, [(-5, 5)] * 4, {"max_iter": 9, "maximize": True, "x0": [1, 2, 3, 4]}),
        (holed, SQUARE, {"max_evals": 300}),
        (sphere, [(-1e6, 1e6)], {"max_evals": 600}),
        (sphere, SQUARE, {"max_evals": 3}),
        (sphere, SQUARE, {"max_evals": 500, "target": 0.3}),
    ],
)
def test_runs_in_lockstep_end_exactly_as_they_would_alone(method, fun, box, options):
    runs = repeat(fun, box, method, runs=4, seed=1, batched=True, **options)
    assert len({run.seed for run in runs}) == 4
    for run in runs:
        assert_same_run(run, minimize(fun, box, method, seed=run.seed, **options))


@every_method
def test_one_seed_fixes_runs_that_differ_from_each_other(method):
    few, more = (repeat(sphere, SQUARE, method, runs=n, seed=7, max_evals=60) for n in (3, 5))
    assert np.array_equal(few.x, more[:3].x) and len(set(more.history[:, 0])) == 5


def test_more_runs_than_fit_in_one_group():
    runs = repeat(sphere, SQUARE, runs=130, seed=0, max_evals=40, batched=True)
    assert np.array_equal(runs.fun, repeat(sphere, SQUARE, runs=130, seed=0, max_evals=40).fun)


@pytest.mark.parametrize(("batched", "finished", "unfinished"), [(False, 2, 1), (True, 0, 5)])
def test_ctrl_c_keeps_the_runs(batched, finished, unfinished):
    calls = iter(range(250 if not batched else 30))

    def impatient(x):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return sphere(x)

    with pytest.warns(UserWarning, match=f"{finished} of 5 runs had finished"):
        runs = repeat(impatient, SQUARE, runs=5, max_evals=100, seed=0, batched=batched)
    assert [run.nfev for run in runs] == [100] * finished and "runs" in repr(runs)
    assert [run.fun == sphere(run.x) for run in runs.unfinished] == [True] * unfinished


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="runs must be"):
        repeat(sphere, SQUARE, runs=0)
    with pytest.raises(TypeError, match="'maxevals'"):
        repeat(sphere, SQUARE, maxevals=5)
    with pytest.raises(ValueError, match="limit is 1 GB"):
        repeat(sphere, SQUARE, runs=1000, record=True)


def test_summaries():
    runs = repeat(sphere, SQUARE, runs=3, seed=0, max_iter=2)
    a, b, c = sorted(runs.fun)
    (row,) = batlib.summarize({"mine": runs})
    mean = (a + b + c) / 3
    std = math.sqrt(sum((v - mean) ** 2 for v in (a, b, c)) / 2)
    expected = {
        "name": "mine",
        "runs": 3,
        "min": a,
        "median": b,
        "max": c,
        "mean": mean,
        "std": std,
    }
    assert row == pytest.approx(expected)
    assert runs.table()["x[1]"] == runs.x[:, 1].tolist()
    first = runs[0].history
    np.testing.assert_equal(runs.best_after([9, 10, 29, 99])[0], [np.nan, *first])


def test_histories_of_unequal_length_keep_their_last_value():
    runs = repeat(sphere, SQUARE, runs=6, seed=0, target=1e-3)
    assert len({run.nit for run in runs}) > 1 and np.array_equal(runs.history[:, -1], runs.fun)


def failing(after, error):
    calls = iter(range(after))

    def objective(x):
        if next(calls, None) is None:
            raise error
        return sphere(x)

    return objective


@pytest.mark.parametrize(
    ("after", "batched", "finished", "unfinished"),
    [(250, False, 2, 1), (200, False, 2, 0), (205, False, 2, 1), (30, True, 0, 3), (0, True, 0, 0)],
)
def test_an_exception_and_ctrl_c_keep_the_same_work(after, batched, finished, unfinished):
    options = {"runs": 3, "max_evals": 100, "seed": 0, "batched": batched}
    error, tally = OSError("disk"), f"{finished} of 3 runs had finished"
    with pytest.raises(OSError) as caught:
        repeat(failing(after, error), SQUARE, **options)
    assert caught.value is error and tally in error.__notes__[-1]
    with pytest.warns(UserWarning, match=tally) as warned:
        interrupted = repeat(failing(after, KeyboardInterrupt), SQUARE, **options)
    assert (".unfinished is empty" in str(warned[0].message)) == (not unfinished)
    for runs in error.partial_result, interrupted:
        assert np.array_equal(runs.fun, repeat(sphere, SQUARE, **options).fun[:finished])
        assert [run.fun == sphere(run.x) for run in runs.unfinished] == [True] * unfinished


@pytest.mark.filterwarnings("error")
def test_functions_that_only_watch_give_no_warning_in_one_process():
    states, spy, rng = [], Spy(), np.random.default_rng(0)
    repeat(spy, SQUARE, runs=3, max_iter=4, callback=states.append)
    assert len(states) == 12 and len(spy.points) == 150
    repeat(lambda x: rng.random(), SQUARE, runs=3, callback=lambda state: state.nit == 2)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_summary_does_not_depend_on_the_units(scale):
    plain, scaled = (
        repeat(lambda x, k=k: k * sphere(x), SQUARE, runs=3, seed=0, max_iter=2).summary()
        for k in (1, scale)
    )
    assert scaled["std"][0] / scale == pytest.approx(plain["std"][0])
