"""The answer box: one line, or the cells of a vector or a matrix under their names."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from tutor.ui.course.answer import AnswerEntry
from tutor.ui.course.keys import PAGE_KEYS
from tutor.ui.course.page import OpenPage
from tutor.ui.toolkit.canvas import Box

NARROWEST, WIDEST = 5, 14  # of a cell


class CellRow(NamedTuple):
    name: str
    titles: list[str]  # of the columns, if they are written above this row
    places: Sequence[int | None]


def _rows(box: Box, entry: AnswerEntry) -> tuple[list[CellRow], int, int]:
    """Return the rows of cells, the width of their names and that of a cell."""
    cells = entry.box.cells
    rows, columns = (list(dict.fromkeys(cell[side] for cell in cells)) for side in (0, 1))
    lead = max(map(box.measure, rows)) + 1 if any(rows) else 0
    width = (box.width - lead) // len(columns) - 1
    places = {cell[:2]: place for place, cell in enumerate(cells)}
    if any(rows) and width >= NARROWEST - 2 and len(places) == len(cells):
        grid = [CellRow(row, [], [places.get((row, column)) for column in columns]) for row in rows]
        return [grid[0]._replace(titles=columns), *grid[1:]], lead, min(width, WIDEST)
    titles = [f"{row}, {column}" if row else label for row, column, label in cells]
    across = max(box.width // (max(NARROWEST + 2, *map(box.measure, titles)) + 1), 1)
    across = -(-len(cells) // -(-len(cells) // across))  # as few rows, but evenly filled
    starts = range(0, len(cells), across)
    lines = [
        CellRow("", titles[at : at + across], list(range(len(cells)))[at : at + across]) for at in starts
    ]
    return lines, 0, min(box.width // across - 1, WIDEST)


def height(box: Box, entry: AnswerEntry | None) -> int:
    if entry is None or len(entry.cells) == 1:
        return int(entry is not None)
    return 1 + sum(1 + bool(row.titles) for row in _rows(box, entry)[0])


def paint(box: Box, page: OpenPage, entry: AnswerEntry) -> None:
    active = page.answering is entry
    if len(entry.cells) == 1:
        value = entry.preview
        room = box.width - box.measure(value) - 2 if value else box.width
        box.fill("on-bar")
        entry.cell.paint_field(box.part(0, 0, room, 1), active and not entry.selected, entry.box.form)
        if entry.selected and active and box.measure(entry.text) < room - 4:
            box.put(3, 0, entry.cell.text, "current")
        box.put_right(box.width - 1, 0, value, "good on-bar")
        return
    rows, lead, width = _rows(box, entry)
    current = next(number for number, row in enumerate(rows) if entry.place in row.places)
    while current and sum(1 + bool(row.titles) for row in rows[: current + 1]) >= box.height:
        rows, current = rows[1:], current - 1
    grid, y = box.part(0, 0, None, box.height - 1), 0
    for row in rows:
        for column, title in enumerate(row.titles):
            grid.put(lead + column * (width + 1), y, box.cut(title, width), "dim")
        y += bool(row.titles)
        grid.put(0, y, row.name, "dim")
        for column, place in enumerate(row.places):
            if place is not None:
                cell = grid.part(lead + column * (width + 1), y, width, 1)
                _cell(cell, entry, place, active)
                cell.on_click(partial(_clicked, page, entry, place))
        y += 1
    typed, foot = entry.cell.text, box.part(0, box.height - 1)
    if entry.preview or box.measure(typed) >= width:
        room = foot.width - foot.measure(entry.preview) - 1
        foot.put_spans(0, 0, [(typed[-room:] + " ", ""), (entry.preview, "good")])
    else:
        onward = PAGE_KEYS.spell("{focus-on} goes to the next.")
        foot.put(0, 0, foot.cut(f"Give {entry.box.form}. {onward}", foot.width), "dim")


def _cell(box: Box, entry: AnswerEntry, place: int, active: bool) -> None:
    prompt, here = entry.cells[place], place == entry.place
    box.fill("current" if here else "on-bar")
    if not here:
        box.put(0, 0, box.cut(prompt.text or "_", box.width), "bold on-bar" if prompt.text else "dim on-bar")
        return
    caret = min(prompt.caret, len(prompt.text))
    start = max(caret - box.width + 1, 0)
    box.put(0, 0, prompt.text[start:], "current")
    if active:
        box.put(box.measure(prompt.text[start:caret]), 0, prompt.text[caret : caret + 1] or " ", "selected")


def _clicked(page: OpenPage, entry: AnswerEntry, place: int, x: int, y: int) -> None:
    page.to_text()
    entry.go_to(place)
