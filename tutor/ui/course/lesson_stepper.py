"""The stepper as a lesson uses it: it obeys the page's policy, and knows what was done to its network."""

import re
from dataclasses import replace
from typing import Any

from tutor.course.marking.tasks import TaskQuestion, differences
from tutor.course.policy import LOCKED, PagePolicy
from tutor.course.variants.turning import knob_edit, starting_place
from tutor.course.variants.variant import Slide
from tutor.errors import InputError
from tutor.lab.actions import ActionKind
from tutor.lab.edits import apply_edit
from tutor.network.model import Network
from tutor.panels import PANELS
from tutor.ui.stepper.cursor import Cursor
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import KeyAction
from tutor.ui.toolkit.theme import Theme

_ABOUT_THE_RUN = {name for name, panel in PANELS.items() if panel.about_the_run}
_STEPPING_KEYS = re.compile(r"\b(Space|Home|End)\b|(?i:press|with|use)\W+[←→]")
_VALUE = re.compile(r"[\s=]+[-+.\d]\S*(\s+[^\s\d]+)?$")


class LessonStepper(StepperScreen):
    """An instructor's is not `bound`: the policy hides what it hides, but refuses them nothing."""

    def __init__(
        self, policy: PagePolicy, theme: Theme, host: Host | None = None, bound: bool = True
    ) -> None:
        super().__init__(policy.slide.network, theme=theme, host=host)
        self.policy, self.bound = policy, bound
        self.whole = False  # whether the full stepper is open
        self._typed: dict[Network, tuple[str, ...]] = {self.network: ()}  # the edits that lead to each
        self._knob_places: dict[Network, int] = {}
        self._knob_place: int | None = None
        self.show(self.slide.view)
        self._start_on_lit_cells()
        self._start_knob()
        self.after_action()

    @property
    def slide(self) -> Slide:
        return self.policy.slide

    @property
    def locked(self) -> bool:
        return self.bound and self.policy.locked

    def _start_on_lit_cells(self) -> None:
        """Make Tab land on what the page is talking about."""
        for panel, row, column in reversed(self.view.highlighted):
            if table := self.table(panel):
                cursor = self.cursors[panel]
                cursor.row = table.rows.index(row) if row in table.rows else 0
                cursor.column = table.keys.index(column) if column in table.keys else 0

    def follow(self, policy: PagePolicy) -> None:
        """Show the page as it now is. An answer may uncover cells, or move on to what was predicted."""
        view = policy.slide.view
        if replace(view, hidden=()) != replace(self.slide.view, hidden=()):
            self.show(view)
        self.policy, self.view, self.whole = policy, view, False
        self._start_knob()
        self.after_action()
        self.run.resume()

    def open_stepper(self) -> None:
        if self.locked:
            return self.say(LOCKED, "warn")
        self.view, self.whole = replace(self.slide.view, panels=(), choices=()), True
        self.close_panels()
        self.after_action()

    def close_stepper(self) -> None:
        self.view, self.whole = self.slide.view, False
        self.close_panels()
        self.sheet = self.prompt = None
        self.after_action()

    @property
    def moved(self) -> bool:
        """Whether the student has stepped away from the page's own place in the run."""
        home = Cursor.at(self.slide.view)
        return (self.cursor.goal, self.cursor.stage) != (home.goal, home.stage)

    @property
    def iterating(self) -> bool:
        """Whether the iteration is in view, and not just its result."""
        return self.slide.view.k is not None or self.moved or bool(_ABOUT_THE_RUN & set(self.panels))

    @property
    def steps_in_view(self) -> bool:
        """Whether the arrows belong to the solver: the page is about its steps, or asks to try something."""
        return self.policy.syllabus.knows_keys("step") and (self.iterating or bool(self.slide.tip))

    @property
    def explains_one_stage(self) -> bool:
        """Whether this is a page to read, about one stage of one step, which another step would not match."""
        slide = self.slide
        invites = slide.tip or _ABOUT_THE_RUN & set(self.panels) or _STEPPING_KEYS.search(slide.text)
        at_home = self.cursor.goal == Cursor.at(slide.view).goal
        part_way = slide.view.stage not in (None, self.run.study.method.stages[-1])
        return part_way and at_home and not (slide.exercise or invites)

    @property
    def may_move(self) -> bool:
        """Whether ← and → would turn the knob or step the solver."""
        return not self.locked and (self.policy.knob is not None or (self.steps_in_view and self.iterating))

    def refusal(self, action: KeyAction[StepperState]) -> str:
        if not self.bound:
            return ""
        stepping = action.kind in (ActionKind.ITERATE, ActionKind.STAGE) and not self.whole
        if stepping and not self.policy.syllabus.knows_keys("step"):
            return self.keymap.spell("Taking steps comes later in the course. {back} goes back to the page.")
        return self.policy.refusal(action.kind, action.panel)

    def perform(self, action: KeyAction[StepperState]) -> bool:
        done, task = super().perform(action), self.slide.question
        if (
            action.kind is ActionKind.EDIT
            and self.prompt
            and self.policy.asking
            and isinstance(task, TaskQuestion)
        ):
            self.prompt.examples, self.prompt.hint = (), f"Type {task.form}."
        return done

    def after_action(self) -> None:
        """On a locked page, the stages up to the page's own may be looked at, but no other iteration."""
        about_omega = self.whole or "omega" in self.run.study.method.options
        self.suggests_omega = about_omega and not self.policy.omega_is_secret
        self.names_keys = self.whole or self.policy.syllabus.knows_keys("stepper")
        self.marks_laminar = self.whole or not self.policy.syllabus.untaught_in("laminar")
        if not self.bound:
            return
        view, order = self.slide.view, self.run.study.method.stages
        edited = self.network is not self.slide.network
        exploring = edited or self.moved or self.cursor.playing or self.whole or bool(self.page)
        self.view = replace(self.view, hidden=self.policy.hidden_when_exploring if exploring else view.hidden)
        if not (self.locked and self.moved):
            return
        k = min(Cursor.at(view).goal, self.run.study.trace.last)
        allowed = order[: order.index(view.stage) + 1] if view.stage in order else order
        if self.iterate_view.k != k or (self.cursor.stage or "test") not in allowed:
            self.show(view)
            self.say(LOCKED, "warn")

    # The knob

    @property
    def knob_place(self) -> int | None:
        """Where the knob stands. It follows the iteration, or an edit that is undone."""
        knob = self.policy.page.knob
        if knob and knob.setting == "k":
            return min(
                range(len(knob.values)), key=lambda place: abs(int(knob.values[place]) - self.iterate_view.k)
            )
        return self._knob_places.get(self.network, self._knob_place)

    def _start_knob(self) -> None:
        knob, policy = self.policy.knob, self.policy
        if knob and self._knob_place is None:
            self.turn_to(starting_place(knob, policy.variant.scene(policy.index), self.slide.view.k))

    def turn(self, by: int) -> None:
        self.turn_to((self.knob_place or 0) + by)

    def turn_to(self, place: int) -> None:
        knob = self.policy.knob if self.bound else self.policy.page.knob
        if knob is None or not 0 <= place < len(knob.values):
            return
        try:
            if knob.setting == "k":
                self.cursor.go_to(self.run, int(knob.values[place]), self.cursor.stage)
            elif any(differences(self.network, apply_edit(self.network, knob_edit(knob, place)).network)):
                self.units = self.network.units  # in which the author gave the values
                self.edit(knob_edit(knob, place))
        except InputError as error:
            return self.say(str(error), "bad")
        self._knob_place = self._knob_places[self.network] = place
        self.after_action()

    # What is handed in

    def edit(self, text: str) -> str:
        before = self._typed.get(self.network, ())
        summary = super().edit(text)
        self._typed[self.network] = (*before, *filter(None, map(str.strip, text.split(";"))))
        return summary

    def set(self, summary: str, **settings: Any) -> None:
        before = self._typed.get(self.network, ())
        super().set(summary, **settings)
        if "omega" in settings:  # which implies the method
            settings = {"omega": settings["omega"]}
        self._typed[self.network] = (*before, *(f"{name} {value}" for name, value in settings.items()))

    @property
    def changes(self) -> str:
        """The typed edits that turn the page's network into this one. They are what is handed in."""
        every = self._typed.get(self.network, ())
        latest = {_VALUE.sub("", edit): place for place, edit in enumerate(every)}
        short = "; ".join(every[place] for place in sorted(latest.values()))
        try:
            same = not any(differences(apply_edit(self.slide.network, short).network, self.network))
        except InputError:
            same = False
        return short if same else "; ".join(every)
