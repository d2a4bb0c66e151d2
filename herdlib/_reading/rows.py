"""Pass over a table's rows once, and keep those that were asked for."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from herdlib._reading import cells
from herdlib._reading.cells import Row, cell
from herdlib._reading.choices import fold, not_found
from herdlib._reading.headings import CODE, REMARK
from herdlib._reading.table import Table


@dataclass
class _Filter:
    """The value that a column must have, and the spellings that have been judged so far."""

    column: int
    wanted: object
    passed: set[str] = field(default_factory=set)
    refused: set[str] = field(default_factory=set)

    def admits(self, row: list[str]) -> bool:
        text = cell(row, self.column)
        if text not in self.passed and fold(text) == fold(self.wanted):
            self.passed.add(text)
        return text in self.passed


def matching(table: Table, where: Mapping[int, object]) -> Iterator[Row]:
    """Yield the rows that pass the filters, and set aside the headings and notes among them."""
    filters = [_Filter(column, wanted) for column, wanted in where.items()]
    # With years across, a label may also head a section, so every row is looked at.
    shortcuts = [] if table.years else [(each.column, each.refused) for each in filters]
    unlabelled: list[tuple[int, Row]] = []
    counted: dict[int | None, list[str]] = {}  # by year, a row that was kept
    last = 0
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

            failed = next((each for each in filters if not each.admits(row)), None)
            if failed is None:
                if is_data and not table.years:
                    counted[table.year(row)] = row
                # A long file repeats the same few words, which need be held only once.
                yield number, list(map(sys.intern, row)) if table.delimiter else row
            elif is_data and cell(row, failed.column):
                failed.refused.add(row[failed.column])
            elif is_data and not table.years:
                unlabelled.append((failed.column, (number, row)))
    table.last_row = last
    for each in filters:
        if not each.passed:
            raise not_found(
                table.name(each.column), each.wanted, sorted(map(str.strip, each.refused))
            )
    _refuse_unlabelled(table, unlabelled, counted)


def _has_counts(table: Table, row: list[str]) -> bool:
    """Tell a total, or a series that is all gaps, from a note."""
    texts = [text.strip() for text in row]
    if table.year_column is None:
        return any(t and cells.is_missing(t) for j, t in enumerate(texts) if j in table.years)
    return any(map(cells.is_number, texts[table.year_column + 1 :]))


def _refuse_unlabelled(
    table: Table, unlabelled: list[tuple[int, Row]], counted: dict[int | None, list[str]]
) -> None:
    """Refuse a row with an empty label, if it has a year that the series lacks and fits it."""
    example = next(reversed(counted.values()), [])
    labels = [
        j
        for j, word in enumerate(table.words if unlabelled else ())
        if j != table.year_column and cells.is_words(cell(example, j)) and not REMARK.search(word)
    ]
    for blank, (number, row) in unlabelled:
        if table.year(row) in counted or CODE.search(table.words[blank]):
            continue
        if all(fold(cell(row, j)) in ("", fold(cell(example, j))) for j in labels):
            raise ValueError(
                f"row {number} has no {table.name(blank)}, so its series is unknown: "
                "fill in that column on every row"
            )
