"""Advice from yearly counts: keep the usual herd, and sell the rest."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from herdlib import _checks
from herdlib.plan import _wording
from herdlib.plan._futures import Weather
from herdlib.plan._options import Outlook, options
from herdlib.plan._record import TIMINGS, QuestionError, Record, listed
from herdlib.plan._review import crashes, doubts, question_growth, slowed_since
from herdlib.plan._species import beliefs_for

_RUNS = 4000  # enough for a risk that is given as "about 1 in 10"
_LONGEST = 100  # years
_CLEAR = 1.06  # growth over the whole record that a few flat years do not overrule


@dataclass(frozen=True, eq=False)
class Advice:
    """What `advise` returns. Print it for the whole advice in words.

    Attributes
    ----------
    keep
        The head to carry once a year's sales are made. All above it are sold.
    surplus
        Whether the herd grows in an ordinary year. If not, the advice is to sell none but those
        above the limit.
    year
        The year of the next sale.
    take
        The head of that sale. If it follows a count yet to be made, this is the median.
    yearly_take
        The mean head taken per year, from that sale on.
    risk
        The chance that some count within the plan's years is below half of `keep`.
    risk_as_before
        The same chance if the usual share of the herd is sold, and the usual number bought.
    schedule
        By later year, the ``count`` and the ``take``: the median, and the ``low`` and ``high``
        ends of 90% of runs.
    action
        What to do, in words.
    evidence
        What the record shows.
    outlook
        The two risks, in words.
    options
        What would lower a risk that is too high, or use spare land, and at what cost.
    assumptions
        What was taken for granted.
    cautions
        The doubts about the record. Each also came as a warning.
    """

    keep: int
    surplus: bool
    year: int
    take: int
    yearly_take: float
    risk: float
    risk_as_before: float
    schedule: pd.DataFrame
    action: str
    evidence: str
    outlook: str
    options: tuple[str, ...]
    assumptions: tuple[str, ...]
    cautions: tuple[str, ...]

    def __str__(self) -> str:
        cautions = (f"Caution: {caution}." for caution in self.cautions)
        lines = (self.action, self.evidence, self.outlook, *cautions, *self.options)
        return "\n".join((*lines, *self.assumptions))


def advise(
    counts: pd.Series,
    removed: pd.Series | float | None = None,
    added: pd.Series | float | None = None,
    *,
    counted: str | None = None,
    species: str | None = None,
    limit: float | None = None,
    years: int = 10,
    accepted_risk: float = 0.1,
    leave_out: Collection[int] = (),
    seed: int = 0,
) -> Advice:
    """Say how many to keep and how many to take, and the chance that the herd halves.

    The herd to keep is the latest one kept, or the median of the last five if that is larger. Bar
    purchases, it is never above the latest count, nor so large that an ordinary year would pass the
    limit. The risk comes from the model of `futures`.

    Parameters
    ----------
    counts
        Three or more counts, indexed by year. Zeros are left out.
    removed
        The head sold, slaughtered or given away, by year; or one number for every year, such as
        0. Omit the last year if its count is made and its sales are not.
    added
        The head bought or received, likewise. None, or a year omitted, is taken as none.
    counted
        Whether a count is made "before sales" or "after sales" of its year. A count of the
        breeders alone, without the young that are sold, is "after sales".
    species
        "cattle", "sheep", "goats", "pigs" or "poultry". It sets what growth to expect.
    limit
        The most head that the land carries at the time of the count. Any above it are sold.
    years
        The length of the plan, up to 100.
    accepted_risk
        With a risk above this, the advice says what would lower it.
    leave_out
        Years whose counts are not to be used.

    Raises
    ------
    QuestionError
        If a fact is needed and missing, or the species cannot grow as the record says.

    Examples
    --------
    >>> ewes = pd.Series([100, 102, 98, 101, 100], index=range(2020, 2025))
    >>> advice = advise(ewes, removed=80, counted="after sales", species="sheep")
    >>> advice.keep, round(advice.yearly_take, -1)
    (100, 80.0)
    """
    years = _checks.whole("years", years, least=1, most=_LONGEST)
    accepted = _checks.number("accepted_risk", accepted_risk, least=0, below=1)
    ceiling = np.inf if limit is None else np.floor(_checks.number("limit", limit, least=1))
    beliefs = beliefs_for(species)
    record = _complete_record(counts, removed, added, counted, leave_out)
    cautions = (*question_growth(record, species), *doubts(record))
    for caution in cautions:
        _checks.warn(caution)

    bad = crashes(record).index
    if (since := slowed_since(record)) is not None:
        record.steps = record.steps[(record.steps.index > since) | record.steps.index.isin(bad)]
    weather = Weather(record, beliefs, years, _RUNS, seed)
    room = ceiling if record.after_sales else ceiling / max(weather.usual_growth, 1)
    today = record.table.iloc[-1]
    pending = bool(np.isnan(today["kept"]))
    on_hand = round(today["count"] + today["added"] if pending else today["kept"])
    recent = record.steps.drop(bad).iloc[-5:]
    gain = recent["gain"].sum() / recent["years"].sum()
    surplus = bool(gain > _wording.SLIGHT * recent["start"].mean() or weather.usual_growth > _CLEAR)
    wanted = _usual_herd(record, on_hand, weather.usual_growth) if surplus else on_hand
    keep = max(1, round(min(wanted, room)))

    weather.crowd(keep / record.steps["start"].iloc[-10:].mean())
    plan = Outlook(weather, on_hand, keep, keep if surplus else max(keep, np.floor(room)))
    herds, sales = plan.advised
    now = max(on_hand - keep, 0)
    # A herd just over its limit after this year's sales can wait for the next.
    sell_now = pending or now > _wording.SLIGHT * keep
    takes = np.r_[now, sales.mean(axis=1)]
    year, take = (record.last, now) if sell_now else (record.last + 1, int(np.median(sales[0])))
    yearly = (takes[:-1].sum() if sell_now else takes.sum()) / years
    counts_ahead = herds - sales if record.after_sales else np.minimum(herds, ceiling)

    usual_take = sales.mean() if surplus else None
    risk, (as_before, grows) = plan.risk(herds), _as_before(record, plan, pending, ceiling)
    return Advice(
        keep=keep,
        surplus=surplus,
        year=year,
        take=take,
        yearly_take=float(yearly),
        risk=risk,
        risk_as_before=as_before,
        schedule=_schedule(record.last, counts_ahead, sales),
        action=_wording.action(keep, year, take, sell_now, usual_take, record),
        evidence=_wording.evidence(record, recent.index[0], gain, usual_take),
        outlook=_wording.outlook(record, keep, years, risk, as_before, grows),
        options=options(plan, accepted, room, surplus),
        assumptions=_wording.assumptions(record, added, species, ceiling, weather.usual_growth),
        cautions=cautions,
    )


def _complete_record(
    counts: pd.Series,
    removed: pd.Series | float | None,
    added: pd.Series | float | None,
    counted: str | None,
    leave_out: Collection[int],
) -> Record:
    if counted is not None:
        _checks.choice("counted", counted, TIMINGS)
    # After sales is the timing that any sales fit, so no other question comes before these two.
    record = Record(counts, removed, None, "after sales", leave_out)
    sales = record.table["removed"]
    if removed is None or sales.isna().all():
        raise QuestionError(
            "removed",
            "How many did you sell, slaughter or give away each year? A steady herd may be "
            "yielding many or none, and the counts cannot tell which.",
            "Give the sales as `removed`, or 0 for none.",
        )
    if counted is None and sales.any():
        raise QuestionError(
            "counted",
            "Is each count made before or after that year's sales? A count of the breeders alone, "
            "without the young that you sell, is after.",
            'Give `counted="before sales"` or `counted="after sales"`.',
        )
    if counted is None:  # with no sales, all that matters is whether the last year's are known
        counted = "before sales" if np.isnan(sales.iloc[-1]) else "after sales"
    record = Record(counts, removed, added, counted, leave_out)
    if record.unknown:
        raise QuestionError(
            "removed",
            f"How many did you sell in {listed(record.unknown)}? Enter 0 for none, or leave out "
            "the years that you do not know.",
        )
    if record.steps.empty:
        raise QuestionError("leave_out", "No two counts in a row are left. Can you use more years?")
    return record


def _usual_herd(record: Record, on_hand: int, growth: float) -> float:
    kept, today = record.table["kept"].dropna(), record.table.iloc[-1]
    usual = max(kept.iloc[-5:].median(), kept.iloc[-1])
    if np.isnan(today["kept"]):  # animals just bought, beyond the usual, were meant to stay
        return min(usual + max(today["added"] - record.usual("added"), 0), on_hand)
    # After a large sale, the old size is no more the keeper's wish than an old peak is.
    return max(min(usual, today["count"], on_hand * growth), on_hand)


def _as_before(record: Record, plan: Outlook, pending: bool, limit: float) -> tuple[float, bool]:
    """Return the risk of the usual trade, and whether the herd then swells."""
    share, bought = record.usual_share(), round(record.usual("added"))

    def rule(_: int, herd: Any) -> Any:
        net = np.rint(share * (herd + bought)) - bought
        return np.maximum(net, herd - limit + (0 if record.after_sales else net))

    start = plan.on_hand - (rule(0, plan.on_hand) if pending else 0)
    herds, sales = plan.weather.follow(max(start, 0), rule)
    kept = herds - sales
    swells = np.median(kept[-1]) > 1.25 * plan.keep
    return plan.risk(kept if record.after_sales else herds), bool(swells)


def _schedule(last: int, counts: np.ndarray, sales: np.ndarray) -> pd.DataFrame:
    columns = {
        f"{name}_{part}": np.quantile(values, share, axis=1, method="nearest")
        for name, values in (("count", counts), ("take", sales))
        for part, share in (("median", 0.5), ("low", 0.05), ("high", 0.95))
    }
    years = pd.RangeIndex(last + 1, last + 1 + len(sales), name="year")
    return pd.DataFrame(columns, years).astype("int64")
