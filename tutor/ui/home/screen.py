"""The home screen's state and keys, and where each of them leads."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING

from tutor import formats
from tutor.errors import TutorError
from tutor.lab.actions import ActionKind as Kind
from tutor.lab.jobs import Job
from tutor.network.model import Network
from tutor.text import plain
from tutor.ui.home import menu
from tutor.ui.home.folder import PICKER_KEYS, Picker
from tutor.ui.home.menu import Entry
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.stepper.sheets import glossary_lines
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Box, Canvas
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import (
    CLOSE,
    KeyAction,
    KeyHint,
    KeyMap,
    MenuItem,
    moving,
    opposites,
    theme_action,
)
from tutor.ui.toolkit.menu import MENU_HINT, MENU_KEY
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import SHEET_KEYS, Scroll, put_scrolled
from tutor.ui.toolkit.text import definitions
from tutor.ui.toolkit.theme import Theme
from tutor.ui.toolkit.wrapping import Line
from tutor.units import System

if TYPE_CHECKING:
    from tutor.course.student.overview import Overview

ABOUT = StepperScreen.keymap.spell(
    "pipetutor finds the flows and heads in a water network, and shows every step. New to the subject? "
    "Choose the course, at the top. To watch the paper's iteration, open its network and press "
    "{iteration-on}. Each screen has help on {help}."
)
SOON = 0.02  # seconds
BACK = CLOSE._replace(does="back")
Opened = Network | str | TutorError  # what reading a file gives: a network, a lesson's path, or the trouble


class HomeScreen:
    def __init__(
        self,
        host: Host,
        theme: Theme,
        open_network: Callable[..., StepperScreen],
        open_course: Callable[[str | None], object],
        leave: Callable[[], object] | None = None,
    ) -> None:
        self.host, self.theme, self.leave = host, theme, leave
        self._open_network, self._open_course = open_network, open_course
        self.entries = menu.entries(host)
        to_do = [entry for entry in self.entries if entry.assignment and not entry.assignment.finished]
        self.place = self.entries.index(to_do[0] if to_do else Entry("network", "paper"))
        self.course: Overview | None = None
        self._stale = True  # progress is read after the first frame, and again on coming back
        self.picker: Picker | None = None
        self.reading: Job[Opened] | None = None
        self.trouble = ""  # why an upload or a bundled network did not open
        self.sheet: str | None = None  # "help" or "glossary"
        self.sheet_scroll = Scroll()

    # What can be done

    def move(self, by: int) -> None:
        self.place = min(max(self.place + by, 0), len(self.entries) - 1)

    def open(self, entry: Entry) -> None:
        if entry.kind == "network":
            self._step(menu.network(entry.name))
        elif entry.kind == "new":
            self.start_network("si")
        elif entry.kind == "file" and self.host.ask_for_upload:
            self.host.ask_for_upload()
        elif entry.kind == "file":
            self.picker = Picker.here()
        elif entry.assignment:
            self._learn(entry.assignment.next_lesson)
        else:
            self.read_progress()
            onward = self.course and self.course.next
            self._learn(onward.id if onward and entry.kind == "continue" else None)

    def start_network(self, system: System) -> None:
        from tutor.lab.edits import new_network

        self._open_network(new_network(system), offer_tour=False).begin_building()

    def open_upload(self, name: str, data: bytes) -> None:
        self._start_reading(name, lambda: formats.load_bytes(data, PurePath(plain(name)).name))

    def _step(self, network: Network) -> None:
        try:
            self._open_network(network)
        except TutorError as error:
            self._complain(error)

    def _learn(self, lesson: str | None) -> None:
        self._stale = True
        self._open_course(lesson)

    def _complain(self, error: TutorError) -> None:
        if self.picker:
            self.picker.trouble = str(error)
        else:
            self.trouble = str(error)

    def _start_reading(self, name: str, read: Callable[[], Network | str]) -> None:
        def work(cancelled: Callable[[], bool]) -> Iterator[Opened]:
            try:
                yield read()
            except TutorError as error:
                yield error

        self.sheet, self.trouble = None, ""
        self.reading = Job(f"Reading {name}…", work, limits=self.host.limits)

    def read_progress(self) -> None:
        from tutor.course.student.overview import overview
        from tutor.ui.course.identity import saved_work

        progress = saved_work(self.host)
        offered = self.host.lessons() if self.host.lessons else None
        self.course, self._stale = overview(progress, offered), False
        self.entries = menu.entries(self.host)
        self.move(0)

    # What the application passes on

    @property
    def typing(self) -> Prompt | None:
        return self.picker.prompt if self.picker else None

    def press(self, key: str) -> None:
        if self.sheet and SHEET_KEYS.press(self.sheet_scroll, key):
            return
        if self.sheet or self.trouble:
            self.sheet, self.trouble = None, ""
        elif self.reading:
            if key == BACK.key:
                self.reading = None
        elif self.picker is None:
            KEYMAP.press(self, key)
        elif key == BACK.key:
            self.picker = None
        elif path := self.picker.press(key):
            self._start_reading(path, partial(_read_file, path))

    def paste(self, text: str) -> None:
        """A file that is dropped on the terminal arrives as its path."""
        if self.host.reads_disk:
            self.picker = self.picker or Picker.here()
            self.picker.prompt.insert(text.strip())

    def click(self, canvas: Canvas, x: int, y: int) -> None:
        canvas.click(x, y)

    def _pick(self, place: int) -> None:
        """A first click chooses, and a second opens."""
        if place == self.place:
            self.open(self.entries[place])
        self.place = place

    def wheel(self, panel: str | None, by: int) -> None:
        self.press("down" if by > 0 else "up")

    def wait(self) -> float | None:
        return SOON if self._stale or self.reading else None

    def tick(self) -> bool:
        if self._stale:
            self.read_progress()
        elif self.reading and not self.reading.running:
            results, self.reading = self.reading.results, None
            opened = results[0] if results else TutorError("The file is too large to read here.")
            if isinstance(opened, TutorError):
                self._complain(opened)
            elif isinstance(opened, str):
                self._learn(opened)
            else:
                self._step(opened)
        else:
            return False
        return True

    def close(self) -> None:
        self.reading = None

    # What there is to see

    def paint(self, canvas: Canvas, plots: bool = True) -> None:
        body = menu.heading(canvas.box.part(0, 0, None, canvas.height - (0 if canvas.bare else 1)))
        inner = body.part(2, 2 if body.height > 12 else 1, body.width - 4)
        if self.sheet:
            bars.title(body, "", self.sheet.capitalize(), "", True)
            text = inner.part(0, 0, inner.width - 2)
            lines = self._help(text) if self.sheet == "help" else glossary_lines(text)
            put_scrolled(inner, lines, self.sheet_scroll)
        elif self.reading:
            body.say(self.reading.label, "")
        elif self.trouble:
            bars.title(body, "", "That could not be opened", "", True)
            _put_faults(inner, self.trouble)
        elif self.picker:
            bars.title(body, "", "Open a file", "type a path, or choose", True)
            self.picker.paint(inner, partial(self.press, PICKER_KEYS.hint("open").key))
        else:
            menu.paint(body, self.entries, self.place, self.course, self._pick)
        if not canvas.bare:
            bars.hints(canvas.box.part(0, canvas.height - 1), self.hints(), self.press)

    def _help(self, box: Box) -> list[Line]:
        groups = KEYMAP.help(action for action in KEYMAP if action.applies(self))
        keys = [
            *(line for group in groups.values() for line in group),
            (MENU_KEY, "a menu that finds anything by name"),
        ]
        return [*box.wrap([(ABOUT, "")]), [], *definitions(box, keys)]

    def hints(self) -> list[KeyHint]:
        hint = KEYMAP.hint
        if self.sheet or self.reading or self.trouble:
            return [BACK]
        if self.picker:
            return [PICKER_KEYS.hint("move", "choose"), *map(PICKER_KEYS.hint, ("complete", "open")), BACK]
        named = {"theme": "theme", "help": "help", "quit": "quit"}
        hints = [hint(name, does) for name, does in named.items() if KEYMAP[name].applies(self)]
        return [hint("open"), hint("move", "choose"), *hints[:-2], MENU_HINT, *hints[-2:]]

    def menu_items(self) -> list[MenuItem]:
        def item(label: str, group: str, run: Callable[[], object], name: str = "") -> MenuItem:
            def from_the_list() -> None:
                self.picker, self.reading, self.sheet, self.trouble = None, None, None, ""
                run()

            return MenuItem(label, "", group, from_the_list, name, name)

        items = [
            item(each.label, each.group, each.run)._replace(key=each.key)
            for each in KEYMAP.menu(self)
            if each.group != "Choose"
        ]
        for entry in self.entries:
            if entry.assignment:
                items.append(item(entry.assignment.title, "Assignment", partial(self.open, entry)))
            elif entry.kind == "network":
                items.append(
                    item(menu.network_title(entry.name), "Network", partial(self.open, entry), entry.name)
                )
        for lesson in self.course.lessons if self.course else ():
            items.append(item(menu.numbered(lesson), "Lesson", partial(self._learn, lesson.id)))
        return items


def _read_file(path: str) -> Network | str:
    from tutor.course.lesson.catalog import find_lesson, is_lesson

    if is_lesson(path):
        find_lesson(path)
        return path
    return formats.load(path)


def _put_faults(box: Box, faults: str) -> None:
    box.put_lines(line for text in faults.splitlines()[: box.height] for line in box.wrap([(text, "bad")]))


def _show(home: HomeScreen, sheet: str) -> None:
    home.sheet, home.sheet_scroll.top = sheet, 0


def _unlisted(key: str, name: str) -> KeyAction[HomeScreen]:
    """Return a key for an action, which neither the help nor the menu shows."""
    return KeyAction(
        f"{name}-{key}",
        (key,),
        "",
        Kind.NAVIGATE,
        lambda home: KEYMAP[name].run(home),
        when=lambda home: KEYMAP[name].applies(home),
        in_menu=False,
    )


_CHOOSE = ("{move}", "choose; or click")
KEYMAP: KeyMap[HomeScreen] = KeyMap({
    "Choose": [
        *moving(HomeScreen.move, "k", "j", _CHOOSE),
        *opposites("ends", ("home", "end"), ("first", "last"), Kind.LOOK,
                   lambda home, by: home.move(len(home.entries) * by), _CHOOSE),
        KeyAction("open", ("enter",), "open", Kind.NAVIGATE, lambda home: home.open(home.entries[home.place]),
                  help=("{open}", "open what is chosen; {back} comes back here")),
    ],
    "Open": [
        KeyAction("course", (), "start or continue the course", Kind.NAVIGATE,
                  lambda home: home.open(Entry("continue"))),
        KeyAction("lessons", (), "list the lessons", Kind.NAVIGATE,
                  lambda home: home.open(Entry("lessons"))),
        KeyAction("new", (), "new network, in SI units", Kind.NAVIGATE,
                  lambda home: home.start_network("si")),
        KeyAction("new-us", (), "new network, in US units", Kind.NAVIGATE,
                  lambda home: home.start_network("us")),
        KeyAction("file", (), "open a YAML or EPANET file", Kind.NAVIGATE,
                  lambda home: home.open(Entry("file")), when=lambda home: Entry("file") in home.entries),
        # Each of these letters means something else in the stepper, so they work but are not shown.
        _unlisted("c", "course"), _unlisted("l", "lessons"), _unlisted("o", "file"), _unlisted("e", "new"),
    ],
    "Display": [
        theme_action("theme", "t", "dark or light", Theme.other_theme),
        theme_action("ascii", "a", "ASCII only, for a terminal that lacks these symbols",
                     Theme.other_symbols),
        KeyAction("back", ("escape",), "back", Kind.NAVIGATE,
                  lambda home: home.leave and home.leave(), when=lambda home: home.leave),
        KeyAction("glossary", ("i", "f2", "ctrl+g"), "glossary of symbols", Kind.HELP,
                  partial(_show, sheet="glossary")),
        KeyAction("help", ("?", "f1"), "help", Kind.HELP, partial(_show, sheet="help")),
        KeyAction("quit", ("q",), "quit", Kind.NAVIGATE,
                  lambda home: home.host.quit and home.host.quit(), when=lambda home: home.host.quit),
    ],
})  # fmt: skip
