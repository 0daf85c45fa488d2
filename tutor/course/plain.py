"""The course as linear text, for screen readers, poor terminals and pipes."""

import contextlib
import re
from collections.abc import Callable, Generator
from typing import TypeVar

from tutor.course.lesson.glossary import GLOSSARY, look_up
from tutor.course.lesson.watch import Watch
from tutor.course.marking.questions import NameQuestion, Result
from tutor.course.page import Dial, PageBlock, PagePanels, WorkedSolution, page_blocks
from tutor.course.plain_lab import PlainLab
from tutor.course.plain_output import PlainOutput, paragraphs
from tutor.course.policy import PagePolicy
from tutor.course.program import program, program_name
from tutor.course.scratchpad import Scratchpad
from tutor.course.student.attempt import TRIED, LessonAttempt
from tutor.course.student.editions import newer_edition
from tutor.course.variants.prose import plain_text
from tutor.course.variants.variant import Slide, Variant
from tutor.errors import InputError
from tutor.formats import limits
from tutor.formats.values import BadValue
from tutor.lab.actions import ActionKind

HELP = """\
Type an answer, or one of these words:
- hint: the next hint, which is free
- lines: after a miss, check your working line by line, which is free
- calc 2*3^1.852: work out a sum; ans is the last result
- solution: the worked solution, which gives up the marks
- next, back: the next or the previous page
- skip: the same as next, but it passes a whole refresher
- page 3: go to that page
- k 3, or k last: show the panels at that iteration
- try close 4: show the panels after a change to the network
- more, less: turn the page's knob
- another: practise this exercise with fresh numbers
- glossary, or glossary rho: what the symbols mean
- quit: stop; every answer is already saved"""
# "k 5" is a command, and "k = 5" is an answer.
_COMMAND = re.compile(
    r"(hint|solution|skip|next|back|more|less|lines|another|help|\?|quit|exit)"
    r"|(page|k|try|calc|glossary)(?: +(?![ =])(.*))?",
    re.I,
)
_FOR_EXERCISES = {
    "hint": ActionKind.HINT,
    "lines": ActionKind.HINT,
    "solution": ActionKind.SOLUTION,
    "another": ActionKind.PRACTISE,
}
T = TypeVar("T")
Dialogue = Generator[str, str, T]  # it yields a prompt, and is sent the line that was typed


class _Stop(Exception):
    """The input has ended, or the student has asked to stop."""


class PlainLesson:
    """Call `start`, then `feed` each line until there is no `prompt`. Only a person is waited for.

    With `only`, it is just that page, as in a review. With `watching`, an author's file is read again.
    """

    def __init__(
        self,
        attempt: LessonAttempt,
        write: Callable[[str], None],
        person: bool,
        width: int = 80,
        only: int | None = None,
        watching: bool = False,
    ) -> None:
        self.prompt: str | None = None
        self.reached_end = False
        self._attempt, self._person = attempt, person
        self._out = PlainOutput(write, width if person else None, attempt.progress)
        self._lab, self._scratchpad = PlainLab(self._out), Scratchpad()
        self._only = only is not None
        self._watch = Watch(attempt.lesson) if watching else None
        self._review = not attempt.unanswered  # all is done, so ask it all again, for no marks
        self._repeats: list[int] = []  # the finished exercises whose answers a pipe may give again
        self._repeating = False
        self._dialogue = self._lesson() if only is None else self._one_page(only)

    def start(self) -> None:
        self.prompt = next(self._dialogue, None)

    def feed(self, line: str | None) -> None:
        """Take a line, or None at the end of the input."""
        try:
            self.prompt = self._dialogue.throw(_Stop()) if line is None else self._dialogue.send(line.strip())
        except StopIteration:
            self.prompt = None

    def run(self, read: Callable[[str], str | None]) -> bool:
        """Go through the lesson with a `read` that waits, and return whether its end was reached."""
        self.start()
        while self.prompt is not None:
            self.feed(read(self.prompt))
        return self.reached_end

    def _lesson(self) -> Dialogue[None]:
        attempt, lesson = self._attempt, self._attempt.lesson
        index = 0 if self._review else attempt.bookmark
        if not (self._person or self._review):
            finished = [i for i in attempt.exercises if i < attempt.unanswered[0]]
            index = finished[-1] + 1 if finished else 0
            self._repeats = [i for i, state in attempt.exercises.items() if state.done]
        name = attempt.progress.student if attempt.progress else attempt.variant.student
        self._out.say(f"{lesson.title}\nFor {name}. Type help for the commands.", lesson.goal)
        if index:
            self._out.say(f"Continuing at page {lesson.pages[index].label}.")
        elif self._review and attempt.exercises:
            self._out.say("You have finished this lesson. Going through it again changes no marks.")
        if attempt.progress and newer_edition(lesson, attempt.progress):
            self._out.say("You began this lesson in the first edition. To start it afresh, add: --edition 2")
        turned_back = False
        with contextlib.suppress(_Stop):
            while index < len(self._reloaded().lesson.pages):
                if (policy := self._attempt.policy(index)).reveals:
                    self._out.say(policy.why_it_is_held)
                    index = self._attempt.reachable(index)
                    if self._person and index == len(self._attempt.lesson.pages) and not turned_back:
                        self._out.say("Here it is. If you pass it by again, the lesson ends.")
                        index, turned_back = policy.reveals[0], True
                else:
                    index = max((yield from self._page(self._attempt, index)), 0)
            self.reached_end = True
        attempt, left = self._attempt, len(self._attempt.unanswered)
        score = f"Score: {attempt.score} of {attempt.lesson.marks}."
        self._out.say(f"{score} Exercises left: {left}." if left else score)

    def _one_page(self, index: int) -> Dialogue[None]:
        self._review = False
        with contextlib.suppress(_Stop):
            yield from self._page(self._attempt, index)
            self.reached_end = True

    def _reloaded(self) -> LessonAttempt:
        try:
            if self._watch and (lesson := self._watch.changed()):
                variant = Variant(lesson, self._attempt.variant.student)
                self._attempt = LessonAttempt(variant, self._attempt.progress)
                self._out.say("The lesson file has changed, and was read again.")
        except InputError as error:
            self._out.say(f"The lesson file now has faults, so this is still the earlier version.\n{error}")
        return self._attempt

    def _page(self, attempt: LessonAttempt, index: int) -> Dialogue[int]:
        """Show a page, hold its conversation, and return the page to go to."""
        attempt.visit(index)
        policy, practice = attempt.policy(index), attempt is not self._attempt or self._only
        slide, page, pages = policy.slide, policy.page, attempt.lesson.pages
        heading = "Practice, for no marks" if practice else f"Page {page.label} of {pages[-1].number}"
        self._out.say(f"== {heading}: {slide.title} ==")
        state = attempt.states.get(index)
        for block in page_blocks(policy, state):
            if isinstance(block, PagePanels):
                self._lab.show(policy, all_again=state is not None)
            elif policy.asking or state is None or not isinstance(block, Dial):  # or it follows the solution
                self._block(block)
        if state:
            self._how_to_answer(policy)
        if state and not (state.exercise.marks or self._person):  # a key has no answer to a warm-up
            state.revealed = True
        asking = state is not None and (not state.done or (self._review and index in attempt.exercises))
        if state and not asking:
            self._solution(attempt, index, slide)
        while asking or (self._person and not practice):
            line = yield "answer> " if asking else "Enter for the next page> "
            if not (asking and _could_be_the_answer(line, policy)) and (command := _COMMAND.fullmatch(line)):
                word, rest = (command[1] or command[2]).lower(), command[3] or ""
                if (onward := (yield from self._obey(word, rest, attempt, index))) is not None:
                    return onward
                asking = asking and word != "solution"
            elif asking and (line or index in attempt.exercises):  # Enter alone passes a warm-up by
                asking = not line or not self._answer(attempt, index, line, slide)
            elif not line:
                break
            else:
                self._out.say("That is not a command. Type help for them, or press Enter to go on.")
        return index + 1

    def _how_to_answer(self, policy: PagePolicy) -> None:
        question, exercise = policy.slide.question, policy.slide.exercise
        assert question and exercise
        if exercise.code:
            self._out.say(f"Save this as {program_name(exercise)}, complete it, and run it with Python:")
            self._out.verbatim(program(exercise, policy.variant.scene(policy.index)))
        self._out.say(f"Give {question.form}.")
        if exercise.task:
            self._out.say(
                policy.why_it_waits or "To experiment first, put the word try before your settings."
            )
        elif exercise.lookup:
            self._out.say("To see another iteration, type k and its number, as in k 5; or k last.")

    def _answer(self, attempt: LessonAttempt, index: int, line: str, slide: Slide) -> bool:
        """Mark a line, and return whether the exercise is over."""
        if attempt is self._attempt and self._is_repeat(index, line):
            self._out.say("That answer is already saved, for an earlier exercise.")
            return False
        again = attempt.states[index].done
        if attempt.has_tried(index, line):
            self._out.say(TRIED)
            return False
        verdict, state = attempt.answer(index, line), attempt.states[index]
        if verdict.result is Result.UNREADABLE:
            self._out.say(f"{verdict.message} That used no try.")
            return False
        if slide.question and (value := slide.question.preview(line)):
            self._out.say(f"{line} {value}")
        self._out.say(f"{verdict.message} ({state})")
        if not state.done and attempt.has_lines(index):
            self._out.say("To check your working line by line, type lines. It uses no try.")
        if over := verdict.right if again else state.done:
            self._solution(attempt, index, slide)
        return over

    def _is_repeat(self, index: int, line: str) -> bool:
        """A script may give a lesson's answers from the top each time, or only those that are left."""
        attempt = self._attempt
        due = self._repeats and self._repeats[0] < index and attempt.mark(self._repeats[0], line).right
        if due and (self._repeating or not attempt.mark(index, line).right):
            self._repeating = True
            del self._repeats[0]
            return True
        if not self._repeating:
            self._repeats = []
        return False

    def _obey(self, word: str, rest: str, attempt: LessonAttempt, index: int) -> Dialogue[int | None]:
        """Carry out a command, and return the page to go to if it leaves this one."""
        if word in ("quit", "exit"):
            raise _Stop
        if word == "skip" and attempt.lesson.pages[index].refresher:
            return attempt.lesson.past_refresher(index)
        if word in ("skip", "next"):
            return index + 1
        if word == "back":
            return attempt.reachable(index - 1, backwards=True)
        if (word, rest.lower()) == ("k", "last"):
            rest = str(limits.ITERATIONS)
        if word in ("page", "k") and not re.fullmatch("[0-9]{1,6}", rest):
            self._out.say(f"Give a whole number, as in: {word} 3")
        elif word == "page":
            pages = attempt.lesson.pages
            return next((i for i, page in enumerate(pages) if page.number >= int(rest)), len(pages) - 1)
        elif word in ("more", "less"):
            self._lab.turn(attempt.policy(index), 1 if word == "more" else -1)
        elif word == "k":
            self._lab.go_to(attempt.policy(index), int(rest))
        elif word == "try":
            self._lab.try_edit(attempt.policy(index), rest)
        elif word == "calc":
            self._calculate(rest)
        elif word == "glossary":
            terms = look_up(rest) if rest else GLOSSARY
            self._out.say("\n".join(f"- {t.heading}: {t.meaning}" for t in terms) or "It has no such word.")
        elif word in ("help", "?"):
            self._out.say(HELP)
        else:
            return (yield from self._for_exercise(word, attempt, index))
        return None

    def _for_exercise(self, word: str, attempt: LessonAttempt, index: int) -> Dialogue[int | None]:
        asked = self._attempt if word == "another" else attempt
        slide = attempt.slide(index)
        if refusal := asked.policy(index).refusal(_FOR_EXERCISES[word]):
            self._out.say(refusal)
        elif word == "hint":
            more, count = attempt.hint(index), attempt.states[index].hints
            hint = f"Hint {count} of {len(slide.hints)}: {plain_text(slide.hints[count - 1])}" if more else ""
            self._out.say(
                hint or "There are no more hints. The word solution shows the working, for no marks."
            )
        elif word == "lines":
            yield from self._line_by_line(attempt, index)
        elif word == "solution":
            attempt.reveal(index)
            self._solution(attempt, index, slide)
        else:
            try:
                fresh = self._attempt.practice(index)
            except InputError as error:
                self._out.say(str(error))
                return None
            yield from self._page(fresh, index)
            self._out.say("Back to your own numbers.")
            return index
        return None

    def _calculate(self, text: str) -> None:
        try:
            self._out.say(self._scratchpad.enter(text) if text else "Give a sum, as in: calc 2*3^1.852")
        except BadValue as bad:
            self._out.say(str(bad))

    def _line_by_line(self, attempt: LessonAttempt, index: int) -> Dialogue[None]:
        try:
            lines = attempt.lines(index)
        except InputError as error:
            return self._out.say(str(error))
        self._out.say("An empty line passes one over, and the word back returns to the answer.")
        while not lines.done:
            number, count = lines.position
            self._out.say(f"Line {number} of {count}. {lines.prompt} Give {lines.form}.")
            typed = yield "line> "
            word, _, rest = typed.partition(" ")
            if typed.lower() in ("quit", "exit"):
                raise _Stop
            if typed.lower() == "back":
                return None
            if word.lower() == "calc":
                self._calculate(rest)
            elif typed.lower() in ("", "skip", "next"):
                lines.skip()
            else:
                self._out.say(lines.answer(typed).message)
        self._out.say(lines.closing)

    def _block(self, block: PageBlock) -> None:
        if isinstance(block, Dial):
            self._lab.note(block)
        self._out.say(*paragraphs(block))

    def _solution(self, attempt: LessonAttempt, index: int, before: Slide) -> None:
        slide = attempt.slide(index)
        assert slide.exercise
        for block in page_blocks(attempt.policy(index)):
            if isinstance(block, WorkedSolution):
                self._out.say(f"Solution: {block.answer}", plain_text(block.text))
            elif isinstance(block, Dial):
                self._block(block)
        if slide.exercise.then or (slide.exercise.predict and slide.view != before.view):
            self._lab.show(attempt.policy(index))


def _could_be_the_answer(line: str, policy: PagePolicy) -> bool:
    """Return whether a command's word is also an id of the network, or a word of an option."""
    question = policy.slide.question
    if isinstance(question, NameQuestion):
        return line in question.names
    return (
        line.lower() in ("more", "less", "lines") and bool(question and question.options) and not policy.knob
    )
