"""A lesson's page as lines of text."""

import re

from tutor.classroom.lecture import Lecture
from tutor.course.prose import blocks
from tutor.course.questions import LETTERS
from tutor.ui.canvas import Box, Span

Lines = list[list[Span]]


def page_lines(box: Box, lecture: Lecture, airy: bool) -> Lines:
    """Return the page: its text and question or, once that is revealed, its answer and solution."""
    slide, poll = lecture.slide, lecture.poll
    assert slide is not None
    in_poll = poll is not None and poll.cell is None
    parts = prose(box, slide.text) if lecture.unanswered or not slide.solution else []
    if slide.question and not in_poll:
        parts += prose(box, slide.prompt, "mark")
    if slide.question and not in_poll and lecture.unanswered:
        options = zip(LETTERS, slide.question.options, strict=False)
        parts.append([line for letter, text in options for line in hanging(box, f"{letter}) ", [(text, "")])])
    if slide.question and not lecture.unanswered:
        parts.append(
            box.wrap([("Answer:", "bold"), (slide.question.key_in_words, "good bold")]) * (not in_poll)
        )
        parts += prose(box, slide.solution)
    elif slide.question and in_poll and not parts:
        parts = prose(box, "The question is below.", "dim")
    return joined(parts, airy)


def joined(parts: list[Lines], airy: bool = True) -> Lines:
    gap: Lines = [[]] * airy
    return [line for part in parts if part for line in gap + part][airy:]


def prose(box: Box, text: str, role: str = "") -> list[Lines]:
    """Return the lines of each paragraph, bullet and formula."""
    parts = []
    for block in blocks(text):
        spans = _whole_words([(piece, "key" if bold else role) for piece, bold in block.spans])
        if block.kind == "formula":
            parts.append([line for row in block.text.split("\n") for line in _formula(box, row)])
        else:
            parts.append(hanging(box, "• ", spans) if block.kind == "bullet" else box.wrap(spans))
    return parts


def hanging(box: Box, lead: str, spans: list[Span]) -> Lines:
    lines = box.part(len(lead)).wrap(spans)
    return [[(" " * len(lead) if number else lead, "key"), *line] for number, line in enumerate(lines)]


def _formula(box: Box, row: str) -> Lines:
    indent = min(max(box.width - box.measure(row), 0), 2)
    if box.measure(row) <= box.width:
        return [[(" " * indent + row, "teal")]]
    return hanging(box, "  ", [(row, "teal")])


def _whole_words(spans: list[Span]) -> list[Span]:
    """Keep punctuation with the bold word that it touches, since wrapping puts a space between spans.

    >>> _whole_words([("the (", ""), ("head", "key"), ("), h", "")])
    [('the ', ''), ('(head),', 'key'), (' h', '')]
    """
    texts = [text for text, _ in spans]
    for i in range(1, len(spans)):
        if texts[i - 1][-1:].strip() and texts[i][:1].strip():
            whole = texts[i - 1] + texts[i]
            if spans[i][1] == "key":
                cut = len(re.sub(r"\S+$", "", texts[i - 1]))
            else:
                cut = len(texts[i - 1]) + len(texts[i].split()[0])
            texts[i - 1 : i + 1] = whole[:cut], whole[cut:]
    return [(text, role) for text, (_, role) in zip(texts, spans, strict=True)]
