"""What both layouts share: keep the rows that were asked for, and see that they are one series."""

import functools
import re
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from herdlib._reading import cells
from herdlib._reading.choices import AmbiguousFileError, fold, keyword, not_found
from herdlib._reading.files import Row
from herdlib._reading.layout import Table, cell
from herdlib._reading.values import Entry

CODE = re.compile(r"(?:^|_)code(?:_|$)|^id$")
REMARK = re.compile(r"(?:^|_)(?:flags?|notes?|comments?|remarks?|status|source|unit)(?:_|$)")
FOOTER = re.compile(
    r"\W*(?:grand |sub)?(?:total|sum|summe|gesamt|average|mean|source|note)s?\b", re.I
)
# Columns whose values are different series even when their years do not overlap.
_IDENTITY = re.compile(
    "area|entity|country|geo|region|farm|ranch|herd|flock|"
    "item|element|species|animals?|livestock|breed|type|kind|class|category"
)


@dataclass(frozen=True)
class Selection:
    """One series: its cells, the heading over them, and a row that shows its labels."""

    entries: list[Entry]
    heading: str
    row: list[str]

    def name(self, table: Table, filtered: Collection[int]) -> str:
        if table.year_column is None and self.heading:
            return self.heading
        labels = [
            text
            for j, (name, text) in enumerate(zip(table.header, self.row, strict=False))
            if j in filtered or (_IDENTITY.fullmatch(keyword(name)) and not cells.is_number(text))
        ]
        if keyword(self.heading) not in ("value", "obs_value"):
            labels.append(self.heading.split(" | ")[0])  # Our World in Data appends its codes
        return ", ".join(dict.fromkeys(filter(None, map(str.strip, labels)))) or "head"


def matching(table: Table, filters: Mapping[int, object]) -> list[Row]:
    """Return the rows that pass the filters."""
    folded = functools.lru_cache(maxsize=None)(fold)
    wanted = [(j, fold(value), dict[str, None]()) for j, value in filters.items()]
    may_be_blank = [bool(CODE.search(keyword(name))) for name in table.header]
    kept = []
    for number, row in table.rows:
        for j, value, seen in wanted:
            text = cell(row, j)
            seen[text] = None
            if folded(text) != value:
                if not text and not may_be_blank[j] and is_data(table, row):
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


def is_data(table: Table, row: list[str]) -> bool:
    if table.year_column is not None:
        return bool(cells.year(cell(row, table.year_column)))
    pairs = zip(table.header, row, strict=False)
    return any(cells.year(heading) and cells.is_number(text) for heading, text in pairs)


def require_one(table: Table, rows: list[Row], keys: list[int], repeated: bool) -> None:
    """Offer the values of the first column that splits the rows into series."""

    def rank(j: int) -> tuple[bool, bool]:
        word = keyword(table.header[j])
        return not _IDENTITY.fullmatch(word), bool(CODE.search(word))

    for j in sorted(keys, key=rank):
        word = keyword(table.header[j])
        if REMARK.search(word) or not (repeated or _IDENTITY.fullmatch(word)):
            continue
        texts = dict.fromkeys(cell(row, j) for _, row in rows)
        choices = list({fold(text): text for text in reversed(texts)}.values())[::-1]
        measured = not CODE.search(word) and all(map(cells.is_number, filter(None, choices)))
        if len(choices) > 1 and not measured and (repeated or sum(map(bool, choices)) > 1):
            problem = f"the file holds several series, which differ in {table.name(j)!r}"
            raise AmbiguousFileError(problem, keyword(table.name(j)), choices)


def unit(table: Table, row: list[str]) -> str:
    """Return what the row's unit columns say: "Unit", "Unit of measure" and the like."""
    columns = (
        j for j, name in enumerate(table.header) if re.match(r"units?(_of|_m|$)", keyword(name))
    )
    return ", ".join(filter(None, (cell(row, j) for j in columns)))
