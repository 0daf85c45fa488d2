"""Where a lecture stands: its place, the places that it has left, what is hidden and what is being asked."""

from dataclasses import replace
from functools import lru_cache

from tutor.classroom.lecture.hidden_numbers import HiddenNumbers, numbers_in
from tutor.classroom.lecture.paint.page import Arrangement
from tutor.classroom.lecture.place import Place, Topic
from tutor.classroom.lecture.saved.answers import AnswerLog
from tutor.classroom.lecture.saved.journal import Journal
from tutor.classroom.lecture.secrets import Secrets
from tutor.classroom.polls.cells import hidden_cell, prediction
from tutor.classroom.polls.poll import Poll, PollPhase
from tutor.classroom.teaching_keys import ASK, COME_BACK, DISCUSS, HIDE, IMPROVISE, REVEAL, WANDER
from tutor.course.policy import hidden_while_asking
from tutor.course.variants.prose import one_line
from tutor.errors import InputError
from tutor.lab.view import Cell
from tutor.report.iterate_view import IterateView
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.toolkit.keymap import key_name
from tutor.ui.toolkit.theme import Theme

LONGEST_TRAIL = 20  # places to come back to
_hidden_numbers = lru_cache(maxsize=1)(HiddenNumbers.of)  # the picture of each size asks


class Lecture:
    def __init__(self, topic: Topic, theme: Theme | None = None) -> None:
        self.title = topic.title
        self.log = AnswerLog(topic.name, topic.title)
        self.journal = Journal(self.log)
        self.trail: list[Place] = []  # the places to come back to, the last first
        self.pages_shown: list[tuple[Topic, int]] = []  # which students may look back at
        self.poll: Poll | None = None
        self._polls = 0
        self._asked_numbers: frozenset[float] = frozenset()
        self._left_at: dict[Topic, Place] = {}
        self._arrive(Place(topic, 0, theme or Theme()))

    @property
    def stepper(self) -> StepperScreen:
        return self.place.stepper

    # Moving

    def turn(self, by: int) -> None:
        place = self._lesson_page()
        if not 0 <= place.page + by < place.topic.pages:
            back = f" {WANDER} opens something else."
            if self.trail:
                back = f" {key_name(COME_BACK)} returns to {self.trail[-1]}."
            raise InputError(f"This is the last page.{back}" if by > 0 else "This is the first page.")
        self._leave()
        self._open_page(place.page + by)

    def wander(self, topic: Topic, page: int | None = None) -> None:
        """Go to a page, or to where a topic was left. `come_back` undoes it."""
        here = self.place
        if topic is here.topic and page in (None, here.page):
            return
        there = self._left_at.get(topic) if page is None else None
        there = there or Place(topic, page or 0, here.stepper.theme)
        self._leave()
        self.trail = [*self.trail, here][-LONGEST_TRAIL:]
        self._arrive(there)

    def come_back(self) -> None:
        if not self.trail:
            raise InputError(
                f"There is nowhere to come back from. {WANDER} opens another page, lesson or network."
            )
        self._leave()
        self._arrive(self.trail.pop())

    def rearrange(self) -> None:
        place, order = self._lesson_page(), (Arrangement.BOTH, Arrangement.STEPPER, Arrangement.TEXT)
        place.arrangement, place.leaf = order[(order.index(place.arrangement) + 1) % len(order)], 0
        self.stepper.close_panels()

    def _lesson_page(self) -> Place:
        if not self.place.policy:
            raise InputError(f"A network has no pages. {WANDER} opens a lesson.")
        return self.place

    def require_no_question(self) -> None:
        if self.voting:
            raise InputError(
                f"The question is still open: {REVEAL} reveals the answer, and {ASK} withdraws it."
            )
        if self.asking:
            raise InputError(
                f"The question is still open: {ASK} asks it again, and {REVEAL} reveals the answer."
            )

    def _leave(self) -> None:
        self.require_no_question()
        self.poll, self.stepper.cursor.due, self.stepper.prompt = None, None, None
        self.stepper.close()

    def _open_page(self, page: int) -> None:
        place = Place(self.place.topic, page, self.stepper.theme)
        place.arrangement = self.place.arrangement
        self._arrive(place)

    def _arrive(self, place: Place) -> None:
        self.place = self._left_at[place.topic] = place
        if place.unanswered and place.page in place.topic.revealed:  # on another visit to this page
            return self._open_page(place.page)
        if place.policy and (place.topic, place.page) not in self.pages_shown:
            self.pages_shown.append((place.topic, place.page))
        self.stepper.run.resume()
        self.settle()

    @property
    def unsaved_edits(self) -> bool:
        return any(place.stepper.history.unsaved for place in (self.place, *self.trail))

    # Hiding

    @property
    def _covered(self) -> tuple[Cell, ...]:
        """The cells that the instructor has hidden or is asking for."""
        asked = self.asking and self.asking.asked_cell
        return (*self.place.covered, asked.cell) if asked else tuple(self.place.covered)

    @property
    def hidden(self) -> tuple[Cell, ...]:
        cells, poll = (*self.place.hidden_by_the_page, *self.place.covered), self.asking
        if poll is None or not (poll.exercise or poll.asked_cell):
            return cells
        moved = self.stepper.cursor.k(self.stepper.run) != poll.k or self.stepper.network is not poll.network
        asked = poll.asked_cell
        return hidden_while_asking(
            cells, asked.cell if asked else None, bool(asked and asked.steps_ahead), moved
        )

    @property
    def secrets(self) -> Secrets:
        place = self.place
        asked = self._asked_numbers if self.asking else frozenset()
        return Secrets(place.hidden_in_a_copy, self._covered, asked.union(*place.covered.values()))

    @property
    def hidden_numbers(self) -> HiddenNumbers:
        """A cell that is to be predicted shows its present number, and so may other cells."""
        return _hidden_numbers(self.stepper.iterate_view, tuple(self.place.covered), self.secrets.numbers)

    def settle(self) -> None:
        """Bring the stepper into line with what is hidden and asked. Call it after any change."""
        asked = self.poll and self.poll.asked_cell
        self.place.settle(self.hidden, (asked.cell,) if asked else ())

    @property
    def no_exploring(self) -> str:
        """Why no private copy may be opened just now, or "". A page's own policy rules what one may do."""
        policy, poll = self.place.policy, self.asking
        exercise = policy and policy.asking
        open_book = poll and poll.exercise and exercise and (exercise.task or exercise.lookup)
        if poll and poll.has_key and not open_book:
            return "Exploring opens again once the answer is revealed."
        return ""

    # Asking

    @property
    def asking(self) -> Poll | None:
        """The poll, until its answer is revealed."""
        return self.poll if self.poll and self.poll.phase is not PollPhase.REVEALED else None

    @property
    def voting(self) -> Poll | None:
        return self.poll if self.poll and self.poll.phase is PollPhase.VOTING else None

    @property
    def selected_is_hidden(self) -> bool:
        return bool((cell := self.stepper.selected) and cell.within(self.place.covered))

    def ask(self) -> None:
        """Ask for the selected cell if it is hidden; or else this page's exercise, or the next value."""
        cell, r, policy = self.stepper.selected, self.stepper.iterate_view, self.place.policy
        if cell and self.selected_is_hidden:
            self.put(hidden_cell(r, cell))
        elif policy and policy.asking and policy.slide.question:
            name = policy.asking.id
            self.put(Poll(name, one_line(policy.slide.prompt), policy.slide.question, exercise=name))
        elif cell and cell.within(self.place.view.hidden):
            self.put(hidden_cell(r, cell))
        elif policy and cell is None:
            why = "This page's exercise is answered" if policy.slide.exercise else "This page has no exercise"
            select = self.stepper.keymap.spell("select a cell ({focus-on})")
            raise InputError(f"{why}. {IMPROVISE} asks your own question; or {select}, then press {ASK}.")
        else:
            self.put(prediction(r, cell))

    def put(self, poll: Poll) -> None:
        """Put a question to the room."""
        self.require_no_question()
        self._polls += 1
        r, asked = self.stepper.iterate_view, poll.asked_cell
        poll.number, poll.network, poll.k = self._polls, r.network, r.k
        self.poll, self.stepper.cursor.due, self._asked_numbers = poll, None, frozenset()
        if asked:
            then = IterateView.at(r.study, r.k + asked.steps_ahead, r.units)
            self._asked_numbers = numbers_in(then, [asked.cell])
        self.journal.question(poll, self.place)

    def discuss(self) -> None:
        """Close the vote and show its histogram, but not the answer."""
        if not (poll := self.voting):
            raise InputError(
                f"{DISCUSS} shows the votes without the answer, once a question is open: "
                f"{ASK} or {IMPROVISE} asks one."
            )
        poll.phase = PollPhase.DISCUSSING
        self.journal.results(poll)

    def withdraw(self) -> None:
        if poll := self.asking:
            self.poll = None
            self.log.add("withdrawn", number=poll.number)

    def reveal(self) -> None:
        """Show the next thing that is kept back: a poll's answer, hidden cells, or an exercise's solution."""
        place = self.place
        if poll := self.asking:
            self._reveal_answer(poll)
        elif self.poll:
            self.poll = None
        elif place.covered:
            place.covered.clear()
        elif place.unanswered:
            self._reveal_exercise()
        elif place.view.hidden:
            place.view = replace(place.view, hidden=())
        else:
            raise InputError(f"Nothing is hidden. {HIDE} hides the selected cell, and {ASK} asks the room.")

    def _reveal_answer(self, poll: Poll) -> None:
        poll.phase, place = PollPhase.REVEALED, self.place
        self.journal.results(poll)
        if poll.exercise:
            self._reveal_exercise()
        elif (asked := poll.asked_cell) and self.stepper.network is poll.network:
            place.covered = {
                cell: held for cell, held in place.covered.items() if not asked.cell.within([cell])
            }
            if not place.unanswered:
                place.view = replace(place.view, hidden=tuple(set(place.view.hidden) - {asked.cell}))
            if self.stepper.iterate_view.k != poll.k + asked.steps_ahead:
                self.stepper.cursor.go_to(self.stepper.run, poll.k + asked.steps_ahead)

    def _reveal_exercise(self) -> None:
        self.place.topic.revealed.add(self.place.page)
        self.stepper.close()
        self._open_page(self.place.page)
