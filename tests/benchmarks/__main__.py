"""Run the benchmarks, and print the tables of the book's benchmark page."""

import argparse
import sys

from tests.benchmarks import book, models, reading
from tests.benchmarks.backtest import backtest
from tests.browser.drivers import find_chromium


def show(header, rows):
    print("\n| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--counts", help="Our World in Data's cattle file, for the forecast's backtest")
path = parser.parse_args().counts

benchmarks = [models.grazing, models.culling_plan, models.droughts, book.notebooks]
benchmarks.append(reading.files)
if find_chromium():
    benchmarks.append(book.explorers)
else:
    print("Chromium was not found, so the explorers are not timed.", file=sys.stderr)
show(["what", "measured", "beside", "target"], (row for each in benchmarks for row in each()))

if path:
    table = backtest(path)
    rows = (
        (window, method, f"{error:.3f}", f"{coverage:.0%}" if coverage > 0 else "no band")
        for (window, method), _, error, coverage in table.itertuples()
    )
    show(["years of counts", "method", "error", "the 90% band holds"], rows)
    print(f"\n{table['country'].max()} countries")
else:
    print("\nFor the forecast's backtest, run: make bench COUNTS=path/to/cattle.csv")
