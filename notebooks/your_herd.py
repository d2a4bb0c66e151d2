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
# # Your herd: advice from yearly counts
#
# How many should you keep, and how many can you take? The answer below is for a made-up cattle
# farm. For yours, [run this notebook](../book/running.md) and type in a few years of counts and
# sales.
#
# If you know your births and deaths, [Keep and sell](keep_and_sell.ipynb) also says *which*
# animals to sell, and needs nothing installed.

# %% tags=["setup", "hide-input"] jupyter={"source_hidden": true}
import pandas as pd

from herdlib import forecast, plan
from herdlib import notebook as nb

nb.setup(strict=False)

# %%
nb.planner()  # or nb.planner("counts.xlsx")

# %% [markdown]
# ## What the form asks
#
# - **Your record** needs three years or more. Type over the example, paste from a spreadsheet, or
#   upload [a file](../book/files.md), which fills the table for you to edit.
# - **Sold** is all that you took out: sold, eaten or given away, but not deaths. Write 0 for none.
#   A steady herd may be yielding many or none, so without the sales you get only a forecast.
# - **Bought** is all that came from outside. Left out, they would be taken for births.
# - **Each count is made** before or after that year's sales. A count of the breeders alone, such
#   as ewes without their lambs, is *after*. If you count before and have not yet sold, leave this
#   year's sales blank.
# - **The species** sets what growth to expect. Growth that it cannot reach brings a question.
# - **The most head that the land carries** is optional. The advice stays within it.
#
# ## How the answer is worked out
#
# **The rule** is to keep your usual herd and sell the rest, so a bad year is followed by fewer
# sales. The usual herd is the last that you kept, or the median of the last five if that is
# larger. Bar purchases, it is never above your latest count. A herd kept larger than it used to be
# is expected to grow a little more slowly.
#
# **The risk** comes from 4,000 simulated futures. A few years of counts say little, so each future
# weighs your record against what herds in general do. It then meets three things that a calm
# record hides:
#
# - crashes, from drought or disease, which tend to come in runs;
# - a mean growth that drifts;
# - chance births and deaths, which matter in a small herd.
#
# **The forecast** uses the counts alone. It starts from the last, follows half of a steady trend and
# less of a noisy one. Following a whole trend, or a fitted curve, does worse on real herds than
# assuming no change at all.
#
# The [benchmark page](../book/benchmarks.md#advice-and-forecasts) shows how often each came true.
# Where severe droughts come more often than one year in ten, expect the risk to be higher than
# stated: [Keep and sell](keep_and_sell.ipynb) lets you state your own.
#
# ## The same in code
#
# Here is a made-up flock of ewes, whose lambs are sold before the count.

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
nb.in_text({"4,000": plan._advice._RUNS})

# %%
years = range(2020, 2026)
ewes = pd.Series([100, 102, 98, 101, 99, 100], years)
sold = pd.Series([80, 84, 76, 82, 79, 81], years)

advice = plan.advise(ewes, sold, 0, counted="after sales", species="sheep")
print(advice.action, advice.outlook, sep="\n")

# %% [markdown]
# `plan.futures` tries any sales that you have in mind, for a herd counted before its sales.

# %%
cattle = pd.Series([200, 204, 197, 201, 206, 198], years)
runs = pd.DataFrame(
    {
        f"sell {n}": plan.futures(cattle, removed=35, planned=n)[:, -1]
        for n in (25, 35, 45)
    }
)

# %% tags=["hide-input"] jupyter={"source_hidden": true}
ends = {0.05: "unlucky", 0.5: "median", 0.95: "lucky"}
nb.table(
    runs.quantile(list(ends)).rename(ends).T.round(-1),
    "A made-up herd that has been selling 35 a year, five years on. One future "
    "in 20 ends below the unlucky figure, and one above the lucky.",
    ",.0f",
)

# %% [markdown]
# `forecast.forecast` needs only counts, here those of a made-up district.

# %%
district = pd.Series([41_200, 42_900, 43_800, 45_600, 46_100, 47_700], years)
ahead = forecast.forecast(district, horizon=3)
nb.table(ahead, "The forecast, with its 90% band.", ",.0f")

# %% tags=["remove-cell"] jupyter={"source_hidden": true}
# The advice is rounded for readers. These digits let the build see any change.
print(f"{advice.risk:.5f} {advice.yearly_take:.3f} {runs.mean().mean():.2f}")
