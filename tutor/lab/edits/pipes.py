"""Change the sizes and the law of some pipes."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from tutor.errors import InputError, listing
from tutor.formats import values
from tutor.formats.fields import Fields
from tutor.formats.yaml_network.elements import implied_law
from tutor.formats.yaml_network.keys import FRICTION_KEYS
from tutor.lab.edits import friction
from tutor.lab.edits.command import Command, common, new_measures, new_values, shown
from tutor.lab.edits.naming import refusal
from tutor.network.model import Indices, Law, LinkKind, Network, Vector
from tutor.network.validate import EXPONENTS, value_flaws
from tutor.text import capital, counted, figure
from tutor.units import Units

KEYS = ("diameter", "length", "roughness", "minor_loss", "law", "resistance", "exponent", "friction_factor")

_TITLES = {
    Law.HAZEN_WILLIAMS: "Hazen-Williams",
    Law.DARCY_WEISBACH: "Darcy-Weisbach",
    Law.FIXED_FRICTION: "Darcy-Weisbach with a fixed f",
    Law.CHEZY_MANNING: "Chezy-Manning",
    Law.POWER: "h = K·Qⁿ",
}


def with_values(
    network: Network, pipes: Indices, fields: Fields, command: Command
) -> tuple[Network, list[str]]:
    """Return the network with some pipes changed, and a phrase for each change."""
    network, phrases = _resized(network, pipes, fields, command)
    if any(key in fields for key in ("law", "exponent", *FRICTION_KEYS)):
        network, phrase = _with_friction(network, pipes, fields, command)
        phrases.append(phrase)
    links = network.links
    if (shapeless := np.isnan(links.diameter[pipes]) & (links.minor_loss[pipes] > 0)).any():
        cause = f"{links.name(pipes[shapeless][0])} has no diameter, and a minor loss needs its velocity"
        raise refusal(cause, "Give a diameter too.")
    return network, phrases


def _set(network: Network, pipes: Indices, **values: Vector | float) -> Network:
    return replace(network, links=network.links.with_row(pipes, **values))


def _resized(network: Network, pipes: Indices, fields: Fields, command: Command) -> tuple[Network, list[str]]:
    old, units, phrases, sizes = network.links, command.units, [], {}
    for key, unit in (("length", units.head), ("diameter", units.diameter), ("minor_loss", None)):
        if key in fields:
            sizes[key], phrase = new_measures(fields, key, getattr(old, key)[pipes], unit)
            phrases.append(phrase)
    fields.faults.check()
    if not sizes:
        return network, phrases
    network = _set(network, pipes, **sizes)
    power = pipes[old.law[pipes] == Law.POWER]
    if len(power) and "resistance" not in fields and sizes.keys() - {"minor_loss"}:
        _check_values(network, fields)
        new = network.links
        longer, wider = new.length[power] / old.length[power], new.diameter[power] / old.diameter[power]
        scale = np.nan_to_num(longer, nan=1.0) / np.nan_to_num(wider, nan=1.0) ** 5
        network = _set(network, power, roughness=old.roughness[power] * scale)
        phrases.append("K scaled by length / diameter⁵" if (scale != 1).any() else "the same K")
    return network, phrases


def _check_values(network: Network, fields: Fields) -> None:
    """Refuse impossible sizes before anything is computed from them."""
    if flaw := next(value_flaws(network), None):
        fields.faults.add(flaw.cause, flaw.fix)
    fields.faults.check()


def _law_asked(network: Network, pipes: Indices, fields: Fields) -> Law:
    if fields.entries.keys() & {"law", "resistance", "friction_factor"}:
        return implied_law(fields, Law.POWER)
    if "exponent" in fields:
        return Law.POWER
    laws = {Law(law) for law in network.links.law[pipes].tolist()}
    laws = {Law.DARCY_WEISBACH if law == Law.FIXED_FRICTION else law for law in laws}
    if len(laws) > 1:
        raise refusal(
            "the pipes follow different laws, so a roughness means different things", "Name a law too."
        )
    return laws.pop()


def _exponent(text: str) -> float:
    if not EXPONENTS[0] <= (exponent := values.number(text)) <= EXPONENTS[1]:
        fix = f"Give {EXPONENTS[0]:g} (laminar) to {EXPONENTS[1]:g}; fully rough flow has 2."
        raise values.BadValue(f"{exponent:g} is out of range", fix)
    return exponent


def _with_friction(network: Network, pipes: Indices, fields: Fields, command: Command) -> tuple[Network, str]:
    links, law = network.links, _law_asked(network, pipes, fields)
    default_exponent = common(links.exponent[pipes]) if law == Law.POWER else math.nan
    exponent = fields.get("exponent", _exponent, 2.0 if math.isnan(default_exponent) else default_exponent)
    _check_values(network, fields)
    if error := _mismatch(network, pipes, law, fields):
        raise error
    noun, size, unit = measure(law, exponent, command)
    same = (links.law[pipes] == law) & ((links.exponent[pipes] == exponent) | (law != Law.POWER))
    title = f"{_TITLES[law]} with n = {shown(exponent)}" if law == Law.POWER else _TITLES[law]

    roughness = links.roughness[pipes]
    if key := next((key for key in FRICTION_KEYS if key in fields), ""):
        parse: Callable[[str], float] = values.number
        if law == Law.POWER:
            parse = partial(command.context.resistance, exponent=exponent)
        elif law == Law.DARCY_WEISBACH:
            parse = partial(values.quantity, default=command.units.roughness)
        old = roughness if same.all() else np.full(len(pipes), math.nan)
        roughness, phrase = new_values(fields, key, old, parse, size, unit)
        phrase = phrase if same.all() else f"{title}, {phrase}"
    elif same.all():
        phrase = f"{title}, as before"
    else:
        found = friction.equivalent_roughness(network, pipes[~same], law, exponent)
        roughness[~same] = found = friction.rounded(found / size, 3) * size
        span = " to ".join(dict.fromkeys(figure(end / size) for end in (found.min(), found.max())))
        phrase = (
            f"{title}, {noun} {span} {unit}".rstrip() + f", for a like loss{_at(network, pipes, command)}"
        )
    return _set(
        network, pipes, law=law, roughness=roughness, exponent=exponent if law == Law.POWER else math.nan
    ), phrase


def _mismatch(network: Network, pipes: Indices, law: Law, fields: Fields) -> InputError | None:
    links = network.links
    if law == Law.POWER and "roughness" in fields:
        return refusal(f"{_TITLES[law]} has no roughness", "Give a resistance, K, or name another law too.")
    if law != Law.POWER and "exponent" in fields:
        return refusal(f"{_TITLES[law]} has its own exponent", "Give the exponent alone, for h = K·Qⁿ.")
    sizeless = pipes[np.isnan(links.length[pipes] + links.diameter[pipes])]
    if law != Law.POWER and len(sizeless):
        names = listing([links.ids[pipe] for pipe in sizeless], most=5)
        cause = f"{_TITLES[law]} needs a length and a diameter, and they are missing from {names}"
        return refusal(cause, "Give them in the same edit: add 'length 1000 diameter 8 in'.")
    return None


def _at(network: Network, pipes: Indices, command: Command) -> str:
    units = command.units
    if np.isnan(network.links.diameter[pipes]).any():
        return " at a typical flow"
    velocity = friction.TYPICAL_VELOCITY[network.units.system]
    return f" at {figure(velocity / units.velocity.size, 3)} {units.velocity.name}"


def measure(law: Law, exponent: float, command: Command) -> tuple[str, float, str]:
    """Return what a law calls the `roughness` column, and the size and the name of its unit."""
    units = command.units
    if law == Law.POWER:
        flow = units.resistance_flow
        head = Units.of(flow.system).head if flow else units.head
        unit = f"in {head.name} and {(flow or units.flow).name}"
        return "resistance", units.written_resistance_size(exponent), unit
    if law == Law.DARCY_WEISBACH:
        return "roughness", units.roughness.size, units.roughness.name
    return "friction factor" if law == Law.FIXED_FRICTION else "roughness", 1.0, ""


def reread_resistances(command: Command) -> tuple[Network, str]:
    """`resistances for m3/s`: keep the number K of every pipe, and take it to be for another flow unit."""
    network, units = command.network, command.units
    if not command.rest:
        raise refusal("nothing is said of the resistances", "Write 'resistances for m3/s', or 'for cfs'.")
    command.take(("are",))
    flow, links = values.resistance_flow(" ".join(command.rest)), network.links
    roughness, written = links.roughness.copy(), network.units.written_resistance_size
    power = (links.kind == LinkKind.PIPE) & (links.law == Law.POWER)
    for n in set(links.exponent[power].tolist()):
        roughness[power & (links.exponent == n)] *= written(n, flow) / written(n)
    new_units = replace(network.units, resistance_flow=None if flow.name == network.units.flow.name else flow)
    kept = f" {capital(counted(int(power.sum()), 'pipe'))} kept the same number." if power.any() else ""
    return replace(network, units=new_units, links=links.changed(roughness=roughness)), (
        f"K is now read for flows in {flow.name}, while flows stay in {units.flow.name}.{kept}"
    )
