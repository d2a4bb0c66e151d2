"""A herd of both sexes, built from the figures that a keeper knows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from herdlib import _checks
from herdlib._checks import Floats
from herdlib.stages import StageModel

__all__ = ["TwoSexHerd"]

_CLASSES = ("female calves", "heifers", "cows", "male calves", "young bulls", "bulls")
_COWS = 2


@dataclass(frozen=True, eq=False)
class TwoSexHerd:
    """Calves, subadults and adults of each sex.

    The classes are female calves, heifers, cows, male calves, young bulls and bulls. Give
    `duration`, `mortality` and `offtake` for those six, or as three values for both sexes alike.

    In each year some animals die, and ``1 / duration`` of each class's survivors move up; adults
    that do so are culled for age. The cows that began the year calve. The offtake is then taken,
    and the herd counted. Since survivors are shared out, no class can keep more than 100%.
    Calving does not depend on the number of bulls.

    Parameters
    ----------
    calving_rate
        Calves per cow per year that live to be counted.
    duration
        The mean years spent in each class by an animal that lives through it; at least 1.
    mortality
        The share of each class that dies in a year.
    offtake
        The share of each class that is sold or slaughtered in a year.
    female_share
        The share of calves that are female.

    Examples
    --------
    >>> herd = TwoSexHerd(0.6, duration=[1, 2, 10], mortality=[0.2, 0.05, 0.05])
    >>> round(herd.model.growth_rate, 3)
    1.046
    """

    calving_rate: float
    duration: ArrayLike
    mortality: ArrayLike
    offtake: ArrayLike = (0.0, 0.0, 0.0)
    female_share: float = 0.5

    def __post_init__(self) -> None:
        _checks.number("calving_rate", self.calving_rate, least=0)
        _checks.number("female_share", self.female_share, least=0, most=1)
        share = {"least": 0, "most": 1}
        for name, bounds in (("duration", {"least": 1}), ("mortality", share), ("offtake", share)):
            object.__setattr__(self, name, _by_class(name, getattr(self, name), bounds))

    @property
    def model(self) -> StageModel:
        """The herd's stage model, with its offtake."""
        return self.model_without_offtake.after_offtake(self.offtake)

    @property
    def model_without_offtake(self) -> StageModel:
        """The herd with only deaths and culls for age, which is the model for `best_offtake`."""
        staying, leaving = self._survivors()
        survival = np.diag(staying) + np.diag(leaving[:-1], k=-1)
        survival[_COWS + 1, _COWS] = 0  # old cows leave the herd
        fertility = np.zeros_like(survival)
        fertility[[0, 3], _COWS] = [self.female_share, 1 - self.female_share]
        return StageModel(survival, self.calving_rate * fertility, _CLASSES)

    def summary(self, head: float = 100) -> pd.DataFrame:
        """Describe a year for a herd of stable structure that starts it with `head` animals.

        Returns, by class, the ``head`` at the start and the year's ``deaths``, ``offtake`` and
        ``culled_for_age``.
        """
        start = _checks.number("head", head, least=0) * self.model.stable_structure
        if self.model.stable_structure[_COWS] == 0:
            _checks.warn(
                "the cows die out first, so the stable structure is that of the males left"
            )
        adults = np.isin(_CLASSES, ("cows", "bulls"))
        columns = {
            "head": start,
            "deaths": start * np.asarray(self.mortality),
            "offtake": self.model_without_offtake.matrix @ start * np.asarray(self.offtake),
            "culled_for_age": start * self._survivors()[1] * adults,
        }
        return pd.DataFrame(columns, index=pd.Index(_CLASSES, name="class"))

    def _survivors(self) -> tuple[Floats, Floats]:
        """Return the share of each class that lives and stays, and that lives and moves on."""
        alive = 1 - np.asarray(self.mortality)
        leaving = alive / np.asarray(self.duration)
        return alive - leaving, leaving


def _by_class(name: str, value: ArrayLike, bounds: dict) -> Floats:
    values = _checks.vector(name, value, **bounds)
    if values.size not in (3, 6):
        raise ValueError(f"{name} must have 3 values, or 6 for the sexes apart, not {values.size}")
    return _checks.array(name, np.resize(values, 6))
