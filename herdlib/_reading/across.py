"""Read a table whose years run across the top, where each row is a series."""

import re

from herdlib._reading import cells, series
from herdlib._reading.choices import pick
from herdlib._reading.files import Row
from herdlib._reading.layout import Table, cell, sentence
from herdlib._reading.values import Entry, Log


def read(table: Table, rows: list[Row], column: str | None, log: Log) -> series.Selection:
    years = {j: year for j, heading in enumerate(table.header) if (year := cells.year(heading))}
    keys = list(range(min(years)))
    data = []
    for number, row in rows:
        if series.is_data(table, row):
            data.append((number, row))
        else:
            table.remarks.append(sentence(row))
            log.notes.append(f"row {number} has no counts: {table.remarks[-1]!r:.80}")
    if column is not None:
        labels = dict.fromkeys(cell(row, j) for _, row in data for j in keys)
        label = pick("row label", column, [text for text in labels if text])
        data = [(number, row) for number, row in data if label in (cell(row, j) for j in keys)]
    if len(data) == 2 and series.FOOTER.match(" ".join(data[1][1])):
        log.notes.append(f"row {data.pop()[0]} is a total or a note, and was left out")
    if not data:
        raise ValueError(f"found years in row {table.header_row}, but no counts in the chosen rows")
    if len(data) > 1:
        series.require_one(table, data, keys, repeated=True)
        raise ValueError(
            f"rows {data[0][0]} and {data[1][0]} are different series with the same label: "
            "name them in the first column, or delete one"
        )

    [(number, row)] = data
    for j, text in enumerate(row):
        heading = cell(table.header, j)
        is_key = j in keys and len(re.findall(r"\d", heading)) < 3  # and not a misspelt year
        if j in years or is_key or not cells.is_number(text):
            continue
        if not series.FOOTER.match(heading):
            raise ValueError(
                f"row {number}, column {table.name(j)!r} has a count, but no four-digit year "
                f"or full date above it in row {table.header_row}"
            )
        log.notes.append(f"the column {heading!r} was left out")
    unit = series.unit(table, row)
    entries = [
        Entry(year, cell(row, j), f"row {number}, column {table.name(j)!r}", unit)
        for j, year in years.items()
    ]
    heading = "" if table.is_published else ", ".join(filter(None, (cell(row, j) for j in keys)))
    return series.Selection(entries, heading, row)
