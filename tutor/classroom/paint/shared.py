"""What the whole room sees: the stepper or a lesson's page, with a poll below."""

from collections.abc import Collection

from tutor.classroom.lecture import PANELS, STEPPER, TEXT, Lecture
from tutor.classroom.paint import polls
from tutor.classroom.paint.page import page_lines
from tutor.ui import scene
from tutor.ui.canvas import Box
from tutor.ui.course.bench import LessonBench
from tutor.ui.course.paint import lab
from tutor.ui.paint import bars
from tutor.ui.paint.moment import Moment

BESIDE = 104  # columns from which a page's text stands beside its panels, not above them
READABLE = 76  # columns of text
LEAST_TEXT = 4  # rows


def paint(box: Box, lecture: Lecture, arrangement: str, students: Collection[str]) -> None:
    lecture.settle()
    bench = lecture.bench
    bench.suggests_omega = not lecture.omega_is_secret
    if lecture.poll:
        waiting = sum(name not in lecture.poll.verdicts for name in students)
        box = box.part(0, 0, None, box.height - polls.band(box, lecture.poll, waiting))
    if isinstance(bench, LessonBench) and arrangement != STEPPER and not bench.sheet:
        _page(box, lecture, bench, arrangement)
    else:
        scene.paint(box, bench, hints=())


def _page(box: Box, lecture: Lecture, bench: LessonBench, arrangement: str) -> None:
    text_only = arrangement == TEXT
    body, moment, roomy = box.part(0, 1), Moment(bench), int(box.height > 24)
    lines = len(page_lines(body.part(2), lecture, airy=False))
    if text_only:
        margin = max((body.width - READABLE) // 2, 1)
        cut = _text(body.part(margin, 0, body.width - 2 * margin), lecture)
    elif bench.zoomed or arrangement == PANELS or not lines:
        cut = False
        _panels(body.part(0, roomy), moment, bench)
    elif box.width >= BESIDE:
        width = max(min(body.width * 5 // 12, 72, body.width - lab.least_width(body, moment) - 3), 44)
        cut = _text(body.part(2, 0, width - 4), lecture)
        body.part(width, 0, 1).fill("rule", "│")
        _panels(body.part(width + 1, roomy), moment, bench)
    else:
        needed = lab.least_height(body, moment, bench) + len(lab.foot(body, moment, bench, 4))
        height = min(lines + 2 * roomy, max(body.height - needed, LEAST_TEXT * (body.height > 12)))
        cut = _text(body.part(1, 0, body.width - 2, height), lecture)
        _panels(body.part(0, height), moment, bench)
    with_k = text_only or not lab.iterating(bench) or body.height < 12  # otherwise the panels say it
    _heading(box.part(0, 0, None, 1), lecture, cut and not text_only, with_k)


def _heading(box: Box, lecture: Lecture, cut: bool, with_k: bool) -> None:
    assert lecture.slide is not None
    place = [
        ("the text goes on   " * cut, "mark on-bar"),
        (f"k = {lecture.bench.reading.k}" * with_k, "dim on-bar"),
        (f"   {lecture.page + 1}/{lecture.pages}", "key on-bar"),
    ]
    start = box.width - 1 - box.width_of(place)
    box.fill("on-bar")
    end = box.put(1, 0, box.cut(lecture.slide.title, start - 3), "key on-bar")
    if end + box.measure(lecture.title) + 6 < start:
        box.put(end, 0, f" · {lecture.title}", "dim on-bar")
    box.put_spans(start, 0, place)


def _text(box: Box, lecture: Lecture) -> bool:
    """Paint the page's text, and return whether some of it did not fit."""
    lines = [[], *page_lines(box, lecture, airy=True)]
    if len(lines) > box.height:
        lines = page_lines(box, lecture, airy=False)
    box.put_lines(lines)
    return len(lines) > box.height


def _panels(box: Box, moment: Moment, bench: LessonBench) -> None:
    """Rows are reserved for what the panels have to say, so that they keep still."""
    said = lab.foot(box, moment, bench, most=min(max(box.height // 4, 2), 7))
    below = max(len(said), 3 * (box.height > 20)) + (box.height > 14)
    bottom = lab.paint(box.part(0, 0, None, box.height - below), moment, bench)
    if box.height > 14:
        rule, bottom = box.part(0, bottom, None, 1), bottom + 1
        rule.fill("rule", "─")
        if moment.r.stage and rule.width >= 72:
            bars.stage_bar(rule, moment)
    box.part(1, bottom).put_lines(said)
