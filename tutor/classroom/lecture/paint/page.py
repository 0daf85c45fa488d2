"""A lesson's page in a lecture: its text, with its panels beside it or below."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from math import ceil

from tutor.classroom.lecture.hidden_numbers import HiddenNumbers
from tutor.course.page import (
    AnswerBox,
    Asked,
    Choices,
    Dial,
    Draft,
    PageBlock,
    Prose,
    WorkedSolution,
    page_blocks,
)
from tutor.course.policy import PagePolicy
from tutor.ui.course.lesson_stepper import LessonStepper
from tutor.ui.course.paint import lab
from tutor.ui.course.paint.blocks import block_lines
from tutor.ui.stepper import scene
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.scroll import Scroll, put_scrolled
from tutor.ui.toolkit.text import beside, column, joined
from tutor.ui.toolkit.wrapping import Line

READABLE = 78  # columns of text
LEAST_TEXT, LEAST_PANELS = 4, 6  # rows


class Arrangement(Enum):
    BOTH = auto()
    STEPPER = auto()  # the whole stepper, with no text
    TEXT = auto()
    PANELS = auto()  # the page's own


@dataclass(frozen=True)
class PageText:
    title: str
    lesson: str  # its title
    number: str
    last_number: str
    blocks: tuple[PageBlock, ...]

    @property
    def solved(self) -> bool:
        return any(isinstance(block, WorkedSolution) and block.text for block in self.blocks)

    def without(self, *kinds: type) -> "PageText":
        return replace(self, blocks=tuple(block for block in self.blocks if not isinstance(block, kinds)))

    def without_numbers(self, hidden: HiddenNumbers) -> "PageText":
        """Return the page for a browser, whose text is not on the canvas to be painted over."""

        def cleared(block: PageBlock) -> PageBlock:
            if isinstance(block, Choices):
                return Choices(tuple(replace(each, text=hidden.out_of(each.text)) for each in block.options))
            if isinstance(block, WorkedSolution):
                block = replace(block, answer=hidden.out_of(block.answer))
            if isinstance(block, Prose | Dial | Asked | WorkedSolution):
                return replace(block, text=hidden.out_of(block.text))
            return block

        return replace(self, title=hidden.out_of(self.title), blocks=tuple(map(cleared, self.blocks)))

    def to_watch(self) -> "PageText":
        """Return the page with its knob in words, since a follower's browser cannot turn it."""

        def still(block: PageBlock) -> PageBlock:
            if isinstance(block, Dial):
                return Prose("tip", block.text, f"{block.label}: {block.settings[block.place]}.")
            return block

        return replace(self, blocks=tuple(map(still, self.blocks)))

    def beside_its_poll(self) -> "PageText":
        """Return the page without what its poll shows: the question, the options and the answer."""
        rest = self.without(Asked, Choices).blocks
        known = (replace(each, known=True) if isinstance(each, WorkedSolution) else each for each in rest)
        return replace(self, blocks=tuple(known))

    def lines(self, box: Box, airy: bool = False) -> list[Line]:
        return joined([block_lines(box, block, airy) for block in self.blocks], airy)

    def fitted(self, box: Box) -> list[Line]:
        """Return the lines that best fit a box. To make room, a solution takes the place of the text."""
        for text in (self, self.without(Prose)) if self.solved else (self,):
            for lines in ([[], *text.lines(box, airy=True)], text.lines(box)):
                if len(lines) <= box.height:
                    return lines
        return lines


def page_text(policy: PagePolicy, stepper: StepperScreen, hands_on: bool = False) -> PageText:
    """A lecture has no marks or tries, and says what to try only to one whose hands are on the keys."""
    pages, blocks = policy.variant.lesson.pages, list[PageBlock]()
    knob_place = stepper.knob_place if isinstance(stepper, LessonStepper) else None
    for block in page_blocks(policy, None, Draft(knob_place=knob_place)):
        if isinstance(block, Asked):
            blocks.append(replace(block, status=""))
        elif isinstance(block, Prose) and block.label == "Refresher.":  # the class cannot skip it
            continue
        elif hands_on or not (isinstance(block, Prose) and block.role == "tip"):
            blocks.append(block)
    number, last = pages[policy.index].label, str(pages[-1].number)
    return PageText(policy.slide.title, policy.variant.lesson.title, number, last, tuple(blocks)).without(
        AnswerBox
    )


def knob_of(stepper: StepperScreen, arrangement: Arrangement) -> LessonStepper | None:
    """Return the stepper if ← and → turn its page's knob just now."""
    if isinstance(stepper, LessonStepper) and arrangement is not Arrangement.STEPPER and stepper.policy.knob:
        return None if stepper.focus or stepper.sheet or stepper.prompt else stepper
    return None


def turn_knob(stepper: StepperScreen, arrangement: Arrangement, by: int) -> None:
    if with_knob := knob_of(stepper, arrangement):
        with_knob.say("")
        with_knob.turn(by)


def paint(
    box: Box, text: PageText | None, stepper: StepperScreen, arrangement: Arrangement, leaf: int
) -> int:
    """Paint a page, or the whole stepper if it has no text. Return how many screenfuls the text takes."""
    if (
        not (text and isinstance(stepper, LessonStepper))
        or arrangement is Arrangement.STEPPER
        or stepper.sheet
    ):
        scene.paint(box, stepper, hints=())
        return 1
    context = PaintContext(stepper, want=box.canvas.wanted_work.append)
    if box.canvas.bare:
        _panels(box, context, stepper)
        return 1
    words, panels = _divided(box.part(0, 1), text, context, stepper, arrangement)
    leaves = _text(words, text, leaf) if words else 1
    if panels:
        _panels(panels, context, stepper)
    with_k = not (panels and panels.height > 8 and lab.iterating(stepper))  # otherwise the panels say it
    place = [
        (f"text {min(leaf + 1, leaves)} of {leaves}   " if leaves > 1 else "", "mark"),
        (f"k = {stepper.iterate_view.k}   " if with_k else "", "dim"),
        (f"{text.number}/{text.last_number}", "key"),
    ]
    title = [(text.title, "key"), (f" · {text.lesson}", "dim")]
    fits = box.width_of(title + place) + 4 < box.width
    bars.bar(box.part(0, 0, None, 1), title if fits else title[:1], place, cut_left=True)
    return leaves


def _divided(
    body: Box, text: PageText, context: PaintContext, stepper: LessonStepper, arrangement: Arrangement
) -> tuple[Box | None, Box | None]:
    """Return the room for the text and for the panels. A solution takes what it needs from the panels."""
    roomy, across = int(body.height > 23), body.part(1, 0, body.width - 2)
    if arrangement is Arrangement.TEXT:
        return column(body, READABLE), None
    if stepper.zoomed or arrangement is Arrangement.PANELS or not (lines := len(text.lines(across))):
        return None, body.part(0, roomy)
    if body.width >= lab.SIDE_BY_SIDE:
        width = max(min(body.width * 5 // 12, 72, body.width - lab.least_width(body, context) - 3), 44)
        words = body.part(2, 0, width - 4)
        if not text.solved or len(text.fitted(words)) <= words.height:
            return words, beside(body, width)[1].part(0, roomy)
    needed = lab.least_height(body, context, stepper) + len(lab.foot(body, context, stepper, 4))
    least = min(LEAST_TEXT + lines - len(text.without(Dial).lines(across)), body.height - LEAST_PANELS)
    height = min(lines + roomy, max(body.height - needed, least if body.height > 11 else 0))
    if text.solved and lines > height:
        height = len(text.without(Prose).lines(across))
        if body.height - height < LEAST_PANELS:
            return across, None
    return across.part(0, 0, None, height) if height else None, body.part(0, height)


def _text(box: Box, text: PageText, leaf: int) -> int:
    """The words scroll if they must, and a knob stays in view below them."""
    knob = [
        line for block in text.blocks if isinstance(block, Dial) for line in block_lines(box, block, False)
    ]
    if knob and not text.solved and len(text.lines(box)) > box.height > len(knob) + 1:
        box.put_lines(knob, box.height - len(knob))
        box, text = box.part(0, 0, None, box.height - len(knob)), text.without(Dial)
    lines, stride = text.fitted(box), max(box.height - 1, 1)
    put_scrolled(box, lines, Scroll(leaf * stride), with_bar=False)
    return 1 + max(ceil((len(lines) - box.height) / stride), 0)


def _panels(box: Box, context: PaintContext, stepper: LessonStepper) -> None:
    """Rows are reserved for what the panels have to say, so that they keep still."""
    said = lab.foot(box, context, stepper, most=min(max(box.height // 4, 2), 7))
    below = max(len(said), 3 if box.height > 20 else 0) + int(box.height > 14)
    bottom = lab.paint(box.part(0, 0, None, box.height - below), context, stepper)
    if box.height > 14:
        lab.rule_below(box.part(0, bottom, None, 1), context, lab.iterating(stepper))
        bottom += 1
    box.part(1, bottom).put_lines(said)
