"""`pipetutor codes`: each student's personal code for the class's server."""

import argparse
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from tutor.cli import tell
from tutor.errors import Fault, InputError
from tutor.text import counted, plain

EXAMPLES = """\
pipetutor codes class.yaml --csv codes.csv      for a mail merge
pipetutor codes class.yaml --reissue s123       a new code for one student; their work and numbers stay"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("class_file", metavar="CLASS.yaml", type=Path, help="the class")
    parser.add_argument(
        "--csv", metavar="OUT", type=Path, help="write id, name and code to this .csv or .xlsx"
    )
    parser.add_argument(
        "--reissue", metavar="ID", action="append", default=[], help="replace this student's code"
    )


def run(args: argparse.Namespace) -> int:
    from tutor.classroom.records.open_class import OpenClass
    from tutor.cli.overwriting import refuse_to_replace_work
    from tutor.cli.tables import write_table

    with closing(OpenClass(args.class_file)) as opened:
        roster, database = opened.plan.roster, opened.database
        if args.csv:
            refuse_to_replace_work(args.csv, ("id", "name", "code"), [*opened.plan.files, database.path])
        renewed = [roster.required(each) for each in args.reissue]
        try:
            for member in renewed:
                database.reissue(member.key)
        except sqlite3.Error as error:
            fault = Fault(f"no new code could be saved: {error}", "Check the disk.", str(database.path))
            raise InputError(fault) from None
        for member in renewed or (() if args.csv else roster):
            print(plain(f"{database.code(member.key)}  {member.id}  {member.name}"))
        if args.csv:
            emails = any(member.email for member in roster)
            rows = [(member.id, member.name, database.code(member.key), member.email) for member in roster]
            with suppress(OSError):  # only its owner may read it: write_table keeps the mode
                args.csv.touch(0o600, exist_ok=False)
            written = write_table(
                args.csv, (row if emails else row[:3] for row in [("id", "name", "code", "email"), *rows])
            )
            tell(f"Wrote {written}: {counted(len(roster), 'code')}. Send each student only their own.")
    return 0
