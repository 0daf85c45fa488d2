"""EPANET's answer at t = 0, and how far ours is from it."""

import os
import warnings
from dataclasses import dataclass

import numpy as np
from epanet import toolkit as en

from tutor.network.topology import reached

HEAD_TOLERANCE = 0.02  # ft or m, as in the file
FLOW_TOLERANCE = 2e-4  # of the largest flow
TRIALS = 500


@dataclass(frozen=True)
class Answer:
    flows: dict
    heads: dict  # only where open links lead to a reservoir or a tank: elsewhere EPANET's are arbitrary
    extreme_head: float  # over all nodes; it is huge when EPANET forces water through a closed link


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
    )


def disagreements(solution, answer):
    """Return each flow and head that is outside the tolerance, as (id, ours, EPANET's)."""
    largest = max(map(abs, answer.flows.values())) or 1
    return [
        (name, ours[name], value)
        for ours, theirs, tolerance in (
            (solution.flows, answer.flows, FLOW_TOLERANCE * largest),
            (solution.heads, answer.heads, HEAD_TOLERANCE),
        )
        for name, value in theirs.items()
        if ours[name] is None or abs(ours[name] - value) > tolerance
    ]
