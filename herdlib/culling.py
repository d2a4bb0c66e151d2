r"""A herd that grows exponentially while a fixed number is culled: :math:`\dot N = rN - q`.

Throughout, `herd` is the head at the first cull, `rate` is the continuous growth rate per year,
and `quota` is head per year.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from herdlib import _checks
from herdlib._checks import Floats

__all__ = ["critical_quota", "extinction_time", "project", "yearly_quota"]


def critical_quota(herd: float, rate: float) -> float:
    """Return the largest quota that does not shrink the herd, :math:`rN`.

    A herd that is not growing has none to spare, and gets 0.

    Examples
    --------
    >>> critical_quota(1000, 0.25)
    250.0
    """
    herd, rate = _checks.number("herd", herd, least=0), _checks.number("rate", rate)
    return max(0.0, rate * herd)


def yearly_quota(herd: float, rate: float, *, before_growth: bool = False) -> float:
    """Return the head to cull once a year to hold the herd steady.

    That is :math:`N(e^r - 1)` after the year's growth, and :math:`N(1 - e^{-r})` before it.

    Examples
    --------
    >>> round(yearly_quota(1000, 0.25)), round(yearly_quota(1000, 0.25, before_growth=True))
    (284, 221)
    """
    rate = _checks.number("rate", rate, most=700)
    return critical_quota(herd, rate) * float(exprel(-abs(rate) if before_growth else rate))


def extinction_time(herd: float, rate: float, quota: float) -> float:
    r"""Return the years from the first cull until no animal is left, or inf if that never comes.

    The time is :math:`-\ln(1 - rN/q) / r`, which is :math:`N/q` when :math:`r = 0`.

    Examples
    --------
    >>> round(extinction_time(1000, 0.25, 300), 2)
    7.17
    """
    herd, rate, quota = _arguments(herd, rate, quota)
    if herd == 0:
        return 0.0
    if quota <= critical_quota(herd, rate):
        return math.inf
    ratio = rate * herd / quota
    return herd / quota if abs(ratio) < 1e-15 else -math.log1p(-ratio) / rate


def project(herd: float, rate: float, quota: float, times: ArrayLike) -> Floats:
    """Return the head at each of `times`, in years from the first cull. It stops at zero.

    Examples
    --------
    >>> project(1000, 0.25, 300, [0, 5, 10]).round()
    array([1000.,  502.,    0.])
    """
    herd, rate, quota = _arguments(herd, rate, quota)
    times = _checks.array("times", times, least=0)
    surplus = rate * herd - quota
    if surplus == 0:
        return np.full(times.shape, herd)
    with np.errstate(over="ignore"):
        if rate < 0:  # this form keeps the digits of a herd that has dwindled
            head = herd * np.exp(rate * times) - quota * times * exprel(rate * times)
        else:
            head = herd + surplus * times * exprel(rate * times)
    return _checks.representable(np.maximum(head, 0), "times")


def _arguments(herd: float, rate: float, quota: float) -> tuple[float, float, float]:
    return (
        _checks.number("herd", herd, least=0),
        _checks.number("rate", rate),
        _checks.number("quota", quota, least=0),
    )
