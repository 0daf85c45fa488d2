"""Why a student may have picked the wrong id or word."""

from collections.abc import Callable, Iterator

import numpy as np

from tutor.course.marking.questions import SlipFeedback
from tutor.course.quantities import planted
from tutor.course.quantities.calculation import Array, Calculation
from tutor.course.quantities.derived import walk_outwards
from tutor.course.quantities.phrases import Value
from tutor.course.quantities.workings.solution import LOWEST_PRESSURE
from tutor.formats.values import BadValue

# Ways to pick, in groups from the likeliest down: the words for each, and the score whose largest it takes.
Ways = list[dict[str, Callable[[Calculation], Array]]]


def _distance(calc: Calculation) -> Array:
    distance, lengths = np.zeros(len(calc["head"])), np.nan_to_num(calc["length"], nan=1.0)
    for node, parent, link in walk_outwards(calc):
        distance[node] = distance[parent] + lengths[link]
    return distance


_WAYS: dict[str, Ways] = {
    "weakest junction": [
        {"the highest ground": lambda c: c["elevation"], "the lowest head": lambda c: -c["head"]},
        {"the longest way from the reservoir": _distance},
        {"the highest pressure": lambda c: c["pressure"], "the lowest ground": lambda c: -c["elevation"]},
        {"the largest demand": lambda c: c["demand"]},
    ],
    "slowest link": [
        {"the most negative flow": lambda c: -c["flow"], "the smallest diameter": lambda c: -c["diameter"]},
        {"the smallest positive flow": lambda c: np.where(c["flow"] > 0, -c["flow"], np.nan)},
        {
            "the largest flow": lambda c: np.abs(c["flow"]),
            "the highest velocity": lambda c: np.abs(c["velocity"]),
        },
        {"the largest loss": lambda c: np.abs(c["loss"]), "the largest diameter": lambda c: c["diameter"]},
        {"the greatest length": lambda c: c["length"]},
    ],
    "fastest link": [
        {"the largest flow": lambda c: np.abs(c["flow"]), "the smallest diameter": lambda c: -c["diameter"]},
        {
            "the largest positive velocity": lambda c: c["velocity"],
            "the largest loss": lambda c: np.abs(c["loss"]),
        },
    ],
    "most changed link": [
        {
            "the largest positive change": lambda c: c["change"],
            "the most negative change": lambda c: -c["change"],
        },
        {"the largest new flow": lambda c: np.abs(c["new flow"])},
        {"the largest change for its size": lambda c: np.abs(c["change"] / c["flow"])},
        {"the smallest change": lambda c: -np.abs(c["change"])},
    ],
}
_PRINCIPLES = {
    "weakest junction": LOWEST_PRESSURE,
    "slowest link": "Re goes with the size of the flow over the diameter, whatever its sign.",
    "fastest link": "Velocity is the size of the flow over the pipe's area.",
    "most changed link": "Compare the sizes of T(q) − q, without their signs.",
    "faulty row": "Check each row's sum against the weight of its pipes to the reservoir.",
    "from": "Go by the way that the pipe is drawn, in the table of pipes, whichever way its water runs.",
    "to": "Go by the way that the pipe is drawn, in the table of pipes, whichever way its water runs.",
}
_WORDS = {
    "active": (
        "a valve taken to hold its setting",
        "Can it hold its setting? Compare the head that it needs with the head that reaches it.",
    ),
    "open": ("a link taken to be fully open", "Would the heads at its two ends let it stay fully open?"),
    "shut": (
        "a link taken to be shut",
        "Would water run backwards through it, or is its setting already passed? Only then does it shut.",
    ),
    "closed": (
        "a link taken to be closed",
        "Has anyone closed it? A link that the heads stop is called shut, and even that needs a reason.",
    ),
    "converged": (
        "a run taken to converge",
        "Does the residual really fall to ε? Look at the size of the eigenvalues.",
    ),
    "cycling": (
        "a run taken to cycle",
        "Do the same flows really come back? That needs an eigenvalue of size 1.",
    ),
    "diverged": (
        "a run taken to diverge",
        "Do the steps really grow? That needs an eigenvalue beyond size 1.",
    ),
}


def explain_pick(value: Value, picked: str) -> SlipFeedback:
    name = value.phrase.name
    principle = _PRINCIPLES.get(name, "Look at the panels again, and rule out the others one at a time.")
    if name in ("status", "outcome") and picked in _WORDS:
        slip, question = _WORDS[picked]
        return SlipFeedback(f"Not that one. {question}", slip)
    for slip, question in _reasons(value, picked):
        return SlipFeedback(f"Not that one. {question} {principle}", slip)
    return SlipFeedback(f"Not that one. {principle}")


def _reasons(value: Value, picked: str) -> Iterator[tuple[str, str]]:
    calc, name = value.calculation, value.phrase.name
    nodes, links = calc.network.nodes, calc.network.links
    if name in ("from", "to") and picked == calc["to" if name == "from" else "from"][value.index][0]:
        yield "the two ends swapped", "Is that the pipe's other end?"
    if name == "faulty row":
        node, system = nodes.index[picked], calc.scene.study.system
        fed = np.concatenate([system.start[system.fixed[system.end]], system.end[system.fixed[system.start]]])
        if node in fed:
            yield "a row beside the reservoir blamed", "Did you pick it because it does not add up to 0?"
        elif calc["laplacian"][node, planted.planted(calc)[0]]:
            yield "a sound row blamed", "Did you add that row up? Its entries agree with each other."
    ids, allowed = (
        (links.ids, np.ones(len(links), dtype=bool)) if name.endswith("link") else (nodes.ids, ~nodes.fixed)
    )
    for group in _WAYS.get(name, ()):
        fitting = [words for words, score in group.items() if picked in _tops(calc, score, ids, allowed)]
        if fitting:
            yield f"{' or '.join(fitting)} picked", f"Did you pick the one with {', or with '.join(fitting)}?"


def _tops(
    calc: Calculation, score: Callable[[Calculation], Array], ids: tuple[str, ...], allowed: Array
) -> list[str]:
    try:
        with np.errstate(all="ignore"):
            scores = np.where(allowed, score(calc)[: len(ids)], np.nan)
    except BadValue:
        return []
    tops = np.flatnonzero(np.isclose(scores, np.nan_to_num(scores, nan=-np.inf).max(), rtol=1e-6, atol=0))
    return [ids[row] for row in tops] if len(tops) <= max(1, allowed.sum() // 3) else []
