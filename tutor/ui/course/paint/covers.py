"""Two things that the stepper's panels remark on in passing, and that a lesson may be about to ask."""

from tutor.ui.canvas import Box, Canvas
from tutor.ui.course.page import OpenPage


def cover(canvas: Canvas, page: OpenPage) -> None:
    bench = page.bench
    about_omega = bench.whole or bench.reading.method == "relaxed"
    if "eigenvalues" in canvas.panels and (page.omega_is_secret or not about_omega):
        _best_omega(canvas.panels["eigenvalues"])
    if "map" in canvas.panels and bench.reading.hides("flows", "reynolds"):
        _laminar_marks(canvas.panels["map"])


def _best_omega(box: Box) -> None:
    for y in range(box.height):
        row = "".join(char[:1] or " " for char in box.canvas.chars[box.y + y][box.x : box.x + box.width])
        if (x := row.find("best ")) >= 0:
            box.put(x, y, " " * box.width)


def _laminar_marks(box: Box) -> None:
    for y in range(box.y, box.y + box.height):
        chars, roles = box.canvas.chars[y], box.canvas.roles[y]
        for x in range(box.x, box.x + box.width):
            if chars[x] == "~":
                chars[x] = " "
            if "warn" in roles[x]:
                roles[x] = "dim" if chars[x].isalnum() else "accent"
