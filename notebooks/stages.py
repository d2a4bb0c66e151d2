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
# The handout multiplies the herd by a matrix once a year, and its worked step is right. Its herd
# grows by 6.7% a year, but half of that comes from heifers that do not exist. And if its births
# include male calves, the herd shrinks.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from herdlib import HerdWarning
from herdlib import notebook as nb
from herdlib.drought import DroughtModel
from herdlib.offtake import best_offtake, uniform_offtake
from herdlib.stages import StageModel
from herdlib.two_sex import TwoSexHerd

nb.setup(strict=False)
ledger = nb.Ledger("stages")
printed = nb.load("stages", "rates")["value"].to_dict()
start = nb.load("stages", "herd")["head"]
stages = list(start.index)


def cattle(b, sy, ps, ss, pa):
    """The handout's model, without the library's caution about heifers."""
    survival = [[0, 0, 0], [sy, ps, 0], [0, ss, pa]]
    with warnings.catch_warnings(action="ignore", category=HerdWarning):
        return StageModel(survival, np.diag([b], k=2), stages)


handout = cattle(**printed)
mended = printed | {"ps": 0.4}
invented = handout.growth_rate - cattle(**mended).growth_rate
gain = handout.growth_rate - 1
nb.in_text({"6.7%": gain, "half of that": round(invented / gain, 1) == 0.5})

# %% [markdown]
# Which rate moves the growth most? Can you keep the herd growing without inventing heifers?


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def view(**rates):
    model = cattle(**rates)
    heads = model.project(start, 20)
    outcome = (
        f"λ = {model.growth_rate:.3f}, so in the long run the herd changes by "
        f"{model.growth_rate - 1:+.1%} a year. In year 20 it has "
        f"{heads[-1].sum():,.0f} head."
    )
    if rates["ps"] + rates["ss"] > 1:
        outcome += " More than 100% of the heifers survive."
    by_stage = zip(stages, heads.T, strict=True)
    return nb.View(outcome, [nb.Curve(n, range(21), h) for n, h in by_stage])


sliders = {
    "b": ("Female calves per cow", [0.3, 0.4, 0.5, 0.6, 0.7]),
    "sy": ("Calves that survive", [0.6, 0.7, 0.8]),
    "ps": ("Heifers that stay", [0.3, 0.4, 0.5]),
    "ss": ("Heifers that mature", [0.4, 0.5, 0.6]),
    "pa": ("Cows that survive", [0.55, 0.65, 0.75, 0.85, 0.95]),
}
controls = {key: nb.Control(*sliders[key], printed[key]) for key in sliders}
panel = nb.Axes("year", "head", x_limits=(0, 20))
nb.explore(view, controls, [panel], source="the handout")

# %% [markdown]
# ## The model
#
# The herd $N$ is three numbers: the young $Y$ (calves), subadults $S$ (heifers) and adults $A$
# (cows). One step, which we take to be a year, is one multiplication:
#
# $$
# \begin{pmatrix} Y \\ S \\ A \end{pmatrix}_{t+1} =
# \underbrace{\begin{pmatrix} 0 & 0 & b \\ s_y & p_s & 0 \\ 0 & s_s & p_a \end{pmatrix}}_{P}
# \begin{pmatrix} Y \\ S \\ A \end{pmatrix}_t
# $$
#
# Each column says what one animal of that stage adds to next year's herd.
#
# | symbol | meaning, per year | in `herdlib` |
# |---|---|---|
# | $b$ | female calves per cow | `fertility` |
# | $s_y$, $s_s$ | share that moves up | `survival` |
# | $p_s$, $p_a$ | share that stays | `survival` |
# | $\lambda$ | long-run multiplier | `growth_rate` |
#
# In the notebook, change these values and run the cells below them.

# %%
b, sy, ps, ss, pa = 0.6, 0.7, 0.5, 0.6, 0.65
herd = [50_000, 20_000, 40_000]  # calves, heifers, cows

# %%
survival = [[0, 0, 0], [sy, ps, 0], [0, ss, pa]]
fertility = [[0, 0, b], [0, 0, 0], [0, 0, 0]]
model = StageModel(survival, fertility, stages)
path = model.project(herd, years=30)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ax = nb.axes("year", "head", height=2.8, xlim=(0, 30), yscale="log")
ax.plot(np.column_stack([path, path.sum(axis=1)]), label=[*stages, "total"])
ax.yaxis.get_major_locator().set_params(subs=(1, 2, 5))
ax.yaxis.set(major_formatter="{x:,.0f}", minor_formatter="")
nb.figure(
    ax,
    "Thirty years. On a log scale, steady growth is a straight line.",
    alt="The three stages swing for about five years, and then follow "
    "parallel straight lines.",
)

# %% [markdown]
# In the end each stage grows by the same factor, $\lambda = 1.0668$, and the herd keeps a *stable
# structure* of 24.9% calves, 30.8% heifers and 44.3% cows.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
settled = zip(
    ["24.9%", "30.8%", "44.3%"], path[-1] / path[-1].sum(), strict=True
)
nb.in_text({"1.0668": model.growth_rate, **dict(settled)})

# %% [markdown]
# ## The handout's diagram and worked step


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def labelled(matrix):
    return pd.DataFrame(matrix, stages, stages).rename_axis("to \\ from")


nb.figure(
    nb.life_cycle(handout),
    "The life cycle. Our copy lacks the picture, so we draw it from P.",
    alt="Arrows lead from calves to heifers, from heifers to cows, and by "
    "births from cows to calves. Heifers and cows also loop to themselves.",
)
nb.table(labelled(handout.matrix), "The matrix P.")
ahead = handout.project(start, 20)
ledger.table(
    "worked_step",
    pd.DataFrame({"head": ahead[1]}, stages),
    "The worked step: a year on from {:,} calves, {:,} heifers and "
    "{:,} cows.".format(*start),
)

# %% [markdown]
# **The rates invent heifers.** Half of them stay and 60% mature, so 110 of every 100 survive. Let
# only 40% stay, and growth falls from 6.7% to 3.4% a year.
#
# **The births must be female calves.** Every calf that lives becomes a heifer, and the handout does
# not say whether its birth rate leaves out the males. If you enter all calves and half are male,
# $\lambda$ is really 0.947: the herd shrinks by 5.3% a year. That matters more than the heifers.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
daughters = cattle(**printed | {"b": printed["b"] / 2}).growth_rate
nb.in_text(
    {
        "110": 100 * (printed["ps"] + printed["ss"]),
        "6.7%": handout.growth_rate - 1,
        "3.4%": cattle(**mended).growth_rate - 1,
        "0.947": daughters,
        "5.3%": 1 - daughters,
    }
)

# %% [markdown]
# **Many steps are not one number.** After 20 to 30 steps, our copy reads
#
# $$
# P^n = \boxed{\begin{pmatrix}
# \lambda^n & 0 & 0 \\ 0 & \lambda^n & 0 \\ 0 & 0 & \lambda^n
# \end{pmatrix}}
# $$
#
# and then $P^n = \lambda^n$. Corrected, that is
#
# $$
# P^n \approx \boxed{\lambda^n \begin{pmatrix}
# 0.18 & 0.28 & 0.26 \\ 0.23 & 0.35 & 0.33 \\ 0.33 & 0.50 & 0.47
# \end{pmatrix}}
# $$
#
# Every column is a multiple of the stable structure, so any herd ends in that shape. The multiples
# are the *reproductive values*: to the future herd, a heifer is worth 1.52 calves and a cow 1.44.
#
# The handout's shortcut holds once a herd has settled. On its starting herd, it would give
# 182,000 calves in year 20, where there are 92,000.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
scaled = np.linalg.matrix_power(handout.matrix / handout.growth_rate, 30)
w, v = handout.stable_structure, handout.reproductive_value
entries = "0.18 0.28 0.26 0.23 0.35 0.33 0.33 0.50 0.47"
factor = handout.growth_rate**20
for entry, value in zip(entries.split(), scaled.flat, strict=True):
    nb.in_text({entry: value})
nb.in_text(
    {
        "Every column is a multiple": np.allclose(
            scaled, np.outer(w, v) / (v @ w)
        ),
        "1.52": v[1],
        "1.44": v[2],
        "182,000": round(factor * start["calves"], -3),
        "92,000": round(ahead[20, 0], -3),
    }
)

# %% [markdown]
# ## Going further
#
# ### Why a growing herd first shrinks
#
# The handout's first step is from 110,000 head down to 107,000. The reason is the herd's make-up:
# 45% are calves, who add no young that year and often die. The loss lasts. This herd ends up 7%
# smaller than a stable one of the same size would, and `model.inertia(herd)` gives that ratio.
#
# ### Where to put effort
#
# A rate's *sensitivity* is the gain in $\lambda$ for each unit added to it. Its *elasticity* is the
# percentage gain from raising it by 1%. By either measure, keeping cows alive pays best.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
entry = ([0, 1, 1, 2, 2], [2, 0, 1, 1, 2])  # the row and column of each rate
names = [
    "cows calve",
    "calves live",
    "heifers stay",
    "heifers mature",
    "cows live",
]
if min(b, sy, ss) > 0:
    effects = pd.DataFrame({"sensitivity": model.sensitivity[entry]}, names)
    effects["elasticity"] = model.elasticity[entry]
    nb.table(effects, "The elasticities add up to 1.", ".2f")
    nb.in_text({"cows alive pays best": set(effects.idxmax()) == {"cows live"}})
else:
    print("This herd rears no cows, so it has no growth to improve.")
nb.in_text(
    {
        "110,000": start.sum(),
        "107,000": ahead[1].sum(),
        "45%": start["calves"] / start.sum(),
        "7%": 1 - handout.inertia(start),
    }
)

# %% [markdown]
# ### Both sexes, and real ages
#
# Keepers know how often cows calve, how many animals die, and how long the rest stay in each
# class. `TwoSexHerd` builds the matrix from those, and cannot invent heifers. The figures here are
# illustrative, and each triple is for calves, subadults and adults.

# %%
kept = TwoSexHerd(0.6, duration=[1, 2, 10], mortality=[0.15, 0.05, 0.04])
selling = replace(kept, offtake=[0, 0.05, 0, 0, 0.4, 0.2])  # females, males

# %% [markdown]
# Left alone this herd grows by 8.8% a year, and with that offtake by 7.3%.
#
# It is tempting to retire a tenth of the "ten-year" cows each year. But a growing herd is young,
# and only 5% of these cows are in their last year. `kept.model` uses that share, so its growth and
# stable structure are those of exact ages. For a herd that has not settled, as after a drought, use
# `kept.model_by_age`, which has a stage for each year of life.
#
# ### Which animals to take
#
# Taking 8.0% of every class holds this herd steady. So do many other plans, and `best_offtake`
# finds the one that earns most. We keep a bull for every 25 cows.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
oldest = kept.summary().loc["cows"]
nb.in_text(
    {
        "8.8%": kept.model.growth_rate - 1,
        "7.3%": selling.model.growth_rate - 1,
        "5%": oldest["culled_for_age"] / (oldest["head"] - oldest["deaths"]),
        "those of exact ages": bool(
            np.isclose(kept.model.growth_rate, kept.model_by_age.growth_rate)
        ),
        "8.0%": 1 - 1 / kept.model.growth_rate,
    }
)

# %%
natural, bulls = kept.model_without_offtake, {("bulls", "cows"): 1 / 25}
prices = [150, 450, 550, 170, 500, 700]  # illustrative
best = best_offtake(natural, prices, least_ratio=bulls)
even = uniform_offtake(natural, prices)

# %% [markdown]
# The best plan sells 28% of the heifers and 86% of the young bulls each year, and so feeds few
# males. With the animals culled for age, it earns 113 a year for each head kept, against 64 from
# the even share.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "28%": best.fractions[1],
        "86%": best.fractions[4],
        "113": best.value_per_head + best.culled_value,
        "64": even.value_per_head + even.culled_value,
    }
)

# %% [markdown]
# ### Sustainable is not safe
#
# Suppose, again for illustration, that one year in six is a drought, in which calving halves and
# many more animals die, and that droughts tend to come in runs.

# %%
dry = replace(kept, calving_rate=0.3, mortality=[0.4, 0.2, 0.2])
good, bad = kept.model_by_age, dry.model_by_age
weather = DroughtModel(good, bad, frequency=1 / 6, persistence=0.3)
sustainable = weather.sustainable_share().value

# %% tags=["hide-input"] jupyter={"source_hidden": true}
average = 1 - 1 / weather.average_year.growth_rate
ax = nb.axes("year", "chance of halving (%)", height=2.8, xlim=(0, 50))
risk = {}
for share in (average, sustainable, 0.02, 0):
    taking = replace(
        weather, good=good.after_offtake(share), bad=bad.after_offtake(share)
    )
    runs = taking.project(1000 * good.stable_structure, years=50)
    risk[share] = runs.risk_below(500)
    ax.plot(100 * risk[share], label=f"take {share:.1%}")
nb.figure(
    ax,
    "The chance that the herd has halved by each year, in 10,000 futures.",
    alt="The chance climbs year by year, and faster the more is taken.",
)

# %% [markdown]
# A keeper who plans on the *average* year would take 4.4% of every class. Only 4.0% leaves no
# decline in the long run, because growth multiplies: a loss of a fifth is not undone by a gain of
# a fifth.
#
# Even that offtake halves 37% of herds within 50 years, since nothing pulls a herd back up after a
# bad run. Taking 2% halves 15% of them.
#
# [Keep and sell](keep_and_sell.ipynb) gives the sales, the income and the drought risk of your own
# herd, in whole animals.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "4.4%": average,
        "4.0%": sustainable,
        "37%": risk[sustainable][-1],
        "15%": risk[0.02][-1],
    }
)

# %% [markdown]
# ## Exercises
#
# **1.** With only 40% of the handout's heifers staying, what birth rate just holds the herd
# steady? Use `net_reproductive_rate`, the calves that one calf will leave.

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
needed = mended["b"] / cattle(**mended).net_reproductive_rate
steady = cattle(**mended | {"b": needed})
print(f"b = {needed:.2f}, which gives λ = {steady.growth_rate:.3f}")

# %% [markdown]
# **2.** A keeper will not sell heifers. What does that rule cost?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
proud = best_offtake(natural, prices, protected=["heifers"], least_ratio=bulls)
free, bound = (p.value_per_head + p.culled_value for p in (best, proud))
print(f"{free - bound:.1f} a year for each head kept")

# %% [markdown]
# **3.** Describe the handout's herd with the other measures of a
# [`StageModel`](../book/api/stages.md). How long is a generation?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
measures = {
    "first year's growth over λ (reactivity)": handout.reactivity(start),
    "lasting effect of the start (inertia)": handout.inertia(start),
    "speed of settling (damping ratio)": handout.damping_ratio,
    "net reproductive rate": handout.net_reproductive_rate,
    "generation time (years)": handout.generation_time,
    "a calf's life expectancy (years)": handout.life_expectancy[0],
}
nb.table(pd.Series(measures), "The handout's rates, as printed.", ".3f")

# %% [markdown]
# ## Every claim, checked
#
# The [scorecard](../book/scorecard.md#the-verdicts) defines the verdicts. We take $n = 20$, or 30
# for the matrix. One misprint changes nothing: our copy reads $N_{t + \boxed{\scriptstyle 1}} = P^n N_t$ for
# $N_{t + \boxed{\scriptstyle n}} = P^n N_t$.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def gap(left, right):
    worst = np.abs(np.divide(left, right) - 1).max()
    if worst < 1e-3:
        return nb.Finding(True, "the two sides agree")
    return nb.Finding(False, f"the two sides differ by up to {worst:.0%}")


def written_out(Y, S, A, b, sy, ps, ss, pa):
    return [b * A, sy * Y + ps * S, ss * S + pa * A]


power = np.linalg.matrix_power(handout.matrix, 20)
ledger.record(
    diagram=None,
    product=gap(written_out(*start, **printed), ahead[1]),
    recursion=nb.Slip(
        gap(power @ start, ahead[1]), gap(power @ start, ahead[20])
    ),
    diagonal=nb.Finding(
        np.allclose(scaled, np.eye(3), atol=0.01),
        f"rank {np.linalg.matrix_rank(scaled, 1e-6)}, not 3",
    ),
    multiplier=nb.Slip(
        gap(power @ start, factor * start),
        gap(power @ ahead[20], factor * ahead[20]),
    ),
    shares=nb.Finding(
        printed["ps"] + printed["ss"] <= 1,
        "{ps:.0%} stay and {ss:.0%} mature".format(**printed),
    ),
)
ledger.audit()
