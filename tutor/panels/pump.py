"""A pump's curve, with its operating point."""

from collections.abc import Iterator

import numpy as np

from tutor.hydraulics import curves
from tutor.network.model import Network, Pump, Vector
from tutor.panels.panel import LARGE_PLOT, Content, Notice, Panel, PanelInput
from tutor.report.document import Paragraph
from tutor.report.plot import Axis, Callout, Layer, Marker, Plot, Remark, Series, Straight, limits
from tutor.text import figure

NO_PUMP = Notice("This network has no pump. The bundled networks pump and pump-station do.")


def pumps_for(panel: Panel, given: PanelInput) -> tuple[list[int], int]:
    """Return the pumps' links, and the one that this panel shows: unless chosen, the first that is on."""
    links = given.r.network.links
    pumps = sorted(links.pumps)
    return pumps, given.link(panel, pumps, min(pumps, key=lambda pump: bool(links.closed[pump]), default=-1))


def pump_ids(network: Network) -> list[str]:
    return [network.links.ids[link] for link in network.links.pumps]


def pump_title(given: PanelInput, link: int) -> str:
    pumps, name = sorted(given.r.network.links.pumps), given.r.system.branch_name(link)
    return f"{name} ({pumps.index(link) + 1} of {len(pumps)}: h l)" if len(pumps) > 1 else name


def pump_curve(pump: Pump, power: float, q_star: float) -> tuple[Vector, Vector]:
    """Return flows, and the head that the pump adds at each."""
    points = curves.at_speed(pump)
    if not points:
        q = (q_star if q_star > 0 else power / 50) * np.linspace(0.35, 2.5, 60)
        return q, power / q
    if fitted := curves.fit(points):
        q = np.linspace(0, (fitted.shutoff / fitted.A) ** (1 / fitted.n), 60)
        return q, fitted.shutoff - fitted.A * q**fitted.n
    q, gain = np.array(points).T
    return q, gain


def _pump(given: PanelInput) -> Content:
    r, pumps = given.r, given.r.network.links.pumps
    if not pumps:
        return NO_PUMP
    link = pumps_for(PUMP, given)[1]
    flow, head, exact = r.units.flow, r.units.head, r.study.exact if given.analysed else None
    q_star = float(exact.q[link]) if exact else np.nan
    q, gain = pump_curve(pumps[link], r.system.laws.powers.get(link, 0.0), q_star)
    told = not (r.hides("flows", "q", "loss") or r.hides("heads", "head"))
    running = told and r.statuses.conducting[link]
    lift = -float(r.system.drop(exact.h)[link]) / head.size if exact and told else np.nan
    now = float(r.q[link]), -float(r.losses.h[link]) / head.size
    layers: list[Layer] = [Series(q / flow.size, gain / head.size)]
    if running and r.has_stage("weights"):
        with np.errstate(all="ignore"):
            layers.insert(0, Straight(r.b[link], -1 / r.g[link], "dim"))
        layers.append(Remark("... this step's straight line", place="bottom"))
    if running:
        layers.append(Marker(*now, "○", "mark bold"))
    if exact and told:
        state = "operating point" if exact.statuses.conducting[link] else "not running"
        text = f"{state}: {r.flow_text(q_star)} at {figure(lift)} {head.name}"
        layers.append(Marker(q_star / flow.size, lift, "●", "good bold"))
        layers += [Callout(q_star / flow.size, lift, text, "good bold"), Callout(*now, r.q_name, "mark bold")]
    x_axis = Axis(f"flow, {flow.symbol}", (0, limits(q / flow.size)[1]))
    y_axis = Axis(f"head added, {head.name}", (0, max(limits(gain / head.size, lift, pad=0.12)[1], 1e-9)))
    return Plot(x_axis, y_axis, layers, f"{pump_title(given, link)} · {y_axis.label}, against {x_axis.label}")


def _plain(given: PanelInput) -> Iterator[Paragraph]:
    r, sentences = given.r, []
    for link, pump in r.network.links.pumps.items():
        points = [f"{r.units.head_text(h)} at {r.flow_text(q)}" for q, h in pump.curve]
        rating = ", ".join(points) or "a constant power"
        sentences.append(f"{r.network.links.name(link)} is rated at {rating}.")
    yield Paragraph(" ".join(sentences) or "there are none.", "Pump curves:")


PUMP: Panel = Panel(
    "pump",
    "Pump curve",
    "a pump's curve, with its operating point",
    "plot",
    _pump,
    key="p",
    read_for_numbers=True,
    room=LARGE_PLOT,
    caption="The pump runs where its curve meets the head that the network asks of it. The straight line "
    "stands in for the curve at this iteration.",
    plain=_plain,
    links=lambda given: pumps_for(PUMP, given),
    vocabulary=pump_ids,
    offers=(("edit", "edit"),),
)
