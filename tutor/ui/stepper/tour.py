"""The tour: one real iteration, which brings in the panels one by one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tutor.network.topology import loop_count
from tutor.panels.eigenvalues import EIGENVALUES
from tutor.panels.law import LAW, liveliest_pipe
from tutor.panels.network import MAP
from tutor.panels.panel import Panel, names_of
from tutor.panels.progress import CONVERGENCE, RATIO
from tutor.panels.tables import FLOWS, HEADS, INCIDENCE, LAPLACIAN, LOOPS
from tutor.panels.words import ALGORITHM
from tutor.report.iterate_view import IterateView
from tutor.report.narration import step_sentences
from tutor.report.pseudocode import stage_sentence
from tutor.text import counted, figure

OFFER = "New here? Press {tour-on} for a short tour, which builds this screen up through one iteration."
LATER = 8  # the iteration at which the plots are introduced
ROWS_IN_VIEW = 9  # of the flows, on a small screen


@dataclass(frozen=True)
class TourStop:
    title: str
    panels: tuple[Panel, ...]  # those that it brings in; it is about the first
    tell: Callable[[IterateView], str]
    stage: str | None = None
    k: int = 0
    alone: bool = False  # its panel fills the screen
    words: tuple[str, ...] = ()  # chosen for its panel, as a lesson would


@dataclass
class Tour:
    stops: list[TourStop]
    place: int = -1  # before the first stop it is only on offer

    @property
    def stop(self) -> TourStop | None:
        return self.stops[self.place] if self.place >= 0 else None

    def shows(self, panel: str) -> bool:
        """Return whether a panel has been brought in."""
        so_far = self.stops[: self.place + 1]
        return self.place in (-1, len(self.stops) - 1) or any(
            panel in names_of(*stop.panels) for stop in so_far
        )


def tour_of(r: IterateView) -> Tour:
    """Return the stops for this network and method."""
    stops = [TourStop("The question", (MAP,), _question, alone=True, words=("ids", "demands"))]
    for stage in r.study.method.stages:
        if stage == "weights":
            stops.append(TourStop("Guess", (FLOWS,), _guess, stage))
            stops.append(TourStop("The idea", (LAW,), _chord, stage, alone=True))
        elif stage in _STAGE_STOPS and not (stage == "losses" and r.has_stage("weights")):
            title, panels, pointer = _STAGE_STOPS[stage]
            stops.append(TourStop(title, panels, _stage_teller(stage, pointer), stage))
    return Tour(
        [
            *stops,
            TourStop("Again and again", (CONVERGENCE, RATIO, HEADS), _repeating, k=LATER),
            TourStop("Your turn", (EIGENVALUES,), _ending, k=LATER),
        ]
    )


def _question(r: IterateView) -> str:
    network = r.network
    links, junctions = counted(len(network.links), "link"), int((~network.nodes.fixed).sum())
    given = f"Water runs through {links} to {counted(junctions, 'junction')}, whose demands are known."
    if loop_count(network) == 0:
        return f"{given} How much runs in each, and at what head? With no loop, one step will settle it."
    return (
        f"{given} How much runs in each link? Round a loop water can go either way, and no formula says how "
        "it splits. So we guess, and improve the guess."
    )


def _guess(r: IterateView) -> str:
    link = liveliest_pipe(r.study)  # which the next stop draws
    if link >= ROWS_IN_VIEW or not r.g[link] > 0:
        link = int(np.argmax(np.nan_to_num(r.g[: len(r.network.links)]) > 0))
    return (
        f"Column q⁰ is the guess: {figure(r.q[link])} {r.units.flow.symbol} in {r.network.links.name(link)}. "
        f"Pretend that flow is proportional to head loss, as it is at that guess. The factor is the "
        f"weight g: here {figure(r.g[link])} {r.units.conductance_name}."
    )


def _chord(r: IterateView) -> str:
    return (
        "This is what was pretended. A pipe's real loss is a curve, and the method puts a straight line "
        "through the guess in its place. A network of straight lines can be solved exactly."
    )


def _stage_teller(stage: str, pointer: Callable[[IterateView], str]) -> Callable[[IterateView], str]:
    return lambda r: f"{stage_sentence(r, stage)} {pointer(r)}"


def _lowest_head(r: IterateView) -> str:
    if not np.isfinite(r.heads).any():
        return ""
    node = int(np.nanargmin(r.heads[: len(r.network.nodes)]))
    return f"The lowest is {figure(r.heads[node])} {r.units.head.name}, at {r.network.nodes.name(node)}."


def _biggest_move(r: IterateView) -> str:
    sentences = step_sentences(r, solved=False)
    return " ".join(sentences[1:2])


_STAGE_STOPS: dict[str, tuple[str, tuple[Panel, ...], Callable[[IterateView], str]]] = {
    "laplacian": ("One equation a junction", (LAPLACIAN, INCIDENCE), lambda r: ""),
    "heads": ("Solve for the heads", (HEADS,), _lowest_head),
    "loops": ("Find the loops", (LOOPS, FLOWS), lambda r: ""),
    "losses": ("Add up the losses", (LOOPS,), lambda r: ""),
    "corrections": ("Correct each loop", (LOOPS,), lambda r: ""),
    "flows": ("A better guess", (FLOWS,), _biggest_move),
    "test": ("Good enough?", (ALGORITHM,), lambda r: f"Panel {ALGORITHM.key} is that recipe, line by line."),
}  # fmt: skip


def _repeating(r: IterateView) -> str:
    return (
        f"This is k = {r.k}. Panel {CONVERGENCE.key} plots the size of each step, now "
        f"{r.flow_text(r.iterate.residual)}, and the run stops at the line ε. Panel {RATIO.key} plots each "
        "step divided by the one before."
    )


def _ending(r: IterateView) -> str:
    return (
        f"Panel {EIGENVALUES.key} predicts that ratio: the run closes in if every dot is inside the circle. "
        "Now press → to iterate and ↓ for one stage, or click any number for its formula. "
        "The : key finds all the rest."
    )
