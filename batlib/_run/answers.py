"""Checks on what a user's objective or constraint returns. `who` names it in an error."""

import math
import reprlib
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from batlib._types import Array


def not_a_test(answer: Any, who: str) -> Any:
    """True would count as 1, and so turn the constraint inside out."""
    parts = answer if isinstance(answer, list | tuple) else [answer]
    if any(isinstance(p, bool) or getattr(p, "dtype", None) == np.bool_ for p in parts):
        raise TypeError(
            f"{who} returned true or false, but must return a number that is at most 0 where "
            "it is met. For x[0] <= 1, return x[0] - 1."
        )
    return answer


def one_number(answer: Any, who: str) -> float:
    if isinstance(answer, Real | Decimal):
        try:
            return float(answer)
        except OverflowError:
            return math.inf if answer > 0 else -math.inf  # type: ignore[operator]
    array = _numbers(answer, who)
    if array.size != 1:
        raise ValueError(
            f"{who} must return one number, but it returned an array of shape {array.shape}. "
            "Is a sum missing?"
        )
    return float(array.item())


def one_per_row(answer: Any, rows: int, who: str) -> Array:
    if type(answer) is np.ndarray and answer.shape == (rows,) and answer.dtype == float:
        return answer
    array = _numbers(answer, who)
    if array.shape not in ((rows,), (rows, 1)):
        raise ValueError(
            f"{who} must return a value per row when batched=True: shape ({rows},) here, "
            f"but it returned shape {array.shape}. Sum over axis=-1, or use batched=False."
        )
    return array.reshape(rows).astype(float)


def some_numbers(answer: Any, who: str) -> Array:
    """One number or several, as a flat array."""
    if isinstance(answer, Real | Decimal):
        return np.array([one_number(answer, who)])
    return _numbers(answer, who).astype(float).ravel()


def numbers_per_row(answer: Any, rows: int, who: str) -> Array:
    array = _numbers(answer, who)
    if array.ndim not in (1, 2) or len(array) != rows:
        raise ValueError(
            f"{who} must return a value per row, or a row of values, when batched=True: shape "
            f"({rows},) or ({rows}, k) here, but it returned shape {array.shape}. "
            "Join several with np.stack(..., axis=-1), or use batched=False."
        )
    return np.ascontiguousarray(array.reshape(rows, -1), dtype=float)


def _numbers(answer: Any, who: str) -> Array:
    if answer is None:
        raise TypeError(
            f"{who} returned None instead of a number. Is its return statement missing?"
        )
    if isinstance(answer, np.ma.MaskedArray):  # a masked value would otherwise be read as 0
        answer = np.ma.filled(answer.astype(float), math.nan)
    try:
        array = np.asarray(answer)
    except ValueError:  # rows of unequal length
        array = np.asarray(None)
    if array.dtype.kind not in "fiub":
        raise TypeError(
            f"{who} must return a real number, but it returned "
            f"the {type(answer).__name__} {reprlib.repr(answer)}."
        )
    return array
