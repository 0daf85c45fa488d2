"""Before a lesson and after it: the student's name, the list of lessons, and a lesson's results."""

from functools import partial

from tutor.course.lesson.two_systems import SYSTEMS
from tutor.course.student.attempt import ExerciseState
from tutor.course.student.overview import LessonProgress
from tutor.text import counted
from tutor.ui.course.keys import CONTENTS_KEYS, NAME_KEYS
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.paint.frame import frame
from tutor.ui.course.paint.typeset import prose
from tutor.ui.course.state import CourseState
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.scroll import top_for
from tutor.ui.toolkit.text import column, meter, rule, wrapped
from tutor.ui.toolkit.wrapping import Line, Span

UNITS = {"si": "SI: m, L/s", "us": "US: ft, gpm, psi"}
TITLE: Line = [("pipetutor", "bold"), (" · ", "rule"), ("the course", "")]
WELCOME = """\
These lessons go from "what is head?" to how a whole water network is solved, and how fast. Each page has \
one idea, beside the live numbers that it talks about.

**Your name decides your numbers**, so type it as your instructor knows it. It is asked only once, and your \
work is saved on this computer after every answer."""


def welcome(box: Box, course: CourseState, prompt: Prompt) -> None:
    body = column(frame(box, course, TITLE, []), 60)
    error = wrapped(body, [(prompt.error, "bad")]) if prompt.error else []
    lines = [rule(body, ("Welcome", "key")), [], *prose(body, WELCOME), [], [("Your name", "bold")]]
    lines = lines if len(lines) + 3 + len(error) <= body.height else lines[-1:]
    top = max((body.height - len(lines) - 5) // 2, 0)
    body.put_lines([*lines, [], *error], top)
    prompt.paint_field(body.part(0, top + len(lines), None, 1))
    row = body.part(0, top + len(lines) + len(error) + 2, None, 1)
    x = row.put(0, 0, "Units  ", "bold")
    for system in SYSTEMS:
        mark, role = ("●", "current") if system == course.units else ("○", "")
        x = row.put(x, 0, f" {mark} {UNITS[system]} ", role)
    row.put(x + 1, 0, NAME_KEYS.spell("{units} changes"), "dim")
    row.on_click(lambda x, y: course.switch_units())


def paint(box: Box, course: CourseState) -> None:
    lessons, chosen = course.contents.lessons, course.chosen_lesson
    score = f"{sum(one.marks for one in lessons)} of {counted(sum(one.out_of for one in lessons), 'mark')}"
    right: Line = [(box.cut(course.progress.student, box.width // 4), "bold"), (" · ", "rule"), (score, "")]
    title = [*TITLE[:2], (course.host.class_name, "")] if course.host.class_name else TITLE
    body = column(frame(box, course, title, right if box.width >= 60 else []), 92)
    if chosen is None:
        return body.say("There are no lessons to show.")
    about = _about(body, course, chosen)
    spacing = 2 if body.height >= 2 * len(lessons) + 6 else 1
    rows = body.part(0, int(body.height > len(lessons) + 6))
    if rows.height >= 10:
        rows = rows.part(0, 0, None, min(rows.height - 5, spacing * (len(lessons) - 1) + 1))
        y = rows.y - body.y + rows.height
        if course.to_review:
            words = f"Review {counted(course.to_review, 'exercise')} that you missed, with fresh numbers"
            body.put_spans(3, y, [(CONTENTS_KEYS.spell("{review}  "), "key"), (words, "violet")])
            body.part(0, y, None, 1).on_click(lambda x, y: course.start_review())
        body.put_lines(about, y + 1)
    top = top_for(course.chosen, len(lessons), (rows.height + spacing - 1) // spacing)
    for y, one in enumerate(lessons[top:]):
        row = rows.part(0, y * spacing, None, 1)
        _lesson_row(row, one, one is chosen)
        row.on_click(partial(_open, course, one))


def _about(box: Box, course: CourseState, lesson: LessonProgress) -> list[Line]:
    """Return a lesson's goal, under a rule that says when it is due or that it has another edition."""
    assignments = course.host.assignments()
    due = [f"{each.title}, due {each.due}" for each in assignments if lesson.id in each.lessons and each.due]
    other = course.other_edition()
    key = CONTENTS_KEYS["edition"].shown_key
    note = due[0] if due else f"{key} opens edition {other.edition}" if other else ""
    name = f"Lesson {lesson.number}" if lesson.number else lesson.title
    return [rule(box, (name, "key"), note), *wrapped(box, [(lesson.goal, "")])]


def _open(course: CourseState, lesson: LessonProgress, x: int, y: int) -> None:
    course.open(lesson.id)


def _row(box: Box, chosen: bool, lead: Span, title: str, right: Line, width: int) -> None:
    """Paint a line of a list: its title, and in its last `width` columns what there is room for."""
    ground = "current" if chosen else ""
    box.fill(ground)
    box.put(0, 0, "▶" if chosen else "", f"{ground} accent")
    x = box.put(2, 0, lead[0], f"{ground} {lead[1]}")
    end = box.width - width if box.width >= width + 28 else box.width
    box.put(x, 0, box.cut(title, end - x - 1), ground)
    box.put_spans(end, 0, [(text, f"{ground} {role}") for text, role in right])


def _lesson_row(box: Box, lesson: LessonProgress, chosen: bool) -> None:
    state = "done" if lesson.finished else f"{lesson.done} of {lesson.exercises}"
    marks = f"{lesson.marks:>2} of {lesson.out_of:>2} marks" if lesson.done else f"{lesson.out_of:>8} marks"
    right: Line = [
        *meter(box, lesson.done, lesson.exercises, 10 if box.width >= 86 else 6),
        (f" {state:<9}", "good" if lesson.finished else "" if lesson.done else "dim"),
        (marks, "" if lesson.done else "dim"),
    ]
    number = (f"{lesson.number or '':>2}  ", "key")
    _row(box, chosen, number, lesson.title, right, 35 if box.width >= 86 else 31)


def sign(state: ExerciseState) -> Span:
    """Return the one character that says how an exercise stands."""
    if state.done:
        return ("●", "good") if state.right else ("×", "bad")
    return ("○", "mark")


def ending(lesson: OpenLesson) -> tuple[str, str, str]:
    """Return the title of a lesson's results, its score, and what is left to do."""
    score = f"{lesson.attempt.score} of {counted(lesson.lesson.marks, 'mark')}"
    if left := len(lesson.attempt.unanswered):
        words = f"{counted(left, 'exercise')} still to do: choose one to go back to it."
        return "End of the lesson", score, words
    return "Lesson complete", score, "Every exercise is done."


def outcome(state: ExerciseState) -> str:
    return "solution shown" if state.revealed else str(state) if state.done else "to do"


def way_onward(course: CourseState) -> str:
    if course.has_next_lesson():
        return "On to the next lesson"
    return "Leave" if course.watch else "Back to the lessons"


def results(box: Box, course: CourseState, lesson: OpenLesson) -> None:
    attempt, pages = lesson.attempt, lesson.lesson.pages
    body, (title, score, words) = column(box, 72), ending(lesson)
    head: list[Line] = [
        rule(body, (title, "key" if attempt.unanswered else "good bold")),
        [],
        [*meter(box, attempt.score, lesson.lesson.marks, min(body.width // 3, 24)), (f"  {score}", "bold")],
        *wrapped(body, [(words, "")]),
        [],
    ]
    head = head if body.height >= 14 else head[2:3]
    body = body.part(0, max((body.height - len(head) - len(attempt.exercises) - 2) // 3, 0))
    body.put_lines(head)
    rows = body.part(0, len(head), None, min(body.height - len(head) - 2, len(attempt.exercises)))
    top = top_for(lesson.chosen or 0, len(attempt.exercises), rows.height)
    for y, (index, state) in enumerate(list(attempt.exercises.items())[top:]):
        mark, role = sign(state)
        row = rows.part(0, y, None, 1)
        _row(
            row,
            lesson.chosen == top + y,
            (f"{mark} ", role),
            pages[index].full_title,
            [(outcome(state), role)],
            16,
        )
        row.on_click(lambda x, y, index=index: lesson.go_to(index))
    onward = body.part(0, len(head) + rows.height + 1, None, 1)
    _row(onward, lesson.chosen is None, ("  ", ""), way_onward(course), [], 0)
    onward.on_click(lambda x, y: course.go_onward())
