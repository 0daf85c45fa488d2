"""Questions about a cell of a table: its value at the next step or, if it is hidden, as it stands."""

import math
from dataclasses import replace

import numpy as np

from tutor.classroom.polls.poll import AskedCell, Poll
from tutor.classroom.teaching_keys import ASK, IMPROVISE
from tutor.course.marking.numeric import NumberQuestion, cell_question
from tutor.course.marking.tolerance import DEFAULT_SHARE
from tutor.errors import InputError
from tutor.lab.view import Cell
from tutor.panels import EVERY_PANEL, PANELS
from tutor.panels.tables import LAPLACIAN
from tutor.report import tables
from tutor.report.iterate_view import IterateView
from tutor.report.loop_table import SUM, loop_and_link
from tutor.report.matrices import RHS, laplacian_row
from tutor.report.table import Table
from tutor.ui.stepper.keys import KEYMAP

CHANGING = {name for name, panel in PANELS.items() if panel.filled}  # from step to step
SHARE_OF_MOVE = 0.25  # 1 % of a head, or of a late flow, would pass a number that is on the screen already
FINEST = 2e-5  # of the value: about the last digit that the tables show


def prediction(r: IterateView, cell: Cell | None) -> Poll:
    """Return the poll on a cell's next value, or raise InputError with why there can be none."""
    if cell is None or cell.panel not in CHANGING:
        raise InputError(
            f"First select a flow, a head or an entry of Z ({KEYMAP['focus-on'].shown_key}), "
            f"and {ASK} asks for its next value. {IMPROVISE} asks a question of your own."
        )
    now, following, later = (IterateView.at(r.study, r.k + ahead, r.units) for ahead in range(3))
    if following.k == r.k:
        raise InputError("The run ends here, so there is no next step to predict. Step back first.")
    value, unit, name = _read(following, cell)
    if not math.isfinite(value):
        raise InputError("This cell has no number at the next step. Select another.")
    present = _read(now, cell)[0]
    slips = [
        (present, "the value at this step", "It moves again with each step."),
        (_read(later, cell)[0], "one step too many", "Only one step was asked for."),
    ]
    return Poll(
        f"{cell.panel} {cell.row} {cell.column} at {following.k}",
        f"Predict {name} at the next step.",
        _question(value, unit, abs(value - present), slips),
        asked_cell=AskedCell(cell, steps_ahead=1),
    )


def hidden_cell(r: IterateView, cell: Cell) -> Poll:
    """Return the poll on what a hidden cell holds now, or raise InputError if that is not a number."""
    now, following = (IterateView.at(r.study, r.k + ahead, r.units) for ahead in range(2))
    value, unit, name = _read(now, cell)
    if not math.isfinite(value):
        raise InputError(
            f"This cell holds no number. Select another, or press {IMPROVISE} to ask in your own words."
        )
    slips = [(_read(following, cell)[0], "the value at the next step", "This step's was asked for.")]
    return Poll(
        f"{cell.panel} {cell.row} {cell.column} at {r.k}",
        f"What is {name}{f', at k = {r.k}' if cell.panel in CHANGING else ''}?",
        _question(value, unit, _gap_to_neighbours(now, cell, value), slips),
        asked_cell=AskedCell(cell, steps_ahead=0),
    )


def _gap_to_neighbours(r: IterateView, cell: Cell, value: float) -> float:
    """Return how far off the nearest number in view is, which must not pass if it is copied."""
    table = tables.table(r, cell.panel)
    assert table is not None
    place = table.keys.index(cell.column)
    if not table.columns or callable(values := table.columns[place].values):
        return 0.0
    gaps = np.abs(np.abs(values) - abs(value))
    gaps = gaps[gaps > FINEST * abs(value)]
    return float(gaps.min()) if len(gaps) else 0.0


def _question(value: float, unit: str, move: float, slips: list[tuple[float, str, str]]) -> NumberQuestion:
    slack = DEFAULT_SHARE * abs(value)
    if move > 0:
        slack = min(slack, max(SHARE_OF_MOVE * move, FINEST * abs(value)))
    question = cell_question(value, unit, slack + 1e-9)
    assert isinstance(question, NumberQuestion)
    known = question.find_mistakes()
    for number, label, advice in slips:
        values = np.array([number * question.measure.size])
        others = (question.target, *known)
        if math.isfinite(number) and all(other.misses(values, 2).any() for other in others):
            known.append(replace(question.target, values=values, label=label, advice=advice))
    return replace(question, find_mistakes=lambda: known)


def _read(r: IterateView, cell: Cell) -> tuple[float, str, str]:
    """Return a cell's number (NaN if it has none), its unit and its name."""
    table = tables.table(r, cell.panel)
    if table is None or cell.row not in table.rows or cell.column not in table.keys:
        return math.nan, "", ""
    row, place = table.rows.index(cell.row), table.keys.index(cell.column)
    value = cell_number(r, table, row, place)
    if table.columns:
        column = table.columns[place]
        unit = "" if "," in column.unit else column.unit  # a resistance lists the units that it goes with
        units = f" (in {column.unit})" if unit != column.unit else ""
        return value, unit, f"{column.title}{units} for {_row_name(table, cell.row)}"
    if cell.panel != LAPLACIAN.name:
        return value, "", f"the entry of {table.title} in row {cell.row}, column {cell.column}"
    if cell.column == RHS:
        return value, r.units.flow.name, f"the right-hand side for node {cell.row}"
    return value, r.units.conductance_name, f"Z in row {cell.row}, column {cell.column}"


def _row_name(table: Table, row: str) -> str:
    if not EVERY_PANEL[table.panel].by_loop:
        return f"{table.corner} {row}"
    loop, link = loop_and_link(row)
    return f"loop {loop}" if link == SUM else f"{loop_and_link(table.corner)[1]} {link} in loop {loop}"


def cell_number(r: IterateView, table: Table, row: int, place: int) -> float:
    """Return a cell's number in the shown unit, hidden or not; NaN if it holds words or nothing."""
    if table.columns:
        values = table.columns[place].values
        return math.nan if callable(values) else float(values[row])
    if table.panel == LAPLACIAN.name:
        node = int(r.unknown[row])
        if table.keys[place] == RHS:
            return float(r.rhs[node])
        return laplacian_row(r, node).get(int(r.unknown[place]), 0.0)
    try:
        return float(table.word(row, place).replace("−", "-").replace("·", "0"))
    except ValueError:
        return math.nan
