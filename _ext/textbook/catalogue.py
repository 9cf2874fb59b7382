"""What can be linked to, across the whole book: figures, equations and the glossary's terms."""

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

GLOSSARY = "glossary.md"
TAG = re.compile(r"\\tag\{([\d.]+)[^}]*\}")  # "4.6, left" is part of equation 4.6


@dataclass(frozen=True)
class Term:
    names: tuple[str, ...]  #: the entry's heading, and then its other forms
    chapter: str  #: the name of the notebook that teaches it
    everyday: bool  #: it is also an ordinary word, and so is never linked unasked

    @property
    def slug(self) -> str:
        return re.sub(r"\W+", "-", self.names[0].lower()).strip("-")

    @property
    def pattern(self) -> str:
        forms = "|".join(map(re.escape, sorted(self.names, key=len, reverse=True)))
        return rf"(?i:(?:{forms})s?)"


@dataclass(frozen=True)
class Catalogue:
    figures: dict[str, str]  #: each figure's number, by its name
    equations: dict[str, list[str]]  #: the notebooks that display each equation, by its number
    terms: list[Term]


def read_terms(text: str) -> list[Term]:
    """An entry is a heading, comments `also: a; b` and `everyday`, and a last link to a chapter."""
    terms = []
    for entry in re.split(r"^## ", text, flags=re.MULTILINE)[1:]:
        heading = entry.partition("\n")[0].strip()
        also = re.search(r"<!-- also: (.*?) -->", entry)
        if not (chapters := re.findall(r"\]\(([\w-]+)\.ipynb\)", entry)):
            raise ValueError(
                f"The glossary's entry {heading!r} must link to the chapter that teaches it."
            )
        names = (heading, *(also[1].split("; ") if also else ()))
        terms.append(Term(names, chapters[-1], "<!-- everyday -->" in entry))
    return terms


def figure_of(cell: Any) -> Any:
    return cell["metadata"].get("mystnb", {}).get("figure")


@cache
def read(pages: tuple[Path, ...]) -> Catalogue:
    """A chapter's number begins its file's name. Other notebooks are appendices A, B, ..."""
    found, letters = Catalogue({}, {}, []), iter("ABCDEFGH")
    for path in sorted(pages):
        if path.name == GLOSSARY:
            found.terms.extend(read_terms(path.read_text(encoding="utf-8")))
        if path.suffix != ".ipynb":
            continue
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        chapter = int(path.name[:2]) if path.name[:2].isdigit() else next(letters)
        for k, figure in enumerate(filter(None, map(figure_of, cells)), 1):
            if figure["name"] in found.figures:
                raise ValueError(
                    f"Two figures are named {figure['name']!r}; one is in {path.name}."
                )
            found.figures[figure["name"]] = f"{chapter}.{k}"
        prose = "".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
        for number in dict.fromkeys(TAG.findall(prose)):
            found.equations.setdefault(number, []).append(path.stem)
    return found
