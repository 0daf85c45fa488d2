"""Write results over earlier results, but keep a copy of any file that somebody has made or edited.

CSV and plain text have no room for a mark of ours. So the user's data folder holds a digest of each result
that was lately written. Without that list, nothing is lost either: there are only more copies.
"""

import contextlib
import hashlib
from collections.abc import Mapping
from pathlib import Path

from tutor.errors import InputError
from tutor.formats.files import held_by, keep_a_copy, write_atomically
from tutor.resources import data_home

REMEMBERED = 5000  # results; a large class's feedback is some hundreds
_DIGESTS = ".results-written"


def write_results(files: Mapping[Path, bytes]) -> list[str]:
    """Write the files, and return a sentence on each copy that was kept."""
    known, notes = _known(), []
    for path, data in files.items():
        if (old := held_by(path)) and old != data and _digest(old) not in known:
            notes.append(keep_a_copy(path))
        write_atomically(path, data)
    written = dict.fromkeys(map(_digest, files.values()))
    digests = [*(each for each in _known() if each not in written), *written][-REMEMBERED:]
    with contextlib.suppress(OSError, InputError):
        data_home().mkdir(parents=True, exist_ok=True)
        write_atomically(data_home() / _DIGESTS, "\n".join(digests))
    return notes


def is_untouched_result(path: Path) -> bool:
    """Return whether a file is just as it was written here."""
    try:
        return _digest(held_by(path)) in _known()
    except OSError:
        return False


def _known() -> dict[str, None]:
    try:
        return dict.fromkeys((data_home() / _DIGESTS).read_text("ascii", "replace").split())
    except OSError:
        return {}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:20]
