"""Each student's own feedback, as a file to send them. It holds no answer that they have not found."""

import re
from collections.abc import Sequence
from pathlib import Path

from tutor.classroom.records.class_file import ClassPlan
from tutor.classroom.records.grades.marks import StudentMarks, Subtotal, rounded
from tutor.course.lesson.seeds import Seed
from tutor.course.student.grading import ExerciseMarks
from tutor.errors import Fault, InputError
from tutor.formats.results import write_results
from tutor.report.csvfile import Field
from tutor.text import counted, plain

INDEX = "feedback.csv"


def write_feedback(
    folder: Path, plan: ClassPlan, students: Sequence[StudentMarks]
) -> tuple[list[list[Field]], list[str]]:
    """Write a text file for each student. Return their table for a mail merge, and notes on copies kept."""
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(
            Fault(f"the folder cannot be made: {error.strerror}", "Choose another.", str(folder))
        ) from None
    index: list[list[Field]] = [["id", "name", "email", "score", "file"]]
    files = {}
    for student in students:
        member = student.member
        safe = re.sub(r"[^A-Za-z0-9@._-]", "_", member.id)[:60]
        name = (
            f"feedback-{safe}.txt"
            if safe == member.id
            else f"feedback-{safe}-{Seed(member.key).number:x}.txt"
        )
        lines = [f"{plan.name}: feedback for {member.name} ({member.id})"]
        for subtotal in student.subtotals:
            lines += ["", *_assignment(subtotal)]
        files[folder / name] = "".join(f"{plain(line)}\n" for line in lines).encode(errors="replace")
        index.append([member.id, member.name, member.email, student.score, name])
    return index, write_results(files)


def _assignment(subtotal: Subtotal) -> list[str]:
    assignment = subtotal.assignment
    lines = [f"{assignment.title}: {rounded(subtotal.score)} of {assignment.marks} ({subtotal.status})"]
    if subtotal.days_late:
        lines.append(f"Some or all of it was {counted(subtotal.days_late, 'day')} late. {assignment.late}")
    titles = {lesson.id: lesson.title for lesson in assignment.lessons}
    for lesson in subtotal.lessons:
        lines += ["", f"  {titles[lesson.id]}: {lesson.score} of {lesson.out_of}"]
        for exercise in lesson.exercises:
            lines.append(f"    {exercise.title}: {_outcome(exercise)}")
            lines += [f"      You answered {wrong.typed}. {wrong.advice}" for wrong in exercise.wrong]
    return lines


def _outcome(exercise: ExerciseMarks) -> str:
    if exercise.marks is None:
        return f"not tried, 0 of {exercise.out_of}"
    marks = f"{exercise.marks} of {exercise.out_of}"
    if exercise.marks:
        return f"{marks}, right at try {len(exercise.wrong) + 1}"
    return marks if exercise.done else f"{marks} so far, with tries left"
