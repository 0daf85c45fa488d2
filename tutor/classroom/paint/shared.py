"""What the whole room sees: the stepper, with a lesson's page beside it and a poll below."""

from collections.abc import Collection

from tutor.classroom.lecture import PANELS, TEXT, Lecture
from tutor.classroom.paint import polls
from tutor.classroom.paint.page import page_lines
from tutor.ui import scene
from tutor.ui.canvas import Box
from tutor.ui.paint import bars
from tutor.ui.paint.moment import Moment

BESIDE = 110  # columns from which a page stands beside the panels, not above them
LEAST_STEPPER = 11  # rows
READABLE = 76  # columns of text


def paint(box: Box, lecture: Lecture, arrangement: str, students: Collection[str]) -> None:
    lecture.settle()
    if lecture.poll:
        waiting = sum(name not in lecture.poll.verdicts for name in students)
        box = box.part(0, 0, None, box.height - polls.band(box, lecture.poll, waiting))
    if lecture.slide is None or arrangement == PANELS:
        scene.paint(box, lecture.bench, hints=())
    elif arrangement == TEXT:
        bars.status(box.part(0, 0, None, 1), Moment(lecture.bench))
        _page(box.part(0, 1), lecture, max((box.width - READABLE) // 2, 1))
    elif box.width >= BESIDE:
        width = max(box.width // 3, 43)
        _page(box.part(0, 0, width), lecture, 1)
        box.part(width, 1, 1).fill("rule", "│")
        box.put(width, 0, " ", "current")
        scene.paint(box.part(width + 1), lecture.bench, hints=())
    else:
        wanted = len(page_lines(box.part(1, 0, box.width - 2), lecture, airy=False)) + 1
        height = min(wanted, max(box.height - LEAST_STEPPER, 1))
        _page(box.part(0, 0, None, height), lecture, 1)
        scene.paint(box.part(0, height), lecture.bench, hints=())


def _page(box: Box, lecture: Lecture, margin: int) -> None:
    assert lecture.slide is not None
    body, number = box.part(margin, 1, box.width - 2 * margin), f"{lecture.page + 1}/{lecture.pages}"
    lines = [[], *page_lines(body, lecture, airy=True)]
    if len(lines) > body.height:
        lines = page_lines(body, lecture, airy=False)
    body.put_lines(lines)
    heading = box.part(0, 0, None, 1)
    heading.fill("current")
    if len(lines) > body.height and margin == 1 and box.width > READABLE:
        number = f"more text: Tab · {number}"
    heading.put(margin, 0, box.cut(lecture.slide.title, body.width - len(number) - 2), "current")
    heading.put_right(box.width - margin, 0, number, "current accent")
    if len(lines) > body.height > 0:
        body.put_right(body.width, body.height - 1, " …", "key")
