import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from herdlib.grazing import lotka_volterra


@given(st.lists(st.floats(0.3, 3), min_size=6, max_size=6))
def test_an_orbit_keeps_its_constant_of_motion(values):
    *start, a, b, c, d = values
    x, y = lotka_volterra(start, (a, b, c, d), np.linspace(0, 10, 30))
    assert [x[0], y[0]] == pytest.approx(start)
    assert np.ptp(c * x - d * np.log(x) + b * y - a * np.log(y)) < 1e-6


def test_each_alone_is_exponential():
    assert lotka_volterra([3, 0], (1, 2, 3, 4), [2])[:, 0] == pytest.approx([3 * np.exp(2), 0])
    assert lotka_volterra([0, 3], (1, 2, 3, 4), [2])[:, 0] == pytest.approx([0, 3 * np.exp(-8)])


@pytest.mark.parametrize(
    ("start", "times", "message"),
    [([1, -1], [1], "start"), ([1, 1], [2, 1], "increasing"), ([1, 0], [800], "reduce times")],
)
def test_bad_arguments_are_named(start, times, message):
    with pytest.raises(ValueError, match=message):
        lotka_volterra(start, (1, 1, 1, 1), times)
