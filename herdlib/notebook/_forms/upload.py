"""The planner's file: an upload button, and a menu for each choice that the file calls for."""

import io
import os
import re
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets
import pandas as pd

from herdlib._checks import HerdWarning
from herdlib._reading import AmbiguousFileError, read_counts
from herdlib.notebook._forms.parts import LOOK
from herdlib.notebook._forms.typed_record import BOUGHT, SOLD
from herdlib.plan import QuestionError

_SCALES = {"one animal": 1, "a hundred": 100, "a thousand": 1000, "a million": 10**6}
_SIZE = "Up to 10 MB, or 200 MB if started by <code>make lab</code>. A larger file is ignored."


class Upload:
    """`changed` is called when the file or a choice has changed, with whether the file is new."""

    def __init__(self, source: Any, where: dict[str, Any], changed: Callable[[bool], None]) -> None:
        self.source, self.where, self.changed = source, where, changed
        path = isinstance(source, str | os.PathLike)
        self.name = os.path.basename(source) if path else "your file"
        self.questions: dict[str, ipywidgets.Dropdown] = {}
        self.trade: dict[str, ipywidgets.Dropdown] = {}
        self.button = ipywidgets.FileUpload(description="Upload a file", layout={"width": "12em"})
        self.button.observe(self._receive, "value")
        self.menus = ipywidgets.VBox()
        self.widget = ipywidgets.VBox(
            [ipywidgets.HBox([self.button, ipywidgets.HTML(_SIZE)]), self.menus]
        )

    def read(self) -> tuple[pd.DataFrame, str, list[str], list[str]]:
        """Return the record, its name, the doubts about its reading, and the other notes.

        A choice that is still to be made gets a menu, and raises a QuestionError.
        """
        try:
            counts, doubts = self._counts()
            self.trade = self.trade or self._trade_menus()
            series = {"count": counts}
            for name, menu in self.trade.items():
                if menu.value:
                    series[name], more = self.series(dict([menu.value]))
                    doubts += more
        finally:
            self.menus.children = [*self.questions.values(), *self.trade.values()]
        notes = [text for each in series.values() for text in each.attrs["notes"]]
        notes = [text for text in dict.fromkeys(notes) if text not in doubts]
        return pd.DataFrame(series), f"{self.name} ({counts.name})", doubts, notes

    def series(self, instead: Mapping[str, str]) -> tuple[pd.Series, list[str]]:
        """Return a series of the file, and the doubts about how it was read."""
        answers = {name: menu.value for name, menu in self.questions.items()}
        choices: dict[str, Any] = self.where | answers | dict(instead)
        with warnings.catch_warnings(record=True, action="always", category=HerdWarning) as caught:
            series = read_counts(self.source, **choices)
        return series, [str(w.message) for w in caught or () if w.category is HerdWarning]

    def forget(self) -> None:
        self.questions, self.trade, self.menus.children = {}, {}, []

    def _counts(self) -> tuple[pd.Series, list[str]]:
        try:
            counts, doubts = self.series({})
        except AmbiguousFileError as error:
            self._ask(error.argument, f"Choose the {error.argument}", error.choices)
            problem = error.problem[:1].upper() + error.problem[1:]
            raise QuestionError(error.argument, f"{problem}. Which one do you want?") from None
        except ValueError as error:
            self._offer_scale([str(error)])
            raise
        self._offer_scale(doubts)
        if counts.attrs.get("scale_in_doubt"):
            raise QuestionError(
                "head_per_unit",
                f"The latest count is {counts.iloc[-1]:,.6g}, and the file does not give its unit. "
                "Is it in animals, thousands or millions?",
            )
        return counts, doubts

    def _offer_scale(self, messages: list[str]) -> None:
        """Give a menu for the argument that these messages tell a caller to set."""
        if "head_per_unit" not in self.questions and any("head_per_unit" in m for m in messages):
            self._ask("head_per_unit", "A 1 in the file is (head_per_unit)", list(_SCALES.items()))

    def _ask(self, argument: str, label: str, options: Any) -> None:
        menu = ipywidgets.Dropdown(options=options, value=None, description=label, **LOOK)
        menu.observe(lambda _: self._answer(argument), "value")
        self.questions[argument] = menu

    def _answer(self, argument: str) -> None:
        """Forget the later questions, whose choices depended on this one."""
        keep = list(self.questions).index(argument) + 1
        self.questions, self.trade = dict(list(self.questions.items())[:keep]), {}
        self.changed(False)

    def _trade_menus(self) -> dict[str, ipywidgets.Dropdown]:
        """Offer the file's other columns, and its other series if they are named for trade."""
        # One month's sales are not the year's.
        if any(re.search("month|day|date", name, re.IGNORECASE) for name in self.questions):
            return {}
        menus = {}
        for name, label, words in (("sold", "Sales", SOLD), ("bought", "Purchases", BOUGHT)):
            others = [
                (choice, (argument, choice))
                for argument, menu in self.questions.items()
                for choice in menu.options
                if choice != menu.value and (argument == "column" or words.search(str(choice)))
            ]
            if others:
                options = [("none of these", ""), *others]
                menus[name] = ipywidgets.Dropdown(
                    options=options, description=f"{label} are in", **LOOK
                )
                menus[name].observe(lambda _: self.changed(False), "value")
        return menus

    def _receive(self, _: object) -> None:
        files = self.button.value
        if isinstance(files, Mapping):  # ipywidgets 7
            files = [file | {"name": name} for name, file in files.items()]
        if files:
            self.name, self.source = files[-1]["name"], io.BytesIO(files[-1]["content"])
            self.where = {}
            self.forget()
            self.changed(True)
