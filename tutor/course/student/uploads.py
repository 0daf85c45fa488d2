"""Gather hand-ins from files, folders and zip files. Students chose what is in them: trust nothing."""

import io
import os
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath

from tutor.course.lesson.catalog import is_lesson
from tutor.course.student.handin import FILE_BYTES, HandIn, parse_handin, read_handin
from tutor.errors import Fault, InputError
from tutor.formats.files import is_copy_of
from tutor.formats.text import decode
from tutor.report.workbook import is_workbook_beside
from tutor.text import plain

MOST_IN_A_ZIP, MOST_IN_A_STUDENTS_ZIP = 20_000, 20  # files
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)
_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Upload:
    file: str  # for messages
    route: tuple[str, ...]  # its folders and its name, from the outside in; a gradebook puts the sender there
    saved: float  # when the file was last written, which only puts files in order
    handin: HandIn


@dataclass(frozen=True)
class StrayLesson:
    """A lesson's file among the hand-ins. It is never opened."""

    path: Path
    named: bool  # on the command line, by itself


def gather(names: Sequence[str], outputs: Sequence[Path]) -> Iterator[Upload | StrayLesson | InputError]:
    """Yield what each file turns out to be. A file is read once, however often it is named."""
    seen = {os.path.realpath(path) for path in outputs}
    for path, route, named in _files(names):
        ours = any(is_copy_of(path, output) or is_workbook_beside(path, output) for output in outputs)
        if ours or os.path.realpath(path) in seen:
            continue
        seen.add(os.path.realpath(path))
        try:
            if path.suffix.lower() == ".zip":
                yield from _in_zip(path, str(path), route)
            elif path.suffix and is_lesson(path):
                yield StrayLesson(path, named)
            elif not _is_receipt(path.name):
                handin = read_handin(path)
                yield Upload(plain(str(path)), route, path.stat().st_mtime, handin)
        except InputError as error:
            yield InputError(*error.faults[:3])


def _files(names: Sequence[str]) -> Iterator[tuple[Path, tuple[str, ...], bool]]:
    """Open folders, and expand the wildcards that a Windows shell leaves as they are."""
    for name in names:
        path = Path(name)
        if "*" in path.name and "**" not in path.name and not os.path.lexists(name):
            matches = sorted(path.parent.glob(path.name)) or [path]
        else:
            matches = [path]
        for match in matches:
            if not os.path.isdir(match):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
                yield match, match.parts[-2:], match is path
                continue
            for inner in sorted(match.rglob("*")):
                route = inner.relative_to(match).parts
                if inner.is_file() and not _is_litter(route):
                    yield inner, (match.name, *route), False


def _is_litter(route: Sequence[str]) -> bool:
    return any((part.startswith(".") and part != "..") or part in _LITTER for part in route)


def _is_receipt(name: str) -> bool:
    """Blackboard puts a text file of its own beside each attempt, and Moodle a page for any typed comment."""
    if name.endswith("onlinetext.html"):
        return True
    stamp = name.partition("_attempt_")[2].removesuffix(".txt")
    return name.endswith(".txt") and stamp.replace("-", "").isdigit()


def _in_zip(source: Path | io.BytesIO, name: str, outside: tuple[str, ...]) -> Iterator[Upload | InputError]:
    """Nothing is unpacked onto the disk, and no file is read past the size of a hand-in.

    A student may have zipped their own hand-in, so a zip file inside another is opened, but no deeper.
    """
    outermost = isinstance(source, Path)
    try:
        archive = zipfile.ZipFile(source)
    except _ZIP_ERRORS as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            Fault(f"the zip file cannot be opened: {reason}", "Download it again.", name)
        ) from None
    with archive:
        most = MOST_IN_A_ZIP if outermost else MOST_IN_A_STUDENTS_ZIP
        if len(archive.infolist()) > most:
            raise InputError(Fault(f"it holds more than {most:,} files", "Split it.", name))
        for member in archive.infolist():
            route = PurePosixPath(member.filename.replace("\\", "/")).parts
            if not route or member.is_dir() or _is_litter(route) or _is_receipt(route[-1]):
                continue
            file, route = plain(f"{name}: {member.filename}"), (*outside, *route)
            try:
                data = _unpacked(archive, member, file)
                if outermost and route[-1].lower().endswith(".zip"):
                    yield from _in_zip(io.BytesIO(data), file, route)
                else:
                    yield Upload(file, route, _saved(member), parse_handin(decode(data, file), file))
            except InputError as error:
                yield InputError(*error.faults[:3])


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, file: str) -> bytes:
    again = "Ask for the file that 'pipetutor submit' writes."
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
        raise InputError(
            Fault("it is packed in an unusual way", "Unpack the zip file, and name its folder.", file)
        )
    try:
        with archive.open(member) as opened:
            data = opened.read(FILE_BYTES + 1)
    except _ZIP_ERRORS as error:
        raise InputError(Fault(f"it cannot be unpacked: {error}", again, file)) from None
    if len(data) > FILE_BYTES:
        raise InputError(Fault("it is too large for a hand-in", again, file))
    return data


def _saved(member: zipfile.ZipInfo) -> float:
    try:
        return datetime(*member.date_time).timestamp()
    except ValueError:
        return 0.0
