"""One pipe's law, and the straight line that stands in for it: the idea of the method.

The line through the origin and (qᵏ, loss) is the chord. The linear network gives the pipe a head loss Δh, and
so the flow where the chord reaches Δh. The chord is flatter than the curve, so that flow overshoots.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tutor.analysis.study import Study
from tutor.network.model import LinkKind, Network, Vector
from tutor.panels.panel import PICTURE, Content, Notice, Panel, PanelInput, PlainPart
from tutor.panels.sampling import balanced, first_comparable, in_words, losses_at, per_study, q_name
from tutor.report.document import Paragraph
from tutor.report.iterate_view import IterateView
from tutor.report.plot import (
    Axis,
    Callout,
    Layer,
    LegendEntry,
    Limits,
    Marker,
    Plot,
    Region,
    Series,
    from_zero,
)
from tutor.text import figure
from tutor.units import Units

TRAIL = 2  # earlier lines that stay, faintly
NEAR_CURVE = 0.15  # of the loss: a point this close to the curve looks almost on it
# What a lesson may ask for before the rest is taught: the curve and its point, or all but the solution.
CURVE_ONLY, NO_SOLUTION = "curve", "chord"
AREA = "area"  # shades the content


@per_study
def liveliest_pipe(study: Study) -> int:
    """Return the pipe whose flow swings most for its size, if possible without reversing."""
    links = study.network.links
    early = study.trace[min(1, study.trace.last)]
    q, new = (np.nan_to_num(flows[: len(links)]) for flows in (early.state.q, early.step.target))
    with np.errstate(all="ignore"):
        size = np.abs(q) + np.abs(new)
        swing = np.nan_to_num(np.abs(new - q) / (size + 0.02 * size.max())).round(6)
    moves = swing > 1e-3
    return int(np.argmax(swing + moves * (1 + (q * new > 0) + 2 * (links.kind == LinkKind.PIPE))))


def _links(given: PanelInput) -> tuple[Sequence[int], int]:
    links = range(len(given.r.network.links))
    return links, given.link(LAW, links, liveliest_pipe(given.r.study))


def _loss(r: IterateView, link: int, q: Sequence[float] | Vector) -> Vector:
    """Return the law's head loss at these flows, all in the shown units."""
    flows = np.reshape(q, (-1, 1)) * r.units.flow.size
    with np.errstate(all="ignore"):
        return losses_at(r.system.laws, np.array([link]), flows).h / r.units.head.size


def _solution_shown(given: PanelInput, link: int) -> float | None:
    """Return the link's q* in the shown units, if it is known and may be seen."""
    r = given.r
    if r.hidden or {CURVE_ONLY, NO_SOLUTION} & set(given.chosen(LAW)) or not given.analysed:
        return None
    exact = r.study.exact
    return float(exact.q[link]) / r.units.flow.size if exact and exact.statuses.conducting[link] else None


def _frame(r: IterateView, link: int, whole_run: bool, q_star: float | None) -> Limits:
    """Return the range of flows. It is set by the first swings after the guess, and grows if they do."""
    trace = r.study.trace
    first = min(1, r.k) if whole_run else r.k
    last = min(first + 1, trace.last) if whole_run else r.k
    steps = [trace[k] for k in (*range(first, last + 1), r.k)]
    flows = [step.state.q[link] for step in steps]
    if whole_run:
        flows += [new[link] for step in steps for new in (step.step.target, step.step.q_next)]
    with np.errstate(all="ignore"):
        shown = np.append(np.array(flows) / r.units.flow.size, q_star or 0.0)
        return from_zero(shown * (1.1 if whole_run else 1.5))


@per_study
def _curve(study: Study, units: Units, link: int, frame: Limits) -> Series:
    q = np.linspace(*frame, 61)
    if link in study.system.laws.powers:  # the head of a constant-power pump has no bound near zero flow
        q = np.linspace(frame[1] / 4, frame[1], 61)
    r = IterateView(study, 0, units)
    return Series(q, _loss(r, link, q), "accent", char="~", backdrop=True)


def _line(r: IterateView, link: int) -> tuple[str, float, float] | None:
    """Return the name of the line that stands in for the law, and its g and b: loss ≈ q / g − b."""
    step, units = r.iterate.step, r.units
    if step.line is not None:
        tangent = step.tangent or link in r.system.laws.tangent_only
        return "tangent" if tangent else "chord", float(r.g[link]), float(r.b[link])
    if step.corrections:  # Hardy Cross's n h/Q is the tangent's slope
        with np.errstate(all="ignore"):
            line = r.losses.tangent()
            return "tangent", line.g[link] / units.conductance_size, line.b[link] / units.head.size
    return None


def _height(line: tuple[str, float, float], q: Vector) -> Vector:
    with np.errstate(all="ignore"):
        return q / np.float64(line[1]) - line[2]


def _result(r: IterateView, link: int, new: float, q_star: float) -> str:
    """Return what a move from qᵏ to this new flow does to the solution."""
    if abs(new - q_star) <= r.iterate.tolerance / r.units.flow.size:
        return "lands on"
    return "overshoots" if (new - q_star) * (float(r.q[link]) - q_star) < 0 else "misses"


def _law(given: PanelInput) -> Content:
    r, link = given.r, _links(given)[1]
    flow, head, name, row = r.units.flow, r.units.head, r.system.branch_name(link), r.system.branch_ids[link]
    if not r.statuses.conducting[link] and not given.hides("flows", row, "q"):
        return Notice(f"At this step {name} follows no law: it is {r.flag(link)}. h and l choose another.")
    words = given.chosen(LAW)
    secret = given.hides("flows", row) or given.hides("pipes", row) or r.hides("loops") or r.hides("heads")
    q_star = _solution_shown(given, link)
    frame = _frame(r, link, CURVE_ONLY not in words, q_star)
    curve = _curve(r.study, r.units, link, frame)
    picture = _Picture(given, link, frame, secret)
    picture.layers.append(curve)
    picture.legend.append(LegendEntry("━", "accent", f"the law of {name}"))
    if not given.hides("flows", row, "q"):
        picture.draw(CURVE_ONLY not in words, q_star)
    points = [layer.y for layer in picture.layers if isinstance(layer, Marker)]  # a tangent leaves the curve
    heights = from_zero(np.append(curve.y, points))
    if AREA in words and not secret:
        picture.layers.append(_area(r, link, frame, heights))
        picture.legend.append(LegendEntry("▒", "bad", "the area under it is the content"))
    return Plot(
        Axis(f"flow, {flow.symbol}", frame, numbered=not secret),
        Axis(f"head loss, {head.name}", heights, numbered=not secret),
        sorted(picture.layers, key=_depth),
        f"{name} · h l: another",
        legend=picture.legend,
        subject=name,
        names_axes=True,
        widest=2.2,
    )


def _area(r: IterateView, link: int, flows: Limits, heights: Limits) -> Region:
    """Return the region between the law and the axis, from no flow to the present one."""
    q, h = np.linspace(*flows, 121), np.linspace(*heights, 61)[:, None]
    inside = (q * (q - r.q[link]) <= 0) & (h * (h - _loss(r, link, q)) <= 0)
    return Region(inside.astype(float), 0.5, "bad")


def _depth(layer: Layer) -> int:
    """Guides go under the curve, and the line over it; then come the points, and last their names."""
    if isinstance(layer, Series):
        return 1 if layer.backdrop else 2 if layer.role == "mark" else 0
    return 3 if isinstance(layer, Marker) else 4


class _Picture:
    """Collects what one step adds to the curve, as far as its stage and the hidden cells allow."""

    def __init__(self, given: PanelInput, link: int, frame: Limits, secret: bool) -> None:
        self.given, self.r, self.link, self.frame = given, given.r, link, frame
        self.secret = secret  # then no head loss is put in numbers
        self.layers: list[Layer] = []
        self.legend: list[LegendEntry] = []

    def draw(self, with_step: bool, q_star: float | None) -> None:
        r, link = self.r, self.link
        q = float(r.q[link])
        loss = float(r.losses.h[link]) / r.units.head.size
        name = r.q_name if with_step else "q"
        loses = "" if self.secret else f" loses {self._head(loss)}"
        self._point(q, loss, "●", "mark bold", name, f"{name} = {self._flow(q)}{loses}")
        self._guide([q, q], [0, loss], "dim")
        if not with_step:
            self._guide([self.frame[0], q], [loss, loss], "dim")
            return
        line = _line(r, link)
        if line and r.reached("weights" if r.has_stage("weights") else "losses"):
            self._straight(line)
        landed = self._landing(line)
        if q_star is not None:
            self._solution(q_star, landed)

    def _straight(self, line: tuple[str, float, float]) -> None:
        r, ends = self.r, np.array(self.frame)
        for k in range(max(r.k - TRAIL, min(first_comparable(r.study), r.k)), r.k):
            if earlier := _line(IterateView(r.study, k, r.units), self.link):
                self.layers.append(Series(ends, _height(earlier, ends), "rule", char=".", dashed=True))
        self.layers.append(Series(ends, _height(line, ends), "mark", char="+"))
        weight = f", with g = {figure(line[1])} {r.units.conductance_name}"
        told = weight if r.has_stage("weights") and not self.secret else ""
        self.legend.append(LegendEntry("━", "mark", f"the {line[0]} at {r.q_name} stands in for it{told}"))
        far = max(self.frame, key=abs) * (0.35 if line[0] == "chord" else 0.97)
        height = float(_height(line, np.array(far)))
        self.layers.append(Callout(far, height, line[0], "mark", optional=True))

    def _landing(self, line: tuple[str, float, float] | None) -> float | None:
        """Draw the head loss that the network gives the pipe and the flow that follows, which is returned."""
        r, link, row = self.r, self.link, self.r.system.branch_ids[self.link]
        if self.given.hides("flows", row, "loss", "target", "change") or r.hides("loops"):
            return None
        new = float(r.target[link])
        if not np.isfinite(new):
            if r.reached("flows"):
                self.legend.append(LegendEntry("", "warn", "This step fails, so there is no new flow."))
            return None
        drop = float(_height(line, np.array(new)) if line else _loss(r, link, [new])[0])
        if r.has_stage("weights") and r.reached("losses"):
            self._guide([self.frame[0] if new > 0 else self.frame[1], new], [drop, drop], "violet")
            told = "Δh" if self.secret else f"Δh = {self._head(drop)}"
            self.legend.append(LegendEntry("┄", "violet", f"the linear network gives it {told}"))
            edge = self.frame[0] if new > 0 else self.frame[1]
            self.layers.append(Callout(edge, drop, "Δh", "violet", optional=True))
        if not r.reached("flows"):
            return None
        self._guide([new, new], [0, drop], "violet")
        text = f"so it lands at {r.target_name} = {self._flow(new)}"
        self._point(new, drop, "◆", "violet bold", r.target_name, text)
        if r.iterate.step.omega != 1:
            taken = float(r.iterate.step.q_next[link]) / r.units.flow.size
            text = (
                f"ω = {figure(r.iterate.step.omega, 3)} of the way is {q_name(r.k + 1)} = {self._flow(taken)}"
            )
            self._point(taken, float(_loss(r, link, [taken])[0]), "○", "teal bold", q_name(r.k + 1), text)
            return taken
        return new

    def _solution(self, q_star: float, landed: float | None) -> None:
        r, text = self.r, "the solution q*"
        if landed is not None:
            result = _result(r, self.link, landed, q_star)
            text = f"the step {result} {text}"
            if result != "lands on":
                text += f" by {self._flow(abs(landed - q_star))}"
        loss = float(_loss(r, self.link, [q_star])[0])
        self.layers.insert(0, Marker(q_star, loss, "★", "good bold"))
        self.layers.append(Callout(q_star, loss, "q*", "good bold", optional=True))
        self.legend.append(LegendEntry("★", "good bold", text))

    def _point(self, x: float, y: float, symbol: str, role: str, name: str, text: str) -> None:
        first_callout = next(
            (i for i, one in enumerate(self.layers) if getattr(one, "optional", 0)), len(self.layers)
        )
        self.layers[first_callout:first_callout] = [Marker(x, y, symbol, role), Callout(x, y, name, role)]
        self.legend.append(LegendEntry(symbol, role, text))

    def _guide(self, x: list[float], y: list[float], role: str) -> None:
        self.layers.append(Series(x, y, role, char=":" if x[0] == x[1] else "-", dashed=True))

    def _flow(self, q: float) -> str:
        return f"{figure(q)} {self.r.units.flow.symbol}"

    def _head(self, h: float) -> str:
        return f"{figure(h)} {self.r.units.head.name}"


def _caption(given: PanelInput) -> str:
    """Say what this step shows. While that is a secret, say what steps do as a rule."""
    r, link = given.r, _links(given)[1]
    line, q_star = _line(r, link), _solution_shown(given, link)
    if line is None or CURVE_ONLY in given.chosen(LAW):
        return "The loss grows faster than the flow: twice the flow loses well over twice the head."
    new = float(r.target[link])
    result = "overshoots" if q_star is None else _result(r, link, new, q_star)
    if result == "lands on" and r.iterate.settled:
        return f"The {line[0]} now meets the curve at the solution, so a step changes nothing."
    if line[0] == "tangent":
        with np.errstate(all="ignore"):
            now, true = _loss(r, link, [float(r.q[link]), new])
            close = abs(_height(line, np.array(new)) - true) <= NEAR_CURVE * max(abs(now), abs(true))
        if close or r.hidden:
            return (
                "The tangent hugs the curve, so ◆ lands almost on it. Step on, and see how fast the gap "
                "closes."
            )
        return "The tangent hugs the curve only near ●. This step is a long one, so ◆ lands well off it."
    swap = "The method swaps the curve for its chord."
    if result == "lands on":
        return f"{swap} ◆ has the solution's flow already, but its head loss is the chord's."
    if result == "misses" and not balanced(r.iterate):
        return f"{swap} This step starts from flows that do not meet the demands. Step on, to see it swing."
    if result == "misses":
        return f"{swap} That makes most steps overshoot, but not this one: the other links move too."
    if r.iterate.step.omega != 1:
        return (
            "At ● the chord is less steep than the curve, so ◆ overshoots. ω says how much of that to take."
        )
    return (
        f"{swap} At ● the chord is less steep, so ◆ overshoots. "
        "Step on, and watch the chord swing from side to side."
    )


def _plain(given: PanelInput) -> Iterator[PlainPart]:
    plot = _law(given)
    if isinstance(plot, Plot):
        yield from in_words(plot, "Head loss against flow:")
    elif isinstance(plot, Notice):
        yield Paragraph(plot.text)


def _vocabulary(network: Network) -> list[str]:
    return [CURVE_ONLY, NO_SOLUTION, AREA, *network.links.ids]


LAW = Panel(
    "law",
    "The head-loss law",
    "a pipe's loss against its flow, and the line that stands in for it",
    "plot",
    _law,
    key="0",
    caption=_caption,
    room=PICTURE,
    plain=_plain,
    telling_k=1,
    links=_links,
    vocabulary=_vocabulary,
    advertised=lambda network: True,
    first_in_menu=True,
)
