"""Standard input for the commands that answer a line at a time."""

import codecs
import sys
from collections.abc import Iterator
from itertools import chain


def input_lines() -> Iterator[str]:
    """Each as soon as it is whole, empty ones too. UTF-16 is known by its mark, and is read to its end first."""
    first = sys.stdin.buffer.readline()
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = (first + sys.stdin.buffer.read()).decode("utf-16", "replace")
        lines = iter(text.removesuffix("\n").split("\n"))
    else:
        lines = map(_decoded, chain([first], sys.stdin.buffer) if first else ())
    return (line.rstrip("\r\n") for line in lines)


def _decoded(line: bytes) -> str:
    try:
        return line.decode("utf-8-sig")
    except UnicodeDecodeError:
        return line.decode("cp1252", "replace")
