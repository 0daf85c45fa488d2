"""The cells of Hardy Cross's tables."""

from tutor.lab.view import Cell
from tutor.report.explain.builder import Explanation, ExplanationBuilder, signed_sum
from tutor.report.explain.links import loss_by_law
from tutor.report.loop_table import FALL, SUM, loop_rows, loops, shared_corrections
from tutor.report.table import HIDDEN
from tutor.text import figure


def explain(w: ExplanationBuilder, row: int, _: int, key: str) -> Explanation:
    r, table = w.r, loops(w.r)
    rows = loop_rows(r.iterate.step.corrections)
    number, place = rows[row]
    correction, total = r.iterate.step.corrections[number], rows.index((number, SUM))
    loop, columns = correction.loop, {column.key: column for column in table.columns}

    def value(key: str, at: int = row) -> float:
        values = columns[key].values
        assert not callable(values)
        return float(values[at])

    def given(key: str, at: int = row) -> str:
        cell = Cell("loops", table.rows[at], key)
        text = w.number(cell, value(key, at))
        return HIDDEN if cell.within(table.hidden) else text

    result = f"{figure(value(key), 5)} {columns[key].unit}".rstrip()
    if isinstance(place, str):
        w.branches.update(loop.branches.tolist())
        w.nodes.update(loop.nodes)
        kind, first, last = "Pseudo-loop" if loop.pseudo else "Loop", loop.nodes[0], loop.nodes[-1]
        title = f"{kind} {loop.name}, {'→'.join(map(w.node_id, loop.nodes))}"
        if place == FALL:
            formula = f"h({w.node_id(last)}) − h({w.node_id(first)})"
            numbers = f"{w.head(last)} − {w.head(first)}"
            comment = (
                "An imaginary pipe closes the loop. It loses the difference of the fixed heads, at any flow."
            )
            return w.done(
                title, *(("−fall", formula, numbers, result) if key == "h" else ()), comment=comment
            )
        if key == "dQ":
            return w.done(title, "ΔQ", "−Σh / Σ(n h/Q)", f"−{given('h')} / {given('slope')}", result)
        if key not in ("h", "quotient", "slope"):
            return w.done(title, comment="This column is not summed round a loop; head losses are.")
        start = rows.index((number, 0))
        summed = range(start, total if key == "h" else start + len(loop.branches))
        comment = f"Energy asks for 0 {r.units.head.name}." if key == "h" else ""
        numbers = " + ".join(given(key, at) for at in summed)
        return w.done(title, f"Σ({columns[key].title})", numbers, result, comment=comment)

    branch = int(loop.branches[place])
    w.branches.add(branch)
    title = f"{r.system.branch_name(branch)} in loop {loop.name}"
    others = shared_corrections(r)[number, place]
    if key == "K":
        return w.done(title, "K", result, comment="It is given: the pipe loses K Qⁿ.")
    if key == "Q":
        comment = f"The loop runs {'along' if loop.signs[place] > 0 else 'against'} its drawn direction."
        if correction.after:
            comment += " Q includes the corrections of earlier loops."
        return w.done(title, "Q", result, comment=comment)
    if key == "h":
        return loss_by_law(w, branch, title, given("Q"), value("h"))
    if key == "quotient" and value("Q") == 0:
        return w.done(title, "h/Q", result, comment="h shrinks faster than Q, so at no flow h/Q counts as 0.")
    if key == "quotient":
        return w.done(title, "h/Q", f"{given('h')} / {given('Q')}", result)
    if key == "slope" and value("quotient") > 0:
        numbers = f"{figure(value('slope') / value('quotient'))} × {given('quotient')}"
        return w.done(title, "n h/Q", numbers, result, comment="It is dh/dQ, the slope of the law.")
    if key == "slope":
        return w.done(title, "dh/dQ", result, comment="Here the slope of the law stands in for n h/Q.")
    if key == "dQ":
        given("dQ", total)
        return w.done(title, comment="The whole loop shares one ΔQ, which is worked out on its Σ row.")
    if key == "shared" and not others:
        return w.done(title, comment="No other loop's correction is still to be added to it.")
    if key == "shared":
        formula = signed_sum((sign, f"ΔQ({r.iterate.step.corrections[at].loop.name})") for at, sign in others)
        numbers = signed_sum((sign, given("dQ", rows.index((at, SUM)))) for at, sign in others)
        comment = (
            "It lies in another loop too. A loop that runs through it the other way counts with a minus."
        )
        return w.done(title, "shared", formula, numbers, result, comment=comment)
    if others:
        numbers = f"{given('Q')} + {given('dQ', total)} + {given('shared')}"
        return w.done(title, "Q + ΔQ + shared", numbers, result)
    return w.done(title, "Q + ΔQ", f"{given('Q')} + {given('dQ', total)}", result)
