"""The three workbook formats. Every count is made up, or is from the poultry paper."""

import datetime
import io
import re
import zipfile
from pathlib import Path

import pytest

from herdlib import AmbiguousFileError, read_counts
from tests.reading.saving import archive, read, workbook

XLS = Path(__file__).parent / "files" / "flock.xls"
FLOCK = {2001: 7500, 2002: 14978, 2004: 1398484}
ROWS = [["Date", "Birds"], *([datetime.date(year, 1, 15), n] for year, n in FLOCK.items())]


def test_xlsx():
    assert read(workbook(Notes=[["Read me"]], Counts=[["Flock"], [], *ROWS])).to_dict() == FLOCK
    two = workbook(Hens=ROWS, Goats=[["Year", "1000 head"], [2001, 1.234], [2002, 1.5]])
    with pytest.raises(AmbiguousFileError, match=r"sheet= .*'Hens', 'Goats'"):
        read(two)
    assert read(two, sheet="goats").tolist() == [1234, 1500]
    with pytest.raises(ValueError, match="formatted as a date"):
        read(workbook(Counts=[["Year", "N"], [datetime.date(1905, 7, 11), 5]]))


def test_xls():
    assert read_counts(XLS).to_dict() == FLOCK


def test_ods():
    def row(*cells):
        spare = '<table:table-cell table:number-columns-repeated="16382"/>'
        return f"<table:table-row>{''.join(cells)}{spare}</table:table-row>"

    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    rows = [row(text.format("Year"), text.format("Birds"))]
    rows += [row(*map(number.format, count)) for count in FLOCK.items()]
    # LibreOffice writes out the empty rest of the sheet in this way.
    rows.append(row().replace("row>", 'row table:number-rows-repeated="1048000">', 1))
    file = archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": '<office:spreadsheet><table:table table:name="Flock">'
            f"{''.join(rows)}</table:table></office:spreadsheet>",
        }
    )
    assert read(file).to_dict() == FLOCK


def test_a_message_names_the_cell_as_the_spreadsheet_does():
    rows = [[], [], [None, 2001, 5], [None, 2002, "#DIV/0!"]]
    with pytest.raises(ValueError, match="row 4, column 'C' has '#DIV/0!'"):
        read(workbook(Counts=rows))


@pytest.mark.parametrize("value", [None, " ", "x"])
def test_cells_in_the_last_column_are_no_part_of_the_table(value):
    def stray(book):
        for number in range(1, 20_001, 50):
            book["Counts"].cell(number, 16_384, value).number_format = "0.0"

    assert read(workbook(stray, Counts=ROWS)).to_dict() == FLOCK


def test_a_sheet_too_sparse_to_hold_is_refused():
    def stray(book):
        book["Counts"].cell(1_048_576, 500, "x")

    with pytest.raises(ValueError, match=r"too far apart.*copy the table"):
        read(workbook(stray, Counts=ROWS))


@pytest.mark.parametrize(
    "rows",
    [
        [["Year", "N"], [2001, "=2+3"], [2002, "=B2+1"]],
        [["Year", "N"], [2001, 5], [2002, "=B2+1"]],
        [["Year", "N"], [2001, 5], ["=A2+1", 6]],
        [["Kind", 2001, 2002], ["Cows", "=2+3", "=B2+1"]],
    ],
)
def test_formulas_with_no_stored_value(rows):
    with pytest.raises(ValueError, match=r"formula with no stored value: open .* save it"):
        read(workbook(Counts=rows))


def test_a_formula_is_read_by_its_stored_value():
    def storing(value):
        with zipfile.ZipFile(io.BytesIO(workbook(C=[["Year", "N"], [2001, "=2+3"]]))) as book:
            parts = {name: book.read(name) for name in book.namelist()}
        sheet = "xl/worksheets/sheet2.xml"
        parts[sheet] = re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % value, parts[sheet])
        return archive(parts)

    assert read(storing(5)).to_dict() == {2001: 5}
    with pytest.raises(ValueError, match="no stored value"):  # some programs store 0 for any
        read(storing(0))


@pytest.mark.parametrize("share", [0.01, 0.2, 0.5, 0.9])
def test_a_download_that_was_cut_short(share):
    for content in (XLS.read_bytes(), workbook(Counts=ROWS)):
        with pytest.raises(ValueError, match="damaged"):
            read(content[: int(share * len(content))])


def test_a_very_hidden_sheet_is_left_out():
    def hide(book):
        book["Macro"].sheet_state = "veryHidden"

    assert read(workbook(hide, Counts=ROWS, Macro=[["Year", "N"], [2001, 1]])).to_dict() == FLOCK
