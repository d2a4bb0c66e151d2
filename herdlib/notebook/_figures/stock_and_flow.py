"""The diagram of two stocks, where one feeds the other."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from herdlib.notebook._figures.diagrams import _BACKING, _arrow, _canvas, _figure_of, _label
from herdlib.notebook._figures.plots import WIDTH
from herdlib.notebook._page import COLOURS


def stock_and_flow(stocks: Sequence[tuple[str, str, str]], link: str) -> Figure:
    """Draw two stocks, each given as (inflow, stock, outflow), where the first feeds the second."""
    ax = _canvas(WIDTH, 2.9)
    ax.set(xlim=(0, 10), ylim=(-0.7, 4.2))
    for (inflow, stock, outflow), height, colour in zip(
        stocks, (3, 0.5), COLOURS[2::-1], strict=False
    ):
        box = {"boxstyle": "square,pad=0.7", "fc": "#eef3f7", "ec": colour, "lw": 2}
        _label(ax, (5, height), stock, bbox=box)
        for start, flow in ((0.3, inflow), (6.5, outflow)):
            _arrow(ax, (start, height), (start + 3.2, height), color=colour, linewidth=3)
            _label(ax, (start + 1.6, height + (0.55 if height > 1 else -0.55)), flow)
    route = "arc,angleA=-90,angleB=90,armA=45,armB=45,rad=8"
    _arrow(ax, (8, 2.9), (2, 0.6), connectionstyle=route, color="#333333", linestyle="--")
    _label(ax, (5, 1.75), link, bbox=_BACKING)
    return _figure_of(ax)
