"""What is selected in each panel, and how far it is sorted, zoomed or scrolled."""

import math
from dataclasses import dataclass, field

import numpy as np

from tutor.network.model import Indices
from tutor.report.table import Table

NUMBERS_UP_TO = 60  # rows: a larger matrix opens as its pattern
CLOSEST = 24  # entries across the nearest view of a pattern; nearer still come the numbers


@dataclass
class PanelCursor:
    """A panel's selected cell. A panel of text scrolls by `row`."""

    row: int = 0
    column: int = 0
    sort: tuple[str, bool] | None = None  # a column's key, and whether descending
    level: int | None = None  # of a matrix: 0 is its whole pattern, and each level is three times nearer
    scroll: dict[tuple[int, int], tuple[int, int]] = field(default_factory=dict)  # top and left, by size
    # Of a picture: the words chosen for it, by those that the lesson's page gave it.
    chosen: dict[tuple[str, ...], tuple[str, ...]] = field(default_factory=dict)
    holding: bool = False  # the arrows move its starting point

    def cell(self, table: Table) -> tuple[int, int]:
        return min(self.row, len(table.rows) - 1), min(self.column, len(table.keys) - 1)

    def order(self, table: Table) -> Indices | None:
        if self.sort is None or self.sort[0] not in table.keys:
            return None
        return table.order(table.keys.index(self.sort[0]), self.sort[1])

    def place(self, table: Table, order: Indices | None) -> int:
        """Return where the selected row stands in this order."""
        row = self.cell(table)[0]
        return row if order is None else int(np.argmax(order == row))

    def move(self, table: Table, across: int, down: int) -> None:
        order, share = self.order(table), self.pattern_share(table) or 0.0
        rows, columns = len(table.rows), len(table.keys)
        place = self.place(table, order) + down * max(int(rows * share / 12), 1)
        place = min(max(place, 0), rows - 1)
        self.column = min(
            max(self.cell(table)[1] + across * max(int(columns * share / 12), 1), 0), columns - 1
        )
        self.row = place if order is None else int(order[place])

    def sort_by(self, key: str) -> None:
        """Sort descending, then ascending, then as in the file."""
        self.sort = None if self.sort == (key, False) else (key, self.sort != (key, True))

    def pattern_share(self, table: Table) -> float | None:
        """Return the share of a matrix's rows that its pattern shows, or None when it shows numbers."""
        level = self._level(table)
        return 3.0**-level if table.pattern and level < _levels(table) else None

    def zoom(self, table: Table, by: int) -> None:
        self.level = min(max(self._level(table) + by, 0), _levels(table))

    def _level(self, table: Table) -> int:
        if self.level is None:
            return 0 if len(table.rows) > NUMBERS_UP_TO else _levels(table)
        return self.level


def _levels(table: Table) -> int:
    return 1 + int(math.log(max(len(table.rows) / CLOSEST, 1), 3))


@dataclass(frozen=True)
class MapView:
    """The middle of the view, as shares of the network's extent, and its magnification."""

    x: float = 0.5
    y: float = 0.5
    zoom: float = 1.0

    def panned(self, across: int, down: int) -> "MapView":
        step = 0.15 / self.zoom
        return MapView(
            min(max(self.x + across * step, 0), 1), min(max(self.y - down * step, 0), 1), self.zoom
        )

    def zoomed(self, by: int) -> "MapView":
        zoom = min(self.zoom * 2**by, 4096)
        return MapView(self.x, self.y, zoom) if zoom > 1 else MapView()
