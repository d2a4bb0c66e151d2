"""Find the table in a sheet: its header, and whether its years run down or across."""

import itertools
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from herdlib._reading import cells
from herdlib._reading.choices import keyword
from herdlib._reading.files import Row, Sheet

_SEARCHED = 200  # rows
_YEAR_NAMES = ("year", "years", "yr", "année", "annee", "jahr", "año", "ano", "anno", "jaar")
_DATE_NAMES = ("date", "datum", "fecha", "time_period", "time", "period")


@dataclass
class Table:
    """A header and the rows below it. `year_column` is None when years run across the top."""

    remarks: list[str]  # the title above, and any notes below
    header: list[str]
    header_row: int  # 0 if the file has none
    rows: Iterator[Row]
    year_column: int | None
    delimiter: str

    def name(self, column: int) -> str:
        """Return a column's heading, or its letter if it has none or shares it."""
        heading = self.header[column] if column < len(self.header) else ""
        if heading and sum(keyword(other) == keyword(heading) for other in self.header) == 1:
            return heading
        letters, rest = "", column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{heading} ({letters})" if heading else letters

    @property
    def is_published(self) -> bool:
        """Whether the header is FAOSTAT's or Eurostat's."""
        words = set(map(keyword, self.header))
        return "unit" in words and bool(words & {"element", "item", "geo"})

    @property
    def names(self) -> list[str]:
        return [self.name(column) for column in range(len(self.header))]


def cell(row: list[str], column: int) -> str:
    """Return a cell of a row that may be short."""
    text = row[column] if column < len(row) else ""
    return text if isinstance(text, cells.Exact) else text.strip()


def sentence(row: list[str]) -> str:
    """Return a row's cells as one line of text."""
    return " ".join(" ".join(row).split())


def is_dated(heading: str) -> bool:
    """Tell whether a column's name speaks of years or dates."""
    return bool({*_YEAR_NAMES, *_DATE_NAMES} & set(keyword(heading).split("_")))


def find_table(sheet: Sheet) -> Table | None:
    """Try each delimiter, and return the table of the one that shows the most years."""
    tables, failure = [], None
    for delimiter, rows in sheet.items():
        filled = (row for row in rows if any(text.strip() for text in row[1]))
        try:
            top = list(itertools.islice(filled, _SEARCHED))
        except ValueError as error:  # it may come of trying the wrong delimiter
            failure = error
            continue
        if found := _locate(top):
            tables.append((found[0], _table(top, filled, *found[1:], delimiter)))
    if not tables and failure:
        raise failure
    return max(tables, key=lambda pair: pair[0])[1] if tables else None


def _locate(top: list[Row]) -> tuple[int, int, int | None] | None:
    """Return the number of years seen, the header's place in `top` (-1 if none), and the column."""
    grid = [row[:1000] for _, row in top]
    years = [[cells.year(text) if len(row) > 1 else None for text in row] for row in grid]
    down = list(itertools.zip_longest(*years))
    if not any(map(any, down)):
        return _misspelt(grid)

    named = [
        (_preference(text), index, column)
        for index, row in enumerate(grid)
        for column, text in enumerate(row)
        if any(down[column][index + 1 : index + 4])
        and not any(years[index])
        and is_dated(text)
        and sum(bool(other.strip()) for other in row) > 1
    ]
    if named:
        _, index, column = min(named)
        return sum(map(bool, down[column])), index, column

    index = max(range(len(years)), key=lambda i: _run(years[i]))
    column = max(range(len(down)), key=lambda j: _run(down[j]))
    if _run(years[index]) > _run(down[column]):
        return sum(map(bool, years[index])), index, None
    if (misspelt := _misspelt(grid)) and misspelt[2] != column:
        return misspelt  # the counts only look like years
    first = next(i for i, year in enumerate(down[column]) if year)
    # A row above that holds a count is not the header, but a row whose year is misspelt.
    while first and any(map(cells.is_number, grid[first - 1])):
        first -= 1
    headed = first and any(text.strip() for j, text in enumerate(grid[first - 1]) if j != column)
    return sum(map(bool, down[column])), first - 1 if headed else -1, column


def _misspelt(grid: list[list[str]]) -> tuple[int, int, int] | None:
    """Find a column headed "Year" or "Date" that holds no years, so that its error can name it."""
    for index, (row, below) in enumerate(itertools.pairwise(grid)):
        for column, text in enumerate(row):
            if len(row) > 1 and _preference(text) < 2 and re.search(r"\d", cell(below, column)):
                return 0, index, column
    return None


def _preference(heading: str) -> int:
    word = keyword(heading)
    return 0 if word in _YEAR_NAMES else 1 if word in _DATE_NAMES else 2


def _run(years: Iterable[int | None]) -> tuple[int, int]:
    """Count neighbours a few years apart, then all years. Counts seldom run as years do."""
    found = list(filter(None, years))
    return sum(0 < abs(b - a) <= 10 for a, b in itertools.pairwise(found)), len(found)


def _table(
    top: list[Row], rest: Iterator[Row], index: int, year_column: int | None, delimiter: str
) -> Table:
    number, header = top[index] if index >= 0 else (0, [""] * max(len(row) for _, row in top))
    header = [" ".join(text.split()) for text in header]
    rows: Iterator[Row] = itertools.chain(top[index + 1 :], rest)
    if delimiter == "\t" and (packed := re.fullmatch(r"(.+)\\time\w*", header[0], re.I)):
        # Eurostat packs its keys into the first column.
        header = [*packed[1].split(","), *header[1:]]
        rows = ((number, [*row[0].split(","), *row[1:]]) for number, row in rows)
    title = [sentence(row) for _, row in top[: max(index, 0)]]
    return Table(title, header, number, rows, year_column, delimiter)
