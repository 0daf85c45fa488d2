"""The class's answers on disk: one line of JSON for each, added as it comes. And the same as CSV."""

import json
import os
import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from tutor.classroom.storage import private_folder
from tutor.errors import InputError
from tutor.report.csvfile import Field, write_csv

FORMAT, VERSION = "pipetutor-lecture-answers", 1
SUFFIX = ".jsonl"
COLUMNS = ("number", "id", "question", "key", "student", "answer", "right", "mistake", "time")


class AnswerLog:
    """The file is made with the first line. Lines that cannot be written are kept, and go with the next."""

    def __init__(self, subject: str) -> None:
        name = f"{datetime.now():%Y-%m-%d-%H%M%S}-{os.urandom(2).hex()}-{_slug(subject)}{SUFFIX}"
        self.path = private_folder() / name
        self.trouble = ""
        self._unwritten = _line({"format": FORMAT, "version": VERSION, "subject": subject})

    def add(self, kind: str, **fields: object) -> None:
        now = datetime.now().astimezone().isoformat(timespec="seconds")
        self._unwritten += _line({"type": kind, "time": now, **fields})
        self.flush()

    def flush(self) -> None:
        try:
            with self.path.open("ab", buffering=0) as file:
                while self._unwritten:
                    self._unwritten = self._unwritten[file.write(self._unwritten) :]
            self.trouble = ""
        except OSError as error:
            self.trouble = f"Answers are not being saved: {error.strerror}. They are kept until they can be."


def _line(record: dict[str, object]) -> bytes:
    return json.dumps(record).encode() + b"\n"


def _slug(subject: str) -> str:
    return re.sub(r"[^\w-]+", "-", subject).strip("-")[:40]


def latest(subject: str | None) -> Path:
    """Return the answers of the last lecture, or of the last one on this subject."""
    stamp = "????-??-??-??????-????"
    folder = private_folder()
    paths = list(folder.glob(f"{stamp}-{_slug(subject) if subject else '*'}{SUFFIX}"))
    if not paths:
        about = f" on {subject}" if subject else ""
        raise InputError(f"No lecture{about} has saved answers in {folder}. Nothing was asked.")
    return max(paths, key=lambda path: (path.name[:17], path.stat().st_mtime))


def export(source: Path, target: Path) -> tuple[int, list[int]]:
    """Write each student's last answer to each question. Return their count, and any damaged lines."""
    if target.exists() and source.exists() and target.samefile(source):
        raise InputError(f"{target}: that is the file of answers itself. Name another for the CSV.")
    questions: dict[int, list[Field]] = {}
    rows: dict[tuple[int, str], list[Field]] = {}
    damaged = []
    for place, line in _lines(source):
        try:
            record: dict[str, Any] = json.loads(line)
            number = int(record["number"])
            if record["type"] == "question":
                questions[number] = [str(record[key]) for key in ("id", "question", "key")]
            elif record["type"] == "answer":
                student, answer, mistake, time = (
                    str(record[key]) for key in ("student", "answer", "mistake", "time")
                )
                about = questions.get(number, ["", "", ""])
                rows[number, student] = [
                    number,
                    *about,
                    student,
                    _field(answer),
                    int(record["right"]),
                    mistake,
                    time,
                ]
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
            damaged.append(place)
    write_csv(target, [COLUMNS, *(rows[key] for key in sorted(rows))])
    return len(rows), damaged


def _field(answer: str) -> Field:
    """Return a bare number as one, or its minus would be guarded as the start of a formula."""
    if not re.fullmatch(r"-\d{1,15}(\.\d{1,15})?", answer):
        return answer
    return float(answer) if "." in answer else int(answer)


def _lines(source: Path) -> Iterator[tuple[int, bytes]]:
    """Yield the lines below the heading, with their numbers."""
    try:
        first, *lines = source.read_bytes().split(b"\n")
        heading = json.loads(first)
        version = heading["version"] if heading["format"] == FORMAT else None
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}. Check the path.") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        version = None
    if version is None:
        raise InputError(
            f"{source}, line 1: these are not a lecture's answers. Those are in {private_folder()}."
        )
    if version != VERSION:
        raise InputError(
            f"{source}, line 1: this pipetutor reads version {VERSION}, not {version}. Upgrade it."
        )
    yield from ((place, line) for place, line in enumerate(lines, 2) if line.strip())
