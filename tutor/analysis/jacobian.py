"""The Jacobian of each method's map, as dense matrices.

G = diag(g)   the weights          B   the incidence matrix, junction rows only
Z = B G Bᵀ                         n   each link's local exponent, 1.852 for Hazen-Williams

P = 1 − G Bᵀ Z⁻¹ B projects onto the loop flows, and at the solution J* = P diag(1 − n).
"""

import numpy as np

from tutor.hydraulics.laws import HW_EXPONENT
from tutor.hydraulics.regime import Regime
from tutor.methods.base import Method
from tutor.methods.fixed_point import fixed_point_map
from tutor.methods.hardy_cross import HardyCross
from tutor.methods.loops import skeleton
from tutor.methods.newton import Newton
from tutor.methods.relaxed import Relaxed
from tutor.network.model import Mask, Matrix, Vector


def incidence_rows(regime: Regime, nodes: Mask) -> Matrix:
    rows = np.flatnonzero(nodes)[:, None]
    return np.asarray((regime.system.start == rows).astype(float) - (regime.system.end == rows))


def projector(regime: Regime, g: Vector) -> Matrix:
    """Return P for these weights.

    A valve that holds a pressure trades one unknown head for its own unknown flow, so it trades a column
    of G Bᵀ for a column of the identity.
    """
    identity = np.eye(len(g))
    B = incidence_rows(regime, regime.supplied & ~regime.system.fixed)
    GBt = (g * regime.conducting)[:, None] * incidence_rows(regime, regime.unknown).T
    GBt = np.hstack([GBt, identity[:, regime.held.valves]])
    P = identity - GBt @ np.linalg.solve(B @ GBt, B)
    return np.asarray((P - GBt @ np.linalg.solve(B @ GBt, B @ P)) * regime.conducting)  # refined once


def jacobian(regime: Regime, q: Vector) -> Matrix:
    """Return J(q) = ∂T/∂q = P diag((1 − n) T(q) / q), for any flows and any laws."""
    laws = regime.system.laws
    losses, T = laws.at(q), fixed_point_map(regime, q)
    gain = np.divide((1 - losses.exponent) * T.q, q, out=np.zeros(len(q)), where=~losses.linear & (q != 0))
    for pump in laws.powers:  # on its tangent the factor is (h″ / h′) (q − T), and h″ / h′ = −2 / q
        gain[pump] = 2 * (T.q[pump] - q[pump]) / q[pump] if q[pump] > 0 else 0.0
    return projector(regime, T.line.g) * gain


def lemma_2(regime: Regime, q: Vector, corrected: bool) -> Matrix:
    """Return J(q) by eqs. (18) and (19), for one reservoir and Hazen-Williams pipes that all carry flow.

    As printed, H in (19c) lacks the factor 0.852 that differentiating |q|^−0.852 brings down.
    """
    system, m = regime.system, HW_EXPONENT - 1
    B, s = incidence_rows(regime, ~system.fixed), system.s[~system.fixed]
    A_inverse = np.diag(1 / system.laws.A)
    E = np.diag(np.abs(q) ** -m)
    F = -m * np.diag(np.abs(q) ** -HW_EXPONENT * np.sign(q))
    H = (m if corrected else 1.0) * A_inverse @ np.diag(np.abs(q) ** -HW_EXPONENT * np.sign(q))
    Z_inverse = np.linalg.inv(B @ A_inverse @ E @ B.T)
    return np.asarray(A_inverse @ (F + E @ B.T @ Z_inverse @ B @ H) @ np.diag(B.T @ Z_inverse @ s))


def lemma_2_applies(regime: Regime, q: Vector) -> bool:
    """Return whether the network is of the kind that the paper treats."""
    laws = regime.system.laws
    pipes_only = (laws.n == HW_EXPONENT).all() and not laws.M.any() and not laws.h0.any()
    flowing = regime.conducting.all() and not laws.at(q).linear.any()
    return bool(pipes_only and flowing and regime.system.fixed.sum() == 1)


def finite_differences(regime: Regime, q: Vector) -> Matrix:
    """Return J(q) measured: nudge each flow both ways and see how T moves."""
    columns = []
    for nudge in np.diag(np.maximum(1e-5 * np.abs(q), 1e-12)):
        change = fixed_point_map(regime, q + nudge).q - fixed_point_map(regime, q - nudge).q
        columns.append(change / (2 * nudge.max()))
    return np.column_stack(columns)


def method_jacobian(method: Method, regime: Regime, q: Vector) -> Matrix:
    """Return J*: what one step of the method does to a small error in the solution q.

    Relaxation and Hardy Cross keep continuity once they have it, so their errors are loop flows only;
    P on the right discards the rest, which they never meet.
    """
    losses = regime.system.laws.at(q)
    if isinstance(method, Newton):  # the tangent is exact to first order
        return np.zeros((len(q), len(q)))
    P = projector(regime, 1 / losses.secant_slope)
    if isinstance(method, HardyCross):
        J = P.copy()
        for loop in skeleton(regime).loops:
            slope = losses.slope[loop.branches]
            J[loop.branches] -= np.outer(loop.signs, (loop.signs * slope) @ J[loop.branches]) / slope.sum()
        return J
    J = P * (1 - losses.exponent)
    if isinstance(method, Relaxed):
        return np.asarray((1 - method.omega) * P + method.omega * J @ P)
    return J
