"""A plain simulation of a herd, animal by animal, which shares no code with the library.

Each animal has a sex and an age in months. Each month every one may die, and every breeding
female may give birth. The benchmark uses it too.
"""

import functools
import math
import random
from collections import Counter
from dataclasses import dataclass

from herdlib import herd


@dataclass
class Animal:
    sex: str
    age: float
    chosen: bool = False  # for breeding
    leaving: bool = False  # once it reaches the age for it


class Farm:
    """A herd that starts near its steady state. With a `season`, all births fall in that month."""

    def __init__(self, model, females, seed, droughts=None, season=None):
        self.model, self.random, self.season = model, random.Random(seed), season
        self.droughts = droughts or herd.Droughts(0, 0, 0)
        self.month, self.dry, self.sold, self.needs_sire = 0, False, Counter(), False
        self.alive = functools.cache(self.alive)
        self.chosen_at = min(model.sale_age, model.first_birth)
        ages = [age + 0.5 for age in range(math.ceil(model.cull_age))]
        adult = [age for age in ages if model.first_birth <= age < model.cull_age]
        weights = [self.alive(age) for age in adult]
        self.animals = []
        for sex, head in (("f", females), ("m", math.ceil(females / model.females_per_male))):
            self.animals += [
                Animal(sex, a, True) for a in self.random.choices(adult, weights, k=head)
            ]
        for age in ages:
            crop = 1 if season is None else 12 * (int(age + season + 1) % 12 == 0)
            for sex, share in (("f", 1), ("m", 1 / model.females_per_male)):
                born = females * model.births / 12 * self.share(sex)
                kept = min(born, share * females / sum(weights))
                for head, chosen, until in (
                    (kept, age >= self.chosen_at, model.first_birth),
                    (born - kept, False, model.sale_age),
                ):
                    if age < until:
                        count = self.poisson(crop * head * self.alive(age))
                        self.animals += [Animal(sex, age, chosen) for _ in range(count)]

    def share(self, sex):
        return self.model.female_share if sex == "f" else 1 - self.model.female_share

    def alive(self, age):
        model, (early, young, adult) = self.model, self.model.mortality
        reared = min(max(age, model.weaning), model.first_birth) - model.weaning
        return (
            (1 - early) ** min(age / model.weaning, 1)
            * (1 - young) ** (reared / 12)
            * (1 - adult) ** (max(age - model.first_birth, 0) / 12)
        )

    def poisson(self, mean):
        count = 0
        while (mean := mean - self.random.expovariate(1)) > 0:
            count += 1
        return count

    def breeders(self, sex):
        first = self.model.first_birth
        return [a for a in self.animals if a.sex == sex and a.chosen and a.age >= first]

    def sell(self, animals, kind):
        for animal in animals:
            self.sold[f"{kind} {'females' if animal.sex == 'f' else 'males'}"] += 1
        gone = set(map(id, animals))
        self.animals = [animal for animal in self.animals if id(animal) not in gone]

    def live_a_month(self):
        if self.month % 12 == 0:
            self.dry = self.random.random() < self.droughts.frequency
        mothers = sum(animal.age < self.model.cull_age for animal in self.breeders("f"))
        if self.needs_sire and not self.breeders("m"):
            mothers = 0
        share = 1 / 12 if self.season is None else self.month % 12 == self.season
        births = mothers * self.model.births * share * (1 - self.dry * self.droughts.fewer_births)
        for _ in range(self.poisson(births)):
            female = self.random.random() < self.model.female_share
            self.animals.append(Animal("f" if female else "m", -0.5))
        spared = (1 - self.droughts.deaths * self.dry) ** (1 / 12)
        ages = {animal.age for animal in self.animals}
        survival = {age: spared * self.alive(age + 1) / self.alive(max(age, 0)) for age in ages}
        self.animals = [a for a in self.animals if self.random.random() < survival[a.age]]
        for animal in self.animals:
            animal.age += 1
        self.month += 1


def by_the_month(farm, target, years):
    """Keep each young female that will be needed. Return the breeding females in every month."""
    model, counts = farm.model, [len(farm.breeders("f"))]
    # The keeper looks as much further ahead as he may have to wait for another young female.
    pause = min(24 // (target * model.births * model.female_share * farm.alive(farm.chosen_at)), 12)
    for _ in range(12 * years):
        farm.live_a_month()
        farm.sell([a for a in farm.animals if a.age >= model.cull_age], "old")
        due = [a for a in farm.animals if not a.chosen and 0 <= a.age - farm.chosen_at < 1]
        for animal in due:
            if animal.sex == "f":
                wait = max(model.first_birth - animal.age, 0) + pause
                kept = [a.age for a in farm.animals if a.chosen and a.sex == "f"]
                later = [age for age in kept if age + wait < model.cull_age]
                expected = sum(farm.alive(age + wait) / farm.alive(age) for age in later)
                herself = farm.alive(animal.age + wait) / farm.alive(animal.age)
                animal.chosen = expected + herself / 2 < target
        farm.sell([a for a in farm.animals if not a.chosen and a.age >= model.sale_age], "young")
        farm.sell(sorted(farm.breeders("f"), key=lambda a: a.age)[target:], "old")
        counts.append(len(farm.breeders("f")))
    return counts


def by_class(farm):
    """Sort the animals as a keeper counts them, with the oldest first."""
    model, names = farm.model, {"f": "females", "m": "males"}
    classes = {
        f"{kind} {sex}": [] for kind in ("young", "breeding", "old") for sex in names.values()
    }
    classes["unweaned"] = []
    for animal in sorted(farm.animals, key=lambda a: -a.age):
        if animal.age < model.weaning:
            classes["unweaned"].append(animal)
        elif not animal.chosen or animal.age < model.first_birth:
            classes[f"young {names[animal.sex]}"].append(animal)
        else:
            kind = "old" if animal.age + 12 >= model.cull_age else "breeding"
            classes[f"{kind} {names[animal.sex]}"].append(animal)
    return classes


def by_the_action(farm, years, **wishes):
    """Count once a year, and do as `this_year` says. Return the breeding females in every month.

    A keeper with no sire buys one, as he is told to.
    """
    model, counts = farm.model, [len(farm.breeders("f"))]
    farm.needs_sire = True
    for _ in range(years):
        classes = by_class(farm)
        head = {name: len(animals) for name, animals in classes.items()}
        old = {f"old_{sex}": head.pop(f"old {sex}") for sex in ("females", "males")}
        for sex in ("females", "males"):
            head[f"breeding {sex}"] += old[f"old_{sex}"]
        later, retained, target = {"f": math.inf, "m": 0}, [], math.inf
        if head["breeding females"] or head["young females"]:
            action = herd.this_year(model, head, **old, **wishes)
            later = dict(zip("fm", action.later, strict=True))
            retained, target = mark(farm, classes, action.table), action.females
        going = {id(animal) for animal in classes["old females"]} - set(map(id, retained))
        taken = Counter(animal.sex for animal in classes["unweaned"] if animal.chosen)
        for month in range(1, 13):
            if not farm.breeders("m"):
                farm.animals.append(Animal("m", model.first_birth + 0.5, True))
                farm.sold["sires bought"] += 1
            farm.live_a_month()
            for animal in farm.animals:
                unsorted = not (animal.chosen or animal.leaving) and animal.age >= farm.chosen_at
                if unsorted and animal.age - month < model.weaning:
                    # Spread over the year, but a season's crop is chosen from all at once.
                    quota = later[animal.sex] * (month / 12 if farm.season is None else 1)
                    animal.chosen = taken[animal.sex] < max(quota, min(later[animal.sex], 2))
                    animal.leaving = not animal.chosen
                    taken[animal.sex] += animal.chosen
            farm.sell([a for a in farm.animals if a.leaving and a.age >= model.sale_age], "young")
            aged = [a for a in farm.animals if a.age >= model.cull_age]
            farm.sell([a for a in aged if not any(a is kept for kept in retained)], "old")
            females = sorted(farm.breeders("f"), key=lambda a: -a.age)
            over = max(0, len(females) - target)
            farm.sell([a for a in females if id(a) in going][:over], "old")
            counts.append(len(farm.breeders("f")))
    return counts


def mark(farm, classes, table):
    """Carry out the table, and return the old animals that stay."""
    retained = []
    for sex in ("females", "males"):
        farm.sell(classes[f"breeding {sex}"][: table.at[f"breeding {sex}", "sell"]], "old")
        retained += classes[f"old {sex}"][table.at[f"old {sex}", "sell"] :]
        _, keep, _, sell = table.loc[f"young {sex}"]
        # Those past the age of breeding were passed over before, so they come last.
        young = sorted(classes[f"young {sex}"], key=lambda a: a.age >= farm.model.first_birth)
        for animal in young:
            animal.chosen = animal.leaving = False
        for animal in young[:keep]:
            animal.chosen = True
        for animal in sorted(young[keep:], key=lambda a: -a.age)[:sell]:
            animal.leaving = True
    return retained
