import contextlib
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from toneout.center.load import load_center
from toneout.center.tables import parse_table, read_table
from toneout.center.tables.table import to_number
from toneout.errors import ToneoutError

UNITS = "unit,name,type,mdc\n007,Peña 7,engine,yes\nM5,Medic 5,ambulance,no\n"
SAVED_AS = {
    "utf-8": UNITS.encode(),
    "marked utf-8": UNITS.encode("utf-8-sig"),
    "utf-16 with tabs": UNITS.replace(",", "\t").encode("utf-16"),
    "unmarked utf-16": UNITS.encode("utf-16-be"),
    "windows-1252": UNITS.replace("\n", "\r\n").encode("cp1252"),
    "mixed encodings": b"Caf\xe9 roster\n" + UNITS.encode(),
    "old mac lines": UNITS.replace("\n", "\r").encode(),
    "semicolons": UNITS.replace(",", ";").encode(),
    "declared separator": ("sep=|\n" + UNITS.replace(",", "|")).encode(),
    "title": ('"Units" of the county, as of May, 2026, by type, final\n\n' + UNITS).encode(),
    "empty rows": UNITS.replace("\n", "\n,,,\n\n").encode(),
    "padding": UNITS.replace(",", " ,\u00a0 ").encode(),
    "other headings": UNITS.replace("unit,name,type,mdc", "Unit ID,RADIO_NAME,Type,MDC").encode(),
    "other case": UNITS.replace("engine,yes", "ENGINE,TRUE").replace(",no", ",N").encode(),
    "kept as text": UNITS.replace("007", '="007"').encode(),
    "header on each page": UNITS.replace("M5", "unit,name,type,mdc\nM5").encode(),
}
READ = [("007", "Peña 7", "engine", True), ("M5", "Medic 5", "ambulance", False)]


def units(folder):
    return [(unit.id, unit.name, unit.type, unit.mdc) for unit in load_center(folder).units.values()]


def workbook(folder, sheets):
    (folder / "units.csv").unlink()
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_reads_the_same_however_it_was_saved(folder, form):
    (folder / "units.csv").write_bytes(SAVED_AS[form])
    assert units(folder) == READ


def test_a_workbook_reads_as_it_is_shown(folder):
    rows = [["County roster"], [], ["Unit", "Name", "Type", "MDC"], [7, "Peña 7", "Engine", True], []]
    book = workbook(folder, {"Notes": [["Ask the chief"]], "2026": [*rows, ["M5", "Medic 5", "ambulance", False]]})
    book["2026"]["A4"].number_format = "000"
    book.save(folder / "Units.XLSX")
    assert units(folder) == READ


def test_two_sheets_that_could_be_the_table_are_refused(folder):
    rows = [["unit", "type"], ["E1", "engine"]]
    workbook(folder, {"2025": rows, "2026": rows}).save(folder / "units.xlsx")
    with pytest.raises(ToneoutError, match='sheets "2025" and "2026" could each be'):
        load_center(folder)


def test_two_files_for_one_table_are_refused(folder):
    (folder / "units.xlsx").touch()
    with pytest.raises(ToneoutError, match=r"units\.csv and units\.xlsx both hold"):
        load_center(folder)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'a,b\n1,"open\n2,"closed"\n', "t.csv, row 2: a quotation mark is not closed"),
        (b"a,b\n\n1,engine, truck\n", "t.csv, row 3: 3 cells under 2 headings"),
        ("a,b\n1,Пожарная\n".encode("cp1251"), "not UTF-8, UTF-16 or Windows-1252"),
        (b"a,b\n1," + b"x" * 200_000, "row 2: a cell is too long"),
        (b"\n\n", "the file is empty"),
        (b"PK\x03\x04 cut short", "not a workbook that can be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_names_its_cause(data, message):
    with pytest.raises(ToneoutError, match=message):
        parse_table(data, "t.csv", {"a": (), "b": ()})


def test_two_different_columns_under_one_heading_are_refused():
    with pytest.raises(ToneoutError, match='two columns are headed "Type"'):
        parse_table(b"Type,type\nengine,truck\n", "t.csv").has("type")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    (tmp_path / "big.csv").write_bytes(b"a,b\n" * 500)
    with pytest.raises(ToneoutError, match="larger than the limit"):
        read_table(tmp_path / "big.csv", limit=1500)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", b" " * 100_000)
    with pytest.raises(ToneoutError, match="too large once unpacked"):
        read_table(tmp_path / "big.xlsx", limit=1500)


def test_one_far_cell_does_not_fill_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "unit", "stray"
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(ToneoutError, match="stray cell at XFD1000000"):
        read_table(tmp_path / "far.xlsx")


@given(st.binary(max_size=60) | st.text("ab,;\"\n\r\t ='#", max_size=40).map(str.encode))
def test_any_bytes_give_a_table_or_a_clear_error(data):
    with contextlib.suppress(ToneoutError):
        table = parse_table(data, "t.csv", {"a": (), "b": ()})
        assert all(any(row.cells) and row["a"] == row["a"].strip() for row in table)


def test_thousands_are_read_only_where_they_cannot_be_decimals():
    written = ("5,221,413.5", "5.221.413,5", "5 221 413,5", "-5,221,413", "221,413.5", "1,234", "38.409", "1,23,4")
    assert list(map(to_number, written)) == [*[5221413.5] * 3, -5221413, 221413.5, 1.234, 38.409, None]
