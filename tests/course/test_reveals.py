"""A student who skips ahead, or reads a worksheet to its end, meets no answer that still earns marks."""

import pytest

from tests.course.support import STUDENT, run
from tests.ui.test_course_student import Student
from tutor.course.lesson.catalog import bundled_lessons, find_lesson
from tutor.course.plain import PlainLesson
from tutor.course.student.attempt import LessonAttempt
from tutor.course.variants.variant import Variant
from tutor.course.worksheet import worksheet
from tutor.report.document import markdown

LESSON = """\
version: 2
lesson: mine
title: Mine
network: {{file: paper}}
pages:
  - title: Asking
    show: [pipes]
    text: {own}
    exercise: {{id: it, ask: "What is it?", solution: That., {exercise}}}
  - title: Between
    show: [pipes]
    {between}
  - title: More
    show: [pipes]
    text: {more}
    exercise: {{id: more, ask: "What else?", solution: This., answer: head 3, {then}}}
  - title: Closing
    show: [pipes]
    text: {closing}
"""
CHOICE = "options: [{text: The head falls away, right: true}, The head climbs]"
PREDICTION = f"predict: true, {CHOICE}"

# Each of these answers a marked choice that comes before it. They are model-labelled.
TELLING = [
    (2, "one-pipe", "wider", "Buy a wider pipe"),
    (2, "one-pipe", "wider", "A little more diameter"),
    (2, "continuity", "dairy", "costs the school head"),
    (2, "laplacian", "connected", "as long as every junction"),
    (2, "one-step", "still-wrong", "only roughly"),
    (1, "one-pipe", "which-way", "Water runs towards lower head."),
    (1, "two-pipes", "overshoot", "Each step overshoots"),
    (1, "laplacian", "row-sum", "to its weight to the reservoir"),
    (1, "one-step", "still-wrong", "only roughly"),
    (1, "algorithm-1", "count", "69 evaluations"),
]


def lesson(
    folder, exercise=CHOICE, own="Look.", between="text: Read on.", more="So.", then="", closing="Done."
):
    path = folder / "mine.yaml"
    fields = {"own": own, "between": between, "more": more, "then": then, "closing": closing}
    path.write_text(LESSON.format(exercise=exercise, **fields), encoding="utf-8")
    return path


def transcript(attempt, lines):
    written, lines = [], iter(lines)
    PlainLesson(attempt, written.append, person=True, width=10**4).run(lambda _: next(lines, None))
    return "".join(written)


@pytest.mark.parametrize(("edition", "name", "exercise", "words"), TELLING)
def test_a_page_that_answers_a_choice_waits_for_it(edition, name, exercise, words):
    bundled = find_lesson(name, edition)
    attempt = LessonAttempt(Variant(bundled, STUDENT))
    index = bundled.page_of(exercise)
    for other in attempt.exercises.keys() - {index}:
        attempt.reveal(other)
    onward = [f"page {bundled.pages[index + 1].number}", *["next"] * 30]
    skipping = transcript(attempt, onward)
    assert words not in skipping and f"first do page {bundled.pages[index].label} (" in skipping
    paper = markdown(worksheet(bundled, STUDENT))
    number = attempt.variant.asking.index(index) + 1
    assert words not in paper or (edition == 1 and f"Exercise {number} (no marks on paper" in paper)
    assert words in markdown(worksheet(bundled, STUDENT, solutions=True))
    assert words in transcript(attempt, [f"page {bundled.pages[index].number}", "solution", *onward[1:]])


@pytest.mark.parametrize("name", bundled_lessons(2))
def test_the_course_has_the_same_marks_on_paper(name):
    assert "no marks on paper" not in markdown(worksheet(find_lesson(name, 2)))


def test_a_quiz_keeps_its_marks_and_its_pages(tmp_path):
    quiz = find_lesson(lesson(tmp_path))
    for shown in (markdown(worksheet(quiz)), transcript(LessonAttempt(Variant(quiz)), ["next"] * 4)):
        assert "Read on." in shown and "Done." in shown and "1 mark" in shown


def test_a_worksheet_says_what_it_leaves_out(tmp_path):
    paper = markdown(worksheet(find_lesson(lesson(tmp_path, closing="So it falls."))))
    assert "So it falls." not in paper and "A closing page is left to the solutions" in paper


def test_plain_mode_steps_over_a_held_page_both_ways(tmp_path):
    attempt = LessonAttempt(Variant(find_lesson(lesson(tmp_path, PREDICTION))))
    shown = transcript(attempt, ["next", "back", "page 2", "page 4", "page 4", "next"])
    assert [line[8] for line in shown.splitlines() if line.startswith("== Page")] == list("13131")
    assert "the lesson ends" in shown


def test_the_screen_steps_over_a_held_page_both_ways(tmp_path):
    student = Student(str(lesson(tmp_path, PREDICTION)))
    assert "What else?" in student.press("pagedown").screen and "first do page 1" in student.screen
    assert "Done." not in student.press("pagedown").screen and "first do page 1" in student.screen
    assert "What is it?" in student.press("enter").screen
    assert "What is it?" in student.press("pagedown pageup").screen
    assert not any("Between" in item.label for item in student.course.menu_items())
    assert "Read on." in student.answer(student.key).press("pagedown").screen
    assert any("Between" in item.label for item in student.course.menu_items())


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"own": "The head falls away, as you see."}, "the text of page 1"),
        ({"between": "text: So the **head** falls away."}, "the text of page 2"),
        ({"exercise": PREDICTION, "more": "The head falls away."}, "the text of page 3"),
        ({"exercise": "answer: flow 1", "closing": "Pipe 1 carries 815.03 gpm."}, "the text of page 4"),
        (
            {"exercise": "answer: flow 1",
             "between": "text: Turn.\n    turn: {set: node 7 demand, values: [300, 400], say: "
             "[Look., {when: demand 7 above 350, text: It was 815.03 gpm.}]}"},
            "the knob's sentence of page 2",
        ),
    ],
)  # fmt: skip
def test_check_looks_at_later_pages(tmp_path, arguments, place):
    status, _, err = run("check", lesson(tmp_path, **arguments))
    assert status == 2 and f"{place} gives away the answer to exercise it" in err, err


@pytest.mark.parametrize(
    "arguments",
    [
        {"own": "Either the head falls away, or the head climbs."},
        {"closing": "The head falls away."},
        {"exercise": PREDICTION, "between": "text: The head falls away."},
    ],
)
def test_check_passes_what_tells_nothing_or_is_held_back(tmp_path, arguments):
    status, _, err = run("check", lesson(tmp_path, **arguments))
    assert status == 0, err


def test_what_follows_an_exercise_waits_for_a_skipped_one():
    variant = Variant(find_lesson("how-fast"), STUDENT)
    ratio, count = map(variant.lesson.page_of, ("ratio", "count"))
    assert "convergence" in variant.slide(count, []).view.panels
    assert "convergence" not in variant.slide(count, [ratio]).view.panels


def test_a_missed_answer_cannot_be_worked_back_to_a_skipped_one():
    attempt = LessonAttempt(Variant(find_lesson("one-pipe"), STUDENT))
    head = attempt.question(attempt.lesson.page_of("head")).key.split()[0][:4]
    shown = transcript(attempt, ["page 9", "solution", "next", "solution", "page 9"])
    assert "The answer builds on pages 8a and 8b." in shown and head not in shown
    assert head in transcript(attempt, ["page 8", "solution", "", "solution", ""])
