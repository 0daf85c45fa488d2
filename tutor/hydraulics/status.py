"""When pumps, check valves, control valves and outlets change status. None of this is in the paper.

Each is OPEN and follows its law until the solution breaks one of its limits. Then it is SHUT, or ACTIVE at
the limit, until the heads show that it no longer needs to be.
"""

from dataclasses import replace

import numpy as np

from tutor.hydraulics.anchors import anchored
from tutor.hydraulics.controls import fired
from tutor.hydraulics.losses import MOST_LIFT
from tutor.hydraulics.reasons import forced_change, own_change
from tutor.hydraulics.regime import Event, Regime, Status
from tutor.hydraulics.system import System
from tutor.network.model import Codes, Vector
from tutor.text import counted

# A limit counts as broken only beyond these, so that round-off cannot flip a status to and fro.
HEAD_SLACK = 1e-5  # m
FLOW_SLACK = 1e-6  # of the largest flow
LEAST_FLOW_SLACK = 1e-9  # m³/s
# After so many returns to the same statuses, a limit is waived, and a warning says that it is not met.
PUMPS_YIELD_AFTER = 2
VALVES_YIELD_AFTER = 4
MOST_OUTLET_EVENTS = 20  # in one step: thousands of demands may change together


def first_regime(system: System) -> Regime:
    """Return the statuses to start with: PRVs throttle, demands are met, and all else is open."""
    links, gates = system.network.links, system.gates
    status = np.full(len(system.start), Status.OPEN, dtype=np.int8)
    status[gates.branches[gates.side > 0]] = Status.ACTIVE
    status[len(status) - len(system.consumers) :] = Status.ACTIVE
    status[: len(links)][links.closed] = Status.CLOSED
    status[[link for link, pump in links.pumps.items() if pump.speed == 0]] = Status.CLOSED
    return _workable(Regime(system, status))


def _workable(regime: Regime) -> Regime:
    if not (regime.status >= Status.SHUT).any():
        return regime
    q, h = np.zeros(len(regime.status)), np.full(len(regime.system.s), np.nan)
    return anchored(regime, q, h, LEAST_FLOW_SLACK, regime)


def flow_slack(q: Vector) -> float:
    return max(FLOW_SLACK * float(np.abs(q).max(initial=0.0)), LEAST_FLOW_SLACK)


def called_for(regime: Regime, q: Vector, h: Vector, settled: bool = True, returns: int = 0) -> Codes:
    """Return the status that these flows and heads call for in each gate, judged on its own.

    A pump whose curve starts above zero flow may be unable to run on it, and yet able to lift when shut.
    After some `returns` to these statuses, it may run below that start. After more, a valve that passes
    nothing, and so has nothing to throttle, may stay open.
    """
    gates, slack = regime.system.gates, flow_slack(q)
    status, flow = regime.status[gates.branches], q[gates.branches]
    is_open, shut, active = status == Status.OPEN, status == Status.SHUT, status == Status.ACTIVE
    room, new = gates.room(h), status.copy()

    throttles = is_open & ((flow > gates.most + slack) | (room < -HEAD_SLACK))
    if returns >= VALVES_YIELD_AFTER:
        throttles &= np.abs(flow) > slack
    new[throttles] = Status.ACTIVE
    if active.any():  # a throttle can add to the loss of the open valve, but not take from it
        open_loss = regime.system.gate_laws.at(flow).h
        new[active & (h[gates.start] - h[gates.end] < open_loss - HEAD_SLACK)] = Status.OPEN
    reopens = shut & (gates.push(h) > HEAD_SLACK) & (room > HEAD_SLACK)
    new[reopens] = Status.OPEN
    new[reopens & (gates.side * (h[gates.opposite] - gates.target) > 0)] = Status.ACTIVE

    stops = gates.way * flow < -slack
    if settled:
        if returns < PUMPS_YIELD_AFTER:
            stops |= (gates.least > 0) & (flow < gates.least - slack) & regime.supplied[gates.start]
        stops |= active & (gates.side < 0) & (flow < LEAST_FLOW_SLACK)  # a PSV cannot prop a dry inlet
    else:
        stops &= gates.lift < MOST_LIFT  # a constant-power pump's tangent may overshoot through zero
    new[(is_open | active) & (stops | gates.blocked)] = Status.SHUT
    return new


def review(
    regime: Regime, q: Vector, h: Vector, settled: bool = True, turn: int | None = None
) -> tuple[Regime, tuple[Event, ...]]:
    """Return the statuses that these flows and heads call for, and the changes that lead to them.

    With a `turn`, only one gate acts on its own account, and each turn starts from a different one: that
    breaks a circle of changes. Controls wait until the flows have settled and no gate wants to change.
    """
    gates = regime.system.gates
    if len(gates.branches):
        wanted = called_for(regime, q, h, settled, returns=turn or 0)
        changing = np.flatnonzero(wanted != regime.status[gates.branches])
        for chosen in [changing] if turn is None or not len(changing) else np.roll(changing, -turn)[:, None]:
            if len(chosen) or regime.shut_off:
                status = regime.status.copy()
                status[gates.branches[chosen]] = wanted[chosen]
                new = anchored(Regime(regime.system, status), q, h, flow_slack(q), regime)
                if events := _events(regime, new, wanted, q, h):
                    return new, events
    if settled and regime.system.network.controls:
        switched, events = fired(regime, h)
        if events:
            new = _workable(switched)
            return new, events + _events(switched, new, switched.status[new.system.gates.branches], q, h)
    return regime, ()


def _events(old: Regime, new: Regime, wanted: Codes, q: Vector, h: Vector) -> tuple[Event, ...]:
    branches, links = old.system.gates.branches, len(old.system.network.links)
    changed = np.flatnonzero(new.status[branches] != old.status[branches])
    told = int((branches[changed] < links).sum()) + MOST_OUTLET_EVENTS
    events = []
    for gate in changed[:told].tolist():
        status = Status(new.status[branches[gate]])
        reason = own_change if status == wanted[gate] else forced_change
        events.append(Event(int(branches[gate]), status, reason(old, gate, status, q, h)))
    if len(changed) > told:
        others = f" The pressures also change the status of {counted(len(changed) - told, 'other outlet')}."
        events[-1] = replace(events[-1], text=events[-1].text + others)
    return tuple(events)
