"""A herd of both sexes, built from the figures that a keeper knows."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, special

from herdlib import _checks
from herdlib._checks import Floats
from herdlib.stages import StageModel

__all__ = ["TwoSexHerd"]

_CLASSES = ("female calves", "heifers", "cows", "male calves", "young bulls", "bulls")
_COWS = 2
_ADULT = np.isin(_CLASSES, ("cows", "bulls"))


@dataclass(frozen=True, eq=False)
class TwoSexHerd:
    """Calves, subadults and adults of each sex.

    The classes are female calves, heifers, cows, male calves, young bulls and bulls. Give
    `duration`, `mortality` and `offtake` for those six, or as three values for both sexes alike.

    In each year some animals die, and the survivors that have spent `duration` years in their
    class move up; adults that do so are culled for age. The cows that began the year calve. The
    offtake is then taken, and the herd counted. Calving does not depend on the number of bulls.

    Parameters
    ----------
    calving_rate
        Calves per cow per year that live to be counted.
    duration
        The years spent in each class by an animal that lives through it; at least 1. With 2.25,
        a quarter stay for three years and the rest for two. For ages in months, see
        `herdlib.herd`.
    mortality
        The share of each class that dies in a year.
    offtake
        The share of each class that is sold or slaughtered in a year.
    female_share
        The share of calves that are female.

    Notes
    -----
    Six classes cannot record ages, so `model` moves up the share of each class that is in its
    last year once the herd has settled (Caswell, 2001, on stages of fixed duration). That makes
    the growth rate, the stable structure and `summary` the same as with exact ages, under any
    offtake. So is the steady herd that `best_offtake` finds.

    The rest is approximate, since it concerns animals whose ages are not the settled ones: the
    path of any other herd, reproductive values, sensitivities, life expectancy, growth per
    generation, and a drought year. Take those from `model_by_age`. The `model` of a drought with
    few calves has the ages of endless drought, and so culls far too many cows.

    A herd that rears no cows never settles. With exact ages it ends, and its growth rate is 0.
    Its `model` has the ages of a herd with a steady intake, and dwindles.

    Examples
    --------
    >>> herd = TwoSexHerd(0.6, duration=[1, 2, 10], mortality=[0.15, 0.05, 0.04])
    >>> round(herd.model.growth_rate, 3), round(herd.model_by_age.growth_rate, 3)
    (1.088, 1.088)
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
        """The herd's stage model, with its offtake and the ages that this offtake leaves.

        A further offtake changes those ages. `best_offtake` and this model's `after_offtake` allow
        for the change. They cannot do so for a copy of its matrix, and a plan that is steady for
        the copy can shrink the real herd by several per cent a year.
        """
        return _HerdModel.of(self, self._before_offtake().after_offtake(self.offtake))

    @property
    def model_without_offtake(self) -> StageModel:
        """The herd with only deaths and culls for age, which is the model for `best_offtake`."""
        return replace(self, offtake=np.zeros(6)).model

    @property
    def model_by_age(self) -> StageModel:
        """The Leslie model, with its offtake: a stage for each year, such as "cows, year 3"."""
        duration = np.asarray(self.duration)
        _checks.fits_in_memory(8 * (duration + 1).sum() ** 2, "give a shorter duration")
        years = np.ceil(duration).astype(int)
        classes, first = np.repeat(np.arange(6), years), np.cumsum(years) - years
        year = np.arange(classes.size) - first[classes] + 1
        alive = 1 - np.asarray(self.mortality)[classes]
        staying = np.clip(duration[classes] - year, 0, 1)
        survival = np.diag((alive * staying)[:-1], k=-1)
        young = np.flatnonzero(~_ADULT[classes])
        survival[first[classes[young] + 1], young] = (alive * (1 - staying))[young]
        fertility = np.zeros_like(survival)
        fertility[first] = np.outer(self._calves, classes == _COWS)
        names = [f"{_CLASSES[c]}, year {y}" for c, y in zip(classes, year, strict=True)]
        offtake = np.asarray(self.offtake)[classes]
        return StageModel(survival, fertility, names).after_offtake(offtake)

    def summary(self, head: float = 100) -> pd.DataFrame:
        """Describe a year for a herd of stable structure that starts it with `head` animals.

        Returns, by class, the ``head`` at the start and the year's ``deaths``, ``offtake`` and
        ``culled_for_age``.
        """
        start = _checks.number("head", head, least=0) * self.model.stable_structure
        if self._log_growth() == -math.inf:
            _checks.warn("the cows die out, so the structure is that of the last animals left")
        grown = self._before_offtake()
        columns = {
            "head": start,
            "deaths": start * np.asarray(self.mortality),
            "offtake": grown.matrix @ start * np.asarray(self.offtake),
            "culled_for_age": start * self._survivors()[1] * _ADULT,
        }
        return pd.DataFrame(columns, index=pd.Index(_CLASSES, name="class"))

    @property
    def _calves(self) -> Floats:
        """A cow's yearly calves, by class."""
        return self.calving_rate * np.array([self.female_share, 0, 0, 1 - self.female_share, 0, 0])

    def _before_offtake(self) -> StageModel:
        """Return a year up to the offtake, for a herd with the ages that the offtake leaves."""
        staying, leaving = self._survivors()
        survival = np.diag(staying) + np.diag((leaving * ~_ADULT)[:-1], k=-1)
        return StageModel(survival, np.outer(self._calves, np.arange(6) == _COWS), _CLASSES)

    def _survivors(self) -> tuple[Floats, Floats]:
        """Return the share of each class that lives and stays, and that lives and moves on."""
        growth, alive = self._log_growth(), 1 - np.asarray(self.mortality)
        kept = alive * (1 - np.asarray(self.offtake))
        present, due = _per_entrant(kept, self.duration, growth if growth > -math.inf else 0)
        leaving = alive * np.minimum(np.exp(due - present), 1)
        return alive - leaving, leaving

    def _steady(self, further: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the head kept, taken and culled for age, if one cow's calves are born each year.

        The shares `further` are taken from what the herd's own offtake leaves. The herd is steady
        under them if that keeps one cow.
        """
        alive, left = 1 - np.asarray(self.mortality), 1 - np.asarray(self.offtake)
        spared = left * (1 - further)
        present, due = spared * np.exp(_per_entrant(alive * spared, self.duration, 0))
        entering = self._calves
        for calves in (0, 3):
            for i in (calves, calves + 1):
                entering[i + 1] = entering[i] * due[i] * alive[i]
        taken = entering * (1 + (present - due) * alive) * left * further
        return entering * present, taken, entering * due * alive * _ADULT

    def _log_growth(self) -> float:
        """Solve Euler and Lotka's equation for the log of the growth rate."""
        alive, spared = 1 - np.asarray(self.mortality), 1 - np.asarray(self.offtake)
        to_cow = np.array([self._calves[0], *alive[:_COWS], *spared[: _COWS + 1]])
        if not to_cow.all():
            return -math.inf

        def log_daughters(growth: float) -> float:
            present, due = _per_entrant(alive * spared, self.duration, growth)
            return np.log(to_cow).sum() + due[:_COWS].sum() + present[_COWS] - 3 * growth

        # It falls by 3 or more for each unit of growth, which brackets the root.
        reach = abs(log_daughters(0)) / 3 + 1
        return optimize.brentq(log_daughters, -reach, reach, xtol=1e-15)


class _HerdModel(StageModel):
    """A model that knows its `herd`. A copy from `dataclasses.replace` has none."""

    herd: TwoSexHerd | None = None

    @classmethod
    def of(cls, herd: TwoSexHerd, rates: StageModel) -> StageModel:
        model = cls(rates.survival, rates.fertility, _CLASSES)
        object.__setattr__(model, "herd", herd)
        return model

    def after_offtake(self, fractions: ArrayLike) -> StageModel:
        same_ages = super().after_offtake(fractions)
        if self.herd is None:
            return same_ages
        even = np.isscalar(fractions)  # an even share leaves the ages alone
        further = _checks.by_stage("fractions", [fractions] * 6 if even else fractions, _CLASSES)
        herd = replace(self.herd, offtake=1 - (1 - np.asarray(self.herd.offtake)) * (1 - further))
        return self.of(herd, same_ages) if even else herd.model


def _per_entrant(kept: Floats, duration: ArrayLike, growth: float) -> tuple[Floats, Floats]:
    """Return each class's head, and its head due to move on, per animal that has just entered.

    These and `growth` are logarithms: in a herd that shrinks fast, the oldest far outnumber the
    newest. `kept` is the share that neither dies nor is taken in a year.
    """
    step = np.log(np.maximum(kept, np.finfo(float).tiny)) - growth  # from one age to the next
    whole, part = np.divmod(duration, 1)
    # A geometric series, summed from its larger end.
    series = whole * special.exprel(-whole * abs(step)) / special.exprel(-abs(step))
    with np.errstate(divide="ignore"):
        late = np.log(part) + whole * step
    present = np.logaddexp(np.log(series) + (whole - 1) * np.maximum(step, 0), late)
    return present, np.logaddexp(np.log1p(-part) + (whole - 1) * step, late)


def _by_class(name: str, value: ArrayLike, bounds: dict) -> Floats:
    values = _checks.vector(name, value, **bounds)
    if values.size not in (3, 6):
        raise ValueError(f"{name} must have 3 values, or 6 for the sexes apart, not {values.size}")
    return _checks.array(name, np.resize(values, 6))
