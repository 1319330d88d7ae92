"""[reports]: the response time targets, in seconds. The defaults follow NFPA 1225 and NFPA 1710."""

from typing import Annotated

from msgspec import Meta

from toneout.center.settings.policy import Seconds
from toneout.center.settings.section import Section


class ReportSettings(Section, frozen=True):
    percentile: Annotated[int, Meta(ge=1, le=100)] = 90
    processing: Seconds = 60
    turnout_ems: Seconds = 60
    turnout_fire: Seconds = 80
    travel_first: Seconds = 240
    travel_als: Seconds = 480
    travel_full_alarm: Seconds = 480
