"""The pages that cover the panels: help, the list of panels and the glossary."""

from tutor.panels import PANELS
from tutor.text import capital
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.menu import MENU_KEY, TYPING_MENU_HINT
from tutor.ui.toolkit.scroll import put_scrolled
from tutor.ui.toolkit.text import definitions, key_columns
from tutor.ui.toolkit.wrapping import Line

TITLES = {"help": "Help", "panels": "Panels: press a key", "glossary": "Glossary"}
ABOUT = (
    "Each iteration freezes every pipe at its present flow, solves that linear network, and takes the result "
    "as the next guess. Select any number to see its formula; what it comes from lights up. "
    f"You need not learn these keys: the {MENU_KEY} key opens a menu that finds everything by name, "
    "and the tour."
)


def paint(box: Box, context: PaintContext) -> str:
    stepper = context.stepper
    if stepper.sheet == "help":
        groups = stepper.keymap.help()
        groups["Screen"].insert(0, (MENU_KEY, f"the menu; also {TYPING_MENU_HINT.shown}"))
        lines = [*box.wrap([(ABOUT, "")]), [], *key_columns(box, groups)]
    elif stepper.sheet == "panels":
        entries = [(panel.key, f"{panel.title}: {panel.about}") for panel in PANELS.values() if panel.key]
        lines = definitions(box, entries)
    else:
        lines = glossary_lines(box)
    while lines and not lines[-1]:
        lines.pop()
    arrows = put_scrolled(box, lines, stepper.sheet_scroll, with_bar=False).arrows
    return f"more {arrows}" if arrows else ""


def glossary_lines(box: Box) -> list[Line]:
    from tutor.course.lesson.glossary import GLOSSARY

    return definitions(box, [(entry.symbol, f"{capital(entry.name)}. {entry.meaning}") for entry in GLOSSARY])
