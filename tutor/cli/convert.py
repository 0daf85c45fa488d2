"""`pipetutor convert`: between YAML, EPANET's .inp and a spreadsheet's tables."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tutor.cli import tell
from tutor.cli.options import add_encoding_option
from tutor.errors import Fault, InputError
from tutor.resources import expanded
from tutor.text import counted

if TYPE_CHECKING:
    from tutor.network.model import Network

EXAMPLES = """\
pipetutor convert paper paper.inp       the paper's network, to open in EPANET
pipetutor convert Net1.inp net1.yaml    an EPANET file at time zero, to edit
pipetutor convert town mine.yaml        a copy of a bundled network
pipetutor convert pipes.csv mine.yaml --nodes nodes.csv --units si    from a spreadsheet
pipetutor convert town pipes.csv --nodes nodes.csv                    to a spreadsheet"""

MOST_REMARKS = 20
TABLES = (".csv", ".tsv", ".txt")
LAWS = ("hazen-williams", "darcy-weisbach", "chezy-manning")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "a .yaml or .inp file, a bundled network's name, or a table of pipes (.csv)"
    parser.add_argument("source", metavar="IN", help=about)
    parser.add_argument("target", metavar="OUT", help="the file to write or replace: .yaml, .inp or .csv")
    parser.add_argument("--nodes", metavar="FILE", help="the table of nodes that goes with a table of pipes")
    about = "the units to write, and those of a table's columns that name none"
    parser.add_argument("--units", type=str.lower, choices=("us", "si"), help=about)
    parser.add_argument("--law", type=str.lower, choices=LAWS, help="what a table's roughness means")
    add_encoding_option(parser)


def run(args: argparse.Namespace) -> int:
    from tutor import formats
    from tutor.formats.files import held_by, keep_a_copy, write_atomically

    target = Path(args.target)
    from_tables, to_tables = Path(args.source).suffix.lower() in TABLES, target.suffix.lower() == ".csv"
    if args.nodes and not (from_tables or to_tables):
        for name in (args.source, args.target):
            if Path(name).suffix:
                formats.format_of(Path(name))  # which says what to do with a workbook
        raise InputError("--nodes goes with a table of pipes, and neither IN nor OUT is a .csv file.")
    if args.law and not from_tables:
        raise InputError(
            "--law is for a table of pipes. In the stepper, the edit 'law NAME' changes a network's."
        )
    kind = None if to_tables else formats.format_of(target)
    network, sources = _read_tables(args) if from_tables else _read_network(args)
    if kind is None:
        nodes = _nodes_beside(target) if from_tables or not args.nodes else expanded(args.nodes)
        written, remarks = _write_tables(network, target, nodes, sources)
    else:
        text, remarks = formats.written(network, kind)
        _refuse_sources([target], sources)
        if held_by(target) not in (b"", text.encode(errors="replace")):
            tell(keep_a_copy(target))  # it may be an earlier copy that someone has since worked on
        write_atomically(target, text)
        written = str(target)
    for line in (*network.notes, *remarks[:MOST_REMARKS]):
        tell(line)
    if len(remarks) > MOST_REMARKS:
        tell(f"The top of the file lists {len(remarks) - MOST_REMARKS:,} more changes.")
    sizes = f"{counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}"
    tell(f"Wrote {written}: {sizes}.")
    if not from_tables:
        tell("It holds one instant, with any patterns and demand categories worked in, and no comments.")
    return 0


def _read_network(args: argparse.Namespace) -> "tuple[Network, list[Path]]":
    from tutor import formats

    network = formats.load(args.source, args.encoding)
    return replace(network, units=network.units.switched(args.units)), [formats.locate(args.source)]


def _read_tables(args: argparse.Namespace) -> "tuple[Network, list[Path]]":
    from tutor.formats.tables.reader import read_tables
    from tutor.report.csvfile import decimal_comma_requested

    pipes = expanded(args.source)
    nodes = expanded(args.nodes) if args.nodes else _nodes_beside(pipes)
    if not args.nodes:
        if pipes.exists() and not nodes.exists():
            fix = "Name it with --nodes. It has the columns id, demand and, for a reservoir, head."
            raise InputError(Fault("a table of pipes needs a table of nodes too", fix, args.source))
        tell(f"Taking the nodes from {nodes}. For another table, give --nodes.")
    return read_tables(pipes, nodes, args.units, args.law, args.encoding, decimal_comma_requested()), [
        pipes,
        nodes,
    ]


def _nodes_beside(pipes: Path) -> Path:
    """Return the name that the table of nodes has if none is given.

    >>> _nodes_beside(Path("town-pipes.csv")).name, _nodes_beside(Path("town.csv")).name
    ('town-nodes.csv', 'town-nodes.csv')
    """
    before, found, after = pipes.stem.rpartition("pipes")
    return pipes.with_stem(f"{before}nodes{after}" if found else f"{pipes.stem}-nodes")


def _write_tables(
    network: "Network", pipes: Path, nodes: Path, sources: list[Path]
) -> tuple[str, Sequence[str]]:
    from tutor.cli.tables import write_table
    from tutor.formats.tables.writer import write_tables

    if pipes.resolve() == nodes.resolve() or nodes.suffix.lower() != ".csv":
        raise InputError(
            Fault("the nodes need a .csv file of their own", "Name one with --nodes.", str(nodes))
        )
    tables = write_tables(network)
    _refuse_sources([pipes, nodes], sources)
    return f"{write_table(pipes, tables.pipes)} and {write_table(nodes, tables.nodes)}", tables.remarks


def _refuse_sources(targets: list[Path], sources: list[Path]) -> None:
    from tutor.cli.overwriting import is_among

    for path in targets:
        if is_among(path, sources):
            cause = "this is the file being read, and its comments and later times would be lost"
            raise InputError(Fault(cause, "Choose another name.", str(path)))
