"""center.toml, one module for each of its tables."""

from typing import Annotated

from msgspec import Meta, field

from toneout.center.settings.avl import AvlSettings
from toneout.center.settings.listen import ListenSettings
from toneout.center.settings.map import MapSettings
from toneout.center.settings.paging import PagingSettings
from toneout.center.settings.policy import PolicySettings, Timers
from toneout.center.settings.radio import RadioSettings
from toneout.center.settings.records import EidoSettings, NerisSettings
from toneout.center.settings.reports import ReportSettings
from toneout.center.settings.section import Section
from toneout.center.settings.wording import Wording


class Channels(Section, frozen=True):
    dispatch: str = "Dispatch"
    control: str = ""  # empty: units stay on the dispatch channel
    tactical: str = ""
    manual: tuple[str, ...] = ()  # channels on which a person reads the script


class Settings(Section, frozen=True):
    name: Annotated[str, Meta(min_length=1)]
    timezone: str = "UTC"
    area: str = ""
    channels: Channels = field(default_factory=Channels)
    aliases: dict[str, str] = field(default_factory=dict)  # a first word, and the words that it stands for
    policy: PolicySettings = field(default_factory=PolicySettings)
    timers: Timers = field(default_factory=Timers)
    wording: Wording = field(default_factory=Wording)
    map: MapSettings = field(default_factory=MapSettings)
    avl: AvlSettings = field(default_factory=AvlSettings)
    radio: RadioSettings = field(default_factory=RadioSettings)
    listen: ListenSettings = field(default_factory=ListenSettings)
    paging: PagingSettings = field(default_factory=PagingSettings)
    reports: ReportSettings = field(default_factory=ReportSettings)
    neris: NerisSettings = field(default_factory=NerisSettings)
    eido: EidoSettings = field(default_factory=EidoSettings)
