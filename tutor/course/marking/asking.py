"""From an exercise and a network to a question."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from tutor.course.lesson.model import Exercise, Page, Phrase, Text
from tutor.course.lesson.seeds import Seed
from tutor.course.marking.goals import holds
from tutor.course.marking.numeric import NumberQuestion, number_question, targets
from tutor.course.marking.questions import ChoiceQuestion, NameQuestion, Question
from tutor.course.marking.slips.picks import explain_pick
from tutor.course.marking.tasks import TaskQuestion
from tutor.course.marking.tolerance import Target
from tutor.course.marking.tutoring import Earlier, Tutoring
from tutor.course.quantities.calculation import Alteration, Array, Calculation, Scene
from tutor.course.quantities.phrases import Value, read_phrase
from tutor.course.quantities.workings.page_numbers import EarlierPages
from tutor.course.quantities.workings.terms import EarlierScene
from tutor.course.variants.prose import filled, one_line, slots
from tutor.formats.values import BadValue
from tutor.methods.base import Outcome

MOST_EARLIER_PAGES = 4
_WORDS: Mapping[str, Sequence[str]] = {
    "outcome": [outcome.value for outcome in Outcome],
    "status": ("open", "active", "shut", "closed"),
}


@dataclass(frozen=True)
class Asking:
    """An exercise that is being put to one student."""

    page: Page
    exercise: Exercise
    scene: Scene
    seed: Seed
    earlier: Earlier = ()
    find_met: Callable[[], Sequence[EarlierScene]] = tuple
    before: Sequence[Page] = ()  # the earlier pages on this very network

    def value(self, phrase: Phrase) -> Value:
        return Value.of(phrase, self.scene, self.page.view.k)

    def words(self, text: Text) -> str:
        """Return a text on one line, with the student's numbers in."""
        return one_line(filled(text, self.value))

    def earlier_pages(self) -> EarlierPages:
        pages, answers = self.before[::-1][:MOST_EARLIER_PAGES], []
        for page in pages:
            if page.exercise and page.exercise.answer:
                name = f"part ({page.part})" if page.number == self.page.number else f"“{page.full_title}”"
                with suppress(BadValue):
                    value = Value.of(page.exercise.answer, self.scene, page.view.k)
                    answers += [(f"the answer to {name}", value)] if len(value.entries) else []
        stated = [value for page in pages for value in _stated(page, self.scene)]
        return EarlierPages(" ".join(map(_bare_words, pages)), stated, answers)


def _texts(page: Page) -> list[Text]:
    return [page.exercise.ask, page.text] if page.exercise else [page.text]


def _bare_words(page: Page) -> str:
    """Return what a page says, with the student's numbers left out."""
    return " ".join(one_line(filled(text, lambda _: None)) for text in _texts(page))


def _stated(page: Page, scene: Scene) -> list[Value]:
    """Return the values that a page's words give to the student."""
    found = []
    for text in reversed(_texts(page)):
        for phrase, _ in slots(text):
            with suppress(BadValue):  # this student's run lacks it
                value = Value.of(read_phrase(phrase), scene, page.view.k)
                found += [value] if len(value.entries) else []
    return found


def question_of(
    page: Page,
    scene: Scene,
    seed: Seed,
    earlier: Earlier = (),
    find_met: Callable[[], Sequence[EarlierScene]] = tuple,
    before: Sequence[Page] = (),
) -> Question:
    """Return a page's exercise on this scene, or raise BadValue if it cannot be asked there."""
    assert page.exercise is not None
    ask = next(ask for key, ask in KINDS.items() if getattr(page.exercise, key))
    return ask(Asking(page, page.exercise, scene, seed, earlier, find_met, before))


def _task(asking: Asking) -> Question:
    task = asking.exercise.task
    assert task is not None
    return TaskQuestion(asking.scene, task.allowed, task.goals, asking.words(task.example).replace("−", "-"))


def _choice(asking: Asking) -> Question:
    exercise, scene, k = asking.exercise, asking.scene, asking.page.view.k
    options = [exercise.options[place] for place in (asking.seed / exercise.id).order(len(exercise.options))]
    right = [i for i, one in enumerate(options) if one.right or (one.when and holds(one.when, scene, k))]
    texts = [asking.words(option.text) for option in options]
    if len(right) != 1 or len(set(texts)) < len(texts):
        cause = f"{len(right)} options are right" if len(right) != 1 else "two options are the same"
        raise BadValue(cause, "Exactly one must be right, and all must differ.")
    return ChoiceQuestion(texts, right[0], [asking.words(option.why) for option in options])


def _answer(asking: Asking) -> Question:
    exercise, earlier = asking.exercise, asking.earlier
    assert exercise.answer is not None
    value = asking.value(exercise.answer)
    if value.quantity.kind != "name":
        question = _number_question(asking.page, asking.scene)
        if earlier:
            question = question.carrying(lambda: targets(value, exercise.tolerance, _carried(value, earlier)))
        view = replace(asking.page.view, hidden=(*asking.page.view.hidden, *exercise.hidden))
        tutoring = Tutoring(
            value,
            asking.scene,
            view.k,
            partial(_stated, asking.page, asking.scene),
            exercise.working,
            earlier,
            asking.find_met,
            view,
            partial(_bare_words, asking.page),
            bool(exercise.code),
            asking.earlier_pages,
        )
        return tutoring.applied(question, with_lines=not exercise.lookup)
    if exercise.working or exercise.own_mistakes:
        raise BadValue("that answer is an id or a word", "Lines of working and formulas go with a number.")
    names = _candidates(value)
    if len(value.entries) > 1 or value.entries[0] not in names:
        raise BadValue("that answer is not one id or one word", "Ask for one at a time.")
    return NameQuestion(names, str(value.entries[0]), partial(explain_pick, value))


# Each kind of exercise: the field of `Exercise` that holds it, and the function that makes its question.
KINDS: Mapping[str, Callable[[Asking], Question]] = {"task": _task, "options": _choice, "answer": _answer}


def _own_mistakes(asking: Asking, value: Value) -> Iterator[Target]:
    """Yield where the author's own mistakes lead. Their formulas are in the answer's unit."""
    if len(value.entries) > 1:
        raise BadValue(
            "a mistake's formula is one number, and the answer is several", "Ask for one at a time."
        )
    for mistake in asking.exercise.own_mistakes:
        wrong = asking.value(mistake.answer)
        number = wrong.on(wrong.calculation) * value.measure.size
        if np.isfinite(number).all():
            [target] = targets(value, asking.exercise.tolerance, [number])
            yield replace(target, label=mistake.name, advice=asking.words(mistake.say), authored=True)


def _candidates(value: Value) -> Sequence[str]:
    """Return the ids or words among which an answer is to be chosen."""
    name, network = value.phrase.name, value.calculation.network
    if name in _WORDS:
        return _WORDS[name]
    if name.endswith("link"):
        return network.links.ids
    if name in ("faulty row", "weakest junction"):
        return [network.nodes.ids[node] for node in np.flatnonzero(~network.nodes.fixed)]
    return network.nodes.ids


@lru_cache(maxsize=128)
def _number_question(page: Page, scene: Scene) -> NumberQuestion:
    """Screening has worked out where each mistake leads, and marking need not do it again."""
    exercise = page.exercise
    assert exercise and exercise.answer
    value = Value.of(exercise.answer, scene, page.view.k)
    question = number_question(value, exercise.tolerance, exercise.mistakes)
    asking = Asking(page, exercise, scene, Seed(""))
    for line in exercise.working:
        asking.value(line.value).words()  # so that a line that does not fit the network is found at once
    if exercise.own_mistakes:
        question = replace(question, own_mistakes=list(_own_mistakes(asking, value)))
    return question


def _carried(value: Value, earlier: Earlier) -> Iterator[Array]:
    """Yield where the student's earlier numbers lead, put in place of the true ones.

    They may have gone back to the true numbers at any part, having read its solution.
    """
    scene = value.calculation.scene
    parts = [(asked, given) for asked, given in earlier if asked.calculation.scene is scene]
    for first in range(len(parts)):
        alterations: dict[tuple[str, int | None], Alteration] = {}
        for asked, given in parts[first:]:
            if asked.quantity.kind != "list":
                place = asked.phrase.name, asked.k
                alterations[place] = _putting(asked, given, alterations.get(place))
        try:
            entries = value.on(
                Calculation(scene, value.calculation.k, value.calculation.quantities, alterations)
            )
        except BadValue:
            continue
        if np.isfinite(entries).all() and entries.any():
            yield entries


def _putting(asked: Value, given: Sequence[float], before: Alteration | None) -> Alteration:
    def put(calculation: Calculation, values: Array) -> Array:
        if not asked.index:
            return np.asarray(given[0] / asked.scale)
        values = np.array(before(calculation, values) if before else values, dtype=float)
        if asked.phrase.name == "laplacian":  # it is symmetric
            values[asked.index[::-1]] = given
        values[asked.index] = given
        return values

    return put
