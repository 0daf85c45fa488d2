"""Read one node or link into a row of the model. Files and typed edits both come through here."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from tutor.formats import values
from tutor.formats.assemble import unknown
from tutor.formats.fields import Fields
from tutor.formats.yaml_network.keys import DEMAND_KEYS, FRICTION_KEYS, LAW_NAMES, LAWS, OTHER_LAW_NAMES
from tutor.formats.yamltree import Items
from tutor.network.model import Curve, Law, LinkKind, NodeKind, Pump, Valve, ValveKind
from tutor.network.validate import EXPONENTS
from tutor.units import Units

Row = dict[str, Any]  # by column of the model, and "id"; links add "q0", and "pump" or "valve"
Parse = Callable[[str], float]

_CLOSED = {"open": False, "closed": True}


@dataclass(frozen=True)
class Context:
    """What the rest of a file says about how its elements are read."""

    units: Units
    law: Law = Law.HAZEN_WILLIAMS
    specific_gravity: float = 1.0
    emitter_exponent: float = 0.5
    demand_multiplier: float = 1.0
    factors: Mapping[str, float] = field(default_factory=dict)  # of each pattern, in the chosen period

    @property
    def emitter_size(self) -> float:
        pressure = self.units.pressure_size(self.specific_gravity)
        return float(self.units.flow.size / pressure**self.emitter_exponent)

    def resistance(self, text: str, exponent: float) -> float:
        value, flow = values.resistance(text)
        in_range = EXPONENTS[0] <= exponent <= EXPONENTS[1]
        return value * (self.units.written_resistance_size(exponent, flow) if in_range else 1.0)

    def flow(self, text: str) -> float:
        return values.quantity(text, self.units.flow)

    def head(self, text: str) -> float:
        return values.quantity(text, self.units.head)

    def pressure(self, text: str) -> float:
        return values.pressure_head(text, self.units.pressure, self.specific_gravity)

    def setting_parser(self, kind: ValveKind) -> Parse:
        if kind.sets_pressure:
            return self.pressure
        if kind == ValveKind.PCV:
            return lambda text: values.number(text.removesuffix("%"))
        return self.flow if kind == ValveKind.FCV else values.number


def parse_law(text: str) -> Law:
    return values.choice(text, LAWS, OTHER_LAW_NAMES)


def read_node(kind: str, fields: Fields, context: Context) -> Row:
    fields.require("id")
    if ("x" in fields) != ("y" in fields):
        fields.require("x", "y")
    row: Row = {
        "id": fields.identifier("id"),
        "kind": NodeKind[kind.upper()],
        "elevation": fields.get("elevation", context.head, math.nan),
        "x": fields.number("x"),
        "y": fields.number("y"),
    }
    if kind == "junction":
        row["demand"] = _demand(fields, context) * context.demand_multiplier
        row["emitter"] = fields.number("emitter", 0.0) * context.emitter_size
    elif kind == "reservoir":
        fields.require("head")
        row["head"] = fields.get("head", context.head, math.nan) * _factor(fields, context)
    else:
        fields.require("elevation", "level")
        for column, key in (("head", "level"), ("min_head", "min_level"), ("max_head", "max_level")):
            level = fields.get(key, context.head, math.nan)
            row[column] = row["elevation"] + level
            if level < 0:
                fields.fault(key, f"{fields.subject} has a negative {key}", "Measure it up from the floor.")
        row["overflow"] = fields.flag("overflow")
    return row


def _factor(fields: Fields, context: Context) -> float:
    name = fields.identifier("pattern")
    if name and name not in context.factors:
        subject = f"{fields.subject} follows"
        fields.fault("pattern", *unknown(subject, name, "pattern", context.factors, fields.faults))
    return context.factors.get(name, 1.0)


def _demand(fields: Fields, context: Context) -> float:
    total = fields.get("demand", context.flow, 0.0) * _factor(fields, context)
    if "pattern" in fields and "demand" not in fields and "demands" in fields:
        sentence = f"the pattern of {fields.subject} is left out: each of its 'demands' needs its own."
        fields.faults.note("pattern", sentence, fields.entries["pattern"].line)
    for item in fields.items("demands"):
        part = Fields(item, DEMAND_KEYS, fields.faults, f"a demand of {fields.subject}")
        part.require("demand")
        total += _demand(part, context)
    return total


def read_link(kind: str, fields: Fields, context: Context, nodes: Mapping[str, int]) -> Row:
    fields.require("id", "from", "to")
    row = {
        "id": fields.identifier("id"),
        "kind": LinkKind[kind.upper()],
        "start": read_reference(fields, "from", "starts at", "node", nodes),
        "end": read_reference(fields, "to", "ends at", "node", nodes),
        "diameter": fields.quantity("diameter", context.units.diameter),
        "minor_loss": fields.number("minor_loss", 0.0),
        "q0": fields.get("q0", context.flow, math.nan),
    }
    return row | {"pipe": _pipe, "pump": _pump, "valve": _valve}[kind](fields, context)


def read_reference(fields: Fields, key: str, verb: str, noun: str, known: Mapping[str, int]) -> int:
    """Return the row that an id names, or −1."""
    name = fields.identifier(key)
    if name and name not in known:
        fields.fault(key, *unknown(f"{fields.subject} {verb}", name, noun, known, fields.faults))
    return known.get(name, -1) if name else -1


def _pipe(fields: Fields, context: Context) -> Row:
    law = implied_law(fields, context.law)
    row = {
        "law": law,
        "length": fields.get("length", context.head, math.nan),
        "closed": fields.choice("status", _CLOSED, False),
        "check_valve": fields.flag("check_valve"),
    }
    if law == Law.POWER:
        fields.require("resistance", *(["diameter"] if "minor_loss" in fields else []))
        exponent = row["exponent"] = fields.number("exponent", 2.0)
        resistance = fields.get("resistance", partial(context.resistance, exponent=exponent), math.nan)
        return row | {"roughness": resistance}
    fields.require("length", "diameter")
    if "exponent" in fields:
        cause = f"{fields.subject} has an exponent, but follows the {LAW_NAMES[law]} law"
        fields.fault("exponent", cause, "An exponent goes with 'resistance', in the power law.")
    if law == Law.FIXED_FRICTION:
        return row | {"roughness": fields.number("friction_factor")}
    fields.require("roughness")
    if law == Law.DARCY_WEISBACH:
        return row | {"roughness": fields.quantity("roughness", context.units.roughness)}
    return row | {"roughness": fields.number("roughness")}


def implied_law(fields: Fields, default: Law) -> Law:
    """A friction factor or a resistance implies its law, whatever the rest of the file follows."""
    law = fields.get("law", parse_law, default)
    given = [key for key in FRICTION_KEYS if key in fields]
    if len(given) > 1:
        fields.fault(given[1], f"{fields.subject} has both {given[0]} and {given[1]}", "Keep one of them.")
    for key, implied in (("resistance", Law.POWER), ("friction_factor", Law.FIXED_FRICTION)):
        if key in given:
            if "law" in fields and LAW_NAMES[law] != LAW_NAMES[implied]:
                cause = f"{fields.subject} follows the {LAW_NAMES[law]} law, which has no {key}"
                fields.fault(key, cause, f"Change the law to {LAW_NAMES[implied]}.")
            return implied
    return law


def _pump(fields: Fields, context: Context) -> Row:
    fields.require_one("curve", "power")
    if "curve" in fields and "power" in fields:
        fields.fault("power", f"{fields.subject} has both a curve and a power", "Keep one of them.")
    curve = read_curve(fields, context.flow, context.head, "[flow, head]")
    power = 0.0 if curve else fields.quantity("power", context.units.power)
    speed = fields.number("speed", 1.0) * _factor(fields, context)
    closed = fields.choice("status", _CLOSED, False) or speed == 0
    return {"closed": closed, "pump": Pump(curve, power, speed or 1.0)}


def _valve(fields: Fields, context: Context) -> Row:
    fields.require("type", "diameter")
    kind = fields.get("type", partial(values.choice, choices={kind.value: kind for kind in ValveKind}), None)
    status = fields.choice("status", {word: word for word in ("active", "open", "closed")}, "active")
    if kind is None:
        return {"valve": Valve(ValveKind.TCV)}
    if kind == ValveKind.GPV:
        fields.require("curve")
        valve = Valve(kind, curve=read_curve(fields, context.flow, context.head, "[flow, head loss]"))
    else:
        if status == "active":
            fields.require("setting")
        setting = fields.get("setting", context.setting_parser(kind), 0.0)
        curve = read_curve(fields, values.number, values.number, "[% open, % of full capacity]")
        valve = Valve(kind, setting, curve, held_open=status == "open")
    useless = "setting" if kind == ValveKind.GPV else "" if kind == ValveKind.PCV else "curve"
    if useless in fields:
        fields.fault(useless, f"{fields.subject} is a {kind}, which has no {useless}", "Remove it.")
    return {"closed": status == "closed", "valve": valve}


def read_curve(fields: Fields, read_x: Parse, read_y: Parse, shape: str) -> Curve:
    node = fields.entries.get("curve")
    if node is None:
        return ()
    points = node.items if isinstance(node, Items) else []
    pairs = [point.items for point in points if isinstance(point, Items) and len(point.items) == 2]
    if not pairs or len(pairs) < len(points):
        fix = f"Write it as [{shape}, ...], with no comma inside a number."
        fields.fault("curve", f"the curve of {fields.subject} is not a list of pairs", fix)
        return ()
    return tuple(
        (fields.parsed(x, "curve", read_x, math.nan), fields.parsed(y, "curve", read_y, math.nan))
        for x, y in pairs
    )
