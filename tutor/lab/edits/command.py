"""One typed command: its words, the element that it names, and its 'key value' pairs."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np

from tutor.errors import InputError, listing
from tutor.formats import values
from tutor.formats.faults import Faults, quoted
from tutor.formats.fields import Fields
from tutor.formats.yaml_network.elements import Context
from tutor.formats.yamltree import Scalar, YamlTable
from tutor.lab.edits.naming import find_row, names_rows, of_kind, refusal, row_of, rows_named
from tutor.network.model import Indices, Links, Network, Nodes, Vector
from tutor.text import capital, figure, plain
from tutor.units import Unit, Units

LONGEST = 2000  # characters

_WORD = re.compile(r"""\s*(?:"([^"]*)"|“([^”]*)”|'([^']*)'(?=[\s;]|$)|(;|[^\s;]+))""")
_STARTS_NUMBER = re.compile(r"[-+−]?[.,]?\d")
_FACTOR = re.compile(r"(?:[*×x]|times) ?(.+)|([-+−]?)(.+?) ?%")
_SHORT_KEYS = {
    "d": "diameter", "diam": "diameter", "dia": "diameter", "l": "length", "len": "length", "c": "roughness",
    "f": "friction_factor", "minor": "minor_loss", "minorloss": "minor_loss", "elev": "elevation",
    "tol": "tolerance", "epsilon": "tolerance", "eps": "tolerance", "ε": "tolerance", "ω": "omega",
    "q⁰": "q0", "q₀": "q0", "max_iter": "max_iterations", "maxiter": "max_iterations",
    "guess": "q0", "cv": "check_valve", "kind": "type", "if": "when",
}  # fmt: skip


def split_commands(text: str) -> list[list[str]]:
    """Return the words of each command. Quotes keep an id with a space in one piece.

    >>> split_commands('close "Main 1"; q0=600;')
    [['close', 'Main 1'], ['q0=600']]
    """
    if len(text) > LONGEST:
        raise refusal(f"the edit is longer than {LONGEST:,} characters", "Make it in several steps.")
    commands: list[list[str]] = [[]]
    for match in _WORD.finditer(plain(unicodedata.normalize("NFC", text).replace("\n", ";"))):
        if match[4] == ";":
            commands.append([])
        elif commands[-1] or match[0].strip().casefold() not in ("set", "change", "make"):
            commands[-1].append("".join(match.groups("")))
    if not any(commands):
        raise refusal("there is nothing to change", "Try 'pipe 4 diameter 10' or 'close 4'.")
    return [words for words in commands if words]


def standard_key(word: str) -> str:
    key = values.keyword(word).strip("_:")
    return _SHORT_KEYS.get(key, key)


class Command:
    """The words of one command, read from left to right."""

    def __init__(self, words: list[str], network: Network, units: Units) -> None:
        if units.system == network.units.system:
            units = replace(units, resistance_flow=network.units.resistance_flow)
        self.words, self.network, self.units = words, network, units
        self.verb = standard_key(words[0].partition("=")[0])
        self.rest = words[1:]
        self.context = Context(
            units, specific_gravity=network.specific_gravity, emitter_exponent=network.emitter_exponent
        )

    def take(self, choices: Collection[str]) -> str:
        """Return the next word and pass it, if it is one of the choices; or else ""."""
        return self.rest.pop(0).casefold() if self.rest and self.rest[0].casefold() in choices else ""

    def take_row(self, table: Nodes | Links, kind: str = "") -> int:
        """Return the row of the id that comes next, which must be of the kind if one is named."""
        if not self.rest:
            raise self._needs_an_id(table)
        name = self.rest.pop(0)
        return of_kind(table, find_row(table, name if name in table.index else name.rstrip(":,")), kind)

    def _needs_an_id(self, table: Nodes | Links) -> InputError:
        fix = f"Add one, such as {table.ids[0]}." if len(table) else "Add one first."
        return refusal(f"{quoted(' '.join(self.words))} needs an id", fix)

    def take_rows(self, table: Nodes | Links, kind: str, keys: Collection[str] = ()) -> Indices:
        """Return the rows of the ids before the first key: '4', '1, 2 and 5', '3-7', 'P*' or 'all'."""
        rows, more = list[int](), True
        while self.rest and (more or not _starts_with_key(self.rest, keys)):
            word = self.rest.pop(0)
            is_and = bool(rows) and word.casefold() == "and" and word not in table.index
            more = is_and or (word.endswith(",") and not _starts_with_key(self.rest, keys))
            if is_and:
                continue
            if rows and keys and not names_rows(table, word):  # a misspelt key, which `pairs` will explain
                self.rest.insert(0, word)
                break
            parts = [word] if row_of(table, word) is not None else word.rstrip(":,").split(",")
            rows += [row for part in parts if part for row in rows_named(table, part, kind)]
        if not rows:
            raise self._needs_an_id(table)
        return np.array(list(dict.fromkeys(rows)))

    def take_chosen(self, table: Nodes | Links, keys: Collection[str]) -> Indices:
        """Return the rows that the verb and the ids after it name. 'pipes' with no ids means all of them."""
        kind = self.verb.removesuffix("s")
        if kind != self.verb and (not self.rest or _starts_with_key(self.rest, keys)):
            return np.array(rows_named(table, "*", kind))
        return self.take_rows(table, kind, keys)

    def finish(self) -> None:
        if self.rest:
            fix = "Leave it out, or put ';' before another change."
            raise refusal(f"{quoted(' '.join(self.rest))} is left over", fix)

    @contextmanager
    def pairs(self, keys: Collection[str], subject: str, needed: bool = True) -> Iterator[Fields]:
        """Give the remaining words as typed values, and at the end raise all that was wrong with them."""
        if needed and not self.rest:
            raise refusal(
                f"nothing is said of {subject}", f"Add a key and a value: {listing(list(keys), 20)}."
            )
        faults, table = Faults(), YamlTable({})
        for key, words in _pairs(self.rest, keys):
            if key in table.entries:
                faults.add(f"{subject} has {quoted(key)} twice", "Keep one of them.")
            elif not words and key in keys:
                faults.add(f"{subject}: {key} has no value", "Give one after it.")
            table.entries[key] = Scalar(" ".join(words).rstrip(","))
        fields = Fields(table, keys, faults, subject)
        faults.check()
        yield fields
        faults.check()


def _pairs(words: list[str], keys: Collection[str]) -> Iterator[tuple[str, list[str]]]:
    """A value is the word after its key, and what follows up to the next key: a unit, say."""
    left = [part for word in words for part in _without_equals(word, keys)]
    while left:
        length = _key_length(left, keys)
        key = standard_key(" ".join(left[:length])) if length else left[0]
        del left[: length or 1]
        if len(left) > 1 and left[0].casefold() in ("to", "of") and key not in ("from", "to"):
            del left[0]
        end = 1
        while end < len(left) and not _starts_pair(left[end:], keys):
            end += 1
        value, left = left[:end], left[end:]
        yield key, value[:-1] if len(value) > 1 and value[-1].casefold() in ("and", "with") else value


def _without_equals(word: str, keys: Collection[str]) -> list[str]:
    key, equals, value = word.partition("=")
    is_pair = equals and (not key or standard_key(key) in keys or _STARTS_NUMBER.match(value))
    return list(filter(None, (key, value))) if is_pair else [word]


def _key_length(words: list[str], keys: Collection[str]) -> int:
    """Return how many of the first words make a key: 'minor loss' takes two."""
    return next((n for n in (2, 1) if len(words) >= n and standard_key(" ".join(words[:n])) in keys), 0)


def _starts_pair(words: list[str], keys: Collection[str]) -> bool:
    """A word that comes before a number and is no unit is taken for a key, perhaps a misspelt one."""
    if words[1:2] == ["/"] or words[1:2] == ["per"]:
        return False
    before_number = len(words) > 1 and _STARTS_NUMBER.match(words[1]) and words[0][:1].isalpha()
    return bool(_key_length(words, keys) or (before_number and not values.find_unit(words[0].rstrip(",)]"))))


def _starts_with_key(words: list[str], keys: Collection[str]) -> bool:
    return bool(words) and bool(_key_length([words[0].partition("=")[0], *words[1:2]], keys))


def common(column: Vector) -> float:
    """Return the value that all the rows share, or NaN."""
    return float(column[0]) if (column == column[0]).all() else np.nan


def factor(fields: Fields, key: str) -> float | None:
    """Return the factor that a value such as '*1.5', '150%' or '+50%' gives, or None for any other."""
    found = _FACTOR.fullmatch(fields.text(key))
    if not found:
        return None
    number = fields.get(key, lambda _: values.number(found[1] or found[3]), 1.0)
    if found[1]:
        return number
    return 1 + (number if found[2] == "+" else -number) / 100 if found[2] else number / 100


def new_values(
    fields: Fields, key: str, old: Vector, parse: Callable[[str], float], size: float = 1.0, unit: str = ""
) -> tuple[Vector, str]:
    """Return what a key makes of some rows' values, which it may set or scale, and a phrase that says so."""
    times = factor(fields, key)
    if times is None:
        value = fields.get(key, parse, np.nan)
        return np.full(len(old), value), became(key, common(old), value, size, unit)
    if np.isnan(old).all():
        fields.fault(key, f"{fields.subject} has no {key.replace('_', ' ')} to scale", "Give it a value.")
    if np.isnan(common(old)):
        return old * times, f"{key.replace('_', ' ')} × {shown(times)}"
    return old * times, became(key, old[0], old[0] * times, size, unit)


def new_measures(fields: Fields, key: str, old: Vector, unit: Unit | None) -> tuple[Vector, str]:
    """The same, for a quantity in this unit, or with none for a plain number."""
    if unit is None:
        return new_values(fields, key, old, values.number)
    return new_values(fields, key, old, partial(values.quantity, default=unit), unit.size, unit.name)


def shown(value: float, size: float = 1.0, unit: str = "") -> str:
    return f"{figure(value / size, 6)} {unit}".rstrip()


def became(noun: str, old: float, new: float, size: float = 1.0, unit: str = "") -> str:
    """Return a phrase for a summary.

    >>> became("minor_loss", 0, 2.5)
    'minor loss 2.5 (was 0)'
    """
    before = "" if old != old else f" (was {shown(old, size)})"
    return f"{noun.replace('_', ' ')} {shown(new, size, unit)}{before}"


def without_old_values(phrases: list[str]) -> list[str]:
    return [re.sub(r" \(was [^)]*\)$", "", phrase) for phrase in phrases]


def sentence(subject: str, phrases: list[str]) -> str:
    return f"{capital(subject)}: {', '.join(phrases)}."
