"""A table or a matrix, scrolling under its fixed labels; a large matrix as its sparsity pattern."""

import re
from collections.abc import Collection, Sequence
from itertools import compress

import numpy as np

from tutor.lab.view import ANY
from tutor.panels import EVERY_PANEL
from tutor.report.loop_table import SUM, loop_and_link
from tutor.report.table import HIDDEN, NOTHING, Table
from tutor.text import counted
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.dots import braille

_WORD_ROLES = {HIDDEN: "violet bold", NOTHING: "rule", "—": "rule"}
_LEFT = ("flag", "kind")
_WORDS = (*_LEFT, "from", "to")  # columns that hold no numbers
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?")
SPARE_COLUMN = "reynolds"  # the column to leave out when they do not all fit


def label_width(box: Box, table: Table) -> int:
    sample = [*table.rows[:: max(len(table.rows) // 50, 1)], table.rows[-1], table.corner]
    return min(max(map(box.measure, sample)), 16)


def size(box: Box, table: Table) -> tuple[int, int]:
    """Return the width and the height that show the whole table."""
    widths = _widths(box, table)
    across = sum(widths) if table.columns else widths[0] * len(widths)
    rule = EVERY_PANEL[table.panel].augmented
    return label_width(box, table) + across + len(widths) + rule, len(table.rows) + 1 + bool(table.columns)


def _widths(box: Box, table: Table) -> Sequence[int]:
    if not (box.ascii and table.columns):
        return table.widths
    return [max(width, box.measure(title)) for width, title in zip(table.widths, table.titles, strict=True)]


def _header(box: Box, table: Table) -> tuple[int, bool]:
    """Return the header's rows, and whether a single row holds the units too. If not, the title does."""
    cramped = box.height == len(table.rows) + 1 or box.height < min(len(table.rows) + 2, 9)
    if not (table.columns and cramped):
        return 1 + bool(table.columns), False
    sizes = zip(table.columns, _widths(box, table), strict=True)
    if all(box.measure(f"{column.title}, {column.unit}") <= width for column, width in sizes):
        return 1, True
    return (1 if box.measure(table.title + table.note) + 9 <= box.width else 2), False


def paint(box: Box, context: PaintContext, table: Table) -> str:
    stepper, panel = context.stepper, EVERY_PANEL[table.panel]
    cursor, focused = stepper.cursors[panel.name], stepper.focused is panel
    if share := cursor.pattern_share(table):
        return _pattern(box, context, table, share)
    head, inline = _header(box, table)
    room, labels = max(box.height - head, 1), min(label_width(box, table), box.width // 2)
    lit_rows = {"link": context.branch_ids, "node": context.node_ids}.get(panel.rows, ())
    lit_titles = () if table.columns else context.node_ids if panel.across == "node" else context.branch_ids

    order = cursor.order(table)
    top, left = cursor.scroll.get((box.width, box.height), (0, 0))
    place, chosen = cursor.place(table, order), cursor.cell(table)[1]
    if not focused:
        place = _first_lit(table.rows, order, lit_rows, top, room)
        chosen = _first_lit(table.keys, None, lit_titles, left, 1)
    top = max(min(top, place, len(table.rows) - room), place - room + 1, 0)
    columns = _columns(box, table, labels, left, chosen, focused)
    box.canvas.when_shown(lambda: cursor.scroll.update({(box.width, box.height): (top, columns[0][0])}))
    places = range(top, min(top + room, len(table.rows)))
    rows = [at if order is None else int(order[at]) for at in places]

    fresh = panel.filled.get(context.r.stage or "", ())
    patterns = [cell for cell in context.lit_cells if cell.panel == panel.name]
    selected = cursor.cell(table) if focused else None
    box.put(0, 0, box.cut(table.corner, labels), "dim")
    for y, row in enumerate(rows, head):
        name = table.rows[row]
        box.put(0, y, box.cut(name, labels), "lit" if name in lit_rows else "bold")
    for column, x, width in columns:
        key, title = table.keys[column], table.titles[column]
        is_fresh = key in fresh or ANY in fresh
        title += f", {table.columns[column].unit}" if inline else ""
        if cursor.sort and cursor.sort[0] == key:
            title = box.cut(title, width - 1) + "▲▼"[cursor.sort[1]]
        role = "lit" if key in lit_titles else "key" if is_fresh and table.columns else "bold"
        _put(box, x, 0, width, title, role, key)
        if head == 2:
            _put(box, x, 1, width, table.columns[column].unit, "dim", key)
        for y, row in enumerate(rows, head):
            text = table.text(row, column)
            role = _WORD_ROLES.get(text) or ("warn" if key == "flag" else "accent" if is_fresh else "")
            if panel.by_loop:
                text = text.strip("—")
                role = f"{role} bold" if loop_and_link(table.rows[row])[1] == SUM else role
            if (row, column) == selected:
                box.put(x, y, " " * width, role := "selected")
            elif patterns and table.cell(row, column).within(patterns):
                role = "lit"
            _put(box, x, y, width, text, role, key)
        if panel.augmented and column == len(table.keys) - 1:
            box.part(x - 1, 0, 1, len(rows) + 1).fill("rule", "│")

    def click(x: int, y: int) -> None:
        column = next((column for column, start, width in columns if x < start + width), columns[-1][0])
        stepper.select(panel.name, rows[min(max(y - head, 0), len(rows) - 1)], column)
        if y == 0 and table.columns:
            stepper.press("o")

    box.on_click(click)
    beyond = (columns[0][0] > 0, top > 0, top + room < len(table.rows), columns[-1][0] < len(table.keys) - 1)
    more = "".join(compress("←↑↓→", beyond))
    where = f"{more} {room} of {len(table.rows):,}" if room < len(table.rows) else more
    return " · ".join(filter(None, [table.note if head == 1 and not inline else "", where]))


def _put(box: Box, x: int, y: int, width: int, text: str, role: str, key: str) -> None:
    size = box.measure(text)
    if size <= width:
        box.put(x if key in _LEFT else x + width - size, y, text, role)
        return
    if y and key not in _WORDS and _NUMBER.fullmatch(text):
        rounded = (
            f"{float(text):.{places}e}".replace("e+0", "e").replace("e-0", "e-") for places in (2, 1, 0)
        )
        text = next((each for each in rounded if len(each) <= width), text)  # cut short, it would lie
    text = box.cut(text, width)
    box.put(x if key in _LEFT else x + width - box.measure(text), y, text, role)


def _first_lit(
    names: Sequence[str], order: np.ndarray | None, lit: Collection[str], first: int, room: int
) -> int:
    """Return a place that is lit, so that it scrolls into view; the first in view if none is."""
    places = []
    for name in sorted(lit)[:8]:
        if name in names:
            row = names.index(name)
            places.append(row if order is None else int(np.argmax(order == row)))
    in_view = not places or any(first <= place < first + room for place in places)
    return min(first, len(names) - 1) if in_view else min(places)


def _columns(
    box: Box, table: Table, labels: int, left: int, chosen: int, focused: bool
) -> list[tuple[int, int, int]]:
    """Return the columns in view, each with its x and width, from `left` or so as to include `chosen`."""
    widths, count = _widths(box, table), len(table.keys)
    spare = box.width - size(box, table)[0]
    gap = 1 + min(max(spare // count, 0), 3)
    skip = (
        table.keys.index(SPARE_COLUMN) if spare < 0 and table.columns and SPARE_COLUMN in table.keys else None
    )
    if focused and skip == chosen:
        skip = None
    if skip is not None and spare + widths[skip] + 1 >= 0:
        spare = 0
    left = 0 if spare >= 0 else max(min(left, chosen), chosen - box.width // 3)
    while True:
        columns: list[tuple[int, int, int]] = []
        x = labels
        for column in range(left, count):
            start = x + gap + (EVERY_PANEL[table.panel].augmented and column == count - 1)
            if columns and start + widths[column] > box.width:
                break
            if column != skip:
                columns.append((column, start, widths[column]))
                x = start + widths[column]
        if columns[-1][0] >= chosen:
            return columns
        left += 1


def _pattern(box: Box, context: PaintContext, table: Table, share: float) -> str:
    assert table.pattern is not None
    stepper, shape = context.stepper, np.array([len(table.rows), len(table.keys)])
    at = np.array(stepper.cursors[table.panel].cell(table))
    extent = np.maximum(shape * share, 1)
    corner = np.clip(at + 0.5 - extent / 2, 0, shape - extent)
    height = min(box.height, max(int(box.width / 2 * extent[0] / extent[1]), 1))
    width = min(box.width, max(round(2 * height * extent[1] / extent[0]), 1))
    area = box.part((box.width - width) // 2, 0, width, height)
    scale = np.array([height, width]) / extent

    points = (np.column_stack(table.pattern()) + 0.5 - corner) * scale
    y, x = points[((points >= 0) & (points < (height, width))).all(axis=1)].T
    for row, chars in enumerate(braille(x, y, width, height).tolist()):
        area.paste(
            row, [char if char == " " or not box.ascii else "*" for char in chars], ["accent on-bar"] * width
        )
    if stepper.focus == table.panel:
        down, across = ((at + 0.5 - corner) * scale).astype(int).tolist()
        area.put(across, down, "+", "selected")

    def click(x: int, y: int) -> None:
        row, column = np.minimum((np.array([y, x]) + 0.5) / scale + corner, shape - 1).astype(int).tolist()
        stepper.select(table.panel, row, column)

    area.on_click(click)
    whole = f"{shape[0]:,} × {shape[1] - EVERY_PANEL[table.panel].augmented:,}"
    shown = (
        f"{whole}, {counted(len(points), 'non-zero')}"
        if share == 1
        else f"{int(extent[0]):,} rows of {whole}"
    )
    return shown + stepper.keymap.spell(" · {zoom-on} zooms")
