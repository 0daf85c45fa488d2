"""The lecture's keys, which both of the instructor's screens take. They write the help and the menu."""

from collections.abc import Callable
from typing import Any

from tutor.classroom.lecture.paint.page import knob_of, turn_knob
from tutor.classroom.lecture.seats.instructor import Instructor
from tutor.classroom.lecture.state import Lecture
from tutor.classroom.polls.improvised import WordsQuestion
from tutor.classroom.teaching_keys import ASK, COME_BACK, DISCUSS, HIDE, IMPROVISE, REVEAL, WANDER
from tutor.lab.actions import ActionKind
from tutor.ui.toolkit.keymap import KeyAction, KeyHint, KeyMap, key_name
from tutor.ui.toolkit.menu import MENU_KEY, MENU_WHILE_TYPING

Condition = Callable[[Lecture], object]


def teaching(
    name: str, keys: str, label: str, run: Callable[[Any], object], when: Condition | None = None, **more: Any
) -> KeyAction[Any]:
    """Return an action of an instructor's seat. Spaces separate its keys."""
    applies = (lambda seat: when(seat.lecture)) if when else None
    return KeyAction(name, tuple(keys.split()), label, ActionKind.TEACH, run, when=applies, **more)


def _changing(change: Callable[[Lecture], object]) -> Callable[[Instructor], None]:
    return lambda seat: seat.does(lambda: change(seat.lecture))


def in_words(lecture: Lecture) -> bool:
    return lecture.poll is not None and isinstance(lecture.poll.question, WordsQuestion)


def _discussing(lecture: Lecture) -> bool:
    return bool(lecture.asking and not lecture.voting)


def _answered(lecture: Lecture) -> bool:
    return bool(lecture.poll and not lecture.asking)


def has_knob(lecture: Lecture) -> bool:
    return knob_of(lecture.stepper, lecture.place.arrangement) is not None


def _turning(by: int) -> Callable[[Instructor], None]:
    return _changing(lambda lecture: turn_knob(lecture.stepper, lecture.place.arrangement, by))


def _voting(lecture: Lecture) -> bool:
    return lecture.voting is not None


_CLICKER = {"pagedown": "next-page", "pageup": "previous-page"}
_TURNING = "{next-page} {previous-page}"
_PAGES = (_TURNING, f"next, previous page; {' '.join(map(key_name, _CLICKER))}")
_KNOB = ("{knob}", "turn the page's knob")
_ASK = ("{ask}", "ask the exercise, or a cell")
_REVEAL = ("{reveal}", "reveal; again, put it away")
_COME_BACK = key_name(COME_BACK).replace("Backspace", "Bksp")

GROUPS: dict[str, list[KeyAction[Any]]] = {
    "Ask": [
        teaching("withdraw", ASK, "withdraw the question", Instructor.withdraw, _voting, help=_ASK),
        teaching("ask-again", ASK, "ask again, for another vote", Instructor.ask_again, _discussing,
                 help=_ASK),
        teaching("ask", ASK, "ask the exercise, or the selected cell", Instructor.ask,
                 lambda lecture: not lecture.asking, help=_ASK, about="poll: its next or hidden value"),
        teaching("improvise", IMPROVISE, "ask your own question", Instructor.improvise,
                 about="poll, quiz: A to D, yes or no, a number, words"),
        teaching("discuss", DISCUSS, "discuss: show the votes only", _changing(Lecture.discuss),
                 help=("{discuss}", "discuss the votes; {ask-again} votes again"),
                 about="a histogram without the answer"),
        teaching("close", f"{REVEAL} escape", "put the results away", _changing(Lecture.reveal), _answered,
                 help=_REVEAL),
        teaching("reveal", REVEAL, "reveal the answer, or what is hidden", _changing(Lecture.reveal),
                 lambda lecture: not _answered(lecture), help=_REVEAL, about="solution, results"),
        teaching("show-words", "!", "show answers in students' words", Instructor.show_words, in_words,
                 about="free text"),
        teaching("give-up", "", "withdraw the question", Instructor.withdraw, _discussing),
    ],
    "Move": [
        teaching("next-page", "n", "next page", _changing(lambda lecture: lecture.turn(1)), help=_PAGES),
        teaching("previous-page", "N", "previous page", _changing(lambda lecture: lecture.turn(-1)),
                 help=_PAGES),
        teaching("knob-on", "right", "turn the knob up", _turning(1), has_knob, help=_KNOB),
        teaching("knob-back", "left", "turn the knob down", _turning(-1), has_knob, help=_KNOB),
        teaching("wander", WANDER, "open a page, lesson or network", Instructor.choose_destination,
                 about="go to, jump, wander, file"),
        teaching("come-back", COME_BACK, "come back to where you were", _changing(Lecture.come_back),
                 lambda lecture: lecture.trail, help=(_COME_BACK, "come back from there"), about="return"),
    ],
    "Show": [
        teaching("layout", "T", "page, whole stepper or text alone", _changing(Lecture.rearrange),
                 about="layout"),
        teaching("hide", HIDE, "hide the selected cell or plot", lambda seat: seat.hide(whole_column=False)),
        teaching("hide-column", "K", "hide its column or matrix", lambda seat: seat.hide(whole_column=True)),
        teaching("call-back", "B", "call everyone back", Instructor.call_back, about="from exploring"),
    ],
}  # fmt: skip
MENU = teaching(
    "menu", f"{MENU_KEY} {MENU_WHILE_TYPING}", "menu: find anything by name", Instructor.open_menu
)
KEYMAP = KeyMap(GROUPS)


def from_clicker(lecture: Lecture, key: str) -> str:
    """Return the key that a clicker's stands for. In a table, it is still ten rows."""
    turns = key in _CLICKER and lecture.place.policy and not lecture.stepper.focus
    return KEYMAP[_CLICKER[key]].keys[0] if turns else key


def hints(seat: Instructor) -> list[KeyHint]:
    """Return what an instructor is likeliest to want next."""
    lecture, hint = seat.lecture, KEYMAP.hint
    words = [hint("show-words", "show words")] if in_words(lecture) else []
    if lecture.voting:
        return [hint("reveal", "reveal"), hint("discuss", "discuss"), *words, hint("withdraw", "withdraw")]
    if lecture.asking:
        return [hint("ask-again", "vote again"), hint("reveal", "reveal"), *words]
    place, stepper = lecture.place, lecture.stepper
    wanted = [
        (lecture.poll, hint("close", "close")),
        *((True, each) for each in words),
        (place.policy, hint("next-page", "page", _TURNING)),
        (has_knob(lecture), hint("knob", "turn")),
        (lecture.trail, hint("come-back", "back", _COME_BACK)),
        (not lecture.poll and (place.unanswered or stepper.selected), hint("ask", "ask")),
        (stepper.focus, hint("hide", "show" if lecture.selected_is_hidden else "hide")),
        (not lecture.poll and (place.unanswered or lecture.hidden), hint("reveal", "reveal")),
        (seat.room.explorers.copies, hint("call-back", "call back")),
        (True, hint("improvise", "own question")),
        (True, hint("wander", "go to")),
        (place.policy, hint("layout", "layout")),
    ]
    return [each for applies, each in wanted if applies]
