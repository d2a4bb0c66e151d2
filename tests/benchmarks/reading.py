"""The reader's speed, beside pandas on the same file in the same run."""

import io

import pandas as pd

from herdlib import read_counts
from tests.benchmarks.models import race


def long_file():
    def file(areas):
        line = (
            '"{0}","Area {0}","866","Cattle","5111","Stocks","{1}","{1}","Head","{2}.000000","A"\n'
        )
        rows = (line.format(a, year, a * year) for a in range(areas) for year in range(1961, 2021))
        header = (
            "Area Code,Area,Item Code,Item,Element Code,Element,Year Code,Year,Unit,Value,Flag\n"
        )
        return io.BytesIO((header + "".join(rows)).encode())

    small, large = file(3600), file(36_000)
    short, long, peer = race(
        lambda: read_counts(small, area="Area 7"),
        lambda: read_counts(large, area="Area 7"),
        lambda: pd.read_csv(io.BytesIO(large.getvalue())),
        repeats=1,
    )
    beside = f"{long / short:.0f} times a tenth of it; pandas {peer:.1f} s"
    yield (
        f"Reading a CSV of {len(large.getvalue()) / 1e6:.0f} MB",
        f"{long:.1f} s",
        beside,
        "linear",
    )
