"""The stepper's keys. Help is written from this table, so it cannot drift."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from tutor.errors import TutorError
from tutor.network.model import METHOD_NAMES
from tutor.report.pseudocode import TITLES
from tutor.ui import dialogues, panels
from tutor.ui.bench import Workbench
from tutor.ui.cursor import END
from tutor.ui.look import Look
from tutor.ui.selection import COLOURINGS

Action = Callable[[Workbench], object]
PAGE = 10  # rows


@dataclass(frozen=True)
class Keys:
    label: str
    meaning: str
    actions: dict[str, Action]


def _pair(label: str, meaning: str, back: str, on: str, act: Callable[[Workbench, int], object]) -> Keys:
    """Return keys that do one thing in two directions. `back` and `on` list keys, with spaces between."""
    backward: dict[str, Action] = dict.fromkeys(back.split(), lambda bench: act(bench, -1))
    return Keys(label, meaning, backward | dict.fromkeys(on.split(), lambda bench: act(bench, 1)))


def _stage(bench: Workbench, by: int) -> None:
    bench.cursor.step_stage(bench.run, by)
    bench.explaining = False


def _speed(bench: Workbench, by: int) -> None:
    bench.cursor.change_speed(by)
    bench.say(f"Space plays {bench.cursor.speed:g} steps a second.")


def _move(bench: Workbench, across: int, down: int) -> None:
    if bench.focus is None:
        bench.open(next((name for name in bench.panels if bench.table(name)), bench.panels[0]))
        return
    spot, bench.explaining = bench.spots[bench.focus], True
    if table := bench.table(bench.focus):
        spot.move(table, across, down)
    elif bench.focus == "map":
        bench.map = bench.map.panned(across, down) if bench.map.zoom > 1 else bench.map
    else:
        spot.row = max(spot.row + down + across, 0)


def _across(bench: Workbench, by: int) -> None:
    _move(bench, by, 0)


def _down(bench: Workbench, by: int) -> None:
    _move(bench, 0, by)


def _magnify(bench: Workbench, by: int) -> None:
    table = bench.table(bench.focus)
    if table and table.pattern:
        bench.spots[table.panel].zoom(table, by)
    elif bench.focus == "map":
        bench.map = bench.map.zoomed(by)
    else:
        _speed(bench, by)


def _fill_screen(bench: Workbench) -> None:
    bench.focus = bench.focus or ("flows" if "flows" in bench.panels else bench.panels[0])
    bench.zoomed = not bench.zoomed


def _sort(bench: Workbench) -> None:
    table, cell = bench.table(bench.focus), bench.selected
    if (
        table is None
        or cell is None
        or table.pattern
        or table.panel == "loops"
        or bench.reading.hides(table.panel)
    ):
        bench.say("Select a column of flows, heads or data, and press o to order by it.")
        return
    spot = bench.spots[table.panel]
    spot.sort_by(cell.column)
    order = spot.order(table)
    spot.row = 0 if order is None else int(order[0])


def _colour(bench: Workbench) -> None:
    bench.colouring = COLOURINGS[(COLOURINGS.index(bench.colouring) + 1) % len(COLOURINGS)]
    if bench.focus != "map":
        bench.open("map")


def _method(bench: Workbench, by: int) -> None:
    method = METHOD_NAMES[(METHOD_NAMES.index(bench.reading.method) + by) % len(METHOD_NAMES)]
    bench.set(TITLES[method], method=method)


def _request(panel: str) -> Action:
    def action(bench: Workbench) -> None:
        if panel in ("race", "starts"):
            bench.run.resume()
        if panel == "starts" and bench.focus == panel:
            bench.run.draw_again()
        else:
            bench.open("loops" if panel == "laplacian" and bench.reading.by_loops else panel)

    return action


def _units(bench: Workbench) -> None:
    bench.units = bench.network.units.switched("si" if bench.units.system == "us" else "us")


def _look(change: Callable[[Look], Look]) -> Action:
    def action(bench: Workbench) -> None:
        bench.look = change(bench.look)

    return action


def _sheet(name: str) -> Action:
    def action(bench: Workbench) -> None:
        bench.sheet, bench.spots["sheet"].row = name, 0

    return action


def _ends(bench: Workbench, by: int) -> None:
    bench.cursor.go_to(bench.run, END if by > 0 else 0)


GROUPS = {
    "Step": [
        _pair("← →", "one iteration back or on", "left", "right", lambda b, by: b.cursor.step(b.run, by)),
        _pair("↑ ↓", "one stage within it", "up", "down", _stage),
        _pair("Home End", "the first or the last", "home", "end", _ends),
        Keys("g", "go to k", {"g": dialogues.go_to}),
        Keys("Space", "play or pause", {" ": lambda bench: bench.cursor.play_or_pause(bench.run)}),
        _pair("< >", "play slower or faster", "< ,", "> .", _speed),
    ],
    "Look closer": [
        _pair("Tab", "next panel; or click a cell", "shift+tab", "tab", Workbench.focus_next),
        _pair("h l", "cell left, right (Shift-← →)", "h shift+left", "l shift+right", _across),
        _pair("k j", "cell up, down (Shift-↑ ↓)", "k shift+up", "j shift+down", _down),
        _pair("PgUp PgDn", "ten rows at a time", "pageup", "pagedown", lambda b, by: _down(b, by * PAGE)),
        Keys("z Enter", "panel fills the screen", {"z": _fill_screen, "enter": _fill_screen}),
        _pair("+ -", "zoom the map or a matrix", "- _", "+ =", _magnify),
        Keys("C", "colour by pressure or flow", {"C": _colour}),
        Keys("o", "order a table by this column", {"o": _sort}),
        Keys("/", "find an id", {"/": dialogues.find}),
        Keys("Esc", "back, or cancel long work", {"escape": Workbench.back}),
    ],
    "Experiment": [
        Keys("e", "what if: edit the network", {"e": dialogues.what_if}),
        _pair("U Y", "undo, redo (Ctrl-Z, Ctrl-Y)", "U ctrl+z", "Y ctrl+y", Workbench.undo),
        _pair("m M", "next or previous method", "M", "m", _method),
        _pair("[ ]", "relax: ω by 0.05", "[", "]", lambda b, by: dialogues.set_omega(b, 0.05 * by)),
        _pair("{ }", "the same, by 0.01", "{", "}", lambda b, by: dialogues.set_omega(b, 0.01 * by)),
        Keys("b", "the best ω, from the spectrum", {"b": lambda bench: dialogues.set_omega(bench, None)}),
        Keys("s", "save the network as YAML", {"s": dialogues.save_network}),
        Keys("S", "save the screen as SVG", {"S": dialogues.save_picture}),
    ],
    "Panels": [
        Keys(key, panels.TITLES[panel] + ", or loops" * (panel == "laplacian"), {key: _request(panel)})
        for panel, key in panels.KEYS.items()
        if panel != "loops"
    ],
    "Display": [
        Keys("u", "US or SI units", {"u": _units}),
        Keys("t", "dark or light", {"t": _look(Look.other_theme)}),
        Keys("a", "ASCII only", {"a": _look(lambda look: replace(look, ascii=not look.ascii))}),
        Keys("P", "projector layout", {"P": _look(lambda look: replace(look, strong=not look.strong))}),
        Keys("v", "list the panels", {"v": _sheet("panels")}),
        Keys("i", "glossary of symbols", {"i": _sheet("glossary")}),
        Keys("?", "this help", {"?": _sheet("help"), "f1": _sheet("help")}),
        Keys("q", "quit", {"q": dialogues.leave}),
    ],
}  # fmt: skip
ACTIONS = {key: action for group in GROUPS.values() for keys in group for key, action in keys.actions.items()}
_SCROLL = {"down": 1, "j": 1, "up": -1, "k": -1, "pagedown": PAGE, " ": PAGE, "pageup": -PAGE}


def press(bench: Workbench, key: str) -> bool:
    bench.say("")
    if prompt := bench.prompt:
        if prompt.press(key) and bench.prompt is prompt:
            bench.prompt = None
        elif prompt.yes_or_no and prompt.error:
            bench.prompt = None
            bench.say(prompt.error, "bad")
        return True
    if sheet := bench.sheet:
        if key in _SCROLL:
            bench.spots["sheet"].row = max(bench.spots["sheet"].row + _SCROLL[key], 0)
            return True
        bench.sheet = None  # any other key closes it, and then does its usual job
        if key in ("escape", "enter", "q", {"help": "?", "panels": "v", "glossary": "i"}.get(sheet)):
            return True
    if key not in ACTIONS:
        return False
    try:
        return ACTIONS[key](bench) is not False
    except TutorError as error:
        bench.say(str(error), "bad")
        return True
