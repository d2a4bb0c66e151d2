"""Read a table whose years run down a column."""

import itertools
import re
from collections.abc import Iterable

from herdlib._reading import cells, dates, series
from herdlib._reading.cells import Row, cell, sentence
from herdlib._reading.choices import AmbiguousFileError, distinct, fold, pick
from herdlib._reading.headings import CODE, DATED, IDENTITY, MULTIPLIER, REMARK, VALUE
from herdlib._reading.rows import matching
from herdlib._reading.series import Entry
from herdlib._reading.table import FOOTER, Table

_EARLY = 10_000  # rows, which are enough to show that a file is not one series


def read(table: Table, column: str | None, where: dict[str, object]) -> series.Selection:
    filtered, parts = series.sort_choices(table, where, ("section", "month", "day"))
    rows = matching(table, filtered)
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
        early = _entries(table, kept, count_column)
        _ask_for_key(table, early, keys, rest=rows)
        if not parts and not table.asides:
            series.refuse_repeats(table, early, (entry.date for entry in early))
        kept += rows
    entries = _in_section(table, _entries(table, kept, count_column), parts)
    entries = series.in_month(table, entries, parts)
    _ask_for_key(table, entries, keys)
    _ask_for_section(table, entries)
    series.require_yearly(table, entries)

    _account_for_others(table, kept, entries)
    for entry in entries:
        if _is_split(table, entry.row, count_column):
            raise ValueError(
                f"row {entry.number} has a number that looks split at its comma: put it in "
                'quotation marks, as in "7,500", or give the column after it a heading'
            )
    heading = table.header[count_column]
    if table.lines and table.header.count(heading) > 1:
        heading = table.name(count_column)
    return series.Selection(entries, series.name(table, entries[0].row, filtered, heading))


def _data(table: Table, rows: list[Row]) -> list[Row]:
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
        if DATED.search(word)
        and not cells.is_number(cell(first, j))
        and dates.year(cell(first, j)) == table.year(first)
    )
    date = next(dated, table.year_column or 0)
    return [Entry(table.year(row) or 0, cell(row, date), n, row, column) for n, row in data]


def _ask_for_key(
    table: Table, entries: list[Entry], keys: list[int], rest: Iterable[Row] = ()
) -> None:
    """Offer the column that separates the series, with its values in the `rest` of the rows too."""

    def gives_whole_series(j: int) -> bool:
        labels = [cell(entry.row, j) for entry in entries]
        apart = set(zip(labels, years, strict=True))
        return len(apart) == len(entries) >= 2 * len(set(labels)) and cells.is_words(labels[0])

    years = [entry.year for entry in entries]
    if len({entry.date for entry in entries}) == len(entries):  # the month may be what differs
        keys = [j for j in keys if IDENTITY.fullmatch(table.words[j]) or gives_whole_series(j)]
    rows = [(entry.number, entry.row) for entry in entries]
    key = series.separating(table, rows, years, keys)
    if key is not None:
        raise series.several(table, key, itertools.chain(rows, rest))


def _heading_over(table: Table, entry: Entry) -> str:
    """Return a count's heading, which is another table's if the header has started again."""
    _, row = table.above(entry.number, table.later_headers)
    return cell(row, entry.column)


def _ask_for_section(table: Table, entries: list[Entry]) -> None:
    if not table.asides:
        return
    sections = [table.section(entry.number) for entry in entries]
    dated = [entry.date for entry in entries]
    is_split = len(set(zip(sections, dated, strict=True))) > len(set(dated))
    if is_split or len({fold(_heading_over(table, entry)) for entry in entries}) > 1:
        problem = "the file holds several series, one below another"
        raise AmbiguousFileError(problem, series.argument(table, "section"), distinct(sections))


def _in_section(table: Table, entries: list[Entry], parts: dict[str, object]) -> list[Entry]:
    if "section" not in parts:
        return entries
    sections = [table.section(entry.number) for entry in entries]
    wanted = pick("section", parts["section"], distinct(sections))
    entries = [entry for entry, own in zip(entries, sections, strict=True) if own == wanted]
    table.header[entries[0].column] = _heading_over(table, entries[0])
    return entries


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
        or MULTIPLIER.fullmatch(word)
        or word in ("month", "quarter", table.words[table.year_column or 0])
        or (DATED.search(word) and list(map(dates.year, texts)) == list(map(table.year, sample)))
    )


def _may_count(table: Table, column: int, text: str) -> bool:
    """Count "120 head" too, so that a mistyped column is never passed over for another."""
    if cells.is_number(text) or text == cells.UNSAVED:
        return True
    # Before the years, "03 Oslo" is a place with its code.
    is_label = column < (table.year_column or 0) or REMARK.search(table.words[column])
    return bool(re.fullmatch(r"[0-9][0-9.,' ]*[^0-9,]+", text)) and not is_label


def _is_split(table: Table, row: list[str], column: int) -> bool:
    if table.delimiter and any(map(cells.is_number, row[len(table.header) :])):
        return True
    following = cell(table.words, column + 1)
    spare = table.delimiter == "," and (not following or REMARK.search(following))
    pair = f"{cell(row, column)},{cell(row, column + 1)}"
    return bool(spare and table.header_row and re.fullmatch(r"\d{1,3},\d{3}", pair))


def _account_for_others(table: Table, rows: list[Row], entries: list[Entry]) -> None:
    """Leave out a row with no year if it is a note or a total, and refuse it if it may be data."""
    column, data = entries[0].column, _data(table, rows)
    sure: list[tuple[int, str]] = []
    doubtful: list[tuple[int, str]] = []
    for number, row in rows:
        if table.is_data(row):
            continue
        label, count, text = cell(row, table.year_column or 0), cell(row, column), sentence(row)
        is_harmless = FOOTER.match(text) or (not label and _is_sum(count, data, column))
        is_count = cells.is_number(count) and not is_harmless
        year_like = sum(map(str.isdigit, label)) >= len(label) / 2
        if label == cells.UNSAVED or (is_count and (number < data[-1][0] or year_like)):
            raise _no_year(table, (number, row))
        may_be_data = is_count or entries[0].number < number < entries[-1].number
        is_doubtful = not is_harmless and (may_be_data or re.match(r"\d{3}", text))
        (doubtful if is_doubtful else sure).append((number, text))
    if sure:
        table.log.notes.append(_left_out(sure))
    if doubtful:
        table.log.doubts.append(f"{_left_out(doubtful)}: if it is a count, give it a year")


def _left_out(rows: list[tuple[int, str]]) -> str:
    more = f", with {len(rows) - 1:,} more like it" if len(rows) > 1 else ""
    return f"row {rows[0][0]} has no year ({rows[0][1]!r:.80}), and was left out{more}"


def _is_sum(count: str, data: list[Row], column: int) -> bool:
    return cells.is_number(count) and any(
        cells.number(count, mark) == sum(cells.number(cell(r, column), mark) or 0 for _, r in data)
        for mark in ".,"
    )
