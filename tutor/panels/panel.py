"""What a panel is: one record, whose functions turn a run into something to show. Nothing here draws."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, TypeVar

from tutor.analysis.study import Study
from tutor.errors import InputError, listing, suggest
from tutor.lab.history import Run
from tutor.lab.jobs import Work
from tutor.lab.view import ANY, Cell
from tutor.methods.spectrum import Spectrum
from tutor.network.model import Network
from tutor.report.csvfile import Field
from tutor.report.document import Grid, Listing, Paragraph
from tutor.report.iterate_view import IterateView
from tutor.report.plot import Plot, Words
from tutor.report.table import Table

T = TypeVar("T")
CANCELLED = "Cancelled. Press End to go on."
Want = Callable[[Callable[[], object]], object]  # is handed the call that would start some missing work


def start_now(start: Callable[[], object]) -> None:
    start()


@dataclass(frozen=True)
class Notice:
    """A sentence in place of the content, which says why there is none."""

    text: str
    role: str = "dim"


@dataclass(frozen=True)
class Paragraphs:
    paragraphs: Sequence[Words]


@dataclass(frozen=True)
class ProgramText:
    title: str
    lines: Sequence[tuple[str, str]]  # each with the stage that lights it
    now: str


class NetworkMap:
    """The network itself. A terminal draws it from its own cells, which must not change from step to step."""


Content = Table | Plot | Notice | Paragraphs | ProgramText | NetworkMap
PlainPart = Table | Grid | Listing | Paragraph


@dataclass(frozen=True, eq=False)
class PanelInput:
    """All that a panel is made from."""

    r: IterateView
    run: Run | None = None  # on a screen, which never waits; without one, long work is waited for
    before: Study | None = None  # the run before the last edit
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by panel
    selected: int | None = None  # the link that is picked out in a table or on the map
    branches: frozenset[int] = frozenset()  # those that are selected or highlighted
    nodes: frozenset[int] = frozenset()
    comparing: bool = False  # the last edit's changes are in view
    suggests_omega: bool = True  # a lesson may be about to ask for the best ω
    want: Want = start_now

    @property
    def analysed(self) -> bool:
        """Whether the solution and the spectrum may be read."""
        return self.run is None or self.run.analysed

    @property
    def spectrum(self) -> Spectrum | None:
        return self.r.study.spectrum if self.analysed else None

    def chosen(self, panel: "Panel") -> tuple[str, ...]:
        """Return the words chosen for a panel: its columns, pipe or path."""
        return self.choices.get(panel.name, ())

    def link(self, panel: "Panel", among: Sequence[int], default: int) -> int:
        """Return which link a panel shows: the selected one, or else one that is chosen or highlighted."""
        index = self.r.network.links.index
        chosen = [index[word] for word in self.chosen(panel) if word in index]
        wishes = (self.selected, *chosen, *sorted(self.branches))
        return next((link for link in wishes if link is not None and link in among), default)

    def hides(self, panel: str, row: str, *columns: str) -> bool:
        """Return whether any of these cells of a row is hidden, or with no columns any cell of it."""
        return any(
            cell.panel == panel and cell.row in (ANY, row) and (not columns or cell.column in (ANY, *columns))
            for cell in self.r.hidden
        )

    def waiting(self, text: str = "Still solving…") -> Notice:
        return Notice(text if self.run and self.run.working else CANCELLED)

    def results(self, label: str, work: Work[T], total: int | None = None, at_once: bool = True) -> list[T]:
        """Return what some long work has yielded so far. On a screen, ask for it if it has not begun."""
        if self.run is None:
            return list(work(lambda: False))
        if label not in self.run.jobs:
            self.want(partial(self.run.job, label, work, total, at_once))
        return self.run.jobs[label].results[:] if label in self.run.jobs else []


@dataclass(frozen=True)
class Need:
    """Room along one direction: the least that is of use, what shows it all, and the appetite for more."""

    least: int
    enough: int
    stretch: int = 0


LARGE_PLOT = (Need(40, 76, 3), Need(9, 18, 3))
PICTURE = (Need(46, 92, 4), Need(14, 20, 4))  # below this, a drawing of an idea teaches nothing


@dataclass(frozen=True)
class Switch:
    """A part of a picture that a key, or a word in a lesson, turns on."""

    word: str
    key: str
    label: str


@dataclass(frozen=True)
class Adjustment:
    """What an arrow or a click on a picture asks for."""

    choices: tuple[str, ...]
    start: tuple[float, ...] | None = None  # new starting flows q⁰
    summary: str = ""


@dataclass(frozen=True)
class Panel:
    name: str  # in lesson files and on the command line
    title: str
    about: str  # what it shows, for lists of panels
    kind: Literal["table", "plot", "other"]
    content: Callable[[PanelInput], Content]
    key: str = ""
    live_title: Callable[[IterateView], str] | None = None  # if the title depends on the run
    caption: str | Callable[[PanelInput], str] = ""  # what to notice
    room: tuple[Need, Need] | None = None  # across and down, with its title; None: measure the content
    gives_away: Callable[[IterateView], bool] = lambda r: False  # whether it would show what is hidden
    plain: Callable[[PanelInput], Iterable[PlainPart]] | None = None  # as text; a table needs none
    plain_as: "Panel | None" = None  # the panel whose text says the same
    plain_within: "Panel | None" = None  # one whose text says that and more, if it is shown too
    read_for_numbers: bool = False  # on paper, its text is printed under its figure
    company: "tuple[Panel, ...]" = ()  # what opens beside it, where there is room
    half: "Panel | None" = None  # its second half, which is always shown with it
    drawing: Callable[[PanelInput], Content] | None = None  # on paper, if the content is no plot
    telling_k: int | None = None  # the iteration of its figure when none is named; None is the last
    records: Callable[[PanelInput], Iterable[Sequence[Field]]] | None = None  # its numbers, for CSV
    # On a screen:
    offers: tuple[tuple[str, str], ...] = ()  # actions to hint at while it has the focus, with their words
    opened: Callable[[Run], object] | None = None  # what its key does besides
    again: Callable[[Run], object] | None = None  # what its key does once it has the focus, if not enlarge it
    has_key: Callable[[IterateView], bool] | None = None  # where two panels share one
    advertised: Callable[[Network], bool] = lambda network: False  # named beside the stages
    first_in_menu: bool = False  # a newcomer should meet it
    scrolls: bool = False  # by the arrows, as prose does
    # In a lesson:
    about_the_run: bool = False  # it shows the iteration, and not just its result
    names_best_omega: bool = False
    least_width: int = 20  # beside a page's text
    # Of a picture that can be turned:
    takes_path: bool = False  # through nodes, which are asked for in place of an id to find
    links: Callable[[PanelInput], tuple[Sequence[int], int]] | None = None  # that it can show, and shows now
    vocabulary: Callable[[Network], Sequence[str]] | None = None  # what a lesson may choose for it
    switches: tuple[Switch, ...] = ()
    moved: Callable[[PanelInput, int, int], Adjustment | None] | None = None  # by arrows, across and down
    zoomed: Callable[[PanelInput, int], Adjustment | None] | None = None
    clicked: Callable[[PanelInput, float, float], Adjustment | None] | None = None  # at a point of its axes
    # Of a table:
    rows: Literal["link", "node", ""] = ""
    across: Literal["link", "node", ""] = ""  # what a matrix's columns are
    augmented: bool = False  # a matrix's last column is its right-hand side
    by_loop: bool = False  # its rows come loop by loop, each with its sums, so they keep their order
    stretches: bool = False  # it takes spare width
    least_rows: int = 6  # on a screen, with its title and its header
    columns: tuple[str, ...] = ()  # as lessons name them; a matrix's are ids
    filled: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the columns that a stage computes

    @property
    def opening(self) -> str:
        """The name of the action that opens it."""
        return f"open-{self.name}"

    def link_of(self, cell: Cell) -> str:
        """Return the id of the link that names a cell's row, or else its column; "" if neither does."""
        return cell.row if self.rows == "link" else cell.column if self.across == "link" else ""

    def concealed(self, r: IterateView) -> bool:
        """Return whether the whole panel is hidden. A table hides its cells one by one instead."""
        return self.kind != "table" and (r.hides(self.name) or self.gives_away(r))

    def shown(self, given: PanelInput) -> Content:
        """Return the content, unless it is hidden."""
        return Notice("? Hidden for now.", "violet") if self.concealed(given.r) else self.content(given)

    def words(self, network: Network) -> list[str]:
        """Return the words that may follow the panel's name in a lesson: columns, ids and switches."""
        ids = self.vocabulary(network) if self.vocabulary else ()
        return [*self.columns, *(switch.word for switch in self.switches), *ids]

    def check(self, network: Network, words: Sequence[str]) -> None:
        """Raise InputError if the panel would not understand one of these words."""
        known = self.words(network)
        for word in words:
            if word not in known:
                fix = suggest(word, known[:5000]) or (
                    f"It takes {listing(known, 8)}." if known else "It takes none."
                )
                raise InputError(f"The panel {self.name} has no choice '{word}'. {fix}")

    def title_for(self, r: IterateView) -> str:
        return self.live_title(r) if self.live_title else self.title

    def caption_for(self, given: PanelInput) -> str:
        return self.caption if isinstance(self.caption, str) else self.caption(given)


def names_of(*panels: Panel) -> tuple[str, ...]:
    return tuple(panel.name for panel in panels)


def tells_the_ending(r: IterateView) -> bool:
    """The `gives_away` of a panel that shows how the run ends, and how fast."""
    return r.hides_ending or r.hides("eigenvalues")
