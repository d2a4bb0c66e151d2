import itertools
import math

import numpy as np
import pytest

from herdlib import HerdWarning
from herdlib.drought import DroughtModel
from herdlib.stages import StageModel
from herdlib.two_sex import TwoSexHerd

GOOD, BAD = StageModel([[0.9]], [[0.3]]), StageModel([[0.5]], [[0.1]])


@pytest.mark.parametrize("persistence", [0, 0.6])
def test_one_stage_has_a_closed_form_and_so_has_its_error(persistence):
    estimate = DroughtModel(GOOD, BAD, 0.2, persistence).growth_rate()
    exact = 1.2**0.8 * 0.6**0.2
    variance = 0.2 * 0.8 * math.log(2) ** 2 * (1 + persistence) / (1 - persistence) / 500_000
    assert estimate.error == pytest.approx(exact * math.sqrt(variance), rel=0.1)
    assert estimate.value == pytest.approx(exact, abs=3 * estimate.error)


def test_risk_matches_an_enumeration_of_all_sequences():
    good = TwoSexHerd(0.6, [1, 2, 10], [0.15, 0.05, 0.04]).model
    bad = TwoSexHerd(0.3, [1, 2, 10], [0.4, 0.2, 0.2]).model
    start, exact = np.full(6, 100.0), 0
    for years in itertools.product([0, 1], repeat=6):
        herd, weight, chance, lowest = start, 1, 0.3, 600
        for dry in years:
            weight *= chance if dry else 1 - chance
            herd, chance = (bad if dry else good).matrix @ herd, 0.65 if dry else 0.15
            lowest = min(lowest, herd.sum())
        exact += weight * (lowest < 400)
    runs = DroughtModel(good, bad, 0.3, 0.5).project(start, 6, runs=100_000)
    assert runs.risk_below(400)[-1] == pytest.approx(exact, abs=0.005)
    assert runs.fan().loc[0].tolist() == [600] * 5


def test_the_sustainable_share_holds_the_herd_and_is_below_the_average_years():
    weather = DroughtModel(GOOD, BAD, 0.2)
    share = weather.sustainable_share().value
    taken = DroughtModel(GOOD.after_offtake(share), BAD.after_offtake(share), 0.2).growth_rate(
        seed=1
    )
    assert taken.value == pytest.approx(1, abs=4 * taken.error)
    assert share < 1 - 1 / weather.average_year.growth_rate
    with pytest.warns(HerdWarning, match="cannot sustain"):
        assert DroughtModel(GOOD, BAD, 0.5).sustainable_share().value == 0


def test_recovery():
    assert DroughtModel(GOOD, BAD, 0.2).recovery_years() == math.ceil(-math.log(0.6, 1.2))
    assert DroughtModel(GOOD, GOOD, 0.2).recovery_years() == 0
    assert DroughtModel(BAD, BAD, 0.2).recovery_years() == math.inf


def test_a_fatal_drought_gives_zeros_and_seeds_repeat():
    weather = DroughtModel(GOOD, StageModel([[0]], [[0]]), 0.1)
    assert weather.growth_rate().value == 0
    first, again, other = (weather.project([10], 20, 50, seed).head for seed in (1, 1, 2))
    assert first.min() == 0
    assert (first == again).all()
    assert (first != other).any()


@pytest.mark.parametrize(
    ("name", "bad"),
    [("frequency", 2), ("persistence", 1), ("bad", StageModel([[1]], [[0]], ["x"]))],
)
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=name):
        DroughtModel(**{"good": GOOD, "bad": BAD, "frequency": 0.2, name: bad})
