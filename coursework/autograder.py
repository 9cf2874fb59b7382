"""Finishing the archive that Otter makes, which `make grade` and Gradescope both run."""

from pathlib import Path


def finish(archive: Path, name: str) -> None:
    """Change the archive in place."""
