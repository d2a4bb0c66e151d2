import math
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from herdlib import HerdWarning
from herdlib.herd import outlook, this_year
from tests.herd.animals import Farm, by_class, by_the_action
from tests.herd.herds import BEEF, CHICKENS, EVERY, EWES, FAILING, GOATS, ODD, PASTORAL, PIGS, herds

CLASSES = ["unweaned", "young females", "young males", "breeding females", "breeding males"]


def stock(*head):
    return dict(zip(CLASSES, head, strict=True))


def quietly(*arguments, **wishes):
    with warnings.catch_warnings(action="ignore", category=HerdWarning):
        return this_year(*arguments, **wishes)


stocks = st.builds(stock, *[st.integers(0, 300)] * 3, st.integers(1, 300), st.integers(0, 12))


@given(herds(), stocks, st.none() | st.integers(1, 400), st.floats(0, 1), st.integers(0, 5))
def test_any_action_adds_up_and_leaves_a_herd(model, today, females, aged, spare):
    old = {f"old_{sex}": round(aged * today[f"breeding {sex}"]) for sex in ("females", "males")}
    action = quietly(model, today, females, spare=spare, **old)
    table = action.table
    assert (table.dtypes == "int64").all()
    assert (table >= 0).all(axis=None)
    assert table["today"].tolist() == table[["keep", "hold", "sell"]].sum(axis=1).tolist()
    assert table["today"].sum() == sum(today.values())
    assert table.loc[["breeding males", "old males"], "keep"].any() == bool(today["breeding males"])
    assert table.filter(like="females", axis=0)[["keep", "hold"]].any(axis=None)
    assert table.at["breeding females", "keep"] <= action.females
    assert "We assumed" in str(action)


@given(herds(), stocks, st.floats(20, 1000), st.none() | st.just(1.0))
def test_what_stays_fits_the_limit(model, today, limit, units):
    assume(model.females_within(limit, units) >= 3)
    action = quietly(model, today, limit=limit, units=units)
    each = [1, 1, 1.25, 1.25, 0.6, 0.6, 0.25] if units else [1] * 7
    assert (action.table["keep"] + action.table["hold"]) @ each <= limit + 1e-6
    assert action.females <= model.females_within(limit, units) + 1e-6
    assert (action.table >= 0).all(axis=None)


@given(herds(), stocks, st.integers(1, 200))
def test_wanting_more_females_never_sells_more_of_them(model, today, females):
    fewer, more = (
        quietly(model, today, n).table.filter(like="females", axis=0)["sell"].sum()
        for n in (females, 2 * females)
    )
    assert more <= fewer


@pytest.mark.parametrize("model", EVERY)
def test_a_steady_herd_sells_its_old_and_keeps_its_breeders(model):
    steady = model.steady(100_000)
    action = this_year(model, steady.stock.round())
    assert action.females == 100_000
    assert action.table.at["breeding females", "sell"] == 0
    assert not any("short" in caution for caution in action.cautions[1:])
    assert "This holds the herd" in action.steps[0]
    if model is not ODD[2]:  # whose breeders all leave within the year
        dead = action.table.at["old females", "sell"] - steady.sales["old females"]
        assert 0 <= dead <= model.mortality[2] * steady.sales["old females"]


@pytest.mark.parametrize("model", [BEEF, PASTORAL, EWES, GOATS, *ODD[:2]])
def test_followed_for_years_it_holds_the_herd_and_makes_the_steady_sales(model):
    farm = Farm(model, 200, seed=2)
    females = np.array(by_the_action(farm, 20, females=200))
    assert females.min() > 0.85 * 200
    assert females.mean() == pytest.approx(200, rel=0.06)
    sales = model.steady(200).sales
    assert sum(farm.sold[name] for name in sales.index) / 20 == pytest.approx(sales.sum(), rel=0.1)
    assert farm.sold["old females"] / 20 == pytest.approx(sales["old females"], rel=0.15)
    assert farm.sold["sires bought"] == 0


@pytest.mark.parametrize("model", [PIGS, CHICKENS])
def test_followed_for_years_it_holds_fast_breeders(model):
    females = np.array(by_the_action(Farm(model, 60, seed=2), 10, females=60))
    assert females.min() > 40
    assert females.mean() == pytest.approx(60, rel=0.06)


@pytest.mark.parametrize("model", [BEEF, EWES, GOATS])
@pytest.mark.parametrize("season", [3, 7, 10])
def test_births_in_one_season_do_not_run_the_herd_down(model, season):
    females = np.array(by_the_action(Farm(model, 100, seed=3, season=season), 15, females=100))
    assert females.min() > 70
    assert females[-60:].mean() == pytest.approx(100, rel=0.12)


@pytest.mark.parametrize(("model", "years"), [(BEEF, 8), (GOATS, 8), (PASTORAL, 25)])
def test_it_rebuilds_as_fast_as_the_herd_can_grow(model, years):
    farm = Farm(model, 100, seed=4)
    females = by_the_action(farm, 3, females=200)
    assert farm.sold["young females"] == 0
    females += by_the_action(farm, years - 3, females=200)
    assert np.mean(females[-12:]) == pytest.approx(200, rel=0.1)


@pytest.mark.parametrize("model", [BEEF, PASTORAL, EWES])
def test_it_shrinks_to_a_limit_and_stays_there(model):
    farm, head = Farm(model, 300, seed=5), []
    limit = round(model.steady(120).stock.sum())
    for _ in range(20):
        by_the_action(farm, 1, females=300, limit=limit)
        head.append(len(farm.animals))
    assert np.mean(head[2:]) == pytest.approx(limit, rel=0.08)
    assert 0.75 * limit < min(head) <= max(head[2:]) < 1.2 * limit


@pytest.mark.parametrize("model", [BEEF, GOATS])
def test_a_tiny_herd_that_follows_it_runs_about_the_stated_risk(model):
    farms = [Farm(model, 5, seed) for seed in range(150)]
    females = np.array([by_the_action(farm, 10, females=5) for farm in farms])
    assert females.mean() == pytest.approx(5, rel=0.1)
    # Three standard errors of the 150 farms.
    assert outlook(model, 5).risk == pytest.approx((females.min(axis=1) < 2.5).mean(), abs=0.1)


def test_the_last_sire_stays_though_old_and_his_successor_is_kept():
    action = this_year(BEEF, stock(0, 6, 5, 12, 1), old_males=1, species="beef cattle")
    assert action.table.loc[["old males", "young males"], "keep"].tolist() == [1, 1]
    assert "Keep an old bull only until" in str(action)


def test_a_limit_alone_shrinks_a_herd_but_never_grows_it():
    today = stock(0, 16, 16, 40, 2)
    roomy, tight = (this_year(BEEF, today, limit=n, species="beef cattle") for n in (200, 50))
    assert roomy.table.equals(this_year(BEEF, today).table)
    assert f"room for {int(BEEF.females_within(200))}. To grow" in str(roomy)
    assert f"room for {tight.females} cows with their young, and not for 40" in str(tight)


@pytest.mark.parametrize("model", [BEEF, PASTORAL, GOATS])
def test_an_ageing_herd_is_told_how_far_it_will_fall(model):
    farm = Farm(model, 1000, seed=6)
    for animal in farm.breeders("f")[:500]:
        animal.age = model.cull_age - 5.5
    head = {name: len(animals) for name, animals in by_class(farm).items()}
    old = head.pop("old females")
    head["breeding males"] += head.pop("old males")
    action = this_year(model, head | {"breeding females": 1000}, old_females=old)
    assert "will first fall short" in action.steps[0]
    told = int(re.search(r"to be about (\d+)", str(action))[1])
    assert told == pytest.approx(by_the_action(farm, 1)[-1], rel=0.1)


def test_a_keeper_is_not_told_to_keep_more_than_are_born():
    today = stock(0, 16, 16, 40, 2)
    assert "keep every female (up to" in str(this_year(BEEF, today, 100))
    assert "The rest are for sale" in str(this_year(BEEF, today, 40))


def test_births_per_hundred_are_doubted():
    action = this_year(replace(BEEF, births=85), stock(0, 9, 9, 40, 2), species="beef cattle")
    assert "Cows do not bear 85 young" in action.cautions[0]


def test_missing_sires_are_pointed_out():
    assert "no ram" in str(this_year(EWES, stock(0, 6, 5, 12, 0), species="sheep"))
    assert "3 rams short" in str(this_year(EWES, stock(0, 6, 5, 100, 1), species="sheep"))


def test_the_last_females_stay_though_old():
    action = this_year(GOATS, stock(2, 0, 1, 3, 1), old_females=3)
    assert action.table.at["old females", "keep"] == 3


def test_a_failing_herd_is_warned_and_sells_no_young_female():
    with pytest.warns(HerdWarning, match="cannot replace"):
        action = this_year(FAILING, stock(10, 60, 9, 40, 2))
    assert action.table.at["young females", "sell"] == 0
    assert "births per female" in action.cautions[0]
    assert "will dwindle" in action.steps[0]


def test_spares_are_kept_beyond_the_need():
    plain, spared = (this_year(EWES, stock(0, 55, 55, 100, 4), spare=n) for n in (0, 5))
    assert (spared.table - plain.table).loc["young females"].tolist() == [0, 5, 0, -5]


def test_a_guess_at_the_old_is_declared():
    assert "We assumed 5 old cows" in str(
        this_year(BEEF, stock(0, 9, 9, 40, 2), species="beef cattle")
    )
    assert "usual share" not in str(
        this_year(BEEF, stock(0, 9, 9, 40, 2), old_females=0, old_males=0)
    )


@pytest.mark.parametrize(
    ("today", "wishes", "message"),
    [
        ({"breeding females": 40}, {}, "stock needs a number for 'unweaned'"),
        ({**stock(0, 9, 9, 40, 2), "cows": 3}, {}, "has the class 'cows'"),
        ([0, 9, 9, 40, 2], {}, "stock must be a dict"),
        (stock(0, 9.5, 9, 40, 2), {}, "young females in stock must be a whole number"),
        (stock(0, math.nan, 9, 40, 2), {}, "young females in stock must be finite"),
        (stock(0, 0, 9, 0, 2), {}, "none can breed"),
        (stock(0, 5, 0, 0, 1), {}, "how many females you want"),
        (stock(0, 9, 9, 40, 2), {"old_females": 41}, "old_females are counted among the 40"),
        (stock(0, 9, 9, 40, 2), {"females": 0}, "females must be at least 1"),
        (stock(0, 9, 9, 40, 2), {"limit": 1}, "no room"),
        (stock(0, 9, 9, 40, 2), {"units": 1}, "units need a limit"),
        (stock(0, 9, 9, 40, 2), {"species": "yak"}, "species must be one of"),
    ],
)
def test_bad_input_is_named(today, wishes, message):
    with pytest.raises(ValueError, match=message):
        this_year(BEEF, today, **wishes)
