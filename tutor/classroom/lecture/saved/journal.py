"""Write down what a lecture shows and asks, for its export and its handout."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any
from weakref import WeakKeyDictionary

from tutor import formats
from tutor.classroom.lecture.paint.page import Arrangement, PageText
from tutor.classroom.lecture.place import Place
from tutor.classroom.lecture.saved.answers import AnswerLog
from tutor.classroom.polls.poll import Poll, PollPhase, VotingRound
from tutor.classroom.polls.results import option_labels, results
from tutor.course.marking.questions import Verdict
from tutor.course.page import Asked, Choices, Dial, Prose, WorkedSolution
from tutor.errors import InputError
from tutor.lab.view import Cell
from tutor.network.model import Network
from tutor.panels.tables import FLOWS
from tutor.ui.stepper.panels.context import input_for_action

MOST_LINKS = 5000  # writing a larger network out would hold up the room
SETTLE_SECONDS = 1.0  # a screen that is only stepped or tuned is written down this seldom


class Journal:
    def __init__(self, log: AnswerLog) -> None:
        self._log = log
        self._pending: dict[str, Any] | None = None
        self._written: dict[str, Any] | None = None
        self._networks: WeakKeyDictionary[Network, int | None] = WeakKeyDictionary()
        self._network_count = 0

    def screen(self, place: Place) -> None:
        """Note what is on the screen. It is written by `flush`, or once other panels take its place."""
        screen, old = _screen(place), self._pending
        if old and any(old[name] != screen[name] for name in ("topic", "page", "panels")):
            self.flush()
        self._pending = screen

    def flush(self) -> None:
        screen, self._pending = self._pending, None
        if screen and screen != self._written:
            self._written = screen
            networks = {name: self._number(screen[name]) for name in ("network", "before")}
            self._log.add("screen", **screen | networks)

    def end(self, poll: Poll | None) -> None:
        """A lecture that nobody presented, and that asked nothing, leaves no file."""
        if poll and poll.phase is PollPhase.VOTING:
            self.results(poll)
        self.flush()
        if self._written:
            self._log.add("ended")

    def _number(self, network: Network | None) -> int | None:
        """Return a network's number in the file, writing it there if it is new."""
        if network is None or len(network.links) > MOST_LINKS:
            return None
        if network not in self._networks:
            try:
                text = formats.dumps(network)
            except InputError:
                self._networks[network] = None
            else:
                self._networks[network] = self._network_count = self._network_count + 1
                self._log.add("network", number=self._network_count, name=network.name, yaml=text)
        return self._networks[network]

    def question(self, poll: Poll, place: Place) -> None:
        self.flush()
        options = option_labels(poll.question)
        about = {"id": poll.id, "question": poll.prompt, "key": poll.key, "options": options}
        self._log.add("question", number=poll.number, **about, topic=place.topic.name)

    def answer(self, poll: Poll, vote: VotingRound, student: str, verdict: Verdict) -> None:
        right = verdict.right if poll.has_key else None
        about = {"answer": verdict.answer, "right": right, "mistake": verdict.mistake}
        self._log.add("answer", number=poll.number, round=vote.number, student=student, **about)

    def results(self, poll: Poll) -> None:
        """Write what the class has been shown of a poll, which has no names."""
        self.flush()
        shown = results(poll, with_answer=poll.phase is PollPhase.REVEALED)
        self._log.add("results", number=poll.number, exercise=bool(poll.exercise), **asdict(shown))


def _screen(place: Place) -> dict[str, Any]:
    stepper, text = place.stepper, place.text
    given = input_for_action(stepper)
    selected = [] if given.selected is None else [Cell(FLOWS.name, given.r.system.branch_ids[given.selected])]
    panels = (stepper.focus,) if stepper.zoomed and stepper.focus else stepper.panels
    return {
        "topic": place.topic.title,
        "page": text.number if text else "",
        "title": text.title if text else "",
        "text": list(_paragraphs(text)) if text else [],
        "panels": () if place.arrangement is Arrangement.TEXT else panels,
        "network": stepper.network,
        "before": given.before.network if given.before else None,
        "edit": stepper.history.current.summary if not place.covered else "",
        "units": stepper.units.system,
        "k": given.r.k,
        "stage": given.r.stage,
        "hidden": given.r.hidden,
        "choices": dict(given.choices),
        "highlighted": [*stepper.view.highlighted, *selected],
    }


def _paragraphs(text: PageText) -> Iterator[tuple[str, str]]:
    """Yield a page's words, each with what leads them in."""
    for block in text.blocks:
        match block:
            case Prose():
                yield block.label, block.text
            case Dial():
                yield f"{block.label}: {block.settings[block.place]}.", block.text
            case Asked():
                yield "Question.", block.text
            case Choices():
                yield "", "\n".join(f"- {option.letter}) {option.text}" for option in block.options)
            case WorkedSolution():
                yield "Answer:", block.answer
                yield "", block.text
