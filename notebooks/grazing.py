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
# The report treats cattle as predators and grass as prey. We can rerun all its simulations, with a
# few values taken from [the authors' script](../book/bibliography.md). Its hay was not run as it
# is described, and its "carrying capacity" is only the lightest of three trials. We end by
# answering its question with its own model.

# %% tags=["setup", "hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import integrate, signal

from herdlib import grazing
from herdlib import notebook as nb
from herdlib.grazing import Pasture, simulate
from herdlib.notebook import Finding, Slip

nb.setup()
ledger = nb.Ledger("grazing")

# %% [markdown]
# ## The model
#
# The report starts from Lotka and Volterra's prey $x$ and predator $y$:
#
# $$
# \frac{dx}{dt} = ax - bxy, \quad \frac{dy}{dt} = cxy - dy. \quad \text{(1, 2)}
# $$
#
# It then adopts the model of Dieguez Cameroni and Fort (2017). There $x$ is the height of the
# grass in cm, and $y$ is the weight of *one animal* in kg. The grass has a ceiling, and an animal
# can eat only so much:
#
# $$
# \frac{dx}{dt} = r x \left(1 - \frac{x}{K(t)}\right) - S\,y^{3/4} \frac{c x^2}{H^2 + x^2}, \quad \text{(3)}
# $$
#
# $$
# \frac{dy}{dt} = b\,y^{3/4} \left(\frac{c x^2}{H^2 + x^2} - I\right). \quad \text{(4)}
# $$
#
# (Our copy of equation 4 has 1 in place of $I$.) The ceiling falls from $K_{\max}$ on day 0 to
# $K_{\min}$ half a year later, and is scaled by the climate $CC$:
#
# $$
# \begin{aligned}
# K(t) = CC \Big( &\frac{K_{\max} + K_{\min}}{2} \\
#  &+ \frac{K_{\max} - K_{\min}}{2} \cos \frac{2\pi t}{365} \Big).
# \end{aligned}
# $$

# %% tags=["hide-input"]
table_1 = nb.load("grazing", "table_1")
pasture = Pasture(**table_1.set_index("name")["value"])
assert vars(pasture) == vars(
    Pasture()
)  # the library's defaults are the report's
shown = table_1.set_index("meaning", append=True).rename(
    columns={"name": "in herdlib"}
)
nb.table(shown, "Table 1, with the values that were run.")

# %% [markdown]
# The report gives $S$ no unit. Its 180 kg of dry matter for each cm of grass is the yield of a
# hectare, so we read $S$ as animals per hectare.
#
# ## The reproduction
#
# Our copy has the report's captions but not its pictures. So we redraw each figure, and check what
# the text says about it.
#
# ### Figures 1 and 2: the place and the system

# %% tags=["hide-input"]
outline, towns = nb.load("grazing", "nigeria"), nb.load("grazing", "towns")
ax = nb.axes("longitude (°E)", "latitude (°N)", height=3.8, aspect="equal")
ax.fill(
    outline["longitude"],
    outline["latitude"],
    facecolor="#e3efe6",
    edgecolor="#333333",
)
ax.plot(towns["longitude"], towns["latitude"], "ko")
for town, place in towns.iterrows():
    ax.annotate(town, place, (-8, 0), ha="right", textcoords="offset points")
arrow = {
    "arrowstyle": "-|>",
    "color": "C1",
    "linewidth": 2.5,
    "shrinkA": 6,
    "shrinkB": 6,
}
ax.annotate("", towns.loc["Enugu"], towns.loc["Kaduna"], arrowprops=arrow)
nb.figure(
    ax,
    "Figure 1. The herds' route across Nigeria. The outline is Natural Earth's.",
    alt="A map of Nigeria, with an arrow south from Kaduna to Enugu.",
)

stocks = [
    ("growth", "grass (prey)", "grazing"),
    ("weight gain", "cattle (predator)", "maintenance"),
]
nb.figure(
    nb.stock_and_flow(stocks, link="conversion, b"),
    "Figure 2. The two stocks and their flows.",
    alt="Growth flows into the grass and grazing out of it. Grazing is converted to the cattle's weight gain, and maintenance flows out of them.",
)

# %% [markdown]
# ### The starting point, and the parameters
#
# Lotka and Volterra's pair cycles for ever, on an orbit set by where it starts. That is why the
# report moves on.


# %% tags=["hide-input"]
def lotka_volterra(start, times):
    """With illustrative rates a = d = 1 and b = c = 0.5."""

    def slopes(state, t):
        x, y = state
        return x - 0.5 * x * y, 0.5 * x * y - y

    return integrate.odeint(slopes, start, times, rtol=1e-10, atol=1e-12)


ax = nb.axes("prey (arbitrary units)", "predators (arbitrary units)", height=3)
for prey in (3, 4, 5):
    ax.plot(
        *lotka_volterra([prey, 2], np.linspace(0, 7, 200)).T,
        label=f"from {prey} prey",
    )
nb.figure(
    ax,
    "Equations 1 and 2, with illustrative rates.",
    alt="Three nested closed orbits.",
)

alone = (
    lotka_volterra([1, 0], [0, 2])[-1, 0],
    lotka_volterra([0, 1], [0, 2])[-1, 1],
)
with_one, with_I = (
    simulate(replace(pasture, maintenance=m), days=[100]).weight[0]
    for m in (1, pasture.maintenance)
)
ledger.check(
    lotka_volterra=Finding(
        np.allclose(alone, np.exp([2, -2])),
        "{:.3f} and {:.3f} at t = 2, which are e² and 1/e²".format(*alone),
    ),
    equation_4=Slip(
        *(
            Finding(kg > 550, f"{kg:.0f} kg on day 100")
            for kg in (with_one, with_I)
        )
    ),
    table_1=None,
)

# %% [markdown]
# The text derives $c$ from the energy, in Mcal per kg$^{3/4}$, that an animal needs each day at
# its greatest gain, $G = 0.66$ kg a day. It divides by the energy $E$ in a kg of grass, given as
# 2414.57, and by the 180 kg in a cm. It takes $I$ as the intake on grass of 5 cm:
#
# $$
# c = \frac{0.107 + 0.141\,G}{180\,E}, \quad I = \frac{5^2 c}{H^2 + 5^2}.
# $$

# %%
energy_need = 0.107 + 0.141 * 0.660
intake = energy_need / (2414.57 * 180)
at_5_cm = pasture.intake * 5**2 / (pasture.half_saturation**2 + 5**2)

# %% tags=["hide-input"]
season = pasture.capacity(np.arange(0, 730.5, 0.5))
ungrazed = simulate(replace(pasture, stocking_rate=0)).grass
ledger.check(
    parameter_count=len(
        {
            symbol.removesuffix("min").removesuffix("max")
            for symbol in table_1.index
        }
    ),
    grass_rate=np.diff(ungrazed).max(),
    intake=intake,
    half_intake=round(pasture.intake, 4) / 2,
    body_weight=100 * at_5_cm * 550**0.75 * 180 / 550,
    half_saturation=None,
    conversion=None,
    maintenance=at_5_cm,
    stocking=None,
    capacity=Finding(
        np.allclose([season.min(), season.max()], [5.45, 121]),
        f"{season.min():.2f} to {season.max():.0f} cm",
    ),
)
ax = nb.axes("day", "height (cm)", height=2.8, xlim=(0, 730))
ax.plot(pasture.capacity(range(731)), label="capacity K")
ax.plot(ungrazed[:731], label="ungrazed grass")
nb.figure(
    ax,
    "The seasonal capacity, and how grass with no cattle follows it.",
    alt="The capacity is a yearly wave. Ungrazed grass lags behind it and peaks lower.",
)

# %% tags=["remove-cell"]
# These two values are quoted in the reasons above.
assert round(energy_need / (pasture.intake * 180), 2) == 1.54
assert round(5 * np.sqrt(pasture.intake / pasture.maintenance - 1), 2) == 2.99

# %% [markdown]
# ### Figure 3: the base run
#
# Every run lasts 1,200 days, and starts from 5 cm and 550 kg unless it says otherwise. Each b
# panel adds starts of 7 and 9 cm.

# %%
base = simulate(pasture, grass=5, weight=550)


# %% tags=["setup", "hide-input"]
def draw(number, change, alt, pasture=pasture, weight=550, phase=True):
    """Draw one of the report's figures, and return its run from 5 cm."""
    runs = [
        simulate(pasture, grass, weight)
        for grass in ((5, 7, 9) if phase else (5,))
    ]
    fig = Figure((6.4, 3.2) if phase else (5.6, 3))
    margins = {
        "left": 0.145 if phase else 0.18,
        "right": 0.98,
        "bottom": 0.17,
        "top": 0.91,
        "wspace": 0.48,
    }
    panels = fig.subplot_mosaic(
        "xb;yb" if phase else "x;y", gridspec_kw=margins
    )
    panels["x"].plot(runs[0].grass, color="C2")
    panels["x"].set(
        ylabel="grass (cm)", xticks=[0, 400, 800, 1200], xticklabels=[]
    )
    panels["y"].plot(runs[0].weight, color="C1")
    panels["y"].set(
        ylabel="cattle (kg)", xticks=[0, 400, 800, 1200], xlabel="day"
    )
    if phase:
        for run in runs:
            panels["b"].plot(
                run.grass,
                run.weight,
                linewidth=1.4,
                label=f"{run.grass[0]:.0f} cm",
            )
        panels["b"].set(xlabel="grass (cm)", ylabel="cattle (kg)")
        panels["b"].legend(
            loc="lower center",
            bbox_to_anchor=(0.42, 0.98),
            ncols=3,
            handlelength=1.4,
            columnspacing=0.7,
            handletextpad=0.3,
        )
    for side in "xy":
        panels[side].yaxis.set_label_coords(-0.33 if phase else -0.18, 0.5)
    name = (
        f"Figure {number}a (left) and b (right)"
        if phase
        else f"Figure {number}"
    )
    nb.figure(fig, f"{name}. {change}.", alt)
    return runs[0]


def peaks(values):
    return signal.find_peaks(values)[0]


def low_days(run):
    return (run.grass < 3).sum()


def departure(run):
    """The widest gap from the base run, as a share of the height of its plot."""
    pairs = ((run.grass, base.grass), (run.weight, base.weight))
    return max(np.abs(new - old).max() / np.ptp(old) for new, old in pairs)


def unchanged(run):
    return Finding(
        departure(run) < 0.1,
        f"the curves move by up to {departure(run):.0%} of the plot's height",
    )


def compare(new, old, what, expect):
    """Is `new` above (expect = 1) or below (-1) `old`?"""
    return Finding(
        expect * (new - old) > 0, f"{new:,.1f} against {old:,.1f} {what}"
    )


# %% [markdown]
# Many statements are in words. We call grass *low* when it is under 3 cm, and a change *visible*
# when a curve moves by a tenth of its plot's height.

# %% tags=["hide-input"]
draw(
    3,
    "The base run",
    "The grass peaks twice, stays under 5 cm for over a year, then climbs. The animal's weight more than doubles, crashes and recovers.",
)
x, y = base.grass, base.weight
starts = simulate(pasture, grass=[5, 7, 9])
first_year = starts.weight[:, :366].mean(axis=1)
regrown = starts.grass[:, -1]
ledger.check(
    f3_rise=Finding(
        (np.diff([x[:101], y[:101]]) > 0).all(),
        f"to {x[100]:.1f} cm and {y[100]:.0f} kg",
    ),
    f3_trough=peaks(-x)[0],
    f3_dip=Finding(
        np.diff(y[150:400]).min() < 0,
        f"the slowest gain is {np.diff(y[150:400]).min():.2f} kg a day",
    ),
    f3_grass_peak=peaks(x)[1],
    f3_weight_peak=y.argmax(),
    f3_recovery=Finding(
        x[600:1000].max() < 5
        and abs(y.argmin() - 1000) < 50
        and x.argmax() > 1150,
        f"lightest on day {y.argmin()}, and {x[-1]:.1f} cm at the end",
    ),
    f3b_cattle=Finding(
        (np.diff(first_year) > 0).all(),
        "mean weights of {:.0f}, {:.0f} and {:.0f} kg".format(*first_year),
    ),
    f3b_grass=Finding(
        (np.diff(regrown) > 0).all(),
        "{:.1f}, {:.1f} and {:.1f} cm on day 1200".format(*regrown),
    ),
)

# %% [markdown]
# ### Figures 4 to 6: more cattle
#
# To add cattle, the report multiplies the starting weight. In this model that makes one gigantic
# animal, which eats less than a herd of the same weight would. The number of animals is $S$.

# %% tags=["hide-input"]
f4 = draw(
    4,
    "A start of 55,000 kg",
    "The grass vanishes at once and returns only near the end, as the weight falls steadily.",
    weight=55_000,
    phase=False,
)
ledger.check(
    f4_bare=Finding(
        f4.grass[10:601].max() < 0.5,
        f"at most {f4.grass[10:601].max():.2f} cm from day 10",
    ),
    f4_zero=f4.weight.min(),
    f4_regrowth=Finding(
        (np.diff(f4.grass[600:]) > 0).all(),
        f"to {f4.grass[-1]:.1f} cm by the end",
    ),
)

f5 = draw(
    5,
    "A start of 5,500 kg",
    "The weight falls for 600 days. The grass stays low until then, and then rises to a tall peak.",
    weight=5500,
    phase=False,
)
peak = f5.grass.argmax()
ledger.check(
    f5_low=Finding(
        f5.grass[30:301].max() < 1.5 < f5.grass[500] < 5,
        f"{f5.grass[300]:.1f} cm on day 300 and {f5.grass[500]:.1f} on day 500",
    ),
    f5_lightest=f5.weight.argmin(),
    f5_peak=peak,
    f5_fall=Finding(
        f5.grass[950] < f5.grass[peak] / 2 and f5.weight[950] > f5.weight[peak],
        f"from {f5.grass[peak]:.1f} cm to {f5.grass[950]:.1f} on day 950",
    ),
)

f6 = draw(
    6,
    "A start of 16,500 kg",
    "The weight falls for nearly 800 days. The grass then has a small peak and a tall one.",
    weight=16_500,
    phase=False,
)
spells = [low_days(run) for run in (f5, f6, f4)]
ledger.check(
    f6_order=Finding(
        spells == sorted(spells), "low for {}, {} and {:,} days".format(*spells)
    ),
    f6_regrowth=Finding(
        f6.grass[30:401].max() < 1 < f6.grass[600],
        f"{f6.grass[400]:.1f} cm on day 400 and {f6.grass[600]:.1f} on day 600",
    ),
    f6_peak=Slip(
        f6.grass[:1000].max(),
        simulate(pasture, weight=15_000).grass[:1000].max(),
    ),
    f6_end=f6.grass.max(),
    f6_no_gain=Finding(
        f6.weight[:901].argmin() == 900,
        f"from {f6.weight.min():.0f} kg to {f6.weight[900]:.0f} kg",
    ),
    f6_cattle=compare(
        f6.weight[-1] / f6.weight[1000],
        f6.grass[-1] / f6.grass[1000],
        "times over, by day 1200",
        -1,
    ),
)

# %% [markdown]
# ### Figures 7 and 8: hay
#
# The text says that cattle on hay graze half as much. The script instead adds the ration to the
# grazing. We draw the figures as they were run, and then hay as it is described. The text gives no
# ration, so we keep the script's 0.00052.


# %%
def described(start, end):
    return replace(
        pasture,
        hay_start=start,
        hay_end=end,
        hay_grazing=0.5,
        hay_ration=5.2e-4,
    )


def as_run(start, end):
    grazed = (pasture.intake / 2 + 5.2e-4) / pasture.intake
    return replace(described(start, end), hay_grazing=grazed, hay_ration=0)


# %% tags=["hide-input"]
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
d7, d8 = simulate(described(150, 300)), simulate(described(300, 600))

top, bottom = nb.axes("day", "grass (cm)", "cattle (kg)", height=4)
for name, run in (("days 150–300", d7), ("days 300–600", d8), ("no hay", base)):
    top.plot(run.grass, label=name)
    bottom.plot(run.weight)
nb.figure(
    top,
    "Hay as described, in both windows. It spares the grass and fattens the cattle, which then strip the pasture harder.",
    alt="With either window the second peak of grass is over twice as tall as without hay, and the animal grows far heavier before it crashes.",
)


# %% tags=["hide-input"]
def gains_on_less_grass(run):
    (x0, x1), (y0, y1) = run.grass[[300, 420]], run.weight[[300, 420]]
    return Finding(
        y1 > y0 and x1 < x0,
        f"{y1 - y0:+.0f} kg and {x1 - x0:+.1f} cm by day 420",
    )


def wastes_away(hay):
    loss = 1 - simulate(hay(0, 300), grass=0, days=[300]).weight[0] / 550
    return Finding(
        loss > 0.5,
        f"{loss:.0%} of the weight is lost in 300 days on bare ground",
    )


turns = peaks(f7.weight)[0], peaks(f7.grass)[0]
grazed = as_run(0, 1).hay_grazing
ledger.check(
    hay_halves=Finding(
        np.isclose(grazed, 0.5), f"grazing changes by {grazed - 1:+.0%}"
    ),
    f7_delay=Finding(
        turns[0] > turns[1] + 30,
        "they turn on day {}, and the grass on day {}".format(*turns),
    ),
    f7_small=unchanged(f7),
    f8_gain=Slip(gains_on_less_grass(d8), gains_on_less_grass(f8)),
    f8_delay=Slip(
        *(peaks(run.weight)[0] - peaks(-run.grass)[0] for run in (d8, f8))
    ),
    f8_hay_alone=Slip(wastes_away(described), wastes_away(as_run)),
)

# %% [markdown]
# ### Figures 9 to 15: one parameter at a time

# %% tags=["hide-input"]
f9 = draw(
    9,
    "Faster grass, r = 0.03",
    "The grass has tall peaks. The weight reaches nearly 1,900 kg, halves and recovers.",
    replace(pasture, growth_rate=0.03),
)
f10 = draw(
    10,
    "Slower grass, r = 0.01",
    "The weight falls to about 130 kg before grass and animal recover.",
    replace(pasture, growth_rate=0.01),
)
heaviest = f9.weight.argmax()
drop = 1 - f9.weight[heaviest:].min() / f9.weight.max()
ledger.check(
    f9_cattle=Finding(
        drop < 0.25,
        f"{drop:.0%} is lost from day {heaviest} to day {heaviest + f9.weight[heaviest:].argmin()}",
    ),
    f9_grass=Finding(
        np.diff(f9.grass).max() > np.diff(x).max()
        and low_days(f9) < low_days(base),
        f"low for {low_days(f9)} days, against {low_days(base)}",
    ),
    f10_grass=Finding(
        f10.grass[200] < 5 < f10.grass[950] < f10.grass[850]
        and f10.weight[950] > f10.weight[850],
        "{:.1f}, {:.1f} and {:.1f} cm on days 200, 850 and 950".format(
            *f10.grass[[200, 850, 950]]
        ),
    ),
    f10_lightest=f10.weight.argmin(),
)

# %% tags=["hide-input"]
more, fewer = (
    replace(pasture, stocking_rate=1.05),
    replace(pasture, stocking_rate=0.9),
)
f11 = draw(
    11,
    "More cattle, S = 1.05",
    "Like the base run, with a lower second peak of grass and a lower peak weight.",
    more,
)
f12 = draw(
    12,
    "Fewer cattle, S = 0.9",
    "Like the base run, with a second peak of grass twice as tall and a higher peak weight.",
    fewer,
)
ledger.check(
    f11_grass=compare(
        f11.grass[:300].max(), x[:300].max(), "cm at the first peak", -1
    ),
    f11_cattle=compare(f11.weight.mean(), y.mean(), "kg on average", 1),
    f11_threshold=unchanged(simulate(replace(pasture, stocking_rate=1.04))),
    f12_grass=compare(
        f12.grass[300:700].max(), x[300:700].max(), "cm at the second peak", 1
    ),
    f12_caption=fewer.stocking_rate,
)

# %% tags=["hide-input"]
efficient, hungry = (
    replace(pasture, conversion=85),
    replace(pasture, maintenance=5.8e-4),
)
f13 = draw(
    13,
    "Better conversion, b = 85",
    "Almost the same as the base run.",
    efficient,
)
f14 = draw(
    14,
    "Lower maintenance, I = 0.00051",
    "The second peak of grass almost disappears, and the weight swings less.",
    replace(pasture, maintenance=5.1e-4),
)
f15 = draw(
    15,
    "Higher maintenance, I = 0.00058",
    "The second peak of grass is much taller, and the weight declines more gently.",
    hungry,
)
ledger.check(
    f13_step=efficient.conversion - pasture.conversion,
    f13_same=unchanged(f13),
    f14_grass=compare(f14.grass.mean(), x.mean(), "cm on average", -1),
    f15_grass=compare(f15.grass.mean(), x.mean(), "cm on average", 1),
    f15_decline=compare(
        *(-np.diff(run.weight).min() for run in (f14, f15)),
        "kg a day at the steepest",
        1,
    ),
    f15_caption=hungry.maintenance,
)

# %% [markdown]
# ### The report's conclusions

# %% tags=["hide-input"]
trials = {"r": (f9, f10), "S": (f11, f12), "b": (f13,), "I": (f14, f15)}
shifts = pd.Series(
    {
        name: np.mean([np.abs(run.weight - y) for run in runs])
        for name, runs in trials.items()
    }
)
assert d7.grass[300] > x[300] and d8.grass[600] > x[600] and x.argmin() == 707
*fed, unfed = (peaks(run.weight)[0] for run in (f7, f8, base))
*regrown, bare = (run.grass[850] for run in (f7, f8, base))
ledger.check(
    hay_sustains=Finding(
        min(fed) > unfed,
        "the weight turns down on days {} and {} with hay, and {} without".format(
            *fed, unfed
        ),
    ),
    hay_regrowth=Finding(
        min(regrown) > bare,
        "{:.1f} and {:.1f} cm on day 850, against {:.1f}".format(
            *regrown, bare
        ),
    ),
    hay_spares=Finding(
        f7.grass[300] > x[300] and f8.grass[600] > x[600],
        f"{f7.grass[300]:.1f} and {f8.grass[600]:.1f} cm when the hay ends, against {x[300]:.1f} and {x[600]:.1f} without it",
    ),
    carrying_capacity=Finding(
        low_days(f5) <= low_days(base),
        f"low for {low_days(f5)} days, against {low_days(base)} from 550 kg",
    ),
    depletion=(x < 3).argmax(),
    most_sensitive=Finding(
        set(shifts.nlargest(2).index) == {"I", "r"},
        ", ".join(f"{name} {kg:.0f} kg" for name, kg in shifts.items()),
    ),
)

# %% [markdown]
# ## Where we part from the report

# %% tags=["remove-input"]
ledger.close()

# %% [markdown]
# The broad picture holds: heavy grazing bares the ground, and the cattle then lose weight until
# the grass recovers. The two practical conclusions, on hay and on carrying capacity, do not follow
# from the runs.
#
# The model itself has limits that no rerun can mend. **It was never validated**, as its authors
# say. And **its cow has no mature weight**: in the base run she grows to 1,368 kg, and it is her
# size that crashes the pasture. Nothing is born, and no one sells.

# %% tags=["remove-cell"]
nb.in_text({"1,368": y.max()})

# %% [markdown]
# ## Try it
#
# Hay here is as described. Look for a setting that keeps the grass from crashing.


# %% tags=["hide-input"]
def views(weight, stocking_rate, growth_rate, climate, hay):
    hay_start, hay_end = np.transpose(hay)
    scenarios = Pasture(
        growth_rate,
        stocking_rate,
        climate,
        hay_start=hay_start,
        hay_end=hay_end,
    )
    runs = simulate(scenarios, weight=weight)
    days = runs.days[::10]
    return [
        nb.View(
            f"The grass falls to {x.min():.1f} cm, and is under 3 cm on {(x < 3).sum():,} days. "
            f"The animal's lightest weight is {y.min():,.0f} kg.",
            [
                nb.Curve("grass", days, x[::10], panel=0),
                nb.Curve("weight", days, y[::10], panel=1),
                nb.Curve("phase plane", x[::10], y[::10], panel=2),
            ],
        )
        for x, y in zip(runs.grass, runs.weight, strict=True)
    ]


windows = {
    "none": (0, 0),
    "days 150–300": (150, 300),
    "days 300–600": (300, 600),
}
controls = {
    "weight": nb.Control(
        "Starting weight (kg)", [300, 550, 5500, 55_000], start=550
    ),
    "stocking_rate": nb.Control(
        "Stocking (per hectare)", [0.3, 0.9, 1, 1.05, 1.25, 2], start=1
    ),
    "growth_rate": nb.Control(
        "Grass growth (per day)", [0.01, 0.02, 0.03], start=0.02
    ),
    "climate": nb.Control("Climate (1 is normal)", [0.7, 1, 1.3], start=1),
    "hay": nb.Control("Hay", windows, start=(0, 0)),
}
panels = [
    nb.Axes("day", "grass (cm)"),
    nb.Axes("day", "cattle (kg)"),
    nb.Axes("grass (cm)", "cattle (kg)"),
]
nb.explore(views, controls, panels, source="Figure 3", batch=True)

# %% [markdown]
# ## Going further
#
# Any parameter may be an array, and thousands of scenarios run in a moment. So we can try every
# stocking rate and every arrival day.
#
# First we must say what is safe. Our illustrative limits keep the grass above 3 cm, and let no
# animal fall more than a tenth below its weight on arrival. Herds arrive at 550 kg on grass of 5
# cm, as in the report, and arrival days count from the season's peak. These are answers about the
# model, not about Enugu.

# %%
limits = grazing.Limits(floor=3, weight_loss=0.1)
arrivals = np.arange(0, 361, 15)

# %% [markdown]
# ### How many?
#
# We take a stay of 180 days, and let a drought cut the capacity to 70%.

# %%
seasons = replace(pasture, arrival_day=arrivals, climate=[[1.0], [0.7]])
rates = np.arange(1, 251) / 100
normal, drought = grazing.greatest_stocking_rate(
    seasons, stay=180, limits=limits, rates=rates
).greatest

# %% tags=["hide-input"]
ax = nb.axes("arrival day", "animals per hectare", xlim=(0, 360), ylim=(0, 1.8))
ax.plot(
    arrivals, np.transpose([normal, drought]), label=["normal year", "drought"]
)
nb.figure(
    ax,
    "The greatest safe stocking rate for a stay of 180 days.",
    alt="Both curves dip for arrivals near day 150. The drought curve is lower, most of all in the dip.",
)

# %% [markdown]
# The pasture carries from 1.08 to 1.61 animals per hectare, depending on when they arrive. A
# drought cuts the worst case to 0.81.
#
# Fewer is not always safer. Over 1,200 days from arrival day 30, rates up to 0.37 are safe, and so
# is a narrow band that ends at 1.24. In between, which includes the report's own rate of 1, each
# animal grows large enough to strip the pasture. That is why the search tries every rate.

# %% tags=["remove-cell"]
_long = grazing.greatest_stocking_rate(
    replace(pasture, arrival_day=30), stay=1200, rates=rates
)
assert (
    grazing.longest_stay(replace(pasture, arrival_day=30), horizon=1200) < 1200
)
nb.in_text(
    {
        "1.08": normal.min(),
        "1.61": normal.max(),
        "0.81": drought.min(),
        "0.37": _long.unbroken,
        "1.24": _long.greatest,
    }
)

# %% [markdown]
# ### For how long?

# %%
stocking = np.arange(8, 31) / 10
grid = replace(pasture, arrival_day=arrivals, stocking_rate=stocking[:, None])
stays = pd.DataFrame(
    grazing.longest_stay(grid, horizon=365, limits=limits), stocking, arrivals
)

# %% tags=["hide-input"]
ax = nb.axes("arrival day", "animals per hectare", height=3.6)
mesh = ax.pcolormesh(arrivals, stocking, stays, cmap="cividis", vmin=0)
ax.figure.colorbar(mesh, label="longest safe stay (days)")
nb.figure(
    ax,
    "The longest safe stay, followed for up to a year.",
    alt="Up to about one animal per hectare the stay is a full year. Above two it is a month or two, whatever the arrival day.",
)

# %% [markdown]
# The fall is steep. In a normal year one animal per hectare can stay all year, whenever it comes.
# Two must leave after 25 to 66 days.

# %% tags=["remove-cell"]
assert (stays.loc[1.0] == 365).all()
nb.in_text({"25": stays.loc[2.0].min(), "66": stays.loc[2.0].max()})

# %% [markdown]
# ### How much hay, and when?
#
# Suppose that two animals per hectare arrive on day 0, and must stay the year. `least_hay` tries
# windows in steps of 15 days, and ten rations, with hay as described.

# %%
crowded = replace(pasture, stocking_rate=2)
hay = grazing.least_hay(crowded, stay=365, limits=limits)
fed = replace(
    crowded, hay_start=hay.start, hay_end=hay.end, hay_ration=hay.ration
)

# %% tags=["hide-input"]
top, bottom = nb.axes(
    "day", "grass (cm)", "cattle (kg)", height=4, xlim=(0, 365)
)
for name, scenario in (("with hay", fed), ("without", crowded)):
    run = simulate(scenario, days=range(366))
    top.plot(run.grass, label=name)
    bottom.plot(run.weight)
top.axhline(limits.floor, color="k", linestyle=":", label="limit")
bottom.axhline(550 * (1 - limits.weight_loss), color="k", linestyle=":")
for ax in (top, bottom):
    ax.axvspan(hay.start, hay.end, color="#eeeeee")
nb.figure(
    top,
    "The least hay that keeps the limits, fed in the shaded window.",
    alt="Without hay, grass and weight both fall through their limits. With it, both stay above them.",
)

# %% [markdown]
# It takes 936 kg of dry hay per animal, fed from day 30 to day 255 at 40% of the maintenance need.
# The hay must start well before the leanest day, because its job is to spare the grass.

# %% tags=["remove-cell"]
nb.in_text(
    {
        "936": hay.dry_matter,
        "30": hay.start,
        "255": hay.end,
        "40%": hay.ration / pasture.maintenance,
    }
)

# %% [markdown]
# ### Which parameters matter?
#
# The report changed $r$ by 50% and $b$ by 5%, which is no fair contest. We let seven parameters
# vary together, each within 10% of its value. A *total Sobol index* is the share of an outcome's
# variance in which a parameter has a part.

# %%
names = table_1["name"].drop(["Kmin", "Kmax"])
ranges = {name: getattr(pasture, name) * np.array([0.9, 1.1]) for name in names}
indices = {
    outcome: grazing.sobol_indices(pasture, ranges, outcome, samples=512)
    for outcome in ("lightest_weight", "lowest_grass")
}

# %% tags=["hide-input"]
ax = nb.axes(
    "parameter",
    "total Sobol index",
    xticks=range(len(names)),
    xticklabels=names.index,
)
for shift, marker, (outcome, table) in zip(
    (-0.12, 0.12), "os", indices.items(), strict=True
):
    spread = [
        table["total"] - table["total_lower"],
        table["total_upper"] - table["total"],
    ]
    ax.errorbar(
        np.arange(len(names)) + shift,
        table["total"],
        spread,
        marker=marker,
        linestyle="none",
        label=outcome.replace("_", " "),
    )
ax.set_ylim(bottom=0)
nb.figure(
    ax,
    "Total indices over 1,200 days, with 95% bootstrap intervals.",
    alt="Intake c, maintenance I and the height H have the largest indices. Growth rate r and stocking rate S are lower, and b and climate are near zero.",
)

# %% [markdown]
# The report is half right. Of its four parameters $I$ matters most, but on equal terms $r$ matters
# about as much as $S$. Two that it did not vary, $c$ and $H$, matter more than $r$.

# %% tags=["remove-cell"]
for _table in indices.values():
    _leaders = _table.loc[
        ["intake", "maintenance", "half_saturation"], "total_lower"
    ]
    assert (
        abs(_table["total"]["growth_rate"] - _table["total"]["stocking_rate"])
        < 0.06
    )
    assert _leaders.min() > _table.loc["growth_rate", "total_upper"]

# %% [markdown]
# ## Exercises
#
# **1.** At what height of grass does an animal just hold its weight? Solve equation 4, and check
# by simulation.

# %% tags=["solution", "hide-cell"]
height = pasture.half_saturation / np.sqrt(
    pasture.intake / pasture.maintenance - 1
)
still = replace(
    pasture, growth_rate=0, stocking_rate=0
)  # the grass cannot change
print(
    f"{height:.2f} cm, on which it weighs {simulate(still, height).weight[-1]:.1f} kg at the end"
)

# %% [markdown]
# **2.** Ten times the cattle means $S = 10$, not a start of 5,500 kg. How long can each stay?

# %% tags=["solution", "hide-cell"]
one_giant = grazing.longest_stay(pasture, weight=5500)
ten_animals = grazing.longest_stay(replace(pasture, stocking_rate=10))
print(f"one giant: {one_giant} days; ten animals: {ten_animals} days")
