"""What an edit changed: one solution against another."""

from collections.abc import Sequence

import numpy as np

from tutor.analysis.study import Study
from tutor.methods.base import Outcome
from tutor.network.model import Vector
from tutor.report.iterate_view import IterateView
from tutor.report.table import Column, Table
from tutor.report.tables import head_decimals
from tutor.text import figure


def outcome_words(outcome: Outcome) -> tuple[str, str]:
    """Return an outcome as it is written, with its colour."""
    return outcome.replace("-", " "), "good" if outcome is Outcome.CONVERGED else "bad"


def ending(study: Study) -> str:
    """Return how a finished run ended, in a few words."""
    outcome = outcome_words(study.outcome)[0]
    return outcome if study.outcome is Outcome.UNSUPPORTED else f"{outcome} at k = {study.trace.last}"


def comparison(before: Study, after: Study) -> str:
    def state(study: Study) -> str:
        return ending(study) + (f", ρ = {study.spectrum.radius:.3f}" if study.spectrum else "")

    was, now = state(before), state(after)
    return f"As before: {now}." if was == now else f"Before: {was}. Now: {now}."


def flow_changes(r: IterateView, before: Study) -> Table:
    old, new = (_by_id(s.network.links.ids, s.exact.q if s.exact else None) for s in (before, r.study))
    title, unit = "Flows, before and after", r.units.flow
    return _table("changes", title, r.link_word, old, new, unit.size, unit.name, r.flow_decimals, r)


def head_changes(r: IterateView, before: Study) -> Table:
    old, new = (_by_id(s.network.nodes.ids, s.exact.h if s.exact else None) for s in (before, r.study))
    title, unit = "Heads, before and after", r.units.head
    return _table("changes-heads", title, "node", old, new, unit.size, unit.name, head_decimals(r), r)


def _by_id(ids: Sequence[str], values: Vector | None) -> dict[str, float]:
    return dict.fromkeys(ids, np.nan) if values is None else dict(zip(ids, values.tolist(), strict=False))


def _table(
    panel: str,
    title: str,
    corner: str,
    old: dict[str, float],
    new: dict[str, float],
    size: float,
    unit: str,
    decimals: int,
    r: IterateView,
) -> Table:
    """What was added or removed comes first, then the largest changes."""
    ids = list(new | old)
    was, now = (np.array([values.get(name, np.nan) for name in ids]) / size for values in (old, new))
    order = np.argsort(-np.nan_to_num(np.abs(now - was).round(decimals), nan=np.inf), kind="stable")

    def signed(change: float) -> str:
        if 0.5 * 10**-decimals <= abs(change) < 1e7:
            return f"{change:+.{decimals}f}"
        return figure(round(change, decimals), 3)

    columns = [
        Column("before", "before", was[order], unit, decimals),
        Column("after", "after", now[order], unit, decimals),
        Column("change", "change", (now - was)[order], unit, style=signed),
    ]
    return Table.of(panel, title, corner, [ids[row] for row in order.tolist()], columns, r.hidden)
