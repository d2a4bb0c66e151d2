"""Read one cell as a number, or as a mark that there is none."""

import re
from decimal import Decimal

from herdlib._reading.choices import fold

Row = tuple[int, list[str]]  # its number, as a spreadsheet shows it, and its cells
UNSAVED = "=(a formula with no stored value)"


class Exact(str):
    """A number that a workbook stored as one, so its point is a decimal point."""


_MISSING = re.compile(
    r"|:(?: ?[a-z@]+)*|[.*]{1,4}|[-–—]{1,3}|[xcf/?]|#?n[./]?[acdpr]\.?|nan|null|n\.y\.a\.?"
    r"|[(\[](?:[a-z]|n/?a)[)\]]|not (?:available|published|collected)|suppressed|confidential"
)
# Publishers' flags and footnotes: "41.2 p", "41.2 @C", "41.2 [e]", "41.2*".
_FLAG = re.compile(r"(?<=\d)(?: [bcdefinprsuz]{0,3}@?[a-f]?| ?\*+| ?[(\[][a-fprsu][)\]]|[acdepr])$")


def _number_pattern(decimal: str) -> re.Pattern[str]:
    marks = f"[ '’{',' if decimal == '.' else '.'}]"
    # The last form is the Indian one, 12,34,567.
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{marks}\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"([+-]?)({whole})(?:[{decimal}](\d*))?(e[+-]?\d\d?)?")


_NUMBERS = {decimal: _number_pattern(decimal) for decimal in ".,"}


def cell(row: list[str], column: int) -> str:
    """Return a cell of a row that may be short."""
    text = row[column] if column < len(row) else ""
    return text if isinstance(text, Exact) else text.strip()


def sentence(row: list[str]) -> str:
    """Return a row's cells as one line of text."""
    return " ".join(" ".join(row).split())


def plain(text: str) -> str:
    """Drop a footnote's raised digits before folding, which would make them ordinary ones."""
    return fold(re.sub(r"[⁰¹²³⁴-⁹]+\)?", "*", text[:200]))


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(fold(text)))


def number(text: str, decimal: str) -> Decimal | None:
    """Return the cell's value if its decimal mark is `decimal`, or None if it then is no number."""
    if isinstance(text, Exact):
        return Decimal(text)
    text = _FLAG.sub("", plain(text).replace("−", "-").removeprefix("'"))
    text = re.sub(r"^\((.+)\)$", r"-\1", text)  # an accountant's negative
    match = _NUMBERS[decimal].fullmatch(text)
    if not match or decimal in match[2] or (match[4] and not match[2].isdecimal()):
        return None
    digits = re.sub(r"\D", "", match[2])
    return Decimal(f"{match[1]}{digits}.{match[3] or 0}{match[4] or ''}")


def is_number(text: str) -> bool:
    if text.isdecimal() or not re.search(r"\d", text):  # most cells are one or the other
        return text.isdecimal()
    return any(number(text, decimal) is not None for decimal in ".,")


def is_words(text: str) -> bool:
    """Tell whether a cell holds something other than a count or the lack of one."""
    return not is_number(text) and not is_missing(text)


def explain(text: str, expected: str) -> str:
    """Say what a cell holds, and how to mend it."""
    if text == UNSAVED:
        return "is a formula with no stored value: open the workbook in a spreadsheet, and save it"
    return f"has {text!r:.60}{expected}"
