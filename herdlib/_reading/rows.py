"""Pass over a table's rows once, and keep those that were asked for."""

import sys
from collections.abc import Iterator, Mapping

from herdlib._reading import cells
from herdlib._reading.cells import Row, cell
from herdlib._reading.choices import fold, not_found
from herdlib._reading.table import CODE, REMARK, Table


def matching(table: Table, filters: Mapping[int, object]) -> Iterator[Row]:
    """Yield the rows that pass the filters, and set aside the headings and notes among them."""
    wanted = [(j, fold(value), set[str]()) for j, value in filters.items()]
    passed: dict[int, set[str]] = {j: set() for j in filters}
    unlabelled: list[tuple[int, Row]] = []
    years: set[int | None] = set()
    example: list[str] = []
    last = 0
    # With years across, a label may also head a section, so every row is looked at.
    shortcuts = [] if table.years else [(j, refused) for j, _, refused in wanted]
    for number, row in table.rows:
        # Most rows of a long file end here, on a value that has been turned down before.
        for j, refused in shortcuts:
            if j < len(row) and row[j] in refused:
                last = number
                break
        else:
            is_data = table.is_data(row)
            if (table.years or not is_data) and table.repeats_header(row, 0 < last < number - 1):
                table.asides.append((number, row))
                table.later_headers.append((number, row))
                continue
            if is_data:
                last = number
            elif not any(map(str.strip, row)):
                continue
            elif not _has_counts(table, row):
                table.asides.append((number, row))
            for j, value, refused in wanted:
                text = cell(row, j)
                if text not in passed[j] and fold(text) != value:
                    if is_data and text:
                        refused.add(row[j])
                    elif is_data and table.year_column is not None:
                        unlabelled.append((j, (number, row)))
                    break
                passed[j].add(text)
            else:
                if is_data and table.year_column is not None:
                    years.add(table.year(row))
                    example = row
                # A long file repeats the same few words, which need be held only once.
                yield number, list(map(sys.intern, row)) if table.delimiter else row
    table.last_row = last
    for j, _, refused in wanted:
        if not passed[j]:
            raise not_found(table.name(j), filters[j], sorted(map(str.strip, refused)))
    for j, (number, row) in unlabelled:
        if table.year(row) not in years and _may_continue(table, example, row, j):
            raise ValueError(
                f"row {number} has no {table.name(j)}, so its series is unknown: "
                "fill in that column on every row"
            )


def _has_counts(table: Table, row: list[str]) -> bool:
    """Tell a total, or a series that is all gaps, from a note."""
    texts = [text.strip() for j, text in enumerate(row) if j in table.years or not table.years]
    if table.years:
        return any(text and cells.is_missing(text) for text in texts)
    return any(
        cells.is_number(text) for j, text in enumerate(texts) if j > (table.year_column or 0)
    )


def _may_continue(table: Table, example: list[str], row: list[str], blank: int) -> bool:
    """Tell whether a row with an empty label agrees with the series in its other labels."""
    return not CODE.search(table.words[blank]) and all(
        fold(cell(row, j)) in ("", fold(cell(example, j)))
        for j, word in enumerate(table.words)
        if j != table.year_column and cells.is_words(cell(example, j)) and not REMARK.search(word)
    )
