"""Starting values for common livestock."""

from collections.abc import Mapping
from dataclasses import dataclass

from herdlib.herd._model import Herd
from herdlib.herd._names import Names


@dataclass(frozen=True)
class Species:
    """Values to start from. All are illustrative: they are no survey's, and yours will differ.

    `SPECIES` holds one for each of "beef cattle", "pastoral cattle", "sheep", "goats", "pigs" and
    "village chickens".

    Attributes
    ----------
    name
        Its key in `SPECIES`.
    model
        Its `Herd`.
    units
        The livestock units of a breeding female.
    most_births
        The births per female a year above which a figure is taken for a slip.
    """

    name: str
    model: Herd
    units: float
    most_births: float

    def called(self, label: str) -> str:
        """Return the keepers' word for a class, such as "heifers" for "young females"."""
        return Names(self.name).of(label)

    def doubt(self, model: Herd) -> str | None:
        """Return a sentence if a herd's births are more than this species has; otherwise None."""
        if model.births <= self.most_births:
            return None
        return (
            f"{self.called('breeding females').capitalize()} do not bear {model.births:g} young "
            "each a year. Check the species and the births, which are per female and not per 100."
        )


SPECIES: Mapping[str, Species] = {
    species.name: species
    for species in (
        Species("beef cattle", Herd(0.85, 7, 24, 120, 8, (0.06, 0.02, 0.02)), 1, 1.2),
        Species("pastoral cattle", Herd(0.6, 10, 48, 156, 24, (0.2, 0.06, 0.05)), 1, 1.2),
        Species("sheep", Herd(1.3, 4, 12, 72, 6, (0.12, 0.05, 0.05)), 0.15, 5),
        Species("goats", Herd(1.5, 4, 14, 84, 9, (0.3, 0.15, 0.1)), 0.15, 5),
        Species("pigs", Herd(14, 1.5, 12, 48, 8, (0.2, 0.08, 0.05), 15), 0.5, 45),
        Species("village chickens", Herd(15, 2, 7, 30, 6, (0.5, 0.5, 0.3), 8), 0.01, 200),
    )
}
