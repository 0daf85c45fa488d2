"""The keys and clicks of the pictures. Each panel's record says which of them it takes."""

from functools import partial

from tutor.lab.actions import ActionKind as Kind
from tutor.panels import PANELS
from tutor.panels.panel import Adjustment, Panel, Switch
from tutor.ui.stepper.cursor import END
from tutor.ui.stepper.panels.context import PaintContext, input_for_action
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, opposites

_NO_PANEL = Panel("", "", "", "other", lambda given: given.waiting())
_HOLDING = "The arrows move the start. {drop-start} puts it down."


def _focused(stepper: StepperState) -> Panel:
    """Return the focused panel, unless it is hidden."""
    panel = stepper.focused or _NO_PANEL
    return _NO_PANEL if panel.concealed(stepper.iterate_view) else panel


def _adjust(stepper: StepperState, panel: Panel, adjustment: Adjustment | None) -> None:
    """From k = 0 a new start goes to the end of its run, so that the whole path shows."""
    if adjustment is None:
        return
    stepper.choose(panel.name, adjustment.choices)
    if adjustment.start:
        stepper.set(adjustment.summary, q0=adjustment.start)
        if stepper.cursor.goal == 0 and stepper.cursor.stage is None:
            stepper.cursor.goal = END


def click(stepper: StepperState, panel: Panel, x: float, y: float) -> None:
    def run(stepper: StepperState) -> None:
        assert panel.clicked
        _adjust(stepper, panel, panel.clicked(input_for_action(stepper), x, y))

    stepper.focus_on(panel.name)
    stepper.perform(KeyAction("click-start", (), "", Kind.EDIT, run))


def press_in(stepper: StepperState, panel: Panel, key: str) -> None:
    """Press a key of a panel's own, as a click on its legend does."""
    stepper.focus_on(panel.name)
    stepper.press(key)


def _move(stepper: StepperState, across: int, down: int) -> None:
    panel = _focused(stepper)
    assert panel.moved
    _adjust(stepper, panel, panel.moved(input_for_action(stepper), across, down))


def _zoom(stepper: StepperState, by: int) -> None:
    panel = _focused(stepper)
    assert panel.zoomed
    _adjust(stepper, panel, panel.zoomed(input_for_action(stepper), by))


def _next_link(stepper: StepperState, by: int) -> None:
    panel = _focused(stepper)
    assert panel.links
    links, shown = panel.links(input_for_action(stepper))
    if links:
        stepper.choose_link(panel.name, links[(links.index(shown) + by) % len(links)])


def _hold(stepper: StepperState, holding: bool) -> None:
    stepper.cursors[_focused(stepper).name].holding = holding
    stepper.say(stepper.keymap.spell(_HOLDING) if holding else "")


def _movable(stepper: StepperState) -> bool:
    return _focused(stepper).moved is not None


def _held(stepper: StepperState) -> bool:
    return _movable(stepper) and stepper.cursors[_focused(stepper).name].holding


def _switching(panel: Panel, switch: Switch) -> KeyAction[StepperState]:
    def run(stepper: StepperState) -> None:
        words = stepper.choices.get(panel.name, ())
        others = tuple(word for word in words if word != switch.word)
        stepper.choose(panel.name, others if switch.word in words else (*words, switch.word))

    label = f"{panel.name}: {switch.label}"
    return KeyAction(
        switch.word, (switch.key,), label, Kind.LOOK, run, when=lambda stepper: stepper.focus == panel.name
    )


def _across(stepper: StepperState, by: int) -> None:
    _move(stepper, by, 0)


def _down(stepper: StepperState, by: int) -> None:
    _move(stepper, 0, by)


_SILENT = ("", "")
_unlisted = partial(opposites, labels=_SILENT, in_menu=False)
_START = ("{hold-start}", "landscape: choose the start")
_ANOTHER = ("{link}", "picture: another pipe or pump")
ACTIONS: list[KeyAction[StepperState]] = [
    *_unlisted("link", ("h k shift+left shift+up", "l j shift+right shift+down"), kind=Kind.LOOK,
               run=_next_link, help=_ANOTHER, when=lambda stepper: _focused(stepper).links),
    KeyAction("hold-start", ("/",), _START[1], Kind.EDIT,
              lambda stepper: _hold(stepper, True), when=_movable),
    KeyAction("drop-start", ("enter", "escape"), "", Kind.LOOK, lambda stepper: _hold(stepper, False),
              help=_START, when=_held, in_menu=False),
    *_unlisted("held-across", ("left", "right"), kind=Kind.EDIT, run=_across, help=_START, when=_held),
    *_unlisted("held-down", ("up", "down"), kind=Kind.EDIT, run=_down, help=_START, when=_held),
    *_unlisted("start-across", ("h shift+left", "l shift+right"), kind=Kind.EDIT, run=_across, help=_START,
               when=_movable),
    *_unlisted("start-down", ("k shift+up", "j shift+down"), kind=Kind.EDIT, run=_down, help=_START,
               when=_movable),
    *_unlisted("picture-zoom", ("- _", "+ ="), kind=Kind.LOOK, run=_zoom,
               help=("{picture-zoom-on} {picture-zoom-back}", "landscape: zoom"),
               when=lambda stepper: _focused(stepper).zoomed),
    *(_switching(panel, switch) for panel in PANELS.values() for switch in panel.switches),
]  # fmt: skip


def hints(stepper: StepperState) -> list[KeyHint]:
    """Return the keys that the focused picture has of its own."""
    panel, hint, found = _focused(stepper), stepper.keymap.hint, []
    if _held(stepper):
        arrows = "{held-across-back}{held-down}{held-across-on}"
        return [hint("held-across", "move the start", arrows), hint("drop-start", "put it down")]
    if panel.links and len(panel.links(PaintContext(stepper).given)[0]) > 1:
        found.append(hint("link", "another"))
    if panel.moved:
        found.append(hint("hold-start", "start"))
    if panel.zoomed:
        found.append(hint("picture-zoom", "zoom", "{picture-zoom-on}{picture-zoom-back}"))
    return found
