"""One student at one lesson: their tries, hints and marks. It is always rebuilt from the log."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from tutor.course.lesson.model import Exercise
from tutor.course.marking.lines import LineByLine
from tutor.course.marking.questions import Question, Result, Verdict
from tutor.course.marking.tasks import TaskQuestion
from tutor.course.policy import SAME_ANSWER, PagePolicy
from tutor.course.student.log import ANSWER, HINT, SOLUTION, LogEntry, ProgressStore, entries_of
from tutor.course.variants.variant import Slide, Variant
from tutor.errors import InputError
from tutor.lab.actions import ActionKind
from tutor.text import counted

TRIED = "You have tried that already, so it used no try."


@dataclass
class ExerciseState:
    """How far a student has come with one exercise."""

    exercise: Exercise
    verdicts: list[Verdict] = field(default_factory=list)
    hints: int = 0
    revealed: bool = False

    @property
    def right(self) -> bool:
        return bool(self.verdicts) and self.verdicts[-1].right

    @property
    def tries_left(self) -> int:
        return self.exercise.tries - len(self.verdicts)

    @property
    def done(self) -> bool:
        return self.right or self.revealed or self.tries_left <= 0

    @property
    def marks(self) -> int:
        return self.exercise.marks * self.right

    def __str__(self) -> str:
        if not self.exercise.marks:
            return "no marks"
        if self.done:
            return f"{self.marks} of {counted(self.exercise.marks, 'mark')}"
        tries = "1 try" if self.tries_left == 1 else f"{self.tries_left} tries"
        return f"{counted(self.exercise.marks, 'mark')}, {tries}{' left' if self.verdicts else ''}"


class LessonAttempt:
    """Without a `progress`, nothing is saved: that is practice, or grading.

    By page, `states` has every exercise, and `exercises` has those that carry marks.
    """

    def __init__(
        self, variant: Variant, progress: ProgressStore | None = None, entries: Iterable[LogEntry] = ()
    ) -> None:
        self.variant, self.lesson, self.progress = variant, variant.lesson, progress
        self._practised = 0
        self._replay(self._saved() if progress else entries_of(self.lesson, entries))

    @property
    def score(self) -> int:
        return sum(state.marks for state in self.exercises.values())

    @property
    def unanswered(self) -> list[int]:
        return [index for index, state in self.exercises.items() if not state.done]

    @property
    def begun(self) -> bool:
        return bool(self._entries)

    @property
    def bookmark(self) -> int:
        """The page at which to go on."""
        page = self.progress.place[1].get(self._bookmark_name, 0) if self.progress else 0
        return min(max(page, 0), len(self.lesson.pages) - 1)

    @property
    def _bookmark_name(self) -> str:
        return self.lesson.id if self.lesson.edition == 1 else f"{self.lesson.id}@{self.lesson.edition}"

    def visit(self, index: int) -> None:
        if self.progress:
            self.progress.remember(self._bookmark_name, index)

    def policy(self, index: int) -> PagePolicy:
        """Practice is for one exercise at a time, so it shows what the earlier parts asked."""
        first = index if self.variant.practice else 0
        warm_ups = [i for i, state in self.states.items() if i >= index and not state.done]
        for_marks = frozenset(i for i in self.unanswered if i >= first)
        missed = frozenset(i for i, state in self.states.items() if state.done and not state.right)
        return PagePolicy(self.variant, index, for_marks.union(warm_ups), for_marks, missed)

    def reachable(self, index: int, backwards: bool = False) -> int:
        """Return the nearest page from this one on that may be shown; past the last, their count."""
        while 0 <= index < len(self.lesson.pages) and self.policy(index).reveals:
            index += -1 if backwards else 1
        return index

    def slide(self, index: int) -> Slide:
        return self.policy(index).slide

    def question(self, index: int) -> Question:
        """Return a page's question as it now stands: errors are carried forward, and secrets are kept."""
        earlier = {s.exercise.id: s.verdicts[-1] for s in self.states.values() if s.verdicts}
        question = self.variant.question(index, earlier)
        if isinstance(question, TaskQuestion) and self.progress:
            return replace(question, withheld=set(self.policy(index).waits_for.values()))
        return question

    def mark(self, index: int, text: str) -> Verdict:
        """Return the verdict on an answer, and use no try."""
        return self.question(index).mark(text)

    def has_tried(self, index: int, text: str) -> bool:
        """Return whether this is a wrong answer that was given before, however it was typed."""
        verdict, state = self.mark(index, text), self.states[index]
        said = [each.values or each.answer for each in state.verdicts]
        return (
            verdict.result is Result.WRONG and not state.done and (verdict.values or verdict.answer) in said
        )

    def answer(self, index: int, text: str) -> Verdict:
        """Mark an answer and save it. One that is unreadable, repeated or too late changes nothing."""
        self.catch_up()
        verdict, state = self.mark(index, text), self.states[index]
        if verdict.result is not Result.UNREADABLE and not state.done and not self.has_tried(index, text):
            state.verdicts.append(verdict)
            self._record(state, ANSWER, verdict.answer)
        return verdict

    def hint(self, index: int) -> bool:
        """Uncover one more hint, and return whether there was one. Hints are free."""
        self.catch_up()
        state = self.states[index]
        if state.hints >= len(state.exercise.hints):
            return False
        state.hints += 1
        self._record(state, HINT)
        return True

    def reveal(self, index: int) -> None:
        """Give up the marks for the worked solution."""
        self.catch_up()
        state = self.states[index]
        if not state.done:
            state.revealed = True
            self._record(state, SOLUTION)

    def has_lines(self, index: int) -> bool:
        """Return whether the student has missed, and there is a working to go through."""
        return bool(self.states[index].verdicts) and bool(self.variant.question(index).lines)

    def lines(self, index: int) -> LineByLine:
        """Start to go through the working, or raise InputError with why that cannot be."""
        if not self.states[index].verdicts:
            raise InputError("Give an answer first. If it is wrong, this finds the line at fault.")
        lines = LineByLine.of(self.question(index))
        if lines is None:
            raise InputError("This exercise has no lines of working to check. A hint may help.")
        return lines

    def practice(self, index: int, first_draw: int | None = None) -> "LessonAttempt":
        """Return this page's exercise afresh, for no marks, or raise InputError if that would tell it."""
        if refusal := self.policy(index).refusal(ActionKind.PRACTISE):
            raise InputError(refusal)
        state = self.states[index]
        if not self.lesson.pages[index].source.spreads:
            return LessonAttempt(
                self.variant, entries=[e for e in self._entries if e.exercise != state.exercise.id]
            )
        for _ in range(10):  # a few draws may land on the answer that is being marked
            self._practised += 1
            draw = (first_draw or self.variant.practice + 1000 * len(self._entries)) + self._practised
            variant = Variant(self.lesson, self.variant.student, draw)
            question = variant.question(index)
            if question.options or not self.mark(index, question.key).right:
                break
        else:
            if not state.done:
                raise InputError(SAME_ANSWER)
        return LessonAttempt(variant)

    def catch_up(self) -> None:
        """Take in what was saved from another window."""
        if self.progress and len(entries := self._saved()) != len(self._entries):
            self._replay(entries)

    def _saved(self) -> list[LogEntry]:
        return entries_of(self.lesson, self.progress.entries(self.lesson.id)) if self.progress else []

    def _record(self, state: ExerciseState, kind: str, text: str = "") -> None:
        if self.progress:
            entry = LogEntry(self.lesson.id, state.exercise.id, kind, text, state.marks, state.done)
            self._entries.append(replace(entry, edition=self.lesson.edition, units=self.lesson.units))
            self.progress.record(self._entries[-1])
            self.catch_up()

    def _replay(self, entries: list[LogEntry]) -> None:
        """Entries for exercises that the lesson no longer has are passed over, and stay in the log."""
        pages = self.lesson.pages
        self.states = {i: ExerciseState(page.exercise) for i, page in enumerate(pages) if page.exercise}
        self.exercises = {i: state for i, state in self.states.items() if state.exercise.marks}
        self._entries = entries
        places = {state.exercise.id: index for index, state in self.states.items()}
        for entry in entries:
            state = self.states.get(places.get(entry.exercise, -1))
            if state is None or state.done:
                continue
            if entry.kind == ANSWER:
                verdict = self.question(places[entry.exercise]).mark_stored(entry.text)
                if verdict.result is not Result.UNREADABLE:
                    state.verdicts.append(verdict)
            state.hints = min(state.hints + (entry.kind == HINT), len(state.exercise.hints))
            state.revealed = entry.kind == SOLUTION
