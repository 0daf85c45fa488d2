"""The eigenvalues of J*, and the verdict of Proposition 1.

J* = P diag(1 − n) has one eigenvalue per loop, real and between 1 − max n and 1 − min n. All the others
are 0. Relaxation moves a loop eigenvalue λ to 1 − ω (1 − λ).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tutor.analysis.jacobian import projector
from tutor.analysis.large_spectrum import Complex, large_spectrum
from tutor.hydraulics.regime import Regime
from tutor.methods.base import Method
from tutor.methods.hardy_cross import HardyCross
from tutor.methods.loops import skeleton
from tutor.methods.newton import Newton
from tutor.methods.relaxed import Relaxed
from tutor.network.model import Vector

DENSE_BRANCHES = 600  # up to here every eigenvalue is found, and J* can be shown
_SAME = 1e-6


@dataclass(frozen=True)
class Spectrum:
    loop_values: Complex  # one per loop, or only the outermost when partial
    zeros: int  # the eigenvalues that continuity makes 0
    partial: bool = False
    mode: Vector | None = None  # each branch's share in the leftmost eigenvalue of T; the shares sum to 1

    @cached_property
    def values(self) -> Complex:
        """All the known eigenvalues, largest in size first."""
        order = np.argsort(-np.abs(self.loop_values), kind="stable")
        return np.concatenate([self.loop_values[order], np.zeros(self.zeros)])

    @property
    def radius(self) -> float:
        return float(np.abs(self.loop_values).max(initial=0.0))

    @property
    def contracts(self) -> bool:
        """Whether Proposition 1 applies: ρ(J*) < 1."""
        return self.radius < 1 - _SAME

    @cached_property
    def groups(self) -> list[tuple[complex, int]]:
        """The eigenvalues that differ in three decimals, largest first, each with its multiplicity."""
        values, counts = np.unique(self.values.round(3) + 0.0, return_counts=True)
        return sorted(zip(values.tolist(), counts.tolist(), strict=True), key=lambda group: -abs(group[0]))

    @property
    def best_omega(self) -> float:
        """Of T's spectrum: the ω that centres the loop eigenvalues on 0."""
        if not len(self.loop_values):
            return 1.0
        return float(min(2 / (2 - self.loop_values.real.min() - self.loop_values.real.max()), 1.99))

    def relaxed(self, omega: float) -> "Spectrum":
        """Of T's spectrum: the spectrum of the relaxed step."""
        return Spectrum(1 - omega * (1 - self.loop_values), self.zeros, self.partial, self.mode)


def spectrum_of_t(regime: Regime, q: Vector, cancelled: Callable[[], bool] = lambda: False) -> Spectrum:
    """Return the spectrum of the paper's map T at the solution q."""
    losses, loops = regime.system.laws.at(q), _loop_count(regime)
    g, gain = regime.conducting / losses.secant_slope, 1 - losses.exponent
    if loops == 0:
        return Spectrum(np.zeros(0, dtype=complex), len(q))
    if len(q) <= DENSE_BRANCHES:
        P = projector(regime, g)
        live = np.flatnonzero(regime.conducting)
        root = np.sqrt(g[live])  # in these coordinates P is orthogonal, which keeps eigenvalues accurate
        P = P[np.ix_(live, live)] * root / root[:, None]
        basis = np.linalg.svd(P)[0][:, :loops]
        values, vectors = np.linalg.eig(basis.T @ (P * gain[live]) @ basis)
        mode = np.zeros(len(q))
        mode[live] = np.abs(basis @ vectors[:, values.real.argmin()]) ** 2
        return Spectrum(_tidy(values), len(q) - loops, mode=mode / mode.sum())
    values, share, partial = large_spectrum(regime, g, gain, loops, cancelled)
    return Spectrum(_tidy(values), len(q) - loops, partial, share)


def spectrum_of(method: Method, regime: Regime, q: Vector, of_t: Spectrum) -> Spectrum:
    """Return the spectrum of a method's own step, given that of T."""
    loops = _loop_count(regime)
    if isinstance(method, Relaxed):
        return of_t.relaxed(method.omega)
    if isinstance(method, Newton):
        return Spectrum(np.zeros(loops, dtype=complex), len(q) - loops)
    if isinstance(method, HardyCross):
        return Spectrum(_tidy(_hardy_cross_values(regime, q)), len(q) - loops)
    return of_t


def _hardy_cross_values(regime: Regime, q: Vector) -> Complex:
    """Hardy Cross is Gauss and Seidel's sweep on the loop matrix C diag(h′) Cᵀ."""
    loops = skeleton(regime).loops
    C = np.zeros((len(loops), len(q)))
    for row, loop in zip(C, loops, strict=True):
        row[loop.branches] = loop.signs
    K = (C * regime.system.laws.at(q).slope) @ C.T
    return np.linalg.eigvals(-np.linalg.solve(np.tril(K), np.triu(K, 1))).astype(complex)


def _loop_count(regime: Regime) -> int:
    return int(regime.conducting.sum() - regime.unknown.sum())


def _tidy(values: Complex) -> Complex:
    return np.asarray(np.where(np.abs(values.imag) < _SAME, values.real, values).round(12) + 0j)
