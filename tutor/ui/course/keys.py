"""The course's actions and their keys. The help and the menu are written from these tables.

Whatever works while an answer is being typed has a function key or a Ctrl key, or a word to type.
"""

from collections.abc import Callable

from tutor.lab.actions import ActionKind as Kind
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.named_keys import EDITION, LINES, ONWARD, REVIEW, SOLUTION
from tutor.ui.course.page import OpenPage
from tutor.ui.course.state import CourseState, Overlay
from tutor.ui.toolkit.keymap import KeyAction, KeyMap, closing, opposites, theme_action
from tutor.ui.toolkit.theme import Theme

CourseAction = KeyAction[CourseState]
WORDS = {
    "help": "help", "glossary": "glossary", "hint": "hint", "solution": "solution", "another": "another",
    "lines": "lines", "calc": "calculator", "save": "save-program", "skip": "skip",
}  # fmt: skip


def _lesson(course: CourseState) -> OpenLesson:
    assert course.lesson is not None
    return course.lesson


def _page(course: CourseState) -> OpenPage:
    page = _lesson(course).page
    assert page is not None
    return page


def _on_page(
    name: str,
    keys: str,
    label: str,
    kind: Kind,
    run: Callable[[OpenPage], object],
    help: tuple[str, str] | None = None,
) -> CourseAction:
    return KeyAction(name, tuple(keys.split()), label, kind, lambda course: run(_page(course)), help=help)


def _quit(course: CourseState) -> None:
    (course.host.quit or course.leave)()


ANYWHERE: list[CourseAction] = [
    KeyAction("glossary", ("f2", "ctrl+g", "i"), "glossary of words and symbols", Kind.HELP,
              lambda course: course.show_sheet("glossary"),
                  help=("{glossary} {glossary[2]}", "the glossary ({glossary[1]})")),
    KeyAction("help", ("?", "f1"), "this help", Kind.HELP, lambda course: course.show_sheet("help")),
    theme_action("theme", "t", "dark or light", Theme.other_theme),
    theme_action("ascii", "a", "ASCII only", Theme.other_symbols),
    KeyAction("quit", ("q",), "quit", Kind.NAVIGATE, _quit,
              help=("{quit}", "quit (Ctrl-Q always works). Every answer is already saved")),
]  # fmt: skip


# A sheet, and the student's name


def _sheet(course: CourseState) -> Overlay:
    assert course.sheet is not None
    return course.sheet


def _close_sheet(course: CourseState) -> None:
    course.sheet = None


def _stop_naming(course: CourseState) -> None:
    if course.progress.student:
        course.naming = course.wanted_units = None
    else:
        course.leave()


OVERLAY_KEYS: KeyMap[CourseState] = KeyMap({"A sheet": [
    *opposites("move", ("up", "down"), ("scroll up", "scroll down"), Kind.LOOK,
               lambda course, by: _sheet(course).scroll.move(by)),
    *opposites("leaf", ("pageup ctrl+p", "pagedown ctrl+n"), ("back", "more"), Kind.LOOK,
               lambda course, by: _sheet(course).scroll.leaf(by)),
    closing(_close_sheet, "enter"),
    KeyAction("quit", ("q",), "close", Kind.NAVIGATE, _close_sheet,
              when=lambda course: not _sheet(course).searches),
]})  # fmt: skip
NAME_KEYS: KeyMap[CourseState] = KeyMap({"Your name": [
    KeyAction("units", ("tab", "shift+tab"), "units", Kind.UNITS, CourseState.switch_units),
    closing(_stop_naming),
]})  # fmt: skip


# The list of lessons


def _open_chosen(course: CourseState) -> None:
    if course.chosen_lesson:
        course.open(course.chosen_lesson.id)


def choose_by_number(course: CourseState, digit: int) -> None:
    """1 and then 2 is lesson 12."""
    places = {row.number: place for place, row in enumerate(course.contents.lessons) if row.number}
    longer = 10 * course.typed_number + digit
    number = longer if longer in places else digit
    course.choose(places.get(number, course.chosen))
    course.typed_number = number


CONTENTS_KEYS: KeyMap[CourseState] = KeyMap({
    "The list of lessons": [
        KeyAction("open", ("enter", "right", " "), "open the chosen lesson", Kind.NAVIGATE, _open_chosen),
        *opposites("choose", ("up k", "down j"), ("the lesson above", "the lesson below"), Kind.NAVIGATE,
                   lambda course, by: course.choose(course.chosen + by),
                   ("{choose}", "choose a lesson, or type its number")),
        *opposites("ends", ("home pageup", "end pagedown"), ("the first lesson", "the last lesson"),
                   Kind.NAVIGATE, lambda course, by: course.choose(by * len(course.contents.lessons)),
                   ("{ends}", "the first or the last")),
        KeyAction("review", (REVIEW, "ctrl+r"), "review: practise what you missed", Kind.PRACTISE,
                  CourseState.start_review),
        KeyAction("units", ("u",), "SI or US units, for the whole course", Kind.UNITS,
                  CourseState.switch_units, when=lambda course: course.progress.may_choose("units"),
                  help=("{units}", "SI or US units, for the whole course, unless your class has fixed them")),
        KeyAction("edition", (EDITION,), "open the chosen lesson's other edition", Kind.NAVIGATE,
                  CourseState.change_edition, when=CourseState.other_edition),
        KeyAction("name", ("@", "n"), "change your name", Kind.NAVIGATE, CourseState.ask_name,
                  when=lambda course: course.host.asks_name),
        KeyAction("back", ("escape",), "back", Kind.NAVIGATE, lambda course: course.leave()),
    ],
    "Anywhere": ANYWHERE,
})  # fmt: skip


# A lesson's results


def _choose_exercise(course: CourseState, by: int) -> None:
    """The place after the last exercise is the way onward."""
    lesson = _lesson(course)
    count = len(lesson.attempt.exercises)
    place = ((count if lesson.chosen is None else lesson.chosen) + by) % (count + 1)
    lesson.chosen = place if place < count else None


def _go_from_results(course: CourseState) -> None:
    lesson = _lesson(course)
    if lesson.chosen is None:
        course.go_onward()
    else:
        lesson.go_to(list(lesson.attempt.exercises)[lesson.chosen])


RESULTS_KEYS: KeyMap[CourseState] = KeyMap({
    "The end of a lesson": [
        KeyAction("go", ("enter",), "go to the chosen exercise, or onward", Kind.NAVIGATE, _go_from_results),
        *opposites("choose", ("up", "down"), ("the exercise above", "the exercise below"), Kind.NAVIGATE,
                   _choose_exercise, ("{choose}", "choose an exercise to go back to")),
        KeyAction("page-back", ("pageup", "ctrl+p", "left"), "the last page", Kind.NAVIGATE,
                  lambda course: course.turn_page(-1)),
        KeyAction("review", (REVIEW, "ctrl+r"), "review: what you missed in this lesson", Kind.PRACTISE,
                  CourseState.start_review),
        KeyAction("back", ("escape",), "the list of lessons", Kind.NAVIGATE, CourseState.show_contents),
    ],
    "Anywhere": ANYWHERE,
})  # fmt: skip


# A page


def _enter(course: CourseState) -> None:
    """Do the next thing: check the answer, read on, or turn the page."""
    lesson, page = _lesson(course), _page(course)
    wanted = page.asking or page.calculating
    if page.in_panels and wanted and not page.task:
        page.to_text()
    elif wanted and (page.given or page.calculating or page.in_lines):
        page.hand_in()
    elif page.scroll.leaf(1):
        pass
    elif page.policy.asking and page.policy.asking.marks:
        page.hand_in()
    else:
        course.turn_page(0 if lesson.practising and not course.review else 1)


def _escape(course: CourseState) -> None:
    if _page(course).back():
        return
    if course.review:
        course.end_review()
    elif _lesson(course).practising:
        course.turn_page(0)
    else:
        course.show_contents()


def _leaf(course: CourseState, by: int) -> None:
    if not _page(course).scroll.leaf(by):
        course.turn_page(by)


def _skip(course: CourseState) -> None:
    lesson = _lesson(course)
    refresher = _page(course).policy.page.refresher
    course.turn_page(lesson.lesson.past_refresher(lesson.index) - lesson.index if refresher else 1)


def _has_knob(course: CourseState) -> bool:
    page = _page(course)
    return page.policy.knob is not None and not page.stepper.table(page.stepper.focus)


def _arrows_turn_pages(course: CourseState) -> bool:
    """They step the solver only where the page is about its steps."""
    page = _page(course)
    return not page.in_panels and (page.stepper.explains_one_stage or not page.stepper.steps_in_view)


_ARROWS = (
    "{knob}",
    "turn the page's knob; with none, step the solver if the page asks, or else turn the page",
)
PAGE_KEYS: KeyMap[CourseState] = KeyMap({
    "Reading": [
        KeyAction("next", ("enter",), "the next thing: read on, check your answer, or turn the page",
                  Kind.NAVIGATE, _enter, in_menu=False),
        *opposites("leaf", ("pageup", ONWARD), ("scroll up", "scroll down"), Kind.NAVIGATE, _leaf,
                   ("{leaf-on} {leaf-back}", "scroll, then turn the page; or click in the top bar"),
                   in_menu=False),
        *opposites("page", ("ctrl+p", "ctrl+n"), ("previous page", "next page"), Kind.NAVIGATE,
                   CourseState.turn_page, ("{page-on} {page-back}", "the next or the previous page")),
        *opposites("knob", ("left", "right"), ("turn the knob down", "turn the knob up"), Kind.EDIT,
                   lambda course, by: _page(course).stepper.turn(by), _ARROWS, _has_knob),
        *opposites("arrow", ("left", "right"), ("back a page", "on a page"), Kind.NAVIGATE,
                   CourseState.turn_page, _ARROWS, _arrows_turn_pages, in_menu=False),
        KeyAction("skip", ("ctrl+x",), "skip this page, or a whole refresher", Kind.NAVIGATE, _skip),
        KeyAction("units", ("u",), "SI or US units, until the lesson is begun", Kind.UNITS,
                  CourseState.switch_units, when=lambda course: _lesson(course).lesson.units),
        KeyAction("back", ("escape",), "back: out of the panels, then to the list of lessons",
                  Kind.NAVIGATE, _escape),
    ],
    "Exercises": [
        _on_page("hint", "f3 ctrl+t", "hint", Kind.HINT, OpenPage.hint,
                 ("{hint}", "the next hint, which is free ({hint[1]}, or type hint)")),
        _on_page("solution", f"{SOLUTION} ctrl+s", "solution", Kind.SOLUTION, OpenPage.ask_for_solution,
                 ("{solution}",
                  "the worked solution, which gives up the marks ({solution[1]}, or type solution)")),
        KeyAction("another", ("f5", "ctrl+r"), "try another", Kind.PRACTISE,
                  lambda course: _lesson(course).practise(),
                  help=("{another}",
                        "try another: fresh numbers, for no marks ({another[1]}, or type another)")),
        _on_page("lines", f"{LINES} ctrl+l", "check my working line by line", Kind.HINT,
                 OpenPage.go_line_by_line,
                 ("{lines}", "after a miss, check your working line by line ({lines[1]}, or type lines)")),
        _on_page("calculator", "f9", "calculator", Kind.LOOK, OpenPage.switch_calculator,
                 ("{calculator}",
                  "the calculator (or type calc). {next} alone puts its result in your answer")),
        _on_page("save-program", "f10", "save the program", Kind.SAVE_SCREEN, OpenPage.save_program,
                 ("{save-program}", "save the program of a coding exercise (or type save)")),
    ],
    "The panels": [
        *opposites("focus", ("shift+tab", "tab"), ("previous cell or panel", "next cell or panel"), Kind.LOOK,
                   lambda course, by: _page(course).focus_next(by),
                   ("{focus-on}", "into each panel in turn, where the arrows show how each number is found")),
        _on_page("stepper", "f6 ctrl+o", "the full stepper", Kind.OPEN_PANEL,
                 lambda page: page.stepper.open_stepper(),
                 ("{stepper}", "the full stepper, and back ({stepper[1]})")),
    ],
    "Anywhere": ANYWHERE,
})  # fmt: skip


def keymap_of(course: CourseState) -> KeyMap[CourseState]:
    if course.lesson is None:
        return CONTENTS_KEYS
    return PAGE_KEYS if course.lesson.page else RESULTS_KEYS
