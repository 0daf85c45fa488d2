"""Values that are possible but more likely a slip, above all of units."""

from collections.abc import Iterator

import numpy as np

from tutor.errors import listing
from tutor.network.model import Law, LinkKind, Network
from tutor.text import figure
from tutor.units import FOOT, INCH

_SLOWEST, _FASTEST = 0.3, 15.0  # m/s: mains are designed for 1 to 2
_LONGEST = 200_000.0  # metres


def doubts(network: Network) -> tuple[str, ...]:
    """Return a sentence for each kind of doubtful value, naming the elements."""
    return tuple(_pipes(network)) or tuple(_demands(network))


def _others(ids: tuple[str, ...], rows: list[int]) -> str:
    return f" (see also {listing([ids[row] for row in rows[1:]], most=3)})" if rows[1:] else ""


def _pipes(network: Network) -> Iterator[str]:
    links, units = network.links, network.units
    us = units.system == "us"
    # Modellers draw a connection without loss as a very short, very wide pipe.
    pipe = (links.kind == LinkKind.PIPE) & ~(links.length <= 100 * FOOT)
    hazen, darcy, manning, fixed = (
        (links.kind == LinkKind.PIPE) & (links.law == law)
        for law in (Law.HAZEN_WILLIAMS, Law.DARCY_WEISBACH, Law.CHEZY_MANNING, Law.FIXED_FRICTION)
    )
    d, r = links.diameter, links.roughness
    # A city's tunnel is as wide as a slip makes a pipe, but it has the water to fill it.
    wide = (d > 99.5 * INCH) & (links.area * _SLOWEST > np.abs(network.nodes.demand).sum())
    narrow = d < (0.4 * INCH if us else 0.0125 - 1e-9)
    rough = (r >= 50 * units.roughness.size) | (r > d)
    diameter = ("diameter", d, units.diameter.size, f" {units.diameter.name}")
    length = ("length", links.length, units.head.size, f" {units.head.name}")
    height = ("roughness", r, units.roughness.size, f" {units.roughness.name}")
    coefficient = ("roughness", r, 1.0, "")
    checks = (
        (pipe & wide, diameter, "Was it meant in mm?" if us else "Is the unit right?"),
        (pipe & narrow, diameter, f"Was it meant in {'feet or metres' if us else 'inches or metres'}?"),
        (links.length > _LONGEST, length, "Is the unit right?"),
        (hazen & ((r < 10) | (r > 200)), coefficient, "A Hazen-Williams C is usually 60 to 150."),
        (darcy & rough, height, "Is it a Hazen-Williams C, under Darcy-Weisbach's law?"),
        (manning & (r > 0.1), coefficient, "Manning's n is usually 0.009 to 0.02."),
        (fixed & (r > 0.2), ("friction factor", r, 1.0, ""), "It is usually 0.01 to 0.05."),
    )
    for mask, (noun, column, size, unit), question in checks:
        if rows := np.flatnonzero(mask).tolist():
            value = f"{figure(column[rows[0]] / size)}{unit}{_others(links.ids, rows)}"
            yield f"Pipe {links.ids[rows[0]]} has a {noun} of {value}. {question}"


def _demands(network: Network) -> Iterator[str]:
    """A demand that all of a junction's links together could hardly carry has the wrong unit, or they do."""
    nodes, links, units = network.nodes, network.links, network.units
    area = np.bincount(links.start, links.area, len(nodes)) + np.bincount(links.end, links.area, len(nodes))
    if rows := np.flatnonzero((np.abs(nodes.demand) > _FASTEST * area) & (area > 0)).tolist():
        demand = nodes.demand[rows[0]]
        speed = f"{figure(abs(demand) / area[rows[0]] / units.velocity.size, 3)} {units.velocity.name}"
        yield (
            f"Junction {nodes.ids[rows[0]]} has a demand of {figure(demand / units.flow.size)} "
            f"{units.flow.name}{_others(nodes.ids, rows)}, which needs {speed} in its pipes. "
            "Are the units of the demand and the diameters right?"
        )
