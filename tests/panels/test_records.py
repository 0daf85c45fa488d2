"""A panel is one record. Where its name still has to be text, a misspelling is caught here.

`r.hides("flwos")` would be false for ever, and would give an answer away.
"""

import ast
from pathlib import Path

import pytest

import tutor
from tests.ui.learner import Learner
from tutor.methods.registry import methods
from tutor.panels import EVERY_PANEL, PANELS
from tutor.panels.panel import Panel
from tutor.report import tables
from tutor.report.explain import _BY_PANEL
from tutor.report.loop_table import KEYS as LOOP_COLUMNS
from tutor.report.table import Column, Table
from tutor.ui.stepper.keys import KEYMAP

SOURCE = Path(tutor.__file__).parent


def called(node):
    return getattr(node, "attr", None) or getattr(node, "id", None)


def holds_a_name(node):
    """The command line's argument does not: it may be an alias."""
    return called(node) in ("panel", "focus") and ast.unparse(node) != "args.panel"


def texts(*nodes):
    parts = (part for node in nodes for part in getattr(node, "elts", [node]))
    return [part.value for part in parts if isinstance(part, ast.Constant) and isinstance(part.value, str)]


def mentions(node):
    """Yield each panel that a piece of code names in quotes, with the columns that it names of it."""
    if isinstance(node, ast.Call):
        if called(node.func) in ("hides", "Cell"):
            columns = node.args[1:] if called(node.func) == "hides" else node.args[2:]
            yield from ((name, texts(*columns)) for name in texts(*node.args[:1]))
        yield from ((name, []) for each in node.keywords if each.arg == "panel" for name in texts(each.value))
    elif isinstance(node, ast.Compare) and holds_a_name(node.left):
        yield from ((name, []) for name in texts(*node.comparators))
    elif isinstance(node, ast.Subscript) and called(node.value) in ("PANELS", "EVERY_PANEL"):
        yield from ((name, []) for name in texts(node.slice))


def misspelt(code):
    for node in ast.walk(ast.parse(code)):
        for name, columns in mentions(node):
            if name not in EVERY_PANEL:
                yield name
            elif known := LOOP_COLUMNS if EVERY_PANEL[name].by_loop else EVERY_PANEL[name].columns:
                yield from (column for column in columns if column not in known)


@pytest.mark.parametrize(
    "code",
    [
        'r.hides("oops")',
        'r.hides("flows", "q", "oops")',
        'Cell("heads", "3", "oops")',
        'cell.panel in ("heads", "oops")',
        'stepper.focus == "oops"',
        'w.link(0, "A", 1, panel="oops")',
        'PANELS["oops"]',
    ],
)
def test_the_search_finds_a_misspelling(code):
    assert list(misspelt(code)) == ["oops"]


def test_every_panel_and_column_in_quotes_exists():
    found = {
        path.relative_to(SOURCE): list(misspelt(path.read_text("utf-8"))) for path in SOURCE.rglob("*.py")
    }
    assert {path: words for path, words in found.items() if words} == {}


def test_the_report_knows_its_tables_by_the_names_of_their_records():
    r = Learner().stepper.iterate_view
    for name in {*tables.BUILDERS, *_BY_PANEL}:
        assert EVERY_PANEL[name].kind == "table"
        assert (table := tables.table(r, name)) is None or table.panel == name


def test_a_record_names_real_actions_and_stages():
    stages = {stage for method in methods() for stage in method.stages}
    for panel in EVERY_PANEL.values():
        assert {action for action, _ in panel.offers} <= {action.name for action in KEYMAP}
        assert set(panel.filled) <= stages


def test_a_new_table_needs_only_its_record(monkeypatch):
    def doubled(given):
        column = Column("twice", "2 q", 2 * given.r.q, "gpm", 1)
        return Table.of("doubled", "Doubled", "pipe", given.r.network.links.ids, [column])

    for panels in (PANELS, EVERY_PANEL):
        monkeypatch.setitem(panels, "doubled", Panel("doubled", "Doubled", "", "table", doubled, rows="link"))
    learner = Learner()
    learner.stepper.open("doubled")
    learner.press("/").type("3")
    assert (learner.stepper.focus, learner.stepper.selected_link) == ("doubled", 2)
    assert "pipe 3: 2 q (gpm) = 1200.0" in learner.words
