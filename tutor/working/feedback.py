"""The marks of a working sheet, in words."""

import math
from collections import Counter

from tutor.report import tables
from tutor.report.explain import Explanation, explain
from tutor.report.iterate_view import IterateView
from tutor.report.loop_table import SUM, loop_and_link
from tutor.report.matrices import RHS
from tutor.text import counted, figure
from tutor.working.sheet import Blank, Judgement, MarkedNumber, WorkingSheet


def name(sheet: WorkingSheet, blank: Blank) -> str:
    """Return what a number is called: "g of pipe 3", "Z(2, 3)", "ΔQ of loop I"."""
    by_hand, (panel, row, column) = sheet.by_hand(blank), sheet.cell(blank)
    title = by_hand.tables[panel].columns[column][0]
    if panel == "laplacian":
        return f"{title} at {row}" if column == RHS else f"Z({row}, {column})"
    if panel != "loops":
        return f"{title} at {row}" if panel == "heads" else f"{title} of {by_hand.r.link_word} {row}"
    loop, link = loop_and_link(row)
    if link != SUM:
        return f"{title} of {link} in loop {loop}"
    return f"{title if column == 'dQ' else f'Σ({title})'} of loop {loop}"


def question(sheet: WorkingSheet, blank: Blank) -> str:
    """Return the number's name and its formula, without giving it away."""
    panel, row, column = sheet.cell(blank)
    between = panel == "laplacian" and column not in (row, RHS)
    return (
        f"{name(sheet, blank)} = {'minus the weight between them' if between else sheet.batch(blank).formula}"
    )


def worked_out(sheet: WorkingSheet, blank: Blank) -> str:
    """Return the formula and its result, with the numbers put in unless a slip has changed them."""
    batch = sheet.batch(blank)
    result = f"{figure(sheet.expected(blank), 6 if batch.panel == 'heads' else 5)} {batch.unit}"
    if sheet.slips and not math.isclose(sheet.expected(blank), sheet.true(blank), rel_tol=1e-3):
        return f"{question(sheet, blank)}, which from your own numbers is {result}."
    told = _explanation(sheet, blank)
    if len(told.steps) < 3:
        return f"{question(sheet, blank)} = {result}."
    steps = told.steps[1:] if len(told.steps) > 3 else told.steps[-2:]
    formula = steps if len(steps) > 2 else (batch.formula, *steps)
    return f"{name(sheet, blank)} = {' = '.join(formula)}."


def _explanation(sheet: WorkingSheet, blank: Blank) -> Explanation:
    r, (panel, row, column) = sheet.by_hand(blank).r, sheet.cell(blank)
    table = tables.table(r, panel)
    if table is None or column not in table.keys:
        return Explanation("")
    return explain(r, table, table.rows.index(row), table.keys.index(column))


def departure(sheet: WorkingSheet, blank: Blank) -> str:
    """Say how a slip differs from what it should be."""
    mark = sheet.marks[blank]
    return (
        f"You have {mark.typed.text or figure(mark.typed.value, 6)}{_likeness(mark, sheet.by_hand(blank).r)}."
    )


def _likeness(mark: MarkedNumber, r: IterateView) -> str:
    theirs, expected = mark.typed.value, mark.expected
    if not (theirs and expected and math.isfinite(expected)):
        return ""
    ratio, n = theirs / expected, float(r.system.laws.n[0])
    per_base = r.units.base_flow.size / r.units.flow.size
    flow = r.units.flow.name
    base = r.units.base_flow.name
    factors = {-1.0: "the sign is wrong", 1 / expected / expected: "that is its reciprocal"}
    factors |= {
        n: f"that is n = {figure(n)} times too much",
        1 / n: f"that is n = {figure(n)} times too little",
    }
    for power in (n, n - 1, 1.0) if per_base != 1 else ():
        factors |= dict.fromkeys((per_base**power, per_base**-power), f"{flow} and {base} look mixed up")
    for power in (-3, -2, -1, 1, 2, 3):
        factors.setdefault(
            10.0**power, f"that is {10 ** abs(power)} times too {'much' if power > 0 else 'little'}"
        )
    for factor, words in factors.items():
        if abs(ratio / factor - 1) < 0.01 and abs(factor - 1) > 0.05:
            return f": {words}"
    return ": that is close, so check your rounding and constants" if mark.near else ""


def tally(sheet: WorkingSheet) -> str:
    """Return the marks in short: "7 right, 1 slip, 3 carried on"."""
    counts = Counter(mark.judgement for mark in sheet.marks.values())
    parts = {
        Judgement.RIGHT: f"{counts[Judgement.RIGHT]} right",
        Judgement.SLIP: counted(counts[Judgement.SLIP], "slip"),
        Judgement.CARRIED: f"{counts[Judgement.CARRIED]} carried on",
    }
    return ", ".join(text for judgement, text in parts.items() if counts[judgement])
