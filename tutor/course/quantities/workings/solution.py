"""The workings of the solution, by continuity and by walking out from a reservoir."""

import numpy as np

from tutor.course.quantities.derived import walk_outwards
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    Expression,
    WorkingTerm,
    call,
    converted,
    total,
)
from tutor.course.quantities.workings.pipes import Formulas
from tutor.course.quantities.workings.terms import Rule, Terms
from tutor.hydraulics.status.statuses import Status

MOST_TERMS = 30  # in a sum that someone would work by hand
LOWEST_PRESSURE = "Pressure is head minus elevation, so compare h − z at every junction."


def source(t: Terms) -> int:
    return int(np.flatnonzero(t.calculation.scene.study.system.fixed)[0])


def touching(t: Terms, node: int) -> tuple[list[int], list[int]]:
    """Return the open links at a node, and for each +1 if it starts there or −1 if it ends there."""
    system = t.calculation.scene.study.system
    carrying = t.calculation.statuses.conducting | _active(t)
    links = np.flatnonzero(((system.start == node) | (system.end == node)) & carrying).tolist()
    return links, [1 if system.start[link] == node else -1 for link in links]


def _active(t: Terms) -> np.ndarray:
    return np.asarray(t.calculation.statuses.status == Status.ACTIVE)


def far_end(t: Terms, link: int, node: int) -> int:
    system = t.calculation.scene.study.system
    return int(system.start[link] + system.end[link]) - node


def head(t: Terms, node: int) -> Formulas:
    """A junction's head, from a valve that holds it, or from the node before it in the tree."""
    for link in touching(t, node)[0]:
        if _active(t)[link] and link in t.calculation.network.links.valves:
            setting = t.in_unit(t("pressure setting", link), t.measure("head"))
            question = "Did you take the valve's setting as a head? It is a pressure, above the ground."
            yield (t("elevation", node) + setting).mistaken(
                setting, "the valve's setting as a head", question, 2 * CLASSIC
            )
    for child, parent, link in walk_outwards(t.calculation):
        if child == node:
            yield _across(t, link, t("head", parent), parent)
            return


def head_from_neighbours(t: Terms, node: int) -> Formulas:
    """Any neighbour will do, and first one whose head the question states."""
    ends = {link: far_end(t, link, node) for link in touching(t, node)[0]}
    stated = [link for link in ends if t.is_stated("head", ends[link])]
    if t.calculation.k is None:
        for link in stated:
            yield _across(t, link, t.given("head", ends[link]), ends[link])


def _across(t: Terms, link: int, known: WorkingTerm, node: int) -> Expression:
    """Return the head at a link's far end, from the head at this one."""
    forward = t.calculation.scene.study.system.start[link] == node
    if link in t.calculation.network.links.pumps:
        return total([known, t("lift", link)], [1, 1 if forward else -1])
    loss = t("loss", link)
    formula = (known - loss if forward else known + loss).mistaken(
        known + loss if forward else known - loss,
        "a loss applied the wrong way",
        f"Did you apply {loss.label} the wrong way? Head falls in the direction that the water really runs.",
        CLASSIC,
    )
    if not t.calculation.scene.study.system.fixed[node]:
        question = (
            "Did you count only the last pipe? Every pipe on the way from the reservoir takes its loss."
        )
        formula = formula.mistaken(
            t("head", source(t)) - abs(loss), "the losses further up left out", question, COMMON
        )
    ground = t("elevation", far_end(t, link, node))
    question = "Did you bring in the elevation? A head includes it already, so only the loss changes it."
    for instead in (known - ground, known - abs(loss) + ground, ground - abs(loss), ground + abs(loss)):
        formula = formula.mistaken(instead, "the elevation mixed into a head", question, 0.6 * COMMON)
    psi = converted(abs(loss), t.measure("head"), t.measure("pressure"))
    question = "Did you turn the loss into a pressure? A loss is a head already."
    return formula.mistaken(known - psi, "the loss converted to a pressure", question, OCCASIONAL)


def _beyond(t: Terms, link: int, node: int) -> tuple[list[int], list[tuple[int, int]]] | None:
    """Return the junctions on this side of a link, and the other links by which water leaves them for a
    reservoir, each with its sign. None if the link lies on a loop of junctions.
    """
    fixed = t.calculation.scene.study.system.fixed
    if fixed[node]:
        return None
    nodes, exits = [node], []
    for here in nodes:
        for other, sign in zip(*touching(t, here), strict=True):
            there = far_end(t, other, here)
            if other != link and fixed[there]:
                exits.append((other, sign))
            elif other != link and there not in nodes:
                nodes.append(there)
        if len(nodes) > MOST_TERMS or far_end(t, link, node) in nodes:
            return None
    return nodes, exits


def _ways_drawn(t: Terms, nodes: list[int]) -> list[int]:
    """Return for each node the product of the pipes' signs on the way to it from the first."""
    ways = {nodes[0]: 1}
    for node in nodes:
        for link, sign in zip(*touching(t, node), strict=True):
            ways.setdefault(far_end(t, link, node), ways[node] * sign)
    return [ways[node] for node in nodes]


def by_continuity(t: Terms, link: int, with_exits: bool) -> Formulas:
    system = t.calculation.scene.study.system
    for node, forward in ((int(system.end[link]), True), (int(system.start[link]), False)):
        side = _beyond(t, link, node)
        if side is None or bool(side[1]) != with_exits:
            continue
        nodes, exits = side
        if not t.calculation["demand"][nodes].any():
            continue
        demands = total(t("demand", each) for each in nodes if t("demand", each).value)
        near = [node, *(far_end(t, other, node) for other in touching(t, node)[0] if other != link)]
        further = (
            "the demands further down the branch left out",
            "Did you stop short? A pipe carries every demand beyond it, right to the end of the branch.",
        )
        drawn = (
            demands.mistaken(t("demand", node), *further, CLASSIC)
            .mistaken(total(t("demand", each) for each in near if each in nodes), *further, COMMON)
            .mistaken(
                total([demands, t("demand", far_end(t, link, node))]),
                "the demand before the pipe counted",
                "Did you count the demand at the pipe's near end? That water has left before the "
                "pipe begins.",
            )
            .mistaken(
                total([demands, t("demand", node)], [1, -1]),
                "the demand at the pipe's own end left out",
                "Did you leave out the demand at the pipe's own far end?",
            )
        )
        if min(ways := _ways_drawn(t, nodes)) < 0:
            question = (
                "Did you add the next pipes' flows with their minus signs? Their water is still drawn off."
            )
            signed = total((t("demand", each) for each in nodes), ways)
            drawn = drawn.mistaken(signed, "flows against the arrows subtracted", question, CLASSIC)
        carried = drawn
        if exits:
            others = [t.given("flow", other) for other, _ in exits]
            leaving = total(others, (sign for _, sign in exits))
            question = "Did you count only the demands? A tank or a second reservoir has a flow too."
            carried = total([drawn, *others], [1, *(sign for _, sign in exits)])
            carried = carried.mistaken(
                demands, "the flow of a tank or reservoir left out", question, CLASSIC
            ).mistaken(
                demands - leaving,
                "the flow of a tank or reservoir taken the wrong way",
                "Is that tank filling or emptying? What it takes in must be supplied as well.",
                CLASSIC,
            )
        yield carried if forward else -carried


def flow(t: Terms, link: int) -> Formulas:
    """A flow that continuity alone decides."""
    return by_continuity(t, link, with_exits=False) if t.calculation.k is None else iter(())


def lowest_pressure(t: Terms) -> Formulas:
    nodes = t.calculation.network.nodes
    junctions = np.flatnonzero(~nodes.fixed & np.isfinite(nodes.elevation))
    if not 0 < len(junctions) <= MOST_TERMS:
        return
    heads = t.calculation["head"][junctions]
    highest, lowest = int(junctions[nodes.elevation[junctions].argmax()]), int(junctions[heads.argmin()])
    yield (
        call("min", *(t("pressure", node) for node in junctions.tolist()))
        .mistaken(
            t("pressure", highest),
            "the highest ground picked",
            f"Did you pick the highest ground? {LOWEST_PRESSURE}",
            CLASSIC,
        )
        .mistaken(
            t("pressure", lowest),
            "the lowest head picked",
            f"Did you pick the junction with the lowest head? {LOWEST_PRESSURE}",
            CLASSIC,
        )
        .mistaken(
            t("head", lowest),
            "the lowest head for the lowest pressure",
            f"Is that the lowest head? {LOWEST_PRESSURE}",
            CLASSIC,
        )
        .mistaken(
            t("head", lowest) - t("elevation", highest),
            "the head of one junction and the ground of another",
            f"Did you take the head and the ground from different junctions? {LOWEST_PRESSURE}",
        )
    )


RULES: dict[str, Rule] = {
    "flow": flow,
    "lowest pressure": lowest_pressure,
    "total demand": lambda t: [
        total(t("demand", node) for node in np.flatnonzero(t.calculation["demand"])[:MOST_TERMS].tolist())
    ],
}
