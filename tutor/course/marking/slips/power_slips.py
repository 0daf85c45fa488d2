"""The slips of raising something to a power."""

from collections.abc import Iterator
from dataclasses import replace

from tutor.course.marking.slips.mutation import Mutation, mutation, name_of_the_whole
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    Expression,
    Operand,
    Slip,
    WorkingTerm,
    call,
)

_ALTERNATIVE_POWERS = {
    1.852: (0.852, 2.852, 2, 1.582, 4.871),
    4.871: (4, 5, 2, 1.852, 2.63),
    1.85: (0.85, 2.85, 2, 0.54),
    4.87: (4, 5, 1.85, 2, 2.63),
    0.54: (0.5, 1.85, 0.63),
    0.63: (0.54, 2.63, 0.5),
    2.63: (0.63, 2, 0.54),
    2: (1.852, 3),
    4: (2, 5, 3),
    5: (4, 2),
}


def of_a_power(whole: Expression) -> Iterator[Mutation]:
    base, n = whole.operands
    this = base
    # Spelt out, a long base would swamp the question.
    is_ratio = base.bare.operator == "product" and min(base.bare.signs) < 0
    if len(base.bare.operands) > 1 and not name_of_the_whole(base.bare):
        this = WorkingTerm("the ratio" if is_ratio else "the bracket", "", base.value)

    def raised(exponent: Operand, name: str, question: str, likelihood: float) -> Mutation:
        return mutation(call(whole.operator, base, exponent), name, question, likelihood, this)

    question = (
        "Did you forget to square {this}?" if n.value == 2 else "Did you leave out the power of {this}?"
    )
    yield raised(1, "the power of {this} left out", question, 1.5 * COMMON)
    is_fraction = n.operator == "product" and len(n.operands) == 2 and n.signs[1] < 0
    if n.authored and (is_fraction or n.value % 1):
        question = "Did you turn the power of {this} upside down?"
        yield raised(1 / n, "a power upside down", question, CLASSIC if is_fraction else COMMON)
    yield raised(
        1 / n,
        "a root of {this} for its power",
        "Did you take a root of {this}, in place of the power?",
        OCCASIONAL,
    )
    yield raised(
        -n, "the wrong sign on a power", "Did you give the power of {this} the wrong sign?", OCCASIONAL / 2
    )
    question = "Did you multiply {this} by its exponent, in place of raising it to that power?"
    yield mutation(base * n, "a multiplication for a power", question, COMMON, this)
    if is_ratio:
        slip = Slip("a ratio upside down", "Is the fraction under the power upside down?", CLASSIC)
        if list(base.bare.signs) == [1, -1]:
            slip = replace(
                slip, question="Did you divide {other} by {this}? The ratio goes the other way up."
            )
        yield Mutation(1 / whole, slip, *base.bare.operands[:2])
    if n.bare.operator == "number":
        nearby = (0.5, 1.5) if n.authored and 0.5 < n.value < 1.5 else (n.value + 1, n.value - 1)
        for rank, other in enumerate(_ALTERNATIVE_POWERS.get(n.value, (*nearby, 2))):
            question = f"Did you raise {{this}} to the power {other:g}? Check the exponent."
            yield raised(
                other, f"{{this}} to the power {other:g}", question, COMMON if rank < 3 else OCCASIONAL / 2
            )
    else:
        yield raised(2, "{this} squared", "Did you square {this}? Check the exponent.", OCCASIONAL)
        yield raised(
            0.5,
            "a square root of {this}",
            "Did you take a square root of {this}? Check the exponent.",
            OCCASIONAL,
        )
    if n.bare.operator == "product" and len(n.bare.operands) == 2:  # x^(1/n), keyed in as x^1/n
        question = "Did you key in the power without its brackets? x^1/n is only x divided by n."
        yield mutation(base * n.bare, "brackets left out of a power", question, COMMON)
    if whole.operator == "signed power" and base.value < 0:
        question = "Did the sign of {this} get lost in the power? Put it back afterwards."
        yield mutation(abs(whole), "the sign lost in a power", question, CLASSIC, this)
    inner = base.bare
    if inner.conversion:
        [raw], factor = inner.conversion.operands, inner.conversion.number
        question = "Did you convert {this} after raising it to the power? Convert it first."
        late = call(whole.operator, raw, n) * factor
        yield mutation(late, "a conversion after the power", question, COMMON, base)
        question = "Did you convert {this} in only part of the formula? Convert it wherever it appears."
        yield mutation(whole / factor, "{this} converted only in part", question, 0.7 * COMMON, base)
    if inner.operator == "product" and len(inner.operands) == 2:
        top, bottom = inner.operands
        question = "Did the power reach only part of {this}? It needs brackets round the whole."
        partly = Expression("product", [top, call(whole.operator, bottom, n)], inner.signs)
        yield mutation(partly, "a power applied to part of its base", question, OCCASIONAL, this)
