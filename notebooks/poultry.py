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
# The paper's tests find no difference between either curve and the counts, so it concludes that
# either will do. But in the last year Malthus is 58% too high and Verhulst 89% too low. The tests
# are too weak to see it.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
import numpy as np
import pandas as pd
import scipy.stats

from herdlib import growth, stats
from herdlib import notebook as nb

nb.setup(strict=False)
ledger = nb.Ledger("poultry")
counts = nb.load("poultry", "table_1")["birds"]
t, N0 = counts.index - 2001, counts[2001]


def flock(rate, capacity=None):
    """The birds in each year, by Verhulst's curve if there is a capacity."""
    model = "logistic" if capacity else "exponential"
    return pd.Series(growth.curve(model, t, N0, rate, capacity), counts.index)


high = flock(0.7)[2010] / counts[2010]
low = flock(0.717, 306_810)[2010] / counts[2010]
nb.in_text({"58%": high - 1, "89%": 1 - low})

# %% [markdown]
# Can you find a rate and a capacity that follow all ten counts, on both scales? With no capacity,
# the curve is Malthus's.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def view(rate, capacity, log):
    miss = flock(rate, capacity) / counts - 1
    outcome = (
        f"The curve misses by {miss.abs().mean():.1%} on average, and is "
        f"{abs(miss[2010]):.1%} too {'high' if miss[2010] > 0 else 'low'} in 2010."
    )
    times = np.linspace(0, 9, 46)
    model = "logistic" if capacity else "exponential"
    birds = growth.curve(model, times, N0, rate, capacity)
    line = nb.Curve("this curve", 2001 + times, birds)
    dots = nb.Curve("counts", counts.index, counts, style="dots")
    return nb.View(outcome, [line, dots], log)


rates = sorted([*np.arange(55, 86) / 100, 0.717])
sizes = [306_810, *(millions * 10**6 for millions in (1, 2, 4, 7, 13, 30))]
capacities = {f"{size:,}": size for size in sizes} | {"none": None}
scales = {"linear": False, "log": True}
controls = {
    "rate": nb.Control("Growth rate (per year)", rates, start=0.717),
    "capacity": nb.Control("Capacity (birds)", capacities, start=306_810),
    "log": nb.Control("Scale", scales, start=False, menu=True),
}
panel = nb.Axes("year", "flock (birds)", x_limits=(2001, 2010))
nb.explore(view, controls, [panel], source="the paper's Verhulst curve")

# %% [markdown]
# ## The models
#
# Malthus's flock grows in proportion to its size:
#
# $$
# \frac{dN}{dt} = DN, \qquad N(t) = N_0 e^{Dt}. \quad \text{(4, 7)}
# $$
#
# Verhulst's slows as it nears a capacity, along the *logistic* curve:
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
# These are the paper's values. In the notebook, change them and run the cells below: our figures
# and tests follow.

# %%
malthus_rate = 0.7
verhulst_rate, capacity = 0.717, 306_810

# %%
curves = pd.DataFrame(index=counts.index)
curves["Malthus"] = growth.curve("exponential", t, N0, malthus_rate)
curves["Verhulst"] = growth.curve("logistic", t, N0, verhulst_rate, capacity)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ax = nb.axes("observed (birds)", "predicted (birds)", height=3.6)
ax.loglog(counts, curves["Malthus"], "o-", label="Malthus")
ax.loglog(counts, curves["Verhulst"], "s--", label="Verhulst")
ax.loglog(counts, counts, "k:", label="a perfect model")
nb.figure(
    ax,
    "Predicted against observed, on log scales. Each point is a year.",
    alt="With the paper's values, Malthus drifts above the line of perfect "
    "prediction. Verhulst bends far below it after the fifth year.",
)

# %% [markdown]
# ## The paper's tables

# %% tags=["remove-input"] jupyter={"source_hidden": true}
nb.table(counts, "Table 1. The flock on 15 January of each year.")

# %% [markdown]
# ### The predictions
#
# The paper takes Malthus's rate from the first two counts alone, and rounds it to one decimal.

# %%
N1 = counts[2002]
D = round(np.log(N1 / N0), 1)


# %% tags=["remove-input"] jupyter={"source_hidden": true}
def show_predictions(number, birds, caption):
    """Each of these two tables repeats the counts beside its predictions."""
    repeated = pd.DataFrame({"Table 2": counts, "Table 3": counts})

    def layout(predicted, observed):
        return predicted.join(
            observed[f"Table {number}"].rename("observed"), how="right"
        )[["observed", "predicted"]]

    ledger.table(
        f"table_{number}",
        birds,
        f"Table {number}. {caption}",
        layout=layout,
        beside={"repeated_counts": repeated},
    )


malthus = flock(D)
show_predictions(
    2, malthus.to_frame("predicted"), "Malthus's predictions, in birds."
)

# %% [markdown]
# For Verhulst's capacity, it counts the chicks that the first hens could hatch in a year. It then
# chooses the rate so that the curve passes through the second count.

# %%
hens = round(N0 * 10 / 11)  # ten hens to a cock
N_inf = hens * 15 * 3  # 15 chicks, three times a year
room = (N_inf - N0) / N0
gamma = round(np.log(N1 * room / (N_inf - N1)), 3)

# %% tags=["remove-input"] jupyter={"source_hidden": true}
verhulst = flock(gamma, N_inf)
# The denominators as the authors rounded them.
carried = nb.load("poultry", "verhulst_worked")["denominator"]
both = (birds.to_frame("predicted") for birds in (verhulst, N_inf / carried))
show_predictions(
    3,
    nb.Slip(*both),
    "Verhulst's predictions, in birds. The paper rounds as it goes.",
)

# %% [markdown]
# **The flock outgrows its capacity.** It passes 306,810 birds in 2007, and is 8.4 times that by
# 2010. One year's chicks from the first hens are no limit, because the chicks grow up and breed too.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
passed = (counts > N_inf).idxmax()
nb.in_text({"306,810": N_inf, "2007": passed, "8.4": counts[2010] / N_inf})

# %% [markdown]
# ### The tests
#
# The paper treats the counts and its two columns of predictions as three independent samples, and
# asks whether their means differ. A p-value below 0.05 would say that they do.
#
# **One mistyped count moves nine tables.** They follow exactly once the count for 2007 is entered
# as 3**3**9,804 in place of 3**9**9,804, with 2009 as in Table 2. The mean flock is then 555,650,
# where Table 1 gives 561,650. No test changes its outcome.
#
# Of two values in a cell, the lower, shaded one is ours, from Table 1. We round to whole
# birds; the audit has every printed digit. Wide tables scroll sideways.

# %%
as_typed = counts.copy()
as_typed[2007], as_typed[2009] = 339_804, 1_398_485

# %% tags=["hide-input"] jupyter={"source_hidden": true}
# Both runs take the predictions as printed, as the authors did.
printed = {
    "Verhulst": nb.load("poultry", "table_3")["predicted"],
    "Malthus": nb.load("poultry", "table_2")["predicted"],
}
runs = [printed | {"observed": birds} for birds in (counts, as_typed)]
headings = {
    "sd": "std. deviation",
    "se": "std. error",
    "lower": "95% lower",
    "upper": "95% upper",
    "sum_of_squares": "sum of squares",
    "mean_square": "mean square",
}
in_birds = [*headings, "mean", "difference", "min", "max"]
tables = {}


def by_test(cells):
    """Put each test's name above its pairs, to save a phone two columns."""
    blocks = []
    for name, pairs in cells.groupby("test", sort=False):
        labels = [f"{one} − {other}" for _, one, other in pairs.index]
        blocks.append(pairs.set_axis(labels).reindex([f"{name}:", *labels]))
    return pd.concat(blocks)


def show(number, caption, test, *names):
    """Run a test on these groups from Table 1, and as the authors ran it."""
    results = [test({n: run[n] for n in names or run}) for run in runs]
    tables[number], turned = nb.Slip(*results), test is t_tests

    def layout(cells):
        cells = cells.T.rename_axis("t-test") if turned else cells
        cells = by_test(cells) if cells.index.nlevels > 1 else cells
        cells = cells.replace(r"E\+006$", " million", regex=True)
        return cells.rename(index={"welch": "Welch"}, columns=headings)

    ledger.table(
        f"table_{number}",
        nb.Slip(*(each.T if turned else each for each in results)),
        f"Table {number}. {caption}",
        whole=in_birds,
        legend=False,
        layout=layout,
    )


def t_tests(groups):
    table = stats.t_test(groups)
    table[["Levene F", "Levene p"]] = stats.levene(groups)[["F", "p"]].tolist()
    return table


nb.in_text({"555,650": as_typed.mean(), "561,650": counts.mean()})

# %% [markdown]
# Tables 4 to 9 take the groups in pairs. Levene's test asks whether two variances are equal. The
# pooled t-test assumes that they are, and Welch's does not.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
pair = "observed", "Malthus"
show(4, "The counts and Malthus's predictions.", stats.describe, *pair)
show(5, "The counts less Malthus's predictions.", t_tests, *pair)
pair = "observed", "Verhulst"
show(6, "The counts and Verhulst's predictions.", stats.describe, *pair)
show(7, "The counts less Verhulst's predictions.", t_tests, *pair)
pair = "Verhulst", "Malthus"
show(8, "The two sets of predictions.", stats.describe, *pair)
show(9, "Verhulst's predictions less Malthus's.", t_tests, *pair)

# %% [markdown]
# Tables 10 to 14 take all three groups. The analysis of variance and Tukey's test assume
# equal variances. Levene's test rejects that, so Brown and Forsythe's test and Games and Howell's
# are the ones to read.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def with_total(groups):
    return stats.describe(groups | {"total": pd.concat(groups)})


def levene(groups):
    return stats.levene(groups).to_frame("Levene").T


def brown_forsythe(groups):
    return stats.brown_forsythe(groups).to_frame("Brown-Forsythe").T


def post_hoc(groups):
    tests = {"Tukey": stats.tukey, "Games-Howell": stats.games_howell}
    return pd.concat({name: test(groups) for name, test in tests.items()})


show(10, "All three groups.", with_total)
show(11, "The test of equal variances.", levene)
show(12, "The analysis of variance.", stats.anova)
show(13, "The test of equal means, with unequal variances.", brown_forsythe)
show(14, "Each group less each other group.", post_hoc)
spread = tables[11].recomputed["p"].item()
nb.in_text({"Levene's test rejects that": spread < 0.05})

# %% [markdown]
# **Finding no difference does not show that a curve predicts.** No test finds one, though
# Malthus's flock for 2010 is 14 times Verhulst's. The tests take the flock's growth for random
# scatter, which is then so large that a very bad model passes. They also ignore which prediction
# belongs to which year, so the counts in reverse pass perfectly:

# %%
guesses = {**curves.loc[2002:], "reversed": counts[::-1]}
for name, guess in guesses.items():
    test = stats.t_test({"observed": counts, name: guess})
    print(f"{name}: p = {test.loc['welch', 'p']:.2f}")

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
backwards = stats.t_test({"observed": counts, "reversed": counts[::-1]})
smallest = min(tables[k].recomputed["p"].min() for k in (5, 7, 9, 12, 13, 14))
nb.in_text(
    {
        "No test finds one": smallest > 0.05,
        "14": malthus[2010] / verhulst[2010],
        "pass perfectly": np.allclose(backwards["p"], 1),
    }
)

# %% [markdown]
# ## Going further
#
# ### Fit all ten counts
#
# The paper's rates come from two counts, and its capacity from one. Least squares uses them all.
# We fit on the log scale, so that a 5% miss counts the same in any year, and add Gompertz's curve,
# which slows more gradually than the logistic.

# %%
fits = growth.compare(counts, held_out=2)
logistic = growth.fit(counts, "logistic")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
scores = {"aicc": "AICc", "held_out_error": "held-out error"}
nb.table(
    fits[list(scores)].rename(columns=scores),
    "Lower is better for AICc, which weighs a curve's misses against its number "
    "of parameters, and for the error on 2009 and 2010 if they are held out.",
    {"AICc": ".1f", "held-out error": ".1%"},
)
intervals = logistic.intervals().div([1, 1, 1e6], axis=0)
intervals.index = ["N₀ (birds)", "γ (per year)", "N∞ (millions)"]
nb.table(intervals, "The logistic fit, with 95% intervals.")

# %% [markdown]
# Growth is slowing: both curves that slow predict the last two years better than the
# exponential. The logistic has a rate of 0.669 and a capacity of 13.3 million, which is 43 times
# the paper's.
#
# Do not trust that capacity either. The flock has reached only 19% of it, and Gompertz's curve
# fits as well with no ceiling in sight.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
K, error = logistic.parameters["capacity"], fits["held_out_error"]
gompertz = fits.loc["gompertz"]
nb.in_text(
    {
        "better than the exponential": error.idxmax() == "exponential",
        "0.669": logistic.parameters["rate"],
        "13.3 million": K,
        "43": K / N_inf,
        "19%": counts[2010] / K,
        "fits as well": gompertz["aicc"] < logistic.aicc + 2,
        "no ceiling in sight": "identify a capacity" in gompertz["doubts"],
    }
)

# %% [markdown]
# ### A test that can tell the curves apart
#
# Keep each prediction with its year.

# %%
fitted = logistic.predict(counts.index)
ratios = curves.assign(fitted=fitted).div(counts, axis=0)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ax = nb.axes("year", "predicted over observed", height=3)
for name, marker in zip(ratios, "os^", strict=True):
    label = name.replace("fitted", "fitted logistic")
    ax.plot(ratios[name], marker=marker, label=label)
ax.set_ylim(bottom=0)
nb.figure(
    ax,
    "A good model stays near 1 in every year.",
    alt="The fitted logistic stays at 1. With the paper's values, Malthus climbs "
    "to about 1.6 and Verhulst sinks to about 0.1.",
)

# %% [markdown]
# Each of the paper's curves is a logistic, Malthus's with an infinite capacity. So an F-test can
# ask whether fitting leaves much smaller errors.

# %%
squares, df = (np.log(ratios) ** 2).sum(), len(counts) - 3
F = (squares.drop("fitted") / squares["fitted"] - 1) * df / 3
tests = pd.DataFrame({"F": F, "p": scipy.stats.f.sf(F, 3, df)})
nb.table(tests, "Each curve against the fitted logistic.", {"p": ".0e"})

# %% [markdown]
# With the paper's values both curves are rejected, and Verhulst's by much the more. The p-values
# are rough, since one year's error carries into the next, but they are not close.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "both curves are rejected": tests["p"].max() < 0.001,
        "Verhulst's by much the more": F["Verhulst"] > 10 * F["Malthus"],
    }
)

# %% [markdown]
# ## Exercises
#
# **1.** Fit the exponential to the first five counts only. How far off is it in 2010?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
early = growth.fit(counts.loc[:2005], "exponential")
print(f"{early.predict(2010) / counts[2010] - 1:+.0%}")

# %% [markdown]
# **2.** Multiply every count by ten and call that a prediction. Does Welch's test reject it at 5%?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
tenfold = stats.t_test({"observed": counts, "predicted": 10 * counts})
p = tenfold.loc["welch", "p"]
print(f"p = {p:.2f}, so {'yes' if p < 0.05 else 'no'}")

# %% [markdown]
# ## Every claim, checked
#
# Two equations lack a factor, which harms neither curve. Equation 1 has birth and death rates $b$
# and $c$, with $D = b - c$:
#
# $$
# \begin{aligned}
# &\text{our copy:} \\
# &N(t + \partial t) = N + bN - cN \\
# &\text{corrected:} \\
# &N(t + \partial t) = N + (bN - cN)\,\boxed{\partial t}
# \end{aligned}
# $$
#
# The other is Verhulst's equation:
#
# $$
# \begin{aligned}
# \text{our copy:} \quad \frac{dN}{dt} &= \gamma \left(1 - \frac{N}{N_\infty}\right) \\
# \text{corrected:} \quad \frac{dN}{dt} &= \gamma\,\boxed{N} \left(1 - \frac{N}{N_\infty}\right)
# \end{aligned}
# $$
#
# We test each against its curve's slope in 2001. The
# [scorecard](../book/scorecard.md#the-verdicts) defines the verdicts.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def slope_at_start(model, *parameters, step=1e-6):
    return (growth.curve(model, step, N0, *parameters) - N0) / step


def agree(formula, slope):
    evidence = f"{formula:,.1f} against {slope:,.1f} birds a year"
    return nb.Finding(np.isclose(formula, slope, rtol=1e-4), evidence)


def steps(values):
    return pd.Series(values).to_frame("value")


def cell(number, row, column="p"):
    """One value of a table, from Table 1 and as the authors ran it."""
    both = tables[number].recomputed, tables[number].reenacted
    return nb.Slip(*(table.loc[row, column] for table in both))


# Malthus's curve.
slope, step = slope_at_start("exponential", D), 0.001
worked = pd.DataFrame(
    {"exponent": D * t, "unrounded": malthus, "birds": malthus}
)
cut_short = worked.assign(unrounded=np.floor(1000 * malthus) / 1000)
as_printed, corrected = N0 + D * N0, N0 + D * N0 * step
ledger.record(
    dates=None,
    step=nb.Slip(
        *(agree((N - N0) / step, slope) for N in (as_printed, corrected))
    ),
    exponential=agree(D * N0, slope),
    first_ratio=N1 / N0,
    malthus_rate=np.log(N1 / N0),
    malthus_worked=nb.Slip(worked, cut_short),
)

# Verhulst's curve.
slope, free = slope_at_start("logistic", gamma, N_inf), 1 - N0 / N_inf
decay = (N_inf - N1) / (N1 * room)
worked = pd.DataFrame({"exponent": gamma * t, "denominator": N_inf / verhulst})
rounded = worked.assign(denominator=1 + room * np.round(np.exp(-gamma * t), 5))
ledger.record(
    logistic=nb.Slip(
        agree(gamma * free, slope), agree(gamma * N0 * free, slope)
    ),
    chicks=None,
    capacity_worked=steps(
        {"cocks": N0 - hens, "hens": hens, "capacity": N_inf}
    ),
    hens=nb.Slip(hens, N0 * 9 / 10),
    rate_worked=steps(
        {
            "N∞ / N₀ in 250ths": 250 * N_inf / N0,
            "N(0)": verhulst[2001],
            "N∞ − N₀": N_inf - N0,
            "(N∞ − N₀) / N₀": room,
            "14978 × 39.908": N1 * room,
            "exp(−γ)": decay,
            "γ": -np.log(decay),
        }
    ),
    remainder=N_inf - N1,
    verhulst_worked=nb.Slip(worked, rounded),
)

# The discussion and the conclusion.
spreads = [cell(k, "pooled", "Levene p").recomputed for k in (5, 7, 9)]
factors = pd.DataFrame({"Malthus": malthus, "Verhulst": verhulst}).div(
    counts, axis=0
)
misses = (
    f"{name} {factor - 1:+.0%}" for name, factor in factors.loc[2010].items()
)
ledger.record(
    text_malthus=cell(5, "pooled"),
    text_verhulst=nb.Slip(
        cell(7, "welch").recomputed, cell(7, "pooled").reenacted
    ),
    text_models=cell(9, "pooled").recomputed,
    text_levene_pairs=nb.Finding(
        spreads[0] > 0.05 > max(spreads[1:]),
        "p = " + ", ".join(f"{p:.3f}" for p in spreads),
    ),
    text_levene=nb.Slip(
        spread, np.floor(1000 * cell(11, "Levene").reenacted) / 1000
    ),
    text_choice=nb.Finding(spread > 0.05, f"Levene's p is {spread:.3f}"),
    text_anova=cell(12, "between"),
    no_difference=nb.Finding(
        smallest > 0.05, f"the smallest p is {smallest:.3f}"
    ),
    ceiling=nb.Finding(counts.max() <= N_inf, f"passed in {passed}"),
    either_model=nb.Finding(
        factors.stack().between(1 / 2, 2).all(), ", ".join(misses) + " in 2010"
    ),
)
ledger.audit()
