"""Change one row of a table's file, keeping the agency's own headings and extra columns."""

import csv
import hashlib
import io
import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path

from msgspec import Struct

import toneout
from toneout.center.findings import quoted
from toneout.center.load import COLUMNS, LIMIT
from toneout.center.tables import Table, find_table, parse_table
from toneout.center.tables.table import to_number
from toneout.center.text import read_bytes, tidy
from toneout.errors import RefusedError, ToneoutError

BACKUPS = "backups"
KEPT = 20  # backups of each table, besides the first, which may be the agency's own formatted workbook
LONGEST_CELL = 1000


class TableFile(Struct, frozen=True):
    stem: str  # "units"
    name: str  # "Units.xlsx"
    data: bytes

    @property
    def version(self) -> str:
        return hashlib.sha256(self.data).hexdigest()[:16]

    def table(self) -> Table:
        return parse_table(self.data, self.name, COLUMNS[self.stem], LIMIT)


def table_file(folder: Path, stem: str) -> TableFile:
    """A table that the center does without is an empty one."""
    if (path := find_table(folder, stem)) is None:
        return TableFile(stem, f"{stem}.csv", ",".join(COLUMNS[stem]).encode() + b"\n")
    return TableFile(stem, path.name, read_bytes(path, LIMIT))


def with_row(file: TableFile, number: int | None, values: Mapping[str, str] | None) -> tuple[TableFile, int | None]:
    """The file with a row changed, added (no number) or removed (no values), and where that row now is."""
    table = file.table()
    header = list(table.header)
    rows = [[row.cell(position) for position in range(len(header))] for row in table]
    numbers = [row.number for row in table]
    if number not in numbers and not (number is None and values):
        raise RefusedError(f"{file.name} has no row {number}" if number else "Give a row, values, or both.")
    index = len(rows) if number is None else numbers.index(number)
    row = rows.pop(index) if number else [""] * len(header)
    if values is not None:
        for field, text in values.items():
            if (position := table.position(_checked(file.stem, field, text))) is not None:
                row[position] = tidy(text)
            elif tidy(text):
                header.append(field)
                row.append(tidy(text))
        rows.insert(index, row)
    records = [header, *(cells + [""] * (len(header) - len(cells)) for cells in rows)]
    edited = TableFile(file.stem, file.name, _encode(file, records))
    if len(edited.table().rows) != len(rows):
        raise ToneoutError('The row would not be read back: it is empty, repeats the header, or starts with "# ".')
    return edited, None if values is None else index + 2


def _checked(stem: str, field: str, text: str) -> str:
    if field not in COLUMNS[stem]:
        raise ToneoutError(f"{quoted(field)} is not one of {', '.join(COLUMNS[stem])}")
    if len(text) > LONGEST_CELL or tidy(text).encode(errors="ignore").decode() != tidy(text):
        raise ToneoutError(f"{field} must be plain text of at most {LONGEST_CELL} characters")
    return field


def _encode(file: TableFile, records: Sequence[Sequence[str]]) -> bytes:
    suffix = Path(file.name).suffix.lower()
    if suffix == ".xlsx":
        return _workbook(file.stem, records)
    if suffix not in (".csv", ".tsv"):
        raise RefusedError(f"{file.name} can be read but not written. Save it as .xlsx or .csv to edit it here.")
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if suffix == ".csv" else "\t", lineterminator="\n")
    writer.writerows(map(_not_a_formula, record) for record in records)
    # Excel takes a file without the mark to be Windows-1252.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def _not_a_formula(cell: str) -> str:
    """The reader takes the apostrophe off again."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) and to_number(cell) is None else cell


def _workbook(title: str, records: Sequence[Sequence[str]]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet, as_text = book.add_worksheet(title), book.add_format({"num_format": "@"})
        for row, record in enumerate(records):
            for column, cell in enumerate(record):
                sheet.write_string(row, column, cell, as_text)
        sheet.freeze_panes(1, 0)
        sheet.autofit()
    return data.getvalue()


def why_read_only(folder: Path, name: str) -> str:
    """Empty where the file may be replaced. A file marked read-only is respected, though a rename would get past it."""
    if folder.resolve().is_relative_to(Path(toneout.__file__).resolve().parent):
        return "This center is part of Toneout itself. Serve a copy of its folder to edit it."
    for path in (folder, folder / name):
        if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            return f"{path} is read-only, so it cannot be edited here. Let the server write to it, or serve a copy."
    return ""


def write(folder: Path, file: TableFile) -> None:
    """All or nothing, and durable. What it replaces goes into the backups folder."""
    if reason := why_read_only(folder, file.name):
        raise RefusedError(reason)
    target = (folder / file.name).resolve()
    try:
        if target.exists():
            _back_up(target, folder / BACKUPS, file.stem)
        with tempfile.TemporaryDirectory(prefix=".edit-", dir=target.parent) as scratch:
            new = Path(scratch) / file.name
            with new.open("wb") as stream:
                stream.write(file.data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, new)
            new.replace(target)
    except OSError as error:
        raise RefusedError(f"{file.name} could not be written ({error.strerror}). Nothing was changed.") from error
    _sync(target.parent)


def _back_up(path: Path, backups: Path, stem: str) -> None:
    backups.mkdir(exist_ok=True)
    shutil.copy(path, backups / f"{stem}-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}{path.suffix}")
    for old in sorted(backups.glob(f"{stem}-????????-??????-??????.*"))[1:-KEPT]:
        old.unlink()


def _sync(folder: Path) -> None:
    """Makes the rename last through a power cut, where the system can do that."""
    try:
        handle = os.open(folder, os.O_RDONLY)
    except OSError:
        return
    try:
        os.fsync(handle)
    except OSError:
        pass
    finally:
        os.close(handle)
