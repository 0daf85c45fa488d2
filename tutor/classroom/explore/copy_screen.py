"""One student's private copy: the page's text, and a stepper that keeps the lecture's secrets."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace

from tutor.classroom import limits
from tutor.classroom.lecture.hidden_numbers import HiddenNumbers
from tutor.classroom.lecture.paint import page
from tutor.classroom.lecture.paint.page import Arrangement, PageText, knob_of, page_text, turn_knob
from tutor.classroom.lecture.secrets import Secrets
from tutor.course.lesson.model import Lesson
from tutor.course.policy import PagePolicy
from tutor.course.variants.variant import Variant
from tutor.errors import InputError
from tutor.lab.actions import ActionKind
from tutor.lab.history import EditHistory
from tutor.lab.view import View
from tutor.network.model import Network
from tutor.ui.course.lesson_stepper import LessonStepper
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, MenuItem, opposites
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.theme import Theme

UNTOLD = "Changed. What that did is kept back while the instructor is hiding something."


@dataclass(frozen=True)
class Original:
    """What a copy is made from."""

    stepper: StepperScreen  # a fork, which has not begun to solve
    arrangement: Arrangement = Arrangement.BOTH
    lesson: Lesson | None = None
    page: int = 0
    unanswered: frozenset[int] = frozenset()
    knob_place: int | None = None  # unless the knob turns the iteration


def _most_iterations(network: Network) -> int:
    return min(limits.EXPLORER_WORK // max(len(network.links), 1), 1000)


def _bounded(network: Network) -> Network:
    most = min(_most_iterations(network), network.settings.max_iterations or sys.maxsize)
    return replace(network, settings=replace(network.settings, max_iterations=most))


class _BoundedHistory(EditHistory):
    untold = False  # an edit's summary says what a value was, and what it is now

    def add(self, network: Network, summary: str) -> None:
        if len(network.links) > limits.EXPLORER_LINKS:
            raise InputError(f"A copy in a lecture may have up to {limits.EXPLORER_LINKS} links.")
        asked, most = network.settings.max_iterations, _most_iterations(network)
        if asked != self.current.network.settings.max_iterations and (asked or 0) > most:
            raise InputError(f"A copy of this network in a lecture may run up to {most} iterations.")
        super().add(_bounded(network), "an edit" if self.untold else summary)


class CopyScreen:
    """`leave` ends the copy. `turn` is told when the student wants an earlier (−1) or a later page."""

    def __init__(
        self, original: Original, leave: Callable[[], object], turn: Callable[[int], object]
    ) -> None:
        fork, self.leave, self.turn = original.stepper, leave, turn
        self._history = _BoundedHistory(_bounded(fork.network))
        self._first = self._history.current.network
        self.policy: PagePolicy | None = None
        self.secrets = Secrets()
        self.stepper = fork
        if original.lesson:
            self.policy = PagePolicy(Variant(original.lesson), original.page, original.unanswered)
            self.stepper = LessonStepper(self.policy, fork.theme)
            self.stepper.close()
        self.arrangement, self.leaf, self._leaves = Arrangement.BOTH, 0, 1
        if self._locked:  # it opens at the page's own view, wherever the instructor has gone since
            self.stepper.host = Host(quit=leave)
            self.stepper.run.resume()
            return
        self.arrangement = original.arrangement
        vars(self.stepper).update(vars(fork), history=self._history, host=Host(quit=leave))
        if isinstance(self.stepper, LessonStepper) and original.knob_place is not None:
            self.stepper.turn_to(original.knob_place)

    @property
    def theme(self) -> Theme:
        return self.stepper.theme

    @theme.setter
    def theme(self, theme: Theme) -> None:
        self.stepper.theme = theme

    @property
    def _locked(self) -> bool:
        return self.policy is not None and self.policy.locked

    @property
    def _page_view(self) -> View:
        return self.policy.slide.view if self.policy else View()

    # Secrets

    def keep(self, secrets: Secrets) -> None:
        """Hide what the lecture hides. Call it after every key."""
        stepper, first = self.stepper, self._first
        self.secrets, self._history.untold = secrets, bool(secrets.by_the_instructor)
        edited = stepper.network.links is not first.links or stepper.network.nodes is not first.nodes
        stepper.view = replace(stepper.view, hidden=secrets.in_a_copy(self.policy, edited))

    def _guarded(self, action: Callable[[], object]) -> None:
        stepper, before = self.stepper, self.stepper.network
        action()
        if stepper.network is not before and self.secrets.by_the_instructor:
            stepper.say(UNTOLD)

    @property
    def hidden_numbers(self) -> HiddenNumbers:
        return self.secrets.numbers_at(self.stepper.iterate_view)

    # What an application asks of a screen

    @property
    def typing(self) -> Prompt | None:
        return self.stepper.prompt

    def press(self, key: str) -> None:
        if self.typing or not KEYMAP.press(self, key):
            self._guarded(lambda: self.stepper.press(key))

    def paste(self, text: str) -> None:
        self.stepper.paste(text)

    def click(self, canvas: Canvas, x: int, y: int) -> None:
        self._guarded(lambda: self.stepper.click(canvas, x, y))

    def wheel(self, panel: str | None, by: int) -> None:
        self.stepper.wheel(panel, by)

    def wait(self) -> float | None:
        return self.stepper.wait()

    def tick(self) -> None:
        self.stepper.tick()

    def close(self) -> None:
        self.stepper.close()

    @property
    def text(self) -> PageText | None:
        return page_text(self.policy, self.stepper, hands_on=True) if self.policy else None

    def paint(self, canvas: Canvas, plots: bool = True) -> None:
        body = canvas.box if canvas.bare else canvas.box.part(0, 0, None, canvas.height - 1)
        leaves = page.paint(body, self.text, self.stepper, self.arrangement, self.leaf)
        self.hidden_numbers.cover(body)
        canvas.when_shown(lambda: setattr(self, "_leaves", leaves))
        if not canvas.bare:
            bars.hints(canvas.box.part(0, canvas.height - 1), self.hints(), self.press)

    def hints(self) -> list[KeyHint]:
        useless = self.stepper.keymap.keys_of("save", "quit")
        offered = [hint for hint in self.stepper.hints() if hint.key not in useless]
        if self.typing or self.stepper.sheet:
            return offered
        offered = [hint for hint in offered if self._allows(hint.key)]
        if knob_of(self.stepper, self.arrangement):
            turn = KEYMAP.hint("knob", "turn")
            offered = [turn, *(each for each in offered if each.key != turn.key)]
        own = [KEYMAP.hint("page-back", "earlier page"), KEYMAP.hint("layout", "text")] if self.policy else []
        return [*offered[:1], *own, *offered[1:]]

    def _allows(self, key: str) -> bool:
        action = self.stepper.keymap.action_for(self.stepper, key)
        return not (action and self.stepper.refusal(action))

    def menu_items(self) -> list[MenuItem]:
        def guarded(item: MenuItem) -> MenuItem:
            return item._replace(run=lambda: self._guarded(item.run))

        return [
            *KEYMAP.menu(self),
            *(guarded(item) for item in self.stepper.menu_items() if item.name != "quit"),
        ]

    def _rearrange(self) -> None:
        order = [Arrangement.BOTH, Arrangement.TEXT, *([] if self._locked else [Arrangement.STEPPER])]
        self.arrangement, self.leaf = order[(order.index(self.arrangement) + 1) % len(order)], 0
        own = View() if self.arrangement is Arrangement.STEPPER else self._page_view
        self.stepper.view = replace(self.stepper.view, panels=own.panels, choices=own.choices)
        self.stepper.close_panels()

    def _turn_knob(self, by: int) -> None:
        turn_knob(self.stepper, self.arrangement, by)

    def _scroll(self, by: int) -> None:
        self.leaf = min(max(self.leaf + by, 0), self._leaves - 1)


KEYMAP: KeyMap[CopyScreen] = KeyMap({"Lecture": [
    KeyAction("rejoin", ("x",), "rejoin the lecture", ActionKind.NAVIGATE, lambda copy: copy.leave()),
    *opposites("page", ("N", "n"), ("an earlier page", "a later page"), ActionKind.NAVIGATE,
               lambda copy, by: copy.turn(by)),
    KeyAction("layout", ("T",), "the page, its text alone, or the whole stepper", ActionKind.LOOK,
              CopyScreen._rearrange, when=lambda copy: copy.policy),
    *opposites("knob", ("left", "right"), ("turn the knob down", "turn the knob up"), ActionKind.EDIT,
               CopyScreen._turn_knob, when=lambda copy: knob_of(copy.stepper, copy.arrangement)),
    *opposites("text", ("up", "down"), ("scroll the text up", "scroll the text down"), ActionKind.LOOK,
               CopyScreen._scroll, when=lambda copy: copy.arrangement is Arrangement.TEXT),
]})  # fmt: skip
