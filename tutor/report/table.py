"""A table whose cells are worded only when looked at, so that 100,000 rows cost no more than ten."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from rich.cells import cell_len

from tutor.lab.view import Cell
from tutor.network.model import Indices, Vector
from tutor.report.csvfile import Field
from tutor.report.document import Grid
from tutor.text import figure, fixed, plain

HIDDEN = "?"
NOT_YET = ""
_SPOKEN = {"in": "inches"}  # or a note would read "diameter in in"
NOTHING = "·"  # a matrix entry that is 0 because no link is there


@dataclass(frozen=True)
class Column:
    key: str  # its name in lessons; see tutor.lab.view
    title: str
    values: Vector | Callable[[int], str]  # numbers, or the words of each row
    unit: str = ""
    decimals: int | None = None
    ready: bool = True  # False until the stage that computes it
    width: int = 6  # at least; keeps the columns still from step to step
    style: Callable[[float], str] = figure  # how a number is worded when no decimals are named

    def text(self, row: int) -> str:
        if not self.ready:
            return NOT_YET
        if callable(self.values):
            return self.values(row)
        value = float(self.values[row])
        return self.style(value) if self.decimals is None else fixed(value, self.decimals)

    def texts(self, count: int) -> list[str]:
        """Return the first so many rows at once, which is much quicker than one by one."""
        if callable(self.values) or self.decimals is None or not self.ready:
            return list(map(self.text, range(count)))
        values = self.values[:count]
        texts = list(map(f"{{:z.{self.decimals}f}}".format, values.tolist()))
        for row in np.flatnonzero(~(np.abs(values) < 1e7)).tolist():
            texts[row] = self.text(row)
        return texts


@dataclass(frozen=True, eq=False)
class Table:
    panel: str
    title: str
    corner: str  # what the rows are
    rows: Sequence[str]
    keys: Sequence[str]
    titles: Sequence[str]
    widths: Sequence[int]
    word: Callable[[int, int], str]
    hidden: tuple[Cell, ...] = ()
    note: str = ""  # the units, in short
    columns: Sequence[Column] = ()  # a matrix has none
    pattern: Callable[[], tuple[Indices, Indices]] | None = None  # a matrix's non-zero rows and columns

    @classmethod
    def of(
        cls,
        panel: str,
        title: str,
        corner: str,
        rows: Sequence[str],
        columns: Sequence[Column],
        hidden: tuple[Cell, ...] = (),
    ) -> "Table":
        return cls(
            panel,
            title,
            corner,
            rows,
            keys=[column.key for column in columns],
            titles=[column.title for column in columns],
            widths=[_width(column, len(rows)) for column in columns],
            word=lambda row, column: columns[column].text(row),
            hidden=hidden,
            note=_units_note(columns),
            columns=columns,
        )

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.panel, self.rows[row], self.keys[column])

    def text(self, row: int, column: int) -> str:
        return (
            HIDDEN if self.hidden and self.cell(row, column).within(self.hidden) else self.word(row, column)
        )

    def order(self, column: int, descending: bool) -> Indices:
        """Return the rows sorted by a column. Those without a value come last."""
        values = self.columns[column].values
        if callable(values):
            words = np.array([values(row) for row in range(len(self.rows))])
            values = np.where(words == "", np.nan, np.unique(words, return_inverse=True)[1])
        return np.argsort((-values if descending else values)[: len(self.rows)], kind="stable")

    def header(self) -> list[str]:
        titles = [f"{c.title} ({c.unit})" if c.unit else c.title for c in self.columns] or self.titles
        return [self.corner, *titles]

    def _whole_columns(self) -> list[list[str]]:
        """Return the rows' names, and then the words of each column."""
        rows = range(len(self.rows))
        if self.columns and not self.hidden:
            return [list(self.rows), *(column.texts(len(rows)) for column in self.columns)]
        return [list(self.rows), *([self.text(row, c) for row in rows] for c in range(len(self.keys)))]

    @property
    def _caption(self) -> str:
        return f"{self.title} ({self.note})" if self.note and not self.columns else self.title

    def grid(self) -> Grid:
        """Return the whole table, for a document."""
        return Grid(self._caption, self.header(), list(map(list, zip(*self._whole_columns(), strict=True))))

    def lines(self) -> list[str]:
        """Return the whole table as plain text, under its title."""
        columns = zip(self.header(), self._whole_columns(), strict=True)
        padded = [_padded([title, *texts], left=place == 0) for place, (title, texts) in enumerate(columns)]
        return [plain(self._caption), *("  ".join(row).rstrip() for row in zip(*padded, strict=True))]

    def records(self) -> Iterator[list[Field]]:
        """Yield the header and then the rows, unrounded, for CSV."""
        first, *others = self.header()
        yield [first, *(heading or column.key for heading, column in zip(others, self.columns, strict=True))]
        for row, name in enumerate(self.rows):
            yield [
                int(name) if first == "k" else name,
                *(c.values(row) if callable(c.values) else float(c.values[row]) for c in self.columns),
            ]


def decimals_for(size: float) -> int:
    """Return the decimals that give numbers of this size five digits.

    >>> decimals_for(950), decimals_for(0.05)
    (2, 6)
    """
    return min(max(4 - math.floor(math.log10(size)), 0), 8) if 0 < size < math.inf else 2


def _padded(texts: list[str], left: bool) -> list[str]:
    """Return a column's texts, made safe and all of one width on a terminal."""
    whole = "".join(texts).replace("—", "")
    if whole.isascii() and whole.isprintable():
        sizes = list(map(len, texts))
    else:
        texts = list(map(plain, texts))
        sizes = list(map(cell_len, texts))
    width = max(sizes)
    if left:
        return [text + " " * (width - size) for text, size in zip(texts, sizes, strict=True)]
    return [" " * (width - size) + text for text, size in zip(texts, sizes, strict=True)]


def _units_note(columns: Sequence[Column]) -> str:
    """Name each unit once: "gpm, g in gpm/ft"."""
    titles = {column.unit: column.title for column in reversed(columns) if column.unit}
    units = list(dict.fromkeys(column.unit for column in columns if column.unit))
    return ", ".join(units[:1] + [f"{titles[unit]} in {_SPOKEN.get(unit, unit)}" for unit in units[1:]])


def _width(column: Column, count: int) -> int:
    if callable(column.values):
        sample = list(range(min(count, 50)))
    elif count <= 12:
        sample = list(range(count))
    else:
        size = np.nan_to_num(column.values[:count])
        sample = [int(size.argmin()), int(size.argmax())]
        if column.decimals is None:
            sample.append(int(np.where(size == 0, np.inf, np.abs(size)).argmin()))
    texts = [column.title, column.unit, *map(column.text, sample)]
    return max(column.width, min(max(map(cell_len, texts)), 24))
