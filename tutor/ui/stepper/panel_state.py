"""Which panels are open, which has the focus, and what is selected in them."""

from collections import defaultdict
from collections.abc import Callable
from itertools import chain

from tutor.lab.limits import WorkLimits
from tutor.lab.view import Cell, View
from tutor.network.model import Network
from tutor.panels import EVERY_PANEL, TOP, default_rows, with_company, with_halves
from tutor.panels.network import MAP
from tutor.panels.panel import CANCELLED, Panel, PanelInput
from tutor.panels.tables import FLOWS
from tutor.report.iterate_view import IterateView
from tutor.report.loop_table import loop_and_link
from tutor.report.table import Table
from tutor.ui.stepper.cursor import Cursor
from tutor.ui.stepper.run_state import RunState
from tutor.ui.stepper.selection import MapView, PanelCursor
from tutor.units import Units


class PanelState(RunState):
    def __init__(self, network: Network, units: Units | None, limits: WorkLimits) -> None:
        super().__init__(network, units, limits)
        self.page: str | None = None  # the panel that was asked for, if it is not among the default ones
        self.focus: str | None = None
        self.zoomed = False
        self.explaining = False  # the foot speaks of the focused panel rather than of the stage
        self.cursors: defaultdict[str, PanelCursor] = defaultdict(PanelCursor)
        self.map, self.colouring = MapView(), ""
        self.marked: tuple[str, int] | None = None  # the "node" or "link" that was picked out on the map
        self.names_keys = True  # in the panels' titles; a lesson may not have taught them yet
        self.marks_laminar = True  # on the map; likewise
        self.suggests_omega = True  # a lesson may be about to ask for the best ω
        self._tabled: IterateView | None = None
        self._tables: dict[object, Table] = {}  # of that iterate

    def show(self, view: View) -> None:
        """Go to a lesson's view."""
        self.view, self.cursor = view, Cursor.at(view)
        self.close_panels()

    def close_panels(self) -> None:
        """Go back to the default panels, with none in focus."""
        self.page, self.focus, self.zoomed = None, None, False

    # What there is to see

    @property
    def panels(self) -> tuple[str, ...]:
        """The panels that Tab goes through."""
        return with_company(self.page) if self.page else self._default_panels

    @property
    def focused(self) -> Panel | None:
        return EVERY_PANEL[self.focus] if self.focus else None

    @property
    def leading_panel(self) -> str:
        """Where the focus goes first: to the flows if it can, so that the first Tab selects a number."""
        return FLOWS.name if FLOWS.name in self.panels else self.panels[0]

    @property
    def _default_panels(self) -> tuple[str, ...]:
        return with_halves(self.view.panels) or tuple(chain(*default_rows(self.iterate_view)))

    def table(self, panel: str | None) -> Table | None:
        """Return a panel's table; None if it has none, or none yet."""
        r = self.iterate_view
        if panel is None or EVERY_PANEL[panel].kind != "table":
            return None
        if r is not self._tabled:
            self._tabled, self._tables = r, {}
        key = (panel, self.view.choices)
        if key not in self._tables:
            before = self.before.study if self.before else None
            content = EVERY_PANEL[panel].content(PanelInput(r, self.run, before, dict(self.view.choices)))
            if not isinstance(content, Table):
                return None
            self._tables[key] = content
        return self._tables[key]

    @property
    def selected(self) -> Cell | None:
        table = self.table(self.focus)
        return table.cell(*self.cursors[table.panel].cell(table)) if table else None

    @property
    def selected_link(self) -> int | None:
        """The link that is picked out on the map, or whose row or column is selected."""
        if self.focused is MAP and self.marked and self.marked[0] == "link":
            return self.marked[1]
        if (cell := self.selected) is None:
            return None
        panel = EVERY_PANEL[cell.panel]
        return self.network.links.index.get(
            loop_and_link(cell.row)[1] if panel.by_loop else panel.link_of(cell)
        )

    @property
    def choices(self) -> dict[str, tuple[str, ...]]:
        """Each panel's columns, pipe or path: as last chosen on this page, or else as the page has them."""
        found = dict(self.view.choices)
        for panel, cursor in self.cursors.items():
            if (words := cursor.chosen.get(found.get(panel, ()))) is not None:
                found[panel] = words
        return found

    # What can be done

    def choose(self, panel: str, words: tuple[str, ...]) -> None:
        self.cursors[panel].chosen[dict(self.view.choices).get(panel, ())] = words

    def choose_link(self, panel: str, link: int) -> None:
        others = [word for word in self.choices.get(panel, ()) if word not in self.network.links.index]
        self.choose(panel, (*others, self.network.links.ids[link]))

    def go_to_stage(self, stage: str) -> None:
        self.cursor.stage, self.explaining = stage, False

    def open(self, panel: str) -> None:
        """Bring a panel into view and focus it; if it has the focus already, fill the screen with it."""
        self._hand_over_link(panel)
        if panel == self.focus:
            self.zoomed = not self.zoomed
        elif panel not in self.panels and not (self.page and panel in TOP and not self.view.panels):
            self.page = None if panel in self._default_panels else panel  # a page keeps the top row above it
        self.focus, self.explaining = panel, True

    def focus_on(self, panel: str) -> None:
        if panel != self.focus:
            self.open(panel)

    def focus_next(self, by: int) -> None:
        order = self.panels
        first = order.index(self.leading_panel)
        start = order.index(self.focus) if self.focus in order else first - 1 if by > 0 else 0
        following = order[(start + by) % len(order)]
        self._hand_over_link(following)
        self.focus, self.explaining = following, True

    def _hand_over_link(self, panel: str) -> None:
        """A picture of one link goes on showing the selected one when it takes the focus."""
        if EVERY_PANEL[panel].links and (link := self.selected_link) is not None:
            self.choose_link(panel, link)

    def select(self, panel: str, row: int, column: int | None = None) -> None:
        cursor = self.cursors[panel]
        cursor.row, cursor.column = row, cursor.column if column is None else column
        self.focus_on(panel)
        self.explaining = True

    def back(self) -> bool:
        """Undo the nearest thing that Escape can, and return whether there was any."""
        if self.run.working:
            self.run.cancel()
            self.cursor.goal = self.cursor.k(self.run)
            self.say(CANCELLED)
        elif self.zoomed:
            self.zoomed = False
        elif self.page or self.focus:
            self.page = self.focus = None
        else:
            return False
        return True

    def _change(self, change: Callable[[], object]) -> object:
        """Another method may not have the panel that had the focus."""
        result = super()._change(change)
        if self.focus not in (*self.panels, *TOP):
            self.focus, self.zoomed = None, False
        return result
