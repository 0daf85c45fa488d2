"""Give a numeric question its working: for finding slips, and for going through it line by line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tutor.caching import cached_property
from tutor.course.lesson.model import OwnLine
from tutor.course.marking.lines import equation, terms_to_ask
from tutor.course.marking.numeric import NumberQuestion
from tutor.course.marking.questions import WorkingLine
from tutor.course.marking.slips.diagnosis import SlipFinder
from tutor.course.marking.slips.physics import objection
from tutor.course.marking.tolerance import DEFAULT_SHARE, Target
from tutor.course.quantities.calculation import Scene
from tutor.course.quantities.expression import Expression, Place, Working, WorkingTerm
from tutor.course.quantities.phrases import Value
from tutor.course.quantities.workings.page_numbers import EarlierPages
from tutor.course.quantities.workings.routes import Routes, places
from tutor.course.quantities.workings.terms import EarlierScene
from tutor.lab.view import ANY, View

Earlier = Sequence[tuple[Value, Sequence[float]]]  # what earlier parts asked, and what the student gave
MOST_NUMBERS = 40  # a longer answer is not worked by hand
HEAD_SLACK = 0.06  # in feet or metres: a share of a head would hide the loss


@dataclass(frozen=True, eq=False)
class Tutoring:
    """Nothing is worked out until a wrong answer's words, or the lines, are asked for."""

    value: Value
    scene: Scene
    k: int | None
    find_stated: Callable[[], Sequence[Value]]  # the values that the page's words give
    own_lines: Sequence[OwnLine] = ()
    earlier: Earlier = ()
    find_met: Callable[[], Sequence[EarlierScene]] = tuple
    view: View = View()  # noqa: RUF009 - frozen
    find_words: Callable[[], str] = str  # the page's own, without the values
    by_program: bool = False
    find_before: Callable[[], EarlierPages] = EarlierPages

    def applied(self, question: NumberQuestion, with_lines: bool = True) -> NumberQuestion:
        return replace(
            question,
            find_mistakes=lambda: question.mistakes,  # which screening has worked out already
            inform=self._inform,
            find_lines=self._lines if with_lines else tuple,
        )

    @cached_property
    def _routes(self) -> Routes:
        stated, met, words = self.find_stated(), self.find_met(), self.find_words()
        return Routes(self.scene, self.k, stated, self.own_lines, met, words, self.find_before)

    @cached_property
    def _workings(self) -> list[Working]:
        return self._routes.workings(self.value) if len(self.value.entries) <= MOST_NUMBERS else []

    @cached_property
    def _own(self) -> dict[Place, float]:
        """The student's own earlier answers, in the units that the panels show."""
        return {
            place: number / Value(replace(asked.phrase, unit=""), asked.calculation).measure.size
            for asked, given in self.earlier
            if asked.calculation.scene is self.value.calculation.scene
            for place, number in zip(places(asked), given, strict=True)
        }

    @cached_property
    def _in_view(self) -> set[tuple[str, int | None]]:
        """The quantities, with their iterations, that the page's tables give, so that few work them out."""
        columns = {
            f"{panel} {column.partition('=')[0]}" for panel, chosen in self.view.choices for column in chosen
        }
        columns -= set(self.value.quantity.shown_in)
        for cell in self.view.hidden:
            start = f"{cell.panel} {'' if cell.column == ANY else cell.column}"
            columns = {column for column in columns if not column.startswith(start)}
        return {
            (name, None if quantity.timeless else self.k)
            for name, quantity in self.value.calculation.quantities.items()
            if quantity.shown_in and quantity.shown_in[0] in columns
        }

    def _inform(self, diagnosis: SlipFinder) -> SlipFinder:
        return replace(
            diagnosis,
            workings=self._workings,
            own=self._own,
            in_view=self._in_view,
            by_program=self.by_program,
            objection=lambda typed: objection(self.value, typed),
        )

    def _lines(self) -> list[WorkingLine]:
        if not self._workings:
            return []
        answer = self._workings[0].answers[0]
        authored = [line for line in self._routes.own_lines() if line is not answer]
        terms = (
            authored
            or terms_to_ask(self._workings[0], self._is_known)
            or terms_to_ask(self._workings[0], self._own.__contains__)
        )
        return [self._line(term) for term in terms]

    def _is_known(self, place: Place) -> bool:
        """Return whether the student has a value already, from an earlier part or from the page's tables."""
        return place in self._own or place[:2] in self._in_view

    def _line(self, term: WorkingTerm) -> WorkingLine:
        working, size = Working.of([term]), term.measure.size

        def target(value: float) -> Target:
            is_head = term.place and term.place[0] == "head"
            slack = HEAD_SLACK if is_head else DEFAULT_SHARE * abs(value) + 1e-9
            return Target(np.array([value * size]), np.array([slack * size]))

        question = NumberQuestion(
            term.measure,
            target(term.value),
            find_carried=lambda: [target(self._with_own(term, working))],
            inform=lambda diagnosis: replace(diagnosis, workings=[working], own=self._own),
        )
        needs_unit = term.conversion or term.measure.dimension == "flow"
        in_other_unit = needs_unit and not term.place and term.noun.startswith("the")
        label = f"{term.label} in {term.measure.symbol}" if in_other_unit else term.label
        return WorkingLine(label, equation(term), question)

    def _with_own(self, part: Expression, working: Working) -> float:
        """Return a part's value, if the student goes on from their own earlier answers."""
        if isinstance(part, WorkingTerm) and part.place in self._own:
            return self._own[part.place]
        operands = [np.float64(self._with_own(operand, working)) for operand in working.parts(part)]
        if isinstance(part, WorkingTerm):
            return float(operands[0]) if operands else part.value
        with np.errstate(all="ignore"):
            return float(part.apply(operands))
