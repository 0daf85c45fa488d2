"""The next flow in a loop against the present one. The solution is where that curve meets the diagonal.

With one loop, continuity leaves one flow free, and the picture is the whole method. With more, the curve
is taken along the line from the solution through the first iterate, which the later ones keep close to.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from tutor.analysis.study import Study
from tutor.errors import TutorError
from tutor.hydraulics.linear.laplacian import SingularError
from tutor.methods.base import Outcome, SolverState
from tutor.methods.fixed_point import fixed_point_map
from tutor.network.model import Matrix, Vector
from tutor.panels.law import liveliest_pipe
from tutor.panels.panel import PICTURE, Content, Notice, Panel, PanelInput, PlainPart
from tutor.panels.sampling import (
    NO_LOOP,
    NO_SOLUTION,
    first_comparable,
    in_words,
    is_warm_up,
    off_picture,
    path_goes_on,
    path_steps,
    per_study,
    q_name,
)
from tutor.report.document import Grid, Paragraph
from tutor.report.iterate_view import IterateView
from tutor.report.plot import Axis, Callout, Layer, LegendEntry, Limits, Marker, Plot, Series
from tutor.text import figure

POINTS = 33  # of the curve; the middle one is the solution
MARGIN = 1.3  # how much wider than the path the axes are
GROWTH = 3  # the axes widen by this much at a time, to hold a path that grows
MOST_WIDENINGS = 6


@per_study
def _direction(study: Study) -> Vector:
    """Return the first error that meets every demand, or if there is none, that of a default start."""
    assert study.exact
    exact, trace, k = study.exact, study.trace, first_comparable(study)
    with np.errstate(all="ignore"):
        error = (trace[k].state.q if k <= trace.last else trace.final.step.target) - exact.q
        if np.isfinite(error).all() and np.abs(error).max() > 1e-5 * np.abs(exact.q).max():
            return error
        uneven = study.system.default_flows() * np.linspace(0.5, 2, len(exact.q))
        return fixed_point_map(exact.statuses, uneven).q - exact.q


def _reach(r: IterateView) -> float:
    """Return how far along the direction the axes go, each way."""
    study, first = r.study, first_comparable(r.study)
    assert study.exact
    direction = _direction(study)
    most = int(np.abs(direction).argmax())

    def farthest(steps: Iterable[int]) -> float:
        assert study.exact
        flows = np.array([study.trace[k].step.q_next[most] for k in steps if first <= k <= study.trace.last])
        with np.errstate(all="ignore"):
            return float(
                np.nan_to_num(np.abs((flows - study.exact.q[most]) / direction[most])).max(initial=1.0)
            )

    reach = MARGIN * min(farthest(range(first, first + 4)), GROWTH)
    needed = farthest([r.k - 1, r.k]) / reach
    return float(reach * GROWTH ** min(max(math.ceil(math.log(needed, GROWTH)), 0), MOST_WIDENINGS))


def _sample(study: Study, reach: float, cancelled: Callable[[], bool]) -> Iterator[Matrix]:
    """Yield, for each point of the curve, three rows: the flows, the undamped new ones, and the next ones."""
    assert study.exact
    direction = _direction(study)
    for share in np.linspace(-1, 1, POINTS) * reach:
        q = study.exact.q + share * direction
        try:
            with np.errstate(all="ignore"):
                step = study.method.step(SolverState(1, q, study.exact.statuses, True, study.exact.h))
            yield np.array([q, step.target, step.q_next])
        except (SingularError, TutorError):
            yield np.array([q, q * np.nan, q * np.nan])


def _samples(given: PanelInput) -> list[Matrix] | Notice:
    study = given.r.study
    if not given.analysed:
        return given.waiting()
    if study.problem.obstacle or study.exact is None:
        return NO_SOLUTION
    if not study.exact.statuses.loop_count:
        return NO_LOOP
    reach = _reach(given.r)
    samples = given.results(f"Drawing the cobweb ×{reach:.3g}", partial(_sample, study, reach))
    return samples if len(samples) == POINTS else given.waiting("Working out the curve…")


def _links(given: PanelInput) -> tuple[Sequence[int], int]:
    """Only a link on a loop has a flow that can vary."""
    samples = _samples(given)
    if isinstance(samples, Notice):
        return (), -1
    span = np.abs(samples[-1][0] - samples[0][0])[: len(given.r.network.links)]
    free = np.flatnonzero(span > 1e-6 * span.max()).tolist()
    liveliest = liveliest_pipe(given.r.study)
    return free, given.link(COBWEB, free, liveliest if liveliest in free else int(span.argmax()))


def _flows(given: PanelInput, link: int) -> dict[int, float]:
    """Return the link's flow at each k of the path, with the next one if it is known."""
    r, trace, first = given.r, given.r.study.trace, first_comparable(given.r.study)
    flows = {k: float(trace[k].state.q[link]) for k in path_steps(first, r.k)}
    if path_goes_on(given):
        flows[r.k + 1] = float(r.iterate.step.q_next[link])
    return {k: q / r.units.flow.size for k, q in flows.items()}


def _cobweb(given: PanelInput) -> Content:
    r, samples = given.r, _samples(given)
    if isinstance(samples, Notice):
        return samples
    links, link = _links(given)
    if not links:
        return NO_LOOP
    method, name, flow = r.study.method, r.system.branch_name(link), r.units.flow
    with np.errstate(all="ignore"):
        q, undamped, following = np.array([sample[:, link] for sample in samples]).T / flow.size
    frame, middle = (float(q.min()), float(q.max())), POINTS // 2
    damped = not np.allclose(undamped, following, equal_nan=True)
    curve = "T(q)" if method.uses_t and not damped else "next q"
    layers: list[Layer] = [Series(frame, frame, "dim", char=".", backdrop=True)]
    legend = [
        LegendEntry(
            "━", "accent", "T(q), the next flow" if curve == "T(q)" else f"the next flow, by {method.label}"
        )
    ]
    if damped and method.uses_t:
        layers.append(Series(q, undamped, "pipe", char=":", dashed=True, backdrop=True))
        legend.append(LegendEntry("┄", "pipe", "T(q), the full step"))
    layers.append(Series(q, following, "accent", char="~", backdrop=True))
    legend.append(LegendEntry("━", "dim", "diagonal: no change"))
    path, told = _path(given, link, frame, curve == "T(q)")
    lines = [layer for layer in path if isinstance(layer, Series)]
    layers += [*lines, Marker(q[middle], q[middle], "★", "good bold"), *path[len(lines) :]]
    legend += told
    if not (r.hides("eigenvalues") or r.hides("jacobian") or r.hides("ratio")):
        legend.append(LegendEntry("★", "good bold", _verdict(r, _slope(r.study, link))))
    inside = np.flatnonzero((following > frame[0]) & (following < frame[1]))
    if len(inside):
        end = inside[np.argmax(q[inside])]
        layers.append(Callout(q[end], following[end], curve, "accent", optional=True))
    layers.append(Callout(frame[1], frame[1], "no change", "dim", optional=True))
    loops = r.statuses.loop_count
    if loops > 1:
        text = f"With {loops:,} loops this is a slice, so the path may miss the curve."
        legend.append(LegendEntry("", "dim", text))
    numbered = not r.hides("flows", "target", "change") and not r.hides("loops")
    return Plot(
        Axis(f"qᵏ, {flow.symbol}", frame, numbered=numbered),
        Axis("qᵏ⁺¹", frame, numbered=numbered),
        layers,
        f"{name}, a slice · h l: another" if loops > 1 else f"{name} · h l: another",
        legend=legend,
        subject=name,
        names_axes=True,
        widest=1.45,
    )


def _off(frame: Limits, *flows: float) -> str:
    return "" if all(frame[0] <= q <= frame[1] for q in flows) else ", off the plot"


def _path(
    given: PanelInput, link: int, frame: Limits, curve_is_t: bool
) -> tuple[list[Layer], list[LegendEntry]]:
    """Each step goes from the diagonal to the curve, and then across to the diagonal again."""
    r, first, by_k = given.r, first_comparable(given.r.study), _flows(given, link)
    flows = list(by_k.values())
    if r.k < first:
        legend = [off_picture(r.k, first)]
        if not flows:
            return [], legend
        start = flows[0], flows[0]
        if off := _off(frame, *start):
            legend.append(LegendEntry("◆", "violet bold", f"{q_name(first)} = {figure(flows[0])}{off}"))
        return [Marker(*start, "◆", "violet bold"), Callout(*start, q_name(first), "violet bold")], legend
    x, y = np.repeat(flows, 2)[:-1], np.repeat(flows, 2)[1:]
    y[1::2][np.diff(list(by_k)) > 1] = np.nan  # where steps are left out
    done, now = 2 * list(by_k).index(r.k) + 1, by_k[r.k]
    shown = len(x) if r.reached("test") else done + 1
    layers: list[Layer] = [
        Series(x[:done], y[:done], "warn", char="+"),
        Series(x[done - 1 : shown], y[done - 1 : shown], "violet", char="#"),
    ]
    off = _off(frame, now)
    legend = [LegendEntry("●", "mark bold", f"{r.q_name} = {figure(now)} {r.units.flow.symbol}{off}")]
    labels: list[Layer] = [Callout(now, now, r.q_name, "mark bold")]
    if len(x) > done:
        layers.append(Marker(now, flows[-1], "◆", "violet bold"))
        labels.append(Callout(now, flows[-1], q_name(r.k + 1), "violet bold", optional=True))
        following = figure(flows[-1]) + _off(frame, now, flows[-1])
        text = f"to the curve for {q_name(r.k + 1)} = {following}, then across to start again"
        if not curve_is_t and is_warm_up(r.iterate):
            text = f"the first step is a plain one, so it goes to T({r.q_name}) = {following}"
        legend.append(LegendEntry("◆", "violet bold", text))
    return [*layers, Marker(now, now, "●", "mark bold"), *labels], legend


@per_study
def _slope(study: Study, link: int) -> float:
    """Return the curve's slope at the solution, from two steps taken very near it."""
    assert study.exact
    exact, nudge = study.exact, 2e-5 * _direction(study)
    try:
        with np.errstate(all="ignore"):
            ahead, behind = (
                study.method.step(SolverState(1, exact.q + side * nudge, exact.statuses, True)).q_next[link]
                for side in (1, -1)
            )
            return float((ahead - behind) / (2 * nudge[link]))
    except (SingularError, TutorError):
        return np.nan


def _verdict(r: IterateView, slope: float) -> str:
    """The slope speaks only for this line and for flows near the solution, so the run may belie it."""
    slope = round(slope, 3) + 0.0
    if np.isnan(slope):
        return "the solution"
    told, spectrum = f"the slope at the solution is {slope:.3f}", r.study.spectrum
    if abs(slope) < 0.998 and spectrum and spectrum.radius > 0.998 and r.statuses.loop_count > 1:
        return f"{told} in this slice, but ρ = {spectrum.radius:.3f} in another direction"
    converges = r.study.outcome is Outcome.CONVERGED
    if converges != (abs(slope) < 1) and abs(abs(slope) - 1) >= 0.002 and not r.hides_ending:
        ending = "converges all the same" if converges else "does not converge"
        return f"{told}, so a path from near it goes {'out' if converges else 'in'}; this run {ending}"
    if abs(slope) < 0.02:
        shape = "flat, so the path drops straight in"
    elif abs(abs(slope) - 1) < 0.002:
        shape = (
            "so the path closes into a box, and never settles" if slope < 0 else "so the path stands still"
        )
    else:
        shape = f"so the path {'spirals' if slope < 0 else 'steps'} {'in' if abs(slope) < 1 else 'out'}"
    return f"{told}: {shape}".replace(": so", ", so")


def _plain(given: PanelInput) -> Iterator[PlainPart]:
    plot, r = _cobweb(given), given.r
    if isinstance(plot, Notice):
        yield Paragraph(plot.text)
    elif isinstance(plot, Plot):
        yield from in_words(plot, f"Cobweb of {plot.subject}:")
        rows = [[str(k), figure(q)] for k, q in _flows(given, _links(given)[1]).items()][-8:]
        if rows:
            yield Grid(f"The path of {plot.subject}", ["k", f"q ({r.units.flow.symbol})"], rows)


COBWEB = Panel(
    "cobweb",
    "Cobweb",
    "a loop's next flow against its present one, with the path of the iterates",
    "plot",
    _cobweb,
    key="X",
    caption="The solution is where the curve meets the diagonal, and the curve's slope there decides whether "
    "the path gets to it. Tilt the curve with [ and ].",
    room=PICTURE,
    gives_away=lambda r: r.hides("flows", "q"),
    plain=_plain,
    links=_links,
    vocabulary=lambda network: network.links.ids,
    advertised=lambda network: True,
    first_in_menu=True,
    about_the_run=True,
)
