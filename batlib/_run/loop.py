"""The loop that drives a method: history, callback, stopping, and the verdict."""

from __future__ import annotations

import copy
import math
from array import array
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from batlib._run.budget import Budget
from batlib._run.feasibility import is_infeasible, violation
from batlib._run.freezing import ADVICE, FreezeWatch
from batlib._run.recording import Recorder, check_size
from batlib._run.result import Result, State
from batlib._run.search import Overrun, SingleSearch
from batlib.methods import Method, Report

Callback = Callable[[State], Any]

MAX_COORDINATES = 10_000_000  # in one swarm: 80 MB for each of a method's arrays
_MOST_IDLE = 1000  # iterations in a row that may evaluate nothing


class Loop:
    """Drives one search, which holds one run or several in lockstep."""

    def __init__(self, method: Method, search: SingleSearch, record: bool) -> None:
        self.method, self.search = method, search
        self.problem, self.budget = search.problem, search.budget
        self.interrupted = False  # by Ctrl-C
        self.reason = "The method came to an end."
        self.history, self.history_nfev = array("d"), array("q")
        self.counts: dict[str, Any] = {}
        self.freeze = FreezeWatch(float(np.max(search.high - search.low)))
        self.recorder = Recorder(search.dim) if record else None
        if self.recorder:
            search.observer = self.recorder.note

    def run(self, callback: Callback | None, on_progress: Callable[[float], None] | None) -> None:
        iterations = self.method.iterations(self.search)
        if not isinstance(iterations, Iterator):
            name = type(self.method).__name__
            raise TypeError(f"{name}.iterations must yield after the start and every iteration.")
        search = self.search
        try:
            for report in iterations:
                report = report or Report()
                self._close_iteration(report)
                wants_stop = callback and search.nit > 0 and callback(self._state(report))
                if on_progress:
                    on_progress(search.progress)
                if reason := self._reason_to_stop(bool(wants_stop)):
                    self.reason = reason
                    break
        except Overrun:
            self.reason = self._reason_to_stop(False)
        except KeyboardInterrupt:
            self.interrupted, self.reason = True, "Interrupted: this is the best point so far."
        except RuntimeError as error:  # Python wraps a StopIteration that leaves a generator
            if isinstance(error.__cause__, StopIteration):
                raise error.__cause__ from None
            raise
        if not self.history_nfev or self.history_nfev[-1] < search.nfev:
            self._close_iteration(Report())

    def _close_iteration(self, report: Report) -> None:
        search = self.search
        _, score, value = search.overall_best
        if self.problem.constraints:
            value = np.where(is_infeasible(score), self.problem.sign * math.inf, value)
        self.history.frombytes(np.float64(value).tobytes())
        self.history_nfev.append(search.nfev)
        nit = len(self.history_nfev) - 1
        started = search.swarm_is_new or nit == 0
        search.end_iteration(nit)
        self.counts = report.counts or self.counts
        self.freeze.watch(report, search.improvements)
        if self.recorder:
            self.recorder.close_iteration(nit, report, started)
        if nit >= _MOST_IDLE and self.history_nfev[nit - _MOST_IDLE] == search.nfev:
            name = type(self.method).__name__
            raise RuntimeError(f"{name} has evaluated nothing for {_MOST_IDLE} iterations.")

    def _state(self, report: Report) -> State:
        search = self.search
        reported = map(copy.copy, (report.positions, report.loudness, report.pulse_rate))
        point, score, value = search.overall_best
        counts = search.nit, search.nfev
        return State(self.problem.real(point), value, self._violation(score), *counts, *reported)

    def _violation(self, score: float) -> float:
        return violation(float(score)) if self.problem.constraints else 0.0

    def _reason_to_stop(self, callback_asked: bool) -> str:
        search = self.search
        if self.search.on_target:
            return "Reached the target."
        if callback_asked:
            return "Stopped by the callback."
        if search.nfev >= self.budget.evals:
            return f"Used all {self.budget.evals:,} evaluations."
        if search.nit >= self.budget.iterations:
            return f"Finished {search.nit:,} iteration{'' if search.nit == 1 else 's'}."
        return ""

    def results(self, seeds: list[Any]) -> list[Result]:
        """A result for each run."""
        search, runs = self.search, len(seeds)
        point, score, value = search.overall_best
        points, values = point.reshape(search.dim, runs).T, np.reshape(value, runs).tolist()
        violations = [self._violation(each) for each in np.reshape(score, runs)]
        histories = np.array(self.history[: (search.nit + 1) * runs]).reshape(-1, runs).T
        frozen = np.broadcast_to(self.freeze.frozen, runs)
        nfev = np.array(self.history_nfev)
        nfev.setflags(write=False)  # shared by the runs
        results = []
        for k, seed in enumerate(seeds):
            faults = self._faults(values[k], violations[k], frozen[k])
            counts = {name: np.broadcast_to(n, runs)[k] for name, n in self.counts.items()}
            remarks = [f"{name}: {n}." for name, n in counts.items() if n]
            results.append(
                Result(
                    x=self.problem.real(points[k]),
                    fun=values[k],
                    nfev=search.nfev,
                    nit=search.nit,
                    success=not faults and not self.interrupted,
                    message=" ".join([self.reason, *faults, *remarks]),
                    history=histories[k],
                    history_nfev=nfev,
                    seed=seed,
                    violation=violations[k],
                    recording=self.recorder.recording() if self.recorder else None,
                )
            )
        return results

    def _faults(self, value: float, excess: float, frozen: bool) -> list[str]:
        """What is known to be wrong with a run that ends at this value."""
        if self.search.on_target:
            return []
        faults = []
        if excess:
            faults.append(
                "No feasible point was found at which the objective gave a number: "
                f"the least violation is {excess:.3g}."
            )
        elif math.isnan(value) and not self.interrupted:
            faults.append("The objective never gave a number, only NaN: check it, and the bounds.")
        elif self.problem.sign * value == math.inf:
            faults.append("The objective was never finite: check it, and the bounds.")
        if self.budget.target is not None:
            faults.append(f"The target of {self.budget.target:g} was not reached.")
        if frozen:
            faults.append(ADVICE)
        return faults


def check_memory(method: Method, budget: Budget, dim: int, recordings: int) -> None:
    """Refuse, before any evaluation, a swarm or recordings that would be too large."""
    n = method.swarm_size(dim)
    if n * dim > MAX_COORDINATES:
        raise ValueError(
            f"{n:,} bats in {dim:,} variables is too large a swarm: the limit is "
            f"{MAX_COORDINATES:,} coordinates. Use fewer variables, or a method with fewer bats."
        )
    check_size(recordings * min(budget.evals, (budget.iterations + 1) * n), dim)
