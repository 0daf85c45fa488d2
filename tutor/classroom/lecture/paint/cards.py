"""The cards that cover one screen: how to join, for the projector, and the keys."""

from tutor.classroom.lecture.joining.invitation import Invitation
from tutor.classroom.lecture.paint import qr
from tutor.classroom.ssh.server import NAME_RULE
from tutor.text import counted
from tutor.ui.stepper.keys import KEYMAP
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Box
from tutor.ui.toolkit.scroll import Scroll, put_scrolled
from tutor.ui.toolkit.text import joined, key_columns
from tutor.ui.toolkit.wrapping import Line, Span

# Five rows of three dots for each digit, as the bits of five octal digits.
_DIGITS = ("75557", "26227", "71747", "71717", "55711", "74717", "74757", "71111", "75757", "75717")
LEAST_WORDS = 38  # columns beside the QR code
OPEN_IT = "Only this machine can join. To open the lecture to a room, start it with --host 0.0.0.0"
FOR_THE_PRESENTER = KEYMAP.spell(
    "{focus-on} or a click points at a cell, for everyone. {projector} is the projector layout. Speaker "
    "notes, the roster and your password are for a second screen: run pipetutor lecture --notes there, or "
    "log in as notes."
)


def welcome(box: Box, invitation: Invitation, present: int) -> None:
    code = qr.dots(invitation.link, box.width - LEAST_WORDS, box.height, box.ascii) if invitation.web else ()
    more_room = _room_for_a_code(box, invitation.link) if invitation.web and not code else ""
    if code:
        margin = min(max((box.width - len(code) - 70) // 2, 0), 8)
        qr.paint(box.part(margin, (box.height - (len(code) + 1) // 2) // 2), code)
        box = box.part(margin + len(code))
    box = box.part(1, 0, box.width - 2)
    parts = _by_web(box, invitation, bool(code)) if invitation.web else _by_ssh(box, invitation)
    parts.insert(2, [[(f"{present} here", "good bold")]])
    if more_room:
        parts.append(box.wrap([(more_room, "warn")]))
    if invitation.local_only:
        parts.append(box.wrap([(OPEN_IT, "warn")]))
    large = [] if invitation.by_id else _large(invitation.codes.students, box)
    tries = (joined([*parts[:2], large, *parts[2:]]), joined(parts), joined(parts, airy=False))
    lines = next((lines for lines in tries if len(lines) <= box.height), tries[-1])
    for y, line in enumerate(lines, max((box.height - len(lines)) // 2, 0)):
        box.put_spans((box.width - box.width_of(line)) // 2, y, line)


def _room_for_a_code(box: Box, link: str) -> str:
    columns, rows = qr.least_size(link, box.ascii)
    lacking = {"column": columns + LEAST_WORDS - box.width, "row": rows - box.height}
    more = " and ".join(counted(count, f"more {name}") for name, count in lacking.items() if count > 0)
    return f"A QR code needs {more}. Enlarge the window, or make its letters smaller."


def _by_ssh(box: Box, invitation: Invitation) -> list[list[Line]]:
    if invitation.by_id:
        password = box.wrap([("with your student id for ID. The password is your personal code.", "dim")])
    else:
        name = box.wrap([(f"with your own name. {NAME_RULE}", "dim")])
        password = name + box.wrap(
            [("The password is the class code:", "dim"), (invitation.codes.students, "key")]
        )
    return [
        [[("To join, open a terminal and type", "dim")], *_to_type(box, invitation.ssh_line())],
        password,
        [
            *box.wrap([("If ssh shows this key, type yes. The password stays unseen as you type.", "dim")]),
            *box.wrap([("Host key", "dim"), (invitation.fingerprint, "")]),
        ],
    ]


def _by_web(box: Box, invitation: Invitation, with_code: bool) -> list[list[Line]]:
    signing = [("Sign in with your student id and your personal code.", "dim")]
    if not invitation.by_id:
        signing = [("The class code is", "dim"), (invitation.codes.students, "key")]
    key = [("Type yes if it shows", "dim"), (invitation.fingerprint[:15] + "…", "dim")]
    return [
        [
            [("Scan this, or open" if with_code else "To join, open", "dim")],
            *_to_type(box, invitation.short_address),
        ],
        box.wrap(signing),
        [[("Or in a terminal:", "dim")], *box.wrap([(invitation.ssh_line(), "bold")]), *box.wrap(key)],
    ]


def _to_type(box: Box, text: str) -> list[Line]:
    lines = box.part(4).wrap([(text, "current")])
    return [[("  ", "current"), *line, ("  ", "current")] for line in lines]


def _large(code: str, box: Box) -> list[Line]:
    """Return a code in digits that can be read from the back row, if it is digits and they fit."""
    dot = "  " if 8 * len(code) + 4 <= box.width else " "
    if not (code.isascii() and code.isdigit()) or (4 * len(code) + 2) * len(dot) > box.width:
        return []
    lines: list[Line] = []
    for row in range(5):
        line: list[Span] = []
        for place, digit in enumerate(code):
            line.append((dot * (0 if place == 0 else 1 if place % 4 else 3), ""))
            line += [(dot, "selected" if int(_DIGITS[int(digit)][row]) & bit else "") for bit in (4, 2, 1)]
        lines.append(line)
    return lines


def how_to_join(box: Box, invitation: Invitation, count: list[Span]) -> None:
    """Paint one row for those who come late."""
    code = [] if invitation.by_id else [("  class code ", "dim"), (invitation.codes.students, "mark bold")]
    ways = [(invitation.ssh_line(), "bold")]
    if invitation.web:
        both = [(invitation.short_address, "bold"), ("  or  ", "dim"), *ways]
        ways = both if box.width_of(both + code + count) + 3 < box.width else both[:1]
    fits = box.width_of(ways + code + count) + 3 < box.width
    bars.bar(box, ways + code, count if fits else count[:1])


def keys(box: Box, groups: dict[str, list[tuple[str, str]]], note: str, scroll: Scroll) -> None:
    box.fill()
    bars.title(box, "", "The lecture's keys", "", True)
    inner = box.part(1, 1, box.width - 2)
    put_scrolled(inner, key_columns(inner, groups) + inner.part(1).wrap([(note, "dim")]), scroll)
