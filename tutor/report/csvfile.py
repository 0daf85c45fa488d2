"""CSV that opens in a spreadsheet with its accents whole and none of its text run as a formula.

Where decimals are written with a comma, Excel wants semicolons between cells. That is given only on request,
so that a script reads the same file on every machine.
"""

import csv
import io
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from tutor.text import plain

Field = str | int | float | None

DECIMAL_COMMA = "PIPETUTOR_DECIMAL_COMMA"  # a variable of the environment, which asks for it once and for all
_requests: list[bool] = []


def csv_text(rows: Iterable[Sequence[Field]], decimal_comma: bool | None = None) -> str:
    r"""Return the rows, the header first. Pass numbers as numbers: text is guarded, and they are not.

    >>> csv_text([["P1.2", 0.5]], decimal_comma=True)
    '\ufeffP1.2;0,5\r\n'
    """
    if decimal_comma is None:
        decimal_comma = decimal_comma_requested()
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    for row in rows:
        fields = [_field(value) for value in row]
        if decimal_comma:
            fields = [str(each).replace(".", ",") if isinstance(each, float) else each for each in fields]
        writer.writerow(fields)
    return "\ufeff" + text.getvalue()  # the mark tells Excel that it is UTF-8


@contextmanager
def decimal_commas() -> Iterator[None]:
    """Have every file that is written meanwhile, from any thread, take decimal commas."""
    _requests.append(True)
    try:
        yield
    finally:
        _requests.pop()


def decimal_comma_requested() -> bool:
    return any(_requests) or os.environ.get(DECIMAL_COMMA, "").casefold() not in ("", "0", "no", "false")


def _field(value: Field) -> Field:
    """Return what to write for a value.

    >>> [_field(value) for value in ("=1+1", -2.5, float("nan"))]
    ["'=1+1", -2.5, None]
    """
    if isinstance(value, str):
        text = plain(value)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return value if value is not None and math.isfinite(value) else None
