"""A lecture as a handout: the pages and pictures that were shown, and the polls' results without names."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache

from tutor import formats
from tutor.analysis.study import Study
from tutor.classroom.lecture.saved.reader import DAMAGE, JsonLine, SavedLecture, SavedQuestion
from tutor.classroom.polls.on_paper import printed_poll
from tutor.classroom.polls.results import PollResults
from tutor.course.worksheet import printed_prose
from tutor.errors import InputError
from tutor.lab.view import Cell, View
from tutor.panels import PANELS
from tutor.panels.offscreen import panel_input, paper_blocks
from tutor.panels.panel import names_of
from tutor.panels.progress import CONVERGENCE
from tutor.panels.tables import CHANGES, FLOWS, HEADS, LOOPS
from tutor.report.changes import flow_changes, head_changes
from tutor.report.document import Block, Document, Grid, Heading, Paragraph

MOST_VERSIONS = 4  # of a network on one page: those that were on the screen longest
GLANCE, STUDY = 2, 20  # seconds on the screen
FULL_LAYOUT = 7  # panels or more; after an edit, only those below are printed again
WIDEST_UNCHOSEN = 20  # columns; a town's matrices would fill ten pages that nobody asked for
AFTER_AN_EDIT = names_of(FLOWS, HEADS, LOOPS, CONVERGENCE)


@dataclass
class _Screen:
    line: int  # in the file
    record: JsonLine
    seconds: float = 0.0  # until the next one


@dataclass
class _Section:
    """A lesson's page or a network, however often the lecture came back to it."""

    screens: list[_Screen] = field(default_factory=list)
    polls: dict[int, tuple[PollResults, bool]] = field(
        default_factory=dict
    )  # and whether it is the page's own


def lecture_handout(saved: SavedLecture) -> Document:
    """Lines that turn out to be damaged are added to `saved.damaged`."""
    sections, networks = _sections(saved)
    document = Document(saved.title or "A lecture")
    if saved.date:
        document.add(Paragraph(f"The lecture of {saved.date}."))
    printer, topic = _Printer(networks, saved.damaged), ""
    wandered = len({its_topic for its_topic, _ in sections}) > 1
    for (its_topic, _), section in sections.items():
        if wandered and its_topic != topic:
            document.add(Heading(topic := its_topic))
        document.add(*printer.section(section, level=2 if wandered else 1))
        for number, (results, own) in section.polls.items():
            document.add(
                *printed_poll(number, saved.questions.get(number, SavedQuestion()).prompt, results, own)
            )
    return document


def _sections(saved: SavedLecture) -> tuple[dict[tuple[str, str], _Section], dict[int, tuple[str, str]]]:
    sections: dict[tuple[str, str], _Section] = {}
    networks: dict[int, tuple[str, str]] = {}
    asked_at: dict[int, _Section] = {}  # an answer may be counted after the page is turned
    section, screen, since = _Section(), None, None
    for line, record in saved.shown:
        try:
            if record["type"] == "network":
                networks[int(record["number"])] = str(record["yaml"]), str(record["name"])
            elif record["type"] == "results":
                number = int(record["number"])
                asked_at.setdefault(number, section).polls[number] = (
                    PollResults.from_json(record),
                    bool(record["exercise"]),
                )
                sections = sections or {("", ""): section}
            else:
                now = datetime.fromisoformat(record["time"])
                place = (str(record["topic"]), str(record["page"]))
                if screen and since:
                    screen.seconds = (now - since).total_seconds()
                section, screen, since = sections.setdefault(place, _Section()), _Screen(line, record), now
                section.screens.append(screen)
        except DAMAGE:
            saved.damaged.append(line)
    if screen and since and saved.ended:
        screen.seconds = max(saved.ended.timestamp() - since.timestamp(), 0)
    if not saved.shown:  # version 1 kept only the answers
        sections["", ""] = _Section(
            polls={number: (_counted(saved, number), False) for number in saved.questions}
        )
    return sections, networks


def _counted(saved: SavedLecture, number: int) -> PollResults:
    marks = [bool(answer.right) for (its, _, _), answer in saved.answers.items() if its == number]
    return PollResults((len(marks),), key=saved.questions[number].key, right=(sum(marks),))


class _Printer:
    def __init__(self, networks: dict[int, tuple[str, str]], damaged: list[int]) -> None:
        self._damaged = damaged
        self._study = cache(
            lambda number: Study(formats.loads(networks[number][0], name=networks[number][1]))
        )
        self._above: list[Block] = []  # what the last section showed, which the next need not repeat

    def section(self, section: _Section, level: int) -> list[Block]:
        if not section.screens:
            return []
        last, blocks = section.screens[-1], list[Block]()
        try:
            if last.record["page"]:
                blocks.append(Heading(f"{last.record['page']}. {last.record['title']}", level))
            words = [block for lead, text in last.record["text"] for block in _words(str(lead), str(text))]
            asked = next(
                (n for n, block in enumerate(words) if getattr(block, "lead", "") == "Question."), len(words)
            )
            pictures = list(self._pictures(section.screens, [Cell(*cell) for cell in last.record["hidden"]]))
        except (*DAMAGE, InputError):
            self._damaged.append(last.line)
            return blocks
        shown = [*words[:asked], *pictures]
        new = [block for block in shown if block not in self._above]
        self._above = shown
        return [*blocks, *new, *words[asked:]]

    def _pictures(self, screens: list[_Screen], hidden: list[Cell]) -> Iterator[Block]:
        for place, (version, own) in enumerate(_versions(screens).items()):
            if version is None:
                yield Paragraph("This network was too large to keep, so its pictures are left out.")
                continue
            if edit := str(own[-1].record["edit"]):
                yield Paragraph(edit, lead="What if:")
            k, seen = None, list[Block]()
            chosen = {panel for screen in own for panel in _asked_for(screen)}
            for panel, record in _views(own, in_full=place == 0):
                blocks = [block for block in self._panel(record, panel, hidden) if block not in seen]
                if panel not in chosen and any(map(_is_wide, blocks)):
                    continue
                if blocks and record["k"] != k and (k is not None or not record["page"]):
                    yield Paragraph(f"At k = {record['k']}:")
                yield from blocks
                k, seen = record["k"] if blocks else k, seen + blocks

    def _panel(self, record: JsonLine, panel: str, hidden: list[Cell]) -> list[Block]:
        """What was still hidden when the lecture left the page stays so."""
        if panel not in PANELS:
            return []
        study = self._study(record["network"])
        choices = tuple((str(name), tuple(map(str, words))) for name, words in record["choices"].items())
        lit = tuple(Cell(*cell) for cell in record["highlighted"])
        view = View(int(record["k"]), record["stage"] or "test", (panel,), lit, tuple(hidden), choices)
        units = study.network.units.switched(record["units"])
        if panel != CHANGES.name:
            return paper_blocks(study, view, units)
        if record["before"] is None:
            return []
        r, before = panel_input(study, view, units).r, self._study(record["before"])
        return [table(r, before).grid() for table in (flow_changes, head_changes)]


def _versions(screens: list[_Screen]) -> dict[int | None, list[_Screen]]:
    """Return the screens of each version of the network that was more than passed through."""
    versions: dict[int | None, list[_Screen]] = {}
    for screen in screens:
        versions.setdefault(screen.record["network"], []).append(screen)
    seconds = {version: sum(screen.seconds for screen in own) for version, own in versions.items()}
    longest = sorted(seconds, key=seconds.__getitem__)[-MOST_VERSIONS:]
    kept = {version for version in longest if seconds[version] >= GLANCE} | {screens[-1].record["network"]}
    for panel in {panel for screen in screens for panel in _asked_for(screen)}:
        showing = [screen.record["network"] for screen in screens if panel in _asked_for(screen)]
        if kept.isdisjoint(showing):
            kept.add(showing[-1])
    return {version: own for version, own in versions.items() if version in kept}


def _asked_for(screen: _Screen) -> list[str]:
    """Return the panels that the page or the instructor chose. In the full layout, nobody chose any."""
    panels: list[str] = screen.record["panels"]
    return panels if len(panels) < FULL_LAYOUT else []


def _views(screens: list[_Screen], in_full: bool) -> Iterator[tuple[str, JsonLine]]:
    """Yield each panel as it stood for longest, and a picture that was chosen whenever it was dwelt on."""
    by_time = sorted(screens, key=lambda screen: screen.seconds)
    longest = {panel: screen for screen in by_time for panel in screen.record["panels"]}
    for screen in screens:
        for panel in screen.record["panels"]:
            chosen = panel in _asked_for(screen)
            wanted = in_full or panel in AFTER_AN_EDIT or any(panel in _asked_for(each) for each in screens)
            dwelt_on = chosen and panel in PANELS and PANELS[panel].kind == "plot" and screen.seconds >= STUDY
            if (longest[panel] is screen and wanted) or dwelt_on:
                yield panel, screen.record


def _is_wide(block: Block) -> bool:
    return isinstance(block, Grid) and len(block.header) > WIDEST_UNCHOSEN


def _words(lead: str, text: str) -> list[Block]:
    blocks = list(printed_prose(text))
    if lead and blocks and isinstance(blocks[0], Paragraph):
        return [Paragraph(blocks[0].text, lead), *blocks[1:]]
    return [Paragraph("", lead), *blocks] if lead else blocks
