"""Choosing a file: a typed path, and what its folder holds that matches it."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from tutor.formats import EXTENSIONS
from tutor.lab.actions import ActionKind
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.keymap import KeyAction, KeyMap, moving
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.wrapping import Span

MOST_ENTRIES = 20_000
UP = os.pardir + os.sep


@lru_cache(maxsize=1)
def _listing(folder: str) -> tuple[str, ...]:
    """Return a folder's networks and lessons, then its folders, each of those with a final slash."""
    try:
        with os.scandir(folder or os.curdir) as entries:
            found = [(entry.is_dir(), entry.name) for entry in islice(entries, MOST_ENTRIES)]
    except (OSError, ValueError):
        return ()
    found.sort(key=lambda each: (each[0], each[1].casefold()))
    files = [name for is_folder, name in found if not is_folder and Path(name).suffix.lower() in EXTENSIONS]
    return (*files, *(name + os.sep for is_folder, name in found if is_folder), UP)


@dataclass
class Picker:
    prompt: Prompt
    place: int = 0
    trouble: str = ""  # why the last choice did not open

    @classmethod
    def here(cls) -> "Picker":
        _listing.cache_clear()
        return cls(Prompt("Path", lambda _: None))

    @property
    def path(self) -> str:
        """What was typed. A file that is dropped on a terminal arrives in quotes."""
        return os.path.expanduser(self.prompt.text.strip().strip("'\""))  # noqa: PTH111 - Path's would raise

    @property
    def matches(self) -> list[str]:
        folder, start = os.path.split(self.path)
        shown = [
            name
            for name in _listing(folder)
            if start.startswith(".") or name == UP or not name.startswith(".")
        ]
        found = [name for name in shown if start.casefold() in name.casefold()]
        return sorted(found, key=lambda name: (name.rstrip(os.sep) != start, not name.startswith(start)))

    def press(self, key: str) -> str | None:
        """Take a key, and return the path of a file once one is chosen."""
        self.trouble = ""
        if action := PICKER_KEYS.action_for(self, key):
            chosen = action.run(self)
            return chosen if isinstance(chosen, str) else None
        self.prompt.press(key)
        self.place = 0
        return None

    def move(self, by: int) -> None:
        self.place = max(min(self.place + by, len(self.matches) - 1), 0)

    def open(self) -> str | None:
        """Return the chosen file, or go into the chosen folder. With no match, return what was typed."""
        return self._enter_chosen() if self.matches else self.path or None

    def complete(self) -> None:
        if self.matches and (path := self._enter_chosen()):
            self._type(path)

    def _enter_chosen(self) -> str | None:
        matches = self.matches
        name = matches[min(self.place, len(matches) - 1)]
        path = str(Path(os.path.split(self.path)[0], name))
        if not name.endswith(os.sep):
            return path
        self._type(os.path.join(os.path.normpath(path), ""))  # noqa: PTH118 - Path drops the slash
        return None

    def _type(self, text: str) -> None:
        self.prompt.set_text(text)
        self.place = 0

    def paint(self, box: Box, choose: Callable[[], object]) -> None:
        box.put_spans(0, 0, self.prompt.line(box))
        if self.trouble:
            lines = [
                line for text in self.trouble.splitlines()[: box.height] for line in box.wrap([(text, "bad")])
            ]
            more: list[list[Span]] = [[("… pipetutor check FILE lists them all.", "dim")]]
            box.put_lines(lines if len(lines) <= box.height - 2 else lines[: box.height - 3] + more, 2)
            return
        matches, rows = self.matches, box.part(0, 2)
        if not matches:
            rows.say("No .yaml or .inp file matches that.")
        top = max(self.place - rows.height + 1, 0)
        for y, name in enumerate(matches[top : top + rows.height]):
            role = "current" if top + y == self.place else "dim" if name.endswith(os.sep) else ""
            rows.part(0, y, None, 1).fill(role)
            rows.put(0, y, f"{'▶' if top + y == self.place else ' '} {rows.cut(name, rows.width - 2)}", role)

        def click(x: int, y: int) -> None:
            if top + y < len(matches):
                self.place = top + y
                choose()

        rows.on_click(click)


PICKER_KEYS: KeyMap[Picker] = KeyMap({"Open a file": [
    *moving(Picker.move),
    KeyAction("complete", ("tab",), "complete", ActionKind.LOOK, Picker.complete),
    KeyAction("open", ("enter",), "open", ActionKind.NAVIGATE, Picker.open),
]})  # fmt: skip
