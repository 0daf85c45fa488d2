"""The one loop that runs every method: step, test, and decide how it ends."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tutor.hydraulics.laplacian import SingularError
from tutor.hydraulics.regime import Event
from tutor.hydraulics.status import first_regime, review
from tutor.hydraulics.system import System
from tutor.methods.base import Iterate, Method, Outcome, State, Step
from tutor.methods.fixed_point import FixedPoint
from tutor.methods.hardy_cross import HardyCross
from tutor.methods.newton import Newton
from tutor.methods.relaxed import USUAL_OMEGA, Relaxed
from tutor.network.model import Network, Settings, Vector

USUAL_MAX_ITERATIONS = 1000
RELATIVE_TOLERANCE = 1e-6  # of the largest flow, where no ε is named
STILL_WATER = 1e-10  # m³/s: ε when nothing flows
# Early iterates swing too wildly to judge a valve by; wait until the step is this share of the largest flow.
REVIEW_BELOW = 0.05


def norm(vector: Vector) -> float:
    """Return ‖vector‖∞."""
    return float(np.abs(vector).max(initial=0.0))


@dataclass(frozen=True)
class Problem:
    """A network, a method and the rules for starting and stopping."""

    system: System
    method: Method
    settings: Settings

    @classmethod
    def of(cls, network: Network, settings: Settings | None = None, usual: str = "fixed-point") -> "Problem":
        """The settings override the network's own; where neither names a method, it is the usual one."""
        settings = network.settings.overridden(settings or Settings())
        relaxed = Relaxed(settings.omega or USUAL_OMEGA)
        methods = {method.name: method for method in (FixedPoint(), relaxed, Newton(), HardyCross())}
        return cls(System.of(network), methods[settings.method or usual], settings)

    @property
    def max_iterations(self) -> int:
        named = self.settings.max_iterations
        return USUAL_MAX_ITERATIONS if named is None else named

    @property
    def obstacle(self) -> str | None:
        return self.method.obstacle(first_regime(self.system))

    def first_state(self) -> State:
        regime = first_regime(self.system)
        q = self.system.usual_flows()
        if self.settings.q0 is not None:
            links = len(self.system.network.links)
            q[:links] = np.where(np.isnan(self.settings.q0), q[:links], self.settings.q0)
        q = q * regime.conducting + regime.forced
        return State(0, q if self.obstacle else self.method.start(regime, q), regime)

    def advance(self, state: State) -> Iterate:
        """Take one step and test it. The test is on the undamped step, so a small ω cannot fake it."""
        with np.errstate(all="ignore"):  # overflow is an outcome, which `run` reports
            step = self.method.step(state)
            residual, move = norm(step.target - state.q), norm(step.q_next - state.q)
            largest = norm(step.target)
            tolerance = self.settings.tolerance or max(RELATIVE_TOLERANCE * largest, STILL_WATER)
            regime, q = state.regime, step.q_next
            events: tuple[Event, ...] = ()
            if residual <= max(tolerance, REVIEW_BELOW * largest):
                regime, events = review(regime, step.target, step.h)
            if events:
                reopened = regime.conducting & ~state.regime.conducting & (q == 0)
                q = self.method.start(regime, np.where(reopened, regime.system.usual_flows(), q))
        ratio = move / state.last_move if state.last_move else None
        following = State(state.k + 1, q, regime, continuous=not events, guess=step.h, last_move=move)
        return Iterate(state, step, residual, tolerance, ratio, events, following)

    def run(self) -> Iterator[tuple[Iterate, Outcome | None]]:
        """Yield each iterate. The last comes with its outcome."""
        state, watch = self.first_state(), _Watch()
        if self.obstacle:
            yield self.stalled(state), Outcome.UNSUPPORTED
            return
        while True:
            try:
                iterate = self.advance(state)
            except SingularError:
                yield self.stalled(state), Outcome.DIVERGED if watch.has_grown else Outcome.SINGULAR
                return
            if iterate.settled:
                outcome = Outcome.SINGULAR if len(state.regime.starved) else Outcome.CONVERGED
                yield iterate, outcome
                return
            failure = watch.failure(iterate)
            if failure is None and state.k >= self.max_iterations:
                failure = Outcome.OUT_OF_STEPS
            yield iterate, failure
            if failure:
                return
            state = iterate.following

    def stalled(self, state: State) -> Iterate:
        """Return the iterate of a state from which no step can be taken."""
        nothing = np.full(len(state.q), np.nan)
        step = Step(np.where(self.system.fixed, self.system.head, np.nan), nothing, nothing)
        return Iterate(state, step, np.nan, self.settings.tolerance or np.nan, None, (), state)


class _Watch:
    """Tells a cycle or a divergence from slow progress."""

    LONGEST_PERIOD = 8
    REPEATS = 12  # a cycle is called only after this many steps, so that it can be seen on a plot
    GROWTH = 10.0  # ending this far above the least residual is moving away, not going round
    BLOW_UP = 1e9

    def __init__(self) -> None:
        self._recent: deque[tuple[float, Vector]] = deque(maxlen=self.LONGEST_PERIOD)
        self._least, self._latest = np.inf, 0.0
        self._repeats = 0

    @property
    def has_grown(self) -> bool:
        return self._latest > self.GROWTH * self._least

    def failure(self, iterate: Iterate) -> Outcome | None:
        q, residual = iterate.state.q, iterate.residual
        if not np.isfinite(residual):
            return Outcome.DIVERGED if iterate.state.k else Outcome.SINGULAR
        self._latest = residual
        self._least = min(self._least, residual) if iterate.state.continuous else np.inf
        if residual > self.BLOW_UP * max(self._least, iterate.tolerance):
            return Outcome.DIVERGED
        near = 1e-6 * (iterate.following.last_move or 0.0)
        again = any(abs(old - residual) <= near and norm(old_q - q) <= near for old, old_q in self._recent)
        self._recent.append((residual, q))
        self._repeats = self._repeats + 1 if again else 0
        if self._repeats < self.REPEATS:
            return None
        return Outcome.DIVERGED if self.has_grown else Outcome.CYCLING
