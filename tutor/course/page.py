"""A page as blocks, in the order in which they are read. Each front end only renders them.

A block holds nothing that the policy keeps back. Its `text` has the layout signs of `variants.prose`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from tutor.course.marking.lines import LineByLine
from tutor.course.marking.numeric import NumberQuestion
from tutor.course.marking.questions import LETTERS, Question, Result, Verdict
from tutor.course.policy import PagePolicy
from tutor.course.student.attempt import ExerciseState
from tutor.course.variants.prose import MASK, one_line
from tutor.course.variants.turning import settings_in_words, starting_place
from tutor.lab.actions import ActionKind
from tutor.lab.view import View
from tutor.text import capital

_MASKED = re.compile(r"(?:^|[\s(])\?")


@dataclass(frozen=True)
class Prose:
    role: Literal["goal", "text", "tip", "hint", "note", "code"]
    text: str
    label: str = ""  # set before the text, as in "Hint 1 of 2."


@dataclass(frozen=True)
class PagePanels:
    """Where the panels come, for a front end that cannot set them beside the text."""

    view: View


@dataclass(frozen=True)
class Dial:
    """Something to turn, and the sentence that answers it."""

    label: str
    settings: tuple[str, ...]  # each with its unit
    place: int
    text: str


@dataclass(frozen=True)
class Asked:
    kind: str  # Exercise, Predict, Task, Warm-up or Practice
    number: int  # 0 if it carries no marks
    count: int
    marks: int
    status: str  # "2 marks, 3 tries"
    text: str
    form: str  # what to give: "a number, in gpm"
    part: str = ""

    @property
    def title(self) -> str:
        counted = f"{self.kind} {self.number} of {self.count}" if self.number else self.kind
        return f"({self.part}) {counted}" if self.part else counted


@dataclass(frozen=True)
class Choice:
    letter: str
    text: str
    state: Literal["open", "picked", "wrong", "right", "closed"]


@dataclass(frozen=True)
class Choices:
    options: tuple[Choice, ...]


@dataclass(frozen=True)
class Checklist:
    """A task's goals, or lines of working. Each is met (True), still open (False), or at fault (None)."""

    items: tuple[tuple[bool | None, str], ...]
    conclusion: str = ""


@dataclass(frozen=True)
class Feedback:
    result: Result
    lead: str  # "You gave", if the answer is to be repeated
    answer: str
    message: str


@dataclass(frozen=True)
class WorkedSolution:
    answer: str
    text: str
    known: bool  # whether the page shows the answer already, as the student's own or among the options


@dataclass(frozen=True)
class AnswerBox:
    """One line to type in or, with `cells`, a grid of them. Each cell is (row, column, what it is)."""

    form: str
    cells: tuple[tuple[str, str, str], ...] = ()
    label: str = "Your answer"


PageBlock = Prose | PagePanels | Dial | Asked | Choices | Checklist | Feedback | WorkedSolution | AnswerBox


@dataclass(frozen=True)
class Draft:
    """What a student has in hand on a page, and has not saved."""

    practice: bool = False
    picked: int | None = None
    query: str = ""  # the question back about an answer that could not be read
    knob_place: int | None = None  # None: where it starts
    goals: Sequence[tuple[bool | None, str]] = ()
    lines: LineByLine | None = None  # while the working is gone through
    line_verdict: Verdict | None = None


def page_blocks(
    policy: PagePolicy, state: ExerciseState | None = None, draft: Draft | None = None
) -> list[PageBlock]:
    """Return a page. With no student's `state`, as in a lecture, it has no hints or verdicts."""
    slide, lesson = policy.slide, policy.variant.lesson
    blocks: list[PageBlock] = [Prose("goal", lesson.goal, "Goal.")] if policy.index == 0 else []
    draft, page = draft or Draft(), policy.page
    if page.refresher and (policy.index == 0 or lesson.pages[policy.index - 1].refresher != page.refresher):
        blocks.append(Prose("note", f"If you know {page.refresher} already, you may skip it.", "Refresher."))
    blocks += [Prose("text", slide.text), PagePanels(slide.view), *_earlier_parts(policy)]
    if state:
        blocks += _about_the_skipped(policy)
    if slide.exercise:
        blocks += _exercise(policy, state or ExerciseState(slide.exercise), draft)
    how_to_answer = slide.exercise and (slide.exercise.task or not policy.syllabus.knows_keys("step"))
    if not (policy.asking or (how_to_answer and not policy.knob)):  # such a tip has served by now
        blocks += _to_try(policy, draft)
    return [block for block in blocks if not isinstance(block, Prose) or block.text]


def _to_try(policy: PagePolicy, draft: Draft) -> Iterator[PageBlock]:
    if policy.knob:
        yield dial(policy, draft.knob_place)
    yield Prose("tip", policy.slide.tip, "Try it.")


def dial(policy: PagePolicy, place: int | None = None) -> Dial:
    knob, scene = policy.page.knob, policy.variant.scene(policy.index)
    assert knob is not None
    place = starting_place(knob, scene, policy.page.view.k) if place is None else place
    text = policy.variant.knob_words(policy.index, place, policy.secret)
    return Dial(knob.label, settings_in_words(knob, scene), place, text)


def _about_the_skipped(policy: PagePolicy) -> Iterator[Prose]:
    lesson, slide = policy.variant.lesson, policy.slide
    followed = [lesson.page_of(name) for name in policy.asking.follows] if policy.asking else []
    needed = [
        index for index in policy.skipped if index in followed and index not in lesson.parts_of(policy.index)
    ]
    if needed:
        yield Prose(
            "note", f"This builds on {policy.named(needed)}, which you skipped. A ? is a number from there."
        )
    elif policy.skipped and _MASKED.search(f"{slide.text} {slide.prompt}"):
        yield Prose("note", f"A ? stands for a number that you find on {policy.named(policy.skipped)}.")


def _earlier_parts(policy: PagePolicy) -> Iterator[Prose]:
    """Yield each part of the page that came before this one, with its answer if it is done."""
    variant = policy.variant
    for index in variant.lesson.parts_of(policy.index) if policy.page.part else ():
        if index < policy.index:
            slide = variant.slide(index, policy.secret)
            assert slide.question is not None
            answer = "Skipped." if index in policy.secret else f"**{slide.question.key_in_words}**"
            yield Prose("note", f"{one_line(slide.prompt)} {answer}", f"({variant.lesson.pages[index].part})")


def _exercise(policy: PagePolicy, state: ExerciseState, draft: Draft) -> Iterator[PageBlock]:
    slide, exercise, pages = policy.slide, state.exercise, policy.variant.asking
    question = slide.question
    assert question is not None
    kind = "Predict" if exercise.predict else "Task" if exercise.task else "Exercise"
    kind = "Warm-up" if kind == "Exercise" and not exercise.marks else kind
    kind, status = ("Practice", "no marks") if draft.practice else (kind, str(state))
    number = pages.index(policy.index) + 1 if exercise.marks and not draft.practice else 0
    yield Asked(
        kind, number, len(pages), exercise.marks, status, slide.prompt, question.form, policy.page.part
    )
    if exercise.code and policy.asking:
        yield Prose("code", "\n".join(f"  {line}" for line in exercise.code.split("\n")))
    if question.options:
        yield Choices(tuple(_choices(question, policy, state, draft)))
    if policy.asking:
        if policy.allows(ActionKind.ITERATE):
            yield from _to_try(policy, draft)
        elif not (policy.syllabus.knows_keys("step") or state.verdicts or policy.page.part > "a"):
            yield Prose("tip", slide.tip, "Try it.")  # it needs no key that is locked
        if goals := [(None, policy.why_it_waits)] if policy.waits_for else draft.goals:
            done = "Every goal is met, so hand it in (Enter)." if all(met for met, _ in goals) else ""
            yield Checklist(tuple((met, capital(clause)) for met, clause in goals), done)
        for count, hint in enumerate(slide.hints[: state.hints], 1):
            yield Prose("hint", hint, f"Hint {count} of {len(slide.hints)}.")
    if draft.query:
        yield Feedback(Result.UNREADABLE, "", "", draft.query)
    elif state.verdicts and not (draft.lines and policy.asking):
        yield _feedback(policy, state)
    if draft.lines and policy.asking:
        yield from _working(draft.lines, draft.line_verdict)
    if not policy.asking:
        answer, working = question.key_in_words, slide.solution
        if policy.skipped:  # it would have holes in it, or give them away
            needed, those = policy.named(policy.skipped), "that" if len(policy.skipped) == 1 else "those"
            answer, what = (MASK, "answer") if policy.index in policy.secret else (answer, "working")
            working = f"The {what} builds on {needed}. It appears once you have done {those}."
        yield WorkedSolution(answer, working, bool(question.options) or state.right)
    elif not (question.options or exercise.task):
        yield answer_box(question)


def _working(lines: LineByLine, verdict: Verdict | None) -> Iterator[PageBlock]:
    right = tuple((True, f"{capital(label)}: {typed}") for label, typed, right in lines.history if right)
    if right:
        yield Checklist(right)
    if verdict and not verdict.right:
        yield Feedback(verdict.result, "", "", verdict.message)
    if lines.done:
        yield Prose("hint", lines.closing, "Line by line.")
    else:
        yield Prose("hint", lines.prompt, "Line {} of {}.".format(*lines.position))


def _choices(question: Question, policy: PagePolicy, state: ExerciseState, draft: Draft) -> Iterator[Choice]:
    tried = {verdict.answer for verdict in state.verdicts}
    for place, (letter, text) in enumerate(zip(LETTERS, question.options, strict=False)):
        if not policy.asking and letter == question.key:
            yield Choice(letter, text, "right")
        elif text in tried:
            yield Choice(letter, text, "wrong")
        elif not policy.asking:
            yield Choice(letter, text, "closed")
        else:
            yield Choice(letter, text, "picked" if place == draft.picked else "open")


def _feedback(policy: PagePolicy, state: ExerciseState) -> Feedback:
    verdict = state.verdicts[-1]
    if policy.asking and state.exercise.task:  # the goals say how it stands now
        first, stop, _ = verdict.message.partition(". ")
        return Feedback(verdict.result, "You handed in", verdict.answer, first + stop)
    lead = "" if state.exercise.options else "You gave"
    return Feedback(verdict.result, lead, verdict.answer, verdict.message)


def answer_box(question: Question) -> AnswerBox:
    if not isinstance(question, NumberQuestion) or question.unordered or len(question.entries) < 2:
        return AnswerBox(question.form)
    cells = []
    for entry in question.entries:
        noun, _, ids = entry.partition(" ")
        row, _, column = ids.partition(", ") if noun == "entry" else ("", "", ids)
        cells.append((row, column, entry))
    if all(row for row, _, _ in cells) and len({column for _, column, _ in cells}) == 1:
        cells = [(f"row {row}", f"column {column}", entry) for row, column, entry in cells]
    return AnswerBox(question.form, tuple(cells))
