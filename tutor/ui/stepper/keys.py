"""The stepper's actions and their keys. The help, the hints and the menu are written from this table."""

from collections.abc import Callable
from dataclasses import replace

from tutor.lab.actions import ActionKind as Kind
from tutor.methods.method import Method
from tutor.methods.registry import methods
from tutor.panels import EVERY_PANEL, PANELS
from tutor.panels.map_drawing import COLOURINGS
from tutor.panels.network import MAP
from tutor.panels.panel import Panel
from tutor.ui.stepper import dialogues, saving
from tutor.ui.stepper.cursor import END
from tutor.ui.stepper.panels import gestures
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.keymap import PAGE, KeyAction, KeyMap, opposites, theme_action
from tutor.ui.toolkit.theme import Theme

StepperAction = KeyAction[StepperState]


def _stage(stepper: StepperState, by: int) -> None:
    stepper.cursor.step_stage(stepper.run, by)
    stepper.explaining = False


def _speed(stepper: StepperState, by: int) -> None:
    stepper.cursor.change_speed(by)
    stepper.say(f"{KEYMAP['play'].shown_key} plays {stepper.cursor.speed:g} steps a second.")


def _move(stepper: StepperState, across: int, down: int) -> None:
    if stepper.focus is None:
        stepper.open(next((name for name in stepper.panels if stepper.table(name)), stepper.panels[0]))
        return
    cursor, stepper.explaining = stepper.cursors[stepper.focus], True
    if table := stepper.table(stepper.focus):
        cursor.move(table, across, down)
    elif stepper.focused is MAP:
        stepper.map = stepper.map.panned(across, down) if stepper.map.zoom > 1 else stepper.map
    else:
        cursor.row = max(cursor.row + down + across, 0)


def _across(stepper: StepperState, by: int) -> None:
    _move(stepper, by, 0)


def _down(stepper: StepperState, by: int) -> None:
    _move(stepper, 0, by)


def _magnify(stepper: StepperState, by: int) -> None:
    table = stepper.table(stepper.focus)
    if table and table.pattern:
        stepper.cursors[table.panel].zoom(table, by)
    elif stepper.focused is MAP:
        stepper.map = stepper.map.zoomed(by)
        if stepper.marked and by > 0:
            dialogues.centre_map(stepper, *stepper.marked)
    else:
        _speed(stepper, by)


def _fill_screen(stepper: StepperState) -> None:
    stepper.focus = stepper.focus or stepper.leading_panel
    stepper.zoomed = not stepper.zoomed


def _sort(stepper: StepperState) -> None:
    table, cell, r = stepper.table(stepper.focus), stepper.selected, stepper.iterate_view
    if not (table and cell) or table.pattern or EVERY_PANEL[table.panel].by_loop or r.hides(table.panel):
        stepper.say(
            KEYMAP.spell("Select a column of flows, heads or data, and press {order} to order by it.")
        )
        return
    cursor = stepper.cursors[table.panel]
    cursor.sort_by(cell.column)
    order = cursor.order(table)
    cursor.row = 0 if order is None else int(order[0])


def _colour(stepper: StepperState) -> None:
    order = ("", *COLOURINGS)
    stepper.colouring = order[(order.index(stepper.colouring) + 1) % len(order)]
    stepper.focus_on(MAP.name)


def _method(stepper: StepperState, by: int) -> None:
    offered = methods(stepper.network.settings)
    names = [method.name for method in offered]
    method = offered[(names.index(stepper.run.study.method.name) + by) % len(names)]
    stepper.set(method.title, method=method.name)


def _choosing(method: Method) -> StepperAction:
    def run(stepper: StepperState) -> None:
        stepper.set(method.title, method=method.name)

    return KeyAction(
        f"method-{method.name}", (), f"method: {method.title}", Kind.METHOD, run, about=method.name
    )


def _opening(panel: Panel) -> StepperAction:
    def run(stepper: StepperState) -> None:
        if panel.opened:
            panel.opened(stepper.run)
        if panel.again and stepper.focus == panel.name:
            panel.again(stepper.run)
        else:
            stepper.open(panel.name)

    name, keys = panel.name, (panel.key,) if panel.key else ()
    action = KeyAction(panel.opening, keys, panel.title, Kind.OPEN_PANEL, run, panel=name, about=panel.about)
    if has_key := panel.has_key:
        first, second = (other for other in PANELS.values() if other.key == panel.key)
        shared = (f"{{{first.opening}}}", f"{first.title}, or {second.name}")
        return replace(action, help=shared, when=lambda stepper: has_key(stepper.iterate_view))
    return action


def _units(stepper: StepperState) -> None:
    stepper.units = stepper.network.units.switched("si" if stepper.units.system == "us" else "us")


def _sheet(name: str, keys: tuple[str, ...], label: str) -> StepperAction:
    def run(stepper: StepperState) -> None:
        stepper.sheet, stepper.sheet_scroll.top = name, 0

    return KeyAction(name, keys, label, Kind.HELP, run)


def _iterate(stepper: StepperState, by: int) -> None:
    stepper.cursor.step(stepper.run, by)


def _ends(stepper: StepperState, by: int) -> None:
    stepper.cursor.go_to(stepper.run, END if by > 0 else 0)


def _play(stepper: StepperState) -> None:
    stepper.cursor.play_or_pause(stepper.run)


def _back(stepper: StepperState) -> bool:
    if stepper.back():
        return True
    if stepper.leave:
        saving.leave(stepper, stepper.leave)
    return stepper.leave is not None


def _quit(stepper: StepperState) -> None:
    if onward := stepper.host.quit or stepper.leave:
        saving.leave(stepper, onward)


def _arrows_move_across(stepper: StepperState) -> bool:
    """They move a selected cell, or a map that is zoomed in."""
    return stepper.table(stepper.focus) is not None or (stepper.focused is MAP and stepper.map.zoom > 1)


def _arrows_move_down(stepper: StepperState) -> bool:
    """They scroll a panel of prose too."""
    return _arrows_move_across(stepper) or (stepper.focused is not None and stepper.focused.scrolls)


def _start_tour(stepper: StepperState) -> None:
    stepper.tour = None
    stepper.move_tour(1)


def _end_tour(stepper: StepperState) -> None:
    assert stepper.tour
    stepper.move_tour(len(stepper.tour.stops) + 1)


def _in_tour(name: str, key: str, run: Callable[[StepperState], object]) -> StepperAction:
    return KeyAction(name, (key,), "", Kind.ITERATE, run, when=lambda stepper: stepper.tour, in_menu=False)


_ARROWS = ("Arrows", "move a selected cell")
_LETTERS = ("{column-back} {row-on} {row-back} {column-on}", "the same; or Shift-arrows")
KEYMAP: KeyMap[StepperState] = KeyMap({
    "Step": [
        *opposites("iteration", ("left ( ctrl+left alt+left", "right ) ctrl+right alt+right"),
                   ("previous iteration", "next iteration"), Kind.ITERATE,
                   _iterate, ("{iteration}", "one iteration; also {iteration[1]}")),
        *opposites("stage", ("up ctrl+up alt+up", "down ctrl+down alt+down"),
                   ("previous stage", "next stage"), Kind.STAGE,
                   _stage, ("{stage}", "one stage; also {stage[1]}")),
        *opposites("ends", ("home", "end"), ("first iteration", "last iteration"), Kind.ITERATE,
                   _ends, ("{ends}", "the first or the last")),
        KeyAction("go-to", ("g",), "go to k", Kind.ITERATE, dialogues.go_to),
        KeyAction("play", (" ",), "play or pause", Kind.ITERATE, _play),
        *opposites("speed", ("< ,", "> ."), ("play slower", "play faster"), Kind.ITERATE,
                   _speed, ("{speed}", "play slower or faster")),
    ],
    "Look closer": [
        *opposites("focus", ("shift+tab", "tab"), ("previous panel", "next panel"), Kind.LOOK,
                   lambda stepper, by: stepper.focus_next(by),
                   ("{focus-on}", "next panel; or click a cell")),
        *opposites("cell-across", ("left", "right"), ("", ""), Kind.LOOK, _across, _ARROWS,
                   when=_arrows_move_across, in_menu=False),
        *opposites("cell-down", ("up", "down"), ("", ""), Kind.LOOK, _down, _ARROWS,
                   when=_arrows_move_down, in_menu=False),
        *opposites("column", ("h shift+left", "l shift+right"), ("cell to the left", "cell to the right"),
                   Kind.LOOK, _across, _LETTERS),
        *opposites("row", ("k shift+up", "j shift+down"), ("cell above", "cell below"), Kind.LOOK,
                   _down, _LETTERS),
        *opposites("rows", ("pageup", "pagedown"), ("ten rows up", "ten rows down"), Kind.LOOK,
                   lambda stepper, by: _down(stepper, by * PAGE), ("{rows}", "ten rows at a time")),
        KeyAction("enlarge", ("z", "enter"), "panel fills the screen", Kind.LOOK, _fill_screen,
                  help=("{enlarge} {enlarge[1]}", "panel fills the screen"), about="enlarge or shrink it"),
        *opposites("zoom", ("- _", "+ ="), ("zoom out", "zoom in"), Kind.LOOK,
                   _magnify, ("{zoom-on} {zoom-back}", "zoom the map or a matrix")),
        KeyAction("colour", ("C",), "colour by pressure or flow", Kind.OPEN_PANEL, _colour, panel=MAP.name),
        KeyAction("order", ("o",), "order a table by this column", Kind.LOOK, _sort, about="sort"),
        KeyAction("find", ("/",), "find an id", Kind.OPEN_PANEL, dialogues.find,
                  about="search for a node or a link"),
        KeyAction("back", ("escape",), "back, or cancel long work", Kind.LOOK, _back),
    ],
    "Experiment": [
        KeyAction("edit", ("e",), "what if: edit the network", Kind.EDIT, dialogues.what_if,
                  about="change a pipe, a demand or a setting"),
        *opposites("history", ("U ctrl+z", "Y ctrl+y"), ("undo", "redo"), Kind.EDIT,
                   lambda stepper, by: stepper.undo(by),
                   ("{history}", "undo, redo ({history-back[1]}, {history-on[1]})")),
        *opposites("method", ("M", "m"), ("previous method", "next method"), Kind.METHOD,
                   _method, ("{method-on} {method-back}", "next or previous method")),
        *(_choosing(method) for method in methods()),
        *opposites("omega", ("[", "]"), ("ω down by 0.05", "ω up by 0.05"), Kind.METHOD,
                   lambda stepper, by: dialogues.set_omega(stepper, 0.05 * by),
                   ("{omega}", "relax: ω by 0.05")),
        *opposites("omega-fine", ("{", "}"), ("ω down by 0.01", "ω up by 0.01"), Kind.METHOD,
                   lambda stepper, by: dialogues.set_omega(stepper, 0.01 * by),
                   ("{omega-fine}", "the same, by 0.01")),
        KeyAction("best-omega", ("b",), "the best ω, from the spectrum", Kind.BEST_OMEGA,
                  lambda stepper: dialogues.set_omega(stepper, None)),
        KeyAction("save", ("s",), "save the network as YAML", Kind.SAVE_DATA, saving.save_network,
                  about="or as an EPANET .inp file"),
        KeyAction("save-screen", ("S",), "save the screen as SVG", Kind.SAVE_SCREEN, saving.save_screen),
    ],
    "Panels": [_opening(panel) for panel in PANELS.values()],
    "Pictures": gestures.ACTIONS,
    "Screen": [
        KeyAction("units", ("u",), "US or SI units", Kind.UNITS, _units),
        theme_action("theme", "t", "dark or light", Theme.other_theme),
        theme_action("ascii", "a", "ASCII only", Theme.other_symbols),
        theme_action("projector", "P", "projector layout", Theme.other_strength),
        _sheet("panels", ("v",), "list the panels"),
        _sheet("glossary", ("i", "f2", "ctrl+g"), "glossary of symbols"),
        _sheet("help", ("?", "f1"), "this help"),
        KeyAction("tour", (), "take the tour", Kind.ITERATE, _start_tour,
                  about="one iteration, panel by panel",
                  when=lambda stepper: not stepper.view.panels and not stepper.view.hidden),
        _in_tour("tour-on", "enter", lambda stepper: stepper.move_tour(1)),
        _in_tour("tour-back", "backspace", lambda stepper: stepper.move_tour(-1)),
        _in_tour("tour-end", "escape", _end_tour),
        KeyAction("quit", ("q",), "quit", Kind.NAVIGATE, _quit),
    ],
})  # fmt: skip
