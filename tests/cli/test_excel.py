"""Every table opens in a European Excel with no option given, and scripts still get the same CSV."""

import csv
import os
import shutil
from pathlib import Path

import pytest

from tests.course.support import SAMPLE, STORED, run
from tutor.cli import tables
from tutor.report.workbook import workbook_bytes

openpyxl = pytest.importorskip("openpyxl")
IDS = ("id", "link", "from", "to", "code", "λ")


@pytest.fixture(autouse=True)
def in_germany(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PIPETUTOR_DECIMAL_COMMA", raising=False)
    monkeypatch.setenv("LC_ALL", "de_DE.UTF-8")
    if os.name == "nt":  # which has its settings elsewhere
        monkeypatch.setattr(tables, "excel_wants_semicolons", lambda: True)
    Path("in").mkdir()
    shutil.copy(STORED / "handin.json", "in")
    Path("roster.csv").write_text("id,name\n007,Student Ä\n1-2,=1+1\n", encoding="utf-8")
    Path("class.yaml").write_text(
        "version: 1\nclass: A\nroster: roster.csv\nassignments: [{id: hw, lessons: [1]}]\n"
    )


def cells(path):
    return [list(row) for row in openpyxl.load_workbook(path).active.values]


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("solve paper --trace --spectrum --csv .", "links"),
        ("solve paper --trace --spectrum --csv .", "trace"),
        ("solve paper --trace --spectrum --csv .", "eigenvalues"),
        ("figure parallel race --out race.csv", "race"),
        ("convert pump-station pipes.csv", "nodes"),
        ("convert pump-station pipes.csv", "pipes"),
        ("grade in --lesson SAMPLE --csv marks.csv", "marks"),
        ("grade --class class.yaml --csv marks.csv", "marks"),
        ("grade --class class.yaml --feedback .", "feedback"),
        ("codes class.yaml --csv codes.csv", "codes"),
    ],
)
def test_a_workbook_with_the_same_cells_goes_beside_each_table(command, name):
    ran = run(*(SAMPLE if word == "SAMPLE" else word for word in command.split()))
    assert ran.status == 0 and f"{name}.xlsx)" in ran.err
    with Path(f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    for row, in_excel in zip(rows, cells(f"{name}.xlsx"), strict=True):
        for heading, text, cell in zip(rows[0], row, in_excel, strict=True):
            if isinstance(cell, int | float):
                assert cell == pytest.approx(float(text), rel=1e-14)
            else:
                assert (cell or "") == text.removeprefix("'")
                assert heading in IDS or not text.replace(".", "").lstrip("-").isdigit(), heading


@pytest.mark.skipif(os.name == "nt", reason="Windows does not read LC_ALL")
@pytest.mark.parametrize(
    ("language", "wanted"), [("fr_FR.UTF-8", True), ("en_GB.UTF-8", False), ("C", False)]
)
def test_the_csv_is_the_same_in_every_country(monkeypatch, language, wanted):
    run("solve", "paper", "--csv", "german")
    monkeypatch.setenv("LC_ALL", language)
    run("solve", "paper", "--csv", "other")
    assert Path("other/links.csv").read_bytes() == Path("german/links.csv").read_bytes()
    assert Path("other/links.xlsx").exists() == wanted


def test_text_stays_text():
    texts = ["=1+1", "007", "1-2", "1.2", "{=A1}", "http://a.example", "<r>a & <b</r>", "<r></r>", "Đorđe 水"]
    Path("a.xlsx").write_bytes(workbook_bytes([texts, [-2.5, float("nan"), None, 3]]))
    first, second = openpyxl.load_workbook("a.xlsx").active.rows
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in first] == [(t, "s", None) for t in texts]
    assert [cell.value for cell in second[:4]] == [-2.5, None, None, 3]


def edit(path):
    book = openpyxl.load_workbook(path)
    book.active["A1"] = "mine"
    book.save(path)
    return Path(path).read_bytes()


def test_only_an_untouched_workbook_is_replaced_and_none_is_taken_for_a_hand_in():
    command = ("grade", "in", "--lesson", SAMPLE, "--csv", "in/marks.csv")
    assert [run(*command).status for _ in range(2)] == [0, 0] and not Path("in/marks-2.xlsx").exists()
    edited = edit("in/marks.xlsx")
    for _ in range(2):
        ran = run(*command)
        assert ran.status == 0 and "marks-2.xlsx)" in ran.err and "left as it is" in ran.err
    assert Path("in/marks.xlsx").read_bytes() == edited


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("solve paper --csv . --decimal-comma", "links.csv"),
        ("figure parallel flows --out flows.csv", "flows.csv"),
        ("codes class.yaml --csv codes.csv", "codes.csv"),
        ("grade --class class.yaml --csv marks.csv", "marks.csv"),
        ("grade --class class.yaml --csv marks.xlsx", "marks.xlsx"),
        ("grade --class class.yaml --feedback .", "feedback-007.txt"),
    ],
)
def test_a_result_that_was_edited_is_kept(command, name):
    assert [run(*command.split()).status for _ in range(2)] == [0, 0] and not list(Path().glob("*.bak"))
    edited = Path(name).read_bytes() + b"See me."
    Path(name).write_bytes(edited)
    assert f"{name}.bak" in run(*command.split()).err and Path(f"{name}.bak").read_bytes() == edited


def test_an_earlier_workbook_is_not_left_out_of_date():
    run("solve", "paper", "--csv", ".")
    run("solve", "parallel", "--trace", "--csv", ".", "--decimal-comma")
    assert len(cells("links.xlsx")) == 1 + 2 and not Path("trace.xlsx").exists()


def test_convert_says_what_to_do_with_a_workbook():
    run("convert", "paper", "pipes.csv")
    assert "as two CSV files" in run("convert", "pipes.xlsx", "a.yaml", "--nodes", "nodes.xlsx").err


def test_a_workbook_can_be_asked_for_by_its_name():
    command = ("figure", "parallel", "flows", "--out", "flows.xlsx")
    assert [run(*command).err for _ in range(2)] == ["Wrote flows.xlsx\n"] * 2
    edited = edit("flows.xlsx")
    assert "flows.xlsx.bak" in run(*command).err and Path("flows.xlsx.bak").read_bytes() == edited
    assert run("codes", "class.yaml", "--csv", "codes.xlsx").status == 0
    assert [row[:2] for row in cells("codes.xlsx")[1:]] == [["007", "Student Ä"], ["1-2", "=1+1"]]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_the_codes_are_as_private_in_the_workbook():
    run("codes", "class.yaml", "--csv", "codes.csv")
    assert Path("codes.xlsx").stat().st_mode & 0o777 == 0o600


def test_a_workbook_that_cannot_be_written_does_not_fail_the_command(monkeypatch):
    monkeypatch.setattr("tutor.report.workbook.MOST_ROWS", 3)
    ran = run("solve", "paper", "--csv", ".")
    assert ran.status == 0 and "too large for an Excel workbook" in ran.err
    assert Path("links.csv").exists() and not Path("links.xlsx").exists()
