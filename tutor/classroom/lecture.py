"""Where a lecture stands: its stepper, its page, what is hidden and what is being asked."""

from dataclasses import replace

from tutor.classroom.answers import AnswerLog
from tutor.classroom.hiding import everywhere, foretelling
from tutor.classroom.poll import Poll
from tutor.classroom.prediction import prediction
from tutor.course.model import Lesson
from tutor.course.prose import plain_text
from tutor.course.questions import Verdict
from tutor.course.variant import Slide, Variant
from tutor.errors import InputError
from tutor.lab.view import Cell, View
from tutor.network.model import Network
from tutor.ui.bench import Workbench
from tutor.ui.look import Look
from tutor.units import Units

BOTH, PANELS, TEXT = ARRANGEMENTS = ("both", "panels", "text")  # of a lesson's page


class Lecture:
    def __init__(
        self, subject: Lesson | Network, units: Units | None = None, look: Look | None = None
    ) -> None:
        self.variant = Variant(subject) if isinstance(subject, Lesson) else None
        self.title = subject.title if isinstance(subject, Lesson) else subject.name
        self.log = AnswerLog(subject.id if isinstance(subject, Lesson) else subject.name)
        self.page, self.arrangement = 0, BOTH
        self.slide: Slide | None = None
        self.poll: Poll | None = None
        self.revealed: set[int] = set()  # the pages whose exercise has been answered for all to see
        self._asked = 0
        self._view = View()  # the page's own
        self._covered: list[Cell] = []  # by the instructor
        self._units = units
        network = Variant(subject).scene(0).network if isinstance(subject, Lesson) else subject
        self.bench = Workbench(network, units, look, files=False)
        self._show_page()

    # Pages

    @property
    def pages(self) -> int:
        return len(self.variant.lesson.pages) if self.variant else 0

    def turn(self, by: int) -> None:
        if not self.variant:
            raise InputError("A network has no pages. Lecture on a lesson for those: pipetutor learn --list")
        if not 0 <= self.page + by < self.pages:
            raise InputError(f"This is the {'last' if by > 0 else 'first'} page.")
        if self.asking:
            raise InputError("The question is still open: V reveals the answer, and A withdraws it.")
        self.page, self.poll, self._covered = self.page + by, None, []
        self._show_page()

    def rearrange(self) -> None:
        self.arrangement = ARRANGEMENTS[(ARRANGEMENTS.index(self.arrangement) + 1) % len(ARRANGEMENTS)]

    def _show_page(self) -> None:
        if self.variant:
            self.slide = slide = self.variant.slide(
                self.page, set(range(self.page, self.pages)) - self.revealed
            )
            if slide.network is not self.bench.network:
                self.bench.close()
                self.bench = Workbench(slide.network, self._units, self.bench.look, files=False)
            self._view = slide.view
            self.bench.show(slide.view)

    @property
    def unanswered(self) -> bool:
        """Whether this page has an exercise whose answer is still to come."""
        return bool(self.slide and self.slide.exercise) and self.page not in self.revealed

    # Hiding

    def hide(self, cell: Cell) -> None:
        """Hide a cell, a column or a panel, or show it again."""
        self._covered = (
            [c for c in self._covered if c != cell] if cell in self._covered else [*self._covered, cell]
        )

    @property
    def hidden(self) -> tuple[Cell, ...]:
        cells, poll = (*self._view.hidden, *self._covered), self.asking
        if poll is None:
            return cells
        if self.bench.cursor.k(self.bench.run) == poll.k and self.bench.network is poll.network:
            return (*cells, *(foretelling(poll.cell) if poll.cell else ()))
        return everywhere((*cells, *filter(None, [poll.cell])))

    def settle(self) -> None:
        """Bring the stepper into line with what is hidden and asked. Call it before drawing."""
        asked = (self.poll.cell,) if self.poll and self.poll.cell else ()
        self.bench.view = replace(
            self._view, hidden=self.hidden, highlighted=(*self._view.highlighted, *asked)
        )

    @property
    def no_exploring(self) -> str:
        """Why a private copy would give an answer away just now, or ""."""
        slide, secret = self.slide, bool(self.asking)
        if slide and slide.exercise and self.unanswered:
            open_book = slide.exercise.task or slide.exercise.lookup
            secret = not open_book and (secret or slide.exercise.predict or not slide.free)
        return "Exploring opens again once the answer is revealed." if secret else ""

    # Asking

    @property
    def asking(self) -> Poll | None:
        return self.poll if self.poll and self.poll.open else None

    def ask(self) -> None:
        """Ask this page's exercise or, without one, for the selected cell's next value."""
        bench, slide = self.bench, self.slide
        if slide and slide.exercise and slide.question and self.unanswered:
            prompt = " ".join(plain_text(slide.prompt).split())
            poll = Poll(slide.exercise.id, prompt, slide.question, bench.network, bench.reading.k)
        else:
            poll = prediction(bench)
        self._asked += 1
        poll.number, self.poll, bench.cursor.due = self._asked, poll, None
        self.log.add(
            "question", number=poll.number, id=poll.id, question=poll.prompt, key=poll.question.key_in_words
        )

    def record(self, poll: Poll, student: str, verdict: Verdict) -> None:
        poll.verdicts[student] = verdict
        about = {"answer": verdict.answer, "right": verdict.right, "mistake": verdict.mistake}
        self.log.add("answer", number=poll.number, student=student, **about)

    def reveal(self) -> None:
        """Show the next thing that is kept back: a poll's answer, hidden cells, or an exercise's solution."""
        if poll := self.asking:
            poll.open = False
            if poll.cell is None:
                self._reveal_exercise()
            elif self.bench.network is poll.network:
                self._covered = [cell for cell in self._covered if cell != poll.cell]
                self.bench.cursor.go_to(self.bench.run, poll.k + 1)
        elif self.poll:
            self.poll = None
        elif self._covered:
            self._covered = []
        elif self.unanswered:
            self._reveal_exercise()
        elif self._view.hidden:
            self._view = replace(self._view, hidden=())
        else:
            raise InputError("Nothing is hidden. H hides the selected cell, and A asks the room.")

    def _reveal_exercise(self) -> None:
        self.revealed.add(self.page)
        self._show_page()
