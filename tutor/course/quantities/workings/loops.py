"""The workings of Hardy Cross's table."""

from tutor.course.quantities.expression import CLASSIC, COMMON, Expression, WorkingTerm, total
from tutor.course.quantities.stages import corrections
from tutor.course.quantities.workings import names
from tutor.course.quantities.workings.pipes import Formulas, exponent, friction
from tutor.course.quantities.workings.terms import Rule, Terms


def _sign(t: Terms, loop: int, link: int) -> int:
    """Return +1 if a loop follows a link's drawn direction, −1 if it goes against it, and else 0."""
    path = corrections(t.calculation)[loop].loop
    return int(path.signs[path.branches == link].sum())


def _links(t: Terms, loop: int) -> list[int]:
    return [int(link) for link in corrections(t.calculation)[loop].loop.branches]


def loop_flow(t: Terms, loop: int, link: int) -> Formulas:
    q, sign = t.given("flow", link), _sign(t, loop, link)
    earlier = [other for other in range(loop) if _sign(t, other, link)]
    plain = total([q], [sign])
    signs = [sign, *(sign * _sign(t, other, link) for other in earlier)]
    updated = total([q, *(t.given("correction", other) for other in earlier)], signs)
    drawn = (
        "the flows signed as drawn",
        "Did you keep the pipes' own signs? In the table, Q is positive along the loop.",
    )
    question = "Did you use an earlier loop's correction? Here all the loops start from the same flows."
    yield plain.mistaken(q, *drawn).mistaken(updated, "the loops corrected in turn", question)
    question = "Did you use the shared pipe's old flow? Here each loop sees the corrections before it."
    yield updated.mistaken(plain, "the loops corrected together", question, CLASSIC)


def loop_pipe_loss(t: Terms, loop: int, link: int) -> Formulas:
    yield friction(t, link, t("loop flow", loop, link))


def loop_pipe_slope(t: Terms, loop: int, link: int) -> Formulas:
    h, Q, n = t("loop pipe loss", loop, link), t("loop flow", loop, link), exponent(t, link)
    yield (
        (n * abs(h / Q))
        .mistaken(
            n * abs(h) / Q,
            "h/Q with a sign",
            "Did you give h/Q a sign? h and Q share theirs, so it is always positive.",
            2 * CLASSIC,
        )
        .mistaken(abs(h / Q), *names.NO_EXPONENT, CLASSIC)
        .mistaken(
            1.852 * abs(h / Q),
            "n = 1.852 for another law",
            "Did you use 1.852? Take n from these pipes' own law.",
        )
        .mistaken(2 * abs(h / Q), "n = 2 for another law", "Did you use 2? Take n from these pipes' own law.")
    )


def loop_loss(t: Terms, loop: int) -> Formulas:
    losses = [t("loop pipe loss", loop, link) for link in _links(t, loop)]
    question = "Did you add the losses without their signs? Against the loop, h is negative like Q."
    signed = total(losses).mistaken(total(map(abs, losses)), "h without its sign", question, 2 * CLASSIC)
    for place, link in enumerate(_links(t, loop)):
        if any(_sign(t, other, link) == -_sign(t, loop, link) for other in range(loop)):
            turned = total(losses, [-1 if at == place else 1 for at in range(len(losses))])
            name = t.calculation.scene.study.system.branch_name(link)
            question = f"Did {name} keep its sign from the other loop? This loop passes it the other way."
            signed = signed.mistaken(
                turned, "a shared pipe signed alike in both loops", question, 2 * CLASSIC
            )
    head = t.measure("head")
    fall = corrections(t.calculation)[loop].loop.fall / head.size
    yield signed - WorkingTerm("the fall between the two reservoirs", "fall", fall, head) if fall else signed


def loop_slope(t: Terms, loop: int) -> Formulas:
    yield total(t("loop pipe slope", loop, link) for link in _links(t, loop))


def correction(t: Terms, loop: int) -> Formulas:
    top, bottom, links = t("loop loss", loop), t("loop slope", loop), _links(t, loop)
    flows = total(t("loop flow", loop, link) for link in links)
    formula: Expression = (
        (-(top / bottom))
        .mistaken(
            top / bottom, "the minus of ΔQ left out", "Did you leave out the minus? ΔQ opposes Σh.", CLASSIC
        )
        .mistaken(
            -(top / (exponent(t, links[0]) * top / flows)),
            "Σh/ΣQ for Σ(h/Q)",
            "Did you divide the two totals? Work out h/Q for each pipe, and then add.",
        )
    )
    for link in links:
        rest = [
            (t("loop pipe loss", loop, each), t("loop pipe slope", loop, each))
            for each in links
            if each != link
        ]
        short = -(total(h for h, _ in rest) / total(slope for _, slope in rest))
        question = "Did you miss one of the loop's pipes? Each belongs in both sums."
        formula = formula.mistaken(short, "a pipe of the loop left out", question)
        question = "Is that a corrected flow? Only the correction is asked for."
        formula = formula.mistaken(
            t("loop flow", loop, link) - top / bottom, "a new flow for ΔQ", question, COMMON / 2
        )
    yield formula


def corrected_flow(t: Terms, link: int) -> Formulas:
    loops = [loop for loop in range(len(corrections(t.calculation))) if _sign(t, loop, link)]
    q, moves = t.given("flow", link), [t("correction", loop) for loop in loops]
    formula = total([q, *moves], [1, *(_sign(t, loop, link) for loop in loops)]).mistaken(
        total([q, *moves]),
        "ΔQ added whatever the pipe's direction",
        "Did you add ΔQ to a pipe that is drawn against the loop? There it is subtracted.",
        CLASSIC,
    )
    if len(loops) > 1:
        for loop, move in zip(loops, moves, strict=True):
            question = (
                "Did you correct a shared pipe only once? It takes the correction of each of its loops."
            )
            alone = total([q, move], [1, _sign(t, loop, link)])
            formula = formula.mistaken(alone, "a shared pipe corrected once", question, CLASSIC)
    yield formula


RULES: dict[str, Rule] = {
    "loop flow": loop_flow,
    "loop pipe loss": loop_pipe_loss,
    "loop pipe slope": loop_pipe_slope,
    "loop loss": loop_loss,
    "loop slope": loop_slope,
    "correction": correction,
    "corrected flow": corrected_flow,
}
