"""Choose one series from a table, and account for every row that is left out."""

import functools
import re
import sys
from collections.abc import Iterable, Mapping

import pandas as pd

from herdlib._reading import cells
from herdlib._reading.choices import AmbiguousFileError, fold, keyword, not_found, pick
from herdlib._reading.files import Row
from herdlib._reading.layout import Table, cell, is_dated
from herdlib._reading.values import Entry, Log, to_head

__all__ = ["Log", "extract"]

_CODE = re.compile(r"(?:^|_)(?:code|id)(?:_|$)")
_REMARK = re.compile(r"(?:^|_)(?:flags?|notes?|comments?|remarks?|status|source|unit)(?:_|$)")
# Columns whose values are different series even when their years do not overlap.
_IDENTITY = re.compile(
    r"area|entity|country|geo|region|item|element|species|animals?|breed|herd|flock|farm|ranch"
)
_FOOTER = re.compile(r"\W*(?:grand |sub)?(?:total|sum|gesamt|average|mean|source|note)", re.I)


def extract(
    table: Table, column: str | None, where: Mapping[str, object], decimal: str | None, log: Log
) -> pd.Series:
    """Return the counts that `column` and `where` select."""
    filters = {table.names.index(pick("column", k, table.names)): v for k, v in where.items()}
    rows = _matching(table, filters)
    if table.year_column is None:
        entries, heading, row = _across(table, rows, column, log)
    else:
        entries, heading, row = _down(table, table.year_column, rows, column, filters, log)
    labels = [
        cell(row, j)
        for j, name in enumerate(table.header)
        if (j in filters or _IDENTITY.fullmatch(keyword(name)))
        and (j in filters or not cells.is_number(cell(row, j)))
    ]
    if keyword(heading) not in ("value", "obs_value"):
        labels.append(heading.split(" | ")[0])  # Our World in Data appends its codes
    name = ", ".join(dict.fromkeys(filter(None, labels))) or "head"
    return to_head(entries, table, heading, decimal, log).rename(name)


def _matching(table: Table, filters: Mapping[int, object]) -> list[Row]:
    """Return the rows that pass the filters."""
    folded = functools.lru_cache(maxsize=None)(fold)
    wanted = [(j, fold(value), dict[str, None]()) for j, value in filters.items()]
    may_be_blank = [bool(_CODE.search(keyword(name))) for name in table.header]
    kept = []
    for number, row in table.rows:
        for j, value, seen in wanted:
            text = cell(row, j)
            seen[text] = None
            if folded(text) != value:
                if not text and not may_be_blank[j] and _is_data(table, row):
                    raise ValueError(
                        f"row {number} has no {table.name(j)}, so its series is unknown: "
                        "fill in that column on every row"
                    )
                break
        else:
            # A large file repeats the same few words, which need be held only once.
            kept.append((number, list(map(sys.intern, row)) if table.delimiter else row))
    for j, value, seen in wanted:
        if value not in map(folded, seen):
            raise not_found(table.name(j), filters[j], [text for text in seen if text])
    return kept


def _is_data(table: Table, row: list[str]) -> bool:
    if table.year_column is not None:
        return bool(cells.year(cell(row, table.year_column)))
    pairs = zip(table.header, row, strict=False)
    return any(cells.year(heading) and cells.is_number(text) for heading, text in pairs)


def _down(
    table: Table,
    year_column: int,
    rows: list[Row],
    column: str | None,
    filters: Iterable[int],
    log: Log,
) -> tuple[list[Entry], str, list[str]]:
    """Read a table with a column of years."""
    data = [(number, row) for number, row in rows if _is_data(table, row)]
    if not data:
        raise ValueError("none of the chosen rows has a year")
    others = [j for j in range(len(table.header)) if j != year_column and j not in filters]
    count_column = _count_column(table, data, others, column)
    keys = [j for j in others if j != count_column and not is_dated(table.header[j])]
    years = [cells.year(cell(row, year_column)) or 0 for _, row in data]
    _require_one_series(table, data, keys, repeated=len(set(years)) < len(years))

    heading = table.header[count_column]
    for number, row in rows:
        if not _is_data(table, row):
            label, count = cell(row, year_column), cell(row, count_column)
            if number < data[0][0] and cells.scale(count) > 1:  # a second line of the header
                heading += f" ({count})"
            else:
                _skip(table, (number, row), label, count, data, count_column, log)
    entries, name = [], table.name(count_column)
    for year, (number, row) in zip(years, data, strict=True):
        if any(map(cells.is_number, row[len(table.header) :])):
            raise ValueError(
                f"row {number} has more cells than the header: if a number contains the "
                f'delimiter, put it in quotation marks, as in "7,500"'
            )
        place = f"row {number}, column {name!r}"
        entries.append(Entry(year, cell(row, count_column), place, _unit(table, row)))
    return entries, heading, data[0][1]


def _count_column(table: Table, data: list[Row], others: list[int], column: str | None) -> int:
    names = {table.name(j): j for j in others}
    if column is not None:
        return names[pick("column", column, list(names))]
    for j in others:
        if keyword(table.header[j]) in ("value", "obs_value") and "unit" in map(fold, table.header):
            return j
    sample = [row for _, row in data[:2000]]
    plausible = [
        j
        for j in others
        if not _CODE.search(keyword(table.header[j]))
        and not _numbers_the_rows(table.header[j], [cell(row, j) for row in sample])
    ]
    numeric = [j for j in plausible if any(cells.is_number(cell(row, j)) for row in sample)]
    # A column named for years may still be counts ("head at year end"), if nothing else is.
    numeric = [j for j in numeric if not all(_is_date(table, row, j) for row in sample)] or numeric
    candidates = numeric or plausible
    if not candidates:
        raise ValueError("the file has years, but no column of counts beside them")
    if len(candidates) > 1:
        choices = [table.name(j) for j in candidates]
        raise AmbiguousFileError("several columns could hold the counts", "column", choices)
    return candidates[0]


def _is_date(table: Table, row: list[str], column: int) -> bool:
    return is_dated(table.header[column]) and bool(cells.year(cell(row, column)))


def _numbers_the_rows(heading: str, texts: list[str]) -> bool:
    in_order = any(texts == [str(i + first) for i in range(len(texts))] for first in (0, 1))
    return in_order and keyword(heading) in ("", "no", "nr", "s_n", "row", "index")


def _require_one_series(table: Table, rows: list[Row], keys: list[int], repeated: bool) -> None:
    """Offer the values of the first column that splits the rows into series."""

    def rank(j: int) -> tuple[bool, bool]:
        word = keyword(table.header[j])
        return not _IDENTITY.fullmatch(word), bool(_CODE.search(word))

    for j in sorted(keys, key=rank):
        word = keyword(table.header[j])
        if _REMARK.search(word) or not (repeated or _IDENTITY.fullmatch(word)):
            continue
        texts = dict.fromkeys(cell(row, j) for _, row in rows)
        choices = list({fold(text): text for text in reversed(texts)}.values())[::-1]
        measured = not _CODE.search(word) and all(map(cells.is_number, filter(None, choices)))
        if len(choices) > 1 and not measured and (repeated or sum(map(bool, choices)) > 1):
            problem = f"the file holds several series, which differ in {table.name(j)!r}"
            raise AmbiguousFileError(problem, keyword(table.name(j)), choices)


def _skip(
    table: Table, source: Row, label: str, count: str, data: list[Row], column: int, log: Log
) -> None:
    """Leave out a row with no year if it is a note or a total, and refuse it if it may be data."""
    number, row = source
    text = " ".join(" ".join(row).split())
    inside = data[0][0] < number < data[-1][0]
    harmless = any(map(_FOOTER.match, row)) or (not label and _is_sum(count, data, column))
    year_like = sum(map(str.isdigit, label)) >= len(label) / 2
    if cells.is_number(count) and not harmless and (number < data[-1][0] or year_like):
        raise ValueError(
            f"row {number}, column {table.name(table.year_column or 0)!r} has {label!r:.60} where "
            "a four-digit year or a full date is expected"
        )
    doubtful = inside or (not harmless and (cells.is_number(count) or text[:1].isdigit()))
    (log.doubts if doubtful else log.notes).append(
        f"row {number} has no year, and was left out: {text!r:.80}"
    )


def _is_sum(count: str, data: list[Row], column: int) -> bool:
    return any(
        cells.number(count, mark) == sum(cells.number(cell(r, column), mark) or 0 for _, r in data)
        for mark in ".,"
    )


def _across(
    table: Table, rows: list[Row], column: str | None, log: Log
) -> tuple[list[Entry], str, list[str]]:
    """Read a table with years across the top, where each row is a series."""
    years = {j: year for j, heading in enumerate(table.header) if (year := cells.year(heading))}
    keys = [j for j in range(len(table.header)) if j < min(years)]
    if column is not None:
        labels = list(dict.fromkeys(cell(row, j) for _, row in rows for j in keys))
        label = pick("row label", column, [text for text in labels if text])
        rows = [(number, row) for number, row in rows if label in (cell(row, j) for j in keys)]
    data = [source for source in rows if _is_data(table, source[1])]
    if len(data) == 2 and _FOOTER.match(data[1][1][0]):
        data.pop()
    if not data:
        raise ValueError(f"found years in row {table.header_row}, but no counts in the chosen rows")
    if len(data) > 1:
        _require_one_series(table, data, keys, repeated=True)
        raise ValueError(
            f"rows {data[0][0]} and {data[1][0]} are different series with the same label: "
            "name them in the first column, or delete one"
        )
    [(number, row)] = data
    log.notes.extend(
        f"row {other} was left out: {cell(r, 0)!r:.80}" for other, r in rows if r is not row
    )

    for j in range(min(years), len(row)):
        heading = cell(table.header, j)
        if j not in years and cells.is_number(row[j]):
            if not _FOOTER.match(heading):
                raise ValueError(
                    f"row {number}, column {table.name(j)!r} has a count, but no four-digit year "
                    f"or full date above it in row {table.header_row}"
                )
            log.notes.append(f"the column {heading!r} was left out")
    entries = [
        Entry(year, cell(row, j), f"row {number}, column {table.name(j)!r}", _unit(table, row))
        for j, year in years.items()
    ]
    return entries, cell(row, 0) if len(keys) == 1 else "", row


def _unit(table: Table, row: list[str]) -> str:
    units = (j for j, name in enumerate(table.header) if fold(name) in ("unit", "units"))
    return next((cell(row, j) for j in units), "")
