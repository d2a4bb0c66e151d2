"""The search for a growth curve's least squares, over every shape that the curve can take.

A curve is a level times a shape. The best level for a shape has a closed form, which leaves one
or two parameters: few enough to scan before a solver refines them. Neither has a bound.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import optimize, special

from herdlib._checks import Floats

Shape = Callable[..., Floats]  # parameters, which broadcast, to ln(head / level) at each count

_EXACT = 1e-12  # relative residuals this small are rounding
_OVERFLOW = 300  # exponents are cut here, where the head is already 0 or beyond any count


@dataclass(frozen=True)
class Curve:
    """A curve in a form that holds even when its initial head is too small for a float.

    `level` is ln capacity, or the exponential's ln initial. `gap` is the logarithm of how far
    from the capacity the curve starts, and `above` says on which side.
    """

    model: str
    rate: Any
    gap: Any = 0.0
    above: bool = False
    level: float = 0.0

    def shape(self, times: Floats) -> Floats:
        """Return ln head, less the level."""
        rise = self.rate * times
        if self.model == "exponential":
            return rise
        if self.model == "gompertz":
            return (1 if self.above else -1) * np.exp(np.minimum(self.gap - rise, _OVERFLOW))
        if self.above:
            return -np.log(special.expit(-self.gap) - special.expit(self.gap) * np.expm1(-rise))
        return special.log_expit(rise - self.gap)

    def head(self, times: Floats) -> Floats:
        return np.exp(self.level + self.shape(times))


@dataclass(frozen=True)
class Problem:
    """Counts to fit. Time runs from 0 to 1 and the largest count is 1, so all herds look alike."""

    times: Floats
    head: Floats
    scale: str

    def exponential(self) -> Curve:
        if self.scale == "log":
            rate = np.polyfit(self.times, np.log(self.head), 1)[0]
        else:
            rates = np.r_[-self._rates(), 0, self._rates()]
            rate = self._solve_one(lambda rate: rate * self.times, rates)
        return self._levelled(Curve("exponential", rate))

    def bent(self, model: str) -> Curve:
        """Return the best curve that rises to a capacity, falls away from one or falls to one."""
        ways = ((1, False), (-1, False), (1, True))
        return min((self._bent(model, sign, above) for sign, above in ways), key=self.squares)

    def squares(self, curve: Curve) -> float:
        """Return the curve's sum of squared residuals."""
        return max(float(self._squares(curve.shape(self.times))), self.times.size * _EXACT**2)

    def squares_without_floor(self) -> float:
        """Return the least squares of a hyperbola, which is a logistic falling to no capacity."""

        def shape(speed: Floats) -> Floats:
            return -np.log1p(np.exp(speed) * self.times)

        return float(self._squares(shape(self._solve_one(shape, np.linspace(-10, 25, 71)))))

    def squares_of_jump(self, model: str) -> float:
        """Return the least squares at an infinite rate.

        The curve is then a step between 0 and a level, with one count caught on the way. The
        first count may also lie above the level. The exponential reaches only an end count.
        """
        if self.scale == "log":
            if model == "exponential":
                return np.inf
            logs = np.log(self.head)
            rests = [logs[1:], logs[:-1]] if logs[-1] < logs[:-1].mean() else [logs[1:]]
            return min(rest.size * rest.var() for rest in rests)
        head = self.head
        if model == "exponential":
            return float(min(head[1:] @ head[1:], head[:-1] @ head[:-1]))
        sums = [head[1:].size * head[1:].var()]
        for ordered in (head, head[::-1]):
            for k in range(head.size - 1):
                level = ordered[k + (ordered[k] < ordered[k + 1 :].mean()) :]
                sums.append(ordered[:k] @ ordered[:k] + level.size * level.var())
        return float(min(sums))

    def errors(self, curve: Curve) -> Floats:
        """Return the standard errors of ln initial, rate and ln capacity, per unit of noise."""
        ones = np.ones_like(self.times)
        weights = curve.head(self.times) if self.scale == "linear" else ones
        if curve.model == "exponential":
            return np.array([_error(weights, ones, self.times), _error(weights, self.times, ones)])
        shape = curve.shape(self.times)
        by_gap = shape if curve.model == "gompertz" else np.expm1(shape)
        by_rate = self.times * by_gap
        slopes = [
            (ones, by_gap - by_gap[0], by_rate),
            (by_rate, ones, by_gap),
            (ones, by_gap, by_rate),
        ]
        return np.array([_error(weights, *columns) for columns in slopes])

    def _bent(self, model: str, sign: int, above: bool) -> Curve:
        def curve(gap: Floats, log_rate: Floats) -> Curve:
            rate = sign * np.exp(np.minimum(log_rate, _OVERFLOW))
            return Curve(model, rate, gap + np.minimum(rate, 0), above)

        def shape(gap: Floats, log_rate: Floats) -> Floats:
            return curve(gap, log_rate).shape(self.times)

        # For each rate, scan the gap from a bend long before the counts to one long after them,
        # and close in on the best. A coarse scan alone would miss a narrow valley.
        rates = self._rates()[:, None]
        reach = 8 - np.log(self.head[self.head > 0].min())
        gaps = np.linspace(-8, reach + rates[:, 0] * (not above), 40, axis=1)
        for _ in range(4):
            squares = self._squares(shape(gaps[..., None], np.log(rates)[..., None]))
            best = np.take_along_axis(gaps, squares.argmin(axis=1)[:, None], axis=1)
            gaps = best + (gaps[:, 1:2] - gaps[:, :1]) * np.linspace(-1, 1, 9)
        row = squares.min(axis=1).argmin()
        return self._levelled(curve(*self._solve(shape, [best[row, 0], np.log(rates[row, 0])])))

    def _rates(self) -> Floats:
        """Return rates to scan, from barely a bend to nearly a jump between two counts."""
        return np.geomspace(0.02, 10 / np.diff(self.times).min(), 48)

    def _solve_one(self, shape: Shape, trials: Floats) -> Floats:
        return self._solve(shape, [trials[self._squares(shape(trials[:, None])).argmin()]])[0]

    def _solve(self, shape: Shape, start: list[float]) -> Floats:
        def residuals(x: Floats) -> Floats:
            return self._match(shape(*x))[1]

        def slopes(x: Floats) -> Floats:
            # Central differences, in one call: SciPy's own would take most of the time.
            steps = 1e-5 * np.eye(x.size)
            up, down = np.split(residuals(np.vstack([x + steps, x - steps]).T[..., None]), 2)
            return (up - down).T / 2e-5

        tight = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-15)
        return optimize.least_squares(residuals, start, slopes, method="lm", x_scale=1, **tight).x

    def _match(self, shape: Floats) -> tuple[Floats, Floats]:
        """Return the best level for each shape, and the residuals."""
        peak = shape.max(axis=-1, keepdims=True)  # taken out first, lest it swamp the counts
        if self.scale == "log":
            misses = np.log(self.head) - (shape - peak)
            level = misses.mean(axis=-1, keepdims=True)
            return level - peak, level - misses
        unit = np.exp(shape - peak)
        height = ((unit @ self.head) / np.square(unit).sum(axis=-1))[..., None]
        return np.log(height) - peak, height * unit - self.head

    def _squares(self, shape: Floats) -> Floats:
        return np.square(self._match(shape)[1]).sum(axis=-1)

    def _levelled(self, curve: Curve) -> Curve:
        return replace(curve, level=self._match(curve.shape(self.times))[0].item())


def _error(weights: Floats, slope: Floats, *others: Floats) -> float:
    """Return 1 over the part of a parameter's effect that the other parameters cannot mimic."""
    effect, rest = weights * slope, (weights * np.array(others)).T
    rest = rest / np.maximum(np.abs(rest).max(axis=0), np.finfo(float).tiny)
    return 1 / np.linalg.norm(effect - rest @ np.linalg.lstsq(rest, effect)[0])
