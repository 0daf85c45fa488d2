"""Saving from the stepper, through the host, and asking before anything is lost."""

from collections.abc import Callable
from itertools import count
from pathlib import PurePath

from tutor import formats
from tutor.errors import InputError
from tutor.text import slug
from tutor.ui.stepper import scene
from tutor.ui.stepper.state import StepperState
from tutor.ui.toolkit.host import FileStore
from tutor.ui.toolkit.prompt import PROMPT_KEYS, Prompt


def save_network(stepper: StepperState) -> None:
    def write(files: FileStore, name: str) -> None:
        text, remarks = formats.written(stepper.network, formats.EXTENSIONS[PurePath(name).suffix.lower()])
        where = files.save(name, text.encode(errors="replace"))
        stepper.history.saved = stepper.network
        stepper.say(" ".join([f"Saved {where}", *remarks]), "good")

    ask_for_name(stepper, "edited", tuple(formats.EXTENSIONS), write)


def save_screen(stepper: StepperState) -> None:
    from tutor.ui.toolkit.svg import svg

    if files := _files(stepper):
        name = unused_name(files, f"{stepper.network.name}-k{stepper.iterate_view.k}", ".svg")
        where = files.save(name, svg(scene.picture(stepper, *stepper.size)).encode(errors="replace"))
        stepper.say(f"Saved the screen as {where}", "good")


def ask_for_name(
    stepper: StepperState, topic: str, extensions: tuple[str, ...], write: Callable[[FileStore, str], object]
) -> None:
    """Ask for a name, and for leave to replace a file. A name without an extension gets the first."""
    files = _files(stepper)
    if files is None:
        return

    def accept(text: str) -> None:
        if not text or text.endswith(("/", "\\")) or not PurePath(text + extensions[0]).suffix:
            raise InputError(PROMPT_KEYS.spell("Type a file name, or press {close}."))
        name = text if PurePath(text).suffix.lower() in extensions else text + extensions[0]
        if files.exists(name):
            stepper.prompt = Prompt(
                f"{name} exists. Replace it?", lambda _: write(files, name), yes_or_no=True
            )
        else:
            write(files, name)

    stepper.prompt = Prompt(
        "Save as", accept, unused_name(files, f"{stepper.network.name}-{topic}", extensions[0])
    )


def leave(stepper: StepperState, onward: Callable[[], object]) -> None:
    """Go onward, after asking if edits would be lost."""
    if stepper.history.unsaved and stepper.host.files:
        question = stepper.keymap.spell("Your edits are not saved ({save} saves them). Leave anyway?")
        stepper.prompt = Prompt(question, lambda _: onward(), yes_or_no=True)
    else:
        onward()


def _files(stepper: StepperState) -> FileStore | None:
    if stepper.host.files is None:
        stepper.say("Files cannot be saved from here.", "warn")
    return stepper.host.files


def unused_name(files: FileStore, stem: str, extension: str) -> str:
    """Return a name that no file has."""
    stem = slug(stem)[-60:]
    names = (f"{stem}-{number}{extension}" if number > 1 else stem + extension for number in count(1))
    return next(name for name in names if not files.exists(name))
