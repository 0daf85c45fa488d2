"""All that a page shows, as pieces of text, and the numbers in them."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tutor.course.page import Asked, Choices, Dial, PagePanels, Prose, WorkedSolution, dial, page_blocks
from tutor.course.policy import PagePolicy
from tutor.course.student.attempt import ExerciseState
from tutor.panels.offscreen import shown_text

_NUMBER = re.compile(
    r"(?:(?<![\w)])[-−])?(?<![\w.^])(\d{1,3}(?:,\d{3})+|\d+)(\.\d+)?(e[-+−]?\d+)?(?![\w^]|\.\d)"
)

_WORD_AFTER = re.compile(r"\*{0,2}[^\S\n]?([A-Za-z%][\w/·]*(?: per [A-Za-z/]+)?)?")
_panels_text = lru_cache(maxsize=256)(shown_text)  # a page is read again for each exercise that is left open


class ShownNumber(NamedTuple):
    value: float
    half_step: float  # of its last digit
    digits: int  # without the zeros at either end
    after: str  # the word that follows it, which may be its unit


def shown_on(policy: PagePolicy) -> Iterator[tuple[str, str]]:
    """Yield each piece of a page, with every hint uncovered, and what a fault would call its place."""
    slide, exercise = policy.slide, policy.page.exercise
    yield "the title", slide.title
    state = ExerciseState(exercise, hints=len(exercise.hints)) if exercise else None
    for block in page_blocks(policy, state):
        match block:
            case Prose(role, text):
                yield {"tip": "the 'try'", "hint": "a hint"}.get(role, f"the {role}"), text
            case Asked(text=text):
                yield "the question", text
            case Dial(settings=settings):
                yield from (("the knob's sentence", dial(policy, at).text) for at in range(len(settings)))
            case Choices(options):
                yield from (("an option", option.text) for option in options)
            case WorkedSolution(answer, text):
                yield "the solution", f"{answer} {text}"
            case PagePanels(view):
                for name, texts in _panels_text(policy.variant.scene(policy.index).study, view).items():
                    yield from ((f"the panel {name}", text) for text in texts)


@lru_cache(maxsize=16384)
def numbers_in(text: str) -> tuple[ShownNumber, ...]:
    """Return the numbers of a text. Powers, and the digits of names, are not among them.

    >>> [number.value for number in numbers_in("q1 − 2.50 = −1,200 at 3e-2, 4^1.852, P2.")]
    [2.5, -1200.0, 0.03]
    """
    found = []
    for number in _NUMBER.finditer(text):
        value = float(number[0].replace("−", "-").replace(",", ""))
        whole, decimals = number[1].replace(",", ""), (number[2] or ".")[1:]
        power = int((number[3] or "e0")[1:].replace("−", "-"))
        if abs(power) < 100:
            half_step, digits = 0.5 * 10.0 ** (power - len(decimals)), len((whole + decimals).strip("0"))
            after = _WORD_AFTER.match(text, number.end())
            found.append(ShownNumber(value, half_step, digits, after[1] or "" if after else ""))
    return tuple(found)
