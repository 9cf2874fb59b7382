"""A published number beside ours. The book's appendix collects these tables from the chapters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from batlib._experiment.table import Table

__all__ = ["Claim", "Verdicts"]


@dataclass(frozen=True)
class Claim:
    """One claim of a source. Leave out `ours` if it cannot be checked."""

    what: str
    published: Any
    ours: Any = None
    matches: Any = False  #: the outcome of the comparison, which the caller computes
    reading: str = ""  #: the interpretation that the claim is judged under, if any
    tried: int | str = 0  #: if it was chosen after seeing the claim, from how many readings

    @property
    def verdict(self) -> str:
        if self.ours is None:
            return "cannot be checked"
        if self.tried:
            reading = f"{self.reading} (readings tried: {self.tried})"
            if self.matches:
                return f"matches under a reading found afterwards: {reading}"
            return f"does not match: under the best reading, {reading}"
        if not self.matches:
            return "does not match"
        return f"matches under a stated reading: {self.reading}" if self.reading else "matches"


class Verdicts(Table):
    """A table of claims from one source.

    >>> Verdicts("A. Author", Claim("2 + 2", 5, 2 + 2, matches=2 + 2 == 5))
    claim  published  ours  verdict
    2 + 2          5     4  does not match
    """

    def __init__(self, source: str, *claims: Claim, digits: int = 3) -> None:
        rows = (
            {"claim": c.what, "published": c.published, "ours": c.ours, "verdict": c.verdict}
            for c in claims
        )
        super().__init__(rows, digits=digits)
        self.source = source

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        rows = [[self._text(cell) for cell in row.values()] for row in self.rows]
        return {}, {"verdicts": {"source": self.source, "rows": rows}}
