"""Check my working, as a screen: its keys, and how the stepper opens it."""

from collections.abc import Callable

from tutor.errors import InputError
from tutor.lab.actions import ActionKind as Kind
from tutor.report.iterate_view import IterateView
from tutor.ui.stepper.working import paint
from tutor.ui.stepper.working.state import WorkingState
from tutor.ui.toolkit import bars, text
from tutor.ui.toolkit.canvas import Box, Canvas
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, MenuItem, opposites
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.theme import Theme
from tutor.working.sheet import Judgement, WorkingSheet

_MEANINGS = {
    Judgement.RIGHT: "right, to 1 % or to the digits that you gave",
    Judgement.SLIP: "a slip: it does not follow from your own earlier numbers. The first has a ◀",
    Judgement.CARRIED: "wrong only because of an earlier slip; this step of yours is sound",
}


def _nothing_typed(state: WorkingState) -> bool:
    return not state.prompt.text


def _help(state: WorkingState) -> None:
    state.helping = True


def _back(state: WorkingState) -> None:
    if state.prompt.text:
        state.prompt.set_text("")
    else:
        state.leave()


KEYMAP: KeyMap[WorkingState] = KeyMap({
    "Check": [
        KeyAction("mark", ("enter",), "mark the number; with none, uncover the cell", Kind.ANSWER,
                  WorkingState.enter),
        KeyAction("rub-out", ("delete", "backspace"), "rub out this cell", Kind.ANSWER, WorkingState.rub_out,
                  when=_nothing_typed),
        KeyAction("first-slip", ("home",), "go to the first slip", Kind.LOOK, WorkingState.to_first_slip,
                  when=_nothing_typed),
        KeyAction("help", ("?", "f1"), "this help", Kind.HELP, _help),
        KeyAction("back", ("escape",), "back to the stepper; your numbers are kept", Kind.NAVIGATE, _back),
    ],
    "Move": [
        *opposites("row", ("up", "down"), ("cell above", "cell below"), Kind.LOOK,
                   lambda state, by: state.move(0, by), ("{row}", "cell up, down")),
        *opposites("column", ("left", "right"), ("cell to the left", "cell to the right"), Kind.LOOK,
                   lambda state, by: state.move(by, 0), ("{column}", "cell left, right"), _nothing_typed),
        *opposites("skip", ("shift+tab", "tab"), ("previous column of the working", "skip this column"),
                   Kind.STAGE, WorkingState.skip, ("{skip-on}", "skip to the next column of the working")),
        *opposites("turn", ("pageup", "pagedown"), ("previous iteration", "next iteration"), Kind.ITERATE,
                   WorkingState.turn, ("{turn}", "another iteration, from your own flows")),
    ],
})  # fmt: skip


class WorkingScreen(WorkingState):
    @classmethod
    def after(cls, r: IterateView, theme: Theme, leave: Callable[[], object]) -> "WorkingScreen":
        """Cover what comes after the stage in view, or raise InputError if there is nothing."""
        sheet = WorkingSheet(r)
        if first := sheet.first():
            return cls(sheet, first, theme, leave)
        raise InputError("There is no step from here to check. Go back to an earlier iteration.")

    @property
    def typing(self) -> Prompt | None:
        return None if self.helping else self.prompt

    def press(self, key: str) -> None:
        self.prompt.error = ""
        if self.helping:
            self.helping = False
        elif not KEYMAP.press(self, key):
            self.prompt.press(key)

    def click(self, canvas: Canvas, x: int, y: int) -> None:
        self.helping = False
        canvas.click(x, y)

    def wheel(self, panel: str | None, by: int) -> None:
        self.move(0, 1 if by > 0 else -1)

    def wait(self) -> None:
        return None

    def tick(self) -> bool:
        return False

    def close(self) -> None:
        """It has no background work."""

    def hints(self) -> list[KeyHint]:
        hint = KEYMAP.hint
        if self.helping:
            return [hint("back", "close")]
        return [
            hint("mark", "mark" if self.prompt.text else "uncover"),
            hint("skip-on", "skip column"),
            hint("row-on", "move", "{column-back}{row}{column-on}"),
            *([hint("first-slip", "first slip")] if self.sheet.slips else []),
            hint("turn-on", "next k"),
            hint("rub-out", "rub out"),
            hint("help", "help"),
            hint("back", "back"),
        ]

    def menu_items(self) -> list[MenuItem]:
        return KEYMAP.menu(self)

    def paint(self, canvas: Canvas, plots: bool = True) -> None:
        body = canvas.box.part(0, 0, None, canvas.height - (not canvas.bare))
        if self.helping:
            _paint_help(body)
        else:
            paint.paint(body, self)
        if not canvas.bare:
            bars.hints(canvas.box.part(0, canvas.height - 1), self.hints(), self.press)


def _paint_help(box: Box) -> None:
    bars.title(box, "", "Check my working", "", True)
    body = box.part(1, 2, box.width - 2)
    marks = [(paint.MARKS[judgement][0], meaning) for judgement, meaning in _MEANINGS.items()]
    keys = [line for lines in KEYMAP.help().values() for line in lines]
    about = body.wrap(
        [(f"{paint.WELCOME} A column pasted from a spreadsheet fills one cell after another.", "")]
    )
    body.put_lines(text.joined([about, text.definitions(body, marks), text.definitions(body, keys)]))
