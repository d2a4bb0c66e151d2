"""The search behind `growth.fit`, against a solver started from many random places."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from herdlib import growth

pytestmark = pytest.mark.filterwarnings("ignore::herdlib.HerdWarning")


def textbook(model, t, height, rate, middle, side=1):
    """The curves by the time of their bend. With side = -1 they lie above the capacity."""
    distance = side * np.exp(-rate * (t - middle))
    if model == "exponential":
        return height / distance
    return height / (1 + distance) if model == "logistic" else height * np.exp(-distance)


def random_counts(rng):
    """A noisy curve, gentle or steep, rising or falling, at times on a base and with gaps."""
    n = rng.integers(5, 25)
    t = np.sort(rng.choice(n + rng.choice([0, n]), n, replace=False))
    t -= t[0]
    model = rng.choice(["exponential", "logistic", "gompertz"])
    rate = rng.choice([1, 1, -1]) * 10 ** rng.uniform(0, 0.7 if model == "exponential" else 1.7)
    shape = textbook(model, t / t[-1], 1, rate, rng.uniform(-0.1, 1))
    head = 10 ** rng.uniform(2, 6) * (shape / shape.max() + rng.choice([0, 0.01, 0.5]))
    return pd.Series(np.ceil(head * rng.lognormal(0, rng.choice([0.01, 0.05, 0.3]), n) + 1), t)


def misses(predicted, counts, scale):
    head = counts.to_numpy()
    return np.log(predicted / head) if scale == "log" else (predicted - head) / head.max()


def multi_start(counts, model, scale, rng, starts):
    t = counts.index.to_numpy() / counts.index[-1]

    def residuals(x, side):
        rate = x[1] if side == 1 else abs(x[1])
        head = textbook(model, t, counts.max() * np.exp(x[0]), rate, x[2], side)
        return np.nan_to_num(misses(head, counts, scale), nan=1e3, posinf=1e3, neginf=-1e3)

    best = np.inf
    for _ in range(starts):
        side = 1 if model == "exponential" else rng.choice([1, 1, -1])
        rate = rng.choice([1, -1]) * 10 ** rng.uniform(-0.5, 1.8)
        start = [rng.normal(), rate, rng.uniform(0, 1.2) * side]
        with np.errstate(all="ignore"):
            x = optimize.leastsq(residuals, start, (side,), full_output=True, maxfev=300)[0]
            best = min(best, np.square(residuals(x, side)).sum())
    return best


@pytest.mark.parametrize("scale", ["log", "linear"])
@pytest.mark.parametrize("model", ["exponential", "logistic", "gompertz"])
def test_no_start_finds_a_better_fit(model, scale):
    rng, ratios = np.random.default_rng(0), []
    for _ in range(10):
        counts = random_counts(rng)
        ours = misses(growth.fit(counts, model, scale).predict(counts.index), counts, scale)
        ratios.append(ours @ ours / multi_start(counts, model, scale, rng, starts=8))
    assert max(ratios) < 1.001
    assert np.median(ratios) > 0.999  # the peer is good enough to be a test
