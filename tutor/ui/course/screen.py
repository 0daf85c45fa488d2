"""The course in Textual: one widget that shows a desk, and the screen that is only that widget."""

from rich.segment import Segment
from textual import events
from textual.app import ComposeResult
from textual.geometry import Region
from textual.screen import Screen
from textual.strip import Strip
from textual.timer import Timer
from textual.widget import Widget

from tutor.ui.app import TutorApp
from tutor.ui.canvas import Canvas
from tutor.ui.course.desk import Desk
from tutor.ui.course.paint import picture
from tutor.ui.paint import plot
from tutor.ui.stepper import key_name

WATCHING = 0.3  # seconds between looks at an author's file


class CourseView(Widget, can_focus=True):
    """Keys only change the desk. Painting happens once per frame, so a held key leaves no backlog."""

    ALLOW_SELECT = False
    DEFAULT_CSS = "CourseView { width: 1fr; height: 1fr; }"

    def __init__(self, app: TutorApp, desk: Desk) -> None:
        super().__init__()
        self.desk, self._app = desk, app
        self._canvas: Canvas | None = None
        self._timer: Timer | None = None
        self._plots = False

    @property
    def canvas(self) -> Canvas:
        desk, (width, height), old = self.desk, self.size, self._canvas
        if old is None or (old.width, old.height) != (width, height):
            busy = desk.wait()
            old = self._canvas = picture(desk, width, height, self._plots)
            if self._timer:
                self._timer.stop()
            wait = desk.wait() or busy
            self._timer = self.set_timer(wait, self._tick) if wait else None
            if not self._plots:
                self.call_after_refresh(self._add_plots)
        return old

    def render_lines(self, crop: Region) -> list[Strip]:
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]

    def render_line(self, y: int) -> Strip:
        canvas = self.canvas
        spans = canvas.spans(y) if y < canvas.height else [(" " * canvas.width, "")]
        return Strip([Segment(text, canvas.look.style(role)) for text, role in spans], canvas.width)

    def _repaint(self) -> None:
        self._canvas = None
        if self.desk.look != self._app.look:
            self._app.change_look(self.desk.look)
        self.refresh()

    def _add_plots(self) -> None:
        plot.load()
        self._plots = True
        self._repaint()

    def _tick(self) -> None:
        self.desk.tick()
        self._repaint()

    def _look_for_changes(self) -> None:
        if self.desk.reload():
            self._repaint()

    def on_mount(self) -> None:
        if self.desk.own_lesson:
            self.set_interval(WATCHING, self._look_for_changes)

    def on_key(self, event: events.Key) -> None:
        if event.key not in ("ctrl+c", "ctrl+q"):
            event.stop()
            event.prevent_default()
            self.desk.press(key_name(event))
            self._repaint()

    def on_paste(self, event: events.Paste) -> None:
        self.desk.paste(event.text)
        self._repaint()

    def on_click(self, event: events.Click) -> None:
        self.desk.click(self.canvas, event.x, event.y)
        self._repaint()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(event, 1)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(event, -1)

    def _wheel(self, event: events.MouseEvent, by: int) -> None:
        event.stop()
        self.desk.wheel(self.canvas.panel_at(event.x, event.y), by)
        self._repaint()

    def on_unmount(self) -> None:
        self.desk.close()


class CourseScreen(Screen[None]):
    """Leaving goes back to the screen below or, if there is none, out of the app."""

    def __init__(self, app: TutorApp, lesson: str | None, student: str | None) -> None:
        super().__init__()
        self.view = CourseView(app, Desk(app.look, lesson, student, self._leave, app.exit))

    def compose(self) -> ComposeResult:
        yield self.view

    def _leave(self) -> None:
        if self.app.screen is not self:  # a second Escape that was already on its way
            return
        if len(self.app.screen_stack) > 2:  # the first is Textual's own blank screen
            self.app.pop_screen()
        else:
            self.app.exit()
