"""A network as a table of pipes and one of nodes, with the units in their headings."""

from dataclasses import replace
from typing import NamedTuple

from tutor.errors import listing
from tutor.formats.writing import decimal
from tutor.formats.yaml_network import keys
from tutor.formats.yaml_network.elements import Context
from tutor.formats.yaml_network.writer import Pairs, link_pairs, node_pairs, refuse_bad_layout
from tutor.network.datum import datum_of
from tutor.network.model import Law, LinkKind, Network, Settings, ValveKind
from tutor.units import WATER_VISCOSITY, Units

SheetRows = list[list[str | int | float]]

_LINK_ORDER = ("id", "type", *keys.LINK_KEYS["pipe"][1:], "curve", "power", "speed", "setting")
_NODE_ORDER = (
    "id", "type", "demand", "elevation", "head", "level", "min_level", "max_level", "overflow", "emitter",
    "x", "y",
)  # fmt: skip


class WrittenTables(NamedTuple):
    pipes: SheetRows
    nodes: SheetRows
    remarks: tuple[str, ...]  # what the tables cannot hold


def write_tables(network: Network) -> WrittenTables:
    refuse_bad_layout(network)
    remarks, old = _left_out(network), network.units
    units = replace(Units.of(old.flow.system), flow=old.flow, resistance_flow=old.resistance_flow)
    network = replace(network, units=units, specific_gravity=1.0)
    context, nodes, links = (
        Context(units, emitter_exponent=network.emitter_exponent),
        network.nodes,
        network.links,
    )

    node_rows = [pairs | {"type": kind.name.lower()} for kind, pairs in node_pairs(network, context)]
    if (datum := datum_of(nodes)) is not None:
        node_rows[datum] |= {"type": "datum", "head": decimal(nodes.head[datum], units.head.size)}
    link_rows = [{"type": kind.name.lower()} | pairs for kind, pairs in link_pairs(network, context)]
    laws = {Law(law) for law in links.law[links.kind == LinkKind.PIPE].tolist()}
    for link, pairs in enumerate(link_rows):
        if "roughness" in pairs:
            pairs["law"] = keys.LAW_NAMES[Law(links.law[link])]
        _spell_out_units(network, link, pairs)
        if not (links.pumps or links.valves):
            del pairs["type"]

    headings = {
        **dict.fromkeys(("length", "elevation", "head", "level", "min_level", "max_level"), units.head.name),
        **dict.fromkeys(("demand", "q0"), units.flow.name),
        "diameter": units.diameter.name,
        "power": units.power.name,
        "resistance": f"for {(units.resistance_flow or units.flow).name}",
    }
    if laws - {Law.POWER, Law.FIXED_FRICTION} == {Law.DARCY_WEISBACH}:
        headings["roughness"] = units.roughness.name
    return WrittenTables(
        _rows(link_rows, _LINK_ORDER, headings), _rows(node_rows, _NODE_ORDER, headings), remarks
    )


def _spell_out_units(network: Network, link: int, pairs: Pairs) -> None:
    """Give a unit to each value whose column holds several kinds of quantity."""
    units, pump, valve = network.units, network.links.pumps.get(link), network.links.valves.get(link)
    curve = pump.curve if pump else valve.curve if valve and valve.kind == ValveKind.GPV else ()
    if curve:
        pairs["curve"] = ", ".join(
            f"{decimal(q, units.flow.size)} {units.flow.name} {decimal(h, units.head.size)} {units.head.name}"
            for q, h in curve
        )
    if valve and (valve.kind.sets_pressure or valve.kind == ValveKind.FCV):
        pairs["setting"] += f" {(units.flow if valve.kind == ValveKind.FCV else units.pressure).name}"


def _rows(elements: list[Pairs], order: tuple[str, ...], units: dict[str, str]) -> SheetRows:
    used = [key for key in order if any(pairs.get(key) for pairs in elements)]

    def cell(key: str, text: str) -> str | int | float:
        try:
            number = text if key in ("id", "from", "to") else float(text)
        except ValueError:
            return text
        return (
            int(number)
            if isinstance(number, float) and number.is_integer() and abs(number) < 1e15
            else number
        )

    heading: list[str | int | float] = [f"{key} ({units[key]})" if key in units else key for key in used]
    return [heading, *([cell(key, pairs.get(key, "")) for key in used] for pairs in elements)]


def _left_out(network: Network) -> tuple[str, ...]:
    has_emitters = network.nodes.emitter.any()
    changing = {
        "the controls": network.controls,
        "pressure-driven demand": network.pressure_demand,
        "the viscosity": network.viscosity != WATER_VISCOSITY
        and (network.links.law == Law.DARCY_WEISBACH).any(),
        "the emitters' exponent": has_emitters and network.emitter_exponent != 0.5,
        "the ban on emitters' backflow": has_emitters and not network.emitter_backflow,
    }
    q0 = network.settings.q0
    harmless = {
        "the title": network.title or network.description,
        "the specific gravity": network.specific_gravity != 1,
        "the iteration's settings": network.settings != Settings(q0=q0 if isinstance(q0, tuple) else None),
    }
    return tuple(
        f"Tables have no place for {listing(names)}, {effect}."
        for parts, effect in (
            (changing, "so the answer will differ"),
            (harmless, "but no flow or head changes"),
        )
        if (names := [name for name, present in parts.items() if present])
    )
