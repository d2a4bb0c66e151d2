"""The planner's report: the answer in plain words, and then the grounds for it."""

import base64
import csv
import functools
import warnings
from dataclasses import replace
from html import escape

import numpy as np
import pandas as pd

from herdlib import _checks, forecast, growth, plan
from herdlib.notebook._explorers import chart
from herdlib.notebook._explorers.chart import Axes, Curve
from herdlib.notebook._figures.tables import table_html
from herdlib.notebook._numbers import write
from herdlib.notebook._page import note

_HORIZON = 5  # years; the forecast has been tested this far
_LONGEST_PLAN = 100  # years
_HEADROOM = 1.25  # the assumed limit, over the largest count
_RULES = {"quota": "fixed quota", "share": "fixed share", "target": "down to a target"}
_head = functools.partial(write, spec=",.0f")


class Report:
    def __init__(
        self,
        counts: pd.Series,
        removed: pd.Series | None,
        limit: float | None,
        risk: float,
        years: float,
        variation: float | None,
        doubts: list[str],
    ) -> None:
        self.counts, self.removed, self.risk, self.assumed = counts, removed, risk, limit is None
        self.limit = round(_HEADROOM * counts.max()) if limit is None else limit
        self.years = _checks.whole(
            "years", _checks.number("years", years, most=_LONGEST_PLAN), least=1
        )
        _checks.number("the accepted risk in %", 100 * risk, least=0, below=100)
        with warnings.catch_warnings(record=True, action="always") as caught:
            self.forecast = forecast.forecast(counts, _HORIZON)
            self.models = growth.compare(counts)
            self.growth = plan.estimate_growth(counts, removed)
        self.doubts = [*doubts, *(str(w.message) for w in caught or ()), *self._plateau()]
        if variation is not None:
            _checks.number("the yearly variation in %", 100 * variation, least=0)
            error = variation / np.sqrt(np.ptp(counts.index))
            self.growth = replace(self.growth, variation=variation, rate_error=error, df=None)
        self.plan = plan.recommend(
            counts.iloc[-1], self.growth, limit=self.limit, risk=risk, years=self.years
        )

    def html(self, pictures: bool = False) -> str:
        parts = [
            f'<p class="herd-answer">{self._answer()}</p>',
            f"<p>{self._assumptions()}</p>",
            *(note("Caution", doubt) for doubt in self.doubts),
            _heading("The counts as they were understood"),
            self._counts(),
            _heading("The fitted models"),
            self._models(),
            _heading("The forecast"),
            self._forecast(pictures),
            _heading("The culling plan"),
            self._plan(pictures),
        ]
        return '<div class="herd-report">\n' + "\n".join(parts) + "\n</div>"

    def schedule(self) -> pd.DataFrame:
        """Return the recommended rule's counts and culls by year: the median, and 90% of runs."""
        best = self.plan.best
        assert best is not None
        columns = {
            f"{name}_{part}": np.quantile(values[:, : self.years], share, axis=0, method="nearest")
            for name, values in (("count", best.counts), ("cull", best.culls))
            for part, share in (("median", 0.5), ("low", 0.05), ("high", 0.95))
        }
        years = pd.Index(self.counts.index[-1] + np.arange(self.years), name="year")
        return pd.DataFrame(columns, index=years).astype("int64")

    def csv(self) -> bytes:
        """Return the plan for a spreadsheet; with no safe rule, the comparison that shows so."""
        best = self.plan.best
        if best is None:
            table = self.plan.rules.round(4)
        else:
            table = self.schedule().assign(
                rule=best.rule, level=best.level, risk=round(best.risk, 4)
            )
        name = str(self.counts.name).strip()
        # A spreadsheet would run a name that starts like a formula.
        table = table.reset_index()
        table.insert(0, "series", "'" + name if name.startswith(tuple("=+-@")) else name)
        # Quoted, so that a spreadsheet that splits at semicolons cannot split the name either.
        text = table.to_csv(index=False, lineterminator="\r\n", quoting=csv.QUOTE_NONNUMERIC)
        return text.encode("utf-8-sig")

    def _answer(self) -> str:
        advice, detail = self._advice()
        last = self.forecast.iloc[-1].map(lambda head: _head(float(f"{head:.3g}")))
        outlook = (
            f"If instead things go on as before, expect about {last['median']} head in "
            f"{last.name}, and very likely between {last['lower']} and {last['upper']}."
        )
        crowded = self.forecast.index[self.forecast["median"] > self.limit]
        if crowded.size:
            outlook += f" That ignores the pasture's limit, which it passes in {crowded[0]}."
        return f"<strong>{escape(str(self.counts.name))}. {advice}</strong> {detail} {outlook}"

    def _advice(self) -> tuple[str, str]:
        best, within = self.plan.best, f"by {self.counts.index[-1] + self.years}"
        if best is None:
            safest = self.plan.rules.loc[self.plan.rules["risk"].idxmin()]
            detail = "Under every rule that keeps to that risk, the herd dwindles."
            if safest["risk"] > self.risk:
                detail = (
                    f"Even under the least risky, the chance of a collapse {within} is "
                    f"{_chance(safest['collapse'])}, and of passing the limit "
                    f"{_chance(safest['overshoot'])}."
                )
            return f"No culling rule is safe at a risk of {write(100 * self.risk)}%.", detail
        if best.offtake < 0.05:
            return "Cull none.", "The herd has no surplus to take."
        advice = {
            "quota": f"Cull {_head(best.level)} head after each yearly count.",
            "share": f"Cull {best.level:.1%} of the herd after each yearly count.",
            "target": f"After each yearly count, cull down to {_head(best.level)} head.",
        }
        return advice[best.rule], (
            f"That takes {_head(best.culls[0, 0])} in {self.counts.index[-1]}, and about "
            f"{write(best.offtake, '.1f' if best.offtake < 10 else ',.0f')} a year on average. The "
            f"chance of a collapse, or of passing the pasture's limit, {within} is "
            f"{_chance(best.risk)}."
        )

    def _assumptions(self) -> str:
        limit = f"The pasture's limit is {_head(self.limit)} head"
        if self.assumed:
            limit += " (<strong>assumed</strong>: a quarter above the largest count; give your own)"
        removed = "No past removals were given; if there were any, the true growth is higher."
        if self.removed is not None and self.removed.any():
            removed = "Past removals are allowed for."
        return (
            f"{limit}. A collapse is a fall below a quarter of your latest count, or of the limit "
            f"if that is lower. Unculled, the herd changes by {np.expm1(self.growth.rate):+.1%} a "
            f"year, and years differ by about {self.growth.variation:.1%}. {removed} The risks "
            "cover only years like those on record, and not a new drought or disease."
        )

    def _plateau(self) -> list[str]:
        """Doubt the mean growth of a herd that has stopped growing at that rate."""
        recent = self.counts.iloc[-max(4, len(self.counts) // 3) :]
        rate = plan.estimate_growth(recent).rate
        if self.removed is not None or rate > min(self.growth.rate / 2, self.growth.rate - 0.03):
            return []
        return [
            "growth has slowed over the record, but the plan and the forecast draw on all of it, "
            "so they may be too hopeful: try the recent years alone"
        ]

    def _counts(self) -> str:
        table = self.counts.to_frame("head")
        notes = [text for text in self.counts.attrs.get("notes", ()) if text not in self.doubts]
        if self.removed is not None:
            table = table.join(self.removed.rename("removed"), how="outer")
            notes += [f"of the removals, {text}" for text in self.removed.attrs.get("notes", ())]
        caption = f"{len(self.counts)} counts, {self.counts.index[0]} to {self.counts.index[-1]}."
        grid = table_html(table.T.rename_axis("year"), caption, ",.12g")
        return grid + "".join(note("Note", text) for text in notes)

    def _models(self) -> str:
        table = self.models.drop(columns="doubts").replace(np.inf, pd.NA)
        unknown = self.models["doubts"].str.contains("do not identify")
        table["capacity"] = table["capacity"].astype(object).mask(unknown, "not identified")
        table.columns = ["initial head", "rate per year", "capacity", "AICc", "held-out error"]
        caption = (
            "Fits on the log scale. AICc weighs a curve's misses against its number of "
            "parameters. Gompertz's rate is how fast growth fades, and is not comparable with the "
            "others. Lower is better for AICc, and for the error on the last fifth "
            "of the counts when the fit has not seen them. The forecast and the plan do not rest "
            "on these curves."
        )
        formats = {
            "initial head": ",.0f",
            "rate per year": ".3f",
            "AICc": ".1f",
            "held-out error": ".1%",
        }
        doubts = self.models["doubts"]
        notes = (
            note(" and ".join(doubts.index[doubts == text].str.title()), text)
            for text in doubts.unique()
            if text
        )
        return table_html(table, caption, formats) + "".join(notes)

    def _forecast(self, pictures: bool) -> str:
        last = pd.DataFrame(self.counts.iloc[-1], self.counts.index[-1:], self.forecast.columns)
        drawn = self._band(pd.concat([last, self.forecast]), "forecast", pictures)
        caption = "Head if things go on as before, with a 90% band."
        return drawn + table_html(self.forecast, caption, ",.0f")

    def _plan(self, pictures: bool) -> str:
        rules = self.plan.rules.astype({"level": object})
        rules["level"] = [
            f"{level:.1%}" if rule == "share" else f"{_head(level)} head"
            for rule, level in rules["level"].items()
        ]
        names = {"offtake": "yearly cull", "overshoot": "over limit", "risk": "either"}
        table = (
            rules[["safe", *rules.columns[:-1]]]
            .rename(_RULES)
            .rename(columns=names | {"final_herd": "final herd"})
        )
        caption = (
            f"Each rule at its best level over {self.years} years, or at its least risky if none "
            f"is safe. Safe means a risk of at most {write(100 * self.risk)}%, and a herd that "
            "does not dwindle. The final herd is the median count, before any excess is lost."
        )
        formats = dict.fromkeys(("collapse", "over limit", "either"), ".1%")
        html = table_html(table, caption, formats | {"yearly cull": ",.1f", "final herd": ",.0f"})
        if self.plan.best is not None:
            band = self.schedule()[["count_median", "count_low", "count_high"]]
            html += self._band(band, "under the plan", pictures)
        link = "data:text/csv;base64," + base64.b64encode(self.csv()).decode()
        return (
            f'{html}<p><a download="plan.csv" href="{link}">Download the plan as a CSV file</a></p>'
        )

    def _band(self, band: pd.DataFrame, label: str, picture: bool) -> str:
        years, (middle, low, high) = band.index.to_numpy(), band.to_numpy().T
        curves = [
            Curve(label, years, middle),
            Curve("90% band", np.r_[years, years[::-1]], np.r_[low, high[::-1]], style="band"),
            Curve("counts", self.counts.index, self.counts, style="dots"),
        ]
        axes = Axes("year", "herd (head)", x_limits=(self.counts.index[0], years[-1]))
        svg = "".join(chart.draw(axes, curves, [], log=False))
        if picture:
            return chart.as_image(svg, f"The counts, then the herd {label} with its 90% band")
        return f'<div class="herd-panel">{svg}{chart.legend(curves, None)}</div>'


def _heading(text: str) -> str:
    return f"<h3>{text}</h3>"


def _chance(share: float) -> str:
    return "under 0.1%" if share < 0.001 else f"{share:.1%}"
