"""What to say to a wrong number: the slip, or else the physics, or else how near it is."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from tutor.caching import cached_property
from tutor.course.marking.questions import SlipFeedback
from tutor.course.marking.slips.matching import (
    CHANCE,
    Match,
    TypedNumbers,
    is_crowded,
    is_far,
    is_near,
    match,
)
from tutor.course.marking.slips.mutation import transposed
from tutor.course.marking.slips.outcomes import MutatedWorking, Outcomes
from tutor.course.marking.tolerance import Target
from tutor.course.quantities.calculation import Array
from tutor.course.quantities.expression import CLASSIC, COMMON, OCCASIONAL, RARE, Place, Slip, Working
from tutor.course.quantities.measures import Measure
from tutor.errors import listing

NEAR = 4  # tolerances: so close that rounding is the likely cause
NEAR_SHARE = 0.015
THREE_DIGITS = 25  # keeping three digits may move an answer this many times the usual scatter of four
ROUNDING = 0.002  # what a working kept to three or four digits may be out by
AUTHORS_SHARE = 2  # a formula over a page's own numbers has fewer slips, so each may take more of a chance
OTHER_ROUTE = 0.5  # how likely a working is, if it is not the one that the page leads to
# The listed mistakes that are less than classics. The search often has a more telling name for them.
_LIKELIHOODS = dict.fromkeys(
    ("sign", "base-unit", "wrong-iterate", "direction", "demand-sign", "reciprocal-weights"), 0.7 * CLASSIC
)


@dataclass(frozen=True, eq=False)
class SlipFinder:
    measure: Measure
    target: Target
    entries: Sequence[str] = ()
    unordered: bool = False
    listed: Sequence[Target] = ()  # where the listed mistakes lead
    workings: Sequence[Working] = ()
    own: Mapping[Place, float] = field(default_factory=dict)
    objection: Callable[[Array], str] = lambda typed: ""
    in_view: Collection[tuple[str, int | None]] = ()
    by_program: bool = False  # the answer is what the student's own code prints

    @np.errstate(all="ignore")
    def explain(self, values: Array, text: str) -> SlipFeedback:
        """Return what to say to some wrong numbers, which are in the internal units."""
        typed = TypedNumbers.of(values / self.measure.size, text)
        if self.unordered:
            values, typed = np.sort(values), typed.only(np.argsort(values))
        wrong = self.target.misses(values)
        fitting = [each for each in self.listed if not each.misses(values).any()]
        authored = [each for each in fitting if each.authored]
        # Where slips crowd round the answer, two digits cannot tell one of them from a guess.
        vague = typed.is_short and all(is_near(typed.values, self._right)) and self._crowded
        if just := next((each for each in authored if self._is_just(each, typed, vague)), None):
            return _in_the_authors_words(just)
        if not self._whole and (np.abs(typed.values - self._right) <= typed.rough)[wrong].all():
            words = "Close, but that has too few digits. Can you give it to four or more?"
            return SlipFeedback(words, "" if typed.coarse.all() else "the answer rounded too far")
        found = None if vague else self._search(typed, wrong) or self._loosely(fitting, values)
        if found:
            same = (each for each in authored if self._leads_to(each, found))
            return next(map(_in_the_authors_words, same), None) or _worded(found)
        if len(values) > 1 and not self.unordered and (part := self._one_entry(typed, wrong)):
            return part
        return SlipFeedback(self._without_a_slip(values, wrong))

    def _leads_to(self, mistake: Target, found: Match) -> bool:
        """Return whether an author's mistake is the slip that was found, and not one that lies near it."""
        return found.values is None or np.allclose(
            mistake.values / self.measure.size, found.values, ROUNDING, 0
        )

    def _is_just(self, mistake: Target, typed: TypedNumbers, exactly: bool) -> bool:
        """Return whether an author's mistake is what was typed. Its tolerance would take in guesses too."""
        values = mistake.values / self.measure.size
        if exactly:
            return np.allclose(values, typed.values)
        if is_far(values, self._right).all():
            return True
        slack, off = mistake.slack / self.measure.size, np.abs(typed.values - values)
        is_count = not self.measure.name and (slack >= 1).all() and not (typed.values % 1).any()
        if is_count and not typed.coarse.any():  # it is rounded up, or to the nearest
            return bool(((off <= 0.5) | (typed.values == np.ceil(values))).all())
        digits = np.where(typed.coarse, typed.fine, typed.rough)
        return bool((off <= np.minimum(slack / 3, ROUNDING * np.abs(values)) + digits).all())

    @property
    def _right(self) -> Array:
        return self.target.values / self.measure.size

    @property
    def _whole(self) -> bool:
        return self.measure.dimension == "count"

    @cached_property
    def _mutated(self) -> list[MutatedWorking]:
        shares = (1.0, *[OTHER_ROUTE] * len(self.workings))
        return [
            MutatedWorking(working, self.own, share, self.in_view)
            for working, share in zip(self.workings, shares, strict=False)
        ]

    @cached_property
    def _singles(self) -> Outcomes:
        return self._tidied([self._of_the_whole_answer(), *(each.singles for each in self._mutated)])

    @cached_property
    def _with_pairs(self) -> Outcomes:
        return self._tidied([self._singles, *(each.pairs for each in self._mutated)])

    @cached_property
    def _crowded(self) -> bool:
        return not self._whole and is_crowded(self._singles, self._right)

    def _tidied(self, parts: Sequence[Outcomes]) -> Outcomes:
        """Join some outcomes, less those that would be marked right."""
        outcomes = Outcomes.joined(parts)
        if not self.unordered:
            off = np.abs(outcomes.values - self._right[:, None]) * self.measure.size
            return outcomes.only(np.flatnonzero((off > 0.9 * self.target.slack[:, None]).any(axis=0)))
        order = np.argsort(outcomes.values, axis=0)
        values, errors = (np.take_along_axis(each, order, 0) for each in (outcomes.values, outcomes.errors))
        return replace(outcomes, values=values, errors=errors)

    def _search(self, typed: TypedNumbers, wrong: Array) -> Match | None:
        authored = not self._whole and any(each.has_page_numbers() for each in self.workings[:1])
        chance = CHANCE * (AUTHORS_SHARE if authored and not self._crowded else 1)
        found = match(self._singles, typed, self._right, wrong, self._whole, chance)
        if found or self._whole or typed.is_short or self._crowded:
            return found
        return match(self._with_pairs, typed, self._right, wrong, self._whole, CHANCE / 5)

    def _loosely(self, fitting: Sequence[Target], values: Array) -> Match | None:
        """A listed mistake needs to fit only within the tolerance, if it is far off or has no rivals."""
        far = is_far(np.abs(values).max(), np.abs(self.target.values).max())
        if fitting and (far or not self.workings) and all(each.same_as(fitting[0]) for each in fitting):
            return Match([_slip_of(fitting[0])])
        return None

    def _one_entry(self, typed: TypedNumbers, wrong: Array) -> SlipFeedback | None:
        """Several numbers may be wrong in different ways. A likely slip in the first is worth naming."""
        row, singles = int(np.flatnonzero(wrong)[0]), self._singles
        likely = singles.only(np.flatnonzero(singles.likelihoods >= COMMON))
        outcomes = replace(likely, values=likely.values[[row]], errors=likely.errors[[row]])
        found = (
            None
            if self._whole
            else match(outcomes, typed.only([row]), self._right[[row]], wrong[[row]], False, CHANCE / 8)
        )
        if not (found and typed.values[row]):
            return None
        return _worded(found, f"Start with {self.entries[row]}. ")

    def _of_the_whole_answer(self) -> Outcomes:
        """Return the listed mistakes, and the slips of writing an answer down."""
        size = self.measure.size
        found = [
            (
                each.values / size,
                np.minimum(0.12 * each.slack, 0.0012 * np.abs(each.values)) / size,
                _slip_of(each),
            )
            for each in self.listed
            if not each.accepted
        ]
        found += [
            (values, 1e-3 * np.abs(values) * (len(values) > 1), slip) for values, slip in self._miswritten()
        ]
        values, errors = (
            np.array([each[i] for each in found]).reshape(-1, len(self._right)).T for i in (0, 1)
        )
        return Outcomes(
            values, errors, np.array([slip.likelihood for *_, slip in found]), [(slip,) for *_, slip in found]
        )

    def _miswritten(self) -> Iterator[tuple[Array, Slip]]:
        right = self._right
        if self.unordered:
            distinct = np.unique(right.round(6))
            slip = Slip(
                "the wrong number of each",
                "Your values are right. Did you count how often each one comes?",
                CLASSIC,
            )
            for count in range(len(right) + 1) if len(distinct) == 2 else ():
                yield np.repeat(distinct, [count, len(right) - count]), slip
        elif len(right) > 1:
            slip = Slip(
                "the numbers in the wrong order",
                "Are your numbers in the order asked for? Their values are right.",
                0.9,
            )
            yield from ((each, slip) for each in (right[::-1], np.sort(right), np.sort(right)[::-1]))
            for pair in combinations(range(min(len(right), 10)), 2):
                swapped = right.copy()
                swapped[list(pair)] = right[list(pair[::-1])]
                yield swapped, replace(slip, likelihood=OCCASIONAL if self._whole else COMMON)
            slip = Slip(
                "the entries one place out",
                "Did your entries slip by one place? Check them against the labels.",
            )
            yield from ((np.roll(right, by), slip) for by in (1, -1))
        elif not self._whole:
            slip = Slip("two digits swapped", "Did two digits change places as you typed?", 2 * RARE)
            for digits in (3, 4):
                yield from ((np.array([typo]), slip) for typo in transposed(right[0], digits))

    def _without_a_slip(self, values: Array, wrong: Array) -> str:
        right = self.target.values
        near = ~self.target.misses(values, NEAR) | (np.abs(values - right) <= NEAR_SHARE * np.abs(right))
        if near.all() and not self._whole and not self.by_program:
            if self._may_be_rounding(values):
                advice = "Keep four digits in your working, and round only at the end."
                return f"Close, but not close enough. {advice}"
            if wrong.all():
                return (
                    "Close, but further off than rounding would put it. Is a small term missing, "
                    "or has one number stood in for a similar one?"
                )
        where = ""
        if not wrong.all() and (self._whole or self.unordered):
            where = f"{int(wrong.sum())} of the {len(wrong)} would have to change."
        elif not wrong.all():
            entries = [entry for entry, missed in zip(self.entries, wrong, strict=True) if missed]
            where = f"Look again at {listing(entries)}; the rest is right."
        reason = self.objection(values)
        if not (reason or where):
            reason = self._in_general(values)
        return " ".join(filter(None, ["Not quite.", reason, where]))

    def _may_be_rounding(self, values: Array) -> bool:
        reach = 1.5 * self.target.slack
        if self._mutated:
            scatter = self._mutated[0].scatter * self.measure.size
            reach = np.maximum(reach, THREE_DIGITS * (scatter.max() if self.unordered else scatter))
        return not self._mutated or bool((np.abs(values - self.target.values) <= reach).all())

    def _in_general(self, values: Array) -> str:
        if self.by_program:
            return (
                "I cannot see the slip. Does your code use this page's numbers? "
                "Print its values line by line, and find the first that you did not expect."
            )
        size, right = np.abs(values).max(), np.abs(self.target.values).max()
        if right > self.target.slack.max() and not self._whole:
            if is_far(size, right):
                how = "large" if size > right else "small"
                return (
                    f"That is more than ten times too {how}. Check the units, and the powers, in each line."
                )
            if (values * self.target.values < 0).all():
                return "Think first about which sign it should have, and then check its size."
        answer = self.workings[0].answers[0] if self.workings else None
        formula = answer.formula if answer else None
        used = [term.noun if len(values) > 1 else term.label for term in formula.terms()] if formula else []
        if self.workings:
            stated = (part.stated for part in self.workings[0].authors_numbers())
            used += [each.words for each in stated if each and (each.unit or each.value not in (1, 2, 4))]
        if used := list(dict.fromkeys(used)):
            numbers = listing(used, most=12)
            return f"I cannot see the slip. Check each of these, with its sign and unit: {numbers}."
        return "I cannot see the slip. Read again what is asked for, and in which unit."


def _slip_of(mistake: Target) -> Slip:
    asks = "?" in mistake.advice  # an author's words may not
    question = mistake.advice if asks else f"Did you get that with {mistake.label}? {mistake.advice}"
    likelihood = _LIKELIHOODS.get(mistake.name, 1.05 * CLASSIC)
    return Slip(mistake.label, question, likelihood, "symptom" if mistake.name == "sign" else "cause")


def _in_the_authors_words(mistake: Target) -> SlipFeedback:
    return SlipFeedback(f"Not quite. {mistake.advice}", mistake.label)


def _worded(found: Match, lead: str = "") -> SlipFeedback:
    names = " and ".join(dict.fromkeys(slip.name for slip in found.slips))
    questions = list(dict.fromkeys(slip.question for slip in found.slips))
    if found.rival:
        first, second = questions[0], found.rival.question
        if found.slips[0].kind == "symptom":  # only one keeps its advice, so that the message is short
            first = _asked(first)
        else:
            second = _asked(second)
        message = f"Not quite. {lead}{first} Or {second[0].lower()}{second[1:]}"
        return SlipFeedback(message, f"{names}, or with {found.rival.name}")
    if len(questions) > 1:
        if len({slip.name for slip in found.slips}) > 1:
            lead += "I think there are two slips. "
        else:
            lead += "I think one slip was made twice. "
        questions = [each.removesuffix(" The size is right.") for each in questions]  # the other changed it
    return SlipFeedback(f"Not quite. {lead}{' '.join(questions)}", names)


def _asked(words: str) -> str:
    """Return a slip's question without the advice that follows it."""
    return "".join(words.partition("?")[:2])
