"""`pipetutor grade`: mark hand-ins, or a whole class, into a CSV."""

import argparse
from pathlib import Path

from tutor.errors import InputError

EXAMPLES = """\
pipetutor grade --class class.yaml --csv marks.csv                    everyone on the roster
pipetutor grade --class class.yaml --csv marks.csv --into export.csv  fill in the gradebook's own file too
pipetutor grade --class class.yaml submissions.zip --csv marks.csv    with offline hand-ins
pipetutor grade handins/ --lesson 1 --lesson mine.yaml --csv marks.csv   hand-ins, with no class file"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="a hand-in, or a folder or zip file of them")
    parser.add_argument("--csv", metavar="OUT", type=Path, help="the table of marks to write: .csv or .xlsx")
    parser.add_argument(
        "--lesson",
        action="append",
        default=[],
        help="mark only this lesson, bundled or your own; may be repeated",
    )
    group = parser.add_argument_group("with a class file")
    group.add_argument(
        "--class", dest="class_file", metavar="CLASS.yaml", type=Path, help="the class to mark"
    )
    group.add_argument(
        "--into",
        metavar="GRADEBOOK.csv",
        type=Path,
        help="an export from Canvas, Moodle or Blackboard to fill in",
    )
    group.add_argument("--feedback", metavar="FOLDER", type=Path, help="write each student's feedback here")
    group.add_argument("--backup", metavar="FILE", type=Path, help="copy the class's database to a new file")


def run(args: argparse.Namespace) -> int:
    """A file that cannot be used is reported and left out. The rest are marked, and the status is then 2."""
    extras = [f"--{name}" for name in ("into", "feedback", "backup") if getattr(args, name)]
    if extras and not args.class_file:
        raise InputError(f"{extras[0]} needs a class. Add --class and your class file.")
    if args.class_file and args.lesson:
        raise InputError("The class file says which lessons are marked. Leave out --lesson.")
    if not (args.csv or extras):
        raise InputError("Say where the marks go, as in --csv marks.csv.")
    if args.class_file:
        from tutor.cli.grade_class import grade_class

        return grade_class(args)
    if not args.files:
        raise InputError("Name the hand-ins to mark, or a class file with --class.")
    from tutor.cli.grade_files import grade_files

    return grade_files(args)
