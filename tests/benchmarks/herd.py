"""The herd's outlook beside a plain simulation that goes animal by animal."""

from functools import partial

import numpy as np

from herdlib.herd import SPECIES, Droughts, outlook
from tests.benchmarks.models import race
from tests.herd.animals import Farm, by_the_action, by_the_month

DRY, SEVERE = Droughts(0.2, 0.25, 0.5), Droughts(0.1, 0.35, 0.6)
FARMS = range(1000, 1400)  # seeds


def plainly(keeper, model, females, droughts, seeds):
    return np.array([keeper(Farm(model, females, seed, droughts)) for seed in seeds])


def futures():
    model = SPECIES["beef cattle"].model
    # The plain simulation is timed on fewer futures and cows, and scaled up in proportion.
    for females, simulated, runs in ((5, 5, 100), (5_000_000, 100, 5)):
        keeper = partial(by_the_month, target=simulated, years=10)
        ours, peer = race(
            partial(outlook, model, females, DRY),
            partial(plainly, keeper, model, simulated, DRY, range(runs)),
        )
        times = peer * (2000 / runs) * (females / simulated) / ours
        yield (
            f"2,000 futures of {females:,} cows",
            f"{ours:.2f} s",
            f"{float(f'{times:.2g}'):,.0f} times animal by animal, scaled up",
            "1 s",
        )


def risks():
    # The outlook's rule for keeping young females was chosen on other herds, of 5 and of 12.
    for species, females, droughts in (
        ("goats", 4, None),
        ("sheep", 8, SEVERE),
        ("beef cattle", 7, DRY),
        ("pastoral cattle", 25, SEVERE),
        ("village chickens", 9, DRY),
    ):
        model = SPECIES[species].model
        monthly, yearly = (
            (plainly(keeper, model, females, droughts, FARMS).min(axis=1) < females / 2).mean()
            for keeper in (
                partial(by_the_month, target=females, years=10),
                partial(by_the_action, years=10, females=females),
            )
        )
        yield (
            f"{species}, {females} females, {'' if droughts else 'no '}droughts",
            f"{outlook(model, females, droughts).risk:.0%}",
            f"{monthly:.0%}",
            f"{yearly:.0%}",
        )
