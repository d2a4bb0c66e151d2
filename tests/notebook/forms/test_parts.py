import csv

import pandas as pd
import pytest

from herdlib.notebook._forms import parts


@pytest.mark.parametrize(
    ("text", "number"),
    [("", None), (" 0 ", 0), ("1,200", 1200), ("12 000", 12000), ("0,125", 0.125), ("1,5", 1.5)],
)
def test_typed_numbers(text, number):
    assert parts.typed(parts.number_box("Limit", text)) == number


@pytest.mark.parametrize("text", ["many", "nan", "1,2,3", "1_0"])
def test_a_bad_number_names_its_box(text):
    with pytest.raises(ValueError, match="“Limit” needs a number"):
        parts.typed(parts.number_box("Limit", text))


def test_text_stays_text_in_a_spreadsheet():
    lines = parts.spreadsheet(pd.DataFrame({"a": [" =1+1", "x;=2"], "b": [-1, 2]})).decode()
    first, second = lines.splitlines()[1:]
    assert next(csv.reader([first])) == ["' =1+1", "-1"]
    assert len(next(csv.reader([second], delimiter=";"))) == 1
