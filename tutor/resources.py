"""Where bundled files and saved state live."""

import os
from pathlib import Path
from typing import Literal

Folder = Literal["networks", "lessons"]


def bundled_folder(folder: Folder) -> Path:
    """Return the wheel's copy of a bundled folder or, in an editable install, the checkout's."""
    package = Path(__file__).resolve().parent
    in_wheel = package / "bundled" / folder
    return in_wheel if in_wheel.is_dir() else package.parent / folder


def bundled(folder: Folder) -> dict[str, Path]:
    """Return the bundled files by name, in order of name."""
    return {path.stem: path for path in sorted(bundled_folder(folder).glob("*.yaml"))}


def expanded(name: str) -> Path:
    """Return a typed path with its ~ filled in."""
    return Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on an unknown user


def data_home() -> Path:
    """Return the folder for saved state. It may not exist yet."""
    if home := os.environ.get("PIPETUTOR_HOME"):
        return Path(home).expanduser()
    import platformdirs

    return platformdirs.user_data_path("pipetutor", appauthor=False)
