"""What a student may see and do on a page. The screen, plain mode, worksheets and the lecture ask here."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from tutor.caching import cached_property
from tutor.course.lesson.model import Exercise, Knob, Page
from tutor.course.marking.numeric import NumberQuestion
from tutor.course.reveals import revealing_pages
from tutor.course.taught import Syllabus, syllabus
from tutor.course.variants.variant import Slide, Variant
from tutor.errors import listing
from tutor.lab.actions import ActionKind
from tutor.lab.view import ANY, Cell
from tutor.panels import EVERY_PANEL, PANELS, PLOTS, TOP

LOCKED = "That would give away an answer still to come. It works once the exercises on this network are done."
SAME_ANSWER = "Another would have much the same answer, so finish this one first."
NO_EXERCISE = "This page has no exercise."
_CHANGING_THE_VIEW = (
    ActionKind.ITERATE, ActionKind.OPEN_PANEL, ActionKind.EDIT, ActionKind.METHOD, ActionKind.BEST_OMEGA,
    ActionKind.SAVE_DATA,
)  # fmt: skip
_NAMING_THE_BEST_OMEGA = tuple(name for name, panel in PANELS.items() if panel.names_best_omega)
# A picture shows a number by where it puts things, so these are put away while an instructor hides a cell.
_PICTURES = tuple(
    Cell(name) for name, panel in EVERY_PANEL.items() if panel.kind != "table" and name not in (*TOP, *PLOTS)
)
_FLOW = ("q", "target", "change", "reynolds")
_HEAD = ("head", "pressure")


@dataclass(frozen=True, eq=False)
class PagePolicy:
    """One page, for someone to whom the exercises on the pages `unanswered` are still open.

    >>> from tutor.course.lesson.catalog import find_lesson
    >>> variant = Variant(find_lesson("one-pipe", edition=1))
    >>> PagePolicy(variant, variant.asking[0], frozenset(variant.asking)).allows(ActionKind.EDIT)
    False
    >>> PagePolicy(variant, variant.asking[0], frozenset()).allows(ActionKind.EDIT)
    True
    """

    variant: Variant
    index: int
    unanswered: frozenset[int]
    for_marks: frozenset[int] = frozenset()  # those of them on which this reader can still earn marks
    missed: frozenset[int] = frozenset()  # the exercises that are over, but whose answers were not found

    @cached_property
    def slide(self) -> Slide:
        """The page, with every answer still to come kept out of its words and its panels."""
        slide = self.variant.slide(self.index, self.secret)
        return replace(slide, view=self.syllabus.restricted(slide.view))

    @cached_property
    def secret(self) -> frozenset[int]:
        """The pages whose answers are kept back. A missed number can be worked back to a skipped one."""
        missed = (i for i in self.missed if (exercise := self._exercise(i)) and exercise.answer)
        return self.unanswered.union(i for i in missed if self.variant.skipped_before(i, self.unanswered))

    @property
    def page(self) -> Page:
        return self.variant.lesson.pages[self.index]

    @property
    def syllabus(self) -> Syllabus:
        return syllabus(self.variant.lesson, self.index)

    @property
    def knob(self) -> Knob | None:
        """The page's knob, once it may be turned."""
        return None if self.locked else self.page.knob

    @property
    def asking(self) -> Exercise | None:
        """The page's exercise, while it is still to do."""
        return self._exercise(self.index) if self.index in self.unanswered else None

    def allows(self, action: ActionKind, panel: str = "") -> bool:
        return not self.refusal(action, panel)

    def refusal(self, action: ActionKind, panel: str = "") -> str:
        """Return why an action is not allowed, as a sentence for the student; or "".

        Stages may always be stepped through, but on a locked page only as far as the page's own.
        """
        exercise, asking = self._exercise(self.index), self.asking
        telling = action is ActionKind.BEST_OMEGA or panel in _NAMING_THE_BEST_OMEGA
        if telling and self.omega_is_secret:
            return "That would tell you the best ω, which is yours to find."
        if action in _CHANGING_THE_VIEW and panel not in self.slide.view.panels:
            return LOCKED if self.locked else ""
        if action is ActionKind.UNITS and asking and asking.task:  # its edits are handed in as typed
            return "The units stay as they are until the task is done. A value may name its own."
        if action in (ActionKind.HINT, ActionKind.SOLUTION, ActionKind.PRACTISE) and exercise is None:
            return NO_EXERCISE
        if action is ActionKind.HINT and not asking:
            return "This exercise is done."
        if action is ActionKind.PRACTISE and asking:
            if not isinstance(self.slide.question, NumberQuestion):  # a name could be found by elimination
                return SAME_ANSWER
            if not self.page.source.spreads:
                return "This exercise is the same for everyone, so it has no other numbers."
        return ""

    @cached_property
    def locked(self) -> bool:
        """Whether stepping or editing would give an answer away."""
        predicting = self.asking is not None and self.asking.predict
        return predicting or bool(self.waits_for) or not (self.slide.free or self._invites)

    @property
    def _invites(self) -> bool:
        """Whether the page asks the student to try something, though an answer is still to come."""
        invited = bool(self.slide.tip or self.page.knob or self.page.teaches.keys - {"panels"})
        return invited and not self.asking and not self.slide.free

    @cached_property
    def hidden_when_exploring(self) -> tuple[Cell, ...]:
        """The cells to hide once the student has left the page's own view."""
        cells, scene = list(self.slide.view.hidden), self.variant.scene
        if self._invites:
            for other in sorted(self.secret):
                if self._exercise(other) and scene(other) is scene(self.index):
                    cells += self.variant.slide(other, self.secret).view.hidden
        return tuple(cells)

    @property
    def hidden_in_a_copy(self) -> tuple[Cell, ...]:
        """The cells to hide from someone who steps and edits a private copy of the page."""
        spectrum = [Cell("eigenvalues")] if self.asking and self.omega_is_secret else []
        return everywhere((*self.hidden_when_exploring, *spectrum))

    @cached_property
    def omega_is_secret(self) -> bool:
        """Whether an exercise that is still to come is to find the best ω."""
        to_come = filter(None, (self._exercise(other) for other in self.unanswered if other >= self.index))
        return any(
            (each.task and "omega" in each.task.allowed) or (each.answer and each.answer.name == "best omega")
            for each in to_come
        )

    @cached_property
    def waits_for(self) -> dict[int, str]:
        """The skipped pages whose answers this page's task would state, with the quantity of each."""
        if not (self.asking and self.asking.task):
            return {}
        stated, scene = {goal.left.name for goal in self.asking.task.goals}, self.variant.scene
        return {
            other: exercise.answer.name
            for other in sorted(self.unanswered)
            if (exercise := self._exercise(other)) and exercise.answer and exercise.answer.name in stated
            if other < self.index and scene(other) is scene(self.index)
        }

    @property
    def why_it_waits(self) -> str:
        if not self.waits_for:
            return ""
        return (
            f"This task would give away what you skipped, so first go back to {self.named(self.waits_for)}."
        )

    @property
    def reveals(self) -> list[int]:
        """The open choices and predictions that this page would answer. With any, it is not to be shown."""
        lesson = self.variant.lesson
        return [other for other in sorted(self.for_marks) if self.index in revealing_pages(lesson, other)]

    @property
    def why_it_is_held(self) -> str:
        if not self.reveals:
            return ""
        title = self.variant.lesson.pages[self.reveals[0]].title
        first = self.named(self.reveals) + ("" if self.reveals[1:] else f" ({title})")
        return f"Page {self.page.label} would give away an answer, so first do {first}."

    @cached_property
    def skipped(self) -> list[int]:
        """The earlier pages on this network whose numbers are still to be found."""
        return self.variant.skipped_before(self.index, self.unanswered)

    def named(self, indices: Iterable[int]) -> str:
        """Return some pages as a sentence names them."""
        labels = [self.variant.lesson.pages[index].label for index in indices]
        return f"pages {listing(labels)}" if len(labels) > 1 else f"page {labels[0]}"

    def _exercise(self, index: int) -> Exercise | None:
        return self.variant.lesson.pages[index].exercise


@dataclass(frozen=True)
class HiddenCells:
    """What a lecture hides, and what follows from that on each of its screens."""

    by_the_page: tuple[Cell, ...] = ()
    by_the_instructor: tuple[Cell, ...] = ()

    @property
    def anywhere(self) -> tuple[Cell, ...]:
        """The cells to hide at any k, and after any change of settings."""
        return everywhere((*self.by_the_page, *self.by_the_instructor))

    @property
    def on_an_earlier_page(self) -> tuple[Cell, ...]:
        """That page adds its own."""
        return everywhere(self.by_the_instructor)

    def in_a_copy(self, page: PagePolicy | None, edited: bool) -> tuple[Cell, ...]:
        """Return the cells to hide from a student who has broken away, and may have edited the network."""
        hidden = self.anywhere
        if page and page.locked:  # the copy cannot leave the page's own view
            hidden = (*page.slide.view.hidden, *everywhere(self.by_the_instructor))
        if self.by_the_instructor:
            hidden += _PICTURES
        if edited:  # an edit can move a number to any row: a renamed pipe's, or that of a new, idle node
            hidden += everywhere(map(_whole_column, self.by_the_instructor))
        return hidden


def hidden_while_asking(
    cells: tuple[Cell, ...], asked: Cell | None, ahead: bool, moved: bool
) -> tuple[Cell, ...]:
    """Return the cells to hide on the shared screen during a poll.

    `ahead`: the asked cell's next value is wanted. `moved`: the screen has left the poll's k or network.
    """
    if moved:
        return everywhere((*cells, asked) if asked else cells)
    return (*cells, *_foretelling(asked)) if asked and ahead else cells


def _whole_column(cell: Cell) -> Cell:
    """A matrix's columns are named by ids too."""
    return cell._replace(row=ANY) if EVERY_PANEL[cell.panel].columns else Cell(cell.panel)


def everywhere(cells: Iterable[Cell]) -> tuple[Cell, ...]:
    """Return the cells, with those that show their numbers at another k or after an edit.

    A number shows in more than one cell: T(qᵏ) is qᵏ⁺¹ a step later, and a head is also a pressure.

    >>> Cell("flows", "4", "q") in everywhere([Cell("flows", "4", "target")])
    True
    """
    found: list[Cell] = []
    for cell in cells:
        panel, row, column = cell
        found.append(cell)
        if panel == "flows" and column in (*_FLOW, ANY):
            found += [*(Cell(panel, row, each) for each in _FLOW), Cell("changes", row), Cell("loops")]
        elif panel == "heads" and column in (*_HEAD, ANY):
            found += [*(Cell(panel, row, each) for each in _HEAD), Cell("changes-heads", row)]
        elif panel == "laplacian":
            found.append(Cell(panel, column, row))
        elif panel == "loops":
            found += [Cell("loops"), Cell("changes"), *(Cell("flows", ANY, each) for each in _FLOW)]
    return tuple(dict.fromkeys(found))


def _foretelling(cell: Cell) -> tuple[Cell, ...]:
    """Return the cells that show now what this one will be at the next step."""
    if (cell.panel, cell.column) in (("flows", "q"), ("loops", "Q")):
        row = cell.row.rpartition(": ")[2] if cell.panel == "loops" else cell.row
        return (
            Cell("flows", row, "target"),
            Cell("flows", row, "change"),
            Cell("loops", ANY, "new"),
            Cell("loops", ANY, "dQ"),
        )
    return ()
