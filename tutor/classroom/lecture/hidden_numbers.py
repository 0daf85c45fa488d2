"""Keep a hidden cell's number off the whole screen, by looking for the number and not for the cell.

The same number turns up in other places: the next pipe in series, a sentence about the step, a plot's label.
"""

import math
import re
from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tutor.classroom.polls.cells import cell_number
from tutor.lab.view import ANY, Cell
from tutor.panels.eigenvalues import EIGENVALUES
from tutor.panels.tables import HEADS, NODES
from tutor.report import tables
from tutor.report.iterate_view import IterateView
from tutor.report.table import HIDDEN
from tutor.ui.toolkit.canvas import Box

MOST_CELLS = 100  # of one column or matrix. Among more numbers, to equal one of them tells nothing
FEW = 24  # numbers; up to here, three digits that agree are no accident
_NUMBER = re.compile(r"(?<![A-Za-z0-9.])([0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)(?:\.([0-9]+))?(?:e(-?[0-9]{1,2}))?")


def numbers_in(r: IterateView, cells: Collection[Cell]) -> frozenset[float]:
    """Return the sizes of these cells' numbers, in every unit in which the screen may give them."""
    if not cells:
        return frozenset()
    other = r.units.switched("si" if r.units.system == "us" else "us")
    views = [IterateView(r.study, r.k, units) for units in (r.units, other)]
    found = (abs(number) for view in views for cell in cells for number in _numbers(view, cell))
    return frozenset(number for number in found if 0 < number < math.inf)


def _numbers(r: IterateView, cell: Cell) -> Iterator[float]:
    table = tables.table(r, cell.panel)
    if table is None:
        if cell.panel == EIGENVALUES.name and (spectrum := vars(r.study).get("spectrum")):  # once known
            yield spectrum.radius
        return
    rows = [place for place, row in enumerate(table.rows) if cell.row in (ANY, row)]
    columns = [place for place, key in enumerate(table.keys) if cell.column in (ANY, key)]
    if len(rows) * len(columns) > MOST_CELLS:
        return
    for column in columns:
        is_flow = bool(table.columns) and table.columns[column].unit in (
            r.units.flow.name,
            r.units.flow.symbol,
        )
        for row in rows:
            yield (number := cell_number(r, table, row, column))
            if is_flow:  # the formulas work in cfs or m³/s
                yield number * r.units.flow.size / r.units.base_flow.size


@dataclass(frozen=True)
class HiddenNumbers:
    sizes: Sequence[float] = ()  # sorted
    givens: Collection[float] = ()  # the problem's own data, which stay in view even if they are equal
    ids: Collection[str] = ()

    @classmethod
    def of(cls, r: IterateView, cells: Collection[Cell], earlier: frozenset[float]) -> "HiddenNumbers":
        """`earlier` has what the cells held when they were hidden, which a step may move to another cell."""
        if not (cells or earlier):
            return cls()
        nodes = r.network.nodes
        covered = {cell.row for cell in cells if cell.panel in (HEADS.name, NODES.name)}
        shown = [ANY not in covered and name not in covered for name in nodes.ids]
        givens = np.abs([nodes.demand[shown] / r.units.flow.size, nodes.head[shown] / r.units.head.size])
        ids = {*nodes.ids, *r.network.links.ids, str(r.k)}
        return cls(sorted(earlier | numbers_in(r, cells)), set(givens.round(6).flat), ids)

    def _gives_away(self, written: re.Match[str]) -> bool:
        whole, decimals, power = written[1].replace(",", ""), written[2] or "", int(written[3] or 0)
        if len((whole + decimals).lstrip("0")) < (3 if len(self.sizes) <= FEW else 4):
            return False
        number = float(f"{whole}.{decimals}0") * 10.0**power
        if written[0] in self.ids or round(number, 6) in self.givens:
            return False
        rounding = 0.5001 * 10.0 ** (power - len(decimals))
        nearest = bisect_left(self.sizes, number - rounding)
        return nearest < len(self.sizes) and self.sizes[nearest] <= number + rounding

    def out_of(self, text: str) -> str:
        """Return a text without the hidden numbers.

        >>> HiddenNumbers([457.648]).out_of("From 600 to 457.65, about 458 gpm, at k = 4.")
        'From 600 to ?, about ? gpm, at k = 4.'
        """
        if not self.sizes:
            return text
        return _NUMBER.sub(lambda written: HIDDEN if self._gives_away(written) else written[0], text)

    def cover(self, box: Box) -> None:
        """Paint over the hidden numbers, wherever they have been painted in this box."""
        if not self.sizes:
            return
        for y in range(box.y, box.y + box.height):
            chars = box.canvas.chars[y]
            for written in _NUMBER.finditer("".join(char[:1] or " " for char in chars)):
                if self._gives_away(written):
                    start, end = written.span()
                    if start and chars[start - 1] in ("-", "−"):
                        start -= 1
                    chars[start:end] = HIDDEN.rjust(end - start)
