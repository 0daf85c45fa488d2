"""The tables of an iterate. The screen, `solve`, the handouts and the plain course all show these."""

from collections.abc import Callable

import numpy as np

from tutor.analysis.diagnosis import why_no_spectrum
from tutor.analysis.jacobian import lemma_2_applies
from tutor.lab.view import Cell
from tutor.methods.spectrum import DENSE_BRANCHES
from tutor.network.model import Law, LinkKind, NodeKind, ValveKind, Vector
from tutor.report.iterate_view import IterateView
from tutor.report.loop_table import loops
from tutor.report.matrices import incidence, jacobian, laplacian, lemma_2
from tutor.report.table import Column, Table
from tutor.text import figure

LAW_NAMES = {
    Law.HAZEN_WILLIAMS: "Hazen-Williams",
    Law.DARCY_WEISBACH: "Darcy-Weisbach",
    Law.FIXED_FRICTION: "fixed friction",
    Law.CHEZY_MANNING: "Chezy-Manning",
    Law.POWER: "h = K Qⁿ",
}
ROUGHNESS_SYMBOLS = dict(zip(Law, ("C", "e", "f", "n", "K"), strict=True))


def head_decimals(r: IterateView) -> int:
    return 2 if r.units.system == "us" else 3


def flows(r: IterateView) -> Table:
    flow, places = r.units.flow.symbol, r.flow_decimals
    told = not r.hides("flows", "q", "reynolds")
    columns = [
        Column("q", r.q_name, r.q, flow, places, width=7),
        Column("g", "g", r.g, r.units.conductance_name.replace(" per ", "/"), ready=r.reached("weights")),
        Column("loss", "Δh", r.drops, r.units.head.name, head_decimals(r), r.reached("losses")),
        Column("target", r.target_name, r.target, flow, places, r.reached("flows"), width=7),
        Column("change", "change", r.change, flow, None, r.reached("test"), 7, lambda x: _change(x, places)),
        Column("reynolds", "Re", r.reynolds, width=4, style=_reynolds),
        Column("flag", "", lambda row: r.flag(row) if told else "", width=7),
    ]
    if not r.has_stage("weights"):
        del columns[1]
    return Table.of("flows", "Flows", r.link_word, r.system.branch_ids, columns, r.hidden)


def heads(r: IterateView) -> Table:
    nodes, ready = r.network.nodes, r.reached("heads")
    columns = [
        Column("s", "s", r.step_injections[: len(nodes)], r.units.flow.symbol, max(r.flow_decimals - 1, 1)),
        Column("head", "h", r.heads[: len(nodes)], r.units.head.name, head_decimals(r), ready),
    ]
    if not np.isnan(nodes.elevation[~nodes.fixed]).all():
        unit = r.units.pressure.name
        places = 2 if unit == "bar" else 1
        columns.append(Column("pressure", "p", r.pressures, unit, places, ready, width=3 + len(unit)))
    hidden = r.hidden
    if r.datum is None and r.hides("flows", "target"):  # a reservoir's supply would tell its pipe's new flow
        hidden += tuple(Cell("heads", nodes.ids[node], "s") for node in np.flatnonzero(nodes.fixed))
    return Table.of("heads", "Heads", "node", nodes.ids, columns, hidden)


def resistances(r: IterateView) -> Vector:
    """Return A of h = A qⁿ for q in cfs or m³/s; a Darcy-Weisbach pipe's holds its friction factor at qᵏ."""
    laws, units = r.system.laws, r.units
    A = laws.A.copy()
    with np.errstate(all="ignore"):
        size = np.abs(r.iterate.state.q[laws.darcy])
        A[laws.darcy] = r.losses.secant_slope[laws.darcy] / size - laws.M[laws.darcy]
        return np.where(A > 0, A * units.base_flow.size**laws.n / units.head.size, np.nan)


def pipes(r: IterateView) -> Table:
    links, ids, units = r.network.links, r.network.nodes.ids, r.units
    laws = [Law(law) for law in np.unique(links.law[links.kind == LinkKind.PIPE])]
    symbol = ROUGHNESS_SYMBOLS[laws[0]] if len(laws) == 1 else "roughness"
    exponents = np.where((links.kind == LinkKind.PIPE) & (links.law == Law.POWER), links.exponent, np.nan)
    columns = [
        Column("from", "from", lambda row: ids[links.start[row]], width=2),
        Column("to", "to", lambda row: ids[links.end[row]], width=2),
        Column("length", "length", links.length / units.head.size, units.head.name),
        Column("diameter", "diameter", links.diameter / units.diameter.size, units.diameter.name),
        Column(
            "roughness",
            symbol,
            r.roughnesses,
            {"e": units.roughness.name, "K": r.K_unit}.get(symbol, ""),
            width=3,
        ),
        Column("exponent", "n" if len(laws) == 1 else "exponent", exponents),
        Column("minor_loss", "minor K", links.minor_loss),
        Column("A", "A", resistances(r)[: len(links)], f"{units.head.name}, {units.base_flow.symbol}"),
        Column("kind", "kind", lambda row: link_kind(r, row)),
    ]
    needless = {
        "length": np.isnan(links.length).all(),
        "diameter": np.isnan(links.diameter).all(),
        "exponent": (np.nan_to_num(exponents, nan=2) == 2).all(),
        "minor_loss": not links.minor_loss.any(),
        "kind": len(laws) == 1 and not (links.kind.any() or links.check_valve.any() or links.closed.any()),
    }
    title = r.link_word.capitalize() + "s" + (f", {LAW_NAMES[laws[0]]}" if len(laws) == 1 else "")
    columns = [column for column in columns if not needless.get(column.key)]
    return Table.of("pipes", title, r.link_word, links.ids, columns, r.hidden)


def link_kind(r: IterateView, link: int) -> str:
    links = r.network.links
    if pump := links.pumps.get(link):
        kind = "pump" + (f", speed {figure(pump.speed)}" if pump.speed != 1 else "")
    elif valve := links.valves.get(link):
        kind = f"{valve.kind} {'open' if valve.held_open else valve_setting(r, link)}".strip()
    else:
        kind = "check valve" if links.check_valve[link] else LAW_NAMES[Law(links.law[link])]
    return kind + (", closed" if links.closed[link] else "")


def valve_setting(r: IterateView, link: int) -> str:
    valve, units = r.network.links.valves[link], r.units
    if valve.kind.sets_pressure:
        return units.pressure_text(valve.setting, r.network.specific_gravity)
    number = figure(valve.setting)
    others = {ValveKind.FCV: r.flow_text(valve.setting), ValveKind.TCV: f"K = {number}"}
    return (others | {ValveKind.PCV: f"{number} %"}).get(valve.kind, "")


def nodes(r: IterateView) -> Table:
    table, units = r.network.nodes, r.units
    columns = [
        Column("kind", "kind", lambda row: NodeKind(table.kind[row]).name.lower(), width=9),
        Column("elevation", "elevation", table.elevation / units.head.size, units.head.name),
        Column(
            "demand",
            "demand",
            np.where(table.kind == NodeKind.JUNCTION, table.demand / units.flow.size, np.nan),
            units.flow.symbol,
        ),
        Column("head", "head", table.head / units.head.size, units.head.name),
    ]
    if np.isnan(table.elevation).all():
        del columns[1]
    return Table.of("nodes", "Nodes", "node", table.ids, columns, r.hidden)


def _change(value: float, places: int) -> str:
    """Late changes are far smaller than the flows, and they are what the stopping test reads."""
    small = 0 < abs(value) < 10.0 ** (1 - places)
    if abs(value) < 10.0 ** (-places - 7):
        return "0"
    return figure(value, 2) if small or not abs(value) < 1e5 else f"{value:z.{places}f}"


def _reynolds(value: float) -> str:
    if not value < 1e9:
        return figure(value, 1)
    if value >= 999_500:
        return f"{value / 1e6:.1f}M"
    return f"{value / 1e3:.0f}k" if value >= 9999.5 else f"{value:.0f}"


BUILDERS: dict[str, Callable[[IterateView], Table]] = {
    "flows": flows,
    "heads": heads,
    "pipes": pipes,
    "nodes": nodes,
    "loops": loops,
    "incidence": incidence,
    "laplacian": laplacian,
    "jacobian": jacobian,
    "lemma2": lambda r: lemma_2(r, corrected=False),
    "lemma2-corrected": lambda r: lemma_2(r, corrected=True),
}


def table(r: IterateView, panel: str) -> Table | None:
    """Return a panel's table; None if the panel is not a table, or `why_no_table` has a reason."""
    return BUILDERS[panel](r) if panel in BUILDERS and not why_no_table(r, panel) else None


def why_no_table(r: IterateView, panel: str) -> str:
    """Return why a table has nothing to show for this network and method, or ""."""
    if panel == "loops" and not r.iterate.step.corrections:
        if not r.has_stage("loops"):
            return "Only the method hardy-cross works loop by loop."
        return "No loop is corrected here." if r.study.problem.obstacle else "A tree has no loops to correct."
    if panel in ("jacobian", "lemma2", "lemma2-corrected"):
        if len(r.q) > DENSE_BRANCHES:
            return f"J* is a full matrix, so it is shown for up to {DENSE_BRANCHES} links only."
        if r.study.jacobian is None or r.study.exact is None:
            return why_no_spectrum(r.study)
        if panel != "jacobian" and not lemma_2_applies(r.study.exact.statuses, r.study.exact.q):
            return "Lemma 2 is stated for one reservoir and Hazen-Williams pipes that all carry flow."
    return ""
