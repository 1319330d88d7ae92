"""Files as people save them: any of the usual encodings and line ends, up to a stated size."""

import codecs
import re
import unicodedata
from pathlib import Path

from toneout.errors import ToneoutError

MEGABYTE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ANOTHER_SCRIPT = re.compile(rb"[\x80-\x9f\xa1-\xff]{4,}")
_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]|^\xef\xbb\xbf")
_BAD_BYTES = re.compile("[\udc80-\udcff]+")
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u2060\ufeff]")
_FULL_WIDTH = {0xFF01 + offset: 0x21 + offset for offset in range(94)}


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            raise ToneoutError(f"{path}: there is no such file")
        if path.stat().st_size > limit:
            raise ToneoutError(f"{path.name}: larger than the limit of {limit / MEGABYTE:g} MB")
        return path.read_bytes()
    except OSError as error:
        raise ToneoutError(f"{path}: cannot be read ({error.strerror})") from error


def read_text(path: Path, limit: int = 10 * MEGABYTE) -> str:
    return decode(read_bytes(path, limit), path.name)


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, with every line end made a newline."""
    try:
        wide = _wide_encoding(data)
        text = data.decode(wide) if wide else _decode_narrow(data)
    except UnicodeDecodeError as error:
        raise ToneoutError(f"{name}: not UTF-8, UTF-16 or Windows-1252 text; save it as UTF-8") from error
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise ToneoutError(f"{name}: not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def tidy(text: str) -> str:
    """One line with single spaces, and without the invisible characters that pasting brings along."""
    if not text.isprintable():
        text = _INVISIBLE.sub("", text)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_FULL_WIDTH))
    return " ".join(text.split())


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return encoding
    return None


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        pass
    for run in _ANOTHER_SCRIPT.findall(data):
        run.decode()  # Western text has no such runs, so one that is not UTF-8 is in some other code page
    if not _UTF8_LETTER.search(data):
        return data.decode("cp1252")
    # Words added in an old editor must not garble the UTF-8 around them.
    text = data.decode(errors="surrogateescape")
    return _BAD_BYTES.sub(lambda bad: bad[0].encode(errors="surrogateescape").decode("cp1252"), text)
