"""Turn the cells of one series into head by year."""

import itertools
from dataclasses import dataclass, field
from decimal import Decimal

import pandas as pd

from herdlib._reading import cells, units
from herdlib._reading.choices import AmbiguousFileError
from herdlib._reading.layout import Table


@dataclass(frozen=True)
class Entry:
    """One year's cell, with its place in the file and the unit that its row states."""

    year: int
    text: str
    place: str
    unit: str


@dataclass
class Log:
    """What was done to the file. The doubts are also issued as warnings."""

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def to_head(
    entries: list[Entry],
    table: Table,
    heading: str,
    decimal: str | None,
    head_per_unit: float | None,
    log: Log,
) -> pd.Series:
    places: dict[int, str] = {}
    for entry in entries:
        if places.setdefault(entry.year, entry.place) != entry.place:
            raise ValueError(
                f"the year {entry.year} is repeated, in {places[entry.year]} and in "
                f"{entry.place}: keep one count for each year"
            )
    entries = _present(entries, table, log)
    scales = [
        Decimal(str(head_per_unit or scale))
        for scale in _scales(entries, table, heading, Log() if head_per_unit else log)
    ]
    values = _numbers(entries, table, decimal, max(scales) > 1, log)
    for entry, value in zip(entries, values, strict=True):
        if value < 0:
            raise ValueError(f"{entry.place} has {entry.text!r}, but a count cannot be negative")
    broken = [entry for entry, value in zip(entries, values, strict=True) if value != int(value)]
    in_doubt = bool(broken) and max(scales) == 1 and head_per_unit is None
    if in_doubt:
        log.doubts.append(
            f"{broken[0].place} has {broken[0].text!r}, which is not whole animals: "
            "set head_per_unit to 1000 for thousands, or to 1 if these are estimates"
        )
    index = pd.Index([entry.year for entry in entries], name="year")
    head = [float(value * scale) for value, scale in zip(values, scales, strict=True)]
    counts = pd.Series(head, index=index).sort_index()
    counts.attrs["scale_in_doubt"] = in_doubt
    return counts


def _present(entries: list[Entry], table: Table, log: Log) -> list[Entry]:
    present = [entry for entry in entries if not cells.is_missing(entry.text)]
    if not present:
        raise ValueError(f"every count is missing, from {entries[0].place} on")
    years = [entry.year for entry in present]
    absent = [entry for entry in entries if cells.is_missing(entry.text)]
    if absent:
        # A publisher's series, which states its unit, need not span all of a wide table.
        gaps = (
            table.year_column is not None
            or not absent[0].unit
            or any(min(years) < e.year < max(years) for e in absent)
        )
        named = _spans(sorted(entry.year for entry in absent))
        message = f"no count for {named}, so left out (see {absent[0].place})"
        (log.doubts if gaps else log.notes).append(message)
    return present


def _spans(years: list[int]) -> str:
    """Write years with their long runs shortened: "1959-1992, 2003"."""
    groups = itertools.groupby(enumerate(years), key=lambda pair: pair[1] - pair[0])
    runs = ([str(year) for _, year in group] for _, group in groups)
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 3 else ", ".join(run) for run in runs)


def _scales(entries: list[Entry], table: Table, heading: str, log: Log) -> list[int]:
    """Return the head per unit: from the row's unit, or else the heading, or else a remark."""
    scales = {}
    for unit, place in {entry.unit: entry.place for entry in reversed(entries)}.items():
        if not units.counts_animals(unit, heading):
            raise ValueError(f"{place} is measured in {unit or heading!r}, not in head")
        near = [unit, heading, table.header[0]]
        texts = near if table.is_published else near + table.remarks
        text = next((text for text in texts if units.scale(text) > 1), "")
        scales[unit] = units.scale(text)
        if text:
            message = (
                f"multiplied by {scales[unit]:,} to give head, since the file says {text!r:.80}"
            )
            (log.notes if text in near else log.doubts).append(message)
        elif text := next(filter(units.hints_at_scale, texts), ""):
            log.doubts.append(f"the counts were taken as head, though the file says {text!r:.80}")
    return [scales[entry.unit] for entry in entries]


def _numbers(
    entries: list[Entry], table: Table, decimal: str | None, scaled: bool, log: Log
) -> list[Decimal]:
    """Read every cell with one decimal mark: the one that suits them all."""
    readings: dict[str, list[Decimal]] = {mark: [] for mark in decimal or ".,"}
    for entry in entries:
        values = {mark: cells.number(entry.text, mark) for mark in readings}
        readings = {mark: readings[mark] for mark, value in values.items() if value is not None}
        if not readings:
            expected = "a number"
            if cells.is_number(entry.text):
                expected += f" with {next(iter(values))!r} as its decimal mark, like the rest"
            raise ValueError(
                f"{entry.place} has {entry.text!r:.60} for {entry.year}: expected {expected}, "
                "or an empty cell if there was no count"
            )
        for mark, reading in readings.items():
            reading.append(values[mark] or Decimal(0))
    if len(readings) == 1 or readings["."] == readings[","]:
        return next(iter(readings.values()))
    return readings[_settle(entries, readings, table, scaled, log)]


def _settle(
    entries: list[Entry], readings: dict[str, list[Decimal]], table: Table, scaled: bool, log: Log
) -> str:
    """Choose the decimal mark where every separator has exactly three digits after it."""
    if table.is_published and table.delimiter != ";":
        return "."
    entry = next(e for e, a, b in zip(entries, *readings.values(), strict=True) if a != b)
    whole = [mark for mark in readings if all(value == int(value) for value in readings[mark])]
    grouping = "," if "," in entry.text else "."
    mark, usual = ("." if grouping == "," else ","), ("," if table.delimiter == ";" else ".")
    if not scaled and mark in whole:  # animals come whole
        if mark == usual:
            return mark
        if len(whole) == 1:
            log.doubts.append(
                f"read {entry.text!r} in {entry.place} as {cells.number(entry.text, mark):,.0f} "
                f"head; if {grouping!r} is the decimal mark, set decimal={grouping!r}"
            )
            return mark
    problem = f"{entry.place} has {entry.text!r}, where {grouping!r} may mark thousands or decimals"
    raise AmbiguousFileError(problem, "decimal", (".", ","))
