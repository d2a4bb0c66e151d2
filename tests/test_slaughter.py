import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from herdlib.slaughter import SlaughterModel, best_slaughter

HERD = SlaughterModel(0.6, (0.12, 0.05, 0.15), (0.35, 0.12), (0.1, 0.08, 0.5))
START, PROFITS = (300, 400, 80), (200, 500, 350)


# Few distinct rates, so that eigenvalues often coincide.
@given(st.lists(st.sampled_from([0, 0.1, 0.2, 0.5]), min_size=9, max_size=9))
def test_matches_an_integration_even_with_equal_eigenvalues(rates):
    b, d1, d2, d3, m1, m2, s1, s2, s3 = rates
    model = SlaughterModel(b, (d1, d2, d3), (m1, m2), (s1, s2, s3))
    slopes = np.array([[0.1, 0.2, 0], [0, 0.3, 0], [0.05, 0, 0.1]])

    def system(t, state):
        x = x1, x2, x3 = state[:3]
        profit = np.exp(-2 * t) * (PROFITS - slopes @ x) @ (x * [s1, s2, s3])
        young, breeders = b * x2 - (d1 + m1 + s1) * x1, m1 * x1 - (d2 + m2 + s2) * x2
        return [young, breeders, m2 * x2 - (d3 + s3) * x3, profit]

    run = solve_ivp(system, (0, 25), [*START, 0], "DOP853", [0, 2, 25], rtol=1e-11, atol=1e-11)
    assert model.project(START, run.t) == pytest.approx(run.y[:3].T, rel=1e-6, abs=1e-6)
    assert model.present_value(START, PROFITS, 2, slopes) == pytest.approx(run.y[3, -1], rel=1e-6)
    assert model.growth_rate == pytest.approx(np.linalg.eigvals(model.matrix).real.max(), abs=1e-7)


def test_regimes():
    assert HERD.regime == "growing"
    assert HERD.with_slaughter((0.2, HERD.frontier(0.2), 0)).regime == "steady"
    assert HERD.with_slaughter((1, 1, 0)).regime == "overharvested"
    assert SlaughterModel(0.1, HERD.death, HERD.maturation, (0, 0, 0)).regime == "not viable"


def test_a_diverging_present_value_is_refused():
    for discount in (0.05, HERD.growth_rate):
        with pytest.raises(ValueError, match="diverges"):
            HERD.present_value(START, PROFITS, discount)
    with pytest.raises(ValueError, match="twice"):
        HERD.present_value(START, PROFITS, 0.1, np.eye(3))
    with pytest.raises(ValueError, match="diverges"):
        best_slaughter(HERD, START, PROFITS, 0.1, max_rate=1)


@pytest.mark.parametrize(("discount", "max_rate"), [(0.17, 1), (0.25, 1), (0.25, 0.2), (0.2, 0.05)])
def test_the_optimum_beats_every_point_of_a_grid(discount, max_rate):
    best = best_slaughter(HERD, START, PROFITS, discount, max_rate=max_rate)
    assert best.growth_rate > -1e-9
    assert best.slaughter.max() <= max_rate
    rates = itertools.product(
        np.linspace(0, max_rate, 26), np.linspace(0, max_rate, 26), [0, max_rate]
    )
    allowed = (model for model in map(HERD.with_slaughter, rates) if model.eigenvalues[0] >= 0)
    rival = max(model.present_value(START, PROFITS, discount) for model in allowed)
    assert best.present_value(START, PROFITS, discount) >= rival * (1 - 1e-9)


def test_a_steady_optimum_keeps_to_the_frontier_and_the_bound():
    best = best_slaughter(HERD, START, PROFITS, 0.1, max_rate=0.2, steady=True)
    assert (best.regime, best.slaughter[1]) == ("steady", pytest.approx(0.2))
    with pytest.raises(ValueError, match="max_rate"):
        best_slaughter(HERD, START, PROFITS, 0.1, max_rate=0.1, steady=True)


@pytest.mark.parametrize(
    ("name", "bad"),
    [("birth", -1), ("death", (1, 2)), ("maturation", (np.nan, 1)), ("slaughter", 1)],
)
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=name):
        SlaughterModel(**vars(HERD) | {name: bad})
