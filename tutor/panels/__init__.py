"""The panels. To add one, write a file with its `Panel` record, and name it in the list below."""

from collections.abc import Iterable

from tutor.panels import (
    cobweb,
    contests,
    eigenvalues,
    grade,
    landscape,
    law,
    network,
    progress,
    pump,
    summary,
    system,
    tables,
    words,
)
from tutor.panels.panel import Panel, names_of
from tutor.report.iterate_view import IterateView

PANELS: dict[str, Panel] = {
    panel.name: panel
    for panel in (
        words.ALGORITHM,
        tables.FLOWS,
        network.MAP,
        tables.INCIDENCE,
        tables.LAPLACIAN,
        tables.LOOPS,
        tables.HEADS,
        progress.CONVERGENCE,
        progress.RATIO,
        eigenvalues.EIGENVALUES,
        law.LAW,
        system.SYSTEM,
        cobweb.COBWEB,
        landscape.LANDSCAPE,
        progress.HISTORY,
        tables.JACOBIAN,
        tables.LEMMA_2,
        tables.PIPES,
        tables.NODES,
        summary.SUMMARY,
        pump.PUMP,
        grade.GRADE,
        words.OUTCOME,
        tables.CHANGES,
        contests.RACE,
        contests.STARTS,
    )
}
# With the second halves, which cannot be asked for by themselves.
EVERY_PANEL = PANELS | {panel.half.name: panel.half for panel in PANELS.values() if panel.half}

TOP = names_of(words.ALGORITHM, tables.FLOWS, network.MAP)
PLOTS = names_of(progress.CONVERGENCE, progress.RATIO, eigenvalues.EIGENVALUES)


def default_rows(r: IterateView) -> tuple[tuple[str, ...], ...]:
    """Return the rows of the full layout. The middle one holds what the method's stages fill in."""
    own = (tables.LOOPS,) if r.has_stage("loops") else (tables.INCIDENCE, tables.LAPLACIAN)
    return TOP, names_of(*own, tables.HEADS), PLOTS


def with_halves(names: Iterable[str]) -> tuple[str, ...]:
    panels = (EVERY_PANEL[name] for name in names)
    return tuple(dict.fromkeys(part.name for panel in panels for part in (panel, panel.half) if part))


def with_company(name: str) -> tuple[str, ...]:
    """Return the panels that a request for this one opens."""
    return with_halves([name, *names_of(*EVERY_PANEL[name].company)])
