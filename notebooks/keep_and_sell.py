# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Keep and sell: which animals should go?
#
# If you know your herd's births, its deaths and its age at first birth, this page says which
# animals to keep and which to sell. If you have only yearly counts, use
# [Your herd](your_herd.ipynb).
#
# Choose a species and a herd size. Then set your own births and deaths: the "typical" ones are
# illustrative. Deaths are the share lost before weaning, and the share of older animals lost a year.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
from dataclasses import replace
from functools import cache
from textwrap import fill

import pandas as pd

from herdlib import herd
from herdlib import notebook as nb

nb.setup(strict=False)
kinds = {name: name for name in herd.SPECIES}


@cache
def adjusted(model, births, deaths):
    mortality = (*deaths, deaths[1]) if deaths else model.mortality
    return replace(model, births=births or model.births, mortality=mortality)


def steady_view(species, females, births, deaths):
    usual = herd.SPECIES[species]
    model = adjusted(usual.model, births, deaths)
    early, _, adult = (f"{m:.0%}" for m in model.mortality)
    rates = (
        f"Each female bears {model.births:g} young a year; {early} die "
        f"before weaning, and {adult} of adults each year."
    )
    if doubt := usual.doubt(model):
        return nb.View(doubt, blank)
    if model.shortfall:
        return nb.View(f"{rates} At these rates {model.shortfall}.", blank)
    steady = model.steady(females)
    stock = steady.stock.iloc[[3, 4, 1, 2, 0]]  # the breeders first
    parts = {"on average": stock, "in an average year": steady.sales}
    bars = [
        nb.Curve(when, list(map(usual.called, head.index)), head, i, "bars")
        for i, (when, head) in enumerate(parts.items())
    ]
    return nb.View(f"{steady.summary(species)} {rates}", bars)


blank = [nb.Curve("", [], [], panel, "bars") for panel in (0, 1)]
sizes = [5, 10, 15, 25, 40, 60, 100, 200]
young = [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.1, 1.4, 1.8, 8, 12, 16, 22]
dead = [(5, 2), (10, 4), (20, 6), (30, 10), (40, 20), (60, 35)]
births = {"typical": None} | {f"{b:g}": b for b in young}
deaths = {"typical": None}
deaths |= {f"{a}% / {b}%": (a / 100, b / 100) for a, b in dead}
controls = {
    "species": nb.Control("Species", kinds, "beef cattle", menu=True),
    "females": nb.Control("Breeding females", sizes, 40),
    "births": nb.Control("Births per female a year", births, None),
    "deaths": nb.Control("Deaths: unweaned / older", deaths, None),
}
panels = [nb.Axes("", "the herd (head)"), nb.Axes("", "sales (head)")]
nb.explore(steady_view, controls, panels, source="the start")

# %% [markdown]
# That is the *steady herd*, which stays the same size through usual years. It takes the species'
# ages from the [table below](#the-typical-values).
#
# ## What droughts would do
#
# This herd has the typical births and deaths, and its keeper holds back more young females after
# each loss. Try five animals with no drought: in a small herd, chance alone is a risk.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
@cache
def follow(species, females, droughts):
    model = herd.SPECIES[species].model
    result = herd.outlook(model, females, droughts, species=species, runs=400)
    low, median, high = 100 * result.fan([0.05, 0.5, 0.95]).T.values / females
    years = list(range(11))
    outline = years + years[::-1], [*low, *high[::-1]]
    band = nb.Curve("90% of 400 runs", *outline, style="band")
    return nb.View(result.summary, [nb.Curve("median", years, median), band])


def drought_view(species, females, frequency, losses):
    droughts = herd.Droughts(frequency, *losses) if frequency else None
    return follow(species, females, droughts)


often = {"never": 0} | {f"1 year in {n}": 1 / n for n in (10, 5, 3)}
losses = {f"{d}% / {2 * d}%": (d / 100, d / 50) for d in (10, 25, 40)}
controls = {
    "species": nb.Control("Species", kinds, "beef cattle", menu=True),
    "females": nb.Control("Breeding females", [5, 20, 200], 20),
    "frequency": nb.Control("Droughts", often, 1 / 5),
    "losses": nb.Control("Deaths / births lost", losses, (0.25, 0.5)),
}
panel = nb.Axes(
    "years from now", "breeding females (% of today's)", (0, 10), (0, 100)
)
nb.explore(drought_view, controls, [panel], source="the starting median")

# %% [markdown]
# ## This year, in your own herd
#
# A real herd is seldom steady, so this year's sales depend on what you have today. For your own
# answer, [run the notebook](../book/running.md), and a form appears above this example.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
nb.keep_and_sell(
    "beef cattle",
    {
        "breeding females": 40,
        "breeding males": 2,
        "young females": 20,
        "young males": 14,
        "unweaned": 6,
    },
    old_females=4,
    old_males=0,
    prices={
        "young females": 600,
        "young males": 700,
        "old females": 800,
        "old males": 1100,
    },
    droughts=herd.Droughts(frequency=0.1, deaths=0.2, fewer_births=0.4),
    example=True,
)

# %% [markdown]
# ### Filling in the form
#
# - **Breeding females** have reached the age of first birth. **Young** animals are weaned, and
#   not yet breeding: count both the replacements and those meant for sale.
# - **The old** are those breeders that are past the age at which you sell them, or will reach it
#   within the year.
# - **Births** are the young born alive, over all breeding females, the barren ones too. For hens,
#   count the chicks hatched and not the eggs.
# - **To rebuild or shrink**, give the breeding females that you want, and give the same number
#   each year. A limit on what your land carries can shrink the herd, but never grows it.
# - **Droughts** can stand for any bad year.
#
# ## How the answer is worked out
#
# ### Growth and the steady herd
#
# Let $l(a)$ be the share of the newborn still alive at age $a$ years, $b$ the births per female a
# year, and $f$ the share that are female. If every female is kept, the herd grows by the factor
# $\lambda$ that solves Euler and Lotka's equation, taken over the breeding ages:
#
# $$
# b f \int \lambda^{-a} \, l(a) \, da = 1.
# $$
#
# A newborn female can expect $\int l(a) \, da$ years of breeding. So a steady herd of $N$ must set
# aside $N / \int l(a) \, da$ newborn females a year, and can sell the rest. If $\lambda < 1$ too
# few are born, and you are told what births or deaths would suffice.
#
# ### This year's action
#
# We work out how many of today's breeders will be left by the time today's young breed, and keep
# enough young to fill the gap, rounding up. Those not yet weaned are counted on only for later
# gaps, which protects a herd whose births all come in one season.
#
# The plan sees numbers and not animals. Which cow is barren or which heifer is poor is for you to
# judge. It counts no milk, eggs, wool or draught, and no costs.
#
# ### The years ahead
#
# Each of 2,000 futures follows the females month by month, in whole animals. The keeper keeps the
# young females that will be needed, and sells the oldest breeders when there are too many. A
# drought's deaths are spread through its year. Deaths that come all at once, as in an epidemic,
# are more likely to halve the herd.
#
# The [benchmark page](../book/benchmarks.md#the-outlook-by-sex-and-age) sets these futures beside a
# simulation that goes animal by animal. They have not been tested on the records of real herds.
#
# ### The typical values
#
# All are illustrative. They are round figures of a likely size, and come from no survey.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
rows = {}
for name, species in herd.SPECIES.items():
    m = species.model
    rows[name] = {
        "births": m.births,
        "weaned": m.weaning,
        "sold": m.sale_age,
        "first birth": m.first_birth,
        "old": m.cull_age,
        "deaths (%)": ", ".join(f"{100 * d:g}" for d in m.mortality),
        "per sire": m.females_per_male,
        "λ": round(m.growth_rate, 2),
    }
nb.table(
    pd.DataFrame.from_dict(rows, orient="index"),
    "Births per female a year; four ages in months; deaths by weaning, "
    "yearly until the first birth, and yearly after; females per sire.",
)

# %% [markdown]
# ## The same in code
#
# Here is an illustrative flock of goats, which is rebuilding to 30 does after a bad year.

# %%
goats = herd.Herd(
    births=1.4,
    weaning=4,
    first_birth=15,
    cull_age=78,
    sale_age=10,
    mortality=(0.25, 0.12, 0.08),
)
stock = {
    "breeding females": 18,
    "breeding males": 1,
    "young females": 7,
    "young males": 6,
    "unweaned": 8,
}
old = {"old_females": 2, "old_males": 0}
action = herd.this_year(goats, stock, 30, **old, species="goats")
print(action.summary)

# %% [markdown]
# `print(action)` adds the steps, cautions and assumptions, and `action.table.to_csv("plan.csv")`
# saves the plan. Once the flock is rebuilt, what would raise its income most?

# %%
prices = dict.fromkeys(["young females", "old females"], 40)
prices |= {"young males": 45, "old males": 70}
gains = herd.improvements(goats, 30, prices)[["gain", "change"]]
nb.table(gains, "The gain in yearly income from each change.", ",.0f")

# %% [markdown]
# And what would six spare young does do for it, with a drought one year in five?
# `herd.spare_replacements` gives their cost as well.

# %%
droughts = herd.Droughts(frequency=0.2, deaths=0.25, fewer_births=0.5)
for spare in (0, 6):
    ahead = herd.outlook(goats, 30, droughts, spare=spare, species="goats")
    print(fill(f"{spare} spare. {ahead.summary}"))
