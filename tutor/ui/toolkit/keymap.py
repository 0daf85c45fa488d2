"""A screen's actions, by name. The same table takes the keys and writes the help, the hints and the menu."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from tutor.lab.actions import ActionKind
from tutor.ui.toolkit.theme import Theme

Subject = TypeVar("Subject")  # the state that the actions work on

_KEY_NAMES = {
    "left": "←", "right": "→", "up": "↑", "down": "↓", " ": "Space", "escape": "Esc", "pageup": "PgUp",
    "pagedown": "PgDn",
}  # fmt: skip
_NAMED = re.compile(r"\{([\w-]+)(?:\[(\d)\])?\}")
_BETWEEN_ARROWS = re.compile("(?<=[←→↑↓]) (?=[←→↑↓])")
PAGE = 10  # rows


def key_name(key: str) -> str:
    """Return a key as the help writes it.

    >>> [key_name(key) for key in ("g", "+", "shift+left", "ctrl+z", "f2", " ")]
    ['g', '+', 'Shift-←', 'Ctrl-Z', 'F2', 'Space']
    """
    if len(key) == 1:
        return _KEY_NAMES.get(key, key)
    return "-".join(_KEY_NAMES.get(part, part.capitalize()) for part in key.split("+"))


class KeyHint(NamedTuple):
    """One entry in the bar at the foot of a screen."""

    shown: str
    does: str
    key: str  # what a click on it presses


def key_hint(key: str, does: str) -> KeyHint:
    return KeyHint(key_name(key), does, key)


CLOSE = key_hint("escape", "close")


class MenuItem(NamedTuple):
    """One line of the searchable menu."""

    label: str
    key: str  # as shown; "" if it has none
    group: str
    run: Callable[[], object]
    about: str = ""  # more words to show, and to find it by
    name: str = ""


@dataclass(frozen=True)
class KeyAction(Generic[Subject]):
    name: str
    keys: tuple[str, ...]  # the first is the one that is shown; with none, only the menu reaches it
    label: str
    kind: ActionKind
    run: Callable[[Subject], object]  # returns False if there was nothing to do
    group: str = ""
    help: tuple[str, str] | None = None  # keys and meaning, for `KeyMap.spell`; actions may share a line
    panel: str = ""  # the panel that it opens
    about: str = ""
    when: Callable[[Subject], object] | None = None  # whether it applies now; None is always
    in_menu: bool = True

    @property
    def shown_key(self) -> str:
        return key_name(self.keys[0]) if self.keys else ""

    def applies(self, subject: Subject) -> bool:
        return self.when is None or bool(self.when(subject))


class Themed(Protocol):
    theme: Theme


def theme_action(name: str, key: str, label: str, change: Callable[[Theme], Theme]) -> KeyAction[Any]:
    def run(screen: Themed) -> None:
        screen.theme = change(screen.theme)

    return KeyAction(name, (key,), label, ActionKind.DISPLAY, run)


def opposites(
    name: str,
    keys: tuple[str, str],
    labels: tuple[str, str],
    kind: ActionKind,
    run: Callable[[Subject, int], object],
    help: tuple[str, str] | None = None,
    when: Callable[[Subject], object] | None = None,
    in_menu: bool = True,
) -> list[KeyAction[Subject]]:
    """Return the actions NAME-back and NAME-on, which are given −1 and +1. Spaces separate their keys."""

    def action(side: int, suffix: str, by: int) -> KeyAction[Subject]:
        return KeyAction(
            f"{name}-{suffix}",
            tuple(keys[side].split()),
            labels[side],
            kind,
            lambda subject: run(subject, by),
            help=help,
            when=when,
            in_menu=in_menu,
        )

    return [action(0, "back", -1), action(1, "on", 1)]


def moving(
    move: Callable[[Subject, int], object], up: str = "", down: str = "", help: tuple[str, str] | None = None
) -> list[KeyAction[Subject]]:
    """Return the actions that go through a list or a text, by a row or by ten. `up` and `down` add keys."""
    return [
        *opposites("move", (f"up {up}", f"down {down}"), ("up", "down"), ActionKind.LOOK, move, help),
        *opposites("ten", ("pageup", "pagedown"), ("ten up", "ten down"), ActionKind.LOOK,
                   lambda subject, by: move(subject, PAGE * by), help),
    ]  # fmt: skip


def closing(close: Callable[[Subject], object], *keys: str) -> KeyAction[Subject]:
    """Return the action that puts away whatever covers a screen. Esc always does, and so do `keys`."""
    return KeyAction("close", (CLOSE.key, *keys), CLOSE.does, ActionKind.NAVIGATE, close)


class KeyMap(Generic[Subject]):
    """Actions in groups. A shared key goes to the first that applies; one with no `when` comes last.

    >>> add = KeyAction("add", ("+",), "add one", ActionKind.EDIT, lambda numbers: numbers.append(1))
    >>> keys, numbers = KeyMap({"Count": [add]}), []
    >>> keys.press(numbers, "+"), keys.press(numbers, "x"), numbers, keys.help()
    (True, False, [1], {'Count': [('+', 'add one')]})
    """

    def __init__(self, groups: dict[str, list[KeyAction[Subject]]]) -> None:
        self.groups = {
            group: [replace(action, group=group) for action in actions] for group, actions in groups.items()
        }
        self._by_name = {action.name: action for action in self}
        self._by_key: dict[str, list[KeyAction[Subject]]] = {}
        for action in sorted(self, key=lambda action: action.when is None):
            for key in action.keys:
                self._by_key.setdefault(key, []).append(action)

    def __iter__(self) -> Iterator[KeyAction[Subject]]:
        return (action for actions in self.groups.values() for action in actions)

    def __getitem__(self, name: str) -> KeyAction[Subject]:
        return self._by_name[name]

    @property
    def keys(self) -> list[str]:
        return list(self._by_key)

    def action_for(self, subject: Subject, key: str) -> KeyAction[Subject] | None:
        return next((action for action in self._by_key.get(key, ()) if action.applies(subject)), None)

    def press(self, subject: Subject, key: str) -> bool:
        """Do what a key stands for, and return whether it meant anything."""
        action = self.action_for(subject, key)
        return action is not None and action.run(subject) is not False

    def keys_of(self, *names: str) -> set[str]:
        return {key for name in names for key in self[name].keys}

    def _sides(self, name: str) -> list[KeyAction[Subject]]:
        """Return the action with this name, or else the two opposites."""
        return [self[name]] if name in self._by_name else [self[f"{name}-back"], self[f"{name}-on"]]

    def spell(self, text: str) -> str:
        """Put keys in place of names: {name} is an action's first key, and {name[1]} is its second.

        >>> turn = opposites("turn", ("[ ctrl+up", "] ctrl+down"), ("", ""), ActionKind.LOOK, print)
        >>> KeyMap({"Knob": turn}).spell("{turn-on} turns it up. Try {turn}, or {turn[1]}")
        '] turns it up. Try [ ], or Ctrl-↑ ↓'
        """

        def keys(named: re.Match[str]) -> str:
            first, *other = (key_name(side.keys[int(named[2] or 0)]) for side in self._sides(named[1]))
            modifier = first[: first.rfind("-", 1) + 1]
            return " ".join([first, *(name.removeprefix(modifier) for name in other)])

        return _NAMED.sub(keys, text)

    def hint(self, name: str, does: str = "", shown: str = "", nth: int = 0) -> KeyHint:
        """Return the hint for the nth key of an action, or of two opposites. `shown` is for `spell`."""
        action, keys = self._sides(name)[-1], self.spell(shown or f"{{{name}[{nth}]}}")
        return KeyHint(_BETWEEN_ARROWS.sub("", keys), does or action.label, action.keys[nth])

    def help(self, actions: Iterable[KeyAction[Subject]] | None = None) -> dict[str, list[tuple[str, str]]]:
        """Return each group's lines of keys and meanings, for these actions or for all."""
        groups: dict[str, list[tuple[str, str]]] = {}
        for action in self if actions is None else actions:
            keys, meaning = map(self.spell, action.help) if action.help else (action.shown_key, action.label)
            if action.keys and meaning and (keys, meaning) not in groups.setdefault(action.group, []):
                groups[action.group].append((keys, meaning))
        return groups

    def menu(
        self, subject: Subject, perform: Callable[[KeyAction[Subject]], object] | None = None
    ) -> list[MenuItem]:
        """Return the actions that apply now. `perform` runs one, where a policy has to be asked first."""

        def item(action: KeyAction[Subject]) -> MenuItem:
            def run() -> object:
                return perform(action) if perform else action.run(subject)

            keys = [key_name(key) for key in action.keys if self.action_for(subject, key) is action]
            return MenuItem(
                action.label, keys[0] if keys else "", action.group, run, action.about, action.name
            )

        return [item(action) for action in self if action.in_menu and action.applies(subject)]
