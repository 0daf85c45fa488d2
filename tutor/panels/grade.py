"""The grade line as a drawing: the ground, the pipe, and water standing in a tube at each node."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tutor.errors import InputError
from tutor.lab.paths import Hop, default_path, path_through
from tutor.network.model import LinkKind, Network, Vector
from tutor.panels.panel import Need, Panel, PanelInput
from tutor.report.document import Grid
from tutor.report.plot import Axis, Callout, Dimension, Ground, Layer, Plot, Series, Tag, Tube, limits
from tutor.report.table import HIDDEN
from tutor.text import figure

SPREAD_NODES = 9  # up to so many are kept apart, however short their links
CROWDED_NODES = 12  # beyond so many, only some have a tube unless the plot is wide
TUBE_GAP = 0.1  # of the path's length, between those
MOST_ROWS = 60


@lru_cache(maxsize=8)
def _path(network: Network, names: tuple[str, ...], selected: int | None) -> list[Hop]:
    """Return the path through the named nodes if they are joined, or else one to the selected node."""
    try:
        return path_through(network, names)
    except InputError:
        path = default_path(network)
    if selected is None or selected in (node for _, node in path):
        return path
    try:
        return path_through(network, [network.nodes.ids[path[0][1]], network.nodes.ids[selected]])
    except InputError:
        return path


@dataclass(frozen=True)
class _Profile:
    """The nodes of a path, in the shown units. A head that may not be seen, or is not yet known, is NaN."""

    given: PanelInput
    links: list[int]  # that lead to each node; the first is −1
    nodes: list[int]
    heads: Vector
    elevations: Vector

    @classmethod
    def of(cls, given: PanelInput) -> "_Profile":
        r, table = given.r, given.r.network.nodes
        selected = min(given.nodes) if len(given.nodes) == 1 else None
        path = _path(r.network, given.chosen(GRADE), selected)
        links, nodes = (list(column) for column in zip(*path, strict=True))
        heads = np.where(table.fixed[nodes], table.head[nodes] / r.units.head.size, r.heads[nodes])
        for i, node in enumerate(nodes):
            secret = given.hides("heads", table.ids[node], "head") or not r.reached("heads")
            if secret and not table.fixed[node]:
                heads[i] = np.nan
        heads[~np.isfinite(heads)] = np.nan
        return cls(given, links, nodes, heads, table.elevation[nodes] / r.units.head.size)

    def name(self, i: int) -> str:
        return self.given.r.network.nodes.ids[self.nodes[i]]

    def head(self, i: int) -> str:
        return self._text(
            self.heads[i],
            self.given.hides("heads", self.name(i), "head")
            or self.given.hides("nodes", self.name(i), "head"),
        )

    def elevation(self, i: int) -> str:
        return self._text(self.elevations[i], self.given.hides("nodes", self.name(i), "elevation"))

    def pressure_head(self, i: int) -> str:
        secret = self.given.hides("heads", self.name(i), "pressure") or HIDDEN in (
            self.head(i),
            self.elevation(i),
        )
        return self._text(self.heads[i] - self.elevations[i], secret)

    def loss(self, i: int) -> str:
        """The size of the fall or the rise in the link that leads to node i."""
        secret = self.given.r.hides("flows", "loss") or HIDDEN in (self.head(i - 1), self.head(i))
        secret = secret or not self.given.r.reached("losses") or self.given.r.hides("loops")
        return self._text(abs(self.heads[i - 1] - self.heads[i]), secret)

    def _text(self, value: float, secret: bool) -> str:
        return HIDDEN if secret or np.isnan(value) else figure(value)

    @property
    def measured(self) -> int:
        """The place of the node whose heights are marked: the selected one, or the last junction."""
        places = range(1, len(self.nodes))
        given, fixed = self.given, self.given.r.network.nodes.fixed
        behind_tank: list[int] = []  # on a long path, the last few junctions are drawn where the tank is
        if len(self.nodes) > CROWDED_NODES and fixed[self.nodes[-1]]:
            x = _distances(self)[0]
            behind_tank = np.flatnonzero(x > x[-1] * (1 - TUBE_GAP)).tolist()
        wishes = [
            *(i for i in places if self.links[i] == given.selected),
            *(i for i in places if self.nodes[i] in given.nodes),
            *(i for i in places if self.links[i] in given.branches),
            *(i for i in reversed(places) if not fixed[self.nodes[i]] and i not in behind_tank),
        ]
        return wishes[0] if wishes else len(self.nodes) - 1


def _distances(profile: _Profile) -> tuple[Vector, bool]:
    """Return how far along each node is drawn, and whether that is to scale. A pump has no length."""
    r = profile.given.r
    lengths = np.nan_to_num(r.network.links.length[profile.links[1:]]) / r.units.head.size
    least = (lengths.sum() or 1.0) / (7 if len(lengths) < SPREAD_NODES else 1000)
    to_scale = bool((lengths >= least).all() or (len(lengths) >= SPREAD_NODES and lengths.any()))
    return np.cumsum([0, *np.maximum(lengths, least)]), to_scale and not r.hides("pipes", "length")


def _spaced(x: Vector, always: tuple[int, ...]) -> list[int]:
    """Return some places along the path, with these among them, that leave room for a tube at each."""
    kept, along = list(always), x.tolist()
    for i, here in enumerate(along):
        if all(abs(here - along[other]) >= TUBE_GAP * along[-1] for other in kept):
            kept.append(i)
    return kept


def _grade(given: PanelInput) -> Plot:
    r, unit, profile = given.r, given.r.units.head.name, _Profile.of(given)
    (x, to_scale), heads, count = _distances(profile), profile.heads, len(profile.nodes)
    fixed = r.network.nodes.fixed[profile.nodes]
    grounded = not np.isnan(profile.elevations[~fixed]).any() and not fixed.all()
    low, high = limits(heads, profile.elevations if grounded else [], pad=0)
    if grounded:  # a reservoir has no floor, so it is drawn with one a little under its surface
        floorless = fixed & ~(profile.elevations < heads)
        pipe = np.where(floorless, heads - 0.2 * (high - low), profile.elevations)
    else:
        pipe = np.full(count, low - 0.4 * (high - low))
    low = min(low, pipe.min())
    span = high - low  # some ground is left under the pipe, but little below the datum
    foot = max(low - 0.3 * span, min(low - 0.14 * span, 0.0)) if grounded else low - 0.12 * span
    y_limits = (foot, high + 0.16 * span)
    x_limits = limits(x, pad=0.06)
    layers: list[Layer] = [Ground(x, pipe)] if grounded else []
    layers += [Series(x, pipe, "text", char="="), Series(x, heads, "accent", char=".", dashed=True)]
    measured, tags = profile.measured, list[Layer]()
    if profile.links[measured] in given.branches:
        layers.append(
            Series(x[measured - 1 : measured + 1], pipe[measured - 1 : measured + 1], "mark", char="#")
        )
    always = (0, measured, count - 1)
    spaced = _spaced(x, always) if count > CROWDED_NODES else []
    for i in sorted(range(count), key=lambda i: (i not in always, i not in spaced)):
        columns = 0 if i in always else 5 * (CROWDED_NODES if i in spaced else count)
        lit, name = profile.nodes[i] in given.nodes, profile.name(i)
        layers.append(Tube(x[i], pipe[i], heads[i], "mark" if lit else "accent", bool(fixed[i]), columns))
        tags.append(
            Tag(
                x[i], pipe[i], -1, f"[{name}]" if fixed[i] else f"({name})", "lit" if lit else "bold", columns
            )
        )
        if np.isnan(heads[i]):
            tags.append(Tag(x[i], (pipe[i] + high) / 2, 0, HIDDEN, "violet bold", columns))
        else:
            tags.append(
                Tag(
                    x[i],
                    max(heads[i], pipe[i]),
                    1,
                    profile.head(i),
                    "bad bold" if heads[i] < pipe[i] else "key",
                    columns,
                )
            )
    layers += [*tags, *_dimensions(profile, x, grounded, y_limits[0]), *_names(profile, x, pipe)]
    numbered = not (r.hides("heads") or r.hides("nodes") or r.hides("flows", "loss"))
    route = f"{profile.name(0)} to {profile.name(count - 1)}"
    x_axis = Axis(
        f"distance, {unit}" if to_scale else "along the path, not to scale", x_limits, numbered=to_scale
    )
    note = f"{route}{'' if grounded else ', with no elevations'} · / chooses the path"
    return Plot(
        x_axis,
        Axis(f"height, {unit}", y_limits, numbered=numbered),
        layers,
        note,
        subject=route,
        names_axes=True,
        widest=3.4,
    )


def _dimensions(profile: _Profile, x: Vector, grounded: bool, foot: float) -> Iterator[Layer]:
    """Mark how one node's head is made up, and what was lost on the way to it."""
    i, unit = profile.measured, profile.given.r.units.head.name
    if i == 0:
        return
    head, before, z = profile.heads[i], profile.heads[i - 1], profile.elevations[i]

    def value(text: str) -> str:
        return text if text == HIDDEN else f"{text} {unit}"

    # The margin is narrow, so it says where only if that is in doubt and the ids are short.
    link = profile.given.r.network.links.name(profile.links[i])
    at = f" at {profile.name(i)}" if len(x) > 2 and len(profile.name(i)) <= 5 else ""
    loss = f"loss in {link}" if len(x) > 2 and len(link) <= 7 else "loss"

    if grounded and np.isfinite(z):
        yield Dimension(
            x[i], 0.0 if foot < 0 <= z else -np.inf, z, "elevation", value(profile.elevation(i)) + at, "warn"
        )
        if not np.isnan(head):
            role = "accent" if head >= z else "bad"
            yield Dimension(
                x[i], min(z, head), max(z, head), "pressure head", value(profile.pressure_head(i)) + at, role
            )
    if before >= head:
        yield Dimension(x[i - 1], head, before, loss, value(profile.loss(i)), "violet")


def _names(profile: _Profile, x: Vector, pipe: Vector) -> Iterator[Layer]:
    links, heads, unit = profile.given.r.network.links, profile.heads, profile.given.r.units.head.name
    middles = (x[:-1] + x[1:]) / 2
    if len(middles):
        i = int(np.argmax(np.diff(x)))
        yield Callout(middles[i], heads[i : i + 2].mean(), "grade line", "accent", optional=True)
    for i, link in enumerate(profile.links[1:SPREAD_NODES] if len(x) <= SPREAD_NODES else ()):
        text, role = links.name(link), "lit" if link in profile.given.branches else "dim"
        if links.kind[link] == LinkKind.PUMP and heads[i + 1] > heads[i]:
            adds = "" if profile.loss(i + 1) == HIDDEN else f" +{profile.loss(i + 1)} {unit}"
            yield Callout(middles[i], heads[i : i + 2].mean(), text + adds, "violet bold", optional=True)
        else:
            yield Tag(middles[i], pipe[i : i + 2].mean(), -1, text, role)


def _plain(given: PanelInput) -> Iterator[Grid]:
    profile, unit = _Profile.of(given), given.r.units.head.name
    rows = []
    for i in range(min(len(profile.nodes), MOST_ROWS)):
        grounded = np.isfinite(profile.elevations[i])
        loss = profile.loss(i) if i else ""
        if i and profile.heads[i] > profile.heads[i - 1] and loss != HIDDEN:
            loss = f"-{loss}"
        parts = [profile.elevation(i), profile.pressure_head(i)] if grounded else ["—", "—"]
        rows.append([profile.name(i), *parts, profile.head(i), loss])
    yield Grid(
        f"Grade line ({unit})", ["node", "elevation", "pressure head", "head", "loss on the way"], rows
    )


GRADE = Panel(
    "grade",
    "Grade line",
    "water standing in a tube at each node of a path: elevation, pressure head and loss",
    "plot",
    _grade,
    key="G",
    caption="Water stands this high in a tube at each node: elevation plus pressure head. The level falls "
    "the way that the water runs, and jumps at a pump.",
    room=(Need(46, 92, 4), Need(12, 20, 4)),
    plain=_plain,
    vocabulary=lambda network: network.nodes.ids,
    offers=(("find", "path"), ("edit", "edit")),
    first_in_menu=True,
    takes_path=True,
)
