"""What deserves a warning in a solution."""

import numpy as np

from tutor.errors import listing
from tutor.hydraulics.laws import LAMINAR_REYNOLDS, reynolds
from tutor.hydraulics.regime import Regime, Status
from tutor.methods.trace import Trace
from tutor.network.model import Indices, Law, LinkKind, Network, Vector
from tutor.text import figure
from tutor.units import Units


def pressure_heads(network: Network, h: Vector) -> Vector:
    """Return head less elevation at each node; NaN where either is unknown."""
    return h[: len(network.nodes)] - network.nodes.elevation


def reynolds_numbers(network: Network, q: Vector) -> Vector:
    """Return Re in each link; NaN where there is no diameter."""
    return reynolds(q[: len(network.links)], network.links.diameter, network.viscosity)


def cautions(trace: Trace, units: Units) -> list[str]:
    """Return the warnings about the last iterate, a sentence each."""
    final = trace.final
    regime, q = final.state.regime, final.state.q
    network = regime.system.network
    nodes, links = network.nodes, network.links
    found = list(network.notes)
    if not final.settled:
        return found
    found += _statuses(trace, regime)

    idle = np.setdiff1d(np.flatnonzero(~regime.supplied), regime.starved)
    if len(idle):
        found.append(f"No head is determined behind closed links, at {_some(nodes.ids, idle)}.")

    pressure = pressure_heads(network, final.step.h) / units.pressure_size(network.specific_gravity)
    negative = np.flatnonzero((pressure < -1e-6) & ~nodes.fixed)
    if len(negative):
        negative = negative[np.argsort(pressure[negative])]
        lowest = f"{figure(pressure[negative[0]])} {units.pressure.name}"
        found.append(f"Negative pressure at {_some(nodes.ids, negative)}; the lowest is {lowest}.")

    pipes = (links.kind == LinkKind.PIPE) & regime.conducting[: len(links)]
    still = pipes & (np.abs(q[: len(links)]) <= final.tolerance)
    laminar = pipes & ~still & (links.law != Law.DARCY_WEISBACH)
    laminar &= reynolds_numbers(network, q) < LAMINAR_REYNOLDS
    if laminar.any():
        found.append(
            f"Laminar flow (Re < {LAMINAR_REYNOLDS:.0f}) in {_pipes(network, laminar.nonzero()[0])}, "
            "where the head-loss law assumes turbulence."
        )
    if still.any():
        found.append(f"Zero flow, to within ε, in {_pipes(network, still.nonzero()[0])}.")
    return found


def _statuses(trace: Trace, regime: Regime) -> list[str]:
    """Repeat the reason for each pump that ended shut."""
    reasons = {event.branch: event.text for _, event in trace.events}
    pumps = regime.system.network.links.pumps
    return [text for link, text in reasons.items() if link in pumps and regime.status[link] == Status.SHUT]


def _some(ids: tuple[str, ...], rows: Indices) -> str:
    return listing([ids[row] for row in rows.tolist()])


def _pipes(network: Network, rows: Indices) -> str:
    return f"pipe{'s' if len(rows) > 1 else ''} {_some(network.links.ids, rows)}"
