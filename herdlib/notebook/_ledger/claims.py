"""What a source claims, and the rules that turn a recomputation into a verdict."""

import tomllib
from dataclasses import dataclass
from typing import Any

import pandas as pd

from herdlib import _checks
from herdlib.notebook._data import DATA, load, sources
from herdlib.notebook._numbers import agrees

VERDICTS = ("reproduced", "explained", "contradicted", "not checkable")  # from best to worst


@dataclass(frozen=True)
class Finding:
    """Whether a statement `holds`, with the computed `evidence` in a few words."""

    holds: Any
    evidence: str


@dataclass(frozen=True)
class Slip:
    """A result `recomputed` from the stated inputs, and `reenacted` with the slip that we name."""

    recomputed: Any
    reenacted: Any


@dataclass(frozen=True)
class Claim:
    """One entry of a source's ``claims.toml``: a number, a table, or else a statement."""

    source: str
    name: str
    where: str
    what: str
    verdict: str
    reason: str = ""
    printed: str | None = None
    table: str | None = None
    labels: int = 1  # the table's leading columns that name its rows
    tolerance: float | dict[str, float] | None = None  # for a table, it may be by column

    def __post_init__(self) -> None:
        _checks.choice(f"the verdict of {self.name}", self.verdict, VERDICTS)
        if not self.reason and (self.verdict != "reproduced" or self.tolerance):
            raise ValueError(f"the claim {self.name} needs a reason for its verdict or tolerance")

    @property
    def anchor(self) -> str:
        return "claim-" + self.name.replace("_", "-")

    def printed_table(self) -> pd.DataFrame:
        assert self.table is not None
        table = load(self.source, self.table, index_col=None, dtype=str, keep_default_na=False)
        return table.set_index(list(table.columns[: self.labels]))

    def size(self) -> int:
        """Return how many printed numbers the claim holds."""
        if self.table:
            return int((self.printed_table() != "").sum().sum())
        return int(self.printed is not None)


@dataclass(frozen=True)
class Comparison:
    """One printed number, or one statement, beside what was computed for it."""

    printed: str | None
    value: Any
    tolerance: float | None = None

    @property
    def verdict(self) -> str:
        if self.value is None:
            return "not checkable"
        slip = isinstance(self.value, Slip)
        if self._holds(self.value.recomputed if slip else self.value):
            return "reproduced"
        return "explained" if slip and self._holds(self.value.reenacted) else "contradicted"

    def _holds(self, value: Any) -> bool:
        if isinstance(value, Finding):
            return bool(value.holds)
        if self.printed is None:
            raise ValueError(f"a statement is checked with a Finding, not with {value!r}")
        return agrees(self.printed, _checks.number("the computed value", value), self.tolerance)


def read_claims(source: str) -> tuple[str, dict[str, Claim]]:
    """Return a source's short title and its claims by name."""
    path = DATA / _checks.choice("source", source, sources()) / "claims.toml"
    entries = tomllib.loads(path.read_text(encoding="utf-8"))
    title = entries.pop("title")
    return title, {name: Claim(source, name, **entry) for name, entry in entries.items()}


def compare_table(claim: Claim, value: pd.DataFrame | Slip) -> list[list[Comparison | None]]:
    """Compare each printed cell with the computed cell that has the same labels."""
    printed = claim.printed_table()
    parts = (value.recomputed, value.reenacted) if isinstance(value, Slip) else (value,)
    frames = [frame.rename(index=str, columns=str) for frame in parts]

    def compare(row: Any, column: str) -> Comparison | None:
        if not printed.loc[row, column]:
            return None
        try:
            values = [frame[column][row] for frame in frames]
        except KeyError:
            raise ValueError(f"{claim.name} was given no value for {row}, {column}") from None
        tolerance = (
            claim.tolerance.get(column) if isinstance(claim.tolerance, dict) else claim.tolerance
        )
        return Comparison(
            printed.loc[row, column], Slip(*values) if values[1:] else values[0], tolerance
        )

    return [[compare(row, column) for column in printed] for row in printed.index]
