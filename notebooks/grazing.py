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
# # Grazing: how many cattle can a pasture carry?
#
# Each dry season, herders drive cattle from northern Nigeria to the grasslands of Enugu. How many
# can the grass carry, and for how long?
#
# > Akanazu and Karmakar (2023), "Predator-prey model of cattle and grassland in Enugu, Nigeria",
# > project report for LBRTI2102, UCLouvain.
#
# We can repeat the report's runs, but they do not support its advice on hay or on carrying
# capacity. Its base run crashes because the animal never stops growing. By our test of safety,
# one animal a hectare can stay a year, and two at most 66 days. As its authors say, the model is
# untested on a real pasture.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from herdlib import grazing
from herdlib import notebook as nb
from herdlib.grazing import Pasture, simulate
from herdlib.notebook import Finding, Plotted, Slip

nb.setup(strict=False)
ledger = nb.Ledger("grazing")

table_1 = nb.load("grazing", "table_1")
report = Pasture(**table_1.set_index("name")["value"])
base = simulate(report, grass=5, weight=550)

seasons = replace(
    report, arrival_day=range(0, 361, 15), stocking_rate=[[1], [2]]
)
one, two = grazing.longest_stay(seasons)
nb.in_text({"can stay a year": (one == 365).all(), "66": two.max()})

# %% [markdown]
# Give the animal a mature weight, then raise the stocking until the grass fails again.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def views(weight, hay, **changes):
    start, end = np.transpose(hay)
    scenarios = replace(report, hay_start=start, hay_end=end, **changes)
    runs = simulate(scenarios, weight=weight)
    days = runs.days[::10]
    return [
        nb.View(
            f"The grass falls to {x.min():.1f} cm, and is under 3 cm on "
            f"{(x < 3).sum():,} days. The animal's lightest weight is "
            f"{y.min():,.0f} kg.",
            [
                nb.Curve("grass", days, x[::10], panel=0),
                nb.Curve("weight", days, y[::10], panel=1),
                nb.Curve("phase plane", x[::10], y[::10], panel=2),
            ],
        )
        for x, y in zip(runs.grass, runs.weight, strict=True)
    ]


ceilings = {"none, as in the report": np.inf, "700 kg": 700}
windows = {
    "none": (0, 0),
    "days 150–300": (150, 300),
    "days 300–600": (300, 600),
}
controls = {
    "mature_weight": nb.Control("Mature weight", ceilings, np.inf, menu=True),
    "stocking_rate": nb.Control(
        "Stocking (per hectare)", [0.3, 0.9, 1, 1.25, 1.5, 2], 1
    ),
    "growth_rate": nb.Control(
        "Grass growth (per day)", [0.01, 0.02, 0.03], 0.02
    ),
    "climate": nb.Control("Climate (1 is normal)", [0.7, 1], 1),
    "weight": nb.Control("Starting weight (kg)", [550, 5500], 550),
    "hay": nb.Control("Hay, as described", windows, (0, 0), menu=True),
}
panels = [
    nb.Axes("day", "grass (cm)"),
    nb.Axes("day", "cattle (kg)"),
    nb.Axes("grass (cm)", "cattle (kg)"),
]
nb.explore(views, controls, panels, source="Figure 3", batch=True)

# %% [markdown]
# ## The model
#
# The report starts from Lotka and Volterra's prey $x$ and predator $y$:
#
# $$
# \frac{dx}{dt} = ax - bxy, \quad \frac{dy}{dt} = cxy - dy. \quad \text{(1, 2)}
# $$

# %% tags=["hide-input"] jupyter={"source_hidden": true}
classical = (1, 0.5, 0.5, 1)
ax = nb.axes("prey (any unit)", "predators (any unit)", height=2.4)
for prey in (3, 4, 5):
    orbit = grazing.lotka_volterra([prey, 2], classical, np.linspace(0, 7, 200))
    ax.plot(*orbit, label=f"from {prey} prey")
nb.figure(
    ax,
    "Equations 1 and 2 cycle for ever, on an orbit set by the start. The rates "
    "are illustrative.",
    alt="Three nested closed orbits.",
)

# %% [markdown]
# It then adopts the model of Dieguez Cameroni and Fort (2017), in which grass has a ceiling and an
# animal can eat only so much. Here $x$ is the height of the grass in cm, $y$ is the weight of *one
# animal* in kg, and $t$ is in days:
#
# $$
# \frac{dx}{dt} = r x \left(1 - \frac{x}{K(t)}\right) - \frac{S\,y^{3/4}\,c x^2}{H^2 + x^2}, \quad \text{(3)}
# $$
#
# $$
# \frac{dy}{dt} = b\,y^{3/4} \left(\frac{c x^2}{H^2 + x^2} - \boxed{I}\right). \quad \text{(4)}
# $$
#
# Our copy, which a machine extracted, reads as below. That would starve the animal within a day,
# and [the authors' script](../book/bibliography.md) has $I$.
#
# $$
# \frac{dy}{dt} = b\,y^{3/4} \left(\frac{c x^2}{H^2 + x^2} - \boxed{1}\right).
# $$
#
# The ceiling $K$ follows the seasons, and is scaled by the climate $CC$:
#
# $$
# \begin{aligned}
# K(t) = CC \Big( &\frac{K_{\max} + K_{\min}}{2} \\
#  &+ \frac{K_{\max} - K_{\min}}{2} \cos \frac{2\pi t}{365} \Big).
# \end{aligned}
# $$

# %% tags=["hide-input"] jupyter={"source_hidden": true}
as_extracted = simulate(replace(report, maintenance=1), days=[1])
nb.in_text({"within a day": as_extracted.weight[0] == 0})

ungrazed = simulate(replace(report, stocking_rate=0)).grass
ax = nb.axes("day", "height (cm)", height=2.4, xlim=(0, 730))
ax.plot(report.capacity(range(731)), label="capacity K")
ax.plot(ungrazed[:731], label="ungrazed grass")
nb.figure(
    ax,
    "The seasonal capacity, and how grass with no cattle follows it.",
    alt="The capacity is a yearly wave. Ungrazed grass lags behind it and "
    "peaks lower.",
)

shown = table_1[["value", "meaning", "unit", "name"]]
sources = table_1.groupby("credited to", sort=False).groups
nb.table(
    shown.rename(columns={"name": "in herdlib"}),
    "Table 1, with values added from the text, and H from the authors' script. "
    "Its sources: "
    + "; ".join(f"{', '.join(v)}: {who}" for who, v in sources.items())
    + ".",
)

# %% [markdown]
# The report gives $S$ no unit. Its 180 kg of dry matter in each cm of grass is the yield of a
# hectare, so we read $S$ as animals per hectare.
#
# It derives $c$ from an animal's energy need at its greatest gain, $G = 0.66$ kg a day, and takes
# $I$ as the intake on grass of 5 cm:
#
# $$
# c = \frac{0.107 + 0.141\,G}{180\,E}, \quad I = \frac{5^2 c}{H^2 + 5^2}.
# $$
#
# The grass's energy $E$ is given as 2414.57 kg/m², which is not a unit of energy. Read as kcal
# per kg, it makes $c$ 0.00046, or 0.00080 if $E$ includes the foliage weight of 0.577 quoted
# beside it. The printed $c$ lies between them.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
in_kcal = (0.107 + 0.141 * 0.66) / (180 * 2414.57 / 1000)
with_foliage = in_kcal / 0.577
nb.in_text(
    {
        "0.00046": in_kcal,
        "0.00080": with_foliage,
        "lies between": in_kcal < report.intake < with_foliage,
    }
)

# %% [markdown]
# No animal is born or sold. We add only a mature weight $M$, which multiplies any gain in
# equation 4 by $1 - y/M$. Our 700 kg is illustrative, and `None` gives the report's animal.
#
# In the notebook, change these values and run the cells below them. The report's figures keep the
# report's values.

# %%
pasture = Pasture(stocking_rate=1, growth_rate=0.02, mature_weight=700)

# %%
run = simulate(pasture, grass=5, weight=550)
lowest, heaviest = run.grass.min(), run.weight.max()
print(f"lowest grass {lowest:.1f} cm, top weight {heaviest:,.0f} kg")

# %% [markdown]
# ## The report's figures
#
# Our copy has the captions but not the pictures. So we redraw each one, and check what the text
# says of it.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
outline, towns = nb.load("grazing", "nigeria"), nb.load("grazing", "towns")
ax = nb.axes("longitude (°E)", "latitude (°N)", height=2.9, aspect="equal")
ax.fill(outline["longitude"], outline["latitude"], fc="#e3efe6", ec="#333333")
ax.plot(towns["longitude"], towns["latitude"], "ko")
for town, place in towns.iterrows():
    ax.annotate(town, place, (-8, 0), ha="right", textcoords="offset points")
arrow = {"arrowstyle": "-|>", "color": "C1", "lw": 2.5, "shrinkB": 6}
ax.annotate("", towns.loc["Enugu"], towns.loc["Kaduna"], arrowprops=arrow)
nb.figure(
    ax,
    "Figure 1. The herds' route across Nigeria, on Natural Earth's outline.",
    alt="A map of Nigeria, with an arrow south from Kaduna to Enugu.",
)

stocks = [
    ("growth\nrate r", "grass x (prey)", "grazing\nc, H, S"),
    ("gain\nb, c, H", "cattle y (predator)", "upkeep\nb, I"),
]
ceiling = "crowding (capacity K)"
nb.figure(
    nb.stock_and_flow(stocks, "conversion b", capacity=ceiling, feedback=True),
    "Figure 2. The two stocks, their flows and rates, and the feedback loops. "
    "A + loop reinforces a change, and a − loop damps it.",
    alt="Growth flows into the grass, held back by the carrying capacity, and "
    "grazing flows out. Grazing is converted to the cattle's gain, and upkeep "
    "flows out of them. Each stock drives its own flows, and heavier cattle "
    "graze more.",
)

# %% [markdown]
# ### The base run
#
# Every run lasts 1,200 days, from 5 cm and 550 kg unless it says otherwise. Panel b plots
# weight against grass, and adds starts of 7 and 9 cm.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def sheet(phase):
    """Lay out a figure once: redrawing its curves is quicker than a new one."""
    fig = Figure((3.6, 3.9 if phase else 2.1))
    rows = [(0.775, 0.17), (0.575, 0.17), (0.1, 0.3)]
    for bottom, height in rows if phase else [(0.61, 0.37), (0.19, 0.37)]:
        fig.add_axes((0.22, bottom, 0.72, height)).locator_params(nbins=4)
    for ax, label, colour in zip(
        fig.axes, ("grass (cm)", "cattle (kg)"), ("C2", "C1"), strict=False
    ):
        ax.plot([], [], color="#bbbbbb", linestyle="-", linewidth=1.2)
        ax.plot([], [], color=colour, linestyle="-")
        ax.set(xlim=(0, 1200), xticks=[0, 400, 800, 1200], ylabel=label)
        ax.locator_params("y", nbins=3)
    fig.axes[0].set_xticklabels([])
    fig.axes[1].set_xlabel("day", labelpad=0)
    if phase:
        ax = fig.axes[2]
        for start in (5, 7, 9):
            ax.plot([], [], linewidth=1.5, label=f"{start} cm")
        ax.set(xlabel="grass (cm)", ylabel="cattle (kg)")
        spacing = {"borderpad": 0, "columnspacing": 0.8, "handletextpad": 0.3}
        ax.legend(loc=(0.0, 1.05), ncols=3, fontsize=10, **spacing)
        ax.xaxis.labelpad = 1
        for letter, height in (("a", 0.96), ("b", 0.415)):
            fig.text(0.01, height, letter, weight="bold", size=12)
    for ax in fig.axes:
        ax.tick_params(labelsize=10)
        ax.xaxis.label.set_size(10)
        ax.yaxis.label.set_size(9.5)
        ax.yaxis.set_label_coords(-0.24, 0.5)
    return fig


sheets = {phase: sheet(phase) for phase in (True, False)}


def draw(number, change, alt, scenario=report, weight=550):
    """Show one of the report's figures, and return its run from 5 cm."""
    phase = number not in (4, 5, 6)
    fig, starts = sheets[phase], (5, 7, 9) if phase else (5,)
    runs = [simulate(scenario, grass, weight) for grass in starts]
    for ax, name in zip(fig.axes, ("grass", "weight"), strict=False):
        ax.lines[1].set_data(base.days, getattr(runs[0], name))
        if number > 6:
            ax.lines[0].set_data(base.days, getattr(base, name))
        else:
            ax.lines[0].set_data([], [])
    if phase:
        for line, run in zip(fig.axes[2].lines, runs, strict=True):
            line.set_data(run.grass, run.weight)
    for ax in fig.axes:
        ax.relim()
        ax.autoscale_view()
    fig.axes[0].set_ylim(bottom=-0.03 * runs[0].grass.max(), auto=None)
    if phase:
        fig.axes[2].set_xlim(left=0, auto=None)
    nb.figure(fig, f"Figure {number}{'a and b' * phase}. {change}.", alt)
    return runs[0]


f3 = draw(
    3,
    "The base run",
    "The grass peaks twice, stays low for over a year, then climbs. The "
    "animal's weight more than doubles, crashes and recovers.",
)

# %% [markdown]
# **The animal never stops growing.** The report puts the greatest gain at 0.66 kg a day. Its
# animal passes that on 604 days, gains up to 2.82 kg a day, and reaches 1,368 kg.
#
# Its appetite then strips the pasture, which the report reads as depletion on day 600. If it
# stops growing at 700 kg, the grass never falls below its starting height.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
gains = np.diff(base.weight)
grown = replace(report, mature_weight=700)
nb.in_text(
    {
        "604": (gains > 0.66).sum(),
        "2.82": gains.max(),
        "1,368": base.weight.max(),
        "never falls below": simulate(grown).grass.min() >= 5,
    }
)

# %% [markdown]
# ### More cattle
#
# To add cattle, the report multiplies the starting weight.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
f4 = draw(
    4,
    "A start of 55,000 kg",
    "The grass vanishes at once and returns only near the end, as the weight "
    "falls steadily.",
    weight=55_000,
)
f5 = draw(
    5,
    "A start of 5,500 kg",
    "The weight falls for 600 days. The grass stays low until then, and then "
    "rises to a tall peak.",
    weight=5500,
)
f6 = draw(
    6,
    "A start of 16,500 kg",
    "The weight falls for nearly 800 days. The grass then has a small peak and "
    "a tall one.",
    weight=16_500,
)

# %% [markdown]
# **The pasture does not carry 5,500 kg.** The report calls that its carrying capacity, but it is
# only the lightest of these three trials, and 94% of it starves away. It is also one gigantic
# animal, which eats less than a herd of the same weight would. The number of animals is $S$.
#
# The published Figure 6 starts nearer 15,000 kg, as a language model read it. That start raises
# the first peak of grass from 10.9 to 13.8 cm, closer to the 13 of the text.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "94%": 1 - f5.weight.min() / 5500,
        "10.9": f6.grass[:1000].max(),
        "13.8": simulate(report, weight=15_000).grass[:1000].max(),
    }
)

# %% [markdown]
# ### Hay
#
# The text says that cattle on hay graze half as much. The script has a ration $h = 0.00052$, but
# takes it from the pasture and not from a barn. With $f = x^2 / (H^2 + x^2)$, the intake $cf$
# becomes:
#
# $$
# \begin{aligned}
# \text{as run:} \quad & \tfrac12 c f + \boxed{h f}, \\
# \text{as described:} \quad & \tfrac12 c f + \boxed{h}.
# \end{aligned}
# $$
#
# From here on, the grey curve in panel a is the base run.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def described(start, end):
    hay = {"hay_grazing": 0.5, "hay_ration": 5.2e-4}
    return replace(report, hay_start=start, hay_end=end, **hay)


def as_run(start, end):
    grazed = 0.5 + 5.2e-4 / report.intake
    hay = {"hay_grazing": grazed, "hay_ration": 0}
    return replace(described(start, end), **hay)


f7 = draw(
    7,
    "Hay on days 150 to 300, as run",
    "The weight rises during the hay, falls until about day 640, then climbs.",
    as_run(150, 300),
)
f8 = draw(
    8,
    "Hay on days 300 to 600, as run",
    "The weight peaks during the hay and falls while the grass is grazed bare.",
    as_run(300, 600),
)

# %% [markdown]
# **These figures do not show hay.** As run, it raises grazing by 22%, and feeds nothing once the
# grass is gone. Hay as described does spare the grass: fed on days 150 to 300, it leaves 14.2 cm,
# against 6.0 with no hay and 2.4 as run.
#
# It also fattens the report's animal, which later strips the pasture harder. One that stops at
# 700 kg does no such harm.

# %% tags=["hide-input"] jupyter={"source_hidden": true}
d7, d8 = simulate(described(150, 300)), simulate(described(300, 600))
tamed = replace(described([150, 300], [300, 600]), mature_weight=700)
nb.in_text(
    {
        "22%": as_run(150, 300).hay_grazing - 1,
        "does spare": d7.grass[300] > base.grass[300]
        and d8.grass[600] > base.grass[600],
        "14.2": d7.grass[300],
        "6.0": base.grass[300],
        "2.4": f7.grass[300],
        "harder": max(d7.grass.min(), d8.grass.min()) < base.grass.min(),
        "no such harm": simulate(tamed).grass.min() >= 5,
    }
)

top, bottom = nb.axes("day", "grass (cm)", "cattle (kg)", height=3.2)
for name, fed in (("days 150–300", d7), ("days 300–600", d8), ("none", base)):
    top.plot(fed.grass, label=name)
    bottom.plot(fed.weight)
nb.figure(
    top,
    "Hay as described, in both windows, fed to the report's animal.",
    alt="With either window the second peak of grass is over twice as tall as "
    "without hay, and the animal grows far heavier before it crashes.",
)

# %% [markdown]
# ### One parameter at a time

# %% tags=["hide-input"] jupyter={"source_hidden": true}
f9 = draw(
    9,
    "Faster grass, r = 0.03",
    "The grass has tall peaks. The weight reaches nearly 1,900 kg, halves and "
    "recovers.",
    replace(report, growth_rate=0.03),
)
f10 = draw(
    10,
    "Slower grass, r = 0.01",
    "The weight falls to about 130 kg before grass and animal recover.",
    replace(report, growth_rate=0.01),
)
f11 = draw(
    11,
    "More cattle, S = 1.05",
    "Like the base run, with a lower second peak of grass and a lower peak "
    "weight.",
    replace(report, stocking_rate=1.05),
)
f12 = draw(
    12,
    "Fewer cattle, S = 0.9",
    "Like the base run, with a second peak of grass twice as tall and a higher "
    "peak weight.",
    replace(report, stocking_rate=0.9),
)
f13 = draw(
    13,
    "Better conversion, b = 85",
    "Almost the same as the base run.",
    replace(report, conversion=85),
)
f14 = draw(
    14,
    "Lower maintenance, I = 0.00051",
    "The second peak of grass almost disappears, and the weight swings less.",
    replace(report, maintenance=5.1e-4),
)
f15 = draw(
    15,
    "Higher maintenance, I = 0.00058",
    "The second peak of grass is much taller, and the weight declines more "
    "gently.",
    replace(report, maintenance=5.8e-4),
)

# %% [markdown]
# ## Going further
#
# Any parameter may be an array, so we can try every stocking rate and arrival day on our
# `pasture`, whose animal stops growing. These are answers about the model, not about Enugu.
#
# First we must say what is safe. Our illustrative limits keep the grass above 3 cm, and let no
# animal fall more than a tenth below its weight on arrival. Herds arrive at 550 kg on grass of
# 5 cm, and arrival days count from the season's peak.

# %%
limits = grazing.Limits(floor=3, weight_loss=0.1)
arrivals = np.arange(0, 361, 15)
rates = np.arange(1, 251) / 100

# %% [markdown]
# ### How many?
#
# We take a stay of 180 days, and let a drought cut the capacity to 70%.


# %%
trial = replace(pasture, arrival_day=arrivals, climate=[[1], [0.7]])
normal, drought = grazing.greatest_stocking_rate(
    trial, stay=180, limits=limits, rates=rates
).greatest

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ax = nb.axes("arrival day", "animals per ha", height=2.4, xlim=(0, 360))
ax.plot(arrivals, normal, label="normal year")
ax.plot(arrivals, drought, label="drought")
ax.set_ylim(bottom=0)
nb.figure(
    ax,
    "The greatest safe stocking rate for a stay of 180 days.",
    alt="Both curves dip for arrivals near day 150. The drought curve is "
    "lower, most of all in the dip.",
)

# %% [markdown]
# The pasture carries from 1.07 to 1.62 animals a hectare, depending on when they arrive. A drought
# cuts the worst case to 0.80.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text({"1.07": normal.min(), "1.62": normal.max(), "0.80": drought.min()})

# %% [markdown]
# ### For how long?

# %%
stocking = np.arange(8, 31)[:, None] / 10
grid = replace(pasture, arrival_day=arrivals, stocking_rate=stocking)
stays = grazing.longest_stay(grid, horizon=365, limits=limits)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
stays = pd.DataFrame(stays, stocking.ravel(), arrivals)
ax = nb.axes("arrival day", "animals per hectare", height=2.8)
mesh = ax.pcolormesh(arrivals, stays.index, stays, cmap="cividis", vmin=0)
ax.figure.colorbar(mesh, label="safe stay (days)")
nb.figure(
    ax,
    "The longest safe stay, followed for up to a year.",
    alt="Up to about one animal per hectare the stay is a full year. From two "
    "up it is about two months at most, whatever the arrival day.",
)

# %% [markdown]
# The fall is steep. One animal a hectare can stay all year, whenever it comes. Two must leave
# after 25 to 66 days.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text(
    {
        "all year": (stays.loc[1] == 365).all(),
        "25": stays.loc[2].min(),
        "66": stays.loc[2].max(),
    }
)


def least_hay(scenario, **settings):
    """Call `grazing.least_hay`, but go on if no hay is enough."""
    try:
        return grazing.least_hay(scenario, **settings)
    except ValueError as refusal:
        print(refusal)
        return grazing.HayPlan(0, 0, 0, np.nan)


# %% [markdown]
# ### How much hay, and when?
#
# Suppose that two animals a hectare arrive on day 0, and must stay the year. `least_hay` tries
# windows in steps of 15 days, and ten rations, with hay as described.

# %%
crowded = replace(pasture, stocking_rate=2)
hay = least_hay(crowded, stay=365, limits=limits)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
fed = replace(
    crowded, hay_start=hay.start, hay_end=hay.end, hay_ration=hay.ration
)
top, bottom = nb.axes(
    "day", "grass (cm)", "cattle (kg)", height=3.2, xlim=(0, 365)
)
for name, scenario in (("with hay", fed), ("without", crowded)):
    year = simulate(scenario, days=range(366))
    top.plot(year.grass, label=name)
    bottom.plot(year.weight)
top.axhline(limits.floor, color="k", linestyle=":", label="limit")
bottom.axhline(550 * (1 - limits.weight_loss), color="k", linestyle=":")
for ax in (top, bottom):
    ax.axvspan(hay.start, hay.end, color="#eeeeee")
nb.figure(
    top,
    "The least hay that keeps the limits, fed in the shaded window.",
    alt="Without hay, grass and weight both fall through their limits. With "
    "it, both stay above them.",
)

# %% [markdown]
# It takes 934 kg of dry hay per animal, fed from day 30 to day 255 at 40% of the maintenance need.
# The hay must start well before the leanest day, because its job is to spare the grass.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
share = hay.ration / pasture.maintenance
nb.in_text(
    {"934": hay.dry_matter, "30": hay.start, "255": hay.end, "40%": share}
)

# %% [markdown]
# ### What does the mature weight change?
#
# We ask the same questions of the report's animal, and follow both for 1,200 days from arrival
# day 30.

# %%
ceilings = [[None], [pasture.mature_weight]]
both = replace(
    pasture, mature_weight=ceilings, stocking_rate=rates, arrival_day=30
)
long_stays = grazing.longest_stay(both, horizon=1200, limits=limits)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
endless = replace(pasture, mature_weight=None)
pairs = replace(endless, arrival_day=arrivals, stocking_rate=2)
its_hay = least_hay(
    replace(endless, stocking_rate=2), stay=365, limits=limits
).dry_matter


def bands(stays):
    """The first and last rate of each safe stretch."""
    edges = np.flatnonzero(np.diff(np.r_[0, stays == 1200, 0]))
    return rates[edges.reshape(-1, 2) - [0, 1]]


def answers(normal, drought, stays, hay):
    return {
        "per ha, for 180 days": f"{normal.min():.2f}–{normal.max():.2f}",
        "at worst, in drought": f"{drought.min():.2f}",
        "days, at 2 per ha": f"{stays.min()}–{stays.max()}",
        "hay, kg a year": hay,
    }


its_rates = grazing.greatest_stocking_rate(
    replace(trial, mature_weight=None), stay=180, limits=limits, rates=rates
).greatest
compared = {
    "grows on": answers(
        *its_rates, grazing.longest_stay(pairs, limits=limits), its_hay
    ),
    "stops": answers(normal, drought, stays.loc[2], hay.dry_matter),
}
nb.table(
    pd.DataFrame(compared),
    "The answers for an animal that grows on, and for one that stops.",
    ",.0f",
)

ax = nb.axes("animals per hectare", "safe stay (days)", height=2.4, xlim=(0, 2))
ax.plot(rates, long_stays.T, label=["grows on", "stops growing"])
nb.figure(
    ax,
    "The longest safe stay, followed for up to 1,200 days.",
    alt="The animal that stops growing lasts all 1,200 days up to 1.28 a "
    "hectare. The one that grows on fails early between 0.38 and 1.14.",
)

# %% [markdown]
# Within a year the answers hardly differ, because a crowded animal has too little grass to grow
# on. Over 1,200 days they part.
#
# **Two safe bands are the work of a giant cow.** With the report's animal, rates up to 0.37 are
# safe, and so are 1.15 to 1.24. In between, she grows large enough to strip the pasture. Even at
# the "safe" 0.37 she reaches 4,254 kg.
#
# For an animal that stops at 700 kg there is one band: every rate up to 1.28 is safe.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
giant, mature = (bands(row).ravel() for row in long_stays)
sparse = simulate(replace(endless, stocking_rate=0.37, arrival_day=30))
alike = np.allclose(its_rates, [normal, drought], rtol=0.1)
alike &= np.isclose(its_hay, hay.dry_matter, rtol=0.01)
nb.in_text(
    {
        "hardly differ": alike,
        "Two safe bands": giant.size == 4,
        "one band": mature.size == 2,
    }
)
if (giant.size, mature.size) == (4, 2):
    nb.in_text(
        {
            "0.37": giant[1],
            "1.15": giant[2],
            "1.24": giant[3],
            "4,254": sparse.weight.max(),
            "every rate": mature[0] == rates[0],
            "1.28": mature[1],
        }
    )

# %% [markdown]
# ### Which parameters matter?
#
# The report changed $r$ by 50% and $b$ by 5%, which is no fair contest. In its own model we let
# seven parameters vary together, each within 10% of its value. A *total Sobol index* is the share
# of an outcome's variance in which a parameter has a part.

# %%
names = table_1["name"].drop(["Kmin", "Kmax"])
ranges = {n: getattr(report, n) * np.array([0.9, 1.1]) for n in names}
indices = {
    outcome: grazing.sobol_indices(report, ranges, outcome, samples=512)
    for outcome in ("lightest_weight", "lowest_grass")
}

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ticks = {"xticks": range(len(names)), "xticklabels": names.index}
ax = nb.axes("parameter", "total Sobol index", height=2.4, **ticks)
for k, (outcome, table) in enumerate(indices.items()):
    total = table["total"]
    spread = [total - table["total_lower"], table["total_upper"] - total]
    places = np.arange(len(names)) + 0.24 * k - 0.12
    label = outcome.replace("_", " ")
    ax.errorbar(places, total, spread, marker="os"[k], ls="none", label=label)
ax.set_ylim(bottom=0)
nb.figure(
    ax,
    "Total indices over 1,200 days, with 95% bootstrap intervals.",
    alt="Intake c, maintenance I and the height H have the largest indices. "
    "Growth rate r and stocking rate S are lower, and b and climate are "
    "lowest.",
)

# %% [markdown]
# The report picks $I$ and $r$, and of its four $I$ matters most. But on equal terms $r$ matters
# about as much as $S$, and two that it did not vary, $c$ and $H$, matter more than $r$.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
for table in indices.values():
    total, lower, upper = (
        table[f"total{end}"].set_axis(names.index)
        for end in ("", "_lower", "_upper")
    )
    nb.in_text(
        {
            "matters most": lower["I"] > upper[["r", "S", "b"]].max(),
            "about as much": abs(total["r"] - total["S"]) < 0.06,
            "more than": lower[["c", "H"]].min() > upper["r"],
        }
    )

# %% [markdown]
# ## Exercises
#
# **1.** At what height of grass does an animal just hold its weight? Solve equation 4, and check
# by simulation.

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
ratio = report.intake / report.maintenance
height = report.half_saturation / np.sqrt(ratio - 1)
still = replace(report, growth_rate=0, stocking_rate=0)  # fixed grass
print(f"{height:.2f} cm: {simulate(still, height).weight[-1]:.1f} kg")

# %% [markdown]
# **2.** Ten times the cattle means $S = 10$, not a start of 5,500 kg. How long can each stay?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
one_giant = grazing.longest_stay(report, weight=5500)
ten_animals = grazing.longest_stay(replace(report, stocking_rate=10))
print(f"one giant: {one_giant} days; ten animals: {ten_animals} days")

# %% [markdown]
# **3.** Do the two safe bands return if the animal stops only at 1,200 kg?

# %% tags=["solution", "hide-cell"] jupyter={"source_hidden": true, "outputs_hidden": true}
heavy = replace(report, mature_weight=1200, arrival_day=30)
safe = grazing.greatest_stocking_rate(heavy, stay=1200, rates=rates)
print(f"unbroken up to {safe.unbroken}; the greatest is {safe.greatest}")

# %% [markdown]
# ## Every claim, checked
#
# The [scorecard](../book/scorecard.md#the-verdicts) defines the verdicts. A value read off a plot
# agrees within 5% of its axis: 60 days, or a twentieth of the curve's range. Any peak or trough may
# agree in day or in height. Grass is *low* under 5.45 cm, which the report takes as the limit of
# grazing.


# %% tags=["hide-input"] jupyter={"source_hidden": true}
def peaks(curve):
    return np.flatnonzero(np.diff(np.sign(np.diff(curve))) < 0) + 1


def day(value):
    return Plotted(value, axis=1200)


def level(curve, value, read=None):
    return Plotted(value, axis=np.ptp(curve), read=read)


def stays_at(curve, first, last, read):
    """Judge a flat stretch by its furthest point from the level read."""
    part = curve[first : last + 1]
    return level(curve, part[np.abs(part - read).argmax()], read)


def gap(run, other=base):
    """The widest gap between two runs, in grass or in weight."""
    gaps = []
    for new, old in ((run.grass, other.grass), (run.weight, other.weight)):
        widest = np.abs(new - old).argmax()
        gaps.append(level(old, new[widest], old[widest]))
    return max(gaps, key=lambda gap: abs(gap.value - gap.read) / gap.axis)


def above(new, old, what):
    return Finding(new > old, f"{new:,.1f} against {old:,.1f} {what}")


def below(new, old, what):
    return Finding(new < old, above(new, old, what).evidence)


def rising(values, evidence):
    return Finding((np.diff(values) > 0).all(), evidence.format(*values))


def low_days(run):
    return (run.grass < report.capacity_min).sum()


def falls_as_cattle_gain(run, first, last):
    grass, weight = (v[last] - v[first] for v in (run.grass, run.weight))
    evidence = f"{weight:+.0f} kg and {grass:+.1f} cm, days {first} to {last}"
    return Finding(weight > 0 > grass, evidence)


def wastes_away(hay):
    loss = 1 - simulate(hay(0, 300), grass=0, days=[300]).weight[0] / 550
    return Finding(loss > 0.5, f"{loss:.0%} lost in 300 days on bare ground")


def eaten_at_5_cm(c):
    return c * 5**2 / (report.half_saturation**2 + 5**2)


# The model and its parameters.
x, y = base.grass, base.weight
alone = [grazing.lotka_volterra(s, classical, [2]).sum() for s in np.eye(2)]
ledger.record(
    lotka_volterra=Finding(
        np.allclose(alone, np.exp([2, -2])),
        "{:.3f} and {:.3f} at t = 2, which are e² and 1/e²".format(*alone),
    ),
    equation_4=above(y[100], y[0], "kg after 100 days"),
    table_1=None,
    grass_rate=np.diff(ungrazed).max(),
    greatest_gain=gains.max(),
    intake=None,
    body_weight=100 * eaten_at_5_cm(report.intake) * 550**0.75 * 180 / 550,
    half_saturation=None,
    conversion=None,
    maintenance=eaten_at_5_cm(round(report.intake, 4)),
    stocking=None,
)

# Figures 3 to 6.
starts = simulate(report, grass=[5, 7, 9])
slowest = gains[150:400].min()
ledger.record(
    f3_rise=Finding(
        (np.diff([x[:101], y[:101]]) > 0).all(),
        f"to {x[100]:.1f} cm and {y[100]:.0f} kg",
    ),
    f3_trough=day(peaks(-x)[0]),
    f3_dip=Finding(slowest < 0, f"the slowest gain is {slowest:.2f} kg a day"),
    f3_grass_peak=day(peaks(x)[1]),
    f3_weight_peak=day(y.argmax()),
    f3_low=stays_at(x, 600, 1000, read=x[600]),
    f3_lightest=day(y.argmin()),
    f3_recovery=day(x.argmax()),
    f3b_cattle=rising(
        starts.weight.mean(axis=1),
        "mean weights of {:.0f}, {:.0f} and {:.0f} kg",
    ),
    f3b_grass=rising(
        starts.grass[:, -1], "{:.1f}, {:.1f} and {:.1f} cm on day 1200"
    ),
    f4_bare=stays_at(f4.grass, 60, 600, read=0),
    f4_zero=level(f4.weight, f4.weight.min()),
    f4_regrowth=Finding(
        (np.diff(f4.grass[600:]) > 0).all(),
        f"to {f4.grass[-1]:.1f} cm by the end",
    ),
    f5_low=stays_at(f5.grass, 60, 300, read=0),
    f5_rise=above(f5.grass[500], f5.grass[300], "cm, on days 500 and 300"),
    f5_lightest=day(f5.weight.argmin()),
    f5_peak=day(f5.grass.argmax()),
    f5_fall=falls_as_cattle_gain(f5, f5.grass.argmax(), 950),
    f6_order=rising(
        [low_days(run) for run in (f5, f6, f4)], "low for {}, {} and {:,} days"
    ),
    f6_regrowth=stays_at(f6.grass, 60, 400, read=0),
    f6_peak=level(f6.grass, f6.grass[:1000].max()),
    f6_end=Slip(level(f6.grass, f6.grass.max()), round(f6.grass.max(), -1)),
    f6_no_gain=level(f6.weight, f6.weight[900], read=f6.weight.min()),
    f6_cattle=below(
        f6.weight[-1] / f6.weight[1000],
        f6.grass[-1] / f6.grass[1000],
        "times over, by day 1200",
    ),
)

# Hay: Figures 7 and 8, and the conclusions drawn from them.
grazed, trials = as_run(150, 300).hay_grazing, (f7, f8, base)
turns = [peaks(run.weight)[0] for run in trials]
regrown = [np.flatnonzero(r.grass < report.capacity_min)[-1] for r in trials]
ledger.record(
    hay_halves=Finding(
        np.isclose(grazed, 0.5), f"grazing changes by {grazed - 1:+.0%}"
    ),
    f7_delay=Finding(
        turns[0] > peaks(f7.grass)[0] + 60,
        f"they turn on day {turns[0]}, the grass on day {peaks(f7.grass)[0]}",
    ),
    f7_small=gap(f7),
    f8_gain=Slip(*(falls_as_cattle_gain(run, 300, 420) for run in (d8, f8))),
    f8_delay=Slip(
        *(day(peaks(r.weight)[0] - peaks(-r.grass)[0]) for r in (d8, f8))
    ),
    f8_hay_alone=Slip(wastes_away(described), wastes_away(as_run)),
    hay_sustains=Finding(
        min(turns[:2]) > turns[2],
        "they turn on days {} and {}, against {} with no hay".format(*turns),
    ),
    hay_regrowth=Finding(
        max(regrown[:2]) < regrown[2],
        "last low on days {} and {}, against {:,}".format(*regrown),
    ),
    hay_spares=Finding(
        f7.grass[300] > x[300] and f8.grass[600] > x[600],
        f"{f7.grass[300]:.1f} and {f8.grass[600]:.1f} cm when the hay ends, "
        f"against {x[300]:.1f} and {x[600]:.1f} without it",
    ),
)

# Figures 9 to 15, and the other conclusions.
dip = f9.weight[f9.weight.argmax() :]
drop = 1 - dip.min() / dip[0]
more_grass = [
    above(r.grass.mean(), x.mean(), "cm on average") for r in (f14, f15)
]
varied = {"r": (f9, f10), "S": (f11, f12), "b": (f13,), "I": (f14, f15)}
shifts = pd.Series(
    {
        k: np.mean([abs(r.weight - y) for r in runs])
        for k, runs in varied.items()
    }
)
ledger.record(
    f9_cattle=Finding(
        drop < 0.25, f"{drop:.0%} is lost in {dip.argmin()} days"
    ),
    f9_grass=Finding(
        np.diff(f9.grass).max() > np.diff(x).max()
        and low_days(f9) < low_days(base),
        f"low for {low_days(f9)} days, against {low_days(base)}",
    ),
    f10_grass=Finding(
        f10.grass[200] < 5 < f10.grass[850]
        and falls_as_cattle_gain(f10, 850, 950).holds,
        "{:.1f}, {:.1f} and {:.1f} cm on days 200, 850 and 950".format(
            *f10.grass[[200, 850, 950]]
        ),
    ),
    f10_lightest=level(f10.weight, f10.weight.min(), read=f10.weight[600]),
    f11_grass=below(f11.grass[:300].max(), x[:300].max(), "cm at first peak"),
    f11_cattle=Finding(
        f11.weight.mean() > y.mean(),
        f"{f11.weight.mean():.0f} against {y.mean():.0f} kg on average, and "
        f"lighter until day {(f11.weight > y).argmax()}",
    ),
    f11_threshold=gap(simulate(replace(report, stocking_rate=1.04))),
    f12_grass=above(
        f12.grass[300:700].max(), x[300:700].max(), "cm at the second peak"
    ),
    f12_caption=gap(simulate(replace(report, stocking_rate=0.09)), f12),
    f13_step=85 - report.conversion,
    f13_same=gap(f13),
    f14_grass=below(f14.grass.mean(), x.mean(), "cm on average"),
    f15_grass=more_grass[1],
    f15_decline=above(
        *(-np.diff(run.weight).min() for run in (f14, f15)),
        "kg a day at the steepest",
    ),
    f15_caption=Slip(*more_grass),
    carrying_capacity=Finding(
        low_days(f5) <= low_days(base),
        f"low for {low_days(f5)} days, against {low_days(base)} from 550 kg",
    ),
    depletion=level(x, x.min(), read=x[600]),
    most_sensitive=Finding(
        set(shifts.nlargest(2).index) == {"I", "r"},
        ", ".join(f"{name} {kg:.0f} kg" for name, kg in shifts.items()),
    ),
)
ledger.audit()
