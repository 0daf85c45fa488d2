"""Formulas as trees over named quantities, in the units that a student writes.

>>> h, z = WorkingTerm("the head", "h", 190.0), WorkingTerm("the elevation", "z", 80.0)
>>> pressure = 0.5 * (h - z)
>>> pressure.written(), pressure.value
('0.5 × (h − z)', 55.0)
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Literal

import numpy as np

from tutor.caching import cached_property
from tutor.course.quantities.calculation import Array
from tutor.course.quantities.measures import Measure
from tutor.text import figure

# How likely a student is to make a slip, from the one that every class makes to the one that is seldom seen.
CLASSIC, COMMON, OCCASIONAL, RARE = 1.0, 0.4, 0.12, 0.03


@dataclass(frozen=True)
class Slip:
    """A slip in words. They may hold {this}, {other} and {line}, for the parts of the working concerned."""

    name: str  # completes "with …", and is the same for every student
    question: str  # empty for a harmless departure, which is never mentioned
    likelihood: float = COMMON
    # A "symptom" says how the number is off, but not why. A "pick" is another quantity, rightly worked out.
    # An "omission" drops a term of an author's sum.
    kind: Literal["cause", "symptom", "pick", "omission"] = "cause"

    def is_plainer_than(self, other: "Slip") -> bool:
        """A cause is plainer than a symptom, and to say what a number is than how it might come about."""
        return other.kind == "symptom" or (self.kind == "pick" and not other.question.startswith("Is that"))


@dataclass(frozen=True)
class PageNumber:
    """A number that is written out in a page's words."""

    value: float
    words: str  # "the 14 hours", or "K = 0.5"
    unit: str


@dataclass(eq=False)
class Expression:
    operator: str
    operands: Sequence["Expression"] = ()
    signs: Sequence[int] = ()  # −1 for a term that is subtracted, or a factor that divides
    number: float = 0.0  # of a constant; or the factor of a conversion
    words: tuple[str, ...] = ()  # a constant's symbol; or the units that a conversion goes from and to
    slips: Sequence[tuple["Expression", Slip]] = ()  # what students write in its place
    authored: bool = False  # it is part of a lesson's own formula
    stated: PageNumber | None = None  # how the page gives a constant

    @cached_property
    def value(self) -> float:
        with np.errstate(all="ignore"):
            return float(self.apply([np.float64(operand.value) for operand in self.operands]))

    def apply(self, operands: Sequence[Any]) -> Any:
        """Return the result for these values of the operands, which may be arrays."""
        if self.operator == "number":
            return np.float64(self.number)
        if self.operator == "convert":
            return operands[0] * self.number
        if self.operator == "sum":
            return sum(x if sign > 0 else -x for sign, x in zip(self.signs, operands, strict=True))
        if self.operator == "product":
            result = np.float64(1.0)
            for sign, x in zip(self.signs, operands, strict=True):
                result = result * x if sign > 0 else result / x
            return result
        return FUNCTIONS[self.operator](*operands)

    def mistaken(
        self, instead: "Operand", name: str, question: str, likelihood: float = COMMON
    ) -> "Expression":
        """Return this expression, with a note of what some students write in its place."""
        slip = (wrapped(instead), Slip(name, question, likelihood))
        if self.operator == "same":
            return Expression("same", self.operands, slips=(*self.slips, slip))
        return Expression("same", (self,), slips=(slip,))

    @property
    def bare(self) -> "Expression":
        """The expression under the notes of `mistaken`."""
        return self.operands[0].bare if self.operator == "same" else self

    @property
    def conversion(self) -> "Expression | None":
        """The formula of a line that only puts a quantity into another unit."""
        formula = self.formula if isinstance(self, WorkingTerm) else None
        return formula if formula and formula.operator == "convert" else None

    def terms(self) -> Iterator["WorkingTerm"]:
        """Yield the named quantities that it uses directly."""
        for operand in self.operands:
            yield from operand.terms()

    def written(self, ids: bool = True) -> str:
        """Return the formula in symbols. It shows no quantity's value."""
        parts, operator = [operand.bare for operand in self.operands], self.operator

        def inner(part: Expression, *bracketed: str) -> str:
            return f"({part.written(ids)})" if part.operator in bracketed else part.written(ids)

        if operator == "number":
            return self.words[0] if self.words else figure(self.number, 5).replace("-", "−")
        if operator == "convert":
            factor = f"× {figure(self.number)}" if self.number > 0.4 else f"/ {figure(1 / self.number)}"
            return f"{inner(parts[0], 'sum')} {factor}"
        if operator == "sum":
            signed = (
                f"{'+' if s > 0 else '−'} {inner(p, 'sum')}" for s, p in zip(self.signs, parts, strict=True)
            )
            text = " ".join(signed).removeprefix("+ ")
            return f"−{text[2:]}" if text.startswith("− ") else text
        if operator == "product":
            factors = (
                f"× {inner(part, 'sum')}" if sign > 0 else f"/ {inner(part, 'sum', 'product', 'convert')}"
                for sign, part in zip(self.signs, parts, strict=True)
            )
            return " ".join(factors).removeprefix("× ")
        if operator in ("power", "signed power"):
            base, exponent = (inner(part, "sum", "product", "convert", "power") for part in parts)
            if operator == "power":
                return f"{base}²" if exponent == "2" else f"{base}^{exponent}"
            if parts[1].operator == "number":
                power = "" if parts[1].number == 2 else f"^{figure(parts[1].number - 1)}"
                return f"|{base}|{power} × {base}"
            return f"sign({base}) × |{base}|^{exponent}"
        listed = ", ".join(part.written(ids) for part in parts)
        if operator == "crossing":
            return "the q at which {1} q^{2} + {3} q^{4} is {0}".format(*(inner(p, "sum") for p in parts))
        return {"same": listed, "abs": f"|{listed}|"}.get(operator, f"{operator}({listed})")

    def _joined(self, operator: str, other: "Operand", sign: int) -> "Expression":
        if self.operator == operator:
            return Expression(operator, (*self.operands, wrapped(other)), (*self.signs, sign))
        return Expression(operator, (self, wrapped(other)), (1, sign))

    def __add__(self, other: "Operand") -> "Expression":
        return self._joined("sum", other, 1)

    def __sub__(self, other: "Operand") -> "Expression":
        return self._joined("sum", other, -1)

    def __mul__(self, other: "Operand") -> "Expression":
        return self._joined("product", other, 1)

    def __truediv__(self, other: "Operand") -> "Expression":
        return self._joined("product", other, -1)

    def __radd__(self, other: float) -> "Expression":
        return wrapped(other) + self

    def __rsub__(self, other: float) -> "Expression":
        return wrapped(other) - self

    def __rmul__(self, other: float) -> "Expression":
        return wrapped(other) * self

    def __rtruediv__(self, other: float) -> "Expression":
        return wrapped(other) / self

    def __pow__(self, other: "Operand") -> "Expression":
        return call("power", self, other)

    def __neg__(self) -> "Expression":
        return Expression("sum", (self,), (-1,))

    def __abs__(self) -> "Expression":
        return call("abs", self)


Operand = Expression | float
Place = tuple[str, int | None, tuple[int, ...]]  # a quantity's name, its iteration, and a row or a cell


@dataclass(frozen=True)
class Neighbour:
    """A quantity that is easily taken for another. Those with one `kinship` are taken together."""

    term: "WorkingTerm"
    likelihood: float
    kinship: Any = None
    slip: Slip | None = None  # if the usual words do not suit


class WorkingTerm(Expression):
    """A named quantity. With a formula it is a line of the working, and without one it is given."""

    def __init__(
        self,
        noun: str,
        symbol: str,
        value: float,
        measure: Measure = Measure(),  # noqa: B008 - frozen
        where: str = "",
        ids: Sequence[str] = (),
        place: Place | None = None,
        find_formula: Callable[[], Expression | None] = lambda: None,
        find_neighbours: Callable[[], Iterable[Neighbour]] = tuple,
    ) -> None:
        super().__init__("term")
        self.noun, self.symbol, self.value, self.measure = noun, symbol, value, measure
        self.where, self.ids, self.place = where, ids, place
        self._find_formula, self._find_neighbours = find_formula, find_neighbours

    @cached_property
    def formula(self) -> Expression | None:
        return self._find_formula()

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        return list(self._find_neighbours())

    @property
    def label(self) -> str:
        return f"{self.noun} {self.where}".strip()

    def terms(self) -> Iterator["WorkingTerm"]:
        yield self

    def written(self, ids: bool = True) -> str:
        return f"{self.symbol}({','.join(self.ids)})" if ids and self.ids else self.symbol


@dataclass(frozen=True, eq=False)
class Working:
    """One way to an answer: a term for each of its numbers, and the lines that lead to them."""

    answers: Sequence[WorkingTerm]
    depths: dict[WorkingTerm, int] = field(
        default_factory=dict
    )  # each line, with how many lie between it and the answer
    at_hand: Sequence[Expression] = ()  # the page's other numbers
    from_before: Sequence[Expression] = ()  # and those of earlier pages, with their answers

    @classmethod
    def of(cls, answers: Sequence[WorkingTerm], deepest: int = 6, most: int = 60) -> "Working":
        """Unfold the answers level by level. What is left folded counts as given."""
        depths: dict[WorkingTerm, int] = {}
        level = list(answers)
        for depth in range(deepest + 1):
            if depth and len(depths) + len(level) > 2 * most:
                break
            lines = {term: term.formula for term in level if term not in depths and term.formula}
            if depth and len(depths) + len(lines) > most:
                break
            depths |= dict.fromkeys(lines, depth)
            level = list(dict.fromkeys(term for formula in lines.values() for term in formula.terms()))
        return cls(answers, depths)

    def parts(self, expression: Expression) -> Sequence[Expression]:
        """Return what an expression is worked out from."""
        if isinstance(expression, WorkingTerm):
            return [expression.formula] if expression in self.depths and expression.formula else []
        return expression.operands

    def authors_numbers(self) -> dict[Expression, Expression]:
        """Return the constants and quantities of a lesson's own formulas, each with what it stands in."""
        found, waiting = {}, [line.formula for line in self.depths if line.formula]
        for parent in waiting:  # it grows as we go
            parts = parent.operands[:1] if parent.operator == "power" else parent.operands
            for part in parts if parent.authored else ():
                if part.operands:
                    waiting.append(part)
                else:
                    found[part] = parent
        return found

    def has_page_numbers(self) -> bool:
        return any(part.stated for part in self.authors_numbers())


def wrapped(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Expression("number", number=operand)


def constant(number: float, symbol: str) -> Expression:
    return Expression("number", number=number, words=(symbol,))


def call(function: str, *operands: Operand) -> Expression:
    return Expression(function, [wrapped(operand) for operand in operands])


def total(terms: Iterable[Expression], signs: Iterable[float] | None = None) -> Expression:
    parts = list(terms)
    whole = [1] * len(parts) if signs is None else [1 if sign > 0 else -1 for sign in signs]
    return Expression("sum", parts, whole) if parts else wrapped(0.0)


def converted(expression: Expression, before: Measure, after: Measure) -> Expression:
    return Expression(
        "convert", (expression,), number=before.size / after.size, words=(before.name, after.name)
    )


def _crossing(head: Array, A: Array, n: Array, B: Array, m: Array) -> Array:
    """Return the q at which A qⁿ + B qᵐ = head, by Newton's method on the logarithms."""
    q = (head / (np.abs(A) + np.abs(B))) ** (1 / n)
    for _ in range(8):
        first, second = A * q**n, B * q**m
        q = q * (head / (first + second)) ** ((first + second) / (n * first + m * second))
    return np.asarray(q)


def _rounded(x: Array, digits: Array) -> Array:
    unit = 10.0 ** (np.floor(np.log10(np.abs(x) + 1e-300)) + 1 - digits)
    return np.asarray(np.round(x / unit) * unit)


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "same": lambda x: x,
    "power": np.power,
    "signed power": lambda x, n: np.sign(x) * np.abs(x) ** n,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "ln": np.log,
    "log": np.log10,
    "exp": np.exp,
    "sin": lambda degrees: np.sin(np.radians(degrees)),
    "cos": lambda degrees: np.cos(np.radians(degrees)),
    "tan": lambda degrees: np.tan(np.radians(degrees)),
    "max": lambda *xs: reduce(np.maximum, xs),
    "min": lambda *xs: reduce(np.minimum, xs),
    "crossing": _crossing,
    "to digits": _rounded,
    "to decimals": lambda x, places: np.round(x * 10.0**places) / 10.0**places,
}
