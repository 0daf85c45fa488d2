"""`pipetutor grade` without a class file: a row for each hand-in."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from tutor.cli import tell
from tutor.cli.overwriting import refuse_to_replace_work
from tutor.cli.tables import write_table
from tutor.course.lesson.catalog import bundled_lessons, find_lesson
from tutor.course.lesson.seeds import normalised
from tutor.course.student.grading import LessonForm, LessonMarks, StudentLog, mark_class
from tutor.course.student.handin import HandIn
from tutor.course.student.reteach import reteach_report
from tutor.course.student.uploads import StrayLesson, Upload, gather
from tutor.errors import InputError, listing
from tutor.report.csvfile import Field
from tutor.text import counted, plain


def grade_files(args: argparse.Namespace) -> int:
    refuse_to_replace_work(args.csv, ("student", "score", "out_of"), any_csv=True)
    lessons = {find_lesson(name).id: name for name in args.lesson}
    uploads, strays, unread = read_uploads(args.files, [args.csv])
    if not uploads:
        raise InputError("There is no hand-in to mark, so no CSV was written.")
    handins = [upload.handin for upload in uploads]
    named = {} if lessons else _instructors_own(strays, uploads)
    for stray in strays:
        if str(stray.path) not in (*named.values(), *args.lesson):
            tell(ignored_lesson(stray) + " To mark by it, give it with --lesson.")
    lessons = lessons or named or _answered(handins)
    results = marked([_log(handin, lessons) for handin in handins])
    written = write_table(args.csv, _rows(handins, results))
    for line in reteach_report(results):
        print(plain(line))

    counts = Counter(normalised(handin.student) for handin in handins)
    files = ""
    if repeated := list(dict.fromkeys(h.student for h in handins if counts[normalised(h.student)] > 1)):
        tell(f"More than one file is from {listing(repeated)}. Each has a row; --class merges them.")
        files = f" in {counted(len(handins), 'file')}"
    if len({sum(lesson.out_of for lesson in result) for result in results}) > 1:
        tell("The hand-ins are from different editions of the course, so out_of differs between them.")
    students = counted(len(counts), "student")
    left_out = f" {counted(unread, 'file')} could not be read, as told above." if unread else ""
    tell(f"Wrote {written}: {students}{files}, {counted(len(lessons), 'lesson')}.{left_out}")
    return 2 if unread else 0


def read_uploads(
    names: Sequence[str], outputs: Sequence[Path]
) -> tuple[list[Upload], list[StrayLesson], int]:
    """Report the files that cannot be read, and return the rest with a count of those."""
    found = list(gather(names, outputs))
    errors = [each for each in found if isinstance(each, InputError)]
    for error in errors:
        tell(str(error))
    uploads = [each for each in found if isinstance(each, Upload)]
    return uploads, [each for each in found if isinstance(each, StrayLesson)], len(errors)


def ignored_lesson(stray: StrayLesson) -> str:
    return f"{stray.path} is a lesson among the hand-ins, and was ignored."


def marked(logs: Sequence[StudentLog], thorough: bool = False) -> list[list[LessonMarks]]:
    """Mark the logs. On a terminal one line counts up; in a log file there is a line for each tenth."""
    results, total = [], len(logs)
    for done, marks in enumerate(mark_class(logs, thorough), 1):
        results.append(marks)
        if sys.stderr.isatty():
            print(
                f"\rMarked {done} of {total}", end="\n" if done == total else "", file=sys.stderr, flush=True
            )
        elif done == total or (total >= 50 and done % (total // 10) == 0):
            tell(f"Marked {done} of {total}")
    return results


def _instructors_own(strays: Sequence[StrayLesson], uploads: Sequence[Upload]) -> dict[str, str]:
    """Return the lessons named among the hand-ins that no wildcard can have brought from a student."""
    folders = {Path(upload.file).resolve().parent for upload in uploads}
    students_folders = folders | {
        sibling for f in folders if len(folders) > 1 for sibling in f.parent.glob("*")
    }
    lessons = {}
    for stray in strays:
        if stray.named and stray.path.resolve().parent not in students_folders:
            name = find_lesson(stray.path).id
            if name not in bundled_lessons():
                lessons[name] = str(stray.path)
    return lessons


def _answered(handins: Sequence[HandIn]) -> dict[str, str]:
    counts = Counter(lesson for handin in handins for lesson in {entry.lesson for entry in handin.entries})
    bundled = bundled_lessons()
    if unknown := sorted(set(counts) - set(bundled)):
        tell(f"Answers to {listing(unknown)} are not marked: it is not bundled. Give --lesson its file.")
    if rare := [name for name in bundled if 0 < counts[name] < len(handins) / 2]:
        tell(f"Few students answered {listing(rare)}, yet it counts in out_of. --lesson says what was set.")
    return {name: name for name in bundled if name in counts}


def _log(handin: HandIn, lessons: dict[str, str]) -> StudentLog:
    """A hand-in made on the first edition is marked out of that edition's lessons alone."""
    first = all(entry.edition == 1 for entry in handin.entries if entry.lesson in bundled_lessons())
    later = set(bundled_lessons()) - set(bundled_lessons(1)) if first else set()
    units = next((entry.units for entry in handin.entries if entry.units), None)
    forms = [
        (lesson_id, LessonForm(name, 1 if first else None, units))
        for lesson_id, name in lessons.items()
        if lesson_id not in later or name.endswith((".yaml", ".yml"))
    ]
    return StudentLog(handin.student, handin.entries, forms)


def _rows(handins: Sequence[HandIn], results: Sequence[list[LessonMarks]]) -> Iterator[list[Field]]:
    """Yield the table of marks, its header first. An exercise that was not tried is left empty."""
    marks = [{each.name: each.marks for lesson in result for each in lesson.exercises} for result in results]
    names = list(dict.fromkeys(name for row in marks for name in row))
    yield ["student", "score", "out_of", *names]
    for handin, lessons, row in zip(handins, results, marks, strict=True):
        score, out_of = sum(each.score for each in lessons), sum(each.out_of for each in lessons)
        yield [handin.student, score, out_of, *map(row.get, names)]
