"""The course as one of the application's screens: where each key goes, and what is painted."""

from functools import partial

from tutor.course.lesson.vocabulary import OPTIONS
from tutor.course.marking.questions import LETTERS
from tutor.lab.actions import ActionKind
from tutor.ui.course import keys
from tutor.ui.course.hints import hints
from tutor.ui.course.page import GOALS, OpenPage
from tutor.ui.course.paint import contents, lesson, sheets
from tutor.ui.course.state import CourseState, Overlay
from tutor.ui.toolkit import bars
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.keymap import KeyHint, MenuItem
from tutor.ui.toolkit.prompt import EDITING_KEYS, YES, Prompt

WATCHING = 0.3  # seconds between looks at an author's file
WHEEL = 3  # lines
_LINES = {"down": 1, "up": -1}
_WHILE_TYPING = ("help", "glossary")  # the actions that open over a sheet, a name or a prompt


class CourseScreen(CourseState):
    @property
    def _open(self) -> OpenPage | None:
        return self.lesson.page if self.lesson else None

    @property
    def page(self) -> OpenPage | None:
        """The page whose text is in view."""
        page = self._open
        return None if page is None or self.sheet or page.stepper.whole or page.stepper.sheet else page

    @property
    def typing(self) -> Prompt | None:
        if self.sheet:
            return self.sheet.search if self.sheet.searches else None
        return self.naming or (self._open.typing if self._open else None)

    # Keys

    def press(self, key: str) -> None:
        page, keymap = self._open, keys.keymap_of(self)
        self._forget_remarks()
        action = keymap.action_for(self, key)
        stepper_helps = page and page.stepper.whole and not page.stepper.prompt and not self.sheet
        letter = self.typing is not None and key.isalpha() and len(key) == 1
        if (
            action
            and action.name in _WHILE_TYPING
            and not letter
            and not (stepper_helps and action.name == "help")
        ):
            action.run(self)
        elif self.sheet:
            self._on_sheet(self.sheet, key)
        elif self.naming:
            self._on_name(self.naming, key)
        elif page:
            network = page.stepper.network
            self._on_page(page, key)
            if page.task and page.stepper.network is not network:
                page.news = GOALS
        elif self.lesson is None and key in tuple("0123456789"):
            keys.choose_by_number(self, int(key))
        else:
            keymap.press(self, key)

    def _forget_remarks(self) -> None:
        self.notice = ""
        if self._open:
            self._open.say("")
            self._open.stepper.say("")

    def _on_sheet(self, sheet: Overlay, key: str) -> None:
        if action := keys.OVERLAY_KEYS.action_for(self, key):
            action.run(self)
        elif sheet.searches:
            sheet.search.press(key)
            sheet.scroll.top = 0

    def _on_name(self, prompt: Prompt, key: str) -> None:
        prompt.error = ""
        if not keys.NAME_KEYS.press(self, key):
            prompt.press(key)

    def _on_page(self, page: OpenPage, key: str) -> None:
        stepper, entry = page.stepper, page.answering
        action = keys.PAGE_KEYS.action_for(self, key)
        anywhere = action is not None and action.group == "Anywhere" and action.name != "help"
        if page.confirming:
            page.confirming = False
            if key.lower() == YES:
                page.reveal()
        elif key == "enter" and entry and (name := keys.WORDS.get(entry.text.lower())):
            entry.set_text("")
            keys.PAGE_KEYS[name].run(self)
        elif action and action.group == "Exercises":
            action.run(self)
        elif stepper.prompt or stepper.sheet:
            self._in_lab(page, key)
        elif stepper.whole:
            if (action and action.name in ("stepper", "quit")) or (key == "escape" and not stepper.back()):
                stepper.close_stepper()
            elif action and anywhere:
                action.run(self)
            elif key != "escape":
                self._in_lab(page, key)
        elif stepper.focus and len(key) > 1 and (own := stepper.keymap.action_for(stepper, key)) and own.when:
            self._in_lab(page, key)  # the focused panel has its own use for the key
        elif _answering(page, key) or _reading(page, key):
            pass
        elif action:
            action.run(self)
        else:
            self._in_lab(page, key)

    def _in_lab(self, page: OpenPage, key: str) -> None:
        stepper = page.stepper
        stepper.theme = self.theme
        stepper.press(key)
        self.theme = stepper.theme

    def paste(self, text: str) -> None:
        page, prompt = self.page, self.typing
        if page and page.answering:
            page.answering.insert(text.strip())
        elif prompt and not prompt.yes_or_no:
            prompt.insert(text.strip())

    def click(self, canvas: Canvas, x: int, y: int) -> None:
        page = self._open
        self._forget_remarks()
        canvas.click(x, y)
        if page:
            page.stepper.after_action()

    def wheel(self, panel: str | None, by: int) -> None:
        page = self._open
        if self.sheet:
            self.sheet.scroll.move(WHEEL * by)
        elif not page:
            self.press("down" if by > 0 else "up")
        elif panel or page.stepper.sheet or page.stepper.prompt:
            page.stepper.wheel(panel, by)
        else:
            page.scroll.move(WHEEL * by)

    def menu_items(self) -> list[MenuItem]:
        if self.naming:
            return []
        page, items = self._open, keys.keymap_of(self).menu(self)
        if page and page.stepper.whole:
            back = MenuItem("back to the lesson", keys.PAGE_KEYS["stepper"].shown_key, "Lesson", page.to_text)
            return [back, *(item for item in page.stepper.menu_items() if item.name != "quit")]
        if page and self.lesson:
            taken, pages = {item.key for item in items}, self.lesson.lesson.pages
            items += [item for item in page.stepper.menu_items() if not item.key or item.key not in taken]
            items += [
                MenuItem(f"{pages[i].number}. {pages[i].title}", "", "Pages", partial(self.lesson.go_to, i))
                for i in ([] if self.review else self.lesson.pages_to_open)
            ]
        elif self.lesson is None:
            rows = self.contents.lessons
            items += [
                MenuItem(row.title, "", "Lessons", partial(self.open, row.id), row.goal) for row in rows
            ]
        return [item._replace(run=partial(self._from_menu, item)) for item in items]

    def _from_menu(self, item: MenuItem) -> None:
        self._forget_remarks()
        self.sheet = None
        item.run()

    # Time

    def wait(self) -> float | None:
        busy = self._open.stepper.wait() if self._open else None
        return busy or (WATCHING if self.watch else None)

    def tick(self) -> bool:
        busy = self._open is not None and self._open.stepper.wait() is not None
        if self._open:
            self._open.stepper.tick()
        return self.reload() or busy or not self.watch

    # The picture

    def hints(self) -> list[KeyHint]:
        return hints(self, self._open is not None and self._open.scroll.more)

    def paint(self, canvas: Canvas, plots: bool = True) -> None:
        has_hints = canvas.height > 6 and not canvas.bare
        box, more = canvas.box.part(0, 0, None, canvas.height - has_hints), False
        if self.sheet:
            sheets.paint(box, self, self.sheet)
        elif self.naming:
            contents.welcome(box, self, self.naming)
        elif self.lesson:
            more = lesson.paint(box, self, self.lesson, plots)
        else:
            contents.paint(box, self)
        if has_hints:
            bars.hints(canvas.box.part(0, box.height), hints(self, more), self.press)


def _answering(page: OpenPage, key: str) -> bool:
    """Give a key to the exercise, and return whether it took it."""
    if (
        page.answer
        and page.in_panels
        and (key.isdigit() or (key == "-" and page.stepper.table(page.stepper.focus)))
    ):
        page.to_text()  # they have read a number off a panel, and begun to type
    if page.in_panels:
        return False
    if entry := page.answer:
        missed = page.state is not None and bool(page.state.verdicts)
        if key in _LINES and not (entry.text or missed) and page.scroll.move(_LINES[key]):
            return True
        if key in ("left", "right", "home", "end", " ") and not entry.text and page.stepper.may_move:
            return False
        taken = (len(key) == 1 or key in EDITING_KEYS or key in _LINES) and entry.press(key)
        return taken or (key in ("left", "right") and (bool(entry.text) or len(entry.cells) > 1))
    if page.asking and page.options:
        letter = key.lower() if len(key) == 1 else ""
        if key in _LINES:
            page.pick(min(_LINES[key], 0) if page.choice is None else page.choice + _LINES[key])
        elif letter and letter in LETTERS[: len(page.options)]:
            page.pick(LETTERS.index(letter))
        elif key.isdigit():
            page.say(f"Pick a letter, from a to {LETTERS[len(page.options) - 1]}.")
        return key in _LINES or key.isdigit() or (bool(letter) and letter in LETTERS[:OPTIONS])
    answer_keys = "0123456789.,-" + "".join(LETTERS[: len(page.options)])
    if page.state and not page.asking and len(key) == 1 and key in answer_keys:
        page.say(keys.PAGE_KEYS.spell("This exercise is done. Go on ({next}), or try another ({another})."))
        return True
    return False


def _reading(page: OpenPage, key: str) -> bool:
    """The arrows scroll a long page, and go through the stages once it can scroll no further."""
    stepper = page.stepper
    if page.in_panels:
        return False
    if key in _LINES and not stepper.moved and page.scroll.move(_LINES[key]):
        return True
    action = stepper.keymap.action_for(stepper, key)
    if (
        action is None
        or key in ("left", "right")
        or (action.kind is ActionKind.ITERATE and len(key) == 1 and key != " ")
    ):
        return False
    if action.kind is ActionKind.OPEN_PANEL:  # until then, no panel shows its key
        return not page.policy.syllabus.knows_keys("stepper")
    if action.kind is ActionKind.STAGE:
        return not (stepper.steps_in_view and page.policy.syllabus.knows_keys("stages"))
    return action.kind is ActionKind.ITERATE and not stepper.steps_in_view
