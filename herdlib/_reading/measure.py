"""Decide from what a file says whether it counts animals, and how many head its 1 stands for."""

from collections.abc import Iterator

from herdlib._reading import units
from herdlib._reading.cells import sentence
from herdlib._reading.evidence import Said, gather
from herdlib._reading.series import Entry
from herdlib._reading.table import Table

_OVERRIDE = "set head_per_unit to the head that a 1 stands for"


def scales(table: Table, entries: list[Entry], head_per_unit: float | None) -> list[float]:
    """Return the head per unit of each entry, and refuse a series that does not count animals."""
    gathered = gather(table, entries)
    decided = {}
    for said, entry in zip(gathered, entries, strict=True):
        if said not in decided:
            _refuse_other_units(said, entry.place(table))
            if head_per_unit is None:
                _check_subject(table, said, entry.place(table))
            decided[said] = head_per_unit or _scale(table, said)
    if head_per_unit:
        table.log.notes.append(f"multiplied by {head_per_unit:,.15g} to give head, as asked")
    return [decided[said] for said in gathered]


def _refuse_other_units(said: Said, place: str) -> None:
    """Refuse a series whose own unit is not head, whatever the caller says."""
    nearest = said.units + said.headings
    for text in nearest if any(map(units.says_number, nearest)) else said.own:
        if unit := units.other_unit(text, is_unit=text in said.units):
            raise ValueError(
                f"{place} is measured in {unit}, not in head, since the file says "
                f"{text!r:.120}: choose a series that counts animals"
            )


def _check_subject(table: Table, said: Said, place: str) -> None:
    """Refuse on weaker evidence, which the caller can overrule: a word, or the title."""
    if any(map(units.says_head, said.units + said.headings)):
        return
    suspects = list(filter(units.other_things, said.own))
    if not any(map(units.says_number, said.own)):
        suspects += filter(units.other_quantity, said.own)
    is_animals = any(map(units.names_animals, said.own))
    is_count = any(map(units.speaks_of_counts, said.headings))
    for caption, word in _other_captions(said):
        # A title's acres are the farm's, and its litres belong to the heading that repeats them.
        is_elsewhere = units.is_area(word) or word in map(units.other_measure, table.header)
        if is_elsewhere and (is_animals or is_count):
            continue
        # "Cattle" may head tonnes of beef, and "Number" may head eggs. The rest is a conflict.
        is_firm = not is_count if units.other_unit(caption) else not is_animals
        if is_firm:
            suspects.append(caption)
        else:
            table.log.doubts.append(_taken_as_head(caption))
    if suspects:
        raise ValueError(
            f"{place} is not in head, since the file says {suspects[0]!r:.120}: choose a series "
            f"that counts animals or, if this one does, {_OVERRIDE}"
        )


def _other_captions(said: Said) -> Iterator[tuple[str, str]]:
    """Yield each caption that speaks of something else, with the word that shows it."""
    if any(map(units.says_head, said.labels)):
        return
    is_counted = any(map(units.says_number, said.units + said.labels))
    for caption in said.captions:
        is_counted = is_counted or units.speaks_of_counts(caption)
        if word := units.other_things(caption) if is_counted else units.other_measure(caption):
            yield caption, word


def _scale(table: Table, said: Said) -> int:
    """Take the nearest statement of a scale, with a warning unless it is beyond doubt."""
    around = () if said.is_scale_in_rows else said.captions + said.remarks
    stated = {t: size for t in said.own if (size := units.scale(t, is_unit=t in said.units)) > 1}
    is_sure = len(set(stated.values())) == 1
    for text in () if stated else around:
        if units.scale(text) > 1:
            stated = {text: units.scale(text)}
            is_sure = text in table.header or (text in said.captions and _is_plain(text))
        if stated or units.is_only_a_unit(text):
            break
    if not stated:
        hints = [*filter(units.hints_at_scale, said.own + around), *_stray_units(table, said)]
        table.log.doubts += map(_taken_as_head, hints[:1])
        return 1
    text, size = next(iter(stated.items()))
    message = f"multiplied by {size:,} to give head, since the file says {text!r:.80}"
    if is_sure:
        table.log.notes.append(message)
    else:
        table.log.doubts.append(f"{message}: to confirm or change that, {_OVERRIDE}")
    return size


def _is_plain(caption: str) -> bool:
    """Tell whether a caption gives one unit for the whole table: "Sheep (x 1,000)"."""
    bracketed = sum(map(units.is_only_a_unit, units.brackets(caption)))
    return bracketed == 1 or (not bracketed and units.is_only_a_unit(caption.rpartition(": ")[2]))


def _stray_units(table: Table, said: Said) -> list[str]:
    """Return an agency's unknown unit, and lone units that may be meant for the whole table."""
    if any(map(units.says_number, said.own)):
        return []
    alone = [sentence(line) for line in table.lines if sum(map(bool, line)) == 1]
    return [
        *(said.units if table.is_published else ()),
        *(text for text in said.remarks if units.is_only_a_unit(text) and units.other_unit(text)),
        *(text for text in alone if units.is_only_a_unit(text) and units.scale(text, True) > 1),
    ]


def _taken_as_head(text: str) -> str:
    return (
        f"the counts were taken as head, though the file says {text!r:.80}: "
        f"to confirm or change that, {_OVERRIDE}"
    )
