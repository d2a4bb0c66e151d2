import numpy as np
import pandas as pd
import pytest

from herdlib import HerdWarning
from herdlib.grazing import Pasture, sobol_indices, summarise

RANGES = {"growth_rate": (0.015, 0.025), "stocking_rate": (0.8, 1.4), "hay_ration": (0, 1)}


def test_indices_match_variances_on_a_full_grid():
    table = sobol_indices(Pasture(), RANGES, "final_weight", stay=200)
    middles = (np.arange(40) + 0.5) / 40
    grid = Pasture(0.015 + 0.01 * middles[:, None], 0.8 + 0.6 * middles)
    weight = summarise(grid, stay=200).final_weight
    first = [weight.mean(axis=1).var(), weight.mean(axis=0).var(), 0] / weight.var()
    total = [weight.var(axis=0).mean(), weight.var(axis=1).mean(), 0] / weight.var()
    for name, exact in (("first", first), ("total", total)):
        assert table[name].tolist() == pytest.approx(exact, abs=0.01)
        assert (table[f"{name}_lower"] <= exact + 1e-6).all()
        assert (table[f"{name}_upper"] >= exact - 1e-6).all()


def test_intervals_are_seeded():
    runs = [sobol_indices(Pasture(), RANGES, "final_weight", stay=50) for _ in range(2)]
    pd.testing.assert_frame_equal(*runs)


@pytest.mark.parametrize(
    ("samples", "seed", "sign"), [(8, 1, "between 0 and 1"), (128, 0, "standard error")]
)
def test_few_samples_bring_a_warning_whose_advice_ends_it(samples, seed, sign):
    arguments = {"outcome": "final_weight", "stay": 200, "seed": seed, "level": 0.5}
    with pytest.warns(HerdWarning, match=f"too few.*{sign}.*samples=1024") as caught:
        sobol_indices(Pasture(), RANGES, samples=samples, **arguments)
    assert caught[0].filename == __file__
    sobol_indices(Pasture(), RANGES, samples=1024, **arguments)  # a warning would be an error


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("outcome", ["days_below", "lowest_grass"])
def test_a_handful_of_samples_never_passes_in_silence(outcome, seed):
    with pytest.warns(HerdWarning, match="too few"):
        table = sobol_indices(Pasture(), RANGES, outcome, stay=300, samples=16, seed=seed)
    assert np.isfinite(table).all(axis=None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"samples": 1000}, "power of two"),
        ({"ranges": RANGES | {"rain": (0, 1)}}, "rain"),
        ({"ranges": RANGES | {"climate": (2, 1)}}, "range of climate"),
        ({"outcome": "days_below", "stay": 2}, "does not vary"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        sobol_indices(Pasture(), **{"ranges": RANGES} | arguments)
