"""The single rows that frame a screen: a bar with two ends, a panel's title and the key hints."""

from collections.abc import Callable, Sequence

from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.menu import MENU_HINT
from tutor.ui.toolkit.wrapping import Span

ARROW_KEYS = {"←": "left", "→": "right", "↑": "up", "↓": "down"}
_PAIRS = ("←→", "↑↓", "←↑↓→", "( )", "[ ]", "+-", "h l", "n N")


def bar(box: Box, left: Sequence[Span], right: Sequence[Span] = (), cut_left: bool = False) -> None:
    """Paint a row with two ends. If both do not fit, the right is left out, or else the left is cut."""
    box.fill("on-bar")
    x, start = 1, max(box.width - 1 - box.width_of(right), 0)
    for text, role in left:
        x = box.put(x, 0, box.cut(text, max(start - x - 1, 0)) if cut_left else text, f"{role} on-bar")
    if cut_left or start > x:
        box.put_spans(start, 0, [(text, f"{role} on-bar") for text, role in right])


def title(box: Box, key: str, text: str, note: str, focused: bool, pointed_at: bool = False) -> None:
    """Paint a panel's top rule, with its key, its name and as much of its note as fits."""
    line = box.part(0, 0, None, 1)
    role = "key" if focused else "mark bold" if pointed_at else ""
    line.fill(role or "rule", ("=" if box.ascii else "━") if role else "─")
    x = line.put(1, 0, f" {key}", role or "dim") if key else 1
    x = line.put(x, 0, f" {box.cut(text, box.width - x - 2)} ", role or "bold")
    parts = note.split(" · ")
    for shown in (note, *([parts[0], parts[-1]] if len(parts) > 1 else []), note.rpartition(", ")[2]):
        if shown and x + box.measure(shown) + 3 <= box.width:
            line.put_right(box.width - 1, 0, f" {shown} ", "dim")
            break


def hints(box: Box, shown: Sequence[tuple[str, str, str]], press: Callable[[str], object]) -> None:
    """Paint key hints that can be clicked, leaving out later ones to fit. The menu and the last two stay."""
    box.fill("on-bar")
    kept, excess = list(shown), sum(box.measure(f"{key} {does}  ") for key, does, _ in shown) - box.width
    for hint in reversed(kept[:-2]):
        if excess > 0 and hint != MENU_HINT:
            kept.remove(hint)
            excess -= box.measure(f"{hint[0]} {hint[1]}  ")
    x = 1
    for key, does, pressed in kept:
        _pressing(box.part(x, 0, box.measure(f"{key} {does}"), 1), pressed, press)
        for place, glyph in enumerate(key if key in _PAIRS else ""):
            if glyph != " ":  # each sign of a pair presses its own key
                sign = box.part(x + box.measure(key[:place]), 0, box.measure(glyph), 1)
                _pressing(sign, ARROW_KEYS.get(glyph, glyph), press)
        x = box.put_spans(x, 0, [(key, "key on-bar"), (f" {does}", "dim on-bar")]) + 2


def _pressing(box: Box, key: str, press: Callable[[str], object]) -> None:
    box.on_click(lambda x, y: press(key))
    box.canvas.keys.append((box, key))


def sequence(box: Box, names: Sequence[str], present: int | None, role: str) -> dict[int, Box]:
    """Paint names in order on a rule, and return where each went. A narrow rule has those that fit."""
    box.fill("rule", "─")
    widths = [box.measure(name) + 3 for name in names]
    first, end = 0, len(names)
    while end - first > 1 and sum(widths[first:end]) + 2 * (first > 0) + 2 * (end < len(names)) > box.width:
        first, end = (first, end - 1) if end > (present or 0) + 1 else (first + 1, end)
    x, parts = box.put(1, 0, " …" if first else "", "dim"), {}
    for place in range(first, end):
        x = box.put(x, 0, "→" if place > first else "", "dim")
        parts[place] = box.part(x, 0, widths[place] - 1, 1)
        x = box.put(x, 0, f" {names[place]} ", role if place == present else "dim")
    box.put(x, 0, "… " if end < len(names) else "", "dim")
    return parts
