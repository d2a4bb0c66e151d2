"""Read yearly counts from a file as people save them."""

import os
from typing import IO, Any

import pandas as pd

from herdlib import _checks
from herdlib._reading import across, down, files, series
from herdlib._reading.choices import AmbiguousFileError, pick
from herdlib._reading.layout import Table, find_table
from herdlib._reading.values import Log, to_head

__all__ = ["AmbiguousFileError", "read_counts"]


def read_counts(
    source: str | os.PathLike[str] | IO[Any],
    column: str | None = None,
    sheet: str | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    head_per_unit: Any = None,
    **where: object,
) -> pd.Series:
    r"""Read one series of counts from a CSV, TSV or xlsx file of up to 200 MB.

    What cannot be read for certain raises a ValueError that names the place. If a choice would
    settle it, the error is an `AmbiguousFileError`. A year left out for want of a count brings a
    warning. The book's guide to files lists the layouts that are accepted.

    Parameters
    ----------
    source
        A path or an open file.
    column
        The column that holds the counts; with years across the top, the row's label.
    sheet
        The sheet of a workbook, or the file within a zip archive.
    decimal
        The decimal mark, "." or ",", where the numbers do not show it.
    encoding
        The code page of a file that is not Unicode, if it is not Western European.
    head_per_unit
        The animals that a 1 in the file stands for, such as 1000. It overrides what the file says.
    **where
        Keeps the rows with these values, in any letter case: ``area="Nigeria"``. Write spaces in
        a column's name as underscores.

    Returns
    -------
    pandas.Series
        Head, indexed by year in order. ``attrs["notes"]`` says what was skipped or converted.

    Examples
    --------
    >>> import io
    >>> read_counts(io.StringIO("Year;Birds\n2001;7.500\n2002;14.978\n")).to_dict()
    {2001: 7500.0, 2002: 14978.0}
    """
    if decimal is not None:
        _checks.choice("decimal", decimal, (".", ","))
    if head_per_unit is not None:
        head_per_unit = _checks.number("head_per_unit", head_per_unit, above=0)
    log = Log()
    table = _choose_table(files.sheets(source, encoding, log.notes), sheet, log)
    filters = {table.names.index(pick("column", k, table.names)): v for k, v in where.items()}
    rows = series.matching(table, filters)
    if table.year_column is None:
        chosen = across.read(table, rows, column, log)
    else:
        chosen = down.read(table, rows, column, filters, log)
    counts = to_head(chosen.entries, table, chosen.heading, decimal, head_per_unit, log)
    counts.name = chosen.name(table, filters)
    counts.attrs["notes"] = (*log.notes, *log.doubts)
    for doubt in log.doubts:
        _checks.warn(doubt)
    return counts


def _choose_table(sheets: dict[str, files.Sheet], sheet: str | None, log: Log) -> Table:
    if sheet is not None:
        if list(sheets) == [""]:
            raise ValueError("sheet was given, but this is a text file, which has no sheets")
        name = pick("sheet", sheet, list(sheets))
        sheets = {name: sheets[name]}
    found = {name: find_table(readings) for name, readings in sheets.items()}
    tables = {name: table for name, table in found.items() if table}
    if not tables:
        raise ValueError(
            "found no table of counts: expected four-digit years or dates, down a column or "
            "across the top, with the counts beside or below them, starting in the first 200 rows"
        )
    if len(tables) > 1:
        raise AmbiguousFileError("the file has counts on several sheets", "sheet", list(tables))
    [(name, table)] = tables.items()
    if len(sheets) > 1:
        log.notes.append(f"read the sheet {name!r}, the only one with years")
    return table
