"""The keys that matter now on a page, the most useful first."""

from tutor.course.questions import LETTERS
from tutor.ui.course.bench import LessonBench
from tutor.ui.course.desk import Desk
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.page import OpenPage
from tutor.ui.course.paint.frame import ALWAYS
from tutor.ui.course.paint.lab import iterating
from tutor.ui.paint.bars import Hint, usual_hints

_ANOTHER: Hint = ("F5", "try another", "f5")
_STEPPER: Hint = ("F6", "stepper", "f6")
_FOR_TASKS: dict[str, list[Hint]] = {
    "omega": [("[", "ω down", "["), ("]", "up", "]")],
    "method": [("m", "method", "m")],
}


def hints(desk: Desk, lesson: OpenLesson, page: OpenPage) -> list[Hint]:
    bench = page.bench
    if page.confirming:
        return [("y", "show the solution", "y"), ("n", "keep trying", "n")]
    if bench.prompt:
        return usual_hints(bench)
    free = not bench.locked
    steps: list[Hint] = [("←→", "iterate", "right")] * (free and iterating(bench))
    if bench.focus:
        own: list[Hint] = [
            ("Esc", "shrink" if bench.zoomed else "to the page", "escape"),
            *_task_keys(page),
            *[("hjkl", "move", "j")] * bool(bench.table(bench.focus)),
            ("Tab", "next", "tab"),
            *[("z", "enlarge", "z")] * (not bench.zoomed),
            *steps,
            *[("e", "what if", "e")] * (free and not page.task),
            ("u", "units", "u"),
        ]
        return [*own, *[_STEPPER] * free, *ALWAYS]
    back: Hint = ("PgUp", "back", "pageup")
    panels: Hint = ("Tab", "panels", "tab")
    leave: Hint = (
        "Esc",
        "your numbers" if lesson.practising else "leave" if desk.own_lesson else "lessons",
        "escape",
    )
    if not page.asking:
        onward = "more" if page.scroll.more else "your numbers" if lesson.practising else "next"
        own = [("Enter", onward, "enter"), back, *[_ANOTHER] * bool(page.standing), panels, *steps]
        return [*own, *[leave] * (not lesson.practising), *[_STEPPER] * free, *ALWAYS]
    left = page.standing is not None and page.standing.hints < len(page.slide.hints)
    own = [
        *[("PgDn", "more", "pagedown")] * page.scroll.more,
        *[(f"a-{LETTERS[len(page.options) - 1]}", "pick", "down")] * bool(page.options),
        *(_task_keys(page) or [("Enter", "check", "enter")]),
        *[("F3", "hint", "f3")] * left,
        ("F4", "solution", "f4"),
        *[leave] * lesson.practising,
        panels,
        *[("PgDn", "skip", "pagedown")] * (not page.scroll.more),
        back,
        *[_ANOTHER] * page.wants_text,
        *[leave] * (not lesson.practising),
    ]
    return [*own, *ALWAYS]


def _task_keys(page: OpenPage) -> list[Hint]:
    if page.task is None:
        return []
    typed: list[Hint] = [("e", "edit", "e"), ("U", "undo", "U")]
    keys = (key for change in page.task.allowed for key in _FOR_TASKS.get(change, typed))
    return [*dict.fromkeys(keys), ("Enter", "hand in", "enter")]


def stepper_hints(bench: LessonBench) -> list[Hint]:
    """Return the stepper's own hints, with the way back in place of the way out."""
    usual = usual_hints(bench)
    if bench.prompt or bench.sheet:
        return usual
    return [*(hint for hint in usual if hint[2] != "q"), ("F6", "back to the lesson", "f6")]
