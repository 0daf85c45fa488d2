"""Turn a file into text, however it was saved."""

import codecs
import re
import stat
import unicodedata
from pathlib import Path

from tutor.formats import limits
from tutor.formats.faults import Faults

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252 leaves five bytes undefined. They become letters, so that ids that differ still do.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(0x100 + byte) for byte in range(256))

_INVISIBLE = "\ufeff\u200b\u2060\u200e\u200f"  # come along with pasted text, and make equal ids differ


def read_text(path: Path, most_bytes: int = limits.FILE_BYTES) -> str:
    """Return a file's text as `decode` gives it, or raise InputError."""
    faults = Faults(str(path))
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise faults.fatal("this is a folder, not a file", "Name a file inside it.")
        if not stat.S_ISREG(status.st_mode):
            raise faults.fatal("this is not an ordinary file", "Save the text to a file and name that.")
        too_large = status.st_size > most_bytes
        data = b"" if too_large else path.read_bytes()
    except FileNotFoundError:
        raise faults.fatal("there is no such file", "Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise faults.fatal(f"the file cannot be read: {reason}", "Check its name and permissions.") from None
    if too_large:
        cause = f"the file has {status.st_size / 2**20:,.1f} MB, and the limit is {most_bytes / 2**20:g} MB"
        raise faults.fatal(cause, "Check that it is the right file, or use a part of it.")
    return decode(data, str(path))


def decode(data: bytes, file: str = "") -> str:
    r"""Return the text of UTF-8, UTF-16, UTF-32 or Windows-1252, with "\n" line ends and accents composed.

    >>> decode(b"C\x9cur\r\n"), decode("Cœur".encode("utf-16"))
    ('Cœur\n', 'Cœur')
    """
    faults = Faults(file)
    faults.limit(max(data.count(b"\n"), data.count(b"\r")), limits.LINES, "lines")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        if _encoding(data) != "utf-8":
            raise faults.fatal("the file is damaged, or is not text", "Save it as UTF-8.") from None
        text = "\n".join(map(_decode_line, data.split(b"\n", 100_000)))
    text = text.rstrip("\x00\x1a")  # padding, and the end mark of DOS
    if "\x00" in text:
        raise faults.fatal("this is not a text file", "Save or export it as plain text.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    for invisible in _INVISIBLE:
        text = text.replace(invisible, "")
    return _composed(text, faults)


def _composed(text: str, faults: Faults) -> str:
    """Make e + ´ the same id as é. The time that this takes grows with the square of a pile of accents."""
    if unicodedata.is_normalized("NFC", text):
        return text
    accents = "".join(
        each for each in set(text) if unicodedata.combining(unicodedata.normalize("NFD", each)[0])
    )
    if accents and re.search(f"[{accents}]{{{limits.ACCENTS + 1}}}", text):
        raise faults.fatal(f"a letter has more than {limits.ACCENTS} accents", "Check that the file is text.")
    return unicodedata.normalize("NFC", text)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]  # UTF-16 without a mark: every other byte is zero
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return "utf-8"


def _decode_line(line: bytes) -> str:
    """Files edited on two systems mix the two encodings, line by line."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return codecs.charmap_decode(line, "strict", _WINDOWS)[0]
