"""The network as a map: its lines and their colours, its legend, and clicks on it."""

import numpy as np

from tutor.lab.history import LAYING_OUT
from tutor.panels.map_drawing import COLOURINGS
from tutor.panels.map_values import ColourClasses, arrow_flows, colour_classes
from tutor.panels.network import MAP
from tutor.panels.panel import CANCELLED
from tutor.panels.tables import FLOWS, TABLE_OF
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.stepper.panels.mapshape import Shape, shape
from tutor.ui.stepper.panels.mapsymbols import BRACKETS, SYMBOLS, MapSymbols, drawn_arrow, symbol
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.wrapping import Line

MOST_NEGATIVE = 300  # nodes that are marked


def paint(box: Box, context: PaintContext) -> str:
    """Paint the map, and return the note for its title."""
    r, stepper = context.r, context.stepper
    if stepper.run.positions is None:
        if LAYING_OUT not in stepper.run.jobs:
            context.want(stepper.run.lay_out)
        box.say("Laying out the map…" if stepper.run.working else CANCELLED)
        return ""
    chosen = [word for word in stepper.choices.get(MAP.name, ()) if word in COLOURINGS]
    classes = colour_classes(r, stepper.colouring or next(iter(chosen), ""))
    legends = [
        *(["classes"] if classes and box.height > 4 else []),
        *(["symbols"] if box.height > 11 else []),
    ]
    area = box.part(0, 0, None, box.height - len(legends))
    drawn = shape(stepper.run, area.width, area.height, stepper.map, box.ascii)
    _lines(area, drawn, context, classes)
    symbols = MapSymbols(area, drawn, context, coloured=classes is not None)
    symbols.paint(classes.negative_nodes[:MOST_NEGATIVE].tolist() if classes else [])
    if classes and not box.canvas.theme.colour:
        _number_classes(symbols, classes)
    for y, legend in enumerate(legends, area.height):
        entries = _class_legend(box, classes) if classes and legend == "classes" else _symbol_legend(symbols)
        _put_legend(box.part(0, y, None, 1), entries)
    area.on_click(lambda x, y: _click(context, drawn, x, y))

    notes = [classes.title] if classes else []
    if not classes and "symbols" not in legends:
        notes += [f"{drawn_arrow(box.ascii)} drawn"] if "drawn" in symbols.used else []
        notes += [f"▶ {_flows_name(context)}"] if {"flow", "against"} & symbols.used else []
        notes = [", ".join(notes)]
    if stepper.map.zoom > 1:
        notes.append(f"×{stepper.map.zoom:.0f}")
    return " · ".join(filter(None, notes))


def _flows_name(context: PaintContext) -> str:
    """Where a lesson's table has a plain q, since nothing is counted yet, so has the map."""
    return "q" if "q=q" in context.stepper.choices.get(FLOWS.name, ()) else arrow_flows(context.r)[0]


def _lines(box: Box, drawn: Shape, context: PaintContext, classes: ColourClasses | None) -> None:
    links = len(context.r.network.links)
    roles = np.full(links + 1, "pipe", dtype=object)
    if classes:
        roles[:-1] = np.array([*classes.roles, "rule"], dtype=object)[classes.of_links]
    roles[[branch for branch in context.branches if branch < links]] = "mark bold"
    roles[-1] = ""
    for y, (chars, row_roles) in enumerate(zip(drawn.chars, roles[drawn.owners].tolist(), strict=True)):
        box.paste(y, chars, row_roles)


def _number_classes(symbols: MapSymbols, classes: ColourClasses) -> None:
    """Without colour, the classes are told apart by digits on the lines."""
    for y, x in np.argwhere(symbols.shape.owners >= 0).tolist():
        if (x + 4 * y) % 9 == 0 and (number := classes.of_links[symbols.shape.owner[y][x]]) >= 0:
            symbols.labels.mark((x, y), str(number + 1), "")


def _class_legend(box: Box, classes: ColourClasses) -> list[Line]:
    entries: list[Line] = []
    for number, (name, role) in enumerate(zip(classes.names, classes.roles, strict=False), 1):
        if box.width < 60:
            name = name.replace("negative", "<0").replace("under ", "<").replace("over ", ">")
        sign = f"{number}: " if not box.canvas.theme.colour else "━ " if box.width >= 60 else ""
        entries.append([(sign + name, f"{role} bold")])
    if len(classes.negative_nodes):
        entries.append([("!", "bad bold"), (f" {len(classes.negative_nodes):,} below zero", "dim")])
    return entries


def _symbol_legend(symbols: MapSymbols) -> list[Line]:
    """Explain only what is on the map, the least obvious first."""
    ascii, flows = symbols.box.ascii, _flows_name(symbols.context)
    meanings = {
        "drawn": (drawn_arrow(ascii), "dim", "its start" if ascii else "as drawn"),
        "flow": ("▶", symbols.with_drawn, f"flow {flows}"),
        "against": (
            "◀",
            symbols.against_drawn,
            "negative" if "flow" in symbols.used else f"flow {flows}, negative",
        ),
    }
    for kind in reversed(SYMBOLS):
        char, role = symbol(kind, ascii)
        meanings[kind] = (
            BRACKETS[kind] if kind in BRACKETS and kind in symbols.named_over else char,
            role,
            kind,
        )
    meanings |= {
        "×": ("×", "bad", "closed"),
        "○": ("○", "bad", "no flow"),
        "laminar": ("~", "warn", "laminar"),
    }
    meanings["junction"] = meanings.pop("junction")
    return [
        [(char, role), (f" {meaning}", "dim")]
        for name, (char, role, meaning) in meanings.items()
        if name in symbols.used
    ]


def _put_legend(box: Box, entries: list[Line]) -> None:
    gap = 2 if sum(box.width_of(entry) + 2 for entry in entries) <= box.width or box.width > 50 else 1
    x = 0
    for entry in entries:
        if x + box.width_of(entry) > box.width:
            break
        x = box.put_spans(x, 0, entry) + gap


def _click(context: PaintContext, drawn: Shape, x: int, y: int) -> None:
    """Select the node or the link under the pointer. A map that fills the screen keeps the focus."""
    stepper = context.stepper
    distances = np.abs((drawn.nodes - (x, y)) * (1, 2)).sum(axis=1)
    near = drawn.owners[max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2].max()
    link = drawn.owner[y][x] if drawn.owner[y][x] >= 0 else int(near)
    kind, row = ("node", int(distances.argmin())) if distances.min() <= 1 else ("link", link)
    if row >= 0 and not stepper.zoomed and TABLE_OF[kind].name in stepper.panels:
        stepper.select(TABLE_OF[kind].name, row, 1 if kind == "node" else 0)  # its head, or its flow
    else:
        stepper.select(MAP.name, 0)
        stepper.marked = None if row < 0 else (kind, row)
