"""Every number explains itself: its formula, this iteration's numbers, and where they come from."""

from dataclasses import replace

import numpy as np

from tutor.report.explain import data, links, loops, matrices, nodes
from tutor.report.explain.builder import Explanation, ExplanationBuilder
from tutor.report.iterate_view import IterateView
from tutor.report.table import HIDDEN, NOT_YET, Table

__all__ = ["Explanation", "explain"]

_BY_PANEL = {
    "flows": links.explain,
    "heads": nodes.explain,
    "loops": loops.explain,
    "pipes": data.explain_link,
    "nodes": data.explain_node,
    "incidence": matrices.explain_incidence,
    "laplacian": matrices.explain_laplacian,
    "jacobian": matrices.explain_jacobian,
    "lemma2": matrices.explain_lemma_2,
    "lemma2-corrected": matrices.explain_lemma_2,
}


def explain(r: IterateView, table: Table, row: int, column: int) -> Explanation:
    """Explain one cell of a table. Nothing that the view hides is given away."""
    text, key = table.text(row, column), table.keys[column]
    if text == HIDDEN:
        return Explanation("Hidden", comment="This number is for you to work out.")
    if text == NOT_YET and key != "flag":
        return Explanation("Not yet", comment="A later stage of this iteration computes this number.")
    if table.panel in ("changes", "changes-heads"):
        return data.explain_change(r, table, row)
    if table.panel not in _BY_PANEL:  # a table need not have formulas
        return Explanation(f"{table.corner} {table.rows[row]}".strip(), (table.header()[column + 1], text))
    with np.errstate(all="ignore"):
        told = _BY_PANEL[table.panel](ExplanationBuilder(r), row, column, key)
    if told.steps and told.steps[-1].startswith("—"):
        return replace(told, steps=(), comment="It has no value at this iterate.")
    return told
