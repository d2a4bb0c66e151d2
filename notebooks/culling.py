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
# # Culling: how many cattle to take each year?
#
# A ranch's herd is outgrowing the grass. How many should the owner cull each year to hold it
# steady?
#
# > A short paper on a Malthusian cattle herd under a fixed quota. Our copy has no title or
# > authors, so we [cite it by description](../book/bibliography.md).
#
# The paper finds a critical quota just above 303 head a year, and its arithmetic holds. But that
# quota balances the herd on a knife edge, and five counts cannot say where the edge is. Culling
# down to a target works where a quota cannot.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
import numpy as np
import pandas as pd
from scipy import integrate, optimize, stats

from herdlib import culling, growth, plan
from herdlib import notebook as nb

nb.setup(strict=False)
ledger = nb.Ledger("culling")

# The paper's fit, rounded as the paper rounds it.
table_1 = nb.load("culling", "table_1")["head"]
fitted = growth.fit(table_1, "exponential").parameters
R0 = round(np.exp(round(np.log(fitted["initial"]), 5)), 4)
alpha = round(fitted["rate"], 2)
R4 = R0 * np.exp(4 * alpha)
critical = culling.critical_quota(R4, alpha)


def ranch(t, quota, rate=alpha):
    """The herd t years after 2011, with culling from t = 4."""
    culled = culling.project(R4, rate, quota, np.maximum(t - 4, 0))
    return np.where(t < 4, R4 * np.exp(rate * (t - 4)), culled)


def last_year(quota, rate=alpha):
    return 4 + culling.extinction_time(R4, rate, quota)


nb.in_text({"303": critical, "just above": critical > 303})

# %% [markdown]
# Step the quota down to the critical value and past it, then move the growth rate by one notch.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def view(quota, rate):
    end, years = last_year(quota, rate), np.linspace(0, 30, 151)
    head = ranch(years, quota, rate)
    if quota == culling.critical_quota(R4, rate):
        outcome = f"The herd stays at {R4:,.0f} head."
    elif np.isfinite(end):
        outcome = f"The herd is gone in year {end:.0f}, counted from 2011."
    else:
        outcome = f"The herd keeps growing, to {head[-1]:,.0f} head in year 30."
    return nb.View(outcome, [nb.Curve("this quota", years, head)])


stops = [250, 270, 280, 290, 300, 302, 303, 304, 306, 310, 320, 330, 350]
quotas = {f"{q:.5g}": q for q in sorted([*stops, critical])}
rates = np.arange(280, 361, 5) / 1000
controls = {
    "quota": nb.Control("Quota (head per year)", quotas, start=304),
    "rate": nb.Control("Growth rate (per year)", rates, start=alpha),
}
panel = nb.Axes("years since 2011", "herd (head)", (0, 30), (0, 2000))
nb.explore(view, controls, [panel], source="the paper's Figure 1")

# %% [markdown]
# ## The model
#
# Left alone, the herd grows in proportion to its size:
#
# $$
# \frac{dR}{dt} = \alpha R, \qquad R(t) = R_0 e^{\alpha t}. \quad \text{(1, 2)}
# $$
#
# From 2015, which is $t = 4$, the owner removes $q$ head a year, at an even pace. Then
# $dR/dt = \alpha R - q$, and
#
# $$
# R(t) = R_0 e^{\alpha t} - \frac{q}{\alpha}\left(e^{\alpha (t - 4)} - 1\right). \quad \text{(10)}
# $$
#
# The herd stands still when the cull equals its growth, so the critical quota is
# $\bar q = \alpha R(4)$.
#
# | symbol | meaning | unit | in `herdlib` |
# |---|---|---|---|
# | $t$ | time since 2011 | years | `times` |
# | $R_0$ | the herd in 2011 | head | `initial` |
# | $R(4)$ | the herd at the first cull | head | `herd` |
# | $\alpha$ | growth rate | per year | `rate` |
# | $q$ | quota | head per year | `quota` |
#
# In the notebook, change these values and rerun. The paper's figures stay fixed.

# %%
herd, rate, quota = 947.13, 0.32, 304

# %%
balance = culling.critical_quota(herd, rate)
years = culling.extinction_time(herd, rate, quota)  # from the first cull
fate = f"gone in {years:.1f} years" if years < np.inf else "never gone"
print(f"critical quota: {balance:.2f} a year\nherd: {fate}")

# %% [markdown]
# ## The paper's table and figures
#
# On the log scale the unculled herd is a straight line, $\ln R = \ln R_0 + \alpha t$, which the
# paper fits by least squares.

# %%
counts = nb.load("culling", "table_1")["head"]
fit = growth.fit(counts, "exponential")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
nb.table(
    counts.to_frame().assign(fitted=fit.predict(counts.index)),
    "Table 1. The cattle at the start of each year, beside the fit: "
    "R₀ = {initial:.2f} and α = {rate:.4f}.".format(**fit.parameters),
    ",.0f",
)

# %% [markdown]
# **This is no ordinary herd.** It grows by 38% a year. If no animal died, and every cow calved
# yearly from the age of two (half the calves female), a herd would settle to a yearly multiplier
# $\lambda$ with $\lambda^2 = \lambda + 0.5$: growth of 36.6%.
#
# So the ranch bought cattle, began with mostly cows, or is a textbook's: a 2007
# [class presentation](../book/bibliography.md) has the same counts, of reedbuck. Do not expect
# such a yield.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
fastest = np.roots([1, -1, -0.5]).max() - 1
nb.in_text({"38%": np.expm1(fit.parameters["rate"]), "36.6%": fastest})

# %% tags=["hide-input"] jupyter={"source_hidden": true}
t = np.linspace(0, 25, 251)
printed_quota = 303.0836722
for number, (q, top, ending) in enumerate(
    [
        (304, 1000, "plunges to zero"),
        (303, 1200, "climbs again"),
        (printed_quota, 1000, "stays flat"),
    ],
    start=1,
):
    limits = {"xlim": (0, 25), "ylim": (0, top)}
    ax = nb.axes("years since 2011", "herd (head)", height=2.3, **limits)
    ax.plot(t, ranch(t, q), clip_on=False)
    alt = f"The herd rises for four years, holds, then {ending}."
    caption = f"Figure {number}. A quota of {q}."
    if number == 1:
        ax.plot(table_1.index - 2011, table_1, "ko", ms=4, clip_on=False)
        caption += " The dots are Table 1."
        alt += " The five counts lie on the rise."
    nb.figure(ax, caption, alt)

# %% [markdown]
# **The balance is unstable.** Any gap between the herd and $q/\alpha$ grows as fast as the herd
# itself would. The quota of Figure 3 is misprinted by 0.001 head a year, and even that ends the
# "constant" herd at $t = 43.4$.
#
# **One cull a year needs another number.** An owner who culls once must take 357 head after the
# year's growth, or 259 before it.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "0.001": printed_quota - critical,
        "43.4": last_year(printed_quota),
        "357": culling.yearly_quota(R4, alpha),
        "259": culling.yearly_quota(R4, alpha, before_growth=True),
    }
)

# %% [markdown]
# ## Going further
#
# ### No fixed quota is safe
#
# The paper weighs 303 against 304. But five counts only place the critical quota between 279 and
# 329, with 95% confidence. Even a known rate would not help, because years differ: after a poor
# one the same quota is a larger share of a smaller herd, and the slide feeds itself.
#
# So we simulate 30 years many times, each with its own mean growth and years that vary by about
# 2.5%. The cull is once a year, before the growth, so the balance lies near 260. For
# illustration, the pasture carries 1,200 head, and a fall below a quarter of today's herd is a
# collapse.

# %%
limit = 1200
known, today = plan.estimate_growth(counts), counts.iloc[-1]
tried = [
    plan.simulate(today, known, "quota", q, limit=limit)
    for q in range(220, 301, 4)
]

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
# The fit's uncertainty, carried through ln q = ln α + ln R₀ + 4α.
_, covariance = np.polyfit(counts.index - 2011, np.log(counts), 1, cov=True)
gradient = np.array([1 / fitted["rate"] + 4, 1])
margin = stats.t.ppf(0.975, 3) * np.sqrt(gradient @ covariance @ gradient)
exact = plan.Growth(known.rate, 0, known.variation)
least = plan.recommend(today, exact, limit=limit, runs=1000).rules["risk"]
once = culling.yearly_quota(today, known.rate, before_growth=True)
nb.in_text(
    {
        "279": critical * np.exp(-margin),
        "329": critical * np.exp(margin),
        "Even a known rate would not help": least["quota"] > 0.99,
        "2.5%": known.variation,
        "260": round(once, -1),
    }
)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
risks = [(o.collapse, o.overshoot, o.risk) for o in tried]
ax = nb.axes("quota (head per year)", "chance in 30 years (%)", ylim=(0, 104))
labels = ["collapse", "overgrazing", "either"]
ax.plot([o.level for o in tried], 100 * np.array(risks), label=labels)
nb.figure(
    ax,
    "A low quota overgrazes, and a high one empties the ranch.",
    alt="As the quota rises the chance of overgrazing falls and that of "
    "collapse rises. The chance of one or the other stays near 100%.",
)

# %% [markdown]
# ### A rule that responds to the count
#
# A fixed *share* takes less from a smaller herd. Culling down to a *target* goes further, and
# undoes each year's luck at once. `plan.recommend` finds each rule's best level.

# %%
compared = plan.recommend(today, known, limit=limit, risk=0.05)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
rules = compared.rules
levels = [
    f"{level:.1%}" if rule == "share" else f"{level:.0f} head"
    for rule, level in rules["level"].items()
]
shown = rules[["level", "offtake", "risk"]].assign(level=levels)
nb.table(
    shown.rename(columns={"offtake": "culled a year"}),
    "Each rule at its best level, with its chance of collapse or overgrazing. "
    "A quota yields less than its level because some herds die out.",
    {"culled a year": ",.0f", "risk": ".0%"},
)

# %% [markdown]
# Only the target keeps the risk to 5%. Culling down to 735 head after each count yields about 280
# a year, and needs no estimate of the growth rate to apply.
#
# These risks rank the rules, but are too low to act on: they suppose 30 years as calm as those
# on record. The [planner](your_herd.ipynb) allows for bad years that a record does not show.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "Only the target": rules["safe"].tolist() == [False, False, True],
        "735": rules.loc["target", "level"],
        "280": rules.loc["target", "offtake"],
    }
)

# %% [markdown]
# ## Exercises
#
# **1.** The owner waits two more years before culling. What is the critical quota then?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
later = herd * np.exp(rate * 2)
print(f"{culling.critical_quota(later, rate):.0f} head a year")

# %% [markdown]
# **2.** How long does the herd last under each of the paper's quotas? And under the exact one, if
# ten cattle are stolen in 2015?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
cases = {
    "303": (R4, 303),
    "critical, exact": (R4, critical),
    "critical, as printed": (R4, printed_quota),
    "304": (R4, 304),
    "exact, ten stolen": (R4 - 10, critical),
}
left = pd.Series(
    {k: culling.extinction_time(R, alpha, q) for k, (R, q) in cases.items()}
)
fates = pd.DataFrame({"from 2011": left + 4, "from 2015": left})
nb.table(
    fates.rename_axis("quota"),
    "Years until the herd is gone.",
    ".1f",
)

# %% [markdown]
# **3.** Suppose that the yearly variation were known exactly. How far does the target fall as it
# goes from 2.5% to 10%?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
for variation in (0.025, 0.1):
    varied = plan.Growth(known.rate, variation / np.sqrt(4), variation)
    table = plan.recommend(today, varied, limit=limit, runs=2000).rules
    print(f"{variation:.1%}: a target of {table['level']['target']:.0f} head")

# %% [markdown]
# ## Every claim, checked
#
# The [scorecard](../book/scorecard.md#the-verdicts) defines the verdicts. We test the derivation
# against numerical integration, at $t = 10$ under a quota of 250.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def agree(formula, reference):
    evidence = f"{formula:,.2f} by formula, {reference:,.2f} numerically"
    return nb.Finding(np.isclose(formula, reference), evidence)


def integrated(start, q, years):
    def slope(R, _):
        return alpha * R - q

    return integrate.odeint(slope, start, [0, years], rtol=1e-10)[-1, 0]


def transform_of_slope(q, since=0):
    """The Laplace transform of dR/dt, at s = 1."""

    def integrand(t):
        return np.exp(-t) * (alpha * ranch(t, q) - q * (t >= 4))

    return integrate.quad(integrand, since, 60, points=[4])[0]


A = np.column_stack([np.ones(len(table_1)), table_1.index - 2011])
normal = pd.DataFrame(A.T @ A, ["first", "second"], ["ln R₀", "α"])
right = A.T @ np.log(table_1)
log_initial, slope = np.linalg.solve(normal, right)
np.testing.assert_allclose([np.exp(log_initial), slope], [*fitted.values()])
leading = 10 ** (right / np.log(10) % 1)
initial = nb.Slip(np.exp(log_initial), np.exp(round(log_initial, 5)))

q, free = 250, R0 * np.exp(alpha * 10)
solved = integrated(R4, q, 6)
lost = integrate.quad(lambda u: q * np.exp(alpha * (10 - u)), 4, 10)[0]
transformed = (R0 - q * np.exp(-4)) / (1 - alpha)  # of equation 10
steady = optimize.brentq(transform_of_slope, 250, 303.5, args=(4,))
below, at, above = (float(ranch(100, critical + d)) for d in (-0.01, 0, 0.01))

ledger.record(
    exponential=agree(R4, integrated(R0, 0, 4)),
    normal_matrix=normal,
    first_product=leading[0],
    second_product=nb.Slip(leading[1], np.floor(1e7 * leading[1]) / 1e7),
    log_initial=log_initial,
    rate=slope,
    initial=initial,
    initial_rounded=initial,
    equation_7=agree(free - lost, solved),
    equation_8=None,
    equation_10=agree(free - q / alpha * np.expm1(alpha * 6), solved),
    equation_11=agree(
        alpha * transformed - q * np.exp(-4), transform_of_slope(q)
    ),
    equation_13=agree(critical, steady),
    critical_quota=critical,
    threshold=nb.Finding(
        below > R4 and at == R4 and above == 0,
        f"after 100 years, {below:.0e} head just below it, {at:.0f} at it "
        f"and {above:.0f} just above",
    ),
    figure_1=nb.Plotted(last_year(304), axis=25),
    figure_2=nb.Finding(
        ranch(50, 303) > 100 * R4, f"{ranch(50, 303):,.0f} head at t = 50"
    ),
    figure_3=nb.Plotted(float(ranch(25, printed_quota)), axis=1000, read=R4),
    figure_3_caption=None,
    constant=agree(R4, integrated(R4, critical, 100)),
    whole_animals=nb.Finding(
        ranch(100, 303) > 2 * R4 and ranch(100, 304) == 0,
        f"the balance needs {critical:.2f}",
    ),
)
ledger.audit()
