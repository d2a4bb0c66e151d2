"""The front page's picture, drawn from the sources' values each time that the book is built."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlib import HerdWarning, culling, grazing, growth
from herdlib.notebook import load
from herdlib.notebook._page import COLOURS
from herdlib.stages import StageModel


def draw(path: Path) -> None:
    figure = Figure((5.2, 4.6))
    figure.set_layout_engine("constrained", hspace=0.06)
    for ax, panel in zip(figure.subplots(2, 2).flat, (_quota, _flock, _heifers, _cow), strict=True):
        ax.set_prop_cycle(color=COLOURS[1::-1], linestyle=["--", "-"])
        panel(ax)
        ax.set_title(ax.get_title(), fontsize=11, fontweight="bold")
        ax.spines[["top", "right"]].set_visible(False)
        ax.locator_params(nbins=3, integer=True)
        ax.set_ylim(bottom=0)
        ax.legend(frameon=False, handlelength=1.4, borderpad=0, labelspacing=0.2)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=200, facecolor="white")


def _quota(ax: Axes) -> None:
    fit = growth.fit(load("culling", "table_1")["head"], "exponential").parameters
    rate, years = round(fit["rate"], 2), np.linspace(0, 25, 200)
    herd = fit["initial"] * np.exp(4 * rate)
    for quota in (304, 303):
        ax.plot(years, culling.project(herd, rate, quota, years), label=f"cull {quota}")
    ax.set(title="One more cull a year\nends the herd", xlabel="years of culling", ylabel="cattle")


def _flock(ax: Axes) -> None:
    for name, table in (("Malthus", "table_2"), ("Verhulst", "table_3")):
        ax.plot(load("poultry", table)["predicted"] / 1e6, label=name)
    ax.plot(load("poultry", "table_1")["birds"] / 1e6, "ko", markersize=3.5, label="counts")
    ax.set(title="Neither curve\nfollows the flock", xlabel="year", ylabel="million birds")


def _heifers(ax: Axes) -> None:
    rates, start = load("stages", "rates")["value"], load("stages", "herd")["head"]
    for stay in (rates["ps"], 1 - rates["ss"]):
        survival = [[0, 0, 0], [rates["sy"], stay, 0], [0, rates["ss"], rates["pa"]]]
        with warnings.catch_warnings(action="ignore", category=HerdWarning):
            model = StageModel(survival, np.diag([rates["b"]], k=2), list(start.index))
        label = f"{stay + rates['ss']:.0%} survive"
        ax.plot(model.project(start, 20).sum(axis=1) / 1000, label=label)
    ax.set(title="More heifers survive\nthan exist", xlabel="years", ylabel="thousand cattle")
    ax.set_ylim(top=480)


def _cow(ax: Axes) -> None:
    report = grazing.Pasture(**load("grazing", "table_1").set_index("name")["value"])
    for weight, label in ((None, "as modelled"), (700, "stops at 700")):
        ax.plot(grazing.simulate(replace(report, mature_weight=weight)).weight, label=label)
    ax.set(title="A cow outgrows\nher pasture", xlabel="days", ylabel="kg", ylim=(0, 2100))
