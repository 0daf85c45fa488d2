"""A pump's curve and the system curve, which cross at the operating point.

The system curve is the head that the rest of the network asks for at each flow. To find it, take the pump
out, draw that flow from its inlet and put it in at its outlet, and solve for the heads there.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from tutor.analysis.study import Study
from tutor.network.model import Network, Settings, Vector
from tutor.panels.panel import PICTURE, Content, Notice, Panel, PanelInput, PlainPart
from tutor.panels.pump import NO_PUMP, pump_curve, pump_ids, pump_title, pumps_for
from tutor.panels.sampling import NO_SOLUTION, SameNetwork, in_words, losses_at, q_name, shows_next
from tutor.report.document import Grid, Paragraph
from tutor.report.plot import Axis, Callout, Layer, LegendEntry, Marker, Plot, Series, from_zero
from tutor.text import figure

POINTS = 21


@lru_cache(maxsize=8 * POINTS)
def head_needed(same: SameNetwork, pump: int, q: float) -> float:
    """Return the head that the pump would have to add to pass q; NaN if the network cannot take that flow."""
    network = same.network
    inlet, outlet = network.links.start[pump], network.links.end[pump]
    demand = network.nodes.demand.copy()
    demand[[inlet, outlet]] += np.where(network.nodes.fixed[[inlet, outlet]], 0.0, [q, -q])
    without: Network = replace(
        network,
        nodes=network.nodes.changed(demand=demand),
        links=network.links.with_row(pump, closed=True),
        controls=tuple(control for control in network.controls if control.link != pump),
        settings=Settings(),
    )
    exact = Study(without).exact
    if exact is None or len(exact.statuses.starved):
        return np.nan
    return float(exact.h[outlet] - exact.h[inlet])


def _curves(given: PanelInput, link: int) -> tuple[Vector, Vector, Vector, Vector] | Notice:
    """Return the pump's flows and heads, and the system's, in internal units."""
    study = given.r.study
    network = study.network
    if not network.links.pumps:
        return NO_PUMP
    if not given.analysed:
        return given.waiting()
    if study.exact is None:
        return NO_SOLUTION
    if network.pressure_demand and not network.nodes.fixed[network.links.start[link]]:
        return Notice("The system curve of a booster pump is drawn only where the demands are fixed.")
    q_star = float(study.exact.q[link])
    q, gain = pump_curve(network.links.pumps[link], study.system.laws.powers.get(link, 0.0), q_star)
    flows = np.linspace(0, max(q.max(), 1.1 * q_star), POINTS)
    work = partial(head_needed, SameNetwork.of(study), link)
    label = f"Finding the system curve of {study.system.branch_name(link)}"
    needed = given.results(label, lambda _: map(work, flows.tolist()))
    if len(needed) < POINTS:
        return given.waiting("Working out the system curve…")
    lift = -float(study.system.drop(study.exact.h)[link])
    if np.isnan(needed).all():  # nothing beyond the pump can store water, so the demands fix its flow
        return q, gain, np.array([q_star, q_star]), np.array([0, 1.1 * max(gain.max(), lift)])
    place = int(np.searchsorted(flows, q_star))
    return q, gain, np.insert(flows, place, q_star), np.insert(needed, place, lift)


def _secret(given: PanelInput) -> bool:
    return given.r.hides("flows", "q") or given.r.hides("heads", "head", "pressure")


def _system(given: PanelInput) -> Content:
    r, link = given.r, pumps_for(SYSTEM, given)[1]
    curves = _curves(given, link)
    if isinstance(curves, Notice):
        return curves
    flow, head, name = r.units.flow, r.units.head, r.system.branch_name(link)
    q, gain, flows, needed = (
        values / unit.size for values, unit in zip(curves, (flow, head) * 2, strict=True)
    )
    top = 1.25 * float(gain.max())
    low, high = from_zero([top, np.nanmin(needed) * 1.1])
    lines: list[Layer] = [
        Series(flows, needed, "warn", char="+", backdrop=True),
        Series(q, gain, char="~", backdrop=True),
    ]
    legend = [
        LegendEntry("━", "accent", f"the head that {name} gives"),
        LegendEntry("━", "warn", "the head that the system needs: lift, and friction"),
    ]
    points, told = ([], []) if _secret(given) else _points(given, link, flows, needed)
    lines += [layer for layer in points if isinstance(layer, Series)]
    layers = [*lines, *(layer for layer in points if not isinstance(layer, Series))]
    layers.append(Callout(q[len(q) // 6], gain[len(q) // 6], "pump gives", "accent", optional=True))
    if len(seen := np.flatnonzero(needed <= high)):
        at = seen[len(seen) // 6]
        layers.append(Callout(flows[at], needed[at], "system needs", "warn", optional=True))
    numbered = not (_secret(given) or r.hides("flows"))
    return Plot(
        Axis(f"flow, {flow.symbol}", (0, max(q.max(), flows.max())), numbered=numbered),
        Axis(f"head, {head.name}", (low, high), numbered=numbered),
        layers,
        pump_title(given, link),
        legend=[*legend, *told],
        subject=name,
        names_axes=True,
        widest=2.2,
    )


def _operating_point(study: Study, given: PanelInput, name: str) -> tuple[float, float] | None:
    link, units = study.network.links.index.get(name), given.r.units
    if link is None or study.exact is None:
        return None
    return study.exact.q[link] / units.flow.size, -study.system.drop(study.exact.h)[link] / units.head.size


def _off(flows: Vector, q: float) -> str:
    return ", off the plot" if not 0 <= q <= flows[-1] and flows[0] < flows[-1] else ""


def _points(
    given: PanelInput, link: int, flows: Vector, needed: Vector
) -> tuple[list[Layer], list[LegendEntry]]:
    """Return the operating point, where it was before an edit, and the present iterate."""
    r, flow, head = given.r, given.r.units.flow, given.r.units.head
    row, layers, names, legend = r.system.branch_ids[link], list[Layer](), list[Layer](), []
    point = _operating_point(r.study, given, row)
    assert point and r.study.exact
    running = r.study.exact.statuses.conducting[link]
    state = "operating point" if running else "not running"
    numbers = "" if r.hidden else f": {figure(point[0])} {flow.symbol} at {figure(point[1])} {head.name}"
    legend.append(LegendEntry("★", "good bold", f"{state}{numbers}"))
    before = _operating_point(given.before, given, row) if given.before and not r.hidden else None
    if before and not np.allclose(before, point, rtol=1e-3):
        layers.append(Marker(*before, "○", "dim"))
        text = f"before the edit: {figure(before[0])} {flow.symbol} at {figure(before[1])} {head.name}"
        legend.append(LegendEntry("○", "dim", text))
    q, gives = float(r.q[link]), -float(r.losses.h[link]) / head.size
    if r.statuses.conducting[link] and not r.iterate.settled:
        text = f"{r.q_name} = {figure(q)} {flow.symbol}{_off(flows, q)}"
        needs = float(np.interp(q, flows, needed, left=np.nan, right=np.nan))
        if np.isfinite(needs) and flows[0] < flows[-1]:
            layers.append(Series([q, q], [gives, needs], "mark", char=":", dashed=True))
            text += (
                ": head to spare, so too little flow" if q < point[0] else ": short of head, so too much flow"
            )
        if shows_next(given):
            following = float(r.iterate.step.q_next[link])
            height = (
                -float(losses_at(r.system.laws, np.array([link]), np.array([[following]])).h[0]) / head.size
            )
            layers.append(Marker(following / flow.size, height, "◆", "violet bold"))
            names.append(
                Callout(following / flow.size, height, q_name(r.k + 1), "violet bold", optional=True)
            )
        layers.append(Marker(q, gives, "●", "mark bold"))
        names.insert(0, Callout(q, gives, r.q_name, "mark bold", optional=True))
        legend.append(LegendEntry("●", "mark bold", text))
        if shows_next(given):
            text = f"{q_name(r.k + 1)} = {r.flow_text(following)}{_off(flows, following / flow.size)}"
            legend.append(LegendEntry("◆", "violet bold", text))
    layers += [Marker(*point, "★", "good bold"), Callout(*point, state, "good bold")]
    return [*layers, *names], legend


def _caption(given: PanelInput) -> str:
    link = pumps_for(SYSTEM, given)[1]
    exact = given.r.study.exact if given.analysed and link >= 0 and not _secret(given) else None
    trend = "More flow: the pump gives less head, and the system needs more."
    if exact and not exact.statuses.conducting[link]:
        return f"{trend} A pump runs where the two agree, but this one is not running, so ★ is at no flow."
    return f"{trend} It runs where the two agree. Edit a pipe or the speed, and watch the crossing move."


def _plain(given: PanelInput) -> Iterator[PlainPart]:
    plot, units = _system(given), given.r.units
    curves = _curves(given, pumps_for(SYSTEM, given)[1])
    if isinstance(curves, Notice):
        yield Paragraph(curves.text)
    elif isinstance(plot, Plot):
        yield from in_words(plot, "Pump and system curves:")
        q, gain, flows, needed = curves
        if plot.x.numbered and flows[0] < flows[-1]:
            at = np.linspace(0, flows[-1], 6)
            heads = (
                np.interp(at, x, y, np.nan, np.nan) / units.head.size for x, y in ((q, gain), (flows, needed))
            )
            rows = [list(map(figure, row)) for row in zip(at / units.flow.size, *heads, strict=True)]
            header = [
                f"flow ({units.flow.symbol})",
                f"pump gives ({units.head.name})",
                f"system needs ({units.head.name})",
            ]
            yield Grid("The two curves", header, rows)


SYSTEM: Panel = Panel(
    "system",
    "Pump and system curves",
    "a pump's curve and the system curve, crossing at the operating point",
    "plot",
    _system,
    key="y",
    caption=_caption,
    room=PICTURE,
    plain=_plain,
    links=lambda given: pumps_for(SYSTEM, given),
    vocabulary=pump_ids,
    offers=(("edit", "edit"),),
    advertised=lambda network: bool(network.links.pumps),
)
