"""Cut an .inp file into its sections, and a section into columns.

Whole columns are converted at once. Single lines are looked at only to say what is wrong with them.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import repeat
from typing import NamedTuple, TypeVar

import numpy as np

from tutor.errors import suggest
from tutor.formats import limits, values
from tutor.formats.assemble import unknown
from tutor.formats.faults import Faults, quoted
from tutor.network.model import Indices, Vector

T = TypeVar("T")

# The sections that are read, each with the subject of its lines.
SUBJECTS = {
    "JUNCTIONS": "junction", "RESERVOIRS": "reservoir", "TANKS": "tank", "PIPES": "pipe", "PUMPS": "pump",
    "VALVES": "valve", "DEMANDS": "the demand of", "EMITTERS": "the emitter of", "PATTERNS": "pattern",
    "CURVES": "curve", "STATUS": "the status of", "LEAKAGE": "the leak of", "COORDINATES": "the place of",
    "CONTROLS": "the control", "OPTIONS": "the option", "TIMES": "the time",
}  # fmt: skip
_UNREAD = (
    "TITLE", "RULES", "SOURCES", "QUALITY", "ROUGHNESS", "ENERGY", "REACTIONS", "MIXING", "REPORT",
    "VERTICES", "LABELS", "BACKDROP", "TAGS", "END",
)  # fmt: skip

_HEADER = re.compile(r"\n[^\S\n]*+\[[ \t]*+([^\s;\]]*+)[^\n]*+")
_COMMENT = re.compile(r";[^\n]*")
_CONTENT = re.compile(r"\n[^\S\n]*+[^\s;]")
_QUOTED = re.compile(r'(?<!\S)"([^"\n]*)"?')
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_WIDE_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")
_PLAIN_BYTES = bytes([*range(9, 14), *range(32, 127)])
_GLUE = "\x7f"  # stands for a space inside quotes while a section is split; no section may hold one
_BLOCK = 2**20  # characters handled at a time, to bound the memory that a huge file takes


class Piece(NamedTuple):
    """The text under one heading. It starts with the end of the heading's line."""

    line: int
    text: str


class Line(NamedTuple):
    """One line's words, for the sections that are short or irregular."""

    table: "Table"
    number: int
    words: list[str]

    @property
    def subject(self) -> str:
        if self.table.name in ("CONTROLS", "OPTIONS", "TIMES"):
            return f"{SUBJECTS[self.table.name]} {quoted(' '.join(self.words[:10]))}"
        return f"{SUBJECTS[self.table.name]} {self.words[0][:60]}"

    def fault(self, predicate: str, fix: str) -> None:
        self.table.faults.add(f"{self.subject} {predicate}", fix, self.number)

    def has(self, count: int, form: str) -> bool:
        """Return whether the line has so many words, and record a fault if not."""
        if len(self.words) < count:
            self.fault("is incomplete", f"A line of [{self.table.name}] reads: {form}.")
        return len(self.words) >= count

    def get(self, column: int, noun: str, parse: Callable[[str], T], default: T) -> T:
        """Return a word as `parse` reads it, or the default if it is absent or bad."""
        try:
            return parse(self.words[column]) if column < len(self.words) else default
        except values.BadValue as bad:
            label = f"{self.subject}, {noun}" if noun else self.subject
            self.table.faults.add(f"{label}: {bad.cause}", bad.fix, self.number)
            return default

    def value(self, column: int, noun: str, default: float = math.nan) -> float:
        return self.get(column, noun, values.number, default)

    def find(self, column: int, verb: str, noun: str, known: Mapping[str, T], default: T) -> T:
        """Return what an id names, or the default if it is absent or unknown."""
        if column >= len(self.words):
            return default
        name, faults = self.words[column], self.table.faults
        if name not in known:
            subject = f"{self.subject} {verb}" if column else f"[{self.table.name}] names"
            faults.add(*unknown(subject, name, noun, known, faults), self.number)
        return known.get(name, default)


class Table:
    """A section's lines, without comments and blank lines. It is split into words on first use."""

    def __init__(self, name: str, pieces: list[Piece], faults: Faults) -> None:
        self.name, self.faults = name, faults
        self._blocks: list[str] = []
        counts, lines = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
        for line, block in (block for piece in pieces for block in _blocks(piece)):
            self._blocks.append(self._cleaned(block, line))
            per_line = _words_per_line(self._blocks[-1])
            counts.append(per_line[per_line > 0])
            lines.append(line + np.flatnonzero(per_line))
        self._counts = np.concatenate(counts)
        self.lines: Indices = np.concatenate(lines)
        self.size = int(self._counts.sum())

    def __len__(self) -> int:
        return len(self.lines)

    def _cleaned(self, block: str, line: int) -> str:
        block = _COMMENT.sub("", block) if ";" in block else block
        if block.isascii() and not block.encode().translate(None, _PLAIN_BYTES):
            return block
        if control := _CONTROL.search(block):
            line += block.count("\n", 0, control.start())
            cause = f"there is a control character, U+{ord(control[0]):04X}"
            raise self.faults.fatal(cause, "Delete it.", line)
        return _WIDE_SPACE.sub(" ", block)

    @cached_property
    def _split(self) -> tuple[list[str], Indices, Indices]:
        """All the words, and for each line where its words start and how many they are."""
        text, counts = "".join(self._blocks), self._counts
        self._blocks = []
        if '"' in text:
            text = _QUOTED.sub(lambda match: _GLUE + re.sub(r"\s", _GLUE, match[1]) + " ", text)
            counts = _words_per_line(text)
            counts = counts[counts > 0]
            words = [word.replace(_GLUE, " ").strip() for word in text.split()]
        else:
            words = text.split()
        return words, np.cumsum(counts) - counts, counts

    @property
    def counts(self) -> Indices:
        return self._split[2]

    def line(self, row: int | np.integer) -> Line:
        words, first, counts = self._split
        return Line(self, int(self.lines[row]), words[first[row] : first[row] + counts[row]])

    def __iter__(self) -> Iterator[Line]:
        return map(self.line, range(len(self)))

    def require(self, count: int, form: str) -> None:
        for row in np.flatnonzero(self.counts < count):
            self.line(row).has(count, form)

    def rows(self, column: int) -> Indices:
        """Return the rows that reach a column."""
        return np.flatnonzero(self.counts > column)

    def words(self, column: int, rows: Indices | None = None) -> list[str]:
        """Return a column's words: those of all the rows that reach it, or of some."""
        words, first, counts = self._split
        rows = self.rows(column) if rows is None else rows
        if len(rows) == len(self) > 0 and counts.min() == counts.max():
            return words[column :: counts[0]]
        return list(map(words.__getitem__, (first[rows] + column).tolist()))

    def numbers(self, column: int, noun: str, default: float, rows: Indices | None = None) -> Vector:
        """Return a column of numbers, with the default in rows that are too short or not chosen."""
        rows = self.rows(column) if rows is None else rows
        found = floats(self.words(column, rows))
        for bad in np.flatnonzero(np.isnan(found)):
            found[bad] = self.line(rows[bad]).value(column, noun)
        numbers = np.full(len(self), default, dtype=float)
        numbers[rows] = found
        return numbers

    def find(self, column: int, verb: str, noun: str, known: Mapping[str, int]) -> Indices:
        """Return the row that each id of a column names, or −1."""
        rows = self.rows(column)
        found = np.full(len(self), -1, dtype=np.intp)
        found[rows] = looked_up(self.words(column, rows), known)
        for row in rows[found[rows] < 0]:
            self.line(row).find(column, verb, noun, known, -1)
        return found


def floats(words: list[str]) -> Vector:
    """Return the words as numbers, with NaN for each that is not plainly one."""
    try:
        found = np.fromiter(map(float, words), float, len(words))
    except ValueError:
        found = np.array([values.bare_number(word) for word in words], dtype=float)
    found[np.abs(found) > limits.MAGNITUDE] = np.nan
    return found


def looked_up(words: list[str], known: Mapping[str, int]) -> Indices:
    return np.fromiter(map(known.get, words, repeat(-1)), np.intp, len(words))


def keyword(word: str, meanings: Mapping[str, T]) -> T:
    """Return what a keyword means. As in EPANET, the capitals of its name suffice, in any letter case.

    >>> keyword("Spee", {"HEAD": 1, "SPEEd": 2})
    2
    """
    for name, meaning in meanings.items():
        if word.upper().startswith(name.rstrip("abcdefghijklmnopqrstuvwxyz")):
            return meaning
    raise values.unknown_word(word, [name.upper() for name in meanings])


def _blocks(piece: Piece) -> Iterator[Piece]:
    start, line = 0, piece.line
    while start < len(piece.text):
        end = piece.text.find("\n", start + _BLOCK)
        block = piece.text[start : end if end > 0 else None]
        yield Piece(line, block)
        start, line = start + len(block), line + block.count("\n")


def _words_per_line(text: str) -> Indices:
    data = np.frombuffer(text.encode(), np.uint8)
    blank = data <= 32
    word_starts = blank[:-1] > blank[1:]  # the text starts with a line's end
    if (total := np.count_nonzero(word_starts)) > limits.INP_WORDS:
        return np.array([total])  # it is about to be refused
    before = np.searchsorted(np.flatnonzero(word_starts), np.flatnonzero(data == 10))
    return np.diff(before, prepend=0, append=total)


class Sections:
    """A file's sections by name. They may come in any order, and more than once."""

    def __init__(self, text: str, faults: Faults) -> None:
        self.faults = faults
        _check_limit(text.count("\n"), limits.INP_LINES, "lines", faults)
        self._pieces: dict[str, list[Piece]] = {name: [] for name in (*SUBJECTS, *_UNREAD)}
        self._cut("\n" + text)
        if not any(self._pieces.values()):
            fix = "One has sections such as [JUNCTIONS] and [PIPES]."
            raise faults.fatal(
                "this is not an EPANET input file" if text.strip() else "the file is empty", fix
            )
        self._tables = {name: Table(name, self._pieces.pop(name), faults) for name in SUBJECTS}
        _check_limit(sum(table.size for table in self._tables.values()), limits.INP_WORDS, "values", faults)

    def _cut(self, text: str) -> None:
        line, done, pieces = 0, 0, list[Piece]()  # what stands before the first heading is passed over
        for count, header in enumerate(_HEADER.finditer(text), 1):
            _check_limit(count, limits.INP_SECTIONS, "sections", self.faults)
            pieces.append(Piece(line, text[done : header.start()]))
            line, done = line + text.count("\n", done, header.end()), header.end()
            name = header[1].upper()
            if name == "END":
                return
            if name not in self._pieces:
                fix = (
                    suggest(name, self._pieces) or "Remove the section, or start each of its lines with ';'."
                )
                self.faults.add(f"{quoted(header[1])} is not the name of a section", fix, line)
            pieces = self._pieces.get(name, [])
        pieces.append(Piece(line, text[done:]))

    def __getitem__(self, name: str) -> Table:
        return self._tables[name]

    def filled(self, *names: str) -> bool:
        """Return whether any of these sections, which are not read, holds more than comments."""
        return any(_CONTENT.search(piece.text) for name in names for piece in self._pieces[name])

    def title_lines(self) -> list[str]:
        lines = "".join(piece.text for piece in self._pieces["TITLE"])[:10_000].split("\n")
        return [line for line in map(str.strip, lines) if line and not line.startswith(";")]


def _check_limit(count: int, limit: int, noun: str, faults: Faults) -> None:
    if count > limit:
        raise faults.fatal(f"the file has more than {limit:,} {noun}", "That is the limit; use a part of it.")
