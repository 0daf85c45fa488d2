"""A student's screen, in a terminal and in a browser. Nearly all of it is shared with the other students."""

from dataclasses import replace
from functools import lru_cache

from tutor.classroom.display import Button, Form, Row, Size, buttons_for, rows_of
from tutor.classroom.lecture.paint import cards, strips
from tutor.classroom.lecture.paint.page import Arrangement
from tutor.classroom.lecture.paint.shared import poll_title
from tutor.classroom.lecture.pictures import SharedPicture, browser_size
from tutor.classroom.lecture.seats.student import KEYMAP, Student
from tutor.classroom.polls.poll import Poll
from tutor.course.page import Asked, PageBlock, PagePanels, WorkedSolution
from tutor.lab.view import View
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.keymap import KeyHint
from tutor.ui.toolkit.scroll import Scroll
from tutor.ui.toolkit.theme import Theme
from tutor.ui.toolkit.wrapping import Span

UNSENT = "The question closed before you sent that. Press Enter to go on."
OPENING = ("Opening your own copy…", "mark")
_HELP = KEYMAP.spell(
    "Your keys never move the lecture. While a question is open, letters are text: use {explore[1]}, "
    "{page-back[1]} and {page-on[1]}."
)
_REJOIN = KEYMAP.hint("explore", nth=1)


class Follower(Student):
    def _picture(self, size: Size, bare: bool) -> SharedPicture:
        pictures, theme, place = self.room.pictures, self.display.theme, self.room.lecture.place
        if theme.strong:
            theme = replace(theme, strong=False)
        if self.looking_at is not None:
            arrangement = self.arrangement or Arrangement.BOTH
            picture = pictures.earlier(self.looking_at, size, theme, arrangement, self.leaf, bare)
        else:
            picture = pictures.live(size, theme, self.arrangement or place.arrangement, self.leaf, bare)
        self.leaves = picture.leaves
        return picture

    def _shared_hints(self) -> tuple[KeyHint, ...]:
        if self.copy or self.looking_at is not None:
            return self.hints()
        return self.room.pictures.once((type(self), self.arrangement, self.leaves > 1), self.hints)

    def _where_the_lecture_is(self) -> str:
        lecture = self.room.lecture
        if lecture.voting:
            return "A question is open."
        text = self.room.pictures.once("text", lambda: lecture.place.text)
        where = f"on page {text.number}" if text else f"at step {lecture.stepper.iterate_view.k}"
        return f"The lecture is {where}."


class TerminalFollower(Follower):
    def draw(self) -> None:
        display, poll = self.display, self.room.lecture.poll
        if self.in_copy and (rows := self.in_copy.rows()):
            display.show([*rows, self._away(len(rows[0].chars))][: display.size[1]], mouse=True)
            return
        size = self.room.pictures.size_for(display.size, display.theme.ascii)
        if size is None or self.helping:
            display.show(_card(size or display.size, display.theme.ascii, self.helping))
            return
        width, height = size
        rows = self._picture((width, height - (_poll_height(width) if poll else 1)), bare=False).rows
        foot = self._poll_rows(width, poll) if poll else self._bar(width)
        display.show([*rows[: height - len(foot)], *foot])

    def _away(self, width: int) -> Row:
        where = (("Your own copy.", "mark bold"), (self._where_the_lecture_is() if width >= 64 else "", ""))
        back = "back to answer" if self.room.lecture.voting else "rejoin"
        return strips.sentence(
            width, self.display.theme.ascii, (*where, (_REJOIN.shown, "key"), (back, "dim")), 1
        )[0]

    def _bar(self, width: int, most: int = 2) -> tuple[Row, ...]:
        """Return the hints, or something to say in their place."""
        ascii = self.display.theme.ascii
        if self.notice or self.in_copy:
            return strips.sentence(width, ascii, (self.notice or OPENING,), most)
        if self.voter.entry.text and not self.room.lecture.voting:  # the usual keys wait for this
            return strips.sentence(width, ascii, ((UNSENT, "warn"),), most)
        state: tuple[Span, ...] = (("● ", "good"), ("following", "")) if width >= 60 else ()
        if self.looking_at is not None:
            state = ((" earlier page ", "selected"),) if width >= 60 else ()
        return (strips.hints(width, ascii, self._shared_hints(), state),)

    def _poll_rows(self, width: int, poll: Poll) -> list[Row]:
        ascii, count, rows = self.display.theme.ascii, _poll_height(width), list[Row]()
        if self.room.lecture.voting:
            entry = self.voter.entry
            rows.append(strips.entry(width, ascii, entry.label, entry.text, entry.caret))
        urgent = self.notice or (self.voter.entry.text and not self.room.lecture.voting)
        rows += strips.sentence(width, ascii, self.voter.status(poll), count - len(rows) - bool(urgent))
        bar = self._bar(width, count - len(rows)) if len(rows) < count else ()
        blank = strips.sentence(width, ascii, (), 1)
        return [*rows, *blank * (count - len(rows) - len(bar)), *bar]


def _poll_height(width: int) -> int:
    """Everyone's own rows are equally many, so that the picture above them can be shared."""
    return 3 if width >= 80 else 4


@lru_cache(maxsize=32)
def _card(size: Size, ascii: bool, helping: bool) -> list[Row]:
    canvas = Canvas(*size, Theme(ascii=ascii))
    if helping:
        cards.keys(canvas.box, KEYMAP.help(), f"{_HELP} Any key closes this.", Scroll())
    else:
        canvas.box.say("Enlarge this window to follow: 40×12 will do, and 80×24 is better.", "")
    return rows_of(canvas)


_buttons = lru_cache(maxsize=64)(buttons_for)


class BrowserFollower(Follower):
    def draw(self) -> None:
        notice = (self.notice,) if self.notice else ()
        if copy := self.in_copy:
            if (rows := copy.rows()) and (form := copy.form):
                where = (f"Your own copy. {self._where_the_lecture_is()}", "dim")
                rejoin = Button("Answer" if self.room.lecture.voting else "Rejoin", _REJOIN.key, role="key")
                form = replace(form, messages=(*notice, where), buttons=(rejoin, *form.buttons))
                self.display.show(rows, True, form)
                return
            notice = (OPENING,)
        form = self._form(notice)
        text_alone = self.looking_at is None and self.room.lecture.place.arrangement is Arrangement.TEXT
        if text_alone and not self.room.lecture.poll:
            self.display.show((), False, form)
        else:
            self.display.show(
                self._picture(browser_size(self.display.size_with(form)), bare=True).rows, False, form
            )

    def _form(self, messages: tuple[Span, ...]) -> Form:
        pictures, poll, earlier = self.room.pictures, self.room.lecture.poll, self.looking_at
        buttons = _buttons(self._shared_hints())
        if earlier is not None:
            text = pictures.once(("earlier text", earlier), lambda: pictures.earlier_text(earlier).to_watch())
            where = (f"An earlier page. {self._where_the_lecture_is()}", "mark")
            return Form(
                f"{text.number}. {text.title}", text.blocks, messages=(*messages, where), buttons=buttons
            )
        title, blocks = pictures.once("page", self._page)
        if poll is None:
            return Form(title, blocks, messages=messages, buttons=buttons)
        messages += self.voter.status(poll, typing=False)
        return Form(title, blocks, self.voter.options(poll), self.voter.box(poll), messages, buttons)

    def _page(self) -> tuple[str, tuple[PageBlock | str, ...]]:
        """Return the title and the blocks that all browsers show: the page, with the poll after it."""
        lecture, results = self.room.lecture, self.room.pictures.results
        poll, place, text = lecture.poll, lecture.place, lecture.place.text
        title, blocks = place.topic.title, list[PageBlock | str]()
        if text and place.arrangement is not Arrangement.STEPPER:
            text = text.beside_its_poll() if poll and poll.exercise else text
            text = text.to_watch().without_numbers(lecture.hidden_numbers)
            title, blocks = f"{text.number}. {text.title}", list(text.blocks)
        if poll and results:
            asked: list[PageBlock | str] = [
                Asked(poll_title(poll), 0, 0, 0, "" if lecture.voting else results.summary, poll.prompt, "")
            ]
            if results.key:
                asked.append(f"Answer: {results.key}")
            blocks = blocks or [PagePanels(View())]
            end = next(
                (n for n, block in enumerate(blocks) if isinstance(block, WorkedSolution)), len(blocks)
            )
            blocks[end:end] = asked
        return title, tuple(blocks)
