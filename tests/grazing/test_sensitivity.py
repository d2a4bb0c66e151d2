import numpy as np
import pandas as pd
import pytest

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
    runs = [sobol_indices(Pasture(), RANGES, "final_weight", stay=50, samples=16) for _ in range(2)]
    pd.testing.assert_frame_equal(*runs)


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
