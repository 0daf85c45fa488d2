"""The Textual widget that shows a canvas. Every screen is one of these."""

from rich.segment import Segment
from textual import events
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tutor.ui.canvas import Canvas

_PASSED_ON = ("ctrl+c", "ctrl+q")


def key_name(event: events.Key) -> str:
    """Return a key as a workbench names it."""
    return event.character if event.is_printable and event.character else event.key


class Surface(Widget, can_focus=True):
    """Keys only change state. Painting happens once per frame, so a held key leaves no backlog."""

    ALLOW_SELECT = False

    _canvas: Canvas | None = None

    def draw(self, width: int, height: int) -> Canvas:
        raise NotImplementedError

    def press(self, key: str) -> bool:
        """Take a key, and return whether it meant anything. One that did not bubbles up."""
        raise NotImplementedError

    def redraw(self) -> None:
        self._canvas = None
        self.refresh()

    @property
    def canvas(self) -> Canvas:
        if self._canvas is None or (self._canvas.width, self._canvas.height) != self.size:
            self._canvas = self.draw(*self.size)
        return self._canvas

    def render_lines(self, crop: Region) -> list[Strip]:
        """Skip Textual's borders and padding, which this widget never has: that halves the time of a step."""
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]

    def render_line(self, y: int) -> Strip:
        canvas = self.canvas
        if y >= canvas.height:
            return Strip.blank(canvas.width)
        return Strip([Segment(text, canvas.look.style(role)) for text, role in canvas.spans(y)], canvas.width)

    def on_key(self, event: events.Key) -> None:
        if event.key not in _PASSED_ON and self.press(key_name(event)):
            event.stop()
            event.prevent_default()
        self.redraw()
