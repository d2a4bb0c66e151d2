import numpy as np
import pandas as pd
import pytest
from matplotlib.patches import FancyArrowPatch

from herdlib import notebook as nb
from herdlib.stages import StageModel

MARKUP = "</script><b>$x$"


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
