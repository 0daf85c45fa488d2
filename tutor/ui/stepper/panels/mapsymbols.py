"""What is drawn over the map's lines: nodes, pumps, valves, arrows, and the labels that there is room for."""

import math
from collections import defaultdict

import numpy as np

from tutor.caching import cached_property
from tutor.network.model import LinkKind, NodeKind
from tutor.panels.map_drawing import PARTS
from tutor.panels.map_values import arrow_flows
from tutor.panels.network import MAP
from tutor.text import figure
from tutor.ui.stepper.panels.context import PaintContext
from tutor.ui.stepper.panels.maplabels import MapLabels
from tutor.ui.stepper.panels.mapshape import SKETCH, TINY, Place, Shape
from tutor.ui.toolkit.canvas import Box

# Each kind's symbol, its symbol in ASCII, and its role.
SYMBOLS = {
    "junction": ("●", "*", "bold"),
    "reservoir": ("■", "R", "teal bold"),
    "tank": ("◆", "T", "good bold"),
    "pump": ("◉", "P", "warn bold"),
    "valve": ("⋈", "V", "violet bold"),
}
BRACKETS = {"junction": "()", "reservoir": "[]", "tank": "{}"}
FLAG_MARKS = {"closed": "×", "shut": "×", "zero": "○", "cut off": "○"}
_FLOW_ARROWS = "▶↘▼↙◀↖▲↗"  # clockwise on the screen, from the right
_DRAWN_ARROWS = "▷▽◁△"
MOST_LIT = 40
# The cells that a node must have to itself before these are shown: in a tiny network, and in any other.
CELLS_FOR = {
    "links": (0, 32),
    "demands": (55, 100),
    "flows": (85, 150),
    "heads": (130, 240),
    "units": (200, 300),
}


def symbol(kind: str, ascii: bool) -> tuple[str, str]:
    fine, plain, role = SYMBOLS[kind]
    return plain if ascii else fine, role


def drawn_arrow(ascii: bool, turn: float = 0.0) -> str:
    """Return the sign of a link's drawn direction. In ASCII it is + at the start, as in the matrix B."""
    return "+" if ascii else _DRAWN_ARROWS[round(4 * turn) % 4]


class MapSymbols:
    def __init__(self, box: Box, shape: Shape, context: PaintContext, coloured: bool) -> None:
        self.box, self.shape, self.context, self.r = box, shape, context, context.r
        self.labels = MapLabels(box, shape)
        self.chosen = set(context.stepper.choices.get(MAP.name, ())) & set(PARTS)
        self.wants_flows = "flows" in (self.chosen or PARTS)
        self.flows = arrow_flows(context.r)[1] if self.wants_flows else None
        self.nodes, self.links = self.r.network.nodes, self.r.network.links
        self.lit_nodes = [
            node for node in sorted(context.nodes)[:MOST_LIT] if self._in_view(shape.places[node])
        ]
        self.lit_links = sorted(link for link in context.branches if link < len(self.links))[:MOST_LIT]
        self.sketch = len(self.nodes) <= SKETCH and shape.roomy
        self.with_drawn, self.against_drawn = ("bold", "bold") if coloured else ("accent", "warn")  # roles
        self.named_over: set[str] = set()  # the kinds of node whose labels have replaced their dots
        self.used: set[str] = set()  # what the legend has to explain

    def _in_view(self, place: Place) -> bool:
        return 0 <= place[0] < self.box.width and 0 <= place[1] < self.box.height

    def shows(self, what: str) -> bool:
        """Return whether there is room for a kind of label. A lesson may choose among them instead."""
        tiny = len(self.nodes) <= TINY
        if what not in ("links", "units") and self.chosen:
            return what in self.chosen
        return what == "direction" or self.shape.room >= CELLS_FOR[what][0 if tiny else 1]

    def paint(self, negative_nodes: list[int]) -> None:
        """The order is that of importance: what comes later takes the room that is left."""
        shape, budget = self.shape, max(self.box.width * self.box.height // 60, 4)
        sources = shape.sources if shape.roomy else shape.sources[:budget]
        devices = shape.devices if shape.roomy else shape.devices[:budget]
        nodes = list(dict.fromkeys([*self.lit_nodes, *sources, *(shape.seen_nodes if shape.roomy else ())]))
        links = list(dict.fromkeys([*self.lit_links, *devices, *shape.cells]))
        for node in negative_nodes[: budget // 3] if not self.sketch else ():
            self.labels.mark(shape.places[node], "!", "bad bold")
        for node in [*self.lit_nodes, *sources]:
            self._mark_node(node)
        for link in devices if not self.sketch else ():
            self._mark_device(link)
        for node in nodes:
            self._mark_node(node)
        unnamed = [node for node in nodes if not (self.sketch and self._name_over(node, negative_nodes))]
        for link in devices if self.sketch else ():
            self._mark_device(link)
        for link in links if shape.roomy else links[: len(self.lit_links) + len(devices) + budget]:
            self._mark_flow(link)
        for link in links if shape.roomy and self.shows("direction") else ():
            self._mark_direction(link)
        for node in unnamed:
            if shape.roomy or node in self.lit_nodes or self.box.width > 50:
                text, lit = self._node_name(node), node in self.lit_nodes
                self.labels.beside(text, self._node_role(node), shape.places[node], force=lit)
        self._name_loops()
        for link in links if shape.roomy and self.shows("links") else self.lit_links:
            self._name_link(link)
        for node in nodes if shape.roomy else ():
            self._tell_demand(node)
        for node in nodes if shape.roomy else ():
            self._tell_head(node)

    # Nodes

    def _kind(self, node: int) -> str:
        return NodeKind(self.nodes.kind[node]).name.lower()

    def _node_role(self, node: int) -> str:
        return "lit" if node in self.context.nodes else SYMBOLS[self._kind(node)][2]

    def _node_name(self, node: int) -> str:
        brackets = BRACKETS[self._kind(node)]
        return brackets[0] + self.box.cut(self.nodes.ids[node], 14) + brackets[1]

    def _mark_node(self, node: int) -> None:
        kind = self._kind(node)
        if self.labels.mark(self.shape.places[node], symbol(kind, self.box.ascii)[0], self._node_role(node)):
            self.used.add(kind)

    @cached_property
    def _links_at(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for link, ends in enumerate(zip(self.links.start.tolist(), self.links.end.tolist(), strict=True)):
            for node in ends:
                found[node].append(link)
        return found

    def _name_over(self, node: int, negative_nodes: list[int]) -> bool:
        role = "bad bold" if node in negative_nodes and node not in self.lit_nodes else self._node_role(node)
        name, place = self._node_name(node), self.shape.places[node]
        if done := self.labels.over_node(name, role, place, self._links_at[node]):
            self.named_over.add(self._kind(node))
        return done

    def _amount(self, value: float, unit: str) -> str:
        return f"{figure(value)} {unit}" if self.shows("units") else figure(value)

    def _tell_demand(self, node: int) -> None:
        r, demand = self.r, self.nodes.demand[node] / self.r.units.flow.size
        if demand and self.shows("demands") and not (r.hides("heads", "s") or r.hides("nodes", "demand")):
            text = f"{self._amount(abs(demand), r.units.flow.symbol)} {'out' if demand > 0 else 'in'}"
            self._near_node(text, "mark", node)

    def _tell_head(self, node: int) -> None:
        r = self.r
        if self.shows("heads") and r.reached("heads") and not r.hidden and math.isfinite(r.heads[node]):
            self._near_node(f"{figure(r.heads[node])} {r.units.head.name}", "teal", node)

    def _near_node(self, text: str, role: str, node: int) -> None:
        (x, y), size = self.shape.places[node], self.box.measure(text)
        half = self.box.measure(self._node_name(node)) // 2
        if not self.labels.beside(text, role, (x, y)):
            further = [(x + half + 2, y), (x - half - size - 1, y), (x + 2, y + 1), (x + 2, y - 1)]
            self.labels.at_first(text, role, further)

    # Links

    def _turn(self, link: int) -> float:
        """Return a link's drawn direction, in turns clockwise from the right."""
        across, down = self.shape.spans[link]
        return math.atan2(2 * down, across) / math.tau

    def _free_cell(self, link: int, share: float) -> Place | None:
        """Return the free cell that is nearest to this share of the way along what shows of a link."""
        cells = [cell for cell in self.shape.cells.get(link, ()) if cell not in self.labels.texts]
        places = sorted(range(len(cells)), key=lambda place: abs(place + 0.5 - share * len(cells) - 0.01))
        return next((cells[place] for place in places if self.labels.is_free(cells[place])), None)

    @cached_property
    def _round_off(self) -> float:
        """A smaller flow has no direction."""
        return 0.0 if self.flows is None else 1e-10 * float(np.fmax.reduce(np.abs(self.flows)))

    def _flag(self, link: int) -> str:
        return "" if self.r.hides("flows", "q", "reynolds") else self.r.flag(link)

    def _mark_device(self, link: int) -> None:
        kind = LinkKind(self.links.kind[link]).name.lower()
        char, role = symbol(kind, self.box.ascii)
        x, y = self._free_cell(link, 0.5) or self.shape.middles[link]
        for place in ((x, y), (x + 1, y), (x - 1, y), (x, y - 1), (x, y + 1))[: 5 if self.shape.roomy else 1]:
            if self.labels.mark(place, char, "lit" if link in self.lit_links else role):
                self.used.add(kind)
                return

    def _mark_flow(self, link: int) -> None:
        place = self._free_cell(link, 0.5 if self.links.kind[link] == LinkKind.PIPE else 0.8)
        lit = link in self.lit_links
        if place is None or (self.flows is None and not (lit and self.wants_flows)):
            return
        if self.flows is None or math.isnan(self.flows[link]):
            self.labels.mark(place, "?", "lit" if lit else "dim")
            return
        flag, flow = self._flag(link), self.flows[link]
        if flag == "zero" and self.flows is not self.r.q and abs(flow) > 1e3 * abs(self.r.q[link]):
            flag = ""  # it was the old flow that was zero
        char = FLAG_MARKS.get(flag, FLAG_MARKS["zero"] if abs(flow) <= self._round_off else "")
        role = "bad" if char else self.against_drawn if flow < 0 else self.with_drawn
        self.used.add(char or ("against" if role == "warn" else "flow"))
        arrow = _FLOW_ARROWS[round(8 * self._turn(link) + (4 if flow < 0 else 0)) % 8]
        self.labels.mark(place, char or arrow, "lit" if lit else role)

    def _mark_direction(self, link: int) -> None:
        free = sum(map(self.labels.is_free, self.shape.cells.get(link, ())))
        if free < (2 if self.sketch else 4) and len(self.nodes) > TINY and link not in self.lit_links:
            return  # it would take the last of the line
        if place := self._free_cell(link, 0.0 if self.box.ascii else 0.15):
            self.used.add("drawn")
            self.labels.mark(place, drawn_arrow(self.box.ascii, self._turn(link)), "dim")

    def _name_link(self, link: int) -> None:
        links, lit = self.links, link in self.lit_links
        laminar = self.context.stepper.marks_laminar and self._flag(link) == "laminar"
        short = self.box.cut(links.ids[link], 16)
        name = short if links.kind[link] == LinkKind.PIPE else self.box.cut(links.name(link), 16)
        if laminar:
            name += "~"
            self.used.add("laminar")
        texts = [name, short]
        if self.flows is not None and self.shows("flows") and not self.r.hidden:
            flow = 0.0 if abs(self.flows[link]) <= self._round_off else self.flows[link]
            texts[:0] = [f"{name}: {self._amount(flow, self.r.units.flow.symbol)}", f"{name}: {figure(flow)}"]
        across, down = self.shape.spans[link]
        role, upright = "lit" if lit else "warn" if laminar else "dim", 2 * abs(down) > abs(across)
        for text in dict.fromkeys(texts):
            if self.labels.beside(text, role, self.shape.middles[link], upright, force=lit and text == short):
                return

    def _name_loops(self) -> None:
        """Put each of Hardy Cross's loops in its middle, with the way that it turns."""
        shape = self.shape
        for one in self.r.iterate.step.corrections if shape.roomy else ():
            nodes = [node for node in one.loop.nodes if node < len(shape.nodes)]
            links = np.minimum(one.loop.branches, len(shape.middles) - 1).tolist()
            pairs = zip(nodes, links, strict=False)
            corners = np.array(
                [at for node, link in pairs for at in (shape.places[node], shape.middles[link])]
            )
            x, y = corners.T
            clockwise = (x * np.roll(y, -1) - y * np.roll(x, -1)).sum() > 0
            turn = "⇢" if one.loop.pseudo else "↻" if clockwise else "↺"
            column, row = corners.mean(axis=0).round().astype(int).tolist()
            nearby = [(column + dx, row + dy) for dy in (0, -1, 1, -2, 2) for dx in (-1, 1, -3, 3)]
            self.labels.at_first(f"{turn} {one.loop.name}", "violet bold", nearby)
