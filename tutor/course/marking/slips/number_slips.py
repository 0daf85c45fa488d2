"""Slips with the numbers at hand: one used for another, or brought in where it has no place."""

import math
from collections.abc import Iterator
from dataclasses import replace

from tutor.course.marking.slips.formula_slips import IN_PLACE_OF
from tutor.course.marking.slips.mutation import Mutation, mutation, name_of_the_whole, unit_of
from tutor.course.quantities.expression import COMMON, OCCASIONAL, Expression, Slip, Working, WorkingTerm

MOST_STAND_INS = 10
ALIKE = 3  # a quantity with no unit is taken only for a number within this factor of it
_ATMOSPHERE = {"kPa": 101.3, "psi": 14.7, "bar": 1.013}


class NumbersAtHand:
    """For an author's formula. A number on the page that the formula does not need is a lure."""

    def __init__(self, working: Working) -> None:
        self._used, self._answers = working.authors_numbers(), working.answers
        values = {self._as_given(part)[1] for part in self._used}
        self._lures = [part for part in working.at_hand if part.value not in values]
        self._likelihoods = (
            dict.fromkeys(self._used, 0.45 * COMMON)
            | dict.fromkeys(self._lures, 0.9 * COMMON)
            | dict.fromkeys(working.from_before, 0.65 * COMMON)
        )

    def mutations(self, part: Expression) -> Iterator[Mutation]:
        if part in self._used and (part.stated or isinstance(part, WorkingTerm)):
            yield from self._stand_ins(part)
            if self._used[part].operator != "sum":
                yield from self._added_to(part)
        elif part.authored and part.operator == "sum":
            yield from self._added_to(part)
        elif self._used and part in self._answers:
            yield from self._of_the_answer(part)

    def _stand_ins(self, part: Expression) -> Iterator[Mutation]:
        unit, given = self._as_given(part)
        others: dict[float, Expression] = {}
        for other in self._likelihoods:
            its_unit, number = self._as_given(other)
            if not (other.stated or isinstance(other, WorkingTerm)) or its_unit != unit or number == given:
                continue
            if unit or (part.stated and (other.stated or given / ALIKE < number < given * ALIKE)):
                others.setdefault(number, other)
        for number, other in list(others.items())[:MOST_STAND_INS]:
            likelihood = self._likelihoods[other] * (0.6 if other.stated and not unit else 1)
            scale = part.value / given * number / other.value if given and other.value else 1
            instead = other if math.isclose(scale, 1) else other * scale  # converted as the right one is
            pair = frozenset((given, number))
            yield Mutation(instead, replace(IN_PLACE_OF, likelihood=likelihood), part, other, pair)
            if unit and other in self._used and self._used[other] is self._used[part] and given < number:
                question = "Did you use the difference between {other} and {this}? It needs {this} itself."
                slip = Slip("a difference for {this}", question, 0.6 * COMMON)
                yield Mutation(instead - part, slip, part, other)

    def _added_to(self, part: Expression) -> Iterator[Mutation]:
        unit = unit_of(part)
        if part.stated and part.stated.value != part.number:
            return
        for lure in self._lures:
            if unit and lure.stated and lure.stated.unit == unit:
                for instead, verb in ((part + lure, "add"), (part - lure, "subtract")):
                    question = f"Did you {verb} {{this}}? It has no place in {{line}}."
                    yield mutation(instead, "{this} brought in", question, 0.6 * COMMON, lure)
        if unit in _ATMOSPHERE:
            question = "Did you add the pressure of the air? It is not needed here."
            yield mutation(part + _ATMOSPHERE[unit], "the air's pressure added", question, 0.6 * COMMON)

    def _of_the_answer(self, answer: Expression) -> Iterator[Mutation]:
        for lure in self._lures:
            if lure.stated and lure.stated.unit == "%":
                share = lure.value / 100
                for instead, verb in ((answer * share, "multiply"), (answer / share, "divide")):
                    question = f"Did you {verb} by {{this}}? It is not needed here."
                    yield mutation(instead, "{this} brought in", question, 0.8 * COMMON, lure)
        for part in filter(name_of_the_whole, dict.fromkeys(self._used.values())):
            question = "Is that {this}? There is more to do after that."
            yield mutation(part, "{this} as the answer", question, 2 * OCCASIONAL, part)

    def _as_given(self, part: Expression) -> tuple[str, float]:
        """Return a number's unit and size, as the student reads them before any conversion."""
        parent = self._used.get(part)
        beside = unit_of(parent) if parent and parent.operator == "sum" else ""  # for a bare term
        if part.conversion:
            [part] = part.conversion.operands
        return unit_of(part) or beside, part.stated.value if part.stated else part.value
