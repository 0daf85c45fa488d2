"""What a map says of each link, on a screen or on paper: its flow at this stage, and its class of colour."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tutor.network.model import Indices, Vector
from tutor.report.iterate_view import IterateView
from tutor.report.plot import round_step
from tutor.text import figure

# The usual marks of design: the least to fight a fire with, the least for good service, and the most
# before a building needs a reducing valve.
PRESSURE_MARKS = {"psi": (20, 40, 80), "kPa": (150, 300, 550), "bar": (1.5, 3, 5.5), "m": (15, 30, 55)}
FEET = (45, 90, 185)
PRESSURE_ROLES = ("bad", "warn", "good", "accent", "violet")
RISING_ROLES = ("pipe", "accent", "good", "mark", "bad")


def arrow_flows(r: IterateView) -> tuple[str, Vector | None]:
    """Return the name of the flows that the arrows show, and the flows unless they are hidden.

    They are qᵏ until the stage that works out the new flows, and those from then on.
    """
    if r.stage and r.reached("flows"):
        return r.target_name, None if r.hides("flows", "target", "change") else r.target
    return r.q_name, None if r.hides("flows", "q") else r.q


@dataclass(frozen=True)
class ColourClasses:
    title: str
    names: list[str]
    roles: tuple[str, ...]
    of_links: Indices  # −1 where there is no value
    negative_nodes: Indices  # those whose pressure is below zero, the lowest first


def colour_classes(r: IterateView, colouring: str) -> ColourClasses | None:
    """Class the links by "flow" or "pressure". Without elevations, heads stand in for pressures."""
    links, nodes, none = r.network.links, r.network.nodes, np.zeros(0, dtype=np.intp)
    if colouring == "flow" and (flows := arrow_flows(r)[1]) is not None:
        values = np.abs(flows[: len(links)])
        return _classes(f"flow, {r.units.flow.symbol}", values, _round_flows(values), RISING_ROLES, none)
    if colouring != "pressure" or r.hides("heads") or not r.reached("heads"):
        return None

    def at_the_lower_end(values: Vector) -> Vector:
        return np.fmin(values[links.start], values[links.end])

    pressures = np.where(nodes.fixed, np.nan, r.pressures)
    if np.isnan(pressures).all():
        heads = at_the_lower_end(r.heads)
        return _classes(f"head, {r.units.head.name}", heads, _round_steps(heads), RISING_ROLES, none)
    unit = r.units.pressure.name
    pressures = pressures.round(6)
    negative = np.argsort(pressures)[: int((pressures < 0).sum())]
    bounds = [0, *PRESSURE_MARKS.get(unit, FEET)]
    return _classes(f"pressure, {unit}", at_the_lower_end(pressures), bounds, PRESSURE_ROLES, negative)


def _classes(
    title: str, values: Vector, bounds: list[float], roles: tuple[str, ...], negative: Indices
) -> ColourClasses | None:
    if not bounds or not np.isfinite(values).any():
        return None
    marks = [figure(bound, 6) for bound in bounds]
    first = "negative" if bounds[0] == 0 else f"under {marks[0]}"
    names = [first, *(f"{low}–{high}" for low, high in pairwise(marks)), f"over {marks[-1]}"]
    of_links = np.where(np.isfinite(values), np.searchsorted(bounds, values, side="right"), -1)
    return ColourClasses(title, names, roles, of_links, negative)


def _round_flows(values: Vector) -> list[float]:
    """Return up to four bounds like 1, 2, 5 or 10, which share the links about equally."""
    flowing = values[np.isfinite(values) & (values > 0)]
    if len(flowing) == 0:
        return []
    bounds = set()
    for quantile in np.quantile(np.maximum(flowing, flowing.max() * 1e-4), (0.2, 0.45, 0.7, 0.9)).tolist():
        power = 10.0 ** np.floor(np.log10(quantile))
        bounds.add(float(power * max(factor for factor in (1, 2, 5) if factor * power <= quantile * 1.001)))
    return sorted(bounds)


def _round_steps(values: Vector) -> list[float]:
    """Return up to four evenly spaced round bounds within the values."""
    known = values[np.isfinite(values)]
    if len(known) == 0:
        return []
    low, high = float(known.min()), float(known.max())
    step = round_step((high - low) / 4 or 1.0)
    first = float(np.floor(low / step)) + 1
    return [(first + n) * step for n in range(4) if n == 0 or (first + n) * step <= high]
