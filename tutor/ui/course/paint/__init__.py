"""The course, painted from a desk at any size."""

from tutor.ui.canvas import Canvas
from tutor.ui.course.desk import Desk
from tutor.ui.course.paint import contents, covers, lesson, sheets


def picture(desk: Desk, width: int, height: int, plots: bool = True) -> Canvas:
    canvas = Canvas(width, height, desk.look)
    if desk.sheet:
        sheets.paint(canvas.box, desk, desk.sheet)
    elif desk.naming:
        contents.welcome(canvas.box, desk, desk.naming)
    elif desk.lesson:
        lesson.paint(canvas.box, desk, desk.lesson, plots)
        if desk.lesson.page:
            covers.cover(canvas, desk.lesson.page)
    else:
        contents.paint(canvas.box, desk)
    return canvas
