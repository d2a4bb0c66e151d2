"""Find where a sheet's years are: down a column, or across a row."""

import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from herdlib._reading import cells, dates, units
from herdlib._reading.cells import cell
from herdlib._reading.choices import keyword
from herdlib._reading.headings import CODE, DATED, IDENTITY, NAME, YEAR

_EARLIEST = 1600  # a smaller number is a year only where the header says so

Grid = list[list[str]]
Years = list[list[int | None]]  # the year in each cell of a grid


@dataclass(frozen=True)
class Place:
    """The header's row in the grid (-1 if there is none), and the column of years, if any."""

    header: int
    column: int | None
    years: Sequence[int | None]
    is_sure: bool = True
    is_worded: bool = False  # as in "goats_2012" or "Spring 2019"

    @property
    def seen(self) -> int:
        return sum(map(bool, self.years))

    @property
    def run(self) -> tuple[int, int]:
        return dates.run(self.years)


def locate(grid: Grid) -> Place | None:
    """Trust a column that is named for years, and otherwise the longest run of them."""
    grid = [[text.strip() for text in row[:1000]] if len(row) > 1 else [] for row in grid]
    if named := _named(grid, _years(grid, earliest=0), _is_year_name):
        return named
    years = _years(grid, _EARLIEST)
    across, down = _across(grid, years), _down(grid, years)
    named = _named(grid, years, _is_dated)
    # "Head at year end" names no years, if a better column of them stands beside it.
    is_better = named and down and down.is_sure and down.run[0] > named.run[0]
    if named and (not is_better or dates.are_regular(named.years)):
        # Nor does "Survey date", beside "cows_2018" and "cows_2019".
        is_beside = across and across.is_worded and across.header == named.header and named.column
        return across if is_beside else named
    if across and (not down or _outranks(across, down, grid)):
        return across
    misspelt = _misspelt(grid)
    return misspelt if misspelt and not (down and down.column == misspelt.column) else down


def _is_dated(heading: str) -> bool:
    return bool(DATED.search(keyword(heading)))


def _is_year_name(heading: str) -> bool:
    return bool(DATED.fullmatch(keyword(heading)))


def _years(grid: Grid, earliest: int) -> Years:
    found = (map(dates.year, row) for row in grid)
    return [[year if year and year >= earliest else None for year in row] for row in found]


def _has_numbers(row: list[str]) -> bool:
    return any(map(cells.is_number, row))


def _outranks(across: Place, down: Place, grid: Grid) -> bool:
    """Prefer a header that is plainly years, whatever the counts under it look like."""
    if down.column and down.header <= across.header and not across.years[0]:  # they cross
        row, above = grid[across.header], grid[: across.header]
        under = [cell(line, down.column) for line in grid[across.header + 1 :]]
        if _has_numbers(under) and not any(map(dates.year, under)):
            return True  # the years of the column are all in the title and the header
        is_marked = _is_dated(row[0]) or _is_corner(keyword(row[0])) or not _has_numbers(row)
        is_top = not any(any(line[max(down.column, 2) :]) for line in above)
        is_spaced = across.seen > 2 or across.run[0]
        if dates.are_ordered(across.years) and (is_marked or (is_top and is_spaced)):
            return True
    is_row_of_down = not down.column and across.years[0] and 0 <= down.header < across.header
    return across.run > down.run and not (is_row_of_down and down.seen > 1)


def _named(grid: Grid, years: Years, is_name: Callable[[str], bool]) -> Place | None:
    """Return the first column with such a name and years under it; "Year" before "Date"."""
    found = []
    for index, row in enumerate(grid):
        if max(filter(None, years[index]), default=0) >= _EARLIEST or sum(map(bool, row)) < 2:
            continue
        below = years[index + 1 : index + 4]
        for column in {j for line in below for j, year in enumerate(line) if year}:
            if is_name(cell(row, column)) and not _is_over_a_row(row, column, below):
                found.append((not YEAR.fullmatch(keyword(row[column])), index, column))
    if not found:
        return None
    _, index, column = min(found)
    return Place(index, column, [line[column] for line in years[index:] if column < len(line)])


def _is_over_a_row(row: list[str], column: int, below: Years) -> bool:
    """Tell whether a heading such as "Year" stands over a row of years, and not a column."""
    over = {cell(row, j) for j, year in enumerate(below[0]) if year and j > column}
    down = [line[column] for line in below if column < len(line)]
    return bool(over) and over <= {"", cell(row, column)} and not dates.run(down)[0]


def _across(grid: Grid, years: Years) -> Place | None:
    """Return the row that is most like a row of years."""
    places: list[Place] = []
    headed: set[int] = set()  # the columns that a row of years stands over
    for index, row in enumerate(grid):
        own = _worded(row, grid[index + 1 : index + 9]) or years[index]
        columns = {j for j, year in enumerate(own) if year}
        counts = sum(cells.is_number(text) for j, text in enumerate(row) if j not in columns)
        if len(columns) <= counts or columns == {0}:
            continue
        place = Place(index, None, own, is_worded=own != years[index])
        if len(places) == 1 and (header := _under_a_period(grid, places[0], place)):
            places, headed = [header], columns
            continue
        above = [cell(grid[index - 1], j) if index else "" for j in sorted(columns)]
        is_marked = any(map(_is_dated, row[: min(columns)])) or not all(
            cells.is_number(row[j]) for j in columns
        )
        # Numbers under years, under counts or each under its own name are likely to be counts.
        under_numbers = 2 * sum(map(cells.is_number, above)) > len(above)
        names = above[bool(own[0]) :]  # the first column may have none
        under_names = len(set(filter(cells.is_words, names))) == len(names) > 0
        is_long_run = len(columns) > 2 and dates.are_regular(own)
        if under_names and own[0] and len(names) > 1:
            continue
        if not is_marked and (columns <= headed or (under_numbers and not is_long_run)):
            continue
        if under_names:
            is_sure = dates.are_even(own) and not any(map(units.names_animals, names))
        else:
            is_sure = not under_numbers and (dates.are_regular(own) or dates.are_ordered(own))
        headed = columns if len(columns) > max(len(headed), 1) else headed
        places.append(replace(place, is_sure=is_marked or is_sure))
    return max(places, key=lambda place: place.run, default=None)


def _under_a_period(grid: Grid, upper: Place, lower: Place) -> Place | None:
    """Return the lower row if it is the header, and the upper a title: "Period, 2010, 2020"."""
    title, label = keyword(grid[upper.header][0]), keyword(grid[lower.header][0])
    between, below = grid[upper.header + 1 : lower.header], grid[lower.header + 1 :]
    if upper.seen != 2 or upper.is_worded or lower.seen < 2 or not title or _is_corner(title):
        return None
    if any(map(_has_numbers, between)) or not any(map(_has_numbers, below)):
        return None
    is_wider = any(
        lower.years[j] and not cell(grid[upper.header], j) for j in range(len(lower.years))
    )
    if lower.is_worded or is_wider or _is_corner(label) or DATED.fullmatch(label):
        return lower
    first, last = filter(None, upper.years)
    if _may_label_counts(label) or any(y and not first <= y <= last for y in lower.years):
        return None
    return replace(lower, is_sure=not label or upper.years == lower.years)


def _is_corner(word: str) -> bool:
    """Tell whether a word heads a column of labels, and could not itself label a row of counts."""
    return bool(NAME.fullmatch(word) or IDENTITY.fullmatch(word)) and not _may_label_counts(word)


def _may_label_counts(word: str) -> bool:
    return units.speaks_of_animals(word) or units.names_animals(word)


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
    start = _title_depth(grid, columns[column]) if column else 0
    own = [None] * start + list(columns[column][start:])
    rows = [i for i, year in enumerate(own) if year]
    first = rows[0]
    # A row above that holds a count is not the header, but a row whose year is misspelt.
    while first and _has_numbers(grid[first - 1]):
        first -= 1
    is_headed = first and any(text for j, text in enumerate(grid[first - 1]) if j != column)
    heading = cell(grid[first - 1], column) if is_headed else ""
    place = Place(first - 1 if is_headed else -1, column, own)
    if _is_dated(heading) or not _has_numbers(
        [cell(r, column) for r in grid[first : rows[-1] + 1]]
    ):
        return place

    # Bare numbers with no such heading may be codes or counts.
    counts = sum(
        cells.is_number(cell(row, column)) and (column > 0 or sum(map(cells.is_number, row)) > 1)
        for row, year in zip(grid[first:], own[first:], strict=True)
        if not year
    )
    is_spaced = dates.are_regular(own) or (not column and dates.are_ordered(own))
    is_animals = units.speaks_of_animals(heading)
    if CODE.search(keyword(heading)) or counts >= len(rows) or (is_animals and not is_spaced):
        return None
    return replace(place, is_sure=is_spaced and not is_animals)


def _title_depth(grid: Grid, years: Sequence[int | None]) -> int:
    """Count the rows above a row of headings, if they hold no counts and it has years under it."""
    for index, row in enumerate(grid):
        if any(cells.is_number(text) and not dates.year(text) for text in row):
            break
        texts = list(filter(None, row))
        are_names = len(set(texts)) == len(texts) > 1 and all(map(cells.is_words, texts))
        if are_names and row[0] and not years[index] and all(years[index + 1 : index + 3] or [0]):
            return index
    return 0


def _misspelt(grid: Grid) -> Place | None:
    """Find years that are written among words, or else so badly that the error must name them."""
    for index, (row, below) in enumerate(itertools.pairwise(grid)):
        for column, heading in enumerate(row):
            text = cell(below, column)
            if re.search(r"\d", text) or text == cells.UNSAVED:
                year = None if dates.year(text) else dates.year_inside(text)
                if _is_year_name(heading) or (year and _is_dated(heading)):
                    return Place(index, column, [year], is_worded=bool(year))
    return None
