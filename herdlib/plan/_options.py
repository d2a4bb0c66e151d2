"""What else a keeper could do, tried against the same years as the advice."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from herdlib._checks import Floats
from herdlib._words import chance, head
from herdlib.plan._futures import Weather

_RESERVES = (1.1, 1.25, 1.5)  # the larger herds that are tried
_SPARE_LAND = 1.2  # room for less than this is not worth a mention


@dataclass(frozen=True)
class Outlook:
    """A herd of `on_hand` head, and the years ahead of it. All above `most` are to be sold."""

    weather: Weather
    on_hand: int
    keep: int
    most: float

    @cached_property
    def advised(self) -> tuple[Floats, Floats]:
        """The herds and the sales under the advice itself."""
        return self.keeping(self.most)

    def keeping(self, most: float, exposure: float = 1) -> tuple[Floats, Floats]:
        """Return the herds and the sales if all above `most` are sold."""
        return self.weather.follow(
            min(self.on_hand, most), lambda _, herd: np.maximum(herd - most, 0), exposure
        )

    def risk(self, herds: Floats) -> float:
        return float((herds.min(axis=0) < self.keep / 2).mean())

    def years_to_reach(self, size: float) -> str:
        growth = np.log(max(self.weather.usual_growth, 1.001))
        years = np.ceil(np.log(size / self.on_hand) / growth)
        return "a year" if years <= 1 else f"about {head(years)} years"


def options(plan: Outlook, accepted: float, room: float, surplus: bool) -> tuple[str, ...]:
    """Say what would lower a risk above `accepted`, and what `room` for more head is worth."""
    herds, sales = plan.advised
    risk, said = plan.risk(herds), []
    if risk > accepted:
        tried = [_feed(plan), _restock(plan)]
        if surplus and room >= _RESERVES[0] * plan.keep:
            tried.insert(0, _reserve(plan, accepted, room))
        useful = [(lower, text) for lower, text in tried if chance(lower) != chance(risk)]
        said.append(
            f"The risk under this advice is above the {100 * accepted:.3g}% that you accept."
        )
        if not any(lower <= accepted for lower, _ in tried):
            said[0] += " No single step that we tried brings it that low."
        said += [text for _, text in useful or [min(tried)]]
    if surplus and _SPARE_LAND * plan.keep <= room < np.inf:
        said.append(
            f"Your limit leaves room to keep {head(room, 3, room)}. Getting there takes "
            f"{plan.years_to_reach(room)} with few or no sales. It would then yield about "
            f"{head(sales[-1].mean() * room / plan.keep)} a year, or less if crowding slows it."
        )
    return tuple(said)


def _reserve(plan: Outlook, accepted: float, room: float) -> tuple[float, str]:
    for factor in _RESERVES:
        size = np.ceil(min(factor * plan.keep, room))
        if (risk := plan.risk(plan.keeping(size)[0])) <= accepted:
            break
    land = "If the land can carry them, keeping" if room == np.inf else "Keeping"
    return risk, (
        f"{land} {size:,.0f} would make it {chance(risk)}. The cost is {size - plan.keep:,.0f} "
        f"fewer sold over {plan.years_to_reach(size)}, and more feed."
    )


def _feed(plan: Outlook) -> tuple[float, str]:
    protected = plan.keeping(plan.most, exposure=0.5)
    # What is sold along the way, and the herd at the end.
    less, more = (
        (sales[:-1].sum(axis=0) + herds[-1]).mean() for herds, sales in (plan.advised, protected)
    )
    saved, risk = more - less, plan.risk(protected[0])
    pays = f"{head(saved)} animals" if saved >= 1.5 else "one animal"
    return risk, (
        f"Halving the losses of bad years, with feed, water or vaccines, would make it "
        f"{chance(risk)}. That pays for itself if it costs less than {pays} over the plan."
    )


def _restock(plan: Outlook) -> tuple[float, str]:
    herds, trade = plan.weather.follow(
        plan.keep, lambda _, herd: herd - np.clip(herd, plan.keep, plan.most)
    )
    bought = np.maximum(-trade, 0).sum(axis=0).mean()
    risk = plan.risk(herds)
    return risk, (
        f"Buying back up to {plan.keep:,} after every loss would make it {chance(risk)}. That "
        f"costs about {head(max(bought, 1))} head over the plan, on average."
    )
