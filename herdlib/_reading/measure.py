"""Gather all that a file says of the chosen series, and decide how many head its 1 stands for."""

import itertools
import re
from dataclasses import dataclass

from herdlib._reading import cells, dates, units
from herdlib._reading.cells import cell, sentence
from herdlib._reading.series import Entry
from herdlib._reading.table import CODE, REMARK, Table, is_header_line

_UNIT = re.compile(
    r"(?:units?|unité|unidade?|einheit)(?:_(?:of|de)_.*|_m.*|_desc.*|_name|_label)?|uom"
)
_UNIT_NUMBER = re.compile(r"(?!10*$|0+$)\d+[A-Z]?")  # a unit of land, such as 7B
_POWER = re.compile(r"unit_mult(?:_.*)?|powercode_code|scalar_id")  # of ten
_MULTIPLIER = re.compile(r".*(?:multipl|scalar_factor|facteur_scal|magnitude).*|powercode|scale")
_NAME = re.compile(
    r"(?:^|_)(?:area|entity|country|geo|geopolitical|region|state|county|district|village|place|town"
    r"|farm|ranch|holding|station|herd|flock|owner|size|keeper|lugar|município)(?:_|$)|^name$"
)
_OVERRIDE = "set head_per_unit to the head that a 1 stands for"


@dataclass(frozen=True)
class _Said:
    """What the table itself says of one count."""

    multiplier: int
    units: tuple[str, ...]
    headings: tuple[str, ...]
    labels: tuple[str, ...]

    @property
    def texts(self) -> tuple[str, ...]:
        return *self.units, *self.headings, *self.labels

    @property
    def is_in_head(self) -> bool:
        return any(map(units.says_head, self.texts))


def scales(table: Table, entries: list[Entry], head_per_unit: float | None) -> list[float]:
    """Return the head per unit of each entry, and refuse a series that does not count animals."""
    evidence = _Evidence(table, entries)
    said = [evidence.about(entry) for entry in entries]
    decided: dict[_Said, float] = {}
    for own, entry in zip(said, entries, strict=True):
        if own not in decided:
            place = table.place(entry.number, entry.column)
            _refuse_other_units(own, place)
            if head_per_unit is None:
                _refuse_other_subjects(own, evidence.captions, place)
            decided[own] = head_per_unit or _scale(table, own, evidence)
    if head_per_unit:
        table.log.notes.append(f"multiplied by {head_per_unit:,.15g} to give head, as asked")
    return [decided[own] for own in said]


class _Evidence:
    """Everything in the file that may speak of a series. Identifiers and names are left out."""

    def __init__(self, table: Table, entries: list[Entry]) -> None:
        self.table = table
        self.unit_columns: list[int] = []
        self.multiplier_columns: list[int] = []
        self.labels: list[str] = []
        self.captions: list[str] = []  # over the series, nearest first
        self.remarks: list[str] = []  # which may or may not be about this series
        self._sort_columns(entries)
        self._sort_surroundings(entries[0])

    def _sort_columns(self, entries: list[Entry]) -> None:
        table, rows = self.table, {entry.number: entry.row for entry in entries}.values()
        for j, word in enumerate(table.words):
            if j in table.years or j in (table.year_column, entries[0].column):
                continue
            if _POWER.fullmatch(word) or _MULTIPLIER.fullmatch(word):
                self.multiplier_columns.append(j)
            elif _UNIT.fullmatch(word):
                if not any(_UNIT_NUMBER.fullmatch(cell(row, j)) for row in table.sample):
                    self.unit_columns.append(j)
            elif not CODE.search(word):
                self._sort_label(word, list(dict.fromkeys(cell(row, j) for row in rows)))

    def _sort_label(self, word: str, texts: list[str]) -> None:
        bracketed = [part for text in texts for part in units.brackets(text)]
        stated = [part for part in bracketed if cells.is_words(part) and units.is_only_a_unit(part)]
        if len(texts) > 1:  # it is about single years
            self.remarks += stated
        elif REMARK.search(word):
            self.remarks += texts
        elif _NAME.search(word) and (
            texts[0][:1].isdigit() or not units.speaks_of_animals(texts[0])
        ):
            self.labels += stated
        else:
            self.labels += filter(cells.is_words, texts)

    def _sort_surroundings(self, first: Entry) -> None:
        table = self.table
        sections = [_caption(row) for number, row in table.asides if number < first.number][::-1]
        self.captions += [*sections[:1], *filter(units.is_only_a_unit, sections[1:])]
        if table.year_column is None or cells.is_words(cell(first.row, 0)):
            self.captions += [text for text in table.header[:1] if 0 not in table.years]
        self.captions += table.headings(table.year_column) if table.year_column is not None else []
        for row in reversed(table.title):
            start = next((j for j, text in enumerate(row) if text), 0)
            if not is_header_line(row):
                # A word over another column of counts may speak of that column alone.
                is_ours = table.year_column is None or start <= table.year_column
                (self.captions if is_ours or start == first.column else self.remarks).append(
                    _caption(row)
                )
            elif cell(row, 0) and not units.is_only_a_unit(row[0]):
                self.remarks.append(sentence(row))
        self.remarks += [sentence(row) for number, row in table.asides if number > table.last_row]

    @property
    def rows_state_their_scale(self) -> bool:
        """Whether the unit column has the last word, so that "head" in it means single head."""
        stated = {cell(row, j) for row in self.table.sample for j in self.unit_columns} - {""}
        has_scales = any(units.scale(text, is_unit=True) > 1 for text in stated)
        return has_scales or (bool(stated) and self.table.is_published)

    def about(self, entry: Entry) -> _Said:
        table, row = self.table, entry.row
        heading = cell(table.header, entry.column)
        heading = dates.beside_year(heading) if table.year_column is None else heading
        lines = [text for line in table.lines if (text := cell(line, entry.column))]
        stated = [text for j in self.unit_columns if (text := cell(row, j))]
        stated += [text for text in lines if units.is_only_a_unit(text)]
        found = (_multiplier(table.words[j], cell(row, j)) for j in self.multiplier_columns)
        return _Said(max(found, default=1), tuple(stated), (heading, *lines), tuple(self.labels))


def _caption(row: list[str]) -> str:
    return ": ".join(dict.fromkeys(filter(None, (text.strip(" :") for text in row))))


def _multiplier(word: str, text: str) -> int:
    power = re.match(r"(\d)(?:\.0)?(?::|$)", text)
    if power and (_POWER.fullmatch(word) or (word.startswith("unit") and power[1] != "1")):
        return 10 ** int(power[1])
    return units.scale(text, is_unit=True)


def _refuse_other_units(own: _Said, place: str) -> None:
    other = [text for text in own.units if units.other_unit(text, is_unit=True)]
    other += filter(units.other_unit, own.headings)
    if not any(map(units.says_head, (*own.units, *own.headings))):
        other += filter(units.other_unit, own.labels)
    if other:
        raise ValueError(
            f"{place} is measured in {units.named(other[0])}, not in head, since the file says "
            f"{other[0]!r:.120}: choose a series that counts animals"
        )


def _refuse_other_subjects(own: _Said, captions: list[str], place: str) -> None:
    """Refuse on weaker evidence, which the caller can overrule: a word, or the title's unit."""
    suspects = list(filter(units.other_quantity, own.texts))
    if own.is_in_head:  # "Number" is also the unit of a count of farms
        suspects = [text for text in suspects if re.search("(?i)farms|holdings", text)]
    elif not any(map(units.speaks_of_counts, own.headings)):
        nearer = itertools.takewhile(lambda text: not units.speaks_of_counts(text), captions)
        suspects += filter(units.other_unit, nearer)
    if suspects:
        raise ValueError(
            f"{place} is not in head, since the file says {suspects[0]!r:.120}: choose a series "
            f"that counts animals or, if this one does, {_OVERRIDE}"
        )


def _scale(table: Table, own: _Said, evidence: _Evidence) -> int:
    """Take the nearest statement of a scale, with a warning unless it is beyond doubt."""
    stated = {f"a multiplier of {own.multiplier:,}": own.multiplier}
    stated |= {repr(text): units.scale(text, is_unit=text in own.units) for text in own.texts}
    stated = {source: size for source, size in stated.items() if size > 1}
    is_sure = len(set(stated.values())) == 1
    around = [] if evidence.rows_state_their_scale else evidence.captions + evidence.remarks
    for text in () if stated else around:
        if units.scale(text) > 1:
            stated = {repr(text): units.scale(text)}
            is_sure = text in table.header or (text in evidence.captions and _is_plain(text))
        if stated or units.is_only_a_unit(text):
            break
    if stated:
        source, size = next(iter(stated.items()))
        message = f"multiplied by {size:,} to give head, since the file says {source:.80}"
        if is_sure:
            table.log.notes.append(message)
        else:
            table.log.doubts.append(f"{message}: to confirm or change that, {_OVERRIDE}")
        return size

    hints = list(filter(units.hints_at_scale, (*own.texts, *around)))
    if not own.is_in_head:
        hints += [
            text
            for text in evidence.remarks
            if units.is_only_a_unit(text) and units.other_unit(text)
        ]
        hints += own.units if table.is_published else ()
        alone = (sentence(line) for line in table.lines if sum(map(bool, line)) == 1)
        hints += [
            text
            for text in alone
            if units.is_only_a_unit(text) and units.scale(text, is_unit=True) > 1
        ]
    if hints:
        table.log.doubts.append(
            f"the counts were taken as head, though the file says {hints[0]!r:.80}: "
            f"to confirm or change that, {_OVERRIDE}"
        )
    return 1


def _is_plain(caption: str) -> bool:
    """Tell whether a caption gives one unit for the whole table: "Sheep (x 1,000)"."""
    parts = [*units.brackets(caption), caption.rpartition(": ")[2]]
    return (
        sum(map(units.is_only_a_unit, parts)) > 0 and sum(map(units.is_only_a_unit, parts[:-1])) < 2
    )
