"""The course, painted from a desk at any size."""

from tutor.ui.canvas import Canvas
from tutor.ui.course.desk import Desk
from tutor.ui.course.paint import contents, lesson, sheets


def picture(desk: Desk, width: int, height: int, plots: bool = True) -> Canvas:
    canvas = Canvas(width, height, desk.look)
    if desk.sheet:
        sheets.paint(canvas.box, desk, desk.sheet)
    elif desk.naming:
        contents.welcome(canvas.box, desk, desk.naming)
    elif desk.lesson:
        if page := desk.lesson.page:
            about_omega = page.bench.whole or page.bench.reading.method == "relaxed"
            page.bench.suggests_omega = about_omega and not page.omega_is_secret
        lesson.paint(canvas.box, desk, desk.lesson, plots)
    else:
        contents.paint(canvas.box, desk)
    return canvas
