"""A progress bar that appears only once the work has turned out to be long."""

from __future__ import annotations

import os
import time
from typing import Any

PATIENCE = 2.0  # seconds


class Progress:
    def __init__(self, runs: int, shown: bool) -> None:
        self._runs = runs
        self._shown = shown and os.environ.get("BATLIB_PROGRESS") != "0"
        self._started = time.monotonic()
        self._bar: Any = None

    def show(self, finished: int, under_way: int = 0, share: float = 0.0) -> None:
        """`finished` runs are done, and `under_way` more have used `share` of their budget."""
        if not self._shown:
            return
        done = finished + under_way * min(max(share, 0), 1)
        if self._bar is None:
            if time.monotonic() - self._started < PATIENCE:
                return
            from tqdm import tqdm

            layout = "{total} runs: {percentage:3.0f}%|{bar}| {remaining} left"
            self._bar = tqdm(total=self._runs, initial=done, bar_format=layout, leave=False)
        self._bar.update(done - self._bar.n)

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
