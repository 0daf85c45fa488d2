"""`pipetutor grade --class`: a row for everyone on the roster, and the gradebook filled in."""

import argparse
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from tutor.classroom.records.class_file import ClassPlan, read_class
from tutor.classroom.records.database import ClassDatabase, database_path
from tutor.classroom.records.deadlines import LateRule, days_late
from tutor.classroom.records.grades import marks
from tutor.classroom.records.grades.copies import copy_flags
from tutor.classroom.records.grades.feedback import INDEX, write_feedback
from tutor.classroom.records.grades.gradebook import GradeColumn, fill_gradebook
from tutor.classroom.records.grades.moodle_worksheet import participants, worksheets_among
from tutor.cli import tell
from tutor.cli.grade_files import ignored_lesson, marked, read_uploads
from tutor.cli.overwriting import refuse_to_replace_work
from tutor.cli.tables import write_table
from tutor.course.student.reteach import reteach_report
from tutor.errors import Fault, InputError, listing
from tutor.text import counted, plain


def grade_class(args: argparse.Namespace) -> int:
    plan = read_class(args.class_file)
    if args.backup:
        _back_up(plan, args.backup)
        if not (args.csv or args.into or args.feedback):
            return 0
    gradebook = [args.into] if args.into else []
    worksheets = worksheets_among([*map(Path, args.files), *gradebook])
    inputs = [*plan.files, *gradebook, *worksheets]
    if args.csv:
        refuse_to_replace_work(args.csv, ("id", "student", "score", "out_of"), inputs)
    uploads, strays, unread = read_uploads(args.files, [*inputs, *filter(None, [args.csv])])
    for stray in strays:
        tell(ignored_lesson(stray))
    in_moodle = participants(worksheets if uploads else [], plan.roster, plan.zone)
    matches = [marks.from_upload(plan, upload, in_moodle) for upload in uploads]
    unmatched = [each for each in matches if isinstance(each, marks.Unmatched)]
    submissions = _on_server(plan, bool(uploads)) + [
        each for each in matches if isinstance(each, marks.Submission)
    ]
    results = marked([each.log for each in submissions], thorough=bool(args.feedback))
    submissions = [replace(each, marks=result) for each, result in zip(submissions, results, strict=True)]

    students = marks.class_marks(plan, submissions)
    flags = {student.member: student.flags for student in students}
    for member, flag in dict.fromkeys(copy_flags(submissions)):
        flags[member].append(flag)
    for each in unmatched:
        tell(f"Not counted: {each.reason}")
        if each.sender:
            flags[each.sender].append(f"Not counted: {each.reason}")

    for line in (*_summary(plan, students), *reteach_report(student.lessons for student in students)):
        print(plain(line))
    if args.csv:
        written = write_table(args.csv, marks.class_rows(plan, students))
        tell(f"Wrote {written}, with a row for each of the {len(students)} on the roster.")
    if args.into:
        tell("\n".join(fill_gradebook(args.into, plan.roster, list(_columns(plan, students)))))
    if args.feedback:
        index, notes = write_feedback(args.feedback, plan, students)
        for note in notes:
            tell(note)
        written = write_table(args.feedback / INDEX, index)
        tell(f"Wrote each student's feedback in {args.feedback}, with a list for a mail merge: {written}")
    if left_out := unread + len(unmatched):
        tell(f"{counted(left_out, 'file')} could not be counted, as told above.")
    return 2 if left_out else 0


def _on_server(plan: ClassPlan, offline: bool) -> list[marks.Submission]:
    path = database_path(plan.path)
    if not path.exists():
        if not offline:
            tell(f"There is no {path}, so nobody has worked on a server that was started from this file.")
        return []
    with closing(ClassDatabase(path)) as database:
        try:
            if gone := sorted(set(database.students()) - {member.key for member in plan.roster}):
                tell(f"The database also holds work by {listing(gone)}, who are not on the roster now.")
            return marks.from_server(plan, database)
        except sqlite3.Error as error:
            fault = Fault(f"the database cannot be read: {error}", "Put a backup in its place.", str(path))
            raise InputError(fault) from None


def _back_up(plan: ClassPlan, copy: Path) -> None:
    path = database_path(plan.path)
    if not path.exists():
        raise InputError(
            Fault("there is no database to back up", "Run this where the class is served.", str(path))
        )
    with closing(ClassDatabase(path)) as database:
        try:
            database.back_up(copy)
        except (OSError, sqlite3.Error) as error:
            cause = f"the copy cannot be written: {getattr(error, 'strerror', None) or error}"
            raise InputError(Fault(cause, "Name a new file, on a disk with room.", str(copy))) from None
    tell(f"Wrote {copy}. It holds the class's secret, so keep it private.")


def _summary(plan: ClassPlan, students: Sequence[marks.StudentMarks]) -> Iterator[str]:
    for place, assignment in enumerate(plan.assignments):
        own = [(student.member, student.subtotals[place]) for student in students]
        scores = [each.score for _, each in own if each.lessons]
        done, late = (
            sum(each.status == marks.DONE for _, each in own),
            sum(bool(each.days_late) for _, each in own),
        )
        mean = f"; mean {sum(scores) / len(scores):.1f} of {assignment.marks}" if scores else ""
        yield f"{assignment.title}: {len(scores)} of {len(own)} started, {done} done, {late} late{mean}"
        if scores and (idle := [member.name for member, each in own if not each.lessons]):
            yield f"    Not started: {'; '.join(idle[:20])}{' and others' if len(idle) > 20 else ''}"
        undated = sum(each.undated for _, each in own)
        if undated and assignment.late != LateRule():
            yield (
                f"    Counted as on time, since nothing says when they came: {counted(undated, 'file')}. "
                "If they are from Moodle, name the assignment's grading worksheet beside them."
            )
    for student in students:
        yield from (f"{student.member.name} ({student.member.id}): {flag}" for flag in student.flags)
    yield ""


def _columns(plan: ClassPlan, students: Sequence[marks.StudentMarks]) -> Iterator[GradeColumn]:
    """Someone who has not started gets 0 only once their work is overdue."""
    for place, assignment in enumerate(plan.assignments):
        own = {student.member: student.subtotals[place] for student in students}
        yield GradeColumn(
            [assignment.column] if assignment.column else [assignment.title, assignment.id],
            assignment.marks,
            {member.key: subtotal.score for member, subtotal in own.items() if subtotal.lessons},
            [member.key for member in own if days_late(time.time(), assignment.due_for(member))],
        )
