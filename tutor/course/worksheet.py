"""A lesson on paper, with or without its solutions."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from tutor.course.lesson.model import Lesson
from tutor.course.page import (
    Asked,
    Choices,
    Dial,
    PageBlock,
    PagePanels,
    Prose,
    WorkedSolution,
    dial,
    page_blocks,
)
from tutor.course.policy import PagePolicy
from tutor.course.program import program
from tutor.course.quantities.phrases import Value
from tutor.course.reveals import closing_pages, revealing_pages
from tutor.course.variants.prose import blocks, one_line
from tutor.course.variants.variant import Variant
from tutor.panels.offscreen import paper_blocks
from tutor.report.document import Block, Bullets, Document, Figure, Grid, Heading, Listing, Paragraph, Space
from tutor.text import counted

ABOUT_MASKS = "A ? in a table or a figure stands for a number that you are to find, or have found earlier."
BLANK = "_" * 8  # in a sentence, where a ? would read as its end
KNOB_PLACES = 5  # that are printed


def worksheet(lesson: Lesson, student: str | None = None, solutions: bool = False) -> Document:
    """Without solutions, no table and no text on any page holds an answer."""
    variant = Variant(lesson, student, mask=partial(_blank, lesson))
    document = Document(lesson.title + (": solutions" if solutions else ""))
    document.add(Paragraph(variant.student or "_" * 40, lead="Name:"))
    if lesson.goal:
        document.add(Paragraph(lesson.goal, lead="Goal:"))
    if not solutions:
        document.add(Paragraph(ABOUT_MASKS))
    unanswered = frozenset(() if solutions else range(len(lesson.pages)))
    for_marks = frozenset(index for index in unanswered if not _is_revealed_on_paper(lesson, index))
    policies = [PagePolicy(variant, index, unanswered, for_marks) for index in range(len(lesson.pages))]
    before: Sequence[Block] = []
    for policy in (each for each in policies if not each.reveals):
        index, page = policy.index, policy.page
        opening = page.part in ("", "a")
        if opening:
            document.add(Heading(page.title))
        for block in page_blocks(policy):
            if isinstance(block, PagePanels):
                shown = [*paper_blocks(variant.scene(index).study, block.view), *printed_loops(policy)]
                new = [part for part in shown if part not in before]
                again = [part for part in shown if opening and isinstance(part, Figure)][:1]
                document.add(*(new or again))  # a section is not left without the figure that it speaks of
                before = shown
            elif opening or not isinstance(block, Prose | Dial):
                document.add(*printed(block, policy))
        if page.exercise and not solutions:
            document.add(Space(1 if page.exercise.options else 4))
    if held := sum(bool(each.reveals) for each in policies):
        pages = f"{held} closing pages are" if held > 1 else "A closing page is"
        document.add(Paragraph(f"{pages} left to the solutions, so as not to give away an answer."))
    return document


def _is_revealed_on_paper(lesson: Lesson, index: int) -> bool:
    """Return whether a page that answers a prediction must be printed, since later exercises may need it."""
    return any(later not in closing_pages(lesson) for later in revealing_pages(lesson, index))


def _blank(lesson: Lesson, index: int) -> str:
    """Return a blank to fill in, which names the exercise on that page."""
    exercise = lesson.pages[index].exercise
    assert exercise is not None
    source = f"Exercise {lesson.exercises.index(exercise) + 1}" if exercise.marks else "the warm-up"
    return f"{BLANK} (from {source})"


def _is_stepped_to(policy: PagePolicy) -> bool:
    """Return whether a page's answer is to be read off the panels at another iteration than its own."""
    exercise, k = policy.page.exercise, policy.page.view.k
    if not (exercise and exercise.lookup and exercise.answer):
        return False
    value = Value.of(exercise.answer, policy.variant.scene(policy.index), k)
    return k is not None if value.quantity.timeless else value.k != k


def printed(block: PageBlock, policy: PagePolicy) -> Iterator[Block]:
    """Yield a block as it goes on paper. Hints, and things to try with the keys, do not."""
    exercise = policy.page.exercise
    match block:
        case Prose("text", text):
            yield from printed_prose(text)
        case Prose("note", text, label):
            yield Paragraph(one_line(text), lead=label)
        case Dial(label, settings):
            places = dict.fromkeys(
                round(n * (len(settings) - 1) / (KNOB_PLACES - 1)) for n in range(KNOB_PLACES)
            )
            yield Bullets(
                [f"{label} = {settings[place]}: {one_line(dial(policy, place).text)}" for place in places]
            )
        case Asked(number=number, marks=marks, text=text, form=form, part=part) if exercise:
            how = "(This one needs the app.)" if exercise.task or _is_stepped_to(policy) else f"Give {form}."
            lead = f"Exercise {number} ({counted(marks, 'mark')})." if marks else "Warm-up."
            if _is_revealed_on_paper(policy.variant.lesson, policy.index):
                lead = f"Exercise {number} (no marks on paper: predict before you read on)."
            yield Paragraph(f"{one_line(text)} {how}", f"({part}) {lead}" if part else lead)
            if exercise.code:
                yield Listing(program(exercise, policy.variant.scene(policy.index)).splitlines())
        case Choices(options):
            yield Bullets([f"{option.letter}) {option.text}" for option in options])
        case WorkedSolution(answer, text):
            yield Paragraph(answer, lead="Answer:")
            yield from printed_prose(text)


def printed_loops(policy: PagePolicy) -> Iterator[Block]:
    """Say which way each of Hardy Cross's loops runs, which a printed map does not show."""
    scene = policy.variant.scene(policy.index)
    if "map" in policy.slide.view.panels and (corrections := scene.iterate(0).step.corrections):
        ids = scene.network.nodes.ids
        sentences = []
        for number, one in enumerate(corrections, 1):
            nodes = " → ".join(ids[node] for node in one.loop.nodes if node < len(ids))
            sentences.append(f"Loop {one.loop.name or number} runs {nodes}.")
        yield Paragraph(" ".join(sentences))


def printed_prose(text: str) -> Iterator[Block]:
    bullets: list[str] = []
    for block in blocks(text):
        if block.kind == "bullet":
            bullets.append(block.plain)
            continue
        if bullets:
            yield Bullets(bullets)
            bullets = []
        yield _formula(block.plain) if block.kind == "formula" else Paragraph(block.plain)
    if bullets:
        yield Bullets(bullets)


def _formula(text: str) -> Block:
    """Columns of numbers become a table, since a printed page does not keep their spacing."""
    header, *rows = (line.split() for line in text.split("\n"))
    widths = {len(row) for row in rows}
    numbers = all(re.fullmatch(r"[-−]?[\d.e-]+", word) for row in rows for word in row[1:])
    if numbers and len(widths) == 1 and (width := widths.pop()) > 2 and width - len(header) in (0, 1):
        return Grid("", [""] * (width - len(header)) + header, rows)
    return Listing(text.split("\n"))
