import itertools

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from herdlib import notebook as nb

STOCKS = [("growth", "grass (prey)", "grazing"), ("gain", "cattle", r"$\bad$")]


@pytest.mark.parametrize(
    ("extras", "arrows", "signs"),
    [({}, 5, ""), ({"feedback": True}, 10, "++−−−"), ({"capacity": "capacity K"}, 7, "−")],
)
def test_arrows_signs_and_labels_that_stay_apart(extras, arrows, signs):
    figure = nb.stock_and_flow(STOCKS, "conversion", **extras)
    FigureCanvasAgg(figure).draw()
    [ax] = figure.axes
    assert len(ax.patches) == arrows
    texts = [text.get_text().replace("\n", " ") for text in ax.texts]
    assert {*STOCKS[0], *STOCKS[1], "conversion", extras.get("capacity", "gain")} <= set(texts)
    assert sorted(text for text in texts if len(text) == 1) == list(signs)
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
