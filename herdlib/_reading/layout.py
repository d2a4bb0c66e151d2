"""Find the table in a sheet: its title, the lines of its header, and its rows."""

import itertools
import re
from collections.abc import Iterator

from herdlib._reading import cells, dates, units, years
from herdlib._reading.cells import Row, cell
from herdlib._reading.choices import keyword
from herdlib._reading.files import Opener
from herdlib._reading.headings import CODE, REMARK
from herdlib._reading.table import Log, Table, is_header_line
from herdlib._reading.years import Grid

SEARCHED = 200  # rows


def find_table(open_sheet: Opener) -> Table | None:
    """Try each delimiter, and return the table of the one that shows the most years."""
    log, found, failure = Log(), [], None
    for delimiter, rows in open_sheet(log.notes).items():
        try:
            filled = (row for row in rows if any(map(str.strip, row[1])))
            top = list(itertools.islice(filled, SEARCHED))
            if place := years.locate([row for _, row in top]):
                found.append((place, top, rows, delimiter))
            else:
                _refuse_footnoted(top)
        except ValueError as error:  # it may come of trying the wrong delimiter
            failure = error
    if not found and failure:
        raise failure
    return _table(*max(found, key=lambda each: each[0].seen), log) if found else None


def _refuse_footnoted(top: list[Row]) -> None:
    """Name the headings of a row of years that footnotes have all turned into five digits."""
    for number, row in top:
        numbers = [text.strip() for text in row if re.match(r"\s*\d", text)]
        if len(numbers) > 1:
            footnoted = list(filter(dates.has_footnote_digit, numbers))
            if 2 * len(footnoted) >= len(numbers):
                raise ValueError(f"row {number} {dates.why_not(footnoted[0])}")
            return


def _table(
    place: years.Place, top: list[Row], rest: Iterator[Row], delimiter: str, log: Log
) -> Table | None:
    column, body = place.column, top[place.header + 1 :]
    title = [_rejoined(row) for _, row in top[: max(place.header, 0)]]
    number, header = top[place.header] if place.header >= 0 else (0, [""] * _width(body))
    header = _rejoined(header)
    if delimiter == "\t" and (packed := re.fullmatch(r"(.+)\\time\w*", header[0], re.I)):
        # Eurostat packs its keys into the first column.
        header = [*packed[1].split(","), *header[1:]]
        body, rest = list(_unpacked(iter(body))), _unpacked(rest)
    if delimiter and body:
        header = _aligned(header, number, body, column, log)

    first = _first_count_column(header, column)
    below = list(
        itertools.takewhile(
            lambda row: _is_line(row, header, column, first), (row for _, row in body[:-1])
        )
    )
    header, lines = _stacked(title, header, below, first, is_across=column is None)
    body = body[len(below) :]
    sample = [row for _, row in body]
    across = _year_columns(header, sample) if column is None else {}
    if column is None and not across:
        return None

    rows = itertools.chain(body, rest)
    table = Table(title, header, number, lines, rows, sample, column, across, delimiter, log)
    table.has_worded_years = place.is_worded and column is not None
    if not place.is_sure:
        where = f"row {number}" if column is None else f"column {table.name(column)!r}"
        log.doubts.append(
            f"took the numbers in {where} for years, though they may be counts: "
            "if they are years, head them 'Year'"
        )
    if grouped := _grouped(table, first):
        log.notes.append(f"an empty {table.name(grouped[0])!r} was read as the one above it")
        table.rows = _filled_down(rows, grouped)
    return table


def _aligned(
    header: list[str], number: int, body: list[Row], column: int | None, log: Log
) -> list[str]:
    """Return the header of a text file, if each heading stands over its own column.

    Rows may leave off their last cells, so a longer header is in doubt only if a cell is misplaced.
    """
    width = _width(body)
    if len(header) == width:
        return header
    single = [text for j, text in enumerate(header) if not (text and j and text == header[j - 1])]
    if len(single) == width:
        log.notes.append("the header is longer than the rows, so a doubled heading was read once")
        return single
    problem = (
        f"row {number} has {len(header)} headings, but the rows below it have {width} cells: "
        "give each column one heading, and each row a cell under each heading"
    )
    row = next(row for _, row in body if len(row) == width)
    is_remark = [bool(REMARK.search(keyword(text))) for text in header]
    if column is None:
        first = _first_count_column(header, None)
        wordy = [first - 1] if first > 1 else []
    elif any(map(dates.year, row)) and not any(dates.year_inside(cell(r, column)) for _, r in body):
        raise ValueError(problem)
    else:
        wordy = list(itertools.compress(range(width), is_remark))
    is_cut = any(header[j] and not is_remark[j] for j in range(width, len(header)))
    if is_cut and any(cells.is_number(cell(row, j)) for j in wordy):
        log.doubts.append(f"the counts may be under the wrong headings, since {problem}")
    return header


def _stacked(
    title: Grid, header: list[str], below: Grid, first: int, is_across: bool
) -> tuple[list[str], Grid]:
    """Return the header and its other lines, with merged cells filled in from `first` on."""
    header = header + [""] * (max([first, *map(len, below)]) - len(header))
    lines = [_spread(row, first, len(header)) for row in title if is_header_line(row)]
    lines += [_spread(row, first, len(header)) for row in below] if is_across else below
    for j in range(first + 1, len(header)):
        if not header[j] and any(cell(line, j) and cell(line, j - 1) for line in below):
            header[j] = header[j - 1]
    if is_across and below:
        header[:first] = [header[j] or cell(below[-1], j) for j in range(first)]
    return header, lines


def _rejoined(row: list[str]) -> list[str]:
    """Tidy a row of headings, and mend a "(x 1,000)" that was split at its comma."""
    line = re.sub(r"(?<=\d)\x00(?=000\b[^\x00(]*(?:\x00000)?\))", ",", "\0".join(row))
    return [" ".join(text.split()) for text in line.split("\0")]


def _width(rows: list[Row]) -> int:
    return max((len(row) for _, row in rows), default=0)


def _unpacked(rows: Iterator[Row]) -> Iterator[Row]:
    return ((number, [*row[0].split(","), *row[1:]]) for number, row in rows if row)


def _first_count_column(header: list[str], year_column: int | None) -> int:
    if year_column is not None:
        return year_column + 1
    return next((j for j, text in enumerate(header) if _heading_year(j, text)), 0)


def _heading_year(column: int, heading: str) -> int | None:
    is_corner = not column and heading == "1000"  # the table's unit
    return None if is_corner or CODE.search(keyword(heading)) else dates.year_inside(heading)


def _year_columns(header: list[str], sample: list[list[str]]) -> dict[int, int]:
    """Return the years across the top, less those over flags or names, as in "Y1961F"."""

    def is_over_words(j: int) -> bool:
        texts = [cell(row, j) for row in sample]
        return not any(map(cells.is_number, texts)) and any(map(cells.is_words, texts))

    found = {j: year for j, text in enumerate(header) if (year := _heading_year(j, text))}
    return {j: y for j, y in found.items() if not (dates.subject(header[j]) and is_over_words(j))}


def _is_line(row: list[str], header: list[str], year_column: int | None, first: int) -> bool:
    """Tell whether a row under the header is more of the header: it has words where counts go."""
    texts = [text.strip() for text in row[first:] if text.strip()]
    if year_column is not None and re.search(r"\d\d", cell(row, year_column)):
        return False
    if not any(cell(row, j) for j in range(first)):
        # "(000)" and "1 000" look like numbers.
        figures = list(filter(cells.is_number, texts))
        if figures and all(units.scale(text, is_unit=True) > 1 for text in figures):
            return True
    has_own_label = any(
        cell(row, j) and cell(header, j) not in ("", cell(row, j)) for j in range(first)
    )
    if has_own_label and any(text[0].isdigit() for text in texts):
        return False
    words = [text for text in texts if cells.is_words(text) and text != cells.UNSAVED]
    return bool(words) and not any(map(cells.is_number, texts))


def _spread(row: list[str], first: int, width: int) -> list[str]:
    """Repeat each heading over the empty cells to its right, which it was merged with."""
    line = [""] * first
    for j in range(first, width):
        line.append(" ".join(cell(row, j).split()) or (line[-1] if line else ""))
    return line


def _grouped(table: Table, first: int) -> list[int]:
    """Return the leading columns that are filled in only on the first row of each group."""
    rows = [row for row in table.sample if any(map(cells.is_number, row[first:]))]
    grouped = []
    for j in range(first):
        filled = [bool(cell(row, j)) for row in rows]
        is_labelled = j + 1 < first or all(cells.is_words(cell(row, j + 1)) for row in rows)
        if any(filled):
            is_sparse = filled[0] and 2 * sum(filled) <= len(rows)
            if not (is_sparse and is_labelled) or CODE.search(table.words[j]):
                break
            grouped.append(j)
    return grouped


def _filled_down(rows: Iterator[Row], columns: list[int]) -> Iterator[Row]:
    above: list[str] = []
    for number, row in rows:
        if cell(row, columns[-1] + 1):
            for j in columns:
                if cell(row, j):
                    break
                row[j] = cell(above, j)
            above = row
        yield number, row
