"""The ways in which one part of a working can go wrong, whatever the working is about."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from tutor.course.marking.slips.mutation import LEFT_OUT, Mutation, in_words, mutation, symptom
from tutor.course.marking.slips.power_slips import of_a_power
from tutor.course.marking.slips.unit_slips import of_a_conversion
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    RARE,
    Expression,
    Slip,
    WorkingTerm,
    call,
    total,
    wrapped,
)

# Factors that authors write into their formulas, and those that students take for them.
_ALTERNATIVE_FACTORS: dict[float, tuple[float, ...]] = {
    60: (3600,), 3600: (60,), 86400: (3600, 1440, 24), 1440: (86400, 60, 24), 24: (3600, 86400),
    86.4: (3.6, 86400), 3.6: (86.4, 3600), 0.0864: (86.4,),
    8760: (365, 24), 365: (8760, 12), 550: (746, 3960), 3960: (550,), 62.4: (9.81, 32.2), 32.2: (9.81, 62.4),
    0.852: (1.852,), 1.852: (0.852, 2, 2.852), 2.852: (1.852, 2, 3), 4.871: (1.852, 2, 5),
    10.67: (4.727,), 4.727: (10.67,),
    0.433: (9.81, 62.4), 0.4333: (9.81, 62.4), 2.31: (9.81,), 12: (144,), 144: (12,),
    9.81: (32.2, 62.4), 9.8: (32.2, 62.4), 19.62: (9.81, 64.4), 64.4: (32.2, 19.62),
    9810: (1000, 9.81), 1.94: (62.4,), 448.8: (60, 7.48), 449: (60, 7.48), 7.48: (448.8,), 0.746: (0.55,),
}  # fmt: skip
_CONVERSIONS = {
    12, 144, 7.48, 449, 0.433, 2.31, 550, 3960, 746, 0.746, 1000, 0.001, 60, 3600, 1440, 86400, 0.305, 3.28
}  # fmt: skip
IN_PLACE_OF = Slip("{other} in place of {this}", "Did you use {other}, where {this} is needed?")
NOTED = 1.25  # a slip that a working itself notes is likelier, and better worded, than a general one


def mutations(parent: Expression, place: int, part: Expression) -> Iterator[Mutation]:
    """Yield what may be written for one operand of an expression."""
    for instead, slip in part.slips:
        likelihood = slip.likelihood * NOTED if slip.likelihood < CLASSIC else slip.likelihood
        yield Mutation(instead, replace(slip, likelihood=likelihood))
    if parent.operator == "sum":
        yield from _as_a_term(parent, place, part)
    elif parent.operator == "product":
        yield from _as_a_factor(parent, place, part)
    if isinstance(part, WorkingTerm):
        yield from _of_a_quantity(part)
    elif mutate := _BY_OPERATOR.get(part.operator):
        yield from mutate(part)


def _is_unnamed(part: Expression) -> bool:
    """Return whether a part is a number for which the page has no unit or symbol."""
    return part.bare.operator == "number" and in_words(part)[0] in "−0123456789π"


def _as_a_term(whole: Expression, place: int, part: Expression) -> Iterator[Mutation]:
    if len(whole.operands) == 1:
        yield symptom(-part, "a minus left out of {line}", "Did you lose a minus in {line}?", COMMON)
        return
    often = COMMON if len(whole.operands) <= 5 else OCCASIONAL
    if whole.signs[place] < 0:
        name, question = "{this} added, not subtracted", "Did you add {this}, where it should be subtracted?"
    elif part.value < 0:
        name, question = "the sign of {this} lost", "Did you lose the sign of {this}?"
    else:
        name, question = "{this} subtracted, not added", "Did you subtract {this}, where it should be added?"
    yield mutation(-part, name, question, often * (1.5 if whole.signs[place] < 0 else 1), part)
    question = LEFT_OUT.replace("{this}", "the term {this}") if _is_unnamed(part) else LEFT_OUT
    if whole.authored:  # whatever makes a term small gives this number too, and must not come before it
        yield Mutation(wrapped(0), Slip("{this} left out", question, 2.7 * often, "omission"), part)
    else:
        yield mutation(0, "{this} left out", question, 1.6 * often, part)
    yield mutation(2 * part, "{this} counted twice", "Did you count {this} twice?", OCCASIONAL / 2, part)


def _as_a_factor(whole: Expression, place: int, part: Expression) -> Iterator[Mutation]:
    name, question = "a division by {this}", "Did you divide by {this}, where you should multiply?"
    if whole.signs[place] < 0:
        name, question = "a multiplication by {this}", "Did you multiply by {this}, where you should divide?"
    yield mutation(1 / part, name, question, 0.9 * COMMON, part)
    bare = part.bare
    question, likelihood = LEFT_OUT, COMMON * (1.25 if bare.operator == "number" else 1)
    if bare.operator == "number" and (_is_unnamed(bare) or not bare.stated):
        question = LEFT_OUT.replace("{this}", "the factor {this}")
        if float(f"{bare.number:.3g}") in _CONVERSIONS:
            question, likelihood = "Did you skip a conversion of units, by {this}?", CLASSIC
        elif bare.number == 4 and any(each.words == ("π",) for each in whole.operands):
            question, likelihood = "Did you take the diameter as a radius, and so lose the 4?", CLASSIC
    yield mutation(1, "{this} left out", question, likelihood, part)
    for other in _ALTERNATIVE_FACTORS.get(bare.number, ()) if bare.operator == "number" else ():
        question = f"Did you use {other:g} in place of {{this}}? Check that constant, and its units."
        yield mutation(other, f"the factor {other:g}", question, COMMON * (1.4 if bare.authored else 1), part)
    if bare.operator == "number" and 0 < bare.number < 1:
        yield mutation(
            1 - part,
            "1 less {this}",
            "Did you use 1 minus {this}, in place of {this} itself?",
            OCCASIONAL,
            part,
        )
    elif bare.operator == "number" and 9.8 <= bare.number <= 9.82:
        yield mutation(10, "g rounded to 10", "Did you round g to 10? That is too rough here.", OCCASIONAL)
    elif bare.operator != "number":
        yield mutation(part**2, "{this} squared", "Did you square {this}?", RARE, part)


def _of_a_quantity(term: WorkingTerm) -> Iterator[Mutation]:
    for neighbour in term.neighbours:
        slip = replace(neighbour.slip or IN_PLACE_OF, likelihood=neighbour.likelihood)
        yield Mutation(neighbour.term, slip, term, neighbour.term, neighbour.kinship)
    if term.conversion:  # it may be converted in one line, and not in another
        left = next(of_a_conversion(term.conversion))
        yield replace(left, slip=replace(left.slip, likelihood=0.7 * CLASSIC), kinship="here")
    if term.noun == "the exponent":
        for instead, words in ((term - 1, "n − 1"), (wrapped(1.852), "1.852"), (wrapped(2), "2")):
            question = f"Did you use {words}, where the exponent n of this law is needed?"
            yield mutation(instead, f"{words} in place of n", question, COMMON)
    if term.noun == "the diameter":
        question = "Did you mix up the diameter and the radius?"
        for scale in (2, 0.5):
            mixed = mutation(scale * term, "diameter and radius mixed up", question, COMMON / 2)
            yield replace(mixed, kinship=scale)
    if term.value < 0:
        yield symptom(abs(term), "the sign of {this} lost", "Did you lose the sign of {this}?", COMMON, term)
    if term.measure.dimension == "weight":
        question = "Did you use loss over flow for {this}? A weight is flow per head: large for an easy pipe."
        yield mutation(1 / term, "the weights upside down", question, COMMON, term)
    question = "Did you round {this} too early? Keep four digits or more until the end."
    if term.measure.dimension == "length":
        yield mutation(call("to decimals", term, 0), "rounding too early", question, OCCASIONAL, term)
    for digits, likelihood in ((1, RARE), (2, 1.5 * OCCASIONAL), (3, OCCASIONAL)):
        rounded = call("to digits", term, digits)
        if abs(rounded.value - term.value) > 1e-3 * abs(term.value):
            yield replace(mutation(rounded, "rounding too early", question, likelihood, term), kinship=digits)


def _of_a_sum(whole: Expression) -> Iterator[Mutation]:
    parts = whole.operands
    if len(parts) == 1:
        return
    question = "Did you add up the sizes when you worked out {line}? Each term keeps its sign."
    yield mutation(total(map(abs, parts)), "signs ignored in {line}", question, COMMON)
    if min(whole.signs) < 0:
        question = "Did you subtract the wrong way round when you worked out {line}?"
        yield mutation(-whole, "a subtraction the wrong way round", question, COMMON)
        sizes = Expression("sum", [abs(part) for part in parts], whole.signs)
        yield mutation(
            sizes, "signs ignored in {line}", "Did you drop the terms' own signs in {line}?", COMMON
        )
    else:
        question = "Did you take an average when you worked out {line}? The terms are simply added."
        yield mutation(whole / len(parts), "an average for a sum", question, OCCASIONAL)
        if all(part.bare.operator != "number" for part in parts):
            question = (
                "Did you add the reciprocals when you worked out {line}? Here the terms themselves add."
            )
            yield mutation(1 / total(1 / part for part in parts), "reciprocals added", question, OCCASIONAL)
    if len(parts) == 2:
        product = Expression("product", parts, whole.signs)
        question = "Did you multiply or divide when you worked out {line}? The terms are added or subtracted."
        yield mutation(product, "a product for a sum", question, RARE)
    named = [part.bare for part in parts if isinstance(part.bare, WorkingTerm)]
    places = {term.place for term in named}
    for neighbour in (
        named[0].neighbours if len({term.noun for term in named}) == 1 and len(named) > 1 else ()
    ):
        extra = neighbour.term
        if (
            extra.place not in places
            and extra.place
            and named[0].place
            and extra.place[:2] == named[0].place[:2]
        ):
            question = "Did you count {this} too? It is no part of {line}."
            yield mutation(total([whole, extra]), "{this} counted too", question, 1.5 * OCCASIONAL, extra)
    for part in parts if len(parts) > 2 else ():
        question = "Did you take only {this}? There is more to {line}."
        yield mutation(part, "only one term of {line}", question, OCCASIONAL, part)
        if min(whole.signs) > 0:
            question = "Did you take the other terms away from {this}? In {line} they are all added."
            rest = total(parts, [1 if each is part else -1 for each in parts])
            yield mutation(rest, "the other terms subtracted", question, 1.5 * OCCASIONAL, part)


def _of_a_product(whole: Expression) -> Iterator[Mutation]:
    parts, signs = whole.operands, whole.signs
    if min(signs) < 0:
        question = "Did you turn a fraction upside down when you worked out {line}?"
        yield mutation(1 / whole, "{line} upside down", question, 1.5 * COMMON)
        for top, bottom in permutations(range(len(parts)), 2) if 2 < len(parts) <= 6 else ():
            if signs[top] > signs[bottom]:  # a b / c, worked as a c / b
                turned = [-sign if place in (top, bottom) else sign for place, sign in enumerate(signs)]
                instead = Expression("product", parts, turned)
                slip = Slip(
                    "a ratio upside down",
                    "Did you divide by {this}, and multiply by {other}? It is the other way up.",
                )
                yield Mutation(instead, slip, parts[top], parts[bottom])
    elif len(parts) == 2:
        question = "Did you add in place of multiplying when you worked out {line}?"
        yield mutation(total(parts), "a sum for a product", question, RARE)
    brackets = "Did a pair of brackets go missing in {line}? Check the order in which your calculator works."
    for place, part in enumerate(part.bare for part in parts):
        before, after = list(parts[:place]), list(parts[place + 1 :])
        if part.operator == "sum" and len(part.operands) > 1:  # a (b + c) d, keyed in as a b + c d
            first, *middle, last = part.operands
            left = Expression("product", [*before, first], signs[: place + 1])
            right = Expression("product", [last, *after], [1, *signs[place + 1 :]])
            unbracketed = Expression("sum", [left, *middle, right], part.signs)
            yield mutation(unbracketed, "brackets left out", brackets, 1.5 * OCCASIONAL)
        elif part.operator == "product" and signs[place] < 0:  # a / (b c), keyed in as a / b × c
            flat = [*signs[:place], -1, *part.signs[1:], *signs[place + 1 :]]
            unbracketed = Expression("product", [*before, *part.operands, *after], flat)
            question, rest = brackets, None
            if list(part.signs) == [1, 1]:
                question = "Did you multiply by {this}, where you should divide? Bracket the whole divisor."
                rest = part.operands[1]
            yield mutation(unbracketed, "brackets left out", question, 1.5 * COMMON, rest)
        elif part.operator.endswith("power") and place and signs[place] > 0:  # a bⁿ, keyed in as (a b)ⁿ
            base = Expression("product", [*before, part.operands[0]], signs[: place + 1])
            raised = call(part.operator, base, part.operands[1])
            question = "Did you raise the whole product to the power? It belongs to {this} alone."
            whole_raised = Expression("product", [raised, *after], [1, *signs[place + 1 :]])
            yield mutation(
                whole_raised, "the power applied to a whole product", question, COMMON, part.operands[0]
            )


def _of_an_extreme(whole: Expression) -> Iterator[Mutation]:
    parts, largest = whole.operands, whole.operator == "max"
    wanted, opposite = ("largest", "smallest") if largest else ("smallest", "largest")
    if all(part.operator == "abs" for part in parts):
        signed = [part.operands[0] for part in parts]
        question = "Did you take the largest positive one? A negative one counts by its size too."
        yield mutation(call("max", *signed), "the largest positive one picked", question, 2 * CLASSIC)
        question = "Did you look only at the negative ones? A positive one counts by its size too."
        yield mutation(-call("min", *signed), "the most negative one picked", question, 0.7 * COMMON)
        question = "Did you keep the sign? A norm is a size, so it is never negative."
        yield mutation(call("min", *signed), "a norm with a sign", question, CLASSIC)
        question = "Did you take the root of the sum of squares? The norm ‖·‖∞ is the largest one alone."
        yield mutation(
            call("sqrt", total(part**2 for part in parts)), "the 2-norm for the ∞-norm", question, COMMON
        )
        question = "Did you add them up, signs and all? The norm ‖·‖∞ is the largest size alone."
        yield mutation(total(signed), "the signed sum for the norm", question, COMMON)
        yield mutation(abs(total(signed)), "the signed sum for the norm", question, COMMON)
    question = f"Did you take the {opposite}? It is the {wanted} that counts."
    yield mutation(call("min" if largest else "max", *parts), f"the {opposite} picked", question, COMMON)
    yield mutation(
        total(parts), "a sum for one alone", f"Did you add them up? Only the {wanted} counts.", COMMON
    )
    question = f"Did you take their average? Only the {wanted} counts."
    yield mutation(total(parts) / len(parts), "an average for one alone", question, 2 * OCCASIONAL)
    for part in parts:
        question = f"Is that {{this}}? It is not the {wanted}: compare them all."
        likelihood = COMMON if len(parts) <= 5 else 2 * OCCASIONAL
        yield Mutation(part, Slip("the wrong one picked", question, likelihood, "pick"), part)


def _of_a_function(whole: Expression) -> Iterator[Mutation]:
    [part], name = whole.operands, whole.operator
    if name == "abs":
        yield mutation(
            part,
            "the sign of {this} kept",
            "Did you keep the sign of {this}? Only its size counts.",
            COMMON,
            part,
        )
        return
    if name in ("ln", "log"):
        question = "Did you mix up ln and log? Check which one each part needs."
        yield mutation(call("log" if name == "ln" else "ln", part), "ln and log mixed up", question, COMMON)
    if name == "sqrt":
        yield mutation(
            part**2, "a square for a square root", "Did you square, in place of taking the root?", OCCASIONAL
        )
    function = "the square root" if name == "sqrt" else name
    yield mutation(part, f"{function} left out", LEFT_OUT.replace("{this}", function), COMMON)


_BY_OPERATOR = {
    "sum": _of_a_sum,
    "product": _of_a_product,
    "power": of_a_power,
    "signed power": of_a_power,
    "convert": of_a_conversion,
    **dict.fromkeys(("max", "min"), _of_an_extreme),
    **dict.fromkeys(("abs", "sqrt", "ln", "log", "exp", "sin", "cos", "tan"), _of_a_function),
}
