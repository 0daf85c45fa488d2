"""A command's table may replace an earlier one of its kind, but never anybody's work."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from tutor.errors import Fault, InputError
from tutor.report.workbook import SUFFIX


def refuse_to_replace_work(
    out: Path, first_columns: Sequence[str], inputs: Iterable[Path] = (), any_csv: bool = False
) -> None:
    """Raise InputError unless `out` is new, empty, a workbook, or a table that starts with these columns.

    `any_csv` is for the commands that scripts rely on to replace their CSV file, whatever it holds by then.
    `write_table` keeps a copy of such a file, as it does of a workbook.
    """
    if not os.path.isdir(out.parent):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        raise InputError(
            Fault("its folder does not exist", "Create the folder, or choose another.", str(out))
        )
    replaceable = out.suffix.lower() in ((SUFFIX, ".csv") if any_csv else (SUFFIX,))
    if is_among(out, inputs) or (not replaceable and _holds_other_work(out, first_columns)):
        fix = "Name another file, or delete this one first."
        raise InputError(
            Fault("the table would replace this file, which holds something else", fix, str(out))
        )


def is_among(out: Path, inputs: Iterable[Path]) -> bool:
    return any(os.path.isfile(out) and os.path.isfile(path) and path.samefile(out) for path in inputs)  # noqa: PTH113


def _holds_other_work(out: Path, first_columns: Sequence[str]) -> bool:
    if not os.path.isfile(out) or not out.stat().st_size:  # noqa: PTH113
        return False
    with out.open("rb") as file:
        opening = file.read(4096).decode("utf-8-sig", "replace")
    wanted = _words(",".join(first_columns))
    return _words(opening.removeprefix("sep=").lstrip(",;\r\n").partition("\n")[0])[: len(wanted)] != wanted


def _words(header: str) -> list[str]:
    """Return the words of a table's first row, without its units.

    >>> _words('node;kind;"injection (L/s)"')
    ['node', 'kind', 'injection']
    """
    return re.findall(r"\w+", re.sub(r"\([^()]*\)", "", header))
