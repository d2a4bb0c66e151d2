import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

from herdlib.offtake import best_offtake, best_steady_slaughter, uniform_offtake
from herdlib.slaughter import SlaughterModel
from herdlib.stages import StageModel
from herdlib.two_sex import TwoSexHerd

HERD = TwoSexHerd(0.6, [1, 2, 10], [0.15, 0.05, 0.04])
CATTLE = replace(HERD.model)  # the bare matrix
PRICES = [150, 450, 550, 170, 500, 700]


@given(st.floats(0.01, 10), st.floats(0.01, 10))
def test_two_stages_match_the_ends_of_the_steady_line(young, adult):
    model = StageModel([[0, 0], [0.3, 0.7]], [[0, 2], [0, 0]])
    # Half young and half adult spares 0.5 young; two young to an adult spares 0.1 adults.
    assert best_offtake(model, [young, adult]).value_per_head == pytest.approx(
        max(young / 2, adult / 10)
    )


@given(st.lists(st.integers(1, 1000), min_size=6, max_size=6))
def test_the_best_offtake_is_steady_and_beats_the_uniform_one(prices):
    best, even = best_offtake(CATTLE, prices), uniform_offtake(CATTLE, prices)
    for result in (best, even):
        grown = CATTLE.matrix @ result.structure
        assert grown * (1 - result.fractions) == pytest.approx(result.structure, abs=1e-9)
        assert grown * result.fractions @ prices == pytest.approx(result.value_per_head)
    assert best.value_per_head >= even.value_per_head


def income(offtake, prices):
    """What a head earns a year from offtake and culls for age, in the settled herd by exact age."""
    before, after = HERD.model_by_age, replace(HERD, offtake=offtake).model_by_age
    start, by_age = after.stable_structure, np.repeat(prices, [1, 2, 10] * 2)
    oldest = np.isin(before.stages, ["cows, year 10", "bulls, year 10"])
    return by_age @ ((before.matrix - after.matrix) @ start + 0.96 * start * oldest)


@settings(max_examples=8)
@given(st.lists(st.integers(1, 1000), min_size=6, max_size=6))
def test_a_two_sex_herds_plan_holds_it_steady_and_beats_every_simple_plan(prices):
    best = best_offtake(HERD.model_without_offtake, prices)
    even = uniform_offtake(HERD.model_without_offtake, prices)
    for plan in (best, even):
        assert replace(HERD, offtake=plan.fractions).model_by_age.growth_rate == pytest.approx(1)
        assert plan.value_per_head + plan.culled_value == pytest.approx(
            income(plan.fractions, prices)
        )
    for females in np.eye(3):
        share = brentq(
            lambda x, sold=females: replace(HERD, offtake=x * sold).model.growth_rate - 1, 0, 0.9
        )
        for males in np.eye(3):
            rival = income([*share * females, *males], prices)
            assert best.value_per_head + best.culled_value >= rival * (1 - 1e-6)


@pytest.mark.parametrize("own", [[0] * 6, [0, 0.05, 0, 0, 0.4, 0.2], [0.1, 0, 0.02, 1, 0, 0]])
@pytest.mark.parametrize("even", [0, 0.02])
@pytest.mark.parametrize("plan", [best_offtake, uniform_offtake])
def test_a_plan_on_top_of_a_herds_own_offtake_is_steady_with_exact_ages(own, even, plan):
    herd, years = replace(HERD, offtake=own), [1, 2, 10] * 2
    model, by_age = herd.model.after_offtake(even), herd.model_by_age.after_offtake(even)
    found = plan(model, PRICES)
    after = by_age.after_offtake(np.repeat(found.fractions, years))
    assert after.growth_rate == pytest.approx(1)
    assert model.after_offtake(found.fractions).growth_rate == pytest.approx(1)
    taken = (by_age.matrix - after.matrix) @ after.stable_structure
    assert found.value_per_head == pytest.approx(np.repeat(PRICES, years) @ taken)


def test_a_prolific_herd_has_a_plan():
    sows = TwoSexHerd(15, [1.3, 1.3, 11.2], [0.14, 0.05, 0.01]).model_without_offtake
    best = best_offtake(sows, PRICES, least_ratio={("bulls", "cows"): 0.04})
    assert sows.after_offtake(best.fractions).growth_rate == pytest.approx(1)


def test_labelled_prices_follow_their_labels():
    prices = pd.Series(PRICES, CATTLE.stages).sort_index()
    assert (
        best_offtake(CATTLE, prices).value_per_head == best_offtake(CATTLE, PRICES).value_per_head
    )
    with pytest.raises(ValueError, match="values must be labelled"):
        best_offtake(CATTLE, prices.rename({"cows": "oxen"}))


@pytest.mark.parametrize("model", [CATTLE, HERD.model_without_offtake])
def test_limits_bind_and_cost(model):
    free = best_offtake(model, PRICES)
    bound = best_offtake(model, PRICES, protected=["heifers"], least_ratio={("bulls", "cows"): 0.1})
    assert bound.structure[5] == pytest.approx(0.1 * bound.structure[2])
    assert bound.fractions[1] == 0 < free.fractions[1]
    assert bound.value_per_head + bound.culled_value < free.value_per_head + free.culled_value


def test_what_cannot_be_sustained_is_said():
    with pytest.raises(ValueError, match="cannot sustain any offtake"):
        best_offtake(CATTLE.after_offtake(0.1), PRICES)
    for model in (CATTLE, HERD.model_without_offtake):
        with pytest.raises(ValueError, match="within the limits"):
            best_offtake(model, PRICES, protected=CATTLE.stages)
    with pytest.raises(ValueError, match="protected must be one of"):
        best_offtake(CATTLE, PRICES, protected=["oxen"])
    with pytest.raises(ValueError, match="values"):
        best_offtake(CATTLE, [1, 2])


@pytest.mark.parametrize("profits", [(200, 500, 350), (400, 500, 100), (10, 10, 900)])
def test_steady_slaughter_matches_a_search_of_the_frontier(profits):
    herd = SlaughterModel(0.6, (0.12, 0.05, 0.15), (0.35, 0.12), (0, 0, 0))
    grid = itertools.product(np.linspace(0, 0.21 / 0.17 - 0.47, 21), np.linspace(0, 1, 6))
    models = [herd.with_slaughter((s1, max(herd.frontier(s1), 0), s3)) for s1, s3 in grid]
    best = best_steady_slaughter(herd, profits, max_rate=1)
    assert best.value_per_head == pytest.approx(
        max(m.slaughter * profits @ m.stable_structure for m in models)
    )
    assert herd.with_slaughter(best.fractions).growth_rate == pytest.approx(0, abs=1e-9)
