"""Limits inside a submission's process, so that one runaway cell costs only its own marks.

This guards against accidents. It is no sandbox: a student's code could undo it.
"""

import signal
import sys
from typing import Any


class OutOfTime(TimeoutError):
    """A cell or a check has used its time."""


def impose(megabytes: int) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 10**6,) * 2)


def allow(seconds: int) -> None:
    """Raise OutOfTime in whatever is running after this long. 0 stops the clock."""

    def too_long(*_: Any) -> None:
        raise OutOfTime

    if sys.platform != "win32":  # only the limits on the whole submission apply there
        signal.signal(signal.SIGALRM, too_long)
        signal.alarm(seconds)
