"""Paints a plot's legend: beside it where there is width, or else under it where there is height."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from tutor.report.plot import LegendEntry, Plot, Series
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.wrapping import Span

NARROWEST, WIDEST = 26, 40  # columns of a legend beside its plot
PLOT_COLUMNS, PLOT_ROWS = 47, 15  # what the plot keeps for itself in any case
_GLUE = "\u2800"  # a blank that is no space


def paint(box: Box, plot: Plot, press: Callable[[str], object]) -> Box:
    """Paint as much of the legend as there is room for, and return the box that is left for the plot."""
    if box.ascii:  # lines are told apart by their characters
        chars = {layer.role: layer.char for layer in plot.layers if isinstance(layer, Series)}
        entries = [
            replace(one, symbol=chars.get(one.role, "-")) if one.symbol in ("━", "┄") else one
            for one in plot.legend
        ]
        plot = replace(plot, legend=entries)
    # A cell is 1 by 2.
    widest = int(2 * plot.widest * max(box.height, PLOT_ROWS)) if plot.widest else box.width
    if plot.legend and box.width >= PLOT_COLUMNS + NARROWEST + 2:
        width = min(max(NARROWEST, (box.width - 20) // 3, box.width - widest - 2), WIDEST)
        columns = min(box.width - width - 2, widest)
        left = (box.width - width - 2 - columns) // 2
        _entries(box.part(left + columns + 2, 0, width), plot.legend, press)
        return box.part(left, 0, columns)
    rows = min(max(box.height - PLOT_ROWS, 0), sum(len(_lines(box, entry)) for entry in plot.legend))
    _entries(box.part(0, box.height - rows), plot.legend, press)
    return box.part(max((box.width - widest) // 2, 0), 0, widest, box.height - rows)


def _lines(box: Box, entry: LegendEntry) -> list[list[Span]]:
    indent = box.measure(entry.symbol) + 1 if entry.symbol else 0
    role = entry.role if not entry.symbol else "" if entry.on else "dim"
    wrapped = box.part(indent).wrap([(entry.key, "key"), (entry.glued(_GLUE), role)])
    first, *others = ([(piece.replace(_GLUE, " "), own) for piece, own in line] for line in wrapped)
    symbol = (f"{entry.symbol} " if indent and entry.on else " " * indent, entry.role)
    return [[symbol, *first], *([(" " * indent, ""), *line] for line in others)]


def _entries(box: Box, entries: Sequence[LegendEntry], press: Callable[[str], object]) -> None:
    wrapped = [_lines(box, entry) for entry in entries]
    gap = int(sum(map(len, wrapped)) + len(wrapped) - 1 <= box.height)
    y = 0
    for entry, lines in zip(entries, wrapped, strict=True):
        if y + len(lines) > box.height:
            continue
        box.put_lines(lines, y)
        if entry.key:
            box.part(0, y, None, len(lines)).on_click(lambda x, y, key=entry.key: press(key))
        y += len(lines) + gap
