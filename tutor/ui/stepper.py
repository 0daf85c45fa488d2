"""The stepper's screen."""

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen

from tutor.ui import dialogues, scene
from tutor.ui.bench import Workbench
from tutor.ui.canvas import Canvas
from tutor.ui.surface import LiveSurface


class StepperScreen(Screen[None]):
    """`q` quits the app. With `returns`, Escape goes back a screen once nothing is left to close."""

    def __init__(self, bench: Workbench, returns: bool = False) -> None:
        super().__init__()
        self.bench, self._returns = bench, returns
        self.view = LiveSurface(bench, self._picture)

    def _picture(self, width: int, height: int, plots: bool) -> Canvas:
        canvas, self.bench.size = Canvas(width, height, self.bench.look), (width, height)
        scene.paint(canvas.box, self.bench, plots=plots)
        return canvas

    def compose(self) -> ComposeResult:
        self.bench.quit = self.app.exit
        yield self.view

    def on_key(self, event: events.Key) -> None:
        if event.key == "escape" and self._returns and self.is_active:
            dialogues.leave(self.bench, self.app.pop_screen)
            self.view.redraw()
