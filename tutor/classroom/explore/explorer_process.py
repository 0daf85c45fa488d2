"""The process in which all private copies run, so that no work of theirs can hold up the lecture.

It reads an Order from standard input and writes a CopyPicture, both pickled, until its input ends. Only the
lecture's server speaks to it; a student's keys reach it as key names.
"""

import contextlib
import logging
import os
import pickle
import sys
import time
from typing import BinaryIO, NamedTuple

from tutor.classroom import limits
from tutor.classroom.display import Click, Form, InputBox, Size, Typed, buttons_for
from tutor.classroom.explore.copy_screen import KEYMAP, CopyScreen, Original
from tutor.classroom.lecture.paint.page import Arrangement
from tutor.classroom.lecture.secrets import Secrets
from tutor.ui.app import Application
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.theme import Theme

TURN_SECONDS = 1.0  # keys that one turn has not reached by then are dropped
HEADER = 4  # bytes, which give the length of what follows


class Wheel(NamedTuple):
    x: int
    y: int
    by: int


CopyInput = str | Click | Wheel | Typed


class Setting(NamedTuple):
    size: Size
    theme: Theme
    secrets: Secrets
    html: bool = False


class Order(NamedTuple):
    copy: int
    inputs: tuple[CopyInput, ...]
    setting: Setting
    original: Original | None  # with a copy's first order
    wanted: frozenset[int]  # the copies that are still in use


class CopyPicture(NamedTuple):
    canvas: Canvas
    form: Form | None  # for a browser
    wait: float | None  # seconds until it changes by itself
    typing: bool
    turn: int  # the student has asked for an earlier (−1) or a later (+1) page


def packed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(HEADER) + data


class _RunningCopy:
    def __init__(self, original: Original) -> None:
        self.over, self.turned, self._prompts = False, 0, 0
        self.screen = CopyScreen(original, self._leave, self._turn)
        self.app = Application(Host())
        self.app.screens.append(self.screen)

    def _leave(self) -> None:
        self.over = True

    def _turn(self, by: int) -> None:
        self.turned = by

    def take(self, given: CopyInput) -> None:
        typing = self.app.typing
        match given:
            case Click(x, y):
                self.app.click(x, y)
            case Wheel(x, y, by):
                self.app.wheel(x, y, by)
            case Typed(box, text, send):
                if typing and box == f"copy {self._prompts}":
                    typing.set_text(text)
                    if send:
                        self.app.press("enter")
            case str(key):
                self.app.press(key)
        self._prompts += self.app.typing is not typing

    def form(self) -> Form:
        screen, typing, hidden = self.screen, self.app.typing, self.screen.hidden_numbers
        box, box_id = None, f"copy {self._prompts}"
        if typing:
            error = hidden.out_of(typing.error)
            box = InputBox(box_id, typing.label, typing.text, error=error, button="Go", urgent=True)
        hints = [hint for hint in self.app.hints() if hint.key not in KEYMAP.keys_of("rejoin", "layout")]
        text = screen.text if screen.arrangement is not Arrangement.STEPPER else None
        if text is None:
            return Form(screen.stepper.network.name, box=box, buttons=buttons_for(hints))
        text = text.without_numbers(hidden)
        return Form(f"{text.number}. {text.title}", text.blocks, box=box, buttons=buttons_for(hints))


class ExplorerProcess:
    def __init__(self) -> None:
        self._copies: dict[int, _RunningCopy] = {}

    def serve(self, order: Order) -> CopyPicture | None:
        """Return the copy's new picture, or None if its student has left it."""
        for number in self._copies.keys() - order.wanted:
            self._copies.pop(number).app.close()
        if order.original:
            self._copies[order.copy] = _RunningCopy(order.original)
        copy, (size, theme, secrets, html) = self._copies[order.copy], order.setting
        screen, copy.turned = copy.screen, 0
        screen.theme = theme
        screen.keep(secrets)
        deadline = time.monotonic() + TURN_SECONDS
        for given in order.inputs:
            if time.monotonic() < deadline and not (copy.over or copy.turned):
                copy.take(given)
                screen.keep(secrets)
                self._ration(screen)
        if copy.over:
            return None
        screen.tick()
        busy = screen.wait()
        shown = copy.app.picture(*size, bare=html)
        if self._ration(screen):  # the picture may have wanted new work
            shown = copy.app.picture(*size, bare=html)
        form, height = copy.form() if html else None, shown.height
        while (
            form
            and form.has_page
            and height > 2
            and not "".join(shown.chars[height - 2] + shown.chars[height - 1]).strip()
        ):
            height -= 1
        picture = Canvas(size[0], height, screen.theme)  # without the click targets, which stay here
        picture.chars, picture.roles = shown.chars[:height], shown.roles[:height]
        return CopyPicture(picture, form, screen.wait() or busy, copy.app.typing is not None, copy.turned)

    def _ration(self, screen: CopyScreen) -> bool:
        """Stop a copy's long work if too much is under way, and return whether it was stopped."""
        stepper = screen.stepper
        if not stepper.run.working:
            return False
        if (
            sum(len(copy.screen.stepper.run.working) for copy in self._copies.values())
            <= limits.EXPLORER_JOBS
        ):
            return False
        stepper.run.cancel()
        stepper.say("Others are running long experiments just now. Try again in a moment.", "warn")
        return True


def serve(orders: BinaryIO, results: BinaryIO) -> None:
    process = ExplorerProcess()
    while header := orders.read(HEADER):
        order = pickle.loads(orders.read(int.from_bytes(header)))
        try:
            result = process.serve(order)
        except Exception:  # one student's copy must not take the others' with it
            logging.getLogger(__package__).exception("A private copy failed")
            result = None
        results.write(packed(result))
        results.flush()


def main() -> None:
    if sys.platform != "win32":
        os.nice(5)
    with contextlib.suppress(BrokenPipeError, KeyboardInterrupt):
        serve(sys.stdin.buffer, sys.stdout.buffer)
    os._exit(0)  # without waiting for unfinished work
