"""Read one piece of text for what it says is measured: head, thousands, tonnes."""

import functools
import re

from herdlib._reading import cells
from herdlib._reading.choices import fold


def _any(words: str) -> str:
    return f"(?:{'|'.join(words.split())})"


_HEAD = _any("""heads? hd an no nr numbers? units? animals? birds individuals t[eê]tes nombre
    cabe[cçz]as unidades st[uü]ck anzahl tiere capi stuks aantal""")
_ANIMALS = _any(f"""{_HEAD} cattle cows calves sheep ewes lambs goats pigs hogs sows horses camels
    buffalo chickens hens poultry deer (?:live)?stocks? population count total""")
_OTHER = _any(r"""[km]t (?:kilo)?tonnes? tons? toneladas? tonnen kgs? hg gg kilos? lbs? pounds? cwt
    (?:kilo|giga|milli|quilo)?gram(?:me|a)?s? quintals? (?:hecto)?lit(?:re|er|ro)s? hl gallons?
    bushels? bu dozens? d[uú]zias m3 (?:us|int\.?\s?|[acr])?[$€£] usd eur gbp aud cad brl nzd
    slc lcu (?:\w+\s)?dollars? euros? reais (?:national|local)\scurrency %
    per\s?cent(?:age|ual)? pct lsu tlu livestock\sunits?""")
_AREAS = _any("ha hectares? acres? km2")
# These mean something else in a heading or a label.
_ONLY_AS_UNITS = _any(r"t \d*\s?m?g l pc pt ix index ratio hld holdings? farms operations persons?")

# The first words of a pair are a scale anywhere, and the second only where a unit could end.
_SCALES = {
    10**3: (
        r"thousands ths thous thsd tsd milliers milhares migliaia miles(?=\sde) mil(?=\scabe)",
        "thousand tausend duizend",
    ),
    10**5: ("lakhs", "lakh"),
    10**6: ("millions mio mln millionen millones milh[oõ]es milioni", "million"),
    10**7: ("crores", "crore"),
    10**9: ("billions", "billion"),
}
_ENDS = rf"(?= ?(?:$|[)\],;.]|(?:of|de|{_ANIMALS})\b))"  # and not "1000 ha", or "Thousand Oaks"
_TIMES = {"10": 10, "ten": 10, "100": 100, "hundred": 100}
_IN_WORDS = {
    size: re.compile(rf"(?:\b({'|'.join(_TIMES)}) )?\b(?:{_any(free)}\b|{_any(bound)}{_ENDS})")
    for size, (free, bound) in _SCALES.items()
}
_IN_FIGURES = re.compile(
    r"(?<![\d,.])(?<!\d[ '’])(?P<digits>(?:10{0,2}[ ,.'’]?)?000(?:[ ,.'’]?000)?)(?P<plural>'?s)?"
    rf"{_ENDS}(?![.,]\d)"
)
# What comes before figures that are a scale, and before figures that are an identifier.
_LEADS = re.compile(rf"(?:[(\[×*'’‘`]|\b(?:x|in|en|em)|\b{_ANIMALS}\W*|[a-z],) ?$")
_NUMBERED = re.compile(
    r"(?:#|\b(?:herd|flock|farm|holding|unit|lot|block|site|id|code|table)(?: no\.?| number)?) ?$"
)
# A bound or an amount is no unit: "pigs under 50 kg", "500 to 1,000 head", "1.2 million died".
_AMOUNT = r"(?<![\d,.])\d[\d,.]*(?: \d{3})*"
_BOUNDS = re.compile(
    rf"(?:\b(?:than|under|over|above|below|from|to|least|with|[gl][et])|[<>≤≥]=?) ?\$?{_AMOUNT}"
    r" ?[a-z%]*"
    rf"|(?!\d{{4}}\D+\d{{4}}\b){_AMOUNT} ?(?:[-–]|to|and) ?{_AMOUNT} ?[a-z%]*"
    rf"|{_AMOUNT} ?[a-z%$]* ?(?:\+|(?:or|and) (?:more|over|above|less|under))(?: [a-z$]+)?"
    rf"|\b(?:nearest|per) (?:{_AMOUNT}|thousand|million)"
    rf"|(?!10{{0,2}} |1[ ,.]?000|000|(?:19|20)\d\d ){_AMOUNT} ?(?:thousand|million|kg|lbs?|%)"
)
# What may come before and after a unit: "in thousands of tonnes", "kg per head".
_SIZES = _any("in en em x of de current constant mil thousands? millions? milliers ths mio")
_BEFORE = rf"(?:{_SIZES}\b ?|'?[01][\d,. ]*+s? ?)*+"
_AFTER = r"(?: ?/.*| (?:per|of|de|change|live|carcass|dressed|co2\w*)\b.*| ?(?:'?000|million|m))?"
_STATED = re.compile(rf"{_BEFORE}(?:{_OTHER}|{_AREAS}){_AFTER}")
_LAST_WORD = re.compile(  # as in "weight_kg", but not in a name such as "Market Pound"
    rf"[a-z][^~]* (?:(?!(?:dollar|euro|pound|ton|bu|mt|cad)\b){_OTHER}{_AFTER}"
    r"|(?:1 ?000|thousand) t)"
)
_QUANTITY = re.compile(
    r"(?<!by )(?<!by live )\b(?:weight|prices?|revenue|income|receipts|share|proportion|yield"
    r"|density|index|rate)(?: (?:of|per)\b.*)?$"
    r"|^(?:\w+ )?value (?:of|per)\b|^number of (?:farms|holdings)\b|^operations with\b"
)
_HINTS = re.compile(
    r"thousand|million|tausend|millier|[千万]|тыс|\b(?:k|mn|mil|mill|miles)\.?(?:\)|$| head)"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


@functools.lru_cache(maxsize=1024)
def _clean(text: str) -> str:
    words = fold(re.sub(r"_|(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:400]))  # WeightKg too
    return _BOUNDS.sub(" ~ ", words).strip()


def brackets(text: str) -> list[str]:
    return _BRACKETS.findall(text)


def _parts(text: str) -> list[str]:
    """Split a text wherever a unit may start or end."""
    words = _clean(text)
    pieces = (*brackets(words), _BRACKETS.sub("", words))
    breaks = r",(?!\d)|[;:|]| [-–] | in (?!1[ ,.]?000 ha)"
    return [part.strip() for piece in pieces for part in re.split(breaks, piece)]


def scale(text: str, is_unit: bool = False) -> int:
    """Return the head in one unit. A bare "1000" is a scale only where a unit is expected."""
    words = _clean(text)
    for size, pattern in _IN_WORDS.items():
        if match := pattern.search(words):
            return size * _TIMES.get(match[1], 1)
    for match in _IN_FIGURES.finditer(words):
        before, after = words[: match.start()], words[match.end() :]
        is_led = _LEADS.search(before) or match["plural"] or re.match(r" ?[a-z]", after)
        if is_unit or (is_led and not _NUMBERED.search(before)):
            return 10 ** match["digits"].count("0")
    if is_unit and re.fullmatch(rf"hundreds?(?: of)?(?: {_HEAD})?|100 {_HEAD}", words):
        return 100
    return 10 if is_unit and words == "tens" else 1


def hints_at_scale(text: str) -> bool:
    words = _clean(text)
    figures = re.search(r"(?<=[a-z] )1[ ,.]?000$", words)
    if figures and not _NUMBERED.search(words[: figures.start()]):
        return True
    return bool(_HINTS.search(words))


def says_head(text: str) -> bool:
    """Tell whether a text gives head, or a word for it, as its unit."""
    return any(re.fullmatch(rf"{_BEFORE}{_HEAD}\.?(?: of {_ANIMALS})?", p) for p in _parts(text))


def speaks_of_animals(text: str) -> bool:
    return bool(re.search(rf"\b{_ANIMALS}\b", _clean(text)))


def speaks_of_counts(text: str) -> bool:
    words = "heads? numbers? counts? population inventory herd flock class size group"
    return bool(re.search(rf"(?<!per )\b{_any(words)}\b", _clean(text)))


def is_only_a_unit(text: str) -> bool:
    """Tell a line such as "Unit: thousand head" from a sentence."""
    words = re.sub(r"^unit[^:]*:|[()\[\]]", " ", _clean(text)).strip()
    return bool(words and re.fullmatch(rf"{_BEFORE}(?:(?:{_HEAD}|{_OTHER}) *)*", words))


def other_unit(text: str, is_unit: bool = False) -> bool:
    """Tell whether a text names a unit that is not head: a weight, a volume, money or a share."""
    words = _clean(text)
    if is_unit:
        anywhere = rf"(?<![a-z])(?:{_OTHER}|{_AREAS})(?![a-z])|(?:/ ?|\bper )(?![ay]$|year|annum)"
        alone = rf"{_BEFORE}{_ONLY_AS_UNITS}(?:[ :].*)?"
        return not cells.is_missing(text) and bool(
            re.search(anywhere, words) or re.fullmatch(alone, words)
        )
    if re.search(rf"= ?100\b|[(\[]{_BEFORE}t[)\]]", words):  # an index, or tonnes
        return True
    return any(_STATED.fullmatch(part) or _LAST_WORD.fullmatch(part) for part in _parts(text))


def named(text: str) -> str:
    """Return the unit that `other_unit` found, for a message."""
    found = re.search(rf"(?<![a-z])(?:{_OTHER}|{_AREAS})(?![a-z])", _clean(text))
    return re.sub(r"^lbs?$", "pounds", found[0]) if found else "another unit"


def other_quantity(text: str) -> bool:
    """Tell whether a text names, with no unit, something that is not a number of animals."""
    return any(map(_QUANTITY.search, _parts(text)))
