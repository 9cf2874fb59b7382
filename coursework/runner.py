"""Running one submission under limits of time and memory."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
import psutil

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Limits:
    cell_seconds: int = 60  # for each cell, and for each check
    seconds: int = 600  # for a whole submission
    megabytes: int = 2000


class Stopped(Exception):
    """The run gave no marks. The message says why."""


def run(
    notebook: nbformat.NotebookNode,
    name: str,
    autograder: Path,
    limits: Limits,
    stop: threading.Event | None = None,
) -> dict[str, Any]:
    """Setting `stop` ends the run's processes, and raises KeyboardInterrupt here."""
    guard = f"__import__('runpy').run_path({str(HERE / 'limits.py')!r})['impose']"
    cells = [
        nbformat.v4.new_code_cell(f"{guard}({limits.cell_seconds}, {limits.megabytes})"),
        *notebook.cells,
    ]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        submission, outcome, log = folder / f"{name}.ipynb", folder / "outcome.json", folder / "log"
        nbformat.write(
            nbformat.v4.new_notebook(cells=cells, metadata=notebook.metadata), submission
        )
        settings = {"TMPDIR": temporary, "OPENBLAS_NUM_THREADS": "1", "BATLIB_PROGRESS": "0"}
        with log.open("wb") as output:
            process = psutil.Popen(
                [sys.executable, HERE / "run_otter.py", submission, autograder, outcome],
                cwd=folder,
                env=os.environ | settings,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,  # out of reach of the terminal's Ctrl-C
            )
            _wait(process, limits, stop or threading.Event())
        if not outcome.exists():
            last = ["no message", *log.read_text(errors="replace").strip().splitlines()][-1]
            raise Stopped(f"The notebook crashed ({last[:200]}).")
        found = json.loads(outcome.read_text(encoding="utf-8"))
    if not found["questions"]:
        raise Stopped(f"The checks could not run ({'; '.join(found['errors'][-1:])}).")
    return found


def _wait(process: psutil.Popen, limits: Limits, stop: threading.Event) -> None:
    deadline, family = time.monotonic() + limits.seconds, {process}
    try:
        while process.poll() is None:
            memory = 0
            with contextlib.suppress(psutil.Error):
                living = [process, *process.children(recursive=True)]
                family.update(living)
                memory = sum(member.memory_info().rss for member in living)
            if memory > 1.5 * limits.megabytes * 10**6:  # Otter needs some beside the kernel's
                raise Stopped(f"It used more than {limits.megabytes} MB of memory.")
            if time.monotonic() > deadline:
                raise Stopped(f"It was still running after {limits.seconds} seconds.")
            if stop.wait(0.1):
                raise KeyboardInterrupt
    finally:
        for member in family:
            with contextlib.suppress(psutil.Error):
                member.kill()
        process.wait()
