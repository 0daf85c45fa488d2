"""The stepper in Textual: one widget that shows a workbench, and the screen that is only that widget."""

from textual import events
from textual.app import ComposeResult
from textual.message import Message
from textual.screen import Screen
from textual.timer import Timer

from tutor.ui import dialogues, scene
from tutor.ui.bench import Workbench
from tutor.ui.canvas import Canvas
from tutor.ui.look import Look
from tutor.ui.paint import plot
from tutor.ui.surface import Surface, key_name  # noqa: F401


class StepperView(Surface):
    """Draws `bench`, and gives it the keys and the mouse."""

    class Changed(Message):
        """The learner did something on the bench."""

    class LookChanged(Message):
        def __init__(self, look: Look) -> None:
            super().__init__()
            self.look = look

    def __init__(self, bench: Workbench, hints: bool = True, id: str | None = None) -> None:
        super().__init__(id=id)
        self.bench, self._hints = bench, hints
        self._timer: Timer | None = None
        self._plots = False

    def show(self, bench: Workbench) -> None:
        """Draw another bench from now on, or this one again after it was changed from outside."""
        if bench is not self.bench:
            self.bench.close()
        self.bench = bench
        self.redraw()

    def draw(self, width: int, height: int) -> Canvas:
        bench, canvas = self.bench, Canvas(width, height, self.bench.look)
        busy = bench.wait()  # asked first too: work may end while this frame is painted without it
        bench.size = width, height
        scene.paint(canvas.box, bench, None if self._hints or bench.prompt else (), self._plots)
        if self._timer:
            self._timer.stop()
        wait = bench.wait() or busy
        self._timer = self.set_timer(wait, self._tick) if wait else None
        if not self._plots:
            self.call_after_refresh(self._add_plots)
        return canvas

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
    """`q` quits the app. Escape, with nothing left to close, goes back to any screen below."""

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
