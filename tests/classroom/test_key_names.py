"""The help and the hints take their keys from the bindings."""

from dataclasses import replace

import pytest

from tests.classroom.test_key_meanings import KEYMAPS
from tests.ui.learner import Learner
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.toolkit.keymap import KeyMap, key_name


def rebound(keymap, new_key):
    return KeyMap(
        {
            group: [replace(action, keys=tuple(map(new_key, action.keys))) for action in actions]
            for group, actions in keymap.groups.items()
        }
    )


def help_lines(keymap):
    return [line for lines in keymap.help().values() for line in lines]


@pytest.mark.parametrize("keymap", KEYMAPS)
def test_the_help_follows_keys_that_are_bound_anew(keymap):
    lines = help_lines(rebound(keymap, lambda key: f"f{100 + keymap.keys.index(key)}"))
    shown = {key for keys, _ in lines for key in keys.split()}
    assert shown - {"Arrows", "Bksp"} <= {f"F{100 + place}" for place in range(len(keymap.keys))}


@pytest.mark.parametrize("keymap", KEYMAPS)
def test_a_line_of_help_shows_only_keys_of_its_own_actions(keymap):
    for keys, meaning in help_lines(keymap):
        own = [action for action in keymap if (keys, meaning) in keymap.help([action]).get(action.group, ())]
        assert set(keys.split()) <= {"Arrows", "Bksp", *(key_name(key) for each in own for key in each.keys)}


def test_the_steppers_hints_and_remarks_follow_keys_that_are_bound_anew(monkeypatch):
    moved = {"left": "f11", "right": "f12", "down": "f9", "e": "f3"}
    monkeypatch.setattr(
        StepperScreen, "keymap", rebound(StepperScreen.keymap, lambda key: moved.get(key, key))
    )
    learner = Learner(size=(160, 40))
    for words in ("F11 F12 iterate", "F3 edit", "Press F9 to follow this step stage by stage, or F12 to"):
        assert words in learner.words
    assert "k = 1" in learner.press("f12").words
