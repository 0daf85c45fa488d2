"""The names by which a lesson or a lecture says what the stepper is to show. They draw nothing."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

ANY = "*"

# Each panel, with what it shows. Lesson files use these names.
PANELS = {
    "algorithm": "the method's pseudocode, with the current line lit",
    "flows": "each link's flow, weight, head loss and new flow",
    "map": "the network, with ids and flow arrows",
    "incidence": "the incidence matrix",
    "laplacian": "the weighted Laplacian Z and its right-hand side",
    "heads": "each node's injection, head and pressure",
    "loops": "Hardy Cross's table for each loop",
    "convergence": "the residual against k, on a log scale",
    "ratio": "the ratio of successive steps against k",
    "eigenvalues": "the eigenvalues of J* in the unit circle",
    "history": "the flows against k",
    "jacobian": "the matrix J*",
    "lemma2": "Lemma 2 as printed, beside the corrected one",
    "pipes": "the links' data, with each resistance A",
    "nodes": "the nodes' data",
    "pump": "a pump's curve, with its operating point",
    "grade": "the hydraulic grade line along a path",
    "outcome": "how the run ends and why, with warnings and events",
    "changes": "what the last edit changed",
    "race": "all four methods on one plot",
    "starts": "many random starts on one plot",
}

# The columns of the tables. A row is a link's id (flows, pipes) or a node's (heads, nodes).
# In the matrices, rows and columns are ids: incidence (node, link), laplacian (node, node or "rhs") and
# jacobian (link, link).
COLUMNS = {
    "flows": ("q", "g", "loss", "target", "change", "reynolds"),
    "heads": ("s", "head", "pressure"),
    "pipes": ("from", "to", "length", "diameter", "roughness", "minor_loss", "A"),
    "nodes": ("kind", "elevation", "demand", "head"),
}

LINEAR_STAGES = ("weights", "laplacian", "heads", "losses", "flows", "test")
LOOP_STAGES = ("loops", "losses", "corrections", "flows", "test")


def stages(method: str) -> tuple[str, ...]:
    """Return the stages of one iteration. What a later stage computes is blank at an earlier one."""
    return LOOP_STAGES if method == "hardy-cross" else LINEAR_STAGES


class Cell(NamedTuple):
    """A cell, or with ANY a whole row, column or panel."""

    panel: str
    row: str = ANY
    column: str = ANY

    def within(self, patterns: Iterable["Cell"]) -> bool:
        """Return whether some pattern covers this cell.

        >>> Cell("flows", "4", "q").within([Cell("flows", column="q")])
        True
        """
        return any(
            panel == self.panel and row in (ANY, self.row) and column in (ANY, self.column)
            for panel, row, column in patterns
        )


@dataclass(frozen=True)
class View:
    """A place in a run, and what to show of it. The method and its settings go with the network."""

    k: int | None = 0  # None is the last iterate
    stage: str = "test"
    panels: tuple[str, ...] = ()  # none: the stepper's usual layout
    highlighted: tuple[Cell, ...] = ()
    hidden: tuple[Cell, ...] = ()  # shown as "?", and kept out of explanations and the status line
