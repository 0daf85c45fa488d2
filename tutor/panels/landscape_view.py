"""The part of a landscape that is in view, and where flows fall on it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tutor.analysis.study import Study
from tutor.network.model import Matrix, Vector
from tutor.panels.panel import Notice, PanelInput, Switch, tells_the_ending
from tutor.panels.sampling import NO_LOOP, NO_SOLUTION, SameNetwork, first_comparable, shows_next
from tutor.panels.surface import ZOOMS, ContentSurface, survey
from tutor.report.plot import Axis, Layer, Series, limits
from tutor.text import figure
from tutor.units import Units

NAME = "landscape"
METHODS = Switch("methods", "F", "every method's path")
UNSTABLE = Switch("unstable", "C", "where ρ(J(q)) > 1")
ZOOM = "zoom="  # and a number, as a word among the choices
MOST_LINKS = 20_000


@dataclass(frozen=True)
class LandscapeView:
    """The surface in view, with what turns flows into places on the plot."""

    given: PanelInput
    surface: ContentSurface
    zoom: int

    @property
    def flat(self) -> bool:
        """Whether it is seen from above."""
        return len(self.surface.pipes) == 2

    def places(self, q: Matrix) -> Matrix:
        """Return x and y for each row of flows."""
        return _places(self.surface, self.given.r.units, q)

    def height_text(self, q: Vector, digits: int = 4) -> str:
        units = self.given.r.units
        return figure(max(float(self.surface.height(q)), 0.0) / units.flow.size / units.head.size, digits)

    @property
    def unit(self) -> str:
        return f"{self.given.r.units.flow.symbol}·{self.given.r.units.head.name}"


def _places(surface: ContentSurface, units: Units, q: Matrix) -> Matrix:
    with np.errstate(all="ignore"):
        points = q[:, surface.pipes] / units.flow.size
        if len(surface.pipes) == 2:
            return points
        return np.column_stack([points, surface.height(q) / units.flow.size / units.head.size])


def in_view(given: PanelInput) -> LandscapeView | Notice:
    study, words = given.r.study, given.choices.get(NAME, ())
    if not given.analysed:
        return given.waiting()
    if study.exact is None or study.problem.obstacle or len(study.exact.statuses.starved):
        return NO_SOLUTION
    if len(study.exact.statuses.held.valves):
        return Notice("A valve holds a pressure here. It follows no law of loss, so there is no landscape.")
    if not study.exact.statuses.loop_count:
        return NO_LOOP
    if len(study.network.links) > MOST_LINKS:
        return Notice(f"The landscape is drawn for up to {MOST_LINKS:,} links.")
    index = study.network.links.index
    wanted = tuple(index[word] for word in words if word in index)
    label = " ".join(["Surveying the landscape", *(word for word in words if word in index)])
    found = given.results(label, lambda _: map(survey, [SameNetwork.of(study)], [wanted]))
    if not found:
        return given.waiting("Working out the contours…")
    zooms = [zoom for zoom in ZOOMS if f"{ZOOM}{zoom}" in words]
    return LandscapeView(given, found[0], zooms[-1] if zooms else _fitting_zoom(given, found[0]))


def _fitting_zoom(given: PanelInput, surface: ContentSurface) -> int:
    """Hold the opening of the path, and its end if it has grown. The shading lies far out."""
    r, words = given.r, given.choices.get(NAME, ())
    flows = [opening(r.study)]
    if r.k >= first_comparable(r.study):
        flows.append(np.array([r.iterate.state.q, r.iterate.step.q_next][: 1 + shows_next(given)]))
    zoom = surface.zoom_for(np.vstack([surface.exact.q, *flows])[:, surface.pipes])
    return max(zoom, 0) if UNSTABLE.word in words else zoom


def shows_every_method(given: PanelInput) -> bool:
    return METHODS.word in given.choices.get(NAME, ()) and not tells_the_ending(given.r)


def opening(study: Study) -> Matrix:
    """Return the first point of the path, and where a full step takes it."""
    k = first_comparable(study)
    if k > study.trace.last:
        return np.array([study.trace.final.step.target])
    return np.array([study.trace[k].state.q, study.trace[k].step.target])


@lru_cache(maxsize=16)
def backdrop_of(surface: ContentSurface, units: Units, zoom: int) -> tuple[Axis, Axis, list[Layer]]:
    flow, reach = units.flow, surface.reach(zoom)
    ends = np.array([surface.centre - reach, surface.centre + reach])
    axes = [
        Axis(f"{surface.system.branch_name(pipe)}, {flow.symbol}", (low / flow.size, high / flow.size))
        for pipe, (low, high) in zip(surface.pipes, ends.T.tolist(), strict=True)
    ]
    if len(axes) == 2:
        rings = (points.T / flow.size for _, points in surface.contours(zoom))
        return axes[0], axes[1], [Series(x, y, "pipe", char=".", backdrop=True) for x, y in rings]
    x, y = _places(surface, units, surface.flows(np.linspace(ends[0], ends[1], 61))).T
    high = limits(y, 0.0, pad=0)[1]
    heights = Axis(f"C − C*, {flow.symbol}·{units.head.name}", (-0.6 * high, high))
    return axes[0], heights, [Series(x, y, "accent", char="~", backdrop=True)]
