"""The mistakes that show in the number. Each is made again on the student's own network."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from tutor.analysis.jacobian import lemma_2, lemma_2_applies
from tutor.course.quantities import stages
from tutor.course.quantities.calculation import Alteration, Array, Calculation
from tutor.course.quantities.phrases import Value
from tutor.course.quantities.workings import names
from tutor.formats.values import BadValue
from tutor.hydraulics.laws import HW_CONSTANT, HW_DIAMETER_EXPONENT, HW_EXPONENT
from tutor.network.model import Network
from tutor.units import UNITS, unit_symbol

Outcomes = Callable[[Value], Iterator[Array]]
_UNIT_WORDS = {"in": "inches", "mm": "millimetres", "ft": "feet", "m": "metres"}


def unit_in_words(name: str) -> str:
    return _UNIT_WORDS.get(name, unit_symbol(name))


@dataclass(frozen=True)
class Mistake:
    label: str  # completes "with …"
    advice: str  # a question first, unless the mistake is accepted
    outcomes: Outcomes
    accepted: bool = False  # not wrong, only different: it earns the mark, with a note

    def worded(self, network: Network) -> tuple[str, str]:
        """Return the label and the advice in a network's units."""
        units, us = network.units, network.units.system == "us"
        words = {
            "diameter": unit_in_words(units.diameter.name),
            "head": unit_in_words(units.head.name),
            "flow": units.flow.symbol,
            "base": units.base_flow.symbol,
            "pressure": "psi" if us else units.pressure.name.replace("m", "kPa"),
            "other": "the SI constant 10.67 in US units" if us else "the US constant 4.727 in SI units",
            "constant": "4.727" if us else "10.67",
        }
        return self.label.format_map(words), self.advice.format_map(words)


def _altering(**alterations: Alteration) -> Outcomes:
    """The mistake replaces some lines of the working, and the rest follows."""
    named = {name.replace("_", " "): alter for name, alter in alterations.items()}
    return lambda value: iter([value.on(value.calculation.altered(named))])


def _finally(change: Callable[[Value, Array], Array]) -> Outcomes:
    """The mistake is made in the last line."""
    return lambda value: iter([change(value, value.entries)])


def _in_pipes(change: Alteration) -> Alteration:
    return lambda calc, values: np.where(stages.hazen_williams(calc), change(calc, values), values)


def _flow_unit(calc: Calculation) -> float:
    """How many of the shown flow unit make one of the formulas': 448.8 gpm to the cfs."""
    return calc.network.units.base_flow.size / calc.network.units.flow.size


def _per_head(calc: Calculation) -> float:
    """What a unit of head measures on a pressure gauge: 0.433 psi to the foot."""
    units = calc.network.units
    gauge = units.pressure if units.pressure.dimension == "pressure" else UNITS["kPa"]
    return units.head.size / gauge.size


def _other_constant(calc: Calculation, A: Array) -> Array:
    ratio = HW_CONSTANT["si"] / HW_CONSTANT["us"]
    return np.asarray(A * (ratio if calc.network.units.system == "us" else 1 / ratio))


def _textbook_resistance(calc: Calculation, A: Array) -> Array:
    d = calc["diameter"] / calc.network.units.head.size
    return np.asarray(A * calc["roughness"] ** (HW_EXPONENT - 1.85) * d ** (HW_DIAMETER_EXPONENT - 4.87))


def _demand_sign(value: Value) -> Iterator[Array]:
    if value.calculation.network.nodes.fixed.sum() == 1:
        name = "flow" if value.calculation.k is None or value.phrase.name == "flow" else "injection"
        yield value.on(value.calculation.altered({name: lambda calc, v: -v, "injection": lambda calc, v: -v}))


def _direction(value: Value) -> Iterator[Array]:
    """One link's entries negated: one flow, or one column of the incidence matrix."""
    links = np.array(value.index[-1])
    for link in dict.fromkeys(links.tolist()):
        yield np.where(links == link, -value.entries, value.entries)


def _wrong_iterate(value: Value) -> Iterator[Array]:
    for k in () if value.k is None else (value.k - 1, value.k + 1):
        try:
            yield value.on(value.calculation.at(k))
        except BadValue:  # the run has no such iterate
            continue


def _printed_lemma(value: Value) -> Iterator[Array]:
    exact = value.calculation.scene.exact
    if value.calculation.scene.study.method.has_jacobian_of_t and lemma_2_applies(exact.statuses, exact.q):
        J = lemma_2(exact.statuses, exact.q, corrected=False)
        yield from _altering(
            jacobian=lambda calc, _: J, eigenvalues=lambda calc, _: np.linalg.eigvals(J).real
        )(value)


def _without_reservoir_pipes(calc: Calculation, Z: Array) -> Array:
    return np.asarray(Z + np.diag(Z[:, calc.statuses.system.fixed].sum(axis=1)))


def _in_base_unit(value: Value, q: Array) -> Array:
    return q / _flow_unit(value.calculation) if value.quantity.kind in ("flow", "weight") else q


MISTAKES: dict[str, Mistake] = {
    "diameter-unit": Mistake(
        "the diameter left in {diameter}",
        "Did you leave the diameter in {diameter}? The formula takes it in {head}.",
        _altering(
            diameter=lambda calc, d: d * calc.network.units.head.size / calc.network.units.diameter.size
        ),
    ),
    "radius": Mistake(*names.RADIUS, _altering(diameter=lambda calc, d: d / 2)),
    "other-constant": Mistake(
        "{other}",
        "Did you use {other}? Here the constant is {constant}.",
        _altering(resistance=_in_pipes(_other_constant)),
    ),
    "flow-unit": Mistake(
        "the flow left in {flow}",
        "Did you leave the flow in {flow}? The law takes it in {base}.",
        _altering(loss=_in_pipes(lambda calc, h: h * _flow_unit(calc) ** calc["exponent"])),
    ),
    "flow-unit-in-reynolds": Mistake(
        "the flow left in {flow}",
        "Did you leave the flow in {flow}? The formula takes it in {base}.",
        _altering(flow=lambda calc, q: q * _flow_unit(calc)),
    ),
    "exponent-2": Mistake(
        "the exponent 2",
        "Did you square the flow? Hazen-Williams has 1.852.",
        _altering(exponent=_in_pipes(lambda calc, n: n * 0 + 2)),
    ),
    "dropped-q": Mistake(
        "the last factor q dropped",
        "Did you drop the last q? The law is A |q|^0.852 q, so the power is 1.852 in all.",
        _altering(exponent=_in_pipes(lambda calc, n: n - 1)),
    ),
    "psi-for-head": Mistake(
        "{pressure} in place of {head}",
        "Is that in {pressure}? A head is a height of water, so it needs no converting.",
        _finally(lambda value, h: h * _per_head(value.calculation)),
    ),
    "head-for-psi": Mistake(
        "the pressure left in {head} of water",
        "Is that still in {head} of water? Convert it, or write the unit after the number.",
        _finally(lambda value, p: p * value.measure.size / value.calculation.network.units.head.size),
    ),
    "no-elevation": Mistake(
        "the elevation left out",
        "Did you leave out the elevation? Only the head above the ground is pressure.",
        _altering(elevation=lambda calc, z: z * 0),
    ),
    "no-loss": Mistake(*names.NO_LOSS, _altering(relative_head=lambda calc, h: h * 0)),
    "demand-sign": Mistake(*names.DEMAND_SIGN, _demand_sign),
    "direction": Mistake(
        "a pipe's direction reversed",
        "Did you take a pipe the wrong way round? Signs follow the way that it is drawn.",
        _direction,
    ),
    "no-h0": Mistake(
        "the reservoir's head h₀ left out",
        "Is that h − h₀? Add the reservoir's head back.",
        _finally(lambda value, h: h - stages.datum(value.calculation)),
    ),
    "reciprocal-weights": Mistake(
        "the resistance as the weight",
        "Is a weight upside down? A weight is flow per head: large for an easy pipe.",
        _altering(weight=lambda calc, g: np.where(g > 0, calc.network.units.conductance_size**2 / g, 0.0)),
    ),
    "laplacian-signs": Mistake(*names.PLUS_SIGNS, _altering(laplacian=lambda calc, Z: np.abs(Z))),
    "reservoir-pipe": Mistake(*names.RESERVOIR_PIPE, _altering(laplacian=_without_reservoir_pipes)),
    "wrong-iterate": Mistake(
        "the iterate just before or after",
        "Are you one iteration out? Check k: the start is k = 0, and T(qᵏ) is qᵏ⁺¹.",
        _wrong_iterate,
    ),
    "summed-changes": Mistake(
        "the changes added up",
        "Did you add up the changes? The norm ‖·‖∞ is the largest one alone.",
        _finally(lambda value, _: np.abs(value.calculation["change"]).sum(keepdims=True)),
    ),
    "upside-down": Mistake(
        "the ratio upside down",
        "Is the ratio upside down? The newer step goes on top.",
        _finally(lambda value, ratio: 1 / ratio),
    ),
    "tolerance-unit": Mistake(
        "ε read in {base}",
        "Did you read ε in {base}? It is in {flow}, like the flows.",
        _altering(tolerance=lambda calc, epsilon: epsilon * _flow_unit(calc)),
    ),
    "printed-lemma": Mistake(
        "Lemma 2 as printed",
        "Did you use Lemma 2 as printed? Its H lacks a factor 0.852, so each eigenvalue 0 becomes 0.148.",
        _printed_lemma,
    ),
    "reservoir-counted": Mistake(
        "the reservoir counted as a junction",
        "Did you count the reservoir as a junction? Its head is known, so it brings no equation.",
        _finally(lambda value, loops: loops - value.calculation.network.nodes.fixed.sum()),
    ),
    "no-exponent": Mistake(
        *names.NO_EXPONENT, _finally(lambda value, dQ: dQ * value.calculation["exponent"].max())
    ),
    "evaluations": Mistake(
        "the evaluations of T counted",
        "The last one only tests, so k itself stops one short.",
        _finally(lambda value, k: k + 1),
        accepted=True,
    ),
    "textbook": Mistake(
        "the textbooks' exponents 1.85 and 4.87",
        "The panels use 1.852 and 4.871, so they differ a little.",
        _altering(
            resistance=_in_pipes(_textbook_resistance), exponent=_in_pipes(lambda calc, n: n * 0 + 1.85)
        ),
        accepted=True,
    ),
    # The last two are tried on every answer, when nothing else fits.
    "base-unit": Mistake(
        "the answer left in {base}",
        "Is that still in {base}? A bare number is read in {flow}: convert it, or write its unit.",
        _finally(_in_base_unit),
    ),
    "sign": Mistake(
        "the opposite sign",
        "Is the sign wrong? The size is right.",
        _finally(lambda value, entries: -entries),
    ),
}
LAST_RESORTS = ("base-unit", "sign")
