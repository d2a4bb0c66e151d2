"""Show what was printed beside what was computed, and fail when a verdict has changed."""

import math
import re
from collections import Counter
from html import escape
from typing import Any

from herdlib import _checks
from herdlib.notebook._figures.tables import grid
from herdlib.notebook._ledger.claims import (
    VERDICTS,
    Claim,
    Comparison,
    Finding,
    Slip,
    compare_table,
    read_claims,
)
from herdlib.notebook._numbers import last_place, write
from herdlib.notebook._page import show

MARKS = dict(zip(VERDICTS, "✓≈✗?", strict=True))
_MOST_DIGITS = 10  # more would show the differences between platforms


class Ledger:
    """The claims of one source, as recorded in ``data/<source>/claims.toml``."""

    def __init__(self, source: str) -> None:
        _, self._claims = read_claims(source)
        self._checked: set[str] = set()

    def check(self, **computed: Any) -> None:
        """Judge and show the named claims. Raises a ValueError if a verdict is not as recorded.

        Give a number for a printed number, a DataFrame for a table, a `Finding` for a statement,
        a `Slip` of two such, or None for what cannot be checked.
        """
        cards, lines = [], []
        for name, value in computed.items():
            claim = self._claims[_checks.choice("the claim", name, self._claims)]
            verdict, body = (_judge_table if claim.table else _judge_one)(claim, value)
            if verdict != claim.verdict:
                raise ValueError(
                    f"the claim {name} is recorded as {claim.verdict}, "
                    f"but is now {verdict}: {value}"
                )
            self._checked.add(name)
            cards.append(card(claim, body))
            lines.append(f"{claim.where}: {verdict}")
        show("\n".join(cards), "\n".join(lines))

    def close(self) -> None:
        """Show the count of each verdict. Raises a ValueError if a claim was never checked."""
        if unchecked := [name for name in self._claims if name not in self._checked]:
            raise ValueError(f"these claims were never checked: {', '.join(unchecked)}")
        counts = Counter(claim.verdict for claim in self._claims.values())
        parts = " ".join(badge(verdict, counts[verdict]) for verdict in VERDICTS if counts[verdict])
        total = f"All {len(self._claims)} claims:"
        show(f'<p class="herd-tally">{total} {parts}</p>', f"{total} {dict(counts)}")


def badge(verdict: str, count: int | None = None) -> str:
    words = verdict if count is None else f"{count} {verdict}"
    kind = verdict.replace(" ", "-")
    return f'<span class="herd-verdict herd-{kind}">{MARKS[verdict]} {words}</span>'


def card(claim: Claim, body: str, link: str | None = None) -> str:
    """Lay out one claim: where it is checked, or with a `link` to that place."""
    where = f"<strong>{escape(claim.where)}</strong>"
    where, anchor = (
        (f'<a href="{link}">{where}</a>', "") if link else (where, f' id="{claim.anchor}"')
    )
    reason = f'<p class="herd-reason">{escape(claim.reason)}</p>' if claim.reason else ""
    heading = f"<p>{badge(claim.verdict)} {where}. {escape(claim.what)}</p>"
    return f'<div class="herd-claim"{anchor}>\n{heading}\n{body}{reason}</div>'


def _judge_one(claim: Claim, value: Any) -> tuple[str, str]:
    assert not isinstance(claim.tolerance, dict)
    comparison = Comparison(claim.printed, value, claim.tolerance)
    parts = (f"<span><em>{label}</em> {text}</span>" for label, text in _lines(comparison).items())
    body = " ".join(parts)
    return comparison.verdict, f'<p class="herd-values">{body}</p>\n' if body else ""


def _judge_table(claim: Claim, value: Any) -> tuple[str, str]:
    rows = compare_table(claim, value)
    counts = Counter(cell.verdict for row in rows for cell in row if cell)
    tally = ", ".join(f"{counts[v]} {v} ({MARKS[v]})" for v in VERDICTS if counts[v])
    caption = f"Cells: {tally}. Printed above recomputed"
    caption += "; re-enacted in italics." if isinstance(value, Slip) else "."
    cells = ([_cell(cell) if cell else "" for cell in row] for row in rows)
    return max(counts, key=VERDICTS.index), grid(claim.printed_table(), cells, caption) + "\n"


def _cell(comparison: Comparison) -> str:
    printed, recomputed, *reenacted = _lines(comparison).values()
    lines = [f"<strong>{MARKS[comparison.verdict]} {printed}</strong>", recomputed]
    return "<br>".join(lines + [f"<em>{text}</em>" for text in reenacted])


def _lines(comparison: Comparison) -> dict[str, str]:
    printed, value = comparison.printed, comparison.value
    values = {"Recomputed": value.recomputed if isinstance(value, Slip) else value}
    if isinstance(value, Slip) and comparison.verdict != "reproduced":
        values["Re-enacted"] = value.reenacted
    lines = {"Printed": _as_printed(printed)} if printed else {}
    for label, item in values.items():
        if isinstance(item, Finding):
            lines[label] = escape(re.sub(r"(?<!\w)-(?=\d)", "−", item.evidence))
        elif item is not None and printed:
            lines[label] = _like(printed, float(item), comparison.tolerance)
    return lines


def _as_printed(printed: str) -> str:
    """Keep the digits, and add the separators and leading zero that the computed values have."""
    plain = printed.replace(",", "")
    if "e" in plain.lower():
        return escape(plain.replace("-", "−"))
    whole, point, fraction = plain.lstrip("-").partition(".")
    return f"{'−' * plain.startswith('-')}{int(whole or 0):,}{point}{fraction}"


def _like(printed: str, value: float, tolerance: float | None) -> str:
    """Write a value to the printed number's digits, or to those that the tolerance leaves."""
    if "e" in printed.lower():
        digits = sum(map(str.isdigit, printed.lower().partition("e")[0]))
        return write(value, f".{digits}e").replace("e−0", "e−")
    decimals = -last_place(printed)
    if tolerance:
        decimals = min(decimals, math.ceil(-math.log10(tolerance)))
        decimals += tolerance > 0.1 and abs(value) < 100  # a rough figure deserves one more
    decimals = min(decimals, _MOST_DIGITS - len(f"{abs(value):.0f}"))
    return write(value, f",.{max(decimals, 0)}f")
