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
# # Stages: how does a herd of calves, heifers and cows grow?
#
# Calves do not breed, and cows do. So a herd's future depends on its make-up as well as its size.
# How can we project it?
#
# > "Solving the formula (part one)", a handout of the University of Basel with the Swiss Tropical
# > and Public Health Institute.
#
# The handout multiplies a matrix by a herd, and its worked step is right. Its account of the long
# run is not, and two of its rates cannot both hold. We show why, and then ask what a keeper would:
# what can I take from the herd, and what will droughts cost me?

# %% tags=["setup", "hide-input"]
import dataclasses

import numpy as np
import pandas as pd

from herdlib import notebook as nb
from herdlib.drought import DroughtModel
from herdlib.notebook import Finding, Slip
from herdlib.offtake import best_offtake, uniform_offtake
from herdlib.stages import StageModel
from herdlib.two_sex import TwoSexHerd

nb.setup()
ledger = nb.Ledger("stages")

# %% [markdown]
# ## The model
#
# The herd is a list of three numbers: the young $Y$ (calves), subadults $S$ (heifers) and adults
# $A$ (cows). One step, which we take to be a year, is one multiplication:
#
# $$
# \begin{pmatrix} Y \\ S \\ A \end{pmatrix}_{t+1} =
# \underbrace{\begin{pmatrix} 0 & 0 & b \\ s_y & p_s & 0 \\ 0 & s_s & p_a \end{pmatrix}}_{P}
# \begin{pmatrix} Y \\ S \\ A \end{pmatrix}_t
# $$
#
# Each column says what one animal of that stage contributes to next year's herd.
#
# | symbol | meaning | unit | in `herdlib` |
# |---|---|---|---|
# | $b$ | calves per cow | per year | `fertility` |
# | $s_y$, $s_s$ | share that moves up a stage | per year | `survival` |
# | $p_s$, $p_a$ | share that stays in its stage | per year | `survival` |
# | $N_t$ | the herd, by stage | head | `project` |
# | $\lambda$ | long-run multiplier | per year | `growth_rate` |
#
# ## The reproduction
#
# ### The life cycle

# %%
rates = nb.load("stages", "rates")["value"].to_dict()
herd = nb.load("stages", "herd")["head"]


def cattle(b, sy, ps, ss, pa):
    survival = [[0, 0, 0], [sy, ps, 0], [0, ss, pa]]
    fertility = [[0, 0, b], [0, 0, 0], [0, 0, 0]]
    return StageModel(survival, fertility, herd.index)


model = cattle(**rates)

# %% [markdown]
# The library objects to the heifers. We return to that below.


# %% tags=["hide-input"]
def labelled(matrix):
    return pd.DataFrame(matrix, herd.index, herd.index).rename_axis(
        "to \\ from"
    )


nb.figure(
    nb.life_cycle(model),
    "The life cycle, with the handout's rates.",
    alt="Arrows lead from calves to heifers, from heifers to cows, and by births from cows to calves. Heifers and cows also loop to themselves.",
)
nb.table(labelled(model.matrix), "The matrix P.")
ledger.check(diagram=None)

# %% [markdown]
# ### The worked step

# %%
path = pd.DataFrame(model.project(herd, 30), columns=herd.index)

# %% tags=["hide-input"]
(b, sy, ps, ss, pa), (Y, S, A) = rates.values(), herd
by_hand = np.array([b * A, sy * Y + ps * S, ss * S + pa * A])
ledger.check(
    product=Finding(
        np.allclose(by_hand, path.loc[1]),
        f"{by_hand.sum():,.0f} head in all, both ways",
    ),
    worked_step=path.loc[1].to_frame("head"),
)

# %% [markdown]
# ### The projection
#
# Repeat the step, and the stages fall into line. In the end each grows by the same factor,
# $\lambda = 1.0668$, and the herd keeps a *stable structure* of 24.9% calves, 30.8% heifers and
# 44.3% cows.

# %% tags=["remove-cell"]
nb.in_text(
    {"1.0668": model.growth_rate}
    | dict(
        zip(["24.9%", "30.8%", "44.3%"], model.stable_structure, strict=True)
    )
)

# %% tags=["hide-input"]
ax = nb.axes(
    "year", "head", xlim=(0, 30), yscale="log", yticks=[2e4, 5e4, 1e5, 2e5, 5e5]
)
ax.plot(path.assign(total=path.sum(axis=1)), label=[*herd.index, "total"])
ax.yaxis.set(major_formatter="{x:,.0f}", minor_formatter="")
nb.figure(
    ax,
    "Thirty years from the handout's herd. On a log scale, steady growth is a straight line.",
    alt="The three stages swing for about five years, and then rise as parallel straight lines.",
)

# %% [markdown]
# ### What happens to $P^n$
#
# The handout says that after 20 to 30 steps $P^n$ is $\lambda^n$ times the identity matrix. If so,
# this table would have ones on its diagonal and zeros elsewhere.

# %%
scaled = np.linalg.matrix_power(model.matrix / model.growth_rate, 30)
nb.table(labelled(scaled), "P³⁰ divided by λ³⁰.", ".3f")

# %% [markdown]
# Instead every column is a multiple of the stable structure $w$. Whatever the herd starts as, it
# ends in that shape:
#
# $$
# P^n \approx \lambda^n \, \frac{w\,v^\top}{v^\top w}.
# $$
#
# The weights $v$ are the *reproductive values*: what an animal of each stage is worth to the
# future herd. A heifer is worth 1.52 calves, and a cow 1.44.

# %% tags=["remove-cell"]
nb.in_text(
    {"1.52": model.reproductive_value[1], "1.44": model.reproductive_value[2]}
)


# %% tags=["hide-input"]
def gap(left, right):
    worst = np.abs(np.divide(left, right) - 1).max()
    return Finding(worst < 1e-3, f"the two sides differ by {worst:.1%} at most")


w, v = model.stable_structure, model.reproductive_value
np.testing.assert_allclose(scaled, np.outer(w, v) / (v @ w))
power, factor = np.linalg.matrix_power(model.matrix, 20), model.growth_rate**20
ledger.check(
    recursion=Slip(
        gap(power @ herd, path.loc[1]), gap(power @ herd, path.loc[20])
    ),
    diagonal=Finding(
        np.allclose(scaled, np.eye(3), atol=0.01),
        f"rank {np.linalg.matrix_rank(scaled, 1e-6)}, not 3",
    ),
    multiplier=Slip(
        gap(power @ herd, factor * herd),
        gap(power @ path.loc[20], factor * path.loc[20]),
    ),
    shares=Finding(ps + ss <= 1, f"{ps:.0%} stay and {ss:.0%} mature"),
)

# %% [markdown]
# ## Where we part from the handout

# %% tags=["remove-input"]
ledger.close()

# %% [markdown]
# Its point survives: in the long run the herd is multiplied by one number each year.
#
# The heifers matter more. If half of them stay and 60% mature, then 110 of every 100 survive. Let
# only 40% stay, so that none dies but none is invented, and growth falls from 6.7% to 3.4% a year.

# %% tags=["remove-cell"]
nb.in_text(
    {
        "110": 100 * (ps + ss),
        "6.7%": model.growth_rate - 1,
        "3.4%": cattle(**rates | {"ps": 0.4}).growth_rate - 1,
    }
)

# %% [markdown]
# ## Try it
#
# Which rate moves the growth most? Can you keep the herd growing without inventing heifers?


# %% tags=["hide-input"]
def view(**rates):
    model = cattle(**rates)
    heads = model.project(herd, 20)
    outcome = (
        f"λ = {model.growth_rate:.3f}, so in the long run the herd changes by "
        f"{model.growth_rate - 1:+.1%} a year. In year 20 it has {heads[-1].sum():,.0f} head."
    )
    if rates["ps"] + rates["ss"] > 1:
        outcome += " More than 100% of the heifers survive."
    return nb.View(
        outcome,
        [
            nb.Curve(name, range(21), heads[:, i])
            for i, name in enumerate(herd.index)
        ],
    )


controls = {
    "b": nb.Control("Calves per cow", [0.3, 0.4, 0.5, 0.6, 0.7], b),
    "sy": nb.Control("Calves that survive", [0.6, 0.7, 0.8], sy),
    "ps": nb.Control("Heifers that stay", [0.3, 0.4, 0.5], ps),
    "ss": nb.Control("Heifers that mature", [0.4, 0.5, 0.6], ss),
    "pa": nb.Control("Cows that survive", [0.55, 0.65, 0.75, 0.85, 0.95], pa),
}
nb.explore(
    view,
    controls,
    [nb.Axes("year", "head", x_limits=(0, 20))],
    source="the handout",
)

# %% [markdown]
# ## Going further
#
# ### Why a growing herd first shrinks
#
# The handout's herd grows in the long run, yet its first step is from 110,000 down to 107,000. The
# reason is its make-up: 45% are calves, who add no young that year and often die.
#
# *Reactivity* measures that first year against a herd of stable structure. *Inertia* measures the
# lasting effect: this herd ends up 7% smaller than a stable one of the same size would.

# %% tags=["remove-cell"]
nb.in_text(
    {
        "110,000": herd.sum(),
        "107,000": path.loc[1].sum(),
        "45%": Y / herd.sum(),
        "7%": 1 - model.inertia(herd),
    }
)

# %%
measures = {
    "growth rate": model.growth_rate,
    "reactivity": model.reactivity(herd),
    "inertia": model.inertia(herd),
    "damping ratio": model.damping_ratio,
    "net reproductive rate": model.net_reproductive_rate,
    "generation time (years)": model.generation_time,
    "a calf's life expectancy (years)": model.life_expectancy[0],
}
nb.table(pd.Series(measures), "The handout's rates, as printed.", ".3f")

# %% [markdown]
# The larger the damping ratio, the sooner the swings die away. The net reproductive rate is the
# calves that one calf will leave, and the generation time is how long the herd takes to grow by
# that factor.
#
# Where should a keeper put effort? A rate's *sensitivity* is the gain in $\lambda$ for each unit
# added to it. Its *elasticity* is the percentage gain from raising it by 1%. By either measure,
# keeping cows alive pays best.

# %% tags=["hide-input"]
places = {
    "calves per cow": (0, 2),
    "calves that survive": (1, 0),
    "heifers that stay": (1, 1),
    "heifers that mature": (2, 1),
    "cows that survive": (2, 2),
}
effects = pd.DataFrame(
    [(model.sensitivity[ij], model.elasticity[ij]) for ij in places.values()],
    list(places),
    ["sensitivity", "elasticity"],
)
nb.table(effects, "The elasticities add up to 1.", ".2f")

# %% tags=["remove-cell"]
assert set(effects.idxmax()) == {"cows that survive"}

# %% [markdown]
# ### From a keeper's figures
#
# Keepers do not know matrix entries. They know how often cows calve, how long animals stay in each
# class, and how many die or are sold. `TwoSexHerd` builds the matrix from those, for both sexes,
# and cannot invent heifers.
#
# The figures below are illustrative. Each triple is for calves, subadults and adults.

# %%
kept = TwoSexHerd(
    calving_rate=0.6,
    duration=[1, 2, 10],
    mortality=[0.15, 0.05, 0.04],
    offtake=[0, 0.05, 0, 0, 0.4, 0.2],  # females, then males
)

# %% tags=["hide-input"]
nb.table(
    kept.summary(1000).rename(columns={"culled_for_age": "culled for age"}),
    f"A year for 1,000 head of stable structure. The herd grows by {kept.model.growth_rate - 1:.1%}. Offtake is taken after the year's growth, so it includes animals that have just moved up.",
    ",.0f",
)

# %% [markdown]
# ### The best offtake
#
# Which animals should go, if the herd is to stay as it is and earn the most? That is a linear
# programme. We give it illustrative prices, and insist on one bull for every 25 cows.

# %%
natural = kept.model_without_offtake
prices = [150, 450, 550, 170, 500, 700]
best = best_offtake(natural, prices, least_ratio={("bulls", "cows"): 1 / 25})
even = uniform_offtake(natural, prices)

# %% tags=["hide-input"]
shares = {"best: taken": best.fractions, "best: herd": best.structure}
shares |= {"even: taken": even.fractions, "even: herd": even.structure}
nb.table(
    pd.DataFrame(shares, natural.stages),
    "The share of each class taken each year, and its share of the herd that is kept.",
    ".1%",
)

# %% [markdown]
# The best plan sells nearly all the young bulls and the spare heifers. It earns 89 for each head
# kept, against 30 from taking the same share of every class, because it does not feed males that
# add no calves. Neither figure counts the animals culled for age.

# %% tags=["remove-cell"]
nb.in_text({"89": best.value_per_head, "30": even.value_per_head})

# %% [markdown]
# ### Drought years
#
# Real years are not average. Suppose, again for illustration, that one year in six is a drought,
# in which calving halves and many more animals die, and that droughts tend to come in runs.

# %%
dry = dataclasses.replace(kept, calving_rate=0.3, mortality=[0.4, 0.2, 0.2])
weather = DroughtModel(
    natural, dry.model_without_offtake, frequency=1 / 6, persistence=0.3
)
growth, share = weather.growth_rate(), weather.sustainable_share()
average_share = 1 - 1 / weather.average_year.growth_rate

# %% [markdown]
# With no offtake the herd grows by 1.64% a year in the long run, with a standard error of 0.02%.
# After a single drought it needs 4 good years to recover.
#
# A keeper who plans on good years would take 5.6% of every class. One who plans on the *average*
# year would take 2.0%. Only 1.6% can be sustained, because growth multiplies: a loss of a fifth is
# not undone by a gain of a fifth.
#
# Here is what follows from planning on the average year.

# %% tags=["remove-cell"]
nb.in_text(
    {
        "1.64%": growth.value - 1,
        "0.02%": growth.error,
        "4": weather.recovery_years(),
        "5.6%": even.fractions[0],
        "2.0%": average_share,
        "1.6%": share.value,
    }
)


# %%
def taking(offtake, weather):
    good, bad = (
        year.after_offtake(offtake) for year in (weather.good, weather.bad)
    )
    return dataclasses.replace(weather, good=good, bad=bad)


start = 1000 * natural.stable_structure
runs = taking(average_share, weather).project(start, years=50)

# %% tags=["hide-input"]
top, bottom = nb.axes(
    "year", "herd (head)", "risk (%)", height=4.4, xlim=(0, 50)
)
nb.fan(top, runs.fan())
bottom.plot(100 * runs.risk_below(500))
nb.figure(
    top,
    f"Above, 10,000 futures of a herd of 1,000. Each line drops when its typical run has had one more drought. Below, the chance that it has fallen under 500: {runs.risk_below(500)[-1]:.0%} by year 50.",
    alt="The band of futures widens while its median drifts down. The risk of having halved climbs steadily.",
)

# %% [markdown]
# Find the largest offtake under which the herd does not shrink in the long run. Then make droughts
# more frequent.


# %% tags=["hide-input"]
def view(offtake, frequency):
    climate = taking(offtake, dataclasses.replace(weather, frequency=frequency))
    runs = climate.project(start, years=40, runs=1000)
    low, median, high = runs.fan([0.05, 0.5, 0.95]).to_numpy().T
    years = np.arange(41)
    outcome = (
        f"In the long run the herd changes by {climate.growth_rate(200, 500).value - 1:+.1%} a year. "
        f"The chance of falling under 500 head within 40 years is {runs.risk_below(500)[-1]:.1%}."
    )
    band = nb.Curve(
        "90% of runs", [*years, *years[::-1]], [*low, *high[::-1]], style="band"
    )
    return nb.View(outcome, [nb.Curve("median", years, median), band])


frequencies = {"never": 0} | {
    f"1 year in {n}": 1 / n for n in (20, 10, 8, 6, 5, 4, 3)
}
controls = {
    "offtake": nb.Control(
        "Offtake (per year)",
        {
            f"{s:.1%}": s
            for s in [0, 0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.06]
        },
        0.02,
    ),
    "frequency": nb.Control("Droughts", frequencies, start=1 / 6),
}
panel = nb.Axes("year", "herd (head)", x_limits=(0, 40), y_limits=(0, 4000))
nb.explore(view, controls, [panel], source="the plan above")

# %% [markdown]
# ## Exercises
#
# **1.** With only 40% of the handout's heifers staying, what birth rate just holds the herd
# steady? Use the net reproductive rate, which is proportional to $b$.

# %% tags=["solution", "hide-cell"]
mended = rates | {"ps": 0.4}
needed = b / cattle(**mended).net_reproductive_rate
print(
    f"b = {needed:.2f}, which gives λ = {cattle(**mended | {'b': needed}).growth_rate:.3f}"
)

# %% [markdown]
# **2.** A keeper will not sell heifers. What does that rule cost?

# %% tags=["solution", "hide-cell"]
ratio = {("bulls", "cows"): 1 / 25}
proud = best_offtake(natural, prices, protected=["heifers"], least_ratio=ratio)
print(
    f"{best.value_per_head - proud.value_per_head:.2f} per head kept each year"
)
