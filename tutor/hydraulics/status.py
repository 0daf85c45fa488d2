"""When pumps, check valves and control valves change status. None of this is in the paper."""

import numpy as np

from tutor.hydraulics.curves import shutoff_head
from tutor.hydraulics.regime import Event, Regime, Status
from tutor.hydraulics.system import System
from tutor.network.model import Vector
from tutor.text import figure


def first_regime(system: System) -> Regime:
    """Return the statuses with which an iteration starts."""
    links = system.network.links
    status = np.full(len(system.start), Status.OPEN, dtype=np.int8)
    status[: len(links)][links.closed] = Status.CLOSED
    status[[link for link, pump in links.pumps.items() if pump.speed == 0]] = Status.CLOSED
    return Regime(system, status)


def review(regime: Regime, q: Vector, h: Vector) -> tuple[Regime, tuple[Event, ...]]:
    """Return the statuses that these flows and heads call for, and the changes that lead to them."""
    system = regime.system
    unit = system.network.units.head
    events = []
    for link, pump in system.network.links.pumps.items():
        lift, most = h[system.end[link]] - h[system.start[link]], shutoff_head(pump)
        name = system.network.links.ids[link]
        heads = f"{figure(lift / unit.size)} {unit.name} against its {figure(most / unit.size)} {unit.name}"
        if regime.status[link] == Status.OPEN and lift > most:
            events.append(Event(link, Status.SHUT, f"Pump {name} shuts: it cannot lift {heads}."))
        elif regime.status[link] == Status.SHUT and lift < most:
            events.append(Event(link, Status.OPEN, f"Pump {name} starts: it can lift {heads}."))
    if not events:
        return regime, ()
    status = regime.status.copy()
    for event in events:
        status[event.branch] = event.status
    return Regime(system, status), tuple(events)
