"""Controls on a junction's pressure. What one does stays done, though the pressure then moves back."""

from dataclasses import replace
from functools import partial

import numpy as np

from tutor.hydraulics.status.statuses import Event, Status, Statuses
from tutor.network.model import Control, Links, Network, ValveKind, Vector
from tutor.text import capital, figure
from tutor.units import Units

NEAR = 1.5e-4  # m: a pressure this near its mark has reached it


def fired(statuses: Statuses, h: Vector) -> tuple[Statuses, tuple[Event, ...]]:
    """Return the statuses after the controls that these heads set off. On one link, the last of them wins."""
    network = statuses.system.network
    pressure = h[: len(network.nodes)] - network.nodes.elevation
    if len(statuses.starved):  # a demand that is cut off drains all pressure from its zone
        pressure[statuses.starving[: len(pressure)]] = -np.inf
    due = {
        control.link: control
        for control in network.controls
        if (1 if control.above else -1) * (pressure[control.node] - control.pressure) >= -NEAR
    }
    links, status, events = network.links, statuses.status.copy(), []
    for link, control in due.items():
        after = _switched(links, control)
        same_setting = (after.pumps, after.valves) == (links.pumps, links.valves)
        if after.closed[link] != (status[link] == Status.CLOSED) or not same_setting:
            links, new = after, Status.CLOSED if after.closed[link] else Status.OPEN
            status[link] = new
            sentence = partial(_reason, network, control, pressure[control.node])
            events.append(Event.told(link, new, sentence, network.units))
    if not events:
        return statuses, ()
    return Statuses(statuses.system.with_links(links), status), tuple(events)


def _switched(links: Links, control: Control) -> Links:
    link, setting = control.link, control.setting
    if control.closed or (link in links.pumps and setting == 0):
        return links.with_row(link, closed=True)
    links = links.with_row(link, closed=False)
    if pump := links.pumps.get(link):
        return links.changed(pumps={**links.pumps, link: replace(pump, speed=setting or 1.0)})
    if (valve := links.valves.get(link)) and valve.kind is not ValveKind.GPV:
        valve = replace(
            valve, setting=valve.setting if setting is None else setting, held_open=setting is None
        )
        return links.changed(valves={**links.valves, link: valve})
    return links


def _reason(network: Network, control: Control, pressure: float, units: Units) -> str:
    pressure_text = partial(units.pressure_text, specific_gravity=network.specific_gravity)
    valve = network.links.valves.get(control.link)
    if control.closed or control.setting is None:
        action = "closes" if control.closed else "opens"
    elif valve is None:
        action = f"goes to speed {figure(control.setting)}"
    elif valve.kind.sets_pressure:
        action = f"is set to {pressure_text(control.setting)}"
    else:
        is_flow = valve.kind is ValveKind.FCV
        action = f"is set to {units.flow_text(control.setting) if is_flow else figure(control.setting)}"
    now = pressure_text(pressure) if np.isfinite(pressure) else "lost"
    return (
        f"{capital(network.links.name(control.link))} {action} by a control: the pressure at "
        f"{network.nodes.ids[control.node]} is {now}, {'above' if control.above else 'below'} "
        f"{pressure_text(control.pressure)}."
    )
