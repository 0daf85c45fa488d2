"""A panel as a file: a figure for a report, or its numbers for a spreadsheet."""

from collections.abc import Sequence

from tutor.errors import InputError, listing
from tutor.panels import PANELS
from tutor.panels.panel import Notice, Panel, PanelInput
from tutor.report.csvfile import Field
from tutor.report.document import Figure
from tutor.report.drawing import FORMATS, figure_bytes
from tutor.report.plot import Plot
from tutor.report.table import Table
from tutor.report.workbook import table_bytes

TABLE_FORMATS = ("csv", "xlsx")


def formats_of(panel: Panel) -> tuple[str, ...]:
    """Return the kinds of file that a panel can be written as."""
    figures = FORMATS if panel.kind == "plot" or panel.drawing else ()
    return (*figures, *TABLE_FORMATS) if panel.records or panel.kind == "table" else figures


def figure_of(panel: Panel, given: PanelInput) -> Figure | Notice:
    """Return a panel as a figure for a document, or the reason that there is none."""
    content = panel.drawing(given) if panel.drawing and not panel.concealed(given.r) else panel.shown(given)
    if not isinstance(content, Plot):
        return content if isinstance(content, Notice) else Notice(f"The panel {panel.name} is not a picture.")
    title = f"{panel.title}: {content.subject}" if content.subject else panel.title
    r, lit = given.r, (frozenset(given.nodes), frozenset(given.branches))
    identity = (r.study, r.k, r.stage, r.hidden, lit, given.choices.get(panel.name), *content.texts())
    return Figure(title, content, identity)


def panel_file(panel: Panel, given: PanelInput, kind: str) -> bytes:
    """Return the bytes of a file of this kind: "svg", "pdf", "png", "csv" or "xlsx"."""
    if kind not in (kinds := formats_of(panel)):
        if not kinds:
            drawn = listing([name for name, other in PANELS.items() if "svg" in formats_of(other)], 20)
            raise InputError(f"The panel {panel.name} is made of words. The pictures are {drawn}.")
        endings = ", ".join(f".{each}" for each in kinds)
        raise InputError(f"The panel {panel.name} can be written only as {endings}. End the file's name so.")
    if kind in TABLE_FORMATS:
        return table_bytes(panel_rows(panel, given), f".{kind}")
    figure = figure_of(panel, given)
    if isinstance(figure, Notice):
        raise InputError(f"There is nothing to draw. {figure.text}")
    r = given.r
    about = r.network.name if panel.records else f"{r.network.name}, {r.study.method.label}, k = {r.k}"
    return figure_bytes(figure.plot, f"{figure.title} ({about})", kind)


def panel_rows(panel: Panel, given: PanelInput) -> list[Sequence[Field]]:
    """Return the numbers of a panel, with their headings first."""
    if panel.concealed(given.r) or given.r.hides(panel.name):
        raise InputError("This panel is hidden for now.")
    if panel.records:
        return list(panel.records(given))
    table = panel.content(given)
    if not isinstance(table, Table):
        raise InputError(f"There is nothing to write. {table.text if isinstance(table, Notice) else ''}")
    if table.columns:
        return list(table.records())
    raise InputError(f"The panel {panel.name} is a matrix. Get it from Python, with tutor.equations.")
