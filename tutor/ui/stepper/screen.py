"""The stepper as a screen: its state, with its keys and its picture."""

import copy

from tutor.lab.actions import ActionKind
from tutor.panels import PANELS
from tutor.panels.summary import SUMMARY
from tutor.ui.stepper import dialogues, scene
from tutor.ui.stepper.cursor import END, Cursor
from tutor.ui.stepper.hints import default_hints
from tutor.ui.stepper.keys import KEYMAP
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, MenuItem
from tutor.ui.toolkit.menu import MENU_HINT
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.theme import Theme

BUILDING = KEYMAP.spell(
    "Reservoir R feeds junction A. Try: add node B demand 10 from A. After each edit, {edit} asks for the "
    "next, and {save} saves the network."
)
_BUILDERS = ("add node", "add pipe", "node 3 demand", "pipe 4 diameter", "units")  # the first edits to know
_FIRST_IN_MENU = ("tour", *(panel.opening for panel in PANELS.values() if panel.first_in_menu), "edit")
_FORKED = ("view", "page", "focus", "zoomed", "map", "colouring", "marked", "suggests_omega")


class StepperScreen(StepperState):
    keymap = KEYMAP

    @property
    def typing(self) -> Prompt | None:
        return self.prompt

    def paint(self, canvas: Canvas, plots: bool = True) -> None:
        def remember_size() -> None:
            self.size = (canvas.width, canvas.height)

        scene.paint(canvas.box, self, [] if canvas.bare else self.hints(), plots)
        canvas.when_shown(remember_size)

    def hints(self) -> list[KeyHint]:
        hints = default_hints(self)
        return hints if self.prompt or self.sheet else [*hints[:-2], MENU_HINT, *hints[-2:]]

    def menu_items(self) -> list[MenuItem]:
        from tutor.lab.edits import EXAMPLES
        from tutor.ui.stepper import exports

        def perform(action: KeyAction[StepperState]) -> None:
            self.prompt = self.sheet = None
            self.say("")
            self.perform(action)

        edits = [_beginning_an_edit(*example) for example in EXAMPLES]
        keyless = KeyMap({"Export": exports.actions(self) if self.host.files else [], "What if": edits})
        items = [*self.keymap.menu(self, perform), *keyless.menu(self, perform)]
        return sorted(items, key=_place_in_menu)

    def begin_building(self) -> None:
        """Show a new network's map and summary, and ask for its first edit."""
        self.page, self.cursor.goal = SUMMARY.name, END
        dialogues.what_if(self)
        if self.prompt:
            self.prompt.hint = BUILDING
            self.prompt.examples = [each for each in self.prompt.examples if each[0].startswith(_BUILDERS)]

    def fork(self, theme: Theme) -> "StepperScreen":
        """Return a stepper of its own, at the same place in the same network. Its host allows nothing."""
        twin = StepperScreen(self.network, self.units, theme)
        twin.cursor = Cursor(self.iterate_view.k, self.cursor.stage)
        twin.cursors = copy.deepcopy(self.cursors)
        for name in _FORKED:
            setattr(twin, name, getattr(self, name))
        return twin


def _place_in_menu(item: MenuItem) -> int:
    """A newcomer who opens the menu should meet the tour and the pictures, not the ways to move a cell."""
    if item.name in _FIRST_IN_MENU and item.group != "What if":
        return _FIRST_IN_MENU.index(item.name)
    return len(_FIRST_IN_MENU) + (1 if item.group == "Look closer" else 0)


def _beginning_an_edit(example: str, meaning: str) -> KeyAction[StepperState]:
    def run(stepper: StepperState) -> None:
        dialogues.what_if(stepper, example)

    return KeyAction("edit", (), example, ActionKind.EDIT, run, about=meaning)
