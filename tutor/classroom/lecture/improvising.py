"""The few lines that an instructor types to ask a question of their own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tutor.classroom.polls import improvised
from tutor.classroom.polls.poll import Poll
from tutor.ui.toolkit.prompt import PROMPT_KEYS, Prompt

_SKIP = PROMPT_KEYS.spell("{submit} alone")
KINDS = {"a": "A to D", "y": "yes or no", "n": "a number", "w": "a few words"}
_KEYS = {
    "a": "Its letter",
    "y": "y or n",
    "n": "As in 42, 42 L/s or 42 ± 5; or only the unit",
    "w": "With ; between other ways to say it",
}


class SecretPrompt(Prompt):
    """What is typed here is the right answer, so the projector must not show it."""


@dataclass
class Improviser:
    """Asks for the question, for a choice's options and for the right answer, and then puts the poll."""

    kind: str  # one of KINDS
    show: Callable[[Prompt], object]
    put: Callable[[Poll], object]

    def start(self) -> None:
        hint = f"{_SKIP}, if you ask it aloud."
        self.show(Prompt(f"Question ({KINDS[self.kind]})", self._take_question, hint=hint))

    def _take_question(self, question: str) -> None:
        if self.kind == "a":
            hint = f"With ; between them. {_SKIP} gives plain A, B, C and D."
            self.show(Prompt("Options", partial(self._take_options, question), hint=hint))
        else:
            polls = {"y": improvised.yes_or_no_poll, "n": improvised.number_poll, "w": improvised.words_poll}
            self._ask_for_key(partial(polls[self.kind], question))

    def _take_options(self, question: str, text: str) -> None:
        self._ask_for_key(partial(improvised.choice_poll, question, improvised.options_of(text)))

    def _ask_for_key(self, poll_with: Callable[[str], Poll]) -> None:
        hint = f"{_KEYS[self.kind]}. {_SKIP}, if none is right."
        self.show(SecretPrompt("Right answer", lambda key: self.put(poll_with(key)), hint=hint))
