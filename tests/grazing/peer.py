"""The report's equations as it wrote them, integrated one scenario at a time."""

import math

import numpy as np
from scipy.integrate import odeint

from herdlib.grazing import Pasture


def slopes(state, t, r, s, climate, c, h, b, need, low, high, arrival, ration, mature=None):
    x, y = state
    capacity = climate * (
        (high - low) / 2 * math.cos(2 * math.pi * (t + arrival) / 365) + (high + low) / 2
    )
    eaten = c * x**2 / (h**2 + x**2)
    metabolic = y**0.75 if y > 0 else 0.0
    gain = b * metabolic * (eaten + ration - need)
    if mature and gain > 0:
        gain = gain * (mature - y) / mature if y < mature else 0.0
    return r * x * (1 - x / capacity) - s * eaten * metabolic, gain


def reference(days, grass=5.0, weight=550.0, **changes):
    """Return grass and weight on `days`, at a tolerance of 1e-12."""
    r, s, climate, c, *rest, start, end, share, ration, mature = vars(Pasture(**changes)).values()
    edges = np.minimum([0, start, end, days[-1]], days[-1]).round(9)  # odeint fails on a sliver
    state, path = [grass, weight], np.empty((len(days), 2))
    for first, last, hay in zip(edges, edges[1:], (0, 1, 0), strict=False):
        wanted = (days >= first) & (days <= last)
        args = (
            r,
            s,
            climate,
            c * share**hay,
            *rest,
            ration * hay,
            mature if mature < np.inf else None,
        )
        run = odeint(
            slopes, state, [first, *days[wanted], last], args, rtol=1e-12, atol=1e-14, mxstep=10**6
        )
        state, path[wanted] = run[-1], run[1:-1]
    return path.T
