"""Save made-up tables as files, and read them as a caller would."""

import io
import zipfile

import openpyxl

from herdlib import AmbiguousFileError, read_counts


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_counts(io.BytesIO(content), **options)


def every_series(content, **options):
    """Answer each question in every way, and return the counts by the answers that led there."""
    try:
        return {tuple(options.values()): read(content, **options).to_dict()}
    except AmbiguousFileError as error:
        argument, choices = error.argument, error.choices
    assert argument not in options, "an answer made no progress"
    found = {}
    for choice in choices:
        found |= every_series(content, **options, **{argument: choice})
    return found


def workbook(edit=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(file)
    return file.getvalue()


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as packed:
        for name, text in members.items():
            packed.writestr(name, text)
    return file.getvalue()
