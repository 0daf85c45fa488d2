"""A lesson that is open: turning its pages, practising, and reading its file again."""

from collections.abc import Callable

from tutor.course.lesson.model import Lesson
from tutor.course.student.attempt import LessonAttempt
from tutor.course.student.log import ProgressStore
from tutor.course.variants.variant import Variant
from tutor.errors import InputError
from tutor.ui.course.page import OpenPage

PageOpener = Callable[[LessonAttempt, int], OpenPage]


class OpenLesson:
    """After the last page come the results, and there `page` is None."""

    def __init__(self, attempt: LessonAttempt, open_page: PageOpener, index: int | None = None) -> None:
        self.attempt, self._open_page = attempt, open_page
        self.page: OpenPage | None = None
        self.index = 0
        self.chosen: int | None = None  # among the results, the place of an exercise to go back to
        self._passed_over: int | None = None  # the page that was wanted, if it had to be held back
        self._begun: dict[int, OpenPage] = {}  # exercises with work in hand, which turning a page must keep
        self.go_to(attempt.bookmark if index is None else index)

    @classmethod
    def of(
        cls, lesson: Lesson, progress: ProgressStore, open_page: PageOpener, index: int | None = None
    ) -> "OpenLesson":
        return cls(LessonAttempt(Variant(lesson, progress.seed), progress), open_page, index)

    @property
    def lesson(self) -> Lesson:
        return self.attempt.lesson

    @property
    def practising(self) -> bool:
        return self.page is not None and self.page.attempt is not self.attempt

    @property
    def why_passed_over(self) -> str:
        """Why this is not the page that was wanted, for as long as the reason holds."""
        return "" if self._passed_over is None else self.attempt.policy(self._passed_over).why_it_is_held

    @property
    def pages_to_open(self) -> list[int]:
        """The first part of each page that may be shown. Even a title can give away an answer."""
        firsts = (index for index, page in enumerate(self.lesson.pages) if page.part in ("", "a"))
        return [index for index in firsts if not self.attempt.policy(index).reveals]

    def go_to(self, index: int) -> None:
        self.close()
        self.attempt.catch_up()
        wanted = max(min(index, len(self.lesson.pages)), 0)
        self.index = self.attempt.reachable(wanted, backwards=wanted == self.index - 1)
        self.page, self.chosen = None, None
        self._passed_over = None if self.index == wanted else wanted
        if self.index == len(self.lesson.pages):
            if self._passed_over is not None:
                self.chosen = list(self.attempt.exercises).index(self.attempt.policy(wanted).reveals[0])
            return
        self.attempt.visit(self.index)
        if self.index in self._begun:
            self.page = self._begun.pop(self.index)
            self.page.refresh()
        else:
            self.page = self._open_page(self.attempt, self.index)

    def practise(self) -> None:
        """Ask this page's exercise again, for no marks and with fresh numbers if it has any."""
        assert self.page is not None
        try:
            fresh = self.attempt.practice(self.index)
        except InputError as error:
            return self.page.say(str(error))
        self.close()
        self.page = self._open_page(fresh, self.index)

    def place_in(self, lesson: Lesson) -> int:
        """Return where the open page is in another version of the lesson."""
        old = self.page and self.page.policy.page
        alike = [
            i
            for i, page in enumerate(lesson.pages)
            if old and (page.title, page.part) == (old.title, old.part)
        ]
        return alike[0] if len(alike) == 1 else min(self.index, len(lesson.pages) - bool(old))

    def close(self) -> None:
        """Stop the open page's background work."""
        if self.page:
            self.page.stepper.close()
            if self.page.asking and not self.practising:
                self._begun[self.index] = self.page
