"""The working sheet: its tables with a mark beside each typed number, and the feedback below them."""

from collections.abc import Sequence
from functools import partial

from tutor.lab.view import Cell
from tutor.panels.tables import FLOWS, LAPLACIAN
from tutor.report.loop_table import loop_and_link
from tutor.report.matrices import RHS
from tutor.report.pseudocode import stage_name
from tutor.report.table import HIDDEN, NOTHING
from tutor.text import figure
from tutor.ui.stepper.working.state import WorkingState
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.text import wrapped
from tutor.ui.toolkit.wrapping import Line, Span
from tutor.working import feedback
from tutor.working.by_hand import TableOutline
from tutor.working.sheet import Blank, Judgement

MARKS = {Judgement.RIGHT: ("✓", "good"), Judgement.CARRIED: ("≈", "warn"), Judgement.SLIP: ("✗", "bad bold")}
NUMBER, WIDE_NUMBER = 7, 9  # columns for a number, before its mark
WELCOME = (
    "Type your own number for each ?, and skip any that you did not write down. "
    "If one is wrong it is carried on, so that a later slip still shows."
)


def paint(box: Box, state: WorkingState) -> None:
    r = state.by_hand.r
    place: list[Span] = [("Check my working", "bold"), (" · ", "rule"), (f"k = {r.k}", "key")]
    tally = [(feedback.tally(state.sheet), "")]
    named = [*place, (" · ", "rule"), (r.method.label, "")]
    bars.bar(box.part(0, 0, None, 1), named if box.width_of(named + tally) + 5 < box.width else place, tally)
    words = box.part(1, 0, box.width - 2)
    room = 5 if box.height >= 22 else 2
    top = box.height - room - 3
    _tables(box.part(0, 1, None, top - 1), state)
    _stages(box.part(0, top, None, 1), state)
    words.put_lines(_feedback(words, state, room), top + 1)

    if state.prompt.error:
        asked: Line = [(state.prompt.error, "bad")]
    else:
        name, _, formula = feedback.question(state.sheet, state.at).partition(" = ")
        asked = [(name, "key"), (f" = {formula}", "")]
    unit = state.sheet.batch(state.at).unit
    if box.canvas.bare:  # a browser has its own input box
        words.put_lines(wrapped(words, [*asked, (f" (answer in {unit})", "dim")])[:2], box.height - 2)
    else:
        words.put_spans(0, box.height - 2, asked)
        wanted = f"your number, in {unit}, or a sum"
        state.prompt.paint_field(box.part(0, box.height - 1, None, 1), wanted=wanted)


def _stages(box: Box, state: WorkingState) -> None:
    stages, now = state.by_hand.r.method.stages, state.sheet.batch(state.at).stage
    names = [stage_name(stage) for stage in stages]
    bars.sequence(box, names, stages.index(now) if now in stages else None, "current accent")


def _feedback(box: Box, state: WorkingState, room: int) -> list[Line]:
    """The first slip stays in view. Above it goes a word on the cell that was filled or is selected."""
    sheet, first = state.sheet, next(iter(state.sheet.slips), None)
    about = state.latest or state.at
    lines = [] if about == first else _about(box, state, about)
    if state.at_the_end:
        lines = [*lines, [("That is the end of the run. Esc goes back to the stepper.", "bold")]]
    if first is None:
        return (lines or ([] if sheet.marks else box.wrap([(WELCOME, "dim")])))[:room]
    when = "" if first.k == state.at.k else f", at k = {first.k}"
    told = f" {feedback.departure(sheet, first)} {feedback.worked_out(sheet, first)}"
    slip = wrapped(box, [(f"First slip{when}.", "bad bold"), (told, "")], ("▶ ", "bad bold"))
    return [*lines[: max(room - len(slip), room // 2)], *slip][:room]


def _about(box: Box, state: WorkingState, blank: Blank) -> list[Line]:
    sheet, mark = state.sheet, state.sheet.marks.get(blank)
    if mark is None:
        return box.wrap([(feedback.worked_out(sheet, blank), "")]) if blank in state.uncovered else []
    name, (sign, role) = feedback.name(sheet, blank), MARKS[mark.judgement]
    told = {
        Judgement.RIGHT: lambda: f"{name} is right.",
        Judgement.CARRIED: lambda: (
            f"{name} follows from your slip. Without it, it is {figure(mark.true, 5)}."
        ),
        Judgement.SLIP: lambda: (
            f"Another slip. {feedback.departure(sheet, blank)} {feedback.worked_out(sheet, blank)}"
        ),
    }[mark.judgement]()
    return wrapped(box, [(told, "")], (f"{sign} ", role))


def _tables(box: Box, state: WorkingState) -> None:
    """Paint the tables across and then down. If they do not all fit, the present one leads."""
    tables, present = state.by_hand.tables, state.sheet.cell(state.at).panel
    for number in (WIDE_NUMBER, NUMBER):
        sizes = {name: _size(box, table, number) for name, table in tables.items()}
        if sizes[present][0] <= box.width:
            break
    places = _places(box, sizes, list(tables))
    if len(places) < len(tables):
        places = _places(box, sizes, sorted(tables, key=lambda name: name != present))
    if present not in places:
        places = {present: (0, 0)}
    if FLOWS.name not in places and box.height >= 8 and (lines := _present_flows(box, state)):
        box.put_lines(lines, 0)
        box = box.part(0, len(lines))
    for name, (x, y) in places.items():
        last_in_row = all(other_y != y or other_x <= x for other_x, other_y in places.values())
        width = None if last_in_row else sizes[name][0] + 1
        _table(box.part(x, y, width, min(sizes[name][1], box.height - y)), state, name, number)


def _present_flows(box: Box, state: WorkingState) -> list[Line]:
    """Return the flows that the loop in hand starts from, for when their own table has no room."""
    sheet, r, here = state.sheet, state.by_hand.r, state.sheet.cell(state.at)
    ways = state.by_hand.needed_flows(here.row)
    links = list(ways)
    link = loop_and_link(here.row)[1]
    spans: list[Span] = []
    for name in _window(links, link if link in ways else None, max(box.width // 20, 1)):
        if blank := sheet.blank_at(state.at.k, Cell(FLOWS.name, name, "q")):
            spans += [(f"  {name} = {_shown(state, blank, NUMBER)[0]}", ""), (f" ({ways[name]})", "dim")]
    return box.wrap([(f" {r.q_name}, {r.units.flow.name}:", "bold"), *spans])[:2] if spans else []


def _places(box: Box, sizes: dict[str, tuple[int, int]], order: Sequence[str]) -> dict[str, tuple[int, int]]:
    places = {}
    x = y = below = 0
    for name in order:
        width, height = sizes[name]
        at = (x, y) if x + width <= box.width else (0, below)
        if at[0] + width <= box.width and at[1] + height <= box.height:
            places[name], (x, y) = at, (at[0] + width + 2, at[1])
            below = max(below, y + height + (y + height + 1 < box.height))
    return places


def _label_width(box: Box, table: TableOutline) -> int:
    return min(max(map(box.measure, [table.corner, *table.rows[:500]])), 16) + 2


def _size(box: Box, table: TableOutline, number: int) -> tuple[int, int]:
    width = _label_width(box, table) + (number + _gap(box)) * len(table.columns)
    return max(width, box.measure(table.title) + 4), len(table.rows) + 3


def _gap(box: Box) -> int:
    """Return the room after a number, which holds its mark."""
    return box.measure("✓") + (box.width >= 100)


def _table(box: Box, state: WorkingState, panel: str, number: int) -> None:
    table, sheet, k = state.by_hand.tables[panel], state.sheet, state.at.k
    here, keys = sheet.cell(state.at), list(table.columns)
    focused, labels = here.panel == panel, _label_width(box, table)
    step, is_matrix = number + _gap(box.canvas.box), panel == LAPLACIAN.name
    rows = _window(table.rows, here.row if focused else None, box.height - 3)
    columns = _window(keys, here.column if focused else None, (box.width - labels) // step)
    whole = len(rows) == len(table.rows) and len(columns) == len(keys)
    bars.title(box, "", table.title, "" if whole else "the arrows show more", focused)
    box.put(1, 1, table.corner, "dim")
    first = next(iter(sheet.slips), None)
    for y, row in enumerate(rows, 3):
        box.put(1, y, box.cut(row, labels - 2), "bold")
    for place, key in enumerate(columns):
        end = labels + place * step + number
        title, unit = table.columns[key]
        if is_matrix and box.measure(title) >= step:  # long ids tend to differ at their ends
            title = "…" + title[2 - step :]
        box.put_right(end, 1, box.cut(title, step - 1), "key" if focused and key == here.column else "bold")
        box.put_right(end, 2, box.cut(unit, step - 1), "dim")
        for y, row in enumerate(rows, 3):
            blank = sheet.blank_at(k, Cell(panel, row, key))
            if blank is None:
                if is_matrix and key != RHS:  # the lower triangle mirrors the upper
                    mirror = sheet.blank_at(k, Cell(panel, key, row))
                    box.put_right(end, y, _shown(state, mirror, number)[0] if mirror else NOTHING, "rule")
                continue
            text, role = _shown(state, blank, number)
            cell = box.part(end - number, y, number, 1)
            if blank == state.at:
                cell.fill(role := "selected")
            cell.put_right(number, 0, text, role)
            if mark := sheet.marks.get(blank):
                box.put(end, y, *(("◀", "bad bold") if blank == first else MARKS[mark.judgement]))
            if not sheet.is_given(blank):
                cell.on_click(partial(_clicked, state, blank))


def _clicked(state: WorkingState, blank: Blank, x: int, y: int) -> None:
    state.go_to(blank)


def _window(names: Sequence[str], chosen: str | None, room: int) -> Sequence[str]:
    """Return the names that fit, a page at a time, so that the table stands still as the cursor moves."""
    room = max(room, 1)
    first = min(names.index(chosen) // room * room, max(len(names) - room, 0)) if chosen else 0
    return names[first : first + room]


def _shown(state: WorkingState, blank: Blank, width: int) -> Span:
    sheet = state.sheet
    if mark := sheet.marks.get(blank):
        text = mark.typed.text if 0 < len(mark.typed.text) <= width else _fitted(mark.typed.value, width)
        return text, MARKS[mark.judgement][1]
    if sheet.is_given(blank) or blank in state.uncovered:
        return _fitted(sheet.expected(blank), width), "dim" if blank in state.uncovered else ""
    return HIDDEN, "violet"


def _fitted(value: float, width: int) -> str:
    texts = [figure(round(value, 9) + 0.0, digits) for digits in (5, 4, 3, 2, 1)]
    return next((text for text in texts if len(text) <= width), texts[-1])
