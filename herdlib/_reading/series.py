"""Narrow counts down to one series, or offer the choice that separates the several."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from herdlib._reading import cells, dates
from herdlib._reading.cells import Row, cell
from herdlib._reading.choices import AmbiguousFileError, distinct, find, fold, keyword, pick
from herdlib._reading.headings import CODE, IDENTITY, REMARK, VALUE
from herdlib._reading.table import Table


class Entry(NamedTuple):
    """One count's cell, and where it stands."""

    year: int
    date: str
    number: int
    row: list[str]
    column: int

    @property
    def text(self) -> str:
        return cell(self.row, self.column)

    def place(self, table: Table) -> str:
        return table.place(self.number, self.column)


class Selection(NamedTuple):
    entries: list[Entry]
    name: str


def argument(table: Table, part: str) -> str:
    """Return the keyword for a choice that is no column of the file, such as the month."""
    taken = table.find(part) not in (None, table.year_column)
    return f"which_{part}" if taken else part


def sort_choices(
    table: Table, where: dict[str, object], known: Collection[str]
) -> tuple[dict[int, object], dict[str, object]]:
    """Return the caller's filters by column, and the other choices by their `known` names."""
    filters, parts = {}, {}
    for key, value in where.items():
        part = keyword(key).removeprefix("which_")
        if part in known and keyword(key) == argument(table, part):
            parts[part] = value
        else:
            filters[table.pick(key)] = value
    return filters, parts


def name(table: Table, row: list[str], filtered: Collection[int], heading: str) -> str:
    labels = [
        text
        for j, (word, text) in enumerate(zip(table.words, row, strict=False))
        if j in filtered or (IDENTITY.fullmatch(word) and not cells.is_number(text))
    ]
    if not VALUE.fullmatch(keyword(heading)):
        labels.append(heading.split(" | ")[0])  # Our World in Data appends its codes
    return ", ".join(dict.fromkeys(filter(None, map(str.strip, labels)))) or "head"


def separating(table: Table, rows: list[Row], years: list[int], keys: Iterable[int]) -> int | None:
    """Return the column that best splits the rows into series, if any does."""
    unsplit = len(set(years))
    found = {}
    for j in keys:
        texts = [cell(row, j) for _, row in rows]
        folded = {text: fold(text) for text in set(texts)}
        groups, word = set(folded.values()), table.words[j]
        if len(groups) < 2:
            continue
        apart = len(set(zip(map(folded.__getitem__, texts), years, strict=True)))
        are_figures = all(cells.is_number(text) or dates.year(text) for text in groups if text)
        is_identity = bool(IDENTITY.fullmatch(word)) and not are_figures
        # Other counts and dates also differ from row to row, but give no series of any length.
        is_scattered = unsplit > 1 and apart < 1.5 * len(groups)
        if (apart > unsplit and not (are_figures and is_scattered and not CODE.search(word))) or (
            is_identity and len(groups - {""}) > 1
        ):
            doubts = (
                not is_identity,
                is_scattered,
                bool(REMARK.search(word)),
                bool(CODE.search(word)),
                are_figures,
            )
            found[j] = len(groups), apart, doubts
    splits = {(groups, apart) for groups, apart, _ in found.values()}

    def rank(j: int) -> tuple[bool, ...]:
        groups, apart, doubts = found[j]
        # It breaks series up if another column separates as much with fewer choices.
        return unsplit > 1 and any(
            fewer < groups and more >= apart for fewer, more in splits
        ), *doubts

    return min(found, key=rank, default=None)


def several(table: Table, column: int, rows: Iterable[Row]) -> AmbiguousFileError:
    choices = distinct(cell(row, column) for _, row in rows if table.is_data(row))
    problem = f"the file holds several series, which differ in {table.name(column)!r}"
    return AmbiguousFileError(problem, table.argument(column), choices)


def in_month(table: Table, entries: list[Entry], parts: dict[str, object]) -> list[Entry]:
    """Keep the chosen month's counts: with `day`, only its first or last count in each year."""
    if "month" not in parts and "day" not in parts:
        return entries
    dated = list(zip(entries, _months(entries), strict=True))
    if "month" in parts:
        options = _by_coverage(dated)
        month = find(parts["month"], options)
        month = (
            pick("month", dates.month_named(parts["month"]), options) if month is None else month
        )
        lost = {entry.year for entry in entries}
        dated = [(entry, when) for entry, when in dated if when[0] == month]
        if lost := lost - {entry.year for entry, _ in dated}:
            table.log.notes.append(f"no count in {month} for {spans(lost)}, so left out")
    if "day" in parts:
        is_last = pick("day", parts["day"], ("first", "last")) == "last"
        order = sorted(dated, key=lambda pair: pair[1][1], reverse=not is_last)
        days = {(entry.year, month): day for entry, (month, day) in order}
        dated = [(e, (month, day)) for e, (month, day) in dated if days[e.year, month] == day]
    return [entry for entry, _ in dated]


def _months(entries: list[Entry]) -> list[tuple[str, int]]:
    found = dates.months([entry.date for entry in entries])
    if found is None:
        raise ValueError(
            f"the years repeat, and a date such as {entries[0].date!r} in row {entries[0].number} "
            "may have its day or its month first: write the dates as 2020-06-30"
        )
    return found


def _by_coverage(dated: list[tuple[Entry, tuple[str, int]]]) -> list[str]:
    """Return the months, those that were counted in the most years first."""
    counted = dict.fromkeys((month, entry.year) for entry, (month, _) in dated)
    return [month for month, _ in Counter(month for month, _ in counted).most_common()]


def require_yearly(table: Table, entries: list[Entry]) -> None:
    """Ask which month, if that is what separates the counts of a year; or else name the repeat."""
    years = {entry.year for entry in entries}
    if len(years) == len(entries):
        return
    dated = list(zip(entries, _months(entries), strict=True))
    if len({(entry.year, month) for entry, (month, _) in dated}) > len(years):
        problem = "the file has several counts in a year"
        raise AmbiguousFileError(problem, argument(table, "month"), _by_coverage(dated))
    refuse_repeats(table, entries, [(entry.year, when) for entry, when in dated])
    problem = "the file has several counts in the same month"
    raise AmbiguousFileError(problem, argument(table, "day"), ("first", "last"))


def refuse_repeats(table: Table, entries: list[Entry], times: Iterable[object]) -> None:
    """Name the first two counts that were made at the same time."""
    seen: dict[object, Entry] = {}
    for entry, time in zip(entries, times, strict=True):
        if (other := seen.setdefault(time, entry)) is not entry:
            raise ValueError(
                f"the year {entry.year} is repeated, in {other.place(table)} "
                f"and in {entry.place(table)}, and nothing tells the two "
                "apart: correct the year, or keep one count"
            )


def spans(years: Iterable[int]) -> str:
    """Write years with their long runs shortened: "1959-1992, 2003"."""
    groups = itertools.groupby(enumerate(sorted(years)), key=lambda pair: pair[1] - pair[0])
    runs = ([str(year) for _, year in group] for _, group in groups)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 3 else ", ".join(run) for run in runs)
