"""One painter for each kind of content, and the room that a panel asks for."""

from functools import partial

from tutor.panels import EVERY_PANEL
from tutor.panels.panel import Need, NetworkMap, Notice, Paragraphs, ProgramText, names_of
from tutor.panels.tables import FLOWS, HEADS, INCIDENCE, LAPLACIAN, LOOPS
from tutor.report.plot import CirclePlot, Plot
from tutor.report.table import Table
from tutor.ui.stepper import layout
from tutor.ui.stepper.panels import chart, circle, gestures, grid, words
from tutor.ui.stepper.panels import map as network_map
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.toolkit.canvas import Box

WIDEST_TABLE = 62  # columns: a wider one may be asked to scroll


def paint(box: Box, context: PaintContext, name: str) -> tuple[str, str]:
    """Paint a panel's content, and return its title and the note for beside it."""
    panel = EVERY_PANEL[name]
    too_small = box.width < 14 or box.height < 3
    if panel.kind == "plot" and not panel.concealed(context.r) and (too_small or not context.plots):
        return panel.title, ""
    content, note = context.stepper.table(name) or panel.shown(context.given), ""
    title = content.title if isinstance(content, Table) else panel.title_for(context.r)
    if box.width < 4 or box.height < 1:
        return title, note
    match content:
        case Notice(text, role):
            box.say(text, role)
        case Table():
            note = grid.paint(box, context, content)
        case CirclePlot():
            note = circle.paint(box, content)
        case Plot():
            click = partial(gestures.click, context.stepper, panel) if panel.clicked else None
            note = chart.paint(box, content, partial(gestures.press_in, context.stepper, panel), click)
        case NetworkMap():
            note = network_map.paint(box, context)
        case ProgramText():
            words.program(box, context, content)
        case Paragraphs():
            note = words.paragraphs(box, content, context.stepper.cursors[name])
    return title, note


def needs(box: Box, context: PaintContext, name: str) -> tuple[Need, Need]:
    """Return the room that a panel needs across and down, its title included."""
    panel = EVERY_PANEL[name]
    if table := context.stepper.table(name):
        return _table_needs(box, context, table)
    if panel.room:
        return panel.room
    if panel.kind != "table" and isinstance(code := panel.content(context.given), ProgramText):
        width = max(29, *(box.measure(text) + 1 for _, text in code.lines))
        return Need(29, width), Need(6, len(code.lines) + 1)
    return Need(24, 40), Need(4, 6)


def _table_needs(box: Box, context: PaintContext, table: Table) -> tuple[Need, Need]:
    panel, (width, height) = EVERY_PANEL[table.panel], grid.size(box, table)
    height += 1
    if table.pattern and width > WIDEST_TABLE:
        return Need(30, 50, 2), Need(6, min(height, 12), int(height > 12))
    spare = 5 if grid.SPARE_COLUMN in table.keys else 0
    whole = width <= WIDEST_TABLE or (panel.by_loop and width <= box.width)  # its last columns matter most
    across = Need(width - spare if whole else 50, width, int(panel.stretches))
    rows, enough = panel.least_rows, min(height, 14)
    leading = context.stepper.focus or layout.stage_panel(context.r)
    if box.height < layout.TALL and leading in names_of(INCIDENCE, LAPLACIAN, HEADS, LOOPS):
        rows = {leading: 10, FLOWS.name: 7}.get(panel.name, rows)  # what is being read is shown whole
        enough = enough if panel is FLOWS or context.stepper.view.panels else min(enough, rows)
    return across, Need(min(height - bool(table.columns), rows), enough, int(height > 14))
