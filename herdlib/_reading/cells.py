"""Read one cell as a year or a number."""

import functools
import re
from decimal import Decimal

from herdlib._reading.choices import fold


class Exact(str):
    """A number that a workbook stored as one, so its point is a decimal point."""


_YEAR = r"(1[6-9]\d\d|2[01]\d\d)"
_MONTH = (
    r"(?:jan|f[eé][bv]|m[aä]r|a[pvb]r|ma[iy]|ju[inl]|a[uog]|sep|o[ck]t|nov|d[eéi][cz]|ene)\w*\.?"
)
_DAY = r"\d\d?(?: ?(?:st|nd|rd|th))?"
_TIME = r"(?:[ t]\d\d?:\d\d[\d:.]* ?(?:[ap]m|z|utc|[+-][\d:]+)?)?"
_YEARS = [
    re.compile(rf"'?{pattern}{_TIME}(?: ?\*+| ?\([a-z. ]+\))?")
    for pattern in (
        rf"(?:y|fy ?)?{_YEAR}(?:[.,]0+)?",
        rf"{_YEAR}[-/.] ?(?:0?\d|1[0-2])(?:[-/.] ?\d\d?)?\.?",
        rf"{_YEAR}(?:0\d|1[0-2])[0-3]\d",
        rf"(?:\d\d?[-/.] ?){{2}}{_YEAR}",
        rf"\d\d?[-/]{_YEAR}",
        rf"(?:[a-z]+day,? )?(?:{_DAY}\.?[ -])?{_MONTH}(?: {_DAY})?,?[ -]{_YEAR}",
    )
]
_SEASON = re.compile(rf"{_YEAR} ?[-–/] ?(?:\d\d)?(\d\d)")
_MISSING = re.compile(r"|:(?: [a-z]+)?|\.{2,3}|[-–—]|#?n/?a|n\.a\.|nan|null")
_FLAG = re.compile(r"(?<=\d)(?: [bcdefinprsuz]{1,3}| ?\*+)$")  # Eurostat's, and footnotes


def _number_pattern(decimal: str) -> re.Pattern[str]:
    marks = f"[ '’{',' if decimal == '.' else '.'}]"
    # The last form is the Indian one, 12,34,567.
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{marks}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"([+-]?)({whole})(?:[{decimal}](\d*))?(e[+-]?\d\d?)?")


_NUMBERS = {decimal: _number_pattern(decimal) for decimal in ".,"}


@functools.lru_cache(maxsize=4096)
def year(cell: str) -> int | None:
    """Return the year of a cell that holds a year or a date."""
    text = _plain(cell)
    season = _SEASON.fullmatch(text)
    if season and int(season[2]) == (int(season[1]) + 1) % 100:
        return int(season[1])
    matches = (pattern.fullmatch(text) for pattern in _YEARS)
    return next((int(match[1]) for match in matches if match), None)


def _plain(cell: str) -> str:
    """Drop a footnote's raised digits before folding, which would make them ordinary ones."""
    return fold(re.sub(r"[⁰¹²³⁴-⁹]+\)?", "*", cell[:60]))


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(fold(cell)))


def number(cell: str, decimal: str) -> Decimal | None:
    """Return the cell's value if its decimal mark is `decimal`, or None if it then is no number."""
    if isinstance(cell, Exact):
        return Decimal(cell)
    text = _FLAG.sub("", _plain(cell).replace("−", "-").removeprefix("'"))
    text = re.sub(r"^\((.+)\)$", r"-\1", text)  # an accountant's negative
    match = _NUMBERS[decimal].fullmatch(text)
    if not match or decimal in match[2]:
        return None
    digits = re.sub(r"\D", "", match[2])
    return Decimal(f"{match[1]}{digits}.{match[3] or 0}{match[4] or ''}")


def is_number(cell: str) -> bool:
    return any(number(cell, decimal) is not None for decimal in ".,")
