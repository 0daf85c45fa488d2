"""A student's numbers for one or more iterations, and their marks."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

import numpy as np

from tutor.lab.view import Cell
from tutor.network.model import Vector
from tutor.report.iterate_view import IterateView
from tutor.working.by_hand import GIVEN, Batch, ByHand
from tutor.working.linear import LinearByHand
from tutor.working.loops import LoopsByHand

SHARE = 0.01  # of a number's size: what another constant or a rounded input may move it by
MOST_ROUNDING = 0.05  # a number may be rounded, but by no more than this share
NEXT_TO_NOTHING = 1e-4  # of the largest number in its batch: so little may be written as 0
ROUND_OFF = 1e-7


class Blank(NamedTuple):
    """One place for a number. They sort into the order of working."""

    k: int
    batch: int
    entry: int


@dataclass(frozen=True)
class TypedNumber:
    value: float
    rounding: float = 0.0  # half a unit of its last digit
    text: str = ""


class Judgement(Enum):
    RIGHT = auto()
    CARRIED = auto()  # wrong, but it follows from the student's earlier slip
    SLIP = auto()


@dataclass(frozen=True)
class MarkedNumber:
    judgement: Judgement
    typed: TypedNumber
    expected: float  # from the student's own earlier numbers
    true: float
    near: bool  # a slip so small that it may be rounding


_Worked = dict[tuple[int, Batch], tuple[Vector, Vector]]  # by k and batch: the numbers, and the slack of each


class WorkingSheet:
    """It starts at the stage after the one in view; what comes before that is given."""

    def __init__(self, r: IterateView) -> None:
        stages = r.method.stages
        place = stages.index(r.stage) + 1 if r.stage in stages else 0
        self._view, self._first_k = replace(r, stage=None, hidden=()), r.k
        self._given_stages = {GIVEN, *stages[:place]}
        self._iterations: dict[int, ByHand] = {}
        self._places: dict[int, dict[Cell, Blank]] = {}
        self._true: _Worked = {}
        self._theirs: _Worked = {}
        self.typed: dict[Blank, TypedNumber] = {}
        self.marks: dict[Blank, MarkedNumber] = {}  # in the order of working

    # The blanks

    def iteration(self, k: int) -> ByHand | None:
        """Return the working of iteration k, or None if the run has no step there."""
        if k not in self._iterations:
            study = self._view.study
            r = IterateView.at(study, k, self._view.units)
            if k < self._first_k or r.k != k or not np.isfinite(r.target).all():
                return None
            kind = (
                LoopsByHand
                if r.iterate.step.corrections
                else LinearByHand
                if r.has_stage("weights")
                else ByHand
            )
            with np.errstate(all="ignore"):
                self._iterations[k] = kind(r)
            self._true = self._worked({})
            self._mark()
        return self._iterations[k]

    def by_hand(self, blank: Blank) -> ByHand:
        return self._iterations[blank.k]

    def batch(self, blank: Blank) -> Batch:
        return self.by_hand(blank).batches[blank.batch]

    def cell(self, blank: Blank) -> Cell:
        batch = self.batch(blank)
        return Cell(batch.panel, batch.rows[blank.entry], batch.columns[blank.entry])

    def blank_at(self, k: int, cell: Cell) -> Blank | None:
        if k not in self._places:
            by_hand = self.iteration(k)
            self._places[k] = {
                Cell(batch.panel, row, column): Blank(k, number, entry)
                for number, batch in enumerate(by_hand.batches if by_hand else ())
                for entry, (row, column) in enumerate(zip(batch.rows, batch.columns, strict=True))
            }
        return self._places[k].get(cell)

    def is_given(self, blank: Blank) -> bool:
        stage = self.batch(blank).stage
        return stage == GIVEN or (blank.k == self._first_k and stage in self._given_stages)

    def first(self) -> Blank | None:
        return self.beyond(Blank(self._first_k, -1, 0), 1) if self.iteration(self._first_k) else None

    def beyond(self, blank: Blank, by: int) -> Blank | None:
        """Return the first blank of the next batch (+1), or the last of the one before (−1)."""
        k, number = blank.k, blank.batch + by
        while by_hand := self.iteration(k):
            if not 0 <= number < len(by_hand.batches):
                k += by
                following = self.iteration(k)
                number = len(following.batches) - 1 if following and by < 0 else 0
            elif (count := len(by_hand.batches[number].rows)) and not self.is_given(Blank(k, number, 0)):
                return Blank(k, number, 0 if by > 0 else count - 1)
            else:
                number += by
        return None

    def beside(self, blank: Blank, by: int) -> Blank | None:
        """Return the next blank in the order of working (+1), or the one before (−1)."""
        if 0 <= blank.entry + by < len(self.batch(blank).rows):
            return blank._replace(entry=blank.entry + by)
        return self.beyond(blank, by)

    # The numbers

    def enter(self, blank: Blank, number: TypedNumber | None) -> None:
        """Take a student's number, or with None rub it out, and mark the whole sheet again."""
        if number is None:
            self.typed.pop(blank, None)
        else:
            self.typed[blank] = number
        self._mark()

    def expected(self, blank: Blank) -> float:
        """Return what belongs in a blank, going by the student's numbers before it."""
        return float(self._theirs[blank.k, self.batch(blank)][0][blank.entry])

    def true(self, blank: Blank) -> float:
        return float(self._true[blank.k, self.batch(blank)][0][blank.entry])

    @property
    def slips(self) -> list[Blank]:
        return [blank for blank, mark in self.marks.items() if mark.judgement is Judgement.SLIP]

    def _mark(self) -> None:
        """A slip agrees neither with the true number nor with the student's own earlier ones.

        A number that agrees only with their own is *carried* if a slip has moved it, and right if only their
        rounding has.
        """
        self._theirs = self._worked(self.typed) if self.typed else self._true

        def follows(blank: Blank, worked: _Worked, leeway: float = 1.0) -> bool:
            numbers, slack = worked[blank.k, self.batch(blank)]
            typed, number = self.typed[blank], numbers[blank.entry]
            rounding = min(1.001 * typed.rounding, MOST_ROUNDING * abs(number))
            if typed.value == 0:
                rounding = NEXT_TO_NOTHING * np.abs(np.nan_to_num(numbers)).max()
            return bool(abs(typed.value - number) <= max(leeway * slack[blank.entry], rounding, ROUND_OFF))

        slips = {
            blank: number
            for blank, number in self.typed.items()
            if not (follows(blank, self._true) or follows(blank, self._theirs))
        }
        by_slips = self._worked(slips) if slips else self._true
        self.marks = {}
        for blank in sorted(self.typed):
            true, moved = self.true(blank), by_slips[blank.k, self.batch(blank)][0][blank.entry]
            carried = not follows(blank, self._true) and abs(moved - true) > 1e-6 * abs(true)
            judgement = (
                Judgement.SLIP if blank in slips else Judgement.CARRIED if carried else Judgement.RIGHT
            )
            self.marks[blank] = MarkedNumber(
                judgement,
                self.typed[blank],
                self.expected(blank),
                true,
                near=follows(blank, self._theirs, 3.0),
            )

    def _worked(self, typed: dict[Blank, TypedNumber]) -> _Worked:
        """Work every iteration that is open, going on from these numbers wherever there is one."""
        worked: _Worked = {}
        theirs: dict[tuple[int, Batch], dict[int, float]] = {}
        for blank, number in typed.items():
            theirs.setdefault((blank.k, self.batch(blank)), {})[blank.entry] = number.value

        def take(k: int, batch: Batch, numbers: Vector, scale: Vector | None = None) -> Vector:
            worked[k, batch] = numbers.copy(), SHARE * np.abs(numbers if scale is None else scale)
            onward = numbers.copy()
            for entry, value in theirs.get((k, batch), {}).items():
                onward[entry] = value
            return onward

        q = None
        for k, by_hand in sorted(self._iterations.items()):
            with np.errstate(all="ignore"):
                q = by_hand.work(by_hand.r.q if q is None else q, partial(take, k))
            # The run itself says where it goes on from after a change of status, or after a dead end.
            if by_hand.r.iterate.events or not np.isfinite(q).all() or k + 1 not in self._iterations:
                q = None
        return worked
