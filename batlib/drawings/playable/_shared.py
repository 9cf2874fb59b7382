"""What several of the figures use."""

from collections.abc import Mapping, Sequence
from typing import Any

Controls = Mapping[str, Sequence[Any]]


def vector_text(vector: Any, digits: int = 3) -> str:
    return f"({', '.join(f'{value + 0:.{digits}g}' for value in vector)})".replace("-", "−")
