"""A small table that displays well, and goes into pandas or a spreadsheet."""

from __future__ import annotations

import csv
import html
import os
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from typing import Any

import numpy as np

from batlib._validate import whole

_NO_BREAK = ";white-space:nowrap"


class Table:
    """Rows of named values. Numbers are shown to `digits` significant figures, and kept in full.

    >>> table = Table([{"method": "bat", "value": 0.012345}, {"method": "random", "value": 1.5e-9}])
    >>> table
    method   value
    bat     0.0123
    random  1.5e-9
    >>> table["value"]
    [0.012345, 1.5e-09]
    """

    def __init__(self, rows: Iterable[Mapping[Any, Any]], *, digits: int = 3) -> None:
        self.rows = [{str(name): _plain(cell) for name, cell in row.items()} for row in rows]
        self.columns = list(dict.fromkeys(name for row in self.rows for name in row))
        self.digits = whole("digits", digits, 1, 17)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows)

    def __getitem__(self, column: str) -> list[Any]:
        if column not in self.columns:
            raise KeyError(f"No column {column!r}. The columns are {self.columns}.")
        return [row.get(column) for row in self.rows]

    def to_pandas(self) -> Any:
        """The table as a `pandas.DataFrame`."""
        import pandas

        return pandas.DataFrame(self.rows, columns=self.columns)

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write the table, with every digit, as a CSV file that spreadsheets open correctly.

        Text that a spreadsheet would take for a formula gets an apostrophe in front.
        """
        lines: list[Iterable[Any]] = [self.columns, *(map(r.get, self.columns) for r in self.rows)]
        with open(path, "w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file).writerows([_for_spreadsheet(cell) for cell in line] for line in lines)

    def __repr__(self) -> str:
        columns = []
        for name in self.columns:
            cells = [name, *(self._text(cell) for cell in self[name])]
            pad = str.rjust if self._is_numeric(name) else str.ljust
            width = max(map(len, cells))
            columns.append([pad(cell, width) for cell in cells])
        return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))

    def _repr_html_(self) -> str:
        styles = [f"text-align:{'right' if self._is_numeric(c) else 'left'}" for c in self.columns]

        def line(tag: str, cells: Iterable[Any]) -> str:
            parts = (
                f'<{tag} style="{style}{_NO_BREAK * isinstance(cell, Real)}">'
                f"{html.escape(self._text(cell))}</{tag}>"
                for cell, style in zip(cells, styles, strict=True)
            )
            return f"<tr>{''.join(parts)}</tr>"

        body = "\n".join(line("td", map(row.get, self.columns)) for row in self.rows)
        return (
            '<table class="batlib-table tex2jax_ignore mathjax_ignore">'
            f"<thead>{line('th', self.columns)}</thead>\n<tbody>{body}</tbody></table>"
        )

    def _is_numeric(self, column: str) -> bool:
        return any(isinstance(cell, Real) and not isinstance(cell, bool) for cell in self[column])

    def _text(self, cell: Any) -> str:
        if isinstance(cell, float):
            text = f"{cell + 0.0:.{self.digits}g}"
            mantissa, _, exponent = text.partition("e")
            if exponent and 0 < int(exponent) < 5:
                return f"{float(text):.0f}"
            return f"{mantissa}e{int(exponent)}" if exponent else text
        if isinstance(cell, tuple):
            return f"({', '.join(map(self._text, cell))})"
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        return "" if cell is None else str(cell)


def _plain(cell: Any) -> Any:
    """NumPy's scalars and arrays as Python's numbers and tuples."""
    if isinstance(cell, np.ndarray | np.generic):
        cell = cell.tolist()
    return tuple(map(_plain, cell)) if isinstance(cell, list | tuple) else cell


def _for_spreadsheet(cell: Any) -> Any:
    if cell is None or isinstance(cell, Real):
        return cell
    text = str(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
