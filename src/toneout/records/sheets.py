"""A report as CSV and as a workbook. Whatever a caller or a crew said stays text: it is never a formula."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from toneout.center.findings import quoted
from toneout.errors import ToneoutError
from toneout.records.tables import Cell, Column, Report, Table

_UNITS = {"seconds": " (s)", "percent": " (%)", "hours": " (h)"}
_FORMULA_STARTS = ("=", "+", "-", "@")
SHEET_ROWS = 1_048_576
CELL_CHARACTERS = 32_767


def chosen(report: Report, table: str) -> list[Table]:
    """The table with this id or, with none given, all of them."""
    tables = [each for each in report.tables if table in ("", each.id)]
    if not tables:
        raise ToneoutError(f"there is no table {quoted(table)}; there are {', '.join(t.id for t in report.tables)}")
    return tables


def local_time(at: float, timezone: str) -> datetime:
    return datetime.fromtimestamp(int(at), ZoneInfo(timezone)).replace(tzinfo=None)


def _heading(column: Column) -> str:
    return column.name + _UNITS.get(column.kind, "")


def as_csv(report: Report, tables: Sequence[Table]) -> bytes:
    """Several tables follow one another, each under its title. The byte-order mark tells Excel that it is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    for table in tables:
        titled = len(tables) > 1
        writer.writerows([[_inert(table.title)]] * titled)
        writer.writerow(map(_heading, table.columns))
        writer.writerows(
            [_csv_cell(cell, column, report) for cell, column in zip(row, table.columns, strict=True)]
            for row in table.rows
        )
        writer.writerows([[]] * titled)
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(cell: Cell, column: Column, report: Report) -> object:
    if cell is None or isinstance(cell, str):
        return _inert(cell or "")
    return local_time(cell, report.timezone) if column.kind == "time" else int(cell) if cell == int(cell) else cell


def _inert(text: str) -> str:
    """Spreadsheets take a leading apostrophe to mean text."""
    return "'" + text if text.lstrip().startswith(_FORMULA_STARTS) else text


def as_workbook(report: Report, tables: Sequence[Table]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": report.title, "comments": report.summary})
        bold = book.add_format({"bold": True, "bottom": 1})
        stamp = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss", "align": "left"})
        for table in tables:
            if len(table.rows) >= SHEET_ROWS:
                raise ToneoutError(f"{table.title} has more rows than a sheet can hold: take CSV, or fewer days")
            _fill(book.add_worksheet(table.title[:31]), table, report, bold, stamp)
        about = book.add_worksheet("About")
        notes = (f"{table.title}: {table.note}" for table in tables if table.note)
        for row, line in enumerate([report.title, report.summary, f"Times are in {report.timezone}.", *notes]):
            about.write_string(row, 0, line)
    return file.getvalue()


def _fill(sheet: Any, table: Table, report: Report, bold: Any, stamp: Any) -> None:
    for place, column in enumerate(table.columns):
        sheet.write_string(0, place, _heading(column), bold)
        lengths = (len(str(row[place])) for row in table.rows[:200])
        width = 19 if column.kind == "time" else max(len(_heading(column)) + 2, *lengths, 0)
        sheet.set_column(place, place, min(60, width + 2))
        for number, row in enumerate(table.rows, 1):
            cell = row[place]
            if isinstance(cell, str):
                sheet.write_string(number, place, cell[:CELL_CHARACTERS])
            elif cell is not None and column.kind == "time":
                sheet.write_datetime(number, place, local_time(cell, report.timezone), stamp)
            elif cell is not None:
                sheet.write_number(number, place, cell)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
