"""Keys and the mouse, passed to a workbench as the stepper's own screen passes them."""

from tutor.classroom.keyboard import Click
from tutor.ui.bench import Workbench
from tutor.ui.canvas import Canvas

_WHEEL = {"wheel-up": ("k", "+"), "wheel-down": ("j", "-")}  # in a table, and on the map


def operate(bench: Workbench, key: str | Click, shown: Canvas | None) -> None:
    if isinstance(key, Click):
        bench.say("")
        if shown:
            shown.click(*key)
    elif key not in _WHEEL:
        bench.press(key)
    elif not bench.prompt and (bench.focus or bench.sheet):
        bench.press(_WHEEL[key][bench.focus == "map" and not bench.sheet])
