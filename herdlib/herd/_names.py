"""What keepers call each class of animal."""

from collections.abc import Mapping

from herdlib import _checks
from herdlib._words import listed
from herdlib.herd._classes import STOCK

# In the order of STOCK, and as "one/many" where adding an s will not do.
_PLAIN = ("unweaned animal", "young female", "young male", "breeding female", "sire")
_CATTLE = ("calf/calves", "heifer", "young male", "cow", "bull")
_NOUNS = {
    "beef cattle": _CATTLE,
    "pastoral cattle": _CATTLE,
    "sheep": ("lamb", "young ewe", "young ram", "ewe", "ram"),
    "goats": ("kid", "young doe", "young buck", "doe", "buck"),
    "pigs": ("piglet", "gilt", "young male", "sow", "boar"),
    "village chickens": ("chick", "pullet", "cockerel", "hen", "cock"),
}


class Names:
    """Names the classes of a species, or of any herd if it is None."""

    def __init__(self, species: str | None) -> None:
        nouns = _PLAIN if species is None else _NOUNS[_checks.choice("species", species, _NOUNS)]
        self.species, self.nouns = species, dict(zip(STOCK, nouns, strict=True))
        for sex in ("females", "males"):
            self.nouns[f"old {sex}"] = "old " + self.nouns[f"breeding {sex}"]

    def of(self, label: str, head: float = 2) -> str:
        one, _, many = self.nouns[label].partition("/")
        return one if head == 1 else many or one + "s"

    def count(self, head: Mapping[str, int]) -> str:
        """List the classes that have any animals, as in "40 cows, 1 bull and 9 heifers"."""
        return listed(f"{n:,} {self.of(label, n)}" for label, n in head.items() if n)

    def yearly(self, head: Mapping[str, float]) -> str:
        """List in whole animals, as in "5 cows a year, and 1 bull every 4 years"."""
        often = self.count({label: round(n) for label, n in head.items() if n > 2 / 3})
        seldom = [
            f"1 {self.of(label, 1)} every {round(1 / n)} years"
            for label, n in head.items()
            if 0.01 < n <= 2 / 3
        ]
        return ", and ".join(filter(None, [often and f"{often} a year", listed(seldom)])) or "none"
