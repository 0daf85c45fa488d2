"""Install pipetutor into .venv, beside this file, and run it.

python3 run.py                 open the app
python3 run.py solve paper     any other command
python3 run.py test            run the tests
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    """Install the project, unless it was installed from this pyproject.toml before."""
    stamp, project = VENV / f"installed{extra}", (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    if stamp.exists() and stamp.read_bytes() == project and PYTHON.exists():
        return
    print("Installing into .venv. This takes about a minute, the first time only.", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", VENV], stdout=sys.stderr):
        sys.exit("Python could not make .venv. On Debian or Ubuntu, install python3-venv and try again.")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extra}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("pip could not install pipetutor. Its reason is above; check the network and try again.")
    subprocess.call([PYTHON, "-m", "compileall", "-q", "tutor"], cwd=ROOT)  # for a quick first frame
    stamp.write_bytes(project)


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is the first that an old Python meets
        sys.exit(f"pipetutor needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    try:
        install("[test]" if testing else "")
    except KeyboardInterrupt:
        return 130
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the command's to handle
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", "-q", "-n", "auto", *arguments[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "tutor", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
