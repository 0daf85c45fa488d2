"""Which slip, if any, a wrong answer shows.

With thousands of outcomes, nearly any number lies near one. So an outcome must match to the digits typed,
and it must be unlikely to match by chance. Another that matches nearly as well is named with it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tutor.course.marking.arithmetic import tidy
from tutor.course.marking.slips.outcomes import Outcomes
from tutor.course.quantities.calculation import Array
from tutor.course.quantities.expression import CLASSIC, COMMON, Slip

CHANCE = 0.045  # the most of the numbers round an answer that may get a diagnosis. Few places use it all
SHORT_SHARE = 0.7  # a guess is most often a short number, so it is less for those
NEARBY, NEARBY_SHARE = 1.4, 0.5  # guesses gather within this factor of the answer, so it is less there
CROWDED = 1 / 3  # where sure slips take more than this share of the two-digit numbers nearby, none is sure
RIVAL = 0.45  # a second slip that fits with this share of the first one's likelihood is named with it
PLAINER_RIVAL = 0.25  # and so with less, if it is a plainer reason for the number
SURE = 0.65 * CLASSIC  # so few slips are this likely that each may always be named
LEAST_IF_SHORT = 0.7 * COMMON  # a guess is a round number, and so is many a rare slip on round data
LEAST_FOR_WIDTH = 60  # a slip needs this much likelihood for each share of the number that it would take in
COARSE = 0.015  # 83 may stand for 83.4, but 13 for 13.4 would be too easily guessed
FAR = 10  # this many times too large or too small, an answer has few neighbours, and may fit more loosely
_NUMBER = re.compile(r"(?<![\w^.])(\d*)\.?(\d*)(?<=[\d.])(?:[eE][-+]?\d+| ?[*x] ?10\^\(?[-+]?\d+)?")


@dataclass(frozen=True)
class TypedNumbers:
    """An answer in the units shown, with half a unit of each number's last digit."""

    values: Array
    rough: Array  # taking 1200 to have two digits
    fine: Array  # taking every number to have three or more

    @classmethod
    def of(cls, values: Array, text: str) -> "TypedNumbers":
        """
        >>> TypedNumbers.of(np.array([1200, 0.4567]), "1200, 0.4567").fine.round(6).tolist()
        [5.0, 5e-05]
        """
        written = [match for match in _NUMBER.finditer(tidy(text)) if match[1] or match[2]]
        if len(written) != len(values):  # a sum was typed, and it has all its digits
            written = [match for value in values if (match := _NUMBER.search(f"{abs(value):.6g}"))]
        rough, fine = [], []
        for match, size in zip(written, np.abs(values), strict=True):
            digits = (match[1] + match[2]).lstrip("0") if match[2] else match[1].strip("0")
            rough.append(size * 0.5 / int(digits[:15].ljust(2, "0")) if digits else 0.0)
            fine.append(size * 0.5 / int(digits[:15].ljust(3, "0")) if digits else 0.0)
        return cls(values, np.array(rough), np.array(fine))

    @property
    def is_short(self) -> bool:
        """Whether no number has more than two digits."""
        return bool((self.rough > self.fine).all())

    @property
    def coarse(self) -> Array:
        """Which numbers are so round that they stand for a wide range of others."""
        return np.asarray(self.rough > COARSE * np.abs(self.values))

    def only(self, rows: Array | list[int]) -> "TypedNumbers":
        return TypedNumbers(self.values[rows], self.rough[rows], self.fine[rows])


@dataclass(frozen=True)
class Match:
    slips: Sequence[Slip]  # one, or two made together
    rival: Slip | None = None  # a different slip that gives the same answer
    values: Array | None = None  # where the slips lead


def is_far(values: Array, right: Array) -> Array:
    size, true = np.abs(values), np.abs(right)
    return np.asarray((size > FAR * true) | (true > FAR * size))


def is_near(values: Array, right: Array) -> Array:
    ratio = values / right
    return np.asarray((ratio > 1 / NEARBY) & (ratio < NEARBY))


def is_crowded(outcomes: Outcomes, right: Array) -> bool:
    """Return whether sure slips would explain too many of the two-digit numbers near a single answer."""
    sure = outcomes.values[0, (outcomes.likelihoods >= SURE) & is_near(outcomes.values[0], right[0])]
    taken = {f"{abs(value):.1e}" for value in sure}
    width = sum(0.1 / float(number[:3]) for number in taken)  # 1.7 stands for all from 1.65 to 1.75
    return len(right) == 1 and bool(width > CROWDED * 2 * np.log(NEARBY))


def match(
    outcomes: Outcomes, typed: TypedNumbers, right: Array, wrong: Array, whole: bool, chance: float = CHANCE
) -> Match | None:
    """Return what fits an answer. The mask `wrong` marks its wrong numbers, and `whole` is for counts."""
    values, likelihoods, truth = outcomes.values, outcomes.likelihoods, right[:, None]
    size, far = np.abs(values), is_far(values, truth) & (truth != 0)
    rounding = outcomes.errors + 1e-4 * np.minimum(size, np.abs(values - truth))
    loose = rounding + 0.006 * size * (far & (likelihoods >= COMMON))
    always = np.where(wrong[:, None], 0.0, 0.01 * size) + 1e-7 * (typed.values == 0)[:, None]
    fine = np.minimum(typed.fine, 0.5) if whole else typed.fine
    if whole:  # a count is rounded, up or down, but nobody takes a small fraction for one
        rounded = (np.abs(values - values.round()) > 1e-6) & (size > 0.5)
        always = always + np.where(rounded, 1 - fine[:, None], 0.0)
    distance = np.abs(values - typed.values[:, None])
    if len(right) == 1 and is_near(typed.values, right)[0]:
        chance *= NEARBY_SHARE
    if len(right) == 1 and (whole or typed.is_short):
        chance *= SHORT_SHARE
    # The closer the fit, the less likely a slip may be: each kind of fit has its share of the chance.
    exact = np.minimum(fine, 4e-4 * np.abs(typed.values))  # 1250 may be just that
    fits = (
        (0.4 * rounding, exact, 0.3),
        (0.4 * rounding, fine, 1),
        (loose, fine, 0.3),
        (loose, typed.rough, 0.1),
    )
    for errors, digits, share in fits:
        window = errors + always + 1.02 * digits[:, None]
        inside = distance <= window
        fitting = np.flatnonzero(inside.all(axis=0))
        if not len(fitting):
            continue
        if digits is not typed.rough:  # a far likelier slip may fit a little less closely, and still win
            nearly = (distance <= loose + always + 1.02 * fine[:, None]).all(axis=0)
            closely = (distance <= 0.25 * errors + always + 1.02 * digits[:, None]).all(axis=0)
            scores = likelihoods * np.select([closely, inside.all(axis=0), nearly], [1.0, 0.8, 0.4])
        else:
            scores = likelihoods * inside.all(axis=0)
        ranked = [column for column in np.argsort(-scores, kind="stable")[:12].tolist() if scores[column]]
        best = ranked[0]
        if len(typed.values) == 1 and (whole or typed.is_short) and likelihoods[best] < LEAST_IF_SHORT:
            continue
        doubtful = digits is typed.rough or is_crowded(outcomes, right)
        sure = likelihoods[best] >= SURE and (far[wrong, best].all() or not doubtful)
        if whole:  # small whole numbers are few, so that any guess is near some slip's
            sure = likelihoods[best] >= CLASSIC and not always[wrong, best].round(3).any()
        # A fit that is closer than it need be is that much less likely to be luck.
        closeness = np.minimum(window, distance + 0.25 * errors + always + digits[:, None])
        with np.errstate(all="ignore"):
            widths = closeness[wrong, best] / np.abs(typed.values[wrong])
        if len(widths) == 1 and not (sure or whole) and likelihoods[best] < LEAST_FOR_WIDTH * widths[0]:
            continue
        if sure or _chance(outcomes, best, typed, wrong, inside, closeness) <= share * chance:
            return _best_of(outcomes, ranked, scores)
    return None


def _best_of(outcomes: Outcomes, ranked: Sequence[int], scores: Array) -> Match:
    """Return the likeliest slip, and with it the next that is about as likely and is not the same slip."""
    best, *others = ranked
    # Of two that are as likely, one that is found in the working says more than one from the list.
    others.sort(key=lambda each: (-scores[each].round(3), outcomes.is_listed(each)))
    rivals = (each for each in others if _is_rival(outcomes, best, each, scores[each] / scores[best]))
    rival = next((outcomes.slips(each)[0] for each in rivals), None)
    return Match(outcomes.slips(best), rival, outcomes.values[:, best])


def _is_rival(outcomes: Outcomes, best: int, other: int, share: float) -> bool:
    """Return whether to ask about a second slip, which has this share of the first one's likelihood."""
    first, second, *more = *outcomes.slips(best), *outcomes.slips(other)
    if more or first.name == second.name or second.kind == "symptom":
        return False
    if second.is_plainer_than(first):
        return share >= PLAINER_RIVAL
    # One number from one place is one slip, even with 9.81 for 9.802. But a tiny term is not a missing one.
    within = 1e-12 if "omission" in (first.kind, second.kind) else 1e-3
    same = np.allclose(outcomes.values[:, other], outcomes.values[:, best], rtol=within, atol=0)
    return share >= RIVAL and (not same or outcomes.are_apart(best, other))


def _chance(
    outcomes: Outcomes, best: int, typed: TypedNumbers, wrong: Array, inside: Array, window: Array
) -> float:
    """Return the share of the numbers round the one typed that a slip at least as likely would also match."""
    row, *others = np.flatnonzero(wrong).tolist()
    number, values = typed.values[row], outcomes.values[row]
    if number == 0:  # a great many slips give 0
        return float(len(others) == 0 or not typed.values.any())
    rivals = inside[~wrong].all(axis=0) & (outcomes.likelihoods >= outcomes.likelihoods[best])
    for other in others:
        if abs(typed.values[other]) == abs(number):
            rivals &= np.isclose(np.abs(outcomes.values[other]), np.abs(values))
    offsets = np.abs(np.unique(np.log(values[rivals & (values * number > 0)] / number).round(3)))
    crowd = max((offsets <= 1).sum(), 0.7 * (offsets <= 0.3).sum() / 0.3)  # for each factor e either way
    chance = crowd * window[row, best] / abs(number)
    for size, other in {abs(typed.values[other]): other for other in others}.items():
        if size not in (0, abs(number)):  # each further number must match too
            chance *= min(1, 5 * window[other, best] / size)
    return float(chance)
