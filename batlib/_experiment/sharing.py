"""Noticing when a user's function ties runs together that should be independent.

Runs in one process share the objective and the callback. On workers, each group of runs gets a
copy. That matters only to functions that change as they are used, so those are what is looked for.
"""

from __future__ import annotations

import gc
import hashlib
import random
from collections import Counter
from dataclasses import dataclass
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from batlib._experiment.job import Job
from batlib._experiment.runs import Runs

SHARED_CALLBACK = (
    "The callback remembers earlier calls, and all the runs shared it, so one run may have "
    "stopped because of another. Let it decide from its argument alone, such as state.nit, or "
    "call minimize for each seed with a new callback."
)
_COPIED_CALLBACK = (
    "The callback remembers earlier calls, but the workers had copies of it: yours has not "
    "changed, and the runs may differ from those in one process, which share it. Let it decide "
    "from its argument alone, or leave executor out."
)
_COPIED_GENERATOR = (
    "Several runs drew the same noise: the objective, or something that it uses, holds a random "
    "generator, and the workers had copies of it. Make the generator inside the function, with "
    "np.random.default_rng() and no seed, or leave executor out."
)
_GENERATORS = np.random.Generator, np.random.RandomState, random.Random
_MOST_OBJECTS = 5000  # that are searched for generators, nearest first
_watchers: dict[int, Job] = {}  # by the id of the generator


@dataclass(frozen=True)
class Outcome:
    """A group of runs, and what they did to the user's functions."""

    runs: Runs
    callback_changed: bool
    noise: frozenset[bytes | None]  #: the starting state of each generator that was drawn from


def watched(job: Job, seeds: list[int]) -> Outcome:
    """Do a group of runs on a worker."""
    generators = [each for each in _within_reach(job) if issubclass(type(each), _GENERATORS)]
    # The functions of np.random and random are methods of hidden generators.
    generators += [np.random.random.__self__, random.random.__self__]  # type: ignore[attr-defined]
    # Threads of one worker that share a generator draw different numbers, so one watcher is enough.
    mine = {id(each): each for each in generators if _watchers.setdefault(id(each), job) is job}
    try:
        before = {key: fingerprint(each) for key, each in mine.items()}
        callback = fingerprint(job.callback)
        runs = job(seeds)
        noise = [before[key] for key, each in mine.items() if fingerprint(each) != before[key]]
    finally:
        for key in mine:
            del _watchers[key]
    return Outcome(runs, fingerprint(job.callback) != callback, frozenset(noise))


def trouble_with_copies(outcomes: list[Outcome]) -> list[str]:
    """The warnings that runs done on workers call for."""
    uses = Counter(state for outcome in outcomes for state in outcome.noise)
    found = {
        _COPIED_CALLBACK: any(outcome.callback_changed for outcome in outcomes),
        _COPIED_GENERATOR: any(count > 1 for count in uses.values()),
    }
    return [message for message in found if found[message]]


def fingerprint(thing: Any) -> bytes | None:
    """A digest of all that a function or object remembers; None if it cannot be packed."""
    if thing is None:
        return None
    whole = thing, [each for each in _globals_used(thing) if not callable(each)]
    try:
        import cloudpickle

        cloudpickle.dumps(whole)  # the first packing leaves a cache in each class
        return hashlib.sha256(cloudpickle.dumps(whole)).digest()
    except Exception:
        return None


def _globals_used(thing: Any) -> list[Any]:
    """The global variables that calling `thing` names, which no pickle of an import includes."""
    function = getattr(thing, "__func__", thing)
    if not isinstance(function, FunctionType):
        return []
    scope = function.__globals__
    return [scope[name] for name in function.__code__.co_names if name in scope]


def _within_reach(root: Any) -> list[Any]:
    """The objects that `root` holds, and those that they hold, short of whole modules."""
    found, seen = [root], {id(root)}
    for thing in found:
        if isinstance(thing, FunctionType):
            held = [thing.__closure__, thing.__defaults__, thing.__kwdefaults__]
            held += _globals_used(thing)
        elif isinstance(thing, type):
            held = [vars(thing).get("__call__")]
        else:
            held = [] if isinstance(thing, ModuleType) else gc.get_referents(thing)
        for each in held:
            if id(each) not in seen and not isinstance(each, float | int | str):
                seen.add(id(each))
                found.append(each)
        if len(found) > _MOST_OBJECTS:
            break
    return found
