"""Every move of a run, kept for figures and diagnosis."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields

import numpy as np

from batlib._types import Array, Numeric
from batlib.methods import Report

MAX_BYTES = 1_000_000_000


@dataclass(frozen=True, eq=False)
class Recording:
    """A run's moves, in order. Each field is an array with an entry, or a row, per evaluation.

    What a method does not report is NaN.

    >>> import batlib
    >>> run = batlib.minimize(batlib.functions.sphere, [(-5, 5)] * 2, max_iter=3, record=True)
    >>> moves = run.recording
    >>> moves.point.shape, moves.positions(3).shape, int((moves.kind == "walk").sum())
    ((40, 2), (10, 2), 30)
    """

    iteration: Array  #: 0 for the starting points
    bat: Array  #: whose turn it was, counted from 0
    kind: Array  #: "start", "flight", "walk", or "sample" if the method does not say
    origin: Array  #: where that bat was before the move
    point: Array  #: the point that was evaluated
    value: Array  #: the objective there
    accepted: Array  #: whether the bat moved there
    improved: Array  #: whether it beat every earlier point
    best: Array  #: the best point after the move
    best_value: Array  #: the objective there
    velocity: Array  #: the bat's velocity after the move
    loudness: Array  #: as used for the move
    pulse_rate: Array  #: as used for the move

    def __len__(self) -> int:
        return len(self.value)

    def __repr__(self) -> str:
        return f"<Recording of {len(self)} moves>"

    def positions(self, iteration: int) -> Array:
        """Where the bats that took a turn in an iteration are after it, as rows."""
        if not 0 <= iteration <= self.iteration[-1]:
            raise ValueError(f"iteration must be from 0 to {self.iteration[-1]}; got {iteration}.")
        now = self.iteration == iteration
        return np.where(self.accepted[now, None], self.point[now], self.origin[now])


def check_size(moves: float, dim: int) -> None:
    """Refuse a recording that would not fit comfortably in memory."""
    size = moves * 8 * (4 * dim + 16)
    if size > MAX_BYTES:
        raise ValueError(
            f"record=True would keep {moves:,.0f} moves, about {size / 1e9:,.1f} GB; the limit is "
            f"{MAX_BYTES / 1e9:g} GB. Lower the budget, or keep what you need with a callback."
        )


class Recorder:
    """Joins the search's evaluations to the method's reports."""

    def __init__(self, dim: int) -> None:
        self._log: list[tuple[Array, float, float]] = []
        self._dim = dim
        self._chunks: list[Recording] = []
        self._swarm = np.full((0, dim), np.nan)
        self._best = np.full(dim, np.nan), math.nan, math.inf

    def note(self, point: Array, value: float, score: float) -> None:
        self._log.append((point, value, score))

    def close_iteration(self, iteration: int, report: Report, started: bool) -> None:
        if not self._log:
            return
        m, dim = len(self._log), self._dim
        point, value, _ = map(np.array, zip(*self._log, strict=True))
        improved, bests = np.empty(m, dtype=bool), []
        for k, move in enumerate(self._log):
            improved[k] = move[2] < self._best[2]
            self._best = move if move[2] <= self._best[2] else self._best
            bests.append(self._best)
        self._log.clear()

        if started:
            kind, accepted = np.full(m, "start"), np.full(m, True)
            self._swarm = self._swarm[:0]
        else:
            kind = np.full(m, "sample")
            if report.walked is not None:
                kind = np.where(_per_move(report.walked, m) == 1, "walk", "flight")
            accepted = improved if report.accepted is None else _per_move(report.accepted, m) == 1
        origin = _per_move(self._swarm if report.origins is None else report.origins, m, dim)
        self._swarm = np.concatenate([np.where(accepted[:, None], point, origin), self._swarm[m:]])

        self._chunks.append(
            Recording(
                iteration=np.full(m, iteration),
                bat=np.arange(m),
                kind=kind,
                origin=origin,
                point=point,
                value=value,
                accepted=accepted,
                improved=improved,
                best=np.array([best[0] for best in bests]),
                best_value=np.array([best[1] for best in bests]),
                velocity=_per_move(report.velocity, m, dim),
                loudness=_per_move(report.loudness, m),
                pulse_rate=_per_move(report.pulse_rate, m),
            )
        )

    def recording(self) -> Recording | None:
        if not self._chunks:
            return None
        names = [field.name for field in fields(Recording)]
        return Recording(
            *(np.concatenate([getattr(c, name) for c in self._chunks]) for name in names)
        )


def _per_move(reported: Numeric, m: int, *row: int) -> Array:
    """A reported field, cut or padded with NaN to `m` entries."""
    column = np.full((m, *row), np.nan)
    if np.ndim(reported) > 0:
        column[: len(reported)] = reported[:m]
    elif reported is not None:
        column[:] = reported
    return column
