"""A center's pronunciation table: `word, say`, with plain respellings such as Gough, Goff."""

import csv
import logging
import os
import re
import threading
from pathlib import Path

from toneout.center.findings import Findings, quoted
from toneout.center.tables import Columns, Table, find_table, read_table
from toneout.errors import ToneoutError
from toneout.radio.speech import plain

log = logging.getLogger(__name__)
STEM = "pronunciations"
COLUMNS: Columns = {"word": ("name", "written"), "say": ("said", "respelling", "pronunciation", "sounds like")}
LONGEST = 80  # characters in a word or a respelling
LIMIT = 1024 * 1024  # bytes in the table
_writing = threading.Lock()


def key_of(word: str) -> str:
    return plain(word).lower()


def check_entry(word: str, say: str) -> None:
    for what, text in (("word", word), ("respelling", say)):
        if len(text) > LONGEST:
            raise ToneoutError(f"the {what} {quoted(text)} is longer than {LONGEST} characters")
        if not (key_of(text) and text[:1].isalnum() and text.isprintable()):
            raise ToneoutError(f"the {what} {quoted(text)} must begin with a Latin letter or a digit, on one line")
    if not re.fullmatch(r"[a-z0-9' ,.-]+", key_of(say)) or re.search(r"[\[\]ɐ-˿]", say):
        raise ToneoutError(f"write {quoted(word)} as it sounds, in plain letters and hyphens, not as {quoted(say)}")


class Pronunciations:
    """Read again whenever the file changes, so that a correction needs no restart."""

    def __init__(self, center_folder: Path) -> None:
        self._folder = center_folder
        self._stamp: object = None
        self._entries: dict[str, str] = {}

    def read(self, findings: Findings) -> dict[str, str]:
        """The good rows. A row with no respelling is a name that nobody has corrected yet."""
        entries: dict[str, tuple[str, str]] = {}
        with findings.noting():
            for row in self._table(find_table(self._folder, STEM)):
                try:
                    if row["say"]:
                        check_entry(row["word"], row["say"])
                        earlier = entries.setdefault(key_of(row["word"]), (row["word"], row["say"]))
                        if key_of(earlier[1]) != key_of(row["say"]):
                            raise ToneoutError(f"{quoted(row['word'])} is already said as {quoted(earlier[1])}")
                except ToneoutError as error:
                    findings.errors.append(f"{row.where}: {error}")
        return dict(entries.values())

    def current(self) -> dict[str, str]:
        """Never raises: a table that has been spoiled must not silence the radio, so its last reading stands."""
        findings = Findings()
        stamp: object
        try:
            path = find_table(self._folder, STEM)
            stamp = path and (path, path.stat().st_mtime_ns, path.stat().st_size)
        except (ToneoutError, OSError) as error:
            stamp = str(error)
        if stamp != self._stamp:
            entries, self._stamp = self.read(findings), stamp
            self._entries = entries if entries or not findings.errors else self._entries
        for fault in findings.errors[:5]:
            log.warning("%s", fault)
        return self._entries

    def correct(self, word: str, say: str) -> None:
        """Add or replace a respelling, or with `say` empty remove it. Other rows and columns are kept."""
        word, say = word.strip(), say.strip()
        check_entry(word, say or "as written")
        with _writing:
            path = find_table(self._folder, STEM)
            table = self._table(path)
            others = [row for row in table if key_of(row["word"]) != key_of(word)]
            own = [row for row in table if key_of(row["word"]) == key_of(word)]
            if [row["say"] for row in own] == ([say] if say else []):
                return
            if path and path.suffix.lower() != ".csv":
                raise ToneoutError(f"{path.name} cannot be written from here: edit it, or save it as CSV")
            cells = [own[0].cell(position) if own else "" for position in range(len(table.header))]
            cells[table.position("word") or 0], cells[table.position("say") or 0] = word, say
            rows = [list(table.header), *(list(row.cells) for row in others), *([cells] if say else [])]
            _write(path or self._folder / f"{STEM}.csv", rows)

    def _table(self, path: Path | None) -> Table:
        table = read_table(path, COLUMNS, LIMIT) if path else Table(f"{STEM}.csv", list(COLUMNS), [], COLUMNS)
        table.require("word", "say")
        return table


def _write(path: Path, rows: list[list[str]]) -> None:
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    as_text = ([f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell for cell in row] for row in rows)
    try:
        with partial.open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(as_text)
        partial.replace(path)
    except OSError as error:
        raise ToneoutError(f"{path.name} cannot be written in the center's folder: {error.strerror}") from error
