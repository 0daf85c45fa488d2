"""One lesson file for both systems of units: `<<300 mm|12 in>>` in any value, and networks that convert."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from tutor.formats.faults import Faults, quoted
from tutor.formats.yamltree import Items, Node, Scalar
from tutor.network.model import Curve, Law, Network, Valve, ValveKind
from tutor.units import System, Units

SYSTEMS: tuple[System, ...] = ("si", "us")  # in the order in which an author writes them
SYSTEM_NAMES = {"si": "SI", "us": "US"}
_PAIR = re.compile(r"<<((?:(?!<<).)*?)>>", re.DOTALL)
_METRES_FOR_AN_INCH = 0.025  # as pipes are sold


def in_system(node: Node, system: System, faults: Faults) -> Node:
    """Return a tree with each pair, and each table of just `si` and `us`, replaced by one of its sides.

    >>> in_system(Scalar("<<10.67|4.727>> L, <<|q| in m³/s || |q| in cfs>>"), "us", Faults("")).text
    '4.727 L, |q| in cfs'
    """

    def chosen(text: str, line: int | None) -> str:
        def side(pair: re.Match[str]) -> str:
            sides = re.split(r" \|\| " if " || " in pair[1] else r"\|", pair[1])
            if len(sides) != 2:
                fix = "Write <<SI|US>>; if a side holds a bar itself, part the two with ' || '."
                faults.add(f"{quoted(pair[0])} does not have two sides", fix, line)
                return ""
            return sides[SYSTEMS.index(system)]

        return _PAIR.sub(side, text) if "<<" in text else text

    if isinstance(node, Scalar):
        return replace(node, text=chosen(node.text, node.line)) if "<<" in node.text else node
    if isinstance(node, Items):
        return Items([in_system(item, system, faults) for item in node.items], node.line)
    sides = {key.casefold(): value for key, value in node.entries.items()}
    if set(sides) == set(SYSTEMS):
        return in_system(sides[system], system, faults)
    entries = {chosen(key, one.line): in_system(one, system, faults) for key, one in node.entries.items()}
    return replace(node, entries=entries)


def has_pair(text: str) -> bool:
    return any("|" in inside for inside in _PAIR.findall(text)) or bool(
        re.search(r"(?m)(?:^ *|[{,] *)si: ", text)
    )


def converted(network: Network, system: System) -> Network:
    """Return much the same network in a system's usual units, with round numbers.

    >>> from tutor.formats import load
    >>> converted(load("paper"), "si").links.diameter[:2].round(6).tolist()
    [0.35, 0.3]
    """
    if network.units.system == system:
        return network
    units, links, nodes, settings = Units.of(system), network.links, network.nodes, network.settings
    flow, head = units.flow.size, units.head.size

    def level(heights: Any) -> Any:
        return np.round(np.asarray(heights) / head) * head

    def curve(points: Curve) -> Curve:
        return tuple((float(_two_digits(q, flow)), float(level(h))) for q, h in points)

    def valve(old: Valve) -> Valve:
        if old.kind.sets_pressure:
            return replace(old, setting=float(_two_digits(old.setting, units.pressure.size)))
        return (
            replace(old, setting=float(_two_digits(old.setting, flow))) if old.kind is ValveKind.FCV else old
        )

    if system == "si":
        diameter = np.round(links.diameter / network.units.diameter.size, 1) * _METRES_FOR_AN_INCH
    else:
        diameter = np.maximum(np.round(2 * links.diameter / _METRES_FOR_AN_INCH), 1) / 2 * units.diameter.size
    size = np.where(links.law == Law.POWER, head / flow**links.exponent, units.roughness.size)
    has_unit = np.isin(links.law, (Law.POWER, Law.DARCY_WEISBACH))
    if isinstance(settings.q0, float):
        settings = replace(settings, q0=float(_two_digits(settings.q0, flow)))
    if settings.tolerance:
        settings = replace(settings, tolerance=float(f"{settings.tolerance / flow:.1g}") * flow)
    levels = {name: level(getattr(nodes, name)) for name in ("elevation", "head", "min_head", "max_head")}
    return replace(
        network,
        units=units,
        settings=settings,
        nodes=nodes.changed(demand=_two_digits(nodes.demand, flow), **levels),
        links=links.changed(
            length=_two_digits(links.length, head),
            diameter=diameter,
            roughness=np.where(has_unit, _two_digits(links.roughness, size), links.roughness),
            pumps={link: replace(pump, curve=curve(pump.curve)) for link, pump in links.pumps.items()},
            valves={link: valve(old) for link, old in links.valves.items()},
        ),
    )


def _two_digits(values: Any, size: Any) -> Any:
    """Round internal values to two digits of a unit of this size."""
    shown = np.asarray(values / size)
    return np.reshape([float(f"{value:.2g}") for value in shown.flat], shown.shape) * size
