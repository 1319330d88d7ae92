"""Applies edits to a running center: judged whole, then written, then put into use, then told to the other nodes."""

import asyncio
import socket
from collections.abc import Mapping
from contextlib import suppress

from toneout.center.editing import TableFile, table_file, why_read_only, with_row, write
from toneout.center.findings import CenterError, quoted
from toneout.center.load import COLUMNS, Reading
from toneout.center.tables import Table
from toneout.core.inputs import Actor, Alert, AlertOver, CenterChanged
from toneout.core.world import World
from toneout.errors import RefusedError, StoreUnavailableError, ToneoutError
from toneout.opening import with_center
from toneout.ports import Desk
from toneout.server.features.editor import copies
from toneout.server.features.editor.views import Saved, findings_of

TOPIC = "center-edited"
LOOK_SECONDS = 10  # in case the message was missed
_ALERT = "center-differs"
_ROW_NAMES = {"units": ("unit", "unit"), "natures": ("run card", "nature"), "places": ("place", "name")}


class Keeper:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._folder = desk.world.center.folder
        self._lock = asyncio.Lock()
        self._running = self._versions()  # of the files, when they were last put into use
        self._followed: dict[str, copies.Latest] = {}
        self._behind = ""  # why this node could not follow the others
        self.news = asyncio.Event()

    async def edit(
        self, stem: str, version: str, row: int | None, values: Mapping[str, str] | None, actor: Actor
    ) -> Saved:
        async with self._lock:
            await self._catch_up()
            old = await asyncio.to_thread(table_file, self._folder, stem)
            if reason := why_read_only(self._folder, old.name):
                raise RefusedError(reason)
            if self._behind:
                raise RefusedError(f"{self._behind}. Edit on another node, or reload the files to use this node's.")
            _unchanged(old, version)
            new, number = await asyncio.to_thread(with_row, old, row, values)
            world, warnings = await asyncio.to_thread(self._judge, old, new, number)
            self._keep_working_units(world)
            if self._desk.trouble:
                raise StoreUnavailableError(f"{self._desk.trouble} The edit was not saved.")
            _unchanged(await asyncio.to_thread(table_file, self._folder, stem), version)
            await asyncio.to_thread(write, self._folder, new)
            summary = await asyncio.to_thread(_summary, old, row, values)
            return Saved(warnings=warnings + await self._put_into_use(world, summary, actor))

    async def reload(self, actor: Actor) -> Saved:
        async with self._lock:
            world, _ = await asyncio.to_thread(self._read, {})
            self._keep_working_units(world)
            return Saved(warnings=await self._put_into_use(world, "tables read again from the folder", actor))

    async def follow(self) -> None:
        """Take up the other nodes' edits, then wait for news of more."""
        self.news.clear()
        async with self._lock:
            await self._catch_up()
        with suppress(TimeoutError):
            async with asyncio.timeout(LOOK_SECONDS):
                await self.news.wait()

    def _versions(self) -> dict[str, str]:
        try:
            return {stem: table_file(self._folder, stem).version for stem in COLUMNS}
        except ToneoutError:
            return {}

    def _read(self, edited: Mapping[str, Table]) -> tuple[World, Reading]:
        """With the running settings: ports and outputs are opened at the start, so center.toml needs a restart."""
        reading = Reading(self._folder, edited, self._desk.world.center.settings)
        return with_center(self._desk.world, reading.center()), reading

    def _judge(self, old: TableFile, new: TableFile, number: int | None) -> tuple[World, list[str]]:
        """The edited center, and what the edit leaves doubtful elsewhere. The edited row itself may have no error."""
        table = new.table()
        world, reading = self._read({new.stem: table})
        rows = [row for row in table if row.number == number]
        after = findings_of(reading, world, rows)
        if own := [error for error in after.errors for row in rows if error.startswith(f"{row.where}:")]:
            raise CenterError(own)
        before = findings_of(Reading(self._folder, {old.stem: old.table()}), self._desk.world, [])
        known = {problem.partition(": ")[2] for problem in (*before.errors, *before.warnings)}
        return world, [each for each in (*after.errors, *after.warnings) if each.partition(": ")[2] not in known]

    def _keep_working_units(self, world: World) -> None:
        for unit, state in self._desk.board.units.items():
            if state.incident is not None and unit in self._desk.world.center.units and unit not in world.center.units:
                raise RefusedError(f"{unit} is on incident {state.incident}. Clear it before removing or renaming it.")

    async def _put_into_use(self, world: World, summary: str, actor: Actor) -> list[str]:
        """Returns a warning if the store went away at this very moment."""
        self._desk.replace_world(world)
        try:
            await asyncio.to_thread(self._share)
            self._desk.publish(TOPIC, b"")
            await self._desk.signal(CenterChanged(summary=summary, actor=actor))
        except StoreUnavailableError as error:
            return [f"In use on this node, but not journaled or sent to the others ({error}). Reload the files later."]
        return []

    def _share(self) -> None:
        latest = copies.latest(self._desk.shelf) if self._behind else {}
        for stem in COLUMNS:
            file = table_file(self._folder, stem)
            if file.version != self._running.get(stem) or (stem in latest and file.version != latest[stem].version):
                copies.share(self._desk.shelf, self._folder, file, self._running.get(stem, ""), self._desk.now())
                self._running[stem] = file.version

    async def _catch_up(self) -> None:
        latest = await asyncio.to_thread(copies.latest, self._desk.shelf)
        if latest == self._followed:
            return
        subject = f"{socket.gethostname()}:{self._folder}"
        try:
            if world := await asyncio.to_thread(self._adopt, latest):
                self._desk.replace_world(world)
        except StoreUnavailableError:
            raise
        except ToneoutError as error:
            text = f"The node at {subject} has not taken up an edit: {error}"[:500].rstrip(".")
            if text != self._behind:  # once, so that the dispatcher can dismiss it
                await self._desk.signal(Alert(kind=_ALERT, subject=subject, text=text))
            self._behind = text
            return
        self._followed, self._behind = latest, ""
        if any((prompt.kind, prompt.subject) == (_ALERT, subject) for prompt in self._desk.board.prompts.values()):
            await self._desk.signal(AlertOver(kind=_ALERT, subject=subject))

    def _adopt(self, latest: Mapping[str, copies.Latest]) -> World | None:
        behind = [stem for stem in COLUMNS if stem in latest and latest[stem].version != self._running.get(stem)]
        for stem in behind:
            copies.catch_up(self._desk.shelf, self._folder, stem, latest[stem])
        versions = self._versions()
        if not behind or versions == self._running:
            return None
        world, _ = self._read({})
        self._running = versions
        return world


def _unchanged(file: TableFile, version: str) -> None:
    if file.version != version:
        raise RefusedError(f"{file.name} has changed since you opened it. Look at it again, then make the edit.")


def _summary(old: TableFile, row: int | None, values: Mapping[str, str] | None) -> str:
    """For the journal: `unit "E5" changed: station "5" to "4"`."""
    thing, key = _ROW_NAMES[old.stem]
    was = next(({field: each[field] for field in COLUMNS[old.stem]} for each in old.table() if each.number == row), {})
    now = {**was, **(values or {})}
    name = f"{thing} {quoted(now.get(key) or now.get('address', ''))}"
    if values is None or row is None:
        return f"{name} {'added' if row is None else 'removed'}"
    changes = [f"{field} {quoted(was[field])} to {quoted(now[field])}" for field in was if was[field] != now[field]]
    return f"{name} changed: {', '.join(changes) or 'nothing'}"
