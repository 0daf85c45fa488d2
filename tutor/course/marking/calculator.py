"""Sums and lists as people write them on paper, put into the form in which answers are stored.

Stored answers are always read by `typed` alone, so nothing here can change a mark that was earned.
"""

import re

from tutor.course.marking.arithmetic import FUNCTIONS, evaluate, tidy
from tutor.course.marking.typed import LONGEST
from tutor.errors import listing
from tutor.formats.faults import quoted
from tutor.formats.values import BadValue

_LOST_POWER = re.compile(r"([\d.]+) ?[*xX] ?10-(\d{1,2})(?![\d.])")
_RAISED_POINT = re.compile(r"(?<![\d.,^])(\d+)[·⋅](\d+)(?![\d^]|[.,]\d)")
_FUNCTION = f"(?:{'|'.join(FUNCTIONS)})"


def refuse_unclear(text: str) -> None:
    """Ask back about a text that could be read as a sum, but was probably meant as one number."""
    if lost := _LOST_POWER.search(tidy(text)):
        fix = f"Did you mean {lost[1]}e-{lost[2]}? For a subtraction, put spaces round the minus."
        raise BadValue(f"{quoted(lost[0])} could be a power of ten or a subtraction", fix)
    if point := _RAISED_POINT.search(text):
        fix = f"Did you mean {point[1]}.{point[2]} or {point[1]}*{point[2]}?"
        raise BadValue(f"{quoted(point[0])} could be one number or a product", fix)


def respelt(text: str, count: int = 1) -> str:
    """Return an answer of so many numbers in the spelling that `typed` reads.

    >>> respelt("0.4333 (190.13 − 87)"), respelt("1190 and 270", 2), respelt(". . +1 -1", 4)
    ('0.4333*(190.13 - 87)', '1190; 270', '0 0 +1 -1')
    """
    if count > 1:
        text = re.sub(r"(?<![^\s,;\[])[.·](?![^\s,;\]])", "0", text)
    text = re.sub(r"[$€£]\s*", "", tidy(text))
    if count > 1:
        text = re.sub(r"(?i)[,;]?\s+(?:and|&)\s+", ", " if ", " in text else "; ", text)
        text = (
            re.sub(r"\]\s*[,;]?\s*\[", ", " if "," in text else " ", text).replace("[", "").replace("]", "")
        )
        if "; " in text and ", " in text:  # rows and columns
            text = text.replace(", ", "; ")
        if not re.search(r";|, ", text):  # spaces part the numbers, so they cannot stand for products
            return text
    else:
        text = text.rstrip("= ").rpartition("=")[2].strip().translate(str.maketrans("[]{}", "()()"))
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text)
    text = re.sub(rf"(?i)\b({_FUNCTION}) ([\d.]+)", r"\1(\2)", text)
    text = re.sub(rf"(?i)(?<!log10)(?<=[\d)π]) ?(?=\(|π|pi\b|{_FUNCTION} ?\(|√)", "*", text)
    return re.sub(r"(?<=[)π]) ?(?=[\d.])", "*", text)


def calculate(text: str, ans: float | None = None) -> float:
    """Return the value of a sum for the scratch calculator, or raise BadValue. `ans` is the last one's value.

    >>> calculate("2 ln(ans) / ln 4", ans=16.0), calculate("* 3", ans=2.0)
    (4.0, 6.0)
    """
    if len(text) > LONGEST:
        raise BadValue("that sum is too long", "Can you work out a part of it first?")
    refuse_unclear(text)
    if tidy(text)[:1] in ("*", "/", "^"):
        text = f"ans {text}"
    if re.search(r"(?i)(?<![a-z])ans\b", text):
        if ans is None:
            raise BadValue("there is no last result yet", "Work out a sum first.")
        text = re.sub(r"(?i)(?<![a-z])ans\b", f"({float(ans)!r})", text)
    value, rest = evaluate(respelt(text))
    if rest:
        names = listing(["pi", "ans", *filter(str.isalpha, FUNCTIONS)], most=20)
        fix = f"It knows + - * / ^, {names}. Angles are in degrees."
        raise BadValue(f"I cannot read {quoted(rest)} in a sum", fix)
    return value
