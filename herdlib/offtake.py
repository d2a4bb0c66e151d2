"""The most valuable offtake that leaves a herd as it was."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, linprog, minimize

from herdlib import _checks
from herdlib._checks import Floats
from herdlib.slaughter import SlaughterModel
from herdlib.stages import StageModel
from herdlib.two_sex import TwoSexHerd, _HerdModel

__all__ = ["Offtake", "best_offtake", "best_steady_slaughter", "uniform_offtake"]

_NO_PLAN = "no offtake can hold the herd steady within the limits set by {}"


@dataclass(frozen=True, eq=False)
class Offtake:
    """An offtake that can be repeated for ever.

    Attributes
    ----------
    fractions
        The share of each stage taken after each year's growth. From `best_steady_slaughter`,
        the slaughter rates per year instead.
    structure
        The share of the kept herd in each stage. It sums to 1.
    taken
        The animals taken from each stage in a year, per head kept.
    value_per_head
        The value of those animals.
    culled_value
        The value of the animals culled for age in a year, per head kept. Only the six-class
        models of a `TwoSexHerd` tell them from deaths; for other models it is 0.
    """

    fractions: Floats
    structure: Floats
    taken: Floats
    value_per_head: float
    culled_value: float = 0.0


def best_offtake(
    model: StageModel,
    values: ArrayLike,
    *,
    protected: Collection[str] = (),
    least_ratio: Mapping[tuple[str, str], float] | None = None,
) -> Offtake:
    r"""Find the sustainable offtake of greatest value per head kept.

    With a kept herd :math:`x` that sums to 1, the offtake is :math:`(A - I)x`. Its value is
    maximised with no stage's offtake negative, which is a linear programme. Raises a ValueError
    for a herd that cannot sustain any.

    For a `TwoSexHerd`, give its `model_without_offtake`. Its matrix changes with the offtake, so
    the shares are then found by a search, and hold the herd steady with exact ages. The search
    counts the animals culled for age: it maximises ``value_per_head + culled_value``. Given its
    `model`, the shares come on top of the herd's own offtake, whose value is not counted.

    Parameters
    ----------
    model
        The herd with no offtake.
    values
        The price of an animal in each stage.
    protected
        Stages that may not be taken.
    least_ratio
        Bounds on the kept herd: ``{("bulls", "cows"): 0.05}`` keeps a bull for every 20 cows.

    Examples
    --------
    >>> model = StageModel([[0, 0], [0.3, 0.7]], [[0, 2], [0, 0]], ["young", "adult"])
    >>> best = best_offtake(model, values=[1, 3])
    >>> best.fractions, round(best.value_per_head, 3)
    (array([0.5, 0. ]), 0.5)
    """
    values = _values(model, values)
    if isinstance(protected, str) or not isinstance(protected, Collection):
        protected = [protected]
    if not isinstance(least_ratio, Mapping | None):
        raise ValueError(f"least_ratio must map pairs of stages to ratios, not {least_ratio!r}")
    each = dict(zip(model.stages, np.eye(values.size), strict=True))
    spared = [each[_checks.choice("protected", name, each)] for name in protected]
    ratios = []
    for pair, ratio in (least_ratio or {}).items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise ValueError(f"least_ratio must have pairs of stages as its keys, not {pair!r}")
        few, many = (each[_checks.choice("a stage in least_ratio", name, each)] for name in pair)
        ratios.append(_checks.number("least_ratio", ratio, least=0) * many - few)
    if isinstance(model, _HerdModel) and model.herd is not None:
        return _best_for_exact_ages(model.herd, values, spared, ratios)
    surplus = model.matrix - np.eye(values.size)
    limits = [row @ surplus for row in spared] + ratios
    kept, taken = _best_steady_state(surplus, values, limits, "protected and least_ratio")
    return Offtake(_ratio(taken, kept + taken), kept, taken, float(values @ taken))


def uniform_offtake(model: StageModel, values: ArrayLike) -> Offtake:
    r"""Take the same share of every stage, :math:`1 - 1/\lambda`, to compare with the best."""
    values = _values(model, values)
    kept = model.stable_structure
    taken = (model.growth_rate - 1) * kept
    fractions = np.full(values.size, 1 - 1 / model.growth_rate)
    culled = np.zeros(values.size)
    if isinstance(model, _HerdModel) and model.herd is not None:
        culled = model.herd.summary(1)["culled_for_age"].to_numpy()
    return Offtake(fractions, kept, taken, float(values @ taken), float(values @ culled))


def best_steady_slaughter(model: SlaughterModel, profits: ArrayLike, max_rate: float) -> Offtake:
    """Find the slaughter rates, up to `max_rate` a year, with the best steady profit per head.

    This is `best_offtake` for the model in continuous time. Its own rates are ignored.
    """
    if not isinstance(model, SlaughterModel):
        raise ValueError(f"model must be a SlaughterModel, not {type(model).__name__}")
    profits = _checks.array("profits", profits, shape=(3,), least=0)
    max_rate = _checks.number("max_rate", max_rate, above=0)
    natural = model.with_slaughter((0, 0, 0))
    _require_surplus(natural.growth_rate, steady=0)
    limits = list(natural.matrix - max_rate * np.eye(3))
    kept, taken = _best_steady_state(natural.matrix, profits, limits, "max_rate")
    return Offtake(np.minimum(_ratio(taken, kept), max_rate), kept, taken, float(profits @ taken))


def _values(model: StageModel, values: ArrayLike) -> Floats:
    if not isinstance(model, StageModel):
        raise ValueError(f"model must be a StageModel, not {type(model).__name__}")
    values = _checks.by_stage("values", values, model.stages)
    _require_surplus(model.growth_rate, steady=1)
    return values


def _require_surplus(growth_rate: float, steady: float) -> None:
    if growth_rate <= steady + 1e-12:
        raise ValueError(
            f"the herd cannot sustain any offtake: with none, its growth rate is "
            f"{growth_rate + 0:.4g}, and it must be above {steady}"
        )


def _best_steady_state(
    surplus: Floats, values: Floats, limits: list[Floats], names: str
) -> tuple[Floats, Floats]:
    """Return the kept herd and its offtake, with ``row @ kept <= 0`` for each row of `limits`."""
    rows = np.vstack([-surplus, *limits])
    cost = -_scaled(values) @ surplus
    result = linprog(cost, rows, np.zeros(len(rows)), np.ones((1, values.size)), [1])
    if not result.success:
        raise ValueError(_NO_PLAN.format(names))
    kept, taken = (np.where(part > 1e-12, part, 0) for part in (result.x, surplus @ result.x))
    return kept, taken


def _best_for_exact_ages(
    herd: TwoSexHerd, values: Floats, spared: list[Floats], ratios: list[Floats]
) -> Offtake:
    """Search the six shares. Each row of `spared` marks a class, and ``ratios @ kept <= 0``."""
    most, weights = 1 - np.any([np.zeros(6), *spared], axis=0), _scaled(values)
    rows = np.reshape(ratios, (-1, 6))

    def loss(fractions: Floats) -> float:
        kept, taken, culled = herd._steady(fractions)
        return -weights @ (taken + culled) / (kept.sum() + 1e-12)

    def spare_cows(fractions: Floats) -> float:
        return herd._steady(fractions)[0][2] - 1

    def steady_share(sold: Floats) -> float:
        return brentq(lambda share: spare_cows(share * sold), 0, 1)

    constraints = [
        {"type": "eq", "fun": spare_cows},
        {"type": "ineq", "fun": lambda fractions: -rows @ herd._steady(fractions)[0]},
    ]
    # The value has a peak for each choice of the class of females, and of males, that is sold.
    classes = np.diag(most)
    females = [steady_share(sold) * sold for sold in classes[:3] if sold.any()]
    starts = [start + 0.9 * males for start in females for males in classes[3:]]
    limits = {"bounds": [(0, top) for top in most], "constraints": constraints}
    results = [minimize(loss, start, method="SLSQP", tol=1e-11, **limits) for start in starts]
    if not (found := [result for result in results if result.success]):
        raise ValueError(_NO_PLAN.format("protected and least_ratio"))
    fractions = np.clip(min(found, key=lambda result: result.fun).x, 0, 1).round(10)
    head = np.array(herd._steady(fractions))
    kept, taken, culled = head / head[0].sum()
    return Offtake(fractions, kept, taken, float(values @ taken), float(values @ culled))


def _scaled(values: Floats) -> Floats:
    if not values.any():
        raise ValueError("at least one class must have a value above zero")
    return values / values.max()


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)
