"""Say where EPANET is known to give another answer for a file, or none, and why."""

from collections.abc import Iterator

import numpy as np

from tutor.errors import listing
from tutor.formats.faults import Faults
from tutor.formats.inp.table import InpTable
from tutor.network.model import Indices, LinkKind, Network, ValveKind
from tutor.network.topology import components
from tutor.text import figure


def note_differences(network: Network, faults: Faults, node_lines: Indices, link_lines: Indices) -> None:
    """The network must be free of faults."""
    links = network.links
    running = [link for link, pump in links.pumps.items() if not (pump.curve or links.closed[link])]
    for pump in running if network.units.system == "si" else ():
        sentence = (
            f"{links.name(pump)} has a constant power in kW, which is taken as written, as in EPANET 2.2. "
            "EPANET 2.3.5 converts it twice, and gives 34 % more power."
        )
        faults.note("kW", sentence, int(link_lines[pump]))
    for pump, valve in _pumps_before_prvs(network, running):
        sentence = (
            f"{links.name(pump)} has a constant power, and feeds only {links.name(valve)}. EPANET 2.3.5 may "
            "give another answer: if the valve shuts in an early trial, it stalls the pump for good."
        )
        faults.note("stall", sentence, int(link_lines[pump]))
    for sentence in _otherwise_in_2_2(network):
        faults.note(sentence, sentence)
    if (early := link_lines < np.maximum(node_lines[links.start], node_lines[links.end])).any():
        link = int(early.argmax())
        sentence = f"{links.name(link)} comes before its nodes. That is read here, but EPANET refuses it."
        faults.note("order", sentence, int(link_lines[link]))
    if len(network.nodes) and not network.nodes.fixed.any():
        faults.note("datum", "EPANET refuses a network that has no reservoir or tank.")


def _otherwise_in_2_2(network: Network) -> Iterator[str]:
    """EPANET 2.3 changed what two options mean with SI flows, and most classrooms have 2.2."""
    if network.units.system != "si":
        return
    has_emitters, gravity = network.nodes.emitter.any(), network.specific_gravity
    has_settings = any(valve.kind.sets_pressure for valve in network.links.valves.values())
    uses_pressure = has_emitters or has_settings or network.controls or network.pressure_demand
    if network.units.pressure.name == "kPa" and has_emitters:
        yield "An emitter's coefficient is its flow at 1 m, as in EPANET 2.3. EPANET 2.2 takes it at 1 kPa."
    if network.units.pressure.name == "m" and gravity != 1 and uses_pressure:
        yield (
            "Pressures are in metres of the fluid, as in EPANET 2.3. EPANET 2.2 takes metres of water, "
            f"and at a specific gravity of {figure(gravity)} gives another answer."
        )


def _pumps_before_prvs(network: Network, pumps: list[int]) -> list[tuple[int, int]]:
    """Return each pump whose water has no way out but through a PRV, with that valve."""
    nodes, links = network.nodes, network.links
    prvs = [link for link, valve in links.valves.items() if valve.kind == ValveKind.PRV]
    prvs = [link for link in prvs if not (links.closed[link] or links.valves[link].held_open)]
    if not (pumps and prvs):
        return []
    plain = ~links.closed & (links.kind != LinkKind.PUMP)
    plain[prvs] = False
    zone = components(len(nodes), links.start[plain], links.end[plain])
    drained = set(zone[nodes.fixed | (nodes.demand > 0) | (nodes.emitter > 0)].tolist())
    valve_of = {int(zone[links.start[valve]]): valve for valve in prvs}
    outlets = {pump: int(zone[links.end[pump]]) for pump in pumps}
    return [(pump, valve_of[at]) for pump, at in outlets.items() if at in valve_of and at not in drained]


def leaks(table: InpTable) -> list[str]:
    leaking = (table.numbers(1, "area", 0.0) > 0) | (table.numbers(2, "expansion", 0.0) > 0)
    if not leaking.any():
        return []
    pipes = listing(table.words(0, np.flatnonzero(leaking)), most=4)
    return [
        f"[LEAKAGE] is not modelled, so the answer will differ from EPANET's. Left out: leaks in {pipes}."
    ]
