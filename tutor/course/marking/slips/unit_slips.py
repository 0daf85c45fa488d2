"""The slips of converting units, and those between a finished working and the answer box."""

from collections.abc import Iterator
from dataclasses import replace

from tutor.course.marking.slips.mistakes import unit_in_words
from tutor.course.marking.slips.mutation import Mutation, mutation, symptom
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    RARE,
    Expression,
    Slip,
    WorkingTerm,
    converted,
)
from tutor.course.quantities.measures import Measure
from tutor.course.quantities.workings.page_numbers import SECONDS, time_unit
from tutor.units import UNITS


def of_a_conversion(whole: Expression) -> Iterator[Mutation]:
    [part], factor = whole.operands, whole.number
    before, after = map(unit_in_words, whole.words)
    how = f"from {before} to {after}"
    question = f"Did you leave {{this}} in {before}? It is needed in {after}."
    yield mutation(part, f"{{this}} left in {before}", question, CLASSIC, part)
    question = f"Did you convert {{this}} the wrong way? Check whether going {how} multiplies or divides."
    yield mutation(part / factor, f"the conversion {how} inverted", question, 1.5 * COMMON, part)
    yield mutation(
        whole * factor,
        "{this} converted twice",
        f"Did you convert {{this}} {how} twice?",
        OCCASIONAL / 2,
        part,
    )
    wrong = f"the wrong factor {how}", f"Did you convert {{this}} {how} by the wrong factor?"
    for scale in (10, 0.1):
        yield replace(mutation(whole * scale, *wrong, 1.5 * OCCASIONAL, part), kinship=scale)
    source, goal = (UNITS.get(name) for name in whole.words)
    if source and goal:
        for unit in UNITS.values():
            if unit.name in _FAMILIAR and unit.dimension == goal.dimension and unit not in (source, goal):
                question = f"Did you convert {{this}} to {unit_in_words(unit.name)}? It is needed in {after}."
                likelihood = (
                    OCCASIONAL if unit.system == goal.system or unit.dimension == "pressure" else RARE * 2
                )
                yield mutation(
                    part * (source.size / unit.size), f"{{this}} in {unit.symbol}", question, likelihood, part
                )
    for other in _HALF_CONVERSIONS.get(whole.words, ()):
        yield replace(mutation(part * other, *wrong, OCCASIONAL, part), kinship=other)


_FAMILIAR = {
    "gpm", "cfs", "L/s", "m3/s", "m3/h", "ft", "in", "m", "cm", "mm", "psi", "kPa", "bar", "kW", "W", "hp"
}  # fmt: skip
# Factors that do only a part of a conversion: minutes to seconds but not gallons to cubic feet, and so on.
_HALF_CONVERSIONS: dict[tuple[str, ...], tuple[float, ...]] = {
    ("gpm", "cfs"): (1 / 60, 1 / 7.48, 1 / 1000),
    ("L/s", "m3/s"): (1 / 60, 1 / 3600, 1 / 448.8),
    ("in", "ft"): (1 / 144, 1 / 10),
    ("ft", "psi"): (62.4, 9.81, 1 / 144),
}


def last_mutations(answer: WorkingTerm, lines: list[WorkingTerm]) -> Iterator[Mutation]:
    """Yield what may go wrong between a finished working and the answer box."""
    yield symptom(-answer, "the opposite sign", "Is the sign wrong? The size is right.", 0.9 * CLASSIC)
    if answer.value < 0:
        yield symptom(
            abs(answer),
            "a minus sign left off",
            "Did you leave off a minus sign? The size is right.",
            0.95 * CLASSIC,
        )
    for line in lines:
        question = "Is that {other}? There is more to do after that."
        likelihood = COMMON * (1.3 if line.authored else 1) if line.formula else OCCASIONAL
        slip = Slip("{other} as the answer", question, likelihood)
        yield Mutation(line, slip, answer, line)
        yield Mutation(abs(line), replace(slip, likelihood=slip.likelihood / 2), answer, line, "size")
    if answer.measure.dimension == "count" and abs(answer.value) < 1000:
        return
    for power in (1, -1, 2, -2, 3, -3, 6, -6):
        question = "Has the decimal point slipped? The digits are right, so check each unit and power of ten."
        likelihood = COMMON if abs(power) == 3 else 1.5 * OCCASIONAL
        yield replace(
            symptom(answer * 10.0**power, "the wrong power of ten", question, likelihood), kinship=power
        )
    for scale, name, question in (
        (2, "a factor 2 too many", "Did you double something, or leave out a half?"),
        (0.5, "a factor 2 too few", "Did you halve something, or leave out a 2?"),
    ):
        yield symptom(answer * scale, name, question, OCCASIONAL)
    if not answer.measure.name:
        yield mutation(1 / answer, "{this} upside down", "Is it upside down?", OCCASIONAL, answer)
        yield mutation(1 - answer, "1 less {this}", "Is that 1 minus {this}?", OCCASIONAL / 2, answer)
    if seconds := SECONDS.get(time := time_unit(answer.measure.name)):
        for name, size in SECONDS.items():
            if name != time and 1 / 3600 <= size / seconds <= 3600:
                question = f"Is that in {name}s? The question asks for {time}s."
                yield mutation(answer * (seconds / size), f"the answer in {name}s", question, COMMON)
    if own := UNITS.get(answer.measure.name):
        kinds = ("length", "pressure") if own.dimension in ("length", "pressure") else (own.dimension,)
        for unit in UNITS.values():
            if unit.name in _FAMILIAR and unit.dimension in kinds and unit != own:
                theirs, ours = unit_in_words(unit.name), unit_in_words(own.name)
                question = f"Is that in {theirs}? A bare number is read in {ours}."
                likelihood = (
                    COMMON if unit.system == own.system and unit.name not in ("in", "cm") else OCCASIONAL
                )
                as_worked = unit.name in ("cfs", "m3/s") and unit.system == own.system  # as the laws have it
                there = converted(answer, Measure.of(own), Measure.of(unit))
                yield mutation(
                    there, f"the answer in {unit.symbol}", question, CLASSIC if as_worked else likelihood
                )
                question = f"Did you convert from {theirs} at the end? It was in {ours} already."
                back = converted(answer, Measure.of(unit), Measure.of(own))
                yield mutation(back, f"a needless conversion from {unit.symbol}", question, likelihood / 3)
