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
# The paper has 33 equations and no numbers. Its conditions for a lasting herd are right. Several
# of its closed forms are misprinted in our copy, and the optimisation that it poses has no answer
# until the rates are bounded and the discount exceeds the herd's growth. We then solve it, and the
# best rates often lie in a corner.

# %% tags=["setup", "hide-input"]
from itertools import accumulate
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy import integrate, linalg

from herdlib import notebook as nb
from herdlib.notebook import Finding, Slip
from herdlib.offtake import best_steady_slaughter
from herdlib.slaughter import SlaughterModel, best_slaughter

nb.setup()
ledger = nb.Ledger("slaughter")
groups = ["young", "breeders", "old"]

# %% [markdown]
# ## The model
#
# Young animals $x_1$ mature into breeders $x_2$, who age into the old, $x_3$. We write the total
# rate of leaving each group as
#
# $$
# \begin{aligned}
# a &= d_1 + m_1 + s_1, \\
# b &= d_2 + m_2 + s_2, \\
# c &= d_3 + s_3.
# \end{aligned}
# $$
#
# Then
#
# $$
# \frac{dx}{dt} = Mx, \quad
# M = \begin{pmatrix} -a & b_2 & 0 \\ m_1 & -b & 0 \\ 0 & m_2 & -c \end{pmatrix}. \quad \text{(1–3)}
# $$
#
# | symbol | meaning | unit | in `herdlib` |
# |---|---|---|---|
# | $b_2$ | births per breeder | per year | `birth` |
# | $d_i$ | death rate | per year | `death` |
# | $m_i$ | rate of moving up | per year | `maturation` |
# | $s_i$ | slaughter rate | per year | `slaughter` |
# | $p_i$ | profit | per head | `profits` |
# | $\mu$ | discount rate | per year | `discount` |
#
# The paper gives no values, so **every number in this chapter is illustrative**.

# %%
herd = SlaughterModel(
    birth=0.6,
    death=(0.12, 0.05, 0.15),
    maturation=(0.35, 0.12),
    slaughter=(0.1, 0.08, 0.5),
)
start, profits, discount = (300, 400, 80), (200, 500, 350), 0.25

# %% [markdown]
# ## The reproduction
#
# We type each equation as our copy reads, and compare it with a numerical answer that does not use
# it. It must hold for this herd, and for those of 40 random herds to which it applies.
#
# Each result gives the formula's value for this herd against the numerical one. *Recomputed* uses
# our copy's formula, and *re-enacted* the corrected one. Our copy was extracted by machine, so
# some misprints may not be the author's.


# %% tags=["setup", "hide-input"]
def symbols(model):
    """Name a herd's rates as the paper does."""
    (d1, d2, d3), (m1, m2), (s1, s2, s3) = (
        model.death,
        model.maturation,
        model.slaughter,
    )
    l1, l2, l3 = model.eigenvalues
    rates = {
        "b2": model.birth,
        "m1": m1,
        "m2": m2,
        "s1": s1,
        "s2": s2,
        "s3": s3,
        "d3": d3,
    }
    leaving = {
        "a": d1 + m1 + s1,
        "b": d2 + m2 + s2,
        "c": d3 + s3,
        "a0": d1 + m1,
        "b0": d2 + m2,
    }
    return SimpleNamespace(
        model=model, M=model.matrix, l1=l1, l2=l2, l3=l3, **rates, **leaving
    )


rng = np.random.default_rng(2019)
others = [
    SlaughterModel(
        rng.uniform(0.1, 2), *np.split(rng.uniform(0.02, 0.5, 8), [3, 5])
    )
    for _ in range(40)
]
cases = [symbols(model) for model in (herd, *others)]
x1, x2, x3 = start


def equal(formula, reference, among=cases):
    """Compare a formula with its reference in every case."""
    pairs = [(formula(h), reference(h)) for h in among]
    shown = (
        ", ".join(
            f"{round(v, 9) + 0:,.{6 if np.size(side) == 1 else 4}g}"
            for v in np.ravel(side)
        )
        for side in pairs[0]
    )
    agreed = sum(np.allclose(*pair) for pair in pairs)
    return Finding(
        agreed == len(among),
        f"{' against '.join(shown)}; agrees in {agreed} of {len(among)} herds",
    )


def always(statement, among=cases):
    true = sum(bool(statement(h)) for h in among)
    return Finding(
        among and true == len(among), f"true in {true} of {len(among)} herds"
    )


# %% [markdown]
# ### Equations 1 to 9: the eigenvalues
#
# The characteristic polynomial (4) is $f(\lambda)\,(\lambda + c)$, where
# $f(\lambda) = (\lambda + a)(\lambda + b) - b_2 m_1$. So the old give $\lambda_3 = -c$, and the
# first two groups give
#
# $$
# \lambda_{1,2} = -\frac{a + b}{2} \pm \frac12 \sqrt{(a - b)^2 + 4 b_2 m_1}. \quad \text{(5)}
# $$


# %% tags=["hide-input"]
def flows(h):
    return h.b2 * x2 - h.a * x1, h.m1 * x1 - h.b * x2, h.m2 * x2 - h.c * x3


def cubic(h, printed, z=2.0):
    total, pairs = (
        h.a + h.b + h.c,
        (h.a * h.b - h.b2 * h.m1) + h.a * h.c + h.b * h.c,
    )
    if printed:
        return z**3 + z * total + pairs
    return z**3 + z**2 * total + z * pairs + (h.a * h.b - h.b2 * h.m1) * h.c


def determinant(h, z=2.0):
    return np.linalg.det(z * np.eye(3) - h.M)


def equation_5(h):
    under = [
        (h.a + h.b) ** 2 - 4 * h.a * h.b + 4 * h.b2 * h.m1,
        (h.a - h.b) ** 2 + 4 * h.b2 * h.m1,
    ]
    return [
        np.sort(
            [*(-(h.a + h.b) / 2 + np.array([1, -1]) * np.sqrt(u) / 2), -h.c]
        )
        for u in under
    ]


def by_eigenvectors(h):
    values, Y = np.linalg.eig(h.M)
    return (Y @ np.diag(np.exp(2 * values)) @ np.linalg.solve(Y, start)).real


def signs(h):
    values = np.linalg.eigvals(h.M)
    low, middle, high = np.sort(values.real)
    return (
        np.isreal(values).all()
        and low <= middle < 0
        and (high > 0) == (h.b2 * h.m1 > h.a * h.b)
    )


def at_two(h):
    return h.model.project(start, 2)


assert all(np.allclose(*equation_5(h)) for h in cases)
ledger.check(
    matrix=equal(flows, lambda h: h.M @ start),
    cubic=Slip(
        equal(lambda h: cubic(h, True), determinant),
        equal(lambda h: cubic(h, False), determinant),
    ),
    factored=equal(
        lambda h: (
            (2**2 + 2 * (h.a + h.b) + h.a * h.b - h.b2 * h.m1) * (2 + h.c)
        ),
        determinant,
    ),
    eigenvalues=equal(
        lambda h: equation_5(h)[0], lambda h: np.sort(linalg.eigvals(h.M).real)
    ),
    signs=always(signs),
    diagonal=equal(by_eigenvectors, at_two),
)

# %% [markdown]
# ### Equations 10 to 12: the herd through time
#
# The solution is a sum of three modes. Corrected, and written compactly, it is
#
# $$
# \begin{aligned}
# x(t) &= k_1 u_1 e^{\lambda_1 t} + k_2 u_2 e^{\lambda_2 t} + k_3 u_3 e^{\lambda_3 t}, \\
# u_{1,2} &= \left(b + \lambda_{1,2},\; m_1,\; \frac{m_1 m_2}{c + \lambda_{1,2}}\right),
# \end{aligned} \quad \text{(10–12)}
# $$
#
# with $u_3 = (0, 0, 1)$ and weights $k_i$ set by the starting herd. The closed forms divide by
# zero where two eigenvalues meet. The library uses the matrix exponential, which does not, and is
# our reference at $t = 2$.


# %% tags=["hide-input"]
def weights(h):
    """The brackets that equations 10 to 12 and 30 share, and their common divisor."""
    first, second = (
        h.m1 * x1 - (h.b + h.l2) * x2,
        -h.m1 * x1 + (h.b + h.l1) * x2,
    )
    third = h.m1**2 * h.m2 * x1 - h.m1 * h.m2 * (h.c - h.a) * x2
    return first, second, third, h.m1 * (h.l1 - h.l2)


def closed_form(h, printed, t=2):
    first, second, third, divisor = weights(h)
    e1, e2, e3 = np.exp(t * h.model.eigenvalues)
    c1, c2 = h.c + h.l1, h.c + h.l2
    young = e1 * (h.b + h.l1) * first + e2 * (h.b + h.l2) * second
    breeders = e1 * h.m1 * first + e2 * (h.m2 if printed else h.m1) * second
    old = (
        h.m1 * h.m2 * (e1 * first / c1 + e2 * second / (c1 if printed else c2))
    )
    old += (
        e3
        * (h.l1 - h.l2)
        * (third + h.m1 * c1 * c2 * (x2 if printed else x3))
        / (c1 * c2)
    )
    return np.array([young, breeders, old]) / divisor


def group(i, printed):
    return equal(lambda h: closed_form(h, printed)[i], lambda h: at_two(h)[i])


ledger.check(
    **{
        name: Slip(group(i, True), group(i, False))
        for i, name in enumerate(groups)
    }
)

# %% [markdown]
# ### Equations 13 to 17: the ultimate structure
#
# The paper notes that $f$ is negative at $-a$ and at $-b$ (14), so the weight $k_1$, which is
# proportional to $m_1 x_1(0) - (b + \lambda_2)\,x_2(0)$, cannot be zero (16). Provided
# $\lambda_1 > \lambda_3$, the first mode then outgrows the others, and the groups settle in its
# proportions. Corrected, they are
#
# $$
# (b + \lambda_1)(c + \lambda_1) \;:\; m_1 (c + \lambda_1) \;:\; m_1 m_2. \quad \text{(17)}
# $$

# %%
years = np.linspace(0, 10, 101)
heads = herd.project(start, years)
shares = heads / heads.sum(axis=1, keepdims=True)

# %% tags=["hide-input"]
ax = nb.axes("years", "share of the herd (%)", xlim=(0, 10.3), ylim=(0, 60))
ax.plot(years, 100 * shares, label=groups)
ax.plot([10] * 3, 100 * herd.stable_structure, "ko", label="equation 17")
nb.figure(
    ax,
    "The herd's structure settles within a few years.",
    alt="Three curves level off at the three shares that equation 17 gives.",
)


def f(h, z):
    return (z + h.a) * (z + h.b) - h.b2 * h.m1


def ratio(h, printed):
    last = h.d3 + (h.s2 if printed else h.s3) + h.l1
    terms = np.array([(h.b + h.l1) * last, h.m1 * last, h.m1 * h.m2])
    return terms / terms.sum()


def late(h, t=400):
    """The herd far in the future, with its dominant growth divided out."""
    return linalg.expm(t * (h.M - h.l1 * np.eye(3))) @ start


def coefficient(h):
    return late(h)[1] * (h.l1 - h.l2)


settling = [h for h in cases if h.l1 > h.l3 + 0.05]
assert all(weights(h)[0] > 0 for h in cases)
ledger.check(
    roots=equal(
        lambda h: f(h, linalg.eigvals(h.M[:2, :2]).real), lambda h: [0, 0]
    ),
    brackets=always(
        lambda h: (
            f(h, -1e6) > 0 > max(f(h, -h.a), f(h, -h.b))
            and f(h, 1e6) > 0
            and h.l2 < min(-h.a, -h.b)
            and h.l1 > max(-h.a, -h.b)
        )
    ),
    dominant=Slip(
        equal(lambda h: h.m1 * x1 - (h.b + h.l2), coefficient, settling),
        equal(lambda h: weights(h)[0], coefficient, settling),
    ),
    structure=Slip(
        *(
            equal(
                lambda h, p=p: ratio(h, p),
                lambda h: late(h) / late(h).sum(),
                settling,
            )
            for p in (True, False)
        )
    ),
)

# %% [markdown]
# ### Equations 18 to 22: four regimes
#
# The herd lasts when breeders replace themselves:
#
# $$
# b_2 m_1 \ge a\,b. \quad \text{(20)}
# $$
#
# With equality (21) it is steady. If the inequality fails even with no slaughter (18), nothing can
# save the herd.

# %%
natural = herd.with_slaughter((0, 0, 0))
regimes = {
    "18: too few births": SlaughterModel(
        0.05, herd.death, herd.maturation, (0, 0, 0)
    ),
    "19: no slaughter": natural,
    "20: light slaughter": herd,
    "21: steady": herd.with_slaughter((0.1, herd.frontier(0.1), 0.5)),
}

# %% tags=["hide-input"]
ax = nb.axes("years", "herd (head)", xlim=(0, 10), ylim=(0, 2500))
for name, model in regimes.items():
    ax.plot(years, model.project(start, years).sum(axis=1), label=name)
nb.figure(
    ax,
    "The paper's four regimes.",
    alt="One herd shrinks, one grows fast, one grows slowly and one stays level.",
)


def trend(h, slaughter):
    """The change in the herd over one year, late in a long projection."""
    before, after = (
        h.model.with_slaughter(slaughter).project(start, [300, 301]).sum(axis=1)
    )
    return after / before - 1


def only_the_old_change(h):
    harder = h.model.with_slaughter((h.s1, h.s2, h.s3 + 1))
    (*before, old), (*after, fewer) = at_two(h), harder.project(start, 2)
    return (
        np.allclose(before, after)
        and fewer < old
        and harder.stable_structure[2] < h.model.stable_structure[2]
    )


viable = [h for h in cases if h.b2 * h.m1 > h.a0 * h.b0]
balanced = [
    symbols(h.model.with_slaughter((0, h.b2 * h.m1 / h.a0 - h.b0, h.s3)))
    for h in viable
]
ledger.check(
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
    least_births=always(
        lambda h: (
            SlaughterModel(
                0.99 * h.b2,
                h.model.death,
                h.model.maturation,
                h.model.slaughter,
            ).eigenvalues[0]
            < 0
        ),
        balanced,
    ),
    third_group=always(only_the_old_change),
)

# %% [markdown]
# ### Equations 23 to 28: the frontier
#
# Equation 21 is a curve of the greatest permissible rates. The paper picks out three points on it:
# the young alone, the breeders alone, and both at one common rate. Either lone rate exceeds the
# common one, just when the herd is viable (27, 28).


# %% tags=["hide-input"]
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


h = cases[0]
young = np.linspace(0, young_only(h))
ax = nb.axes(
    "slaughter of the young, s₁ (per year)",
    "of breeders, s₂ (per year)",
    xlim=(0, 0.85),
    ylim=(0, 0.32),
)
ax.fill_between(young, herd.frontier(young), alpha=0.15)
ax.plot(young, herd.frontier(young))
for name, s1 in {
    "breeders alone": 0,
    "common rate": common(h),
    "young alone": young[-1],
}.items():
    ax.plot(s1, herd.frontier(s1), "ko", clip_on=False)
    ax.annotate(
        name,
        (s1, herd.frontier(s1)),
        (-30 if s1 > 0.5 else 6, 16 if s1 > 0.5 else 6),
        textcoords="offset points",
    )
ax.text(0.04, 0.04, "the herd grows")
ax.text(0.45, 0.2, "the herd dies out")
nb.figure(
    ax,
    "The frontier of permissible slaughter.",
    alt="A falling, convex curve separates the rates under which the herd grows from those under which it dies out.",
)

ledger.check(
    common=always(lambda h: holds_steady(h, common(h), common(h)), viable),
    young_only=always(lambda h: holds_steady(h, young_only(h), 0), viable),
    young_higher=always(
        lambda h: equation_27(h) == (h.b2 * h.m1 > h.a0 * h.b0)
    ),
    reference=Slip(
        always(lambda h: equation_27(h) == (f(h, -h.a) < 0 and f(h, -h.b) < 0)),
        always(lambda h: equation_27(h) == (trend(h, (0, 0, 0)) > 0)),
    ),
    breeders_higher=always(lambda h: h.model.frontier(0) > common(h), viable),
)

# %% [markdown]
# ### Equations 29 to 33: the present value
#
# The present value $P$ adds up all future profit, discounted at the rate $\mu$. The paper's closed
# form (30) is built from seven expressions, $A$ to $G$, but comes down to one line:
#
# $$
# \begin{aligned}
# P &= \int_0^\infty e^{-\mu t} \sum_i p_i s_i x_i(t)\,dt \\
#   &= (ps)^\top (\mu I - M)^{-1} x(0).
# \end{aligned} \quad \text{(29)}
# $$
#
# Equation 33 lets costs depend on the herd. We let the profit on an animal fall to $p_i - q_i x_i$
# as its own group grows, most steeply for breeders.

# %%
crowding = np.diag([0.1, 1.0, 0.1])


# %% tags=["hide-input"]
def by_integration(h, costs=0 * crowding):
    """Add up the discounted profit by Simpson's rule, in steps of 0.05 years."""
    times, step = np.linspace(0, 200, 4001), linalg.expm(0.05 * h.M)
    heads = np.array(
        list(accumulate(times[1:], lambda x, _: step @ x, initial=start))
    )
    flow = ((profits - heads @ costs.T) * heads) @ h.model.slaughter
    return integrate.simpson(np.exp(-discount * times) * flow, x=times)


def equation_30(h, printed):
    first, second, third, divisor = weights(h)
    p1, p2, p3 = profits * h.model.slaughter
    A = first / (discount - h.l1)
    C = (-h.m1 * x1 - (h.b + h.l1) * x2 if printed else second) / (
        discount - h.l2
    )
    B, D = (
        p1 * (h.b + z) + p2 * h.m1 + p3 * h.m1 * h.m2 / (h.c + z)
        for z in (h.l1, h.l2)
    )
    factor = p3 * (h.l1 - h.l2) / (discount - h.l3)
    F, G = (
        h.m1 * (h.c + h.l1) * (h.c + h.l2) * x3,
        1 / ((h.c + h.l1) * (h.c + h.l2)),
    )
    rest = factor * third + F * G if printed else factor * (third + F) * G
    return (A * B + C * D + rest) / divisor


def value(model, costs=None):
    return model.present_value(start, profits, discount, costs)


converging = [h for h in cases if h.l1 < 0.09]
level = regimes["21: steady"]
rising = [
    value(level.with_slaughter((*level.slaughter[:2], s3)))
    for s3 in (0.5, 5, 50)
]
times = np.arange(201)
flow = np.exp(-0.05 * times) * (
    herd.project(start, times) @ (profits * herd.slaughter)
)
so_far = [integrate.simpson(flow[: end + 1]) for end in (100, 200)]
listed = ", ".join(f"{v:,.0f}" for v in rising) + " at s₃ = 0.5, 5 and 50"
ledger.check(
    integral=equal(lambda h: value(h.model), by_integration, converging),
    closed_form=Slip(
        *(
            equal(
                lambda h, p=p: equation_30(h, p),
                lambda h: value(h.model),
                converging,
            )
            for p in (True, False)
        )
    ),
    finite=Finding(
        np.isclose(*so_far, rtol=0.01),
        "at μ = 0.05, {:,.0f} after 100 years and {:,.0f} after 200".format(
            *so_far
        ),
    ),
    maximum=Finding(rising[2] <= rising[1], listed),
    on_frontier=equal(
        lambda h: [-(h.a + h.b), 0],
        lambda h: np.sort(linalg.eigvals(h.M[:2, :2]).real),
        balanced,
    ),
    two_variables=Finding(np.isclose(*rising[:2]), listed),
    costs=equal(
        lambda h: value(h.model, crowding),
        lambda h: by_integration(h, crowding),
        converging,
    ),
)

# %% [markdown]
# ### The three optimisations, solved
#
# The paper poses three problems and stops. We solve them with no rate above 1 a year. The third
# keeps the herd steady too, since with costs a growing herd's value can diverge.

# %%
problem = {
    "model": herd,
    "initial": start,
    "profits": profits,
    "discount": discount,
    "max_rate": 1,
}
growing = best_slaughter(**problem)
steady = best_slaughter(**problem, steady=True)
costly = best_slaughter(**problem, steady=True, cost_slopes=crowding)

# %% tags=["hide-input"]
answers = {
    "under constraint 20": [*growing.slaughter, value(growing)],
    "on the frontier, 21": [*steady.slaughter, value(steady)],
    "with the costs of 33": [*costly.slaughter, value(costly, crowding)],
}
table = pd.DataFrame(answers, ["s₁", "s₂", "s₃", "P"]).T
nb.table(
    table,
    "The best rates per year, and their present value.",
    dict.fromkeys(["s₁", "s₂", "s₃"], ".3f"),
)

s1, depth = np.meshgrid(np.linspace(0, young[-1], 21), np.linspace(0, 1, 11))
s2 = depth * np.maximum(herd.frontier(s1), 0)
values = np.vectorize(lambda s1, s2: value(herd.with_slaughter((s1, s2, 1))))(
    s1, s2
)
ax = nb.axes("s₁ (per year)", "s₂ (per year)")
filled = ax.contourf(
    s1,
    s2,
    values / 1000,
    levels=np.arange(190, 256, 5),
    cmap="cividis",
    extend="min",
)
ax.figure.colorbar(filled, label="present value (thousands)")
ax.plot(*growing.slaughter[:2], "*", color="C1", markersize=18, clip_on=False)
nb.figure(
    ax,
    "The present value under constraint 20, with s₃ = 1. The star marks the best rates.",
    alt="A map of the permitted rates. The value is highest in the corner where only breeders are slaughtered.",
)

ax = nb.axes("s₁, with s₂ on the frontier (per year)", "present value")
on_frontier = [
    herd.with_slaughter(rates)
    for rates in zip(s1[-1], s2[-1], np.ones(21), strict=True)
]
for name, costs, best in (
    ("no costs", None, steady),
    ("with costs", crowding, costly),
):
    ax.plot(s1[-1], [value(model, costs) for model in on_frontier], label=name)
    ax.plot(best.slaughter[0], value(best, costs), "k*", markersize=14)
nb.figure(
    ax,
    "The present value along the frontier. Stars mark the best rates.",
    alt="Without costs the value is highest at the left end of the frontier. With costs it is highest at the right end.",
)

# %% [markdown]
# At this discount rate the first two problems have the same answer: slaughter no young, and as
# many breeders as the herd can bear. Make breeders costly to keep, and the answer jumps to the
# frontier's other end. In each case the old go as fast as the bound allows.

# %% tags=["remove-cell"]
assert (
    np.allclose(growing.slaughter, steady.slaughter)
    and steady.slaughter[0] < 1e-6
    and costly.slaughter[1] < 1e-6
)
assert np.allclose(table["s₃"], 1)

# %% [markdown]
# ## Where we part from the paper

# %% tags=["remove-input"]
ledger.close()

# %% [markdown]
# The misprints do not touch the paper's conditions for conserving the herd. They matter to anyone
# who types in its formulas: equation 12 as our copy reads gives 168 old animals at $t = 2$, where
# there are 78.
#
# The gap is in the economics. The unslaughtered herd here grows at 0.162 a year, and at any
# discount rate below that, constraint 20 admits an infinite present value. The library refuses
# such a problem.

# %% tags=["remove-cell"]
nb.in_text(
    {
        "168": closed_form(cases[0], True)[2],
        "78": at_two(cases[0])[2],
        "0.162": natural.growth_rate,
    }
)

# %% [markdown]
# ## Try it
#
# Raise the slaughter of breeders until the herd turns from growth to decline. Does the present
# value turn with it?


# %% tags=["hide-input"]
def view(s1, s2, s3):
    model = herd.with_slaughter((s1, s2, s3))
    outcome = (
        f"The herd is {model.regime}: λ₁ = {model.eigenvalues[0]:+.3f} a year. "
        f"Its present value is {value(model):,.0f}."
    )
    times = np.linspace(0, 15, 31)
    heads = model.project(start, times)
    return nb.View(
        outcome,
        [nb.Curve(name, times, heads[:, i]) for i, name in enumerate(groups)],
    )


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
# It does not. At this discount rate it pays to slaughter the herd to extinction, which is why the
# paper needs its constraint.

# %% tags=["remove-cell"]
assert value(herd.with_slaughter((0, 0.4, 1))) > value(steady)

# %% [markdown]
# ## Going further
#
# A keeper whose land limits the herd asks a simpler question: which steady herd earns most each
# year *per head kept*? That is the linear programme of the [stages chapter](stages.ipynb), and it
# has no discount rate.
#
# With the profits above it agrees with the greatest present value. To see the two part, let young
# animals fetch 230.

# %%
dearer = (230, 500, 350)
per_head = best_steady_slaughter(herd, dearer, max_rate=1)

discounts = np.geomspace(0.02, 1, 12)
plans = [
    best_slaughter(herd, start, dearer, mu, max_rate=1, steady=True)
    for mu in discounts
]
earnings = np.round(
    [plan.slaughter * dearer @ plan.stable_structure for plan in plans], 2
)

# %% tags=["hide-input"]
rates = np.round(
    [plan.slaughter for plan in plans], 3
)  # an optimiser's last digits vary
top, bottom = nb.axes(
    "discount rate μ (per year)",
    "rate (per year)",
    "profit per head",
    height=4.4,
    xscale="log",
)
top.plot(discounts, rates[:, 0], "o-", label="young, s₁")
top.plot(discounts, rates[:, 1], "s--", label="breeders, s₂")
top.axhline(
    per_head.fractions[0],
    color="k",
    linestyle=":",
    label="s₁, greatest per head",
)
bottom.plot(discounts, earnings, "o-", label="greatest present value")
bottom.axhline(
    per_head.value_per_head, color="k", linestyle=":", label="greatest per head"
)
bottom.set_xticks(
    [0.02, 0.05, 0.1, 0.2, 0.5, 1], ["0.02", "0.05", "0.1", "0.2", "0.5", "1"]
)
nb.figure(
    top,
    "The rates of greatest present value on the frontier, and what they earn each year once the herd has settled.",
    alt="As the discount rate rises, slaughter shifts from the young to the breeders, and the steady profit per head falls below the best.",
)

# %% [markdown]
# The greatest profit per head is 76.7 a year, from slaughtering the young and no breeders. The
# paper's problem has another answer even for a patient keeper, because it counts total profit, and
# the herd's final size depends on the rates.
#
# The more the keeper discounts, the more that answer shifts to breeders, who are plentiful and
# dear *today*. At high rates the herd that results earns 73.5 a head each year.

# %% tags=["remove-cell"]
assert np.allclose(
    best_steady_slaughter(herd, profits, 1).fractions,
    steady.slaughter,
    atol=1e-6,
)
assert per_head.fractions[1] == 0
nb.in_text({"76.7": per_head.value_per_head, "73.5": earnings[-1]})

# %% [markdown]
# ## Exercises
#
# **1.** What is the lowest birth rate at which the herd survives its present slaughter?

# %% tags=["solution", "hide-cell"]
a, b, _ = -herd.matrix.diagonal()
lowest = a * b / herd.maturation[0]
check = SlaughterModel(lowest, herd.death, herd.maturation, herd.slaughter)
print(f"{lowest:.3f} a year, at which the herd is {check.regime}")

# %% [markdown]
# **2.** At a discount rate of 0.17, just above the unslaughtered herd's growth, is it still best
# to hold the herd steady?

# %% tags=["solution", "hide-cell"]
for name, keep_steady in (("free to grow", False), ("held steady", True)):
    plan = best_slaughter(
        herd, start, profits, 0.17, max_rate=1, steady=keep_steady
    )
    print(
        f"{name}: rates {plan.slaughter.round(2) + 0}, worth {plan.present_value(start, profits, 0.17):,.0f}"
    )
