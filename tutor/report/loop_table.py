"""Hardy Cross's tables as books print them, one loop under another.

Rows are named "I: 5" for pipe 5 in loop I, "I: fall" for a pseudo-loop's fall, and "I: Σ" for the sums.
A pipe in two loops shows both its corrections: its own loop's, and the *shared* one, signed along this loop.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from tutor.lab.view import Cell
from tutor.methods.base import Correction
from tutor.network.model import Law, LinkKind, Vector
from tutor.report.iterate_view import IterateView
from tutor.report.table import Column, Table

FALL, SUM = "fall", "Σ"
KEYS = ("K", "Q", "h", "quotient", "slope", "dQ", "shared", "new")


def loop_rows(corrections: Sequence[Correction]) -> list[tuple[int, int | str]]:
    """Return each row as the loop's number, with a link's place in the loop, FALL or SUM."""
    return [
        (number, place)
        for number, one in enumerate(corrections)
        for place in (*range(len(one.Q)), *([FALL] if one.loop.pseudo else []), SUM)
    ]


def loop_and_link(row: str) -> tuple[str, str]:
    """Return the two parts of a row's name. The second may be FALL or SUM."""
    loop, _, link = row.partition(": ")
    return loop, link


def shared_corrections(r: IterateView) -> dict[tuple[int, int], list[tuple[int, float]]]:
    """For each loop and place, return the other loops whose ΔQ is still to be added, with their signs."""
    corrections = r.iterate.step.corrections
    passing: dict[int, list[tuple[int, int, float]]] = defaultdict(list)
    for number, one in enumerate(corrections):
        for place, (branch, sign) in enumerate(zip(one.loop.branches.tolist(), one.loop.signs, strict=True)):
            passing[branch].append((number, place, float(sign)))
    return {
        (number, place): [
            (other, sign * its_sign)
            for other, _, its_sign in loops
            if other != number and other >= corrections[number].after
        ]
        for loops in passing.values()
        for number, place, sign in loops
    }


def loop_values(r: IterateView) -> dict[str, Vector]:
    """Return each column in the shown units, with NaN in the cells that stay empty."""
    corrections, shared = r.iterate.step.corrections, shared_corrections(r)
    rows, links = loop_rows(corrections), r.network.links
    flow, head = r.units.flow.size, r.units.head.size
    columns = {key: np.full(len(rows), np.nan) for key in KEYS}
    for row, (number, place) in enumerate(rows):
        one = corrections[number]
        still = one.Q == 0  # where the laws' tiny stand-ins for zero would show
        quotient = np.where(still, np.where(one.h == 0, 0.0, np.nan), one.h / one.Q) * flow / head
        slope = np.where(still & (one.slope < 1e-4 * one.slope.sum()), 0.0, one.slope) * flow / head
        cells = {"h": -one.loop.fall / head}
        if place == SUM:
            cells = {"h": (one.h.sum() - one.loop.fall) / head, "quotient": np.nansum(quotient)}
            cells |= {"slope": one.slope.sum() * flow / head, "dQ": one.dQ / flow}
        elif isinstance(place, int):
            others = [sign * corrections[other].dQ for other, sign in shared[number, place]]
            cells = {"Q": one.Q[place] / flow, "h": one.h[place] / head, "quotient": quotient[place]}
            cells |= {"slope": slope[place], "dQ": one.dQ / flow if len(corrections) > 1 else np.nan}
            cells |= {"shared": sum(others) / flow if others else np.nan}
            cells |= {"new": (one.Q[place] + one.dQ + sum(others)) / flow}
            link = int(one.loop.branches[place])
            if link < len(links) and links.kind[link] == LinkKind.PIPE and links.law[link] == Law.POWER:
                cells["K"] = r.roughnesses[link]
        for key, value in cells.items():
            columns[key][row] = value
    return columns


def loops(r: IterateView) -> Table:
    corrections, flow, head = r.iterate.step.corrections, r.units.flow.symbol, r.units.head.name
    names = [
        f"{corrections[number].loop.name}: "
        + (place if isinstance(place, str) else r.system.branch_ids[corrections[number].loop.branches[place]])
        for number, place in loop_rows(corrections)
    ]
    with np.errstate(all="ignore"):
        values = loop_values(r)
    unit = f"{head}/({flow})" if "/" in flow else f"{head}/{flow}"
    places, known, corrected = r.flow_decimals, r.reached("losses"), r.reached("corrections")
    sharing = not np.isnan(values["shared"]).all()
    columns = [
        Column("K", "K", values["K"], r.K_unit, width=2),
        Column("Q", "Q", values["Q"], flow, places, width=7),
        Column("h", "h", values["h"], head, 3, known),
        Column("quotient", "h/Q", values["quotient"], unit, ready=known, width=8),
        Column("slope", "n h/Q", values["slope"], unit, ready=known, width=8),
        Column("dQ", "ΔQ", values["dQ"], flow, places, corrected, width=7),
        Column("shared", "shared", values["shared"], flow, places, corrected, width=7),
        Column(
            "new", "new Q" if sharing else "Q + ΔQ", values["new"], flow, places, r.reached("flows"), width=7
        ),
    ]
    needless = {"K": np.isnan(values["K"]).all(), "shared": not sharing}
    columns = [column for column in columns if not needless.get(column.key)]
    return Table.of("loops", "Loops", f"loop: {r.link_word}", names, columns, _hidden(r, names, values))


def _hidden(r: IterateView, names: list[str], values: dict[str, Vector]) -> tuple[Cell, ...]:
    """A ΔQ stands in several cells, and K stands in the pipes' table too: they are hidden together."""
    keys = ["dQ", "shared"] if r.hides("loops", "dQ", "shared") else []
    keys += ["K"] if r.hides("pipes", "roughness", "A") else []
    more = (Cell("loops", names[row], key) for key in keys for row in np.flatnonzero(~np.isnan(values[key])))
    return (*r.hidden, *more)
