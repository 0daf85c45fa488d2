"""What the painters of one frame share: the reading, the explanation and what it lights up."""

from dataclasses import dataclass, replace

from tutor.caching import cached_property
from tutor.lab.view import Cell
from tutor.panels.network import MAP
from tutor.panels.panel import PanelInput, Want, start_now
from tutor.panels.selection import highlighted
from tutor.panels.tables import CHANGES
from tutor.report.explain import Explanation, explain
from tutor.report.iterate_view import IterateView
from tutor.ui.stepper.state import StepperState


@dataclass
class PaintContext:
    stepper: StepperState
    plots: bool = True  # False for a first frame, which does not wait for the plotting library
    want: Want = lambda start: None  # a painter passes missing work on to its canvas

    @cached_property
    def r(self) -> IterateView:
        return self.stepper.iterate_view

    @cached_property
    def explanation(self) -> Explanation | None:
        table = self.stepper.table(self.stepper.focus)
        if table is None:
            return None
        return explain(self.r, table, *self.stepper.cursors[table.panel].cell(table))

    @cached_property
    def lit_cells(self) -> frozenset[Cell]:
        return frozenset(self.stepper.view.highlighted) | (
            self.explanation.cells if self.explanation else set()
        )

    @cached_property
    def branches(self) -> frozenset[int]:
        """The branches to light up."""
        lit = self._highlighted[0] | self._marked("link", len(self.r.network.links))
        panel = self.stepper.focused
        if panel and panel.links and (shown := panel.links(self._unlit)[1]) >= 0:
            lit |= {shown}  # a focused picture of one link lights that link elsewhere
        return lit | (self.explanation.branches if self.explanation else set())

    @cached_property
    def nodes(self) -> frozenset[int]:
        count = len(self.r.network.nodes)
        lit = self._highlighted[1] | self._marked("node", count)
        return lit | {node for node in (self.explanation.nodes if self.explanation else ()) if node < count}

    @cached_property
    def branch_ids(self) -> frozenset[str]:
        return frozenset(self.r.system.branch_ids[branch] for branch in self.branches)

    @cached_property
    def node_ids(self) -> frozenset[str]:
        return frozenset(self.r.network.nodes.ids[node] for node in self.nodes)

    @cached_property
    def given(self) -> PanelInput:
        """What the panels' records make their content from."""
        return replace(self._unlit, branches=self.branches, nodes=self.nodes)

    @cached_property
    def _unlit(self) -> PanelInput:
        stepper = self.stepper
        return PanelInput(
            self.r,
            stepper.run,
            stepper.before.study if stepper.before else None,
            stepper.choices,
            stepper.selected_link,
            self._highlighted[0],
            comparing=stepper.page == CHANGES.name,
            suggests_omega=stepper.suggests_omega,
            want=self.want,
        )

    @cached_property
    def _highlighted(self) -> tuple[frozenset[int], frozenset[int]]:
        return highlighted(self.r.network, self.stepper.view.highlighted)

    def _marked(self, kind: str, count: int) -> frozenset[int]:
        marked = self.stepper.marked if self.stepper.focused is MAP else None
        return frozenset([marked[1]] if marked and marked[0] == kind and marked[1] < count else [])


def input_for_action(stepper: StepperState) -> PanelInput:
    """Return what the panels are made from. An action, unlike a painter, may start their work."""
    return PaintContext(stepper, want=start_now).given
