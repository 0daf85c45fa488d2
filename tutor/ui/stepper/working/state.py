"""Where the student stands on their working sheet, and what they can do there."""

import re
from collections.abc import Callable

from tutor.course.marking.arithmetic import evaluate, tidy
from tutor.errors import InputError
from tutor.formats.values import BadValue
from tutor.lab.view import Cell
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.theme import Theme
from tutor.working.by_hand import ByHand
from tutor.working.sheet import Blank, TypedNumber, WorkingSheet

_DECIMAL = re.compile(r"[-+]?[0-9]*(?:[.,]([0-9]*))?(?:[eE]([-+]?[0-9]{1,2}))?")
MOST_PASTED = 200


def typed_number(text: str, unit: str) -> TypedNumber:
    """Read a number or a sum. A plain number's last digit shows how far it was rounded.

    >>> typed_number("12.5 gpm", "gpm"), typed_number("1/8", "gpm")
    (TypedNumber(value=12.5, rounding=0.05, text='12.5'), TypedNumber(value=0.125, rounding=0.0, text=''))
    """
    text = tidy(text)
    try:
        value, rest = evaluate(text)
    except BadValue as bad:
        raise InputError(f"{bad.cause}. {bad.fix}") from None
    if rest and rest.casefold() != tidy(unit).casefold():
        raise InputError(f"Give this number in {unit}. To use other units, go back and press u.")
    if plain := _DECIMAL.fullmatch(text.removesuffix(rest).strip()):
        return TypedNumber(value, 0.5 * 10.0 ** (int(plain[2] or 0) - len(plain[1] or "")), plain[0])
    return TypedNumber(value)


class WorkingState:
    def __init__(self, sheet: WorkingSheet, first: Blank, theme: Theme, leave: Callable[[], object]) -> None:
        self.sheet, self.at, self.theme, self.leave = sheet, first, theme, leave
        self.prompt = Prompt("", self._accept)
        self.uncovered: set[Blank] = set()
        self.latest: Blank | None = None  # the blank that was last filled in, which the foot speaks of
        self.at_the_end = False
        self.helping = False

    @property
    def by_hand(self) -> ByHand:
        return self.sheet.by_hand(self.at)

    def _accept(self, text: str) -> None:
        if text:
            self.sheet.enter(self.at, typed_number(text, self.sheet.batch(self.at).unit))
        elif self.at not in self.sheet.typed:
            self.uncovered.add(self.at)

    def _submit(self) -> bool:
        """Mark what is typed, and return whether it could be read."""
        self.prompt.error = ""
        if not self.prompt.press("enter"):
            return False
        self.prompt.set_text("")
        self.latest = self.at
        return True

    def enter(self) -> None:
        """Mark the number, or with none uncover the cell, and go to the next."""
        if self._submit():
            self._arrive(self.sheet.beside(self.at, 1), onward=True)

    def go_to(self, blank: Blank | None, onward: bool = False) -> None:
        """Move, after marking whatever has been typed here."""
        self.latest = None
        if not self.prompt.text.strip() or self._submit():
            self._arrive(blank, onward)

    def _arrive(self, blank: Blank | None, onward: bool) -> None:
        self.at, self.at_the_end = blank or self.at, onward and blank is None

    def move(self, across: int, down: int) -> None:
        """Go to the nearest blank that way in this table."""
        panel, row, column = self.sheet.cell(self.at)
        table = self.by_hand.tables[panel]
        line, here = (table.rows, row) if down else (list(table.columns), column)
        place = line.index(here)
        for name in line[place + 1 :] if across + down > 0 else reversed(line[:place]):
            blank = self.sheet.blank_at(
                self.at.k, Cell(panel, name, column) if down else Cell(panel, row, name)
            )
            if blank and not self.sheet.is_given(blank):
                self.go_to(blank)
                return
        self.go_to(self.at)

    def skip(self, by: int) -> None:
        """Go to the top of the next column of the working, or of the one before."""
        blank = self.sheet.beyond(self.at, by)
        self.go_to(blank._replace(entry=0) if blank else None, onward=by > 0)

    def turn(self, by: int) -> None:
        """Go to the first blank of the next iteration, or of the one before."""
        k = self.at.k + by
        self.go_to(self.sheet.beyond(Blank(k, -1, 0), 1) if self.sheet.iteration(k) else None, onward=by > 0)

    def rub_out(self) -> None:
        self.sheet.enter(self.at, None)
        self.uncovered.discard(self.at)
        self.latest = None

    def to_first_slip(self) -> None:
        self.go_to(next(iter(self.sheet.slips), None))

    def paste(self, text: str) -> None:
        """A column copied from a spreadsheet fills one blank after another."""
        parts = [part for part in re.split(r"[\r\n\t]+", text) if part.strip()]
        if len(parts) < 2:
            self.prompt.insert(text.strip())
            return
        for part in parts[:MOST_PASTED]:
            self.prompt.set_text(part)
            self.enter()
            if self.prompt.error or self.at_the_end:
                break
