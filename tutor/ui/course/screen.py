"""The course in Textual: one widget that shows a desk, and the screen that is only that widget."""

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen
from textual.timer import Timer

from tutor.ui.app import TutorApp
from tutor.ui.canvas import Canvas
from tutor.ui.course.desk import Desk
from tutor.ui.course.paint import picture
from tutor.ui.paint import plot
from tutor.ui.surface import Surface

WATCHING = 0.3  # seconds between looks at an author's file


class CourseView(Surface):
    def __init__(self, app: TutorApp, desk: Desk) -> None:
        super().__init__()
        self.desk, self._tutor = desk, app
        self._timer: Timer | None = None
        self._plots = False  # the first frame does not wait for the plotting library

    def draw(self, width: int, height: int) -> Canvas:
        busy = self.desk.wait()  # asked first too: work may end while this frame is painted without it
        canvas = picture(self.desk, width, height, self._plots)
        if self._timer:
            self._timer.stop()
        wait = self.desk.wait() or busy
        self._timer = self.set_timer(wait, self._tick) if wait else None
        if not self._plots:
            self.call_after_refresh(self._add_plots)
        return canvas

    def press(self, key: str) -> bool:
        self.desk.press(key)
        self._changed()
        return True

    def _changed(self) -> None:
        if self.desk.look != self._tutor.look:
            self._tutor.change_look(self.desk.look)
        self.redraw()

    def _add_plots(self) -> None:
        plot.load()
        self._plots = True
        self.redraw()

    def _tick(self) -> None:
        self.desk.tick()
        self.redraw()

    def _look_for_changes(self) -> None:
        if self.desk.reload():
            self.redraw()

    def on_mount(self) -> None:
        if self.desk.own_lesson:
            self.set_interval(WATCHING, self._look_for_changes)

    def on_paste(self, event: events.Paste) -> None:
        self.desk.paste(event.text)
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        self.desk.click(self.canvas, event.x, event.y)
        self._changed()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(event, 1)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(event, -1)

    def _wheel(self, event: events.MouseEvent, by: int) -> None:
        event.stop()
        self.desk.wheel(self.canvas.panel_at(event.x, event.y), by)
        self.redraw()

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
