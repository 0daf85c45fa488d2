"""Answers as people type them, the known mistakes, and errors carried forward.

Each mistake is made here by hand, from the formulas, and not by the code that recognises it.
"""

import numpy as np
import pytest

from tests.course.support import CFS, FOOT, GPM, Work, resistances
from tutor.course.marking.numeric import cell_question
from tutor.course.marking.questions import Result

STUDENTS = [f"Student {letter}" for letter in "ABCDEF"]


@pytest.mark.parametrize(
    "typed",
    [
        "815", "815.03 gpm", "815GPM", "51.4 L/s", "51,4 l/s", "1.816 cfs", "0.0514 m³/s", "8.15e2",
        "8.15×10²", "+815", "q = 815", "≈ 815", "(600 + 215)", "1630/2", "1.816*448.8", "−(−815)",
        "８１５", " 815. ",
    ],
)  # fmt: skip
def test_a_flow_as_people_type_it(typed):
    assert cell_question(815.03, "gpm").mark(typed).right


@pytest.mark.parametrize(("typed", "value"), [("1,5", 1.5), ("1e-3", 0.001), ("−0,852", -0.852), ("½", 0.5)])
def test_plain_numbers(typed, value):
    assert cell_question(value).mark(typed).right


@pytest.mark.parametrize(
    "typed",
    ["1,500", "815 ft", "815 furlongs", "eight", "8 15 2", "1/0", "9^9^9", "nan", "(815", "", "1" * 2000],
)
def test_an_unclear_entry_gets_a_question_and_costs_nothing(typed):
    work = Work("two-pipes")
    verdict = work.answer("exact", typed)
    assert verdict.result is Result.UNREADABLE and "?" in verdict.message
    assert work.attempt.exercises[work.page("exact")].tries_left == 3


@pytest.mark.parametrize(
    "typed", ["-0.852 x2, 0 x7", "0 0 0 −0.852 0 0 0 −0.852 0", "[0; 0; 0; 0; 0; 0; 0; -0,85; -0,85]"]
)
def test_eigenvalues_in_any_order(typed):
    assert Work("spectrum").mark("spectrum", typed).right


def test_multiplicities_count():
    assert Work("spectrum").mark("spectrum", "-0.852 x3, 0 x6").result is Result.WRONG


@pytest.mark.parametrize("student", STUDENTS)
def test_mistakes_in_a_head_loss(student):
    work = Work("one-pipe", student)
    network = work.network("loss")
    [A], q = resistances(network), network.nodes.demand[1] / CFS
    loss = A * q**1.852
    slips = {
        "diameter left in inches": loss * 5.54e-6,
        "flow left in gpm": loss * 81_594,
        "exponent 2": A * q**2,
        "last factor q dropped": loss / q,
        "SI constant 10.67": loss * 2.257,
        "radius": loss * 29.26,
        "psi in place of feet": loss * 0.433,
    }
    for words, number in slips.items():
        verdict = work.mark("loss", number)
        assert verdict.result is Result.WRONG and words in verdict.slip, (words, verdict.slip)
        assert "?" in verdict.message
    assert work.mark("loss", resistances(network, n=1.85, m=4.87)[0] * q**1.85).right


class Step:
    """Lesson 6 by hand, in gpm and feet."""

    def __init__(self, work):
        network = work.network("weights")
        self.q0, self.h0 = network.settings.q0 / GPM, network.nodes.head[0] / FOOT
        self.s = -network.nodes.demand[1:] / GPM
        self.g = self.q0 / (resistances(network) * (self.q0 / 448.83) ** 1.852)
        self.B = np.array([[-1, 0, 1], [0, -1, -1]]) * [1, 1, 1 if network.links.start[2] == 1 else -1]

    def parts(self, g):
        Z = (self.B * g) @ self.B.T
        h = np.linalg.solve(Z, self.s)
        q = g * (self.B.T @ h)
        return {
            "weights": g,
            "laplacian": Z[np.triu_indices(2)],
            "heads": self.h0 + h,
            "differences": self.B.T @ h,
            "new-flows": q,
            "residual": [np.abs(q - self.q0).max()],
        }


@pytest.mark.parametrize("student", STUDENTS)
def test_mistakes_in_a_step(student):
    work = Work("one-step", student)
    step = Step(work)
    right = step.parts(step.g)
    assert all(work.mark(part, *numbers).message == "Right." for part, numbers in right.items())
    slips = [
        ("demand's sign", "heads", 2 * step.h0 - right["heads"]),
        ("h₀ left out", "heads", right["heads"] - step.h0),
        ("resistance as the weight", "laplacian", step.parts(1 / step.g)["laplacian"]),
        ("direction", "new-flows", right["new-flows"] * [1, 1, -1]),
        ("demand's sign", "new-flows", -right["new-flows"]),
    ]
    for words, part, numbers in slips:
        assert words in work.mark(part, *numbers).mistake
    assert not work.mark("heads", step.h0, step.h0).right


def test_mistakes_on_the_papers_network():
    work = Work("algorithm-1")
    assert work.mark("read-flow", 12.49).right
    assert "iterate just before or after" in work.mark("read-flow", -7.65).mistake
    assert "ε read in cfs" in work.mark("stop", 30).mistake
    assert work.mark("stop", 68).message == "Right."
    assert work.mark("stop", 69).right and "evaluations" in work.mark("stop", 69).message
    assert not work.mark("stop", 67).right
    assert "Lemma 2" in Work("spectrum").mark("spectrum", "-0.852 x2, 0.148 x7").mistake
    assert "Lemma 2" in Work("failures").mark("lemma", 0.148).mistake


@pytest.mark.parametrize("student", STUDENTS[:3])
def test_an_error_is_carried_through_every_later_part(student):
    work = Work("one-step", student)
    step = Step(work)
    verdicts = [work.answer(part, *numbers) for part, numbers in step.parts(step.g * [1.3, 1, 0.8]).items()]
    assert [verdict.right for verdict in verdicts] == [False, True, True, True, True, True]
    assert "your own earlier numbers" in verdicts[2].message


def test_a_student_may_go_back_to_the_true_numbers_midway():
    work = Work("one-step")
    step = Step(work)
    right = step.parts(step.g)
    work.answer("weights", *step.g * 1.5)
    assert not work.answer("differences", *right["differences"] * 1.2).right
    assert work.answer("new-flows", *right["new-flows"] * 1.2).right


@pytest.mark.parametrize(
    ("first", "second"), [("0, 0, 0", "0, 0, 0"), ("1, 1, 1", "2, -1, 2"), ("10, 10, 10", "20, -10, 20")]
)
def test_a_trivial_early_answer_is_not_carried(first, second):
    work = Work("one-step")
    work.answer("weights", first)
    assert not work.answer("laplacian", second).right


def test_any_design_that_meets_the_goals_counts():
    work = Work("design")
    assert work.mark("design", "pipe 1 diameter 300; pipe 2 diameter 200").right
    assert "cost" in work.mark("design", "all diameter 300").message
    assert work.mark("design", "all diameter 300").result is Result.WRONG
    for refused in ("reservoir R head 200", "pipe 1 diameter 249", "250", "close 1", "pipe 9 diameter 200"):
        assert work.mark("design", refused).result is Result.UNREADABLE


def test_a_lone_setting_may_be_typed_as_a_bare_number():
    assert Work("faster").mark("tune", "1/1.852").right
    assert Work("faster").mark("tune", "0.9").result is Result.WRONG
    assert Work("faster").mark("tune", "omega 0.9; tolerance 100").result is Result.UNREADABLE
    assert Work("pumps").mark("speed", "0.77").right


def test_hints_are_free_and_a_revealed_answer_earns_nothing():
    work = Work("one-pipe")
    attempt, first, second = work.attempt, work.page("resistance"), work.page("loss")
    assert [attempt.hint(first) for _ in range(3)] == [True, True, False]
    attempt.reveal(second)
    for index in (first, second):
        assert attempt.answer(index, attempt.variant.question(index).key).right
    assert attempt.score == 2


def test_practice_has_fresh_numbers_and_no_marks():
    work = Work("one-pipe")
    index = work.page("loss")
    keys = {work.attempt.practice(index).variant.question(index).key for _ in range(3)}
    assert len(keys) == 3
    assert not any(work.mark("loss", key).right for key in keys)


def test_a_page_hides_what_is_asked_and_nothing_that_is_needed():
    work = Work("two-pipes")
    hidden = work.attempt.slide(work.page("weights")).view.hidden
    assert ("flows", "1", "g") in hidden and ("flows", "1", "q") not in hidden
    work = Work("faster")
    assert ("flows", "1", "target") not in work.attempt.slide(work.page("relaxed-step")).view.hidden
