"""Answers that students might give to the practice exercises, and what each should be told.

There is one file for each chapter, `chapter01.py` and so on, with two tables. Both are keyed by the
name that the exercise passes to `check`:

    RIGHT = {"blind-zone": [1.36, 1.4, Fraction(34, 25)]}
    WRONG = {"blind-zone": [(2.72, "out and come back"), (1360, "milliseconds")]}

A wrong answer is paired with some words of the hint that it deserves. An answer that is a function
is written as a lambda, or defined above the tables. `test_exercises.py` finds the files by itself,
tries every answer, and fails if a marker has fewer than two right and two wrong ones.
"""

import importlib
import pkgutil

_CHAPTERS = [
    importlib.import_module(f"{__name__}.{module.name}")
    for module in pkgutil.iter_modules(__path__)
]
RIGHT = {name: answers for chapter in _CHAPTERS for name, answers in chapter.RIGHT.items()}
WRONG = {name: answers for chapter in _CHAPTERS for name, answers in chapter.WRONG.items()}
