"""The words of a page, which scroll, over what stays in view: its knob, a remark and the answer box."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from tutor.course.page import Checklist, Choices, Dial, Feedback, PageBlock, Prose, WorkedSolution
from tutor.text import counted
from tutor.ui.course.page import END, GOALS, HINT, OPTION, SOLUTION, VERDICT, OpenPage
from tutor.ui.course.paint import answer
from tutor.ui.course.paint.blocks import block_lines, dial_lines, dial_track, option_lines
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.prompt import NO, YES
from tutor.ui.toolkit.scroll import Scroll, put_scrolled
from tutor.ui.toolkit.text import wrapped
from tutor.ui.toolkit.wrapping import Line

_PARTS = {Checklist: GOALS, Feedback: VERDICT, WorkedSolution: SOLUTION}
LEAST_SCROLLING = 3  # rows that the text keeps, however much stands below it


@dataclass
class SetText:
    """Lines that are set, with where the parts that matter fall among them."""

    lines: list[Line] = field(default_factory=list)
    parts: dict[str, range] = field(default_factory=dict)
    options: list[range] = field(default_factory=list)

    def add(self, lines: list[Line], part: str = "", gap: bool = True) -> range:
        if gap and lines and self.lines:
            self.lines.append([])
        place = range(len(self.lines), len(self.lines) + len(lines))
        self.lines += lines
        if lines:
            self.parts[part] = self.parts[END] = place
        return place


def _set(box: Box, page: OpenPage, blocks: list[PageBlock], airy: bool, gaps: bool = True) -> SetText:
    """Set a page. Unless it is to be airy, only paragraphs have blank lines between them."""
    out = SetText()
    for block in blocks:
        if isinstance(block, Choices):
            for place, option in enumerate(block.options):
                part = OPTION if place == page.choice else ""
                out.options.append(out.add(option_lines(box, option), part, gap=airy and place == 0))
        elif not isinstance(block, Dial):
            role = block.role if isinstance(block, Prose) else ""
            aside = role in ("hint", "note") or (role == "tip" and page.asking)
            close = aside or isinstance(block, Checklist | Feedback)
            part = HINT if role == "hint" else _PARTS.get(type(block), "")
            out.add(block_lines(box, block, airy), part, gaps and (airy or not close))
    return out


def _still_needed(blocks: list[PageBlock]) -> Iterator[PageBlock]:
    """To make room for a solution, drop the earlier parts, and the options neither picked nor right."""
    for block in blocks:
        if isinstance(block, Choices):
            yield Choices(tuple(option for option in block.options if option.state != "closed"))
        elif not (isinstance(block, Prose) and block.role == "note" and block.label.startswith("(")):
            yield block


def _remark(box: Box, page: OpenPage) -> list[Line]:
    if page.confirming and page.state:
        cost = (
            f"Show the solution? You give up this exercise's {counted(page.state.exercise.marks, 'mark')}. "
        )
        return wrapped(box, [(cost, "warn bold"), (YES, "key"), (" or ", ""), (NO, "key")])
    return wrapped(box, [page.remark]) if page.remark[0] else []


def _knob(box: Box, blocks: list[PageBlock]) -> tuple[Dial | None, list[Line]]:
    """The sentence keeps a row in hand, so that the page stays still while it grows and shrinks."""
    dial = next((block for block in blocks if isinstance(block, Dial)), None)
    lines = block_lines(box, dial, airy=False) if dial else []
    if dial:
        lines += [[]] * (len(dial_lines(box, dial)) + (2 if box.width > 60 else 3) - len(lines))
    return dial, lines


def height(box: Box, page: OpenPage) -> int:
    """Return the rows that would show all of the page."""
    inner, blocks = box.part(0, 0, box.width - 2), page.blocks
    return len(_set(inner, page, blocks, airy=False).lines) + _fixed_height(box, page, blocks)


def needed_height(box: Box, page: OpenPage) -> int:
    """Return the rows that keep the latest hint or verdict in view, with all that comes after it."""
    inner, blocks = box.part(0, 0, box.width - 2), page.blocks
    said = _last_said(page, _set(inner, page, blocks, airy=False))
    return _fixed_height(box, page, blocks) + max(len(said), LEAST_SCROLLING)


def _last_said(page: OpenPage, text: SetText) -> range:
    starts = [text.parts[part].start for part in (HINT, VERDICT) if part in text.parts and page.asking]
    return range(min(starts, default=len(text.lines)), len(text.lines))


def _fixed_height(box: Box, page: OpenPage, blocks: list[PageBlock]) -> int:
    """Return the rows of what does not scroll."""
    inner = box.part(0, 0, box.width - 2)
    return len(_knob(inner, blocks)[1]) + len(_remark(inner, page)) + answer.height(inner, page.answer)


def paint(box: Box, page: OpenPage) -> bool:
    """Paint the page, and return whether its text goes on below what is shown."""
    inner, blocks = box.part(0, 0, box.width - 2), page.blocks
    box.on_click(lambda x, y: page.to_text())
    (dial, knob), remark = _knob(inner, blocks), _remark(inner, page)
    typed = min(answer.height(inner, page.answer), max(box.height - LEAST_SCROLLING, 1))
    remark = remark[: max(box.height - typed - (not page.confirming), 0)]
    knob = knob[: max(box.height - typed - len(remark) - LEAST_SCROLLING, 0)]
    below = len(knob) + len(remark) + typed
    text = _set(inner, page, blocks, airy=True)
    if len(text.lines) + below + bool(below) > box.height:
        text = _set(inner, page, blocks, airy=False)
    if len(text.lines) + below > box.height and page.state and not page.asking:
        text = _set(inner, page, list(_still_needed(blocks)), airy=False, gaps=False)
    gap = int(below > 0 and (box.height > len(text.lines) + below or box.height > 16))
    view = box.part(0, 0, None, min(box.height - below - gap, len(text.lines)))
    window = _scrolled(view, page, text)
    for place, lines in enumerate(text.options if page.asking else ()):
        start = max(lines.start - window.top, 0)
        option = view.part(0, start, inner.width, lines.stop - window.top - start)
        option.on_click(partial(_clicked, page, place))
    rest = inner.part(0, view.height + gap)
    rest.put_lines([*knob, *remark])
    if dial and knob:
        rest.part(0, len(dial_lines(inner, dial)) - 1, None, 1).on_click(
            partial(_turned, page, dial, dial_track(inner, dial))
        )
    if page.answer:
        answer.paint(rest.part(0, len(knob) + len(remark), None, typed), page, page.answer)
    return window.more


def _scrolled(view: Box, page: OpenPage, text: SetText) -> Scroll:
    """Paint the lines in view, going to whatever is new."""
    top = page.scroll.top
    if page.news and (new := text.parts.get(page.news)):
        end = len(text.lines) if page.news in (HINT, VERDICT, END) else new.stop
        top = min(max(top, end - view.height), new.start)
    elif _last_said(page, text) and not page.scroll.more:  # it stays in view when a remark takes a row
        top = max(len(text.lines) - view.height, 0)
    scroll = replace(page.scroll, top=top)

    def take_note() -> None:
        page.scroll, page.news = scroll, ""

    view.canvas.when_shown(take_note)
    return put_scrolled(view, text.lines, scroll)


def _clicked(page: OpenPage, place: int, x: int, y: int) -> None:
    """A first click picks an option, and a second hands it in."""
    page.confirming = False
    if page.choice == place:
        page.hand_in()
    else:
        page.pick(place)


def _turned(page: OpenPage, dial: Dial, track: range, x: int, y: int) -> None:
    """A click on the track goes there, and one on an arrow goes one place."""
    if x in track:
        page.stepper.turn_to(round(track.index(x) * (len(dial.settings) - 1) / (len(track) - 1)))
    elif x >= track.start - 3:
        page.stepper.turn(1 if x > track.start else -1)
