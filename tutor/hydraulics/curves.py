"""Pump curves and valve curves.

A pump is a link whose head loss is negative: h(q) = −(the head that it adds).
"""

import math
from bisect import bisect_left
from dataclasses import dataclass

from tutor.network.model import Curve, Pump


@dataclass(frozen=True)
class PowerCurve:
    """A pump that adds shutoff − A qⁿ."""

    shutoff: float
    A: float
    n: float


def at_speed(pump: Pump) -> Curve:
    """Return the pump's points by the affinity laws: flow goes with speed, head with its square."""
    speed = pump.speed or 1.0  # a stopped pump is closed, and its curve is never used
    return tuple((q * speed, h * speed**2) for q, h in pump.curve)


def fit(curve: Curve) -> PowerCurve | None:
    """Return the power curve through one point, or through three that start at zero flow.

    One point stands for three: a third more head at no flow, and no head at twice the flow.
    Any other curve is joined by lines, and gives None.

    >>> fitted = fit(((0, 40), (1, 30), (2, 0)))
    >>> fitted.shutoff, fitted.A, fitted.n
    (40, 10.0, 2.0)
    """
    if len(curve) == 1:
        [(q, h)] = curve
        return PowerCurve(shutoff=4 / 3 * h, A=h / (3 * q**2), n=2.0)
    if len(curve) == 3 and curve[0][0] == 0:
        (_, h0), (q1, h1), (q2, h2) = curve
        n = math.log((h0 - h2) / (h0 - h1)) / math.log(q2 / q1)
        return PowerCurve(shutoff=h0, A=(h0 - h1) / q1**n, n=n)
    return None


def highest_point(pump: Pump) -> tuple[float, float]:
    """Return the flow and the head at the top of the pump's curve. That head is its shut-off head."""
    curve = at_speed(pump)
    fitted = fit(curve)
    return (0.0, fitted.shutoff) if fitted else curve[0]


def along(curve: Curve, x: float) -> tuple[float, float]:
    """Return the value and the slope at x of the lines that join the points. The end lines run on.

    >>> along(((1, 10), (2, 8), (3, 2)), 0)
    (12.0, -2.0)
    """
    if len(curve) == 1:
        curve = ((0.0, 0.0), *curve)
    right = min(max(bisect_left(curve, (x,)), 1), len(curve) - 1)
    (x0, y0), (x1, y1) = curve[right - 1], curve[right]
    slope = (y1 - y0) / (x1 - x0)
    return y0 + slope * (x - x0), slope
