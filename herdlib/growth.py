r"""Exponential, logistic and Gompertz curves, and their least-squares fit to yearly counts.

With :math:`t` in years from the first count, initial head :math:`N_0`, rate :math:`r` per year
and capacity :math:`K` in head:

- exponential: :math:`N = N_0 e^{rt}`
- logistic: :math:`N = K / (1 + (K/N_0 - 1) e^{-rt})`
- gompertz: :math:`N = K (N_0/K)^{e^{-rt}}`
"""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, stats

from herdlib import _checks
from herdlib._checks import Floats

__all__ = ["Fit", "compare", "curve", "fit"]

_MODELS = {"exponential": 2, "logistic": 3, "gompertz": 3}  # with their numbers of parameters
_NAMES = ("initial", "rate", "capacity")
_WIDEST = 40.0  # bounds ln(capacity / initial); beyond it a curve is as good as exponential
_EXACT = 1e-12  # relative residuals this small are rounding


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted curve, as `fit` returns it.

    Attributes
    ----------
    model
        The curve's name.
    scale
        "log" or "linear".
    first_year
        The year at which the curve equals its initial value.
    parameters
        "initial" (head), "rate" (per year) and, but for the exponential, "capacity" (head).
    aicc
        Akaike's criterion for small samples; lower is better. It is inf with too few counts.
    doubts
        The reasons to distrust the fit, in words. Each is also issued as a warning.
    """

    model: str
    scale: str
    first_year: float
    parameters: dict[str, float]
    aicc: float
    doubts: tuple[str, ...]
    _errors: Floats = field(repr=False)  # of ln initial, rate and ln capacity
    _df: int = field(repr=False)

    def predict(self, years: ArrayLike) -> Floats:
        """Return the head in each of these calendar years."""
        times = _checks.array("years", years) - self.first_year
        if self.parameters.get("capacity", math.inf) == math.inf:
            return curve("exponential", times, self.parameters["initial"], self.parameters["rate"])
        return curve(self.model, times, **self.parameters)

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """Return each parameter's estimate, lower and upper limit.

        These are Student's t intervals from the curvature of the fit, taken on the log scale
        for the initial head and the capacity. A capacity that the counts do not identify runs
        from 0 to inf. The errors are taken as independent; a herd's seldom are, so the true
        intervals are wider.
        """
        level = _checks.number("level", level, above=0, below=1)
        margins = stats.t.ppf((1 + level) / 2, self._df) * self._errors
        rows = {}
        for (name, value), margin in zip(self.parameters.items(), margins, strict=True):
            if name == "rate":
                rows[name] = (value, value - margin, value + margin)
            elif margin > 300:
                rows[name] = (value, 0.0, math.inf)
            else:
                rows[name] = (value, value * math.exp(-margin), value * math.exp(margin))
        return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "lower", "upper"])


def curve(
    model: str, times: ArrayLike, initial: float, rate: float, capacity: float | None = None
) -> Floats:
    """Return the head at each of `times`, in years from the initial count.

    Examples
    --------
    >>> curve("logistic", [0, 5, 50], initial=100, rate=0.5, capacity=400).round()
    array([100., 321., 400.])
    """
    size = _MODELS[_checks.choice("model", model, _MODELS)]
    if (capacity is None) != (size == 2):
        raise ValueError(f"the {model} model {'takes no' if size == 2 else 'needs a'} capacity")
    theta = [math.log(_checks.number("initial", initial, above=0)), _checks.number("rate", rate)]
    if capacity is not None:
        theta.append(math.log(_checks.number("capacity", capacity, above=0)) - theta[0])
    with np.errstate(all="ignore"):
        head = np.exp(_log_head(model, np.array(theta), _checks.array("times", times)))
    return _checks.representable(head, "the span of years")


def fit(counts: pd.Series, model: str, scale: str = "log") -> Fit:
    """Fit a growth curve by least squares. It finds its own starting values.

    Warns when the counts are few or do not identify a capacity. When no curve with a capacity
    beats the exponential, the fit is that exponential, and its capacity is inf.

    Parameters
    ----------
    counts
        Head, indexed by year; the years may be unevenly spaced. There must be more counts than
        the model has parameters.
    model
        "exponential", "logistic" or "gompertz".
    scale
        "log" weighs errors in proportion to the herd. "linear" weighs them in head, and accepts
        counts of zero.

    Examples
    --------
    >>> ranch = pd.Series([260, 370, 500, 680, 950], index=range(2011, 2016))
    >>> round(fit(ranch, "exponential").parameters["rate"], 4)
    0.32
    """
    size = _MODELS[_checks.choice("model", model, _MODELS)]
    result = _fit(*_observations(counts, scale, fewest=size + 1), model, scale)
    for doubt in result.doubts:
        _checks.warn(doubt)
    return result


def compare(counts: pd.Series, scale: str = "log", held_out: int | None = None) -> pd.DataFrame:
    """Fit every model, and return a row for each.

    The columns are the parameters, ``aicc``, ``held_out_error`` and ``doubts``. For the error,
    each model is fitted again without the last `held_out` counts (by default a fifth of them),
    and its mean absolute miss on those is given as a share of their mean. What the counts are too
    few for is ``pandas.NA``, and ``doubts`` says so.
    """
    years, head = _observations(counts, scale, fewest=3)
    if held_out is None:
        held_out = max(1, years.size // 5)
    kept = years.size - _checks.whole("held_out", held_out, least=1)
    rows: dict[str, dict[str, object]] = {}
    for model, size in _MODELS.items():
        if years.size <= size:
            rows[model] = {"doubts": f"too few counts: at least {size + 1} are needed"}
            continue
        result = _fit(years, head, model, scale)
        doubts = list(result.doubts)
        rows[model] = {**result.parameters, "aicc": result.aicc}
        if kept > size and np.count_nonzero(head[:kept]) > 1 and head[kept:].any():
            early = _fit(years[:kept], head[:kept], model, scale)
            miss = np.abs(early.predict(years[kept:]) - head[kept:])
            rows[model]["held_out_error"] = miss.mean() / head[kept:].mean()
        else:
            doubts.append("too few counts to hold any out")
        rows[model]["doubts"] = "; ".join(doubts)
    numbers = [*_NAMES, "aicc", "held_out_error"]
    table = pd.DataFrame.from_dict(rows, orient="index").reindex(columns=[*numbers, "doubts"])
    return table.astype(dict.fromkeys(numbers, "Float64")).rename_axis("model")


def _observations(counts: pd.Series, scale: str, fewest: int) -> tuple[Floats, Floats]:
    _checks.choice("scale", scale, ("log", "linear"))
    years, head = _checks.by_year("counts", counts, fewest=fewest, positive=scale == "log")
    if np.count_nonzero(head) < 2:
        raise ValueError("too few counts above zero: at least 2 are needed")
    return years, head


def _log_head(model: str, theta: Floats, times: Floats) -> Floats:
    """Return ln N for theta = (ln initial, rate[, ln(capacity / initial)])."""
    decay = -theta[1] * times
    if model == "exponential":
        return theta[0] - decay
    if model == "gompertz":
        return theta[0] - theta[2] * np.expm1(decay)
    return theta[0] - np.log(np.exp(decay) - np.exp(-theta[2]) * np.expm1(decay))


def _fit(years: Floats, head: Floats, model: str, scale: str) -> Fit:
    # Time runs from 0 to 1 and the largest count is 1, so that any herd looks alike to the solver.
    span, top = years[-1] - years[0], head.max()
    data = _Scaled((years - years[0]) / span, head / top, scale)
    best = plain = data.solve("exponential", data.exponential_start())
    if model != "exponential":
        bent = min((data.solve(model, start) for start in data.starts(model)), key=_rss)
        if _rss(bent) < _rss(plain) * (1 - 1e-9):
            best = bent

    n, size = years.size, _MODELS[model]
    df = n - size
    estimates, errors = np.full(size, np.inf), np.full(size, np.inf)
    # Turns theta into ln initial, rate per year and ln capacity.
    change = np.array([[1, 0, 0], [0, 1 / span, 0], [1, 0, 1]])[: best.x.size, : best.x.size]
    estimates[: best.x.size] = change @ best.x
    _, singular, directions = np.linalg.svd(best.jac, full_matrices=False)
    spread = change @ directions.T / np.maximum(singular, 1e-100)
    errors[: best.x.size] = np.sqrt(_rss(best) / df) * np.linalg.norm(spread, axis=1)
    estimates[::2] = np.exp(estimates[::2]) * top

    doubts = []
    if size == 3:
        bends = (_rss(plain) / _rss(best) - 1) * df > stats.f.ppf(0.95, 1, df)
        if not bends or errors[2] * stats.t.ppf(0.975, df) > math.log(10):
            errors[2] = np.inf
            doubts.append("the counts do not identify a capacity")
        elif estimates[1] < 0:
            doubts.append("the herd falls away from this capacity, which is no limit to it")
        elif not head.min() / 3 < estimates[2] < 3 * top:
            doubts.append("the capacity lies far beyond the counts, so it is an extrapolation")
    spare = df - 2  # the variance is a parameter too
    aicc = math.inf
    if spare > 0:
        units = 2 * n * math.log(top) if scale == "linear" else 0
        aicc = n * math.log(_rss(best) / n) + units + 2 * (size + 1) * n / spare
    else:
        doubts.append(f"too few counts to judge the fit: AICc needs {size + 3}")
    parameters = dict(zip(_NAMES, estimates.tolist(), strict=False))
    return Fit(model, scale, float(years[0]), parameters, aicc, tuple(doubts), errors, df)


def _rss(solution: optimize.OptimizeResult) -> float:
    return max(2 * solution.cost, solution.fun.size * _EXACT**2)


@dataclass
class _Scaled:
    """The least-squares problem, in scaled time and head."""

    times: Floats
    head: Floats
    scale: str

    def residuals(self, theta: Floats, model: str) -> Floats:
        with np.errstate(all="ignore"):
            fitted = np.clip(np.nan_to_num(_log_head(model, theta, self.times), nan=50), -700, 50)
        return fitted - np.log(self.head) if self.scale == "log" else np.exp(fitted) - self.head

    def solve(self, model: str, start: Floats) -> optimize.OptimizeResult:
        bounds: tuple[list[float], list[float]] = ([-700, -700], [50, 700])
        if model != "exponential":
            # A negative rate above the capacity would reach infinity in a finite time.
            rising = ([-700, 0, -_WIDEST], [50, 700, _WIDEST])
            bounds = rising if start[1] > 0 else ([-700, -700, 0], [50, 0, _WIDEST])
        tight = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-15)
        return optimize.least_squares(
            self.residuals, np.clip(start, *bounds), "3-point", bounds, args=(model,), **tight
        )

    def exponential_start(self) -> Floats:
        times, head = self._positive()
        weights = head if self.scale == "linear" else None
        return np.polynomial.polynomial.polyfit(times, np.log(head), 1, w=weights)

    def starts(self, model: str) -> list[Floats]:
        """Return the best start with a positive rate, and the best with a negative one.

        Given the rate, 1/N (logistic) or ln N (Gompertz) is linear in the other two parameters.
        """
        times, head = self._positive()
        logistic = model == "logistic"
        target = 1 / head if logistic else np.log(head)
        weights = head ** (logistic + (self.scale == "linear"))

        def start(rate: float) -> Floats:
            decay = np.exp(-rate * times)
            design = np.column_stack([decay, 1 - decay]) * weights[:, None]
            ends = np.linalg.lstsq(design, target * weights)[0]
            initial, capacity = -np.log(np.maximum(ends, 1e-6)) if logistic else ends
            return np.array([initial, rate, max(capacity - initial, 1e-3 if rate < 0 else -np.inf)])

        def misfit(theta: Floats) -> float:
            return float(np.square(self.residuals(theta, model)).sum())

        rates = np.geomspace(0.05, 100, 24)
        return [min(map(start, signed), key=misfit) for signed in (rates, -rates[rates < 20])]

    def _positive(self) -> tuple[Floats, Floats]:
        return self.times[self.head > 0], self.head[self.head > 0]
