"""Find where a sheet's years are: down a column, or across a row."""

import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from herdlib._reading import cells, dates, units
from herdlib._reading.cells import cell
from herdlib._reading.choices import keyword
from herdlib._reading.table import CODE

_YEAR_NAMES = ("year", "years", "yr", "année", "annee", "jahr", "año", "ano", "anno", "jaar")
_DATE_NAMES = ("date", "datum", "fecha", "time_period", "time", "period", "ref_date")
_EARLIEST = 1600  # a smaller number is a year only where the header says so

Grid = list[list[str]]
Years = list[list[int | None]]


@dataclass(frozen=True)
class Place:
    """The header's row in the grid (-1 if there is none), and the column of years, if any."""

    header: int
    column: int | None
    years: Sequence[int | None] = ()
    is_sure: bool = True
    is_worded: bool = False  # as in "goats_2012" or "Spring 2019"

    @property
    def seen(self) -> int:
        return sum(map(bool, self.years))

    @property
    def run(self) -> tuple[int, int]:
        return dates.run(self.years)


def is_dated(heading: str) -> bool:
    """Tell whether a column's name speaks of years or dates."""
    return bool({*_YEAR_NAMES, *_DATE_NAMES} & set(keyword(heading).split("_")))


def locate(grid: Grid) -> Place | None:
    """Trust a column that is named for years, and otherwise the longest run of them."""
    grid = [[text.strip() for text in row[:1000]] if len(row) > 1 else [] for row in grid]
    if named := _named(grid, _is_year_name, earliest=0):
        return named
    years = _years(grid, _EARLIEST)
    across, down = _across(grid, years), _down(grid, years)
    named = _named(grid, is_dated, _EARLIEST)
    # "Head at year end" names no years, if a better column of them stands beside it.
    if named and not (down and down.run[0] > named.run[0] and not dates.are_regular(named.years)):
        return (
            across
            if across and across.is_worded and across.header == named.header and named.column
            else named
        )
    if across and (not down or _outranks(across, down, grid)):
        return across
    misspelt = _misspelt(grid)
    return misspelt if misspelt and not (down and down.column == misspelt.column) else down


def _is_year_name(heading: str) -> bool:
    return keyword(heading) in _YEAR_NAMES + _DATE_NAMES


def _years(grid: Grid, earliest: int) -> Years:
    found = (map(dates.year, row) for row in grid)
    return [[year if year and year >= earliest else None for year in row] for row in found]


def _outranks(across: Place, down: Place, grid: Grid) -> bool:
    """Prefer a header that is plainly years, whatever the counts under it look like."""
    is_spaced = dates.are_ordered(across.years) if across.seen > 2 else across.run[0]
    row = grid[across.header]
    is_marked = is_dated(row[0]) or not any(map(cells.is_number, row))
    is_top = is_spaced and (is_marked or not any(grid[: across.header]))
    is_under = down.column and down.header <= across.header and not across.years[0]
    return bool((is_top or across.is_worded) and is_under) or across.run > down.run


def _named(grid: Grid, is_name: Callable[[str], bool], earliest: int) -> Place | None:
    """Return the first column with such a name and years under it; "Year" before "Date"."""
    years, found = _years(grid, earliest), []
    for index, row in enumerate(grid):
        if max(filter(None, years[index]), default=0) >= _EARLIEST or sum(map(bool, row)) < 2:
            continue
        below = years[index + 1 : index + 4]
        for column in {j for line in below for j, year in enumerate(line) if year}:
            if is_name(cell(row, column)) and not _spans(row, column, below):
                found.append((keyword(row[column]) not in _YEAR_NAMES, index, column))
    if not found:
        return None
    _, index, column = min(found)
    return Place(index, column, [line[column] for line in years[index:] if column < len(line)])


def _spans(row: list[str], column: int, below: Years) -> bool:
    """Tell whether a heading such as "Year" stands over a row of years, and not a column."""
    over = {cell(row, j) for j, year in enumerate(below[0]) if year and j > column}
    down = [line[column] for line in below if column < len(line)]
    return bool(over) and over <= {"", cell(row, column)} and not dates.run(down)[0]


def _across(grid: Grid, years: Years) -> Place | None:
    """Return the row that is most like a row of years."""
    places = []
    headed: set[int] = set()
    for index, row in enumerate(grid):
        own = _worded(row, grid[index + 1 : index + 9]) or years[index]
        columns = {j for j, year in enumerate(own) if year}
        counts = sum(cells.is_number(text) for j, text in enumerate(row) if j not in columns)
        if len(columns) <= counts or columns == {0}:
            continue
        above = [cell(grid[index - 1], j) if index else "" for j in sorted(columns)]
        is_regular = dates.are_regular(own)
        is_marked = any(map(is_dated, row[: min(columns)])) or not all(
            cells.is_number(row[j]) for j in columns
        )
        under_numbers = 2 * sum(map(cells.is_number, above)) > len(above)
        names = above[bool(own[0]) :]  # the first column may have none
        under_names = len(set(filter(cells.is_words, names))) == len(names) > 0
        is_long_run = is_regular and len(columns) > 2
        # Numbers under years, under counts or each under its own name are counts.
        if (under_names and own[0] and len(names) > 1) or (
            not is_marked and (columns <= headed or (under_numbers and not is_long_run))
        ):
            continue
        headed = columns if len(columns) > max(len(headed), 1) else headed
        is_spaced = is_regular or dates.are_ordered(own)
        is_sure = is_marked or (
            is_spaced and not under_numbers and (is_long_run or not under_names)
        )
        places.append(Place(index, None, own, is_sure, is_worded=own != years[index]))
    return max(places, key=lambda place: place.run, default=None)


def _worded(row: list[str], below: Grid) -> list[int | None]:
    """Return the years inside a row's headings, if two or more of them stand over numbers."""
    if not row or dates.year_inside(row[0]):
        below = below[:1]  # it has no heading for labels, so may well be a title
    if any(cells.is_number(text) and not dates.year(text) for text in row):
        return []
    years = [year if (year := dates.year_inside(t) or 0) >= _EARLIEST else None for t in row]
    counted = {
        year
        for j, year in enumerate(years)
        if year and any(cells.is_number(cell(line, j)) for line in below)
    }
    return years if len(counted) > 1 else []


def _down(grid: Grid, years: Years) -> Place | None:
    """Return the column that is most like a column of years."""
    columns = list(itertools.zip_longest(*years))
    if not any(map(any, columns)):
        return None
    column = max(range(len(columns)), key=lambda j: dates.run(columns[j]))
    own = columns[column]
    places = [i for i, year in enumerate(own) if year]
    first = places[0]
    is_alone = len(places) > 2 and places[1] > first + 1 and column > 0
    if is_alone and not any(map(cells.is_number, grid[first])):
        first = places[1]  # the other is a date in the title
    # A row above that holds a count is not the header, but a row whose year is misspelt.
    while first and any(map(cells.is_number, grid[first - 1])):
        first -= 1
    is_headed = first and any(text for j, text in enumerate(grid[first - 1]) if j != column)
    heading = cell(grid[first - 1], column) if is_headed else ""
    texts = [cell(row, column) for row in grid[first : places[-1] + 1]]
    is_sure = is_dated(heading) or not any(map(cells.is_number, texts))
    if not is_sure:
        counts = sum(
            cells.is_number(cell(row, column))
            and (column > 0 or sum(map(cells.is_number, row)) > 1)
            for row, year in zip(grid[first:], own[first:], strict=True)
            if not year
        )
        is_spaced = dates.are_regular(own) or (not column and dates.are_ordered(own))
        is_animals = units.speaks_of_animals(heading)
        is_sure = is_spaced and not is_animals
        is_code = CODE.search(keyword(heading))
        if is_code or counts >= sum(map(bool, own)) or (is_animals and not is_spaced):
            return None
    return Place(first - 1 if is_headed else -1, column, own, is_sure)


def _misspelt(grid: Grid) -> Place | None:
    """Find years that are written among words, or else so badly that the error must name them."""
    for index, (row, below) in enumerate(itertools.pairwise(grid)):
        for column, heading in enumerate(row):
            text = cell(below, column)
            if re.search(r"\d", text) or text == cells.UNSAVED:
                year = None if dates.year(text) else dates.year_inside(text)
                if _is_year_name(heading) or (year and is_dated(heading)):
                    return Place(index, column, [year], is_worded=bool(year))
    return None
