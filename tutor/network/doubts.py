"""Values that are possible but more likely a slip, above all of units."""

import numpy as np

from tutor.errors import listing
from tutor.network.model import Law, LinkKind, Network
from tutor.text import figure
from tutor.units import FOOT, INCH


def doubts(network: Network) -> tuple[str, ...]:
    """Return a sentence for each kind of doubtful value, naming the pipes."""
    links, units = network.links, network.units
    us = units.system == "us"
    # Modellers draw a connection without loss as a very short, very wide pipe.
    pipe = (links.kind == LinkKind.PIPE) & ~(links.length <= 100 * FOOT)
    hazen, darcy, manning, fixed = (
        (links.kind == LinkKind.PIPE) & (links.law == law)
        for law in (Law.HAZEN_WILLIAMS, Law.DARCY_WEISBACH, Law.CHEZY_MANNING, Law.FIXED_FRICTION)
    )
    d, r = links.diameter, links.roughness
    diameter = ("diameter", d, units.diameter.size, f" {units.diameter.name}")
    height = ("roughness", r, units.roughness.size, f" {units.roughness.name}")
    coefficient = ("roughness", r, 1.0, "")
    wide, narrow = (149 * INCH, 0.8 * INCH / 2) if us else (10.0, 0.0125 - 1e-9)
    checks = (
        (pipe & (d > wide), diameter, "Was it meant in mm?" if us else "Is the unit right?"),
        (pipe & (d < narrow), diameter, f"Was it meant in {'feet or metres' if us else 'inches or metres'}?"),
        (hazen & ((r < 10) | (r > 200)), coefficient, "A Hazen-Williams C is usually 60 to 150."),
        (darcy & ((r > 0.018) | (r > d)), height, "Is it a Hazen-Williams C, under Darcy-Weisbach's law?"),
        (manning & (r > 0.1), coefficient, "Manning's n is usually 0.009 to 0.02."),
        (fixed & (r > 0.2), ("friction factor", r, 1.0, ""), "It is usually 0.01 to 0.05."),
    )
    notes = []
    for mask, (noun, column, size, unit), question in checks:
        if rows := np.flatnonzero(mask).tolist():
            first, *others = (links.ids[row] for row in rows)
            alike = f" (see also {listing(others, most=3)})" if others else ""
            value = figure(column[rows[0]] / size)
            notes.append(f"Pipe {first} has a {noun} of {value}{unit}{alike}. {question}")
    return tuple(notes)
