"""Where each slip in a working leads. All the slips are worked through at once, as columns of arrays."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from tutor.caching import cached_property
from tutor.course.marking.slips.author_slips import authors_mutations
from tutor.course.marking.slips.evaluation import SlipEvaluation, Slot
from tutor.course.marking.slips.formula_slips import IN_PLACE_OF, mutations
from tutor.course.marking.slips.mutation import Mutation, digits_swapped, in_words, spelt_out
from tutor.course.marking.slips.number_slips import NumbersAtHand
from tutor.course.marking.slips.unit_slips import last_mutations
from tutor.course.quantities.calculation import Array
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    Expression,
    Place,
    Slip,
    Working,
    WorkingTerm,
    call,
    wrapped,
)
from tutor.course.quantities.workings.terms import EarlierScene, when
from tutor.errors import listing

MOST_SLIPS = 1500
MOST_PAIRED = 70  # of the likeliest slips, each two are also tried together
PAIR = 0.12  # how likely a second slip is
FADING = 0.7  # a slip is less likely with each line that lies between it and the answer
AUTHORS_FADING = 0.9  # but an author's lines are the very work that is asked for
CHECKED = 0.3  # and less likely still in the working of an earlier exercise, or of a number in a table
FAINTEST = 0.1  # lines that have faded below this are not searched


@dataclass(frozen=True, eq=False)
class Site:
    slot: Slot
    mutation: Mutation
    line: WorkingTerm
    likelihood: float


@dataclass(frozen=True, eq=False)
class Departure:
    """One slip, made at one place or wherever it can be."""

    sites: Sequence[Site]
    likelihood: float
    working: Working

    def is_apart_from(self, other: "Departure") -> bool:
        """Return whether two slips lie in separate parts of one working.

        Otherwise, if they give the same number, the outer one only says what the inner one has done.
        """
        mine, theirs = (each.sites[0].mutation.this for each in (self, other))
        two_numbers = bool(mine and theirs and mine.stated and theirs.stated and mine.stated != theirs.stated)
        return self.working is other.working and (
            two_numbers or not (self._holds(other) or other._holds(self))
        )

    def _holds(self, other: "Departure") -> bool:
        slots = {site.slot for site in self.sites}
        inside = [self.working.parts(parent)[place] for parent, place in slots]
        for part in inside:  # it grows as we go
            inside += [each for each in self.working.parts(part) if each not in inside]
        return any(site.slot in slots or site.slot[0] in inside for site in other.sites)

    def worded(self) -> Slip:
        first = self.sites[0]
        slip, name, question = first.mutation.slip, first.mutation.slip.name, first.mutation.slip.question
        confused = {(in_words(site.mutation.this), in_words(site.mutation.other)) for site in self.sites}
        if question == IN_PLACE_OF.question and any(pair[::-1] in confused for pair in confused):
            name, question = "{this} and {other} swapped", "Did you swap {this} and {other}?"
        alike = in_words(first.mutation.this, False) == in_words(first.mutation.other, False)
        for key, parts in (
            ("{this}", [site.mutation.this for site in self.sites]),
            ("{other}", [site.mutation.other for site in self.sites]),
            ("{line}", [site.line for site in self.sites]),
        ):
            particular = (alike and "{other}" in slip.question) or len(
                {in_words(part) for part in parts}
            ) == 1
            words = spelt_out(parts[0], particular)
            if not first.mutation.other and all(part and part.stated for part in parts):
                words = listing(list(dict.fromkeys(map(in_words, parts))))
            if key == "{this}" and particular:
                words += _iteration_beside(first.mutation.this, first.mutation.other)
            question = question.replace(key, words)
            name = name.replace(key, in_words(parts[0], alike))
        question = re.sub(",? (when you worked out|in) the answer", "", question)
        question = question.replace("In the answer", "Here")
        return replace(slip, name=name, question=question, likelihood=self.likelihood)


@dataclass(frozen=True, eq=False)
class Outcomes:
    """A column for each way to go wrong, and a row for each number of the answer."""

    values: Array
    errors: Array  # how far rounding to the digits on the screen may move each
    likelihoods: Array
    causes: Sequence[Sequence[Departure | Slip]]

    @classmethod
    def joined(cls, parts: Sequence["Outcomes"]) -> "Outcomes":
        values, errors, likelihoods = (
            np.concatenate([getattr(part, name) for part in parts], axis=-1)
            for name in ("values", "errors", "likelihoods")
        )
        return cls(values, errors, likelihoods, [cause for part in parts for cause in part.causes])

    def only(self, columns: Array) -> "Outcomes":
        causes = [self.causes[column] for column in columns.tolist()]
        return Outcomes(self.values[:, columns], self.errors[:, columns], self.likelihoods[columns], causes)

    def are_apart(self, one: int, other: int) -> bool:
        """Return whether two columns are slips in separate parts of the working."""
        return all(
            isinstance(first, Departure) and isinstance(second, Departure) and first.is_apart_from(second)
            for first, second in product(self.causes[one], self.causes[other])
        )

    def is_listed(self, column: int) -> bool:
        return isinstance(self.causes[column][0], Slip)

    def slips(self, column: int) -> list[Slip]:
        slips = (cause if isinstance(cause, Slip) else cause.worded() for cause in self.causes[column])
        return [slip for slip in slips if slip.question]


class MutatedWorking:
    """`own` has the student's own earlier answers, in the units shown."""

    def __init__(
        self,
        working: Working,
        own: Mapping[Place, float],
        likelihood: float = 1.0,
        in_view: Collection[tuple[str, int | None]] = (),
    ) -> None:
        self._working, self._own, self._likelihood, self._in_view = working, own, likelihood, in_view
        self._finished = [call("same", answer) for answer in working.answers]
        self._top = Expression("answer", self._finished)

    @cached_property
    def singles(self) -> Outcomes:
        spoken = [each for each in self._departures if each.sites[0].mutation.slip.question]
        harmless = [each for each in self._departures if not each.sites[0].mutation.slip.question]
        ways: list[Sequence[Departure]] = [(each,) for each in spoken]
        likelihoods = [each.likelihood for each in spoken]
        for base in harmless:
            ways += [(base, each) for each in spoken[:200]]
            likelihoods += [each.likelihood * base.likelihood * 0.3 for each in spoken[:200]]
        return self._worked(ways, likelihoods)

    @cached_property
    def scatter(self) -> Array:
        """How far keeping four digits may move each number of the right answer."""
        with np.errstate(all="ignore"):
            results = np.array(SlipEvaluation(self._working, {}, 1).operands(self._top))
            return np.asarray(np.nan_to_num(_scatter(results))[:, 0])

    @cached_property
    def pairs(self) -> Outcomes:
        values, causes = self.singles.values, self.singles.causes
        distinct: dict[object, Departure] = {}
        for column, (first, *rest) in enumerate(causes):
            if isinstance(first, Departure) and not rest and len(distinct) < MOST_PAIRED:
                last = first.sites[0].slot[0] is self._top  # such a slip can follow any other
                distinct.setdefault((last, values[:, column].astype(np.float32).tobytes()), first)
        slots = {each: {site.slot for site in each.sites} for each in distinct.values()}
        pairs = [(a, b) for a, b in combinations(slots, 2) if slots[a].isdisjoint(slots[b])]
        return self._worked(pairs, [PAIR * min(a.likelihood, 1) * min(b.likelihood, 1) for a, b in pairs])

    @cached_property
    def _departures(self) -> list[Departure]:
        """Each slip at each place, in each kind of line, and everywhere; the likeliest first."""
        groups: dict[object, dict[Slot, Site]] = defaultdict(dict)
        mix_ups: dict[object, dict[Slot, Site]] = defaultdict(dict)
        sites = list(self._sites())
        for site in sites:
            mutation = site.mutation
            kind = (
                mutation.slip.name,
                in_words(mutation.this, False),
                in_words(mutation.other, False),
                mutation.kinship,
            )
            groups[kind].setdefault(site.slot, site)
            groups[kind, site.line.noun].setdefault(site.slot, site)
            if mutation.this:  # one quantity misread or mishandled, in every line that uses it
                one = kind, in_words(mutation.this), in_words(mutation.other)
                groups[one].setdefault(site.slot, site)
                groups[one, site.line.noun].setdefault(site.slot, site)
            if mutation.this and mutation.this.stated and not mutation.other:  # say, both the efficiencies
                alike = mutation.slip.name, mutation.this.stated.unit, mutation.kinship
                mix_ups[alike].setdefault(site.slot, site)
            if isinstance(mutation.kinship, frozenset):  # two numbers, each in the other's place
                mix_ups[mutation.kinship].setdefault(site.slot, site)
            this, other = mutation.this, mutation.other
            if isinstance(this, WorkingTerm) and isinstance(other, WorkingTerm) and this.noun == other.noun:
                mix_ups[this.where, other.where, "throughout"].setdefault(site.slot, site)  # the wrong pipe
                pair = frozenset((this.where, other.where))
                mix_ups[pair, "exchanged"].setdefault(site.slot, site)
                mix_ups[pair, this.noun, "exchanged"].setdefault(site.slot, site)
        habits = {
            frozenset(group.values()): list(group.values())
            for group in (*groups.values(), *mix_ups.values())
            if len(group) > 1
        }
        departures = [Departure(each, _habit_likelihood(each), self._working) for each in habits.values()]
        repeated = (
            each.values() for each in groups.values() if len({site.line for site in each.values()}) > 1
        )
        habitual = {site for each in repeated for site in each}
        departures += [
            Departure([site], site.likelihood * (0.45 if site in habitual else 1.0), self._working)
            for site in sites
            if site.mutation.slip.question or site not in habitual
        ]
        return sorted(departures, key=lambda each: -each.likelihood)[:MOST_SLIPS]

    def _sites(self) -> Iterator[Site]:
        working, seen, numbers = self._working, set(), NumbersAtHand(self._working)
        waiting: list[tuple[Expression, WorkingTerm, float]] = []
        for place, (finished, answer) in enumerate(zip(self._finished, working.answers, strict=True)):
            for mutation in last_mutations(answer, self._lines_before(answer)):
                yield Site((self._top, place), mutation, answer, mutation.slip.likelihood * self._likelihood)
            waiting.append((finished, answer, self._likelihood))
        for parent, line, share in waiting:  # it grows as we go
            if parent in seen or share < FAINTEST:
                continue
            seen.add(parent)
            for place, part in enumerate(working.parts(parent)):
                general = mutations(parent, place, part)
                for mutation in (
                    *general,
                    *self._mixed_up(part, line),
                    *(digits_swapped(part) if share >= FADING else ()),  # further back, few copy the data
                    *numbers.mutations(part),
                    *authors_mutations(parent, place, part),
                ):
                    if part in working.answers and mutation.slip.question == IN_PLACE_OF.question:
                        mutation = _as_another_answer(mutation)
                    yield Site((parent, place), mutation, line, mutation.slip.likelihood * share)
                if not isinstance(part, WorkingTerm):
                    waiting.append((part, line, share))
                elif part in working.answers:
                    waiting.append((part, part, share))
                elif part.place and part.place in self._own:
                    own = self._own[part.place]
                    if abs(own - part.value) > 2e-4 * abs(own):
                        slip = Slip("the student's own earlier answer", "", 3 * CLASSIC)
                        slot = (part, 0) if part in working.depths else (parent, place)
                        yield Site(slot, Mutation(wrapped(own), slip), line, slip.likelihood)
                    waiting.append((part, part, share * CHECKED))
                elif part.place and part.place[:2] in self._in_view:
                    waiting.append((part, part, share * CHECKED))
                else:
                    fading = 1.0 if part.conversion else AUTHORS_FADING if part.authored else FADING
                    waiting.append((part, part, share * fading))

    def _mixed_up(self, part: Expression, line: WorkingTerm) -> Iterator[Mutation]:
        """Yield, for a line that is no quantity of its own, the numbers of its kind that went into it."""
        if isinstance(part, WorkingTerm) and not part.place and part is not line and part.measure.name:
            for other in self._lines_before(part):
                if other.measure == part.measure and other.noun != part.noun:
                    yield Mutation(other, replace(IN_PLACE_OF, likelihood=0.7 * COMMON), part, other)

    def _lines_before(self, answer: WorkingTerm) -> list[WorkingTerm]:
        """Return the nearest lines of a working, at which a student may stop."""
        lines = [answer]
        for line in lines:
            if len(lines) < 12 and line in self._working.depths and line.formula:
                lines += [term for term in dict.fromkeys(line.formula.terms()) if term not in lines]
        picks = answer.formula is not None and answer.formula.bare.operator in ("max", "min")
        rivals = set(answer.formula.terms()) if answer.formula and picks else set()
        return [line for line in lines[1:] if line not in rivals]

    def _worked(self, ways: Sequence[Sequence[Departure]], likelihoods: Sequence[float]) -> Outcomes:
        """Work through every way at once. Those that lead nowhere, or to the right answer, are dropped."""
        changes: dict[Slot, dict[Expression, list[int]]] = defaultdict(lambda: defaultdict(list))
        for column, way in enumerate(ways, 1):  # the first column is left right
            for departure in way:
                for site in departure.sites:
                    changes[site.slot][site.mutation.instead].append(column)
        with np.errstate(all="ignore"):
            results = np.array(SlipEvaluation(self._working, changes, len(ways) + 1).operands(self._top))
            values = results[:, 0]
            errors = _scatter(results)
            right = np.isclose(values, values[:, :1], rtol=1e-6, atol=1e-9).all(axis=0)
            # Whatever is of the answer's size was probably worked from the same rounded numbers.
            expected = errors[:, :1] * np.fmin(1, 3 * np.abs(values / values[:, :1]))
            expected = np.fmin(expected, 0.05 * np.abs(values))  # or a small difference would fit anything
            errors = np.fmax(np.fmin(errors, 0.02 * np.abs(values)), expected)
        kept = np.flatnonzero(np.isfinite(values).all(axis=0) & ~right)
        errors = errors[:, kept]
        return Outcomes(
            values[:, kept], errors, np.array(likelihoods)[kept - 1], [ways[i - 1] for i in kept.tolist()]
        )


def _iteration_beside(this: Expression | None, other: Expression | None) -> str:
    """Beside another iteration's quantity, even the page's own needs its k."""
    if not (isinstance(this, WorkingTerm) and isinstance(other, WorkingTerm) and this.place and other.place):
        return ""
    differs = this.place[0] == other.place[0] and this.place[1] != other.place[1]
    return f" {when(this.place[1])}" if differs and not this.where.endswith(when(this.place[1])) else ""


def _scatter(results: Array) -> Array:
    return np.asarray(1.3 * np.sqrt(np.mean((results[:, 1:] - results[:, :1]) ** 2, axis=1)))


def _habit_likelihood(sites: Sequence[Site]) -> float:
    """A slip is often repeated from line to line, but seldom in several terms of one sum."""
    likeliest = max(site.likelihood for site in sites)
    copied = all(isinstance(site.mutation.kinship, EarlierScene) for site in sites)  # a whole line may be
    return likeliest if copied or len({site.slot[0] for site in sites}) == len(sites) else 0.4 * likeliest


def _as_another_answer(mutation: Mutation) -> Mutation:
    """It is easier to answer for the wrong pipe or node than to mix one into a right working."""
    elsewhere = isinstance(mutation.kinship, int)
    likelihood = mutation.slip.likelihood * (1.9 if elsewhere else 1)
    slip = Slip(mutation.slip.name, "Is that {other}? The question asks for {this}.", likelihood)
    return replace(mutation, slip=replace(slip, kind="pick") if elsewhere else slip)
