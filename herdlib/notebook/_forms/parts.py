"""What the forms share: their display, boxes for numbers, folds, charts and a CSV file."""

import base64
import csv
import re
from collections.abc import Sequence
from html import escape
from typing import Any

import ipywidgets
import pandas as pd

from herdlib.notebook._explorers import chart
from herdlib.notebook._explorers.chart import Axes, Curve
from herdlib.notebook._page import is_static, show

LOOK: dict[str, Any] = {
    "style": {"description_width": "19em"},
    "layout": {"width": "min(98%, 38em)"},
}


def show_form(form: Any, text: str) -> None:
    """Show a form's `screen` in the book, and elsewhere its `widget` over its stored `report`."""
    if is_static():
        show(form.screen.value, text)
    else:
        stored = form.report.html(stored=True) if form.report else form.screen.value
        show(f"<p><em>Run the notebook to get the form.</em></p>\n{stored}", text, form.widget)


def number_box(label: str, value: object = None, blank: str = "") -> ipywidgets.Text:
    """Return a box that keeps whatever is typed. `blank` says what leaving it empty means."""
    text = "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
    return ipywidgets.Text(
        text, description=label, placeholder=blank, continuous_update=False, **LOOK
    )


def typed(box: ipywidgets.Text) -> float | None:
    """Return the number in a box, or None if it is empty."""
    return number(box.value, f"“{box.description}”")


def number(typed: str, place: str) -> float | None:
    """Read a number as people type it. `place` names it in the error."""
    text = typed.strip()
    if not text:
        return None
    if re.fullmatch(r"[1-9]\d{0,2}([,\s]\d{3})+(\.\d+)?", text):
        text = re.sub(r"[,\s]", "", text)
    if not re.fullmatch(r"-?(\d+[.,]?\d*|[.,]\d+)", text):
        raise ValueError(f"{place} needs a number, not “{typed}”")
    return float(text.replace(",", "."))


def fold(summary: str, html: str) -> str:
    return f'<details class="herd-fold"><summary>{escape(summary)}</summary>\n{html}</details>'


def band(label: str, low: pd.Series, high: pd.Series) -> Curve:
    """Return the outline between two series, over their index."""
    outline = pd.concat([low, high.iloc[::-1]])
    return Curve(label, outline.index, outline, style="band")


def panel(axes: Axes, curves: Sequence[Curve], alt: str, stored: bool) -> str:
    """Draw a chart; as a picture if it is to be `stored`, since viewers remove inline SVG."""
    svg = "".join(chart.draw(axes, curves, [], log=False))
    if stored:
        return f"<p>{chart.as_image(svg, alt)}</p>"
    return f'<div class="herd-panel">{svg}{chart.legend(curves, None)}</div>'


def spreadsheet(table: pd.DataFrame) -> bytes:
    """Return a table's columns as a CSV file in which text stays text."""

    def inert(cell: object) -> object:
        formula = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@"))
        return f"'{cell}" if formula else cell

    # Quoted, so that a spreadsheet that splits at semicolons cannot split a name either.
    text = table.map(inert).to_csv(index=False, lineterminator="\r\n", quoting=csv.QUOTE_NONNUMERIC)
    return text.encode("utf-8-sig")


def download(table: pd.DataFrame, stored: bool) -> str:
    """Link to the plan as a CSV file. A `stored` output gets none: until trusted, it is dead."""
    if stored:
        return ""
    link = "data:text/csv;base64," + base64.b64encode(spreadsheet(table)).decode()
    return f'<p><a download="plan.csv" href="{link}">Download the plan as a CSV file</a></p>'
