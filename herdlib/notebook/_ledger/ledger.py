"""Judge a source's claims, show them, and object when a verdict has changed."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

import pandas as pd

from herdlib import _checks
from herdlib.notebook._ledger import cards
from herdlib.notebook._ledger.claims import VERDICTS, Claim, Comparison, compare_table, read_claims
from herdlib.notebook._page import report_changes, show


class Ledger:
    """The claims of one source, as recorded in ``data/<source>/claims.toml``.

    A verdict that is not as recorded raises a ValueError, or brings a note after
    ``setup(strict=False)``.
    """

    def __init__(self, source: str) -> None:
        _, self._claims = read_claims(source)
        self._evidence: dict[str, str] = {}

    def record(self, **computed: Any) -> None:
        """Judge the named claims, and keep the evidence for `audit`.

        Give a number for a printed number, a DataFrame for a table, a `Finding` for a statement,
        a `Plotted` for a value read off a plot, a `Slip` of two such, or None for what cannot be
        checked.
        """
        self._judge(computed)

    def table(
        self,
        name: str,
        computed: Any,
        caption: str,
        *,
        whole: Collection[str] = (),
        legend: bool = True,
        layout: Callable[..., pd.DataFrame] | None = None,
        beside: Mapping[str, Any] | None = None,
    ) -> None:
        """Judge a table, and show it as printed, with our value under each one that differs.

        Parameters
        ----------
        whole
            The rows or columns to show as whole numbers. Every printed digit is still judged, and
            the audit shows them.
        legend
            If false, the prose must explain the two values.
        layout
            Rearranges the frame of cells, where the source's layout is not that of our file.
        beside
            Other table claims with their computed values, whose frames `layout` also receives.
        """
        given = {name: computed, **(beside or {})}
        if other := [each for each in given if self._claim(each).table is None]:
            raise ValueError(f"the claim {other[0]} is not a table: give it to record")
        frames = []
        for each, cells in self._judge(given).items():
            frames.append(cards.printed_cells(self._claims[each], cells, whole))
            if frames[-1].equals(cards.printed_cells(self._claims[each], cells)):
                self._evidence[each] = cards.cell_tally(cells)  # the audit need not show it again
        table = layout(*frames) if layout else frames[0]
        show(cards.printed_table(table, caption, legend), caption)

    def audit(self) -> None:
        """Show every claim with its evidence, folded. Each must have been judged."""
        if self._complete():
            body, text = self._cards(self._claims)
            summary = f"<summary>{self._total()} {cards.tally(self._claims.values())}</summary>"
            show(f'<details class="herd-audit">{summary}\n{body}</details>', text)

    def check(self, **computed: Any) -> None:
        """Judge the named claims as `record` does, and show them at once."""
        self._judge(computed)
        show(*self._cards(computed))

    def close(self) -> None:
        """Show only the count of each verdict. Each claim must have been judged."""
        if self._complete():
            counts = dict(Counter(claim.verdict for claim in self._claims.values()))
            html = f"<p>{self._total()} {cards.tally(self._claims.values())}</p>"
            show(html, f"{self._total()} {counts}")

    def _claim(self, name: str) -> Claim:
        return self._claims[_checks.choice("the claim", name, self._claims)]

    def _judge(self, computed: Mapping[str, Any]) -> dict[str, cards.Cells]:
        """Keep each claim's evidence, and return the compared cells of those that are tables."""
        changes, tables = [], dict[str, cards.Cells]()
        for name, value in computed.items():
            claim = self._claim(name)
            if claim.table:
                tables[name] = compare_table(claim, value)
                verdict, self._evidence[name] = _judge_table(claim, tables[name])
            else:
                verdict, self._evidence[name] = _judge_one(claim, value)
            if not claim.admits(verdict):
                change = f"the claim {name} is recorded as {claim.verdict}, but is now {verdict}"
                changes.append(change if claim.table else f"{change}: {value}")
        report_changes(changes)
        return tables

    def _complete(self) -> bool:
        if unchecked := [name for name in self._claims if name not in self._evidence]:
            report_changes([f"these claims were never checked: {', '.join(unchecked)}"])
        return not unchecked

    def _cards(self, names: Iterable[str]) -> tuple[str, str]:
        claims = [self._claims[name] for name in names]
        return (
            "\n".join(cards.card(claim, self._evidence[claim.name]) for claim in claims),
            "\n".join(f"{claim.where}: {claim.verdict}" for claim in claims),
        )

    def _total(self) -> str:
        return f"All {len(self._claims)} claims:"


def _judge_table(claim: Claim, cells: cards.Cells) -> tuple[str, str]:
    worst = max((cell.verdict for row in cells for cell in row if cell), key=VERDICTS.index)
    table = cards.printed_table(cards.printed_cells(claim, cells), "As printed.")
    return worst, cards.cell_tally(cells) + table


def _judge_one(claim: Claim, value: Any) -> tuple[str, str]:
    assert not isinstance(claim.tolerance, dict)
    comparison = Comparison(claim.printed, value, claim.tolerance)
    return comparison.verdict, cards.values(comparison)
