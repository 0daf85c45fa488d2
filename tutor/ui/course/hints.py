"""The keys that matter now, the most useful first. Those that the course has not yet taught are left out."""

from collections.abc import Iterator

from tutor.course.lesson.two_systems import SYSTEM_NAMES
from tutor.course.lesson.vocabulary import keys_asked_for
from tutor.course.marking.questions import LETTERS
from tutor.ui.course.keys import CONTENTS_KEYS, NAME_KEYS, OVERLAY_KEYS, PAGE_KEYS, RESULTS_KEYS
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.page import OpenPage
from tutor.ui.course.state import CourseState
from tutor.ui.stepper.hints import CELL_KEYS, default_hints
from tutor.ui.stepper.keys import KEYMAP
from tutor.ui.toolkit.keymap import KeyHint, key_hint
from tutor.ui.toolkit.menu import MENU_HINT, TYPING_MENU_HINT
from tutor.ui.toolkit.prompt import NO, PROMPT_KEYS, YES

hint, of_stepper = PAGE_KEYS.hint, KEYMAP.hint
ALWAYS = [hint("glossary", "glossary"), hint("help", "help")]
_FOR_TASKS = {
    "omega": [of_stepper("omega-back", "ω down"), of_stepper("omega-on", "up")],
    "method": [of_stepper("method-on", "method")],
}
_EDITING = [of_stepper("edit", "edit"), of_stepper("history-back", "undo")]
_NEWLY_TAUGHT = {
    "step": [of_stepper("play", "play")],
    "stages": [of_stepper("stage", "stages")],
    "edit": _EDITING,
    **_FOR_TASKS,
}


def hints(course: CourseState, more: bool) -> list[KeyHint]:
    """`more` is whether the page's text goes on below what is shown."""
    lesson = course.lesson
    if course.sheet:
        return [OVERLAY_KEYS.hint("close"), OVERLAY_KEYS.hint("move", "scroll"), OVERLAY_KEYS.hint("leaf-on")]
    if course.naming:
        begin = PROMPT_KEYS.hint("submit", "begin")
        return [begin, NAME_KEYS.hint("units"), NAME_KEYS.hint("close", "back"), *ALWAYS]
    if lesson is None:
        return [*_on_contents(course), *ALWAYS]
    if lesson.page is None:
        keys = RESULTS_KEYS.hint
        return [
            keys("go", "go"),
            keys("choose", "choose"),
            keys("page-back", "back"),
            keys("review", "review"),
            *ALWAYS,
        ]
    page, stepper = lesson.page, lesson.page.stepper
    if page.confirming:
        return [key_hint(YES, "show the solution"), key_hint(NO, "keep trying")]
    if stepper.prompt or stepper.sheet:
        return default_hints(stepper)
    if stepper.whole:
        return [
            *(each for each in default_hints(stepper) if each.key not in KEYMAP["quit"].keys),
            hint("stepper", "back to the lesson"),
        ]
    if stepper.focus:
        return [*_in_panels(page), *ALWAYS]
    if page.calculating:
        enter = "work it out" if page.given else "use the result" if page.has_result else "close"
        return [
            hint("next", enter),
            PROMPT_KEYS.hint("recall-back", "recall"),
            hint("back", "close"),
            *ALWAYS,
        ]
    if page.in_lines:
        enter = "check this line" if page.given else "pass this line"
        return [hint("next", enter), hint("back", "back to the answer"), hint("calculator"), *ALWAYS]
    own = _asking(course, lesson, page, more) if page.asking else _reading(course, lesson, page, more)
    return [*own, TYPING_MENU_HINT if page.answer else MENU_HINT, *ALWAYS]


def _on_contents(course: CourseState) -> Iterator[KeyHint]:
    keys, chosen = CONTENTS_KEYS.hint, course.chosen_lesson
    yield keys(
        "open", "reread" if chosen and chosen.finished else "continue" if chosen and chosen.done else "start"
    )
    yield keys("choose", "choose")
    if other := course.other_edition():
        yield keys("edition", f"edition {other.edition}")
    yield keys("review", "review")
    if course.progress.may_choose("units"):
        yield keys("units", f"units: {SYSTEM_NAMES[course.units]}")
    yield keys("back")
    if course.host.asks_name:
        yield keys("name", "change name")
    yield from (keys("quit"), keys("theme", "theme"), MENU_HINT)


def _moving(page: OpenPage) -> Iterator[KeyHint]:
    if page.policy.knob and not page.stepper.table(page.stepper.focus):
        yield hint("knob", "turn")
    elif page.stepper.may_move and not page.stepper.table(page.stepper.focus):
        if page.stepper.explains_one_stage and not page.in_panels:
            return  # the arrows turn the page
        yield of_stepper("iteration", "iterate")


def _stepper(page: OpenPage) -> list[KeyHint]:
    known = page.policy.syllabus.knows_keys("stepper") and not page.policy.locked
    return [hint("stepper", "stepper")] if known else []


def _in_panels(page: OpenPage) -> Iterator[KeyHint]:
    stepper = page.stepper
    yield hint("back", "shrink" if stepper.zoomed else "to the page")
    yield from _for_task(page)
    if stepper.table(stepper.focus):
        yield of_stepper("row-on", "move", CELL_KEYS)
    yield hint("focus-on", "next")
    if not stepper.zoomed:
        yield of_stepper("enlarge", "enlarge")
    yield from _moving(page)
    if page.policy.syllabus.knows_keys("edit") and not (page.policy.locked or page.task):
        yield of_stepper("edit", "what if")
    if not page.attempt.lesson.units:
        yield of_stepper("units", "units")
    yield from _stepper(page)


def _for_task(page: OpenPage) -> list[KeyHint]:
    if page.task is None:
        return []
    keys = (key for change in page.task.allowed for key in _FOR_TASKS.get(change, _EDITING))
    return [*(_moving(page) if page.policy.knob else dict.fromkeys(keys)), hint("next", "hand in")]


def _leaving(course: CourseState, lesson: OpenLesson) -> KeyHint:
    if course.review:
        return hint("back", "stop")
    return hint("back", "your numbers" if lesson.practising else "leave" if course.watch else "lessons")


def _panels(page: OpenPage) -> list[KeyHint]:
    return [hint("focus-on", "panels")] if page.policy.syllabus.knows_keys("panels") else []


def _invited(page: OpenPage) -> list[KeyHint]:
    """The keys that the page teaches, or that its tip asks for. On a phone these are the only buttons."""
    shown = page.policy.page
    names = {*shown.teaches.keys, *keys_asked_for(page.slide.tip)}
    return [key for name, keys in _NEWLY_TAUGHT.items() if name in names for key in keys]


def _reading(course: CourseState, lesson: OpenLesson, page: OpenPage, more: bool) -> Iterator[KeyHint]:
    returning = lesson.practising and not course.review
    yield hint("next", "more" if more else "your numbers" if returning else "next")
    yield from _moving(page)
    if not page.policy.locked:
        yield from _invited(page)
    if page.policy.page.refresher:
        yield hint("skip", "skip the refresher")
    if page.index and not course.review:
        yield hint("leaf-back", "back")
    if page.state:
        yield hint("another")
    yield from _panels(page)
    if not returning:
        yield _leaving(course, lesson)
    yield from _stepper(page)


def _asking(course: CourseState, lesson: OpenLesson, page: OpenPage, more: bool) -> Iterator[KeyHint]:
    state, entry = page.state, page.answer
    assert state is not None
    if more:
        yield hint("leaf-on", "more")
    if page.options:
        yield KeyHint(f"a-{LETTERS[len(page.options) - 1]}", "pick", "down")
    yield from _for_task(page) or [
        hint("next", "next cell" if entry and entry.next_to_fill() is not None else "check")
    ]
    if page.policy.page.refresher:
        yield hint("skip", "skip the refresher")
    if state.exercise.code:
        yield hint("save-program", "save")
    if page.offers_lines:
        yield hint("lines", "line by line")
    if state.hints < len(page.slide.hints):
        yield hint("hint")
    yield hint("solution")
    if page.practice:
        yield _leaving(course, lesson)
    if entry:
        yield hint("calculator")
    if not more:
        yield hint("leaf-on", "skip")
    if not (entry and len(entry.cells) > 1):
        yield from _panels(page)
    yield hint("leaf-back", "back")
    if entry:
        yield hint("another")
    if not page.practice:
        yield _leaving(course, lesson)
