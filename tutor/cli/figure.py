"""`pipetutor figure`: the map or a plot, as a file for a report."""

import argparse
from pathlib import Path

from tutor.cli import tell
from tutor.cli.options import add_iteration_options, open_network
from tutor.errors import InputError, listing, suggest

EXAMPLES = """\
pipetutor figure paper map --out network.svg
pipetutor figure parallel law 2 --k 1 --out chord.pdf
pipetutor figure paper landscape methods unstable --out landscape.png
pipetutor figure paper race --out race.csv"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("network", metavar="NETWORK", help="a file, or a bundled name")
    panels = "map, law, cobweb, landscape, system, grade, convergence, race or any other plot"
    parser.add_argument("panel", metavar="PANEL", help=panels)
    choices = "a pipe or a pump; the nodes of a path; 'methods' or 'unstable'; 'pressure' or 'flow'"
    parser.add_argument("words", metavar="CHOICE", nargs="*", help=f"what the panel is to show: {choices}")
    out = "a .svg, .pdf or .png file; or .csv or .xlsx for the race, the starts or a table"
    parser.add_argument("--out", metavar="FILE", type=Path, required=True, help=out)
    parser.add_argument("--k", metavar="K", type=int, help="the iteration (the last; for law, 1)")
    parser.add_argument("--stage", metavar="NAME", help="stop at this stage of the iteration")
    add_iteration_options(parser)


def run(args: argparse.Namespace) -> int:
    from tutor.analysis.study import Study
    from tutor.cli.tables import write_table
    from tutor.formats.files import held_by, keep_a_copy, write_atomically
    from tutor.lab.view import View
    from tutor.panels import PANELS
    from tutor.panels.exporting import TABLE_FORMATS, formats_of, panel_file, panel_rows
    from tutor.panels.offscreen import panel_input
    from tutor.report.drawing import is_earlier_figure

    if args.panel == "network":  # as the map is titled on screen
        args.panel = "map"
    if args.panel not in PANELS:
        fix = suggest(args.panel, list(PANELS)) or f"The panels are {listing(list(PANELS), 40)}."
        raise InputError(f"There is no panel '{args.panel}'. {fix}")
    if args.k is not None and args.k < 0:
        raise InputError("--k cannot be negative: iterations are counted from 0.")
    panel, (network, units) = PANELS[args.panel], open_network(args.network, args)
    panel.check(network, args.words)
    study = Study(network)
    if args.stage not in (None, *study.method.stages):
        raise InputError(
            f"This method has no stage '{args.stage}'. Its stages are {listing(study.method.stages, 9)}."
        )
    view = View(
        panel.telling_k if args.k is None else args.k,
        args.stage or "test",
        choices=((panel.name, tuple(args.words)),),
    )
    given = panel_input(study, view, units)
    if args.k is not None and given.r.k < args.k:
        raise InputError(
            f"The run ends at k = {given.r.k}, so there is no k = {args.k}. Choose an earlier one."
        )
    kind = args.out.suffix.lower().removeprefix(".")
    if kind in TABLE_FORMATS and kind in formats_of(panel):
        tell(f"Wrote {write_table(args.out, panel_rows(panel, given))}")
        return 0
    data = panel_file(panel, given, kind)
    if (old := held_by(args.out)) and not is_earlier_figure(old, data):
        tell(keep_a_copy(args.out))
    write_atomically(args.out, data)
    tell(f"Wrote {args.out}")
    return 0
