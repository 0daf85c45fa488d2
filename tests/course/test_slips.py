"""Finding the slip. Each is made here from the formulas, with the four digits that a student would keep."""

import json
import random
import re
from functools import cache
from itertools import product

import numpy as np
import pytest

from tests.course.support import STUDENT
from tutor.course.lesson.catalog import course, find_lesson
from tutor.course.marking.asking import _candidates
from tutor.course.marking.lines import LineByLine
from tutor.course.marking.numeric import NumberQuestion, number_question
from tutor.course.marking.questions import Result
from tutor.course.marking.slips.diagnosis import _worded
from tutor.course.marking.slips.matching import Match
from tutor.course.marking.slips.mutation import spelt_out
from tutor.course.marking.slips.picks import explain_pick
from tutor.course.marking.tutoring import Tutoring
from tutor.course.page import answer_box
from tutor.course.quantities.calculation import Scene
from tutor.course.quantities.expression import Slip, WorkingTerm, wrapped
from tutor.course.quantities.phrases import Value, read_phrase
from tutor.course.quantities.registry import QUANTITIES
from tutor.course.student.attempt import LessonAttempt
from tutor.course.variants.variant import Variant
from tutor.formats import load
from tutor.formats.values import BadValue


def typed(numbers, digits=5):
    return ", ".join(f"{number:.{digits}g}" for number in np.atleast_1d(numbers))


def shown(value):
    numbers = np.array([float(f"{number:.5g}") for number in value.entries / value.measure.size])
    return numbers[0] if len(numbers) == 1 else numbers


def exercise(lesson, name, edition=1):
    """Return a bundled question, and a way to read its page's numbers."""
    variant = Variant(find_lesson(lesson, edition), STUDENT)
    index = variant.lesson.page_of(name)
    scene, k = variant.scene(index), variant.lesson.pages[index].view.k
    return variant.question(index), lambda phrase: shown(Value.of(read_phrase(phrase), scene, k))


def asked(network, phrase, k=None):
    """Return a question that no lesson asks, and a way to read its network's numbers."""
    scene = Scene(load(network))
    value = Value.of(read_phrase(phrase), scene, k)
    question = Tutoring(value, scene, k, list).applied(number_question(value))
    return question, lambda phrase: shown(Value.of(read_phrase(phrase), scene, k))


def solved(a, b, c, e, f, top_sign=1):
    return np.array([c * e - top_sign * b * f, a * f - top_sign * b * e]) / (a * c - b * b)


def corrected(v, loss=lambda h: h, slope=np.abs):
    h, Q = v("loop pipe loss 1 all"), v("loop flow 1 all")
    return -loss(h).sum() / slope(2 * np.abs(h) / Q).sum()


SLIPS = [
    ("one-pipe", "head", lambda v: v("head R") + v("loss 1"), "a loss applied the wrong way"),
    ("one-pipe", "head", lambda v: v("head J") - v("elevation J"), "the pressure head"),
    ("one-pipe", "loss", lambda v: (v("resistance 1") * v("flow 1 in cfs")) ** 1.852, "whole product"),
    ("one-pipe", "loss", lambda v: v("resistance 1") * v("flow 1") ** 2, "gpm and the flow to"),
    ("continuity", "flows", lambda v: v("demand A B C D E") * np.sign(v("flow all")), "further down"),
    ("two-pipes", "weights", lambda v: v("loss all"), "the loss in place of the weight"),
    ("two-pipes", "exact", lambda v: v("demand X") - v("flow 1 at solution"), "the other pipe"),
    ("one-step", "heads",
     lambda v: v("head R") + solved(*v("laplacian X X, X Y, Y Y"), *v("injection X Y"), -1), "2×2"),
    ("one-step", "residual", lambda v: np.linalg.norm(v("change all")), "2-norm"),
    ("algorithm-1", "supply", lambda v: v("flow 9") + v("flow 8"), "added, not subtracted"),
    ("how-fast", "ten-steps", lambda v: v("residual") * 0.852**12, "already taken"),
    ("spectrum", "other-law", lambda v: [-v("exponent 1")] * 2, "−n for 1 − n"),
    ("faster", "relaxed-step", lambda v: v("flow 1") + (1 - v("omega")) * v("change 1"), "1 − ω"),
    ("faster", "correction", lambda v: corrected(v, loss=np.abs), "h without its sign"),
    ("faster", "correction", lambda v: corrected(v, slope=np.array), "h/Q with a sign"),
    ("pumps", "lift", lambda v: v("shutoff head P") - v("resistance P") * v("flow P") ** 2, "left in L/s"),
    ("pumps", "operating-point",
     lambda v: 1000 * ((v("shutoff head P") - v("static lift P")) / v("resistance P")) ** 0.5, "friction"),
    ("valves-and-epanet", "throttled", lambda v: v("head A") - v("pressure setting V1"), "setting as a head"),
    ("valves-and-epanet", "main", lambda v: v("total demand"), "tank"),
]  # fmt: skip


@pytest.mark.parametrize(("lesson", "name", "slip", "words"), SLIPS, ids=[each[-1] for each in SLIPS])
def test_a_slip_is_named_as_a_question(lesson, name, slip, words):
    question, v = exercise(lesson, name)
    verdict = question.mark(typed(slip(v)))
    assert verdict.result is Result.WRONG and words in verdict.slip, verdict.message
    assert "?" in verdict.message and question.key.split()[0] not in verdict.message


def test_slips_are_found_in_questions_that_no_lesson_asks():
    question, v = asked("by-hand", "corrected flow all", 0)
    assert "the flow in place of" in question.mark(typed(v("flow all"))).slip
    question, v = asked("paper", "velocity 3")
    assert "π d²" in question.mark(typed(v("velocity 3") / 4)).slip


def test_random_wrong_numbers_are_seldom_diagnosed():
    chance, named = random.Random(0), []
    for lesson, name in dict.fromkeys(each[:2] for each in SLIPS):
        question, _ = exercise(lesson, name)
        right = question.target.values / question.measure.size
        for _ in range(45):
            spread = chance.choice([1.4, 3, 100])
            numbers = [number * spread ** chance.uniform(-1, 1) for number in right]
            verdict = question.mark(typed(numbers, chance.choice([2, 3, 4])))
            if not verdict.right:
                named.append(bool(verdict.slip))
                assert len(verdict.message) > 40
    assert len(named) > 600 and np.mean(named) <= 0.05


def test_random_wrong_numbers_are_seldom_diagnosed_in_the_second_edition():
    chance, named = random.Random(0), {2: [], 3: [], 4: [], "whole": []}
    for lesson in course(2):
        variant = Variant(lesson)
        for question in map(variant.question, variant.asking):
            if not isinstance(question, NumberQuestion):
                continue
            right = question.target.values / question.measure.size
            whole = question.measure.dimension == "count"
            for digits in ["whole"] * 90 if whole else [2, 3, 4] * 12:
                spread = chance.choice([1.4, 3, 100])
                numbers = np.array([number * spread ** chance.uniform(-1, 1) for number in right])
                verdict = question.mark(typed(numbers.round(), 9) if whole else typed(numbers, digits))
                if verdict.result is Result.WRONG:
                    named[digits].append(bool(verdict.slip))
    shares = {kind: np.mean(each) for kind, each in named.items()}
    assert min(map(len, named.values())) > 200 and max(shares.values()) <= 0.05, shares


def own_lesson(tmp_path, pages):
    """Return the last question of a lesson with an example of C = 120, and a pipe of 250 mm and C = 135."""

    def network(diameter, roughness):
        pipe = {"id": 1, "from": "R", "to": "J", "length": 1730, "diameter": diameter, "roughness": roughness}
        nodes = {"reservoirs": [{"id": "R", "head": 80}], "junctions": [{"id": "J", "demand": 47.3}]}
        return {"inline": {"units": "si", **nodes, "pipes": [pipe]}}

    networks = {"example": network(200, 120), "yours": network(250, 135), "cut-off": network(200, 120)}
    networks["cut-off"]["inline"]["pipes"][0]["status"] = "closed"
    path = tmp_path / "own.yaml"
    lesson = {"version": 2, "lesson": "own", "title": "Own", "networks": networks, "pages": pages}
    path.write_text(json.dumps(lesson), encoding="utf-8")
    return Variant(find_lesson(path)).question(len(pages) - 1)


def asking(answer):
    return {
        "title": "Ask",
        "network": "yours",
        "exercise": {"id": "it", "ask": "What is it?", "answer": answer, "solution": "So."},
    }


def test_a_number_from_an_earlier_page_is_recognised(tmp_path):
    example = {"title": "Example", "network": "example", "text": "It loses {loss 1}."}
    question = own_lesson(tmp_path, [example, asking("resistance 1")])
    assert "from the example" in question.mark(typed(10.67 * 1730 / (120**1.852 * 0.25**4.871), 4)).slip
    question = own_lesson(tmp_path, [asking("loss 1 with all demands +40%")])
    unchanged = 10.67 * 1730 / (135**1.852 * 0.25**4.871) * 0.0473**1.852
    assert "before the change" in question.mark(typed(unchanged, 4)).slip


def test_an_example_without_a_solution_is_passed_over(tmp_path):
    example = {"title": "Cut off", "network": "cut-off", "text": "No water arrives."}
    question = own_lesson(tmp_path, [example, asking("head J")])
    assert "wrong way" in question.mark(typed(160 - question.target.values[0])).slip


def test_two_different_slips_that_fit_alike_are_both_asked_about(tmp_path):
    formula = "{flow 1 in m3/s} / (pi * {diameter 1 in m}^2 / 4)"
    question = own_lesson(tmp_path, [asking({"formula": formula, "unit": "m/s"})])
    without_the_square, without_the_four = 0.0473 / (np.pi * 0.25 / 4), 0.0473 / (np.pi * 0.25**2)
    assert without_the_square == without_the_four
    verdict = question.mark(typed(without_the_four, 4))
    assert "as a radius" in verdict.message and "? Or did you forget to square" in verdict.message


def test_rounding_is_blamed_only_if_it_could_be_the_cause(tmp_path):
    page = asking({"formula": "{loss 1} * 1.37", "unit": "m"})
    page["exercise"]["tolerance"] = "2%"
    question = own_lesson(tmp_path, [page])
    [right] = question.target.values
    assert "Keep four digits" in question.mark(typed(1.0231 * right)).message
    assert "further off than rounding" in question.mark(typed(1.0713 * right)).message


def test_a_shared_pipe_that_keeps_its_sign_is_named():
    question, v = exercise("hardy-cross", "second-loop", 2)
    h, Q = v("loop pipe loss II all"), v("loop flow II all")
    kept = h.sum() - 2 * v("loop pipe loss II 3")
    assert "shared pipe" in question.mark(typed(-kept / (2 * h / Q).sum(), 4)).slip


def test_no_slip_speaks_of_a_row_that_z_lacks():
    question, _ = asked("paper", "laplacian 2 all", 0)
    nodes = load("paper").nodes
    [reservoir] = (nodes.ids[row] for row in np.flatnonzero(nodes.fixed))
    terms = [each.term for answer in question.diagnosis.workings[0].answers for each in answer.neighbours]
    assert terms and not any(reservoir in term.ids for term in terms)


def test_another_iterations_value_is_told_from_the_one_asked_for():
    question, v = asked("paper", "loss 3 at solution", 1)
    assert "at k = 1?" in question.mark(typed(v("loss 3"))).message


def test_without_a_slip_there_is_physics_or_nearness():
    question, v = exercise("one-pipe", "head")
    assert "above the reservoir" in question.mark(typed(v("head R") + 17.77)).message
    assert question.mark(typed(v("head J") + 0.0231 * v("loss 1"))).message.startswith("Close")
    question, v = exercise("two-pipes", "first-step")
    assert "do not balance" in question.mark(typed(v("new flow all") * [0.813, 0.931])).message


def test_marks_alone_do_not_search():
    question, _ = exercise("one-step", "heads")
    verdict = question.mark("123.4, 234.5")
    assert not verdict.right and "diagnosis" not in vars(question)
    assert verdict.message and "diagnosis" in vars(question)


def test_the_wrong_junction_is_told_why():
    scene = Scene(load("tree"))
    value = Value.of(read_phrase("weakest junction"), scene, None)
    nodes = scene.network.nodes
    highest = nodes.ids[np.where(nodes.fixed, -np.inf, nodes.elevation).argmax()]
    assert "highest ground" in explain_pick(value, highest).slip


def test_line_by_line_finds_the_first_wrong_value():
    question, v = exercise("one-pipe", "loss")
    going = LineByLine.of(question)
    while "cfs" not in going.prompt:
        assert going.answer(going.line.question.key).right
    assert going.answer("what").result is Result.UNREADABLE
    verdict = going.answer(typed(v("flow 1") / 60))
    assert not verdict.right and "factor" in verdict.message and not going.done
    assert going.answer(typed(v("flow 1") / 448.8)).right and going.done
    assert "the flow of pipe 1 in cfs" in going.closing


def test_a_slip_is_found_on_top_of_the_students_own_earlier_error():
    attempt = LessonAttempt(Variant(find_lesson("one-pipe", 1), STUDENT))
    _, v = exercise("one-pipe", "head")
    own = round(1.37 * v("loss 1"), 2)
    attempt.answer(attempt.lesson.page_of("loss"), str(own))
    assert "wrong way" in attempt.mark(attempt.lesson.page_of("head"), typed(v("head R") + own)).slip


@pytest.mark.parametrize(("network", "k"), [("valves", None), ("pump-station", 1), ("by-hand", 0)])
def test_every_quantity_can_be_asked_and_explained(network, k):
    scene, count = Scene(load(network)), 0
    nodes, links = scene.network.nodes, scene.network.links
    ids = {"link": links.ids[0], "loop": "I"}
    for name, quantity in QUANTITIES.items():
        place = [ids.get(axis, nodes.ids[np.flatnonzero(~nodes.fixed)[-1]]) for axis in quantity.axes]
        try:
            value = Value.of(read_phrase(" ".join([name, *place])), scene, k)
            numbers = value.entries
        except BadValue:
            continue
        if quantity.kind == "name":
            assert len(explain_pick(value, _candidates(value)[0]).message) > 30
            continue
        question = Tutoring(value, scene, k, list).applied(number_question(value))
        assert len(question.mark(typed(1.77 * numbers / value.measure.size + 5)).message) > 30
        assert all(line.question.mark(line.question.key).right for line in question.lines)
        count += 1
    assert count > 40


def test_the_second_editions_quantities_on_the_papers_network():
    _, v = asked("paper", "content")
    assert v("content") == pytest.approx(5764.2, abs=0.1)
    assert v("excess content at 1") == pytest.approx(102.2, abs=0.1)
    assert v("tangent slope 1") == pytest.approx(1.852 * v("loss 1") / v("flow 1"), rel=1e-3)
    assert v("projector all all") == pytest.approx(v("jacobian all all") / -0.852, abs=1e-4)
    assert v("continuity error all at 2") == pytest.approx(0, abs=1e-6)
    assert sorted(v("relaxed eigenvalues with omega 0.5")) == pytest.approx([0.074] * 2 + [0.5] * 7)
    _, v = asked("by-hand", "correction I", 0)
    assert v("corrected flow all") == pytest.approx(v("flow all at 1"))
    _, v = exercise("pumps", "operating-point")
    assert v("system head P at solution") == pytest.approx(v("lift P at solution"))
    assert v("power P") == pytest.approx(9.81 * v("flow P") * v("lift P") / 1000, rel=2e-3)


def test_a_part_of_a_formula_is_named_in_words():
    flow = WorkingTerm("the flow", "q", 5.0, where="of pipe 1", ids=["1"])
    assert spelt_out(wrapped(23) - flow) == "23 minus the flow of pipe 1"
    assert spelt_out(flow / (wrapped(2) + flow), False) == "the flow divided by (2 plus the flow)"


def test_a_long_part_is_named_in_symbols_and_a_lone_minus_is_dropped():
    entry = WorkingTerm("the entry of Z", "Z", 5.0, where="in row Park, column Farm", ids=["Park", "Farm"])
    assert spelt_out(entry * entry - entry**2, False) == "Z(Park,Farm) × Z(Park,Farm) − Z(Park,Farm)²"
    assert spelt_out(-entry) == "the entry of Z in row Park, column Farm"


def test_a_length_unit_is_named_in_words():
    question = second_edition("one-pipe", "loss")
    assert "in inches?" in question.mark(typed(question.target.values / 0.0254)).message


def test_the_size_is_called_right_only_where_the_sign_is_the_one_slip():
    sign = Slip("sign", "Did you leave off a minus sign? The size is right.")
    assert "size is right" in str(_worded(Match([sign])))
    assert "size" not in str(_worded(Match([sign, Slip("half", "Did you halve something?")])))


def test_one_column_of_a_matrix_is_headed_as_a_column():
    question, _ = asked("paper", "jacobian 1 1, 2 1")
    assert [cell[:2] for cell in answer_box(question).cells] == [("row 1", "column 1"), ("row 2", "column 1")]


def second_edition(lesson, name, student=None):
    variant = Variant(find_lesson(lesson), student)
    return variant.question(variant.lesson.page_of(name))


@pytest.mark.parametrize(
    ("lesson", "name"),
    [("how-fast", "ten-steps"), ("how-fast", "how-far"), ("how-fast", "count"), ("two-pipes", "second-step"),
     ("algorithm-1", "energy"), ("spectrum", "head-part"), ("design", "size"), ("code-it", "step")],
)  # fmt: skip
def test_random_wrong_numbers_are_seldom_diagnosed_where_slips_crowd_round_the_answer(lesson, name):
    named = []
    for student in "ABCD":
        question = second_edition(lesson, name, student)
        mark = cache(question.mark)
        [right] = question.target.values / question.measure.size
        for spread, digits, power in product([1.4, 3, 100], [2, 3, 4], np.linspace(-1, 1, 120)):
            verdict = mark(typed([right * spread**power], digits))
            named += [] if verdict.right else [bool(verdict.slip)]
    assert np.mean(named) <= 0.05


@pytest.mark.parametrize(
    ("lesson", "name"), [("failures", "growth"), ("hardy-cross", "loop-loss"), ("one-pipe", "loss")]
)
def test_one_slip_of_sign_is_asked_about_once(lesson, name):
    question = second_edition(lesson, name)
    message = question.mark(typed(-question.target.values / question.measure.size)).message
    assert len(re.findall("sign|minus", message.replace("minus sign", "sign"))) == 1, message


def test_an_authors_mistake_is_named_when_it_is_rounded_but_not_when_it_is_only_near():
    question = second_edition("how-fast", "count")
    to_take = question.target.values[0] - 4
    for text in (f"{to_take:.1f}", f"{to_take:.0f}", f"{np.ceil(to_take):.0f}"):
        assert "already taken" in question.mark(text).slip
    assert "already taken" not in question.mark(f"{to_take - 1.2:.2f}").slip


def test_among_crowded_slips_two_digits_name_only_the_authors_exact_mistake():
    question = second_edition("design", "size")
    named = {text: slip for text in map(str, range(120, 240, 10)) if (slip := question.mark(text).slip)}
    assert named == {"200": "rounded up"}
    assert "too few digits" in question.mark("170").message
    assert question.mark("179.8").slip == "the saving for the loss"


def test_a_count_of_one_is_not_taken_for_a_tiny_fraction():
    assert not second_edition("code-it", "loop").mark("1").slip


def test_messages_print_units_as_the_screen_does():
    question = second_edition("one-pipe", "loss")
    [loss] = question.target.values
    assert "in m³/s" in question.mark(typed([loss * 1000**1.852])).message
    assert not any("m3" in line.label for line in question.lines)
    question = second_edition("hardy-cross", "first-loop")
    for text in ("3 m", "3 buckets"):
        message = question.mark(text).message
        assert "m³/s" in message and "m3" not in message


def test_line_by_line_does_not_ask_how_a_table_got_its_numbers():
    labels = " ".join(line.label for line in second_edition("two-pipes", "weights").lines)
    assert "loss" in labels and "resistance" not in labels and "diameter" not in labels


@pytest.mark.parametrize("student", "ABC")
def test_a_small_difference_can_be_worked_from_the_numbers_as_they_are_printed(student):
    variant = Variant(find_lesson("algorithm-1"), student)
    slide = variant.slide(variant.lesson.page_of("energy"))
    one, two, three = re.findall(r"(−?[\d.]+) m\b", slide.prompt)
    assert slide.question.mark(f"{one} + ({three}) - {two}").right
