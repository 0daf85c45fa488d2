"""Change a junction, a reservoir or a tank."""

import math
from dataclasses import replace

from tutor.formats.fields import Fields
from tutor.lab.edits.command import Command, became, kind_of, refusal, sentence, standard_key
from tutor.network.model import Network, Nodes

KEYS_OF = {
    "junction": ("demand", "elevation", "emitter", "x", "y"),
    "reservoir": ("head", "level", "elevation", "x", "y"),
    "tank": ("level", "head", "elevation", "min_level", "max_level", "x", "y"),
}
KEYS = {key for keys in KEYS_OF.values() for key in keys}
_LEVELS = {"level": "head", "min_level": "min_head", "max_level": "max_head"}  # measured from a tank's floor


def change_node(command: Command) -> tuple[Network, str]:
    nodes = command.network.nodes
    node = command.take_row(nodes, command.verb)
    kind, name = kind_of(nodes, node), nodes.name(node)
    first = standard_key(command.rest[0].partition("=")[0]) if command.rest else ""
    if kind == "junction" and first in ("head", "level", "pressure"):
        fix = "Change its demand or elevation, or the head of a reservoir or tank."
        raise refusal(f"the {first} of {name} is what the solve finds", fix)
    if kind != "junction" and first == "demand":
        raise refusal(f"{name} has no demand: its flow is what the solve finds", "Change its head instead.")
    with command.pairs(KEYS_OF[kind], name) as fields:
        nodes, phrases = with_values(nodes, node, fields, command)
    return replace(command.network, nodes=nodes), sentence(name, phrases)


def with_values(nodes: Nodes, node: int, fields: Fields, command: Command) -> tuple[Nodes, list[str]]:
    """Return the nodes with one of them changed, and a phrase for each change."""
    context, units, is_tank = command.context, command.units, kind_of(nodes, node) == "tank"
    row = {column: getattr(nodes, column)[node] for column in nodes.DEFAULTS}
    phrases = []
    if "head" in fields and "level" in fields:
        fields.fault("level", f"{fields.subject} has both a head and a level", "Keep one of them.")
    for key in sorted(KEYS & fields.entries.keys(), key=lambda key: (key != "elevation", key)):
        column = _LEVELS.get(key, key)
        floor = row["elevation"] if is_tank and key in _LEVELS else 0.0
        if key in ("x", "y", "emitter"):
            size, unit = context.emitter_size if key == "emitter" else 1.0, ""
            value = fields.number(key) * size
        else:
            shown = units.flow if key == "demand" else units.head
            value, size, unit = fields.quantity(key, shown), shown.size, shown.name
        phrases.append(became(key, row[column] - floor, value, size, unit))
        if is_tank and key == "elevation":  # the water rises with the tank
            for head in _LEVELS.values():
                row[head] = value + (row[head] - row["elevation"])
        row[column] = floor + value
    if is_tank and any(row[head] < row["elevation"] for head in _LEVELS.values()):
        fields.fault("level", f"{fields.subject} would have a level below its floor", "Give a higher one.")
    if math.isnan(row["x"]) != math.isnan(row["y"]):
        fields.require("x", "y")
    return nodes.with_row(node, **row), phrases
