"""What the pictures of the method share: laws at many flows at once, paths, and a key for caches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from tutor.analysis.study import ExactSolution, Study
from tutor.hydraulics.losses import Laws, Losses
from tutor.methods.base import Iterate
from tutor.network.model import Indices, Matrix, Network
from tutor.panels.panel import Notice, PanelInput
from tutor.report.document import Paragraph
from tutor.report.plot import LegendEntry, Plot
from tutor.text import superscript

T = TypeVar("T")
Rest = ParamSpec("Rest")
MOST_KEPT = 1000  # results of one function, for one study
TRAIL = 30  # steps that are drawn at each end of a long path
NO_LOOP = Notice("The demands alone decide every flow here, so there is no loop to iterate on.")
NO_SOLUTION = Notice("This picture is drawn round the solution, and none was found. w says why.")


def losses_at(laws: Laws, branches: Indices, q: Matrix) -> Losses:
    """Evaluate some branches' laws at many flows. q has a column per branch; the result is flat."""
    each = np.tile(branches, len(q))
    darcy = np.flatnonzero(np.isin(each, laws.darcy))
    of_darcy = np.searchsorted(laws.darcy, each[darcy])

    def spread(few: "dict[int, T]") -> "dict[int, T]":
        return {place: few[int(each[place])] for place in np.flatnonzero(np.isin(each, list(few))).tolist()}

    many = Laws(
        laws.A[each],
        laws.n[each],
        laws.M[each],
        laws.h0[each],
        darcy,
        laws.reynolds_per_flow[of_darcy],
        laws.relative_roughness[of_darcy],
        spread(dict(laws.curves)),
        spread(dict(laws.powers)),
        spread(dict(laws.drops)),
    )
    with np.errstate(all="ignore"):
        return many.at(q.ravel())


@dataclass(frozen=True)
class SameNetwork:
    """A key for a cache. It is equal for studies that differ only in their method, ω or start."""

    identity: tuple[object, ...]
    network: Network = field(compare=False)
    exact: ExactSolution = field(compare=False)

    @classmethod
    def of(cls, study: Study) -> "SameNetwork":
        assert study.exact
        parts = (getattr(study.network, part.name) for part in fields(Network) if part.name != "settings")
        return cls((*parts, study.network.settings.loops), study.network, study.exact)


def per_study(function: Callable[Concatenate[Study, Rest], T]) -> Callable[Concatenate[Study, Rest], T]:
    """Keep a function's latest results for as long as their study lives. An lru_cache would keep it alive."""
    kept: WeakKeyDictionary[Study, dict[object, T]] = WeakKeyDictionary()

    @wraps(function)
    def cached(study: Study, /, *args: Rest.args, **named: Rest.kwargs) -> T:
        assert not named
        results = kept.setdefault(study, {})
        if args not in results:
            if len(results) >= MOST_KEPT:
                results.clear()
            results[args] = function(study, *args, **named)
        return results[args]

    return cached


def balanced(iterate: Iterate) -> bool:
    """Return whether an iterate's flows meet every demand."""
    state = iterate.state
    with np.errstate(all="ignore"):
        imbalance = state.statuses.system.imbalance(state.q)[state.statuses.unknown]
        return bool(np.abs(imbalance).max(initial=0.0) <= 1e-6 * np.abs(state.q).max())


def is_warm_up(iterate: Iterate) -> bool:
    """Return whether a step is a full one along the chords, from flows not known to meet the demands."""
    step = iterate.step
    return not iterate.state.continuous and step.line is not None and not step.tangent and step.omega == 1


def first_comparable(study: Study) -> int:
    """Return the first k whose flows meet the demands, after the last change of status."""
    trace = study.trace
    k = min(trace.events[-1][0] + 1, trace.last) if trace.events else 0
    return k if balanced(trace[k]) else k + 1


def path_steps(first: int, last: int) -> list[int]:
    """Return each k that a path shows. An even number is left out of the middle of a long one."""
    if last - first < 2 * TRAIL:
        return list(range(first, last + 1))
    return [*range(first, first + TRAIL), *range(last - TRAIL + (last - first + 1) % 2 + 1, last + 1)]


def q_name(k: int) -> str:
    return f"q{superscript(k)}"


def off_picture(k: int, first: int) -> LegendEntry:
    why = "it does not meet the demands" if first == 1 else "the statuses have not settled"
    return LegendEntry(
        "", "warn", f"{q_name(k)} is not on this plot, as {why}. The path starts at {q_name(first)}."
    )


def shows_next(given: PanelInput) -> bool:
    """Return whether the new flows have been worked out by this stage, and may be seen."""
    r = given.r
    return r.reached("flows") and not (r.hides("flows", "target", "change") or r.hides("loops"))


def path_goes_on(given: PanelInput) -> bool:
    """Return whether a path shows the step from this iterate to the next."""
    r = given.r
    return shows_next(given) and r.k + 1 >= first_comparable(r.study) and not r.iterate.settled


def in_words(plot: Plot, lead: str) -> Iterator[Paragraph]:
    """A picture's legend says what it shows, with its numbers, and keeps back the same ones."""
    sentences = [entry.text for entry in plot.legend if entry.on and not entry.key]
    yield Paragraph("; ".join(text.rstrip(".") for text in sentences) + ".", lead)
