"""The links and nodes that some highlighted cells are about."""

from collections.abc import Sequence

from tutor.lab.view import Cell
from tutor.network.model import Network
from tutor.panels import EVERY_PANEL


def highlighted(network: Network, cells: Sequence[Cell]) -> tuple[frozenset[int], frozenset[int]]:
    links = {EVERY_PANEL[cell.panel].link_of(cell) for cell in cells}
    nodes = {cell.row for cell in cells if EVERY_PANEL[cell.panel].rows != "link"}
    return _places(links, network.links.index), _places(nodes, network.nodes.index)


def _places(names: set[str], index: dict[str, int]) -> frozenset[int]:
    return frozenset(index[name] for name in names if name in index)
