import json
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.patches import FancyArrowPatch

from herdlib import notebook as nb
from herdlib.notebook._explorer import Explorer
from herdlib.notebook._numbers import write
from herdlib.stages import StageModel

MARKUP = "</script><b>$x$"


@given(st.integers(-(10**6), 10**6), st.sampled_from([None, ".2f", ",.0f", ".1%"]))
def test_the_last_bits_of_a_float_never_show(thousandths, spec):
    value = thousandths / 1000
    assert write(value * (1 + 4e-16), spec) == write(value * (1 - 4e-16), spec)
    assert write(-1e-17, ".3f") == write(1e-17, ".3f")


def test_tables_are_whole_and_escaped(shown):
    nb.table(pd.Series(range(1000, 1200), name=MARKUP), MARKUP)
    html = shown[0]["text/html"]
    assert "1,100" in html
    assert "<b>" not in html


def test_a_figures_text_follows_its_data_but_not_noise(shown):
    for middle in (2, 2 + 1e-13, 2.02):
        ax = nb.axes("x", "y")
        ax.plot([1e-17 * middle, middle, 3])
        nb.figure(ax, "caption", "alt")
    first, noisy, changed = (bundle["text/plain"] for bundle in shown[::2])
    assert first == noisy != changed


@pytest.mark.parametrize("size", [1, 2, 7])
def test_a_life_cycle_has_an_arrow_for_every_entry(shown, size):
    survival = 0.4 * (np.eye(size) + np.eye(size, k=-1))
    fertility = np.outer(np.eye(size)[0], np.ones(size))
    drawing = nb.life_cycle(StageModel(survival, fertility, [rf"$\bad{i}$" for i in range(size)]))
    arrows = [patch for patch in drawing.axes[0].patches if isinstance(patch, FancyArrowPatch)]
    assert len(arrows) == np.count_nonzero(survival) + np.count_nonzero(fertility)
    nb.figure(drawing, "caption", "alt")
    assert r"$\bad0$" in shown[0]["text/plain"]


def explorer(start=2):
    def view(a, b):
        return nb.View(f"{a * b} {MARKUP}", [nb.Curve(MARKUP, [0, 1], [a, b])])

    controls = {
        "a": nb.Control("A", [1.0, 2.0, 3.0], start),
        "b": nb.Control(MARKUP, {"x": 5, "y": 7}, 5),
    }
    return Explorer(view, controls, [nb.Axes("x", "y")], "the source", batch=False)


def test_live_and_static_explorers_show_the_same():
    html = explorer().static()
    data = json.loads(re.search(r'json">(.*?)</script>', html)[1])
    a, b, reset, screen = explorer().live().children
    a.index, b.index = 2, 1
    outcome, *panels = (data["pieces"][i] for i in data["frames"][2 * 2 + 1])
    assert outcome.startswith("21.0")
    assert "".join(panels) in screen.value
    assert "<b>" not in screen.value
    reset.click()
    assert screen.value in html


def test_an_explorer_must_be_able_to_reach_its_start():
    with pytest.raises(ValueError, match="start of a"):
        explorer(start=2.5)
