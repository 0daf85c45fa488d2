"""The searchable menu: everything that a screen can do, by name, with its key."""

import re
from collections.abc import Sequence

from tutor.lab.actions import ActionKind
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, MenuItem, closing, key_hint, moving
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import top_for

MENU_KEY, MENU_WHILE_TYPING = ":", "f7"
MENU_HINT = KeyHint(MENU_KEY, "menu", MENU_WHILE_TYPING)
TYPING_MENU_HINT = key_hint(MENU_WHILE_TYPING, "menu")
NO_MATCH = "Nothing has that name. Try a shorter word."
WIDTH, HEIGHT = 96, 24
# What a keyboard can type for what a label shows, and other spellings.
_SPELLINGS = {"ω": "omega", "ρ": "rho", "ε": "epsilon", "⁰": "0", "color": "colour"}


def _folded(text: str) -> str:
    text = text.casefold()
    for symbol, spelling in _SPELLINGS.items():
        text = text.replace(symbol, spelling)
    return text


def matching(items: Sequence[MenuItem], query: str) -> list[MenuItem]:
    """Return the items that hold every word of the query, the closest first."""
    wanted, words = _folded(query.strip()), _folded(query).split()
    if not words:
        return list(items)

    def distance(item: MenuItem) -> int | None:
        label, whole = _folded(item.label), _folded(f"{item.label} {item.about} {item.group} {item.name}")
        tests = (
            wanted in (label, item.name.removeprefix("open-")),
            query.strip() == item.key,
            label.startswith(wanted),
            all(re.search(rf"(?<!\w){re.escape(word)}", label) for word in words),
            all(re.search(rf"(?<!\w){re.escape(word)}", whole) for word in words),
            all(word in whole for word in words),
        )
        return tests.index(True) if any(tests) else None

    ranked = [(rank, place) for place, item in enumerate(items) if (rank := distance(item)) is not None]
    return [items[place] for _, place in sorted(ranked)]


class Menu:
    """Whoever opens it passes it the keys until `closed`, and paints it over the screen."""

    def __init__(
        self, items: Sequence[MenuItem], title: str = "Menu", wanted: str = "what you want to do or see"
    ) -> None:
        self.items, self.search, self._wanted = items, Prompt(title, str), wanted
        self.place, self.closed = 0, False

    @property
    def matches(self) -> list[MenuItem]:
        return matching(self.items, self.search.text)

    def press(self, key: str) -> None:
        if not KEYMAP.press(self, key):
            self.search.press(key)
            self.place = 0

    def move(self, by: int) -> None:
        self.place = max(min(self.place + by, len(self.matches) - 1), 0)

    def enter(self) -> None:
        if matches := self.matches:
            self._choose(matches[min(self.place, len(matches) - 1)])

    def close(self) -> None:
        self.closed = True

    def _choose(self, item: MenuItem) -> None:
        self.close()
        item.run()

    def paint(self, box: Box) -> None:
        """Paint the menu over the middle of the box. A click anywhere else closes it."""
        box.on_click(lambda x, y: self.close())
        matches, width = self.matches, min(WIDTH, box.width)
        top = max(box.height - HEIGHT, 0) // 4
        card = box.part((box.width - width) // 2, top, width, min(max(len(matches), 3) + 3, HEIGHT))
        card.on_click(lambda x, y: None)
        inner = _framed(card, self.search.label, f"{len(matches)} of {len(self.items)}")
        self.search.paint_field(inner.part(0, 0, None, 1), wanted=self._wanted)
        rows = inner.part(0, 1)
        if not matches:
            rows.say(NO_MATCH)
        place = min(self.place, len(matches) - 1)
        top = top_for(place, len(matches), rows.height)
        for y, item in enumerate(matches[top : top + rows.height]):
            self._paint_item(rows.part(0, y, None, 1), item, top + y == place)

    def _paint_item(self, row: Box, item: MenuItem, chosen: bool) -> None:
        lit = "current" if chosen else ""
        row.fill(lit)
        if chosen:
            row.put(0, 0, "▶", "current accent")
        x, end = 2, row.width - 2 - row.measure(item.key)
        if row.width >= 64:
            row.put(x, 0, row.cut(item.group, 12), f"{lit} dim")
            x += 13
        x = row.put(x, 0, row.cut(item.label, end - x), lit)
        if end - x > 12:
            row.put(x + 2, 0, row.cut(item.about, end - x - 3), f"{lit} dim")
        row.put_right(row.width - 1, 0, item.key, f"{lit} key")
        row.on_click(lambda x, y: self._choose(item))


KEYMAP: KeyMap[Menu] = KeyMap({"Menu": [
    *moving(Menu.move, "shift+tab", "tab"),
    KeyAction("do", ("enter",), "do it", ActionKind.NAVIGATE, Menu.enter),
    closing(Menu.close, MENU_WHILE_TYPING),
]})  # fmt: skip
HINTS = [KEYMAP.hint("move", "choose"), KEYMAP.hint("do"), KEYMAP.hint("close")]


def _framed(box: Box, title: str, note: str) -> Box:
    """Clear a box, draw a border round it, and return its inside."""
    box.fill("accent", "│")
    box.put(0, 0, "┌" + "─" * (box.width - 2) + "┐", "accent")
    box.put(0, box.height - 1, "└" + "─" * (box.width - 2) + "┘", "accent")
    box.put(2, 0, f" {title} ", "key")
    box.put_right(box.width - 2, 0, f" {note} ", "dim")
    inner = box.part(1, 1, box.width - 2, box.height - 2)
    inner.fill()
    return inner
