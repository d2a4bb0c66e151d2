"""Starting values for common livestock, and what their keepers call each class."""

from collections.abc import Mapping
from dataclasses import dataclass

from herdlib import _checks
from herdlib.herd._model import Herd

# "one/many" where adding an s will not do.
_PLAIN = {
    "unweaned": "unweaned animal",
    "young females": "young female",
    "young males": "young male",
    "breeding females": "breeding female",
    "breeding males": "sire",
}


@dataclass(frozen=True, eq=False)
class Species:
    """Values to start from. All are illustrative: they are no survey's, and yours will differ.

    Attributes
    ----------
    model
        Its `Herd`.
    units
        The livestock units of a breeding female.
    """

    model: Herd
    units: float
    _nouns: tuple[str, str, str, str, str]


_CATTLE = ("calf/calves", "heifer", "young male", "cow", "bull")

#: A `Species` for "beef cattle", "pastoral cattle", "sheep", "goats", "pigs", "village chickens".
SPECIES: Mapping[str, Species] = {
    "beef cattle": Species(Herd(0.85, 7, 24, 120, 8, (0.06, 0.02, 0.02)), 1, _CATTLE),
    "pastoral cattle": Species(Herd(0.6, 10, 48, 156, 24, (0.2, 0.06, 0.05)), 1, _CATTLE),
    "sheep": Species(
        Herd(1.3, 4, 12, 72, 6, (0.12, 0.05, 0.05)),
        0.15,
        ("lamb", "young ewe", "young ram", "ewe", "ram"),
    ),
    "goats": Species(
        Herd(1.5, 4, 14, 84, 9, (0.3, 0.15, 0.1)),
        0.15,
        ("kid", "young doe", "young buck", "doe", "buck"),
    ),
    "pigs": Species(
        Herd(14, 1.5, 12, 48, 8, (0.2, 0.08, 0.05), females_per_male=15),
        0.5,
        ("piglet", "gilt", "young male", "sow", "boar"),
    ),
    "village chickens": Species(
        Herd(15, 2, 7, 30, 6, (0.5, 0.5, 0.3), females_per_male=8),
        0.01,
        ("chick", "pullet", "cockerel", "hen", "cock"),
    ),
}


class Names:
    """Names the classes of a species, or of any herd if it is None."""

    def __init__(self, species: str | None) -> None:
        self.nouns = dict(_PLAIN)
        if species is not None:
            chosen = SPECIES[_checks.choice("species", species, SPECIES)]
            self.nouns = dict(zip(_PLAIN, chosen._nouns, strict=True))
        for sex in ("females", "males"):
            self.nouns[f"old {sex}"] = "old " + self.nouns[f"breeding {sex}"]

    def of(self, label: str, head: float = 2) -> str:
        one, _, many = self.nouns[label].partition("/")
        return one if head == 1 else many or one + "s"

    def count(self, head: Mapping[str, int]) -> str:
        """List the classes that have any animals, as in "40 cows, 1 bull and 9 heifers"."""
        items = [f"{n:,} {self.of(label, n)}" for label, n in head.items() if n]
        return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
