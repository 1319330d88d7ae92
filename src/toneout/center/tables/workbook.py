"""The sheets of an Excel or OpenDocument workbook, as the text that a person sees in them."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import datetime
from xml.etree import ElementTree

from toneout.errors import ToneoutError

_UNPACKED = 20  # times the file's limit
_CELLS = 50_000_000


def is_workbook(data: bytes) -> bool:
    """By content, since exports are often given the wrong ending."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheets(data: bytes, name: str, limit: int) -> dict[str, Sequence[Sequence[str]]]:
    """The visible sheets, by title."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        padded = _inspect(data, name, limit) if data.startswith(b"PK") else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            titles = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
            sheets = {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in titles}
    except ToneoutError:
        raise
    except Exception as error:  # the unzipper, the XML parser and the reader each fail in ways of their own
        raise ToneoutError(f"{name}: not a workbook that can be read; is it damaged, or password protected?") from error
    return {
        title: [
            [_text(value, padded.get((title, row, column), 0)) for column, value in enumerate(values)]
            for row, values in enumerate(rows)
        ]
        for title, rows in sheets.items()
    }


def _text(value: object, digits: int) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and float(value).is_integer():
        return str(int(value)).zfill(digits)
    return value.isoformat(" ") if isinstance(value, datetime) else str(value)


def _inspect(data: bytes, name: str, limit: int) -> dict[tuple[str, int, int], int]:
    """Refuse a workbook too large to unpack, and find the numbers shown with leading zeros (unit 7 as `007`).

    The reader gives values without their formats, so those come from the file itself.
    """
    padded = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limit * _UNPACKED:
            raise ToneoutError(f"{name}: too large once unpacked; save the table alone as CSV")
        if not {"xl/workbook.xml", "xl/styles.xml"} <= set(archive.namelist()):
            return {}
        widths = _zero_styles(ElementTree.fromstring(archive.read("xl/styles.xml")))
        for title, member in _sheet_members(archive):
            sheet = archive.read(member)
            if corner := re.search(rb'<dimension ref="\w+:(\w+)"', sheet[:5000]):
                row, column = _position(corner[1].decode())
                if row * column > _CELLS:
                    raise ToneoutError(f"{name}: a stray cell at {corner[1].decode()} makes the sheet too large")
            for cell in ElementTree.fromstring(sheet).iterfind(".//{*}c") if widths else ():
                if cell.get("s") in widths and cell.get("r"):
                    padded[title, *_position(cell.attrib["r"])] = widths[cell.attrib["s"]]
    return padded


def _zero_styles(styles: ElementTree.Element) -> dict[str, int]:
    formats = {
        found.get("numFmtId"): len(found.attrib["formatCode"])
        for found in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.fullmatch("00+", found.get("formatCode", ""))
    }
    used = enumerate(style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): formats[number] for index, number in used if number in formats}


def _sheet_members(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = targets[next((value for key, value in sheet.items() if key.endswith("}id")), "")]
        yield sheet.attrib["name"], target[1:] if target.startswith("/") else f"xl/{target}"


def _position(reference: str) -> tuple[int, int]:
    """`B3` is row 2, column 1."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, sum((ord(c) - 64) * 26**n for n, c in enumerate(letters[::-1])) - 1
