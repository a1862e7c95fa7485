"""Small files of our own, made from the embedded figures."""

import csv
import io
import zipfile
from functools import cache

import xlsxwriter

from sources import load_table, read_table
from sources.loading import embedded_csv


@cache
def embedded(table):
    return load_table(table).frame


def text_of(table):
    return embedded_csv(table).decode()


def rows_of(table):
    """The exported table as text cells, header first."""
    return list(csv.reader(text_of(table).splitlines()))


def delimited(rows, separator=",", **options):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, **options).writerows(rows)
    return buffer.getvalue()


def typed(rows):
    """Numbers as numbers, as a spreadsheet holds them."""

    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell or None

    return [[value(cell) for cell in row] for row in rows]


def workbook(**sheets):
    """An xlsx file. A cell may be a pair of a value and its number format."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(row, column, cell)
    return buffer.getvalue()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def save(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, table, content, mapping=None, year=None):
    """The table as read from this content, under these lines of mapping."""
    if mapping:
        save(folder, "sources.toml", f"[{table}]\n{mapping}")
    return read_table(table, save(folder, "file.csv", content), year)


def value(table, **where):
    """The last column of the one row that matches."""
    return table.frame.filter(**where).to_series(-1).item()
