"""The menu's exports: a picture as a figure for a report, or its numbers for a spreadsheet."""

import threading
from collections.abc import Callable, Iterator
from pathlib import PurePath

from tutor.errors import InputError, TutorError
from tutor.lab.actions import ActionKind
from tutor.lab.jobs import Job
from tutor.panels import EVERY_PANEL, PANELS
from tutor.panels.exporting import TABLE_FORMATS, formats_of, panel_file
from tutor.panels.panel import Panel
from tutor.ui.stepper import saving
from tutor.ui.stepper.panels.context import input_for_action
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.host import FileStore
from tutor.ui.toolkit.keymap import KeyAction

_DRAWING = threading.Lock()  # matplotlib's settings belong to the whole process


def actions(stepper: StepperState) -> list[KeyAction[StepperState]]:
    """Return the exports of the focused panel, and then those of every picture and experiment."""
    found = []
    focused = [EVERY_PANEL[stepper.focus]] if stepper.focus else []
    for panel in [*focused, *(panel for panel in PANELS.values() if panel not in focused)]:
        kinds = formats_of(panel)
        if figures := tuple(f".{kind}" for kind in kinds if kind not in TABLE_FORMATS):
            found.append(_action(panel, "figure", figures, "save as SVG, PDF or PNG"))
        table = stepper.table(panel.name) if panel in focused else None
        if panel.records or (table and table.columns):
            found.append(_action(panel, "Excel", (".xlsx",), "for any spreadsheet"))
            found.append(_action(panel, "CSV", (".csv",), "for a script"))
    return found


def _action(panel: Panel, what: str, extensions: tuple[str, ...], about: str) -> KeyAction[StepperState]:
    def run(stepper: StepperState) -> None:
        if stepper.host.files and stepper.focus != panel.name:  # so that its work starts, and can be seen
            opening = stepper.keymap[panel.opening]
            stepper.perform(opening)
            if stepper.refusal(opening):
                return
        saving.ask_for_name(
            stepper, panel.name, extensions, lambda files, name: _export(stepper, panel, files, name)
        )
        if stepper.prompt and len(extensions) > 1:
            stepper.prompt.hint = "End the name with .svg, .pdf or .png."

    label = f"export {what}: {panel.title}"
    return KeyAction(
        f"export-{what.lower()}-{panel.name}",
        (),
        label,
        ActionKind.SAVE_DATA,
        run,
        panel=panel.name,
        about=about,
    )


def _export(stepper: StepperState, panel: Panel, files: FileStore, name: str) -> None:
    """Drawing takes a second or so, which must not hold up the screen."""
    given = input_for_action(stepper)
    panel.shown(given)  # which starts any work that it needs
    if stepper.run.working:
        raise InputError(f"{stepper.run.working[-1].label} is not finished. Press Enter again when it is.")

    def work(cancelled: Callable[[], bool]) -> Iterator[bytes | TutorError]:
        try:
            with _DRAWING:
                data = panel_file(panel, given, PurePath(name).suffix.lower().lstrip("."))
            yield data
        except TutorError as error:
            yield error

    def finish() -> None:
        result = job.results[0] if job.results else InputError("That took too long, and nothing was saved.")
        if isinstance(result, TutorError):
            raise result
        stepper.say(f"Saved {files.save(name, result)}", "good")

    job = Job("Saving", work, limits=stepper.host.limits)
    stepper.say(f"Saving {name}…")
    stepper.after(lambda: not job.running, finish)
