import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from herdlib import HerdWarning
from herdlib.two_sex import TwoSexHerd


def six(low, high):
    return st.lists(st.floats(low, high), min_size=6, max_size=6)


@given(st.floats(0, 2), six(1, 20), six(0, 1), six(0, 1))
def test_no_class_keeps_more_than_all_its_animals(calving, duration, mortality, offtake):
    survival = TwoSexHerd(calving, duration, mortality, offtake).model.survival
    assert survival.sum(axis=0).max() <= 1 + 1e-12


@pytest.mark.filterwarnings("ignore:the cows die out")
@given(six(1.5, 10), six(0, 0.3), six(0, 0.3))
def test_every_animal_is_accounted_for(duration, mortality, offtake):
    herd = TwoSexHerd(0.9, duration, mortality, [0, 0, 0, *offtake[3:]])
    year = herd.summary(1000)
    born, gone = 0.9 * year.loc["cows", "head"], year.drop(columns="head").sum().sum()
    assert 1000 + born - gone == pytest.approx(1000 * herd.model.growth_rate)


def test_a_herd_that_loses_its_cows_says_so():
    with pytest.warns(HerdWarning, match="cows die out"):
        TwoSexHerd(0.6, [1, 2, 10], [0.2, 0.05, 0.05], [0, 0.5, 0.3, 0, 0, 0]).summary()


def test_a_herd_without_deaths_lives_out_its_durations():
    model = TwoSexHerd(0.6, [1, 2, 10], [0, 0, 0], female_share=0.4).model
    assert model.life_expectancy == pytest.approx([13, 12, 10] * 2)
    assert model.net_reproductive_rate == pytest.approx(0.6 * 0.4 * 10)
    assert not model.reproductive_value[3:].any()


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        ("duration", [0.5, 2, 8]),
        ("mortality", [10, 5, 5]),
        ("offtake", np.zeros(4)),
        ("female_share", 50),
    ],
)
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=name):
        TwoSexHerd(
            **{"calving_rate": 0.6, "duration": [1, 2, 8], "mortality": [0, 0, 0], name: bad}
        )
