"""The panels that are tables or matrices. Their cells are worked out in tutor.report."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from tutor.analysis.study import Study
from tutor.lab.view import ANY
from tutor.panels.eigenvalues import EIGENVALUES
from tutor.panels.panel import Content, Notice, Panel, PanelInput
from tutor.panels.progress import CONVERGENCE
from tutor.report import changes, loop_table, tables
from tutor.report.iterate_view import IterateView
from tutor.report.table import Table


def _of_iterate(name: str, given: PanelInput) -> Content:
    table = tables.table(given.r, name)
    if table and table.rows:
        return _chosen_columns(table, given.choices.get(name, ()))
    why = tables.why_no_table(given.r, name)
    return Notice(why or "Every head is given, so there is nothing to solve for.")


def _of_solution(name: str, given: PanelInput) -> Content:
    return _of_iterate(name, given) if given.analysed else given.waiting()


def _of_edit(build: Callable[[IterateView, Study], Table], given: PanelInput) -> Content:
    if not given.analysed:
        return given.waiting()
    if given.before is None:
        return Notice("Nothing to compare yet. Press e to change the network.")
    return build(given.r, given.before)


def _chosen_columns(table: Table, keys: tuple[str, ...]) -> Table:
    """A key may give its column another title, as in "q=flow"."""
    titles = {key: title for chosen in keys for key, _, title in [chosen.partition("=")]}
    columns = [replace(c, title=titles[c.key] or c.title) for c in table.columns if c.key in titles]
    if not columns:
        return table
    title = "Injections" if [column.key for column in columns] == ["s"] else table.title
    return Table.of(table.panel, title, table.corner, table.rows, columns, table.hidden)


def _table(name: str, title: str, about: str, of: Callable[..., Content] = _of_iterate, **more: Any) -> Panel:
    return Panel(name, title, about, "table", partial(of, name), **more)


FLOWS = _table(
    "flows",
    "Flows",
    "each link's flow, weight, head loss, new flow and Reynolds number",
    key="2",
    rows="link",
    least_rows=11,
    columns=("q", "g", "loss", "target", "change", "reynolds"),
    filled={"weights": ("g",), "losses": ("loss",), "flows": ("target",), "test": ("change",)},
)
HEADS = _table(
    "heads",
    "Heads",
    "each node's injection, head and pressure",
    key="6",
    rows="node",
    columns=("s", "head", "pressure"),
    filled={"heads": ("head",)},
)
LOOPS = _table(
    "loops",
    "Loops",
    "Hardy Cross's table for each loop",
    key="5",
    vocabulary=lambda network: loop_table.KEYS,
    by_loop=True,
    filled={
        "loops": (),
        "losses": ("h", "quotient", "slope"),
        "corrections": ("dQ", "shared"),
        "flows": ("new",),
    },
    has_key=lambda r: r.has_stage("loops"),
    about_the_run=True,
)
NODES = _table(
    "nodes",
    "Node data",
    "the nodes' data",
    rows="node",
    stretches=True,
    columns=("kind", "elevation", "demand", "head"),
)
PIPES = _table(
    "pipes",
    "Pipe data",
    "the links' data, with each resistance A",
    key="d",
    company=(NODES,),
    stretches=True,
    rows="link",
    columns=("from", "to", "length", "diameter", "roughness", "minor_loss", "A"),
)
INCIDENCE = _table("incidence", "Incidence", "the incidence matrix", key="4", rows="node", across="link")
LAPLACIAN = _table(
    "laplacian",
    "Laplacian Z",
    "the weighted Laplacian Z and its right-hand side",
    key="5",
    rows="node",
    filled={"laplacian": (ANY,)},
    across="node",
    augmented=True,
    has_key=lambda r: not r.has_stage("loops"),
)
JACOBIAN = _table(
    "jacobian",
    "Jacobian J*",
    "the matrix J*",
    _of_solution,
    key="J",
    company=(EIGENVALUES,),
    rows="link",
    across="link",
)
LEMMA_2 = _table(
    "lemma2",
    "Lemma 2 as printed",
    "Lemma 2 as printed, beside the corrected one",
    _of_solution,
    key="L",
    rows="link",
    half=_table("lemma2-corrected", "Corrected", "Lemma 2, corrected", _of_solution, rows="link"),
)
CHANGES = Panel(
    "changes",
    "What changed",
    "what the last edit changed",
    "table",
    partial(_of_edit, changes.flow_changes),
    key="c",
    plain=lambda given: (),
    company=(CONVERGENCE,),
    stretches=True,
    rows="link",
    half=Panel(
        "changes-heads",
        "Heads",
        "the heads that the last edit changed",
        "table",
        partial(_of_edit, changes.head_changes),
        plain=lambda given: (),
        rows="node",
        stretches=True,
    ),
)
TABLE_OF = {"node": HEADS, "link": FLOWS}  # where one that is found, or clicked on the map, is shown
