"""The sheets that cover the course: help, the glossary, and the faults of a lesson's file."""

from collections.abc import Sequence

from tutor.course.lesson.glossary import GLOSSARY, look_up
from tutor.text import capital
from tutor.ui.course.keys import PAGE_KEYS, keymap_of
from tutor.ui.course.paint.frame import frame
from tutor.ui.course.state import CourseState, Overlay
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.menu import MENU_KEY, TYPING_MENU_HINT
from tutor.ui.toolkit.scroll import put_scrolled
from tutor.ui.toolkit.text import column, rule, wrapped
from tutor.ui.toolkit.wrapping import Line

TITLES = {"help": "Help", "glossary": "Glossary", "faults": "The lesson's file has faults"}
ANSWERING = (
    ("a number", "as you would write it: 815, 51.4 L/s, 1e-3 or 2*3.5. An unclear one costs no try"),
    (
        "several",
        PAGE_KEYS.spell("one in each cell. {focus-on}, {next} or a comma and a space goes to the next"),
    ),
    ("a choice", PAGE_KEYS.spell("press its letter or ↑ ↓, then {next}")),
    ("a task", PAGE_KEYS.spell("change the network as the page says, then hand it in ({next})")),
    ("↑ ↓", "bring back an earlier answer. After a miss, type a new one, or press ← to mend it"),
    ("Ctrl-U Ctrl-W", "rub out the line, or a word. Ctrl-A and Ctrl-E go to either end"),
    ("● × ○", "in the top bar: right, finished with no marks, and still to do"),
    ("?", "in a table, a number for you to work out. Keys that would give it away wait until you have"),
)
# The stepper's actions that a page offers, under the names by which lessons teach them.
STEPPER_KEYS = {
    "step": ("ends-on", "play"), "stages": ("stage-on",), "panels": ("enlarge",),
    "edit": ("edit", "history-on"), "omega": ("omega-on", "omega-fine-on"), "method": ("method-on",),
}  # fmt: skip


def paint(box: Box, course: CourseState, sheet: Overlay) -> None:
    body = column(frame(box, course, [(TITLES[sheet.name], "bold")], []), 112)
    text = body.part(0, 0, body.width - 2)
    if sheet.searches:
        sheet.search.paint_field(body.part(0, int(body.height > 12), None, 1), True, "a symbol or a word")
        body = body.part(0, 3 if body.height > 12 else 1)
        lines = _glossary(text, sheet.search.text.strip())
    else:
        lines = _help(text, course) if sheet.name == "help" else _faults(text, course)
    put_scrolled(body, lines, sheet.scroll)


def _help(box: Box, course: CourseState) -> list[Line]:
    first, *rest = (keymap_of(course).help() | PAGE_KEYS.help()).items()
    groups = dict([first, ("Answering", list(ANSWERING)), *rest])
    if page := course.lesson.page if course.lesson else None:
        keymap, knows = page.stepper.keymap, page.policy.syllabus.knows_keys
        taught = [keymap[name] for topic, names in STEPPER_KEYS.items() if knows(topic) for name in names]
        groups["The panels"] += [line for lines in keymap.help(taught).values() for line in lines]
    menu = (f"{MENU_KEY} {TYPING_MENU_HINT.shown}", "the menu, which finds any of these by name")
    groups["Anywhere"] = [menu, *groups.pop("Anywhere")]
    return [
        line
        for title, keys in groups.items()
        for line in (
            [],
            rule(box, (title, "mark bold")),
            *_terms(box, [(key, "", does) for key, does in keys]),
        )
    ]


def _terms(box: Box, terms: Sequence[tuple[str, str, str]]) -> list[Line]:
    indent = min(15, box.width // 3)
    return [
        line
        for symbol, name, meaning in terms
        for lead in [symbol + " " * max(indent - box.measure(symbol), 1)]
        for line in wrapped(box, [(name, "bold"), (meaning, "")], (lead, "key"))
    ]


def _glossary(box: Box, word: str) -> list[Line]:
    terms = [(t.symbol, f"{capital(t.name)}. ", t.meaning) for t in (look_up(word) if word else GLOSSARY)]
    return _terms(box, terms) or wrapped(box, [("The glossary has no such word.", "dim")])


def _faults(box: Box, course: CourseState) -> list[Line]:
    lines: list[Line] = [[]]
    for fault in course.faults.splitlines():
        place, colon, rest = fault.partition(": ")
        lines += [*wrapped(box, [(place + colon, "bad bold"), (rest, "")], ("× ", "bad")), []]
    again = "Mend the file and save it, and it is read again. Until then the last good version stays open."
    return lines + (wrapped(box, [(again, "dim")]) if course.watch else [])
