"""The page that is open: its live panels, and the student's dealings with its exercise."""

import contextlib

from tutor.course.lesson.vocabulary import KEYS
from tutor.course.marking.lines import LineByLine
from tutor.course.marking.questions import LETTERS, Result, Verdict
from tutor.course.marking.tasks import TaskQuestion
from tutor.course.page import AnswerBox, Draft, Feedback, PageBlock, Prose, answer_box, page_blocks
from tutor.course.program import program, program_name, python_command
from tutor.course.scratchpad import Scratchpad
from tutor.course.student.attempt import TRIED, ExerciseState, LessonAttempt
from tutor.course.variants.variant import Slide
from tutor.errors import InputError
from tutor.formats.values import BadValue
from tutor.lab.actions import ActionKind
from tutor.network.model import Network
from tutor.ui.course import named_keys
from tutor.ui.course.answer import AnswerEntry
from tutor.ui.course.lesson_stepper import LessonStepper
from tutor.ui.stepper.saving import unused_name
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import key_name
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import Scroll
from tutor.ui.toolkit.theme import Theme

# The parts of a page that are scrolled to when they are new.
OPTION, GOALS, HINT, VERDICT, SOLUTION, END = "option", "goals", "hint", "verdict", "solution", "end"
TAPE_LINES = 4  # of the calculator


class OpenPage:
    def __init__(
        self, attempt: LessonAttempt, index: int, theme: Theme, host: Host, scratchpad: Scratchpad
    ) -> None:
        self.attempt, self.index, self.policy = attempt, index, attempt.policy(index)
        self.stepper, self._scratchpad = LessonStepper(self.policy, theme, host), scratchpad
        self.choice: int | None = None
        self.confirming = False  # whether the worked solution is wanted, at the cost of the marks
        self.remark = ("", "")  # text and role; it lasts until the next key
        self.scroll = Scroll()
        self.news = END if self.policy.page.part > "a" else ""  # the text above has been read
        self._query = ""  # the question back about an answer that could not be read
        self._lines: LineByLine | None = None
        self._line_verdict: Verdict | None = None
        self._line_entry: AnswerEntry | None = None
        self._sum_entry: AnswerEntry | None = None  # while the calculator is open
        self._own_entry = self._first_entry()
        self._goals: dict[Network, list[tuple[bool | None, str]]] = {}
        self._listed = False  # whether the whole program is shown, since it cannot be saved
        if self.slide.exercise and self.slide.exercise.task and self.state and self.state.right:
            with contextlib.suppress(InputError):
                self.stepper.edit(self.state.verdicts[-1].answer)  # their own design, as they left it

    def _first_entry(self) -> AnswerEntry | None:
        question, state = self.slide.question, self.state
        if question is None or state is None or question.options or state.exercise.task:
            return None
        box = answer_box(question)
        states = [each for index, each in self.attempt.states.items() if index < self.index and not box.cells]
        typed = [one.answer for each in states for one in each.verdicts if len(one.values) == 1]
        return AnswerEntry(box, question.preview, [*typed, *(verdict.answer for verdict in state.verdicts)])

    def refresh(self) -> None:
        self.policy, self.confirming = self.attempt.policy(self.index), False
        self.stepper.follow(self.policy)
        if not self.asking:
            self._lines = self._line_entry = None

    # What there is to see

    @property
    def slide(self) -> Slide:
        return self.policy.slide

    @property
    def practice(self) -> bool:
        return self.attempt.progress is None

    @property
    def state(self) -> ExerciseState | None:
        return self.attempt.states.get(self.index)

    @property
    def asking(self) -> bool:
        return self.policy.asking is not None

    @property
    def options(self) -> list[str]:
        return list(self.slide.question.options) if self.slide.question else []

    @property
    def task(self) -> TaskQuestion | None:
        """The task, while it is still to do."""
        question = self.slide.question
        return question if self.asking and isinstance(question, TaskQuestion) else None

    @property
    def calculating(self) -> bool:
        return self._sum_entry is not None

    @property
    def has_result(self) -> bool:
        """Whether the calculator has a result, and there is an answer for it to go in."""
        return self.asking and bool(self._scratchpad.result)

    @property
    def in_lines(self) -> bool:
        return self._line_entry is not None

    @property
    def offers_lines(self) -> bool:
        return (
            self.policy.allows(ActionKind.HINT)
            and self.state is not None
            and self.attempt.has_lines(self.index)
        )

    @property
    def answer(self) -> AnswerEntry | None:
        """What is typed in now: a sum, a line of the working, or the answer."""
        return self._sum_entry or self._line_entry or (self._own_entry if self.asking else None)

    @property
    def in_panels(self) -> bool:
        return bool(self.stepper.focus or self.stepper.whole or self.stepper.sheet)

    @property
    def answering(self) -> AnswerEntry | None:
        """The same, while it has the keys."""
        return None if self.in_panels or self.confirming or self.stepper.prompt else self.answer

    @property
    def typing(self) -> Prompt | None:
        """The line that has the caret."""
        return self.stepper.prompt or (self.answering.cell if self.answering else None)

    @property
    def blocks(self) -> list[PageBlock]:
        """The page, with what is said of the keys. An answer box comes last, and is that of `answer`."""
        draft = Draft(
            self.practice,
            self.choice,
            self._query,
            self.stepper.knob_place,
            self.goals,
            self._lines,
            self._line_verdict,
        )
        blocks: list[PageBlock] = [
            each for each in page_blocks(self.policy, self.state, draft) if not isinstance(each, AnswerBox)
        ]
        page = self.policy.page
        if page.part in ("", "a"):
            keys = [said for name, said in KEYS.items() if name in page.teaches.keys]
            blocks += [Prose("tip", " ".join(keys), "New keys.")] if keys and not self.policy.locked else []
        if self.asking and page.exercise and page.exercise.code:
            blocks.append(self._about_the_program())
        if self.offers_lines and not self._lines and isinstance(blocks[-1], Feedback):
            tip = f"Check your working line by line ({key_name(named_keys.LINES)}). That uses no try."
            blocks.append(Prose("tip", tip, "Stuck?"))
        if self._sum_entry:
            tape = "\n".join(f"  {line}" for line in self._scratchpad.lines[-TAPE_LINES:])
            blocks.append(
                Prose("note", tape or "Type a sum. The word ans is the last result.", "Calculator.")
            )
        return [*blocks, self.answer.box] if self.answer else blocks

    def _about_the_program(self) -> Prose:
        if self._listed:
            return Prose("code", "\n".join(f"  {line}" for line in self._program.splitlines()))
        if not self.stepper.host.reads_disk:
            return Prose("tip", "**Save** this program (F10), and run it on a computer that has pipetutor.")
        return Prose("tip", "**Save** this program (F10, or type save). It comes with your own network.")

    @property
    def _program(self) -> str:
        assert self.slide.exercise is not None
        return program(self.slide.exercise, self.attempt.variant.scene(self.index))

    @property
    def goals(self) -> list[tuple[bool | None, str]]:
        """How the lab stands against each goal of the task; or None, with why it cannot be judged."""
        network, task = self.stepper.network, self.task
        if task is None or self.policy.waits_for:
            return []
        if network not in self._goals:
            try:
                self._goals = {network: list(task.goal_reports(network))}
            except BadValue as bad:
                fix = "" if task.form in bad.fix else bad.fix
                undo = self.stepper.keymap.spell("Undo the change ({history-back}).")
                self._goals = {network: [(None, f"{bad.cause}. {fix} {undo}")]}
        return self._goals[network]

    # What can be done

    def say(self, text: str, role: str = "warn") -> None:
        self.remark = (text, role)

    def refuses(self, action: ActionKind) -> bool:
        """Say why an action is not allowed, if it is not."""
        if refusal := self.policy.refusal(action):
            self.say(refusal)
        return bool(refusal)

    def to_text(self) -> None:
        """Take the focus from the panels."""
        self.stepper.close_stepper()

    def focus_next(self, by: int) -> None:
        """Go through the answer's cells, round the panels, those with numbers first, and back to the text."""
        stepper, entry = self.stepper, self.answering
        if entry and entry.go_to(entry.place + by):
            return
        order = [None, *sorted(stepper.panels, key=lambda name: stepper.table(name) is None)]
        onward = order[((order.index(stepper.focus) if stepper.focus in order else 0) + by) % len(order)]
        if onward:
            stepper.open(onward)
        else:
            self.to_text()

    def pick(self, place: int) -> None:
        self.choice, self.news = place % len(self.options), OPTION
        self.to_text()

    @property
    def given(self) -> str:
        """What is typed, picked or built in the lab."""
        if self.answer:
            return self.answer.text
        return self.stepper.changes if self.task else "" if self.choice is None else LETTERS[self.choice]

    def hand_in(self) -> None:
        text, entry = self.given, self.answer
        self.to_text()
        if entry and (place := entry.next_to_fill()) is not None:
            entry.go_to(place)
        elif self._sum_entry:
            self._calculate(self._sum_entry)
        elif self._lines and self._line_entry:
            self._check_line(self._lines, self._line_entry)
        elif not text:
            first = "Change something in the lab" if self.task else "Type an answer" if entry else "Pick one"
            self.say(f"{first} first, or skip this for now ({key_name(named_keys.ONWARD)}).")
        elif self.attempt.has_tried(self.index, text):
            self.say(TRIED)
        else:
            verdict, self.news, self._lines = self.attempt.answer(self.index, text), VERDICT, None
            self._query, self.choice = verdict.message if verdict.result is Result.UNREADABLE else "", None
            if entry and not self._query:
                entry.keep(verdict.message)
            self.refresh()

    def back(self) -> bool:
        """Undo the nearest thing that Escape can, and return whether there was any."""
        if self.stepper.back():
            return True
        if self._sum_entry:
            self._sum_entry = None
        elif self._line_entry:
            self._lines = self._line_entry = None
        elif self.answer and self.answer.text:
            self.answer.keep()
            self.answer.set_text("")
        else:
            return False
        return True

    def hint(self) -> None:
        if self.refuses(ActionKind.HINT):
            return
        if self.attempt.hint(self.index):
            self.news = HINT
            self.refresh()
            self.to_text()
        else:
            hints = "more hints" if self.slide.hints else "hints"
            solution = key_name(named_keys.SOLUTION)
            self.say(f"There are no {hints}. You can see the solution ({solution}), for no marks.")

    def ask_for_solution(self) -> None:
        self.to_text()
        if self.refuses(ActionKind.SOLUTION):
            return
        if self.policy.asking and self.policy.asking.marks and not self.practice:
            self.confirming = True
        else:
            self.reveal()

    def reveal(self) -> None:
        self.attempt.reveal(self.index)
        self._query, self.news = "", SOLUTION
        self.refresh()

    def go_line_by_line(self) -> None:
        self.to_text()
        if self._line_entry:
            self._lines = self._line_entry = None
        elif not self.refuses(ActionKind.HINT):
            try:
                self._lines, self._line_verdict, self._sum_entry = self.attempt.lines(self.index), None, None
                self._ask_line(self._lines)
            except InputError as error:
                self.say(str(error))

    def _ask_line(self, lines: LineByLine) -> None:
        box = AnswerBox(lines.form, label=f"Line {lines.position[0]}")
        self._line_entry, self.news = None if lines.done else AnswerEntry(box, lines.preview), END

    def _check_line(self, lines: LineByLine, entry: AnswerEntry) -> None:
        """Enter alone passes over a line."""
        self._line_verdict, self.news = lines.answer(entry.text) if entry.text else None, END
        if self._line_verdict is None:
            lines.skip()
        if self._line_verdict is None or self._line_verdict.right:
            self._ask_line(lines)
        else:
            entry.keep()

    def switch_calculator(self) -> None:
        self.to_text()
        box, pad = AnswerBox("a sum", label="Calculator"), self._scratchpad
        sums = (line.rpartition(" = ")[0] for line in pad.lines)
        self._sum_entry, self.news = None if self._sum_entry else AnswerEntry(box, pad.preview, sums), END

    def _calculate(self, entry: AnswerEntry) -> None:
        """Enter alone closes the calculator, and puts its last result in the answer."""
        if not entry.text:
            self._sum_entry = None
            if self.answer and self._scratchpad.result:
                self.answer.cell.set_text(self._scratchpad.result)
            return
        try:
            self._scratchpad.enter(entry.text)
        except BadValue as bad:
            return self.say(str(bad))
        entry.keep()
        entry.set_text("")
        self.news = END

    def save_program(self) -> None:
        files, exercise = self.stepper.host.files, self.slide.exercise
        if not (exercise and exercise.code):
            self.say("This page has no program.")
        elif files is None:
            self._listed, self.news = True, END
            self.say("Files cannot be saved from here, so copy it from the page.")
        else:
            try:
                name = unused_name(files, program_name(exercise).removesuffix(".py"), ".py")
                where = files.save(name, self._program.encode())
                python = python_command() if self.stepper.host.reads_disk else "python"
                self.say(f"Saved {where}. Complete it, and run: {python} {name}", "good")
            except InputError as error:
                self.say(str(error), "bad")
