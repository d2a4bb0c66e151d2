"""Read a table whose years run down a column."""

import itertools
import re
from collections.abc import Collection, Iterable, Iterator

from herdlib._reading import cells, dates, series
from herdlib._reading.cells import Row, cell, sentence
from herdlib._reading.choices import AmbiguousFileError
from herdlib._reading.series import Entry
from herdlib._reading.table import CODE, FOOTER, IDENTITY, REMARK, VALUE, Table
from herdlib._reading.years import is_dated

_EARLY = 10_000  # rows, which are enough to show that a file is not one series


def read(
    table: Table,
    rows: Iterator[Row],
    column: str | None,
    filtered: Collection[int],
    parts: dict[str, object],
) -> series.Selection:
    others = [j for j in range(len(table.header)) if j != table.year_column and j not in filtered]
    kept = list(itertools.islice(rows, _EARLY))
    count_column = _count_column(table, _data(table, kept), others, column)
    # Of tables that stand side by side, each has its own column of years.
    word = table.words[table.year_column or 0]
    twins = [j for j in range(count_column) if word and table.words[j] == word]
    if twins and any(dates.year(cell(row, twins[-1])) for _, row in kept):
        table.year_column = twins[-1]
    keys = [j for j in others if j not in (count_column, table.year_column)]

    if len(kept) == _EARLY:
        _require_one(table, _entries(table, kept, count_column), keys, rest=rows)
        kept += rows
    entries = series.in_month(table, _entries(table, kept, count_column), parts)
    _require_one(table, entries, keys)
    series.require_yearly(table, entries)

    data = _data(table, kept)
    for number, row in kept:
        if not table.is_data(row):
            _skip(table, (number, row), data, count_column)
    for entry in entries:
        if _is_split(table, entry.row, count_column):
            raise ValueError(
                f"row {entry.number} has a number that looks split at its comma: put it in "
                'quotation marks, as in "7,500", or give the column after it a heading'
            )
    heading = table.header[count_column]
    heading = (
        table.name(count_column) if table.header.count(heading) > 1 and table.lines else heading
    )
    return series.Selection(entries, series.name(table, entries[0].row, filtered, heading))


def _data(table: Table, rows: list[Row]) -> list[Row]:
    if not rows:
        raise ValueError("found no row under the header with the values asked for: choose others")
    data = [(number, row) for number, row in rows if table.is_data(row)]
    if not data:
        raise _no_year(table, rows[0])
    return data


def _no_year(table: Table, source: Row) -> ValueError:
    column = table.year_column or 0
    return ValueError(f"{table.place(source[0], column)} {dates.why_not(cell(source[1], column))}")


def _entries(table: Table, rows: list[Row], column: int) -> list[Entry]:
    data = _data(table, rows)
    first = data[0][1]
    # A column of dates may stand beside the column of years.
    dated = (
        j
        for j, word in enumerate(table.words)
        if is_dated(word)
        and not cells.is_number(cell(first, j))
        and dates.year(cell(first, j)) == table.year(first)
    )
    date = next(dated, table.year_column or 0)
    return [Entry(table.year(row) or 0, cell(row, date), n, row, column) for n, row in data]


def _require_one(
    table: Table, entries: list[Entry], keys: list[int], rest: Iterable[Row] | None = None
) -> None:
    """Offer the column that separates the series. With `rest`, there are more rows to come."""
    if len({entry.date for entry in entries}) == len(entries):
        # The dates separate the counts, so only a column that names herds or species can matter.
        keys = [j for j in keys if IDENTITY.fullmatch(table.words[j])]
    rows = [(entry.number, entry.row) for entry in entries]
    key = series.separating(table, rows, [entry.year for entry in entries], keys)
    if key is not None:
        raise series.several(table, key, itertools.chain(rows, rest or ()))
    if rest is not None and all(cells.is_number(entry.date) for entry in entries):
        series.require_yearly(table, entries)


def _count_column(table: Table, data: list[Row], others: list[int], column: str | None) -> int:
    if column is not None:
        return table.pick(column, others)
    for j in others:
        if table.is_published and VALUE.fullmatch(table.words[j]):
            return j
    sample = [row for _, row in data[:2000]]
    plausible = [j for j in others if not _is_label(table, j, sample)]
    numeric = [j for j in plausible if any(_may_count(table, j, cell(row, j)) for row in sample)]
    candidates = numeric or plausible
    if not candidates:
        raise ValueError("the file has years, but no column of counts beside them: add one")
    if len(candidates) > 1:
        choices = [table.name(j) for j in candidates]
        raise AmbiguousFileError("several columns could hold the counts", "column", choices)
    return candidates[0]


def _is_label(table: Table, column: int, sample: list[list[str]]) -> bool:
    """Tell whether a column holds codes, row numbers, or the years or dates again."""
    word, texts = table.words[column], [cell(row, column) for row in sample]
    if word in ("", "no", "nr", "s_n", "row", "index"):
        return any(texts == [str(i + first) for i in range(len(texts))] for first in (0, 1))
    return bool(
        CODE.search(word)
        or word in ("month", "quarter", table.words[table.year_column or 0])
        or (is_dated(word) and list(map(dates.year, texts)) == list(map(table.year, sample)))
    )


def _may_count(table: Table, column: int, text: str) -> bool:
    """Count "120 head" too, so that a mistyped column is never passed over for another."""
    if cells.is_number(text) or text == cells.UNSAVED:
        return True
    remark = REMARK.search(table.words[column])
    return bool(re.fullmatch(r"[0-9][0-9.,' ]*[^0-9,]+", text)) and not remark


def _is_split(table: Table, row: list[str], column: int) -> bool:
    if table.delimiter and any(map(cells.is_number, row[len(table.header) :])):
        return True
    following = cell(table.words, column + 1)
    spare = table.delimiter == "," and (not following or REMARK.search(following))
    pair = f"{cell(row, column)},{cell(row, column + 1)}"
    return bool(spare and table.header_row and re.fullmatch(r"\d{1,3},\d{3}", pair))


def _skip(table: Table, source: Row, data: list[Row], column: int) -> None:
    """Leave out a row with no year if it is a note or a total, and refuse it if it may be data."""
    number, row = source
    label, count = cell(row, table.year_column or 0), cell(row, column)
    text = sentence(row)
    harmless = FOOTER.match(text) or (not label and _is_sum(count, data, column))
    year_like = sum(map(str.isdigit, label)) >= len(label) / 2
    is_count = cells.is_number(count) and not harmless
    if label == cells.UNSAVED or (is_count and (number < data[-1][0] or year_like)):
        raise _no_year(table, source)
    inside = data[0][0] < number < data[-1][0] and not harmless and text != sentence(table.header)
    message = f"row {number} has no year, and was left out: {text!r:.80}"
    if inside or is_count or (not harmless and re.match(r"\d{3}", text)):
        table.log.doubts.append(f"{message}. If it is a count, give it a year and a number")
    else:
        table.log.notes.append(message)


def _is_sum(count: str, data: list[Row], column: int) -> bool:
    return cells.is_number(count) and any(
        cells.number(count, mark) == sum(cells.number(cell(r, column), mark) or 0 for _, r in data)
        for mark in ".,"
    )
