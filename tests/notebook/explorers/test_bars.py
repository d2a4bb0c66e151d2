import re

import pytest

from herdlib.notebook import Axes, Curve
from herdlib.notebook._explorers import chart


def draw(*lengths):
    curves = [Curve("part", ["<cows>", "bulls"], each, style="bars") for each in lengths]
    return "".join(chart.draw(Axes("", "head"), curves, [], log=False))


def test_bars_are_stacked_to_scale_and_named():
    svg = draw([30, 10], [10, 0])
    cows, bulls, more_cows, _ = (
        (int(start), int(end)) for start, end in re.findall(r"M(\d+) \d+H(\d+)", svg)
    )
    assert more_cows[0] == cows[1]
    assert cows[1] - cows[0] == pytest.approx(3 * (bulls[1] - bulls[0]), abs=2)
    assert re.findall(r">([^<]+)</text>", svg) == ["head", "&lt;cows&gt;", "bulls", "40", "10"]


@pytest.mark.parametrize("lengths", [[1], [1, -1], [1, float("nan")]])
def test_bars_need_a_length_for_each_name(lengths):
    with pytest.raises(ValueError, match="for each name"):
        draw(lengths)
