"""The application as a browser shows it: which parts become real HTML, and what using them does."""

from dataclasses import replace

from tutor.classroom.display import Button, Display, Form, InputBox, Row, Typed, buttons_for, rows_of
from tutor.classroom.serve import lesson_form
from tutor.course.student.overview import LessonProgress
from tutor.ui.app import Application
from tutor.ui.course.lesson import OpenLesson
from tutor.ui.course.page import OpenPage
from tutor.ui.course.paint import contents
from tutor.ui.course.screen import CourseScreen
from tutor.ui.home.menu import entry_words, numbered
from tutor.ui.home.screen import HomeScreen
from tutor.ui.toolkit.keymap import CLOSE
from tutor.ui.toolkit.menu import MENU_HINT, NO_MATCH, TYPING_MENU_HINT, Menu
from tutor.ui.toolkit.prompt import Prompt

CARD = Form(buttons=(Button("go on", CLOSE.key, shortcut=CLOSE.shown),))
NARROW = 80  # columns. Below this a row of cells is too small to tap, so lists become buttons.
ITEM = "item"  # with a number, the key that a list's button presses


def picture(app: Application, display: Display) -> tuple[list[Row], Form]:
    narrow, screen = display.size_with(None)[0] < NARROW, app.screen
    form, has_cells = Form(buttons=_buttons(app), place=_place(app)), True
    if app.menu:
        form, has_cells = _with_menu(form, app.menu), False
    elif isinstance(screen, CourseScreen) and screen.page:
        form, has_cells = lesson_form.with_page(form, screen, screen.page), bool(screen.page.stepper.panels)
    elif narrow and isinstance(screen, HomeScreen) and _shows_its_list(screen):
        form, has_cells = _with_home(form, screen), False
    elif narrow and isinstance(screen, CourseScreen) and not (screen.lesson or screen.sheet):
        form, has_cells = _with_lessons(form, screen), False
    elif narrow and isinstance(screen, CourseScreen) and (ended := _ended_lesson(screen)):
        form, has_cells = _with_results(form, screen, ended), False
    if prompt := _command_line(app):
        form = _with_prompt(form, prompt)
    return rows_of(app.picture(*display.size_with(form), bare=True)) if has_cells else [], form


def _buttons(app: Application) -> tuple[Button, ...]:
    hints = [hint for hint in app.hints() if hint.key != MENU_HINT.key]
    return buttons_for([*hints, TYPING_MENU_HINT])


def _place(app: Application) -> str:
    """Return the lesson to open again if the server is restarted."""
    screen = app.screen
    open_lesson = screen.lesson if isinstance(screen, CourseScreen) and not screen.review else None
    return open_lesson.lesson.id if open_lesson else ""


def _page(app: Application) -> OpenPage | None:
    return app.screen.page if isinstance(app.screen, CourseScreen) and not app.menu else None


def _command_line(app: Application) -> Prompt | None:
    """Return the line that is being typed, unless it is an answer."""
    page = _page(app)
    return page.stepper.prompt if page else app.typing


def at_a_command(app: Application) -> bool:
    return app.menu is None and _command_line(app) is not None


def _with_prompt(form: Form, prompt: Prompt) -> Form:
    if prompt.yes_or_no:
        return replace(form, box=None, messages=((prompt.label, "mark"),))
    enter = next((button.label for button in form.buttons if button.key == "enter"), "OK")
    box = InputBox(
        prompt.label, prompt.label or "Type here", prompt.text, error=prompt.error, button=enter, urgent=True
    )
    return replace(form, box=box, buttons=tuple(each for each in form.buttons if each.key != "enter"))


# Lists


def _with_menu(form: Form, menu: Menu) -> Form:
    numbers = {id(item): number for number, item in enumerate(menu.items)}
    options = tuple(
        Button(
            item.label,
            f"{ITEM}{numbers[id(item)]}",
            shortcut=item.key,
            note=": ".join(filter(None, (item.group, item.about))),
            role="selected" if place == menu.place else "",
        )
        for place, item in enumerate(menu.matches)
    )
    blocks = () if options else (NO_MATCH,)
    return replace(form, title="What do you want to do or see?", blocks=blocks, options=options)


def _shows_its_list(home: HomeScreen) -> bool:
    return not (home.sheet or home.trouble or home.reading or home.typing)


def _without_choosing(form: Form) -> Form:
    return replace(form, buttons=tuple(b for b in form.buttons if b.key not in ("enter", "up", "down")))


def _with_home(form: Form, home: HomeScreen) -> Form:
    options = []
    for number, entry in enumerate(home.entries):
        label, note = entry_words(entry, home.course)
        role = ""
        if task := entry.assignment:
            note, role = task.in_words, task.role
        elif entry.kind == "network":
            note = "Step through this network"
        options.append(Button(label, f"{ITEM}{number}", note=note, role=role))
    host = home.host
    form = replace(
        form, title=host.class_name or "pipetutor", caption=host.student or "", options=tuple(options)
    )
    return _without_choosing(form)


def _as_course_list(form: Form, course: CourseScreen) -> Form:
    messages = tuple((text, "warn") for text in (course.trouble, course.announcement) if text)
    return replace(_without_choosing(form), messages=messages)


def _with_lessons(form: Form, course: CourseScreen) -> Form:
    def button(number: int, row: LessonProgress) -> Button:
        note = f"{row.done} of {row.exercises} exercises done, {row.marks} of {row.out_of} marks"
        return Button(numbered(row), f"{ITEM}{number}", note=note, role="good" if row.finished else "")

    options = tuple(button(number, row) for number, row in enumerate(course.contents.lessons))
    return replace(_as_course_list(form, course), title="Lessons", options=options)


def _ended_lesson(course: CourseScreen) -> OpenLesson | None:
    return course.lesson if course.lesson and not (course.lesson.page or course.sheet) else None


def _with_results(form: Form, course: CourseScreen, lesson: OpenLesson) -> Form:
    title, score, words = contents.ending(lesson)
    pages = lesson.lesson.pages
    options = [
        Button(
            pages[index].full_title,
            f"{ITEM}{index}",
            note=contents.outcome(state),
            role="good" if state.marks else "",
        )
        for index, state in lesson.attempt.exercises.items()
    ]
    options.append(Button(contents.way_onward(course), f"{ITEM}{len(pages)}", role="key"))
    return replace(
        _as_course_list(form, course),
        title=title,
        caption=lesson.lesson.title,
        blocks=(f"{score}. {words}",),
        options=tuple(options),
    )


# What the browser sends


def press(app: Application, key: str) -> None:
    number, screen = key.removeprefix(ITEM), app.screen
    if not (key.startswith(ITEM) and number.isdigit()):
        app.press(key)
    elif app.menu:
        if chosen := app.menu.items[int(number) : int(number) + 1]:
            app.menu = None
            chosen[0].run()
    elif isinstance(screen, HomeScreen):
        if int(number) < len(screen.entries):
            screen.open(screen.entries[int(number)])
    elif isinstance(screen, CourseScreen) and not screen.lesson:
        screen.choose(int(number))
        app.press("enter")
    elif isinstance(screen, CourseScreen) and (ended := _ended_lesson(screen)):
        if int(number) < len(ended.lesson.pages):
            ended.go_to(int(number))
        else:
            screen.go_onward()


def take(app: Application, typed: Typed) -> None:
    """Put what was typed where it belongs. If its box has gone since, it is dropped."""
    prompt = _command_line(app)
    if prompt and prompt.label == typed.box and not prompt.yes_or_no:
        if app.menu and typed.text != prompt.text:
            app.menu.place = 0
        prompt.set_text(typed.text)
    elif not ((page := _page(app)) and lesson_form.take(page, typed)):
        return
    if typed.send:
        app.press("enter")
