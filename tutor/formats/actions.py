"""What a status line or a control does to a link before the solve starts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tutor.network.model import Links, ValveKind
from tutor.units import Units


@dataclass(frozen=True)
class Action:
    link: int
    closed: bool
    setting: float | None = None  # a pump's speed or a valve's setting; None is plain open or closed


def setting_size(kind: ValveKind, units: Units, specific_gravity: float) -> float:
    """Return the size of the unit in which a valve's setting is written."""
    if kind.sets_pressure:
        return units.pressure_size(specific_gravity)
    return units.flow.size if kind == ValveKind.FCV else 1.0


def acted(links: Links, actions: Sequence[Action]) -> Links:
    """Return the links after the actions, in order.

    Opening a pump sets its speed to 1. Opening a valve makes it a plain fitting, until it is given a setting.
    """
    if not actions:
        return links
    closed, pumps, valves = links.closed.copy(), dict(links.pumps), dict(links.valves)
    for action in actions:
        link = action.link
        closed[link] = action.closed
        if link in pumps and not action.closed:
            pumps[link] = replace(pumps[link], speed=action.setting or 1.0)
        elif link in valves and action.setting is not None:
            valves[link] = replace(valves[link], setting=action.setting, held_open=False)
        elif link in valves:
            held_open = not action.closed and valves[link].kind != ValveKind.GPV
            valves[link] = replace(valves[link], held_open=held_open)
    return links.changed(closed=closed, pumps=pumps, valves=valves)
