"""Find a table's file, its separator or sheet, and its header."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from toneout.center.findings import Findings, quoted
from toneout.center.tables.table import Columns, Table, heading_key
from toneout.center.tables.workbook import is_workbook, read_sheets
from toneout.center.text import MEGABYTE, decode, read_bytes, tidy
from toneout.errors import ToneoutError

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
LIMIT = 200 * MEGABYTE
_HEADER_WITHIN = 30  # rows
_SEPARATORS = ",;\t|"
_AS_TEXT = re.compile(r"""="(.*)"|'([=+\-@].*|0\d+)""")  # two ways to stop a spreadsheet from reinterpreting a cell

Records = Sequence[Sequence[str]]


def find_table(folder: Path, stem: str) -> Path | None:
    """`units.csv`, `Units.XLSX` or the like. Two of them are refused, since either could be the stale one."""
    try:
        found = sorted(p for p in folder.iterdir() if p.stem.casefold() == stem and p.suffix.casefold() in SUFFIXES)
    except OSError as error:
        raise ToneoutError(f"{folder}: cannot be read ({error.strerror})") from error
    if len(found) > 1:
        raise ToneoutError(f"{' and '.join(p.name for p in found)} both hold the {stem}; move one out of the folder")
    return found[0] if found else None


def read_table(path: Path, columns: Columns | None = None, limit: int = LIMIT) -> Table:
    """The header is the row with most of these columns, so a title may stand above it. Empty rows are dropped."""
    return parse_table(read_bytes(path, limit), path.name, columns, limit)


def parse_table(data: bytes, name: str, columns: Columns | None = None, limit: int = LIMIT) -> Table:
    columns = columns or {}
    known = {heading_key(heading) for field, others in columns.items() for heading in (field, *others)}
    if is_workbook(data):
        records = _best_sheet(read_sheets(data, name, limit), name, known)
        top = _find_header(records, known)[1]
        return _table(name, records[top:], top + 1, columns)
    text = decode(data, name)
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _find_header(_sample(text, s), known)[0])
    top = _find_header(_sample(text, separator), known)[1]
    return _table(name, list(_records(text, separator, top, name)), top + 1, columns)


def _sample(text: str, separator: str) -> Records:
    reader = csv.reader(io.StringIO(text[:100_000]), delimiter=separator, skipinitialspace=True)
    return list(islice(reader, _HEADER_WITHIN))


def _find_header(records: Records, known: set[str]) -> tuple[tuple[int, int], int]:
    """How well the best row serves as a header (known headings, then width), and its index."""
    rows = [[key for key in map(heading_key, record) if key] for record in records[:_HEADER_WITHIN]]
    hits = max((len(known.intersection(row)) for row in rows), default=0)
    widest = max(map(len, rows), default=0)
    for index, row in enumerate(rows):
        if len(known.intersection(row)) == hits and (hits > 1 or len(row) * 2 > widest):
            return (hits, len(row)), index
    return (0, 0), next((index for index, row in enumerate(rows) if len(row) * 2 > widest), 0)


def _best_sheet(sheets: dict[str, Records], name: str, known: set[str]) -> Records:
    hits = {title: _find_header(records, known)[0][0] for title, records in sheets.items() if any(map(any, records))}
    best = [title for title in hits if hits[title] == max(hits.values())]
    stem = Path(name).stem
    best = [title for title in best if heading_key(title) == heading_key(stem)] or best
    if len(best) > 1 and known:
        titles = " and ".join(map(quoted, best))
        raise ToneoutError(f"{name}: the sheets {titles} could each be the table; name the right one {quoted(stem)}")
    return sheets[best[0]] if best else []


def _records(text: str, separator: str, top: int, name: str) -> Iterator[list[str]]:
    """Strictly from the header on, because a stray quotation mark would otherwise swallow the next row."""
    stream = io.StringIO(re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE))
    number = top
    try:
        list(islice(csv.reader(stream, delimiter=separator, skipinitialspace=True), top))
        for record in csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True):
            number += 1
            yield record
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is not closed, or is out of place"
        raise ToneoutError(f"{name}, row {number + 1}: {cause}") from error


def _cells(record: Iterable[str]) -> list[str]:
    cells = [tidy(cell) for cell in record]
    for position, cell in enumerate(cells):
        if cell.startswith(("=", "'")) and (found := _AS_TEXT.fullmatch(cell)):
            cells[position] = found[1] or found[2] or ""
    return cells


def _table(name: str, records: Records, first: int, columns: Columns) -> Table:
    header = _cells(records[0]) if records else []
    if not any(header):
        raise ToneoutError(f"{name}: the file is empty; it needs a header row")
    findings = Findings()
    rows = []
    for number, record in enumerate(records[1:], first + 1):
        cells = _cells(record)
        if not any(cells) or cells == header or cells[0].startswith("# "):
            continue
        if any(cells[len(header) :]):
            findings.errors.append(
                f"{name}, row {number}: {len(cells)} cells under {len(header)} headings; "
                "put quotation marks around a cell that has a comma in it"
            )
        rows.append((number, cells))
    findings.raise_errors()
    return Table(name, header, rows, columns)
