"""The live panels beside a page. They are the stepper's own, without what the page has not yet come to."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from tutor.panels import EVERY_PANEL
from tutor.panels.network import MAP
from tutor.panels.panel import Need
from tutor.panels.words import ALGORITHM
from tutor.report.changes import outcome_words
from tutor.report.pseudocode import stage_name
from tutor.ui.course.lesson_stepper import LessonStepper
from tutor.ui.stepper import bars, layout, scene
from tutor.ui.stepper.panels import painters
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.toolkit.canvas import Box, Canvas
from tutor.ui.toolkit.wrapping import Line

SIDE_BY_SIDE = 104  # columns from which a page's text stands beside its panels
UNWRAPPED = 2000  # columns


def iterating(stepper: LessonStepper) -> bool:
    """Return whether to say where the run stands."""
    return stepper.iterating and stepper.policy.syllabus.knows_keys("step")


def is_picture(name: str) -> bool:
    """Return whether a panel is a drawing that needs most of a small screen."""
    panel = EVERY_PANEL[name]
    return panel.kind == "plot" and panel.room is not None and panel.room[1].least >= 12


def _needs(box: Box, context: PaintContext) -> layout.Needs:
    """A page has few panels. Each gets a row of air, and a map as much height as its network calls for."""

    @cache
    def needs(name: str) -> tuple[Need, Need]:
        across, down = painters.needs(box, context, name)
        if name == ALGORITHM.name:
            return across, Need(down.least, down.enough + 1)
        least = EVERY_PANEL[name].least_width
        across = Need(max(across.least, least), max(across.enough, least), across.stretch)
        if name == MAP.name:
            nodes = len(context.r.network.nodes)
            return across, Need(min(nodes + 3, 8), min(2 * nodes + 4, 16), 1)
        if table := context.stepper.table(name):
            tall = box.canvas.height >= 30
            lit = any(cell.panel == name for cell in context.stepper.view.highlighted)
            rows = max(down.least, min(len(table.rows) + 2, 12)) if tall and lit else down.least
            return across, Need(rows, max(down.enough + tall, rows), down.stretch)
        if is_picture(name):
            return across, Need(min(down.least, box.height - 1), max(down.enough, 26), down.stretch)
        return across, Need(min(down.least, 7), max(down.enough, 14 if down.stretch else 0), down.stretch)

    return needs


def _whole(needs: layout.Needs, name: str) -> tuple[Need, Need]:
    """Return a panel's needs if no table may scroll: a plot can be made smaller, but rows cannot."""
    across, down = needs(name)
    return across, down if down.stretch else Need(max(down.least, down.enough - 1), down.enough)


def least_width(box: Box, context: PaintContext) -> int:
    needs = _needs(box, context)
    return max(needs(name)[0].least for name in context.stepper.panels)


def least_height(box: Box, context: PaintContext, stepper: LessonStepper) -> int:
    """Return the height below which the page's first panel, or the focused one, is of little use."""
    name = stepper.focus or _by_importance(stepper)[0]
    down, table = _needs(box, context)(name)[1], stepper.table(name)
    least = min(len(table.rows) + 2, 12) if table else down.least if name == MAP.name else max(down.least, 8)
    return least + iterating(stepper)


def foot(box: Box, context: PaintContext, stepper: LessonStepper, most: int) -> list[Line]:
    """Return what the lab has to say. It is silent until the student turns to it."""
    stepped = stepper.moved and not stepper.policy.knob  # a knob has its own sentence
    if not (stepper.prompt or stepper.message[0] or stepper.focus or stepped):
        return []
    box, syllabus = box.part(1, 0, box.width - 2), stepper.policy.syllabus
    if stepper.prompt or syllabus.known is None or stepper.message[1] in ("warn", "bad"):
        return bars.explanation(box, context, most)
    whole = bars.explanation(Canvas(UNWRAPPED, 1, replace(box.canvas.theme, ascii=False)).box, context, 1)[0]
    return box.wrap([(syllabus.simplified(text), role) for text, role in whole])[:most]


def paint(box: Box, context: PaintContext, stepper: LessonStepper) -> int:
    """Paint the status line and as many of the panels as fit, and return the rows that they took."""
    status = int(iterating(stepper) and box.height > 4)
    if status:
        _status(box.part(1, 0, box.width - 2, 1), stepper)
    box = box.part(0, status)
    if box.height < 2 or box.width < 10:
        return status
    needs, room = _needs(box, context), box.part(1, 0, box.width - 2)
    plan = _plan(stepper, room, needs)
    helping = stepper.prompt and stepper.prompt.examples and box.height > 8
    if not (stepper.zoomed or helping):
        room = room.part(0, 0, None, layout.plan_needs(plan, needs, True)[1].enough)
    whole = partial(_whole, needs)
    fits = layout.plan_needs(plan, whole, True)[1].least <= room.height
    scene.paint_panels(box, context, list(layout.arrange(plan, room, whole if fits else needs)))
    if helping and stepper.prompt:
        bars.examples(room, stepper.prompt, min(room.height // 2, 7))
    return status + room.height


def _plan(stepper: LessonStepper, box: Box, needs: layout.Needs) -> layout.Plan:
    """Keep the author's order. Where there is no room for all, the panels with lit cells stay."""
    if stepper.zoomed or stepper.page:
        return layout.plan(stepper, box, needs)
    rows = layout.packed(_by_importance(stepper), box, needs, stepper.focus)
    kept = [str(name) for row in rows for name in row]
    for name in _by_importance(stepper)[len(kept) + 1 :]:  # a small one may fit where a large one did not
        more = layout.packed([*kept, name], box, needs, stepper.focus)
        if sum(map(len, more)) > len(kept):
            rows, kept = more, [*kept, name]
    in_order = [name for name in stepper.panels if name in kept]
    if in_order != kept and len(kept) == sum(map(len, again := layout.packed(in_order, box, needs, None))):
        return again
    return rows


def _by_importance(stepper: LessonStepper) -> list[str]:
    lit = {cell.panel for cell in stepper.view.highlighted}
    first = stepper.panels[0]
    return sorted(
        stepper.panels, key=lambda name: name not in lit and not (name == first and is_picture(name))
    )


def _status(box: Box, stepper: LessonStepper) -> None:
    """Say where the run stands. Its length, ratio and ρ are left for the student to discover."""
    r, run = stepper.iterate_view, stepper.run
    trace, ending = r.study.trace, run.finished and not r.hides_ending
    said = [(r.study.method.label, "dim")]
    if r.stage:
        said.append((stage_name(r.stage), ""))
    if r.reached("test") and not r.hides_step:
        said.append((f"residual {r.flow_text(r.iterate.residual)}", "dim"))
    untaught = stepper.policy.syllabus.untaught_in
    line: Line = [(f"k = {r.k}", "key"), *((f" · {text}", role) for text, role in said if not untaught(text))]
    state = ("", "")
    if run.working:
        state = (f"{run.working[-1].label}…", "mark")
    elif stepper.cursor.playing:
        state = ("▶ playing", "accent")
    elif ending and trace.outcome and stepper.cursor.at_end(run) and r.reached("test"):
        state = outcome_words(trace.outcome)
    if box.put_spans(0, 0, line) + box.measure(state[0]) < box.width:
        box.put_right(box.width, 0, *state)


def rule_below(line: Box, context: PaintContext, with_stages: bool) -> None:
    line.fill("rule", "─")
    if with_stages and context.r.stage and line.width >= 72:
        bars.stage_bar(line, context)


def out_of_view(box: Box, stepper: LessonStepper, end: int, show: Callable[[str], object]) -> None:
    """Name the page's panels that there was no room for, on a line that ends at `end`."""
    missing = [name for name in stepper.panels if name not in box.canvas.panels]
    for name in reversed(missing):
        title = f" {EVERY_PANEL[name].title_for(stepper.iterate_view)} "
        if end - box.measure(title) < 6:
            break
        end -= box.measure(title)
        box.put(end, 0, title, "accent")
        box.part(end, 0, box.measure(title), 1).on_click(lambda x, y, name=name: show(name))
    if missing:
        box.put_right(end, 0, stepper.keymap.spell(" {focus-on} for"), "dim")
