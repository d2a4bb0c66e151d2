"""Read one cell as a year, a number or a unit."""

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
        rf"y?{_YEAR}(?:[.,]0+)?",
        rf"{_YEAR}(?:[-/.] ?\d\d?){{1,2}}\.?",
        rf"{_YEAR}(?:0\d|1[0-2])[0-3]\d",
        rf"(?:\d\d?[-/.] ?){{2}}{_YEAR}",
        rf"\d\d?[-/]{_YEAR}",
        rf"(?:[a-z]+day,? )?(?:{_DAY}\.?[ -])?{_MONTH}(?: {_DAY})?,?[ -]{_YEAR}",
    )
]
_MISSING = re.compile(r"|:(?: [a-z]+)?|\.{2,3}|[-–—]|#?n/?a|n\.a\.|nan|null")
_FLAG = re.compile(r"(?<=\d)(?: [bcdefinprsuz]{1,3}| ?\*+)$")  # Eurostat's, and footnotes


def _number_pattern(decimal: str) -> re.Pattern[str]:
    marks = f"[ '’{',' if decimal == '.' else '.'}]"
    # The last form is the Indian one, 12,34,567.
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{marks}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"([+-]?)({whole})(?:[{decimal}](\d*))?(e[+-]?\d\d?)?")


_NUMBERS = {decimal: _number_pattern(decimal) for decimal in ".,"}
_ANIMALS = r"(?:heads?|hd|animals|birds|an|no|units)"
_SCALES = {
    size: re.compile(
        rf"(?:^|\(|\bin ){word}(?:\)|$)|\bin {word}\b|"
        rf"(?<![\d,.]){word} (?:of )?{_ANIMALS}\b|{short}"
    )
    for size, word, short in (
        (1000, r"(?:thousands?|1[ ,.]?000s?)", r"\bths(?:\b|_)|(?<!\d)['’(]000|[x×] ?1[ ,.]?000\b"),
        (10**6, r"millions?", r"\bmio(?:\b|_)"),
    )
}
_NOT_HEAD = re.compile(r"\b(?:t|tonnes?|tons?|kg|hg|g|mg|ha|litres?|usd|eur|lsu)\b|ths_t|%|/")


@functools.lru_cache(maxsize=4096)
def year(cell: str) -> int | None:
    """Return the year of a cell that holds a year or a date."""
    text = fold(cell[:60])
    matches = (pattern.fullmatch(text) for pattern in _YEARS)
    return next((int(match[1]) for match in matches if match), None)


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(fold(cell)))


def number(cell: str, decimal: str) -> Decimal | None:
    """Return the cell's value if its decimal mark is `decimal`, or None if it then is no number."""
    if isinstance(cell, Exact):
        return Decimal(cell)
    text = _FLAG.sub("", fold(cell[:60]).replace("−", "-").removeprefix("'"))
    text = re.sub(r"^\((.+)\)$", r"-\1", text)  # an accountant's negative
    match = _NUMBERS[decimal].fullmatch(text)
    if not match or decimal in match[2]:
        return None
    digits = re.sub(r"\D", "", match[2])
    return Decimal(f"{match[1]}{digits}.{match[3] or 0}{match[4] or ''}")


def is_number(cell: str) -> bool:
    return any(number(cell, decimal) is not None for decimal in ".,")


def scale(text: str) -> int:
    """Return the head in one unit, where the text says thousands or millions."""
    return next((size for size, words in _SCALES.items() if words.search(fold(text))), 1)


def counts_animals(unit: str) -> bool:
    return not _NOT_HEAD.search(fold(unit))
