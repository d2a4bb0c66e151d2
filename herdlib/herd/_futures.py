"""Many futures of a herd's females at once, month by month and in whole animals.

Animals are counted by the month in which they are due to move on, so the cost does not grow with
the size of the herd.
"""

import math
from dataclasses import dataclass

import numpy as np

from herdlib._checks import Floats
from herdlib.herd._model import Herd


class Queue:
    """The animals of one class. Row k holds those due to leave within k + 1 months, for each run.

    Running totals let deaths be shared among the ages without a random draw for each age.
    """

    def __init__(self, by_month: Floats, rng: np.random.Generator) -> None:
        self.due, self.rng = np.cumsum(by_month, axis=0).astype(float, order="C"), rng

    @property
    def head(self) -> Floats:
        return self.due[-1].copy()

    def survive(self, chance: float | Floats) -> None:
        """Draw how many survive, and pick them evenly along the queue from a random start."""
        head = self.head
        self.due *= self.rng.binomial(head.astype(np.int64), chance) / np.maximum(head, 1)
        self.due += self.rng.uniform(1e-5, 1 - 1e-5, head.size)  # clear of rounding errors
        np.floor(self.due, out=self.due)

    def advance(self) -> Floats:
        """Move on a month, and return those that leave."""
        leaving = self.due[0].copy()
        self.due[:-1] = self.due[1:]
        self.due -= leaving
        return leaving

    def add(self, head: Floats, months: float) -> None:
        """Add animals that stay `months` on average, the queue's length or up to a month less."""
        self.due[-1] += head
        if sooner := len(self.due) - months:
            self.due[-2] += np.floor(sooner * head + self.rng.random(head.size))

    def cap(self, most: float) -> Floats:
        """Remove and return those above `most`, starting with the first that are due to leave."""
        excess = np.maximum(self.head - most, 0)
        if excess.any():
            self.due -= excess
            np.maximum(self.due, 0, out=self.due)
        return excess


@dataclass(frozen=True, eq=False)
class Futures:
    females: Floats  # breeding females, with a row per month from today and a column per run
    sales: list[float]  # the yearly mean of each class
    replacements: float  # the mean head being reared


def simulate(
    model: Herd,
    start: tuple[int, int | None, float],
    target: int,
    spare: int,
    weather: tuple[Floats, Floats],
    rng: np.random.Generator,
) -> Futures:
    """Follow the herd while its keeper keeps the young females that will bring it to `target`.

    `start` is today's breeding females, the old among them if they are known, and their weaned
    young as a share of the steady herd's.
    `weather` is the share of births, and of animals, that drought leaves in each year of each run.
    """
    (females, old_females, young_share), (born, spared) = start, weather
    (years, runs), monthly = born.shape, spared ** (1 / 12)
    chosen_at, first, cull = model._choosing_age, model.first_birth, model.cull_age
    delay, lead = max(1, round(chosen_at)), max(1, round(first - chosen_at))
    stay, adult = cull - first, math.exp(-model._hazards[2])
    # Those who join in a month have on average been breeding for half of it.
    reared = model._alive(first) / model._alive(chosen_at) * adult**0.5
    young = reared ** (1 / lead)

    ages = np.arange(math.ceil(stay))
    shape = (adult**ages)[::-1] * np.minimum(stay - ages, 1)
    groups = [(females, shape)]
    if old_females is not None and stay > 12:
        groups = [(old_females, shape[:12]), (females - old_females, shape[12:])]
    breeders = Queue(np.hstack([rng.multinomial(n, p / p.sum(), runs) for n, p in groups]).T, rng)
    usual = model._newborn[0][0] * model._alive(chosen_at) * young ** np.arange(lead)[::-1]
    # Today's young females are replacements only as far as the herd has use for them.
    wanted = target + (target - females + spare) / usual.sum()
    expected = np.cumsum(min(females * young_share, wanted) * usual)[:, None]
    rearing = Queue(np.diff(np.floor(expected + rng.random(runs)), axis=0, prepend=0), rng)
    # Spares that are reared in under a year are those of one year, spread through it.
    with_spares = np.floor(target * usual.sum() + spare * min(1, lead / 12) + rng.random(runs))
    fewest_reared = with_spares if spare else 0
    # A young female is kept for any gap that will open in twice the usual wait for the next.
    daughters = model._daughters * model._alive(chosen_at)
    pause = math.floor(min(2 / (target * daughters), 12, stay / 4))
    ahead, waits = lead + pause, np.arange(1, lead + 1)
    # Of the replacements due in each month, the share that are breeding that far ahead.
    serving = young**waits * adult ** (ahead - waits) * np.clip(stay - (ahead - waits), 0, 1)
    weights = -np.diff(serving, append=0)  # the same, for running totals

    # The mothers of the young that reach the choosing age in each month, less any drought's toll.
    mothers = np.zeros((12 * years + delay, runs))
    mothers[:delay] = females
    mothers[: max(0, round(chosen_at - model.weaning))] *= young_share
    counts = np.full((12 * years + 1, runs), float(females))
    offered = np.empty((12 * years, runs))
    kept = np.empty((12 * years, runs))
    retired = culled = replacements = 0.0

    for month in range(12 * years):
        drought = monthly[month // 12]
        mothers[month + delay] = counts[month] * born[month // 12]
        mothers[month : month + delay] *= drought
        breeders.survive(adult * drought)
        rearing.survive(young * drought)
        retired += breeders.advance().sum() / runs
        breeders.add(rearing.advance(), stay)
        culled += breeders.cap(target).sum() / runs
        counts[month + 1] = breeders.head

        staying = breeders.head - breeders.due[min(ahead, len(ages)) - 1]
        coming = weights @ rearing.due
        needed = np.rint((target - staying * adult**ahead - coming) / serving[-1])
        offered[month] = rng.poisson(daughters * mothers[month])
        kept[month] = np.clip(np.maximum(needed, fewest_reared - rearing.head), 0, offered[month])
        rearing.add(kept[month], lead)
        replacements += rearing.head.sum() / (12 * years * runs)

    # Males follow from the females: as many are born, and a sire is reared for so many of them.
    sons = offered * (1 / model.female_share - 1) - kept / model.females_per_male
    to_sale = model._alive(model.sale_age) / model._alive(chosen_at)
    to_sale *= spared.mean() ** ((model.sale_age - chosen_at) / 12)
    old = retired / adult**0.5 + culled  # the retired left half a month before they were counted
    young_sales = [12 * to_sale * max(head.mean(), 0) for head in (offered - kept, sons)]
    old_sales = [old / years, old / years / model.females_per_male]
    return Futures(counts, young_sales + old_sales, replacements)
