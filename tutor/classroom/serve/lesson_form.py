"""A lesson's page as a form: its blocks, its answer box, and what has just been said."""

from dataclasses import replace

from tutor.classroom.display import Form, InputBox, Typed
from tutor.course.marking.questions import LETTERS
from tutor.text import capital
from tutor.ui.course.answer import AnswerEntry
from tutor.ui.course.page import OpenPage
from tutor.ui.course.screen import CourseScreen

CONFIRMING = "The solution gives up this exercise's marks. Show it?"


def with_page(form: Form, course: CourseScreen, page: OpenPage) -> Form:
    lesson, shown = page.attempt.lesson, page.policy.page
    marks = "practice" if page.practice else f"{page.attempt.score} of {lesson.marks} marks"
    said = [page.remark, (course.announcement, "mark"), (course.trouble, "bad")]
    if page.confirming:
        said.append((CONFIRMING, "mark"))
    box, buttons = None if page.confirming else _box(page), form.buttons
    if box:  # it has a button of its own, and the options are there to be clicked
        enter = next((each.label for each in buttons if each.key == "enter"), "check")
        box = replace(box, button=capital("check" if enter == "next cell" else enter))
        buttons = tuple(each for each in buttons if each.key != "enter" and each.label != "pick")
    return replace(
        form,
        title=page.slide.title,
        caption=f"Page {shown.label} of {lesson.pages[-1].number} · {marks} · {lesson.title}",
        blocks=tuple(page.blocks),
        box=box,
        messages=tuple(span for span in said if span[0]),
        buttons=buttons,
    )


def _box_id(page: OpenPage) -> str:
    label = page.answer.box.label if page.answer else ""
    return f"{page.attempt.lesson.id} {page.index} {'practice' if page.practice else 'marks'} {label}"


def _box(page: OpenPage) -> InputBox | None:
    if entry := page.answer:
        hint = entry.preview or f"Type {entry.box.form}."
        box = InputBox(_box_id(page), entry.box.label, entry.cells[0].text, hint)
        return _with_cells(box, entry) if entry.box.cells else box
    return InputBox(_box_id(page), "", hidden=True) if page.asking and page.options else None


def _with_cells(box: InputBox, entry: AnswerEntry) -> InputBox:
    """Lay the cells out as a matrix if they fill one, and otherwise in a row."""
    places, texts = entry.box.cells, [cell.text for cell in entry.cells]
    rows, columns = (tuple(dict.fromkeys(place[axis] for place in places)) for axis in (0, 1))
    if len(rows) < 2 or [place[:2] for place in places] != [(y, x) for y in rows for x in columns]:
        return replace(box, cells=(tuple(texts),), column_labels=tuple(label for _, _, label in places))
    cells = tuple(tuple(texts[start : start + len(columns)]) for start in range(0, len(texts), len(columns)))
    return replace(box, cells=cells, row_labels=rows, column_labels=columns)


def take(page: OpenPage, typed: Typed) -> bool:
    """Put what was typed or picked on the page, and return whether it was meant for this one."""
    if typed.box != _box_id(page) or page.confirming:
        return False
    page.say("")
    if entry := page.answer:
        page.to_text()
        texts = [text for row in typed.cells for text in row]
        if len(texts) != len(entry.cells):
            entry.set_text(typed.text)
            return True
        for place, (cell, text) in enumerate(zip(entry.cells, texts, strict=True)):
            if cell.text != text:
                cell.set_text(text)
                entry.place, entry.selected = place, False
    elif not page.asking:
        return False
    elif typed.text in tuple(LETTERS[: len(page.options)]):
        page.pick(LETTERS.index(typed.text))
    return True
