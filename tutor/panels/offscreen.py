"""A page's panels without a screen: as plain text, on paper, and as all that they say."""

from collections.abc import Iterator
from dataclasses import replace

from tutor.analysis.study import Study
from tutor.lab.view import View
from tutor.panels import EVERY_PANEL, with_halves
from tutor.panels.exporting import figure_of, formats_of
from tutor.panels.panel import Content, Notice, Panel, PanelInput, Paragraphs, PlainPart, ProgramText
from tutor.panels.selection import highlighted
from tutor.report.document import Block, Figure, Grid, Listing, Paragraph
from tutor.report.iterate_view import IterateView
from tutor.report.plot import Plot
from tutor.report.table import Table
from tutor.units import Units

MOST_ROWS = 60


def panel_input(study: Study, view: View, units: Units | None = None) -> PanelInput:
    r = IterateView.at(study, view.k, units, None if view.stage == "test" else view.stage, view.hidden)
    branches, nodes = highlighted(study.network, view.highlighted)
    return PanelInput(r, choices=dict(view.choices), branches=branches, nodes=nodes, suggests_omega=False)


def plain_parts(study: Study, view: View) -> list[PlainPart]:
    """Tables stay tables, and a plot becomes its numbers."""
    given = panel_input(study, view)
    names = with_halves((EVERY_PANEL[name].plain_as or EVERY_PANEL[name]).name for name in view.panels)
    panels = [EVERY_PANEL[name] for name in names]
    return [part for panel in panels if panel.plain_within not in panels for part in plain(panel, given)]


def paper_blocks(study: Study, view: View, units: Units | None = None) -> list[Block]:
    """The map and the plots become figures. A plot that is read for its numbers has them too."""
    given, blocks = panel_input(study, view, units), list[Block]()
    for name in with_halves(view.panels):
        panel = EVERY_PANEL[name]
        figure = figure_of(panel, given) if "pdf" in formats_of(panel) else None
        if isinstance(figure, Figure):
            blocks.append(figure)
        if not isinstance(figure, Figure) or panel.read_for_numbers:
            parts = plain(panel.plain_as or panel, given)
            blocks += [block for part in parts if (block := _printed(part)) not in blocks]
    return blocks


def _printed(part: PlainPart) -> Block:
    if not isinstance(part, Table):
        return part
    grid = part.grid()
    columns = [column for column in zip(grid.header, *grid.rows, strict=True) if any(column)]
    header, *rows = zip(*columns, strict=True)
    return replace(grid, caption=grid.caption.replace(" │ ", "; "), header=header, rows=rows)


def plain(panel: Panel, given: PanelInput) -> Iterator[PlainPart]:
    if panel.concealed(given.r):
        yield Paragraph(f"The panel '{panel.name}' is hidden until you have answered.")
    elif panel.plain:
        yield from panel.plain(given)
    elif isinstance(table := panel.content(given), Notice):
        yield Paragraph(table.text)
    elif isinstance(table, Table) and len(table.rows) > MOST_ROWS:
        yield Paragraph(f"It has {len(table.rows):,} rows, too many to print.", f"{table.title}.")
    elif isinstance(table, Table):
        yield table


def shown_text(study: Study, view: View) -> dict[str, list[str]]:
    """Return, by panel, every piece of text that it shows on a screen or in plain mode, and its caption.

    The numbers along a plot's axes are left out, since they are round and say nothing of the run.
    """
    given, found = panel_input(study, view), {}
    for name in with_halves(view.panels):
        panel = EVERY_PANEL[name]
        texts = [*_texts(panel.shown(given)), panel.caption_for(given)]
        if panel.drawing and isinstance(figure := figure_of(panel, given), Figure):
            texts += figure.plot.texts()
        if panel.kind != "table":
            for part in plain(panel.plain_as or panel, given):
                texts += _texts(part)
        found[name] = [text for text in texts if text]
    return found


def labels(study: Study, view: View) -> dict[str, list[str]]:
    """Return, by panel, the text that is always in view on a screen: its title and its content."""
    given = panel_input(study, view)
    panels = (EVERY_PANEL[name] for name in with_halves(view.panels))
    return {panel.name: [panel.title_for(given.r), *_texts(panel.shown(given))] for panel in panels}


def _texts(part: Content | PlainPart) -> list[str]:
    if isinstance(part, Table):
        part = part.grid()
    if isinstance(part, Grid):
        return [part.caption, *part.header, *(text for row in part.rows for text in row)]
    if isinstance(part, Plot):
        return list(part.texts())
    if isinstance(part, Paragraphs):
        return [" ".join(text for text, _ in paragraph) for paragraph in part.paragraphs]
    if isinstance(part, ProgramText):
        return [part.title, *(line for _, line in part.lines)]
    if isinstance(part, Listing):
        return list(part.lines)
    return [part.text] if isinstance(part, Notice | Paragraph) else []
