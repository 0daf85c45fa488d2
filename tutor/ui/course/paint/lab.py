"""The live panels beside a page. They are the stepper's own, without what the page has not yet come to."""

from collections.abc import Callable
from functools import cache, partial

from tutor.report.pseudocode import TITLES
from tutor.ui import layout, panels, scene
from tutor.ui.canvas import Box
from tutor.ui.course.bench import LessonBench
from tutor.ui.course.paint.typeset import Line
from tutor.ui.paint import bars
from tutor.ui.paint.moment import Moment

_ABOUT_THE_RUN = {"algorithm", "convergence", "ratio", "history", "loops", "outcome"}


def iterating(bench: LessonBench) -> bool:
    """Return whether the iteration is in view, and not just its result."""
    return bench.slide.view.k is not None or bench.moved or bool(_ABOUT_THE_RUN & set(bench.panels))


def _needs(box: Box, moment: Moment) -> layout.Needs:
    return cache(partial(scene._needs, box, moment))


def least_width(box: Box, moment: Moment) -> int:
    needs = _needs(box, moment)
    return max(needs(name)[0].least for name in moment.bench.panels)


def row_height(box: Box, moment: Moment) -> tuple[int, int]:
    """Return the least height that is of use for one row of panels, and the height that shows it well."""
    downs = [_needs(box, moment)(name)[1] for name in moment.bench.panels]
    return max(down.least for down in downs), max(down.enough for down in downs)


def foot(box: Box, moment: Moment, bench: LessonBench, most: int) -> list[Line]:
    """Return what the lab has to say. It is silent until the student turns to it."""
    wanted = bench.prompt or bench.message[0] or bench.focus or bench.moved
    return bars.explanation(box.part(1, 0, box.width - 2), moment, most) if wanted else []


def paint(box: Box, moment: Moment, bench: LessonBench) -> None:
    """Paint the status line and as many of the panels as fit. Those that do not are named, a Tab away."""
    if iterating(bench) and box.height > 4:
        bars.status(box.part(0, 0, None, 1), moment)
        box = box.part(0, 1)
    if box.height < 2 or box.width < 10:
        return
    needs, room = _needs(box, moment), box.part(1, 0, box.width - 2)
    placed = list(layout.arrange(layout.plan(bench, room, needs), room, needs))
    scene._dividers(box, [part for _, part in placed])
    for name, part in placed:
        scene._panel(part, moment, name)
    if bench.prompt and bench.prompt.examples and box.height > 8:
        _examples(room, bench)


def _examples(box: Box, bench: LessonBench) -> None:
    assert bench.prompt
    shown = bars.examples(box, bench.prompt)[: min(box.height // 2, 7)]
    sheet = box.part(0, box.height - len(shown) - 1)
    sheet.fill()
    bars.title(sheet, "", "For example", "join several with ;", True)
    sheet.put_lines(shown, 1)


def out_of_view(box: Box, bench: LessonBench, end: int, show: Callable[[str], object]) -> None:
    """Name the page's panels that there was no room for, on a line that ends at `end`."""
    missing = [name for name in bench.panels if name not in box.canvas.panels]
    for name in reversed(missing):
        title = f" {panels.TITLES.get(name) or TITLES[bench.reading.method]} "
        if end - box.measure(title) < 6:
            break
        end -= box.measure(title)
        box.put(end, 0, title, "accent")
        box.part(end, 0, box.measure(title), 1).on_click(lambda x, y, name=name: show(name))
    if missing:
        box.put_right(end, 0, " Tab for", "dim")
