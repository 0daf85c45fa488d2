"""Something that a student writes in the place of one part of a working."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from tutor.course.quantities.expression import RARE, Expression, Operand, Slip, WorkingTerm, wrapped

GRAVITY = (9.8, 9.81, 32.2)
LEFT_OUT = "Did you leave out {this} when you worked out {line}?"
MOST_SPELT = 90  # characters: a longer formula is clearer in symbols
_JOINING = {"sum": ("plus", "minus"), "product": ("times", "divided by")}


@dataclass(frozen=True)
class Mutation:
    """Something written in the place of a part of a working."""

    instead: Expression
    slip: Slip
    this: Expression | None = None
    other: Expression | None = None
    kinship: object = None


def mutation(
    instead: Operand, name: str, question: str, likelihood: float, this: Expression | None = None
) -> Mutation:
    return Mutation(wrapped(instead), Slip(name, question, likelihood), this)


def symptom(
    instead: Operand, name: str, question: str, likelihood: float, this: Expression | None = None
) -> Mutation:
    return Mutation(wrapped(instead), Slip(name, question, likelihood, "symptom"), this)


def unit_of(part: Expression) -> str:
    if isinstance(part, WorkingTerm):
        return part.measure.name
    if part.operator == "sum":
        return next(filter(None, map(unit_of, part.operands)), "")
    return part.stated.unit if part.stated else ""


def transposed(number: float, digits: int) -> Iterator[float]:
    """Yield a number, rounded to so many digits, with each two neighbours among them swapped.

    >>> list(transposed(1950, 3))
    [9150.0, 1590.0]
    """
    mantissa, power = f"{abs(number):.{digits - 1}e}".replace(".", "").split("e")
    for at in range(digits - 1):
        typo = mantissa[:at] + mantissa[at + 1] + mantissa[at] + mantissa[at + 2 :]
        yield math.copysign(float(f"{typo}e{int(power) + 1 - digits}"), number)


def digits_swapped(datum: Expression) -> Iterator[Mutation]:
    """Yield the ways to miscopy a given number of three or four digits."""
    is_given = isinstance(datum, WorkingTerm) and datum.place and datum.place[1] is None and not datum.formula
    is_stated = datum.stated is not None and datum.stated.value == datum.number
    if (
        (is_given or is_stated)
        and math.isfinite(datum.value)
        and math.isclose(float(f"{datum.value:.4g}"), datum.value)
    ):
        digits = len(f"{abs(datum.value):.4g}".partition("e")[0].replace(".", "").strip("0"))
        question = "Did two digits of {this} change places as you copied it?"
        for place, typo in enumerate(transposed(datum.value, digits) if digits > 2 else ()):
            yield replace(mutation(typo, "{this} miscopied", question, 2 * RARE, datum), kinship=place)


def _factors(part: Expression, sign: int = 1) -> Iterator[tuple[int, Expression]]:
    """Yield a product's factors, however they are bracketed, each with −1 if it divides."""
    if part.operator != "product":
        yield sign, part
        return
    for inner, operand in zip(part.signs, part.operands, strict=True):
        yield from _factors(operand, sign * inner)


def _velocity_or_its_head(part: Expression) -> str:
    """Return the name of a product that is Q / A or V² / 2g."""
    factors = [(sign, each) for sign, each in _factors(part) if each.number != 4]
    above, below = ([each for sign, each in factors if sign == side] for side in (1, -1))
    if len(above) != 1:
        return ""
    top, bottom = above[0], Expression("product", below, [1] * len(below))
    if isinstance(top, WorkingTerm) and top.measure.dimension == "flow" and is_area(bottom):
        return "the velocity"
    is_square = top.operator == "power" and top.operands[1].value == 2
    return "the velocity head" if is_square and bottom.value / 2 in GRAVITY else ""


def is_area(part: Expression) -> bool:
    """Return whether a product is just π r² or π d²/4."""
    factors = [each for each in part.operands if each.number != 4] if part.operator == "product" else []
    return (
        len(factors) == 2
        and any(each.words == ("π",) for each in factors)
        and any(each.operator == "power" and each.operands[1].value == 2 for each in factors)
    )


def name_of_the_whole(part: Expression) -> str:
    """Return "the area" or "the sum of the weights", for a part that a student thinks of as one thing."""
    nouns = {each.bare.noun if isinstance(each.bare, WorkingTerm) else "" for each in part.operands}
    if part.operator == "sum" and len(part.operands) > 1 and min(part.signs) > 0 and len(nouns) == 1:
        [noun] = nouns
        if re.fullmatch("the [a-z]+[^y ]", noun):
            return f"the sum of {noun}{'es' if noun.endswith('s') else 's'}"
    return "the area" if is_area(part) else _velocity_or_its_head(part)


def in_words(part: Expression | None, particular: bool = True) -> str:
    """Return "the flow of pipe 4" or, not in particular, "the flow"."""
    if part is None:
        return ""
    part = part.bare
    if isinstance(part, WorkingTerm):
        return part.label if particular else part.noun
    if part.stated:
        return part.stated.words
    if name := name_of_the_whole(part):
        return name
    if part.operator == "signed power" or (
        part.operator in ("abs", "convert", "sum", "product") and len(part.operands) == 1
    ):
        return in_words(part.operands[0], particular)
    return part.written(particular)


def spelt_out(part: Expression | None, particular: bool = True) -> str:
    """Return a part as `in_words` does, but a short sum or product as "23 minus the flow of pipe 1"."""
    if part is None:
        return ""
    if part.bare.operator == "sum" and len(part.bare.operands) == 1:  # its minus is no part of its name
        return spelt_out(part.bare.operands[0], particular)
    return _spelt(part, particular) if len(_spelt(part, True)) <= MOST_SPELT else in_words(part)


def _spelt(part: Expression, particular: bool) -> str:
    if name := name_of_the_whole(part.bare):
        return name
    part, words = part.bare, []
    if part.operator in ("power", "sqrt"):
        base, *exponent = (_spelt(each, particular) for each in part.operands)
        base = f"({base})" if part.operands[0].bare.operator in _JOINING else base
        if exponent in ([], ["2"]):
            return f"the square {'' if exponent else 'root '}of {base}"
        return f"{base} to the power {part.operands[1].written(particular)}"
    if part.operator in ("ln", "log"):
        return f"the logarithm of {_spelt(part.operands[0], particular)}"
    if part.operator not in _JOINING:
        return in_words(part, particular)
    for sign, operand in zip(part.signs, part.operands, strict=True):
        inner = _spelt(operand, particular)
        bracketed = operand.bare.operator == "sum" or (operand.bare.operator == "product" and sign < 0)
        bracketed = bracketed and not name_of_the_whole(operand.bare)
        words += [_JOINING[part.operator][sign < 0], f"({inner})" if bracketed else inner]
    if part.signs[0] > 0:
        del words[0]
    elif part.operator == "product":
        words.insert(0, "1")
    return " ".join(words)
