"""Which later pages reveal the answer to a marked choice or prediction. A number can be masked; words cannot.

A prediction is made before its reveal, so every later page that only teaches may hold it. Any other choice
is revealed by a closing page that has one of the words that set its right option apart.
"""

import re
from functools import lru_cache

from tutor.course.lesson.model import Exercise, Lesson, Page

_STEM_LETTERS = 5  # "evaluated" and "evaluations" are one word
_COMMON = "and are but for from has how its not now one only that the then they this was what when will with"


@lru_cache(maxsize=256)
def revealing_pages(lesson: Lesson, index: int) -> tuple[int, ...]:
    """Return the pages that must wait until the exercise on this one is done."""
    pages, exercise = lesson.pages, lesson.pages[index].exercise
    if exercise is None or not exercise.marks:
        return ()
    if exercise.predict:
        return tuple(later for later in range(index + 1, len(pages)) if pages[later].exercise is None)
    telling = _telling_words(exercise)
    return tuple(later for later in closing_pages(lesson) if telling & _words_of(pages[later]))


def closing_pages(lesson: Lesson) -> range:
    """Return the pages after the last exercise, which no exercise can need."""
    last = max((index for index, page in enumerate(lesson.pages) if page.exercise), default=-1)
    return range(last + 1, len(lesson.pages))


def _telling_words(exercise: Exercise) -> set[str]:
    right = [option.text.template for option in exercise.options if option.right or option.when]
    wrong = [option.text.template for option in exercise.options if not (option.right or option.when)]
    return _stems(*right) - _stems(*wrong, exercise.ask.template, _COMMON)


def _words_of(page: Page) -> set[str]:
    said = [text.template for _, text in page.knob.sentences] if page.knob else []
    return _stems(page.title, page.text.template, page.tip.template, *said)


def _stems(*texts: str) -> set[str]:
    """Return the beginnings of the words of some texts, and their numbers.

    >>> sorted(_stems("It counts 69 evaluations of {flow 1}."))
    ['69', 'count', 'evalu']
    """
    words = re.findall(r"[^\W\d_]{3,}|\d\d+", re.sub(r"\{.*?\}", " ", " ".join(texts)).casefold())
    return {word.removesuffix("s")[:_STEM_LETTERS] for word in words}
