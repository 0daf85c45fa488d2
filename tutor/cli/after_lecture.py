"""`pipetutor lecture --export` and `--handout`: what a lecture leaves behind."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from tutor.cli import tell
from tutor.cli.options import ITERATION_OPTIONS, leave_out
from tutor.errors import InputError
from tutor.resources import expanded
from tutor.text import counted

if TYPE_CHECKING:
    from tutor.classroom.lecture.saved.answers import AnswerLog
    from tutor.classroom.lecture.saved.reader import SavedLecture

MOST_NAMED = 10  # damaged lines
LIVE_OPTIONS = (
    "host", "port", "web_port", "address", "certificate", "private_key", "url", "edition", "units",
    "encoding", *ITERATION_OPTIONS,
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "afterwards (the last lecture, the last on a subject, or a named .jsonl file)"
    )
    group.add_argument(
        "--export", metavar="CSV", type=expanded, help="write its answers; with --class, who came"
    )
    group.add_argument(
        "--into", metavar="GRADEBOOK.csv", type=expanded, help="with --class, fill a gradebook's own file"
    )
    group.add_argument("--column", metavar="NAME", help="the gradebook's column (Lecture and its date)")
    group.add_argument("--handout", metavar="FILE", type=expanded, help="write it as a handout, .md or .tex")


def run(args: argparse.Namespace) -> int:
    if args.headless or args.notes or args.more:
        raise InputError("--export and --handout read one lecture that has been given, and start none.")
    if (args.into and not args.class_file) or (args.column and not args.into):
        raise InputError(
            "A gradebook is filled with: --class CLASS.yaml --into GRADEBOOK.csv [--column NAME]"
        )
    leave_out(args, LIVE_OPTIONS, "is for giving a lecture, and this reads one that has been given")
    if args.export or args.into:
        source, saved = _chosen(args.subject, "answers", lambda saved: saved.has_marks)
        if args.class_file:
            _write_for_class(source, saved, args)
        else:
            _write_tables(source, saved, args.export)
    if args.handout:
        from tutor.classroom.lecture.saved.handout import lecture_handout
        from tutor.report.saving import save_document

        source, saved = _chosen(args.subject, "anything", lambda saved: bool(saved.shown or saved.answers))
        known = len(saved.damaged)
        written = save_document(lecture_handout(saved), args.handout)
        _report_damage(source, saved.damaged[known:])
        tell(f"Wrote {written}. It holds the lecture '{saved.title}'{saved.date and f' of {saved.date}'}.")
    return 0


def wrap_up(log: "AnswerLog") -> None:
    """Say where a lecture that has just ended has left its answers."""
    from tutor.classroom.lecture.saved.reader import read_lecture

    if log.trouble:
        log.flush()
    if log.trouble:
        tell(f"{log.path}: some answers could not be saved. Check the disk.")
    elif log.has_marks:
        _write_tables(log.path, read_lecture(log.path), log.path.with_suffix(".csv"))
        tell("For a handout of this lecture: pipetutor lecture --handout FILE.md (or .tex)")


def _chosen(
    subject: str | None, what: str, wanted: "Callable[[SavedLecture], bool]"
) -> "tuple[Path, SavedLecture]":
    from tutor.classroom.lecture.saved import answers
    from tutor.classroom.lecture.saved.reader import read_lecture
    from tutor.classroom.records.storage import private_folder

    named = bool(subject and subject.lower().endswith(answers.SUFFIX))
    title = subject and not named and _title(subject)
    for source in [expanded(subject)] if subject and named else answers.newest_first(title or None):
        saved = read_lecture(source)
        if named or wanted(saved) or saved.damaged:
            _report_damage(source, saved.damaged)
            return source, saved
    raise InputError(f"No lecture{f' on {title}' if title else ''} has saved {what} in {private_folder()}.")


def _title(subject: str) -> str:
    """Return the name under which a subject's lectures are filed."""
    from tutor.course.lesson.catalog import find_lesson, is_lesson
    from tutor.formats import load

    return find_lesson(subject).id if is_lesson(subject) else load(subject).name


def _report_damage(source: Path, lines: Sequence[int]) -> None:
    for line in lines[:MOST_NAMED]:
        tell(f"{source}, line {line}: this line is damaged, and was left out.")
    if len(lines) > MOST_NAMED:
        tell(f"{source}: {counted(len(lines) - MOST_NAMED, 'more damaged line')} left out.")


def _check_target(target: Path, columns: Sequence[str], inputs: Sequence[Path]) -> None:
    from tutor.classroom.lecture.saved.answers import SUFFIX
    from tutor.cli.overwriting import refuse_to_replace_work

    if target.suffix.lower() == SUFFIX:
        raise InputError(
            f"{target}: --export names the CSV to write, and would overwrite these answers. "
            f"To read them: pipetutor lecture {target} --export answers.csv"
        )
    refuse_to_replace_work(target, columns[:3], inputs, any_csv=True)


def _write_tables(source: Path, saved: "SavedLecture", target: Path) -> None:
    """Write the answers and, beside them if the lecture had a class, who came."""
    from tutor.classroom.lecture.saved.export import ANSWER_COLUMNS, answer_rows
    from tutor.cli.tables import write_table

    _check_target(target, ANSWER_COLUMNS, [source])
    written = write_table(target, answer_rows(saved))
    tell(f"Wrote {counted(len(saved.answers), 'answer')} to {written}")
    if saved.roster:
        _write_attendance([source], saved, saved.roster, target.with_stem(f"{target.stem}-attendance"))


def _write_attendance(
    inputs: Sequence[Path], saved: "SavedLecture", roster: dict[str, str], target: Path
) -> None:
    from tutor.classroom.lecture.saved.export import ATTENDANCE_COLUMNS, attendance
    from tutor.cli.tables import write_table

    _check_target(target, ATTENDANCE_COLUMNS, inputs)
    students = attendance(saved, roster)
    written = write_table(target, [ATTENDANCE_COLUMNS, *(student.row() for student in students)])
    came = sum(student.came for student in students)
    tell(f"Wrote attendance and participation to {written}: {came} of {len(students)} came.")


def _write_for_class(source: Path, saved: "SavedLecture", args: argparse.Namespace) -> None:
    from tutor.classroom.lecture.saved.export import attendance
    from tutor.classroom.records.class_file import read_class
    from tutor.classroom.records.grades.gradebook import GradeColumn, fill_gradebook
    from tutor.classroom.records.roster import id_key

    plan = read_class(args.class_file)
    roster = plan.roster
    if not any(map(roster.with_id, saved.roster)):
        given = (
            "to another class"
            if saved.roster
            else "without --class, so its names are whatever students typed"
        )
        raise InputError(
            f"{source}: this lecture was given {given}. Name another, or export it without --class."
        )
    names = {member.id: member.name for member in roster}
    if args.export:
        _write_attendance([source, *plan.files, *filter(None, [args.into])], saved, names, args.export)
    if args.into:
        students = attendance(saved, names)
        scores = {id_key(student.id): float(student.score) for student in students}
        column = GradeColumn([args.column or f"Lecture {saved.date}"], students[0].out_of, scores)
        for note in fill_gradebook(args.into, roster, [column]):
            tell(note)
