"""CSV that opens in a spreadsheet with its accents whole and none of its text run as a formula."""

import csv
import io
import math
import os
from collections.abc import Iterable, Sequence

from tutor.formats.files import write_atomically
from tutor.text import plain

Field = str | int | float | None


def write_csv(path: str | os.PathLike[str], rows: Iterable[Sequence[Field]]) -> None:
    """Write the rows, the header first. Pass numbers as numbers: text is guarded, and they are not."""
    text = io.StringIO()
    csv.writer(text).writerows([_field(value) for value in row] for row in rows)
    write_atomically(path, "\ufeff" + text.getvalue())  # the mark tells Excel that it is UTF-8


def _field(value: Field) -> Field:
    """Return what to write for a value.

    >>> [_field(value) for value in ("=1+1", -2.5, float("nan"))]
    ["'=1+1", -2.5, None]
    """
    if isinstance(value, str):
        text = plain(value)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return value if value is not None and math.isfinite(value) else None
