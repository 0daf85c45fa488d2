"""The workings of one pipe or pump: its resistance, its loss, and the lines that stand in for its law."""

import math
from collections.abc import Iterator

import numpy as np

from tutor.course.quantities.expression import (
    CLASSIC,
    COMMON,
    OCCASIONAL,
    Expression,
    WorkingTerm,
    call,
    constant,
    converted,
    total,
    wrapped,
)
from tutor.course.quantities.workings import names
from tutor.course.quantities.workings.terms import Rule, Terms
from tutor.hydraulics import laws
from tutor.network.model import Law, LinkKind
from tutor.units import GRAVITY, WATER_WEIGHT

PI = constant(math.pi, "π")
Formulas = Iterator[Expression]


def base_flow(t: Terms, flow: WorkingTerm) -> WorkingTerm:
    """Return a flow in cfs or m³/s, as the laws take it."""
    return t.in_unit(flow, t.measure("base flow"))


def width(t: Terms, pipe: int) -> Expression:
    """Return a diameter in feet or metres."""
    d = t.in_unit(t("diameter", pipe), t.measure("head"))
    return d.mistaken(d / 2, *names.RADIUS, COMMON)


def gravity(t: Terms) -> Expression:
    us = t.calculation.network.units.system == "us"
    g = GRAVITY / t.measure("head").size
    question = "Did you take g from the other system of units?"
    return wrapped(round(g, 2) if us else 9.81).mistaken(
        9.81 if us else 32.2, "g in the wrong units", question
    )


def exponent(t: Terms, link: int) -> Expression:
    """Return n: a number where the law fixes it, and a named quantity where the network sets it."""
    n = t("exponent", link)
    return _or_textbook(n.value, 1.85) if n.value == laws.HW_EXPONENT else wrapped(2.0) if n.value == 2 else n


def _or_textbook(exact: float, printed: float) -> Expression:
    return wrapped(exact).mistaken(printed, "the textbooks' exponents", "", CLASSIC)


def _law(t: Terms, link: int) -> Law | None:
    links = t.calculation.network.links
    return Law(links.law[link]) if link < len(links) and links.kind[link] == LinkKind.PIPE else None


def resistance(t: Terms, pipe: int) -> Formulas:
    law, system = _law(t, pipe), t.calculation.network.units.system
    if law is None:
        return
    L, C, d = t("length", pipe), t("roughness", pipe), width(t, pipe)
    if law is Law.HAZEN_WILLIAMS:
        here, there = (4.727, 10.67) if system == "us" else (10.67, 4.727)
        other = "the SI constant 10.67 in US units" if system == "us" else "the US constant 4.727 in SI units"
        factor = wrapped(here).mistaken(
            there, other, f"Did you use {there}? In these units the constant is {here}."
        )
        below = C ** _or_textbook(laws.HW_EXPONENT, 1.85) * d ** _or_textbook(laws.HW_DIAMETER_EXPONENT, 4.87)
        yield (
            factor
            * L
            / below.mistaken(
                C**laws.HW_DIAMETER_EXPONENT * d**laws.HW_EXPONENT,
                "the two powers swapped",
                "Did you swap the powers? C has 1.852, and d has 4.871.",
            )
        )
    elif law is Law.FIXED_FRICTION:
        yield 8 * friction_factor(t, pipe) * L / (gravity(t) * PI**2 * d**5)
    elif law is Law.CHEZY_MANNING:
        n = WorkingTerm("Manning's n", "n", C.value)
        yield (n / (round(laws.MANNING_CONSTANT[system], 4) * t("area", pipe))) ** 2 * L / (d / 4) ** 1.333


def friction_factor(t: Terms, pipe: int) -> Expression:
    f, question = (
        t("friction factor", pipe),
        "Did you mix up Darcy's f and Fanning's, which is a quarter of it?",
    )
    name = "Fanning's friction factor"
    return f.mistaken(4 * f, name, question).mistaken(f / 4, name, question)


def area(t: Terms, pipe: int) -> Formulas:
    d = width(t, pipe)
    question = "Did you put the diameter into π r²? With the diameter, the area is π d²/4."
    yield (PI * d**2 / 4).mistaken(PI * d**2, "π d² for the area", question, CLASSIC)


def velocity(t: Terms, pipe: int) -> Formulas:
    yield base_flow(t, t("flow", pipe)) / t("area", pipe)


def velocity_head(t: Terms, pipe: int) -> Formulas:
    yield t("velocity", pipe) ** 2 / (2 * gravity(t))


def reynolds(t: Terms, pipe: int) -> Formulas:
    network, size = t.calculation.network, t.measure("head").size
    other = 1e-6 if network.units.system == "us" else 1.1e-5
    viscosity = WorkingTerm("the viscosity", "ν", network.viscosity / size**2).mistaken(
        other, "ν in the wrong units", "Did you take ν from the other system of units?", OCCASIONAL
    )
    yield abs(t("velocity", pipe)) * width(t, pipe) / viscosity
    yield 4 * abs(base_flow(t, t("flow", pipe))) / (PI * width(t, pipe) * viscosity)


def friction(t: Terms, link: int, flow: WorkingTerm) -> Expression:
    """Return A |q|ⁿ⁻¹ q."""
    return t("resistance", link) * call("signed power", base_flow(t, flow), exponent(t, link))


def loss(t: Terms, link: int) -> Formulas:
    q, law, links = t("flow", link), _law(t, link), t.calculation.network.links
    if link in links.pumps:
        yield -t("lift", link)
        return
    ways = [friction(t, link, q)]
    if law in (Law.DARCY_WEISBACH, Law.FIXED_FRICTION):
        darcy = friction_factor(t, link) * t("length", link) / width(t, link) * t("velocity head", link)
        ways.insert(0, darcy if q.value >= 0 else -darcy)
    for way in ways:
        if link < len(links) and links.minor_loss[link] > 0:
            minor = t("minor loss coefficient", link) * t("velocity head", link)
            parts = [
                t.line("the loss to friction", "friction", way, "head", q.where),
                t.line("the minor loss", "minor", minor, "head", q.where),
            ]
            yield total(parts, [1, q.value])
        else:
            yield way


def lift(t: Terms, pump: int) -> Formulas:
    q = t("flow", pump)
    fall = t("resistance", pump) * base_flow(t, q) ** exponent(t, pump)
    yield t("shutoff head", pump) - t.line("the fall of the pump's curve", "A qⁿ", fall, "head")
    system = t.calculation.scene.study.system
    yield t.given("head", system.end[pump]) - t.given("head", system.start[pump])


def weight(t: Terms, link: int) -> Formulas:
    q, h, A, n = t("flow", link), t("loss", link), t("resistance", link), exponent(t, link)
    unit, base = q.measure.symbol, t.measure("base flow").symbol
    top = q.mistaken(
        base_flow(t, q),
        f"the weight left in {base}",
        f"Did you put the flow in {base} on top? Only the law needs {base}: a weight has {unit} over "
        "the loss.",
        CLASSIC,
    )
    chord = (
        (top / h)
        .mistaken(h / q, "the weight upside down", "Is it upside down? A weight is flow over loss.", CLASSIC)
        .mistaken(
            h / base_flow(t, q),
            "the weight upside down",
            f"Is that A |q|ⁿ⁻¹? A weight is the other way up: the flow in {unit} over the loss.",
        )
        .mistaken(1 / A, "1/A as the weight", "Did you take 1/A? A weight also depends on the flow.")
        .mistaken(1 / h, "1 over the loss as the weight", "Did you leave the flow off the top of q / loss?")
        .mistaken(
            1 / (A * abs(q) ** (n - 1)),
            f"the flow left in {unit}",
            f"Is the flow still in {unit}? The law takes {base}.",
        )
        .mistaken(
            q / (n * h),
            "the tangent's weight",
            "Did you use the tangent? This step takes the chord.",
            OCCASIONAL,
        )
    )
    if q.value < 0:
        question = "Is that 1 over the loss? A weight is q / loss, so its power of |q| is n − 1, not n."
        chord = chord.mistaken(1 / abs(h), "1 over the loss as the weight", question)
        question = (
            "Did you give the weight the flow's sign? The loss has that sign too, so q / loss is positive."
        )
        chord = chord.mistaken(q / abs(h), "a weight with the flow's sign", question, 1.2 * CLASSIC)
    yield chord
    question = "Did you use the chord? This step takes the tangent, which is n times as steep."
    yield (top / (n * h)).mistaken(q / h, "the chord's weight", question, CLASSIC)
    yield top / (t("shutoff head", link) - t("lift", link))


def chord_slope(t: Terms, link: int) -> Formulas:
    yield t("loss", link) / t("flow", link)


def tangent_slope(t: Terms, link: int) -> Formulas:
    yield exponent(t, link) * t("loss", link) / t("flow", link)


def power(t: Terms, link: int) -> Formulas:
    units, pump = t.calculation.network.units, link in t.calculation.network.links.pumps
    q, h = base_flow(t, t("flow", link)), t("lift" if pump else "loss", link)
    gravity = t.calculation.network.specific_gravity
    if units.system == "us":
        yield wrapped(round(62.4 * gravity, 2)) * q * h / 550
    else:
        weight = round(WATER_WEIGHT * gravity / 1000, 3)
        yield wrapped(weight).mistaken(9.81 * gravity, "9.81 for the weight of water", "", CLASSIC) * q * h


def pressure(t: Terms, node: int) -> Formulas:
    above = t("pressure head", node)
    if math.isclose(above.measure.size, t.measure("pressure").size):
        yield from pressure_head(t, node)
        return
    h, z = t("head", node), t("elevation", node)
    units = above.measure, t.measure("pressure")
    question = "Did you convert the head alone? Take the elevation away first, and then convert."
    formula = converted(above, *units).mistaken(converted(h, *units) - z, "only the head converted", question)
    question = "Did you convert the elevation alone? Take it from the head first, and then convert."
    yield formula.mistaken(h - converted(z, *units), "only the elevation converted", question, OCCASIONAL)


def pressure_head(t: Terms, node: int) -> Formulas:
    h, z = t("head", node), t("elevation", node)
    source = t("head", int(np.flatnonzero(t.calculation.network.nodes.fixed)[0]))
    above = h.mistaken(source, *names.NO_LOSS, CLASSIC) - z
    question = (
        "Did you use the head that was lost? Pressure comes from the head that is left, above the ground."
    )
    yield above.mistaken(source - h, "the head lost as the pressure", question)


def content(t: Terms) -> Formulas:
    def share(link: int) -> WorkingTerm:
        q, n = t("flow", link), exponent(t, link)
        below = n + 1 if isinstance(n, WorkingTerm) else wrapped(round(n.value + 1, 6))
        return t.line("the content", f"C({q.ids[0]})", q * t("loss", link) / below, "content", q.where)

    yield total(map(share, range(len(t.calculation.network.links))))


def cost(t: Terms) -> Formulas:
    pipes = np.flatnonzero(t.calculation.network.links.kind == LinkKind.PIPE).tolist()
    listed = sorted(price * t.measure("head").size for price in t.calculation.scene.prices.values())

    def priced(pipe: int) -> Expression:
        price: Expression = t("price", pipe)
        question = f"Did you read the price {t('price', pipe).where} under another diameter?"
        for other in sorted(listed, key=lambda each: abs(each - t("price", pipe).value))[1:3]:
            price = price.mistaken(other, "the price of another size", question)
        return t("length", pipe) * price

    whole = total(map(priced, pipes))
    lengths = total(t("length", pipe) for pipe in pipes)
    for price in {t("price", pipe).value for pipe in pipes} | set(listed):
        question = "Did you use one price for all the pipes? Each has the price of its own diameter."
        whole = whole.mistaken(lengths * price, "one price for all the pipes", question)
    prices = total(t("price", pipe) for pipe in pipes)
    yield whole.mistaken(
        prices, "the lengths left out", "Did you add up the prices? They are for a unit of length."
    )


RULES: dict[str, Rule] = {
    "resistance": resistance,
    "area": area,
    "velocity": velocity,
    "velocity head": velocity_head,
    "reynolds": reynolds,
    "loss": loss,
    "lift": lift,
    "weight": weight,
    "chord slope": chord_slope,
    "tangent slope": tangent_slope,
    "power": power,
    "pressure": pressure,
    "pressure head": pressure_head,
    "content": content,
    "excess content": lambda t: [t("content") - t.at(None).given("content")],
    "cost": cost,
}
