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
# # Poultry: which growth curve predicts the flock?
#
# A poultry farm in Jigawa State, Nigeria, has ten yearly counts. Does its flock grow without
# limit, as Malthus had it, or level off, as Verhulst had it?
#
# > Iguda, Bala and Gimba (2017), "On the application of single specie dynamic population model",
# > *Bayero Journal of Pure and Applied Sciences* 10(1), 306–311.
#
# The paper finds no significant difference between either model and the counts, and concludes that
# either will do. We reproduce its tests, once one mistyped count is allowed for. The conclusion
# does not follow: in the last year Malthus is 58% too high and Verhulst 89% too low.

# %% tags=["setup", "hide-input"]
import numpy as np
import pandas as pd
import scipy.stats

from herdlib import growth, stats
from herdlib import notebook as nb
from herdlib.notebook import Finding, Slip

nb.setup()
ledger = nb.Ledger("poultry")

# %% tags=["remove-cell"]
_last = nb.load("poultry", "table_1")["birds"][2010]
nb.in_text(
    {
        "58%": growth.curve("exponential", 9, 7500, 0.7) / _last - 1,
        "89%": 1 - growth.curve("logistic", 9, 7500, 0.717, 306_810) / _last,
    }
)

# %% [markdown]
# ## The models
#
# Malthus's flock grows in proportion to its size:
#
# $$
# \frac{dN}{dt} = DN, \qquad N(t) = N_0 e^{Dt}. \quad \text{(4, 7)}
# $$
#
# Verhulst's slows as it nears a capacity:
#
# $$
# \frac{dN}{dt} = \gamma N \left(1 - \frac{N}{N_\infty}\right),
# $$
#
# $$
# N(t) = \frac{N_\infty}{1 + \frac{N_\infty - N_0}{N_0} e^{-\gamma t}}. \quad \text{(9)}
# $$
#
# | symbol | meaning | unit | in `herdlib` |
# |---|---|---|---|
# | $t$ | time since 2001 | years | `times` |
# | $N_0$ | the flock in 2001 | birds | `initial` |
# | $D$, $\gamma$ | growth rate | per year | `rate` |
# | $N_\infty$ | capacity | birds | `capacity` |
#
# ## The reproduction
#
# ### Table 1

# %%
counts = nb.load("poultry", "table_1")["birds"]
nb.table(counts, "Table 1. The flock on 15 January of each year.")

# %% tags=["remove-input"]
ledger.check(
    dates=None,
    repeated_counts=pd.DataFrame({"Table 2": counts, "Table 3": counts}),
)

# %% [markdown]
# ### Malthus: Table 2
#
# The paper takes the rate from the first two counts alone, and rounds it to one decimal.

# %%
t = pd.Series(counts.index - 2001, counts.index)
N0, N1 = counts[2001], counts[2002]
D = round(np.log(N1 / N0), 1)
malthus = pd.Series(growth.curve("exponential", t, N0, D), counts.index)


# %% tags=["hide-input"]
def slope_at_start(*curve, step=1e-6):
    return (growth.curve(curve[0], step, *curve[1:]) - N0) / step


def agree(formula, slope):
    return Finding(
        np.isclose(formula, slope, rtol=1e-4),
        f"{formula:,.1f} against {slope:,.1f} birds a year",
    )


slope, step = slope_at_start("exponential", N0, D), 0.001
as_printed, mended = N0 + D * N0, N0 + D * N0 * step
worked = pd.DataFrame(
    {"exponent": D * t, "unrounded": malthus, "birds": malthus}
)
ledger.check(
    step=Slip(
        *(agree((after - N0) / step, slope) for after in (as_printed, mended))
    ),
    exponential=agree(D * N0, slope),
    first_ratio=N1 / N0,
    malthus_rate=np.log(N1 / N0),
    malthus_worked=Slip(
        worked, worked.assign(unrounded=np.floor(1000 * malthus) / 1000)
    ),
    table_2=malthus.to_frame("predicted"),
)

# %% [markdown]
# ### Verhulst: Table 3
#
# For the capacity, the paper counts the chicks that the first hens could hatch in a year. It then
# chooses the rate so that the curve passes through the second count.

# %%
hens = round(N0 * 10 / 11)  # ten hens to a cock
capacity = hens * 15 * 3
room = (capacity - N0) / N0
decay = (capacity - N1) / (N1 * room)
gamma = round(-np.log(decay), 3)
verhulst = pd.Series(
    growth.curve("logistic", t, N0, gamma, capacity), counts.index
)


# %% tags=["hide-input"]
def steps(values):
    return pd.Series(values).to_frame("value")


slope = slope_at_start("logistic", N0, gamma, capacity)
worked = pd.DataFrame(
    {"exponent": gamma * t, "denominator": capacity / verhulst}
)
# The denominators as the authors rounded them.
carried = nb.load("poultry", "verhulst_worked")["denominator"]
ledger.check(
    logistic=Slip(
        agree(gamma * (1 - N0 / capacity), slope),
        agree(gamma * N0 * (1 - N0 / capacity), slope),
    ),
    chicks=None,
    capacity_worked=steps(
        {"cocks": N0 - hens, "hens": hens, "capacity": capacity}
    ),
    hens=hens,
    rate_worked=steps(
        {
            "N∞ / N₀ in 250ths": 250 * capacity / N0,
            "N(0)": verhulst[2001],
            "N∞ − N₀": capacity - N0,
            "(N∞ − N₀) / N₀": room,
            "14978 × 39.908": N1 * room,
            "exp(−γ)": decay,
            "γ": -np.log(decay),
        }
    ),
    remainder=capacity - N1,
    verhulst_worked=Slip(
        worked,
        worked.assign(denominator=1 + room * np.exp(-gamma * t).round(5)),
    ),
    table_3=Slip(
        verhulst.to_frame("predicted"),
        (capacity / carried).to_frame("predicted"),
    ),
)

# %% [markdown]
# ### The tests: Tables 4 to 14
#
# The paper now treats the counts and the two sets of predictions as three independent samples, and
# asks whether their means differ.
#
# The tables that use the counts do not follow from Table 1. They do follow if the count for 2007
# is typed as 3**3**9,804 in place of 3**9**9,804, with 2009 as in Table 2. So we run each test
# twice: on Table 1, and *re-enacted* as the authors ran it. Both runs take the predictions as
# printed, as the authors did.

# %%
as_typed = counts.copy()
as_typed[2007], as_typed[2009] = 339_804, 1_398_485

predictions = {
    "Verhulst": nb.load("poultry", "table_3")["predicted"].dropna(),
    "Malthus": nb.load("poultry", "table_2")["predicted"].dropna(),
}
stated, as_run = (
    predictions | {"observed": observed} for observed in (counts, as_typed)
)


# %% tags=["hide-input"]
def both(test, *names):
    """Run a test on these groups, from Table 1 and then as the authors ran it."""
    return Slip(
        *(
            test({name: run[name] for name in names or run})
            for run in (stated, as_run)
        )
    )


def t_tests(groups):
    table = stats.t_test(groups).T
    table.loc["Levene F"], table.loc["Levene p"] = stats.levene(groups)[
        ["F", "p"]
    ]
    return table


# %% [markdown]
# Tables 4 to 9 take the groups in pairs. Levene's test asks whether two variances are equal; the
# pooled t-test assumes so, and Welch's does not.

# %%
ledger.check(
    table_4=both(stats.describe, "observed", "Malthus"),
    table_5=both(t_tests, "observed", "Malthus"),
    table_6=both(stats.describe, "observed", "Verhulst"),
    table_7=both(t_tests, "observed", "Verhulst"),
    table_8=both(stats.describe, "Verhulst", "Malthus"),
    table_9=both(t_tests, "Verhulst", "Malthus"),
)

# %% [markdown]
# Tables 10 to 14 take all three groups together.


# %% tags=["hide-input"]
def with_total(groups):
    return stats.describe(groups | {"total": pd.concat(groups)})


def post_hoc(groups):
    return pd.concat(
        {
            "Tukey": stats.tukey(groups),
            "Games-Howell": stats.games_howell(groups),
        }
    )


pairs = both(post_hoc)
ledger.check(
    table_10=both(with_total),
    table_11=both(lambda groups: stats.levene(groups).to_frame("Levene").T),
    table_12=both(stats.anova),
    table_13=both(
        lambda groups: stats.brown_forsythe(groups).to_frame("Brown-Forsythe").T
    ),
    table_14=pairs,
)

# %% [markdown]
# ### What the text says

# %% tags=["hide-input"]
couples = [
    ("observed", "Malthus"),
    ("observed", "Verhulst"),
    ("Verhulst", "Malthus"),
]
first, second, third = (both(t_tests, *names) for names in couples)
levene, anova = (
    both(lambda g: stats.levene(g)["p"]),
    both(lambda g: stats.anova(g)["p"].iloc[0]),
)
spreads = [
    test.recomputed.loc["Levene p", "pooled"] for test in (first, second, third)
]
smallest = min(
    *(test.recomputed.loc["p"].min() for test in (first, second, third)),
    anova.recomputed,
    stats.brown_forsythe(stated)["p"],
    pairs.recomputed["p"].min(),
)
errors = pd.DataFrame(
    {"Malthus": malthus / counts - 1, "Verhulst": verhulst / counts - 1}
)
ledger.check(
    text_malthus=Slip(
        first.recomputed.loc["p", "pooled"], first.reenacted.loc["p", "pooled"]
    ),
    text_verhulst=Slip(
        second.recomputed.loc["p", "welch"], second.reenacted.loc["p", "pooled"]
    ),
    text_models=third.recomputed.loc["p", "pooled"],
    text_levene_pairs=Finding(
        spreads[0] > 0.05 > max(spreads[1:]),
        "p = " + ", ".join(f"{p:.3f}" for p in spreads),
    ),
    text_levene=Slip(
        levene.recomputed, np.floor(1000 * levene.reenacted) / 1000
    ),
    text_choice=Finding(
        levene.recomputed > 0.05, f"Levene's p is {levene.recomputed:.3f}"
    ),
    text_anova=anova,
    no_difference=Finding(smallest > 0.05, f"the smallest p is {smallest:.3f}"),
    ceiling=Finding(
        counts.max() <= capacity, f"passed in {(counts > capacity).idxmax()}"
    ),
    either_model=Finding(
        errors.abs().max().max() < 0.25,
        ", ".join(
            f"{name} {error:+.0%}" for name, error in errors.loc[2010].items()
        )
        + " in 2010",
    ),
)

# %% [markdown]
# ## Where we part from the paper

# %% tags=["remove-input"]
ledger.close()

# %% [markdown]
# The mistyped count moves nearly every table, but no test changes its answer. What matters is a
# picture that the paper does not draw.

# %% tags=["hide-input"]
ax = nb.axes(
    "observed (birds)",
    "predicted (birds)",
    height=3.8,
    xscale="log",
    yscale="log",
)
ax.plot(counts, malthus, "o-", label="Malthus")
ax.plot(counts, verhulst, "s--", label="Verhulst")
ax.plot(counts, counts, "k:", label="a perfect model")
nb.figure(
    ax,
    "Predicted against observed, on log scales. Each point is a year.",
    alt="Malthus drifts above the line of perfect prediction. Verhulst bends far below it after the fifth year.",
)

# %% [markdown]
# Why do the tests miss this? They compare the *means* of ten years, and take the flock's growth
# for random scatter. That scatter is so large that even a very bad model passes. They also ignore
# which prediction belongs to which year, so a flock that shrinks from millions to 7,500 passes
# perfectly:

# %%
backwards = stats.t_test(
    {"observed": counts, "backwards": counts.to_numpy()[::-1]}
)
print(f"p = {backwards.loc['welch', 'p']:.2f}")

# %% [markdown]
# ## Try it
#
# Can you find a rate and a capacity that follow all ten counts? The log scale shows the early
# years, and the linear scale the late ones. With no capacity, the curve is Malthus's.


# %% tags=["hide-input"]
def view(rate, capacity, log):
    model = "logistic" if capacity else "exponential"
    miss = growth.curve(model, t, N0, rate, capacity) / counts - 1
    outcome = f"The curve misses by {miss.abs().mean():.1%} on average, and is {abs(miss[2010]):.1%} too {'high' if miss[2010] > 0 else 'low'} in 2010."
    times = np.linspace(0, 9, 46)
    line = nb.Curve(
        "this curve",
        2001 + times,
        growth.curve(model, times, N0, rate, capacity),
    )
    return nb.View(
        outcome,
        [line, nb.Curve("counts", counts.index, counts, style="dots")],
        log,
    )


sizes = {
    f"{k:,}": k
    for k in (
        capacity,
        10**6,
        2 * 10**6,
        4 * 10**6,
        7 * 10**6,
        13 * 10**6,
        30 * 10**6,
    )
}
controls = {
    "rate": nb.Control(
        "Growth rate (per year)",
        sorted([*np.arange(55, 86) / 100, gamma]),
        gamma,
    ),
    "capacity": nb.Control(
        "Capacity (birds)", sizes | {"none": None}, start=capacity
    ),
    "log": nb.Control("Scale", {"linear": False, "log": True}, start=False),
}
panel = nb.Axes("year", "flock (birds)", x_limits=(2001, 2010))
nb.explore(view, controls, [panel], source="the paper's Verhulst curve")

# %% [markdown]
# ## Going further
#
# ### A proper fit
#
# The paper's rates come from two counts, and its capacity from the first alone. Least squares uses
# all ten. We fit on the log scale, so that a 5% miss counts the same in any year, and add
# Gompertz's curve, which slows more gradually than the logistic.

# %%
fits = growth.compare(counts, held_out=2)

# %% tags=["hide-input"]
shown = fits[["aicc", "held_out_error"]].set_axis(
    ["AICc", "held-out error"], axis=1
)
nb.table(
    shown,
    "Lower is better for AICc, which weighs a curve's misses against its number of parameters, and for the error on 2009 and 2010 when the fit has not seen them.",
    {"AICc": ".1f", "held-out error": ".1%"},
)

# %%
logistic = growth.fit(counts, "logistic")
intervals = logistic.intervals()

# %% tags=["hide-input"]
shown = intervals.div([1, 1, 1e6], axis=0).set_axis(
    ["initial (birds)", "rate (per year)", "capacity (millions)"]
)
nb.table(shown, "The logistic fit, with 95% intervals.")

# %% [markdown]
# Growth is slowing, and both curves that slow predict the last two years far better than the
# exponential. The logistic has a rate of 0.669 and a capacity of 13.3 million, which is 43 times
# the paper's.
#
# Do not trust that capacity either. The flock has reached only 19% of it, and Gompertz's curve
# fits as well with no ceiling in sight.

# %% tags=["remove-cell"]
_K = logistic.parameters["capacity"]
assert "do not identify" in fits.loc["gompertz", "doubts"]
nb.in_text(
    {
        "0.669": logistic.parameters["rate"],
        "13.3 million": _K,
        "43": _K / capacity,
        "19%": counts[2010] / _K,
    }
)

# %% [markdown]
# ### A test that can tell the models apart
#
# Keep each prediction with its year, and look at the errors.

# %%
fitted = pd.Series(logistic.predict(counts.index), counts.index)
curves = pd.DataFrame(
    {"Malthus": malthus, "Verhulst": verhulst, "fitted logistic": fitted}
)
misses = np.log(curves.div(counts, axis=0))

# %% tags=["hide-input"]
ax = nb.axes("year", "predicted over observed", height=3, ylim=(0, 1.7))
for name, marker in zip(misses, "os^", strict=True):
    ax.plot(np.exp(misses[name]), marker=marker, label=name)
nb.figure(
    ax,
    "A good model stays near 1 in every year.",
    alt="The fitted logistic stays at 1. Malthus climbs to about 1.6 and Verhulst sinks to about 0.1.",
)

# %% [markdown]
# Each of the paper's curves is a logistic (Malthus's with an infinite capacity) whose parameters
# were set from the first two counts, not fitted to all ten. So an F-test can ask whether the
# fitted logistic leaves much smaller squared errors than they do.

# %%
squares, spare = (misses**2).sum(), len(counts) - 3
F = (
    (squares[["Malthus", "Verhulst"]] / squares["fitted logistic"] - 1)
    * spare
    / 3
)
tests = pd.DataFrame({"F": F, "p": scipy.stats.f.sf(F, 3, spare)})
nb.table(
    tests,
    "Each of the paper's curves against the fitted logistic.",
    {"p": ".0e"},
)

# %% [markdown]
# Both of the paper's sets of parameters are rejected, and Verhulst's by much the more. The
# p-values are rough, since one year's error carries into the next, but they are not close.
#
# ## Exercises
#
# **1.** Fit the exponential to the first five counts only. How far off is it in 2010?

# %% tags=["solution", "hide-cell"]
early = growth.fit(counts.loc[:2005], "exponential")
print(f"{early.predict(2010) / counts[2010] - 1:+.0%}")

# %% [markdown]
# **2.** Multiply every count by ten and call that a prediction. Does Welch's test reject it at 5%?

# %% tags=["solution", "hide-cell"]
tenfold = stats.t_test({"observed": counts, "predicted": 10 * counts}).loc[
    "welch", "p"
]
print(f"p = {tenfold:.2f}, so {'yes' if tenfold < 0.05 else 'no'}")
