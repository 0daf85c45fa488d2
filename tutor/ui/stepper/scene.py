"""The whole stepper, painted from its state into a box of any size."""

from collections.abc import Sequence
from functools import cache, partial

from tutor.panels import EVERY_PANEL
from tutor.ui.stepper import bars, layout, sheets
from tutor.ui.stepper.hints import default_hints
from tutor.ui.stepper.panels import painters
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.bars import hints as hint_bar
from tutor.ui.toolkit.bars import title as title_bar
from tutor.ui.toolkit.canvas import Box, Canvas
from tutor.ui.toolkit.keymap import KeyHint

_KEY_ADVICE = ("h l:", "/ ", "click to")  # how the parts of a panel's note that name a key begin


def picture(stepper: StepperState, width: int, height: int) -> Canvas:
    hints = default_hints(stepper)
    return Canvas.painted(lambda canvas: paint(canvas.box, stepper, hints), width, height, stepper.theme)


def paint(box: Box, stepper: StepperState, hints: Sequence[KeyHint], plots: bool = True) -> None:
    """Paint the stepper. With no hints, their line is left out."""
    context = PaintContext(stepper, plots, box.canvas.wanted_work.append)
    bars.status(box.part(0, 0, None, 1), context)
    bottom = box.height
    if hints and box.height > 6:
        bottom -= 1
        hint_bar(box.part(0, bottom, None, 1), hints, stepper.press)
    if stepper.sheet:
        body = box.part(0, 1, None, bottom - 1)
        note = sheets.paint(body.part(1, 1, body.width - 2), context)
        title_bar(body, "", sheets.TITLES[stepper.sheet], note, True)
        return

    foot = box.part(1, 0, box.width - 2)
    lines = bars.explanation(foot, context, most=min(max(box.height // 4, 2), 6))
    touring = stepper.tour and stepper.tour.stop
    bottom -= max(len(lines), min(3 if touring and box.width < 130 else 2, box.height // 8))
    foot.put_lines(lines, bottom)
    if box.height >= 26 or (len(lines) < 2 and box.height >= 25):
        bottom -= 1
        bars.stage_bar(box.part(0, bottom, None, 1), context)
        if not (touring or stepper.view.panels):
            bars.picture_links(box.part(0, bottom, None, 1), stepper)
    body = box.part(0, 1, None, bottom - 1)
    if body.height < 2 or body.width < 8:
        return
    needs = cache(partial(painters.needs, body, context))
    room = body.part(1, 0, body.width - 2) if body.width >= 100 else body
    paint_panels(body, context, list(layout.arrange(layout.plan(stepper, room, needs), room, needs)))
    if stepper.prompt and stepper.prompt.examples and body.height > 8:
        bars.examples(body, stepper.prompt, body.height - 1)


def paint_panels(body: Box, context: PaintContext, placed: list[tuple[str, Box]]) -> None:
    _dividers(body, [part for _, part in placed])
    for name, part in placed:
        _panel(part, context, name)


def _dividers(body: Box, parts: list[Box]) -> None:
    """Rule the gaps between panels. The titles are written over this."""
    for part in parts:
        x, y = part.x - body.x, part.y - body.y
        body.put(x - 1, y, "─" * (part.width + 2), "rule")
    for part in parts:
        left = [
            other.x + other.width
            for other in parts
            if other.x < part.x and other.y <= part.y < other.y + other.height
        ]
        if left and max(left) < part.x:
            x, y = (max(left) + part.x - 1) // 2 - body.x, part.y - body.y
            body.part(x, y, 1, part.height).fill("rule", "│")
            body.put(x, y, "┬", "rule")


def _panel(box: Box, context: PaintContext, name: str) -> None:
    stepper = context.stepper
    if stepper.tour and not stepper.tour.shows(name):
        box.part(0, 0, None, 1).fill("rule", "─")
        return
    box.canvas.panels[name] = box
    box.on_click(lambda x, y: stepper.open(name) if y == 0 or stepper.focus != name else None)
    title, note = painters.paint(box.part(0, 1), context, name)
    key = EVERY_PANEL[name].key
    if not (stepper.names_keys or stepper.focus == name):
        key, note = "", " · ".join(part for part in note.split(" · ") if not part.startswith(_KEY_ADVICE))
    title_bar(box, key, title, note, stepper.focus == name, stepper.spotlight == name)
