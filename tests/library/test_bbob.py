import pickle

import numpy as np
import pytest

import batlib
from batlib import bbob, diagnostics


def test_every_problem_has_the_minimum_zero_and_instances_differ():
    for function in range(1, 25):
        first, second = (bbob.Problem(function, 3, instance) for instance in (1, 2))
        assert first(first.optimum) == pytest.approx(0, abs=1e-9)
        assert first([[0, 0, 0], [1, 2, 3]]).tolist() == [first([0, 0, 0]), first([1, 2, 3])]
        assert first([1, 2, 3]) != second([1, 2, 3])


def test_the_score_counts_targets_within_the_budget():
    def cheat(f, bounds, budget, seed):
        """Errors of 900, 0.9, 900 and 0.002, and then a perfect point that is over the budget."""
        for error in 900, 0.9, 900, 0.002, 0:
            f(bbob.Problem(1, 2).optimum + np.array([error**0.5, 0]))

    trial = bbob.trial(cheat, dim=2, functions=[1], evals_per_variable=2)
    assert trial.hits[0].tolist() == [2] * 11 + [4] * 13 + [np.inf] * 27
    assert trial.score == 24 / 51
    assert trial.score_after([1, 2, 3, 4]).tolist() == [0, 11 / 51, 11 / 51, 24 / 51]


@pytest.mark.parametrize("method", batlib.METHODS)
def test_a_trial_does_not_depend_on_how_it_is_run(method):
    options = {"dim": 2, "functions": [1, 8, 21], "instances": [1, 2], "evals_per_variable": 150}
    one_by_one = bbob.trial(diagnostics.as_optimiser(method), **options)
    assert np.array_equal(bbob.trial(method, **options).hits, one_by_one.hits)
    assert len(one_by_one.only([8]).scores) == 2


@pytest.mark.parametrize("rival", [bbob.cma_es, bbob.differential_evolution])
def test_the_rivals_keep_the_rules_and_solve_a_bowl(rival):
    spies = [diagnostics.Spy(batlib.functions.bowl) for _ in range(2)]
    for spy in spies:
        x, value = rival(spy, [(0, 5), (-50, 2)], 1500, 0)
    assert spies[0].values == spies[1].values and len(spy.values) <= 1500
    assert x == pytest.approx([1, 1], abs=1e-4) and value == min(spy.values)
    assert np.all((np.min(spy.points, axis=0) >= [0, -50]) & (np.max(spy.points, axis=0) <= [5, 2]))


def test_a_problem_can_be_pickled():
    problem = bbob.Problem(8, 3, instance=2)
    problem.name = "mine"
    copy = pickle.loads(pickle.dumps(problem))
    assert copy([1, 2, 3]) == problem([1, 2, 3]) and copy.bounds == problem.bounds
    assert copy.name == "mine" and np.array_equal(copy.optimum, problem.optimum)
