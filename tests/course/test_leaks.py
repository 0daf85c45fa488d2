"""No answer leaks: `check` looks for each among all that is shown, and every front end obeys one policy."""

import re

import pytest

from tests.course.support import STUDENT, run
from tests.ui.test_course_student import Student
from tutor.classroom.explore.copy_screen import CopyScreen, Original
from tutor.classroom.lecture.place import Topic
from tutor.classroom.lecture.state import Lecture
from tutor.course.authoring.shown import numbers_in
from tutor.course.lesson.catalog import bundled_lessons, find_lesson
from tutor.course.marking.numeric import NumberQuestion
from tutor.course.plain import PlainLesson
from tutor.course.policy import LOCKED, PagePolicy
from tutor.course.student.attempt import LessonAttempt
from tutor.course.variants.variant import Variant
from tutor.course.worksheet import worksheet
from tutor.lab.actions import ActionKind
from tutor.report.document import markdown

LESSON = """\
version: 2
lesson: mine
title: Mine
network: {{file: {network}, {more}}}
pages:
  - title: Before
    k: 0
    show: [pipes]
    text: {before}
  - title: Asking
    {page}
    exercise:
      id: it
      ask: What is it?
      solution: That.
      {exercise}
"""


def lesson(folder, exercise, page="show: [map]", network="paper", more="", before="Read on."):
    path = folder / "mine.yaml"
    text = LESSON.format(network=network, more=more, before=before, page=page, exercise=exercise)
    path.write_text(text.replace("\\n", "\n      ").replace("\\p", "\n    "), encoding="utf-8")
    return path


TUNING = "{change: omega, goals: iterations at most 6, example: omega 0.54}"
VARY = "vary: {length: 20%, demand: 20%}"


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"exercise": r"answer: flow 1\nhints: [It is about 815.]"}, "a hint of page 2"),
        ({"exercise": "answer: flow 1", "before": "Pipe 1 carries 815.03 gpm."}, "the text of page 1"),
        (
            {"exercise": 'answer: {formula: "{flow 1}", unit: gpm}', "page": "show: [flows]", "more": VARY},
            "the panel flows of page 2",
        ),
        (
            {"exercise": "answer: loss 1", "page": "show: [flows]", "network": "parallel", "more": VARY},
            "the panel flows of page 2",
        ),
        (
            {"exercise": rf"task: {TUNING}\nhints: Try omega 0.54.", "page": "change: omega 1"},
            "a hint of page 2",
        ),
        ({"exercise": "answer: 14 m", "before": "A hydrant needs **14** m."}, "the text of page 1"),
        ({"exercise": "answer: 114.8 ft", "before": "A hose bursts at 35 m."}, "the text of page 1"),
        ({"exercise": "answer: flow 1", "before": "Pipe 1 carries 51.42 L/s."}, "the text of page 1"),
        (
            {"exercise": 'answer: {formula: "{flow 1 in cfs}", unit: cfs}', "page": "show: [flows]",
             "more": VARY},
            "the panel flows of page 2",
        ),
    ],
    ids=["hint", "earlier-page", "formula", "the-twin-pipe", "task", "short", "short-in-metres", "in-litres",
         "panel-in-gpm"],
)  # fmt: skip
def test_check_finds_an_answer_wherever_it_is_shown(tmp_path, arguments, place):
    status, _, err = run("check", lesson(tmp_path, **arguments))
    assert status == 2 and f"{place} gives away the answer to exercise it" in err, err


@pytest.mark.parametrize("before", ["It is 37 ft long.", "It takes 37 gpm.", "It is 37.3 m long."])
def test_a_short_number_that_is_something_else_is_no_leak(tmp_path, before):
    status, out, err = run("check", lesson(tmp_path, "answer: 37 m", before=before))
    assert status == 0 and "no mark can be had by guessing" in out, err


def test_chance_likenesses_among_many_numbers_are_no_leak(tmp_path):
    path = lesson(
        tmp_path, "answer: flow 3 at 2", r"k: 1\pstage: weights\pshow: [flows, heads, pipes]", more=VARY
    )
    status, out, err = run("check", path)
    assert status == 0 and "no mark can be had by guessing" in out, err


@pytest.mark.parametrize(
    ("arguments", "how"),
    [
        ({"exercise": "options: [{text: Yes, right: true}, Not so]"}, "a choice"),
        ({"exercise": r"answer: flow 1\nlookup: true", "page": "show: [flows]"}, "read off a panel"),
        ({"exercise": "answer: loops"}, "a small count"),
        ({"exercise": "answer: 37 m", "before": "Think of 37."}, "perhaps copied from page 1"),
        (
            {"exercise": "answer: flow 1", "page": "show: [pipes]\\ptext: It draws {total demand}.",
             "network": "single-pipe", "more": VARY},
            "copied from page 2",
        ),
    ],
)  # fmt: skip
def test_check_reports_what_can_be_guessed_or_copied(tmp_path, arguments, how):
    status, out, err = run("check", lesson(tmp_path, **arguments))
    assert status == 0 and f"(100%) can be had by guessing or copying (it: {how})" in out, out + err


def test_a_cost_needs_its_prices_in_view(tmp_path):
    priced = {"network": "single-pipe", "more": "prices: {8: 37}", "exercise": "answer: cost"}
    assert "lacks the price 37" in run("check", lesson(tmp_path, **priced)).err
    assert run("check", lesson(tmp_path, page="text: A foot costs 37.", **priced)).status == 0


def test_a_loops_correction_is_in_no_pipes_change(tmp_path):
    page = r"k: 0\pchange: method hardy-cross\pshow: [flows, loops]"
    path = lesson(tmp_path, "answer: correction 1", page, network="two-loop")
    student = Student(str(path)).at(1)
    answer = abs(float(student.key.split()[0]))
    assert all(abs(abs(number.value) - answer) > 0.002 * answer for number in numbers_in(student.screen))
    assert run("check", path).status == 0


def test_a_choice_on_a_flows_sign_shows_neither_the_flow_nor_its_arrow(tmp_path):
    options = "options: [{text: As drawn, when: flow 8 above 0}, {text: Against, when: flow 8 below 0}]"
    student = Student(str(lesson(tmp_path, options, "show: [map, flows]"))).at(1)
    assert not re.search("[▲▼◀▶↖↗↘↙]", student.panel("map")) and re.search(r"8 +\?", student.panel("flows"))
    assert re.search("[▲▼◀▶↖↗↘↙]", student.answer(student.key).panel("map"))


@pytest.mark.parametrize(
    ("before", "page", "words"),
    [
        (
            "Weights come soon.",
            "teaches: {words: weight, columns: pipes}",
            "'weight' is used before it is taught",
        ),
        ("Read on.", "teaches: {columns: pipes}", "the table pipes is shown before any of its columns"),
        (
            r"Read on.\pteaches: {columns: pipes length}\phighlight: pipes 1 A",
            "k: 0",
            "'pipes A' is shown before",
        ),
        (r"Press Space.\pteaches: {columns: pipes}", "k: 0", "needs the keys 'step'"),
        (r"Read on.\pteaches: {columns: pipes}", "teaches: {words: Hazen-Williams}", "the panel pipes shows"),
    ],
)
def test_check_holds_a_lesson_to_the_order_of_its_teaching(tmp_path, before, page, words):
    status, _, err = run("check", lesson(tmp_path, "answer: flow 1", rf"show: [map]\p{page}", before=before))
    assert status == 2 and words in err, err


def test_a_fault_in_one_system_of_units_names_it(tmp_path):
    err = run("check", lesson(tmp_path, "answer: flow <<1|99>>")).err
    assert "in US units" in err and "'99' is not a link" in err


def shows(text, question):
    """Return whether a text holds every number of an answer, to four digits. Round ones may be givens."""
    if not isinstance(question, NumberQuestion):
        return False
    shown = [number.value for number in numbers_in(text) if number.digits >= 4]
    values = question.target.values / question.measure.size
    return all(any(abs(each - value) <= 1e-4 * abs(value) for each in shown) for value in values)


@pytest.mark.parametrize("name", bundled_lessons())
def test_every_front_end_obeys_the_policy_on_every_page(name):
    lesson = find_lesson(name)
    screen, lecture = Student(name, size=(80, 24), edition=None), Lecture(Topic(lesson))
    paper = markdown(worksheet(lesson, STUDENT))
    for index, page in enumerate(lesson.pages):
        policy = screen.at(index).page.policy
        allowed = policy.allows(ActionKind.EDIT)
        written, lines = (
            [],
            iter([f"page {page.number}", *["next"] * (index - lesson.parts_of(index)[0]), "try q0 1"]),
        )
        attempt = LessonAttempt(Variant(lesson, STUDENT))
        for choice in attempt.policy(index).reveals:
            attempt.reveal(choice)
        PlainLesson(attempt, written.append, person=True, width=10**4).run(
            lambda _, lines=lines: next(lines, None)
        )
        assert (LOCKED + "\n" not in written) == allowed
        stepper = screen.page.stepper
        stepper.perform(stepper.keymap["edit"])
        assert (stepper.prompt is not None) == allowed
        stepper.prompt = None
        in_order = PagePolicy(Variant(lesson), index, frozenset(range(index, len(lesson.pages))))
        assert set(in_order.slide.view.hidden) <= set(lecture.hidden)
        fork, unanswered = lecture.stepper.fork(stepper.theme), lecture.place.policy.unanswered
        copy = CopyScreen(Original(fork, lesson=lesson, page=index, unanswered=unanswered), print, print)
        copy.press("e")
        assert (copy.stepper.prompt is None) == in_order.locked
        copy.close()
        if page.exercise in lesson.exercises and not page.exercise.lookup:
            section = paper.partition(f"Exercise {attempt.variant.asking.index(index) + 1} (")[0]
            for text in (screen.screen, "".join(written), section):
                assert not shows(text, policy.slide.question), page.title
        if index + 1 < len(lesson.pages):
            lecture.turn(1)


def test_a_skipped_answer_stays_hidden_on_a_page_that_changes_something_else():
    variant = Variant(find_lesson("incidence"), STUDENT)
    row, later = variant.lesson.page_of("row"), variant.lesson.page_of("guess")
    assert variant.scene(row) is not variant.scene(later)
    assert set(variant.slide(row, [row]).view.hidden) <= set(variant.slide(later, [row]).view.hidden)
    assert variant.slide(row, [row]).view.hidden and not variant.slide(later, []).view.hidden
