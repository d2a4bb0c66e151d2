"""The reader's speed, beside pandas on the same file in the same run."""

import functools
import io

import pandas as pd

from herdlib import read_counts
from tests.benchmarks.models import race
from tests.reading.saving import workbook

HEADER = "Area Code,Area,Item Code,Item,Element Code,Element,Year Code,Year,Unit,Value,Flag"


def long_rows(areas):
    """Made-up counts in the layout of FAOSTAT's long download."""
    for area in range(areas):
        for year in range(1961, 2021):
            yield (
                area,
                f"Area {area}",
                866,
                "Cattle",
                5111,
                "Stocks",
                year,
                year,
                "Head",
                area * year,
                "A",
            )


def long_csv(areas):
    line = ",".join(['"{}"'] * 9) + ',"{}.000000","{}"'
    return "\n".join([HEADER, *(line.format(*row) for row in long_rows(areas))]).encode()


def wide_csv(farms):
    rows = [["Year", *(f"Farm {farm}" for farm in range(farms))]]
    rows += [[year, *range(year - 2000, year - 2000 + farms)] for year in range(2011, 2021)]
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def long_workbook(areas):
    return workbook(Counts=[HEADER.split(","), *long_rows(areas)])


def compare(what, save, size, peer, choice, target="linear"):
    small, large = save(size // 10), save(size)
    tenth, whole, pandas = race(
        lambda: read_counts(io.BytesIO(small), **choice),
        lambda: read_counts(io.BytesIO(large), **choice),
        lambda: peer(io.BytesIO(large)),
        repeats=3,
    )
    beside = f"{whole / pandas:.1f} times pandas; {whole / tenth:.0f} times a tenth of it"
    return f"Reading {what} ({len(large) / 1e6:.1f} MB)", f"{whole:.2f} s", beside, target


def files():
    area = {"area": "Area 7"}
    excel = functools.partial(pd.read_excel, sheet_name="Counts", engine="calamine")
    yield compare("a long CSV", long_csv, 36_000, pd.read_csv, area, "twice pandas; linear")
    yield compare("16,000 columns", wide_csv, 16_000, pd.read_csv, {"column": "Farm 7"})
    yield compare("a workbook of 30,000 rows", long_workbook, 500, excel, area)
