"""One window of one student: an application of its own, and the display that shows it."""

import asyncio
import contextlib
import logging
import re
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PureWindowsPath
from typing import NamedTuple

from tutor.classroom import limits as connection_limits
from tutor.classroom.display import Click, Display, Form, Row, Typed, rows_of
from tutor.classroom.serve import forms
from tutor.classroom.serve.students import Guest
from tutor.classroom.serve.turns import Turns
from tutor.classroom.token_bucket import TokenBucket
from tutor.classroom.web.browser import Browser
from tutor.errors import TutorError
from tutor.text import plain
from tutor.ui.app import Application
from tutor.ui.course.screen import CourseScreen
from tutor.ui.home.screen import HomeScreen
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.theme import Theme

FRAME_SECONDS = 0.02  # at least, between two pictures
SLOW_SECONDS = 0.06  # of processor time. After a turn that took longer, the next is taken in the background.
SHARE = 0.25  # of the processor, that one window may use for long
UNATTENDED_SHARE = 0.08  # for pictures that no key asked for, as of work under way
FAULT = "pipetutor failed at that, and wrote why in the server's log. Press any key."
PASTE_NOW = (
    "Open a network of your own: copy the whole text of its YAML or .inp file, and paste it here. "
    "Any key cancels."
)
_INP_SECTION = re.compile(r"^\s*\[(junctions|pipes)\]", re.IGNORECASE | re.MULTILINE)
_log = logging.getLogger(__name__)


class _Input(NamedTuple):
    apply: Callable[[], object]
    submits: bool = False  # it may end a prompt, and so start anything from an edit to a PDF


class Visit:
    """Input only joins a queue. A turn applies it and paints once, so a held key leaves no backlog."""

    def __init__(self, student: Guest, turns: Turns, link_to: Callable[[str, bytes], str]) -> None:
        self.student, self._turns, self._link_to = student, turns, link_to
        self.display: Display | None = None
        self.last_seen = time.monotonic()
        self._app: Application | None = None
        self._inputs: deque[_Input] = deque()
        self._afterwards: list[Callable[[], object]] = []  # what a turn leaves for the event loop to do
        self._card = ""  # a sentence that covers the screen until the next key
        self._theme = Theme()  # as the display last had it
        self._sends = 0
        self._stale = self._slow = False
        self._wait: float | None = None
        self._woken = asyncio.Event()
        self._budget = TokenBucket(1.0, SHARE)
        self.task = asyncio.create_task(self._run())

    def attach(self, display: Display) -> None:
        """Show this visit on a display, in place of any other."""
        if self.display:
            self._release().close("This window has been opened somewhere else.")
        self.display, self.last_seen = display, time.monotonic()
        if self._app:
            display.theme = self._theme
        display.on_key, display.on_change, display.on_gone = self._on_key, self.redraw, self._on_gone
        display.on_paste = lambda text: self._add(partial(self._paste, text))
        display.on_wheel = lambda x, y, by: self._add(lambda: self.app.wheel(x, y, by))
        display.on_typed = lambda typed: self._add(partial(self._type, typed), typed.send)
        if isinstance(display, Browser):
            display.on_upload = lambda name, data: self._add(lambda: self.app.open_upload(name, data))
        self.redraw()

    def redraw(self) -> None:
        self._stale = True
        self._woken.set()

    def class_changed(self) -> None:
        self._inputs.append(_Input(self._read_progress))
        self._woken.set()

    def _read_progress(self) -> None:
        if isinstance(self.app.screen, HomeScreen):
            self.app.screen.read_progress()
        elif isinstance(self.app.screen, CourseScreen):
            self.app.screen.has_next_lesson.cache_clear()

    def end(self, farewell: str) -> None:
        if self.display:
            self._release().close(farewell)
        self.task.cancel()

    def _release(self) -> Display:
        display, self.display = self.display, None
        assert display
        display.on_gone = lambda: None
        return display

    def _on_gone(self) -> None:
        self.last_seen = time.monotonic()
        if not self._release().window:  # only a browser comes back
            self.task.cancel()

    # Input

    def _add(self, apply: Callable[[], object], submits: bool = False) -> None:
        if len(self._inputs) < connection_limits.KEYS_AT_ONCE:
            self._inputs.append(_Input(apply, submits))
        self.last_seen = time.monotonic()
        self._woken.set()

    def _on_key(self, key: str | Click) -> None:
        if key in ("ctrl+c", "ctrl+q"):
            self._add(self._quit)
        else:
            self._add(partial(self._press, key), key == "enter")

    def _press(self, key: str | Click) -> None:
        if self._card:
            self._card = ""
        elif isinstance(key, Click):
            self.app.click(*key)
        else:
            forms.press(self.app, key)

    def _paste(self, text: str) -> None:
        card, self._card = self._card, ""
        if card == PASTE_NOW:
            self.app.open_upload("pasted.inp" if _INP_SECTION.search(text) else "pasted.yaml", text.encode())
        else:
            self.app.paste(text)

    def _type(self, typed: Typed) -> None:
        self._card, self._sends = "", self._sends + typed.send
        forms.take(self.app, typed)

    # What the application may ask of its host

    def exists(self, name: str) -> bool:
        return False

    def save(self, name: str, data: bytes) -> str:
        """Hand a file to the student. Nothing is written on this machine."""
        name = plain(PureWindowsPath(name).name)[-100:]
        if isinstance(self.display, Browser):
            self._afterwards.append(partial(self.display.download, name, data))
            return f"{name} among your downloads"
        return f"{name}. Fetch it from {self._link_to(name, data)}"

    def _ask_for_upload(self) -> None:
        if isinstance(self.display, Browser):
            self._afterwards.append(self.display.ask_for_upload)
        else:
            self._card = PASTE_NOW

    def _quit(self) -> None:
        self._inputs.clear()
        self._afterwards.append(lambda: self.end(self.student.progress.unsaved or self.student.farewell))

    # Turns

    @property
    def app(self) -> Application:
        assert self._app
        return self._app

    def _open(self, display: Display) -> None:
        host = replace(
            self.student.host(),
            files=self,
            ask_for_upload=self._ask_for_upload,
            limits=self._turns.work_limits(self.student),
            quit=self._quit,
        )
        self._app = Application(host, display.theme)
        self._app.open_home()
        if display.place in (lesson.id for lesson in self.student.lessons()):
            self._app.open_course(display.place)

    async def _run(self) -> None:
        try:
            while True:
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(self._wait if self.display else None):
                        await self._woken.wait()
                self._woken.clear()
                if self.display:
                    await self._take_turn(self.display)
                await asyncio.sleep(max(FRAME_SECONDS, self._budget.wait))
                if self._inputs and self.display:
                    self._woken.set()
        except Exception:
            _log.exception("A screen failed")
            self.end("pipetutor failed, and wrote why in the server's log.")
        finally:
            if self._app:
                self._app.close()

    async def _take_turn(self, display: Display) -> None:
        async with self.student.busy:
            turn = partial(self._turn, display, not display.stalled)
            if self._slow or self._next_may_be_slow():
                picture = await self._turns.slow(self.student, turn)
            else:
                async with self._turns.quick():
                    picture = turn()
        if picture and display is self.display:
            display.show(picture[0], True, picture[1])
        while self._afterwards:
            self._afterwards.pop(0)()

    def _next_may_be_slow(self) -> bool:
        return bool(self._app and self._inputs and self._inputs[0].submits and forms.at_a_command(self._app))

    def _turn(self, display: Display, paint: bool) -> tuple[list[Row], Form | None] | None:
        """Apply what has been typed, let time pass, and return the picture if there may be a new one."""
        began, picture = time.thread_time(), None
        if self._app is None:
            self._open(display)
        elif display.theme != self._theme:  # the terminal has answered whether it knows UTF-8
            self.app.screen.theme = display.theme
        try:
            while self._inputs:
                self._stale = True
                self._inputs.popleft().apply()
                if self._next_may_be_slow() or time.thread_time() - began > SLOW_SECONDS / 2:
                    break
            if self.app.wait() is not None or self._wait is not None:
                self._stale = self.app.tick() or self._stale
        except TutorError as error:
            self._card = str(error)
        except Exception:
            _log.exception("A key failed")
            self._card = FAULT
        display.theme = self._theme = self.app.theme
        busy = self.app.wait()  # asked first too: work may end while this picture is painted without it
        if self._stale and paint:
            self._stale, picture = False, self._picture(display)
        wait, spent = self.app.wait() or busy, time.thread_time() - began
        self._wait = wait and max(wait, spent / UNATTENDED_SHARE)
        self._budget.spend(spent)
        self._slow = spent > SLOW_SECONDS if picture else self._slow
        return picture

    def _picture(self, display: Display) -> tuple[list[Row], Form | None]:
        if not self._card:
            try:
                if not display.html:
                    return rows_of(self.app.picture(*display.size)), None
                rows, form = forms.picture(self.app, display)
                return rows, replace(form, box=form.box and replace(form.box, sends=self._sends))
            except Exception:
                _log.exception("Painting failed")
                self._card = FAULT
        canvas = Canvas(*display.size_with(forms.CARD), self._theme)
        canvas.box.say(self._card, "")
        return rows_of(canvas), forms.CARD
