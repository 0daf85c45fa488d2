"""Change what pumps and valves do."""

import math
from dataclasses import replace

import numpy as np

from tutor.errors import listing
from tutor.formats import values
from tutor.formats.actions import setting_size
from tutor.formats.fields import Fields
from tutor.lab.edits.command import Command, became, new_measures, shown, without_old_values
from tutor.lab.edits.naming import refusal
from tutor.network.model import Curve, Indices, Links, Network, ValveKind
from tutor.units import Unit

PUMP_KEYS = ("speed", "power", "curve", "flow", "head")
VALVE_KEYS = ("setting", "diameter", "minor_loss", "type", "curve")


def with_values(
    network: Network, rows: Indices, fields: Fields, command: Command
) -> tuple[Network, list[str]]:
    """Return the network with some pumps, or some valves, changed, and a phrase for each change."""
    links, said = network.links, []
    for link in rows.tolist():
        links, phrases = (_pump if link in links.pumps else _valve)(links, link, fields, command)
        said += phrases if len(rows) == 1 else without_old_values(phrases)
    return replace(network, links=links), list(dict.fromkeys(said))


def _one(fields: Fields, key: str, old: float, unit: Unit | None = None) -> tuple[float, str]:
    [value], phrase = new_measures(fields, key, np.array([old]), unit)
    return float(value), phrase


def _curve(fields: Fields, x: Unit | None, y: Unit | None) -> tuple[Curve, str]:
    """Return the points of `curve 0 70, 90 55`, with or without brackets, and a phrase for them."""

    def parse(text: str) -> Curve:
        return tuple((read(one, x), read(other, y)) for one, other in values.points(text))

    def read(number: str, unit: Unit | None) -> float:
        return values.quantity(number, unit) if unit else values.number(number)

    curve: Curve = fields.get("curve", parse, ((math.nan, math.nan),))
    return curve, _in_words(curve, x, y)


def _in_words(curve: Curve, x: Unit | None, y: Unit | None) -> str:
    def measure(value: float, unit: Unit | None) -> str:
        return shown(value, unit.size, unit.name) if unit else shown(value, unit="%")

    return f"a curve through {listing([f'{measure(h, y)} at {measure(q, x)}' for q, h in curve], most=4)}"


def _pump(links: Links, link: int, fields: Fields, command: Command) -> tuple[Links, list[str]]:
    pump, units, phrases = links.pumps[link], command.units, []
    ways = ["power" in fields, "curve" in fields, "flow" in fields or "head" in fields]
    if sum(ways) > 1:
        raise refusal("a pump has a curve, a design point or a power", "Give only one of them.")
    if "power" in fields:
        power, phrase = _one(fields, "power", pump.power or math.nan, units.power)
        phrases.append(f"in place of its curve, a constant {phrase}" if pump.curve else phrase)
        pump = replace(pump, curve=(), power=power)
    elif "curve" in fields:
        curve, phrase = _curve(fields, units.flow, units.head)
        pump = replace(pump, curve=curve, power=0.0)
        phrases.append(phrase)
    elif any(ways):
        if len(pump.curve) != 1:
            fields.require("flow", "head")
        flow, head = pump.curve[0] if len(pump.curve) == 1 else (math.nan, math.nan)
        point = fields.quantity("flow", units.flow, flow), fields.quantity("head", units.head, head)
        pump = replace(pump, curve=(point,), power=0.0)
        phrases.append(_in_words(pump.curve, units.flow, units.head))
    if "speed" in fields:  # as in a file, speed 0 closes a pump and any other starts it
        speed, phrase = _one(fields, "speed", 0 if links.closed[link] else pump.speed)
        phrases.append(phrase)
        pump, links = replace(pump, speed=speed or pump.speed), links.with_row(link, closed=speed == 0)
    return links.changed(pumps={**links.pumps, link: pump}), phrases


def _valve(links: Links, link: int, fields: Fields, command: Command) -> tuple[Links, list[str]]:
    valve, units, phrases = links.valves[link], command.units, []
    kind = fields.choice("type", {kind.value: kind for kind in ValveKind}, valve.kind)
    fields.faults.check()
    if kind != valve.kind:  # the old setting and curve would mean something else
        if "status" not in fields or kind == ValveKind.GPV:
            fields.require("curve" if kind == ValveKind.GPV else "setting")
        valve = replace(valve, kind=kind, setting=0.0, curve=(), held_open=False)
    phrases += [f"a {kind}"] if "type" in fields else []
    if "setting" in fields:
        if kind == ValveKind.GPV:
            raise refusal(f"{kind} {links.ids[link]} follows a curve and has no setting", "Give it a curve.")
        setting = fields.get("setting", command.context.setting_parser(kind), math.nan)
        size = setting_size(kind, units, command.network.specific_gravity)
        names = {ValveKind.FCV: units.flow.name, ValveKind.TCV: "", ValveKind.PCV: "%"}
        old = valve.setting if kind == links.valves[link].kind else math.nan
        phrases.append(became("setting", old, setting, size, names.get(kind, units.pressure.name)))
        phrases += ["active again"] if valve.held_open or links.closed[link] else []
        valve, links = replace(valve, setting=setting, held_open=False), links.with_row(link, closed=False)
    if "curve" in fields:
        if kind not in (ValveKind.GPV, ValveKind.PCV):
            raise refusal(f"a {kind} has no curve", "Give it a setting.")
        curve, phrase = _curve(fields, *((units.flow, units.head) if kind == ValveKind.GPV else (None, None)))
        valve = replace(valve, curve=curve)
        phrases.append(phrase)
    for key, unit in (("diameter", units.diameter), ("minor_loss", None)):
        if key in fields:
            value, phrase = _one(fields, key, getattr(links, key)[link], unit)
            links = links.with_row(link, **{key: value})
            phrases.append(phrase)
    return links.changed(valves={**links.valves, link: valve}), phrases
