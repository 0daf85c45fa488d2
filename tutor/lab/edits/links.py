"""Change, open or close one pipe, pump or valve."""

import math
from dataclasses import replace

import numpy as np

from tutor.formats.actions import setting_size
from tutor.formats.fields import Fields
from tutor.lab.edits import pipes
from tutor.lab.edits.command import Command, became, kind_of, refusal, sentence
from tutor.network.model import Links, Network, ValveKind

KINDS = ("pipe", "pump", "valve", "link")
_KEYS = {"pipe": pipes.KEYS, "pump": ("speed", "power"), "valve": ("setting", "diameter", "minor_loss")}
_CLOSED = {"open": False, "close": True, "closed": True, "shut": True}


def change_link(command: Command) -> tuple[Network, str]:
    network = command.network
    link = command.take_row(network.links, command.verb)
    kind, name = kind_of(network.links, link), network.links.name(link)
    if command.rest and command.rest[-1].casefold() in _CLOSED:  # pipe 4 closed, pipe 4 status open
        command.take(("status",))
        if status := command.take(_CLOSED):
            command.finish()
            return _switched(network, link, _CLOSED[status])
    with command.pairs(_KEYS[kind], name) as fields:
        if kind == "pipe":
            network, phrases = pipes.with_values(network, np.array([link]), fields, command)
        else:
            links, phrases = (_pump if kind == "pump" else _valve)(network.links, link, fields, command)
            network = replace(network, links=links)
    return network, sentence(name, phrases)


def _pump(links: Links, link: int, fields: Fields, command: Command) -> tuple[Links, list[str]]:
    pump, unit, phrases = links.pumps[link], command.units.power, []
    if "power" in fields:
        power = fields.quantity("power", unit)
        noun = "in place of its curve, a constant power" if pump.curve else "power"
        phrases.append(became(noun, pump.power or math.nan, power, unit.size, unit.name))
        pump = replace(pump, curve=(), power=power)
    if "speed" in fields:  # as in a file, speed 0 closes a pump and any other starts it
        speed = fields.number("speed")
        phrases.append(became("speed", 0 if links.closed[link] else pump.speed, speed))
        pump, links = replace(pump, speed=speed or pump.speed), links.with_row(link, closed=speed == 0)
    return links.changed(pumps={**links.pumps, link: pump}), phrases


def _valve(links: Links, link: int, fields: Fields, command: Command) -> tuple[Links, list[str]]:
    valve, units, phrases = links.valves[link], command.units, []
    if "setting" in fields:
        if valve.kind == ValveKind.GPV:
            raise refusal(
                f"{links.name(link)} follows a curve and has no setting", "Change the curve in its file."
            )
        setting = fields.get("setting", command.context.setting_parser(valve.kind), math.nan)
        size = setting_size(valve.kind, units, command.network.specific_gravity)
        names = {ValveKind.FCV: units.flow.name, ValveKind.TCV: "", ValveKind.PCV: "%"}
        phrases.append(
            became("setting", valve.setting, setting, size, names.get(valve.kind, units.pressure.name))
        )
        phrases += ["active again"] if valve.held_open or links.closed[link] else []
        valves = {**links.valves, link: replace(valve, setting=setting, held_open=False)}
        links = links.changed(valves=valves).with_row(link, closed=False)
    if "diameter" in fields:
        diameter, unit = fields.quantity("diameter", units.diameter), units.diameter
        phrases.append(became("diameter", links.diameter[link], diameter, unit.size, unit.name))
        links = links.with_row(link, diameter=diameter)
    if "minor_loss" in fields:
        minor_loss = fields.number("minor_loss")
        phrases.append(became("minor_loss", links.minor_loss[link], minor_loss))
        links = links.with_row(link, minor_loss=minor_loss)
    return links, phrases


def open_or_close(command: Command) -> tuple[Network, str]:
    kind = command.take(KINDS) if len(command.rest) > 1 else ""
    if len(command.rest) > 1 and command.rest[0].casefold() in ("node", "junction", "reservoir", "tank"):
        raise refusal("only a link opens and closes, not a node", "Name a pipe that leads to it.")
    link = command.take_row(command.network.links, kind)
    command.finish()
    return _switched(command.network, link, _CLOSED[command.verb])


def _switched(network: Network, link: int, closed: bool) -> tuple[Network, str]:
    """Opening undoes closing. Opening a valve that is not closed holds it wide open."""
    links, name = network.links, network.links.name(link)
    if links.closed[link] != closed:
        return replace(network, links=links.with_row(link, closed=closed)), (
            f"{'Closed' if closed else 'Opened'} {name}."
        )
    valve = links.valves.get(link)
    if closed or valve is None or valve.held_open or valve.kind == ValveKind.GPV:
        return network, sentence(name, [f"already {'closed' if closed else 'open'}"])
    links = links.changed(valves={**links.valves, link: replace(valve, held_open=True)})
    return replace(network, links=links), sentence(name, ["held wide open until it is given a setting"])
