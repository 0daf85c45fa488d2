"""The whole application as a stack of screens. It needs no terminal.

A host passes it keys, clicks and pasted text, calls `tick` after `wait` seconds, and shows its `picture`.
Textual, the SSH server and the browser's server are three such hosts.
"""

from functools import partial

from tutor.network.model import Network
from tutor.ui.stepper.screen import StepperScreen
from tutor.ui.stepper.working.opening import CheckingStepper
from tutor.ui.toolkit import bars, menu
from tutor.ui.toolkit.canvas import Canvas
from tutor.ui.toolkit.host import Host
from tutor.ui.toolkit.keymap import KeyHint
from tutor.ui.toolkit.menu import Menu
from tutor.ui.toolkit.prompt import Prompt
from tutor.ui.toolkit.screen import Screen
from tutor.ui.toolkit.theme import Theme
from tutor.units import Units


class Application:
    """Open a screen first. Leaving the last screen quits, if the host allows that."""

    def __init__(self, host: Host, theme: Theme | None = None) -> None:
        self.host, self._first_theme = host, theme or Theme()
        self.screens: list[Screen] = []
        self.menu: Menu | None = None
        self._shown: Canvas | None = None  # the picture that clicks are about

    @property
    def screen(self) -> Screen:
        return self.screens[-1]

    @property
    def theme(self) -> Theme:
        return self.screen.theme if self.screens else self._first_theme

    # Opening and leaving screens

    def open_home(self) -> None:
        from tutor.ui.home.screen import HomeScreen

        self._push(HomeScreen(self.host, self.theme, self.open_network, self.open_course))

    def open_network(
        self, network: Network, units: Units | None = None, offer_tour: bool = True
    ) -> StepperScreen:
        """Open the stepper, or raise InputError if the network is beyond the host's limits."""
        leave = self.leave if self.screens else None
        stepper = CheckingStepper(self.host.limits.check(network), units, self.theme, self.host, leave)
        stepper.run.resume()
        stepper.open_screen, stepper.close_screen = self._push, self.leave
        if offer_tour and self.host.first_visit and self.host.first_visit():
            stepper.offer_tour()
        self._push(stepper)
        return stepper

    def open_course(self, lesson: str | None = None) -> None:
        """Show the list of lessons or, given an id or a path, that lesson where the student left off."""
        from tutor.ui.course.screen import CourseScreen

        self._push(CourseScreen(self.host, self.theme, self.leave, lesson))

    def open_upload(self, name: str, data: bytes) -> None:
        """Open a network that the host has received. The home screen reports any faults."""
        from tutor.ui.home.screen import HomeScreen

        if not (self.screens and isinstance(self.screen, HomeScreen)):
            self._push(HomeScreen(self.host, self.theme, self.open_network, self.open_course, self.leave))
        assert isinstance(self.screen, HomeScreen)
        self.screen.open_upload(name, data)

    def _push(self, screen: Screen) -> None:
        self.screens.append(screen)
        self.menu = self._shown = None

    def leave(self) -> None:
        """Go back to the screen below."""
        if len(self.screens) > 1:
            left = self.screens.pop()
            left.close()
            self.screen.theme, self._shown = left.theme, None
        elif self.host.quit:
            self.host.quit()

    # What a host passes on

    def press(self, key: str) -> None:
        """Take a character, or a key's name such as "shift+left"."""
        if self.menu:
            self.menu.press(key)
            self._forget_closed_menu()
        elif key == menu.MENU_WHILE_TYPING or (key == menu.MENU_KEY and not self.typing):
            self.menu = Menu(self.screen.menu_items())
        else:
            self.screen.press(key)

    def paste(self, text: str) -> None:
        if self.menu:
            self.menu.search.insert(text.strip())
        else:
            self.screen.paste(text)

    def click(self, x: int, y: int) -> None:
        if self._shown is None:
            return
        if key := self._shown.key_at(x, y):
            self.press(key)
        elif self.menu:
            self._shown.click(x, y)
            self._forget_closed_menu()
        else:
            self.screen.click(self._shown, x, y)

    def wheel(self, x: int, y: int, by: int) -> None:
        if self.menu:
            self.menu.move(1 if by > 0 else -1)
        elif self._shown:
            self.screen.wheel(self._shown.panel_at(x, y), by)

    def _forget_closed_menu(self) -> None:
        if self.menu and self.menu.closed:
            self.menu = self._shown = None

    def wait(self) -> float | None:
        """Return the seconds until `tick` is wanted, or None if nothing will change by itself."""
        return self.screen.wait()

    def tick(self) -> bool:
        """Let time pass, and return whether there may be anything new to show."""
        return self.screen.tick() is not False

    def close(self) -> None:
        for screen in self.screens:
            screen.close()

    # What a host shows

    @property
    def typing(self) -> Prompt | None:
        """The line that letters now go to."""
        return self.menu.search if self.menu else self.screen.typing

    def hints(self) -> list[KeyHint]:
        return menu.HINTS if self.menu else self.screen.hints()

    def picture(self, width: int, height: int, plots: bool = True, bare: bool = False) -> Canvas:
        """Return the picture to show now. A bare one leaves the key hints and a page's prose to the host."""
        canvas = Canvas.painted(partial(self.screen.paint, plots=plots), width, height, self.theme, bare)
        if self.menu:
            self.menu.paint(canvas.box.part(0, 1, None, height - 2))
            if not bare:
                canvas.keys.clear()
                bars.hints(canvas.box.part(0, height - 1), menu.HINTS, self.press)
        if self._shown:
            self._shown.retire()
        self._shown = canvas.shown()
        return canvas
