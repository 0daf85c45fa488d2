"""The workings of one step: continuity, the Laplacian, the heads, the new flows and the test."""

import numpy as np

from tutor.course.quantities.expression import CLASSIC, COMMON, OCCASIONAL, Expression, call, total, wrapped
from tutor.course.quantities.workings import flows, loops, names, solution
from tutor.course.quantities.workings.pipes import Formulas
from tutor.course.quantities.workings.terms import Rule, Terms


def injection(t: Terms, node: int) -> Formulas:
    demand = t("demand", node)
    yield (-demand).mistaken(demand, *names.DEMAND_SIGN, CLASSIC)


def incidence(t: Terms, node: int, link: int) -> Formulas:
    entry = t.given("incidence", node, link).value
    question = "Did you follow the water? B follows the way that each pipe is drawn, whichever way it flows."
    formula = (
        wrapped(entry)
        .mistaken(
            entry * np.sign(t.at(None).given("flow", link).value), "the signs of the real flow", question
        )
        .mistaken(
            -entry, "+1 and −1 swapped", "Did you swap the signs? A pipe has +1 where it starts.", CLASSIC
        )
        .mistaken(
            0, "an end of a pipe missed", "Did you miss a pipe's end? Each end has an entry.", OCCASIONAL
        )
        .mistaken(
            max(entry, 0),
            "arriving pipes left out",
            "Did you mark only where a pipe starts? Its end counts too.",
        )
        .mistaken(
            min(entry, 0),
            "leaving pipes left out",
            "Did you mark only where a pipe ends? Its start counts too.",
        )
    )
    yield formula


def outflow(t: Terms, node: int) -> Formulas:
    links, signs = solution.touching(t, node)
    carried = [t.given("flow", link) for link in links]
    leaving = total(q for q, sign in zip(carried, signs, strict=True) if sign > 0)
    arriving = total(q for q, sign in zip(carried, signs, strict=True) if sign < 0)
    net = total(carried, signs)
    name, question = (
        "the demand mixed into B q",
        "Did you bring in the demand? B q holds only the pipes' flows.",
    )
    yield (
        net.mistaken(
            -net, "in less out", "Did you take inflow minus outflow? B q is outflow minus inflow.", CLASSIC
        )
        .mistaken(
            leaving, "arriving pipes left out", "Did you count only the pipes drawn away from the node?"
        )
        .mistaken(-arriving, "leaving pipes left out", "Did you count only the pipes drawn towards the node?")
        .mistaken(
            sum(signs),
            "the entries of B added up",
            "Did you add the row of B, without multiplying by the flows?",
        )
        .mistaken(total([net, t("demand", node)]), name, question)
        .mistaken(total([net, t("demand", node)], [1, -1]), name, question)
    )


def laplacian(t: Terms, row: int, column: int) -> Formulas:
    system = t.calculation.scene.study.system
    links, signs = solution.touching(t, row)
    ends = [solution.far_end(t, link, row) for link in links]
    by_direction = "Did you sign the weights by the pipes' directions? They make no difference to Z."
    counted = "pipes counted in place of weights", "Did you count pipes? Z holds their weights."
    if row != column:
        between = [link for link, end in zip(links, ends, strict=True) if end == column]
        joining = total(t("weight", link) for link in between)
        drawn = total((t("weight", link) for link in between), (signs[links.index(link)] for link in between))
        yield (
            (-joining if between else joining)
            .mistaken(joining, *names.PLUS_SIGNS, CLASSIC)
            .mistaken(drawn, "weights signed by direction", by_direction)
            .mistaken(-drawn, "weights signed against their direction", by_direction)
            .mistaken(
                0,
                "a pipe between two junctions missed",
                "Did you miss a pipe that joins two junctions?",
                OCCASIONAL,
            )
            .mistaken(-len(between), *counted)
        )
        return
    weights = [t("weight", link) for link in links]
    inner = [g for g, end in zip(weights, ends, strict=True) if not system.fixed[end]]
    yield (
        total(weights)
        .mistaken(total(inner), *names.RESERVOIR_PIPE, CLASSIC)
        .mistaken(
            -total(weights),
            "a minus on the diagonal",
            "Did you put a minus on the diagonal too? There the weights are added, and stay positive.",
            CLASSIC,
        )
        .mistaken(total(weights, signs), "weights signed by direction", by_direction)
        .mistaken(-total(weights, signs), "weights signed against their direction", by_direction)
        .mistaken(len(links), *counted)
        .mistaken(
            total(t.given("weight", link) for link in range(min(len(system.start), 30))),
            "every weight added up",
            "Did you add all the weights? Only the pipes that touch the junction count.",
            OCCASIONAL,
        )
        .mistaken(
            0, "an empty diagonal", "Did you leave the diagonal empty? It gathers the junction's own pipes."
        )
    )


def _unknown(t: Terms) -> list[int]:
    return [int(node) for node in np.flatnonzero(t.calculation.statuses.unknown)]


def _is_solved_for(t: Terms, node: int) -> bool:
    """Return whether a node's head comes from Z (h − h₀) = s, and not from a walk along the pipes."""
    calc = t.calculation
    return calc.k is not None and calc.iterate.step.line is not None and bool(calc.statuses.unknown[node])


def determinant(t: Terms) -> Formulas:
    if len(nodes := _unknown(t)) == 2:
        x, y = nodes
        along, across = t("laplacian", x, x) * t("laplacian", y, y), t("laplacian", x, y) ** 2
        question = "Did you add the two products in the determinant? The one off the diagonal is subtracted."
        yield (along - across).mistaken(along + across, "a sign in the determinant", question, CLASSIC)


def _right_side(t: Terms, node: int) -> Expression:
    """Return a row's right-hand side: s, and what any other reservoir drives in."""
    system, side = t.calculation.scene.study.system, t("injection", node)
    drives = [
        t("weight", link) * t.given("relative head", end)
        for link in solution.touching(t, node)[0]
        for end in [solution.far_end(t, link, node)]
        if system.fixed[end] and t.given("relative head", end).value
    ]
    return (
        t.line("the right-hand side", "rhs", total([side, *drives]), "flow", side.where) if drives else side
    )


def relative_head(t: Terms, node: int) -> Formulas:
    nodes = _unknown(t)
    if _is_solved_for(t, node):
        own, s = t("laplacian", node, node), _right_side(t, node)
        others = [other for other in nodes if other != node and t.given("laplacian", node, other).value]
        alone = (
            "the entries off the diagonal ignored",
            "Did you divide s by the diagonal alone? The equations are coupled, so solve them together.",
        )
        if not others:
            yield s / own
        elif len(nodes) == 2:
            [other] = others
            far, coupling, side = t("laplacian", other, other), t("laplacian", *nodes), _right_side(t, other)
            top = (far * s - coupling * side).mistaken(
                own * s - coupling * side,
                "the diagonal not swapped in the 2×2 solve",
                "Did you multiply s by its own junction's diagonal entry? It takes the other one.",
            )
            top = top.mistaken(
                far * s + coupling * side,
                "a sign in the 2×2 solve",
                "Did you lose a minus in the numerator of h − h₀? The entry off the diagonal is negative.",
                CLASSIC,
            )
            yield (
                (top / t("determinant"))
                .mistaken(s / own, *alone)
                .mistaken(
                    own * s + coupling * side,
                    "Z times s",
                    "Did you multiply s by Z? The heads come from solving with Z.",
                )
            )
        else:
            known = [t("laplacian", node, other) * t.given("relative head", other) for other in others]
            yield ((s - total(known)) / own).mistaken(s / own, *alone)
    else:
        yield t("head", node) - t("head", solution.source(t))


def head(t: Terms, node: int) -> Formulas:
    if t.calculation.scene.study.system.fixed[node]:
        return
    if _is_solved_for(t, node):
        yield t("head", solution.source(t)) + t("relative head", node)
    else:
        yield from solution.head(t, node)


def head_difference(t: Terms, link: int) -> Formulas:
    system, nodes = t.calculation.scene.study.system, _unknown(t)
    start, end = int(system.start[link]), int(system.end[link])
    if t.calculation.k is not None and len(nodes) == 1 and not t.is_stated("head", nodes[0]):
        weights = total(t("weight", each) for each in solution.touching(t, nodes[0])[0])
        shared = t("demand", nodes[0]) / weights
        yield shared if end == nodes[0] else -shared
    first, second = t("head", start), t("head", end)
    yield (
        (first - second)
        .mistaken(
            second - first,
            "h(to) − h(from)",
            "Did you subtract the other way round? Δh is h(from) − h(to).",
            CLASSIC,
        )
        .mistaken(
            t.given("head", solution.source(t)) - second,
            "the fall from the reservoir",
            "Did you measure from the reservoir? Δh is between the link's own two ends.",
        )
        .mistaken(second, "a head for Δh", "Did you use one head, in place of the difference of two?")
    )


def new_flow(t: Terms, link: int) -> Formulas:
    if t.calculation.k is None:
        return
    if t.calculation.iterate.step.corrections:
        yield from loops.corrected_flow(t, link)
        return
    g, drop, q = t("weight", link), t("head difference", link), t("flow", link)
    formula = (g * drop).mistaken(
        flows.inverted_law(t, link, drop),
        "the law inverted in place of the line",
        "Did you invert the head-loss law? Within a step the pipes are frozen, so the flow is g Δh.",
    )
    formula = formula.mistaken(
        q + g * drop,
        "g Δh taken as a correction",
        "Did you add g Δh to the old flow? It is the new flow itself.",
    )
    question = "Did you divide Δh by the weight? A weight is flow per head, so the flow is g times Δh."
    formula = formula.mistaken(drop / g, "Δh divided by the weight", question)
    if t.calculation.k:  # the last step's weights would only give its flows again
        question = "Is that the flow of the step before? Each step needs new weights, from the newest flows."
        formula = formula.mistaken(q, "the weights of the step before", question, CLASSIC)
    yield flows.with_wrong_shares(t, link, formula)
    if t.calculation.line.b[link]:  # a tangent, or a pump's line
        yield q + g * (drop - t("loss", link))


def relaxed_flow(t: Terms, link: int) -> Formulas:
    """The flow at k, from the step before."""
    if not t.calculation.k:
        return
    before = t.at(t.calculation.k - 1)
    if before.calculation.iterate.step.omega == 1:
        yield from new_flow(before, link)
        return
    q, target, omega = before.given("flow", link), before.given("new flow", link), before("step share")
    omega.noun = omega.symbol = "ω"
    share = omega.mistaken(
        1 - omega, "1 − ω in place of ω", "Did you use 1 − ω? It is ω that multiplies the change.", CLASSIC
    )
    change = before.line("the change", "change", target - q, "flow", q.where)
    yield (
        (q + share * change)
        .mistaken(
            target, "the full step", "Did you take the whole step? Go only the share ω of the way.", CLASSIC
        )
        .mistaken(
            omega * target,
            "ω times the new flow",
            "Did you scale the new flow? ω scales only the change.",
            CLASSIC,
        )
        .mistaken(
            q + omega * target, "ω T(q) added to q", "Did you add ω T(q)? Add ω times the change, T(q) − q."
        )
        .mistaken(
            target + omega * change,
            "the change added to T(q)",
            "Did you start from T(q)? Start from the old flow.",
        )
        .mistaken((q + target) / 2, "the plain average", "Did you go half way? Use your own ω.")
    )


def residual(t: Terms) -> Formulas:
    links = range(len(t.calculation["flow"]))
    if len(links) > 60:
        return
    new, old = (call("max", *(abs(t.given(name, link)) for link in links)) for name in ("new flow", "flow"))
    yield (
        call("max", *(abs(t("change", link)) for link in links))
        .mistaken(
            new,
            "the largest new flow",
            "Did you take the largest flow? The residual is the largest change.",
            COMMON,
        )
        .mistaken(
            abs(new - old),
            "the change in the largest flow",
            "Did you compare the largest flows? Subtract pipe by pipe first.",
        )
    )


def change(t: Terms, link: int) -> Formulas:
    new, old = t("new flow", link), t("flow", link)
    question = (
        "Did you subtract the flows' sizes? Keep their signs: a flow that reverses changes a great deal."
    )
    formula = (new - old).mistaken(abs(new) - abs(old), "the flows' signs ignored in the change", question)
    if new.value < 0 and old.value < 0:
        question = f"Did you lose a minus in the change {old.where}? Both of its flows are negative."
        formula = formula.mistaken(
            new + old, "a minus lost between two negative flows", question, 1.5 * COMMON
        )
    yield formula


RULES: dict[str, Rule] = {
    "injection": injection,
    "outflow": outflow,
    "inflow": lambda t, node: [-formula for formula in outflow(t, node)],
    "laplacian": laplacian,
    "determinant": determinant,
    "relative head": relative_head,
    "head": head,
    "head difference": head_difference,
    "new flow": new_flow,
    "change": change,
    "error": lambda t, link: [t("flow", link) - t.at(None).given("flow", link)],
}
