"""The course, painted from a desk at any size."""

from tutor.ui.canvas import Canvas
from tutor.ui.course.desk import Desk
from tutor.ui.course.paint import contents, lab, lesson, sheets


def picture(desk: Desk, width: int, height: int, plots: bool = True) -> Canvas:
    canvas = Canvas(width, height, desk.look)
    if desk.sheet:
        sheets.paint(canvas.box, desk, desk.sheet)
    elif desk.naming:
        contents.welcome(canvas.box, desk, desk.naming)
    elif desk.lesson:
        lesson.paint(canvas.box, desk, desk.lesson, plots)
        if (page := desk.lesson.page) and (page.omega_is_secret or not page.about_omega):
            lab.cover_best_omega(canvas)
    else:
        contents.paint(canvas.box, desk)
    return canvas
