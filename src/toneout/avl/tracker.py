"""Which reports may move a unit, and what was last heard from each device."""

from typing import Literal

from msgspec import Struct

from toneout.avl.report import Report
from toneout.center.model import Center
from toneout.core.world import Fix
from toneout.ports import Desk

Protocol = Literal["modem", "osmand"]
_AHEAD = 30  # seconds that a device's clock may lead ours; GPS time, which TAIP uses, leads UTC by 18
_STRANGERS = 20


class Device(Struct, kw_only=True):
    protocol: Protocol
    id: str
    unit: str = ""  # empty where it is not registered
    heard: float | None = None
    fault: str = ""  # why its last report was not used


class Tracker:
    """Reads the registrations from the running center each time, so an edited roster applies at once."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._heard: dict[tuple[Protocol, str], Device] = {}
        self._strangers: dict[tuple[Protocol, str], Device] = {}
        self._latest: dict[tuple[Protocol, str], tuple[float, Fix]] = {}  # by the device's own clock

    def take(self, report: Report, protocol: Protocol, address: str = "") -> bool:
        """Whether the device is registered. A modem is known by the id that it sends, or else by its address."""
        center, now = self._desk.world.center, self._desk.now()
        registered = _registered(center)[protocol]
        name = next((name for name in (report.device, address) if name and name in registered), None)
        if name is None:
            self._note_stranger(Device(protocol=protocol, id=report.device[:40] or address, heard=now))
            return False
        unit = roster_id(center, registered[name])
        fault = report.fault or (self._move(unit, (protocol, name), report, now) if unit else "unit not in the roster")
        self._heard[protocol, name] = Device(protocol=protocol, id=name, unit=registered[name], heard=now, fault=fault)
        return True

    def devices(self) -> list[Device]:
        registered = [
            self._heard.get((protocol, name)) or Device(protocol=protocol, id=name, unit=unit)
            for protocol, units in _registered(self._desk.world.center).items()
            for name, unit in units.items()
        ]
        return [*registered, *self._strangers.values()]

    def _move(self, unit: str, device: tuple[Protocol, str], report: Report, now: float) -> str:
        assert report.point is not None
        stamped = now if report.at is None else report.at
        if stamped > now + _AHEAD:
            return "dated in the future"
        before, last = self._latest.get(device, (0, None))
        if stamped < before or stamped < now - self._desk.world.center.settings.timers.position_fresh:
            return "late"
        if last is not None and stamped == before and (report.speed is None or last.speed is not None):
            return ""  # the same fix in another sentence
        fix = Fix(point=report.point, at=min(stamped, now), speed=report.speed, heading=report.heading)
        self._latest[device] = stamped, fix
        self._desk.report_position(unit, fix)
        return ""

    def _note_stranger(self, device: Device) -> None:
        """The last few, so that whoever installs a modem can see the id that it really sends."""
        device.fault = "not registered"
        self._strangers.pop((device.protocol, device.id), None)
        self._strangers[device.protocol, device.id] = device
        if len(self._strangers) > _STRANGERS:
            del self._strangers[next(iter(self._strangers))]


def roster_id(center: Center, unit: str) -> str | None:
    if unit in center.units:
        return unit
    return next((known for known in center.units if known.casefold() == unit.casefold()), None)


def _registered(center: Center) -> dict[Protocol, dict[str, str]]:
    return {"modem": center.settings.avl.modems, "osmand": center.settings.avl.osmand}
