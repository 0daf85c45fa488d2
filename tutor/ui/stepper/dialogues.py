"""The stepper's prompts, and what each does with its answer."""

import re

import numpy as np

from tutor.errors import InputError, suggest
from tutor.formats import values
from tutor.lab.paths import path_through
from tutor.panels import EVERY_PANEL
from tutor.panels.network import MAP
from tutor.panels.tables import CHANGES, TABLE_OF
from tutor.text import figure
from tutor.ui.stepper.selection import MapView
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.prompt import Prompt

EDIT_HINT = (
    "Change a link, a node or a setting: method, omega, q0, tolerance, max-iter, loops, corrections, "
    "warm-up. The examples follow what you type."
)


def go_to(stepper: StepperState) -> None:
    def accept(text: str) -> None:
        k, trace = values.integer(text), stepper.run.study.trace
        if k < 0:
            raise InputError("Iterations are counted from 0.")
        stepper.cursor.go_to(stepper.run, k)
        if stepper.run.finished and k > trace.last:
            stepper.say(f"The run ends at k = {trace.last}.")

    stepper.prompt = Prompt("Go to k", accept)


def what_if(stepper: StepperState, begun: str = "") -> None:
    from tutor.lab.edits import EXAMPLES

    offered = "" if begun else _edit_of_selected(stepper)

    def accept(text: str) -> None:
        if re.match(r"[A-Za-z]{3,} ", rest := text.removeprefix(offered)):
            text = rest  # a whole edit was typed after the start that was offered, where a value was due
        if text:
            summary = stepper.edit(text)
            if not (stepper.view.panels or stepper.zoomed or stepper.page):
                stepper.page, stepper.focus = CHANGES.name, None
            stepper.report(summary)

    stepper.prompt = Prompt(
        "What if",
        accept,
        begun or offered,
        hint=EDIT_HINT,
        examples=EXAMPLES,
        history=stepper.typed_edits,
    )


def _edit_of_selected(stepper: StepperState) -> str:
    """Return the start of the edit that the selected cell invites."""
    cell, network = stepper.selected, stepper.network
    if cell is None:
        return ""
    name = f'"{cell.row}"' if re.search(r"[\s;=]", cell.row) else cell.row
    if EVERY_PANEL[cell.panel].rows == "node":
        node = network.nodes.index.get(cell.row)
        if node is None:
            return ""
        default = "head" if network.nodes.fixed[node] else "demand"
        return f"node {name} {'elevation' if cell.column == 'elevation' else default} "
    link = network.links.index.get(cell.row)
    if link is None:
        return ""
    if link in network.links.pumps or link in network.links.valves:
        return f"pump {name} speed " if link in network.links.pumps else f"valve {name} setting "
    default = "resistance" if np.isnan(network.links.diameter[link]) else "diameter"
    return f"pipe {name} {cell.column if cell.column in ('length', 'roughness', 'minor_loss') else default} "


def find(stepper: StepperState) -> None:
    if stepper.focused and stepper.focused.takes_path:
        return choose_path(stepper, stepper.focused.name)
    hint = "Type an id. Where a node and a link share it, write 'node 3' or 'link 3'."
    stepper.prompt = Prompt("Find", lambda text: _find(stepper, text), hint=hint)


def _find(stepper: StepperState, text: str) -> None:
    nodes, links = stepper.network.nodes, stepper.network.links
    kinds = {"node": nodes.ids, "link": links.ids}
    word, _, rest = text.partition(" ")
    if rest and word.lower() in ("node", "link", "pipe") and text not in (*nodes.ids, *links.ids):
        kinds, text = {"node": nodes.ids} if word.lower() == "node" else {"link": links.ids}, rest.strip()
    elif not (stepper.focused and stepper.focused.rows == "node"):
        kinds = dict(reversed(kinds.items()))
    for fold in (str, str.casefold):
        for kind, ids in kinds.items():
            if (row := next((i for i, name in enumerate(ids) if fold(name) == fold(text)), None)) is not None:
                return _show_found(stepper, kind, row, ids[row])
    near = suggest(text, [name for ids in kinds.values() for name in ids[:5000]])
    raise InputError(f"Nothing has the id '{text}'. {near}")


def centre_map(stepper: StepperState, kind: str, row: int, least_zoom: float = 1.0) -> None:
    """Bring a "node" or a "link" to the middle of the map, if that is zoomed in."""
    links, xy, zoom = stepper.network.links, stepper.run.positions, max(stepper.map.zoom, least_zoom)
    if xy is None or zoom <= 1 or row >= len(xy if kind == "node" else links):
        return
    place = xy[row] if kind == "node" else (xy[links.start[row]] + xy[links.end[row]]) / 2
    extent = np.ptp(xy, axis=0)
    x, y = np.divide(place - xy.min(axis=0), extent, out=np.full(2, 0.5), where=extent > 0).tolist()
    stepper.map = MapView(x, y, zoom)


def _show_found(stepper: StepperState, kind: str, row: int, name: str) -> None:
    """Select its row in the focused table, at an entry if that is a matrix; or mark it on the map."""
    panel, table = stepper.focused, stepper.table(stepper.focus)
    centre_map(stepper, kind, row, len(stepper.network.nodes) ** 0.5 / 8 if panel is MAP else 1)
    if panel and table and panel.rows == kind and name in table.rows:
        if (panel.rows, panel.across) == ("node", "link"):
            stepper.select(panel.name, table.rows.index(name), stepper.iterate_view.branches_at(row)[0])
        else:
            stepper.select(
                panel.name, table.rows.index(name), table.keys.index(name) if table.pattern else None
            )
    elif panel is MAP:
        stepper.marked = (kind, row)
    else:
        stepper.select(TABLE_OF[kind].name, row)


def choose_path(stepper: StepperState, panel: str) -> None:
    def accept(text: str) -> None:
        names = [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|([^\s,]+)', text)]
        path_through(stepper.network, names)  # which says why if there is none
        stepper.choose(panel, tuple(names))

    hint = "Name the first node and the last, with any to pass through in between."
    stepper.prompt = Prompt("Path", accept, hint=hint)


def set_omega(stepper: StepperState, by: float | None) -> None:
    """Change ω, or with None take the best one. From another method, start at the ω nearest to it."""
    r, run = stepper.iterate_view, stepper.run
    if by is None:
        spectrum = run.study.spectrum_of_t if run.analysed else None
        if spectrum is None or r.hides("eigenvalues"):
            return stepper.say("The best ω follows from the spectrum, and that is not to hand.")
        omega = spectrum.best_omega
    else:
        now = run.study.method.omega
        omega = min(max(round(now + by, 2), 0.01), 1.99)
    stepper.set(f"Relaxed, ω = {figure(omega, 4)}", method="relaxed", omega=omega)
