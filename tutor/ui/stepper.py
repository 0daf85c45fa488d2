"""The stepper in Textual: one widget that shows a workbench, and the screen that is only that widget."""

from rich.segment import Segment
from textual import events
from textual.app import ComposeResult
from textual.geometry import Region
from textual.message import Message
from textual.screen import Screen
from textual.strip import Strip
from textual.timer import Timer
from textual.widget import Widget

from tutor.ui import dialogues, scene
from tutor.ui.bench import Workbench
from tutor.ui.canvas import Canvas
from tutor.ui.look import Look
from tutor.ui.paint import plot

_PASSED_ON = ("ctrl+c", "ctrl+q")


def key_name(event: events.Key) -> str:
    """Return a key as a workbench names it."""
    return event.character if event.is_printable and event.character else event.key


class StepperView(Widget, can_focus=True):
    """Draws `bench`, and gives it the keys and the mouse. A key that it has no use for bubbles up.

    Keys only change the state. Painting happens once per frame, so a held key leaves no backlog.
    """

    ALLOW_SELECT = False

    class Changed(Message):
        """The learner did something on the bench."""

    class LookChanged(Message):
        def __init__(self, look: Look) -> None:
            super().__init__()
            self.look = look

    def __init__(self, bench: Workbench, hints: bool = True, id: str | None = None) -> None:
        super().__init__(id=id)
        self.bench, self._hints = bench, hints
        self._canvas: Canvas | None = None
        self._timer: Timer | None = None
        self._plots = False

    def show(self, bench: Workbench) -> None:
        """Draw another bench from now on, or this one again after it was changed from outside."""
        if bench is not self.bench:
            self.bench.close()
        self.bench, self._canvas = bench, None
        self.refresh()

    @property
    def canvas(self) -> Canvas:
        bench, (width, height), old = self.bench, self.size, self._canvas
        if old is None or (old.width, old.height) != (width, height):
            busy = bench.wait()  # asked first too: work may end while this frame is painted without it
            old = self._canvas = Canvas(width, height, bench.look)
            bench.size = width, height
            scene.paint(old.box, bench, None if self._hints or bench.prompt else (), self._plots)
            if self._timer:
                self._timer.stop()
            wait = bench.wait() or busy
            self._timer = self.set_timer(wait, self._tick) if wait else None
            if not self._plots:
                self.call_after_refresh(self._add_plots)
        return old

    def render_lines(self, crop: Region) -> list[Strip]:
        """Skip Textual's borders and padding, which this widget never has: that halves the time of a step."""
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]

    def render_line(self, y: int) -> Strip:
        canvas = self.canvas
        if y >= canvas.height:
            return Strip.blank(canvas.width)
        return Strip([Segment(text, canvas.look.style(role)) for text, role in canvas.spans(y)], canvas.width)

    def _add_plots(self) -> None:
        plot.load()
        self._plots = True
        self.show(self.bench)

    def _tick(self) -> None:
        self.bench.tick()
        self.show(self.bench)

    def press(self, key: str) -> bool:
        look = self.bench.look
        used = self.bench.press(key)
        self._changed(look)
        return used

    def _changed(self, look: Look) -> None:
        self.show(self.bench)
        self.post_message(self.Changed())
        if self.bench.look != look:
            self.post_message(self.LookChanged(self.bench.look))

    def on_key(self, event: events.Key) -> None:
        if event.key not in _PASSED_ON and self.press(key_name(event)):
            event.stop()
            event.prevent_default()

    def on_paste(self, event: events.Paste) -> None:
        if self.bench.prompt and not self.bench.prompt.yes_or_no:
            self.bench.prompt.insert(event.text.strip())
            self.show(self.bench)

    def on_click(self, event: events.Click) -> None:
        canvas, look = self.canvas, self.bench.look
        self.bench.say("")
        canvas.click(event.x, event.y)
        self._changed(look)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(event, "-", "j")

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(event, "+", "k")

    def _wheel(self, event: events.MouseEvent, on_map: str, elsewhere: str) -> None:
        event.stop()
        panel = self.canvas.panel_at(event.x, event.y)
        if self.bench.prompt or not (panel or self.bench.sheet):
            return
        if panel and panel != self.bench.focus:
            self.bench.open(panel)
        self.press(on_map if panel == "map" else elsewhere)

    def on_unmount(self) -> None:
        self.bench.close()


class StepperScreen(Screen[None]):
    """`q` quits the app. Escape, with nothing left to close, goes back to the screen below if there is one."""

    def __init__(self, bench: Workbench, returns: bool = False) -> None:
        super().__init__()
        self.view, self._returns = StepperView(bench), returns

    def compose(self) -> ComposeResult:
        self.view.bench.quit = self.app.exit
        yield self.view

    def on_key(self, event: events.Key) -> None:
        if event.key == "escape" and self._returns:
            dialogues.leave(self.view.bench, self.app.pop_screen)
            self.view.show(self.view.bench)
