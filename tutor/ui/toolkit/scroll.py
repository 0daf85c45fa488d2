"""How far some lines are scrolled, and painting those that are in view."""

from dataclasses import dataclass

from tutor.lab.actions import ActionKind
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.keymap import PAGE, KeyAction, KeyMap, moving
from tutor.ui.toolkit.wrapping import Line


@dataclass
class Scroll:
    top: int = 0
    room: int = 0
    last: int = 0  # the top that shows the last line

    @property
    def more(self) -> bool:
        return self.top < self.last

    @property
    def arrows(self) -> str:
        """The ways in which there is more to read."""
        return ("↑" if self.top else "") + ("↓" if self.more else "")

    def fit(self, lines: int, room: int) -> None:
        self.room, self.last = room, max(lines - room, 0) if room else 0
        self.top = min(self.top, self.last)

    def move(self, by: int) -> bool:
        """Scroll by lines, and return whether anything moved."""
        before, self.top = self.top, max(min(self.top + by, self.last), 0)
        return self.top != before

    def push(self, by: int) -> None:
        """Scroll by lines, though the end may not be known yet. The next picture pulls it back."""
        self.top = max(self.top + by, 0)

    def leaf(self, by: int) -> bool:
        """Scroll by a screenful, less a line to find one's place by."""
        return self.move(by * max(self.room - 1, 1))

    def window(self, box: Box, lines: int) -> "Scroll":
        """Return how this scroll stands in a box. It becomes so itself once the picture is shown."""
        fitted = Scroll(self.top)
        fitted.fit(lines, box.height)
        box.canvas.when_shown(lambda: self.fit(lines, box.height))
        return fitted


_READ_ON: KeyAction[Scroll] = KeyAction("more", (" ",), "more", ActionKind.LOOK, lambda at: at.push(PAGE))
SHEET_KEYS = KeyMap({"Sheet": [*moving(Scroll.push, "k", "j"), _READ_ON]})


def top_for(chosen: int, count: int, room: int) -> int:
    """Return the first row in view of a list that keeps the chosen one in the middle, where it can."""
    return max(min(chosen - room // 2, count - room), 0)


def put_scrolled(box: Box, lines: list[Line], scroll: Scroll, with_bar: bool = True) -> Scroll:
    """Paint the lines in view, with a scroll bar in the last column if some are not. Return the window."""
    window = scroll.window(box, len(lines))
    box.put_lines(lines[window.top : window.top + box.height])
    if window.last and with_bar:
        size = max(box.height * box.height // len(lines), 1)
        start = round((box.height - size) * window.top / window.last)
        track = box.part(box.width - 1, 0, 1)
        track.fill("rule", "│")
        track.part(0, start, 1, size).fill("accent", "#" if box.ascii else "┃")
        track.on_click(lambda x, y: scroll.leaf(1 if y > start else -1))
    return window
