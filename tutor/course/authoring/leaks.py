"""Find the marks that can be had without the work, by looking for each answer among all that is shown.

Among a page's many numbers, one will often lie near an answer by chance. So an answer that varies counts as
found only if one place holds it for most students, and a fixed one only if it is there to its last digit.
A fixed one of a digit or two must also have its unit beside it. Without, it is only a possible shortcut.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from tutor.course.authoring.rehearsal import texts_of
from tutor.course.authoring.shown import ShownNumber, numbers_in, shown_on
from tutor.course.lesson.model import Lesson
from tutor.course.marking.numeric import NumberQuestion
from tutor.course.marking.questions import LETTERS, NameQuestion, Question
from tutor.course.marking.tasks import TaskQuestion
from tutor.course.policy import PagePolicy
from tutor.course.quantities.measures import Measure
from tutor.course.quantities.phrases import Value, read_phrase
from tutor.course.variants.prose import slots
from tutor.course.variants.variant import Variant, entries
from tutor.formats.faults import Faults
from tutor.formats.values import BadValue, find_unit
from tutor.text import figure

STUDENTS, TO_CONFIRM = 5, 20
MOST = 0.8  # of the students
TELLING_DIGITS = 3
QUOTED_WORDS = 3  # a shorter option, such as "pipe 2", is said for many reasons
SMALL_COUNT = 5
GOOD_ODDS = 0.25

Place = tuple[int, str, int]  # a page, the name of a part of it, and which of that part's numbers


class Reading(NamedTuple):
    """A number that is shown, in the answer's unit."""

    place: Place
    value: float
    half_step: float
    long: bool  # whether it has enough digits to match by no accident
    telling: bool  # whether it counts as a fixed answer


@dataclass(frozen=True)
class Shortcut:
    """A way to an exercise's marks that needs no understanding."""

    index: int
    how: str
    leak: bool = False  # the page shows what it is meant to keep back


def named_too_early(lesson: Lesson, faults: Faults) -> None:
    """Fault each text that names a number before the exercise that asks for it."""
    variant = Variant(lesson)
    for index, page in enumerate(lesson.pages):
        for text in texts_of(page):
            first = index + bool(page.exercise and text is page.exercise.solution)
            kept = variant.kept_back(page.source, range(first, len(lesson.pages)))
            for phrase, line in slots(text) if text is not page.notes else ():
                value = Value.of(read_phrase(phrase), variant.scene(index), page.view.k)
                if any(entry in kept for entry in entries(value)):
                    faults.add(f"{{{phrase}}} gives away an answer", "Name it only after its exercise.", line)


class LeakSearch:
    """What some students see as they go through a lesson in order, and pass one exercise by."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.variants = [Variant(lesson, f"student {number}") for number in range(1, TO_CONFIRM + 1)]
        self._texts = cache(self._texts_on)

    def _texts_on(self, variant: Variant, page: int, unanswered: frozenset[int]) -> list[tuple[str, str]]:
        policy = PagePolicy(variant, page, unanswered, unanswered)
        return [] if policy.reveals else list(shown_on(policy))

    def _seen(self, variant: Variant, index: int) -> Iterator[tuple[int, str, str]]:
        """Yield every text that can be read while an exercise is still open, with its page and its place."""
        pages = self.lesson.pages
        for page in range(len(pages)):
            still_open = {index, *range(page + 1, len(pages))}
            states = [still_open | {page}, still_open] if page > index else [still_open]
            for unanswered in dict.fromkeys(
                frozenset(i for i in each if pages[i].exercise) for each in states
            ):
                yield from ((page, where, text) for where, text in self._texts(variant, page, unanswered))

    def _numbers(self, variant: Variant, index: int) -> dict[Place, ShownNumber]:
        found: dict[Place, ShownNumber] = {}
        counts: Counter[tuple[int, str]] = Counter()
        for page, where, text in self._seen(variant, index):
            for number in numbers_in(text):
                counts[page, where] += 1
                found[page, where, counts[page, where]] = number
        return found

    def _readings(self, variant: Variant, index: int, doubtful: bool) -> Iterator[Reading]:
        """Yield each number that is seen, as it stands and in each unit that it may be in."""
        question = variant.question(index)
        assert isinstance(question, NumberQuestion)
        measure, units = question.measure, variant.scene(index).network.units
        in_panels = (units.flow, units.head, units.diameter, units.pressure, units.velocity, units.power)
        bare = {1.0, *(unit.size / measure.size for unit in in_panels if unit.dimension == measure.dimension)}
        for place, number in self._numbers(variant, index).items():
            written = _scale(measure, number.after)
            long = number.digits >= TELLING_DIGITS
            # A lone digit is more often an id, and a number with another kind of unit is another thing.
            possible = doubtful and number.digits > 1 and not find_unit(number.after)
            for scale in {1.0, written} if written else bare:
                telling = long or scale == written or (possible and scale == 1)
                yield Reading(place, number.value * scale, number.half_step * scale, long, telling)

    def shortcuts(self) -> Iterator[Shortcut]:
        """Yield at most one for each exercise that carries marks."""
        for index in self.variants[0].asking:
            if shortcut := self._shortcut(index):
                yield shortcut

    def _shortcut(self, index: int) -> Shortcut | None:
        exercise, question = self.lesson.pages[index].exercise, self.variants[0].question(index)
        assert exercise is not None
        if question.options:
            return self._choice_shortcut(index, question)
        if exercise.lookup:
            return Shortcut(index, "read off a panel")
        if isinstance(question, NameQuestion):
            few = exercise.tries / len(question.names) >= GOOD_ODDS
            return Shortcut(index, "one of a few names") if few else None
        if isinstance(question, TaskQuestion):
            return self._task_shortcut(index, question)
        if not isinstance(question, NumberQuestion):
            return None
        if places := self._confirmed(index, doubtful=False):
            page, where, _ = max(places, key=partial(self._weight, index))
            own_network = self.lesson.pages[page].source is self.lesson.pages[index].source
            if not own_network or self._is_given(index):
                return Shortcut(index, f"copied from page {self.lesson.pages[page].label}")
            return Shortcut(index, f"{where} of page {self.lesson.pages[page].label}", leak=True)
        values = question.target.values
        small = question.measure.dimension == "count" and len(values) == 1 and abs(values[0]) <= SMALL_COUNT
        if small:
            return Shortcut(index, "a small count")
        if places := self._confirmed(index, doubtful=True):
            return Shortcut(index, f"perhaps copied from page {self.lesson.pages[max(places)[0]].label}")
        return None

    def _weight(self, index: int, place: Place) -> tuple[bool, Place]:
        """Of the places that hold an answer, the last on its own network is the one to name."""
        return self.lesson.pages[place[0]].source is self.lesson.pages[index].source, place

    def _confirmed(self, index: int, doubtful: bool) -> list[Place]:
        return self._places(index, STUDENTS, doubtful) and self._places(index, TO_CONFIRM, doubtful)

    def _choice_shortcut(self, index: int, choice: Question) -> Shortcut:
        """An earlier page may teach the answer. From its own on, none may quote the right option alone."""
        options = [_in_bare_words(option) for option in choice.options]
        right = options[LETTERS.index(choice.key)]

        def quotes(where: str, text: str) -> bool:
            quoted = [option for option in options if option in _in_bare_words(text)]
            return where != "an option" and len(right.split()) >= QUOTED_WORDS and quoted == [right]

        return self._leak_in_words(index, quotes) or Shortcut(index, "a choice")

    def _task_shortcut(self, index: int, task: TaskQuestion) -> Shortcut | None:
        steps = [rf"(?<!\w){re.escape(step.strip())}(?!\w|\.\d)" for step in task.key.split(";")]
        return self._leak_in_words(index, lambda _, text: all(re.search(step, text) for step in steps))

    def _leak_in_words(self, index: int, tells: Callable[[str, str], bool]) -> Shortcut | None:
        for page, where, text in self._seen(self.variants[0], index):
            if page >= index and tells(where, text):
                return Shortcut(index, f"{where} of page {self.lesson.pages[page].label}", leak=True)
        return None

    def _answers(self, index: int, students: int) -> list[tuple[np.ndarray, np.ndarray]]:
        """Return each student's answer and its slack, in the unit that is shown."""
        questions = (variant.question(index) for variant in self.variants[:students])
        return [
            (question.target.values / question.measure.size, question.target.slack / question.measure.size)
            for question in questions
            if isinstance(question, NumberQuestion)
        ]

    def _places(self, index: int, students: int, doubtful: bool) -> list[Place]:
        """Return a place for each number of an answer, or none unless all of them are shown."""
        answers = self._answers(index, students)
        if len({len(values) for values, _ in answers}) > 1:
            answers = answers[:1]
        seen = [list(self._readings(variant, index, doubtful)) for variant in self.variants[: len(answers)]]
        values, slack = (np.array([each[side] for each in answers]) for side in (0, 1))
        places = []
        for entry in np.flatnonzero((np.abs(values) > slack).any(axis=0)):
            holding = _places_of(values[:, entry], slack[:, entry], seen)
            if not holding:
                return []
            places.append(max(holding, key=partial(self._weight, index)))
        return places

    def _is_given(self, index: int) -> bool:
        """Return whether an answer is among the network's own data, as one pipe's flow is its demand."""
        for variant, (values, slack) in zip(self.variants, self._answers(index, STUDENTS), strict=False):
            network = variant.scene(index).network
            units, nodes, q0 = network.units, network.nodes, variant.scene(index).iterate(0).state.q
            flows = np.concatenate([nodes.demand, q0]) / units.flow.size
            data = np.concatenate(
                [flows, np.concatenate([nodes.head, nodes.elevation]) / units.head.size, [0]]
            )
            if not (np.abs(values[:, None] - data) <= slack[:, None] / 10).any(axis=1).all():
                return False
        return True


def _in_bare_words(text: str) -> str:
    return " ".join(["", *re.findall(r"[\w.]*\w", text.casefold()), ""])


@lru_cache(maxsize=1024)
def _scale(measure: Measure, word: str) -> float | None:
    """Return the factor from the unit that a word names to the measure, if they are of one kind."""
    try:
        return measure.size_of(word) / measure.size if word and measure.dimension != "count" else None
    except BadValue:
        return None


def _places_of(values: np.ndarray, slack: np.ndarray, seen: Sequence[Sequence[Reading]]) -> list[Place]:
    """Return the places that hold a number, given its value and what is seen for each student."""
    varies = np.ptp(values) > 2 * slack.max()
    found: Counter[Place] = Counter()
    for value, allowed, numbers in zip(values, slack, seen, strict=True):
        holding = set()
        for number in numbers:
            off = abs(number.value - value)
            exact = off <= number.half_step * 1.01 and (number.long or off <= allowed / 10)
            if off <= allowed and (varies or (number.telling and exact)):
                holding.add(number.place)
        found.update(holding)
    return [place for place, count in found.items() if count >= MOST * len(seen)]


def unpriced(lesson: Lesson, faults: Faults) -> None:
    """Fault each page that asks for a cost, and does not show the prices that it is worked from."""
    variant = Variant(lesson)
    for index, page in enumerate(lesson.pages):
        exercise = page.exercise
        if exercise is None or exercise.lookup:
            continue
        goals = exercise.task.goals if exercise.task and lesson.version > 1 else ()
        asked = [exercise.answer, *(goal.left for goal in goals)]
        if not any(phrase and (phrase.name == "cost" or "{cost" in phrase.name) for phrase in asked):
            continue
        scene, policy = variant.scene(index), PagePolicy(variant, index, frozenset([index]))
        texts = [text for where, text in shown_on(policy) if not where.startswith("the panel")]
        shown = [number.value for text in texts for number in numbers_in(text)]
        for diameter, per_metre in scene.prices.items():
            price = per_metre * scene.network.units.head.size
            needed = exercise.task or np.isclose(scene.network.links.diameter, diameter, rtol=1e-3).any()
            if needed and not np.isclose(shown, price, rtol=1e-3).any():
                cause = f"exercise {exercise.id} is about cost, but its page lacks the price {figure(price)}"
                faults.add(cause, "Give the prices in the page's text.", exercise.line)
                break
