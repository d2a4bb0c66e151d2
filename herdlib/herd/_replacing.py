"""How many young of one sex to keep, so that its breeders are replaced on time.

A count gives no ages, so those within a class are taken to be the steady herd's.
"""

import math
from dataclasses import dataclass

from herdlib.herd._model import Herd

FEMALE, MALE = 0, 1
# Every part of a female that is needed is kept as a whole one. A quarter of a male is let go, or
# a herd with one young sire would always be rearing the next.
_LET_GO = (1e-9, 0.25)
_EARLY = 0.1  # of the breeding life: how far ahead of need a replacement may be kept


@dataclass(frozen=True)
class Replacing:
    model: Herd
    sex: int
    target: float
    prime: int  # the breeders that are kept, and will not reach the cull age within a year
    old: int  # those that serve until they do

    def now(self) -> int:
        """Return how many of today's weaned young are needed."""
        model = self.model
        rearing = model.first_birth - model.weaning
        # Where births come in one season, today's young must last until next year's take over.
        early = min(-rearing % 12, _EARLY * (model.cull_age - model.first_birth))
        months = min(rearing + early, self._horizon)
        return self._whole(self._gap(months, young=0), self._young_serving(months))

    def later(self, young: int) -> int:
        """Return how many are needed of those not yet weaned, if `young` of today's are kept."""
        model = self.model
        months = model.weaning + 12 - model._choosing_age  # the range of their ages
        if months <= 0:
            return 0
        serving = model._lived(model.first_birth, min(model.first_birth + months, model.cull_age))
        each = serving / (months * model._alive(model._choosing_age))
        return self._whole(self._gap(self._horizon, young), each)

    def too_young(self, young: int) -> int:
        """Return how many of today's young will be neither chosen nor sold within the year."""
        model = self.model
        if model.sale_age - 12 <= model.weaning:
            return 0
        kept, spare = model._newborn[self.sex]
        unchosen = kept * model._lived(model.weaning, model._choosing_age - 12)
        unsold = spare * model._lived(model.weaning, model.sale_age - 12)
        return round(young * (unchosen + unsold) / model._stock[1 + self.sex])

    def joining(self, young: int) -> int:
        """Return how many of `young` replacements can be counted on to breed within a year."""
        return math.floor(young * self._young_serving(12))

    def next_year(self, young: int, unweaned: float) -> float:
        """Return the breeders to expect in a year, from these young and unweaned replacements."""
        return (
            self.target - self._gap(12, young) + unweaned * self._serving(0, self.model.weaning, 12)
        )

    @property
    def _horizon(self) -> float:
        """The months until the last animal that is chosen this year starts to breed."""
        return 12 + self.model.first_birth - self.model._choosing_age

    def _gap(self, months: float, young: int) -> float:
        first, cull = self.model.first_birth, self.model.cull_age
        last_year = max(cull - 12, first)
        return (
            self.target
            - self.prime * self._serving(first, last_year, months)
            - self.old * self._serving(last_year, cull, months)
            - young * self._young_serving(months)
        )

    def _young_serving(self, months: float) -> float:
        model = self.model
        youngest = max(model.weaning, model._choosing_age - 12)
        return self._serving(youngest, model.first_birth, months)

    def _serving(self, youngest: float, oldest: float, months: float) -> float:
        """Return the share of the animals between two ages that are breeding `months` later."""
        model = self.model
        then = max(youngest + months, model.first_birth), min(oldest + months, model.cull_age)
        return model._lived(*then) / model._lived(youngest, oldest) if oldest > youngest else 0

    def _whole(self, gap: float, each: float) -> int:
        return max(0, math.ceil(gap / each - _LET_GO[self.sex]))
