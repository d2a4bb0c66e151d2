"""Cattle and grass as predator and prey, for one scenario or a hundred thousand."""

from herdlib.grazing._limits import (
    HayPlan,
    Limits,
    Stocking,
    greatest_stocking_rate,
    least_hay,
    longest_stay,
)
from herdlib.grazing._lotka_volterra import lotka_volterra
from herdlib.grazing._pasture import Pasture
from herdlib.grazing._sensitivity import sobol_indices
from herdlib.grazing._simulation import Summary, Trajectory, simulate, summarise

__all__ = [
    "HayPlan",
    "Limits",
    "Pasture",
    "Stocking",
    "Summary",
    "Trajectory",
    "greatest_stocking_rate",
    "least_hay",
    "longest_stay",
    "lotka_volterra",
    "simulate",
    "sobol_indices",
    "summarise",
]
