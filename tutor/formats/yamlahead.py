"""Find the places in a long YAML text that may pass a limit, so that they can be parsed first.

Parsing takes half a second for each MB, and a refusal should not wait for all that is sound before the fault.
These are only suspects: the parser decides, and it still checks every limit as it reads the whole.
"""

import re
from collections.abc import Iterator

from tutor.formats import limits

WINDOW = 500_000  # characters, enough to pass any limit. A shorter text is parsed soon enough as it is
_BRACKETS = re.compile(rf"[\[{{](?:[^\[\]{{}}]*+[\[{{]){{{limits.YAML_DEPTH}}}")
_LINES = (
    re.compile("- " * limits.YAML_DEPTH),
    re.compile("\n" + " " * limits.YAML_DEPTH),
    re.compile(r"&\w"),  # an anchor, which aliases may follow
    re.compile(rf"[,\n][^,\n]{{{limits.YAML_VALUE_LENGTH}}}"),
)


def suspects(text: str) -> Iterator[str]:
    """Yield stretches of the text, each after enough empty lines to keep its line numbers."""
    if len(text) <= WINDOW:
        return
    starts = {text.rfind("\n", 0, found.start() + 1) + 1 for look in _LINES if (found := look.search(text))}
    if found := _BRACKETS.search(text):
        before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
        if not any(mark in before for mark in "#'\""):
            starts.add(found.start())
    for start in sorted(starts):
        yield "\n" * text.count("\n", 0, start) + text[start : start + WINDOW]
