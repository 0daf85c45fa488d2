"""Sums as they are typed into a calculator. They are parsed here, and never evaluated as code."""

import math
import re
import unicodedata
from collections.abc import Callable

from tutor.formats import limits, values
from tutor.formats.faults import quoted
from tutor.formats.values import BadValue

DEEPEST = 20
_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+")
_FRACTION = re.compile("[¼-¾⅐-⅞]")
_SIGNS = str.maketrans("−–—‐‑×·⋅∗÷⁄", "-----****//")
_NUMBER = re.compile(r"[.,]?\d(?:[\d.,_]|[ '](?=\d))*(?:[eE][+-]?\d+)?")
_SIMPLE = re.compile(r"(-?[0-9]{1,9}(?:\.[0-9]{1,9})?)(?: (gpm|ft|m|L/s))?")  # most answers: no sum to read
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt, "√": math.sqrt, "ln": math.log, "log10": math.log10, "log": math.log10,
    "exp": math.exp, "abs": abs,
    "sin": lambda degrees: round(math.sin(math.radians(degrees)), 15),
    "cos": lambda degrees: round(math.cos(math.radians(degrees)), 15),
    "tan": lambda degrees: round(math.tan(math.radians(degrees)), 15),
}  # fmt: skip
_FUNCTION = re.compile(rf"({'|'.join(FUNCTIONS)})(?=\s*\()|√", re.IGNORECASE)
_TIMES = re.compile(r"\*|[xX](?=\s*[-+(.\d])")


def tidy(text: str) -> str:
    """Return a typed text with the typographer's signs replaced by the keyboard's.

    >>> tidy("−2 × 10⁻³ ")
    '-2 * 10^-3'
    """
    text = _RAISED.sub(lambda raised: f"^{raised[0]}", text)
    text = _FRACTION.sub(lambda fraction: f"({fraction[0]})", text)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_SIGNS).replace("**", "^").split())


def evaluate(text: str) -> tuple[float, str]:
    """Return the value of the sum that a tidy text starts with, and the rest, which may be a unit.

    >>> evaluate("(700 + 1,5) / 2 gpm"), evaluate("-2^2 x 1e-3")
    ((350.75, 'gpm'), (-0.004, ''))
    """
    if simple := _SIMPLE.fullmatch(text):
        return float(simple[1]), simple[2] or ""
    reader = _Reader(text)
    try:
        value = reader.sum()
    except ZeroDivisionError:
        raise BadValue(f"{quoted(text)} divides by zero", "What did you mean?") from None
    except (OverflowError, ValueError):
        value = math.nan
    if not abs(value) <= limits.MAGNITUDE:
        raise BadValue(f"{quoted(text)} has no ordinary value", "Is a power too large, or a root negative?")
    rest = text[reader.at :].strip()
    if rest[:1].isdigit() or rest[:1] in tuple("().,^*"):
        raise reader.lost()
    return value, rest


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at, self.depth = text, 0, 0

    def take(self, pattern: str | re.Pattern[str]) -> str:
        """Pass over what comes next if it matches, and return it."""
        start = self.at + (self.text[self.at : self.at + 1] == " ")
        match = re.compile(pattern).match(self.text, start)
        if match:
            self.at = match.end()
        return match[0] if match else ""

    def lost(self) -> BadValue:
        cause = f"I cannot read {quoted(self.text)} as a number"
        return BadValue(cause, "Can you write it like 12.5, 1e-3 or 700/448.8?")

    def sum(self) -> float:
        value = self.product()
        while sign := self.take("[-+]"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def product(self) -> float:
        value = self.signed()
        while operator := self.take(_TIMES) or self.take("/"):
            value = value / self.signed() if operator == "/" else value * self.signed()
        return value

    def signed(self) -> float:
        self.depth += 1
        if self.depth > DEEPEST:
            raise BadValue("that sum is nested too deeply", "Can you work out a part of it first?")
        if sign := self.take("[-+]"):
            value = self.signed() * (1 if sign == "+" else -1)
        else:
            value = self.atom()
            if self.take(r"\^"):
                power = self.signed()
                if value < 0 and math.isfinite(power) and power % 1:
                    fix = "Can you raise its size to the power, and put the sign back afterwards?"
                    raise BadValue(f"a negative number cannot be raised to the power {power:g}", fix)
                value = math.pow(value, power)
        self.depth -= 1
        return value

    def atom(self) -> float:
        if digits := self.take(_NUMBER):
            return values.number(digits)
        if self.take("(?i:pi|π)"):
            return math.pi
        if function := self.take(_FUNCTION):
            return FUNCTIONS[function.casefold()](self.atom() if function != "√" else self.signed())
        if self.take(r"\("):
            value = self.sum()
            if self.take(r"\)"):
                return value
        raise self.lost()
