"""A lesson with one student's numbers in it. Every way of showing a lesson reads this."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tutor.course.lesson.model import Exercise, Lesson, Phrase, Source, Text
from tutor.course.lesson.seeds import Seed, normalised
from tutor.course.marking.asking import question_of
from tutor.course.marking.questions import Question, Verdict
from tutor.course.quantities.calculation import Scene
from tutor.course.quantities.phrases import Value
from tutor.course.quantities.workings.terms import EarlierScene
from tutor.course.variants.prose import MASK, filled
from tutor.course.variants.screening import drawn, unvaried
from tutor.course.variants.turning import sentence, turned
from tutor.formats.values import BadValue
from tutor.lab.view import ANY, Cell, View
from tutor.network.model import Network

Entry = tuple[Scene, str, int | None, tuple[str, ...]]  # one number: its scene, name, iteration and ids
NEAR_SHARE = 0.03
_DATA = ("pipes", "nodes")  # the panels of what is given


@dataclass(frozen=True)
class Slide:
    """A page as it is shown. Its texts have their numbers in, and the layout signs of `prose`."""

    title: str
    text: str
    tip: str  # something to try with the stepper's keys
    notes: str  # for the speaker
    network: Network  # with its method and settings
    view: View
    free: bool  # stepping and editing would give no answer away
    exercise: Exercise | None = None
    question: Question | None = None
    prompt: str = ""
    hints: tuple[str, ...] = ()
    solution: str = ""


class Variant:
    """With no student, it is the class's version: the numbers as the author wrote them.

    `mask` gives what a text has in place of an answer that is kept back, from the page that asks for it.

    >>> from tutor.course.lesson.catalog import find_lesson
    >>> variant = Variant(find_lesson("one-pipe"), "Ada")
    >>> question = variant.question(variant.asking[0])
    >>> question.mark(question.key).right
    True
    """

    def __init__(
        self,
        lesson: Lesson,
        student: str | None = None,
        practice: int = 0,
        mask: Callable[[int], str] = lambda index: MASK,
    ) -> None:
        self.lesson, self.student, self.practice, self._mask = lesson, student, practice, mask
        self.seed = Seed(normalised(student or "")) / lesson.id / practice
        self._scenes: dict[Source, Scene] = {}
        self._questions: dict[int, Question] = {}

    @property
    def asking(self) -> list[int]:
        """The indices of the pages whose exercise carries marks."""
        return [
            index for index, page in enumerate(self.lesson.pages) if page.exercise and page.exercise.marks
        ]

    def scene(self, index: int) -> Scene:
        page = self.lesson.pages[index]
        if page.source not in self._scenes:
            own = self.student is not None or self.practice
            scene = drawn(self.lesson, page.source, self.seed / page.source.name)[0] if own else None
            self._scenes[page.source] = scene or unvaried(page.source)
        return self._scenes[page.source].changed(page.change)

    def question(self, index: int, earlier: Mapping[str, Verdict] | None = None) -> Question:
        """Return a page's question. Given the verdicts so far, by exercise, it carries errors forward."""
        page = self.lesson.pages[index]
        assert page.exercise is not None
        given = [
            (value, verdict.values)
            for name in page.exercise.follows
            if (verdict := (earlier or {}).get(name)) and verdict.carries
            for value in self._asked(self.lesson.page_of(name))
        ]
        met = partial(self._met_before, index)
        before = [
            one
            for one in self.lesson.pages[:index]
            if one.source is page.source and one.change == page.change
        ]
        if given:
            return question_of(page, self.scene(index), self.seed, given, met, before)
        if index not in self._questions:
            self._questions[index] = question_of(page, self.scene(index), self.seed, (), met, before)
        return self._questions[index]

    def _met_before(self, index: int) -> list[EarlierScene]:
        """Return the networks that a page's is confused with: itself before a change, and the examples."""
        page, before = self.lesson.pages[index], self.lesson.pages[:index]
        own = [i for i, one in enumerate(before) if one.source is page.source and one.change != page.change]
        examples = {
            (one.source, one.change): None
            for one in reversed(before)
            if one.source is not page.source and not one.source.spreads and not one.knob
        }
        return [
            *(EarlierScene(self.scene(i), is_example=False) for i in own[-1:]),
            *(EarlierScene(unvaried(source).changed(change), is_example=True) for source, change in examples),
        ][:3]

    def slide(self, index: int, unanswered: Collection[int] | None = None) -> Slide:
        """Return a page, keeping back the answers of the unanswered pages: by default, those from here on.

        To reveal this page's answer alone, pass `range(index + 1, len(lesson.pages))`.
        """
        pages, scene = self.lesson.pages, self.scene(index)
        page, exercise = pages[index], pages[index].exercise
        unanswered = range(index, len(pages)) if unanswered is None else unanswered
        secrets = self._secrets(page.source, unanswered)

        def words(text: Text, but: int | None = None) -> str:
            kept = self.kept_back(page.source, [other for other in secrets if other != but])
            return filled(text, lambda phrase: _unless_kept(phrase, scene, page.view.k, kept))

        # What follows an exercise would show a skipped answer too.
        done = index not in unanswered and not self.skipped_before(index, unanswered)
        view = exercise.then if exercise and exercise.then and done else page.view
        here = [other for other in secrets if self.scene(other) is scene]
        hidden = [*view.hidden, *(cell for other in here for cell in self._cells(other, view.k))]
        hidden += [cell for other in secrets if other not in here for cell in self._unchanged(other, scene)]
        telling = any(any(self._cells(other, pages[other].view.k, anywhere=True)) for other in here)
        slide = Slide(
            page.title,
            words(page.text),
            words(page.tip),
            filled(page.notes, lambda phrase: _unless_kept(phrase, scene, page.view.k, {})),
            scene.network,
            replace(view, hidden=tuple(dict.fromkeys(hidden))),
            free=not telling or bool(exercise and (exercise.task or exercise.lookup)),
        )
        if exercise is None:
            return slide
        return replace(
            slide,
            exercise=exercise,
            question=self.question(index),
            prompt=words(exercise.ask),
            hints=tuple(map(words, exercise.hints)),
            solution=words(exercise.solution, but=index),
        )

    def knob_words(self, index: int, place: int, unanswered: Collection[int]) -> str:
        """Return what a page says with its knob at a place. What is kept back stays so, wherever it is."""
        page, home = self.lesson.pages[index], self.scene(index)
        assert page.knob is not None
        scene, k = turned(page.knob, place, home, page.view.k)
        asked = self.kept_back(page.source, unanswered)
        kept = {(scene if entry[0] is home else entry[0], *entry[1:]): mask for entry, mask in asked.items()}
        return filled(sentence(page.knob, scene, k), lambda phrase: _unless_kept(phrase, scene, k, kept))

    def kept_back(self, source: Source, unanswered: Collection[int]) -> dict[Entry, str]:
        """Return the numbers of a network that these pages ask for, each with its first asking's mask."""
        return {
            entry: self._mask(index)
            for index in reversed(self._secrets(source, unanswered))
            for value in self._asked(index)
            for entry in entries(value)
        }

    def skipped_before(self, index: int, unanswered: Collection[int]) -> list[int]:
        """Return the earlier pages on a page's network whose numbers are still to be found."""
        pages = self.lesson.pages
        return [
            other
            for other in self._secrets(pages[index].source, unanswered)
            if other < index and (exercise := pages[other].exercise) and exercise.answer
        ]

    def _secrets(self, source: Source, unanswered: Collection[int]) -> list[int]:
        return [
            index
            for index, page in enumerate(self.lesson.pages)
            if index in unanswered and page.source is source and page.exercise and not page.exercise.lookup
        ]

    def _asked(self, index: int | None) -> Iterator[Value]:
        """Yield the value that a page asks for, if it asks for one."""
        page = None if index is None else self.lesson.pages[index]
        if index is not None and page and page.exercise and page.exercise.answer:
            yield Value.of(page.exercise.answer, self.scene(index), page.view.k)

    def _deciding(self, index: int) -> Iterator[Value]:
        """Yield the results that decide which of a page's options is right. Its data stay in view."""
        page = self.lesson.pages[index]
        for option in page.exercise.options if page.exercise else ():
            for phrase in (option.when.left, option.when.right) if option.when else ():
                if isinstance(phrase, Phrase):
                    value = Value.of(phrase, self.scene(index), page.view.k)
                    if not any(place.startswith(_DATA) for place in value.quantity.shown_in):
                        yield value

    def _unchanged(self, index: int, scene: Scene) -> Iterator[Cell]:
        """Yield the cells with a page's answer that another page's changes leave as they are."""
        for value in self._asked(index):
            if value.quantity.timeless and value.quantity.shown_in:
                with suppress(BadValue):  # the changed network has no such number
                    if np.array_equal(Value.of(value.phrase, scene, value.k).entries, value.entries):
                        for ids in value.ids:
                            yield from _showing(value, value.phrase.name, ids)

    def _cells(self, index: int, k: int | None, anywhere: bool = False) -> Iterator[Cell]:
        """Yield the cells that would give a page's answer away, on a page that shows the iteration k."""
        page = self.lesson.pages[index]
        assert page.exercise is not None
        if page.view.k in (k, None):
            yield from page.exercise.hidden
        for value in (*self._asked(index), *self._deciding(index)):
            for scene, name, at, ids in entries(value):
                shown = anywhere or at == k or (at is None and _is_near(value, name, k))
                if scene is self.scene(index) and shown:
                    yield from _showing(value, name, ids)


def entries(value: Value) -> Iterator[Entry]:
    """Yield each number of a value, under each name that it has: unless it is relaxed, T(qᵏ) is qᵏ⁺¹."""
    scene, name, k = value.calculation.scene, value.phrase.name, value.k
    names = [(name, k)]
    whole_steps = scene.study.method.omega == 1
    if name == "new flow" and (whole_steps or not k):
        names.append(("flow", k if k is None else k + 1))
    elif name == "flow" and k != 0 and (whole_steps or k in (None, 1)):
        names.append(("new flow", k if k is None else k - 1))
    for ids in value.ids:
        for order in (ids, ids[::-1]) if name == "laplacian" else (ids,):
            yield from ((scene, other, at, order) for other, at in names)


def _is_near(value: Value, name: str, k: int | None) -> bool:
    """Return whether the iteration k is so near the solution that it would give this part of it away."""
    if value.quantity.timeless or value.quantity.kind == "name":
        return True
    try:
        early = value.calculation.at(k)[name][value.index]
    except BadValue:
        return True
    return bool(np.isclose(early, value.entries, rtol=NEAR_SHARE, atol=0).any())


def _showing(value: Value, name: str, ids: tuple[str, ...]) -> Iterator[Cell]:
    for place in value.calculation.quantities[name].shown_in:
        panel, _, column = place.partition(" ")
        by_loop = value.calculation.quantities[name].axes == ("loop",)  # it shows in the row of every pipe
        if panel == "loops" or by_loop or not (column or len(ids) == 2):
            yield Cell(panel, ANY, column or ANY)
        else:
            yield Cell(panel, ids[0] if ids else ANY, column or ids[1])


def _unless_kept(
    phrase: Phrase, scene: Scene, k: int | None, kept: Mapping[Entry, str]
) -> Value | str | None:
    """Return a phrase's value; its mask if it is an answer still to come; None if this run lacks it."""
    try:
        value = Value.of(phrase, scene, k)
        masks = (kept[entry] for entry in entries(value) if entry in kept)
        return next(masks, value) if len(value.entries) else None
    except BadValue:
        return None
