"""The instructor's second screen: speaker notes, answers as they come, and the roster."""

from collections.abc import Callable
from functools import partial
from typing import Any

from tutor.classroom.display import Click, Display, rows_of
from tutor.classroom.lecture.paint import cards, notes
from tutor.classroom.lecture.paint.notes import Listed, SideList
from tutor.classroom.lecture.room import Room
from tutor.classroom.lecture.seats import keys
from tutor.classroom.lecture.seats.instructor import DETACHED, Instructor
from tutor.classroom.lecture.seats.keys import teaching
from tutor.classroom.polls.poll import same_words
from tutor.classroom.polls.results import word_groups
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.keymap import CLOSE, KeyAction, KeyHint, KeyMap
from tutor.ui.toolkit.menu import MENU_HINT
from tutor.ui.toolkit.scroll import Scroll

_STEP = ("{iteration}", "iterate; also {first} and {last}")
_CHOOSE, _SCROLL = (
    ("{choose}", "choose a student, or an answer"),
    ("{scroll-on} {scroll-back}", "scroll the notes"),
)


def _own(
    name: str, keys: str, label: str, run: Callable[..., object], *given: object, **more: Any
) -> KeyAction[Any]:
    return teaching(name, keys, label, lambda seat: run(seat, *given), **more)


class NotesSeat(Instructor):
    def __init__(self, room: Room, display: Display) -> None:
        super().__init__(room, display)
        self._chosen = ""  # a name or an answer, not a row: rows shift as people come and go
        self._roster_wanted = False  # though there are answers in words to read
        self._scroll, self._scrolled_at = Scroll(), room.lecture.place
        self._help: Scroll | None = None
        self._shown: Canvas | None = None

    @property
    def _reading_words(self) -> bool:
        return keys.in_words(self.lecture) and not self._roster_wanted

    def _list(self) -> SideList:
        poll = self.lecture.poll
        if poll and self._reading_words:
            rows = [
                Listed(words, words, f"{'shown' if poll.approves(words) else ''} {count}")
                for words, count in word_groups(poll)
            ]
            title, empty = self.keymap.spell("Answers: {show-one} shows one"), "Nobody has answered yet."
        else:
            seats = {seat.name: seat for seat in self.room.students}
            rows = [
                Listed(
                    name, f"{seat.arrival.member.name} ({name})" if seat.arrival.member else name, seat.doing
                )
                for name, seat in seats.items()
            ]
            rows.sort(key=lambda row: row.text.casefold())
            title, empty = f"Roster: {self.head_count()[0][0]}", "Nobody has joined yet."
        chosen = next((place for place, row in enumerate(rows) if row.key == self._chosen), 0)
        return SideList(title, rows, chosen, empty)

    # Keys

    def press(self, key: str | Click) -> None:
        if isinstance(key, Click):
            if self._shown and (hinted := self._shown.key_at(*key)):
                self.press(hinted)
            elif self._shown and self.menu:
                self._shown.click(*key)
                self.forget_closed_menu()
        elif self._help and key in ("up", "down"):
            self._help.move(1 if key == "down" else -1)
        elif self._help:
            self._help = None
        elif not self.in_dialogue(key):
            self.keymap.press(self, keys.from_clicker(self.lecture, key))

    def _choose(self, by: int) -> None:
        _, rows, chosen, _ = self._list()
        if rows:
            self._chosen = rows[min(max(chosen + by, 0), len(rows) - 1)].key

    def _remove(self) -> None:
        _, rows, chosen, _ = self._list()
        if rows and not self._reading_words:
            name, text, _ = rows[chosen]
            self.confirm(f"Remove {text} from the lecture?", partial(self.room.remove, name))

    def _show_one(self) -> None:
        poll, (_, rows, chosen, _) = self.lecture.poll, self._list()
        if poll and rows and self._reading_words:
            words = rows[chosen].key
            others = [each for each in poll.approved if same_words(each) != same_words(words)]
            self.approve(poll, others if poll.approves(words) else [*others, words], replacing=True)

    def _switch_lists(self) -> None:
        self._roster_wanted = not self._roster_wanted

    def _lock(self) -> None:
        register = self.room.register
        register.locked = not register.locked
        self.tell(
            "Only those who have been here can join now." if register.locked else "Anyone can join again."
        )
        self.room.counts_changed()

    def _step(self, action: str) -> None:
        stepper = self.lecture.stepper
        if not stepper.prompt:
            stepper.say("")
            self.does(partial(stepper.perform, stepper.keymap[action]))

    def _scroll_by(self, by: int) -> None:
        self._scroll.move(by)

    def _show_keys(self) -> None:
        self._help = Scroll()

    keymap: KeyMap[Any] = KeyMap(keys.GROUPS | {"This screen": [
        _own("iteration-on", "right", "next iteration", _step, "iteration-on", help=_STEP),
        _own("iteration-back", "left", "previous iteration", _step, "iteration-back", help=_STEP),
        _own("first", "home", "first iteration", _step, "ends-back", help=_STEP),
        _own("last", "end", "last iteration", _step, "ends-on", help=_STEP),
        _own("choose-on", "down", "choose the next", _choose, 1, help=_CHOOSE),
        _own("choose-back", "up", "choose the one before", _choose, -1, help=_CHOOSE),
        _own("choose-far-on", "shift+down", "choose ten on", _choose, 10, help=_CHOOSE),
        _own("choose-far-back", "shift+up", "choose ten back", _choose, -10, help=_CHOOSE),
        _own("scroll-on", "j wheel-down", "scroll the notes down", _scroll_by, 1, help=_SCROLL),
        _own("scroll-back", "k wheel-up", "scroll the notes up", _scroll_by, -1, help=_SCROLL),
        KeyAction("show-one", (" ", "enter"), "show the class this answer", keys.MENU.kind, _show_one),
        _own("lists", "tab", "answers in words, or the roster", _switch_lists, when=keys.in_words),
        _own("remove", "delete x", "remove this student", _remove),
        _own("lock", "# L", "close the lecture to newcomers", _lock, about="lock, unlock"),
        keys.MENU,
        _own("help", "? f1", "these keys", _show_keys),
        _own("leave", "q ctrl+c", "close this screen", Instructor.leave, DETACHED, about="quit"),
    ]})  # fmt: skip

    # The screen

    def draw(self) -> None:
        if self._scrolled_at is not self.lecture.place:
            self._scroll, self._scrolled_at = Scroll(), self.lecture.place
        canvas = Canvas(*self.display.size, self.display.theme)
        body = canvas.box.part(0, 0, None, canvas.height - 1)
        notes.paint(body, self.lecture, self.room.invitation, self._list(), self._scroll)
        if self._help:
            cards.keys(body.part(0, 1), self.keymap.help(), "The class never sees this screen.", self._help)
        if self.menu:
            self.menu.paint(body.part(0, 1))
        self.paint_dialogue(canvas.box)
        self._shown = canvas.shown()
        self.show(rows_of(canvas))

    def own_hints(self) -> list[KeyHint]:
        hint = self.keymap.hint
        if self._help:
            return [CLOSE]
        listed = (
            [hint("show-one", "show"), hint("lists", "roster")]
            if self._reading_words
            else [hint("remove", "remove")]
        )
        lock = hint("lock", "unlock" if self.room.register.locked else "lock")
        stepping = [] if keys.has_knob(self.lecture) else [hint("iteration", "iterate")]
        own = [hint("choose", "choose"), *listed, *stepping, lock]
        return [*keys.hints(self), *own, hint("leave", "leave"), MENU_HINT, hint("help", "help")]
