"""A student's seat: following, answering, looking back or exploring. No key here moves the lecture."""

from dataclasses import replace
from functools import partial
from typing import Any

from tutor.classroom import limits
from tutor.classroom.display import Click, Display, Typed
from tutor.classroom.explore.explorer_process import Wheel
from tutor.classroom.explore.explorers import PrivateCopy
from tutor.classroom.lecture.joining.register import Arrival
from tutor.classroom.lecture.paint.page import Arrangement
from tutor.classroom.lecture.room import Attendee, Room
from tutor.classroom.lecture.seats.voter import Voter
from tutor.errors import InputError
from tutor.lab.actions import ActionKind
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, key_hint, opposites
from tutor.ui.toolkit.prompt import PROMPT_KEYS

NEXT_ARRANGEMENT = {None: Arrangement.TEXT, Arrangement.TEXT: Arrangement.PANELS, Arrangement.PANELS: None}
WATCHING = "You are watching the instructor's screen. {explore} opens a copy of your own."
LOOKING_BACK = "This is an earlier page. {back} rejoins."
# An answer has no use for the second key of these.
_WHILE_TYPING = ("layout", "explore", "page-back", "page-on", "help")
_LEAVE = key_hint("ctrl+c", "leave")


class Student(Attendee):
    """What a student can do. A terminal and a browser show it in their own ways."""

    def __init__(self, room: Room, display: Display, arrival: Arrival) -> None:
        super().__init__(room, display)
        self.name, self.arrival = room.register.name_for(arrival), arrival
        self.voter = Voter(room, self.name, self.redraw)
        self.copy: PrivateCopy | None = None
        self.looking_at: int | None = None  # among the pages shown
        self.arrangement: Arrangement | None = None  # of a lesson's page, if not the instructor's
        self.helping = False
        self.leaves = 1  # of the text on show
        self._leaf: tuple[object, int] = (None, 0)  # the page whose text they have scrolled, and how far
        if len(screens := room.screens_of(self.name)) >= limits.SCREENS_EACH:
            screens[0].leave("You have joined in another window, which has taken this one's place.")
        display.on_wheel = self._wheel
        room.seat(self)

    @property
    def doing(self) -> str:
        poll = self.room.lecture.poll
        if poll and self.name in poll.round.verdicts:
            return "answered"
        if self.copy or self.looking_at is not None:
            return "exploring" if self.copy else "looking back"
        return "stalled" if self.display.stalled else ""

    @property
    def in_copy(self) -> PrivateCopy | None:
        """The private copy, unless an earlier page covers it."""
        return self.copy if self.looking_at is None else None

    def call_back(self, reason: str) -> bool:
        away, self.helping = self.copy is not None or self.looking_at is not None, False
        self.rejoin()
        if away:
            self.tell(reason)
        return away

    # Keys

    def press(self, key: str | Click) -> None:
        copy, voting = self.in_copy, self.room.lecture.voting
        if key == _LEAVE.key or (key == "ctrl+d" and not (copy or self.voter.entry.text)):
            self.go_home()
        elif copy and key == KEYMAP["explore"].keys[1]:  # even from a prompt, where x is a letter
            self.rejoin()
        elif copy:
            copy.send(key)
        elif isinstance(key, Click):
            pass
        elif self.helping:
            self.helping = False
        elif self.display.html or any(key == KEYMAP[name].keys[1] for name in _WHILE_TYPING):
            KEYMAP.press(self, key)
        elif voting and not (key in KEYMAP.keys_of("text-back", "text-on") and self.leaves > 1):
            self.voter.entry.press("ctrl+u" if key == "escape" else key)
        elif self.voter.entry.text and not voting:  # it closed under their fingers: the rest is not commands
            if key in ("enter", "escape"):
                self.voter.entry.set_text("")
        elif not KEYMAP.press(self, key):
            self.tell(KEYMAP.spell(WATCHING if self.looking_at is None else LOOKING_BACK), "")

    def _wheel(self, x: int, y: int, by: int) -> None:
        if self.in_copy:
            self.in_copy.send(Wheel(x, y, by))

    def paste(self, text: str) -> None:
        if self.in_copy:
            for char in " ".join(text.split()) if self.in_copy.typing else "":
                self.in_copy.send(char)
        elif self.room.lecture.voting:
            self.voter.entry.insert(text.strip())

    def typed(self, typed: Typed) -> None:
        if self.in_copy:
            self.in_copy.send(typed)
        else:
            self.voter.typed(typed)

    def go_home(self) -> None:
        again = "" if self.display.html else " The same ssh command takes you back."
        self.leave(f"You have left the lecture.{again}")

    # Breaking away

    def explore(self) -> None:
        """Open a private copy of what is on this student's screen."""
        lecture, pictures = self.room.lecture, self.room.pictures
        place = lecture.place if self.looking_at is None else pictures.earlier_place(self.looking_at)
        if lecture.no_exploring:
            raise InputError(lecture.no_exploring)
        before = self.copy
        self.copy = self.room.explorers.open(lecture, place, self.display, self._copy_ended, self.look_back)
        self.looking_at = None
        if before:
            before.end()
        self.room.counts_changed()

    def rejoin(self) -> None:
        self.looking_at = None
        if self.copy:
            self.copy.end()

    def _copy_ended(self, copy: PrivateCopy) -> None:
        if copy is self.copy:
            self.copy = None
            self.display.theme = replace(self.display.theme, strong=False)
            self.redraw()
            self.room.counts_changed()

    @property
    def _home_page(self) -> int:
        """Where the copy, or else the lecture, stands among the pages shown. A network comes after them."""
        shown, place = self.room.lecture.pages_shown, self.room.lecture.place
        here = self.copy.page if self.copy else (place.topic, place.page)
        return shown.index(here) if here in shown else len(shown)

    @property
    def has_earlier_page(self) -> bool:
        return (self._home_page if self.looking_at is None else self.looking_at) > 0

    def look_back(self, by: int) -> None:
        """Turn to an earlier (−1) or a later (+1) page among those that have been shown."""
        home, count = self._home_page, len(self.room.lecture.pages_shown)
        wanted = (home if self.looking_at is None else self.looking_at) + by
        if wanted == home or 0 <= wanted < count:
            self.looking_at = None if wanted == home else wanted
            self.redraw()
        else:
            self.tell(
                "There is no earlier page." if by < 0 else "The lecture has shown no page after this.", ""
            )

    def stop_looking(self) -> None:
        self.looking_at = None

    # The page's text

    @property
    def _page_on_show(self) -> object:
        place = self.room.lecture.place
        return (place, place.leaf, self.arrangement) if self.looking_at is None else self.looking_at

    @property
    def leaf(self) -> int:
        """How far the text is scrolled: as the instructor's is, until the student scrolls it."""
        if self._leaf[0] == self._page_on_show:
            return self._leaf[1]
        return self.room.lecture.place.leaf if self.looking_at is None else 0

    def scroll(self, by: int) -> None:
        self._leaf = self._page_on_show, min(max(self.leaf + by, 0), self.leaves - 1)

    @property
    def on_a_page(self) -> bool:
        return self.looking_at is not None or self.room.lecture.place.policy is not None

    def rearrange(self) -> None:
        self.arrangement = NEXT_ARRANGEMENT[self.arrangement] if self.on_a_page else None

    def hints(self) -> tuple[KeyHint, ...]:
        """While a question is open in a terminal, letters are text, so other keys are offered."""
        lecture, html = self.room.lecture, self.display.html
        typing, looking = bool(lecture.voting) and not html, self.looking_at is not None
        after = NEXT_ARRANGEMENT[self.arrangement]
        hint = partial(KEYMAP.hint, nth=int(typing))
        wanted = [
            (typing and not looking, PROMPT_KEYS.hint("submit", "send")),
            (looking and not typing, KEYMAP.hint("back", "back to your copy" if self.copy else "rejoin")),
            (self.leaves > 1, KEYMAP.hint("text", "more text")),
            (not (typing or lecture.no_exploring), hint("explore", "explore")),
            (looking, hint("page-on")),
            (self.has_earlier_page, hint("page-back")),
            (self.on_a_page and not html, hint("layout", after.name.lower() if after else "back")),
            (typing and not lecture.no_exploring, hint("explore", "explore")),
            (not typing, KEYMAP.hint("theme", "theme")),
            (not (typing or html), KEYMAP.hint("ascii", "ASCII")),
            (not html, _LEAVE if typing else hint("help", "help")),
            (not (typing or html), KEYMAP.hint("leave", "leave")),
        ]
        return tuple(each for applies, each in wanted if applies)

    def _help(self) -> None:
        self.helping = not self.display.html

    def _other_theme(self) -> None:
        self.display.theme = self.display.theme.other_theme()

    def _other_symbols(self) -> None:
        self.display.theme = self.display.theme.other_symbols()


KEYMAP: KeyMap[Any] = KeyMap({
    "Break away": [
        KeyAction("explore", ("x", "ctrl+x"), "a copy of your own, to step and edit", ActionKind.NAVIGATE,
                  Student.explore),
        *opposites("page", ("N pageup", "n pagedown"), ("earlier page", "later page"), ActionKind.NAVIGATE,
                   Student.look_back, ("{page}", "look back at earlier pages")),
        KeyAction("back", ("escape",), "stop looking back", ActionKind.NAVIGATE, Student.stop_looking),
    ],
    "Your screen": [
        KeyAction("layout", ("T", "tab"), "text alone, then panels alone", ActionKind.LOOK,
                  Student.rearrange),
        *opposites("text", ("up", "down"), ("text up", "text down"), ActionKind.LOOK, Student.scroll,
                   ("{text}", "scroll a long text"), when=lambda student: student.leaves > 1),
        KeyAction("theme", ("t",), "dark or light", ActionKind.DISPLAY, Student._other_theme),
        KeyAction("ascii", ("a",), "ASCII only", ActionKind.DISPLAY, Student._other_symbols),
        KeyAction("help", ("?", "f1", ":"), "these keys", ActionKind.HELP, Student._help),
        KeyAction("leave", ("q",), "leave the lecture", ActionKind.NAVIGATE, Student.go_home,
                  when=lambda student: not student.display.html),
    ],
})  # fmt: skip
