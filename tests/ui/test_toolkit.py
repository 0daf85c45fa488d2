"""Wrapping and the input line."""

import random

import pytest

from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.text import wrapped
from tutor.ui.toolkit.theme import Theme


@pytest.mark.parametrize("ascii", [False, True])
def test_wrapping_loses_nothing_and_overflows_nothing(ascii):
    chance = random.Random(1)
    for _ in range(150):
        box = Canvas(chance.randint(8, 40), 1, Theme(ascii=ascii)).box
        text = "".join(chance.choices(["管", "道", "a", "bc", " ", "ρ", "é", "k = 1"], k=40))
        for lines in (box.wrap([(text, "")]), wrapped(box, [(text, "")], ("", ""))):
            assert max(map(box.width_of, lines)) <= box.width
            assert "".join(part for line in lines for part, _ in line).replace(" ", "") == text.replace(
                " ", ""
            )


@pytest.mark.parametrize(
    ("keys", "result"),
    [
        ("ctrl+a x", "xpipe 3 length"),
        ("ctrl+w", "pipe 3 "),
        ("alt+b alt+b ctrl+k", "pipe "),
        ("home ctrl+right ctrl+d", "pipe3 length"),
        ("home alt+d end ctrl+y", " 3 lengthpipe"),
        ("left left ctrl+u ctrl+e !", "th!"),
    ],
)
def test_the_usual_line_editing_keys(keys, result):
    prompt = Prompt("", str, "pipe 3 length")
    for key in keys.split():
        prompt.press(key)
    assert prompt.text == result


def test_earlier_lines_are_recalled_and_the_draft_is_kept():
    history = []
    for text in ("one", "two", "one"):
        Prompt("", str, text, history=history).press("enter")
    prompt, seen = Prompt("", str, "draft", history=history), []
    for key in ("up", "up", "up", "down", "down"):
        prompt.press(key)
        seen.append(prompt.text)
    assert seen == ["one", "two", "two", "one", "draft"]


def test_each_key_of_a_pair_can_be_clicked():
    canvas, pressed = Canvas(40, 1, Theme()), []
    bars.hints(canvas.box, [("n N", "page", "n")], pressed.append)
    for text in ("N", "page"):
        canvas.click(str(canvas).index(text), 0)
    assert pressed == ["N", "n"]
