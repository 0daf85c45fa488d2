"""Write a command's table, so that both a script and this user's Excel can read it.

A CSV file is the same on every machine, since scripts and gradebooks read it. Where Excel would put it into
one column, a workbook goes beside it.
"""

import contextlib
import locale
import os
import shutil
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from tutor.cli import tell
from tutor.errors import InputError
from tutor.formats.files import write_atomically
from tutor.report import workbook
from tutor.report.csvfile import DECIMAL_COMMA, Field, csv_text, decimal_comma_requested

_DECIMAL_POINT_LANGUAGES = ("en", "zh", "ja", "ko", "he", "hi", "th", "C", "UTF")


def write_table(path: Path, rows: Iterable[Sequence[Field]]) -> str:
    """Write CSV, or a workbook if the name ends in .xlsx. Return what was written, in words."""
    rows = list(rows)
    if path.suffix.lower() == workbook.SUFFIX:
        write_atomically(path, workbook.workbook_bytes(rows))
        return str(path)
    write_atomically(path, csv_text(rows))
    chosen = decimal_comma_requested() or DECIMAL_COMMA in os.environ
    if chosen or path.suffix.lower() != ".csv" or not path.is_file() or not excel_wants_semicolons():
        return str(path)
    beside = next(
        name
        for name in workbook.names_beside(path)
        if not os.path.lexists(name) or workbook.untouched_headings(name) is not None
    )
    try:
        data = workbook.workbook_bytes(rows)
        with contextlib.suppress(OSError):  # it is as private as the CSV file, from its first byte
            beside.touch(0o600)
            shutil.copymode(path, beside)
        write_atomically(beside, data)
    except InputError as error:
        with contextlib.suppress(OSError):
            if not beside.stat().st_size:
                beside.unlink()
        tell(f"No workbook was written for Excel. {error}")
        return str(path)
    return f"{path} (for Excel, open {beside.name})"


def excel_wants_semicolons() -> bool:
    """Return whether this user's regional settings have decimal commas, or some other list separator."""
    if sys.platform == "win32":
        import winreg

        settings = r"Control Panel\International"
        with contextlib.suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, settings) as key:
            if winreg.QueryValueEx(key, "sList")[0] != ",":  # as in Switzerland, which has decimal points
                return True
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        locale.setlocale(locale.LC_NUMERIC, "")
        return locale.localeconv()["decimal_point"] == ","
    except locale.Error:  # a locale that is not installed still names its language
        name = os.environ.get("LC_ALL") or os.environ.get("LC_NUMERIC") or os.environ.get("LANG", "")
        return not name.startswith(_DECIMAL_POINT_LANGUAGES)
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
