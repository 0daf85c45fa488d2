"""The command line: a file per command, imported only when that command runs.

A command's module has `EXAMPLES`, `add_arguments(parser)` and `run(args) -> int`. The exit status is 0 when
done, 1 for no convergence or no solution, and 2 for bad input or usage.
"""

import argparse
import errno
import gc
import importlib
import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from tutor import __version__
from tutor.errors import TutorError, suggest
from tutor.text import capital, plain

COMMANDS = {
    "step": "step through the iteration on screen",
    "solve": "solve a network and print tables, JSON or CSV",
    "check": "validate networks and lessons",
    "convert": "convert between YAML, EPANET's .inp and spreadsheets",
    "learn": "work through the course",
    "key": "print a student's answer key",
    "submit": "write your answers to a file to hand in",
    "codes": "list the personal codes of a class's students",
    "grade": "mark a class into a CSV or a gradebook",
    "serve": "serve the course to a class, over SSH and in a browser",
    "lecture": "lecture live to a class, on their phones or over SSH",
    "figure": "write the map or a plot as SVG, PDF or PNG",
    "handout": "write a worked iteration or a worksheet, as Markdown or LaTeX",
    "exam": "write an exam in several versions, with one key",
}
_ALSO_WRITE_CSV = ("step", "convert", "lecture", "figure")
EXAMPLES = """\
pipetutor                     the home screen
pipetutor step paper          step through the paper's network
pipetutor solve town.inp      solve an EPANET file
pipetutor learn               start or continue the course
pipetutor solve --help        a command's options"""


class _StoreOnce(argparse.Action):
    """Stores an option's value, and says so if that drops an earlier one."""

    given: object = None

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        if option_string and self.given not in (None, values):
            tell(f"{option_string} is given twice, so '{self.given}' is left out and '{values}' counts.")
        if not option_string and self.nargs in ("*", "+") and os.name == "nt":
            values = [name for pattern in values or () for name in _matching(pattern)]
        self.given = values
        setattr(namespace, self.dest, values)


def _matching(pattern: str | Path) -> list[str | Path]:
    """Return the files that a name such as *.yaml stands for. Windows's shells leave that to the program."""
    import glob

    found = [] if os.path.lexists(pattern) else glob.glob(str(pattern).replace("[", "[[]"))  # noqa: PTH207
    return [type(pattern)(name) for name in sorted(found)] or [pattern]


class _Parser(argparse.ArgumentParser):
    """Suggests the nearest name for a mistyped option or choice."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.register("action", None, _StoreOnce)

    def has(self, option: str) -> bool:
        return option in self._option_string_actions

    def error(self, message: str) -> NoReturn:
        hint = ""
        if unknown := re.search(r"unrecognized arguments: (-[^\s=]+)", message):
            hint = suggest(unknown[1], self._option_string_actions)
        elif wrong := re.search(r"invalid choice: '(.*)' \(choose from (.*)\)", message):
            hint = suggest(wrong[1], re.findall(r"[\w-]+", wrong[2]))
        self.exit(2, plain(f"{self.prog}: {message}. {hint or f'See {self.prog} --help.'}") + "\n")


def _parser(name: str, description: str, examples: str) -> _Parser:
    return _Parser(
        prog=name,
        description=description,
        epilog="examples:\n" + "\n".join(f"  {line}" for line in examples.splitlines()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )


def _run_command(name: str, arguments: Sequence[str]) -> int:
    module = importlib.import_module(f"tutor.cli.{name}")
    parser = _parser(f"pipetutor {name}", f"{capital(COMMANDS[name])}.", module.EXAMPLES)
    module.add_arguments(parser)
    if not (parser.has("--csv") or name in _ALSO_WRITE_CSV):
        return int(module.run(parser.parse_intermixed_args(arguments)))
    about = "write CSV with ; and decimal commas, as in most of Europe"
    parser.add_argument("--decimal-comma", action="store_true", help=about)
    args = parser.parse_intermixed_args(arguments)
    if not args.decimal_comma:
        return int(module.run(args))
    table, out = (str(getattr(args, key, None) or "").lower() for key in ("csv", "out"))
    writes_csv = (table and not table.endswith(".xlsx")) or out.endswith(".csv")
    if not writes_csv and name not in ("step", "lecture", "convert"):
        tell("--decimal-comma changes nothing here, since no CSV file is written.")
    from tutor.report.csvfile import decimal_commas

    with decimal_commas():
        return int(module.run(args))


def _dispatch(argv: Sequence[str]) -> int:
    if argv and argv[0] in COMMANDS:
        return _run_command(argv[0], argv[1:])

    from tutor.cli import home

    commands = "\n".join(f"  {name:9}{about}" for name, about in COMMANDS.items())
    parser = _parser("pipetutor", f"Learn how a water network is solved.\n\ncommands:\n{commands}", EXAMPLES)
    parser.usage = "pipetutor [COMMAND] [options]"
    parser.add_argument("--version", action="version", version=f"pipetutor {__version__}")
    home.add_arguments(parser)
    if argv and not argv[0].startswith("-"):
        hint = (
            suggest(argv[0], COMMANDS) or "To open a network: pipetutor step NETWORK. See pipetutor --help."
        )
        raise TutorError(f"There is no command '{argv[0]}'. {hint}")
    return home.run(parser.parse_args(argv))


def tell(message: str) -> None:
    """Write a message to standard error, as plain text."""
    print("\n".join(map(plain, message.splitlines())), file=sys.stderr)


def is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader of the output has gone, as after `| head`. Windows calls that EINVAL."""
    on_windows = os.name == "nt" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


@contextmanager
def closed_pipe_ignored() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if not is_closed_pipe(error):
            raise


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(20_000)  # at the usual 700, collecting takes a tenth of the start-up
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may lack ρ, but a file or a pipe need not
            as_it_is = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if as_it_is else "utf-8", errors="replace")
    status = 0
    try:
        status = _dispatch(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except TutorError as error:
        tell(str(error))
        return 2
    except KeyboardInterrupt:
        tell("Interrupted.")
        return 130
    except MemoryError:
        pass  # what filled the memory is let go only after this clause
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would flush again at exit
        if is_closed_pipe(error):
            return status
        place = error.filename or "The output"
        tell(f"{place}: {error.strerror}. Check the path, its permissions and the disk.")
        return 2
    tell("The computer ran out of memory. Close other programs, or use a smaller network.")
    tell("A large network needs the least as an .inp file, and without --trace or --spectrum.")
    return 2
