"""The manual's examples run, and its links lead somewhere.

A `python` block is a doctest. A `$ pipetutor` line in a `console` block must exit 0. A `yaml` block that
begins with `# NAME.yaml` is saved under that name and checked. In any block, the flags must exist.
"""

import doctest
import io
import re
import shlex
from pathlib import Path

import pytest

import tutor
from tutor.cli import COMMANDS, main
from tutor.resources import bundled

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def arguments(line):
    words = shlex.split(line, comments=True)
    return [str(path) for word in words for path in (sorted(Path().glob(word)) if "*" in word else [word])]


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdin", io.StringIO())
    names = {}
    for language, text in blocks(page):
        if language == "yaml" and (named := re.match(r"# (\S+\.yaml)", text)):
            Path(named[1]).write_text(text, encoding="utf-8")
            assert main(["check", named[1]]) == 0, capsys.readouterr().err
        elif language == "console":
            for line in re.findall(r"^\$ pipetutor (.*)", text, re.MULTILINE):
                assert main(arguments(line)) == 0, (line, capsys.readouterr().err)
        elif language == "python":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(test, clear_globs=False).failed
            names = test.globs


@each_page
def test_every_flag_that_is_shown_exists(page, capsys):
    for _, text in blocks(page):
        for command, rest in re.findall(rf"pipetutor ({'|'.join(COMMANDS)}) ([^#|\n]*)", text):
            with pytest.raises(SystemExit):
                main([command, "--help"])
            assert set(re.findall(r"--[\w-]+", rest)) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


@each_page
def test_the_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_manual_names_every_page_network_and_public_name():
    readme, stepper, api = (
        (ROOT / name).read_text(encoding="utf-8")
        for name in ("README.md", "docs/stepper.md", "docs/python-api.md")
    )
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
    assert [name for name in bundled("networks") if f"`{name}`" not in stepper] == []
    assert [name for name in tutor.__all__ if name not in api] == []
