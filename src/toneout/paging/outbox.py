"""The cursor and the waiting pages, on the shelf, where a restarted node or a new leader finds them. Calls block."""

from collections.abc import Mapping

import msgspec

from toneout.center.settings.paging import Target
from toneout.core.decision import Entry
from toneout.core.events import Posted
from toneout.paging.news import News, commands_after, news_of, page_for
from toneout.paging.page import Page
from toneout.ports import History, Shelf

_SPACE = "paging"
_MOST_UNSAVED = 500  # entries with no news, which cost nothing to read again


class _Cursor(msgspec.Struct):
    seq: int  # the pages of every entry up to here have been shelved
    since: dict[str, int] = {}  # each target, and the last entry from before it was added
    posted: dict[str, str] = {}  # the station that each unit has moved up to
    paged_at: dict[str, str] = {}  # the same at its last dispatch: the rest of that call's pages follow it there


class Outbox:
    def __init__(self, shelf: Shelf, history: History, targets: Mapping[str, Target]) -> None:
        self._shelf, self._history, self._targets = shelf, history, targets
        self._read = 0

    def take_up(self, past: int, posted: dict[str, str]) -> set[str]:
        """On taking the lead. A new target starts after the entry `past`. Gives the removed targets that lost pages."""
        cursor, lost = self._cursor() or _Cursor(past), set[str]()
        for name in cursor.since.keys() - self._targets.keys():
            for key in self._shelf.items(_space(name)):
                self.remove(name, key)
                lost.add(name)
        if cursor.since.keys() != self._targets.keys():
            if not cursor.since.keys() & self._targets.keys():
                cursor = _Cursor(past, posted=posted)
            cursor.since = {name: cursor.since.get(name, past) for name in self._targets}
            self._save(cursor)
        return lost

    def fill(self) -> tuple[set[str], int]:
        """Shelve the pages of the next commands. Gives the targets that got some, and the last entry that was read."""
        cursor = self._cursor() or _Cursor(self._history.last_seq())
        commands, last = commands_after(self._history, max(cursor.seq, self._read))
        fed, worth_saving = set[str](), last - cursor.seq > _MOST_UNSAVED
        for command in commands:
            moves = {entry.event.unit: entry.event.station for entry in command if isinstance(entry.event, Posted)}
            cursor.posted.update(moves)
            news = news_of(command, self._history)
            for position, item in enumerate(news):
                fed |= self._shelve(item, command[0], position, cursor)
            worth_saving |= bool(moves or news)
        if worth_saving:
            cursor.seq = last
            self._save(cursor)
        self._read = last
        return fed, last

    def _shelve(self, news: News, entered: Entry, position: int, cursor: _Cursor) -> set[str]:
        if news.kind == "dispatch":
            cursor.paged_at.update({stay.unit.id: cursor.posted.get(stay.unit.id, "") for stay in news.stays})
        fed = set[str]()
        for name, target in self._targets.items():
            if entered.seq > cursor.since.get(name, 0) and (
                page := page_for(news, entered, name, target, cursor.paged_at)
            ):
                self._shelf.put(_space(name), f"{page.seq:016}.{position:03}", msgspec.json.encode(page))
                fed.add(name)
        return fed

    def waiting(self, name: str) -> dict[str, Page]:
        """By key, oldest first. A page beyond the cursor is held back, since a crash would shelve it again."""
        cursor, stored = self._cursor(), self._shelf.items(_space(name))
        pages = {key: msgspec.json.decode(stored[key], type=Page) for key in sorted(stored)}
        return {key: page for key, page in pages.items() if cursor and page.seq <= cursor.seq}

    def remove(self, name: str, key: str) -> None:
        self._shelf.delete(_space(name), key)

    def _cursor(self) -> _Cursor | None:
        stored = self._shelf.get(_SPACE, "cursor")
        return msgspec.json.decode(stored, type=_Cursor) if stored else None

    def _save(self, cursor: _Cursor) -> None:
        self._shelf.put(_SPACE, "cursor", msgspec.json.encode(cursor))


def _space(name: str) -> str:
    return f"{_SPACE}/{name}"
