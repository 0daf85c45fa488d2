"""What students do to an author's own formula. It notes no slips itself, so they come from its shape."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tutor.course.marking.slips.mistakes import unit_in_words
from tutor.course.marking.slips.mutation import GRAVITY, LEFT_OUT, Mutation, is_area, mutation, unit_of
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    Expression,
    Slip,
    WorkingTerm,
    call,
    total,
)
from tutor.units import UNITS

MOST_FACTORS = 12
MOST_TERMS = 5
# The unit that a number is turned into out of habit, even where the formula takes it as it stands.
_HABITS = {
    "mm": "m",
    "cm": "m",
    "in": "ft",
    "L/s": "m3/s",
    "gpm": "cfs",
    "m3/s": "L/s",
    "cfs": "gpm",
    "kW": "W",
}
_HEAD_AND_PRESSURE = {"ft": "psi", "psi": "ft", "m": "kPa", "kPa": "m", "bar": "m"}
_AS_TAUGHT = {("m", "kPa"): 9.81, ("kPa", "m"): 1 / 9.81}  # the program itself has 9.802
# Values that students know by heart, and use in place of a similar one that the page gives.
_BY_HEART = {
    "psi": (14.7,), "kPa": (101.3,), "bar": (1.013,), "m": (10.33,), "ft": (33.9,),
    "m/s": (1480,), "ft/s": (4720,), "kg/m³": (1000,), "m²/s": (1e-6,), "ft²/s": (1e-5,),
}  # fmt: skip
_WHOLE_PERIODS = {"hour": (24, "all 24 hours"), "day": (365, "all 365 days"), "minute": (60, "a whole hour")}


def authors_mutations(parent: Expression, place: int, part: Expression) -> Iterator[Mutation]:
    if parent.authored and not (parent.operator == "power" and place):
        yield from _in_another_unit(parent, part)
        if part.operator == "number":
            yield from _of_a_constant(parent, place, part)
    if part.authored and part.operator in _BY_OPERATOR and len(part.operands) <= MOST_FACTORS:
        yield from _BY_OPERATOR[part.operator](part)


def _in_another_unit(parent: Expression, part: Expression) -> Iterator[Mutation]:
    unit = unit_of(part)
    if part.stated and not math.isclose(part.stated.value, part.number):
        how = "A percentage goes in as a fraction." if unit == "%" else "Check which unit is needed."
        question = f"Did you put in {{this}} without converting? {how}"
        yield mutation(part.stated.value, "{this} not converted", question, CLASSIC, part)
        question = "Did the decimal point slip when you converted {this}?"
        for scale in (10, 0.1):
            wrong = mutation(part * scale, "the wrong factor for {this}", question, 1.5 * OCCASIONAL, part)
            yield replace(wrong, kinship=scale)
        return
    if part.conversion:
        return
    if (other := _HABITS.get(unit)) and parent.operator != "sum":
        here, there = unit_in_words(unit), unit_in_words(other)
        question = f"Did you convert {{this}} to {there}? Here it is needed in {here}."
        instead = part * (UNITS[unit].size / UNITS[other].size)
        likelihood = COMMON * (1.5 if UNITS[unit].dimension == "length" else 0.8)
        yield mutation(instead, f"{{this}} in {there}", question, likelihood, part)
    is_size = isinstance(part, WorkingTerm) and part.symbol in ("L", "d")
    if (other := _HEAD_AND_PRESSURE.get(unit)) and not is_size:
        wanted, taken = ("head", "pressure") if unit in ("ft", "m") else ("pressure", "head")
        question = (
            f"Did you use a {taken} in {other}, where a {wanted} in {unit} is needed? Look at {{this}}."
        )
        likelihood = OCCASIONAL if parent.operator == "sum" or part.stated else COMMON
        instead = part * _AS_TAUGHT.get((unit, other), UNITS[unit].size / UNITS[other].size)
        yield mutation(instead, f"a {taken} in place of a {wanted}", question, likelihood, part)


def _of_a_constant(parent: Expression, place: int, part: Expression) -> Iterator[Mutation]:
    siblings = [each.number for each in parent.operands]
    if part.number in GRAVITY and parent.operator == "product" and 2 not in siblings:
        likelihood = COMMON if parent.signs[place] < 0 else OCCASIONAL
        yield mutation(2 * part, "2g in place of g", "Did you use 2g? Here g stands alone.", likelihood)
    if part.number == 2 and parent.operator == "product" and set(siblings) & set(GRAVITY):
        yield mutation(1, "g in place of 2g", "Did you use g, where 2g is needed?", 1.5 * COMMON)
    if part.stated and part.stated.value == part.number and part.stated.unit in _WHOLE_PERIODS:
        whole, words = _WHOLE_PERIODS[part.stated.unit]
        if part.stated.unit == "hour" and part.number > whole:
            whole, words = 8760, "all 8760 hours of a year"
        if part.number < whole:
            question = f"Did you count {words}, in place of {{this}}?"
            yield mutation(whole, f"{words} counted", question, COMMON, part)
    if part.stated and part.stated.value == part.number:
        for usual in _BY_HEART.get(part.stated.unit, ()):
            reach = 1.15 if part.stated.unit in _HEAD_AND_PRESSURE else 1.6
            if usual / reach < part.number < usual * reach:
                question = f"Did you use the usual {usual:g}? This question has {{this}}."
                yield mutation(usual, f"the usual {usual:g} for {{this}}", question, 1.7 * COMMON, part)
    if part.stated and part.stated.unit == "rpm":
        for scale, unit in ((math.pi / 30, "rad/s"), (1 / 60, "rev/s")):
            question = f"Did you convert {{this}} to {unit}? Here it stays in rpm."
            yield mutation(part * scale, f"{{this}} in {unit}", question, 0.7 * COMMON, part)
    if part.stated and part.stated.unit and parent.operator != "sum":
        for scale, verb in ((0.5, "halve"), (2, "double")):
            question = f"Did you {verb} {{this}}? It goes in as it is given."
            yield mutation(part * scale, f"{{this}} {verb}d", question, OCCASIONAL, part)
    if part.stated and part.stated.words.startswith("f = "):
        question = "Did you use 4 f? This f is Darcy's, which has the 4 in it."
        yield mutation(4 * part, "4 f in place of f", question, 0.7 * COMMON)
    if part.number == 4 and parent.operator == "product" and math.pi not in siblings:
        yield mutation(2, "2 in place of 4", "Did you use 2, where the formula has 4?", 0.8 * COMMON)
    if parent.operator == "product" and 1 < part.number < 2 and round(part.number, 2) == part.number:
        question = "Did you take only the extra part, in place of {this} times the whole?"
        yield mutation(part - 1, "the extra part alone", question, OCCASIONAL, part)
    if parent.operator == "product" and not part.words:
        question = "Did you use {this} twice?"
        yield mutation(part**2, "{this} used twice", question, OCCASIONAL / 2, part)


def _product(whole: Expression, places: Sequence[int]) -> Expression:
    return Expression("product", [whole.operands[at] for at in places], [whole.signs[at] for at in places])


def _without(whole: Expression, places: Sequence[int], likelihood: float) -> Mutation:
    rest = _product(whole, [at for at in range(len(whole.operands)) if at not in places])
    return mutation(rest, "{this} left out", LEFT_OUT, likelihood, _as_named(_product(whole, places)))


def _without_area(whole: Expression, places: Sequence[int]) -> Mutation:
    found = _without(whole, places, 2 * COMMON)
    if any(isinstance(part, WorkingTerm) and part.measure.dimension == "flow" for part in whole.operands):
        question = "Did you leave out the area, and so take a flow for a velocity?"
        return replace(found, slip=replace(found.slip, question=question))
    return found


def _as_named(factors: Expression) -> Expression:
    """What is all under the line is named as it stands there."""
    return replace(factors, signs=[1] * len(factors.signs)) if max(factors.signs) < 0 else factors


def _of_a_product(whole: Expression) -> Iterator[Mutation]:
    parts, count = whole.operands, len(whole.operands)

    for first in range(1, count - 1):
        yield _without(whole, range(first, count), 1.5 * OCCASIONAL)  # stopping early
        yield _without(whole, (first - 1, first), OCCASIONAL / 2)
    for place, part in enumerate(parts if count > 2 else ()):
        if part.operands and whole.signs[place] > 0:
            question = "Is that only {this}? There is more to {line}."
            yield mutation(part, "only one factor of {line}", question, OCCASIONAL, part)
    for place, part in enumerate(parts):
        if part.operator == "sum" and 1 < len(part.operands) <= MOST_TERMS and whole.signs[place] > 0:
            yield from _on_some_terms(whole, place)
        if is_area(part) and whole.signs[place] < 0:
            yield _without_area(whole, [place])
        if (other := _HEAD_AND_PRESSURE.get(unit := unit_of(part))) and math.isclose(
            whole.value * UNITS[other].size, part.value * UNITS[unit].size, rel_tol=0.01
        ):
            question = f"Did you skip the conversion from {unit} to {other}? Heads and pressures differ."
            yield mutation(part, f"{{this}} left in {unit}", question, 1.05 * CLASSIC, part)
        if part.operator == "exp" or (part.operator == "power" and _is_near_one(part.operands[0])):
            change = Expression("product", [*parts[:place], abs(part - 1), *parts[place + 1 :]], whole.signs)
            question = "Is that only the change? The question asks for the amount after it."
            yield mutation(change, "the change for the new amount", question, COMMON)
    yield from _of_a_circle(whole)


def _is_near_one(part: Expression) -> bool:
    """Return whether a part is 1 with a share added or taken away."""
    return part.operator == "sum" and len(part.operands) == 2 and part.operands[0].number == 1


def _on_some_terms(whole: Expression, place: int) -> Iterator[Mutation]:
    """Yield a product with one of its factors, or all of them, applied to only a part of a sum in it."""
    terms, signs = whole.operands[place].operands, whole.operands[place].signs
    others = [at for at in range(len(whole.operands)) if at != place]
    singly = [[at] for at in others if whole.operands[at].stated and len(others) > 1]
    for places in (others, *singly):
        factor, rest = _product(whole, places), _product(whole, [at for at in others if at not in places])
        every = range(len(terms))
        reaches = [{at} for at in every]
        if places is others and len(terms) > 2:
            reaches += [set(every) - {at} for at in every] + [set(every[:cut]) for cut in every[2:-1]]
        for reached in reaches:
            instead = rest * total(
                (factor * terms[at] if at in reached else terms[at] for at in every), signs
            )
            named, question = reached, "Did you apply {this} to {other} alone?"
            if len(reached) > 1:
                named, question = set(every) - reached, "Did you leave {this} off {other}?"
            stops_short = places is others and reached == set(every[: len(reached)])
            slip = Slip(
                "{this} applied to part of a sum",
                f"{question} It belongs to the whole bracket.",
                COMMON if stops_short else 1.5 * OCCASIONAL,
            )
            yield Mutation(instead, slip, _as_named(factor), total(terms[at] for at in sorted(named)))


def _of_a_circle(whole: Expression) -> Iterator[Mutation]:
    parts, count = whole.operands, len(whole.operands)
    pi = [at for at in range(count) if parts[at].words == ("π",)][:1]
    squares = [
        at for at in range(count) if parts[at].operator == "power" and parts[at].operands[1].value == 2
    ]
    four = [at for at in range(count) if parts[at].number == 4][:1]
    if not (pi and squares):
        return
    square = min(squares, key=lambda at: abs(at - pi[0]))
    circle = sorted([*pi, *four, square])
    if four:
        rest = _product(whole, [at for at in range(count) if at not in (*pi, *four)])
        yield mutation(
            rest, "π/4 left out", "Did you take the area as d²? A circle has π d²/4.", 0.7 * COMMON
        )
    if len(circle) < count and is_area(_product(whole, circle)):
        yield _without(whole, circle, COMMON)
    if four:
        question = "Did you use the circumference, π d? The area is π d²/4."
        sign = whole.signs[square]
        around = Expression("product", [whole, parts[square].operands[0] / 4], [1, -sign])
        yield mutation(around, "the circumference for the area", question, 0.7 * COMMON)
    for scale in (4, 0.25):
        question = "Did you mix up the diameter and the radius? The area is π d²/4, or π r²."
        mixed = mutation(whole * scale, "diameter and radius mixed up", question, 0.7 * COMMON)
        yield replace(mixed, kinship=scale)


def _of_a_sum(whole: Expression) -> Iterator[Mutation]:
    parts = whole.operands
    if len(parts) > 1 and {part.operator for part in parts} in ({"power"}, {"sqrt"}):
        what = "power" if parts[0].operator == "power" else "square root"
        inside = total((part.operands[0] for part in parts), whole.signs)
        question = f"Did you combine the terms first, and then take the {what}? Each has its own."
        yield mutation(
            call(parts[0].operator, inside, *parts[0].operands[1:]), f"the {what} of a sum", question, COMMON
        )
        yield mutation(inside, f"the {what}s left out", f"Did you leave out the {what}s?", COMMON)
    if (len(parts) == 2 and whole.signs[1] < 0) or _is_near_one(whole):
        needed = "{other}" if _is_near_one(whole) else "a difference"
        slip = Slip("{this} alone", f"Did you use {{this}} alone, where {needed} is needed?", 0.8 * COMMON)
        yield Mutation(parts[1], slip, parts[1], whole)
    if _is_near_one(whole):
        question = "Did you mix up dividing by 1 − x and multiplying by 1 + x? Here x is {this}."
        instead = 1 / total(parts, [1, -whole.signs[1]])
        yield mutation(instead, "a share of the wrong whole", question, 0.8 * COMMON, parts[1])
    for place, part in enumerate(parts if len(parts) == 2 else ()):
        if part.operator in ("power", "sqrt") and parts[1 - place].operator != part.operator:
            inside = total((each.operands[0] if each is part else each for each in parts), whole.signs)
            question = "Did you raise the whole bracket to the power? It belongs to {this} alone."
            raised = call(part.operator, inside, *part.operands[1:])
            yield mutation(raised, "the power applied to a whole sum", question, COMMON, part.operands[0])
    for first in range(1, len(parts) - 1):  # say, all the minor losses
        kept, lost = total(parts[:first], whole.signs[:first]), total(parts[first:])
        slip = Slip(
            "several terms left out", "Did you leave out {this}?", COMMON * (1.7 if first == 1 else 1)
        )
        yield Mutation(kept, slip, lost)
    for place, part in enumerate(parts if 1 < len(parts) <= MOST_TERMS else ()):
        for at, factor in enumerate(part.operands if part.operator == "product" else ()):
            is_share = factor.stated and factor.stated.unit in ("", "%") and len(parts) == 2
            if is_share or at in (0, len(part.operands) - 1):
                rest = _product(part, [each for each in range(len(part.operands)) if each != at])
                inside = total([*parts[:place], rest, *parts[place + 1 :]], whole.signs)
                spread = Expression("product", [inside, factor], [1, part.signs[at]])
                question = "Did you apply {this} to the whole sum? It belongs to one term alone."
                likelihood = COMMON if is_share else 2 * OCCASIONAL
                yield mutation(spread, "{this} applied to a whole sum", question, likelihood, factor)


def _of_a_power(whole: Expression) -> Iterator[Mutation]:
    """A square root is one too, and a logarithm goes wrong in the same ways."""
    base, *exponent = whole.operands
    what = {"power": "power", "sqrt": "square root"}.get(whole.operator, "logarithm")

    def raised(part: Expression) -> Expression:
        return call(whole.operator, part, *exponent)

    if base.operator == "sum" and len(base.operands) > 1:
        question = f"Did you take the {what} of each term? It belongs to the whole bracket."
        each = total(map(raised, base.operands), base.signs)
        yield mutation(each, f"the {what} taken term by term", question, 0.8 * COMMON)
        if exponent and _is_near_one(base):
            question = "Did you add the same amount each time? Each rise builds on the one before."
            simple = total([base.operands[0], base.operands[1] * exponent[0]], base.signs)
            yield mutation(simple, "simple growth for compound", question, COMMON)
    count = len(base.operands) if base.operator == "product" else 0
    every = range(min(count, MOST_FACTORS))
    ends = [places for cut in every[1:] for places in (every[cut:], every[:cut])]
    for places in (*ends, *([at] for at in every[1:-1])):
        inside, outside = (
            _product(base, [at for at in range(count) if at not in places]),
            _product(base, places),
        )
        only_the_top = places[-1] == count - 1 and base.signs[places[0]] < 0
        question = f"Did the {what} miss {{this}}? It needs brackets round the whole."
        likelihood = COMMON if only_the_top else 1.5 * OCCASIONAL
        yield mutation(
            raised(inside) * outside, f"a {what} of only a part", question, likelihood, _as_named(outside)
        )


def _of_an_exponential(whole: Expression) -> Iterator[Mutation]:
    [power] = whole.operands
    yield mutation(
        call("power", 10, power), "10 in place of e", "Did you raise 10 to the power? It is e.", COMMON
    )
    question = "Did you take the change as steady? It is an exponential."
    yield mutation(1 + power, "a straight line for an exponential", question, COMMON)


def _of_an_angle(whole: Expression) -> Iterator[Mutation]:
    [angle], name = whole.operands, whole.operator
    question = "Is your calculator set to radians? The angle is in degrees."
    yield mutation(call(name, angle * (180 / math.pi)), "an angle taken in radians", question, CLASSIC)
    for other in ("sin", "cos", "tan"):
        if other != name:
            question = f"Did you use {other}, where {name} is needed?"
            yield mutation(call(other, angle), f"{other} in place of {name}", question, COMMON)
    question = f"Did you take {name} of the whole angle? It needs half of it."
    halves = angle.operator == "product" and any(each.number in (2, 0.5) for each in angle.operands)
    if halves:
        yield mutation(call(name, 2 * angle), "the whole angle for its half", question, CLASSIC)
        question = f"Did you halve after taking {name}? Halve the angle first."
        yield mutation(call(name, 2 * angle) / 2, "the angle halved too late", question, 0.7 * COMMON)
    else:
        for scale, how in ((2, "twice"), (0.5, "half")):
            question = f"Did you take {name} of {how} the angle?"
            yield mutation(call(name, scale * angle), f"{how} the angle", question, 0.7 * COMMON)


_BY_OPERATOR = {
    "product": _of_a_product,
    "sum": _of_a_sum,
    **dict.fromkeys(("power", "sqrt", "ln", "log"), _of_a_power),
    "exp": _of_an_exponential,
    **dict.fromkeys(("sin", "cos", "tan"), _of_an_angle),
}
