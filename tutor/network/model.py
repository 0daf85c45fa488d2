"""A network at one instant, as columns of arrays. Every value is in metres, seconds and watts.

Nothing here changes once built: an edit makes a new network. A value that does not apply is NaN.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum, StrEnum
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from tutor.caching import cached_property
from tutor.units import WATER_VISCOSITY, Units

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Codes = NDArray[np.int8]
Curve = tuple[tuple[float, float], ...]

IN_TURN, TOGETHER = "in-turn", "together"  # how Hardy Cross corrects its loops
CLOCKWISE = "clockwise"


class NodeKind(IntEnum):
    JUNCTION = 0
    RESERVOIR = 1
    TANK = 2


class LinkKind(IntEnum):
    PIPE = 0
    PUMP = 1
    VALVE = 2


class Law(IntEnum):
    """A pipe's head-loss law. It decides what the pipe's `roughness` means."""

    HAZEN_WILLIAMS = 0  # the coefficient C
    DARCY_WEISBACH = 1  # the height of the wall's roughness
    FIXED_FRICTION = 2  # Darcy's friction factor f, whatever the flow
    CHEZY_MANNING = 3  # Manning's n
    POWER = 4  # K in h = K qⁿ; such a pipe needs no length or diameter


class ValveKind(StrEnum):
    """A valve's job. It decides what the valve's `setting` means."""

    PRV = "PRV"  # the most pressure head downstream
    PSV = "PSV"  # the least pressure head upstream
    FCV = "FCV"  # the most flow
    TCV = "TCV"  # a minor-loss coefficient
    PBV = "PBV"  # a head drop, in the drawn direction
    GPV = "GPV"  # none: its curve is (flow, head loss)
    PCV = "PCV"  # per cent open; its curve, if any, is (per cent open, per cent of full capacity)

    @property
    def sets_pressure(self) -> bool:
        """Whether its setting is a pressure, which is held in metres of head."""
        return self in (ValveKind.PRV, ValveKind.PSV, ValveKind.PBV)


@dataclass(frozen=True)
class Pump:
    """A pump has a curve of (flow, head gain) at speed 1, or else a constant power."""

    curve: Curve = ()
    power: float = 0.0
    speed: float = 1.0


@dataclass(frozen=True)
class Valve:
    kind: ValveKind
    setting: float = 0.0
    curve: Curve = ()
    held_open: bool = False  # ignores its setting and acts as a plain fitting


@dataclass(frozen=True)
class Control:
    """A switch on a junction's pressure head. It fires inside the solve, and stays fired."""

    link: int
    node: int
    above: bool
    pressure: float
    closed: bool
    setting: float | None = None  # a pump's speed or a valve's setting; None is plain open or closed


@dataclass(frozen=True)
class PressureDemand:
    """Demands are met in full at the required pressure head, not at all at the minimum."""

    minimum: float
    required: float
    exponent: float = 0.5


@dataclass(frozen=True)
class NamedLoop:
    """A loop as its author gives it, by ids. The order of its nodes is its positive direction."""

    id: str
    nodes: tuple[str, ...] = ()
    links: tuple[str, ...] = ()  # needed only to choose between parallel links


@dataclass(frozen=True)
class Settings:
    """How to iterate. None leaves the choice to the command or to the solver."""

    method: str | None = None
    omega: float | None = None
    q0: float | tuple[float, ...] | None = None  # one flow for all links, or one each (NaN: the default)
    tolerance: float | None = None
    max_iterations: int | None = None
    warm_up: bool | None = None  # whether a method begins with a plain step, which restores continuity
    corrections: str | None = None  # IN_TURN or TOGETHER
    loops: tuple[NamedLoop, ...] | str | None = None  # the author's, or CLOCKWISE
    own_step: Callable[..., Any] | None = None  # a user's function; never read from a file, nor saved

    def overridden(self, other: "Settings") -> "Settings":
        """Return these settings with the other's in their place, wherever it names one."""
        return replace(self, **{name: value for name, value in vars(other).items() if value is not None})


@dataclass(frozen=True, eq=False)
class _Columns:
    """A table with one row per id and one read-only array per column."""

    DEFAULTS: ClassVar[Mapping[str, Any]]
    ids: tuple[str, ...]

    @classmethod
    def of(cls, ids: Sequence[str], **columns: Any) -> Self:
        """Build a table. A column may be an array, one value for all rows, or left to its default."""
        arrays = {}
        for name, default in cls.DEFAULTS.items():
            arrays[name] = np.full(len(ids), columns.pop(name, default), dtype=np.asarray(default).dtype)
            arrays[name].flags.writeable = False
        return cls(tuple(ids), **arrays, **columns)

    def changed(self, **columns: Any) -> Self:
        """Return a copy with whole columns replaced."""
        return self.of(**({column.name: getattr(self, column.name) for column in fields(self)} | columns))

    def with_row(self, row: int | Indices, **values: Any) -> Self:
        """Return a copy with some values of one row, or of several, replaced."""
        columns = {name: getattr(self, name).copy() for name in values}
        for name, value in values.items():
            columns[name][row] = value
        return self.changed(**columns)

    @cached_property
    def index(self) -> dict[str, int]:
        """The row of each id."""
        return {name: row for row, name in enumerate(self.ids)}

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Nodes(_Columns):
    kind: Codes
    elevation: Vector  # a tank's floor; NaN where none was given, and then there is no pressure
    demand: Vector  # positive out of the network
    head: Vector  # of a reservoir's or a tank's water surface, or of the datum (see `datum`)
    min_head: Vector  # of an empty tank
    max_head: Vector  # of a full tank
    overflow: Mask  # a full tank may still take water
    emitter: Vector  # C in q = C pᵞ, or 0
    x: Vector
    y: Vector

    DEFAULTS: ClassVar[Mapping[str, Any]] = {
        "kind": np.int8(NodeKind.JUNCTION), "elevation": np.nan, "demand": 0.0, "head": np.nan,
        "min_head": np.nan, "max_head": np.nan, "overflow": False, "emitter": 0.0, "x": np.nan, "y": np.nan,
    }  # fmt: skip

    @cached_property
    def fixed(self) -> Mask:
        """Whether each node's head is given."""
        return np.asarray((self.kind != NodeKind.JUNCTION) | ~np.isnan(self.head))

    def name(self, node: int) -> str:
        """Return a node as prose names it: "junction 3"."""
        return f"{NodeKind(self.kind[node]).name.lower()} {self.ids[node]}"


@dataclass(frozen=True, eq=False)
class Links(_Columns):
    kind: Codes
    start: Indices  # flow is positive from `start` to `end`
    end: Indices
    length: Vector
    diameter: Vector
    law: Codes
    roughness: Vector  # see Law
    exponent: Vector  # n of a pipe with Law.POWER
    minor_loss: Vector  # K in h = K v² / 2g
    closed: Mask
    check_valve: Mask
    pumps: Mapping[int, Pump] = field(default_factory=dict)  # by row
    valves: Mapping[int, Valve] = field(default_factory=dict)

    DEFAULTS: ClassVar[Mapping[str, Any]] = {
        "kind": np.int8(LinkKind.PIPE), "start": np.intp(0), "end": np.intp(0), "length": np.nan,
        "diameter": np.nan, "law": np.int8(Law.HAZEN_WILLIAMS), "roughness": np.nan, "exponent": np.nan,
        "minor_loss": 0.0, "closed": False, "check_valve": False,
    }  # fmt: skip

    @cached_property
    def area(self) -> Vector:
        return np.pi / 4 * self.diameter**2

    def name(self, link: int) -> str:
        """Return a link as prose names it: "pipe 4", "pump P1", "PRV V2"."""
        valve = self.valves.get(link)
        return f"{valve.kind if valve else LinkKind(self.kind[link]).name.lower()} {self.ids[link]}"


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    name: str  # the file's stem
    units: Units  # the file's own
    nodes: Nodes
    links: Links
    title: str = ""
    description: str = ""
    settings: Settings = Settings()
    controls: tuple[Control, ...] = ()
    pressure_demand: PressureDemand | None = None
    emitter_exponent: float = 0.5
    emitter_backflow: bool = True  # an emitter draws water in under negative pressure
    viscosity: float = WATER_VISCOSITY
    specific_gravity: float = 1.0
    notes: tuple[str, ...] = ()  # what reading the file left out or found doubtful

    def differs_from(self, other: "Network") -> bool:
        """Return whether edits have made the two differ in more than how they are iterated."""
        parts = (part.name for part in fields(self) if part.name not in ("settings", "notes"))
        return any(getattr(self, part) != getattr(other, part) for part in parts)

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {len(self.nodes)} nodes, {len(self.links)} links>"
