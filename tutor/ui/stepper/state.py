"""The stepper's whole state: the panels', and where a key or a click goes. `screen.py` adds its picture."""

from collections.abc import Callable
from typing import ClassVar

from tutor.errors import TutorError
from tutor.lab.actions import ActionKind
from tutor.network.model import Network
from tutor.panels import EVERY_PANEL
from tutor.panels.network import MAP
from tutor.ui.stepper.cursor import Cursor
from tutor.ui.stepper.panel_state import PanelState
from tutor.ui.stepper.tour import Tour, tour_of
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import CLOSE, KeyAction, KeyMap
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import SHEET_KEYS, Scroll
from tutor.ui.toolkit.theme import Theme
from tutor.units import Units


class StepperState(PanelState):
    """`leave` goes back to the screen that opened this one, if there is one."""

    keymap: ClassVar["KeyMap[StepperState]"] = KeyMap({})

    def __init__(
        self,
        network: Network,
        units: Units | None = None,
        theme: Theme | None = None,
        host: Host | None = None,
        leave: Callable[[], object] | None = None,
    ) -> None:
        self.theme, self.host, self.leave = theme or Theme(), host or Host(), leave
        super().__init__(network, units, self.host.limits)
        self.prompt: Prompt | None = None
        self.sheet: str | None = None  # a page of help that covers the panels
        self.sheet_scroll = Scroll()
        self.typed_edits: list[str] = []  # which ↑ recalls
        self.tour: Tour | None = None
        self.size = (120, 36)  # at which the screen is saved

    # Keys and clicks

    def press(self, key: str) -> bool:
        """Take a key: a character, or a name such as "shift+left". Return whether it meant anything."""
        self.say("")
        if self.prompt:
            self._type(self.prompt, key)
            return True
        action = self.keymap.action_for(self, key)
        if sheet := self.sheet:
            if SHEET_KEYS.press(self.sheet_scroll, key):
                return True
            self.sheet = None  # any other key closes it, and then does its usual job
            if key in (CLOSE.key, "enter", "q") or (action and action.name == sheet):
                return True
        return action is not None and self.perform(action)

    def _type(self, prompt: Prompt, key: str) -> None:
        if prompt.press(key) and self.prompt is prompt:
            self.prompt = None
        elif prompt.yes_or_no and prompt.error:
            self.prompt = None
            self.say(prompt.error, "bad")
        self.after_action()

    def perform(self, action: "KeyAction[StepperState]") -> bool:
        """Do an action unless it is refused, and return whether anything came of it."""
        if reason := self.refusal(action):
            self.say(reason, "warn")
            return True
        if action.kind not in (ActionKind.DISPLAY, ActionKind.UNITS) and not action.name.startswith("tour"):
            self.tour = None
        try:
            return action.run(self) is not False
        except TutorError as error:
            self.say(str(error), "bad")
            return True
        finally:
            self.after_action()

    def refusal(self, action: "KeyAction[StepperState]") -> str:
        """Return why an action is not allowed now, or "". A lesson and a lecture have their own rules."""
        return ""

    def after_action(self) -> None:
        """A lesson checks here that the student has not strayed."""

    def paste(self, text: str) -> None:
        if self.prompt and not self.prompt.yes_or_no:
            self.prompt.insert(text.strip())

    def click(self, canvas: Canvas, x: int, y: int) -> None:
        self.say("")
        if canvas.key_at(x, y) is None:
            self.tour = None
        canvas.click(x, y)
        self.after_action()

    def wheel(self, panel: str | None, by: int) -> None:
        """Scroll the panel under the pointer, or zoom the map."""
        if self.prompt:
            self.prompt.example_scroll.move(by)
        if self.prompt or not (panel or self.sheet):
            return
        if panel:
            self.focus_on(panel)
        self.press(("+-" if panel == MAP.name else "kj")[by > 0])

    # The tour

    def offer_tour(self) -> None:
        self.tour = tour_of(self.iterate_view)

    def move_tour(self, by: int) -> None:
        """Go to the next stop or the one before. After the last, the run is back at its start."""
        tour = self.tour or tour_of(self.iterate_view)
        tour.place = max(tour.place + by, 0)
        self.close_panels()
        self.cursor = Cursor()
        self.tour = tour if tour.place < len(tour.stops) else None
        if self.tour and (stop := tour.stop):
            self.cursor = Cursor(stop.k, stop.stage)

    @property
    def choices(self) -> dict[str, tuple[str, ...]]:
        found = super().choices
        if self.tour and (stop := self.tour.stop) and stop.words:
            found[stop.panels[0].name] = stop.words
        return found

    @property
    def spotlight(self) -> str | None:
        """The panel to look at: the one that the tour is about, or that this stage fills in."""
        if self.tour and self.tour.stop:
            return self.tour.stop.panels[0].name
        filling = [name for name in self.panels if self.iterate_view.stage in EVERY_PANEL[name].filled]
        return filling[-1] if filling and not self.view.panels else None
