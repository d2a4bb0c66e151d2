"""The advice in a keeper's words."""

import numpy as np

from herdlib._words import chance, head
from herdlib.plan._record import Record, listed
from herdlib.plan._review import crashes

SLIGHT = 0.02  # of the herd: a yearly gain or loss below this counts as none


def action(keep: int, year: int, take: int, now: bool, usual: float | None, record: Record) -> str:
    if usual is None:
        trades = min(record.usual("removed"), record.usual("added")) >= 0.5
        sale = "Sell no more than you buy" if trades else "Sell none"
        first = (
            f"Sell {take:,} to stay within your limit. Then {sale.lower()}"
            if now and take
            else sale
        )
        return f"Keep {keep:,} head. {first}: allowing for bad years, there is no surplus."
    if now:
        sale = f"Sell {format(take, ',') if take else 'none'} in {year}."
    else:
        likely = f"about {head(take)}" if take else "none"
        sale = f"In {year}, sell all above that: likely {likely}."
    later = f"about {head(usual)}" if usual >= 0.75 else "less than one"
    return f"Keep {keep:,} head. {sale} Holding that herd yields {later} a year, on average."


def evidence(record: Record, since: int, gain: float, usual: float | None) -> str:
    """Set the recent trade beside the `gain` of the ordinary years `since` then."""
    sold, bought = record.usual("removed"), record.usual("added")
    trade = f"sell {head(sold, 3)} a year" if sold >= 0.5 else f"sell {'few' if sold else 'none'}"
    trade += f", buy {head(bought, 3)} a year," if bought >= 0.5 else ""
    if abs(gain) < 0.5:
        growth = "births only make up for deaths"
    elif gain < 0:
        growth = f"deaths outnumber births by about {head(-gain)} a year"
    else:
        growth = f"the herd {'replaces' if sold >= 0.5 else 'gains'} about {head(gain)}"
    aside = ", bad years aside" if crashes(record).loc[since:].size else ""
    text = f"You {trade} and {growth}{aside}."
    if sold - bought - max(gain, 0) > max(SLIGHT * record.usual("count"), 0.1 * gain, 1):
        text += f" Selling {head(sold, 3)} is too many"
        if usual is not None:
            text += f": about {head(usual + bought)} would hold the herd at its present size"
        text += "."
    return text


def outlook(
    record: Record, keep: int, years: int, risk: float, as_before: float, grows: bool
) -> str:
    sold, bought = record.usual("removed"), record.usual("added")
    habit = f"selling {record.usual_share():.0%} of the herd" if sold >= 0.5 else "selling none"
    habit += f" and buying {head(bought, 3)}" if bought >= 0.5 else ""
    habit += " each year" if max(sold, bought) >= 0.5 else ""
    return (
        f"The chance that the herd halves, to under {np.ceil(keep / 2):,.0f} head, by "
        f"{record.last + years} is {chance(risk)}. If you carry on as before, {habit}, it is "
        f"{chance(as_before)}{', and you will likely need more land' * grows}."
    )


def assumptions(
    record: Record, added: object, species: str | None, limit: float, growth: float
) -> tuple[str, ...]:
    said = []
    if record.table[["removed", "added"]].any(axis=None):
        timing = "after" if record.after_sales else "before"
        said.append(f"Counts are made {timing} the year's sales and purchases.")
    if added is None:
        said.append("No purchases were given, so we assumed none. Any would be taken for births.")
    elif record.table["added"].any():
        said.append("The plan buys none. Each animal that you buy is one more to sell.")
    if record.unused:
        said.append(f"Trade after {record.last}, the year of the latest count, is not used.")
    if record.filled:
        said.append(f"Sales in {listed(record.filled)} were taken to be like those around them.")
    if any(year < record.counts.index[0] for year in record.zeros):
        said.append(f"The record starts in {record.counts.index[0]}, with its first animals.")
    if limit == np.inf:
        said.append("No limit was given, so the plan holds the herd and does not grow it.")
    else:
        said.append(f"The land carries {limit:,.0f} head at the count; any more are extra sales.")
    said.append(
        f"Going by the record and by {species or 'herds'} in general, each 100 head kept become "
        f"about {head(100 * growth, 3)} in an ordinary year. The risk allows for droughts and "
        "disease, on record or not, and for chance births and deaths."
    )
    return tuple(said)
