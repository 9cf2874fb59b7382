"""Runs done elsewhere are the same runs."""

import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import nbformat
import numpy as np
import pytest
from distributed import Client, LocalCluster

import batlib
import refresh
from batlib import repeat
from batlib._experiment import progress
from batlib.functions import rastrigin
from support import SQUARE, assert_same_run, every_method, sphere

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "n_workers": 2}


@pytest.fixture(scope="module", params=["threads", "processes", "dask client", "dask executor"])
def executor(request):
    if request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        with LocalCluster(**LOOPBACK) as cluster, Client(cluster) as client:
            yield client if request.param == "dask client" else client.get_executor()


@every_method
@pytest.mark.parametrize("batched", [False, True])
def test_results_do_not_depend_on_where_they_are_made(executor, method, batched):
    options = {"runs": 7, "seed": 3, "max_evals": 200}
    there = repeat(
        lambda x: rastrigin(x - 1), SQUARE, method, executor=executor, batched=batched, **options
    )
    here = repeat(rastrigin.shifted(1), SQUARE, method, **options)
    for pair in zip(here, there, strict=True):
        assert_same_run(*pair)


def test_a_worker_s_exception_reaches_the_caller(executor):
    with pytest.raises(ZeroDivisionError):
        repeat(lambda x: 1 / 0, SQUARE, runs=2, executor=executor)


def test_an_objective_that_cannot_be_sent_says_what_to_do():
    lock = threading.Lock()
    with ProcessPoolExecutor(1) as pool, pytest.raises(TypeError, match="ThreadPoolExecutor"):
        repeat(lambda x: lock and sphere(x), SQUARE, executor=pool)
    with pytest.raises(TypeError, match="executor must be"):
        repeat(sphere, SQUARE, executor=4)


def test_ctrl_c_while_waiting_keeps_the_finished_runs(monkeypatch):
    def interrupt(self, finished):
        if finished == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr(progress.Progress, "show", interrupt)
    with ThreadPoolExecutor(1) as pool, pytest.warns(UserWarning, match="3 of 50"):
        runs = repeat(sphere, SQUARE, runs=50, max_evals=100, executor=pool)
    assert np.array_equal(runs.fun, sphere(runs.x)) and isinstance(runs, batlib.Runs)


IN_A_NOTEBOOK = f"""
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from distributed import Client, LocalCluster
import batlib

centre = 2

def mine(x):
    return sum((x - centre) ** 2)

class Mine(batlib.Method):
    def iterations(self, search):
        while True:
            search.evaluate_all(search.random_points(5))
            yield

def values(executor):
    runs = batlib.repeat(mine, [(-5, 5)] * 2, Mine(), runs=4, seed=0, max_iter=9, executor=executor)
    return runs.fun.tolist()

with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
    print(values(pool) == values(None))
with LocalCluster(**{LOOPBACK}) as cluster, Client(cluster) as client:
    print(values(client) == values(None))
"""


def test_an_objective_and_a_method_defined_in_a_notebook():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(IN_A_NOTEBOOK)])
    refresh.execute(notebook)
    assert [o.text for o in notebook.cells[0].outputs if o.name == "stdout"] == ["True\nTrue\n"]
