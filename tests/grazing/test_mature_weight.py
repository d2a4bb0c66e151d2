import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from herdlib.grazing import Pasture, greatest_stocking_rate, least_hay, simulate
from tests.grazing.peer import reference
from tests.grazing.test_limits import is_safe
from tests.grazing.test_simulation import MONTHLY, RANGES, run


@pytest.mark.parametrize("weight", [200, 550, 900])
def test_one_run_matches_odeint(weight):
    days, changes = np.arange(1201), {"stocking_rate": 1.3, "mature_weight": 700}
    expected = reference(days, weight=weight, **changes)
    np.testing.assert_allclose(run(days, weight=weight, **changes), expected, rtol=1e-7)


@pytest.mark.parametrize("hay", [0, 400])
def test_many_unlike_scenarios_match_odeint(hay):
    rng = np.random.default_rng(0)
    ranges = RANGES | {"weight": (100, 900), "mature_weight": (400, 1200), "hay_start": (0, 900)}
    values = {name: rng.uniform(*limits, 60) for name, limits in ranges.items()}
    values["hay_end"] = values["hay_start"] + hay
    values["mature_weight"][::5] = np.inf
    expected = [reference(MONTHLY, **{k: v[i] for k, v in values.items()}) for i in range(60)]
    np.testing.assert_allclose(run(MONTHLY, **values), expected, rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("copies", [1, 20])
def test_growth_on_constant_grass_has_its_closed_form(copies):
    still = Pasture(growth_rate=0, stocking_rate=np.zeros(copies), mature_weight=700)
    size = (simulate(still, 10, 200, MONTHLY).weight[0] / 700) ** 0.25
    # du/dt = k (1 - u⁴), so artanh(u) + arctan(u) rises by 2k a day.
    k = 81 * (7.2e-4 * 100 / (2.8**2 + 100) - 5.3e-4) / 4 / 700**0.25
    rise = np.arctanh(size) + np.arctan(size)
    assert rise - rise[0] == pytest.approx(2 * k * MONTHLY, rel=1e-5)


@given(st.floats(50, 1500), st.floats(50, 1500), st.floats(0, 3), st.sampled_from([1, 10]))
def test_no_animal_grows_past_it(weight, mature, stocking, copies):
    pasture = Pasture(stocking_rate=np.full(copies, stocking), hay_end=300, mature_weight=mature)
    assert simulate(pasture, weight=weight).weight.max() <= max(weight, mature) * (1 + 1e-5)


def test_it_is_off_by_default_and_does_not_slow_starvation():
    assert Pasture().mature_weight == Pasture(mature_weight=None).mature_weight == np.inf
    assert Pasture(mature_weight=[None, 600]).mature_weight.tolist() == [np.inf, 600]
    assert run(MONTHLY, mature_weight=1e12) == pytest.approx(run(MONTHLY), rel=1e-6)
    assert run(MONTHLY, 0, mature_weight=560) == pytest.approx(run(MONTHLY, 0))


def test_the_two_safe_bands_become_one():
    grown = {"arrival_day": 30, "mature_weight": 700}
    answer = greatest_stocking_rate(Pasture(**grown), stay=1200, rates=np.arange(1, 201) / 100)
    assert answer.unbroken == answer.greatest
    assert is_safe(1200, stocking_rate=answer.greatest, **grown)
    assert not is_safe(1200, stocking_rate=answer.greatest + 0.01, **grown)


def test_the_hay_plan_holds_for_an_animal_that_stops_growing():
    grown = {"stocking_rate": 2, "mature_weight": 700}
    hay = least_hay(Pasture(**grown), stay=365, step=30)
    fed = grown | {"hay_start": hay.start, "hay_end": hay.end, "hay_ration": hay.ration}
    assert is_safe(365, **fed)
    assert not is_safe(365, **fed | {"hay_end": hay.end - 30})
