"""The student, the list of lessons, the lesson that is open and any sheet on top of it."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

from tutor.course.lesson.catalog import DEFAULT_UNITS, bundled_id, id_clash
from tutor.course.lesson.model import Lesson
from tutor.course.lesson.seeds import student_name
from tutor.course.lesson.two_systems import SYSTEM_NAMES
from tutor.course.lesson.watch import Watch
from tutor.course.scratchpad import Scratchpad
from tutor.course.student import editions
from tutor.course.student.attempt import LessonAttempt
from tutor.course.student.log import ProgressStore, UnsavedProgress
from tutor.course.student.overview import LessonProgress, Overview, overview
from tutor.course.student.progress import remember_student, similar_work
from tutor.course.student.review import NOTHING_TO_REVIEW, Missed, missed, review_round
from tutor.errors import InputError, TutorError
from tutor.formats.faults import quoted
from tutor.ui.course.identity import known_student
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.named_keys import EDITION, REVIEW
from tutor.ui.course.page import OpenPage
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import key_name
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import Scroll
from tutor.ui.toolkit.theme import Theme


@dataclass
class Overlay:
    """Help, the glossary or a file's faults. What was being typed waits under it."""

    name: str
    scroll: Scroll = field(default_factory=Scroll)
    search: Prompt = field(default_factory=lambda: Prompt("Find", str))

    @property
    def searches(self) -> bool:
        return self.name == "glossary"


@dataclass
class ReviewRound:
    exercises: list[Missed]
    from_results: bool  # of one lesson, to which it returns
    place: int = -1
    right: int = 0


class CourseState:
    def __init__(
        self, host: Host, theme: Theme, leave: Callable[[], object], lesson: str | None = None
    ) -> None:
        self.host, self.theme, self.leave = host, theme, leave
        self.progress: ProgressStore = UnsavedProgress("", "")
        self.naming: Prompt | None = None
        self.wanted_units: str | None = None  # as chosen beside the name
        self.lesson: OpenLesson | None = None
        self.review: ReviewRound | None = None
        self.sheet: Overlay | None = None
        self.contents, self.to_review = Overview(None, (), None, False), 0
        self.chosen = 0  # in the list of lessons
        self.typed_number = 0  # what was typed to choose it, which another digit may lengthen
        self.faults = ""  # why a lesson's file cannot be read
        self.notice = ""  # it lasts until the next key
        self.watch: Watch | None = None  # on an author's own file
        self.has_next_lesson = cache(lambda: self.next_lesson is not None)  # too slow to ask at each paint
        self._wanted, self._scratchpad = lesson, Scratchpad()
        self._stores: dict[str, ProgressStore] = {}  # answers that a full disk refused live only here
        if student := known_student(host) or (None if host.asks_name else "Guest"):
            self._begin(student)
        else:
            self.ask_name()

    # The student

    def ask_name(self) -> None:
        self.naming = Prompt("Your name", lambda text: self._begin(student_name(text)))

    def _begin(self, student: str) -> None:
        if student not in self._stores:
            kept = self.host.progress
            self._stores[student] = kept(student) if kept else UnsavedProgress(student, secrets.token_hex(8))
        self.progress, self.naming = self._stores[student], None
        if self.wanted_units:
            self.progress.choose("units", self.wanted_units)
        wanted, self._wanted, self.wanted_units = self._wanted, None, None
        if wanted is not None:
            self.open(wanted)
        if self.lesson is None:
            self.show_contents()
        if self.host.asks_name:
            remember_student(student)
            self.notice = similar_work(student) or self.notice

    @property
    def trouble(self) -> str:
        """What the student must be told about their saved work."""
        clash = id_clash(self.lesson.lesson) if self.watch and self.lesson else ""
        return self.progress.unsaved or self.progress.warning or clash

    @property
    def announcement(self) -> str:
        return self.notice or (self.lesson.why_passed_over if self.lesson else "")

    @property
    def units(self) -> str:
        return self.wanted_units or editions.course_units(self.progress) or DEFAULT_UNITS

    def switch_units(self) -> None:
        """Change the units of every lesson that is not yet begun."""
        lesson = self.lesson
        other = "si" if (lesson.lesson.units if lesson else self.units) == "us" else "us"
        if self.naming:
            self.wanted_units = other
            return
        if lesson and (self.review or lesson.attempt.begun):
            self.notice = editions.units_note(lesson.lesson, other)
            return
        self.progress.choose("units", other)
        if self.units != other:
            self.notice = f"Your class works in {SYSTEM_NAMES[self.units]} units."
            return
        if lesson:
            self.open(str(lesson.lesson.path) if self.watch else lesson.lesson.id, lesson.index)
        self.notice = f"The course is now in {SYSTEM_NAMES[other]} units, but for lessons already begun."

    # The lessons

    @property
    def _offered(self) -> Sequence[Lesson] | None:
        return self.host.lessons() if self.host.lessons else None

    def _find(self, name: str) -> Lesson:
        """A name is a path only where the host lets the user read its disk."""
        offered = self._offered
        if offered is None and (self.host.reads_disk or bundled_id(name)):
            return editions.lesson_for(name, self.progress)
        for lesson in editions.lessons_for(self.progress, offered):
            if name in (lesson.id, str(lesson.number or "")):
                return lesson
        raise InputError(f"There is no lesson {quoted(name)} here.")

    def open(self, name: str, index: int | None = None) -> None:
        try:
            lesson = self._find(name)
        except TutorError as error:
            self.faults, self.sheet = str(error), Overlay("faults")
            return
        self._show(OpenLesson.of(lesson, self.progress, self._open_page, index))
        self.watch = Watch(lesson) if not lesson.number and self.host.lessons is None else None
        if editions.newer_edition(lesson, self.progress):
            self.notice = (
                f"You began this in the first edition. {EDITION}, in the list of lessons, starts the new one."
            )

    def _show(self, lesson: OpenLesson | None) -> None:
        self.close()
        self.lesson, self.faults = lesson, ""
        self.has_next_lesson.cache_clear()

    def _open_page(self, attempt: LessonAttempt, index: int) -> OpenPage:
        return OpenPage(attempt, index, self.theme, self.host, self._scratchpad)

    def show_contents(self) -> None:
        """Close the lesson. With an author's own, that leaves the course."""
        if self.watch:
            self.leave()
            return
        self.close()
        self.lesson, self.review, self.contents = None, None, overview(self.progress, self._offered)
        rows = self.contents.lessons
        self.choose(rows.index(self.contents.next) if self.contents.next else 0)
        self.to_review = (
            len(missed(self.progress, editions.lessons_for(self.progress, self._offered))) if rows else 0
        )

    def choose(self, place: int) -> None:
        self.chosen, self.typed_number = max(min(place, len(self.contents.lessons) - 1), 0), 0

    @property
    def chosen_lesson(self) -> LessonProgress | None:
        return self.contents.lessons[self.chosen] if self.contents.lessons else None

    def other_edition(self) -> Lesson | None:
        """Return the edition that the chosen lesson may move to, if there is one."""
        row = self.chosen_lesson
        if row is None or not row.number:  # an instructor's own lesson has no editions
            return None
        return editions.other_edition(editions.lesson_for(row.id, self.progress), self.progress)

    def change_edition(self) -> None:
        if other := self.other_edition():
            editions.move_to(other, self.progress)
            self.open(other.id)
            self.notice = (
                f"This is edition {other.edition}. Your work on the other is kept, and {EDITION} goes back "
                "to it. The better of the two marks counts."
            )

    @property
    def next_lesson(self) -> str | None:
        """The id of the lesson after the open one: in its assignment if it is set, or else in the course."""
        if self.watch or self.lesson is None:
            return None
        ids = [lesson.id for lesson in self._offered or editions.lessons_for(self.progress)]
        here, assignments = self.lesson.lesson.id, self.host.assignments()
        ids = next((list(each.lessons) for each in assignments if here in each.lessons), ids)
        return ids[ids.index(here) + 1] if here in ids[:-1] else None

    def go_onward(self) -> None:
        if onward := self.next_lesson:
            self.open(onward)
        else:
            self.show_contents()

    def turn_page(self, by: int) -> None:
        assert self.lesson is not None
        if self.review is None:
            self.lesson.go_to(self.lesson.index + by)
        elif by > 0:
            self._review_next(self.review)

    # Review

    def start_review(self) -> None:
        """Review the lesson that is open, or else the whole course."""
        lessons = [self.lesson.lesson] if self.lesson else editions.lessons_for(self.progress, self._offered)
        if exercises := review_round(self.progress, lessons):
            self.review = ReviewRound(exercises, from_results=self.lesson is not None)
            self._review_next(self.review)
        else:
            elsewhere = (
                "This lesson has nothing to review. "
                f"In the list of lessons, review them all ({key_name(REVIEW)})."
            )
            self.notice = elsewhere if self.lesson and not self.watch else NOTHING_TO_REVIEW

    def _review_next(self, review: ReviewRound) -> None:
        page = self.lesson.page if self.lesson and review.place >= 0 else None
        review.place = review.place + 1
        review.right = review.right + bool(page and page.state and page.state.right)
        if review.place < len(review.exercises):
            exercise = review.exercises[review.place]
            self._show(OpenLesson(exercise.afresh(self.progress), self._open_page, exercise.index))
        else:
            self.end_review()
            self.notice = (
                f"Review done: {review.right} of {len(review.exercises)} right. "
                f"You can review again ({key_name(REVIEW)})."
            )

    def end_review(self) -> None:
        if self.review and self.review.from_results and self.lesson:
            lesson, self.review = self.lesson.lesson, None
            self._show(OpenLesson.of(lesson, self.progress, self._open_page, len(lesson.pages)))
        else:
            self.show_contents()

    # Anywhere

    def show_sheet(self, name: str) -> None:
        self.sheet = None if self.sheet and self.sheet.name == name else Overlay(name)

    def reload(self) -> bool:
        """Read an author's lesson again if it was saved, and return whether there is anything new to show."""
        try:
            if self.review or not (self.watch and self.lesson and (lesson := self.watch.changed())):
                return False
        except TutorError as error:
            self.faults, self.sheet = str(error), Overlay("faults")
            return True
        self._show(OpenLesson.of(lesson, self.progress, self._open_page, self.lesson.place_in(lesson)))
        self.sheet = None if self.sheet and self.sheet.name == "faults" else self.sheet
        if self.lesson.page:
            self.lesson.page.say("The lesson was saved, and has been read again.", "good")
        return True

    def close(self) -> None:
        if self.lesson:
            self.lesson.close()
