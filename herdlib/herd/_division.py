"""The arithmetic of this year's action, in whole animals."""

import math
from dataclasses import dataclass, replace

import pandas as pd

from herdlib.herd._model import Herd
from herdlib.herd._replacing import FEMALE, MALE, Replacing

ROWS = (
    "breeding females",
    "old females",
    "breeding males",
    "old males",
    "young females",
    "young males",
    "unweaned",
)


@dataclass(frozen=True)
class Division:
    """Head by row. Here the breeders exclude the old, and what is not kept or held is sold."""

    model: Herd
    today: dict[str, int]
    target: int
    keep: dict[str, int]
    hold: dict[str, int]
    later: dict[str, int]

    @property
    def sell(self) -> dict[str, int]:
        return {row: self.today[row] - self.keep[row] - self.hold[row] for row in ROWS}

    @property
    def breeders(self) -> int:
        """Today's breeding females, with the old."""
        return self.today["breeding females"] + self.today["old females"]

    @property
    def next_year(self) -> float:
        """The breeding females to expect in a year, without any that are unborn today."""
        plan = Replacing(self.model, FEMALE, self.target, self.keep["breeding females"], 0)
        unweaned = min(self.later["young females"], self.model.female_share * self.hold["unweaned"])
        return plan.next_year(self.keep["young females"], unweaned) + self.keep["old females"]

    @property
    def daughters(self) -> float:
        """The females to expect to choose from this year, of those unweaned or unborn today."""
        model, age = self.model, self.model._choosing_age
        unweaned = model.female_share * self.hold["unweaned"] / model._lived(0, model.weaning)
        unborn = min(self.breeders, self.target) * model._daughters
        months = max(0, 12 - age)  # of births that reach that age in time
        return model._alive(age) * (unweaned * (model.weaning - max(0, age - 12)) + unborn * months)

    def table(self) -> pd.DataFrame:
        columns = {"today": self.today, "keep": self.keep, "hold": self.hold, "sell": self.sell}
        rows = [[column[row] for column in columns.values()] for row in ROWS]
        return pd.DataFrame(rows, pd.Index(ROWS, name="class"), list(columns))

    def load(self, each: dict[str, float]) -> float:
        """Return the head or the livestock units that are left after the sales."""
        return load({row: self.keep[row] + self.hold[row] for row in ROWS}, each)

    def squeezed(self, limit: float, each: dict[str, float], any_young: bool) -> "Division":
        """Sell held animals early: males first, then the young of the mothers that are sold."""
        hold = dict(self.hold)
        mothers = 0 if any_young else min(1, self.target / max(self.breeders, 1))
        for row, share in (("young males", 0), ("young females", mothers), ("unweaned", mothers)):
            excess = replace(self, hold=hold).load(each) - limit
            if excess > 0 and each[row]:
                fewest = math.ceil(share * hold[row])
                hold[row] = max(fewest, hold[row] - math.ceil(excess / each[row]))
        return replace(self, hold=hold)


def load(head: dict[str, int], each: dict[str, float]) -> float:
    return sum(n * each[row.replace("old", "breeding")] for row, n in head.items())


def divide(model: Herd, today: dict[str, int], target: int, spare: int) -> Division:
    keep, hold = dict.fromkeys(ROWS, 0), dict.fromkeys(ROWS, 0)
    hold["unweaned"], later = today["unweaned"], {}

    def choose(sex: int, name: str, wanted: int, extra: int) -> Replacing:
        prime = keep[f"breeding {name}"] = min(today[f"breeding {name}"], wanted)
        plan = Replacing(model, sex, wanted, prime, min(today[f"old {name}"], wanted - prime))
        row = f"young {name}"
        needed = min(today[row], plan.now())
        keep[row] = min(today[row], needed + extra)
        hold[row] = min(today[row] - keep[row], plan.too_young(today[row]))
        later[row] = plan.later(needed)
        if model._choosing_age < model.weaning + 12:
            later[row] += needed + extra - keep[row]
        return plan

    choose(FEMALE, "females", target, spare)
    breeders = today["breeding females"] + today["old females"]
    if keep["breeding females"] + keep["young females"] + hold["young females"] == 0:
        keep["old females"] = min(today["old females"], target)

    sires = math.ceil(min(target, breeders + keep["young females"]) / model.females_per_male) or 1
    males = choose(MALE, "males", sires, 0)
    # An old sire stays until a young one is there to take his place.
    serving = max(1, sires - males.joining(keep["young males"]))
    keep["old males"] = min(today["old males"], max(0, serving - keep["breeding males"]))
    return Division(model, today, target, keep, hold, later)
