"""Read center.toml, naming every wrong key with its line."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin
from zoneinfo import ZoneInfo, available_timezones

import msgspec

from toneout.center.findings import CenterError, quoted, suggestion
from toneout.center.settings import Settings
from toneout.center.text import MEGABYTE, read_text
from toneout.errors import ToneoutError

NAME = "center.toml"
_PLAIN = {
    "str": "text in quotation marks",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list in [brackets]",
    "object": "a table",
}

Keys = tuple[str, ...]


def settings_path(folder: Path) -> Path:
    """In any letter case, as on the Windows machine that the folder may have come from."""
    found = [path for path in folder.glob("[Cc]*") if path.name.casefold() == NAME]
    if not found:
        raise ToneoutError(f"{folder} is not a center: it has no {NAME}. `toneout init` makes one.")
    return max(found)


def read_settings(path: Path) -> Settings:
    text = read_text(path, MEGABYTE)
    written = _parse(text)
    faults = [*_faults(written, Settings, ()), *_time_zone_faults(written.get("timezone"))]
    if faults:
        raise CenterError([f"{NAME}{_line_of(keys, text)}: {cause}" for keys, cause in faults])
    return msgspec.convert(written, Settings, strict=False)


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text.replace("\u00a0", " "))
    except RecursionError as error:
        raise ToneoutError(f"{NAME}: nested too deeply") from error
    except ValueError as error:
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1] if found else ""
        hint = ""
        if re.search("[“”‘’]", line):
            hint = '; use straight quotation marks (") in place of curly ones'
        elif "\\" in line:
            hint = "; write a path with / in place of \\"
        elif "Invalid value" in str(error):
            hint = "; text needs quotation marks, and true and false are in lower case"
        raise ToneoutError(f"{NAME}: {error}{hint}") from error


def _faults(value: object, wanted: Any, keys: Keys) -> Iterator[tuple[Keys, str]]:
    """The converter stops at its first fault, so each key is tried by itself before its table is."""
    inner = list(_faults_within(value, wanted, keys))
    yield from inner
    if inner:
        return
    try:
        msgspec.convert(value, wanted, strict=False)
    except (msgspec.ValidationError, ToneoutError) as error:
        yield keys, f"{'.'.join(keys)}: {_in_plain_words(str(error), wanted)}".removeprefix(": ")


def _faults_within(value: object, wanted: Any, keys: Keys) -> Iterator[tuple[Keys, str]]:
    if isinstance(value, dict) and isinstance(wanted, type) and issubclass(wanted, msgspec.Struct):
        fields = {field.encode_name: field.type for field in msgspec.structs.fields(wanted)}
        for key, item in value.items():
            if key in fields:
                yield from _faults(item, fields[key], (*keys, key))
            else:
                hint = suggestion(key, fields) or f"; the settings here are {', '.join(fields)}"
                yield (*keys, key), f"{quoted('.'.join((*keys, key)))} is not a setting{hint}"
    elif isinstance(value, dict) and get_origin(wanted) is dict:
        for key, item in value.items():
            yield from _faults(item, get_args(wanted)[1], (*keys, key))


def _in_plain_words(message: str, wanted: Any) -> str:
    if get_origin(wanted) is Literal:
        return "write " + " or ".join(msgspec.json.encode(choice).decode() for choice in get_args(wanted))
    message = re.sub(r", got `\w+`| \| null", "", message).replace("Object missing required field", "missing")
    message = re.sub(r"`(\w+)`", lambda found: _PLAIN.get(found[1], quoted(found[1])), message)
    return re.sub("^Expected", "expected", message)


def _time_zone_faults(name: object) -> Iterator[tuple[Keys, str]]:
    try:
        if isinstance(name, str):
            ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        hint = suggestion(str(name), sorted(available_timezones())) or '; write a name such as "America/Chicago"'
        yield ("timezone",), f"timezone {quoted(str(name))} is not known{hint}"


def _line_of(keys: Keys, text: str) -> str:
    table: Keys = ()
    for number, line in enumerate(text.split("\n"), 1):
        if found := re.match(r"\s*(\[*)([^]=#[]+)[]=]", line):
            names = tuple(name.strip(" \t\"'") for name in found[2].split("."))
            table = names if found[1] else table
            if keys and (names if found[1] else table + names)[: len(keys)] == keys:
                return f", line {number}"
    return ""
