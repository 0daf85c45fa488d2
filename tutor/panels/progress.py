"""The plots that grow with k: the residual, the ratio and the flows."""

from collections.abc import Callable, Iterator

import numpy as np

from tutor.analysis.study import Study
from tutor.network.model import Vector
from tutor.panels.panel import LARGE_PLOT, Need, Panel, PanelInput
from tutor.panels.sampling import per_study
from tutor.report.document import Grid
from tutor.report.iterate_view import IterateView
from tutor.report.plot import (
    SERIES,
    Axis,
    Callout,
    EndLabel,
    Layer,
    Level,
    Marker,
    Plot,
    Series,
    Tip,
    limits,
    log10,
)
from tutor.report.table import HIDDEN
from tutor.text import figure

MOST_FLOWS = 9
MOST_STEPS = 120  # of flows: older ones leave the plot
RECENT = 8  # iterations that are listed in plain text
FLOOR = 1e-6  # of ε: a residual of 0 is drawn here
SMALL_PLOT = (Need(26, 40, 2), Need(6, 9, 1))


def k_axis(last: int, first: int = 0) -> Axis:
    return Axis("iteration k", (first, last), "k")


def _growing_axis(r: IterateView, first: int = 0) -> Axis:
    """The axis grows in a few jumps, so that the curve stands still between them."""
    last = next(
        end for power in range(1, 9) for end in (10**power, 2 * 10**power, 5 * 10**power) if end >= r.k
    )
    if r.study.trace.outcome and not r.hides_ending:
        last = min(last, max(r.study.trace.last, 4))
    return k_axis(last if not first else r.k, first)


def _known(r: IterateView) -> int:
    """Return how many iterates have been tested."""
    return r.k + (r.reached("test") and not r.hides_step)


def _ahead(
    r: IterateView, axis: Axis, values: Callable[[int], Vector], pinned: bool = False
) -> Series | None:
    """Return a curve as far as its axis goes, given the function for so many of its values."""
    count = int(axis.limits[1]) + 1
    if r.hidden or count > MOST_STEPS or r.study.trace.outcome is None:
        return None
    y = values(count)
    return Series(np.arange(len(y)), y, pinned=pinned)


def recent(r: IterateView) -> range:
    return range(max(0, r.k + 1 - RECENT), r.k + 1)


def _convergence(given: PanelInput) -> Plot:
    r, flow = given.r, given.r.units.flow
    epsilon = float(np.nan_to_num(r.iterate.tolerance, nan=flow.size, posinf=1e200)) / flow.size

    def logs(residuals: list[float]) -> Vector:
        return log10(residuals, epsilon * flow.size * FLOOR) - float(np.log10(flow.size))

    y, level = logs(r.study.trace.residuals[: _known(r)]), float(np.log10(epsilon))
    x_axis, shown = _growing_axis(r), y
    old = whole = np.zeros(0)
    if given.before and given.comparing and not r.hides_ending:
        old, whole = logs(given.before.trace.residuals), logs(r.study.trace.residuals)
        x_axis, shown = k_axis(max(len(old), len(whole), 5) - 1), whole
    ahead = None if len(old) else _ahead(r, x_axis, lambda count: logs(r.study.trace.residuals[:count]))
    layers: list[Layer] = [
        Level(level, "good"),
        Series(np.arange(len(old)), old, "dim", char="."),
        Series(np.arange(len(shown)), shown, ahead=ahead),
        Marker(0, level, f"ε = {figure(epsilon, 3)} ", "good"),
    ]
    if len(y):
        layers.append(Tip(len(y) - 1, y[-1]))
    for name, curve, role in (("before", old, "dim"), ("now", whole, "key")):
        if len(curve):
            layers.append(Callout(len(curve) * 2 // 3, curve[len(curve) * 2 // 3], name, role))
    label = f"{r.method.residual_name}, {flow.symbol}"
    return Plot(x_axis, Axis(label, limits(y, old, whole, level, level + 2, pad=0.01), "log"), layers, label)


def _plain_convergence(given: PanelInput) -> Iterator[Grid]:
    r = given.r
    trace, flow, rows = r.study.trace, r.units.flow, []
    for k in recent(r):
        ratio, secret = trace.ratios[k], k == r.k and r.hides_step
        rows.append(
            [
                str(k),
                HIDDEN if secret else figure(trace.residuals[k] / flow.size),
                "" if ratio is None else HIDDEN if secret or r.hides("ratio") else figure(ratio),
            ]
        )
    caption = f"Convergence, with ε = {r.flow_text(r.iterate.tolerance)}"
    yield Grid(caption, ["k", f"residual ({flow.symbol})", "ratio"], rows)


def _ratio(given: PanelInput) -> Plot:
    r, spectrum, x_axis = given.r, given.spectrum, _growing_axis(given.r)

    def ratios(count: int) -> Vector:
        return np.array([np.nan if each is None else each for each in r.study.trace.ratios[:count]])

    y = ratios(_known(r))
    rho = spectrum.radius if spectrum and not r.hides("eigenvalues") else None
    high = min(limits(y, 1.0, rho or 0.0, 0.0, pad=0.01)[1], 2 * max(rho or 0, 1))
    layers: list[Layer] = [Series(np.arange(len(y)), y, pinned=True, ahead=_ahead(r, x_axis, ratios, True))]
    if len(y):
        layers.append(Tip(len(y) - 1, y[-1]))
    if rho is not None:
        layers = [Level(rho, "mark"), *layers, Callout(x_axis.limits[1], rho, f"ρ = {rho:.3f}", "mark")]
    label = "‖qᵏ⁺¹−qᵏ‖ / ‖qᵏ−qᵏ⁻¹‖"
    return Plot(x_axis, Axis(label, (0, high)), layers, label)


@per_study
def _flows_at(study: Study, k: int, branches: tuple[int, ...]) -> Vector:
    return study.trace[k].state.q[list(branches)]


def _history(given: PanelInput) -> Plot:
    """The flows of the selected links or, with none, of those that move most."""
    r, trace = given.r, given.r.study.trace
    early = trace[min(1, trace.last)]
    with np.errstate(all="ignore"):
        moving = np.argsort(-np.abs(np.nan_to_num(early.step.target - early.state.q)), kind="stable")
    branches = tuple(sorted(sorted(given.branches)[:MOST_FLOWS] or moving[:MOST_FLOWS].tolist()))
    steps = range(max(r.k - MOST_STEPS + 1, 0), r.k + 1)
    with np.errstate(all="ignore"):
        q = np.array([_flows_at(r.study, k, branches) for k in steps]) / r.units.flow.size
    layers: list[Layer] = [
        Series(steps, flows, role, pinned=True) for flows, role in zip(q.T, SERIES, strict=False)
    ]
    for branch, last, role in zip(branches, q[-1], SERIES, strict=False):
        layers.append(EndLabel(last, r.system.branch_name(branch), role))
    note = r.units.flow.symbol
    if len(branches) < len(r.q):
        note += f", {len(branches)} of {len(r.q):,}: select a flow to follow it"
    return Plot(_growing_axis(r, steps[0]), Axis(f"flow, {r.units.flow.symbol}", limits(q)), layers, note)


def _plain_history(given: PanelInput) -> Iterator[Grid]:
    r = given.r
    ids, flow = r.system.branch_ids[:12], r.units.flow
    rows = [[str(k), *(figure(q / flow.size) for q in r.study.trace[k].state.q[:12])] for k in recent(r)]
    yield Grid(f"Flows against k ({flow.symbol})", ["k", *(f"{r.link_word} {name}" for name in ids)], rows)


CONVERGENCE = Panel(
    "convergence",
    "Convergence",
    "the residual against k, on a log scale",
    "plot",
    _convergence,
    key="7",
    read_for_numbers=True,
    caption="The largest change in any flow, on a log scale. A straight line means that it shrinks by "
    "the same factor at every step. The run stops at ε.",
    room=SMALL_PLOT,
    plain=_plain_convergence,
    about_the_run=True,
)
RATIO = Panel(
    "ratio",
    "Ratio",
    "the ratio of successive steps against k",
    "plot",
    _ratio,
    key="8",
    read_for_numbers=True,
    caption="Each move divided by the one before. Near the solution it settles at ρ(J*), the size of the "
    "largest eigenvalue: the smaller, the faster.",
    room=SMALL_PLOT,
    plain_as=CONVERGENCE,
    about_the_run=True,
)
HISTORY = Panel(
    "history",
    "Flows against k",
    "the flows against k",
    "plot",
    _history,
    key="f",
    read_for_numbers=True,
    room=LARGE_PLOT,
    caption="Each flow against k. A zigzag is a negative eigenvalue at work: the error changes its sign "
    "at every step.",
    gives_away=lambda r: r.hides("flows", "q"),
    plain=_plain_history,
    about_the_run=True,
)
