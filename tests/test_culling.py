import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from herdlib import culling


@given(st.floats(1, 1e6), st.floats(-0.5, 0.5), st.floats(1.01, 5))
def test_extinction_time_matches_an_integration(herd, rate, excess):
    quota = excess * max(rate, 0.02) * herd

    def gone(t, n):
        return n[0]

    gone.terminal = True
    run = solve_ivp(
        lambda t, n: rate * n - quota, (0, 1e4), [herd], events=gone, rtol=1e-10, atol=1e-10
    )
    end = culling.extinction_time(herd, rate, quota)
    assert end == pytest.approx(run.t_events[0][0], rel=1e-6)
    assert culling.project(herd, rate, quota, run.t) == pytest.approx(run.y[0], abs=1e-6 * herd)
    assert not culling.project(herd, rate, quota, [end * 1.001, 1e5]).any()


def test_the_critical_quota_holds_the_herd_for_ever():
    quota = culling.critical_quota(947.1, 0.32)
    assert culling.extinction_time(947.1, 0.32, quota) == math.inf
    assert culling.project(947.1, 0.32, quota, 1e6) == 947.1
    assert culling.extinction_time(947.1, 0.32, np.nextafter(quota, 1e3)) < 200


def test_zero_and_negative_rates():
    assert culling.extinction_time(100, 0, 8) == 12.5
    assert culling.project(100, 0, 8, [5, 20]).tolist() == [60, 0]
    assert culling.critical_quota(100, -0.1) == culling.yearly_quota(100, -0.1) == 0
    assert culling.extinction_time(100, -0.1, 0) == math.inf
    assert culling.project(100, -0.1, 0, 500) == pytest.approx(100 * math.exp(-50), abs=0)
    assert culling.extinction_time(0, 0.3, 5) == 0


def test_a_yearly_cull_restores_the_herd():
    growth = math.exp(0.3)
    assert 500 * growth - culling.yearly_quota(500, 0.3) == pytest.approx(500)
    assert (500 - culling.yearly_quota(500, 0.3, before_growth=True)) * growth == pytest.approx(500)


@pytest.mark.parametrize("name", ["herd", "quota", "times"])
@pytest.mark.parametrize("bad", [-1, math.nan, math.inf, "5", None, 1j, [[1], [2, 3]]])
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=name):
        culling.project(**{"herd": 10, "rate": 0.1, "quota": 1, "times": 1, name: bad})


def test_overflow_is_refused():
    with pytest.raises(ValueError, match="reduce times"):
        culling.project(10, 1, 0, 1e4)
