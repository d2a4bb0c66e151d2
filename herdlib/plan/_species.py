"""What to expect of a herd before its record is seen. These are round figures of our own."""

from dataclasses import dataclass

import numpy as np

from herdlib import _checks
from herdlib._checks import Floats

_SURVIVAL = 0.9  # of the animals kept, in a year without a crash


@dataclass(frozen=True)
class Beliefs:
    """Rates are yearly changes in the log of the herd, with none removed."""

    rate: float = 0.15  # in an ordinary year
    rate_spread: float = 0.08  # the scale of a Student's t, so that a clear record overrules it
    variation: float = 0.06  # between ordinary years
    drift: float = 0.03  # how far the mean wanders
    crashes: float = 0.07  # the chance of one in a year
    crash_loss: float = 0.3  # the mean of an exponential


@dataclass(frozen=True)
class Species:
    """A kind of livestock, and the most that it can do with no deaths."""

    beliefs: Beliefs
    most_young: float  # a year, for each animal kept, were all breeding females
    fastest: float  # the yearly multiplier that a closed herd can sustain


SPECIES = {
    # A calf a year from age two gives λ² = λ + 0.5. The others breed within a year: 1 + young / 2.
    "cattle": Species(Beliefs(), 1, (1 + 3**0.5) / 2),
    "sheep": Species(Beliefs(0.35, 0.25, 0.08), 2.5, 2.25),
    "goats": Species(Beliefs(0.35, 0.25, 0.08), 2.5, 2.25),
    "pigs": Species(Beliefs(1, 0.8, 0.15), 35, 18.5),
    "poultry": Species(Beliefs(0.8, 0.8, 0.25), 200, 101),
}
UNNAMED = Beliefs(0.18, 0.12)
# A herd whose removals are unknown, and so go on as before, tends to hold steady.
NET_OF_REMOVALS = Beliefs(0.015, 0.04)


def beliefs_for(species: str | None, net: bool = False) -> Beliefs:
    """Return what to expect of a species, or of any growth that is `net` of unknown removals."""
    if species is not None:
        _checks.choice("species", species, SPECIES)
    return NET_OF_REMOVALS if net else SPECIES[species].beliefs if species else UNNAMED


def chance_variance(factor: Floats) -> Floats:
    """Return what each animal adds to the next count's variance: its death, and its young."""
    survival = _SURVIVAL * np.minimum(factor, 1)
    return survival * (1 - survival) + factor - survival
