"""Which animals to keep and which to sell: a herd by sex and exact age.

Start from a `Herd`, or from one of `SPECIES`. Ages are in months, and rates are yearly.
"""

from herdlib.herd._action import Action, this_year
from herdlib.herd._improvements import improvements
from herdlib.herd._model import Herd, Shortfall, Steady
from herdlib.herd._outlook import Droughts, Outlook, outlook, spare_replacements
from herdlib.herd._species import SPECIES, Species

__all__ = [
    "SPECIES",
    "Action",
    "Droughts",
    "Herd",
    "Outlook",
    "Shortfall",
    "Species",
    "Steady",
    "improvements",
    "outlook",
    "spare_replacements",
    "this_year",
]
