"""Gather all that a file says of the chosen counts. Names and identifiers are left out."""

import re
from dataclasses import dataclass

from herdlib._reading import cells, dates, units
from herdlib._reading.cells import cell, sentence
from herdlib._reading.choices import keyword
from herdlib._reading.headings import CODE, MULTIPLIER, NAME, POWER_OF_TEN, REMARK, SUBJECT, UNIT
from herdlib._reading.series import Entry
from herdlib._reading.table import Table, is_header_line

_UNIT_OF_LAND = re.compile(r"(?!10*$|0+$)\d+[A-Z]?")  # such as 7B

Texts = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Said:
    """What a file says of a count, from the nearest to the farthest."""

    units: Texts  # in columns of multipliers and units, or in a line of units
    headings: Texts
    labels: Texts
    captions: Texts  # the section's heading, the title and the sheet's name
    remarks: Texts  # which may or may not be about this series
    is_scale_in_rows: bool  # so that "head" means single head, whatever the title says

    @property
    def own(self) -> Texts:
        return self.units + self.headings + self.labels


def gather(table: Table, entries: list[Entry]) -> list[Said]:
    """Return what is said of each entry. Entries of which the same is said share one object."""
    unit_columns, labels, notes = _beside(table, entries)
    captions, remarks = _around(table, entries[0])
    stated = {_unit(table, row, j) for row in table.sample for j in unit_columns} - {""}
    in_rows = any(table.is_published or units.scale(text, is_unit=True) > 1 for text in stated)
    own = [_units_and_headings(table, entry, unit_columns) for entry in entries]
    said = {texts: Said(*texts, labels, captions, notes + remarks, in_rows) for texts in set(own)}
    return [said[texts] for texts in own]


def _units_and_headings(table: Table, entry: Entry, unit_columns: list[int]) -> tuple[Texts, Texts]:
    heading = cell(table.header, entry.column)
    lines = [text for line in table.lines if (text := cell(line, entry.column))]
    stated = [text for j in unit_columns if (text := _unit(table, entry.row, j))]
    return (
        (*stated, *filter(units.is_only_a_unit, lines)),
        (dates.beside_year(heading) if table.years else heading, *lines),
    )


def _unit(table: Table, row: list[str], column: int) -> str:
    """Return a cell of a unit column, or a multiplier written as a unit; "" if that is 1."""
    word, text = table.words[column], cell(row, column)
    if not MULTIPLIER.fullmatch(word):
        return text
    power = re.match(r"(\d)(?:\.0)?(?::|$)", text)
    if power and POWER_OF_TEN.fullmatch(word):
        text = f"{10 ** int(power[1]):,}"
    text = f"x {text}" if cells.is_number(text) else text
    return text if units.scale(text, is_unit=True) > 1 else ""


def _beside(table: Table, entries: list[Entry]) -> tuple[list[int], Texts, Texts]:
    """Return the columns that hold units, and the labels and the notes in the others."""
    unit_columns: list[int] = []
    labels: list[str] = []
    notes: list[str] = []
    rows, first = {entry.number: entry.row for entry in entries}.values(), entries[0]
    for j, word in enumerate(table.words):
        if j in table.years or j in (table.year_column, first.column):
            continue
        texts = list(dict.fromkeys(cell(row, j) for row in rows))
        if MULTIPLIER.fullmatch(word):
            unit_columns.insert(0, j)
        elif _is_unit_of_another(table, first, j):
            continue
        elif UNIT.fullmatch(word):
            if not any(_UNIT_OF_LAND.fullmatch(cell(row, j)) for row in table.sample):
                unit_columns.append(j)
        elif CODE.search(word) or not any(map(cells.is_words, texts)):
            continue
        elif len(texts) > 1:  # it is about single years
            notes += [unit for text in texts for unit in _bracketed(text) if units.scale(unit) > 1]
        elif REMARK.search(word) or _is_about_something_else(table, first, j):
            notes += texts
        else:
            labels += _bracketed(texts[0]) if NAME.search(word) and _is_a_name(texts[0]) else texts
    return unit_columns, tuple(labels), tuple(notes)


def _is_unit_of_another(table: Table, entry: Entry, column: int) -> bool:
    """Tell whether a unit is that of the column before it, as in "Cows, Weight, Unit"."""
    text = cell(entry.row, column)
    if column <= entry.column + 1 or not cells.is_words(text):
        return False
    return bool(units.other_unit(text, True) and units.other_quantity(table.header[column - 1]))


def _is_about_something_else(table: Table, entry: Entry, column: int) -> bool:
    """Tell whether a label's unit is its own, as in "Feed: hay (tonnes)" beside "Cows"."""
    word, text = table.words[column], cell(entry.row, column)
    is_counted = units.names_animals(cell(table.header, entry.column))
    return bool(is_counted and word and not SUBJECT.search(word) and units.other_unit(text))


def _is_a_name(text: str) -> bool:
    """Tell "Thousand Oaks" and "1000 Cattle Co" from "Thousand head", under a heading of names."""
    return text[:1].isdigit() or not units.speaks_of_animals(text)


def _bracketed(text: str) -> list[str]:
    return [p for p in units.brackets(text) if cells.is_words(p) and units.is_only_a_unit(p)]


def _around(table: Table, first: Entry) -> tuple[Texts, Texts]:
    """Return the captions over a series, nearest first, and the remarks around it."""
    captions, remarks = _footnotes(table, first)
    sections = [_caption(row) for number, row in table.asides if number < first.number][::-1]
    captions += [*sections[:1], *filter(units.is_only_a_unit, sections[1:])]
    if table.year_column is not None:
        captions += table.headings(table.year_column)
    if 0 not in table.years and (table.years or cells.is_words(cell(first.row, 0))):
        corner = table.header[0]
        captions.append(f"x {corner}" if cells.is_number(corner) else corner)
    title, asides = _title(table, first.column)
    return (*captions, *title), (*asides, *remarks)


def _footnotes(table: Table, first: Entry) -> tuple[list[str], list[str]]:
    """Return the footnotes addressed to our column, as in "Sheep: Thousands", and those to none."""
    addressed = {
        heading
        for j, heading in enumerate(table.header)
        if j != table.year_column and cell(first.row, j) and not cells.is_words(cell(first.row, j))
    }
    ours, general = [], []
    for footnote in (sentence(row) for number, row in table.asides if number > table.last_row):
        heading, _, text = footnote.partition(": ")
        if heading not in addressed:
            general.append(footnote)
        elif heading == cell(table.header, first.column):
            ours.append(text)
    return ours, general


def _title(table: Table, column: int) -> tuple[list[str], list[str]]:
    """Return the title's lines that speak of the whole table or our column, and its others."""
    ours, others = [], []
    for row in reversed(table.title):
        start = next((j for j, text in enumerate(row) if text), 0)
        key, _, value = _caption(row).partition(": ")
        if is_header_line(row):
            if row[0] and not units.is_only_a_unit(row[0]):
                others.append(sentence(row))
        elif table.year_column is not None and table.year_column < start != column:
            others.append(_caption(row))
        elif NAME.fullmatch(keyword(key)) and not units.speaks_of_animals(value):
            ours += _bracketed(value)  # "Owner: Ann Price"
        else:
            ours.append(_caption(row))
    return ours, others


def _caption(row: list[str]) -> str:
    return ": ".join(dict.fromkeys(filter(None, (text.strip(" :") for text in row))))
