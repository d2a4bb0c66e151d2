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
# A ranch has counted its cattle for five years, and the herd is outgrowing the grass. How many
# should the owner cull each year to hold it steady?
#
# > A short paper on a Malthusian cattle herd under a fixed quota. Our copy has no title or
# > authors, so we [cite it by description](../book/bibliography.md).
#
# The paper finds a critical quota just above 303 head a year, and its arithmetic holds but for one
# digit. The quota is no use to the owner, though. It balances the herd on a knife edge, and five
# counts cannot say where the edge is. Culling down to a target works where a quota cannot.

# %% tags=["setup", "hide-input"]
import numpy as np
import pandas as pd
from scipy import integrate, stats

from herdlib import culling, growth, plan
from herdlib import notebook as nb
from herdlib.notebook import Finding, Slip

nb.setup()
ledger = nb.Ledger("culling")

# %% [markdown]
# ## The model
#
# Left alone, the herd grows in proportion to its size:
#
# $$
# \frac{dR}{dt} = \alpha R, \qquad R(t) = R_0 e^{\alpha t}. \quad \text{(1, 2)}
# $$
#
# From 2015, which is $t = 4$, the owner removes $q$ head a year, spread evenly through the year:
#
# $$
# \frac{dR}{dt} = \alpha R - q. \quad \text{(6)}
# $$
#
# | symbol | meaning | unit | in `herdlib` |
# |---|---|---|---|
# | $t$ | time since 2011 | years | `times` |
# | $R_0$ | the herd in 2011 | head | `initial` |
# | $R(4)$ | the herd at the first cull | head | `herd` |
# | $\alpha$ | growth rate | per year | `rate` |
# | $q$ | quota | head per year | `quota` |
#
# ## The reproduction
#
# Each claim of the paper gets a [verdict](../book/scorecard.md). It is *recomputed* from the
# paper's stated inputs. Where that fails and we can name the slip, it is also *re-enacted* with
# the slip.
#
# ### Table 1 and the fit

# %%
counts = nb.load("culling", "table_1")["head"]
nb.table(counts, "Table 1. The cattle at the start of each year.")

# %% [markdown]
# On the log scale the model is a straight line, $\ln R = \ln R_0 + \alpha t$. The paper fits it
# through the normal equations $A^\top A\,x = A^\top b$, where $A$ holds ones and times and $b$ the
# log counts.

# %%
A = np.column_stack([np.ones(len(counts)), counts.index - 2011])
normal = pd.DataFrame(A.T @ A, ["first", "second"], ["ln R₀", "α"])
right = A.T @ np.log(counts)

# %% [markdown]
# The paper writes each right-hand side as the logarithm of a large number. The powers of ten are
# illegible in our copy, so we compare the leading digits.

# %% tags=["hide-input"]
leading = 10 ** (right / np.log(10) % 1)
ledger.check(
    normal_matrix=normal,
    first_product=leading[0],
    second_product=Slip(leading[1], np.floor(1e7 * leading[1]) / 1e7),
)

# %% [markdown]
# `growth.fit` solves the same problem.

# %%
fit = growth.fit(counts, "exponential")
R0, alpha = fit.parameters["initial"], fit.parameters["rate"]

# %% tags=["hide-input"]
np.testing.assert_allclose(np.linalg.solve(normal, right), [np.log(R0), alpha])
R0_paper = np.exp(round(np.log(R0), 5))
grown = integrate.odeint(lambda R, t: alpha * R, R0, [0, 4], rtol=1e-10)[-1, 0]
ledger.check(
    exponential=Finding(
        np.isclose(grown, fit.predict(2015)),
        f"{fit.predict(2015):.2f} head in 2015 by formula, {grown:.2f} by integration",
    ),
    log_initial=np.log(R0),
    rate=alpha,
    initial=Slip(R0, R0_paper),
    initial_rounded=Slip(R0, R0_paper),
)

# %% tags=["hide-input"]
ax = nb.axes("year", "herd (head)", xticks=counts.index, ylim=(0, 1000))
years = np.linspace(2011, 2015)
ax.plot(years, fit.predict(years), label="fitted curve")
ax.plot(counts, "ko", label="counts")
nb.figure(
    ax,
    "The fit to Table 1.",
    alt="Five counts lie almost exactly on a rising exponential curve.",
)

# %% [markdown]
# The counts miss the curve by 2.0% at most, which is tidier than most herds are. The same five
# numbers appear as counts of reedbuck in a 2007 [class presentation](../book/bibliography.md), so
# they may be a textbook's rather than a ranch's.

# %% tags=["remove-cell"]
nb.in_text({"2.0%": (counts / fit.predict(counts.index) - 1).abs().max()})

# %% [markdown]
# ### The herd under a quota
#
# From here on the paper rounds $R_0$ to four decimals and $\alpha$ to two, and so do we. For
# $t \ge 4$ it finds, by Laplace transform,
#
# $$
# R(t) = R_0 e^{\alpha t} - \frac{q}{\alpha}\left(e^{\alpha (t - 4)} - 1\right). \quad \text{(10)}
# $$

# %%
start, rate = round(R0_paper, 4), round(alpha, 2)
herd = start * np.exp(rate * 4)


def ranch(t, quota, rate=rate):
    """The herd t years after 2011, with culling from t = 4."""
    culled = culling.project(herd, rate, quota, np.maximum(t - 4, 0))
    return np.where(t < 4, herd * np.exp(rate * (t - 4)), culled)


# %% [markdown]
# We check each step of the derivation against a numerical integration, at $t = 10$ under a quota
# of 250.


# %% tags=["hide-input"]
def agree(formula, reference):
    return Finding(
        np.isclose(formula, reference),
        f"{formula:,.2f} against {reference:,.2f}",
    )


def transform_of_slope(quota, s=1.0):
    def slope(t):
        return np.exp(-s * t) * (rate * ranch(t, quota) - quota * (t >= 4))

    return integrate.quad(slope, 0, 60, points=[4])[0]


q, free = 250, start * np.exp(rate * 10)
solved = integrate.odeint(lambda R, t: rate * R - q, herd, [4, 10], rtol=1e-10)[
    -1, 0
]
lost = integrate.quad(lambda u: q * np.exp(rate * (10 - u)), 4, 10)[0]
shifted = agree(free - q / rate * np.expm1(rate * (10 - 4)), solved)
transformed = (start - q * np.exp(-4)) / (1 - rate)  # of equation 10, at s = 1
at_balance = transform_of_slope(rate * herd)
ledger.check(
    equation_7=agree(free - lost, solved),
    equation_8=Slip(
        agree(free - q / rate * np.expm1(rate * 10), solved), shifted
    ),
    equation_10=shifted,
    equation_11=agree(
        rate * transformed - q * np.exp(-4), transform_of_slope(q)
    ),
    equation_13=Finding(
        np.isclose(at_balance, 0), f"{at_balance:.2f} at s = 1"
    ),
)

# %% [markdown]
# ### The critical quota
#
# The herd stands still when the cull equals its growth, so the critical quota is
# $\bar q = \alpha R(4)$.

# %%
critical = culling.critical_quota(herd, rate)
ledger.check(critical_quota=critical)

# %% [markdown]
# ### Figures 1 to 3
#
# The paper draws the herd under quotas of 304, 303 and its printed $\bar q$.

# %% tags=["hide-input"]
t = np.linspace(0, 25, 251)
printed_quota = 303.0836722


def draw(quota, caption, alt, top=1000):
    ax = nb.axes(
        "years since 2011",
        "herd (head)",
        height=2.6,
        xlim=(0, 25),
        ylim=(0, top),
    )
    ax.plot(t, ranch(t, quota), clip_on=False)
    nb.figure(ax, caption, alt)


draw(
    304,
    "Figure 1. A quota of 304.",
    "The herd rises for four years, holds, then plunges to zero.",
)
draw(
    303,
    "Figure 2. A quota of 303.",
    "The herd rises for four years, holds, then climbs again.",
    1200,
)
draw(
    printed_quota,
    "Figure 3. The printed critical quota.",
    "The herd rises for four years, then is flat.",
)

# %%
quotas = {
    "303": 303,
    "critical, exact": critical,
    "critical, as printed": printed_quota,
    "304": 304,
}
gone = pd.Series(
    {
        name: 4 + culling.extinction_time(herd, rate, q)
        for name, q in quotas.items()
    }
)

# %% tags=["hide-input"]
fates = pd.DataFrame(
    {"years from 2011": gone, "years from the first cull": gone - 4}
)
nb.table(fates.rename_axis("quota"), "Time until the herd is gone.", ".1f")
below, at, above = (
    float(ranch(100, critical + step)) for step in (-0.01, 0, 0.01)
)
drop = herd - ranch(25, printed_quota)
ledger.check(
    threshold=Finding(
        below > herd and at == herd and above == 0,
        f"after 100 years, {below:.0e} head just below it, {at:.0f} at it, {above:.0f} just above",
    ),
    figure_1=gone["304"],
    figure_2=Finding(
        ranch(50, 303) > 100 * herd, f"{ranch(50, 303):,.0f} head at t = 50"
    ),
    figure_3=Finding(
        abs(drop) < 0.01 * herd, f"it falls by {drop:.1f} head in all"
    ),
    figure_3_caption=Finding(
        printed_quota < critical, f"it is {printed_quota - critical:.3f} above"
    ),
    constant=Slip(
        Finding(
            np.isinf(gone["critical, as printed"]),
            f"gone at t = {gone['critical, as printed']:.1f}",
        ),
        Finding(at == herd, f"{at:.0f} head at t = 100 under the exact quota"),
    ),
    whole_animals=Finding(
        not critical.is_integer(), f"the balance needs {critical:.2f}"
    ),
)

# %% [markdown]
# ## Where we part from the paper

# %% tags=["remove-input"]
ledger.close()

# %% [markdown]
# The slips are small, and none changes the paper's answer. One of them is instructive: an error of
# 0.001 head a year in the quota ends the "constant" herd at $t = 43.4$.
#
# That is because the balance is unstable. Any gap between the herd and $q/\alpha$ grows by 38% a
# year, as the herd itself would.
#
# The model also culls a little every day. An owner who culls once a year must take 357 head after
# the year's growth, or 259 before it.

# %% tags=["remove-cell"]
nb.in_text(
    {
        "0.001": printed_quota - critical,
        "43.4": gone["critical, as printed"],
        "38%": np.expm1(rate),
        "357": culling.yearly_quota(herd, rate),
        "259": culling.yearly_quota(herd, rate, before_growth=True),
    }
)

# %% [markdown]
# ## Try it
#
# Step the quota from 304 through the critical value to 303. Then leave it there, and change the
# growth rate by one notch.


# %% tags=["hide-input"]
def view(quota, rate):
    end = 4 + culling.extinction_time(herd, rate, quota)
    if quota == culling.critical_quota(herd, rate):
        outcome = f"The herd stays at {herd:,.0f} head."
    elif np.isfinite(end):
        outcome = f"The herd is gone in year {end:.0f}, counted from 2011."
    else:
        outcome = f"The herd keeps growing, to {ranch(30, quota, rate):,.0f} head in year 30."
    years = np.linspace(0, 30, 151)
    return nb.View(
        outcome, [nb.Curve("this quota", years, ranch(years, quota, rate))]
    )


stops = sorted(
    [250, 270, 280, 290, 300, 302, 303, critical, 304, 306, 310, 320, 330, 350]
)
controls = {
    "quota": nb.Control(
        "Quota (head per year)", {f"{q:.5g}": q for q in stops}, start=304
    ),
    "rate": nb.Control(
        "Growth rate (per year)", np.arange(280, 361, 5) / 1000, start=rate
    ),
}
panel = nb.Axes(
    "years since 2011", "herd (head)", x_limits=(0, 30), y_limits=(0, 2000)
)
nb.explore(view, controls, [panel], source="the paper's Figure 1")

# %% [markdown]
# ## Going further
#
# ### Why no fixed quota is safe
#
# The paper weighs 303 against 304. How well do five counts know the critical quota? We carry the
# fit's uncertainty through $\ln \bar q = \ln \alpha + \ln R_0 + 4\alpha$.

# %%
_, covariance = np.polyfit(A[:, 1], np.log(counts), 1, cov=True)
gradient = np.array([1 / alpha + 4, 1])
margin = stats.t.ppf(0.975, len(counts) - 2) * np.sqrt(
    gradient @ covariance @ gradient
)
low, high = critical * np.exp([-margin, margin])

# %% [markdown]
# The 95% interval runs from 279 to 329 head. The choice between 303 and 304 is lost inside it.
#
# Even a known rate would not help, because years differ. After a poor year the same quota is a
# larger share of a smaller herd, and the slide feeds itself.
#
# So we simulate 30 years many times. Each run draws its own growth rate, and its own good and bad
# years, which differ by about 2.5%. Whole animals are culled once a year, before the growth, so
# the balance lies near 260 and not 303. We suppose, for illustration, that the pasture carries
# 1,200 head, and call it a collapse when the herd falls below a quarter of today's.

# %% tags=["remove-cell"]
_known = plan.estimate_growth(counts)
_exact = plan.Growth(_known.rate, 0, _known.variation)
assert (
    plan.recommend(950, _exact, limit=1200, runs=1000).rules.loc[
        "quota", "risk"
    ]
    > 0.99
)
assert (
    round(culling.yearly_quota(950, _known.rate, before_growth=True), -1) == 260
)
nb.in_text({"279": low, "329": high, "2.5%": _known.variation})

# %%
known, today = plan.estimate_growth(counts), counts.iloc[-1]
tried = [
    plan.simulate(today, known, "quota", q, limit=1200)
    for q in range(220, 301, 4)
]
risks = pd.DataFrame(
    [(o.collapse, o.overshoot, o.risk) for o in tried], [o.level for o in tried]
)

# %% tags=["hide-input"]
ax = nb.axes("quota (head per year)", "chance in 30 years (%)", ylim=(0, 104))
ax.plot(100 * risks, label=["collapse", "overgrazing", "either"])
nb.figure(
    ax,
    "A low quota overgrazes and a high one empties the ranch. There is no gap between the two.",
    alt="As the quota rises the chance of overgrazing falls and that of collapse rises. The chance of one or the other stays near 100%.",
)

# %% [markdown]
# ### What is safe
#
# A safe rule must respond to the count. A fixed *share* takes less from a smaller herd. Culling
# down to a *target* goes further, and undoes each year's luck at once.
#
# `plan.recommend` finds the level of each rule that keeps the herd and yields most, while the
# chance of either disaster stays under 5%.

# %%
advice = plan.recommend(today, known, limit=1200, risk=0.05)

# %% tags=["hide-input"]
quota, share, target = advice.rules["level"]
levels = [f"{quota:.0f} head", f"{share:.1%}", f"{target:.0f} head"]
shown = advice.rules[["safe", "level", "offtake", "risk"]].assign(level=levels)
nb.table(
    shown.rename(columns={"offtake": "head culled a year"}),
    "Each rule at its best level, or the nearest to safe. A quota yields less than its level because some herds die out.",
    {"head culled a year": ",.0f", "risk": ".1%"},
)

# %% [markdown]
# Only the target is safe. Culling down to 735 head after each count yields about 280 head a year,
# and needs no estimate of the growth rate to apply. The [planner](your_herd.ipynb) makes the same
# comparison for your own counts.

# %% tags=["remove-cell"]
assert list(advice.rules.index[advice.rules["safe"]]) == ["target"]
nb.in_text({"735": advice.best.level, "280": advice.best.offtake})

# %% [markdown]
# ## Exercises
#
# **1.** The owner waits until 2017 before culling. What is the critical quota then?

# %% tags=["solution", "hide-cell"]
later = herd * np.exp(rate * 2)
print(
    f"{culling.critical_quota(later, rate):.0f} head a year, from a herd of {later:,.0f}"
)

# %% [markdown]
# **2.** Under the exact critical quota, ten cattle are stolen in 2015. How long does the herd
# last?

# %% tags=["solution", "hide-cell"]
print(
    f"{culling.extinction_time(herd - 10, rate, critical):.1f} years from the first cull"
)

# %% [markdown]
# **3.** Suppose that the yearly variation were known exactly. How far does the target fall as it
# goes from 2.5% to 10%?

# %% tags=["solution", "hide-cell"]
for variation in (0.025, 0.1):
    years = plan.Growth(known.rate, variation / np.sqrt(4), variation)
    best = plan.recommend(today, years, limit=1200, runs=2000).best
    print(f"{variation:.1%}: a {best.rule} of {best.level:.0f} head")
