"""A student at the course's screen, without a terminal, and a lesson with every kind of exercise."""

import re
from dataclasses import replace

from tutor.course.student.progress import Progress
from tutor.ui.course.screen import CourseScreen
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import local_host
from tutor.ui.toolkit.theme import Theme

LESSON = """\
version: 1
lesson: sampler
title: A [bold]sampler[/bold]
goal: Meet every kind of exercise.
networks:
  paper: paper
  pipe:
    inline:
      units: us
      reservoirs: [{id: R, head: 200}]
      junctions: [{id: J, demand: 700, elevation: 80}]
      pipes: [{id: 1, from: R, to: J, length: 4000, diameter: 8, roughness: 120}]
    vary: {length: 30%}
    prices: {8: 10, 10: 20, 12: 30, 14: 40}
  secret: {file: paper, change: node 7 demand 250}
  laminar: paper
  spectrum: paper
pages:
  - title: Reading
    k: 3
    show: [flows, map]
    highlight: flows 4 target
    text: A **weight**, and [@click=app.quit]no markup[/].
  - title: Number
    network: pipe
    show: [pipes, flows]
    exercise:
      id: loss
      ask: What is the loss?
      answer: loss 1
      hints: [First thought., Second thought.]
      solution: The working gives {loss 1}.
  - title: Vector
    network: secret
    k: 1
    show: [flows, map, heads, convergence, history]
    exercise: {id: flows, ask: "The new flows?", answer: new flow 3 4 5, solution: "{new flow 3 4 5}"}
  - title: Choice
    k: 0
    exercise:
      id: guess
      ask: Will it converge?
      predict: true
      tries: 2
      options: [{text: It will, right: true}, {text: It cycles, why: Look at the exponent.}, It diverges]
      solution: It does.
      then: {k: last, show: [convergence]}
  - title: Tuning
    change: omega 1
    show: [convergence, eigenvalues]
    exercise:
      id: tune
      ask: Tune it.
      task: {change: omega, goals: [iterations at most 6, outcome is converged], example: omega 0.54}
      solution: About a half.
  - title: Cost
    network: pipe
    change: node J demand 900
    exercise: {id: cost, ask: "What does it cost?", answer: cost, solution: "{cost}"}
  - title: Design
    network: pipe
    change: node J demand 900
    show: [heads, pipes]
    exercise:
      id: design
      ask: Size the pipe.
      task:
        change: diameter
        goals: [lowest pressure at least 45, cost above 0]
        example: pipe 1 diameter 14
      solution: Wider.
  - title: Name
    network: laminar
    show: [map, flows]
    exercise: {id: slowest, ask: "Which is slowest?", answer: slowest link, solution: "{slowest link}"}
  - title: List
    network: spectrum
    show: [eigenvalues, ratio, outcome]
    exercise: {id: spectrum, ask: "The eigenvalues?", answer: eigenvalues, solution: "{eigenvalues}"}
  - title: Cells
    network: spectrum
    show: [incidence]
    exercise: {id: cells, ask: "Column 3?", answer: incidence 2 3 3 3, solution: Plus and minus.}
"""
READING, NUMBER, VECTOR, CHOICE, TUNING, COST, DESIGN, NAME, LIST, CELLS = range(10)


def lesson_file(folder, text=LESSON):
    path = folder / "sampler.yaml"
    path.write_text(text, encoding="utf-8")
    return str(path)


class Student:
    """The screen is painted before each key, as it is for a person."""

    def __init__(self, lesson=None, name="Student A", size=(120, 36), theme=None, edition=1):
        self.size, self.gone = size, []

        def store(student):
            progress = Progress(student)
            if edition:
                progress.choose("edition", str(edition))
            return progress

        host = replace(local_host(name), progress=store, quit=lambda: self.gone.append("quit"))
        self.course = CourseScreen(host, theme or Theme(), lambda: self.gone.append("left"), lesson)

    @property
    def canvas(self):
        return Canvas.painted(self.course.paint, *self.size, self.course.theme).shown()

    @property
    def screen(self):
        return str(self.canvas)

    @property
    def words(self):
        """All that is on screen, read column by column where the text stands beside the panels."""
        canvas = self.canvas
        edge = min((box.x - 2 for box in canvas.panels.values()), default=0)
        sides = [slice(0, edge), slice(edge, None)] if edge > 10 else [slice(None)]
        text = " ".join("".join(row[side]) for side in sides for row in canvas.chars)
        return " ".join(re.sub("[│┃]", " ", text).split())

    @property
    def page(self):
        return self.course.lesson.page

    @property
    def key(self):
        return self.page.slide.question.key

    def panel(self, name):
        canvas = self.canvas
        box = canvas.panels[name]
        return "\n".join(
            "".join(row[box.x : box.x + box.width]) for row in canvas.chars[box.y :][: box.height]
        )

    def at(self, index):
        """Go to a page, and give up any choice that it waits for."""
        attempt = self.course.lesson.attempt
        for choice in attempt.policy(index).reveals:
            attempt.reveal(choice)
        self.course.lesson.go_to(index)
        return self

    def press(self, keys):
        for key in keys.split():
            assert self.canvas
            self.course.press(" " if key == "space" else key)
        return self

    def type(self, text):
        for char in text:
            self.course.press(char)
        return self

    def answer(self, text):
        return self.type(text).press("enter")

    def click(self, text):
        canvas = self.canvas
        y, row = next((y, row) for y, row in enumerate(str(canvas).split("\n")) if text in row)
        self.course.click(canvas, row.index(text), y)
        return self


def test_the_sampler_opens_at_its_goal_and_its_text_is_never_markup(tmp_path):
    student = Student(lesson_file(tmp_path))
    assert "A [bold]sampler[/bold]" in student.words and "Goal. Meet every kind of exercise." in student.words
    assert "A weight, and [@click=app.quit]no markup[/]." in student.words
    assert ("weight", "bold") in [span for y in range(36) for span in student.canvas.spans(y)]


def test_a_small_screen_shows_what_an_exercise_needs():
    assert {"map", "flows"} <= set(Student("laplacian", size=(80, 24)).at(3).canvas.panels)
    flows = Student("continuity", size=(80, 24)).at(4)
    assert "Junctions A to E draw" in flows.words and "↓ of" not in flows.screen
    assert "V2" in Student("valves-and-epanet", size=(80, 24)).at(1).panel("flows")


def test_an_author_is_told_of_a_bundled_id(tmp_path):
    path = lesson_file(tmp_path, LESSON.replace("lesson: sampler", "lesson: one-pipe"))
    assert "shares a bundled lesson's saved answers" in Student(path, size=(80, 24)).words


def test_painting_the_list_of_lessons_does_not_ask_the_host_for_them_again():
    student, asked = Student(), []
    student.course.host = replace(student.course.host, lessons=lambda: asked.append("lessons"))
    assert "Lesson 1" in student.screen and not asked
