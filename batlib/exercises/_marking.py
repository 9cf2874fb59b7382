"""How a practice exercise is registered and marked."""

from __future__ import annotations

import difflib
import reprlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

Marker = Callable[[Any], None]
MARKERS: dict[str, Marker] = {}


class Hint(Exception):
    """Raised by a marker when the answer is wrong."""


class _Blank(Exception):
    """Raised when the reader has not written an answer yet."""


@dataclass(frozen=True)
class Verdict:
    """True if the answer was right. It displays as a line of feedback."""

    right: bool
    feedback: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return self.feedback


def check(name: str, answer: Any) -> Verdict:
    """Mark your answer to a practice exercise. A wrong answer gets a hint.

    >>> check("iterations-in-budget", 200)
    Not yet. The starting points are evaluated too.
    """
    if name not in MARKERS:
        close = difflib.get_close_matches(str(name), MARKERS, n=1)
        raise ValueError(
            f"There is no exercise named {name!r}."
            + (f" Did you mean {close[0]!r}?" if close else "")
        )
    try:
        MARKERS[name](_filled_in(answer))
    except _Blank:
        return Verdict(False, "Not attempted yet.")
    except Hint as hint:
        return Verdict(False, f"Not yet. {hint}")
    return Verdict(True, "Correct.")


def exercise(name: str) -> Callable[[Marker], Marker]:
    """Register the marker of an exercise. It takes the answer, and raises `Hint` if it is wrong."""

    def register(marker: Marker) -> Marker:
        MARKERS[name] = marker
        return marker

    return register


def call(function: Any, *arguments: Any) -> Any:
    """Call the reader's function."""
    if not callable(function):
        raise Hint("Pass the function itself, without brackets after its name.")
    return _filled_in(function(*arguments))


def is_number(answer: Any) -> bool:
    return np.ndim(answer) == 0 and np.asarray(answer).dtype.kind in "fiu"


def require(condition: Any, hint: str) -> None:
    if not condition:
        raise Hint(hint)


def expect(
    answer: Any, right: Any, hint: str, slips: Iterable[tuple[Any, str]] = (), rtol: float = 1e-6
) -> None:
    """Compare numbers. `slips` pairs the results of common mistakes with hints of their own."""
    wanted = "one number" if np.ndim(right) == 0 else f"numbers in the shape {np.shape(right)}"
    try:
        numbers = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        raise Hint(f"The answer should be {wanted}, not {reprlib.repr(answer)}.") from None
    require(numbers.shape == np.shape(right), f"The answer should be {wanted}.")
    for value, feedback in [(right, ""), *slips]:
        if np.allclose(numbers, value, rtol=rtol, atol=1e-12 * np.max(np.abs(value))):
            require(not feedback, feedback)
            return
    raise Hint(hint)


def _filled_in(answer: Any) -> Any:
    parts = answer if isinstance(answer, tuple | list) else [answer]
    if any(part is None or part is ... for part in parts):
        raise _Blank
    return answer
