"""Solving with the weighted Laplacian Z = B diag(g) Bᵀ, dense or sparse.

Both forms take and give vectors over all nodes. A node whose head is not unknown gets 0.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Protocol

import numpy as np

from tutor.network.model import Indices, Mask, Vector
from tutor.network.topology import DENSE_NODES

Solver = Callable[[Vector], Vector]


class SingularError(ArithmeticError):
    """The linear network has no single solution."""


class Laplacian(Protocol):
    def factored(self, g: Vector, unknown: Mask) -> AbstractContextManager[Solver]:
        """Lend a function that solves Z x = r over the unknown nodes."""


def laplacian_for(start: Indices, end: Indices, fixed: Mask) -> Laplacian:
    if np.count_nonzero(~fixed) <= DENSE_NODES:
        return DenseLaplacian(start, end, fixed)
    return SparseLaplacian(start, end, fixed)


class DenseLaplacian:
    """The paper's matrices as they are printed."""

    def __init__(self, start: Indices, end: Indices, fixed: Mask) -> None:
        self._junctions = np.flatnonzero(~fixed)
        nodes = self._junctions[:, None]
        self._B = (start == nodes).astype(float) - (end == nodes)

    @contextmanager
    def factored(self, g: Vector, unknown: Mask) -> Iterator[Solver]:
        B = self._B[unknown[self._junctions]]
        Z = (B * g) @ B.T

        def solve(r: Vector) -> Vector:
            x = np.zeros(len(r))
            try:
                x[unknown] = np.linalg.solve(Z, r[unknown])
            except np.linalg.LinAlgError as error:
                raise SingularError from error
            return x

        yield solve


class SparseLaplacian:
    """A sparse LDLᵀ factorisation whose pattern and ordering are found once.

    The pattern covers every junction and every branch, so a change of status changes only values: a closed
    link weighs 0, and a junction whose head is held or cut off gets a row of the identity.
    """

    def __init__(self, start: Indices, end: Indices, fixed: Mask) -> None:
        from scipy.sparse import csc_matrix

        self._start, self._end = start, end
        self._junctions = np.flatnonzero(~fixed)
        size = len(self._junctions)
        row_of = np.cumsum(~fixed) - 1
        self._inner = np.flatnonzero(~fixed[start] & ~fixed[end])
        i, j = row_of[start[self._inner]], row_of[end[self._inner]]
        keys = np.concatenate([np.maximum(i, j) * size + np.minimum(i, j), np.arange(size) * (size + 1)])
        entries, slots = np.unique(keys, return_inverse=True)  # the upper triangle, column by column
        self._slots, self._diagonal = slots[: len(i)], slots[len(i) :]
        columns = np.concatenate([[0], self._diagonal + 1])  # the diagonal ends each column
        self._Z = csc_matrix((np.zeros(len(entries)), entries % size, columns), shape=(size, size))
        self._factors: Any = None
        self._lock = threading.RLock()  # the screen and its background work share the factors

    @contextmanager
    def factored(self, g: Vector, unknown: Mask) -> Iterator[Solver]:
        import qdldl

        start, end, junctions = self._start, self._end, self._junctions
        coupling = (g * (unknown[start] & unknown[end]))[self._inner]
        total = np.bincount(start, g, len(unknown)) + np.bincount(end, g, len(unknown))

        def solve(r: Vector) -> Vector:
            x = np.zeros(len(r))
            x[junctions] = self._factors.solve((r * unknown)[junctions])
            return x

        with self._lock:
            self._Z.data[:] = -np.bincount(self._slots, coupling, len(self._Z.data))
            self._Z.data[self._diagonal] = np.where(unknown, total, 1.0)[junctions]
            try:
                if self._factors is None:
                    self._factors = qdldl.Solver(self._Z, upper=True)
                else:
                    self._factors.update(self._Z, upper=True)
            except (RuntimeError, ValueError) as error:
                raise SingularError from error
            yield solve
