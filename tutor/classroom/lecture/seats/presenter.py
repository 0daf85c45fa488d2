"""The presenter's seat. It is made for the projector, so it shows nothing that the class may not see."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from tutor.classroom.display import Click, Display, rows_of
from tutor.classroom.lecture.paint import cards
from tutor.classroom.lecture.paint.page import Arrangement
from tutor.classroom.lecture.room import Room
from tutor.classroom.lecture.seats import keys
from tutor.classroom.lecture.seats.instructor import Instructor
from tutor.classroom.lecture.seats.keys import teaching
from tutor.lab.actions import ActionKind
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import DiskFiles
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, MenuItem, closing, opposites
from tutor.ui.toolkit.menu import MENU_HINT
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import Scroll

FOOT = 2  # rows
WELCOME, KEYS = "welcome", "keys"  # the cards, which only this screen shows


class Presenter(Instructor):
    on_projector = True

    def __init__(self, room: Room, display: Display, local: bool = False) -> None:
        super().__init__(room, display, local)
        left = room.lecture.stepper.theme  # by the presenter's last terminal
        display.theme = replace(display.theme, name=left.name, strong=left.strong)
        display.on_wheel = self._wheel
        self._card, self._card_scroll = WELCOME if local else "", Scroll()
        self._shared: Canvas | None = None  # the canvases on show, for clicks
        self._own: Canvas | None = None
        self._leaves = 1
        room.changed()

    # Keys

    @property
    def typing(self) -> Prompt | None:
        return super().typing or self.lecture.stepper.prompt

    def paste(self, text: str) -> None:
        self.does(partial(super().paste, text))

    def press(self, key: str | Click) -> None:
        if isinstance(key, Click):
            return self._click(key)
        if self.in_dialogue(key) or self._on_card(key):
            return
        stepper = self.lecture.stepper
        for_the_sheet = stepper.sheet and key in ("q", "?", "f1", "escape", "pageup", "pagedown")
        if key != "ctrl+c" and (stepper.prompt or for_the_sheet):
            self.drive(partial(stepper.press, key))
        elif self._scrolls_text and _TEXT_KEYS.press(self, key):
            self.room.changed()
        elif not self.keymap.press(self, keys.from_clicker(self.lecture, key)):
            self.drive(partial(stepper.press, key))

    def _on_card(self, key: str) -> bool:
        """Any key puts a card away. Return whether that is all that it does."""
        if self._card and _CARD_KEYS[self._card].press(self, key):
            return True
        self._close_card()
        return False

    def _close_card(self) -> None:
        self._card = ""

    def _scroll_card(self, by: int) -> None:
        self._card_scroll.move(by)

    def _show_steppers_keys(self) -> None:
        self._close_card()
        stepper = self.lecture.stepper
        self.drive(partial(stepper.press, stepper.keymap["help"].keys[0]))

    def _scroll_text(self, by: int) -> None:
        place = self.lecture.place
        place.leaf = min(max(place.leaf + by, 0), self._leaves - 1)

    @property
    def _scrolls_text(self) -> bool:
        place = self.lecture.place
        reading = place.arrangement is Arrangement.TEXT or (self._shared and not self._shared.panels)
        return self._leaves > 1 and bool(reading)

    def _click(self, click: Click) -> None:
        if self._own and (key := self._own.key_at(*click)):
            self.press(key)
        elif self.menu and self._own:
            try:
                self._own.click(*click)
            finally:
                self.forget_closed_menu()
        elif self._card:
            self._close_card()
        elif self._shared and not self.in_dialogue(click):
            self.drive(partial(self.lecture.stepper.click, self._shared, *click))

    def _wheel(self, x: int, y: int, by: int) -> None:
        if self.menu or self._card == KEYS or self._scrolls_text:
            self.display.on_key("down" if by > 0 else "up")
        elif self._shared and not (self._card or self.prompt or self.question):
            self.drive(partial(self.lecture.stepper.wheel, self._shared.panel_at(x, y), by))

    def drive(self, action: Callable[[], object]) -> None:
        """Do something to the lecture's stepper, with what this terminal is allowed."""
        stepper = self.lecture.stepper
        if bool(stepper.host.files) != self.local:
            stepper.prompt = None  # another terminal's, which may be about to write a file
        stepper.theme, stepper.size = self.display.theme, self.display.size
        stepper.host = replace(stepper.host, files=DiskFiles() if self.local else None, quit=self.ask_to_end)
        self.does(action)
        self.display.theme = stepper.theme

    def menu_items(self) -> list[MenuItem]:
        of_stepper = (item for item in self.lecture.stepper.menu_items() if item.name not in ("quit", "menu"))
        return [
            *super().menu_items(),
            *(item._replace(run=partial(self.drive, item.run)) for item in of_stepper),
        ]

    def _show_card(self, card: str) -> None:
        self._card, self._card_scroll = card, Scroll()

    keymap: KeyMap[Any] = KeyMap(keys.GROUPS | {"The room": [
        teaching("join", "W", "show how to join", lambda seat: seat._show_card(WELCOME),
                 about="QR code, address, class code"),
        keys.MENU,
        teaching("lecture-keys", "? f1", "the lecture's keys", lambda seat: seat._show_card(KEYS),
                 help=("{lecture-keys}", "again: the stepper's keys"), about="help, notes"),
        teaching("end", "q ctrl+c", "end the lecture", Instructor.ask_to_end, about="quit"),
    ]})  # fmt: skip

    # The screen

    def draw(self) -> None:
        room, theme, (width, height) = self.room, self.display.theme, self.display.size
        own, place = Canvas(width, height, theme), self.lecture.place
        body = own.box.part(0, 0, None, max(height - FOOT, 1))
        if self._card:
            heading = [
                (self.lecture.title, "bold"),
                (f" · k = {self.lecture.stepper.iterate_view.k} ", "dim"),
            ]
            bars.bar(body.part(0, 0, None, 1), heading)
            if self._card == WELCOME:
                cards.welcome(body.part(0, 1), room.invitation, room.present)
            else:
                cards.keys(body.part(0, 1), self.keymap.help(), cards.FOR_THE_PRESENTER, self._card_scroll)
        else:
            picture = room.pictures.live(
                (width, body.height), theme, place.arrangement, place.leaf, bare=False
            )
            self._shared, self._leaves = picture.canvas.shown(), picture.leaves
            for y, row in enumerate(picture.rows):
                body.paste(y, list(row.chars), list(row.roles))
        if self.menu:
            self.menu.paint(body.part(0, 1))
        cards.how_to_join(own.box.part(0, height - FOOT, None, 1), room.invitation, self.head_count())
        self.paint_dialogue(own.box)
        self._own = own.shown()
        self.show(rows_of(own))

    def own_hints(self) -> list[KeyHint]:
        stepper, hint = self.lecture.stepper, self.keymap.hint
        ending = [MENU_HINT, hint("lecture-keys", "help")]
        if self._card == KEYS:
            return [_CARD_KEYS[KEYS].hint("close"), _CARD_KEYS[KEYS].hint("help")]
        if self._card:
            onward = _CARD_KEYS[WELCOME].hint("close", "to the lecture", nth=1)
            return [onward, hint("lecture-keys", "help"), hint("end", "end")]
        if stepper.prompt or stepper.sheet:
            return stepper.hints()
        own = keys.hints(self)
        if self._scrolls_text:
            own.insert(0, _TEXT_KEYS.hint("text", "more text"))
        taken = self.keymap.keys_of("end", "lecture-keys", "menu")
        if not self.local:
            taken |= stepper.keymap.keys_of("save")
        if keys.has_knob(self.lecture):
            taken |= self.keymap.keys_of("knob-on")
        offered = [each for each in stepper.hints() if each.key not in taken]
        # On a network, stepping comes first.
        first = 0 if self.lecture.poll or self.lecture.place.policy or stepper.focus else 3
        return [*offered[:first], *own, *offered[first:], hint("end", "end"), *ending]


def _scrolling(
    scroll: Callable[[Presenter, int], object], when: Callable[[Presenter], object] | None = None
) -> list[KeyAction[Presenter]]:
    return opposites("text", ("up", "down"), ("up", "down"), ActionKind.LOOK, scroll, when=when)


_TEXT_KEYS = KeyMap({"Text": _scrolling(Presenter._scroll_text)})
_CARD_KEYS: dict[str, KeyMap[Presenter]] = {
    WELCOME: KeyMap({"Card": [closing(Presenter._close_card, "enter", *Presenter.keymap["join"].keys)]}),
    KEYS: KeyMap({"Card": [
        closing(Presenter._close_card, "enter", "q"),
        *_scrolling(Presenter._scroll_card, lambda seat: seat._card_scroll.last),
        KeyAction("help", Presenter.keymap["lecture-keys"].keys, "the stepper's keys", ActionKind.HELP,
                  Presenter._show_steppers_keys),
    ]}),
}  # fmt: skip
