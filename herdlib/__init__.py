"""Livestock population models: growth, culling, age groups, slaughter and grazing."""

from herdlib import (
    culling,
    drought,
    forecast,
    grazing,
    growth,
    herd,
    offtake,
    plan,
    slaughter,
    stages,
    stats,
    two_sex,
)
from herdlib._checks import HerdWarning
from herdlib._reading import AmbiguousFileError, read_counts

__all__ = [
    "AmbiguousFileError",
    "HerdWarning",
    "culling",
    "drought",
    "forecast",
    "grazing",
    "growth",
    "herd",
    "offtake",
    "plan",
    "read_counts",
    "slaughter",
    "stages",
    "stats",
    "two_sex",
]
