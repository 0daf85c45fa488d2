"""The network as a plot, for paper."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from tutor.network.model import LinkKind, Matrix, Network, NodeKind
from tutor.network.placement import positions
from tutor.panels.map_values import arrow_flows, colour_classes
from tutor.panels.panel import PanelInput
from tutor.report.iterate_view import IterateView
from tutor.report.plot import Arrows, Axis, Callout, Layer, LegendEntry, MapPlot, Marker, Segments, limits
from tutor.text import figure

MOST_NAMED = 40  # links: a larger network has only its fixed heads named
PARTS = ("ids", "direction", "flows", "heads", "demands")  # a page that names some of these gets only those
AS_SET = ("ids", "direction", "demands")  # the problem, without its solution
COLOURINGS = ("pressure", "flow")
_NODE_SYMBOLS = {NodeKind.RESERVOIR: ("■", "teal", "reservoir"), NodeKind.TANK: ("▣", "teal", "tank")}
_LINK_SYMBOLS = {LinkKind.PUMP: ("◉", "violet", "pump"), LinkKind.VALVE: ("⋈", "violet", "valve")}


def map_drawing(given: PanelInput, words: tuple[str, ...]) -> MapPlot:
    r, network, links = given.r, given.r.network, given.r.network.links
    xy = given.run.positions if given.run and given.run.positions is not None else positions(network)
    named, parts = len(links) <= MOST_NAMED, set(words) & set(PARTS) or set(PARTS)
    corners = _corners(network, xy) if named else np.stack([xy[links.start], xy[links.end]], axis=1)
    roles, legend = np.full(len(links), "dim", dtype=object), []
    classes = colour_classes(r, next((word for word in words if word in COLOURINGS), ""))
    if classes:
        roles[:] = np.array([*classes.roles, "rule"], dtype=object)[classes.of_links]
        legend.append(LegendEntry("", "text", classes.title))
        legend += [
            LegendEntry("━", role, name) for name, role in zip(classes.names, classes.roles, strict=False)
        ]
    roles[[link for link in given.branches if link < len(links)]] = "mark"
    layers: list[Layer] = [
        Segments(corners[roles == role, :-1].reshape(-1, 2), corners[roles == role, 1:].reshape(-1, 2), role)
        for role in dict.fromkeys(roles.tolist())
    ]
    first, last = corners[:, corners.shape[1] // 2 - 1], corners[:, corners.shape[1] // 2]
    at_arrow = first + 0.73 * (last - first)
    flows_name, flows = arrow_flows(r) if "flows" in parts else ("", None)
    if named and "direction" in parts:
        layers.append(Arrows(first + 0.27 * (last - first), last - first, "dim", filled=False))
        legend.append(LegendEntry("▷", "dim", "the positive direction"))
    if named and flows is not None:
        q = np.nan_to_num(flows[: len(links)])
        running = np.abs(q) > 1e-6 * np.abs(q).max()
        directions = (last - first) * np.sign(q)[:, None]
        layers.append(Arrows(at_arrow[running], directions[running], "accent", filled=True))
        legend.append(LegendEntry("▶", "accent", f"the way that {flows_name} runs"))
    for symbol, role, name, places in _symbols(network, xy, (first + last) / 2, named):
        layers += [Marker(x, y, symbol, role) for x, y in places[:300].tolist()]
        legend += [LegendEntry(symbol, role, name)] if len(places) else []
    stopped = _stopped(r, with_shut=flows is not None) if named else {}
    layers += [Marker(at_arrow[link, 0], at_arrow[link, 1], "×", "bad") for link in stopped]
    legend += [LegendEntry("×", "bad", " or ".join(sorted(set(stopped.values()))))] if stopped else []
    valued = not r.hidden
    layers += _node_names(given, xy, named, parts)
    for link, (x, y) in enumerate(((first + last) / 2).tolist() if named else ()):
        text = f"{links.name(link)}, {stopped[link]}" if link in stopped else links.name(link)
        if valued and flows is not None and link not in stopped:
            text += f"\n{figure(flows[link])} {r.units.flow.symbol}"
        layers.append(Callout(x, y, text, "accent"))
    pad, extent = 0.16 if named else 0.03, np.ptp(corners.reshape(-1, 2), axis=0)
    x_axis, y_axis = (Axis("", limits(corners[:, :, i], xy[:, i], pad=pad), numbered=False) for i in (0, 1))
    to_scale = not named or (extent.all() and 0.4 < extent[1] / extent[0] < 0.9)
    return MapPlot(x_axis, y_axis, layers, legend=legend, to_scale=bool(to_scale))


def _stopped(r: IterateView, with_shut: bool) -> dict[int, str]:
    """Return the links that are "closed" or "shut". Being shut is a result, so it goes with the flows."""
    return {
        link: "closed" if closed else "shut"
        for link, closed in enumerate(r.network.links.closed)
        if closed or (with_shut and r.flag(link) == "shut")
    }


def _corners(network: Network, xy: Matrix) -> Matrix:
    """Return four points for each link. Links that join the same two nodes are bowed apart."""
    links, groups = network.links, defaultdict(list)
    corners = np.linspace(xy[links.start], xy[links.end], 9, axis=1)[:, [0, 1, 7, 8]]
    for link in range(len(links)):
        groups[frozenset((int(links.start[link]), int(links.end[link])))].append(link)
    for group in groups.values():
        across, up = corners[group[0], 3] - corners[group[0], 0]
        for place, link in enumerate(group):
            corners[link, 1:3] += np.array([up, -across]) * 0.3 * (place - (len(group) - 1) / 2)
    return corners


def _symbols(
    network: Network, xy: Matrix, middles: Matrix, named: bool
) -> Iterator[tuple[str, str, str, Matrix]]:
    if named:
        yield "●", "text", "junction", xy[network.nodes.kind == NodeKind.JUNCTION]
    for node_kind, symbol in _NODE_SYMBOLS.items():
        yield *symbol, xy[network.nodes.kind == node_kind]
    for link_kind, symbol in _LINK_SYMBOLS.items():
        yield *symbol, middles[network.links.kind == link_kind]


def _node_names(given: PanelInput, xy: Matrix, named: bool, parts: set[str]) -> Iterator[Layer]:
    r, nodes = given.r, given.r.network.nodes
    for node in range(len(nodes)) if named else np.flatnonzero(nodes.fixed)[:60].tolist():
        name, lines = nodes.ids[node], []
        secret = given.hides("nodes", name) or given.hides(
            "heads", name, "s" if not nodes.fixed[node] else "head"
        )
        if named and "demands" in parts and nodes.demand[node] and not nodes.fixed[node] and not secret:
            lines.append(
                f"{'takes' if nodes.demand[node] > 0 else 'gives'} {r.flow_text(abs(nodes.demand[node]))}"
            )
        if named and (
            not secret if nodes.fixed[node] else "heads" in parts and not r.hidden and r.reached("heads")
        ):
            head = nodes.head[node] / r.units.head.size if nodes.fixed[node] else r.heads[node]
            lines.append(f"h = {figure(head)} {r.units.head.name}")
        title = f"[{name}]" if nodes.fixed[node] else f"({name})"
        yield Callout(
            xy[node, 0],
            xy[node, 1],
            "\n".join([title, *lines]),
            "lit" if node in given.nodes else "text",
            optional=not named,
        )
