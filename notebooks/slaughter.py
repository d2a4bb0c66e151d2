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
# # Slaughter: which age group should go to market?
#
# A keeper can slaughter young animals, breeders or old ones. Which rates earn the most without
# ending the herd?
#
# > Rasool (2019), "Mathematical modeling on conservation and production of animal species",
# > *International Journal of Computational Engineering Research* 9(1), 13–18.
#
# The paper's conditions for a lasting herd are right, but four of its formulas give wrong numbers
# as our copy reads. It poses the question of profit and stops. We solve it, and the best plan often
# spares the young or the breeders altogether.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
from itertools import accumulate
from types import SimpleNamespace

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator
from scipy import integrate, linalg

from herdlib import notebook as nb
from herdlib.offtake import best_steady_slaughter
from herdlib.slaughter import SlaughterModel, best_slaughter

nb.setup(strict=False)
ledger = nb.Ledger("slaughter")
groups = ["young", "breeders", "old"]

# The example on which the paper's formulas are tried: herd, head and prices.
example = SlaughterModel(
    0.6, (0.12, 0.05, 0.15), (0.35, 0.12), (0.1, 0.08, 0.5)
)
x0, p, mu = (300, 400, 80), (200, 500, 350), 0.25


def value(model, costs=None):
    return model.present_value(x0, p, mu, costs)


# %% [markdown]
# Slaughter more breeders, until the herd turns from growth to decline. Does its *present value*,
# the worth today of all future profit, turn with it?


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def view(s1, s2, s3):
    model = example.with_slaughter((s1, s2, s3))
    outcome = (
        f"The herd is {model.regime}: λ₁ = {model.eigenvalues[0]:+.3f} a year. "
        f"Its present value is {value(model):,.0f}."
    )
    times = np.linspace(0, 15, 31)
    by_group = zip(groups, model.project(x0, times).T, strict=True)
    return nb.View(outcome, [nb.Curve(n, times, h) for n, h in by_group])


controls = {
    "s1": nb.Control(
        "Young slaughtered (per year)", np.arange(10) / 10, start=0.1
    ),
    "s2": nb.Control(
        "Breeders slaughtered (per year)", np.arange(11) * 0.04, start=0.08
    ),
    "s3": nb.Control(
        "Old slaughtered (per year)", [0, 0.25, 0.5, 1], start=0.5
    ),
}
panel = nb.Axes("years", "head", x_limits=(0, 15), y_limits=(0, 1600))
nb.explore(view, controls, [panel], source="the starting rates")

# %% [markdown]
# It keeps rising. It pays to slaughter this herd to extinction, so the rates need a limit.
#
# ## The model
#
# Young animals $x_1$ mature into breeders $x_2$, who age into the old, $x_3$:
#
# $$
# \frac{dx}{dt} = Mx, \quad \text{(1, 2)}
# $$
#
# $$
# M = \begin{pmatrix} -a & b_2 & 0 \\ m_1 & -b & 0 \\ 0 & m_2 & -c \end{pmatrix}. \quad \text{(3)}
# $$
#
# We shorten the paper's sums to $a = d_1 + m_1 + s_1$, $b = d_2 + m_2 + s_2$ and $c = d_3 + s_3$,
# the total rates of leaving each group.
#
# | symbol | meaning, per year | in `herdlib` |
# |---|---|---|
# | $b_2$ | births per breeder | `birth` |
# | $d_i$ | death rate | `death` |
# | $m_i$ | rate of moving up | `maturation` |
# | $s_i$ | slaughter rate | `slaughter` |
# | $\mu$ | discount rate | `discount` |
#
# The paper has no numbers, so **our example is illustrative**. In the notebook, change it and run
# the cells below.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
slid = [example.with_slaughter((0.1, s2, 0.5)) for s2 in np.arange(11) * 0.04]
ended, held = (
    example.with_slaughter((0, s2, 1)) for s2 in (0.4, example.frontier(0))
)
pays = ended.regime == "overharvested" and value(ended) > value(held)
nb.in_text(
    {
        "It keeps rising": (np.diff([*map(value, slid)]) > 0).all(),
        "It pays to slaughter this herd to extinction": pays,
    }
)

# %%
herd = SlaughterModel(
    birth=0.6,
    death=(0.12, 0.05, 0.15),
    maturation=(0.35, 0.12),
    slaughter=(0.1, 0.08, 0.5),
)
start, discount = (300, 400, 80), 0.25
profits = (200, 500, 350)  # per head

# %% [markdown]
# ## The paper's results
#
# ### When the herd lasts
#
# The eigenvalues of $M$ are $\lambda_3 = -c$ (6) and
#
# $$
# \begin{aligned}
# \lambda_{1,2} = {} & -\tfrac12 (a + b) \\
# & \pm \tfrac12 \sqrt{(a - b)^2 + 4 b_2 m_1}.
# \end{aligned} \quad \text{(5)}
# $$
#
# Only $\lambda_1$ can be positive. So the herd lasts when breeders replace themselves:
#
# $$
# b_2 m_1 \ge a\,b. \quad \text{(20)}
# $$
#
# With equality (21) it is steady. Without slaughter, a herd that exceeds it (19) has a surplus to
# take, and one that falls short (18) cannot be saved.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
natural = example.with_slaughter((0, 0, 0))
level = example.with_slaughter((0.1, example.frontier(0.1), 0.5))
barren = SlaughterModel(0.05, example.death, example.maturation, (0, 0, 0))
regimes = {
    "18: too few births": barren,
    "19: no slaughter": natural,
    "20: light slaughter": example,
    "21: steady": level,
}
years = np.linspace(0, 10, 101)
ax = nb.axes("years", "herd (head)", height=2.7, xlim=(0, 10), ylim=(0, 2500))
for name, model in regimes.items():
    ax.plot(years, model.project(x0, years).sum(axis=1), label=name)
nb.figure(
    ax,
    "The paper's four regimes.",
    alt="One herd shrinks, one grows fast, one grows slowly and one stays level.",
)

# %% [markdown]
# Equation 21 is a *frontier* of the greatest rates that the herd can bear. The paper picks out
# three points on it: a common rate for young and breeders (24), the young alone (26), and the
# breeders alone. Either lone rate exceeds the common one (27, 28).

# %% tags=["hide-input"] jupyter={"source_hidden": true}
unslaughtered = herd.with_slaughter((0, 0, 0))
if unslaughtered.regime == "growing":
    (young_loss, births, _), (maturing, breeder_loss, _), _ = abs(
        unslaughtered.matrix
    )
    most = births * maturing / max(breeder_loss, 1e-3) - young_loss
    young = np.linspace(0, most, 41)
    ax = nb.axes("young slaughtered, s₁", "breeders, s₂", height=2.5)
    ax.fill_between(young, herd.frontier(young), alpha=0.15)
    ax.plot(young, herd.frontier(young))
    for name, s1, shift in (
        ("breeders alone", 0, (8, 0)),
        ("common rate", unslaughtered.growth_rate, (8, 4)),
        ("young alone", most, (-66, 22)),
    ):
        point = s1, herd.frontier(s1)
        ax.plot(*point, "ko", clip_on=False)
        ax.annotate(name, point, shift, textcoords="offset points")
    ax.set(xlim=(0, None), ylim=(0, None))
    nb.figure(
        ax,
        "The frontier, in rates per year. The herd grows in the shaded part, "
        "and dies out beyond it.",
        alt="A falling, convex curve joins the greatest rate for breeders "
        "alone to the greatest for the young alone.",
    )
else:
    print("This herd has no surplus, so it has no frontier.")

# %% [markdown]
# ### The herd through time
#
# To keep the paper's solution short, we name its repeated parts:
#
# $$
# \begin{aligned}
# k_0 &= m_1 (\lambda_1 - \lambda_2), \quad c_i = c + \lambda_i \\
# k_1 &= m_1 x_1(0) - (b + \lambda_2)\,x_2(0) \\
# k_2 &= -m_1 x_1(0) + (b + \lambda_1)\,x_2(0) \\
# k_3 &= m_1 m_2 \,[m_1 x_1(0) - (c - a)\,x_2(0)]
# \end{aligned}
# $$
#
# Equation 10, for the young, is right:
#
# $$
# \begin{aligned}
# k_0\,x_1 = {} & (b + \lambda_1)\,k_1 e^{\lambda_1 t} \\
# & + (b + \lambda_2)\,k_2 e^{\lambda_2 t}
# \end{aligned}
# $$
#
# Boxes mark the slips in the next ones. Our copy was extracted by machine, so some may not be the
# author's.
#
# **Equation 11 miscounts the breeders**: 436 at $t = 2$, where there are 439. Our copy reads
#
# $$
# k_0\,x_2 = m_1 k_1 e^{\lambda_1 t} + \boxed{m_2}\,k_2 e^{\lambda_2 t}
# $$
#
# Corrected:
#
# $$
# k_0\,x_2 = m_1 k_1 e^{\lambda_1 t} + \boxed{m_1}\,k_2 e^{\lambda_2 t}
# $$
#
# **Equation 12 overcounts the old**: 168 at $t = 2$, where there are 78. Our copy reads
#
# $$
# \begin{aligned}
# & k_0\,x_3 = m_1 m_2 \bigg(\frac{k_1 e^{\lambda_1 t}}{c_1}
#   + \frac{k_2 e^{\lambda_2 t}}{\boxed{c_1}}\bigg) \\
# & + \frac{k_3 + m_1 c_1 c_2 \boxed{x_2(0)}}{c_1 c_2}\,(\lambda_1 - \lambda_2)\,e^{\lambda_3 t}
# \end{aligned}
# $$
#
# Corrected:
#
# $$
# \begin{aligned}
# & k_0\,x_3 = m_1 m_2 \bigg(\frac{k_1 e^{\lambda_1 t}}{c_1}
#   + \frac{k_2 e^{\lambda_2 t}}{\boxed{c_2}}\bigg) \\
# & + \frac{k_3 + m_1 c_1 c_2 \boxed{x_3(0)}}{c_1 c_2}\,(\lambda_1 - \lambda_2)\,e^{\lambda_3 t}
# \end{aligned}
# $$
#
# These forms divide by zero where two eigenvalues meet. `herd.project` uses the matrix
# exponential, which does not.
#
# **Equation 17 misstates the final structure.** If $\lambda_1 > \lambda_3$, the terms in
# $e^{\lambda_1 t}$ outgrow the rest, and fix the ratio $x_1 : x_2 : x_3$. Our copy has
# four terms for three groups:
#
# $$
# \begin{aligned}
# & (b + \lambda_1) \;\boxed{\,:\,}\; (d_3 + \boxed{s_2} + \lambda_1) \\
# & : m_1 (d_3 + \boxed{s_2} + \lambda_1) : m_1 m_2
# \end{aligned}
# $$
#
# Corrected:
#
# $$
# \begin{aligned}
# & (b + \lambda_1) \;\boxed{\times}\; (d_3 + \boxed{s_3} + \lambda_1) \\
# & : m_1 (d_3 + \boxed{s_3} + \lambda_1) : m_1 m_2
# \end{aligned}
# $$
#
# Even with the product restored, $s_2$ makes the old 17% of the herd, where they are 8%.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def symbols(model):
    """Name a herd's rates, and the parts of its solution, as the text does."""
    h = SimpleNamespace(model=model, M=model.matrix, b2=model.birth)
    (d1, d2, h.d3), (h.m1, h.m2) = model.death, model.maturation
    (h.s1, h.s2, h.s3), (h.l1, h.l2, h.l3) = model.slaughter, model.eigenvalues
    h.a0, h.b0 = d1 + h.m1, d2 + h.m2
    h.a, h.b, h.c = h.a0 + h.s1, h.b0 + h.s2, h.d3 + h.s3
    h.k1 = h.m1 * x0[0] - (h.b + h.l2) * x0[1]
    h.k2 = -h.m1 * x0[0] + (h.b + h.l1) * x0[1]
    h.k3 = h.m1 * h.m2 * (h.m1 * x0[0] - (h.c - h.a) * x0[1])
    h.c1, h.c2, h.k0 = h.c + h.l1, h.c + h.l2, h.m1 * (h.l1 - h.l2)
    return h


def equations_10_to_12(h, printed):
    e1, e2, e3 = np.exp(2 * h.model.eigenvalues)
    m, c, x = (h.m2, h.c1, x0[1]) if printed else (h.m1, h.c2, x0[2])
    young = (h.b + h.l1) * h.k1 * e1 + (h.b + h.l2) * h.k2 * e2
    breeders = h.m1 * h.k1 * e1 + m * h.k2 * e2
    old = h.m1 * h.m2 * (h.k1 * e1 / h.c1 + h.k2 * e2 / c)
    old += (h.k3 + h.m1 * h.c1 * h.c2 * x) / (h.c1 * h.c2) * (h.l1 - h.l2) * e3
    return np.array([young, breeders, old]) / h.k0


def equation_17(h, printed):
    last = h.d3 + (h.s2 if printed else h.s3) + h.l1
    terms = np.array([(h.b + h.l1) * last, h.m1 * last, h.m1 * h.m2])
    return terms / terms.sum()


copied = equations_10_to_12(symbols(example), printed=True)
right = example.project(x0, 2)
nb.in_text(
    {
        "436": copied[1],
        "439": right[1],
        "168": copied[2],
        "78": right[2],
        "17%": equation_17(symbols(example), printed=True)[2],
        "8%": example.stable_structure[2],
    }
)

# %%
heads = herd.project(start, years)
shares = heads / heads.sum(axis=1, keepdims=True)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ax = nb.axes("years", "share (%)", height=2.6, xlim=(0, 10.3))
ax.plot(years, 100 * shares, label=groups)
ax.plot([10] * 3, 100 * herd.stable_structure, "ko", label="equation 17")
ax.set_ylim(bottom=0)
nb.figure(
    ax,
    "The groups settle to their final shares of the herd.",
    alt="Three curves level off at the shares of the corrected equation 17.",
)

# %% [markdown]
# ### The present value
#
# With a profit $p_i$ on each animal slaughtered, the present value (29) comes down to one line:
#
# $$
# \begin{aligned}
# P &= \int_0^\infty e^{-\mu t} \sum_i p_i s_i x_i(t)\,dt \\
#   &= (ps)^\top (\mu I - M)^{-1} x(0).
# \end{aligned}
# $$
#
# **Equation 30 overvalues the herd**, at 206,776 for 191,672. Our copy reads
#
# $$
# \begin{aligned}
# k_0\,P &= AB + CD + \boxed{E + FG} \\
# C &= \frac{-m_1 x_1(0) \;\boxed{-}\; (b + \lambda_1)\,x_2(0)}{\mu - \lambda_2}
# \end{aligned}
# $$
#
# Corrected:
#
# $$
# \begin{aligned}
# k_0\,P &= AB + CD + \boxed{(E + RF)\,G} \\
# C &= \frac{-m_1 x_1(0) \;\boxed{+}\; (b + \lambda_1)\,x_2(0)}{\mu - \lambda_2}
# \end{aligned}
# $$
#
# The other parts are right. $D$ is $B$ with $\lambda_2$ and $c_2$, and $R$ is our name for the
# factor in front of $E$:
#
# $$
# \begin{aligned}
# A &= k_1 / (\mu - \lambda_1) \\
# B &= p_1 s_1 (b + \lambda_1) + p_2 s_2 m_1 \\
#   &\quad + p_3 s_3 m_1 m_2 / c_1 \\
# R &= p_3 s_3 (\lambda_1 - \lambda_2) / (\mu - \lambda_3) \\
# E &= R\,k_3, \quad F = m_1 c_1 c_2\,x_3(0) \\
# G &= 1 / (c_1 c_2)
# \end{aligned}
# $$


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def equation_30(h, printed):
    p1, p2, p3 = p * h.model.slaughter
    A, sign = h.k1 / (mu - h.l1), -1 if printed else 1
    C = (-h.m1 * x0[0] + sign * (h.b + h.l1) * x0[1]) / (mu - h.l2)
    B, D = (
        p1 * (h.b + z) + p2 * h.m1 + p3 * h.m1 * h.m2 / (h.c + z)
        for z in (h.l1, h.l2)
    )
    R = p3 * (h.l1 - h.l2) / (mu - h.l3)
    E, F, G = R * h.k3, h.m1 * h.c1 * h.c2 * x0[2], 1 / (h.c1 * h.c2)
    rest = E + F * G if printed else (E + R * F) * G
    return (A * B + C * D + rest) / h.k0


overvalued = equation_30(symbols(example), printed=True)
nb.in_text({"206,776": overvalued, "191,672": value(example)})

# %% [markdown]
# ## Going further
#
# ### The best rates
#
# The paper poses three problems: the greatest $P$ under condition 20, on the frontier, and with
# costs (33). To solve them we add two conditions of our own.
#
# - The discount rate must exceed the herd's growth, or $P$ is infinite. Unslaughtered, this herd
#   grows at 0.162 a year.
# - The rates need a bound, since $P$ keeps rising with $s_3$. We allow from 0 to 1 a year.
#
# Equation 33 takes a cost, which may depend on the herd, off the price of each animal slaughtered.
# We let the profit fall to $p_i - q_i x_i$, most steeply for breeders, and hold that herd steady.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
times = np.arange(201)
flow = example.project(x0, times) @ (p * example.slaughter)
flow *= np.exp(-0.05 * times)  # a discount below this herd's growth
century, two = (integrate.simpson(flow[: end + 1]) for end in (100, 200))
rising = [
    value(level.with_slaughter((*level.slaughter[:2], s3)))
    for s3 in (0.5, 5, 50)
]
nb.in_text(
    {
        "is infinite": two > 10 * century,
        "0.162": natural.growth_rate,
        "keeps rising": rising[0] < rising[1] < rising[2],
    }
)

# %%
q = np.diag([0.1, 1.0, 0.1])
problems = {
    "condition 20": (False, None),
    "frontier": (True, None),
    "with costs": (True, q),
}
answers = {}
for name, (steady, costs) in problems.items():
    terms = {"max_rate": 1, "steady": steady, "cost_slopes": costs}
    try:
        best = best_slaughter(herd, start, profits, discount, **terms)
        worth = best.present_value(start, profits, discount, costs)
        answers[name] = [*best.slaughter, worth]
    except ValueError as reason:
        print(f"No answer ({name}): {reason}.")

# %% tags=["hide-input"] jupyter={"source_hidden": true}
rates = ["s₁", "s₂", "s₃"]
table = pd.DataFrame(answers, [*rates, "P"]).T
nb.table(
    table,
    "The best rates per year, and their present value.",
    dict.fromkeys(rates, ".2f"),
)
if "condition 20" in answers:
    s1, depth = np.meshgrid(young[::2], np.linspace(0, 1, 11))
    s2 = depth * np.maximum(herd.frontier(s1), 0)

    @np.vectorize
    def thousands(s1, s2):
        model = herd.with_slaughter((s1, s2, 1))
        return model.present_value(start, profits, discount) / 1000

    values = thousands(s1, s2)
    # The value plunges where nothing is slaughtered, which would hide the rest.
    levels = MaxNLocator(12).tick_values(*np.quantile(values, [0.15, 1]))
    ax = nb.axes("young slaughtered, s₁", "breeders, s₂", height=2.7)
    filled = ax.contourf(s1, s2, values, levels, cmap="cividis", extend="min")
    ax.figure.colorbar(filled, label="P (thousands)")
    star = np.round(answers["condition 20"][:2], 3)
    ax.plot(*star, "*", color="C1", markersize=18, clip_on=False)
    nb.figure(
        ax,
        "The present value under condition 20, with s₃ = 1. The star marks "
        "the best rates.",
        alt="A map of the permitted rates. The value is highest in the corner "
        "where only breeders are slaughtered.",
    )

# %% [markdown]
# The first two problems have the same answer: slaughter no young, and as many breeders as the herd
# can bear. Make breeders less profitable to sell, and the answer jumps to the frontier's other
# end. In each case the old go as fast as the bound allows.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
free, held, costly = table.reindex(problems)[rates].to_numpy(float)
nb.in_text(
    {
        "the same answer": np.allclose(free, held),
        "slaughter no young": held[0] < 1e-6,
        "the frontier's other end": costly[1] < 1e-6,
        "as fast as the bound allows": np.allclose(table["s₃"], 1),
    }
)

# %% [markdown]
# ### When land limits the herd
#
# A keeper short of land asks which steady herd earns most each year *per head kept*, as in the
# [stages chapter](stages.ipynb). In the example that is the same plan as the greatest $P$, but not
# if young animals fetch 230.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
by_head = best_steady_slaughter(example, p, max_rate=1).fractions
by_value = best_slaughter(example, x0, p, mu, max_rate=1, steady=True).slaughter
nb.in_text({"the same plan": np.allclose(by_head, by_value, atol=1e-6)})

# %%
dearer = (230, 500, 350)
per_head = best_steady_slaughter(example, dearer, max_rate=1)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
plans = {"per head": example.with_slaughter(per_head.fractions)} | {
    f"P at μ = {rate}": best_slaughter(
        example, x0, dearer, rate, max_rate=1, steady=True
    )
    for rate in (0.02, 0.05, 0.25)
}
rows = {
    name: [*plan.slaughter[:2], plan.slaughter * dearer @ plan.stable_structure]
    for name, plan in plans.items()
}
compared = pd.DataFrame(rows, ["s₁", "s₂", "per head"]).T
nb.table(
    compared.rename_axis("to maximise"),
    "The best steady rates, and the yearly profit once the herd has settled.",
    {"s₁": ".2f", "s₂": ".2f", "per head": ".1f"},
)

# %% [markdown]
# The greatest profit per head is 76.7, from slaughtering the young and no breeders. The paper's
# problem has another answer even for a patient keeper, because it counts total profit, and the
# herd's final size depends on the rates. The more the keeper discounts, the more it shifts to
# breeders, who are plentiful and dear *today*, and the profit per head falls to 73.5.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "76.7": per_head.value_per_head,
        "no breeders": per_head.fractions[1] == 0,
        "shifts to breeders": compared["s₂"].is_monotonic_increasing,
        "73.5": compared["per head"].iloc[-1],
    }
)

# %% [markdown]
# ## Exercises
#
# **1.** What is the lowest birth rate at which the example herd survives its present slaughter?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
a, b, _ = -example.matrix.diagonal()
lowest = a * b / example.maturation[0]
others = example.death, example.maturation, example.slaughter
regime = SlaughterModel(lowest, *others).regime
print(f"{lowest:.3f} a year, at which the herd is {regime}")

# %% [markdown]
# **2.** At a discount rate of 0.17, just above the unslaughtered herd's growth, is it still best
# to hold the herd steady?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
for name, steady in (("free to grow", False), ("held steady", True)):
    plan = best_slaughter(example, x0, p, 0.17, max_rate=1, steady=steady)
    worth = plan.present_value(x0, p, 0.17)
    print(f"{name}: rates {plan.slaughter.round(2) + 0}, worth {worth:,.0f}")

# %% [markdown]
# ## Every claim, checked
#
# We call the slips in equations 4 and 16 misprints, as no result rests on them. With
# $g = ab - b_2 m_1$, the characteristic polynomial (4) first reads
#
# $$
# \begin{aligned}
# & \lambda^3 + (a + b + c)\,\boxed{\lambda} \\
# & + (g + ac + bc) = 0
# \end{aligned}
# $$
#
# Corrected:
#
# $$
# \begin{aligned}
# & \lambda^3 + (a + b + c)\,\boxed{\lambda^2} \\
# & + (g + ac + bc)\,\boxed{\lambda} \;\, \boxed{+\,gc} = 0
# \end{aligned}
# $$
#
# Equation 16 says that $k_1$ is not zero. It reads
#
# $$
# m_1 x_1(0) - (b + \lambda_2) \ne 0
# $$
#
# Corrected:
#
# $$
# m_1 x_1(0) - (b + \lambda_2)\,\boxed{x_2(0)} \ne 0
# $$
#
# Each formula must match an independent answer, for the example and for those of 40 random herds
# to which it applies. Values are the example's, at $t = 2$ or $\lambda = 2$. *Recomputed* is our
# copy's formula, and *re-enacted* the corrected one. The [scorecard](../book/scorecard.md#the-verdicts) defines the verdicts.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
rng = np.random.default_rng(2019)
drawn = [
    SlaughterModel(
        rng.uniform(0.1, 2), *np.split(rng.uniform(0.02, 0.5, 8), [3, 5])
    )
    for _ in range(40)
]
cases = [symbols(model) for model in (example, *drawn)]
settling = [h for h in cases if h.l1 > h.l3 + 0.05]
converging = [h for h in cases if h.l1 < 0.09]
viable = [h for h in cases if h.b2 * h.m1 > h.a0 * h.b0]
balanced = [
    symbols(h.model.with_slaughter((0, h.b2 * h.m1 / h.a0 - h.b0, h.s3)))
    for h in viable
]
x1, x2, x3 = x0


def equal(formula, reference, among=cases):
    """Compare a formula with its reference in every case."""
    pairs = [(formula(h), reference(h)) for h in among]
    spec = ",.6g" if np.size(pairs[0][0]) == 1 else ",.4g"
    ours, theirs = (
        ", ".join(format(round(v, 9) + 0, spec) for v in np.ravel(side))
        for side in pairs[0]
    )
    agreed = sum(np.allclose(*pair) for pair in pairs)
    values = ours if ours == theirs else f"{ours} against {theirs}"
    evidence = f"{values}; agrees in {agreed} of {len(among)} herds"
    return nb.Finding(agreed == len(among), evidence)


def slip(formula, reference, among=cases):
    """Compare a formula as our copy reads, and then as corrected."""
    return nb.Slip(
        equal(lambda h: formula(h, printed=True), reference, among),
        equal(lambda h: formula(h, printed=False), reference, among),
    )


def always(statement, among=cases):
    true = sum(bool(statement(h)) for h in among)
    evidence = f"true in {true} of {len(among)} herds"
    return nb.Finding(among and true == len(among), evidence)


# Equations 1 to 17.
def flows(h):
    return h.b2 * x2 - h.a * x1, h.m1 * x1 - h.b * x2, h.m2 * x2 - h.c * x3


def cubic(h, printed, z=2.0):
    g = h.a * h.b - h.b2 * h.m1
    total, pairs = h.a + h.b + h.c, g + h.a * h.c + h.b * h.c
    if printed:
        return z**3 + total * z + pairs
    return z**3 + total * z**2 + pairs * z + g * h.c


def factored(h, z=2.0):
    return (z**2 + z * (h.a + h.b) + h.a * h.b - h.b2 * h.m1) * (z + h.c)


def determinant(h, z=2.0):
    return np.linalg.det(z * np.eye(3) - h.M)


def equation_5(h):
    """The eigenvalues, by each of the paper's two forms of the root."""
    forms = np.array([(h.a + h.b) ** 2 - 4 * h.a * h.b, (h.a - h.b) ** 2])
    middle, gaps = -(h.a + h.b) / 2, np.sqrt(forms + 4 * h.b2 * h.m1) / 2
    return np.sort([[middle + gap, middle - gap, -h.c] for gap in gaps])


def signs(h):
    values = np.linalg.eigvals(h.M)
    low, middle, high = np.sort(values.real)
    return (
        np.isreal(values).all()
        and low <= middle < 0
        and (high > 0) == (h.b2 * h.m1 > h.a * h.b)
    )


def by_eigenvectors(h):
    values, Y = np.linalg.eig(h.M)
    return (Y @ np.diag(np.exp(2 * values)) @ np.linalg.solve(Y, x0)).real


def at_two(h):
    return h.model.project(x0, 2)


def group(i):
    return slip(
        lambda h, printed: equations_10_to_12(h, printed)[i],
        lambda h: at_two(h)[i],
    )


def f(h, z):
    return (z + h.a) * (z + h.b) - h.b2 * h.m1


def brackets(h):
    ends = min(f(h, -1e6), f(h, 1e6)) > 0 > max(f(h, -h.a), f(h, -h.b))
    return ends and h.l2 < min(-h.a, -h.b) and h.l1 > max(-h.a, -h.b)


def equation_16(h, printed):
    return h.m1 * x1 - (h.b + h.l2) * (1 if printed else x2)


def late(h, t=400):
    """The herd far in the future, with its dominant growth divided out."""
    return linalg.expm(t * (h.M - h.l1 * np.eye(3))) @ x0


ledger.record(
    matrix=equal(flows, lambda h: h.M @ x0),
    cubic=slip(cubic, determinant),
    factored=equal(factored, determinant),
    eigenvalues=always(
        lambda h: np.allclose(equation_5(h), np.sort(linalg.eigvals(h.M).real))
    ),
    signs=always(signs),
    diagonal=equal(by_eigenvectors, at_two),
    **{name: group(i) for i, name in enumerate(groups)},
    roots=equal(
        lambda h: f(h, linalg.eigvals(h.M[:2, :2]).real), lambda h: [0, 0]
    ),
    brackets=always(lambda h: brackets(h) and h.k1 > 0),
    dominant=slip(equation_16, lambda h: late(h)[1] * (h.l1 - h.l2), settling),
    structure=slip(equation_17, lambda h: late(h) / late(h).sum(), settling),
)


# Equations 18 to 28.
def trend(h, slaughter):
    """The change in the herd over one year, late in a long projection."""
    before, after = (
        h.model.with_slaughter(slaughter).project(x0, [300, 301]).sum(axis=1)
    )
    return after / before - 1


def only_the_old_change(h):
    harder = h.model.with_slaughter((h.s1, h.s2, h.s3 + 1))
    (*before, old), (*after, fewer) = at_two(h), harder.project(x0, 2)
    return (
        np.allclose(before, after)
        and fewer < old
        and harder.stable_structure[2] < h.model.stable_structure[2]
    )


def dies_with_fewer_births(h):
    others = h.model.death, h.model.maturation, h.model.slaughter
    return SlaughterModel(0.99 * h.b2, *others).eigenvalues[0] < 0


def common(h):
    return (
        -(h.a0 + h.b0) / 2 + np.sqrt((h.a0 - h.b0) ** 2 + 4 * h.b2 * h.m1) / 2
    )


def young_only(h):
    return h.b2 * h.m1 / h.b0 - h.a0


def holds_steady(h, s1, s2):
    return abs(trend(h, (s1, s2, h.s3))) < 1e-9


def equation_27(h):
    left = (h.b2 * h.m1 / h.b0 - h.a0 / 2 + h.b0 / 2) ** 2
    right = ((h.a0 - h.b0) ** 2 + 4 * h.b2 * h.m1) / 4
    return left > right and young_only(h) > common(h)


ledger.record(
    not_viable=always(
        lambda h: trend(h, (0, 0, 0)) < 0,
        [h for h in cases if h.b2 * h.m1 < h.a0 * h.b0],
    ),
    viable=always(lambda h: trend(h, (0, 0, 0)) > 0, viable),
    permissible=always(
        lambda h: trend(h, h.model.slaughter) > 0,
        [h for h in cases if h.b2 * h.m1 > h.a * h.b],
    ),
    steady=always(lambda h: abs(trend(h, h.model.slaughter)) < 1e-9, balanced),
    least_births=always(dies_with_fewer_births, balanced),
    third_group=always(only_the_old_change),
    common=always(lambda h: holds_steady(h, common(h), common(h)), viable),
    young_only=always(lambda h: holds_steady(h, young_only(h), 0), viable),
    young_higher=always(
        lambda h: equation_27(h) == (h.b2 * h.m1 > h.a0 * h.b0)
    ),
    reference=nb.Slip(
        always(lambda h: equation_27(h) == (f(h, -h.a) < 0 and f(h, -h.b) < 0)),
        always(lambda h: equation_27(h) == (trend(h, (0, 0, 0)) > 0)),
    ),
    breeders_higher=always(lambda h: h.model.frontier(0) > common(h), viable),
)


# Equations 29 to 33.
def by_integration(h, costs):
    """Add up the discounted profit by Simpson's rule, every 0.05 years."""
    times, step = np.linspace(0, 200, 4001), linalg.expm(0.05 * h.M)
    heads = np.array(
        [*accumulate(times[1:], lambda x, _: step @ x, initial=x0)]
    )
    flow = ((p - heads @ costs.T) * heads) @ h.model.slaughter
    return integrate.simpson(np.exp(-mu * times) * flow, x=times)


def integrates(costs):
    return equal(
        lambda h: value(h.model, costs),
        lambda h: by_integration(h, costs),
        converging,
    )


def free_in_s1_and_s3(h):
    """Each moves the value, and the s₂ that s₁ fixes keeps the herd steady."""
    s1 = young_only(h) / 2
    moved = h.model.with_slaughter((s1, h.model.frontier(s1), h.s3))
    harder = h.model.with_slaughter((h.s1, h.s2, h.s3 + 1))
    differ = not np.isclose([value(moved), value(harder)], value(h.model)).any()
    return differ and holds_steady(h, *moved.slaughter[:2])


listed = "P is {:,.0f} at s₃ = 0.5, but {:,.0f} at s₃ = 5".format(*rising[:2])
ledger.record(
    integral=integrates(np.zeros((3, 3))),
    closed_form=slip(equation_30, lambda h: value(h.model), converging),
    on_frontier=equal(
        lambda h: [-(h.a + h.b), 0],
        lambda h: np.sort(linalg.eigvals(h.M[:2, :2]).real),
        balanced,
    ),
    two_variables=nb.Slip(
        nb.Finding(np.isclose(*rising[:2]), listed),
        always(free_in_s1_and_s3, balanced),
    ),
    costs=integrates(np.diag([0.1, 1.0, 0.1])),
)
ledger.audit()
