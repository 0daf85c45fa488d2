"""Taking dead ends and junctions in series out of the linear network, before it is factored.

Most junctions of a real network have one link or two. Eliminating one leaves a single link of weight
w₁ w₂ / (w₁ + w₂ + d) between its neighbours, where d is its weight towards known heads. Junctions that are
not neighbours can go together, in a few array operations. That halves what the factorisation has to order.
"""

from dataclasses import dataclass

import numpy as np

from tutor.network.model import Indices, Vector

ROUNDS = 4


@dataclass(frozen=True)
class Round:
    """Nodes that go together. Row 0 is each one's first link and neighbour, and row 1 its second."""

    nodes: Indices
    links: Indices
    neighbours: Indices

    def eliminate(self, w: Vector, d: Vector) -> "Eliminated":
        """Change the links' weights w and the nodes' weights d into those of the network that remains."""
        shares, grounding = _at(w, self.links), _at(d, self.nodes)
        inverse = 1 / (shares[0] + shares[1] + grounding)
        w[self.links[0]] = shares[0] * shares[1] * inverse
        shares *= inverse
        if len(grounded := np.flatnonzero(grounding > 0)):  # few nodes are near a known head
            np.add.at(d, self.neighbours[:, grounded], shares[:, grounded] * grounding[grounded])
        return Eliminated(self, shares, inverse)


@dataclass(frozen=True)
class Eliminated:
    of: Round
    shares: Vector
    inverse: Vector

    def pass_on(self, r: Vector) -> None:
        """Share each node's injection between its neighbours."""
        np.add.at(r, self.of.neighbours.ravel(), (self.shares * _at(r, self.of.nodes)).ravel())

    def recover(self, x: Vector) -> None:
        """Replace each node's injection by its head, once the neighbours' heads are known."""
        pulls = _at(x, self.of.neighbours)
        pulls *= self.shares
        x[self.of.nodes] = self.inverse * _at(x, self.of.nodes) + pulls[0] + pulls[1]


def _at(values: Vector, places: Indices) -> Vector:
    """Return values[places], without the time that checking the places takes."""
    return values.take(places, mode="clip")


def plan(ends: Indices, nowhere: int) -> tuple[list[Round], Indices]:
    """Return the rounds and the nodes that remain, and change `ends` into the links that remain.

    Link i joins ends[2 i] and ends[2 i + 1]. The last node is `nowhere`: an absent link, such as the last,
    has both its ends there and weighs nothing.
    """
    remains = np.ones(nowhere + 1, dtype=bool)
    rank = (np.arange(nowhere + 1) * 40503 & 0xFFFF) / 0x10000  # scattered: a chain loses many nodes at once
    rounds = []
    for _ in range(ROUNDS):
        degree = np.bincount(ends, minlength=nowhere + 1)
        going = remains & (degree <= 2)
        going[nowhere] = False
        tips = np.flatnonzero(going[ends])
        here, there = ends[tips], ends[tips ^ 1]
        turn = degree + rank
        going[here[going[there] & (turn[there] <= turn[here])]] = False
        nodes, tips = np.flatnonzero(going), tips[going[here]]

        slots = np.full((2, nowhere + 1), len(ends) - 1)
        slots[0, ends[tips]] = tips
        tips = tips[slots[0, ends[tips]] != tips]
        slots[1, ends[tips]] = tips
        slots = slots.take(nodes, axis=1)
        a, b = neighbours = ends[slots ^ 1]
        rounds.append(Round(nodes, slots // 2, neighbours))

        ends[slots], ends[slots ^ 1] = nowhere, nowhere
        joined = np.flatnonzero((b != nowhere) & (a != b))
        ends[slots[0, joined]], ends[slots[0, joined] ^ 1] = a[joined], b[joined]
        remains[nodes] = False
    return rounds, np.flatnonzero(remains)
