"""Files as people save them: any of the usual encodings and line ends, up to a stated size."""

import codecs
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
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))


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
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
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
        # Line by line, because a row added in an old editor must not garble the UTF-8 rows around it.
        return "".join(map(_decode_line, data.splitlines(keepends=True)))


def _decode_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252")
