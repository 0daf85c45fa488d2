"""Change what holds for the whole network: its title, its units, its fluid and its kind of demand."""

import math
from dataclasses import replace

from tutor.formats import values
from tutor.formats.yaml_network import keys, options
from tutor.lab.edits.command import Command, became, sentence, shown
from tutor.lab.edits.naming import refusal
from tutor.network.model import Network, PressureDemand
from tutor.units import WATER_VISCOSITY, Units

FLUID_KEYS = ("viscosity", "specific_gravity", "emitter_exponent", "emitter_backflow")


def change_text(command: Command) -> tuple[Network, str]:
    if not command.rest:
        raise refusal(
            f"the {command.verb} is missing", f"Write it after '{command.verb}', in quotes if it has a ';'."
        )
    text, network = " ".join(" ".join(command.rest).split()), command.network
    changed = replace(network, title=text) if command.verb == "title" else replace(network, description=text)
    return changed, sentence(command.verb, [text.rstrip(".") or "none"])


def change_units(command: Command) -> tuple[Network, str]:
    """The network stays what it is. Only the units in which it is typed and saved change."""
    old = command.network.units
    if command.rest and command.rest[0].casefold() in ("us", "si", "metric"):
        command.rest.insert(0, "system")
    with command.pairs(keys.UNITS_KEYS[:-1], "the units") as fields:
        system = fields.get("system", options.parse_system, old.system)
        base = old if system == old.system else Units.of(system)
        flow = fields.get("flow", lambda text: values.unit(text, "flow"), base.flow)
        units = replace(
            base,
            flow=Units.of(system, flow.name, rounded=base.rounded).flow,
            pressure=fields.get(
                "pressure", lambda text: values.unit(text, "pressure", "length"), base.pressure
            ),
            resistance_flow=fields.get("resistance", values.resistance_flow, base.resistance_flow),
        )
    phrases = [
        f"flows in {units.flow.name}",
        f"heads in {units.head.name}",
        f"pressures in {units.pressure.name}",
    ]
    summary = "The network itself is unchanged."
    if units.resistance_flow:
        name = units.resistance_flow.name
        phrases.append(f"K for {name}")
        if "resistance" in fields:
            summary += (
                f" If its numbers K were meant for {name}, undo this and write 'resistances for {name}'."
            )
    return replace(command.network, units=units), f"{sentence('units', phrases)} {summary}"


def change_fluid(command: Command) -> tuple[Network, str]:
    """As in a file, pressures and emitters' coefficients keep the numbers that they were given."""
    old, phrases = command.network, []
    command.rest = command.words
    with command.pairs(FLUID_KEYS, "the network") as fields:
        new = replace(
            old,
            viscosity=options.read_viscosity(fields) if "viscosity" in fields else old.viscosity,
            specific_gravity=fields.get("specific_gravity", options.SPECIFIC_GRAVITY, old.specific_gravity),
            emitter_exponent=fields.get("emitter_exponent", options.EXPONENT, old.emitter_exponent),
            emitter_backflow=fields.flag("emitter_backflow", old.emitter_backflow),
        )
    for key, size, unit in zip(FLUID_KEYS, (WATER_VISCOSITY, 1.0, 1.0), ("× water's", "", ""), strict=False):
        phrases += [became(key, getattr(old, key), getattr(new, key), size, unit)] if key in fields else []
    if "emitter_backflow" in fields:
        phrases.append(f"emitters {'may' if new.emitter_backflow else 'may not'} draw water in")
    before, after = (old.units.pressure_size(each.specific_gravity) for each in (old, new))
    if (before, old.emitter_exponent) != (after, new.emitter_exponent):
        emitters = old.nodes.emitter * before**old.emitter_exponent / after**new.emitter_exponent
        new = _with_pressures_scaled(replace(new, nodes=old.nodes.changed(emitter=emitters)), after / before)
    return new, sentence("the network", phrases)


def _with_pressures_scaled(network: Network, scale: float) -> Network:
    valves = network.links.valves
    scales = {link: scale for link, valve in valves.items() if valve.kind.sets_pressure}
    valves = {
        link: replace(each, setting=each.setting * scales.get(link, 1)) for link, each in valves.items()
    }
    controls = tuple(
        replace(
            each,
            pressure=each.pressure * scale,
            setting=each.setting and each.setting * scales.get(each.link, 1),
        )
        for each in network.controls
    )
    if demand := network.pressure_demand:
        demand = replace(demand, minimum=demand.minimum * scale, required=demand.required * scale)
    return replace(
        network, links=network.links.changed(valves=valves), controls=controls, pressure_demand=demand
    )


def change_pressure_demand(command: Command) -> tuple[Network, str]:
    network, unit = command.network, command.units.pressure
    if command.take(("off", "none", "false", "no")):
        command.finish()
        return replace(network, pressure_demand=None), "Demands are fixed, whatever the pressure."
    with command.pairs(keys.PRESSURE_DEMAND_KEYS, "pressure_demand") as fields:
        demand = options.read_limits(
            fields, command.context, network.pressure_demand or PressureDemand(0, math.nan)
        )
    size = command.units.pressure_size(network.specific_gravity)
    return replace(network, pressure_demand=demand), (
        f"Demands are met in full at {shown(demand.required, size, unit.name)} and not at all at "
        f"{shown(demand.minimum, size, unit.name)}, with the exponent {shown(demand.exponent)} between."
    )
