"""The planner's form: a file, the choices that it calls for, and the keeper's limits."""

import io
import os
import re
import warnings
from collections.abc import Mapping
from typing import Any

import ipywidgets
import pandas as pd

from herdlib._checks import HerdWarning
from herdlib._reading import AmbiguousFileError, read_counts
from herdlib.notebook._data import load
from herdlib.notebook._forms.report import Report
from herdlib.notebook._page import is_static, note, show

_REMOVALS = re.compile("sold|sale|remov|cull|slaughter|offtake", re.IGNORECASE)
_LOOK: dict[str, Any] = {"style": {"description_width": "19em"}, "layout": {"width": "36em"}}


def planner(
    path: str | os.PathLike[str] | None = None,
    *,
    limit: float | None = None,
    risk: float = 0.05,
    years: int = 30,
    removed: Mapping[int, float] | str | None = None,
    **where: Any,
) -> None:
    """Show a forecast and a culling plan for a file of counts, with a form to change them.

    Bad input shows its message in place of the plan.

    Parameters
    ----------
    path
        The file. With none, the ranch of the culling chapter stands in until one is uploaded.
    limit
        The most head that the pasture carries; by default a quarter above the largest count.
    risk
        The accepted chance of collapse, or of passing the limit, within `years`.
    removed
        The head sold or slaughtered, by year; or the name of the file's column that holds them.
    **where
        Goes to `herdlib.read_counts`. The form asks for whatever is still ambiguous.
    """
    form = Form(path, limit, risk, years, removed, where)
    if is_static():
        show(form.screen.value, "The plan")
    else:
        stored = form.report.html(pictures=True) if form.report else form.screen.value
        show(
            f"<p><em>Run the notebook to upload a file.</em></p>\n{stored}", "The plan", form.widget
        )


class Form:
    def __init__(
        self,
        path: str | os.PathLike[str] | None,
        limit: float | None,
        risk: float,
        years: int,
        removed: Mapping[int, float] | str | None,
        where: dict[str, Any],
    ) -> None:
        self.source: Any = path
        self.removed, self.where = removed, where
        self.questions: dict[str, ipywidgets.Dropdown] = {}
        self.counts: pd.Series | None = None
        self.report: Report | None = None
        self.doubts: list[str] = []
        self._removals_read: dict[tuple[str, str], pd.Series] = {}

        self.upload = ipywidgets.FileUpload(description="Upload counts", layout={"width": "14em"})
        self.choices, self.screen = ipywidgets.VBox(), ipywidgets.HTML()
        self.removals = ipywidgets.Dropdown(description="Animals removed are in", **_LOOK)
        self.numbers = {
            name: ipywidgets.FloatText(description=label, **_LOOK)
            for name, label in (
                ("limit", "Pasture's limit (head; 0 = guess)"),
                ("risk", "Accepted risk (%)"),
                ("years", "Length of the plan (years)"),
                ("variation", "Yearly variation (%; 0 = estimate)"),
            )
        }
        parts = [self.upload, self.choices, *self.numbers.values(), self.screen]
        self.widget = ipywidgets.VBox(parts).add_class("herd-live")
        try:
            for name, value in (("limit", limit or 0), ("risk", 100 * risk), ("years", years)):
                self.numbers[name].value = float(value)
        except (TypeError, ValueError):
            self.screen.value = note("Cannot plan", "limit, risk and years must be numbers")
        else:
            self.read()
        self.upload.observe(self.receive, "value")
        self.removals.observe(lambda _: self.plan(), "value")
        for box in self.numbers.values():
            box.observe(lambda _: self.plan(), "value")

    def receive(self, _: object) -> None:
        if self.upload.value:
            self.source = io.BytesIO(self.upload.value[0]["content"])
            self.removed, self.where, self.questions = None, {}, {}  # they were about the last file
            self.read()

    def answer(self, argument: str) -> None:
        """Forget the later questions, whose choices depended on this one."""
        keep = list(self.questions).index(argument) + 1
        self.questions = dict(list(self.questions.items())[:keep])
        self.read()

    def read(self) -> None:
        self.counts = self.report = None
        self._removals_read.clear()
        self.removals.options = []
        self.screen.value = "<p>Reading the file…</p>"
        try:
            self.counts, self.doubts = self._series({})
        except AmbiguousFileError as error:
            menu = ipywidgets.Dropdown(
                options=error.choices,
                value=None,
                description=f"Choose the {error.argument}",
                **_LOOK,
            )
            menu.observe(lambda _, name=error.argument: self.answer(name), "value")
            self.questions[error.argument] = menu
            self.screen.value = note("Choose above", error.problem)
        except ValueError as error:
            self.screen.value = note("Cannot read the file", str(error))
        menus = list(self.questions.values())
        if others := self._removal_choices():
            with self.removals.hold_trait_notifications():
                self.removals.options = [("none of these", None), *((c, c) for c in others)]
            menus.append(self.removals)
        self.choices.children = menus
        self.plan()

    def plan(self) -> None:
        if self.counts is None:
            return
        self.report, self.screen.value = None, "<p>Working out the plan…</p>"
        limit, risk, years, variation = (box.value for box in self.numbers.values())
        try:
            removed = None
            if self.removals.value is not None:
                removed = self._removed_in(list(self.questions)[-1], self.removals.value)
            elif isinstance(self.removed, str):
                removed = self._removed_in("column", self.removed)
            elif self.removed is not None:
                removed = pd.Series(self.removed, dtype=float)
            self.report = Report(
                self.counts,
                removed,
                limit or None,
                risk / 100,
                years,
                variation / 100 or None,
                self.doubts,
            )
            self.screen.value = self.report.html()
        except ValueError as error:
            self.screen.value = note("Cannot plan", str(error))

    def _removal_choices(self) -> list[str]:
        """Offer the file's other columns, or its other rows if they are named for removals."""
        if self.counts is None or not self.questions:
            return []
        argument, menu = list(self.questions.items())[-1]
        others = [choice for choice in menu.options if choice != menu.value]
        return [choice for choice in others if argument == "column" or _REMOVALS.search(choice)]

    def _removed_in(self, argument: str, choice: str) -> pd.Series:
        """Read the removals once, and not again each time a number of the form changes."""
        if (argument, choice) not in self._removals_read:
            self._removals_read[argument, choice], _ = self._series({argument: choice})
        return self._removals_read[argument, choice]

    def _series(self, instead: Mapping[str, str]) -> tuple[pd.Series, list[str]]:
        """Return a series of the file, and the doubts about how it was read."""
        if self.source is None:
            return load("culling", "table_1")["head"].rename("The ranch of the culling chapter"), []
        answers = {name: menu.value for name, menu in self.questions.items()}
        with warnings.catch_warnings(record=True, action="always", category=HerdWarning) as caught:
            series = read_counts(self.source, **self.where | answers | dict(instead))
        return series, [str(warning.message) for warning in caught or ()]
