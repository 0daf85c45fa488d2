"""The application without a terminal: its host, its home screen and its menu."""

import io
import random

import pytest

from tests.ui.visitor import Downloads, Visitor
from tutor.formats import dumps, load, loads
from tutor.lab.limits import WorkLimits
from tutor.panels import PANELS
from tutor.ui.home import screen as home
from tutor.ui.stepper.keys import KEYMAP
from tutor.ui.toolkit.host import AssignmentStatus, Host
from tutor.ui.toolkit.menu import matching

SIZES = [(120, 36), (80, 24)]


class TestTheHost:
    def test_by_default_nothing_is_read_written_or_quit(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "secret.yaml").write_text(dumps(load("tree")))
        visitor = Visitor()
        visitor.app.paste("secret.yaml")
        assert "secret" not in visitor.press("o").screen and "Open a file" not in visitor.screen
        assert "Step through a network" in visitor.press("q escape").screen
        for key in "sS":
            assert "cannot be saved" in Visitor("paper").press(key).screen
        assert [path.name for path in tmp_path.iterdir() if path.is_file()] == ["secret.yaml"]

    def test_saving_goes_to_the_hosts_store_and_never_replaces_unasked(self):
        files = Downloads({"mine.yaml": b"precious"})
        visitor = Visitor("paper", Host(files)).press("e").type("close 4").press("s ctrl+u").type("mine")
        assert "Replace it?" in visitor.screen and visitor.press("n") and files["mine.yaml"] == b"precious"
        assert "Type a file name" in visitor.press("s ctrl+u").type("folder/").screen
        visitor.press("escape s enter S S")
        assert loads(files["paper-edited.yaml"].decode()).links.closed.sum() == 1
        assert {"paper-k0.svg", "paper-k0-2.svg"} <= set(files)

    def test_an_upload_opens_or_is_explained(self):
        asked = []
        visitor = Visitor(host=Host(ask_for_upload=lambda: asked.append(1), limits=WorkLimits(links=8)))
        assert visitor.press("o") and asked
        for name, data, told in (
            ("bad.yaml", b"pipez: []", "bad.yaml, line 1"),
            ("big.yaml", dumps(load("paper")).encode(), "the limit here is 8"),
            ("oak.yaml", dumps(load("tree")).encode(), "oak · fixed point"),
        ):
            visitor.app.open_upload(name, data)
            assert told in visitor.words

    @pytest.mark.parametrize("size", SIZES)
    def test_a_classs_assignments_are_shown_and_opened(self, size):
        tasks = [
            AssignmentStatus("Homework 1", ("head-loss",), "head-loss", 4, 4, "Mon 1 Feb"),
            AssignmentStatus(
                "Homework 2", ("x",), "x", 1, 9, "Mon 8 Feb", overdue=True, late_rule="No marks."
            ),
        ]
        visitor = Visitor(host=Host(class_name="CE 340", assignments=lambda: tasks), size=size)
        assert "Set for CE 340" in visitor.words and "Homework 1 ✓ done" in visitor.words
        assert "▶ Homework 2 1/9 was due Mon 8 Feb" in visitor.words
        assert "No marks." in visitor.words
        opened = []
        visitor.app.screen._open_course = opened.append
        assert visitor.press("enter") and opened == ["x"]

    @pytest.mark.parametrize(
        ("lesson", "onward"), [("one-pipe", "pumps"), ("pumps", None), ("continuity", "incidence")]
    )
    def test_a_set_lesson_leads_on_within_its_assignment(self, lesson, onward):
        homework = AssignmentStatus("Homework", ("one-pipe", "pumps"), "one-pipe", 0, 10)
        app = Visitor(host=Host(student="s1", assignments=lambda: [homework])).app
        app.open_course(lesson)
        assert app.screen.next_lesson == onward


class TestHome:
    @pytest.mark.parametrize("size", SIZES)
    def test_no_title_is_cut_and_ones_own_network_is_in_view(self, size):
        visitor = Visitor(host=Host(reads_disk=True), size=size)
        for keys in ("", "end"):
            lines = [line.split("│")[0] for line in visitor.press(keys).screen.splitlines()]
            assert not [line for line in lines if "…" in line and "Open a file" not in line]
            assert any("New network" in line for line in lines)

    def test_a_network_is_built_from_nothing_and_saved(self):
        files = Downloads()
        visitor = Visitor(host=Host(files), size=(80, 24)).press("e")
        visitor.type("add node B demand 10 from A").press("e").type("add pipe 3 from R to B")
        assert "(B)" in visitor.screen
        visitor.press("s ctrl+u").type("mine")
        assert loads(files["mine.yaml"].decode()).links.ids == ("1", "2", "3")

    def test_the_theme_comes_back_from_a_screen(self):
        assert Visitor().press("enter t escape").app.theme.name == "light"

    def test_keys_that_both_screens_have_do_the_same(self):
        for key in ("?", "f1", "i", "f2", "t", "a", "q"):
            names = [
                {action.name for action in keymap if key in action.keys} for keymap in (home.KEYMAP, KEYMAP)
            ]
            assert names[0] == names[1] != set()


class TestTheMenu:
    def test_every_action_and_panel_is_found_by_its_name(self):
        items = Visitor("paper", Host(Downloads(), quit=print)).app.screen.menu_items()
        for item in items:
            assert item in matching(items, item.label)[:2]
        for name, panel in PANELS.items():
            if name != "loops":
                best = matching(items, name)[0]
                assert (best.label, best.key) == (panel.title, panel.key)

    def test_it_shows_the_key_that_works_now(self):
        visitor = Visitor("paper")
        for keys, shown in (("", "→"), ("tab", ")")):
            assert matching(visitor.press(keys).app.screen.menu_items(), "next iteration")[0].key == shown

    def test_it_does_what_is_chosen_on_each_screen(self):
        visitor = Visitor().choose("pump and a tank").choose("newton")
        assert "pump · Newton" in visitor.screen
        assert "What if: omega 0.5" in visitor.choose("omega 0.5").screen

    def test_a_colon_is_text_in_a_prompt_and_f7_is_the_menu_there(self):
        visitor = Visitor("paper").press("e :")
        assert "What if: :" in visitor.screen and "Menu" in visitor.press("f7").screen
        assert "What if: :" in visitor.press("escape").screen

    def test_hints_and_items_can_be_clicked(self):
        visitor = Visitor("paper").click("iterate").click("→ iterate").click("←→ iterate")
        assert "k = 1 " in visitor.screen
        assert "k = 68 " in visitor.click(": menu").click("last iteration").screen


def test_painting_changes_nothing_until_the_picture_is_shown():
    from tutor.ui.toolkit.canvas import Canvas

    for visitor in (Visitor("town").press("2" + " pagedown" * 4), Visitor("paper").press("i" + " j" * 9)):
        before = visitor.screen
        for size in ((200, 90), (30, 8)):
            visitor.app.screen.paint(Canvas(*size, visitor.app.theme))
        assert visitor.screen == before


@pytest.mark.parametrize("network", ["pump", "paper"])
@pytest.mark.parametrize("panel", PANELS)
def test_no_painter_starts_work(network, panel):
    from tutor.ui.toolkit.canvas import Canvas

    stepper = Visitor(network).app.screen
    stepper.open(panel)
    jobs, canvas = list(stepper.run.jobs), Canvas(120, 36, stepper.theme)
    stepper.paint(canvas)
    assert list(stepper.run.jobs) == jobs
    assert canvas.wanted_work or panel not in ("race", "starts")


class TestExports:
    def test_a_figure_is_written_through_the_host(self):
        files = Downloads()
        visitor = Visitor("paper", Host(files)).choose("export figure cobweb").press("ctrl+u").type("web.pdf")
        assert "Saved web.pdf" in visitor.screen and files["web.pdf"].startswith(b"%PDF")

    def test_the_race_is_written_whole_as_csv(self):
        files = Downloads()
        visitor = Visitor("paper", Host(files)).choose("export csv race")
        assert visitor.screen and "Saved paper-race.csv" in visitor.press("enter").screen
        assert all(
            name in files["paper-race.csv"].decode().lower() for name in ("newton", "hardy", "relaxed")
        )

    def test_the_race_is_written_for_excel(self):
        openpyxl = pytest.importorskip("openpyxl")
        files = Downloads()
        visitor = Visitor("paper", Host(files)).choose("export excel race")
        assert visitor.screen and "Saved paper-race.xlsx" in visitor.press("enter").screen
        heading, first, *_ = openpyxl.load_workbook(io.BytesIO(files["paper-race.xlsx"])).active.values
        assert heading[:3] == ("method", "outcome", "k") and isinstance(first[3], float)

    def test_a_host_without_files_offers_none(self):
        assert not matching(Visitor("paper").app.screen.menu_items(), "export")


@pytest.mark.parametrize("seed", range(4))
def test_random_keys_clicks_and_menu_items_always_leave_a_whole_screen(seed, monkeypatch):
    monkeypatch.setattr("tutor.lab.experiments.STARTS", 2)
    chance, size = random.Random(seed), (80, 24)
    app = Visitor(chance.choice(["paper", "valves", "town"]), Host(Downloads(), first_visit=lambda: True)).app
    for _ in range(60):
        canvas, roll = app.picture(*size), chance.random()
        assert {len(row) for row in canvas.chars + canvas.roles} == {canvas.width}
        if roll < 0.1:
            size = (chance.randint(10, 140), chance.randint(3, 45))
        elif roll < 0.25:
            app.click(chance.randrange(canvas.width), chance.randrange(canvas.height))
        elif roll < 0.4 and (items := [each for each in app.screen.menu_items() if each.group != "Export"]):
            chance.choice(items).run()
        else:
            app.press(chance.choice([*KEYMAP.keys, *["enter", "escape", ":", "3", "+"] * 4]))
    app.close()


def test_a_phones_stepper_has_the_map_and_names_each_stage_whole():
    visitor = Visitor("paper", size=(60, 46))
    assert "3 Network" in visitor.words and "new flows …" in visitor.words
    assert "5 Laplacian" in visitor.press("down down").words
    visitor.press("down " * 4)
    assert "new flows → stopping test" in visitor.words
