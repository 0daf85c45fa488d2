"""The Textual app: its themes, its look, and which screen opens first."""

import asyncio
import os
import signal
from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.segment import Segment
from textual.app import App
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.filter import LineFilter, NoColor
from textual.theme import Theme

from tutor.ui.ascii import one_cell
from tutor.ui.look import PALETTES, Look
from tutor.ui.stepper import StepperView
from tutor.ui.surface import Surface


class _Ascii(LineFilter):
    """Replaces what Textual's own widgets draw beyond ASCII, cell for cell."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            s
            if s.text.isascii()
            else Segment("".join(map(one_cell, s.text)).ljust(s.cell_length, "?"), s.style)
            for s in segments
        ]


def _theme(name: str) -> Theme:
    """Return a palette as a Textual theme. Style sheets name its colours as $dim, $rule, $bar and so on."""
    palette = PALETTES[name]
    own = {key: palette[key] for key in ("dim", "rule", "bar", "mark", "now", "glow", "violet", "teal")}
    return Theme(
        f"pipetutor-{name}",
        primary=palette["accent"],
        secondary=palette["teal"],
        accent=palette["accent"],
        warning=palette["warn"],
        error=palette["bad"],
        success=palette["good"],
        foreground=palette["text"],
        background=palette["ground"],
        surface=palette["ground"],
        panel=palette["bar"],
        dark=name == "dark",
        variables=own | {"scrollbar": palette["rule"], "scrollbar-background": palette["ground"]},
    )


class TutorApp(App[None]):
    """`opening` pushes the first screen; without it, that is the home screen."""

    CSS_PATH = "app.tcss"
    TITLE = "pipetutor"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False, priority=True)]

    def __init__(
        self, look: Look | None = None, opening: "Callable[[TutorApp], object] | None" = None
    ) -> None:
        self.look, self._opening = look or Look(), opening
        self._ascii, self._no_colour = _Ascii(), NoColor()
        super().__init__()
        for name in PALETTES:
            self.register_theme(_theme(name))
        self.theme = f"pipetutor-{self.look.theme}"

    def launch(self) -> int:
        """Run until the user quits, and return the exit status."""
        self.run()
        return self.return_code or 0

    def get_line_filters(self) -> Sequence[LineFilter]:
        # Textual's own answer to NO_COLOR is shades of grey, which are still colours.
        usual = super().get_line_filters() if self.look.colour else [self._no_colour]
        return [*usual, self._ascii] if self.look.ascii else usual

    def on_mount(self) -> None:
        if not self.is_headless and os.name == "posix":  # or `kill` would leave the terminal in raw mode
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, self.exit)
        if self._opening:
            self._opening(self)
        else:
            from tutor.ui.home import HomeScreen

            self.push_screen(HomeScreen())

    def change_look(self, look: Look) -> None:
        self.look, self.theme = look, f"pipetutor-{look.theme}"
        for screen in self.screen_stack:
            for view in screen.query(StepperView):
                view.bench.look = look
            for surface in screen.query(Surface):
                surface.redraw()
            for widget in screen.query("*"):
                widget.refresh()

    def on_stepper_view_look_changed(self, message: StepperView.LookChanged) -> None:
        self.change_look(message.look)
