"""Turn a file's bytes into rows of text, whatever its container, encoding and delimiter."""

import codecs
import csv
import gzip
import io
import os
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import IO, Any

from tqdm import tqdm

from herdlib._reading.cells import Exact

LIMIT = 200 * 2**20  # bytes
_LONG_READ = 20 * 2**20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

Row = tuple[int, list[str]]  # its number, as a spreadsheet shows it, and its cells
Sheet = dict[str, Iterator[Row]]  # by delimiter, each way to read it; "" in a workbook


def sheets(
    source: str | os.PathLike[str] | IO[Any], encoding: str | None, notes: list[str]
) -> dict[str, Sheet]:
    """Return the file's sheets by name. A text file has one, named ""."""
    content = _content(source)
    if isinstance(content, str):
        return {"": _text_sheet(content.encode(errors="replace"), "utf-8", notes)}
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old or password-protected Excel file: save it as xlsx or CSV")
    try:
        if content.startswith(b"PK\x03\x04"):
            return _archive(content, encoding, notes)
        if content.startswith(b"\x1f\x8b"):
            content = _content(gzip.GzipFile(fileobj=io.BytesIO(content)), measure=False)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ValueError(f"the file is damaged or encrypted: {error}") from None
    return {"": _text_sheet(content, encoding, notes)}


def _content(source: Any, measure: bool = True) -> Any:
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).expanduser().open("rb") as file:
                return _content(file)
        if not hasattr(source, "read"):
            raise ValueError(f"source must be a path or an open file, not {type(source).__name__}")
        if measure and getattr(source, "seekable", bool)():
            _check_size(source.seek(0, os.SEEK_END))
            source.seek(0)  # so that one upload can be read again with other choices
        content = source.read(LIMIT + 1)
    except OSError as error:
        name = repr(os.fspath(source)) if isinstance(source, str | os.PathLike) else "the file"
        raise ValueError(f"cannot read {name:.200}: {error.strerror or error}") from None
    _check_size(len(content))
    if not content:
        raise ValueError("the file is empty")
    return content


def _check_size(size: int) -> None:
    if size > LIMIT:
        raise ValueError(
            f"the file holds more than the limit of {LIMIT // 2**20} MB: "
            "save or download only the rows you need"
        )


def _archive(content: bytes, encoding: str | None, notes: list[str]) -> dict[str, Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    _check_size(sum(member.file_size for member in archive.infolist()))
    names = archive.namelist()
    if "[Content_Types].xml" in names:
        return _workbook(content)
    texts = [n for n in names if n.lower().endswith((".csv", ".tsv")) and "__MACOSX" not in n]
    if not texts:
        raise ValueError("this archive holds no CSV or TSV file: save the counts as xlsx or CSV")
    return {name: _text_sheet(archive.read(name), encoding, notes) for name in texts}


def _workbook(content: bytes) -> dict[str, Sheet]:
    import openpyxl  # slow to import, and seldom needed

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some programs record a wrong size
        try:
            for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
                yield number, [_cell(value) for value in values]
        except Exception as error:
            raise ValueError(f"the sheet {sheet.title!r} is damaged: {error}") from None

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except Exception as error:  # openpyxl lets its parsers' many errors through
        raise ValueError(f"the file is damaged, or is not an xlsx workbook: {error}") from None
    return {sheet.title: {"": rows(sheet)} for sheet in book.worksheets}


def _cell(value: object) -> str:
    if isinstance(value, date) and value.year == 1905:  # day 2019 of Excel's calendar
        return f"{value:%Y-%m-%d}, perhaps a year formatted as a date"
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(f"{value:.15g}")
    return "" if value is None else str(value)


def _text_sheet(content: bytes, encoding: str | None, notes: list[str]) -> Sheet:
    encoding = _encoding(content, encoding, notes)
    return {mark: _text_rows(content, encoding, mark) for mark in "\t;,|"}


def _encoding(content: bytes, given: str | None, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    start = content[:2000]
    if not marked and start.count(0) > len(start) / 5:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    stated = marked or given
    for name in [stated] if stated else ["utf-8", "cp1252"]:
        try:
            text = content.decode(name)
        except LookupError:
            raise ValueError(f"encoding must be the name of a code page, not {name!r}") from None
        except UnicodeError:
            continue
        if "\0" in text:
            break
        if name == "cp1252" and not stated:
            notes.append(
                "not Unicode, so read as Western European: if names look wrong, set encoding"
            )
        return name
    else:
        if not stated and b"\0" not in content:
            notes.append("the code page is unknown: if names look wrong, set encoding")
            return "latin-1"
    raise ValueError(
        f"the file is not {stated or 'readable'} text: save it as xlsx or as CSV in UTF-8"
    )


def _text_rows(content: bytes, encoding: str, delimiter: str) -> Iterator[Row]:
    raw = io.BytesIO(content)
    lines = io.TextIOWrapper(raw, encoding, newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    swallowed = re.compile(
        rf"[\r\n](?:.*[{delimiter}])? *[\d./-]*\d{{4}}[\d./-]* *[{delimiter}] *\d"
    )
    number = line = 0
    progress = None
    try:
        for number, cells in enumerate(reader, start=1):
            if reader.line_num > line + 1 and any(map(swallowed.search, cells)):
                raise ValueError(f"row {number} opens a quotation mark that runs into later rows")
            line = reader.line_num
            if number % 5000 == 0 and len(content) > _LONG_READ:
                progress = progress or tqdm(total=len(content), unit="B", unit_scale=True)
                progress.update(raw.tell() - progress.n)
            yield (
                number,
                [cells[0].lstrip("\ufeff"), *cells[1:]] if number == 1 and cells else cells,
            )
    except csv.Error as error:
        raise ValueError(f"row {number + 1} cannot be read: {error}") from None
    finally:
        if progress:
            progress.update(progress.total - progress.n)
            progress.close()
