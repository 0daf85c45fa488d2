"""A lesson's screen: the text beside the panels where there is room, and under them where there is not."""

from functools import partial

from tutor.ui.course.keys import PAGE_KEYS
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.page import OpenPage
from tutor.ui.course.paint import contents, lab, text
from tutor.ui.course.paint.frame import frame
from tutor.ui.course.paint.lab import SIDE_BY_SIDE
from tutor.ui.course.paint.typeset import widest_formula
from tutor.ui.course.state import CourseState
from tutor.ui.stepper import scene
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.text import beside, rule
from tutor.ui.toolkit.wrapping import Line

PICTURE_WIDTH = 78  # that has room for a legend beside it
LEAST_TEXT = 8  # rows, under the panels


def paint(box: Box, course: CourseState, lesson: OpenLesson, plots: bool) -> bool:
    """Paint the lesson, and return whether its text goes on below what is shown."""
    page = lesson.page
    if page is None:
        contents.results(_frame(box, course, lesson), course, lesson)
        return False
    stepper, canvas = page.stepper, box.canvas
    canvas.when_shown(partial(setattr, stepper, "size", (canvas.width, canvas.height)))
    if stepper.whole or stepper.sheet:
        scene.paint(box, stepper, [], plots)
        return False
    body, context = _frame(box, course, lesson), PaintContext(stepper, plots, canvas.wanted_work.append)
    cramped = body.height < 14 and box.width < SIDE_BY_SIDE
    if canvas.bare or stepper.zoomed or (cramped and (stepper.focus or stepper.prompt)):
        _lab(body, context, page)
        return False
    return _side_by_side(body, context, page) if box.width >= SIDE_BY_SIDE else _stacked(body, context, page)


def _frame(box: Box, course: CourseState, lesson: OpenLesson) -> Box:
    number, pages = lesson.lesson.number, lesson.lesson.pages
    title: Line = [(f"{number} " if number else "", "key"), (lesson.lesson.title, "bold")]
    if review := course.review:
        count = f"{review.place + 1} of {len(review.exercises)}"
        return frame(box, course, [("Review", "violet bold"), (" · ", "rule"), *title], [(count, "")])
    place = f" {pages[lesson.index].label}/{pages[-1].number} " if lesson.page else " end "
    turner: Line = [(" ‹", "key"), (place, ""), ("›", "key")]
    if box.width >= 50:
        turner.append((f"  {lesson.attempt.score}/{lesson.lesson.marks} marks", ""))
    signs = _signs(lesson)
    signs = signs if box.width_of(signs + turner) + min(box.width_of(title), 28) + 4 <= box.width else []
    body = frame(box, course, title, signs + turner)
    x = box.width - 1 - box.width_of(turner)
    box.part(x - len(signs), 0, len(signs), 1).on_click(lambda x, y: lesson.go_to(x))
    box.part(x, 0, 3, 1).on_click(lambda x, y: course.turn_page(-1))
    box.part(x + len(place) + 1, 0, 3, 1).on_click(lambda x, y: course.turn_page(1))
    return body


def _signs(lesson: OpenLesson) -> Line:
    """Return a character for each page."""
    exercises, signs = lesson.attempt.exercises, []
    for index in range(len(lesson.lesson.pages)):
        sign, role = contents.sign(exercises[index]) if index in exercises else ("·", "dim")
        signs.append((sign, "selected" if index == lesson.index else role))
    return signs


def _title(box: Box, page: OpenPage) -> None:
    x = box.put(0, 0, "Practice: ", "violet bold") if page.practice else 0
    box.put_spans(x, 0, rule(box.part(x), (page.slide.title, "bold" if page.in_panels else "key")))


def _side_by_side(body: Box, context: PaintContext, page: OpenPage) -> bool:
    slide = page.slide
    formulas = widest_formula(body, slide.text, slide.prompt, slide.solution) + 4
    spare = body.width - lab.least_width(body, context) - 3
    most = max(body.width - PICTURE_WIDTH, 42) if lab.is_picture(page.stepper.panels[0]) else max(spare, 42)
    width = max(min(body.width * 5 // 12, 72, most), min(formulas, spare))
    left, right = beside(body, width)
    left = left.part(2)
    roomy = int(body.height > 20)
    _lab(right.part(0, roomy), context, page, reserved=3)
    _title(left.part(0, roomy, left.width - 2, 1), page)
    return text.paint(left.part(0, 1 + 2 * roomy), page)


def _lab(box: Box, context: PaintContext, page: OpenPage, reserved: int = 0) -> None:
    """Paint the panels over what they have to say. Rows are reserved for that, so that they keep still."""
    stepper, reserved = page.stepper, min(reserved, box.height // 7)
    said = lab.foot(box, context, stepper, most=min(max(box.height // 4, 2), 7))
    bottom = lab.paint(box.part(0, 0, None, box.height - max(len(said), reserved) - 1), context, stepper)
    line = box.part(0, bottom, None, 1)
    lab.rule_below(line, context, lab.iterating(stepper) and page.policy.syllabus.knows_keys("stages"))
    if not stepper.zoomed:
        lab.out_of_view(line, stepper, line.width - 1, stepper.open)
    below = box.part(1, bottom + 1, box.width - 2)
    how = "Click or tap a number" if box.canvas.bare else "Press {focus-on}, or click a number,"
    invitation = PAGE_KEYS.spell(f"{how} to see where it comes from.")
    if not said and page.policy.syllabus.knows_keys("panels") and any(map(stepper.table, box.canvas.panels)):
        said = below.wrap([(invitation, "dim")])
    below.put_lines(said)


def _stacked(body: Box, context: PaintContext, page: OpenPage) -> bool:
    stepper, words = page.stepper, body.part(1, 0, body.width - 1)
    said = lab.foot(body, context, stepper, most=4 if body.height >= 14 else 2)
    height = 0
    if body.height >= 14:
        whole = text.height(words, page)
        left_over = body.height - 1 - whole
        least_text = max(LEAST_TEXT, min(text.needed_height(words, page) + 1, whole))
        height = min(max(lab.least_height(body, context, stepper), left_over), body.height - 1 - least_text)
        height = lab.paint(body.part(0, 0, None, height), context, stepper)
        height += height + len(said) < left_over and not said
    words.put_lines(said, height)
    words = words.part(0, height + len(said))
    title = words.part(0, 0, words.width - 1, 1)
    _title(title, page)
    free = title.part(min(title.measure(page.slide.title) + 12, title.width))
    if free.width > 16:
        lab.out_of_view(free.part(0), stepper, free.width, stepper.open)
    return text.paint(words.part(0, 1), page)
