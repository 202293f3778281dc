"""Results as tables: in HTML for a notebook, in text for a terminal, and for pandas."""
from __future__ import annotations

import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._values import text_of

if TYPE_CHECKING:
    import pandas

MOST_ROWS = 40
MOST_COLUMNS = 24
MOST_CHARACTERS = 120
GAP = "…"


def kept(count: int, most: int) -> list[int | None]:
    """The positions that are shown. None stands for those in the middle that are not."""
    if count <= most:
        return list(range(count))
    return [*range(most // 2), None, *range(count - most // 4, count)]


def clipped(value: object, most: int = MOST_CHARACTERS) -> str:
    text = text_of(value)
    return text if len(text) <= most else text[:most - 1] + GAP


@dataclass(frozen=True)
class Grid:
    """A table, of which only the cells that are shown are ever made."""

    titles: Sequence[str]
    rows: int
    cell: Callable[[int, int], object]

    @staticmethod
    def of(items: Sequence[object], *members: str) -> Grid:
        return Grid(members, len(items), lambda row, column: getattr(items[row], members[column]))

    def lines(self) -> list[list[str]]:
        columns = kept(len(self.titles), MOST_COLUMNS)
        lines = [[GAP if column is None else clipped(self.titles[column]) for column in columns]]
        for row in kept(self.rows, MOST_ROWS):
            lines.append([GAP if row is None or column is None else clipped(self.cell(row, column))
                          for column in columns])
        return lines

    def text(self) -> str:
        lines = [[cell if cell.isprintable() else repr(cell) for cell in line]
                 for line in self.lines()]
        widths = [max(map(len, column)) for column in zip(*lines)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def html(self) -> str:
        def row(tag: str, cells: Iterable[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        titles, *rows = self.lines()
        body = "".join(row("td", cells) for cells in rows)
        return f"<table><thead>{row('th', titles)}</thead><tbody>{body}</tbody></table>"


def abridged(text: str) -> str:
    lines = text.rstrip().splitlines()
    return "\n".join(GAP if i is None else clipped(lines[i], 4 * MOST_CHARACTERS)
                     for i in kept(len(lines), MOST_ROWS))


class Displayed:
    """What shows as texts and tables."""

    def _parts(self) -> Iterable[str | Grid]:
        raise NotImplementedError

    def _shown(self) -> list[str | Grid]:
        return [part for part in self._parts() if (part.rows if isinstance(part, Grid) else part)]

    def __repr__(self) -> str:
        return "\n".join(part.text() if isinstance(part, Grid) else abridged(part)
                         for part in self._shown())

    def _repr_html_(self) -> str:
        body = "".join(part.html() if isinstance(part, Grid)
                       else f"<pre>{html.escape(abridged(part))}</pre>" for part in self._shown())
        # Without these classes, a notebook takes the text between two `$` as TeX.
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def data_frame(columns: Mapping[str, Sequence[Any]], rows: int | None = None) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas needs pandas, which is not installed") from error

    def column(cells: Sequence[Any]) -> Any:
        kinds = set(map(type, cells))
        if kinds - {type(None)} != {int}:
            return cells
        # pandas would round whole numbers to floats, beside a missing or a large one.
        fits = all(-2**63 <= cell < 2**63 for cell in cells if cell is not None)
        return pandas.Series(cells, dtype="object" if not fits else
                             "int64" if kinds == {int} else "Int64")

    return pandas.DataFrame({title: column(cells) for title, cells in columns.items()},
                            index=None if rows is None else pandas.RangeIndex(rows))


def frame_of(items: Sequence[object], members: Iterable[str]) -> pandas.DataFrame:
    return data_frame({name: [getattr(item, name) for item in items] for name in members})
