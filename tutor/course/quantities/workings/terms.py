"""The named quantities of one iteration, each with its formula and its neighbours."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from tutor.course.quantities.calculation import Calculation, Scene
from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    RARE,
    Expression,
    Neighbour,
    Place,
    Slip,
    WorkingTerm,
    converted,
)
from tutor.course.quantities.measures import Measure, measure_of
from tutor.course.quantities.stages import loop_names
from tutor.course.quantities.workings.names import NAMES, TAKEN_FOR
from tutor.formats.values import BadValue
from tutor.network.model import Law

Rule = Callable[..., Iterable[Expression]]  # from the terms and a row or a cell, to formulas that may apply
MOST_NEIGHBOURS = 10
LARGEST_EXAMPLE = 30  # links
_FROM_THE_EXAMPLE = Slip(
    "{this} taken from the example", "Did you take {this} from the example? Use your own.", COMMON
)
_FROM_BEFORE = Slip(
    "{this} as it was before the change", "Did you take {this} as it was before the change?", 0.9 * CLASSIC
)


@dataclass(frozen=True)
class EarlierScene:
    """A network that the student has met, and may take a number from."""

    scene: Scene
    is_example: bool  # or else it is their own, before a change


@dataclass(frozen=True, eq=False)
class Terms:
    """Call it with a quantity's name and row. A formula is kept only where it gives the solver's number."""

    calculation: Calculation
    rules: Mapping[str, Rule]
    page_k: int | None = None
    stated: Collection[Place] = ()  # the question gives these, so nobody works them out
    met: Sequence[EarlierScene] = ()
    _made: dict[object, WorkingTerm] = field(default_factory=dict)

    def __call__(self, name: str, *index: int) -> WorkingTerm:
        return self._term(name, index, name in self.rules and not self.is_stated(name, *index))

    def given(self, name: str, *index: int) -> WorkingTerm:
        """Return a quantity without its formula."""
        return self._term(name, index, False)

    def is_stated(self, name: str, *index: int) -> bool:
        return self.place(name, index) in self.stated

    def at(self, k: int | None) -> "Terms":
        return replace(self, calculation=self.calculation.at(k))

    def place(self, name: str, index: Iterable[int]) -> Place:
        timeless = self.calculation.quantities[name].timeless
        return name, None if timeless else self.calculation.k, tuple(map(int, index))

    def measure(self, kind: str) -> Measure:
        return measure_of(kind, self.calculation.network)

    def line(
        self, noun: str, symbol: str, formula: Expression, kind: str = "number", where: str = ""
    ) -> WorkingTerm:
        """Return a line of working that is no quantity of its own."""
        line = WorkingTerm(
            noun, symbol, formula.value, self.measure(kind), where, find_formula=lambda: formula
        )
        return self._made.setdefault((noun, where, self.calculation.k, formula.value), line)

    def in_unit(self, term: WorkingTerm, measure: Measure) -> WorkingTerm:
        """Return a term in another unit, as a line of its own."""
        if math.isclose(term.measure.size, measure.size):
            return term
        formula = converted(term, term.measure, measure)
        line = WorkingTerm(
            term.noun, term.symbol, formula.value, measure, term.where, term.ids, None, lambda: formula
        )
        return self._made.setdefault((term, measure.name), line)

    def formulas(
        self, rule: Rule, term: WorkingTerm, index: Iterable[int], share: float = 1e-3
    ) -> Iterator[Expression]:
        """Yield those of a rule's formulas that give a term's value, to within this share."""
        try:
            for formula in rule(self, *index):
                if abs(formula.value - term.value) <= share * abs(term.value) + 1e-6:
                    yield formula
        except BadValue:  # it needs something that this network lacks
            return

    def _term(self, name: str, index: tuple[int, ...], worked: bool) -> WorkingTerm:
        place = self.place(name, index)
        if (place, worked) not in self._made:
            quantity = self.calculation.quantities[name]
            measure, (noun, symbol) = self.measure(quantity.kind), NAMES.get(name, (f"the {name}", name))
            if name == "resistance" and self._is_given_as_k(index[0]):
                symbol = "K"
            ids, where = self._whereabouts(quantity.axes, index)
            if place[1] != self.page_k and not quantity.timeless:
                where = f"{where} {when(place[1])}".strip()
                if not ids and place[1] is not None:
                    ids = [str(place[1])]

            def formula() -> Expression | None:
                return next(self.formulas(self.rules[name], term, index), None) if worked else None

            value = float(self.calculation[name][index]) / measure.size
            neighbours = partial(self._neighbours, name, index)
            term = WorkingTerm(noun, symbol, value, measure, where, ids, place, formula, neighbours)
            self._made[place, worked] = term
        return self._made[place, worked]

    def _is_given_as_k(self, link: int) -> bool:
        """Return whether a link's resistance is the very K of h = K Qⁿ that the network gives it."""
        links, units = self.calculation.network.links, self.calculation.network.units
        same_unit = (units.resistance_flow or units.flow) == units.base_flow
        return bool(same_unit and link < len(links) and links.law[link] == Law.POWER)

    def _whereabouts(self, axes: tuple[str, ...], index: tuple[int, ...]) -> tuple[list[str], str]:
        """Return an entry's ids, and the words that place it: "of pipe 4"."""
        system = self.calculation.scene.study.system
        ids = [self._ids(axis)[row] for axis, row in zip(axes, index, strict=False)]
        if axes == ("loop", "link"):
            return ids[1:], f"of {system.branch_name(index[1])} in loop {ids[0]}"
        if len(axes) == 2:
            return ids, f"in row {ids[0]}, column {ids[1]}"
        if axes == ("link",):
            return ids, f"of {system.branch_name(index[0])}"
        return ids, "" if not axes else f"of loop {ids[0]}" if axes == ("loop",) else f"at {ids[0]}"

    def _ids(self, axis: str) -> list[str]:
        system = self.calculation.scene.study.system
        if axis == "loop":
            return loop_names(self.calculation)
        if axis == "link":
            return list(system.branch_ids)
        nodes = self.calculation.network.nodes.ids
        return [*nodes, *["the outlet"] * (len(system.s) - len(nodes))]

    def _neighbours(self, name: str, index: tuple[int, ...]) -> Iterator[Neighbour]:
        for terms, other, place, likelihood, kinship in self._confusions(name, index):
            if "lift" in other and place[0] not in self.calculation.network.links.pumps:
                continue
            try:
                term = terms().given(other, *place)
            except (BadValue, IndexError):
                continue
            if term.place and term.place[1] == self.page_k != self.place(name, index)[1] and other == name:
                term = copy(term)  # beside another iteration's, even the page's own needs its k
                term.where = f"{term.where} {when(self.page_k)}".strip()
            if math.isfinite(term.value):
                yield Neighbour(term, likelihood, kinship)
        for earlier in self.met:
            with suppress(BadValue, IndexError):
                yield from self._as_met(earlier, name, index)

    def _as_met(self, earlier: EarlierScene, name: str, index: tuple[int, ...]) -> Iterator[Neighbour]:
        """Yield the same quantity in an earlier network. Its data are copied more often than its results."""
        quantities, own = self.calculation.quantities, self.given(name, *index)
        fixed = self.calculation.network.nodes.fixed, earlier.scene.network.nodes.fixed
        is_level = name == "head" and all(each[index] for each in fixed)
        is_result = earlier.is_example and not (is_level or quantities[name].timeless)
        if quantities[name].kind == "count" or len(earlier.scene.network.links) > LARGEST_EXAMPLE:
            return
        there = earlier.scene.calculation(self.calculation.k, quantities)
        value = float(there[name][index]) / own.measure.size
        if math.isfinite(value) and not math.isclose(value, own.value):
            slip = _FROM_THE_EXAMPLE if earlier.is_example else _FROM_BEFORE
            term = WorkingTerm(own.noun, own.symbol, value, own.measure, f"{own.where} earlier", own.ids)
            yield Neighbour(term, slip.likelihood * (0.6 if is_result else 1), earlier, slip)

    def _confusions(
        self, name: str, index: tuple[int, ...]
    ) -> Iterator[tuple[Callable[[], "Terms"], str, tuple[int, ...], float, object]]:
        """Yield another quantity of the same place, the same of another place, and of another iteration."""
        quantities, k = self.calculation.quantities, self.calculation.k
        for other, likelihood in TAKEN_FOR.get(name, {}).items():
            yield lambda: self, other, index if quantities[other].axes else (), likelihood, None
        axes, shape = quantities[name].axes, self.calculation[name].shape
        for axis in range(len(axes)):
            rows = self._nearest(axes[axis], index[axis], shape[axis])
            for rank, row in enumerate(rows):
                likelihood = COMMON if len(rows) <= 2 else OCCASIONAL * (2 if rank < 3 else 1)
                kinship = (axis, row) if len(axes) == 2 else (row - index[0]) % shape[0]
                yield lambda: self, name, (*index[:axis], row, *index[axis + 1 :]), likelihood, kinship
        if len(axes) == 2 and axes[0] == axes[1]:
            yield lambda: self, name, index[::-1], COMMON, "transposed"
            if index[0] == index[1]:
                for row in self._nearest(axes[0], index[0], shape[0]):
                    yield lambda: self, name, (row, row), 2 * OCCASIONAL, "diagonal"
        if not quantities[name].timeless:
            if k is None:
                others: dict[int | None, float] = dict.fromkeys(
                    (0, 1, 2), RARE if self.page_k is None else COMMON
                )
            else:
                others = {
                    0: OCCASIONAL,
                    k - 2: RARE,
                    k + 2: RARE,
                    None: OCCASIONAL,
                    k - 1: COMMON,
                    k + 1: COMMON / 2,
                }
            for at, likelihood in others.items():
                if at != k and (at is None or at >= 0):
                    yield partial(self.at, at), name, index, likelihood, ("k", at)

    def _nearest(self, axis: str, row: int, count: int) -> list[int]:
        """Return some other rows: those that touch this one on the map, then those near it in a table."""
        system = self.calculation.scene.study.system
        start, end = system.start, system.end
        touching: list[int] = []
        if axis == "link":
            ends = [start[row], end[row]]
            touching = np.flatnonzero(np.isin(start, ends) | np.isin(end, ends)).tolist()
        elif axis != "loop":
            touching = [*end[start == row].tolist(), *start[end == row].tolist()]
        listed = sorted(
            range(max(row - MOST_NEIGHBOURS, 0), min(row + MOST_NEIGHBOURS, count)),
            key=lambda r: abs(r - row),
        )
        rows = [*dict.fromkeys([*touching, *listed])]
        if axis == "junction":  # a reservoir has no row
            rows = [other for other in rows if not system.fixed[other]]
        return [other for other in rows if other != row and other < count][:MOST_NEIGHBOURS]


def when(k: int | None) -> str:
    return "in the solution" if k is None else f"at k = {k}"
