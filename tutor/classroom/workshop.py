"""The process in which all private copies run, so that no work of theirs can hold up the lecture.

It reads an Order from standard input and writes a Result, both pickled, until its input ends. Only the
lecture's server speaks to it; a student's keys reach it as key names.
"""

import contextlib
import logging
import os
import pickle
import sys
import time
from dataclasses import dataclass, replace
from typing import BinaryIO, NamedTuple

from tutor.classroom import limits
from tutor.classroom.keyboard import Click
from tutor.classroom.pointing import operate
from tutor.errors import InputError
from tutor.lab.notebook import Notebook
from tutor.lab.view import Cell
from tutor.network.model import Network
from tutor.ui import scene
from tutor.ui.bench import Workbench
from tutor.ui.canvas import Canvas
from tutor.ui.look import Look
from tutor.ui.paint import bars

REJOIN = "x"
TURN_SECONDS = 1.0  # keys that one turn has not reached by then are dropped
HEADER = 4  # bytes, which give the length of what follows


class Setting(NamedTuple):
    size: tuple[int, int]
    look: Look
    hidden: tuple[Cell, ...]


class Order(NamedTuple):
    copy: int
    keys: tuple[str | Click, ...]
    setting: Setting
    bench: Workbench | None  # with a copy's first order
    wanted: frozenset[int]  # the copies that are still in use


class Result(NamedTuple):
    canvas: Canvas
    wait: float | None  # seconds until it changes by itself


def packed(message: object) -> bytes:
    data = pickle.dumps(message)
    return len(data).to_bytes(HEADER) + data


def _most_iterations(network: Network) -> int:
    return min(limits.EXPLORER_WORK // max(len(network.links), 1), 1000)


def _bounded(network: Network) -> Network:
    most = min(_most_iterations(network), network.settings.max_iterations or sys.maxsize)
    return replace(network, settings=replace(network.settings, max_iterations=most))


class _BoundedNotebook(Notebook):
    def add(self, network: Network, summary: str) -> None:
        if len(network.links) > limits.EXPLORER_LINKS:
            raise InputError(f"A copy in a lecture may have up to {limits.EXPLORER_LINKS} links.")
        asked, most = network.settings.max_iterations, _most_iterations(network)
        if asked != self.current.network.settings.max_iterations and (asked or 0) > most:
            raise InputError(f"A copy of this network in a lecture may run up to {most} iterations.")
        super().add(_bounded(network), summary)


@dataclass
class _Copy:
    bench: Workbench
    shown: Canvas | None = None
    over: bool = False

    def leave(self) -> None:
        self.over = True


class Workshop:
    def __init__(self) -> None:
        self._copies: dict[int, _Copy] = {}

    def serve(self, order: Order) -> Result | None:
        """Return the copy's new picture, or None if its student has left it."""
        for number in self._copies.keys() - order.wanted:
            self._copies.pop(number).bench.close()
        if order.bench:
            self._copies[order.copy] = copy = _Copy(order.bench)
            copy.bench.notebook, copy.bench.quit = _BoundedNotebook(_bounded(copy.bench.network)), copy.leave
        copy = self._copies[order.copy]
        bench, (size, look, hidden) = copy.bench, order.setting
        bench.look, bench.view = look, replace(bench.view, hidden=hidden)
        deadline = time.monotonic() + TURN_SECONDS
        for key in order.keys:
            if key == REJOIN and not bench.prompt:
                return None
            if time.monotonic() < deadline:
                operate(bench, key, copy.shown)
                self._ration(bench)
        if copy.over:
            return None
        bench.tick()
        busy = bench.wait()
        copy.shown = self._paint(copy, size)
        if self._ration(bench):  # painting a panel starts its work
            copy.shown = self._paint(copy, size)
        picture = Canvas(*size, bench.look)  # without the click targets, which stay here
        picture.chars, picture.roles = copy.shown.chars, copy.shown.roles
        return Result(picture, bench.wait() or busy)

    def _paint(self, copy: _Copy, size: tuple[int, int]) -> Canvas:
        canvas = Canvas(*size, copy.bench.look)
        hints = [hint for hint in bars.usual_hints(copy.bench) if hint[2] != "s"]
        scene.paint(
            canvas.box, copy.bench, [("x", "rejoin", "q") if hint[2] == "q" else hint for hint in hints]
        )
        return canvas

    def _ration(self, bench: Workbench) -> bool:
        """Stop a copy's long work if too much is under way, and return whether it was stopped."""
        if not bench.run.working:
            return False
        if sum(len(copy.bench.run.working) for copy in self._copies.values()) <= limits.EXPLORER_JOBS:
            return False
        bench.run.cancel()
        bench.say("Others are running long experiments just now. Try again in a moment.", "warn")
        return True


def serve(orders: BinaryIO, results: BinaryIO) -> None:
    workshop = Workshop()
    while header := orders.read(HEADER):
        order = pickle.loads(orders.read(int.from_bytes(header)))
        try:
            result = workshop.serve(order)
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
