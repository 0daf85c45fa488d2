"""The stepper's prompts, and what each does with its answer."""

import os
import re
from collections.abc import Callable
from itertools import count
from pathlib import Path

import numpy as np

from tutor import formats
from tutor.errors import InputError, suggest
from tutor.formats import values
from tutor.formats.files import write_atomically
from tutor.lab.paths import path_through
from tutor.resources import expanded
from tutor.text import figure
from tutor.ui.bench import Workbench
from tutor.ui.prompt import Prompt
from tutor.ui.selection import MapView

NODE_PANELS = ("heads", "nodes", "incidence", "laplacian", "changes-heads")


def go_to(bench: Workbench) -> None:
    def accept(text: str) -> None:
        k, trace = values.integer(text), bench.run.study.trace
        if k < 0:
            raise InputError("Iterations are counted from 0.")
        bench.cursor.go_to(bench.run, k)
        if bench.run.finished and k > trace.last:
            bench.say(f"The run ends at k = {trace.last}.")

    bench.prompt = Prompt("Go to k", accept)


def what_if(bench: Workbench) -> None:
    from tutor.lab.edits import EXAMPLES

    def accept(text: str) -> None:
        if text:
            summary = bench.edit(text)
            if not bench.view.panels and not bench.zoomed:
                bench.page, bench.focus = "changes", None
            bench.report(summary)

    bench.prompt = Prompt("What if", accept, _edit_of_selected(bench), examples=EXAMPLES)


def _edit_of_selected(bench: Workbench) -> str:
    """Return the start of the edit that the selected cell invites."""
    cell, network = bench.selected, bench.network
    if cell is None:
        return ""
    name = f'"{cell.row}"' if re.search(r"[\s;=]", cell.row) else cell.row
    if cell.panel in NODE_PANELS:
        node = network.nodes.index.get(cell.row)
        if node is None:
            return ""
        usual = "head" if network.nodes.fixed[node] else "demand"
        return f"node {name} {'elevation' if cell.column == 'elevation' else usual} "
    link = network.links.index.get(cell.row)
    if link is None:
        return ""
    if link in network.links.pumps or link in network.links.valves:
        return f"pump {name} speed " if link in network.links.pumps else f"valve {name} setting "
    usual = "resistance" if np.isnan(network.links.diameter[link]) else "diameter"
    return f"pipe {name} {cell.column if cell.column in ('length', 'roughness', 'minor_loss') else usual} "


def find(bench: Workbench) -> None:
    if bench.focus == "grade":
        return choose_path(bench)
    hint = "Type an id. Where a node and a link share it, write 'node 3' or 'link 3'."
    bench.prompt = Prompt("Find", lambda text: _find(bench, text), hint=hint)


def _find(bench: Workbench, text: str) -> None:
    nodes, links = bench.network.nodes, bench.network.links
    kinds = {"heads": nodes.ids, "flows": links.ids}
    word, _, rest = text.partition(" ")
    if rest and word.lower() in ("node", "link", "pipe") and text not in (*nodes.ids, *links.ids):
        kinds, text = {"heads": nodes.ids} if word.lower() == "node" else {"flows": links.ids}, rest.strip()
    elif bench.focus not in NODE_PANELS:
        kinds = dict(reversed(kinds.items()))
    for fold in (str, str.casefold):
        for panel, ids in kinds.items():
            if (row := next((i for i, name in enumerate(ids) if fold(name) == fold(text)), None)) is not None:
                return _show_found(bench, panel, row, ids[row])
    near = suggest(text, [name for ids in kinds.values() for name in ids[:5000]])
    raise InputError(f"Nothing has the id '{text}'. {near}")


def _show_found(bench: Workbench, panel: str, row: int, name: str) -> None:
    links, xy = bench.network.links, bench.run.positions
    if xy is not None:
        spot = xy[row] if panel == "heads" else (xy[links.start[row]] + xy[links.end[row]]) / 2
        extent = np.ptp(xy, axis=0)
        x, y = np.divide(spot - xy.min(axis=0), extent, out=np.full(2, 0.5), where=extent > 0).tolist()
        zoom = max(bench.map.zoom, len(xy) ** 0.5 / 8 if bench.focus == "map" else 1)
        bench.map = MapView(x, y, zoom) if zoom > 1 else MapView()
    table = bench.table(bench.focus)
    if table and (table.panel in NODE_PANELS) == (panel == "heads") and name in table.rows:
        on_diagonal = table.keys.index(name) if table.pattern and table.panel != "incidence" else None
        first_link = bench.reading.branches_at(row)[0] if table.panel == "incidence" else None
        bench.select(table.panel, table.rows.index(name), on_diagonal if first_link is None else first_link)
    elif bench.focus == "map":
        bench.marked = ("node" if panel == "heads" else "link", row)
    else:
        bench.select(panel, row)


def choose_path(bench: Workbench) -> None:
    def accept(text: str) -> None:
        names = [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|([^\s,]+)', text)]
        bench.path = (bench.network, path_through(bench.network, names))

    hint = "Name the first node and the last, with any to pass through in between."
    bench.prompt = Prompt("Path", accept, hint=hint)


def set_omega(bench: Workbench, by: float | None) -> None:
    """Change ω, or with None take the best one. From another method, start at the ω nearest to it."""
    r, run = bench.reading, bench.run
    if by is None:
        spectrum = run.study.spectrum_of_t if run.analysed else None
        if spectrum is None or r.hides("eigenvalues"):
            return bench.say("The best ω follows from the spectrum, and that is not to hand.")
        omega = spectrum.best_omega
    else:
        now = getattr(run.study.method, "omega", 1.0)
        omega = min(max(round(now + by, 2), 0.01), 1.99)
    bench.set(f"Relaxed, ω = {figure(omega, 4)}", method="relaxed", omega=omega)


def save_network(bench: Workbench) -> None:
    def write(path: Path) -> None:
        remarks = formats.save(bench.network, path)
        bench.notebook.saved = bench.network
        bench.say(" ".join([f"Saved {path.absolute()}", *remarks]), "good")

    def accept(text: str) -> None:
        if not text:
            raise InputError("Type a file name, or press Esc.")
        name = text if Path(text).suffix.lower() in formats.EXTENSIONS else f"{text}.yaml"
        path = expanded(name)
        if os.path.lexists(path):
            bench.prompt = Prompt(f"{path} exists. Replace it?", lambda _: write(path), yes_or_no=True)
        else:
            write(path)

    if _may_write(bench):
        bench.prompt = Prompt("Save as", accept, str(_unused(f"{bench.network.name}-edited", ".yaml")))


def save_picture(bench: Workbench) -> None:
    from tutor.ui.scene import picture
    from tutor.ui.svg import svg

    if _may_write(bench):
        path = _unused(f"{bench.network.name}-k{bench.reading.k}", ".svg")
        write_atomically(path, svg(picture(bench, *bench.size)))
        bench.say(f"Saved the screen as {path.absolute()}", "good")


def leave(bench: Workbench, onward: Callable[[], object] | None = None) -> None:
    """Quit, or go `onward`, after asking if edits would be lost."""
    go = onward or bench.quit
    if bench.notebook.unsaved and bench.files:
        question = "Your edits are not saved (s saves them). Leave anyway?"
        bench.prompt = Prompt(question, lambda _: go(), yes_or_no=True)
    else:
        go()


def _may_write(bench: Workbench) -> bool:
    if not bench.files:
        bench.say("Files cannot be saved from here.", "warn")
    return bench.files


def _unused(stem: str, suffix: str) -> Path:
    """Return a name in the current folder that no file has."""
    stem = re.sub(r"[^\w-]+", "-", stem).strip("-")[-60:]
    paths = (Path(f"{stem}{f'-{number}' if number > 1 else ''}{suffix}") for number in count(1))
    return next(path for path in paths if not os.path.lexists(path))
