"""[paging]: pages and webhooks."""

from typing import Annotated

from msgspec import Meta, field

from toneout.center.settings.section import Section

EVERY = "*"
_LONGEST_NAME = 60


class Target(Section, frozen=True):
    """Where the pages of some units go. `${NAME}` in `url`, `webhook` or `secret` is read from the environment."""

    url: str = ""  # an Apprise URL
    webhook: str = ""
    secret: str = ""  # signs the webhook
    units: tuple[str | int, ...] = ()
    stations: tuple[str | int, ...] = ()
    details: bool = False  # remarks, medical information and premise hazards

    def __post_init__(self) -> None:
        if bool(self.url) == bool(self.webhook):
            raise ValueError("set either `url` (for Apprise) or `webhook`")
        if bool(self.webhook) != bool(self.secret):
            raise ValueError("a `webhook` needs a `secret` to sign it with, and a `url` takes none")
        if not (self.units or self.stations):
            raise ValueError(f'it would page nobody: list its `units` or `stations`, or write units = ["{EVERY}"]')

    def __repr__(self) -> str:
        """Any part of an address may be a password."""
        return f"Target(units={self.units}, stations={self.stations})"

    def covers(self, unit: str, station: str) -> bool:
        return any(
            str(name).strip().casefold() in (EVERY, wanted.casefold())
            for names, wanted in ((self.units, unit), (self.stations, station))
            for name in names
        )


class PagingSettings(Section, frozen=True):
    late_seconds: Annotated[float, Meta(ge=10, le=3600)] = 120  # an older page is marked as delayed
    give_up_seconds: Annotated[float, Meta(ge=60, le=86400)] = 3600
    targets: dict[str, Target] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.give_up_seconds < self.late_seconds:
            raise ValueError("`give_up_seconds` cannot be less than `late_seconds`")
        if not all(
            0 < len(name) <= _LONGEST_NAME and name.isprintable() and "://" not in name for name in self.targets
        ):
            raise ValueError(f"a target's name shows on the console: use up to {_LONGEST_NAME} characters, and no URL")
