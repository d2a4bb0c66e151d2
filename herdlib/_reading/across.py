"""Read a table whose years run across the top, where each row is a series."""

import re

from herdlib._reading import cells, dates, series
from herdlib._reading.cells import Row, cell, sentence
from herdlib._reading.choices import AmbiguousFileError, distinct, find, pick
from herdlib._reading.headings import CODE, REMARK
from herdlib._reading.rows import matching
from herdlib._reading.series import Entry
from herdlib._reading.table import FOOTER, Table

_DERIVED = re.compile(r"%|change|diff|growth|varia|share|rank|percent", re.I)


def read(table: Table, column: str | None, where: dict[str, object]) -> series.Selection:
    filtered, parts = series.sort_choices(table, where, ("row", "heading", "month", "day"))
    rows = matching(table, filtered)
    keys = list(range(next(iter(table.years))))
    headings = _headings(table)
    data = [(number, row) for number, row in rows if table.is_data(row)]
    if column is not None:
        labels = distinct(filter(None, (cell(row, j) for _, row in data for j in keys)))
        if find(column, labels) is None and find(column, list(headings.values())):
            parts = {"heading": column} | parts
        else:
            label = pick("row label", column, labels)
            data = [(n, row) for n, row in data if find(label, [cell(row, j) for j in keys])]
    number, row = _one_row(table, data, keys, parts)
    _check_years(table, number)
    _account_for_others(table, number, row)

    columns = _one_heading(table, row, headings, parts)
    entries = [Entry(table.years[j], table.header[j], number, row, j) for j in columns]
    entries = series.in_month(table, entries, parts)
    series.require_yearly(table, entries)
    name = "" if table.is_published else ", ".join(filter(None, (cell(row, j) for j in keys)))
    name = name or series.name(table, row, filtered, "")
    chosen = headings[columns[0]] if "heading" in parts else ""
    return series.Selection(entries, f"{name}, {chosen}" if chosen else name)


def _one_row(table: Table, data: list[Row], keys: list[int], parts: dict[str, object]) -> Row:
    if "row" in parts:
        wanted = str(parts["row"]).partition(" ")[0]
        wanted = pick("row", wanted, [str(number) for number, _ in data])
        data = [(number, row) for number, row in data if str(number) == wanted]
    if len(data) == 2 and [bool(FOOTER.match(sentence(row))) for _, row in data] == [False, True]:
        table.log.notes.append(f"row {data.pop()[0]} is a total or a note, and was left out")
    if not data:
        unsaved = [(n, row) for n, row in table.asides if cells.UNSAVED in row]
        if unsaved:
            number, row = unsaved[0]
            place = table.place(number, row.index(cells.UNSAVED))
            raise ValueError(f"{place} {cells.explain(cells.UNSAVED, '')}")
        raise ValueError(
            f"found years in row {table.header_row}, but no counts in the chosen rows: "
            "choose another series"
        )
    if len(data) == 1:
        return data[0]
    after = [
        j
        for j in range(max(table.years) + 1, len(table.header))
        if not dates.year_inside(table.header[j]) and cells.is_words(cell(data[0][1], j))
    ]
    for columns in (keys, after):
        key = series.separating(table, data, [0] * len(data), columns)
        if key is not None:
            raise series.several(table, key, data)
    choices = [f"{n} under {table.section(n)}" if table.asides else str(n) for n, _ in data]
    problem = "the file holds several series with the same label"
    raise AmbiguousFileError(problem, series.argument(table, "row"), choices)


def _check_years(table: Table, number: int) -> None:
    start, header = table.above(number, table.later_headers)
    if any(dates.year(cell(header, j)) not in (year, None) for j, year in table.years.items()):
        raise ValueError(
            f"row {number} belongs to a second table, whose years in row {start} differ from "
            f"those in row {table.header_row}: copy that table to a sheet of its own"
        )


def _account_for_others(table: Table, number: int, row: list[str]) -> None:
    """Leave out a column with no year if it is a total or a change; refuse it if it is misspelt."""
    first = next(iter(table.years))
    for j, text in enumerate(row):
        if j in table.years or not cells.is_number(text):
            continue
        heading, word = cell(table.header, j), cell(table.words, j)
        is_derived = FOOTER.match(heading) or any(map(_DERIVED.search, table.headings(j)))
        is_year_like = 2 * sum(map(str.isdigit, heading)) >= len(heading)
        if is_year_like and not is_derived and (heading or j > first):
            raise ValueError(
                f"{table.place(number, j)} has a count, but row {table.header_row} "
                f"{dates.why_not(heading)}"
            )
        if j > first:
            left_out = f"the column {heading!r} was left out"
            if is_derived or CODE.search(word) or REMARK.search(word):
                table.log.notes.append(left_out)
            else:
                table.log.doubts.append(f"{left_out}: if it holds a count, head it with its year")


def _headings(table: Table) -> dict[int, str]:
    """Return what tells each year's columns apart: the lines of the header that vary along it."""
    own = [dates.beside_year(text) if not dates.year(text) else "" for text in table.header]
    lines = [line for line in (own, *table.lines) if len({line[j] for j in table.years}) > 1]
    lines = [line for line in lines if not all(dates.year(line[j]) for j in table.years)]
    return {j: ", ".join(filter(None, (line[j] for line in lines))) for j in table.years}


def _one_heading(
    table: Table, row: list[str], headings: dict[int, str], parts: dict[str, object]
) -> list[int]:
    """Return the columns of one series, where a year has a column for each species or season."""
    if "heading" in parts:
        wanted = pick("heading", parts["heading"], list(dict.fromkeys(headings.values())))
        return [j for j in table.years if headings[j] == wanted]
    columns = list(table.years)
    if len(set(table.years.values())) < len(columns):
        counted = {headings[j] for j in columns if cells.is_number(cell(row, j))}
        columns = [j for j in columns if headings[j] in counted]
    years = {table.years[j] for j in columns}
    is_split = len({(headings[j], table.years[j]) for j in columns}) > len(years)
    if is_split or len({dates.subject(table.header[j]) for j in columns} - {""}) > 1:
        choices = list(dict.fromkeys(headings[j] for j in columns))
        problem = "the file holds several series, under different headings"
        raise AmbiguousFileError(problem, series.argument(table, "heading"), choices)
    return columns
