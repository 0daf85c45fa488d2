"""One line of typed input, with the usual line-editing keys and a history."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from tutor.errors import TutorError
from tutor.lab.actions import ActionKind
from tutor.text import plain
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, closing, key_hint, opposites
from tutor.ui.toolkit.scroll import Scroll
from tutor.ui.toolkit.wrapping import Line

LONGEST = 500
MOST_REMEMBERED = 100
YES, NO = "y", "n"  # any key but the first declines
YES_OR_NO = f"{YES} or {NO}"

# Where each key sends the caret, and how far from the caret each key deletes.
_MOVES = {
    "left": "before", "ctrl+b": "before", "right": "after", "ctrl+f": "after",
    "home": "start", "ctrl+a": "start", "end": "end", "ctrl+e": "end",
    "ctrl+left": "word before", "alt+left": "word before", "alt+b": "word before",
    "ctrl+right": "word after", "alt+right": "word after", "alt+f": "word after",
}  # fmt: skip
_DELETIONS = {
    "backspace": "before", "ctrl+h": "before", "delete": "after", "ctrl+d": "after",
    "ctrl+u": "start", "ctrl+k": "end",
    "ctrl+w": "word before", "alt+backspace": "word before", "ctrl+backspace": "word before",
    "alt+d": "word after", "ctrl+delete": "word after",
}  # fmt: skip
EDITING_KEYS = frozenset({*_MOVES, *_DELETIONS, "ctrl+y"})


@dataclass
class Prompt:
    label: str
    accept: Callable[[str], object]  # a TutorError keeps the prompt open, with the text as it was typed
    text: str = ""
    hint: str = ""
    examples: Sequence[tuple[str, str]] = ()
    yes_or_no: bool = False  # answered by one key: y accepts, and any other declines
    error: str = ""
    caret: int = LONGEST
    history: list[str] = field(default_factory=list)  # oldest first; pass one list to share it
    example_scroll: Scroll = field(default_factory=Scroll)
    _recalled: int = field(default=0, init=False)  # how many lines back in the history
    _draft: str = field(default="", init=False)  # what was being typed before going back
    _deleted: str = field(default="", init=False)  # what Ctrl-Y brings back

    def set_text(self, text: str) -> None:
        self.text = plain(text)[:LONGEST]
        self.caret = len(self.text)

    def insert(self, text: str) -> None:
        self.caret = min(self.caret, len(self.text))
        text = plain(text)[: max(LONGEST - len(self.text), 0)]
        self.text = self.text[: self.caret] + text + self.text[self.caret :]
        self.caret += len(text)

    def press(self, key: str) -> bool:
        """Take a key, and return whether the prompt is over."""
        if self.yes_or_no:
            return key.lower() != YES or self.submit()
        if action := PROMPT_KEYS.action_for(self, key):
            return bool(action.run(self)) and action.kind is not ActionKind.LOOK
        self.caret = min(self.caret, len(self.text))
        if len(key) == 1:
            self.insert(key)
        elif key in _MOVES:
            self.caret = self._place(_MOVES[key])
        elif key in _DELETIONS:
            start, end = sorted((self.caret, self._place(_DELETIONS[key])))
            if end - start > 1:
                self._deleted = self.text[start:end]
            self.text, self.caret = self.text[:start] + self.text[end:], start
        elif key == "ctrl+y":
            self.insert(self._deleted)
        return False

    @property
    def fitting_examples(self) -> Sequence[tuple[str, str]]:
        """The examples that begin as the text does, or else that mention its first word, or else all."""
        words = self.text.rpartition(";")[2].casefold().split()
        if not words:
            return self.examples
        named = " ".join(words[:2]) if words[1:] and words[1].isalpha() and len(words[1]) > 1 else words[0]
        for start in (named, words[0]):
            if found := [each for each in self.examples if each[0].startswith(start)]:
                return found
        return [each for each in self.examples if words[0] in " ".join(each).casefold()] or self.examples

    def _place(self, name: str) -> int:
        text, caret = self.text, self.caret
        word = re.match(r" *[^ ]*", text[caret:])
        return {
            "before": max(caret - 1, 0),
            "after": min(caret + 1, len(text)),
            "start": 0,
            "end": len(text),
            "word before": text.rfind(" ", 0, len(text[:caret].rstrip())) + 1,
            "word after": caret + (word.end() if word else 0),
        }[name]

    def remember(self) -> None:
        """Add the text to the history. Enter does this itself."""
        self._recalled = 0
        if text := self.text.strip():
            self.history[:] = [*(line for line in self.history if line != text), text][-MOST_REMEMBERED:]

    def recall(self, back: int) -> bool:
        """Go back (+1) or on (−1) through the history, and return whether there was anywhere to go."""
        place = self._recalled + back
        if not 0 <= place <= len(self.history):
            return False
        if self._recalled == 0:
            self._draft = self.text
        self._recalled = place
        self.set_text(self.history[-place] if place else self._draft)
        return True

    def submit(self) -> bool:
        self.remember()
        try:
            self.accept(self.text.strip())
        except TutorError as error:
            self.error = " ".join(str(error).splitlines())
            return False
        return True

    def hints(self) -> list[KeyHint]:
        if self.yes_or_no:
            return [key_hint(YES, "yes"), key_hint(NO, "no")]
        hints = [PROMPT_KEYS.hint("submit"), PROMPT_KEYS.hint("close", "cancel")]
        return [*hints, PROMPT_KEYS.hint("recall-back")] if self.history else hints

    def _around_caret(self, box: Box, room: int) -> tuple[str, str, str]:
        """Return the text before, at and after the caret, with no more before it than the room holds."""
        caret = min(self.caret, len(self.text))
        before = self.text[max(caret - box.width, 0) : caret]
        while before and box.measure(before) > room:
            before = before[1:]
        return before, self.text[caret : caret + 1] or " ", self.text[caret + 1 :]

    def line(self, box: Box) -> Line:
        """Return the label and the text, scrolled so that the caret is in the box."""
        label = f"{self.label}: "
        before, at, after = self._around_caret(box, box.width - 2 - box.measure(label))
        return [(label, "mark bold"), (before, "bold"), (at, "selected"), (after, "bold")]

    def paint_field(self, box: Box, active: bool = True, wanted: str = "") -> None:
        """Paint the text on a bar, without the label. While it is empty, it says what is wanted."""
        box.fill("on-bar")
        before, at, after = self._around_caret(box, box.width - 5)
        typed = "bold on-bar"
        line = [("› ", "key on-bar"), (before, typed), (at, "selected" if active else typed), (after, typed)]
        x = box.put_spans(1, 0, line)
        if wanted and not self.text:
            box.put(x + 1, 0, box.cut(f"type {wanted}", box.width - x - 2), "dim on-bar")


PROMPT_KEYS: KeyMap[Prompt] = KeyMap({"Prompt": [
    KeyAction("submit", ("enter",), "do it", ActionKind.ANSWER, Prompt.submit),
    closing(lambda prompt: True),
    *opposites("recall", ("up", "down"), ("what you typed before", "what you typed after"), ActionKind.LOOK,
               lambda prompt, by: prompt.recall(-by)),
    *opposites("examples", ("pageup", "pagedown"), ("earlier examples", "more examples"), ActionKind.LOOK,
               lambda prompt, by: prompt.example_scroll.leaf(by)),
]})  # fmt: skip
