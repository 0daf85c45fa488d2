"""Giving an answer on screen, and what version 2 of the lesson format adds to a page."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from tests.course.test_version_2 import SECOND
from tests.ui.test_course_student import CELLS, CHOICE, LESSON, NUMBER, VECTOR, Student, lesson_file
from tutor.course.lesson.catalog import course, find_lesson
from tutor.course.marking.numeric import NumberQuestion
from tutor.course.page import Feedback
from tutor.course.variants.prose import one_line
from tutor.ui.app import Application
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import Host

KNOB, REFRESHER, WARM_UP, PART_A, PART_B, STEPS, CODE = range(7)
BOTH_SIZES = pytest.mark.parametrize("size", [(120, 36), (80, 24)])


@pytest.fixture
def student(tmp_path):
    return Student(lesson_file(tmp_path))


def test_a_sum_shows_its_value_and_a_wrong_one_stays_to_be_mended(student):
    feet = float(student.at(NUMBER).key.split()[0])
    assert f"= {3 * feet:.5g} ft" in student.type(f"{feet}*3").screen
    assert f"› {feet}*3" in student.press("enter").screen and "2 tries left" in student.words
    assert "Right." in student.answer("/3").words


def test_a_new_number_replaces_a_wrong_one_and_the_old_ones_come_back(student):
    assert "› 22" in student.at(NUMBER).answer("11").answer("22").screen
    assert "› 11" in student.press("up").screen and "› 22" in student.press("down").screen
    assert "› 7 22" in student.press("ctrl+a").type("7 ").screen
    assert "› 22" in student.press("ctrl+w").screen


@pytest.mark.parametrize("between", ["tab", "enter", "; space", ", space", "space"])
def test_a_vector_is_typed_into_its_cells_or_as_a_list(student, between):
    numbers = student.at(VECTOR).key.removesuffix(" gpm").split(", ")
    student.type(numbers[0]).press(between).type(numbers[1]).press(between).answer(numbers[2])
    assert student.page.state.right and len(student.page.state.verdicts) == 1


def test_a_decimal_comma_in_one_cell_is_not_two_numbers(student):
    student.at(CELLS).answer("1,0")
    assert not student.page.state.verdicts and student.answer("-1").page.state.right


@BOTH_SIZES
def test_a_matrix_has_rows_and_columns_and_takes_a_paste(tmp_path, size):
    text = LESSON.replace("incidence 2 3 3 3", "incidence 2 2 2 3 3 2 3 3")
    student = Student(lesson_file(tmp_path, text), size=size).at(CELLS)
    a, b, c, d = student.key.split(", ")
    student.type(a).press("down").type(c).press("tab").type(d).press("up").type("9")
    assert re.search(rf"2 {a} +9.*\n *3 {c} +{d}", student.screen)
    student.press("escape").course.paste(f"{a}\t{b}\n{c}\t{d}")
    assert student.press("enter").page.state.right


def test_the_calculator_keeps_its_tape_and_hands_over_its_result(student):
    assert "2^10 = 1024" in student.at(NUMBER).answer("calc").answer("2^10").words
    assert "cannot read" in student.answer("2 +").words
    assert "› 256" in student.press("ctrl+u").answer("ans/4").press("enter").screen
    assert not student.page.state.verdicts and "ans/4 = 256" in student.at(0).press("f9").words


def test_line_by_line_finds_the_first_wrong_value_and_costs_nothing():
    student = Student(str(SECOND)).at(PART_A)
    assert "Give an answer first" in student.press("f8").words
    assert "line by line" in student.answer("5").words
    lines = student.page.slide.question.lines
    assert f"Line 1 of {len(lines)}" in student.press("f8").words
    student.answer(lines[0].question.key)
    assert "is where it goes wrong" in student.answer("12345").words
    for line in lines[1:]:
        student.answer(line.question.key)
    assert "Your working first went wrong" in student.words and "2 tries left" in student.words
    assert student.answer(student.key).page.state.right


def test_digits_on_a_finished_exercise_open_no_panel(student):
    student.at(NUMBER).answer(student.key).type("45")
    assert set(student.canvas.panels) == {"pipes", "flows"} and "This exercise is done" in student.words


def test_the_arrows_turn_the_pages_of_a_lesson_that_is_not_about_steps():
    student = Student("one-pipe")
    assert "Converged" not in student.press("up").screen and "2/11" in student.press("right").screen


@pytest.mark.parametrize("lesson", ["laplacian", "one-step"])
def test_the_arrows_turn_a_page_that_explains_one_stage_of_a_step(lesson):
    student = Student(lesson, edition=2).at(2)
    assert "iterate" not in student.screen.splitlines()[-1]
    assert student.press("right").course.lesson.index == 3
    assert student.press("left tab").page.stepper.may_move


def test_the_list_offers_no_units_key_where_a_class_has_fixed_them(monkeypatch):
    student = Student()
    assert "units:" in student.screen
    monkeypatch.setattr(student.course.progress, "may_choose", lambda name: False)
    assert "units" not in student.press("u").screen


def test_a_solution_waits_for_the_part_that_was_skipped():
    student = Student(str(SECOND)).at(PART_B)
    resistance = student.course.lesson.attempt.question(PART_A).key
    assert "builds on page 4a" in student.answer(student.key).words and resistance not in student.words
    assert "builds on" not in student.at(PART_A).answer(student.key).at(PART_B).words


@BOTH_SIZES
def test_a_knob_turns_by_key_and_by_click_and_the_picture_follows(size):
    student = Student(str(SECOND), size=size)
    before = student.panel("grade")
    assert "200 mm" in student.words and before.count("\n") >= 11
    assert "250 mm" in student.press("right").words and student.panel("grade") != before
    assert "400 mm" in student.press("right " * 9).words and "That is plenty." in student.words
    assert "350 mm" in student.click("← ━").words and "400 mm" in student.press("U").words
    assert "k = 2" in student.at(STEPS).press("right right").words and "k: 2" in student.words


def test_hints_and_explanations_keep_to_what_is_taught():
    student = Student(str(SECOND))
    assert "New keys. Click or tap" in student.words and "stepper" not in student.screen
    for keys in ("tab", "right"):
        assert not re.search(r"weight|resistance|q[⁰¹²³⁴-⁹]|k = |\bRe\b", student.press(keys).panel("flows"))
        assert not re.search(r"resistance|q[⁰¹²³⁴-⁹]|k = ", student.screen)


def test_a_refresher_is_skipped_with_one_key_and_a_warm_up_with_enter():
    student = Student(str(SECOND)).at(REFRESHER)
    assert "you may skip it" in student.words and "4a/6" in student.press("ctrl+x").screen
    assert "4a/6" in student.at(WARM_UP).press("enter").screen


def test_the_units_change_the_text_until_the_lesson_is_begun():
    student = Student(str(SECOND))
    assert "in metres" in student.words and "in feet" in student.press("u").words
    student.at(PART_A).answer(student.key).at(KNOB)
    assert "begun in US units" in student.press("u").words and "in feet" in student.words


def test_the_units_are_chosen_beside_the_name():
    assert "in feet" in Student(str(SECOND), name=None).press("tab").answer("Ada").words


def test_a_program_is_saved_through_the_host_or_else_listed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my_step.py").write_text("# mine")
    Student(str(SECOND)).at(CODE).answer("save")
    assert (tmp_path / "my_step.py").read_text() == "# mine"
    assert "def my_step" in (tmp_path / "my_step-2.py").read_text(encoding="utf-8")
    app = Application(Host(lessons=lambda: [find_lesson(SECOND)]))
    app.open_course("second")
    app.screen.lesson.go_to(CODE)
    app.press("f10")
    assert "import numpy as np" in str(app.picture(120, 60))


def test_a_host_that_allows_nothing_opens_no_path_and_asks_no_name(tmp_path, private_home):
    app = Application(Host())
    app.open_course(lesson_file(tmp_path))
    assert "There is no lesson" in str(app.picture(120, 36))
    for key in ("escape", "n", "enter", "f3", "s", "S"):
        app.press(key)
    assert app.screen.naming is None and not list(private_home.rglob("*.json"))


def test_review_asks_what_was_missed_with_fresh_numbers():
    assert "nothing to review" in Student().press("f5").words
    student = Student("one-pipe")
    own = student.at(5).key
    student.answer("1").answer(own).at(6).answer(student.key).at(7).answer("1").press("escape escape")
    assert "Review 1 exercise that you missed" in student.words
    assert "Review · 1" in student.press("f5").screen and student.key != own
    assert "Review done: 1 of 1 right" in student.answer(student.key).press("enter").words
    assert "4 of 136 marks" in student.words


def test_a_similar_name_with_work_is_mentioned(tmp_path):
    student = Student(lesson_file(tmp_path), name="John Smith")
    student.at(NUMBER).answer(student.key)
    assert "also saved here under 'John Smith'" in Student(name="Jhon Smith").words


def test_painting_changes_nothing(student):
    page = student.at(CHOICE).press("f3 b").page
    before = (replace(page.scroll), page.news, dict(vars(page.stepper)))
    student.course.paint(Canvas(60, 14, student.course.theme))
    assert before == (page.scroll, page.news, vars(page.stepper))


def test_an_authors_lesson_is_reviewed_from_its_results(student):
    student.at(NUMBER).answer("1").answer(student.key).at(99)
    assert "What is the loss?" in student.press("f5").words and "no marks" in student.words
    assert "Review done: 0 of 1 right" in student.press("f4 enter").words and "2 of " in student.words
    assert "End of the lesson" in student.press("f5 escape").words and not student.gone


@pytest.mark.parametrize("between", ["enter", "tab", "space", ", space"])
def test_retyping_every_cell_after_a_miss_spends_one_try(student, between):
    numbers = student.at(VECTOR).key.removesuffix(" gpm").split(", ")
    student.answer("11").answer("22").answer("33")
    student.type(numbers[0]).press(between).type(numbers[1]).press(between).answer(numbers[2])
    assert student.page.state.right and len(student.page.state.verdicts) == 2


def test_one_cell_can_be_mended_alone(student):
    numbers = student.at(VECTOR).key.removesuffix(" gpm").split(", ")
    student.answer("11").answer(numbers[1]).answer(numbers[2])
    assert student.answer(numbers[0]).press("enter").page.state.right


def test_a_second_letter_after_a_choice_opens_no_panel(student):
    student.at(CHOICE).press(f"{student.key[0]} enter")
    assert "This exercise is done" in student.press("a").words and not student.course.theme.ascii


@pytest.mark.parametrize("number", [16, 10, 11, 6])
def test_a_lesson_is_chosen_by_its_number_from_the_top_of_the_list(number):
    assert Student(edition=None).type(str(number)).course.chosen_lesson.number == number


def test_the_map_says_laminar_only_once_that_is_taught():
    def says_it(name):
        student = Student(name, edition=None)
        pages = student.course.lesson.attempt.variant.lesson.pages
        return any("~ laminar" in student.at(index).screen for index in range(len(pages)))

    assert says_it("11") and not says_it("7")


def test_a_demand_task_suggests_a_junction():
    student = Student("7", edition=None)
    pages = student.course.lesson.attempt.variant.lesson.pages
    student.at(next(index for index, page in enumerate(pages) if page.exercise and page.exercise.task))
    assert "node Mill demand" in student.page.slide.question.form


@pytest.mark.parametrize("number", range(1, 18))
def test_what_was_last_said_and_the_answer_box_stay_in_view_on_a_small_screen(number):
    student = Student(str(number), size=(80, 24), edition=None)

    def is_in_view():
        said = [block.message for block in student.page.blocks if isinstance(block, Feedback)]
        said += [block.text for block in student.page.blocks if getattr(block, "role", "") == "hint"][-1:]
        words = "".join(re.sub("[│┃]", "", student.screen).split())
        box = "›" in student.screen.split("\n", 1)[1] or "Tab goes to the next" in student.screen
        return box and all("".join(one_line(text).split()) in words for text in said)

    for index in student.course.lesson.attempt.variant.asking:
        question = student.course.lesson.attempt.variant.question(index)
        student.at(index)
        if isinstance(question, NumberQuestion) and student.page.state.exercise.tries > 1:
            wrong = question.typed(replace(question.target, values=-7 - 3 * abs(question.target.values)))
            student.course.paste(wrong.removesuffix(question.measure.symbol))
            for key in ["enter", *["f3"] * 4, "f9", "escape", "f8", "9", "enter"]:
                assert student.press(key).page.asking and is_in_view(), student.screen
        student.course.lesson.attempt.reveal(index)


def test_a_tip_names_buttons_that_a_phone_is_offered():
    for lesson in course(2):
        student = Student(lesson.id, edition=None)
        for index in range(len(lesson.pages)):
            student.at(index)
            tips = " ".join(each.text for each in student.page.blocks if getattr(each, "role", "") == "tip")
            offered = {does for _, does, _ in student.course.hints()}
            assert {name.lower() for name in re.findall(r"\*\*(.+?)\*\*", tips)} <= offered, tips
            assert not re.search(r"(?i)press|\b(Tab|Esc|End|Space|F\d+)\b", re.sub(r"\(.*?\)", "", tips)), (
                tips
            )


def test_a_stray_letter_opens_no_panel_before_the_panels_show_their_keys():
    student = Student("1", edition=None)
    before = student.screen
    assert student.press("y p 3").screen == before


def test_the_results_ask_for_the_assignments_once_for_each_lesson():
    student, asked = Student("1"), []
    homework = SimpleNamespace(lessons=[student.course.lesson.lesson.id, student.course.next_lesson])
    student.course.host = replace(student.course.host, assignments=lambda: asked.append(1) or [homework])
    assert "On to the next lesson" in student.at(99).words and "On to the next lesson" in student.words
    assert len(asked) == 1
    assert "Back to the lessons" in student.press("enter").at(99).words
