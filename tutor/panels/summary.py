"""A network at a glance: what it is made of, what it supplies, and where it is weakest."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from tutor.analysis.cautions import pressure_heads
from tutor.analysis.study import ExactSolution
from tutor.errors import listing
from tutor.network.model import LinkKind, Network, NodeKind, Vector
from tutor.network.topology import loop_count
from tutor.panels.network import MAP
from tutor.panels.panel import Need, Panel, PanelInput, Paragraphs
from tutor.report.document import Paragraph
from tutor.text import capital, counted, figure
from tutor.units import UNITS, Unit, Units


def facts(network: Network, units: Units, solution: ExactSolution | None) -> Iterator[tuple[str, str]]:
    """Yield headings, each with its sentence."""
    nodes, links, loops = network.nodes, network.links, loop_count(network)
    yield "Nodes", f"{_kinds([NodeKind(kind).name.lower() for kind in np.sort(nodes.kind).tolist()])}."
    closed = f", of which {links.closed.sum():,} closed" if links.closed.any() else ""
    yield (
        "Links",
        f"{_kinds([LinkKind(kind).name.lower() for kind in np.sort(links.kind).tolist()])}{closed}.",
    )
    between = ", counting paths between fixed heads" if nodes.fixed.sum() > 1 else ""
    yield "Loops", f"{loops:,}{between}." if loops else "None, so the demands alone decide the flows."
    pipes = (links.kind == LinkKind.PIPE) & np.isfinite(links.length + links.diameter)
    if pipes.any():
        total, long_unit = links.length[pipes].sum(), UNITS["mi" if units.system == "us" else "km"]
        length = _value(total, long_unit if total > 10 * long_unit.size else units.head)
        yield "Pipes", f"{length} in all, with diameters of {_span(links.diameter[pipes], units.diameter)}."
    if np.isfinite(ground := nodes.elevation[~nodes.fixed]).any():
        yield "Ground", f"{_span(ground, units.head)}."
    if (taking := (nodes.demand > 0) & ~nodes.fixed).any():
        demand = _value(nodes.demand[taking].sum(), units.flow)
        yield "Demand", f"{demand}, at {counted(int(taking.sum()), 'junction')}."
    if (giving := (nodes.demand < 0) & ~nodes.fixed).any():
        inflow = _value(-nodes.demand[giving].sum(), units.flow)
        yield "Inflow", f"{inflow}, at {counted(int(giving.sum()), 'junction')}."
    if solution:
        yield from _results(network, units, solution)


def _results(network: Network, units: Units, solution: ExactSolution) -> Iterator[tuple[str, str]]:
    nodes, links = network.nodes, network.links
    given = solution.statuses.system.outflow(solution.q)[: len(nodes)]
    sources = sorted(np.flatnonzero(nodes.fixed).tolist(), key=lambda node: -abs(given[node]))
    supplies = []
    for node in sources:
        verb = "gives" if given[node] >= 0 else "takes"
        supplies.append(f"{nodes.name(node)} {verb} {_value(abs(given[node]), units.flow)}")
    yield "Supply", f"{capital(listing(supplies, 3))}."
    size = units.pressure_size(network.specific_gravity)
    pressure = np.where(nodes.fixed, np.nan, pressure_heads(network, solution.h)) / size
    if np.isfinite(pressure).any():
        low, high = (
            f"{figure(pressure[node])} {units.pressure.name} at {nodes.ids[node]}"
            for node in (np.nanargmin(pressure), np.nanargmax(pressure))
        )
        negative = int((pressure < -1e-6).sum())
        warning = f" It is negative at {counted(negative, 'junction')}." if negative else ""
        yield "Pressure", (f"{low}." if low == high else f"From {low} to {high}.") + warning
    speed = np.where(links.kind == LinkKind.PIPE, np.abs(solution.q[: len(links)]) / links.area, np.nan)
    if np.isfinite(speed).any():
        fastest = int(np.nanargmax(speed))
        yield "Velocity", f"Up to {_value(speed[fastest], units.velocity)}, in {links.name(fastest)}."


def _kinds(names: list[str]) -> str:
    return listing([counted(count, name) for name, count in Counter(names).items()])


def _value(value: float, unit: Unit) -> str:
    return f"{figure(value / unit.size)} {unit.name}"


def _span(values: Vector, unit: Unit) -> str:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    return _value(high, unit) if low == high else f"{figure(low / unit.size)} to {_value(high, unit)}"


def _facts(given: PanelInput) -> Iterator[tuple[str, str]]:
    return facts(given.r.network, given.r.units, given.r.study.exact if given.analysed else None)


def _content(given: PanelInput) -> Paragraphs:
    network = given.r.network
    lines = [[(f"{heading}.", "key"), (text, "")] for heading, text in _facts(given)]
    return Paragraphs([[(network.title or network.name, "bold")], *lines])


SUMMARY = Panel(
    "summary",
    "Summary",
    "the network's size, demand, supply and range of pressure",
    "other",
    _content,
    key="I",
    caption="Supply, pressure and velocity are those of the solution, whatever k is.",
    room=(Need(40, 48), Need(12, 28, 1)),
    gives_away=lambda r: bool(r.hidden),
    plain=lambda given: (Paragraph(text, f"{heading}:") for heading, text in _facts(given)),
    company=(MAP,),
    offers=(("edit", "edit"), ("colour", "colour")),
    scrolls=True,
)
