"""The form that asks which animals to keep and sell."""

import re
from collections.abc import Mapping

import ipywidgets

from herdlib import _checks
from herdlib.herd import SPECIES, Droughts, Herd
from herdlib.notebook._forms.herd_report import RATES, HerdReport, rates_of
from herdlib.notebook._forms.parts import LOOK, number_box, show_form, typed
from herdlib.notebook._page import note

_STOCK = {
    "breeding females": "Breeding females",
    "old_females": "Of those, old within a year",
    "breeding males": "Breeding males",
    "old_males": "Of those males, old within a year",
    "young females": "Young females, weaned",
    "young males": "Young males, weaned",
    "unweaned": "Unweaned young",
}
_AIMS = {
    "females": "Breeding females wanted",
    "limit": "The most that your land carries",
    "units": "Livestock units of a breeding female",
    "spare": "Spare young females to keep",
}
_PRICES = {
    "young females": "Price of a young female",
    "young males": "Price of a young male",
    "old females": "Price of an old female",
    "old males": "Price of an old male",
}
_DROUGHTS = {
    "interval": "A drought comes one year in",
    "deaths": "It kills a further (%)",
    "fewer_births": "It cuts births by (%)",
}
_BLANK = {
    "old_females": "the usual share",
    "old_males": "the usual share",
    "females": "as many as today",
    "limit": "no limit",
    "spare": "none",
}
_Boxes = dict[str, ipywidgets.Text]


def keep_and_sell(
    species: str = "beef cattle",
    stock: Mapping[str, int] | None = None,
    *,
    old_females: int | None = None,
    old_males: int | None = None,
    prices: Mapping[str, float] | None = None,
    droughts: Droughts | None = None,
    example: bool = False,
) -> None:
    """Show which animals to keep and sell this year, with a form for the herd and its rates.

    The arguments fill in the form, and are as in `herdlib.herd.this_year`, `Steady.income` and
    `outlook`. Bad input shows its message in place of the plan, and stays in its box.
    With `example`, the arguments are made up: the answer says so until the reader has typed over
    them, and a change of species clears those that are left.
    """
    given = {**(stock or {}), "old_females": old_females, "old_males": old_males}
    species = _checks.choice("species", species, SPECIES)
    form = HerdForm(species, given, prices or {}, droughts, example)
    show_form(form, form.report.action.summary if form.report else "The form")


class HerdForm:
    def __init__(
        self,
        species: str,
        stock: Mapping[str, object],
        prices: Mapping[str, object],
        droughts: Droughts | None,
        example: bool = False,
    ) -> None:
        weather = {}
        if droughts is not None and droughts.frequency:
            stated = 1 / droughts.frequency, 100 * droughts.deaths, 100 * droughts.fewer_births
            weather = dict(zip(_DROUGHTS, stated, strict=True))
        self.stock, self.aims = _boxes("stock", _STOCK, stock), _boxes("aims", _AIMS, {})
        self.rates, self.prices = _boxes("rates", RATES, {}), _boxes("prices", _PRICES, prices)
        self.droughts = _boxes("droughts", _DROUGHTS, weather)
        self.species = ipywidgets.Dropdown(
            options=list(SPECIES), value=species, description="Species", **LOOK
        )
        self.unit = ipywidgets.Dropdown(
            options=["head", "livestock units"], description="That limit is in", **LOOK
        )
        aims = list(self.aims.values())
        sections = {
            "Births, deaths and ages": list(self.rates.values()),
            "Growing, shrinking or a limit": [*aims[:2], self.unit, *aims[2:]],
            "Prices": list(self.prices.values()),
            "Droughts": list(self.droughts.values()),
        }
        folds = ipywidgets.Accordion([ipywidgets.VBox(boxes) for boxes in sections.values()])
        for index, title in enumerate(sections):
            folds.set_title(index, title)
        folds.selected_index = None
        self.screen = ipywidgets.HTML()
        shown = [self.species, *self.stock.values()]
        self.widget = ipywidgets.VBox([*shown, folds, self.screen]).add_class("herd-form")
        self.report: HerdReport | None = None
        filled = [*self.stock.values(), *self.prices.values(), *self.droughts.values()]
        self.made_up = {box for box in filled if example and box.value}
        for field in shown + [field for boxes in sections.values() for field in boxes]:
            field.observe(self._changed, "value")
        self.plan()

    def _changed(self, change: Mapping[str, object]) -> None:
        self.made_up -= {change["owner"]}
        if change["owner"] is self.species:
            while self.made_up:
                box = self.made_up.pop()
                box.unobserve(self._changed, "value")  # one plan will do for them all
                box.value = ""
                box.observe(self._changed, "value")
        self.plan()

    def plan(self) -> None:
        # An empty box takes the species' value, so a change of species loses nothing typed.
        species = SPECIES[self.species.value]
        for name, value in rates_of(species.model).items():
            self.rates[name].placeholder = f"{value:g} (illustrative)"
        self.aims["units"].placeholder = f"{species.units:g} (illustrative)"
        self.aims["units"].disabled = self.unit.value == "head"
        self.report, self.screen.value = None, "<p>Working out the plan…</p>"
        try:
            self.report = self._report()
            self.screen.value = self.report.html(stored=False)
        except ValueError as error:
            self.screen.value = note("Cannot plan", self._in_our_words(str(error)))

    def _report(self) -> HerdReport:
        species, stock = SPECIES[self.species.value], dict(self.stock)
        old = {name: typed(stock.pop(name)) for name in ("old_females", "old_males")}
        aims = {name: typed(box) for name, box in self.aims.items() if not box.disabled}
        if aims["limit"] is None:
            aims.pop("units", None)
        elif aims.get("units", 1) is None:
            aims["units"] = species.units
        wishes = {name: value for name, value in (old | aims).items() if value is not None}
        head = _all_or_none(stock)
        if head is None:
            raise ValueError("type how many animals you have in each class")
        prices, droughts = _all_or_none(self.prices), self._droughts()
        return HerdReport(species, self._model(), head, wishes, prices, droughts, self._made_up())

    def _made_up(self) -> str:
        """Name what is left of the example: a whole group, or else its boxes."""
        groups = {"the stock": self.stock, "the prices": self.prices, "the droughts": self.droughts}
        left = []
        for group, boxes in groups.items():
            labels = [f"“{box.description}”" for box in boxes.values() if box in self.made_up]
            left += [group] if len(labels) == len(boxes) else labels
        return f"These are made up, and not yours: {', '.join(left)}." if left else ""

    def _model(self) -> Herd:
        rates = rates_of(SPECIES[self.species.value].model)
        for name, box in self.rates.items():
            if (value := typed(box)) is not None:
                most = {"female_share": 100, "early": 99, "young": 99, "adult": 99}.get(name, 1e9)
                rates[name] = _checks.number(f"“{box.description}”", value, least=0, most=most)
        mortality = rates.pop("early") / 100, rates.pop("young") / 100, rates.pop("adult") / 100
        rates["female_share"] /= 100
        return Herd(**rates, mortality=mortality)

    def _droughts(self) -> Droughts | None:
        if (stated := _all_or_none(self.droughts)) is None:
            return None
        interval, deaths, fewer_births = (
            _checks.number(f"“{label}”", stated[name], least=int(name == "interval"), most=100)
            for name, label in _DROUGHTS.items()
        )
        return Droughts(1 / interval, deaths / 100, fewer_births / 100)

    @staticmethod
    def _in_our_words(message: str) -> str:
        """Put the box's label where the library's message names an argument."""
        labels = {
            **{name: label for name, label in (RATES | _STOCK).items() if "_" in name},
            **{f"{name} in stock": label for name, label in _STOCK.items()},
            **{f"{name} in prices": label for name, label in _PRICES.items()},
        }
        message = re.sub("|".join(labels), lambda name: f"“{labels[name[0]]}”", message)
        first, _, rest = message.partition(" must ")
        return f"“{label}” must {rest}" if (label := (RATES | _AIMS).get(first)) else message


def _boxes(what: str, labels: Mapping[str, str], values: Mapping[str, object]) -> _Boxes:
    for name in values:
        _checks.choice(f"each class of {what}", name, labels)
    return {
        name: number_box(label, values.get(name), _BLANK.get(name, ""))
        for name, label in labels.items()
    }


def _all_or_none(boxes: _Boxes) -> dict[str, float] | None:
    """Return the numbers of boxes that only make sense together, or None if all are empty."""
    numbers = {name: n for name, box in boxes.items() if (n := typed(box)) is not None}
    empty = [f"“{box.description}”" for name, box in boxes.items() if name not in numbers]
    if numbers and empty:
        raise ValueError(f"give a number for {', '.join(empty)}, even if it is 0")
    return numbers or None
