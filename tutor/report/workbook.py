"""A table as an Excel workbook. Its cells have types, so it opens alike in every country.

The zip file's comment holds the table's headings. A spreadsheet drops the comment when it saves, so it also
shows that the workbook holds nobody's work.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from tutor.errors import InputError
from tutor.report.csvfile import Field
from tutor.text import plain

SUFFIX = ".xlsx"
MOST_ROWS, MOST_COLUMNS = 2**20, 2**14  # Excel's own limits
_MARK = b"pipetutor: "
_WIDEST = 60  # characters, of a column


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
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = _MARK + plain(",".join(map(str, rows[0])))[:1000].encode()
    return file.getvalue()


def untouched_headings(path: Path) -> str | None:
    """Return the first row of a workbook that is just as we wrote it; for any other file, None."""
    try:
        with zipfile.ZipFile(path) as archive:
            comment = archive.comment
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return None
    return comment.removeprefix(_MARK).decode(errors="replace") if comment.startswith(_MARK) else None


def names_beside(table: Path) -> Iterator[Path]:
    """Yield the names that a CSV file's workbook may take.

    >>> [path.name for path, _ in zip(names_beside(Path("marks.csv")), "12")]
    ['marks.xlsx', 'marks-2.xlsx']
    """
    return (table.with_name(f"{table.stem}{f'-{n}' if n > 1 else ''}{SUFFIX}") for n in count(1))


def is_workbook_beside(path: Path, table: Path) -> bool:
    named = re.fullmatch(rf"{re.escape(table.stem)}(-\d+)?{re.escape(SUFFIX)}", path.name)
    return bool(named) and path.parent.resolve() == table.parent.resolve()
