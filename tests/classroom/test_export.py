"""Saved answers. `v1/answers.jsonl` was written by version 1 and must always open: never edit it."""

import csv
import json
from pathlib import Path

import pytest

from tutor.cli import main

STORED = (Path(__file__).parent / "v1" / "answers.jsonl").read_text(encoding="ascii")
LINES = STORED.splitlines(keepends=True)
UNESCAPED = "".join(json.dumps(json.loads(line), ensure_ascii=False) + "\n" for line in LINES)
ANSWERS = [
    ("1", "José", "-457.65", "0", "the opposite sign"),
    ("1", "ada", "28.87 L/s", "1", ""),
    ("2", "José", "437.5", "1", ""),
]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def export(content, target="out.csv"):
    Path("saved.jsonl").write_bytes(content if isinstance(content, bytes) else content.encode())
    return main(["lecture", "saved.jsonl", "--export", target])


def table():
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def answers():
    return [tuple(row[key] for key in ("number", "student", "answer", "right", "mistake")) for row in table()]


def test_version_1_opens():
    assert export(STORED) == 0
    assert answers() == ANSWERS
    first = table()[0]
    assert (first["id"], first["key"]) == ("flows 2 q at 1", "457.6 gpm")
    assert first["question"] == "Predict q¹ for pipe 2 at the next step."
    assert first["time"] == json.loads(LINES[3])["time"]


RESAVED = {
    "crlf": STORED.replace("\n", "\r\n"),
    "cr": STORED.replace("\n", "\r"),
    "blank lines": "\n" + STORED.replace("\n", "\n\n"),
    "utf-8 with a mark": UNESCAPED.encode("utf-8-sig"),
    "utf-16": UNESCAPED.encode("utf-16"),
    "windows-1252": UNESCAPED.encode("cp1252"),
    "numbers as text": STORED.replace(": 1,", ': "1",'),
    "null for nothing": STORED.replace('""', "null"),
}


@pytest.mark.parametrize("how", RESAVED)
def test_a_file_that_was_saved_again_gives_the_same_answers(how, capsys):
    assert export(RESAVED[how]) == 0
    assert answers() == ANSWERS
    assert "damaged" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "damage", "kept"),
    [
        (1, LINES[0][:20], ANSWERS),
        (2, LINES[1][:20], ANSWERS),
        (4, "\0" * 50, ANSWERS[1:]),
        (4, LINES[3].replace('"type": "answer"', '"type": "answe"'), ANSWERS[1:]),
        (4, LINES[3].replace("false", "7"), ANSWERS[1:]),
    ],
    ids=["heading", "question", "zeros", "type", "mark"],
)
def test_a_damaged_line_is_named_and_the_rest_are_kept(line, damage, kept, capsys):
    assert export("".join([*LINES[: line - 1], damage.rstrip() + "\n", *LINES[line:]])) == 0
    assert answers() == kept
    assert f"line {line}: this line is damaged" in capsys.readouterr().err


def test_much_damage_is_counted(capsys):
    assert export(STORED + "?\n" * 13) == 0
    assert "3 more damaged lines left out" in capsys.readouterr().err


def test_two_lectures_in_one_file_are_not_mixed(capsys):
    assert export(STORED * 2) == 2
    assert "line 8: another lecture's answers begin here" in capsys.readouterr().err


def test_saved_answers_are_never_overwritten_by_a_csv(capsys):
    Path("earlier.jsonl").write_text(STORED, encoding="ascii")
    assert export(STORED, "earlier.jsonl") == 2
    assert "pipetutor lecture earlier.jsonl --export answers.csv" in capsys.readouterr().err
    assert Path("earlier.jsonl").read_text(encoding="ascii") == STORED
