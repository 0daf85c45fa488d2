"""The paths that methods take over the landscape."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from tutor.analysis.study import Study
from tutor.methods.base import Iterate, Outcome, SolverState
from tutor.methods.driver import Problem
from tutor.methods.registry import method_names
from tutor.methods.trace import Trace
from tutor.network.model import Matrix, Settings, Vector
from tutor.panels.landscape_view import LandscapeView, opening
from tutor.panels.sampling import first_comparable, off_picture, path_goes_on, path_steps, q_name, shows_next
from tutor.report.changes import outcome_words
from tutor.report.plot import SERIES, Axis, Callout, Layer, LegendEntry, Marker, Series
from tutor.text import counted

TURN = "•"  # where a path turns or ends


def path_flows(study: Study, k: int) -> tuple[list[int], Matrix]:
    """Return the steps of a path that ends at k, and the flows at each."""
    steps = path_steps(first_comparable(study), k)
    return steps, np.reshape(
        [study.trace[each].state.q for each in steps], (len(steps), len(study.system.start))
    )


def own_path(view: LandscapeView, x_axis: Axis, y_axis: Axis) -> tuple[list[Layer], list[LegendEntry]]:
    given, r = view.given, view.given.r
    first, (steps, flows) = first_comparable(r.study), path_flows(r.study, r.k)
    path, layers, legend, names = view.places(flows), list[Layer](), list[LegendEntry](), list[Layer]()

    def off(x: float, y: float) -> str:
        return "" if x_axis.holds(x) and y_axis.holds(y) else ", off the plot: − zooms out"

    if len(path):
        route = _route(view, r.study.trace, steps[:-1])
        layers.append(Series(route[:, 0], route[:, 1], "warn", char="+"))
        layers += [Marker(x, y, TURN, "warn") for x, y in path[:-1][:8].tolist()]
        x, y = path[-1].tolist()
        text = f"{r.q_name} is {view.height_text(flows[-1])} {view.unit} higher"
        legend.append(LegendEntry("●", "mark bold", text + off(x, y)))
        names.append(Callout(x, y, r.q_name, "mark bold"))
        if first < r.k:
            names.append(Callout(path[0, 0], path[0, 1], q_name(first), "warn", optional=True))
    else:
        legend.append(off_picture(r.k, first))
    if path_goes_on(given):
        following = r.iterate.step.q_next
        move = _route(view, r.study.trace, [r.k]) if steps else view.places(np.array([following]))
        layers += [
            Series(move[:, 0], move[:, 1], "violet", char="#"),
            Marker(move[-1, 0], move[-1, 1], "◆", "violet bold"),
        ]
        names.append(Callout(move[-1, 0], move[-1, 1], q_name(r.k + 1), "violet bold", optional=True))
        text = f"{q_name(r.k + 1)} is {view.height_text(following)} higher"
        legend.append(LegendEntry("◆", "violet bold", text + off(*move[-1])))
    if len(path) and (bowl := _bowl(view, x_axis)):
        layers.insert(0, bowl)
        legend.append(
            LegendEntry("┄", "teal", "the bowl that stands in for C: a full step goes to its bottom")
        )
    if len(path):
        layers.append(Marker(path[-1, 0], path[-1, 1], "●", "mark bold"))
    return [*layers, *names], legend


def _route(view: LandscapeView, trace: Trace, steps: Sequence[int]) -> Matrix:
    """Return the places that these steps pass through, from the first one's start to the last one's end."""
    flows = [q for k in steps for q in (trace[k].state.q, *_corners(view, trace[k]))]
    flows += [trace[k].step.q_next for k in steps[-1:]]
    return view.places(np.reshape(flows, (len(flows), len(view.surface.exact.q))))


def _corners(view: LandscapeView, iterate: Iterate) -> list[Vector]:
    """Hardy Cross in turn moves along one loop at a time. Return where it stands between the two."""
    corrections = iterate.step.corrections
    if len(corrections) != 2 or view.given.r.network.settings.corrections == "together":
        return []
    q = iterate.state.q.copy()
    q[corrections[0].loop.branches] += corrections[0].loop.signs * corrections[0].dQ
    return [q]


def _bowl(view: LandscapeView, x_axis: Axis) -> Series | None:
    """Return the content of the linear network: its curve for one loop, or its contour through qᵏ for two.

    It has the slope of C at qᵏ. The chords give it too little curvature, so its bottom lies too far on.
    """
    r, surface = view.given.r, view.surface
    line, hidden = r.iterate.step.line, r.hides("flows") or r.hides("heads")
    if line is None or hidden or len(surface.loops) > 2 or (view.flat and r.stage is None):
        return None
    with np.errstate(all="ignore"):
        curvature = surface.directions * np.where(line.g > 0, 1 / line.g, 0) @ surface.directions.T
        now, bottom = (q[surface.pipes] for q in (r.iterate.state.q, r.iterate.step.target))
        depth = (now - bottom) @ curvature @ (now - bottom) / 2
        if not (np.isfinite(depth) and np.linalg.det(curvature) > 0):
            return None
        if view.flat:
            turn = np.linspace(0, 2 * np.pi, 49)
            shape = np.linalg.cholesky(np.linalg.inv(curvature)) * np.sqrt(2 * depth)
            x, y = (bottom[:, None] + shape @ [np.cos(turn), np.sin(turn)]) / r.units.flow.size
        else:
            x = np.linspace(*x_axis.limits, 41)
            rise = curvature[0, 0] / 2 * (x * r.units.flow.size - bottom[0]) ** 2 - depth
            y = (surface.height(r.iterate.state.q) + rise) / r.units.flow.size / r.units.head.size
    return Series(x, y, "teal", char=":", dashed=True)


class _FromBalancedFlows(Problem):
    """Its start is known to meet the demands, so no method needs a plain step first."""

    def first_state(self) -> SolverState:
        return replace(super().first_state(), continuous=True)


def rivals(study: Study, cancelled: Callable[[], bool]) -> Iterator[Trace]:
    """Yield each method's whole run from the first point of this one's path."""
    start = tuple(opening(study)[0, : len(study.network.links)].tolist())
    for method in method_names(study.network.settings):
        yield Trace(_FromBalancedFlows.of(study.network, Settings(method=method, q0=start))).finish(cancelled)


def every_path(view: LandscapeView) -> tuple[list[Layer], list[LegendEntry]]:
    """Each method takes as many steps as this run has, or all of its own once this run has ended."""
    r, first = view.given.r, first_comparable(view.given.r.study)
    start, ended = opening(r.study)[:1], r.study.trace.outcome is not None and r.k == r.study.trace.last
    lines, ends = list[Series](), list[Layer]()
    legend = [
        LegendEntry("●", "mark bold", f"all start from {q_name(first)}: +{view.height_text(start[0], 3)}")
    ]
    traces = view.given.results("Running every method", partial(rivals, r.study))
    for number, (trace, role) in enumerate(zip(traces, SERIES, strict=False), 1):
        last, outcome = trace.last, trace.outcome
        k = last if ended else min(max(r.k - first + shows_next(view.given), 0), last)
        text = trace.problem.method.label
        if k == last and outcome:
            text += (
                f": {counted(last, 'step') if outcome is Outcome.CONVERGED else outcome_words(outcome)[0]}"
            )
        elif k:
            text += f": +{view.height_text(trace[k].state.q, 3)}"
        legend.append(LegendEntry(str(number), f"{role} bold", text))
        if k:
            route = _route(view, trace, path_steps(0, k - 1))
            lines.append(Series(route[:, 0], route[:, 1], role, char=str(number)))
            # All end at the same point, so a finished path has its number at its first turn.
            x, y = route[1 if k == last else -1].tolist()
            ends += [Marker(x, y, TURN, f"{role} bold"), Callout(x, y, str(number), f"{role} bold")]
    lines.sort(key=_length, reverse=True)  # most run along one line, where a longer would cover a shorter
    x, y = view.places(start)[0].tolist()
    return [*lines, Marker(x, y, "●", "mark bold"), *ends], legend


def _length(line: Series) -> float:
    with np.errstate(all="ignore"):
        return float(np.nansum(np.abs(np.diff(line.x))))
