"""The workings of a whole run: its rate, its length and its eigenvalues."""

import numpy as np

from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    Expression,
    WorkingTerm,
    call,
    total,
    wrapped,
)
from tutor.course.quantities.workings.pipes import Formulas
from tutor.course.quantities.workings.terms import Rule, Terms
from tutor.hydraulics.laws import HW_EXPONENT

PAPER_RATE = HW_EXPONENT - 1


def loops(t: Terms) -> Formulas:
    links, junctions = t("links"), t("junctions")
    question = (
        "Did you add 1? Pipes − nodes + 1 counts the reservoir among the nodes, and the junctions do not."
    )
    yield (links - junctions).mistaken(links - junctions + 1, "one loop too many", question, CLASSIC)


def ratio(t: Terms) -> Formulas:
    if k := t.calculation.k:
        new, old = t.given("residual"), t.at(k - 1).given("residual")
        yield (
            (new / old)
            .mistaken(
                1 - new / old,
                "the share that is lost",
                "Is that the share that a step removes? The ratio is what is left.",
            )
            .mistaken(
                old - new, "the residuals subtracted", "Did you subtract the residuals? A ratio divides them."
            )
        )


def _rate(t: Terms) -> Expression:
    rate = t.given("spectral radius")
    question = "Did you use the share that a step removes? It is the share left, ρ, that multiplies."
    return rate.mistaken(1 - rate, "1 − ρ in place of ρ", question)


def later_residual(t: Terms) -> Formulas:
    """A residual some steps ahead of the page's, if each step multiplies it by ρ."""
    k, now = t.calculation.k, t.page_k
    if k is None or now is None or k <= now:
        return
    steps, r = WorkingTerm("the number of steps between", "m", k - now), t.at(now).given("residual")
    name, question = (
        "one step too many or too few",
        "Did you miscount the steps? Subtract one k from the other.",
    )
    count = (
        steps.mistaken(
            k,
            "the steps already taken counted again",
            "Did you use the last k as the power? Count only the steps between the two.",
            CLASSIC,
        )
        .mistaken(steps + 1, name, question, CLASSIC)
        .mistaken(steps - 1, name, question, CLASSIC)
    )
    factor = t.line("the factor for all those steps", "factor", _rate(t) ** count)
    rate = t.given("spectral radius")
    question = "Did you take off the same amount at each step? Each step multiplies what is left."
    yield (
        (r * factor)
        .mistaken(r * (1 - steps * (1 - rate)), "a steady fall", question, OCCASIONAL)
        .mistaken(
            r * rate / steps,
            "a division by the number of steps",
            "Did you divide by the number of steps? It is a power.",
            OCCASIONAL,
        )
        .mistaken(
            r * (1 - factor),
            "the part that has gone",
            "Is that how much has gone? The residual is what is left.",
            OCCASIONAL,
        )
    )


def iterations(t: Terms) -> Formulas:
    if t.page_k is None:
        return
    r, epsilon = t.at(t.page_k).given("residual"), t("tolerance")
    shrink = t.line("the factor by which the residual must shrink", "factor", epsilon / r)
    top, bottom = call("ln", shrink), call("ln", _rate(t))
    mixed = "ln and log mixed up", "Did you mix ln and log? Use the same one above and below."
    count = (
        (top / bottom)
        .mistaken(call("log", shrink) / bottom, *mixed, CLASSIC)
        .mistaken(top / call("log", _rate(t)), *mixed, CLASSIC)
        .mistaken(
            call("ln", epsilon) / bottom,
            "the present residual left out",
            "Did you start from a residual of 1? It must fall from its present size to ε.",
            CLASSIC,
        )
    )
    steps = t.line("the number of steps still to take", "m", count)
    question = "Is that the number of steps still to take? Those already taken count towards k too."
    yield (WorkingTerm("the present k", "k", t.page_k) + steps).mistaken(
        steps, "the steps already taken left out", question, 2 * CLASSIC
    )


def _exponent(t: Terms) -> WorkingTerm:
    return WorkingTerm("the exponent", "n", float(np.median(t.calculation["exponent"])))


def eigenvalue(t: Terms, *_: int) -> Formulas:
    """Each eigenvalue takes whichever of these formulas gives it."""
    n, omega = _exponent(t), t("omega")
    paper = (
        "the eigenvalue of Hazen-Williams",
        "Did you take −0.852 from before? It depends on the law and on ω.",
    )
    if omega.value == 1:
        inverse = "Did you use 1/n? The tangent is n times as steep as the chord."
        yield (
            (1 - n)
            .mistaken(-n, "−n for 1 − n", "Did you take −n? A loop's eigenvalue has a 1 in it too.", CLASSIC)
            .mistaken(
                n - 1,
                "the loops' eigenvalues taken as positive",
                "Did you lose a sign? An error that zigzags changes sign at each step.",
                CLASSIC,
            )
            .mistaken(-PAPER_RATE, *paper, CLASSIC)
            .mistaken(
                n,
                "the exponent as the eigenvalue",
                "Is that the law's exponent itself? How far does a step overshoot?",
            )
            .mistaken(1 - 1 / n, "1 − 1/n for 1 − n", inverse, OCCASIONAL)
            .mistaken(1 / n - 1, "1/n − 1 for 1 − n", inverse, OCCASIONAL)
            .mistaken(-1 / n, "−1/n for 1 − n", inverse, OCCASIONAL)
        )
    else:
        slope = n.mistaken(
            n - 1,
            "n − 1 in place of n",
            "Did you multiply ω by n − 1? In 1 − ω n it multiplies the whole exponent.",
            CLASSIC,
        )
        share = omega.mistaken(
            1 - omega, "1 − ω in place of ω", "Did you use 1 − ω? It is ω that multiplies the change."
        )
        yield (
            (1 - share * slope)
            .mistaken(
                omega * (1 - n),
                "the part of q that is kept left out",
                "Did you only scale the old eigenvalue? The step also keeps 1 − ω of q.",
                CLASSIC,
            )
            .mistaken(1 - n, "ω left out", "Is that the eigenvalue of the plain step? ω changes it.", CLASSIC)
        )
        yield (1 - omega).mistaken(
            0,
            "0 for 1 − ω",
            "Did you keep the zeros? A relaxed step removes only the share ω of such an error.",
            CLASSIC,
        )
    yield wrapped(0.0).mistaken(
        1,
        "1 for an error that is wiped out",
        "Did you put 1 for an error that a step wipes out?",
        CLASSIC,
    )


def spectral_radius(t: Terms) -> Formulas:
    question = "Did you take 0.852 from before? That is for the plain step on a Hazen-Williams loop."
    for formula in eigenvalue(t):
        size = abs(formula) if formula.value else formula
        yield size.mistaken(PAPER_RATE, "0.852 for every network", question, CLASSIC).mistaken(
            -PAPER_RATE, "−0.852 for every network", question
        )


def best_omega(t: Terms) -> Formulas:
    n = _exponent(t)
    whole = "Did you use n − 1? A full step changes an error by n times itself."
    yield (
        (1 / n)
        .mistaken(
            1 / HW_EXPONENT,
            "the best ω of Hazen-Williams",
            "Did you take 1/1.852 from before? The best ω depends on the law.",
            CLASSIC,
        )
        .mistaken(1 / (n - 1), "1/(n − 1) for 1/n", whole, CLASSIC)
        .mistaken(n - 1, "ρ for the best ω", "Is that the rate of the full step? Set 1 − n ω to 0.")
    )


def jacobian(t: Terms, row: int, column: int) -> Formulas:
    question = "Did you give a loop's eigenvalue? An entry says how one new flow answers to one old flow."
    factor, kept = 1 - _exponent(t), t.given("projector", row, column)
    entry = factor * kept
    if row == column:  # elsewhere this slip only changes the sign
        removed = "Did you keep the part that the heads remove? P keeps the rest, the flow round the loop."
        entry = entry.mistaken(factor * (1 - kept), "the head part kept", removed, CLASSIC)
    yield (
        entry.mistaken(
            kept, "P for J*", "Is that P itself? A step also multiplies the error by 1 − n.", CLASSIC
        )
        .mistaken(
            factor * t.given("projector", column, row),
            "a row for a column",
            "Did you take a row for a column? A column is what becomes of an error in one pipe.",
            CLASSIC,
        )
        .mistaken(1 - _exponent(t), "an eigenvalue for an entry", question, CLASSIC)
        .mistaken(_exponent(t) - 1, "ρ for an entry", question, CLASSIC)
        .mistaken(
            1,
            "1 for a flow that stays put",
            "Did you put 1? That would mean that an error in the old flow is passed on whole.",
            CLASSIC,
        )
        .mistaken(
            t.at(None).given("flow", row),
            "the flow for its derivative",
            "Is that the flow itself? J* holds its rate of change.",
            COMMON,
        )
    )


def projector(t: Terms, row: int, column: int) -> Formulas:
    """On a single loop, P shares an error among the pipes by their 1/g."""
    links = np.flatnonzero(np.abs(t.calculation["projector"][row]) > 1e-9).tolist()
    if column in links and len(links) <= 12:
        share = (1 / t("weight", column)) / total(1 / t("weight", link) for link in links)
        by_weight = t("weight", column) / total(t("weight", link) for link in links)
        share = share.mistaken(
            by_weight,
            "shares by g in place of 1/g",
            "Did you share by the weights? P shares by 1/g.",
            CLASSIC,
        )
        yield share
        yield -share


def loop_error(t: Terms, link: int) -> Formulas:
    links = np.flatnonzero(np.abs(t.at(None).calculation["projector"][link]) > 1e-9).tolist()[:30]
    yield total(t.at(None).given("projector", link, other) * t("error", other) for other in links)


RULES: dict[str, Rule] = {
    "loops": loops,
    "ratio": ratio,
    "eigenvalues": eigenvalue,
    "loop eigenvalues": eigenvalue,
    "relaxed eigenvalues": eigenvalue,
    "junction eigenvalue": eigenvalue,
    "smallest eigenvalue": eigenvalue,
    "spectral radius": spectral_radius,
    "best omega": best_omega,
    "jacobian": jacobian,
    "projector": projector,
    "loop error": loop_error,
    "continuity error": lambda t, link: [t("error", link) - t("loop error", link)],
}
