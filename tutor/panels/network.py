"""The map of the network."""

import math
from collections.abc import Iterator

from tutor.panels.map_drawing import COLOURINGS, PARTS, map_drawing
from tutor.panels.map_values import arrow_flows
from tutor.panels.panel import Need, NetworkMap, Panel, PanelInput
from tutor.panels.tables import PIPES
from tutor.report.document import Paragraph
from tutor.report.plot import MapPlot
from tutor.text import figure

MOST_SPOKEN = 20  # links that are named one by one
MOST_WITH_ARROWS = 60  # links: a larger network, seen whole, has little room for them


def _caption(given: PanelInput) -> str:
    r = given.r
    if given.nodes and r.reached("heads") and not r.hidden:
        node = next(iter(given.nodes))
        head = f"At {r.network.nodes.name(node)}: head {r.heads[node]:.2f} {r.units.head.name}"
        if math.isnan(r.pressures[node]):
            return f"{head}."
        return f"{head}, pressure {r.pressures[node]:.1f} {r.units.pressure.name}."
    name, flows = arrow_flows(r)
    if given.branches and flows is not None and not r.hidden:
        link = next(iter(given.branches))
        ends = (r.network.nodes.ids[node] for node in (r.system.start[link], r.system.end[link]))
        flow = f"{name} = {figure(flows[link])} {r.units.flow.symbol}"
        return f"In {r.system.branch_name(link)}, from {' to '.join(ends)}: {flow}."
    if len(r.network.links) > MOST_WITH_ARROWS:
        return (
            f"+ zooms in, until there is room for ids and arrows: hollow for how a link is drawn, solid for "
            f"the way that {name} runs. Click a link or a node for its values."
        )
    return (
        "A hollow arrow shows how a link is drawn, which is its positive direction. A solid one shows the "
        f"way that {name} runs. Click a link or a node for its values."
    )


def _plain(given: PanelInput) -> Iterator[Paragraph]:
    links, ids = given.r.network.links, given.r.network.nodes.ids
    if len(links) > MOST_SPOKEN:
        yield Paragraph(f"{len(ids):,} nodes, joined by {len(links):,} links.", "Map:")
        return
    runs = []
    for link in range(len(links)):
        run = f"{links.name(link)} from {ids[links.start[link]]} to {ids[links.end[link]]}"
        runs.append(f"{run} (closed)" if links.closed[link] else run)
    yield Paragraph("; ".join(runs) + ".", "Map:")


def _drawing(given: PanelInput) -> MapPlot:
    return map_drawing(given, given.chosen(MAP))


MAP = Panel(
    "map",
    "Network",
    "the network, with ids and flow arrows",
    "other",
    lambda given: NetworkMap(),
    key="3",
    caption=_caption,
    room=(Need(24, 34, 3), Need(6, 10, 1)),
    plain=_plain,
    plain_within=PIPES,  # which says where each link runs
    drawing=_drawing,
    vocabulary=lambda network: (*PARTS, *COLOURINGS),
    rows="link",
    offers=(("colour", "colour"), ("find", "find"), ("open-summary", "summary")),
)
