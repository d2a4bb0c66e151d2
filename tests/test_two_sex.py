from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from herdlib import HerdWarning
from herdlib.two_sex import TwoSexHerd


def six(low, high):
    return st.lists(st.floats(low, high), min_size=6, max_size=6)


def leslie(calving, duration, mortality, offtake, female_share):
    """The matrix by sex and age, from a list of every animal's life. Also each row's class."""
    lives = [(c, year) for c in range(6) for year in range(duration[c])]
    matrix = np.zeros((len(lives), len(lives)))
    for column, (c, year) in enumerate(lives):
        if c not in (2, 5) or year < duration[c] - 1:
            matrix[column + 1, column] = 1 - mortality[c]
        if c == 2:
            matrix[lives.index((0, 0)), column] = calving * female_share
            matrix[lives.index((3, 0)), column] = calving * (1 - female_share)
    classes = np.array([c for c, _ in lives])
    return (1 - np.array(offtake))[classes, None] * matrix, classes


whole_years = st.lists(st.integers(1, 12), min_size=6, max_size=6)


@pytest.mark.filterwarnings("ignore:the matrix is periodic")
@settings(max_examples=150)
@given(st.floats(0.01, 5), whole_years, six(0, 0.7), six(0, 0.7), st.floats(0.1, 1))
@example(0.05, [1, 2, 10] * 2, [0.4, 0.2, 0.2] * 2, [0] * 6, 0.5)  # shrinks fast
@example(0.2, [1, 2, 10] * 2, [0] * 6, [0] * 6, 0.5)  # steady with no deaths: the formula's 0/0
def test_growth_and_structure_are_those_of_exact_ages(calving, duration, deaths, offtake, share):
    herd = TwoSexHerd(calving, duration, deaths, offtake, share)
    matrix, classes = leslie(calving, duration, deaths, offtake, share)
    growth = np.linalg.eigvals(matrix).real.max()
    by_age = np.abs(np.linalg.svd(matrix - growth * np.eye(len(matrix)))[2][-1])
    assert herd.model.growth_rate == pytest.approx(growth, abs=1e-7)
    shares = np.bincount(classes, by_age) / by_age.sum()
    assert herd.model.stable_structure == pytest.approx(shares, abs=1e-5)
    assert herd.model_by_age.matrix == pytest.approx(matrix)
    assert herd.model_without_offtake.after_offtake(offtake).matrix == pytest.approx(
        herd.model.matrix
    )


@given(st.floats(0.01, 5), six(1, 12), six(0, 0.7), six(0, 0.7))
def test_both_models_agree_on_fractions_of_a_year(calving, duration, mortality, offtake):
    herd = TwoSexHerd(calving, duration, mortality, offtake)
    assert herd.model.growth_rate == pytest.approx(herd.model_by_age.growth_rate, abs=1e-7)


def test_cows_that_are_never_culled_have_a_closed_form():
    # With a calf a year from age two and no deaths, the growth solves λ³ = λ² + 0.5.
    growth = TwoSexHerd(1, [1, 1, 1e9], [0, 0, 0]).model.growth_rate
    assert growth**3 == pytest.approx(growth**2 + 0.5)


@pytest.mark.parametrize(
    "change", [{"calving_rate": 0}, {"female_share": 0}, {"mortality": [1, 0, 0]}]
)
def test_a_herd_that_rears_no_cows_dwindles_and_with_exact_ages_ends(change):
    herd = replace(TwoSexHerd(0.6, [1, 2, 10], [0, 0, 0]), **change)
    assert herd.model.project([0, 0, 100, 0, 0, 0], 1)[1, 2] == pytest.approx(90)
    assert herd.model_by_age.growth_rate == 0


def test_a_drought_year_by_age_culls_only_the_oldest_cows():
    good = TwoSexHerd(0.6, [1, 2, 10], [0.15, 0.05, 0.04])
    dry = replace(good, calving_rate=0.01, mortality=[0.4, 0.2, 0.2]).model_by_age
    start = dict(zip(dry.stages, good.model_by_age.stable_structure, strict=True))
    cows = [name.startswith("cows") for name in dry.stages]
    staying = sum(start[f"cows, year {year}"] for year in range(1, 10))
    after = dry.project(list(start.values()), 1)[1, cows].sum()
    assert after == pytest.approx(0.8 * (staying + start["heifers, year 2"]))


def test_a_copy_of_the_model_with_other_rates_keeps_them():
    model = TwoSexHerd(0.6, [1, 2, 10], [0.15, 0.05, 0.04]).model_without_offtake
    barren = replace(model, fertility=np.zeros((6, 6)))
    assert not barren.after_offtake([0, 0.1, 0, 0, 0, 0]).fertility.any()


@given(st.floats(0, 2), six(1, 20), six(0, 1), six(0, 1))
def test_no_class_keeps_more_than_all_its_animals(calving, duration, mortality, offtake):
    survival = TwoSexHerd(calving, duration, mortality, offtake).model.survival
    assert survival.sum(axis=0).max() <= 1 + 1e-12


@given(six(1.5, 10), six(0, 0.3), six(0, 0.3))
def test_every_animal_is_accounted_for(duration, mortality, offtake):
    herd = TwoSexHerd(0.9, duration, mortality, offtake)
    year = herd.summary(1000)
    born, gone = 0.9 * year.loc["cows", "head"], year.drop(columns="head").sum().sum()
    assert 1000 + born - gone == pytest.approx(1000 * herd.model.growth_rate)


def test_a_herd_that_loses_its_cows_says_so():
    with pytest.warns(HerdWarning, match="cows die out"):
        TwoSexHerd(0.6, [1, 2, 10], [0.2, 0.05, 0.05], [0, 1, 0.3, 0, 0, 0]).summary()


def test_a_herd_without_deaths_lives_out_its_durations():
    herd = TwoSexHerd(0.6, [1, 2.25, 10.5], [0, 0, 0], female_share=0.4)
    assert herd.model_by_age.life_expectancy[0] == pytest.approx(13.75)
    assert herd.model_by_age.net_reproductive_rate == pytest.approx(0.6 * 0.4 * 10.5)
    assert not herd.model.reproductive_value[3:].any()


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
