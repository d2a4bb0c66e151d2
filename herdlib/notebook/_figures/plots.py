"""Figures with a caption, alt text, and key numbers that nbval can compare."""

import base64
import io
import math
from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, ScalarFormatter
from PIL import Image

from herdlib.notebook._numbers import write
from herdlib.notebook._page import COLOURS, show

WIDTH = 5.6  # inches
_DPI = 150


def axes(x: str, *y: str, height: float = 3.3, **settings: Any) -> Any:
    """Return new axes with these labels: one, or a stack with one for each `y`.

    `height` is in inches, and `settings` go to each `Axes.set`.
    """
    stack = Figure((WIDTH, height), layout="constrained").subplots(
        len(y), sharex=True, squeeze=False
    )
    for ax, label in zip(stack[:, 0], y, strict=True):
        ax.set(ylabel=label, **settings)
    stack[-1, 0].set_xlabel(x)
    return stack[0, 0] if len(y) == 1 else stack[:, 0]


def fan(ax: Axes, quantiles: pd.DataFrame) -> None:
    """Draw a median with nested bands, from columns named by quantile in increasing order."""
    levels = list(quantiles)
    for depth in range(len(levels) // 2):
        low, high = levels[depth], levels[-1 - depth]
        style: dict[str, Any] = {"color": COLOURS[0], "alpha": 0.18 * (depth + 1), "linewidth": 0}
        label = f"{high - low:.0%} of runs"
        ax.fill_between(quantiles.index, quantiles[low], quantiles[high], label=label, **style)
    ax.plot(quantiles[levels[len(levels) // 2]], label="median")


def figure(drawing: Axes | Figure, caption: str, alt: str) -> None:
    """Show a figure with its caption. `alt` says what it shows, for those who cannot see it.

    Labelled curves get a legend above the plot. nbval ignores pictures, so the output also
    carries the range and mean of everything plotted, as text.
    """
    fig = drawing.figure.figure  # axes may be in a subfigure, whose `figure` is the whole
    for ax in fig.axes:
        if ax.get_legend() is None and (labels := ax.get_legend_handles_labels()[1]):
            columns = 3 if len(labels) != 4 and max(map(len, labels)) < 16 else 2
            ax.legend(
                loc="lower left",
                bbox_to_anchor=(0, 1),
                ncols=columns,
                borderaxespad=0,
                columnspacing=1.2,
            )
        if type(ax.yaxis.get_major_formatter()) is ScalarFormatter:
            ax.yaxis.set_major_formatter(
                FuncFormatter(lambda value, _: write(round(value, 9), ",.10g"))
            )
    drawn, png = io.BytesIO(), io.BytesIO()
    fig.savefig(drawn, dpi=_DPI, facecolor="white", pil_kwargs={"compress_level": 0})
    # A palette of colours makes the file a third of the size.
    image = Image.open(drawn).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
    palette = np.reshape(image.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) > 249] = 255  # the paper was averaged with its near neighbours
    image.putpalette(palette.ravel().tolist())
    image.save(png, "png")
    # The book takes the first line of the text as the picture's alt text.
    text = "\n".join([" ".join(alt.split()), *key_numbers(fig)])
    bundle = {"image/png": base64.b64encode(png.getvalue()).decode(), "text/plain": text}
    display(bundle, raw=True, metadata={"image/png": {"width": round(100 * fig.get_figwidth())}})
    show(f'<p class="herd-caption">{escape(caption)}</p>', caption)


def key_numbers(fig: Figure) -> Iterator[str]:
    """Describe the data of every curve, band, map, bar and label."""
    for ax in fig.axes:
        if hasattr(ax, "_colorbar"):
            continue
        for line in ax.lines:
            x, y = np.asarray(line.get_xydata()).T
            yield f"line: x {_spread(x)}; y {_spread(y)}"
        for collection in ax.collections:
            values: Any = collection.get_array()
            if values is None:
                points = [path.vertices for path in collection.get_paths()]
                values = np.vstack([*points, collection.get_offsets()]).sum(axis=1)
            yield f"area: {_spread(values)}"
        for bars in ax.containers:
            if hasattr(bars, "datavalues"):
                yield f"bars: {_spread(bars.datavalues)}"
        if ax.texts:
            yield "labels: " + ", ".join(" ".join(text.get_text().split()) for text in ax.texts)


def _spread(values: Any) -> str:
    """Give five digits of the largest value, so that noise about zero does not show."""
    values = np.ma.masked_invalid(np.ravel(values).astype(float)).compressed()
    if not values.any():
        return "0"
    largest = float(f"{np.abs(values).max():.6g}")
    spec = f".{max(0, 4 - math.floor(math.log10(largest)))}f"
    low, high, mean, last = (
        write(value, spec) for value in (values.min(), values.max(), values.mean(), values[-1])
    )
    return f"{low} to {high}, mean {mean}, last {last}"
