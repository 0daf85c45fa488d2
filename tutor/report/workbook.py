"""A table as an Excel workbook. Its cells have types, so it opens alike in every country."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from tutor.errors import InputError
from tutor.report.csvfile import Field, csv_text
from tutor.text import plain

SUFFIX = ".xlsx"
MOST_ROWS, MOST_COLUMNS = 2**20, 2**14  # Excel's own limits
_WIDEST = 60  # characters, of a column


def table_bytes(rows: Sequence[Sequence[Field]], suffix: str) -> bytes:
    """Return a workbook for a name that ends in .xlsx, and CSV for any other."""
    return workbook_bytes(rows) if suffix == SUFFIX else csv_text(rows).encode(errors="replace")


def workbook_bytes(rows: Sequence[Sequence[Field]]) -> bytes:
    """Return the rows, the header first. Text stays text, even if it looks like a formula or a date."""
    import xlsxwriter

    if len(rows) > MOST_ROWS or max(map(len, rows)) > MOST_COLUMNS:
        raise InputError("The table is too large for an Excel workbook. Write it as .csv.")
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(rows[0]):
            texts = (each for row in rows[:100] for each in row[column : column + 1] if isinstance(each, str))
            sheet.set_column(column, column, min(max(10, len(str(heading)), *map(len, texts)) + 2, _WIDEST))
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                if not isinstance(value, str):
                    if value is not None and math.isfinite(value):
                        sheet.write_number(y, x, value)
                elif value.startswith("<r>") and value.endswith("</r>"):  # which XlsxWriter takes for markup
                    sheet.write_rich_string(y, x, "<", "r", plain(value[2:]))
                elif value:
                    sheet.write_string(y, x, plain(value))
    return file.getvalue()


def names_beside(table: Path) -> Iterator[Path]:
    """Yield the names that a CSV file's workbook may take.

    >>> [path.name for path, _ in zip(names_beside(Path("marks.csv")), "12")]
    ['marks.xlsx', 'marks-2.xlsx']
    """
    return (table.with_name(f"{table.stem}{f'-{n}' if n > 1 else ''}{SUFFIX}") for n in count(1))


def is_workbook_beside(path: Path, table: Path) -> bool:
    named = re.fullmatch(rf"{re.escape(table.stem)}(-\d+)?{re.escape(SUFFIX)}", path.name)
    return bool(named) and path.parent.resolve() == table.parent.resolve()
