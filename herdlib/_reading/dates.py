"""Read the year and the month in a cell or a heading."""

import calendar
import datetime
import functools
import itertools
import re
from collections.abc import Iterable

from herdlib._reading import cells

_YEAR = r"(?P<year>1\d\d\d|2[01]\d\d)"
_MONTHS = (
    *("jan|ene|gen", "f[eé][bv]", "m[aä]r", "a[pvb]r", "ma[iyg]|mei", "jun|juin|giu"),
    *("jul|juil|lug", "a[uog]", "se[pt]", "o[cktu]t", "nov", "d[eéi][cz]"),
)
_ENDINGS = (
    r"(?:r?uary?|vier|rier|e?r?e?i?ro|ch|z|s|[cçz]o|il|e|h?i?o|y|i|let|g(?:ust)?|ût|o?sto|t"
    r"|t?[eoiu]+[mb]*(?:er|re|ro))?"
)
_MONTH = rf"(?P<name>(?:{'|'.join(_MONTHS)}){_ENDINGS})\.?"
_DAY = r"(?P<day>\d\d?)(?: ?(?:st|nd|rd|th))?"
_TIME = r"(?:[ t]\d\d?:\d\d[\d:.]* ?(?:[ap]m|z|utc|[+-][\d:]+)?)?"
_STATUS = r"est(?:imated?)?|prov(?:isional)?|prel(?:im|iminary)?|rev(?:ised)?|final|[epr]"
_BRACKETS = r"\([^()]*\)|\[[^\[\]]*\]"
_FOOTNOTE = rf"(?: ?(?:\*+|{_BRACKETS}|(?:{_STATUS})\.?)| \d\d?[)/])*"
_DATES = [
    re.compile(rf"'?{pattern}{_TIME}{_FOOTNOTE}")
    for pattern in (
        rf"(?:yr?|x|fy ?)?{_YEAR}(?:[.,]0+)?",
        rf"(?:fy ?)?{_YEAR} ?[-–/] ?(?:\d\d)?(?P<next>\d\d)",
        rf"{_YEAR}(?:[-/.] ?|[- ]?m)(?P<month>0?\d|1[0-2])(?:[-/.] ?(?P<day>\d\d?))?\.?",
        rf"{_YEAR}(?P<month>0\d|1[0-2])(?P<day>[0-3]\d)",
        rf"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?{_YEAR}",
        rf"(?P<month>\d\d?)[-/]{_YEAR}",
        rf"(?:[a-z]+day,? )?(?:{_DAY}\.?[ -])?{_MONTH},?[ -/]{_YEAR}",
        rf"(?:[a-z]+day,? )?{_MONTH} {_DAY},?[ -]{_YEAR}",
        rf"{_YEAR}[ -]{_MONTH}(?:[ -]{_DAY})?",
        rf"{_YEAR}[- ]?(?P<part>[qsh][1-4])",
        rf"(?P<part>[qsh][1-4])[- ]{_YEAR}",
    )
]
_INSIDE = re.compile(r"(?<!\d)(19\d\d|20\d\d)(?:[-–/_](?:\d\d)?(\d\d))?(?!\d)")
_SCIENTIFIC = re.compile(r"(?:2|[12]\.\d{3}0*)e\+?0*3")  # not 2.02E+03, which has lost a digit


@functools.lru_cache(maxsize=4096)
def _parts(text: str) -> dict[str, str]:
    text = cells.plain(text)
    if _SCIENTIFIC.fullmatch(text):
        return {"year": f"{float(text):.0f}"}
    for pattern in _DATES if re.search(r"[12]\d{3}", text) else ():
        match = pattern.fullmatch(text)
        if match and _follows(match["year"], match.groupdict().get("next")):
            return {name: part for name, part in match.groupdict().items() if part}
    return {}


def _follows(year: str, following: str | None) -> bool:
    return following is None or int(following) == (int(year) + 1) % 100


def year(text: str) -> int | None:
    """Return the year of a cell that holds a year or a date, and at most a footnote besides."""
    if text.isdecimal() and len(text) != 8:
        return int(text) if len(text) == 4 and "1000" <= text < "2200" else None
    parts = _parts(text)
    return int(parts["year"]) if parts else None


def year_inside(text: str) -> int | None:
    """Return the one year in a heading such as "goats_2012"."""
    if found := year(text):
        return found
    matches = list(_INSIDE.finditer(text[:200]))
    if len(matches) != 1 or cells.is_number(text) or not _follows(*matches[0].groups()):
        return None
    return int(matches[0][1]) if re.search(r"[^\W\d]", text) else None


def beside_year(text: str) -> str:
    """Return what a heading says apart from its year."""
    return "" if cells.is_number(text) and text[-1].isdigit() else _tidy(_INSIDE.sub(" ", text))


def subject(text: str) -> str:
    """Return what a heading is about, once its date and its footnotes are gone."""
    words = "" if year(text) else cells.plain(beside_year(text))
    return _tidy(re.sub(rf"{_BRACKETS}|\b(?:{_STATUS})\b|[\W\d]", " ", words))


def _tidy(text: str) -> str:
    return " ".join(text.replace("_", " ").split()).strip(" ,.:-")


def months(texts: list[str]) -> list[tuple[str, int]] | None:
    """Return each date's month (or quarter, or season) and day; None if their order is unknown."""
    parts = [_parts(text) for text in texts]
    first, second = ({int(p[k]) for p in parts if k in p} for k in ("first", "second"))
    month, day = "second", "first"
    if first and max(first) <= 12:
        # Of 01/02 and 01/03, the part that changes is the month.
        if max(second) > 12 or len(second) == 1 < len(first):
            month, day = day, month
        elif len(first) > 1:
            return None
    found = []
    for text, part in zip(texts, parts, strict=True):
        number = int(part.get("month") or part.get(month) or _month_number(part.get("name", "")))
        other = part.get("part", "").upper() if part else beside_year(text)
        name = calendar.month_name[number] if 0 < number <= 12 else other
        found.append((name, int(part.get("day") or part.get(day) or 0)))
    return found


def _month_number(name: str) -> int:
    return next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, name)), 0)


def month_named(wanted: object) -> str:
    """Return the full name of a month given as 6 or "Jun"; anything else comes back as it is."""
    text = cells.plain(str(wanted))
    number = int(text) if text.isdecimal() else _month_number(text)
    return calendar.month_name[number] if 0 < number <= 12 else str(wanted)


def run(years: Iterable[int | None]) -> tuple[int, int]:
    """Count neighbours a few years apart, then all years. Counts seldom run as years do."""
    found = list(filter(None, years))
    return sum(0 < abs(b - a) <= 10 for a, b in itertools.pairwise(found)), len(found)


def are_regular(years: Iterable[int | None]) -> bool:
    """Tell whether numbers are spaced as the years of a survey are, and none is far ahead."""
    found = sorted(set(filter(None, years)))
    usual = sum(b - a in (1, 2, 3, 4, 5, 10) for a, b in itertools.pairwise(found))
    return 2 * usual >= len(found) - 1 and not _is_far_ahead(found[-1])


def are_even(years: Iterable[int | None]) -> bool:
    """Tell whether there are three years or more, at equal steps."""
    steps = [b - a for a, b in itertools.pairwise(filter(None, years))]
    return len(steps) > 1 and len(set(steps)) == 1 and steps[0] != 0


def are_ordered(years: Iterable[int | None]) -> bool:
    found = list(dict.fromkeys(filter(None, years)))
    return sorted(found) in (found, found[::-1]) and not _is_far_ahead(max(found))


def _is_far_ahead(year: int) -> bool:
    return year > datetime.date.today().year + 30


def has_footnote_digit(text: str) -> bool:
    return bool(re.fullmatch(r"(?:19|20)\d{3}\)?", text))


def why_not(text: str) -> str:
    """Say why a cell is no year, and how to mend it."""
    if has_footnote_digit(text):
        return f"has {text!r}, which looks like a year with a footnote digit: write {text[:4]}"
    remedy = "format it as a date" if re.fullmatch(r"[34]\d{4}", text) else "write four digits"
    return cells.explain(text, f" where a four-digit year or a full date is expected: {remedy}")
