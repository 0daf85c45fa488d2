"""Which keys the stepper shows at its foot."""

from tutor.panels.contests import RACE
from tutor.panels.law import LAW
from tutor.panels.network import MAP
from tutor.ui.stepper.panels import gestures
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.keymap import CLOSE, KeyHint
from tutor.ui.toolkit.scroll import SHEET_KEYS

CLOSING_A_SHEET = [CLOSE, SHEET_KEYS.hint("move", "scroll")]
CELL_KEYS = "{cell-across-back}{cell-down}{cell-across-on}"


def default_hints(stepper: StepperState) -> list[KeyHint]:
    """Return the keys that matter now, the most useful first."""
    if stepper.prompt:
        return stepper.prompt.hints()
    if stepper.sheet:
        return CLOSING_A_SHEET
    hint = stepper.keymap.hint
    iterate, stage = hint("iteration", "iterate"), hint("stage", "stage")
    ending = [
        hint("help", "help"),
        *([hint("quit")] if stepper.host.quit else [hint("glossary", "glossary")]),
    ]
    if tour := stepper.tour:
        if tour.stop is None:
            return [hint("tour-on", "take the tour"), iterate, stage, hint("focus-on", "select"), *ending]
        onward = hint("tour-on", "finish" if tour.stop is tour.stops[-1] else "next")
        return [onward, hint("tour-back", "back"), hint("tour-end", "leave the tour"), *ending]
    if stepper.keymap.action_for(stepper, iterate.key) is not stepper.keymap["iteration-on"]:
        iterate = hint("iteration", "iterate", nth=1)
    if stepper.keymap.action_for(stepper, stage.key) is not stepper.keymap["stage-on"]:
        stage = hint("stage", "stage", nth=1)
    if stepper.focus is None and stepper.page is None:
        return [
            iterate,
            stage,
            hint("focus-on", "select"),
            hint(LAW.opening, "picture"),
            *([hint("omega-back", "ω", "{omega}")] if "omega" in stepper.run.study.method.options else []),
            hint("edit", "edit"),
            hint("play", "play"),
            hint("method-on", "method"),
            hint("panels", "panels"),
            hint(RACE.opening, "race"),
            hint("units", "units"),
            *ending,
        ]
    own, size = _panel_hints(stepper), hint("enlarge", "shrink" if stepper.zoomed else "enlarge")
    return [hint("back", "back"), *own[:1], iterate, *own[1:2], size, *own[2:], stage, *ending]


def _panel_hints(stepper: StepperState) -> list[KeyHint]:
    hint = stepper.keymap.hint
    edit, find, zoom = (
        hint("edit", "edit"),
        hint("find", "find"),
        hint("zoom-on", "zoom", "{zoom-on}{zoom-back}"),
    )
    method, onward = hint("method-on", "method"), hint("focus-on", "next")
    if table := stepper.table(stepper.focus):
        return [
            hint("cell-down-on", "move", CELL_KEYS),
            onward,
            edit,
            zoom if table.pattern else hint("order", "order"),
            find,
        ]
    panel = stepper.focused
    if panel is None:
        return [edit, hint("history-back", "undo"), hint("save", "save"), hint("history-on", "redo")]
    own = gestures.hints(stepper)
    if panel is MAP:
        own = [zoom, *([hint("cell-across-on", "pan", CELL_KEYS)] if stepper.map.zoom > 1 else [])]
    if panel.offers:
        scroll = [hint("cell-down", "scroll")] if panel.scrolls else []
        return [*own, *scroll, *(hint(*offer) for offer in panel.offers)]
    return [*(own or [onward]), hint("omega-back", "ω", "{omega}"), hint("best-omega", "best ω"), method]
