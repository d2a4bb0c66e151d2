"""Read a table whose years run down a column."""

import re
from collections.abc import Collection

from herdlib._reading import cells, series, units
from herdlib._reading.choices import AmbiguousFileError, keyword, pick
from herdlib._reading.files import Row
from herdlib._reading.layout import Table, cell, is_dated, sentence
from herdlib._reading.values import Entry, Log


def read(
    table: Table, rows: list[Row], column: str | None, filtered: Collection[int], log: Log
) -> series.Selection:
    assert table.year_column is not None
    others = [j for j in range(len(table.header)) if j != table.year_column and j not in filtered]
    data = _data(table, rows)
    count_column = _count_column(table, data, others, column)
    # Of tables that stand side by side, each has its own column of years.
    word = keyword(table.header[table.year_column])
    twins = [j for j in range(count_column) if word and keyword(table.header[j]) == word]
    year_column = max(twins, default=table.year_column)
    if year_column != table.year_column:
        table.year_column = year_column
        data = _data(table, rows)

    keys = [j for j in others if j != count_column and not is_dated(table.header[j])]
    years = [cells.year(cell(row, year_column)) or 0 for _, row in data]
    series.require_one(table, data, keys, repeated=len(set(years)) < len(years))

    heading = table.header[count_column]
    for number, row in rows:
        if series.is_data(table, row):
            continue
        if number < data[0][0] and units.scale(cell(row, count_column)) > 1:
            heading += f" ({cell(row, count_column)})"  # a second line of the header
        else:
            _skip(table, (number, row), data, count_column, log)
    entries, name = [], table.name(count_column)
    for year, (number, row) in zip(years, data, strict=True):
        if _is_split(table, row, count_column):
            raise ValueError(
                f"row {number} has a number that looks split at its comma: put it in quotation "
                'marks, as in "7,500", or give the column after it a heading'
            )
        place = f"row {number}, column {name!r}"
        entries.append(Entry(year, cell(row, count_column), place, series.unit(table, row)))
    return series.Selection(entries, heading, data[0][1])


def _data(table: Table, rows: list[Row]) -> list[Row]:
    if not rows:
        raise ValueError("no row of the file has all the values that were asked for")
    data = [(number, row) for number, row in rows if series.is_data(table, row)]
    if not data:
        raise _no_year(table, rows[0])
    return data


def _no_year(table: Table, source: Row) -> ValueError:
    column = table.year_column or 0
    place = f"row {source[0]}, column {table.name(column)!r}"
    return ValueError(
        f"{place} has {cell(source[1], column)!r:.60} where a four-digit year or a full date is "
        "expected"
    )


def _count_column(table: Table, data: list[Row], others: list[int], column: str | None) -> int:
    names = {table.name(j): j for j in others}
    if column is not None:
        return names[pick("column", column, list(names))]
    for j in others:
        if table.is_published and keyword(table.header[j]) in ("value", "obs_value"):
            return j
    sample = [row for _, row in data[:2000]]
    plausible = [j for j in others if not _is_label(table, j, sample)]
    numeric = [j for j in plausible if any(_may_count(table, j, cell(row, j)) for row in sample)]
    candidates = numeric or plausible
    if not candidates:
        raise ValueError("the file has years, but no column of counts beside them")
    if len(candidates) > 1:
        choices = [table.name(j) for j in candidates]
        raise AmbiguousFileError("several columns could hold the counts", "column", choices)
    return candidates[0]


def _is_label(table: Table, column: int, sample: list[list[str]]) -> bool:
    """Tell whether a column holds codes, row numbers, or the years or dates again."""
    word, texts = keyword(table.header[column]), [cell(row, column) for row in sample]
    years = [cell(row, table.year_column or 0) for row in sample]
    in_order = any(texts == [str(i + first) for i in range(len(texts))] for first in (0, 1))
    return bool(
        series.CODE.search(word)
        or (in_order and word in ("", "no", "nr", "s_n", "row", "index"))
        or (is_dated(word) and list(map(cells.year, texts)) == list(map(cells.year, years)))
        or (word and word == keyword(table.header[table.year_column or 0]))
    )


def _may_count(table: Table, column: int, text: str) -> bool:
    """Count "120 head" too, so that a mistyped column is never passed over for another."""
    if cells.is_number(text):
        return True
    remark = series.REMARK.search(keyword(table.header[column]))
    return bool(re.fullmatch(r"[0-9][0-9.,' ]*[^0-9,]+", text)) and not remark


def _is_split(table: Table, row: list[str], column: int) -> bool:
    if any(map(cells.is_number, row[len(table.header) :])):
        return True
    following = keyword(cell(table.header, column + 1))
    spare = table.delimiter == "," and (not following or series.REMARK.search(following))
    pair = f"{cell(row, column)},{cell(row, column + 1)}"
    return bool(spare and table.header_row and re.fullmatch(r"\d{1,3},\d{3}", pair))


def _skip(table: Table, source: Row, data: list[Row], column: int, log: Log) -> None:
    """Leave out a row with no year if it is a note or a total, and refuse it if it may be data."""
    number, row = source
    label, count = cell(row, table.year_column or 0), cell(row, column)
    text = sentence(row)
    harmless = series.FOOTER.match(text) or (not label and _is_sum(count, data, column))
    year_like = sum(map(str.isdigit, label)) >= len(label) / 2
    if cells.is_number(count) and not harmless and (number < data[-1][0] or year_like):
        raise _no_year(table, source)
    inside = data[0][0] < number < data[-1][0]
    doubtful = inside or (not harmless and (cells.is_number(count) or text[:1].isdigit()))
    message = f"row {number} has no year, and was left out: {text!r:.80}"
    (log.doubts if doubtful else log.notes).append(message)
    if not cells.is_number(count):
        table.remarks.append(text)


def _is_sum(count: str, data: list[Row], column: int) -> bool:
    return any(
        cells.number(count, mark) == sum(cells.number(cell(r, column), mark) or 0 for _, r in data)
        for mark in ".,"
    )
