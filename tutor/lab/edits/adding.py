"""Add a node or a link."""

import math
import re
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from tutor.errors import InputError, listing
from tutor.formats import values
from tutor.formats.faults import quoted
from tutor.formats.fields import Fields
from tutor.formats.yaml_network.keys import FRICTION_KEYS
from tutor.lab.edits import controls, machines, pipes
from tutor.lab.edits import links as link_edits
from tutor.lab.edits import nodes as node_edits
from tutor.lab.edits.command import Command, sentence, shown, standard_key, without_old_values
from tutor.lab.edits.naming import find_row, refusal
from tutor.network.model import Law, LinkKind, Links, Network, NodeKind, Nodes, Pump, Valve, ValveKind

Rows = TypeVar("Rows", Nodes, Links)

_COPIED = ("length", "diameter", "law", "roughness", "exponent")  # from a neighbour, for a new pipe
_WITHOUT_NEIGHBOUR = {"length": 300.0, "diameter": 0.3, "law": Law.HAZEN_WILLIAMS, "roughness": 100.0}
_VALVE_TYPES = tuple(kind.lower() for kind in ValveKind)


def add(command: Command) -> tuple[Network, str]:
    command.take(("a", "an", "new"))
    kind = command.take((*link_edits.KINDS, *node_edits.KINDS, *_VALVE_TYPES, "control"))
    if not kind:
        cause = "a pipe, a pump, a valve, a node, a reservoir, a tank or a control can be added"
        raise refusal(cause, "Write 'add pipe 10 from 4 to 5' or 'add node 8 demand 50 from 7'.")
    if kind == "control":
        return controls.add_control(command)
    if kind in node_edits.KINDS:
        return _add_node(command, "junction" if kind == "node" else kind)
    if kind in _VALVE_TYPES:
        command.rest += ["type", kind]
    return _add_link(command, "pipe" if kind == "link" else "valve" if kind in _VALVE_TYPES else kind)


def _add_link(command: Command, kind: str) -> tuple[Network, str]:
    network, keys = command.network, link_edits.KEYS_OF[kind]
    if not {"from", "to"} <= {standard_key(word.partition("=")[0]) for word in command.rest}:
        raise refusal(f"a new {kind} needs both its ends", f"Write it like 'add {kind} from 4 to 5'.")
    name = new_id(network.links, _take_id(command, keys), kind)
    with command.pairs(keys, f"{kind} {name}", needed=False) as fields:
        fields.require("from", "to")
        fields.faults.check()
        start, end = (_end(network.nodes, fields.text(key)) for key in ("from", "to"))
        if kind == "pipe":
            return _add_pipe(network, name, (start, end), fields, command)
        return _add_machine(network, kind, name, (start, end), fields, command)


def _end(nodes: Nodes, name: str) -> int:
    try:
        return find_row(nodes, name)
    except InputError as error:
        [fault] = error.faults
        raise refusal(fault.cause, f"{fault.fix} To make it, start with 'add node {name};'.") from None


def _add_machine(
    network: Network, kind: str, name: str, ends: tuple[int, int], fields: Fields, command: Command
) -> tuple[Network, str]:
    links, link, chosen = network.links, len(network.links), []
    if kind == "pump":
        fields.require_one("curve", "power", "head", fix="Give its design point, as in 'flow 30 head 70'.")
        network = _with_link(network, name, ends, kind=LinkKind.PUMP)
        links = network.links.changed(pumps={**links.pumps, link: Pump()})
    else:
        fields.require_one("type", fix=f"Add one of {listing(list(ValveKind))}, as in 'type PRV setting 30'.")
        fields.require_one("setting", "curve", "status", fix="Add one, as in 'setting 30'.")
        model, unit = _neighbour(links, ends), command.units.diameter
        if model is None or math.isnan(links.diameter[model]):
            diameter, source = _WITHOUT_NEIGHBOUR["diameter"], "by default"
        else:
            diameter, source = links.diameter[model], f"like {links.name(model)}"
        if "diameter" not in fields:
            chosen.append(f"diameter {shown(diameter, unit.size, unit.name)} {source}")
        network = _with_link(network, name, ends, kind=LinkKind.VALVE, diameter=diameter)
        links = network.links.changed(valves={**links.valves, link: Valve(ValveKind.TCV)})
    fields.faults.check()
    network, rows = replace(network, links=links), np.array([link])
    network, phrases = machines.with_values(network, rows, fields, command)
    network, others = link_edits.with_status_and_start(network, rows, fields, command)
    phrases = without_old_values(phrases)
    start, end = (network.nodes.ids[node] for node in ends)
    return network, sentence(f"added {kind} {name} from {start} to {end}", [*phrases, *chosen, *others])


def _with_link(network: Network, name: str, ends: tuple[int, int], **columns: Any) -> Network:
    q0 = network.settings.q0
    return replace(
        network,
        nodes=_placed(_placed(network, *ends), ends[1], ends[0]).nodes,
        links=_appended(network.links, name, start=ends[0], end=ends[1], **columns),
        settings=replace(network.settings, q0=(*q0, math.nan) if isinstance(q0, tuple) else q0),
    )


def _add_node(command: Command, kind: str) -> tuple[Network, str]:
    network, of_its_pipe = command.network, ("pipe", *pipes.KEYS, "q0", "check_valve")
    keys = (*node_edits.KEYS_OF[kind], "from", "to", *of_its_pipe)
    name, node = new_id(network.nodes, _take_id(command, keys), kind), len(network.nodes)
    with command.pairs(keys, f"{kind} {name}", needed=False) as fields:
        if kind == "reservoir":
            fields.require_one("head", "level")
        elif kind == "tank":
            fields.require("elevation")
            fields.require_one("level", "head")
        if fields.entries.keys() & set(of_its_pipe):
            fields.require_one("from", "to")
        if "from" in fields and "to" in fields:
            fields.fault(
                "to", "a new node comes with one pipe", "Add the other with '; add pipe from … to …'."
            )
        fields.faults.check()
        other = next(
            (find_row(network.nodes, fields.text(key)) for key in ("from", "to") if key in fields), None
        )

        nodes = _appended(network.nodes, name, kind=NodeKind[kind.upper()])
        nodes, phrases = node_edits.with_values(nodes, np.array([node]), fields, command)
        phrases = [phrase.removesuffix(" (was 0)") for phrase in phrases]
        phrases += ["no demand"] if kind == "junction" and "demand" not in fields else []
        if other is not None and kind == "junction" and "elevation" not in fields:
            elevation, unit = network.nodes.elevation[other], command.units.head
            nodes = nodes.with_row(node, elevation=elevation)
            like = f"elevation {shown(elevation, unit.size, unit.name)} like {nodes.name(other)}"
            phrases += [] if math.isnan(elevation) else [like]
        network, summary = replace(network, nodes=nodes), sentence(f"added {kind} {name}", phrases)
        if other is None:
            return network, summary
        pipe = new_id(network.links, fields.text("pipe") if "pipe" in fields else None)
        ends = (other, node) if "from" in fields else (node, other)
        network, about_pipe = _add_pipe(network, pipe, ends, fields, command)
    return network, f"{summary} {about_pipe}"


def _take_id(command: Command, keys: tuple[str, ...]) -> str | None:
    """The id may be left out. A short key, such as C, is taken for an id."""
    rest = command.rest
    if (
        rest
        and rest[0] in ("X", "Y", "x", "y")
        and (len(rest) == 1 or standard_key(rest[1].partition("=")[0]) in keys)
    ):
        return rest.pop(0)  # no coordinate follows
    if not rest or values.keyword(rest[0].partition("=")[0]) in keys:
        return None
    return None if "=" in rest[0] and standard_key(rest[0].partition("=")[0]) in keys else rest.pop(0)


def new_id(table: Nodes | Links, asked: str | None, kind: str = "") -> str:
    """Return the id asked for or, failing one, the one that follows the last junction's or pipe's."""
    if asked is None:
        alike = np.flatnonzero(table.kind == 0)  # junctions, or pipes
        last = table.ids[alike[-1] if len(alike) else -1] if len(table) else ""
        if kind in ("pump", "valve"):
            last = f"{kind[0].upper()}0"
        numbered = re.fullmatch(r"(\D{0,20})([0-9]{1,9})", last)
        prefix, number = (numbered[1], int(numbered[2])) if numbered else ("", 0)
        while f"{prefix}{(number := number + 1)}" in table.index:
            pass
        return f"{prefix}{number}"
    if not asked.strip():
        raise refusal("the new id is empty", "Give a name or a number.")
    if (name := values.identifier(asked)) in table.index:
        fix = f"Choose another, such as {new_id(table, None)}."
        raise refusal(f"{table.name(table.index[name])} already has the id {quoted(name)}", fix)
    return name


def _appended(table: Rows, name: str, **row: Any) -> Rows:
    columns = {
        key: np.append(getattr(table, key), row.get(key, value)) for key, value in table.DEFAULTS.items()
    }
    return table.changed(ids=(*table.ids, name), **columns)


def _add_pipe(
    network: Network, name: str, ends: tuple[int, int], fields: Fields, command: Command
) -> tuple[Network, str]:
    links, nodes, units = network.links, network.nodes, command.units
    model = _neighbour(links, ends)
    sizes = _WITHOUT_NEIGHBOUR if model is None else {key: getattr(links, key)[model] for key in _COPIED}
    rows = np.array([len(links)])
    network, _ = pipes.with_values(_with_link(network, name, ends, **sizes), rows, fields, command)
    network, others = link_edits.with_status_and_start(network, rows, fields, command)

    new = {key: getattr(network.links, key)[-1] for key in (*_COPIED, "minor_loss")}
    noun, size, unit = pipes.measure(Law(new["law"]), new["exponent"], command)
    given = {*fields.entries, *(["roughness"] if fields.entries.keys() & FRICTION_KEYS else [])}
    phrases = {
        "length": f"length {shown(new['length'], units.head.size, units.head.name)}",
        "diameter": f"diameter {shown(new['diameter'], units.diameter.size, units.diameter.name)}",
        "roughness": f"{noun} {shown(new['roughness'], size, unit)}",
        "exponent": f"exponent {shown(new['exponent'])}",
    }
    phrases = {key: phrase for key, phrase in phrases.items() if not math.isnan(new[key])}
    chosen = [noun if key == "roughness" else key for key in phrases if key not in given]
    source = "by default" if model is None else f"like {links.name(model)}"
    minor = [f"minor loss {shown(new['minor_loss'])}"] if new["minor_loss"] else []
    said = [*phrases.values(), *minor]
    said[-1] += (
        "" if not chosen else f" ({'all' if len(chosen) == len(phrases) else listing(chosen)} {source})"
    )
    subject = f"added pipe {name} from {nodes.ids[ends[0]]} to {nodes.ids[ends[1]]}"
    return network, sentence(subject, [*said, *others])


def _neighbour(links: Links, ends: tuple[int, int]) -> int | None:
    """Return the pipe of middle diameter among those that meet either end or, failing any, among all."""
    is_pipe = links.kind == LinkKind.PIPE
    near = is_pipe & (np.isin(links.start, ends) | np.isin(links.end, ends))
    rows = np.flatnonzero(near if near.any() else is_pipe)
    return int(rows[np.argsort(links.diameter[rows], kind="stable")[len(rows) // 2]]) if len(rows) else None


def _placed(network: Network, node: int, beside: int) -> Network:
    """Put a node that has no place on the map one usual link away from another, where there is most room."""
    nodes, links = network.nodes, network.links
    places = nodes.x + 1j * nodes.y
    if not np.isnan(places[node]) or np.isnan(places[beside]):
        return network
    spans = np.abs(places[links.start] - places[links.end])
    spans = np.sort(spans[spans > 0])
    step = spans[len(spans) // 2] if len(spans) else 1.0
    around = places[beside] + step * np.array([1, -1j, 1j, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j])
    taken = np.concatenate([places, (places[links.start] + places[links.end]) / 2])
    room = np.minimum(np.abs(around[:, None] - taken[~np.isnan(taken)]).min(axis=1), step)
    best = around[np.argmax(np.round(room / step, 6))]
    return replace(network, nodes=nodes.with_row(node, x=best.real, y=best.imag))
