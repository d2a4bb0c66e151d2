"""One step of the grazing equations, for a stack of scenarios by DOP853 or for one by LSODA.

The state is ``size`` = weight ** (1/4) and ``scarcity`` = H / grass. In these the logistic term
is linear, no fractional power is left, and an animal starves when ``size`` reaches zero. With
``hunger`` = scarcity² / (1 + scarcity²), which is 1 on bare ground::

    d size / dt     = gain - appetite * hunger
    d scarcity / dt = rate / (mean + swing * cos(season)) - rate * scarcity
                      + grazing * size³ * hunger

Where ``d size / dt`` is positive, it is multiplied by ``max(1 - brake * size⁴, 0)``. ``brake`` is
one over the mature weight, and costs no time where it is zero for the whole stack.
"""

import math
import warnings
from collections import namedtuple

import numpy as np
from numpy.polynomial import polynomial
from scipy.integrate import DOP853, ODEintWarning, odeint

from herdlib._checks import Floats
from herdlib.grazing._pasture import YEAR, season

LONGEST = 40.0  # days; `_SEASON` is accurate to 1e-11 over this span
_TOLERANCE = 3e-7  # per step; the benchmark measures the error that results
_OMEGA = 2 * np.pi / YEAR

Terms = namedtuple("Terms", "appetite rate gain grazing mean swing_cos swing_sin brake")


def terms(p: dict[str, Floats], hay: bool) -> Floats:
    """Return the equations' coefficients: a row per field of `Terms`, a column per scenario."""
    intake = p["intake"] * (p["hay_grazing"] if hay else 1)
    ration = p["hay_ration"] if hay else 0
    mean, swing = (height / p["half_saturation"] for height in season(p))
    rows = Terms(
        appetite=p["conversion"] / 4 * intake,
        rate=p["growth_rate"] * (p["grass"] > 0),  # bare ground has nothing to grow from
        gain=p["conversion"] / 4 * (intake + ration - p["maintenance"]),
        grazing=p["stocking_rate"] * intake / p["half_saturation"],
        mean=mean,
        swing_cos=swing * np.cos(_OMEGA * p["arrival_day"]),
        swing_sin=swing * np.sin(_OMEGA * p["arrival_day"]),
        brake=1 / p["mature_weight"],
    )
    return np.stack(rows)


def _tableau() -> tuple[Floats, Floats, Floats]:
    """Return DOP853's nodes, stage weights and interpolant, over (state, 16 slopes)."""
    nodes = np.r_[DOP853.C, 1, DOP853.C_EXTRA]
    stages = np.zeros((16, 17))
    stages[:, 0] = 1
    stages[:12, 1:13], stages[12, 1:13], stages[13:, 1:] = DOP853.A, DOP853.B, DOP853.A_EXTRA

    change, first, last = stages[12, 1:], np.eye(16)[0], np.eye(16)[12]
    nested = np.vstack([change, first - change, 2 * change - first - last, DOP853.D])
    interpolant = np.zeros((8, 17))
    basis: Floats = np.ones(1)
    interpolant[0, 0] = 1
    for index, row in enumerate(nested):
        basis = polynomial.polymul(basis, [1, -1] if index % 2 else [0, 1])
        interpolant[: basis.size, 1:] += np.outer(basis, row)
    return nodes, stages, interpolant


_NODES, _STAGES, INTERPOLANT = _tableau()
_ERRORS = np.vstack([DOP853.E5, DOP853.E3])[:, :12]  # the 13th weights are zero
# The cosine's Taylor series about mid-step: one cosine and one sine then serve all 16 nodes.
_SEASON = np.column_stack(
    [(-1) ** ((k + 1) // 2) * (_NODES - 0.5) ** k / math.factorial(k) for k in range(10)]
)


class Step:
    """A trial step of `length` days from day `now`; both are numbers, or one per scenario."""

    def __init__(
        self, terms: Floats, state: Floats, now: float | Floats, length: float | Floats
    ) -> None:
        self._scaled = terms[:4] * length
        self._brake = terms[-1] if terms[-1].any() else None
        self._capacity = _capacity(terms, now, length)
        self._table = np.empty((17, *state.shape))  # the state, then each slope times the length
        self._table[0] = state
        self._flat = self._table.reshape(17, -1)
        self._evaluate(range(12))
        self.state = (_STAGES[12, :13] @ self._flat[:13]).reshape(state.shape)

    def error(self) -> Floats:
        """Return each scenario's estimated error, as a multiple of the tolerance."""
        scale = np.abs(self.state)
        scale[0] = 0.25 * scale[0] + 1e-3  # the weight's relative error is four times the size's
        squares = (_ERRORS @ self._flat[1:13]).reshape(2, *scale.shape)
        squares /= scale
        squares *= squares
        fifth, third = squares[:, 0] + squares[:, 1]
        # DOP853's own estimate can vanish by chance, and among thousands of scenarios it does.
        # The square of the third-order estimate has the same order, and seldom vanishes with it.
        error = np.maximum(fifth / np.sqrt(fifth + 0.01 * third + 1e-300), third)
        # Nor can it be trusted over several times 1 / rate, or across the season's sharp trough.
        capacity = self._capacity[[0, 5, 9, 12]]  # nodes spread over the step
        pace = np.maximum(self._scaled[1] / 2, capacity.max(axis=0) / capacity.min(axis=0) / 2.5)
        haste = np.square(np.square(np.square(pace)))
        # It is also too hopeful across the kink where a braked gain turns into a loss.
        tolerance = _TOLERANCE if self._brake is None else _TOLERANCE / 50
        return np.fmin(error / tolerance + haste, 1e30)  # fmin replaces an overflow's NaN

    def interpolate(self, weights: Floats) -> Floats:
        """Return one state per row of `weights`, which combine rows of `INTERPOLANT`."""
        self._evaluate(range(12, 16))
        return (weights @ self._flat).reshape(len(weights), *self.state.shape)

    def _evaluate(self, stages: range) -> None:
        # In place and on pairs of rows: NumPy's cost per call is half of the total here.
        appetite, rate, gain, grazing = self._scaled
        trial, squares = np.empty((2, *self._table.shape[1:]))
        size, scarcity = trial
        cube, hunger = squares
        work = np.empty_like(size)
        for stage in stages:
            d_size, d_scarcity = self._table[stage + 1]
            np.dot(_STAGES[stage, : stage + 1], self._flat[: stage + 1], trial.reshape(-1))
            np.square(trial, squares)
            hunger /= np.add(hunger, 1.0, work)
            np.subtract(gain, np.multiply(appetite, hunger, work), d_size)
            cube *= size
            if self._brake is not None:
                d_size -= np.maximum(d_size, 0) * np.minimum(self._brake * cube * size, 1)
            cube *= hunger
            cube *= grazing
            np.reciprocal(self._capacity[stage], work)
            work -= scarcity
            work *= rate
            np.add(work, cube, d_scarcity)


def _capacity(terms: Floats, now: float | Floats, length: float | Floats) -> Floats:
    """Return the capacity over H, a row per node of the step."""
    if np.ndim(now) == 0:
        angle = _OMEGA * (now + length * _NODES)
        return np.column_stack([np.ones(16), np.cos(angle), -np.sin(angle)]) @ terms[4:7]
    p = Terms(*terms)
    angle, span = _OMEGA * (now + length / 2), _OMEGA * length
    cos, sin = np.cos(angle), np.sin(angle)
    powers = np.empty((_SEASON.shape[1], terms.shape[1]))
    powers[0] = p.swing_cos * cos - p.swing_sin * sin
    powers[1] = (p.swing_cos * sin + p.swing_sin * cos) * span
    square = span * span
    for k in range(2, len(powers)):
        np.multiply(powers[k - 2], square, out=powers[k])
    powers[0] += p.mean
    return _SEASON @ powers


def alone(terms: Floats, state: Floats, times: Floats) -> Floats:
    """Return one scenario's state at each of `times`, by LSODA; NaN if it cannot be followed."""
    appetite, rate, gain, grazing, mean, swing_cos, swing_sin, brake = terms.tolist()

    def slopes(state: Floats, day: float) -> tuple[float, float]:
        size, scarcity = state.tolist()
        capacity = mean + swing_cos * math.cos(_OMEGA * day) - swing_sin * math.sin(_OMEGA * day)
        regrowth = rate * (1 / capacity - scarcity)
        hunger = scarcity * scarcity / (1 + scarcity * scarcity)
        growth = gain - appetite * hunger
        if size <= 0:  # dead for good; a slope that jumped to zero here would stall LSODA
            return min(growth, 0.0), regrowth
        if brake and growth > 0:
            growth *= max(1 - brake * size * size * size * size, 0.0)
        return growth, regrowth + grazing * size * size * size * hunger

    times = np.where(times - times[0] < 1e-9, times[0], times)  # LSODA cannot start on a sliver
    with warnings.catch_warnings(action="error", category=ODEintWarning):
        try:
            return odeint(slopes, state, times, rtol=1e-11, atol=(1e-11, 1e-30), mxstep=10**6)
        except (ODEintWarning, ZeroDivisionError):
            return np.full((times.size, 2), np.nan)
