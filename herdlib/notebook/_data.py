"""The sources' tables, which ship with the package."""

from pathlib import Path
from typing import Any

import pandas as pd

from herdlib import _checks

_PACKAGE = Path(__file__).parents[1]
# A wheel holds the data inside the package; a checkout holds them beside it.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"


def sources() -> list[str]:
    return sorted(path.parent.name for path in DATA.glob("*/claims.toml"))


def load(source: str, name: str, **options: Any) -> pd.DataFrame:
    """Return one of a source's tables, indexed by its first column.

    `options` go to `pandas.read_csv`.

    Examples
    --------
    >>> load("culling", "table_1")["head"].tolist()
    [260, 370, 500, 680, 950]
    """
    folder = DATA / _checks.choice("source", source, sources())
    _checks.choice("name", name, sorted(path.stem for path in folder.glob("*.csv")))
    return pd.read_csv(folder / f"{name}.csv", **{"index_col": 0} | options)
