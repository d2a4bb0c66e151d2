"""Read a unit, a heading or a title for what it says of thousands and millions."""

import re

from herdlib._reading.choices import fold

_ANIMALS = r"(?:of|heads?|hd|an|no|numbers?|units|animals|birds|cattle|cows|sheep|goats|pigs)\b"
_ENDS = rf"(?= ?(?:$|[)\],;.]|{_ANIMALS}))"  # and not "1000 ha", or "Thousand Oaks"
_SCALES = {
    1000: re.compile(
        rf"(?<!per )(?:\bthousands\b|\bthousand{_ENDS}|(?<![\d,.])1[ ,.]?000s?{_ENDS})"
        r"|\bths\b|(?<![\d,.])(?<!\d )(?<!\d['’])000s?\b"
    ),
    10**6: re.compile(rf"\bmillions\b|\bmillion{_ENDS}|\bmio\b"),
}
_MEASURES = r"(?:t|tonnes?|tons?|kg|hg|\d* ?m?g|ha|litres?|usd|eur|lsu)"


def scale(text: str) -> int:
    """Return the head in one unit."""
    words = fold(text).replace("_", " ")
    return next((size for size, pattern in _SCALES.items() if pattern.search(words)), 1)


def hints_at_scale(text: str) -> bool:
    return bool(re.search("thousand|million|tausend|millier|miles de", fold(text)))


def counts_animals(unit: str, heading: str) -> bool:
    """Tell whether neither the unit nor a bracket in the heading names a weight, or the like."""
    stated = " ".join([unit, *re.findall(r"\((?:\d+ )?([^\s()]+)\)", heading)])
    return not re.search(rf"\b{_MEASURES}\b|%|/an\b", fold(stated).replace("_", " "))
