"""What the instructor can do from either screen: the shared one, or the one with the notes."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from tutor.classroom import limits
from tutor.classroom.display import Click, Display, Form, InputBox, Row, Typed, buttons_for
from tutor.classroom.lecture.improvising import KINDS, Improviser, SecretPrompt
from tutor.classroom.lecture.place import Topic
from tutor.classroom.lecture.room import Room, Seat
from tutor.classroom.lecture.state import Lecture
from tutor.classroom.polls.poll import Poll
from tutor.classroom.polls.results import word_groups
from tutor.classroom.teaching_keys import COME_BACK
from tutor.errors import InputError
from tutor.lab.view import ANY, Cell
from tutor.text import counted, plain
from tutor.ui.toolkit import bars, menu
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.keymap import CLOSE, KeyHint, KeyMap, MenuItem, key_hint, key_name
from tutor.ui.toolkit.menu import Menu
from tutor.ui.toolkit.prompt import PROMPT_KEYS, YES, YES_OR_NO, Prompt
from tutor.ui.toolkit.wrapping import Span

DETACH = "d"
DETACHED = "The lecture goes on. The same command takes you back."


class OneKeyQuestion(NamedTuple):
    """Any key that is not among the replies declines."""

    text: str
    replies: dict[str, tuple[str, Callable[[], object]]]  # by key: what it means, and what it does


class Instructor(Seat):
    """`local` marks the terminal that started the lecture. Only that one may read or write files."""

    keymap: KeyMap[Any]
    on_projector = False

    def __init__(self, room: Room, display: Display, local: bool = False) -> None:
        super().__init__(room, display)
        self.local = local
        self.question: OneKeyQuestion | None = None
        self.prompt: Prompt | None = None
        self.menu: Menu | None = None
        self._prompts = 0
        remote = [seat for seat in room.instructors if not (isinstance(seat, Instructor) and seat.local)]
        if len(remote) >= limits.INSTRUCTOR_TERMINALS:
            remote[0].leave("Another terminal has taken this one's place.")
        room.instructors.append(self)

    @property
    def lecture(self) -> Lecture:
        return self.room.lecture

    @property
    def farewell(self) -> str:
        """The command tells its own terminal where the answers are, but that one may be long gone."""
        log = self.lecture.log
        if self.local or not log.has_marks:
            return super().farewell
        table = plain(str(log.path.with_suffix(".csv")))
        return f"{super().farewell} Its answers are on its machine, in {table}"

    # Dialogues

    @property
    def typing(self) -> Prompt | None:
        return self.menu.search if self.menu else self.prompt

    def paste(self, text: str) -> None:
        if self.typing:
            self.typing.insert(text.strip())

    def typed(self, typed: Typed) -> None:
        if self.typing and typed.box == self._box_id:
            self.typing.set_text(typed.text)
            if typed.send:
                self.press("enter")
            self.room.changed()

    @property
    def _box_id(self) -> str:
        return f"{self._prompts} {self.typing.label if self.typing else ''}"

    def in_dialogue(self, key: str | Click) -> bool:
        """Give a key to the question, the menu or the line that is waiting for one, if there is one."""
        if question := self.question:
            self.question = None
            if isinstance(key, str) and (reply := question.replies.get(key.lower())):
                reply[1]()
        elif isinstance(key, Click):
            return self.prompt is not None
        elif open_menu := self.menu:
            try:
                open_menu.press(key)
            finally:
                self.forget_closed_menu()
        elif prompt := self.prompt:
            if (key == "ctrl+c" or prompt.press(key)) and self.prompt is prompt:
                self.prompt = None
        else:
            return False
        return True

    def forget_closed_menu(self) -> None:
        if self.menu and self.menu.closed:
            self.menu = None

    def confirm(self, text: str, then: Callable[[], object]) -> None:
        self.question = OneKeyQuestion(f"{text} {YES_OR_NO}", {YES: ("yes", then)})

    def show_prompt(self, prompt: Prompt) -> None:
        self.prompt, self._prompts = prompt, self._prompts + 1

    def open_menu(self) -> None:
        self.menu = Menu(self.menu_items())

    def menu_items(self) -> list[MenuItem]:
        return [item for item in self.keymap.menu(self) if item.name != "menu"]

    def does(self, change: Callable[[], object]) -> None:
        """Change the lecture, and have everyone shown the result."""
        try:
            change()
        finally:
            self.room.changed()

    # Asking

    def ask(self) -> None:
        self.does(self.lecture.ask)
        self._call_to_vote()

    def improvise(self) -> None:
        self.lecture.require_no_question()
        replies = {
            key: (kind, Improviser(key, self.show_prompt, self._put).start) for key, kind in KINDS.items()
        }
        self.question = OneKeyQuestion("Ask your own question. What kind of answer do you want?", {**replies})

    def _put(self, poll: Poll) -> None:
        self.does(partial(self.lecture.put, poll))
        self._call_to_vote()

    def ask_again(self) -> None:
        assert self.lecture.poll is not None
        self.does(self.lecture.poll.ask_again)
        self._call_to_vote()

    def _call_to_vote(self) -> None:
        self.room.call_back("The instructor has a question for you.")

    def withdraw(self) -> None:
        text = "Withdraw the question without revealing its answer?"
        self.confirm(text, partial(self.does, self.lecture.withdraw))

    def show_words(self) -> None:
        poll = self.lecture.poll
        assert poll is not None
        waiting = [words for words, _ in word_groups(poll) if not poll.approves(words)]
        if poll.approved and not waiting:
            self.approve(poll, [], replacing=True)
        elif not waiting:
            raise InputError("Nobody has answered yet.")
        else:
            unread = ", unread? The notes screen lets you choose among them." if self.on_projector else "?"
            text = f"Show the class {counted(len(waiting), 'answer')} in students' own words{unread}"
            self.confirm(text, partial(self.approve, poll, waiting))

    def approve(self, poll: Poll, words: Sequence[str], replacing: bool = False) -> None:
        poll.approved = {*words} if replacing else {*poll.approved, *words}
        self.lecture.journal.results(poll)
        self.room.changed()

    def hide(self, whole_column: bool) -> None:
        stepper = self.lecture.stepper
        cell, panel = stepper.selected, stepper.focus
        if panel is None:
            raise InputError(
                stepper.keymap.spell("Select something to hide first: press {focus-on}, or click it.")
            )
        if cell is None or (whole_column and not ((table := stepper.table(panel)) and table.columns)):
            cell = Cell(panel)
        elif whole_column:
            cell = cell._replace(row=ANY)
        stepper.say("")
        self.does(partial(self.lecture.place.hide, cell))

    # Wandering

    def choose_destination(self) -> None:
        self.lecture.require_no_question()
        items = list(self.room.library.destinations(self.lecture, self._wander))
        if self.lecture.trail:
            back = partial(self.does, self.lecture.come_back)
            items.insert(
                0, MenuItem(f"Back to {self.lecture.trail[-1]}", key_name(COME_BACK), "Return", back)
            )
        if self.local:
            hint = "The path of a lesson, a YAML network or an EPANET .inp file."
            ask = partial(self.show_prompt, Prompt("Open", self._open_file, hint=hint))
            items.append(MenuItem("Open a file of your own", "", "Yours", ask, name="file"))
        self.menu = Menu(items, title="Go to", wanted="a page's number, a lesson or a network")

    def _open_file(self, path: str) -> None:
        if path:
            self._wander(self.room.library.open_file(path.strip("'\"")), None)

    def _wander(self, topic: Topic, page: int | None) -> None:
        self.does(partial(self.lecture.wander, topic, page))

    # The room

    def call_back(self) -> None:
        away = self.room.call_back("The instructor has called everyone back.")
        self.tell(f"Called back {counted(away, 'explorer')}.", "good")

    def ask_to_end(self) -> None:
        room, detach = self.room, partial(self.leave, DETACHED)
        unsaved = self.local and self.lecture.unsaved_edits
        if self.local and not unsaved and not room.register.anyone_came:
            room.end()
        elif self.local:
            warning = self.lecture.stepper.keymap.spell("Your edits are not saved ({save}). ")
            text = f"End the lecture for everyone? {warning if unsaved else ''}{YES_OR_NO}"
            self.question = OneKeyQuestion(text, {YES: ("end it", room.end), "ctrl+c": ("", room.end)})
        else:
            self.question = OneKeyQuestion(
                f"End the lecture for everyone? {YES_OR_NO}, or {DETACH} to leave it running",
                {YES: ("end it", room.end), DETACH: ("leave it running", detach), "ctrl+c": ("", detach)},
            )

    # The screen

    def head_count(self) -> list[Span]:
        room = self.room
        of = "" if room.register.roster is None else f" of {len(room.register.roster)}"
        count = [(f"{room.present}{of} here", "good bold")]
        if room.explorers.copies:
            count.append((f" · {len(room.explorers.copies)} exploring", "mark"))
        return [*count, (" · closed", "warn")] if room.register.locked else count

    @abstractmethod
    def own_hints(self) -> list[KeyHint]: ...

    def hints(self) -> list[KeyHint]:
        if self.question:
            replies = (key_hint(key, does) for key, (does, _) in self.question.replies.items() if does)
            return [*replies, CLOSE._replace(does="cancel")]
        if self.menu:
            return menu.HINTS
        if self.prompt:
            return [PROMPT_KEYS.hint("submit", "go on"), PROMPT_KEYS.hint("close", "cancel")]
        return self.own_hints()

    def paint_dialogue(self, box: Box) -> None:
        """Paint the hints on a box's last row and, above them, whatever waits for a key or wants saying."""
        last = box.part(0, box.height - 1)
        bars.hints(last, self.hints(), self.press)
        inner, prompt = box.part(2), self.prompt
        if prompt:
            secret = isinstance(prompt, SecretPrompt) and self.on_projector
            typed = replace(prompt, text="•" * 6 if prompt.text else "", caret=6) if secret else prompt
            hint = f"Unseen as you type. {prompt.hint}" if secret else prompt.hint
            lines = [
                typed.line(inner),
                *inner.wrap([(prompt.error, "bad") if prompt.error else (hint, "dim")])[:4],
            ]
        else:
            said = (
                (self.question.text, "warn bold")
                if self.question
                else self.notice or (self.lecture.log.trouble, "bad")
            )
            lines = inner.wrap([said])[:4] if said[0] else []
        for y, line in enumerate(lines, max(box.height - 1 - len(lines), 0)):
            bars.bar(box.part(0, y, None, 1), line)

    def show(self, rows: Sequence[Row]) -> None:
        """In a browser, the hints are buttons as well, and what is typed has a real box."""
        form = None
        if self.display.html:
            typing = self.typing
            secret = isinstance(typing, SecretPrompt) and self.on_projector
            box = (
                InputBox(self._box_id, typing.label, typing.text, urgent=True)
                if typing and not secret
                else None
            )
            form = Form(box=box, buttons=buttons_for(self.hints()))
        self.display.show(rows, True, form)
