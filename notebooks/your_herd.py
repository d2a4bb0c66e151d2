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
# # Your herd: a forecast and a culling plan
#
# How will your herd grow, and how many should you take? The answer below is for the ranch of the
# [culling chapter](culling.ipynb). To get yours, run this notebook and upload your yearly counts,
# or give their path.

# %% tags=["setup", "hide-input"]
from herdlib import forecast, plan
from herdlib import notebook as nb

nb.setup()

# %%
# For your own file: path="counts.xlsx"
nb.planner(path=None)

# %% [markdown]
# ## Using your own counts
#
# In a clone of this project, `make lab` installs everything and starts JupyterLab. Open
# `your_herd.ipynb`, and choose *Run All Cells*. A form appears above the answer. Your file is read
# by that notebook alone.
#
# - **The file** needs a year and a count in each row, for three years or more. The [guide to
#   files](../book/files.md) lists what else is accepted. If it holds several series, the form asks
#   which you want.
# - **The pasture's limit** is the most head that your land can carry. Give it: the one assumed is
#   only a guess.
# - **Animals removed** matter, because a herd that holds steady while you sell a fifth of it is
#   growing fast. If your file has a column of them, choose it in the form. Or write them in the
#   cell above, as `nb.planner(path=..., removed={2013: 40, 2014: 55})`.
# - **The yearly variation** is estimated from your counts. If they cover only good years, enter a
#   larger one.
#
# An upload over 10 MB needs JupyterLab as `make lab` starts it. Otherwise, give the file's path.
#
# ## How the answer is worked out
#
# ### The forecast
#
# The forecast starts from your last count, and grows by the herd's mean yearly change, with recent
# years weighted more. If the changes are noisy it believes only part of that mean, and leans
# towards "no change". The band is that of a random walk, widened because the trend is uncertain,
# may itself change, and may come from a record that is smoother than the herd.
#
# It does not extend a fitted curve, because on real herds that does worse than assuming no change
# at all. The [benchmark page](../book/benchmarks.md#the-forecast) has the test.
#
# ### The plan
#
# Each year the herd is counted, whole animals are culled by the rule, and the rest grow. Each of
# 10,000 runs draws its own mean growth, since your counts only estimate it, and then its own good
# and bad years. Animals above the pasture's limit are lost.
#
# For each rule we search for the level that stays within your risk, keeps today's herd (or as much
# of it as that risk allows), and then yields most. The recommendation is the best of the three.
#
# The plan knows nothing of age, sex, prices or crowding. For the first three, see the [stages
# chapter](stages.ipynb).
#
# ## The same in code
#
# Suppose, for illustration, that the ranch had also sold a tenth of its cattle each year, and can
# carry 1,200.

# %%
# Or: counts = herdlib.read_counts("counts.xlsx")
counts = nb.load("culling", "table_1")["head"]
sold = (0.1 * counts).round()

growth = plan.estimate_growth(counts, removed=sold)
best = plan.recommend(counts.iloc[-1], growth, limit=1200, risk=0.05).best
print(f"{best.rule} of {best.level:.0f} head: {best.offtake:.0f} culled a year")

# %% [markdown]
# The herd then grows faster than its counts suggest, so the target is lower and the yield higher.
# The forecast needs no removals, since it supposes that they go on as before.

# %% tags=["remove-cell"]
_unsold = plan.recommend(
    950, plan.estimate_growth(counts), limit=1200, runs=1000
).best
assert best.level < _unsold.level
assert best.offtake > _unsold.offtake

# %%
nb.table(
    forecast.forecast(counts, horizon=3, level=0.8),
    "The forecast, with an 80% band.",
    ",.0f",
)
