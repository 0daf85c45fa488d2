"""The content as a landscape, whose lowest point is the solution, with the path that a method takes.

Two loops give a map of contours, and one loop a valley seen from the side.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from tutor.network.model import Network, Vector
from tutor.panels.landscape_paths import TURN, every_path, own_path, path_flows
from tutor.panels.landscape_view import (
    METHODS,
    NAME,
    UNSTABLE,
    ZOOM,
    LandscapeView,
    backdrop_of,
    in_view,
    opening,
    shows_every_method,
)
from tutor.panels.panel import PICTURE, Adjustment, Content, Notice, Panel, PanelInput, PlainPart
from tutor.panels.sampling import in_words, shows_next
from tutor.panels.surface import ZOOMS, ContentSurface
from tutor.report.document import Grid, Paragraph
from tutor.report.plot import Axis, Callout, Layer, LegendEntry, Marker, Plot, Region, Series
from tutor.text import figure

ARROW_STEPS = 10  # from the middle to the edge
BARE = "bare"  # a lesson's word: the legend explains the shading, but offers no switches


def _landscape(given: PanelInput) -> Content:
    view = in_view(given)
    if isinstance(view, Notice):
        return view
    r, surface, words = given.r, view.surface, given.chosen(LANDSCAPE)
    x_axis, y_axis, backdrop = backdrop_of(surface, r.units, view.zoom)
    overlaid = shows_every_method(given)
    layers, legend = every_path(view) if overlaid else own_path(view, x_axis, y_axis)
    lines = [layer for layer in layers if isinstance(layer, Series)]
    bottom = view.places(np.array([surface.exact.q]))[0]
    lit, lit_legend = _selected_pipe(view)
    points = [layer for layer in layers if isinstance(layer, Marker)]
    names = [layer for layer in layers if isinstance(layer, Callout)]
    points.sort(key=lambda point: point.text != TURN)
    turns = sum(point.text == TURN for point in points)  # only the run's own ● and ◆ may cover the solution
    points.insert(turns, Marker(bottom[0], bottom[1], "★", "good bold"))
    layers = [*backdrop, *lit, *lines, *points, *names]
    shape = "contours of content" if view.flat else "the content C"
    legend.insert(0, LegendEntry("━", "pipe" if view.flat else "accent", shape))
    legend.insert(1, LegendEntry("★", "good bold", "the lowest point is the solution"))
    switches = [LegendEntry("✓", "good", METHODS.label, METHODS.key, overlaid)]
    if surface.can_shade:
        region = _unstable(view) if UNSTABLE.word in words and not r.hides("eigenvalues") else None
        layers += [region] if region else []
        whose = "" if r.study.method.uses_t else " for T"
        text = f"{UNSTABLE.label}{whose}"
        if region and region.values.max() <= 1:
            text += ": nowhere in this view"
        switches.append(LegendEntry("▒", "bad", text, UNSTABLE.key, region is not None))
    note, loops = "click to choose the start", len(surface.loops)
    if loops > 2:
        note = f"a slice: 2 of {loops:,} loops · {note}"
        legend.append(
            LegendEntry("", "warn", f"A slice through 2 of {loops:,} loops: the path is its shadow.")
        )
    if not shows_next(given) and r.hidden:
        x_axis, y_axis = (Axis(axis.label, axis.limits, numbered=False) for axis in (x_axis, y_axis))
    if BARE in words:
        switches = [LegendEntry("▒", "bad", one.text) for one in switches[1:] if one.on]
    legend = [*legend, *switches, *lit_legend]
    return Plot(x_axis, y_axis, layers, note, legend=legend, names_axes=True, widest=2.0)


def _unstable(view: LandscapeView) -> Region | None:
    """Relaxing turns each eigenvalue λ of J(q) into 1 − ω + ω λ."""
    surface, method = view.surface, view.given.r.study.method
    names = " and ".join(map(surface.system.branch_name, surface.pipes))
    found = view.given.results(
        f"Shading {names} at zoom {view.zoom}", lambda _: surface.eigenvalue_grid(view.zoom)
    )
    if not found or found[-1] is None:
        return None
    return _region(surface, view.zoom, method.omega if method.uses_t else 1.0)


@lru_cache(maxsize=8)
def _region(surface: ContentSurface, zoom: int, omega: float) -> Region:
    *_, eigenvalues = surface.eigenvalue_grid(zoom)
    assert eigenvalues is not None
    radius = np.abs(1 - omega + omega * eigenvalues).max(axis=2)
    return Region(radius if len(radius) > 1 else np.vstack([radius, radius]), 1.0, "bad")


def _selected_pipe(view: LandscapeView) -> tuple[list[Layer], list[LegendEntry]]:
    """Return the line of all the points where the selected pipe has its present flow."""
    given, surface, r = view.given, view.surface, view.given.r
    pipe = given.selected if given.selected is not None else min(given.branches, default=None)
    if pipe is None or not view.flat:
        return [], []
    name, normal = r.system.branch_name(pipe), surface.directions[:, pipe]
    if not normal.any():
        return [], [LegendEntry("", "mark", f"The flow in {name} is the same all over this plot.")]
    with np.errstate(all="ignore"):
        nearest = surface.centre + normal * (r.iterate.state.q[pipe] - surface.exact.q[pipe]) / (
            normal @ normal
        )
        along = np.array([-normal[1], normal[0]]) * 3 * surface.reach(view.zoom).max()
        x, y = np.array([nearest - along, nearest + along]).T / r.units.flow.size
    text = f"{name} carries {r.flow_text(r.iterate.state.q[pipe])} along this line"
    return [Series(x, y, "mark", char="=", dashed=True)], [LegendEntry("┄", "mark", text)]


def _with_zoom(view: LandscapeView, zoom: int) -> tuple[str, ...]:
    others = [word for word in view.given.chosen(LANDSCAPE) if not word.startswith(ZOOM)]
    return (*others, f"{ZOOM}{min(max(zoom, ZOOMS[0]), ZOOMS[-1])}")


def _start_at(view: LandscapeView, point: Vector) -> Adjustment:
    """The zoom is fixed too, or the picture would move under the pointer."""
    r, surface, reach = view.given.r, view.surface, view.surface.reach(view.zoom)
    point = np.clip(point, surface.centre - 0.99 * reach, surface.centre + 0.99 * reach)
    told = (
        f"{r.flow_text(q)} in {r.system.branch_name(pipe)}"
        for q, pipe in zip(point, surface.pipes, strict=True)
    )
    start = surface.flows(point)[: len(r.network.links)]
    return Adjustment(_with_zoom(view, view.zoom), tuple(start.tolist()), f"Start from {' and '.join(told)}")


def _clicked(given: PanelInput, x: float, y: float) -> Adjustment | None:
    view = in_view(given)
    if isinstance(view, Notice):
        return None
    return _start_at(view, np.array([x, y])[: len(view.surface.pipes)] * given.r.units.flow.size)


def _moved(given: PanelInput, across: int, down: int) -> Adjustment | None:
    view = in_view(given)
    if isinstance(view, Notice):
        return None
    move = np.array([across, -down] if view.flat else [across - down]) / ARROW_STEPS
    start = np.nan_to_num(opening(given.r.study)[0, view.surface.pipes])
    return _start_at(view, start + move * view.surface.reach(view.zoom))


def _zoomed(given: PanelInput, by: int) -> Adjustment | None:
    view = in_view(given)
    return None if isinstance(view, Notice) else Adjustment(_with_zoom(view, view.zoom - by))


def _caption(given: PanelInput) -> str:
    r = given.r
    if shows_every_method(given):
        return (
            "Each method sets off from ●, and + is its height above the solution. Paths along one line cover "
            "each other. Click to start elsewhere."
        )
    if UNSTABLE.word in given.chosen(LANDSCAPE) and not r.hides("eigenvalues"):
        return (
            "Where it is shaded, a step makes some small differences in the flows larger, so it is no "
            "contraction there. Click to start from such a place."
        )
    if r.iterate.step.corrections:
        how = "Hardy Cross corrects each loop as if the others stood still."
    elif r.iterate.step.tangent:
        how = "Newton's bowl has the right curvature, so it lands close."
    elif r.k == 0 and "warm_up" in r.method.options and r.network.settings.warm_up is not False:
        how = "This method's first step is a plain one."
    elif r.iterate.step.omega != 1:
        how = "A full step jumps across it, and ω sets how far to go."
    else:
        how = "Each step heads downhill, but jumps across it."
    return f"Every point meets the demands, and the lowest is the solution. {how} Click to start elsewhere."


def _plain(given: PanelInput) -> Iterator[PlainPart]:
    view, plot, r = in_view(given), _landscape(given), given.r
    if isinstance(view, Notice):
        yield Paragraph(view.text)
    elif isinstance(plot, Plot):
        yield from in_words(plot, "Landscape:")
        steps, flows = path_flows(r.study, r.k)
        pipes = view.surface.pipes
        header = ["k", *(f"{r.system.branch_name(pipe)} ({r.units.flow.symbol})" for pipe in pipes)]
        rows = [
            [str(k), *map(figure, q[pipes] / r.units.flow.size), view.height_text(q)]
            for k, q in zip(steps, flows, strict=True)
        ]
        if rows:
            yield Grid("The path", [*header, f"C − C* ({view.unit})"], rows[-8:])


def _vocabulary(network: Network) -> Sequence[str]:
    return [BARE, *network.links.ids, *(f"{ZOOM}{zoom}" for zoom in ZOOMS)]


LANDSCAPE = Panel(
    NAME,
    "Landscape",
    "contours of the content over two loop flows, with the path of the iterates",
    "plot",
    _landscape,
    key="E",
    caption=_caption,
    room=PICTURE,
    gives_away=lambda r: r.hides("flows", "q"),
    plain=_plain,
    vocabulary=_vocabulary,
    switches=(METHODS, UNSTABLE),
    moved=_moved,
    zoomed=_zoomed,
    clicked=_clicked,
    advertised=lambda network: True,
    first_in_menu=True,
    about_the_run=True,
)
