"""A system with a status for every branch, and what follows from those statuses."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from tutor.hydraulics.system import System
from tutor.network.model import Codes, Indices, Mask, ValveKind, Vector
from tutor.network.topology import reached


class Status(IntEnum):
    OPEN = 0  # follows its law
    CLOSED = 1  # by the file or by a control
    SHUT = 2  # by the water: a check valve, a pump that cannot lift, a full or empty tank
    ACTIVE = 3  # holds a pressure or a flow; of a pressure-driven demand: met in full


@dataclass(frozen=True)
class Event:
    """A branch changed status, and why."""

    branch: int
    status: Status
    text: str  # a whole sentence: "Pump P1 shuts: it cannot lift …"


@dataclass(frozen=True)
class Held:
    """The valves that hold a pressure. Each fixes one node's head and has an unknown flow instead."""

    valves: Indices
    nodes: Indices
    heads: Vector


@dataclass(frozen=True, eq=False)
class Regime:
    system: System
    status: Codes

    @cached_property
    def held(self) -> Held:
        system, network = self.system, self.system.network
        valves, nodes, pressures = [], [], []
        for link, valve in network.links.valves.items():
            if self.status[link] == Status.ACTIVE and valve.kind in (ValveKind.PRV, ValveKind.PSV):
                valves.append(link)
                nodes.append(system.end[link] if valve.kind is ValveKind.PRV else system.start[link])
                pressures.append(valve.setting)
        at = np.array(nodes, dtype=np.intp)
        return Held(
            np.array(valves, dtype=np.intp), at, np.nan_to_num(network.nodes.elevation[at]) + pressures
        )

    @cached_property
    def supplied(self) -> Mask:
        """Whether each node has a head: whether passable links join it to a reservoir or a tank."""
        system = self.system
        passable = np.isin(self.status[: len(system.network.links)], (Status.OPEN, Status.ACTIVE))
        if passable.all():  # a network with an island is refused when it is read
            return np.ones(len(system.s), dtype=bool)
        links = system.network.links
        return reached(system.fixed, links.start[passable], links.end[passable])

    @cached_property
    def unknown(self) -> Mask:
        """Whether each node's head is to be solved for."""
        unknown = self.supplied & ~self.system.fixed
        unknown[self.held.nodes] = False
        return unknown

    @cached_property
    def conducting(self) -> Mask:
        """Whether each branch's flow follows from its law. The others weigh g = 0."""
        return np.asarray((self.status == Status.OPEN) & self.supplied[self.system.start])

    @cached_property
    def forced(self) -> Vector:
        """The flows that are set outright: by a flow-control valve, or by a demand that is met in full."""
        system = self.system
        q = np.zeros(len(self.status))
        for link, valve in system.network.links.valves.items():
            if valve.kind is ValveKind.FCV:
                q[link] = valve.setting
        q[len(q) - len(system.consumers) :] = system.network.nodes.demand[system.consumers]
        return q * ((self.status == Status.ACTIVE) & self.supplied[system.start])

    @cached_property
    def starved(self) -> Indices:
        """The cut-off junctions that have a demand. With any of them, no solution exists."""
        return np.flatnonzero(~self.supplied & (self.system.s != 0))
