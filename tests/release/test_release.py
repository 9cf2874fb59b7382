"""Programs written for batlib 0.1.0, and what they stored, keep working."""

import json
import pickle
import pkgutil
import subprocess
import sys

import numpy as np
import pytest

import batlib
from release import promises
from support import SQUARE, sphere

RELEASE = promises.HERE / "0.1.0"
PICKLE = RELEASE / "keepsakes.pickle"


def stored(name):
    return json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8"))


def broken_calls(then, now):
    """The arguments that make a call written for `then` fail, or mean something else, `now`."""
    by_place = [each for each in then if each.startswith("POSITIONAL")]
    moved = [old for old, new in zip(by_place, now, strict=False) if old != new]
    demanded = [each for each in now if "=" not in each and not each.startswith("VAR")]
    return sorted({*moved, *set(then) - set(now), *set(demanded) - set(then)})


@pytest.mark.parametrize(
    ("now", "breaks"),
    [
        (["POSITIONAL a", "POSITIONAL b=1", "POSITIONAL c=2", "KEYWORD d=3"], False),
        (["POSITIONAL a", "POSITIONAL c=2", "POSITIONAL b=1"], True),
        (["POSITIONAL a", "POSITIONAL b=2"], True),
        (["POSITIONAL a", "POSITIONAL b=1", "KEYWORD d"], True),
        (["POSITIONAL a"], True),
    ],
)
def test_only_a_new_optional_argument_is_no_break(now, breaks):
    assert bool(broken_calls(["POSITIONAL a", "POSITIONAL b=1"], now)) == breaks


def test_every_public_name_takes_the_arguments_that_it_took():
    broken = {
        name: broken_calls(then, promises.arguments(pkgutil.resolve_name(name)))
        for name, then in stored("surface").items()
    }
    assert len(broken) > 300 and not {name: how for name, how in broken.items() if how}


def test_a_reader_s_method_gets_a_search_with_all_that_it_had():
    class Mine(batlib.Method):
        def iterations(self, search):
            assert isinstance(search, batlib.Search) and (search.nit, search.dim) == (-1, 2)
            x, score = search.start(4)
            yield
            assert search.best_score == score.min() == sphere(search.best) and search.nit == 0
            search.evaluate(search.low + search.high * search.draws.uniform("mine"))
            search.evaluate_all(x)
            assert (search.nfev, search.progress, search.spent) == (9, 0.5, False)

    assert batlib.minimize(sphere, SQUARE, Mine(), max_evals=18).nfev == 9


@pytest.mark.parametrize(("case", "then"), stored("moves").items())
def test_a_published_method_makes_the_same_moves(case, then):
    assert promises.moves(*case.split(" | ")) == then


def facts(thing):
    """All that an object holds, as plain data."""
    if isinstance(thing, list | tuple):
        return [facts(each) for each in thing]
    if hasattr(thing, "__dict__"):
        return {"type": type(thing)} | {name: facts(each) for name, each in vars(thing).items()}
    return thing


def assert_still_holds(then, now):
    """`now` may have gained attributes, and its messages may give more advice."""
    if isinstance(then, dict):
        for name in then:
            assert_still_holds(then[name], now[name])
    elif isinstance(then, list):
        for pair in zip(then, now, strict=True):
            assert_still_holds(*pair)
    elif isinstance(then, str):
        assert now.startswith(then.removesuffix("."))
    else:
        np.testing.assert_equal(then, now)


@pytest.mark.parametrize("kind", promises.keepsakes())
def test_a_pickle_loads_whole(kind):
    then, now = pickle.loads(PICKLE.read_bytes())[kind], promises.keepsakes()[kind]
    assert_still_holds(facts(then), facts(now))
    assert repr(then) == repr(now) == repr(pickle.loads(pickle.dumps(then)))


def test_a_pickle_loads_before_batlib_is_imported():
    """Each kind's module, as the first thing that a new interpreter is asked for."""
    for kind in "Result", "Recording", "Runs", "Table":
        reference = f"cbatlib._{kind.lower()}\n{kind}\n.".encode()
        assert f"batlib._{kind.lower()}".encode() in PICKLE.read_bytes()
        load = f"import pickle; assert pickle.loads({reference}) is __import__('batlib').{kind}"
        subprocess.run([sys.executable, "-c", load], check=True)


def test_what_was_pickled_can_be_used_and_gives_the_same_files(tmp_path):
    then = pickle.loads(PICKLE.read_bytes())
    assert then["Recording"].positions(2).shape == (10, 3)
    batlib.plots.convergence({"stored": then["Result"]})
    for name, table in ("table.csv", then["Table"]), ("runs.csv", then["Runs"].table()):
        table.to_csv(tmp_path / name)
        assert (tmp_path / name).read_bytes() == (RELEASE / name).read_bytes()


@pytest.mark.parametrize(("case", "then"), stored("terms").items())
def test_a_course_seed_gives_the_same_numbers(case, then):
    assignment, seed = case.split(" | ")
    assert promises.term(assignment, int(seed)) == then
