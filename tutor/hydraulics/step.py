"""The one linear step behind every method but Hardy Cross.

q   flows        h   heads        s   injections        B   incidence matrix, junction rows only

With each law replaced by a line, loss ≈ q / g − b, and c = b + the fixed heads' share of the drop:

    Z h = s − B (g c),    Z = B diag(g) Bᵀ,    q = g (Bᵀ h + c)

With one reservoir and pipes only, the secant's g is eq. (10) and this is eq. (16) of the paper.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from tutor.hydraulics.laplacian import DenseLaplacian, SingularError
from tutor.hydraulics.losses import Line
from tutor.hydraulics.regime import Regime
from tutor.network.model import Vector

# From what continuity lacks at each node, to the changes in heads and flows that make it up.
Balancer = Callable[[Vector], tuple[Vector, Vector]]


@dataclass(frozen=True)
class LinearSolution:
    line: Line  # with g = 0 in branches that do not conduct
    h: Vector  # NaN at nodes that are cut off
    q: Vector


def linear_step(regime: Regime, line: Line, guess: Vector | None = None) -> LinearSolution:
    """Solve the network of lines. `guess` is any heads; near ones only lessen the round-off.

    A nearly idle pipe has a huge g, which would magnify the round-off in h. So we solve for the *change*
    in the heads that restores continuity, and from a poor guess we do so twice.
    """
    system = regime.system
    g, b = line.g * regime.conducting, line.b
    level = system.head[system.fixed][0]
    h = np.where(system.fixed, system.head, level if guess is None else np.nan_to_num(guess, nan=level))
    h[regime.held.nodes] = regime.held.heads
    q = g * (system.drop(h) + b) + regime.forced
    with balancer(regime, g) as balance:
        for _ in range(2 if guess is None or isinstance(system.laplacian, DenseLaplacian) else 1):
            dh, dq = balance(system.s - system.outflow(q))
            h, q = h + dh, q + dq
    h[~regime.supplied] = np.nan
    return LinearSolution(Line(g, b), h, q)


@contextmanager
def balancer(regime: Regime, g: Vector) -> Iterator[Balancer]:
    """Factor Z for these weights, and lend the function that restores continuity with it."""
    system, held = regime.system, regime.held
    with system.laplacian.factored(g, regime.unknown) as solve:

        def through_pipes(lack: Vector) -> tuple[Vector, Vector]:
            dh = solve(lack)
            return dh, g * system.drop(dh)

        def through_valves(flows: Vector) -> Vector:
            q = np.zeros(len(g))
            q[held.valves] = flows
            return q

        def left_at_held_nodes(lack: Vector) -> Vector:
            return (lack - system.outflow(through_pipes(lack)[1]))[held.nodes]

        if not len(held.valves):
            yield through_pipes
            return

        # A held node has no unknown head to balance it; its valve's flow must. Column j is what one unit
        # of flow through valve j does to all the held nodes.
        effect = np.column_stack(
            [left_at_held_nodes(system.outflow(through_valves(unit))) for unit in np.eye(len(held.valves))]
        )

        def balance(lack: Vector) -> tuple[Vector, Vector]:
            try:
                valve_flows = through_valves(np.linalg.solve(effect, left_at_held_nodes(lack)).astype(float))
            except np.linalg.LinAlgError as error:
                raise SingularError from error
            dh, dq = through_pipes(lack - system.outflow(valve_flows))
            return dh, dq + valve_flows

        yield balance
