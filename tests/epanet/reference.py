"""EPANET's answer at t = 0, and how far ours is from it."""

import os
import warnings
from dataclasses import dataclass, replace

import numpy as np
import pytest

from tutor.network.model import LinkKind
from tutor.network.topology import reached
from tutor.units import UNITS

HEAD_TOLERANCE = 0.02  # ft or m, as in the file
FLOW_TOLERANCE = 2e-4  # of the largest flow
STILL = 1e-3  # m³/s: stands for the largest flow where next to nothing moves
TRIALS = 500
STALLED = 1  # a pump state


class _Absent:
    def __getattr__(self, name):
        if name.startswith("_"):  # pytest looks over a module's objects as it collects
            raise AttributeError(name)
        pytest.skip("owa-epanet is not installed")


try:
    from epanet import toolkit as en
except ImportError:
    en = _Absent()


@dataclass(frozen=True)
class Answer:
    flows: dict
    heads: dict  # only where open links lead to a reservoir or a tank: elsewhere EPANET's are arbitrary
    extreme_head: float  # over all nodes; it is huge when EPANET forces water through a closed link
    stalled: list  # pumps that EPANET stopped for a tank or for lack of flow; it never starts them again


def epanet_answer(path):
    """Return EPANET's answer at the tightest accuracy that it reaches, or None if it reaches none."""
    for accuracy in (1e-7, 1e-6, 1e-5):
        project = en.createproject()
        try:
            en.open(project, str(path), os.devnull, "")
            en.setoption(project, en.ACCURACY, accuracy)
            en.setoption(project, en.TRIALS, TRIALS)
            en.openH(project)
            en.initH(project, 0)
            if _solved(project):
                return _read(project)
        finally:
            en.deleteproject(project)
    return None


def _solved(project):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            en.runH(project)
        except Exception:  # the toolkit raises nothing more specific
            return False
    return en.getstatistic(project, en.ITERATIONS) <= TRIALS


def _read(project):
    links = range(1, en.getcount(project, en.LINKCOUNT) + 1)
    nodes = range(1, en.getcount(project, en.NODECOUNT) + 1)
    ends = (
        np.array([en.getlinknodes(project, i) for i in links if en.getlinkvalue(project, i, en.STATUS)]) - 1
    )
    sources = np.array([en.getnodetype(project, i) != en.JUNCTION for i in nodes])
    supplied = reached(sources, *ends.reshape(-1, 2).astype(int).T)
    heads = {i: en.getnodevalue(project, i, en.HEAD) for i in nodes}
    return Answer(
        flows={en.getlinkid(project, i): en.getlinkvalue(project, i, en.FLOW) for i in links},
        heads={en.getnodeid(project, i): heads[i] for i in nodes if supplied[i - 1]},
        extreme_head=max(map(abs, heads.values())),
        stalled=[
            en.getlinkid(project, i)
            for i in links
            if en.getlinktype(project, i) == en.PUMP and en.getlinkvalue(project, i, en.PUMP_STATE) == STALLED
        ],
    )


def disagreements(solution, answer):
    """Return each flow and head that is outside the tolerance, as (id, ours, EPANET's)."""
    largest = max([*map(abs, answer.flows.values()), STILL / UNITS[solution.units["flow"]].size])
    return [
        (name, ours[name], value)
        for ours, theirs, tolerance in (
            (solution.flows, answer.flows, FLOW_TOLERANCE * largest),
            (solution.heads, answer.heads, HEAD_TOLERANCE),
        )
        for name, value in theirs.items()
        if ours[name] is None or abs(ours[name] - value) > tolerance
    ]


def determined(network, answer):
    """Return the answer without what has no single right value, or None if EPANET's cannot be trusted.

    Between two valves that both pass nothing, any head within a range is right. Around a pump that is cut off
    from every source, EPANET lets water circle.
    """
    nodes, links = network.nodes, network.links
    if answer.extreme_head > (600 if network.units.system == "us" else 200):  # its closed links leak
        return None
    if any(answer.flows[links.ids[pump]] < -1e-3 for pump in links.pumps):  # it let a pump run backwards
        return None
    flows = np.abs([answer.flows[name] for name in links.ids])
    may_shut = links.check_valve | links.closed | (links.kind != LinkKind.PIPE)
    may_shut |= nodes.fixed[links.start] | nodes.fixed[links.end]
    may_shut[[control.link for control in network.controls]] = True
    firm = ~may_shut | (flows > 1e-4 * flows.max())
    sure = reached(nodes.fixed, links.start[firm], links.end[firm])
    if nodes.demand[~sure].any() and not network.pressure_demand:
        return None
    return replace(
        answer,
        flows={
            name: answer.flows[name]
            for name, start in zip(links.ids, links.start, strict=True)
            if sure[start]
        },
        heads={name: head for name, head in answer.heads.items() if sure[nodes.index[name]]},
    )
