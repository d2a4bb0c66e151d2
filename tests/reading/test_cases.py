"""Small made-up files, each in the form of a real one that is easy to misread."""

from pathlib import Path

import pandas as pd
import pytest

from herdlib import AmbiguousFileError, HerdWarning, read_counts

FILES = Path(__file__).parent / "files"
THOUSANDS = {2018: 410_000, 2019: 422_000, 2020: 431_000, 2021: 447_000}


@pytest.mark.parametrize(
    ("file", "arguments", "right"),
    [
        ("scale_in_label.csv", {}, THOUSANDS),
        ("scale_factor_column.csv", {"column": "VALUE"}, THOUSANDS),
        ("scale_factor_column.csv", {}, THOUSANDS),
        ("scale_in_year_heading.csv", {}, {2003: 12e6, 2008: 14e6, 2013: 15e6}),
        ("id_1000_as_scale.csv", {"village": "Brill"}, {2018: 52, 2019: 55, 2020: 61}),
        ("stacked_header.csv", {"lugar": "Vila Alta"}, {2018: 5310, 2019: 5420, 2020: 5600}),
        ("years_inside_headings.csv", {"district": "Ashby"}, {2012: 5200, 2019: 5900}),
        ("doubled_year_heading.csv", {"entity": "Norland"}, {2018: 5100, 2019: 5230, 2020: 5400}),
        ("year_2e3.csv", {}, {1999: 510, 2000: 520, 2001: 535}),
        ("year_1500.csv", {}, {1500: 9000, 1900: 800, 1950: 400}),
        ("missing_np.csv", {}, {2018: 500, 2020: 530, 2021: 545}),
        ("blank_key_on_total_row.csv", {"postal": "N01"}, {2018: 40, 2019: 44, 2020: 47}),
        ("confidential_mark.tsv", {}, {2018: 41_200, 2020: 43_900}),
        ("exponent.csv", {}, {2018: 1250, 2019: 1410, 2020: 1605}),
    ],
)
def test_read_with_no_warning(file, arguments, right):
    assert read_counts(FILES / file, **arguments).to_dict() == right


@pytest.mark.parametrize(
    "name", ["tenfold_typo", "leading_zeros", "rate_unbounded", "gompertz_at_limit", "noisy_counts"]
)
def test_odd_counts_are_read_as_they_stand(name):
    file = FILES / f"{name}.csv"
    assert read_counts(file).to_dict() == pd.read_csv(file, index_col="Year")["Head"].to_dict()


@pytest.mark.parametrize(
    ("file", "arguments", "argument", "choices"),
    [
        ("years_inside_headings.csv", {}, "district", ("Ashby", "Brill", "Corve")),
        ("split_by_status.csv", {}, "status", ("Kept", "Slaughtered")),
        ("split_by_unit.csv", {}, "unit", ("7", "7B")),
        ("split_by_period.csv", {}, "period", ("FIRST OF JAN", "FIRST OF JUL")),
        ("split_by_numeric_id.csv", {"column": "Estimate"}, "herd_no", ("1", "2")),
    ],
)
def test_a_choice_is_offered(file, arguments, argument, choices):
    with pytest.raises(AmbiguousFileError) as caught:
        read_counts(FILES / file, **arguments)
    assert (caught.value.argument, caught.value.choices) == (argument, choices)
    for choice in choices:
        assert len(read_counts(FILES / file, **arguments, **{argument: choice})) > 1


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("footnote_digit_on_year.csv", "'20211'.* year with a footnote digit"),
        ("pounds_in_item.csv", "measured in pounds, not in head.*MEASURED IN LB"),
        ("gigagrams.csv", "measured in gigagrams, not in head"),
    ],
)
def test_refused(file, message):
    with pytest.raises(ValueError, match=message):
        read_counts(FILES / file)


def test_fractions_of_an_animal_ask_for_a_scale():
    file = FILES / "unstated_millions.csv"
    with pytest.warns(HerdWarning, match="head_per_unit"):
        assert read_counts(file).attrs["scale_in_doubt"]
    counts = read_counts(file, head_per_unit=1e6)
    assert counts[2018] == 910_000
    assert not counts.attrs["scale_in_doubt"]
    assert read_counts(file, head_per_unit=1)[2023] == 1.45
