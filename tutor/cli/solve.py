"""`pipetutor solve`: tables for a person, or data for a script."""

import argparse
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

from tutor.cli import closed_pipe_ignored, tell
from tutor.cli.options import add_iteration_options, open_network
from tutor.errors import Fault, InputError
from tutor.text import plain

if TYPE_CHECKING:
    from tutor.api import Solution
    from tutor.report.iterate_view import IterateView
    from tutor.report.table import Table

EXAMPLES = """\
pipetutor solve paper
pipetutor solve paper --method fixed-point --trace --spectrum
pipetutor solve textbook --corrections together --trace
pipetutor solve paper --method mine.py:my_step --spectrum
pipetutor solve town.inp --json
pipetutor solve town --units si --csv results"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("network", metavar="NETWORK", help="a .yaml or .inp file, or a bundled name")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON, unrounded")
    output.add_argument("--csv", metavar="DIR", type=Path, help="write the tables into this folder")
    parser.add_argument("--trace", action="store_true", help="add every iterate")
    parser.add_argument("--spectrum", action="store_true", help="add the eigenvalues of J*")
    add_iteration_options(parser)


def run(args: argparse.Namespace) -> int:
    from tutor.analysis.study import Study
    from tutor.api import Solution
    from tutor.report.iterate_view import IterateView

    network, units = open_network(args.network, args)
    with redirect_stdout(sys.stderr):  # a user's own step may print
        study = Study(network, default="newton")
        solution = Solution(study, units)
        warnings = solution.warnings
        if args.spectrum and study.spectrum and study.spectrum.partial:
            warnings = [
                *warnings,
                "The spectrum is partial: it holds the outermost eigenvalues and the zeros.",
            ]
    with closed_pipe_ignored():  # `| head` must not hide a failure's warning and exit status
        if args.json:
            print(json.dumps(_data(solution, args), allow_nan=False))
        elif args.csv:
            _write(IterateView.at(study, units=units), args)
        elif solution.evaluations:
            _print(IterateView.at(study, units=units), args)
    for warning in warnings[: int(not solution.converged)] if args.json else warnings:
        tell(warning)
    return 0 if solution.converged else 1


def _data(solution: "Solution", args: argparse.Namespace) -> dict[str, object]:
    keys = "status method iterations evaluations units flows heads pressures injections warnings"
    data = {key: getattr(solution, key) for key in keys.split()}
    if args.trace:
        data["trace"] = [
            {"k": one.k, "flows": one.flows, "residual": one.residual, "ratio": one.ratio}
            for one in solution.trace
        ]
    if args.spectrum:
        data["eigenvalues"] = [[value.real, value.imag] for value in solution.eigenvalues]
        data["spectral_radius"] = solution.spectral_radius
    return data


def _tables(r: "IterateView", args: argparse.Namespace) -> "dict[str, Table]":
    from tutor.report import results

    found = {"links": results.link_results(r, every_column=bool(args.csv)), "nodes": results.node_results(r)}
    if args.trace:
        found["trace"] = results.convergence(r, with_flows=bool(args.csv) or len(r.q) <= 12)
    if args.spectrum and r.study.spectrum:
        found["eigenvalues"] = results.eigenvalues(r.study.spectrum)
    return found


def _print(r: "IterateView", args: argparse.Namespace) -> None:
    from tutor.analysis.diagnosis import diagnose, verdict, why_no_spectrum

    name = r.network.title or r.network.name
    print(plain(f"{name}, by {r.method.name}. {diagnose(r.study, r.units).headline}"))
    for table in _tables(r, args).values():
        print("", *table.lines(), sep="\n")
    if args.spectrum:
        print("\n" + (verdict(r.study.spectrum) if r.study.spectrum else why_no_spectrum(r.study)))
        if r.method.uses_tangents:
            print("J* is that of Newton's step. For the paper's, add --method fixed-point.")
        elif r.study.spectrum and r.method.jacobian_scope:
            print(f"J* is that of this method's step {r.method.jacobian_scope}.")


def _write(r: "IterateView", args: argparse.Namespace) -> None:
    from tutor.cli.tables import write_table

    try:
        args.csv.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"the folder cannot be made: {error.strerror}"
        raise InputError(Fault(cause, "Name a folder that you can write to.", str(args.csv))) from None
    for name, table in _tables(r, args).items():
        written = write_table(args.csv / f"{name}.csv", table.records())
        tell(f"Wrote {written}")
