"""One student's part in the polls: the line that they type in, and what they are told of their answer."""

from collections.abc import Callable

from tutor.classroom.display import Button, InputBox, Typed
from tutor.classroom.lecture.room import Room
from tutor.classroom.polls.poll import Poll, PollPhase, VotingRound
from tutor.classroom.polls.results import option_labels, what_to_give
from tutor.course.marking.questions import LETTERS, Result, Verdict
from tutor.course.variants.prose import one_line
from tutor.errors import InputError
from tutor.text import capital
from tutor.ui.toolkit.prompt import PROMPT_KEYS, Prompt
from tutor.ui.toolkit.wrapping import Span

LABEL = "Your answer"
QUOTED = 80  # characters of an answer


class Voter:
    def __init__(self, room: Room, name: str, on_change: Callable[[], object]) -> None:
        self._room, self._name, self._on_change = room, name, on_change
        self._round: VotingRound | None = None
        self._entry = Prompt(LABEL, self._send)

    @property
    def entry(self) -> Prompt:
        """The line for the answer, which is a fresh one for each vote."""
        poll = self._room.lecture.voting
        if poll and self._round is not poll.round:
            self._round, self._entry = poll.round, Prompt(LABEL, self._send)
        return self._entry

    def typed(self, typed: Typed) -> None:
        """Take an answer from a browser. One that was meant for an earlier question is not counted."""
        poll = self._room.lecture.voting
        if typed.send and (poll is None or typed.box != _box_id(poll)):
            raise InputError("That question closed before your answer came.")
        if typed.send:
            self.entry.error = ""
            self._send(typed.text.strip())

    def _send(self, text: str) -> None:
        poll = self._room.lecture.voting
        if not (poll and text):
            return
        entry = Prompt(LABEL, self._send, history=self.entry.history)

        def marked(verdict: Verdict) -> None:
            if verdict.result is Result.UNREADABLE and poll is self._room.lecture.voting:
                entry.set_text(entry.text or text)
                entry.error = verdict.message
            self._on_change()

        self._room.ballot_box.cast(poll, self._name, text, marked)
        self._entry = entry

    def status(self, poll: Poll, typing: bool = True) -> tuple[Span, ...]:
        """Return how this student's answer stands. Whether it is right is told only with the answer."""
        if poll.phase is PollPhase.VOTING:
            if self.entry.error:
                return ((self.entry.error, "warn"),)
            if sent := poll.round.verdicts.get(self._name):
                return (f"Sent: {sent.answer[:QUOTED]}.", "good"), (
                    "You may send another in its place.",
                    "dim",
                )
            how = f"Type {poll.question.form}, then {PROMPT_KEYS['submit'].shown_key}. " if typing else ""
            if before := poll.last_verdict(self._name):
                return ((f"Last time you said: {before.answer[:QUOTED]}. {how or 'Vote again.'}", "dim"),)
            return ((f"{how}The class will not see your name.", "dim"),)
        verdict = poll.last_verdict(self._name)
        said = (
            (f"You said: {verdict.answer[:QUOTED]}.", "bold")
            if verdict
            else ("You did not answer this one.", "dim")
        )
        if poll.phase is PollPhase.DISCUSSING:
            return said, ("Find someone who thinks otherwise, and talk it over.", "mark")
        if verdict and verdict.message:
            return said, (poll.after_reveal(verdict), "good" if verdict.right else "warn")
        return (said,)

    # In a browser

    def box(self, poll: Poll) -> InputBox | None:
        if poll.phase is not PollPhase.VOTING:
            return None
        hint = f"{capital(poll.question.form)}. {what_to_give(poll.question)}".strip()
        if poll.question.options:
            return InputBox(_box_id(poll), "", hidden=True)
        return InputBox(_box_id(poll), LABEL, hint=hint)

    def options(self, poll: Poll) -> tuple[Button, ...]:
        """One tap is a vote."""
        sent, question = poll.round.verdicts.get(self._name), poll.question
        if poll.phase is not PollPhase.VOTING:
            return ()
        return tuple(
            Button(
                one_line(text),
                answer=text,
                shortcut="" if label == text else letter,
                role="selected" if sent and sent.answer == text else "",
            )
            for letter, text, label in zip(LETTERS, question.options, option_labels(question), strict=False)
        )


def _box_id(poll: Poll) -> str:
    return f"poll {poll.number}.{poll.round.number}"
