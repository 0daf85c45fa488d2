"""Going through a working line by line, to find the first value that is wrong. It earns and costs nothing."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from tutor.course.marking.questions import Question, Result, Verdict, WorkingLine
from tutor.course.quantities.expression import Place, Working, WorkingTerm
from tutor.text import capital

MOST_LINES = 9
FEWEST_LINES = 3


def terms_to_ask(working: Working, is_known: Callable[[Place], bool]) -> list[WorkingTerm]:
    """Return the lines of a working in the order in which they are worked, without the answer itself.

    Those furthest from the answer are left out if there are too many. If there are few, the numbers that
    they are worked from are asked for too.
    """

    def ordered(deepest: int, givens: bool) -> list[WorkingTerm]:
        found: dict[WorkingTerm, None] = {}

        def visit(term: WorkingTerm, depth: int) -> None:
            worked = term in working.depths and (depth == 0 or not (term.place and is_known(term.place)))
            if worked and term.formula and depth < deepest:
                for part in term.formula.terms():
                    visit(part, depth + 1)
            if depth and (worked or givens):
                found.setdefault(term)

        for answer in working.answers:
            visit(answer, 0)
        # Leaving out only the line that equals the answer would point at it, so its whole kind goes.
        telling = {(term.noun, term.measure) for term in found if _tells(term, working)}
        kept = (term for term in found if (term.noun, term.measure) not in telling)
        return list({(term.label, term.measure.name): term for term in kept}.values())

    lines = next(
        (each for depth in range(4, 1, -1) if len(each := ordered(depth, False)) <= MOST_LINES), None
    )
    lines = ordered(1, False) if lines is None else lines
    if len(lines) < FEWEST_LINES:
        fuller = (ordered(depth, True) for depth in (2, 1))
        lines = next((each for each in fuller if len(lines) < len(each) <= MOST_LINES), lines)
    return lines[: 2 * MOST_LINES]


def _tells(term: WorkingTerm, working: Working) -> bool:
    """Return whether a line is the answer itself, which could then be checked for nothing."""
    answer = working.answers[0]
    largest = answer.formula is not None and answer.formula.bare.operator == "max"
    same = math.isclose(abs(term.value) if largest else term.value, answer.value)
    return same and term.measure == answer.measure and term.formula is not None


def equation(term: WorkingTerm) -> str:
    """Return a line in symbols, or nothing if it is given."""
    if not term.formula or not any(term.formula.terms()):
        return ""
    written = term.formula.written()
    return written if term.conversion else f"{term.written()} = {written}"


@dataclass
class LineByLine:
    """One pass through a question's lines. It never shows a value."""

    lines: Sequence[WorkingLine]
    history: list[tuple[str, str, bool]] = field(
        default_factory=list
    )  # each label, what was typed, and if right
    _at: int = 0

    @classmethod
    def of(cls, question: Question) -> "LineByLine | None":
        return cls(question.lines) if question.lines else None

    @property
    def done(self) -> bool:
        return self._at >= len(self.lines)

    @property
    def position(self) -> tuple[int, int]:
        """This line's number, from 1, and how many there are."""
        return min(self._at + 1, len(self.lines)), len(self.lines)

    @property
    def line(self) -> WorkingLine:
        return self.lines[self.position[0] - 1]

    @property
    def prompt(self) -> str:
        return f"What did you get for {self.line.label}?"

    @property
    def form(self) -> str:
        return self.line.question.form

    @property
    def closing(self) -> str:
        if wrong := next((label for label, _, right in self.history if not right), None):
            return (
                f"Your working first went wrong at {wrong}. Carry the mended value through, and answer again."
            )
        if len(self.history) < len(self.lines):
            return "Those that you gave are right. Check the rest, and the last step, and answer again."
        return "All of those are right, so the slip is in the last step. Check it, and answer again."

    def preview(self, text: str) -> str:
        return self.line.question.preview(text)

    def answer(self, text: str) -> Verdict:
        """Mark this line. A right value moves on, and a wrong one stays to be mended."""
        line, verdict = self.line, self.line.question.mark(text)
        if verdict.result is Result.UNREADABLE or self.done:
            return verdict
        self.history.append((line.label, text, verdict.right))
        if verdict.right:
            self._at += 1
            return verdict
        formula = f" It is worked out as {line.formula}." if line.formula else ""
        words = verdict.message.removeprefix("Not quite. ")
        return verdict.saying(f"{capital(line.label)} is where it goes wrong. {words}{formula}")

    def skip(self) -> None:
        self._at += 1
