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
from tutor.formats.results import is_untouched_result, write_results
from tutor.report import workbook
from tutor.report.csvfile import DECIMAL_COMMA, Field, decimal_comma_requested

_DECIMAL_POINT_LANGUAGES = ("en", "zh", "ja", "ko", "he", "hi", "th", "C", "UTF")


def write_table(path: Path, rows: Iterable[Sequence[Field]]) -> str:
    """Write CSV, or a workbook if the name ends in .xlsx. Return what was written, in words."""
    rows, suffix = list(rows), path.suffix.lower()
    for note in write_results({path: workbook.table_bytes(rows, suffix)}):
        tell(note)
    beside = _workbook_beside(path, rows) if suffix == ".csv" and path.is_file() else None
    return f"{path} (for Excel, open {beside})" if beside else str(path)


def _workbook_beside(table: Path, rows: Sequence[Sequence[Field]]) -> Path | None:
    """Write one if this user's Excel needs it, or if an earlier one would be left out of date."""
    names = workbook.names_beside(table)
    path = next(name for name in names if not os.path.lexists(name) or is_untouched_result(name))
    chosen = decimal_comma_requested() or DECIMAL_COMMA in os.environ
    if not path.exists() and (chosen or not excel_wants_semicolons()):
        return None
    try:
        data = workbook.workbook_bytes(rows)
        with contextlib.suppress(OSError):  # it is as private as the CSV file, from its first byte
            path.touch(0o600)
            shutil.copymode(table, path)
        write_results({path: data})
    except InputError as error:
        with contextlib.suppress(OSError):
            if not path.stat().st_size:
                path.unlink()
        tell(f"No workbook was written for Excel. {error}")
        return None
    if path.stem != table.stem:
        tell(f"{table.with_suffix(workbook.SUFFIX)} may hold your own work, so it is left as it is.")
    return path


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
